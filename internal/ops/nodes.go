package ops

import (
	"slices"

	"oslcd/rdf"
	"oslcd/vocab"
)

// nodes holds triples by their subject.
type nodes map[rdf.Term]rdf.Graph

func nodesOf(g rdf.Graph) nodes {
	if len(g) == 0 {
		return nil
	}
	ns := nodes{}
	for _, t := range g {
		ns[t.Subject] = append(ns[t.Subject], t)
	}
	return ns
}

// reach adds to reached the nodes among from, and all that they lead to.
func (ns nodes) reach(reached map[rdf.Term]bool, from ...rdf.Term) {
	for stack := slices.Clone(from); len(stack) > 0; {
		node := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; reached[node] || ns[node] == nil {
			continue
		}
		reached[node] = true
		for _, t := range ns[node] {
			stack = append(stack, t.Object)
		}
	}
}

// statement returns the triple that a node reifies, if it does.
func (ns nodes) statement(node rdf.Term) (rdf.Triple, bool) {
	g := ns[node]
	t := rdf.Triple{Subject: g.Object(node, vocab.RDFSubject), Predicate: g.Object(node, vocab.RDFPredicate).IRI(), Object: g.Object(node, vocab.RDFObject)}
	return t, !t.Subject.IsZero() && t.Predicate != "" && !t.Object.IsZero()
}

// labels returns the statements among the nodes, by the triple that each reifies.
// Of several for one triple it is always the same one.
func (ns nodes) labels() map[rdf.Triple]rdf.Term {
	labels := map[rdf.Triple]rdf.Term{}
	for node := range ns {
		if link, ok := ns.statement(node); ok && node.Value() >= labels[link].Value() {
			labels[link] = node
		}
	}
	return labels
}

// subjectsOf returns a graph's subjects, each once and in order.
func subjectsOf(g rdf.Graph) []rdf.Term {
	subjects := make([]rdf.Term, len(g))
	for i, t := range g {
		subjects[i] = t.Subject
	}
	return distinct(subjects)
}

func (ns nodes) isStatement(node rdf.Term) bool {
	_, ok := ns.statement(node)
	return ok
}

// split parts a graph into one subject's properties and all other triples.
func split(g rdf.Graph, subject rdf.Term) (own *properties, inner rdf.Graph) {
	own = &properties{values: make(map[rdf.IRI][]rdf.Term, len(g))}
	for _, t := range g {
		if t.Subject == subject {
			own.set(t.Predicate, append(own.values[t.Predicate], t.Object)...)
		} else {
			inner = append(inner, t)
		}
	}
	return own, inner
}

// properties holds one subject's values, in order.
type properties struct {
	order  []rdf.IRI
	values map[rdf.IRI][]rdf.Term
}

func (p *properties) set(property rdf.IRI, values ...rdf.Term) {
	if _, known := p.values[property]; !known {
		p.order = append(p.order, property)
	}
	p.values[property] = values
}

// first returns a property's first value, or the zero Term.
func (p *properties) first(property rdf.IRI) rdf.Term {
	if values := p.values[property]; len(values) > 0 {
		return values[0]
	}
	return rdf.Term{}
}

// setOf returns the members of a list as a set.
func setOf[T comparable](list []T) map[T]bool {
	set := make(map[T]bool, len(list))
	for _, member := range list {
		set[member] = true
	}
	return set
}

// distinct returns a list without repeats, reusing it.
func distinct(terms []rdf.Term) []rdf.Term {
	if len(terms) < 2 {
		return terms
	}
	seen := make(map[rdf.Term]bool, min(len(terms), 8))
	return slices.DeleteFunc(terms, func(t rdf.Term) bool {
		repeated := seen[t]
		seen[t] = true
		return repeated
	})
}
