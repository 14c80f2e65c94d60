package exchange

import (
	"slices"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/xmltext"
	"oslcd/rdf"
	"oslcd/store/query"
)

// A CMQuery is what the parameters of CM 1.0 ask for. They hold in whichever
// protocol answers, since ignoring them would find too much, or clear what an
// update did not name. The zero one asks for nothing.
type CMQuery struct {
	Query  query.Query
	Select resource.Selection
	// Names holds how the client spelled the selected properties.
	Names map[rdf.IRI]xmltext.Name
	// Err is a fault in the parameters, for whoever uses them to tell.
	Err error
}

// Narrow adds the query to that of a listing.
func (c CMQuery) Narrow(l *listing.Listing) error {
	q := &l.Query
	if len(c.Query.Search) > 0 {
		if len(q.Search) > 0 {
			return fault.TwoSearches
		}
		q.Search = c.Query.Search
	}
	if q.Where == nil {
		q.Where = c.Query.Where
	} else if c.Query.Where != nil {
		q.Where = query.And{q.Where, c.Query.Where}
	}
	q.OrderBy = append(slices.Clip(c.Query.OrderBy), q.OrderBy...)
	return c.Err
}

// CMPageSize returns the size of a page as CM 1.0 gives it, or otherwise. Its
// specification spells the parameter in both ways.
func (x *Exchange) CMPageSize(otherwise int) (int, error) {
	size, err := x.Number("oslc_cm:pageSize", 1, otherwise)
	if err != nil {
		return 0, err
	}
	return x.Number("oslc_cm.pageSize", 1, size)
}
