package ops

import (
	"cmp"
	"slices"

	"oslcd/internal/value"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Format describes a way of showing resources that cannot show everything.
// An update through it leaves alone whatever the client did not see, and
// whatever it sends back as it saw it. An edited value keeps the language or
// datatype that the client did not see. The zero Format shows everything.
type Format struct {
	// Show returns a stored triple as reading it back from the format gives it,
	// or false if the format leaves it out. nil shows each as it is.
	Show func(rdf.Triple) (rdf.Triple, bool)
	// Literals says what a plain string stands for where Show gives one.
	Literals value.Display
	// Omits reports the properties that the format leaves out, or shows only by
	// reference. They change only if Body gives them values or Named lists them.
	Omits func(rdf.IRI) bool
	// Flat says that the format shows only the resource's own values, and not
	// the nodes inside it. A link's label then stays unless Body has another.
	Flat bool
}

func (f Format) show(t rdf.Triple) (rdf.Triple, bool) {
	if f.Show == nil {
		return t, true
	}
	return f.Show(t)
}

// TextFormat returns the flat format of forms, tables and plain JSON, which show every
// literal but a number or a boolean as plain text. It leaves out what hides reports.
func TextFormat(hides func(rdf.Triple) bool) Format {
	return Format{Flat: true, Literals: value.Plain, Show: func(t rdf.Triple) (rdf.Triple, bool) {
		hidden := hides(t)
		if kind := value.KindOf(t.Object.Datatype()); t.Object.IsLiteral() && kind != value.Number && kind != value.Boolean {
			t.Object = rdf.String(value.PlainText(t.Object))
		}
		return t, !hidden
	}}
}

// labelFormat is how a flat format shows the statement that labels a link.
var labelFormat = TextFormat(func(t rdf.Triple) bool { return t.Predicate != vocab.DCTitle })

// A shownValue is a stored value, and what the client saw of it.
type shownValue struct{ stored, shown rdf.Term }

// restoreValues returns the values that a client means by those it sent for a
// property of a node, and the stored ones that the format did not show it.
func (f Format) restoreValues(node rdf.Term, property rdf.IRI, had, sent []rdf.Term) (values, unseen []rdf.Term) {
	var seen []shownValue
	meant := map[rdf.Term][]rdf.Term{} // the stored values that a shown one stands for
	for _, old := range had {
		if t, ok := f.show(rdf.Triple{Subject: node, Predicate: property, Object: old}); ok {
			meant[t.Object], seen = append(meant[t.Object], old), append(seen, shownValue{old, t.Object})
		} else {
			unseen = append(unseen, old)
		}
	}
	for _, v := range sent {
		if old, ok := meant[v]; ok {
			values = append(values, old...)
		} else {
			values = append(values, v)
		}
	}
	if f.Literals != value.Exact {
		f.keepKinds(values, seen, setOf(had))
	}
	return values, unseen
}

// keepKinds gives each new literal among values the kind of the one that it was
// edited from. One that was added is a number, date or boolean if all others are.
func (f Format) keepKinds(values []rdf.Term, seen []shownValue, stored map[rdf.Term]bool) {
	var edited []*rdf.Term
	for i, v := range values {
		if v.IsLiteral() && !stored[v] {
			edited = append(edited, &values[i])
		}
	}
	seen = slices.DeleteFunc(seen, func(old shownValue) bool { return !old.stored.IsLiteral() })
	if len(edited) == 0 || len(seen) == 0 {
		return
	}
	var typical shownValue
	datatype := seen[0].stored.Datatype()
	if kind := value.KindOf(datatype); kind != value.Text && kind != value.Other &&
		!slices.ContainsFunc(seen, func(old shownValue) bool { return old.stored.Datatype() != datatype }) {
		typical = seen[0]
	}
	staying := setOf(values)
	replaced := slices.DeleteFunc(seen, func(old shownValue) bool { return staying[old.stored] })
	for i, old := range pairEdits(edited, replaced) {
		*edited[i] = f.withKindOf(cmp.Or(old, typical), *edited[i])
	}
}

func (f Format) withKindOf(old shownValue, sent rdf.Term) rdf.Term {
	switch sent.Datatype() {
	case vocab.XSDString:
		if old.shown.Datatype() == vocab.XSDString {
			return value.Edited(old.stored, sent.Value(), f.Literals)
		}
	case vocab.XSDInteger, vocab.XSDDecimal, vocab.XSDDouble: // all that a JSON number can be
		return value.EditedNumber(old.stored, sent, f.Literals)
	}
	return sent
}

// pairEdits returns the value that each new one was edited from, or the zero one.
// Those with the most text in common pair first, and otherwise order decides.
func pairEdits(edited []*rdf.Term, replaced []shownValue) []shownValue {
	const mostCompared = 1024
	origins := make([]shownValue, len(edited))
	if len(edited)*len(replaced) > mostCompared {
		copy(origins, replaced)
		return origins
	}
	type pair struct{ edited, replaced, common int }
	var pairs []pair
	for i, v := range edited {
		for j, old := range replaced {
			pairs = append(pairs, pair{i, j, commonEnds(v.Value(), old.shown.Value())})
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return b.common - a.common })
	taken := make([]bool, len(replaced))
	for _, p := range pairs {
		if !taken[p.replaced] && origins[p.edited] == (shownValue{}) {
			origins[p.edited], taken[p.replaced] = replaced[p.replaced], true
		}
	}
	return origins
}

// commonEnds counts the bytes that two texts share at their start and their end.
func commonEnds(a, b string) int {
	shorter, start, end := min(len(a), len(b)), 0, 0
	for start < shorter && a[start] == b[start] {
		start++
	}
	for start+end < shorter && a[len(a)-1-end] == b[len(b)-1-end] {
		end++
	}
	return start + end
}

// restoreNodes returns a body's triples about the nodes inside the resource, with
// restoreValues applied to each node that the client made from a stored one.
func (e *edit) restoreNodes(u Update, sent rdf.Graph, stored nodes) (g rdf.Graph) {
	if u.Format.Show == nil {
		return sent
	}
	sentNodes, labels := nodesOf(sent), stored.labels()
	var lookalikes map[rdf.Triple]rdf.Term
	for _, node := range subjectsOf(sent) {
		origin, format := e.origins[node], u.Format
		if link, ok := sentNodes.statement(node); ok && format.Flat {
			origin, format = editedNode{stored: labels[link], same: true}, labelFormat
		} else if node.IsIRI() {
			origin = editedNode{stored: node, same: true}
		}
		switch {
		case node.IsBlank() && stored[node] != nil: // it came back unchanged
			g = append(g, sentNodes[node]...)
		case stored[origin.stored] != nil:
			keepUnseen := origin.same && !u.patching // a patch says itself what stays
			g = append(g, format.restoreNode(sentNodes[node], stored[origin.stored], keepUnseen)...)
		default:
			if lookalikes == nil {
				lookalikes = u.Format.storedLiterals(e.oldInner)
			}
			for _, t := range sentNodes[node] {
				g.Add(node, t.Predicate, cmp.Or(lookalikes[rdf.Triple{Predicate: t.Predicate, Object: t.Object}], t.Object))
			}
		}
	}
	return g
}

// restoreNode takes the triples of a sent node, and those of the stored one that it was made from.
func (f Format) restoreNode(sent, stored rdf.Graph, keepUnseen bool) (g rdf.Graph) {
	node, old := sent[0].Subject, stored[0].Subject
	if old.IsIRI() { // a label keeps its name
		node = old
	}
	given, _ := split(sent, sent[0].Subject)
	had, _ := split(stored, old)
	for _, property := range had.order {
		given.set(property, given.values[property]...)
	}
	for _, property := range given.order {
		values, unseen := f.restoreValues(old, property, had.values[property], given.values[property])
		if keepUnseen {
			values = append(values, unseen...)
		}
		for _, v := range distinct(values) {
			g.Add(node, property, v)
		}
	}
	return g
}

// storedLiterals returns the literals of a graph's blank nodes, by their property and
// their shown form. A node that cannot be traced to a stored one may be a copy of any.
func (f Format) storedLiterals(g rdf.Graph) map[rdf.Triple]rdf.Term {
	literals := map[rdf.Triple]rdf.Term{}
	for _, t := range g {
		if shown, ok := f.show(t); ok && t.Subject.IsBlank() && t.Object.IsLiteral() {
			literals[rdf.Triple{Predicate: t.Predicate, Object: shown.Object}] = t.Object
		}
	}
	return literals
}
