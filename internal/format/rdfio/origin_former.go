package rdfio

import (
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store/query"
)

// HasFormerURIs reports whether GetByFormerURI can find anything, which saves asking it for each of many URIs.
func HasFormerURIs(r *resource.Reader) (bool, error) {
	count, err := r.View.Count(r.Context, query.Has{Property: terms.OwnFormerURI})
	return count > 0, err
}

// GetByFormerURI returns the one resource that had a URI beside its origin, or nil.
func GetByFormerURI(r *resource.Reader, uri rdf.IRI) (*resource.Resource, error) {
	where := query.Equals(terms.OwnFormerURI, rdf.String(string(uri)))
	found, _, err := listing.Find(r, listing.Listing{Query: query.Query{Where: where}, Page: query.Page{Limit: 2}})
	if len(found) != 1 {
		return nil, err
	}
	return found[0], err
}

// linked returns the resource that a link to an IRI means, or nil.
func (p *plan) linked(iri rdf.IRI) (*resource.Resource, error) {
	res, err := p.existing(iri)
	if res != nil || err != nil || p.asIs {
		return res, err
	}
	if p.hasFormerURIs == nil {
		has, err := HasFormerURIs(p.writer.Reader)
		if err != nil {
			return nil, err
		}
		p.hasFormerURIs = &has
	}
	if !*p.hasFormerURIs {
		return nil, nil
	}
	return GetByFormerURI(p.writer.Reader, iri)
}
