package rdfio

import (
	"oslcd/internal/app/resource"
	"oslcd/rdf"
)

// linked returns the resource that a link to an IRI means, or nil.
func (p *plan) linked(iri rdf.IRI) (*resource.Resource, error) {
	res, err := p.existing(iri)
	if res != nil || err != nil || p.asIs {
		return res, err
	}
	return p.formerURIs.Get(p.writer.Reader, iri)
}
