package merge

import (
	"cmp"
	"slices"

	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A shownValue is a stored value, and what the client saw of it.
type shownValue struct{ stored, shown rdf.Term }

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

// RestoreValues returns the values that a client means by those it sent for a
// property of a node, and the stored ones that the format did not show it.
func (f Format) RestoreValues(node rdf.Term, property rdf.IRI, had, sent []rdf.Term) (values, unseen []rdf.Term) {
	var seen []shownValue
	meant := map[rdf.Term][]rdf.Term{} // the stored values that a shown one stands for
	for _, old := range had {
		if t, ok := f.Shown(rdf.Triple{Subject: node, Predicate: property, Object: old}); ok {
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
	if f.Literals != literal.Exact {
		f.keepKinds(values, seen, graphs.SetOf(had))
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
	if kind := literal.KindOf(datatype); kind != literal.Text && kind != literal.Other &&
		!slices.ContainsFunc(seen, func(old shownValue) bool { return old.stored.Datatype() != datatype }) {
		typical = seen[0]
	}
	staying := graphs.SetOf(values)
	replaced := slices.DeleteFunc(seen, func(old shownValue) bool { return staying[old.stored] })
	for i, old := range pairEdits(edited, replaced) {
		*edited[i] = f.withKindOf(cmp.Or(old, typical), *edited[i])
	}
}

func (f Format) withKindOf(old shownValue, sent rdf.Term) rdf.Term {
	switch sent.Datatype() {
	case vocab.XSDString:
		if old.shown.Datatype() == vocab.XSDString {
			return literal.Edited(old.stored, sent.Value(), f.Literals)
		}
	case vocab.XSDInteger, vocab.XSDDecimal, vocab.XSDDouble: // all that a JSON number can be
		return literal.EditedNumber(old.stored, sent, f.Literals)
	}
	return sent
}

// RestoreNodes returns a body's triples about the nodes inside the resource, with
// restoreValues applied to each node that the client made from a stored one.
// origins is what Recognize returned. Unless it is a patch, each keeps what the format did not show.
func (f Format) RestoreNodes(sent, storedInner rdf.Graph, origins map[rdf.Term]EditedNode, isPatch bool) (g rdf.Graph) {
	if f.Show == nil {
		return sent
	}
	sentNodes, stored := graphs.NodesOf(sent), graphs.NodesOf(storedInner)
	labels := stored.Labels()
	var lookalikes map[rdf.Triple]rdf.Term
	for _, node := range graphs.SubjectsOf(sent) {
		origin, format := origins[node], f
		if link, ok := sentNodes.Statement(node); ok && format.Flat {
			origin, format = EditedNode{stored: labels[link], same: true}, labelFormat
		} else if node.IsIRI() {
			origin = EditedNode{stored: node, same: true}
		}
		switch {
		case node.IsBlank() && stored[node] != nil: // it came back unchanged
			g = append(g, sentNodes[node]...)
		case stored[origin.stored] != nil:
			keepUnseen := origin.same && !isPatch // a patch says itself what stays
			g = append(g, format.restoreNode(sentNodes[node], stored[origin.stored], keepUnseen)...)
		default:
			if lookalikes == nil {
				lookalikes = f.storedLiterals(storedInner)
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
	given, _ := graphs.Split(sent, sent[0].Subject)
	had, _ := graphs.Split(stored, old)
	for _, property := range had.Order {
		given.Set(property, given.Values[property]...)
	}
	for _, property := range given.Order {
		values, unseen := f.RestoreValues(old, property, had.Values[property], given.Values[property])
		if keepUnseen {
			values = append(values, unseen...)
		}
		for _, v := range graphs.DistinctTerms(values) {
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
		if shown, ok := f.Shown(t); ok && t.Subject.IsBlank() && t.Object.IsLiteral() {
			literals[rdf.Triple{Predicate: t.Predicate, Object: shown.Object}] = t.Object
		}
	}
	return literals
}
