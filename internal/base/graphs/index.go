package graphs

import (
	"iter"

	"oslcd/rdf"
)

// SmallGraph is the number of triples up to which scanning a graph is quicker than indexing it.
const SmallGraph = 32

// An Index answers many questions about one graph without scanning it for each.
// The graph must not change while the Index is in use.
type Index struct {
	small      rdf.Graph // the whole graph, if it has no maps
	bySubject  map[rdf.Term]rdf.Graph
	byProperty map[subjectProperty]rdf.Graph
}

type subjectProperty struct {
	subject  rdf.Term
	property rdf.IRI
}

// NewIndex returns the Index of a graph.
func NewIndex(g rdf.Graph) Index {
	if len(g) <= SmallGraph {
		return Index{small: g}
	}
	x := Index{bySubject: map[rdf.Term]rdf.Graph{}, byProperty: map[subjectProperty]rdf.Graph{}}
	for _, t := range g {
		key := subjectProperty{t.Subject, t.Predicate}
		x.bySubject[t.Subject], x.byProperty[key] = append(x.bySubject[t.Subject], t), append(x.byProperty[key], t)
	}
	return x
}

// About returns the triples of a subject, in order. They are not the caller's to change.
func (x Index) About(subject rdf.Term) rdf.Graph {
	if x.bySubject != nil {
		return x.bySubject[subject]
	}
	var about rdf.Graph
	for _, t := range x.small {
		if t.Subject == subject {
			about = append(about, t)
		}
	}
	return about
}

// Objects yields the values that a subject has for a property, in order.
func (x Index) Objects(subject rdf.Term, property rdf.IRI) iter.Seq[rdf.Term] {
	g := x.small
	if x.byProperty != nil {
		g = x.byProperty[subjectProperty{subject, property}]
	}
	return g.Objects(subject, property)
}
