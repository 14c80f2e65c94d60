package listing

import (
	"oslcd/internal/app/resource"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store/query"
)

// FormerURIs finds the resources that had several URIs in the tool that they came from. It
// is for one transaction, in which it asks only once whether there are any.
type FormerURIs struct{ isKnown, exist bool }

// Exist reports whether Get can find anything.
func (f *FormerURIs) Exist(r *resource.Reader) (bool, error) {
	if f.isKnown {
		return f.exist, nil
	}
	count, err := r.View.Count(r.Context, query.Has{Property: terms.OwnFormerURI})
	f.isKnown, f.exist = err == nil, count > 0
	return f.exist, err
}

// Get returns the one resource that had a URI beside its origin, or nil.
func (f *FormerURIs) Get(r *resource.Reader, uri rdf.IRI) (*resource.Resource, error) {
	if exist, err := f.Exist(r); !exist {
		return nil, err
	}
	where := query.Equals(terms.OwnFormerURI, rdf.String(string(uri)))
	found, _, err := Find(r, Listing{Query: query.Query{Where: where}, Page: query.Page{Limit: 2}})
	if len(found) != 1 {
		return nil, err
	}
	return found[0], err
}
