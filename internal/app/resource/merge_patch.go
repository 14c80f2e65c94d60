package resource

import (
	"maps"
	"slices"

	"oslcd/internal/base/graphs"
	"oslcd/internal/shapes"
	"oslcd/rdf"
)

// An Outline lists the properties that a merge patch gives or clears for a node.
// Where it gives one value as a node to merge with the present one, that node's
// outline goes with the property, and else nil.
type Outline map[rdf.IRI]Outline

// Merge is a partial update of the properties in an outline, in which a node
// inside the resource keeps the properties that its own outline leaves out.
func (w *Writer) Merge(iri rdf.IRI, u Update, outline Outline) (*Resource, error) {
	e, err := w.newUpdateEdit(iri, u.If)
	if err != nil {
		return nil, err
	}
	m := merger{e.shape, graphs.NodesOf(e.old.Graph), graphs.NodesOf(u.Body.Graph), e.self, slices.Clone(u.Body.Graph), map[rdf.Term]bool{}}
	m.merge(e.self, u.Body.Subject, outline)
	for _, t := range e.oldInner {
		if m.kept[t.Subject] && m.sent[t.Subject] == nil {
			m.body = append(m.body, t)
		}
	}
	u.Partial, u.patching, u.Named, u.Body.Graph = true, true, slices.Sorted(maps.Keys(outline)), m.body
	return e.update(u)
}

type merger struct {
	shape        *shapes.Shape
	stored, sent graphs.Nodes
	self         rdf.Term
	body         rdf.Graph
	kept         map[rdf.Term]bool // the stored nodes that the kept values lead to
}

// merge gives the nodes that a sent one leads to what the stored ones have and
// the patch leaves out. As in JSON, a list is replaced and never merged with.
func (m *merger) merge(stored, sent rdf.Term, outline Outline) {
	for property, nested := range outline {
		had, given := slices.Collect(m.stored[stored].Objects(stored, property)), m.sent[sent].Object(sent, property)
		p := m.shape.Property(property)
		if nested == nil || len(had) != 1 || had[0] == m.self || given.IsZero() || given.IsIRI() && given != had[0] || p != nil && p.Many {
			continue
		}
		for _, t := range m.stored[had[0]] {
			if _, replaced := nested[t.Predicate]; !replaced {
				m.body.Add(given, t.Predicate, t.Object)
				if t.Object != m.self {
					m.stored.Reach(m.kept, t.Object)
				}
			}
		}
		m.merge(had[0], given, nested)
	}
}
