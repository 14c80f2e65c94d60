package params

import (
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/querylang"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/views"
	"oslcd/server/internal/exchange"
	"oslcd/store/query"
)

// ViewParser returns the parser of saved queries. The prefixes that the request declares do not count in those.
func ViewParser(x *exchange.Exchange) views.Parser {
	return func(text views.Query, in catalog.Collection) (q query.Query, err error) {
		parser := &querylang.Parser{Prefixes: in.Project.Schema.Prefixes, Limits: x.QueryLimits}
		if err := parser.Declare(text.Prefix); err != nil {
			return q, err
		}
		q.Where, err = parser.Where(text.Where)
		if err != nil {
			return q, err
		}
		q.Search, err = parser.SearchTerms(text.SearchTerms)
		if err != nil {
			return q, err
		}
		q.OrderBy, err = parser.OrderBy(text.OrderBy)
		return q, err
	}
}

// Narrow limits a listing of a collection to the result of the predefined query or the saved view with a name.
// It returns a title for that.
func Narrow(x *exchange.Exchange, r *resource.Reader, l *listing.Listing, name string) (title string, err error) {
	view, err := views.Narrow(r, l, name, ViewParser(x))
	if view != nil {
		return view.Title, nil
	}
	return name, err
}
