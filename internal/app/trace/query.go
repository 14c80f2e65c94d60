package trace

import (
	"oslcd/rdf"
)

// WithCoverage returns the requirements whose Coverage passes a test.
func (g *Graph) WithCoverage(test func(Coverage) bool) (found []rdf.IRI) {
	for _, item := range g.resources(ofKind(Requirement, "")) {
		if test(g.Status(item).Coverage) {
			found = append(found, item.IRI)
		}
	}
	return found
}

// WithSuspectLink returns the resources that are either end of a suspect link.
func (g *Graph) WithSuspectLink() (found []rdf.IRI) {
	isFound := g.setOf()
	for _, l := range g.Suspects() {
		for _, end := range [...]*Item{l.Upstream, l.Downstream} {
			if end.Kind != External && !isFound[end.id] {
				isFound[end.id], found = true, append(found, end.IRI)
			}
		}
	}
	return found
}
