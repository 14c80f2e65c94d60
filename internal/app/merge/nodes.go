package merge

import (
	"cmp"

	"oslcd/internal/base/graphs"
	"oslcd/rdf"
)

// RestoreNodes returns a body's triples about the nodes inside the resource, with
// RestoreValues applied to each node that the client made from a stored one.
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
