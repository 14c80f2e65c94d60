package rdfio

import (
	"errors"

	"oslcd/internal/base/fault"
	"oslcd/rdf"
)

// An import with Options.AsIs makes no resource and rewrites no link. The triples of a named graph go
// into the record with its name, and all others into their subject's, as in any import.

// noteAsIs is note for a whole run, whose graph may be 0.
func (s *spool) noteAsIs(subject, graph nodeID, g rdf.Graph) {
	if graph == 0 {
		for _, t := range g {
			s.noteReferences(subject, t)
		}
		return
	}
	s.nodes[graph].described = true
	for _, t := range g {
		for _, term := range [...]rdf.Term{t.Subject, t.Object} {
			if term.IsBlank() {
				id := s.node(term)
				s.nodes[id].inNamedGraph = true
				s.addReferrer(id, graph)
			}
		}
		if t.Subject.IsBlank() && t.Object.IsBlank() { // so that what a shared node leads to is shared too
			s.addReferrer(s.node(t.Object), subject)
		}
	}
}

// separateGraphs takes the parent from a blank node that names a graph, and from one that is in a
// named graph and also has triples outside, which would otherwise move into that graph.
func (p *plan) separateGraphs(parents []nodeID) {
	for _, r := range p.runs {
		if r.graph != 0 {
			parents[r.graph] = 0
		} else if p.nodes[r.subject].inNamedGraph {
			parents[r.subject] = 0
		}
	}
}

func (p *plan) storeAsIs(d rdf.Description) (changed bool, err error) {
	changed, err = p.writer.AddForeignTriples(p.keptProject, d)
	if errors.Is(err, fault.IRIOfAResource) {
		return false, fault.AsIsAboutResource
	}
	return changed, err
}
