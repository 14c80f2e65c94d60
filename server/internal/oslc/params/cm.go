package params

import (
	"context"
	"slices"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/xmltext"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/store/query"
)

// A CMQuery is what the parameters of CM 1.0 ask for. They apply in whichever
// protocol answers, since ignoring them would find too much, or clear what an
// update did not name. The zero one asks for nothing.
type CMQuery struct {
	Query  query.Query
	Select resource.Selection
	// Names holds how the client spelled the selected properties.
	Names map[rdf.IRI]xmltext.Name
	// Err is an error in the parameters. The handler that uses them reports it.
	Err error
}

type cmQueryKey struct{}

// SetCM stores a request's CM 1.0 parameters, which only package cm1 can parse.
func SetCM(x *exchange.Exchange, c CMQuery) {
	x.Request = x.Request.WithContext(context.WithValue(x.Context(), cmQueryKey{}, c))
}

// CM returns what SetCM stored, or the zero CMQuery.
func CM(x *exchange.Exchange) CMQuery {
	c, _ := x.Context().Value(cmQueryKey{}).(CMQuery)
	return c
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

// CMPageSize returns the size of a page as CM 1.0 gives it, or else fallback. Its
// specification spells the parameter in both ways.
func CMPageSize(x *exchange.Exchange, fallback int) (int, error) {
	size, err := x.Number("oslc_cm:pageSize", 1, fallback)
	if err != nil {
		return 0, err
	}
	return x.Number("oslc_cm.pageSize", 1, size)
}
