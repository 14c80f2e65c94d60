package configurations

import (
	"cmp"
	"slices"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A slot is a property of a record's subject, or of another node with an IRI in the record.
// The subject's property "" holds the blank nodes that nothing leads to.
type slot struct {
	subject  rdf.Term
	property rdf.IRI
}

// A value is an object with the triples that go with it: those of its blank nodes, and of
// the statements that label the link. The zero value stands for one that is absent.
type value struct {
	term  rdf.Term
	nodes rdf.Graph
	side  Side // from which it is, in a merge
}

func (v value) equal(other value) bool {
	if v.term != other.term || len(v.nodes) != len(other.nodes) {
		return false
	}
	removed, _ := graphs.Diff(v.nodes, other.nodes)
	return removed == nil
}

func equalValues(a, b []value) bool { return slices.EqualFunc(a, b, value.equal) }

// A content is a record divided into the parts that are compared and merged. A blank
// node's label is made from its triples, so one that is edited counts as another value.
type content struct {
	order  []slot
	values map[slot][]value
}

func (c *content) add(s slot, v value) {
	if c.values[s] == nil {
		c.order = append(c.order, s)
	}
	c.values[s] = append(c.values[s], v)
}

// contentOf divides a record, which may be nil.
func contentOf(rec *record.Record, side Side) *content {
	if rec == nil {
		return new(content)
	}
	c := &content{values: make(map[slot][]value, len(rec.Graph))}
	inner, labels := innerNodes(rec)
	attached := map[rdf.Term]bool{}
	for _, t := range rec.Graph {
		if inner[t.Subject] != nil {
			continue
		}
		v := value{term: t.Object, side: side}
		if inner[t.Object] != nil || labels[t] != nil {
			v.nodes = reach(inner, append([]rdf.Term{t.Object}, labels[t]...))
		}
		for _, about := range v.nodes {
			attached[about.Subject] = true
		}
		c.add(slot{t.Subject, t.Predicate}, v)
	}
	for _, t := range rec.Graph {
		if inner[t.Subject] != nil && !attached[t.Subject] {
			attached[t.Subject] = true
			c.add(slot{subject: rec.Subject()}, value{t.Subject, inner[t.Subject], side})
		}
	}
	return c
}

// innerNodes returns a record's blank nodes and labelling statements, and the latter by their link.
func innerNodes(rec *record.Record) (inner graphs.Nodes, labels map[rdf.Triple][]rdf.Term) {
	if !slices.ContainsFunc(rec.Graph, func(t rdf.Triple) bool { return t.Subject != rec.Subject() }) {
		return nil, nil
	}
	inner, labels = graphs.NodesOf(rec.Graph), map[rdf.Triple][]rdf.Term{}
	links := graphs.SetOf(rec.Graph)
	for _, node := range graphs.SubjectsOf(rec.Graph) {
		if link, isLabel := inner.Statement(node); isLabel && link.Subject.IsIRI() && links[link] && node != rec.Subject() {
			labels[link] = append(labels[link], node)
		} else if !node.IsBlank() {
			delete(inner, node)
		}
	}
	return inner, labels
}

// reach returns the triples of some nodes and of all that they lead to, in a stable order.
func reach(nodes graphs.Nodes, queue []rdf.Term) (g rdf.Graph) {
	reached := map[rdf.Term]bool{}
	for i := 0; i < len(queue); i++ {
		if !reached[queue[i]] {
			reached[queue[i]] = true
			for _, t := range nodes[queue[i]] {
				g, queue = append(g, t), append(queue, t.Object)
			}
		}
	}
	return g
}

// graph puts a content together. It keeps the blank nodes of different sides apart.
func (c *content) graph() (g rdf.Graph) {
	for _, s := range c.order {
		for _, v := range c.values[s] {
			relabel := func(term rdf.Term) rdf.Term {
				if term.IsBlank() {
					return rdf.Blank(v.side.String() + term.Value())
				}
				return term
			}
			if s.property != "" {
				g.Add(s.subject, s.property, relabel(v.term))
			}
			for _, t := range v.nodes {
				g.Add(relabel(t.Subject), t.Predicate, relabel(t.Object))
			}
		}
	}
	return g
}

// slotsOf returns the slots of some contents, each once.
func slotsOf(first, second *content) []slot {
	slots := slices.Clone(first.order)
	for _, s := range second.order {
		if first.values[s] == nil {
			slots = append(slots, s)
		}
	}
	return slots
}

// isModified reports whether a slot holds a record's time of modification, which is neither a difference nor a conflict.
func (s slot) isModified(iri rdf.IRI) bool {
	return s.property == vocab.DCModified && s.subject == iri.Term()
}

// sameContent reports whether two versions of a record, which may be nil, differ in no more than the time of modification.
func sameContent(a, b *record.Record) bool {
	if a == nil || b == nil {
		return a == b
	}
	isModified := func(t rdf.Triple) bool { return slot{t.Subject, t.Predicate}.isModified(a.IRI) }
	left, right := slices.DeleteFunc(slices.Clone(a.Graph), isModified), slices.DeleteFunc(slices.Clone(b.Graph), isModified)
	if len(left) != len(right) {
		return false
	}
	at := 0
	for at < len(left) && left[at] == right[at] {
		at++
	}
	if at == len(left) || !slices.Contains(right[at:], left[at]) {
		return at == len(left)
	}
	// The triples may just be in another order, which counts only among the values of a property.
	first, second := contentOf(a, ancestor), contentOf(b, ancestor)
	return !slices.ContainsFunc(slotsOf(first, second), func(s slot) bool {
		return !s.isModified(a.IRI) && !equalValues(first.values[s], second.values[s])
	})
}

// linksOf returns values as they are shown: with the label of the link, or the name of a blank node.
func linksOf(s slot, values []value) (links []graphs.Link) {
	for _, v := range values {
		link := graphs.Link{Target: v.term, Label: graphs.LabelsOf(v.nodes)[rdf.Triple{Subject: s.subject, Predicate: s.property, Object: v.term}]}
		if v.term.IsBlank() {
			link.Label = cmp.Or(link.Label, literal.Truncate(graphs.NameIn(v.nodes, v.term), resource.MaxNameLength))
		}
		links = append(links, link)
	}
	return links
}

func byTerm(values []value) map[rdf.Term]value {
	index := make(map[rdf.Term]value, len(values))
	for _, v := range values {
		index[v.term] = v
	}
	return index
}

// among returns the values whose terms an index has.
func among(values []value, index map[rdf.Term]value) []value {
	return slices.DeleteFunc(slices.Clone(values), func(v value) bool { return index[v.term].term.IsZero() })
}
