package listing

import (
	"oslcd/internal/app/resource"
	"oslcd/store/query"
)

// Bind returns a listing's query with its IRIs in their stored form and its values parsed,
// for a caller that evaluates it on something other than resources.
func Bind(r *resource.Reader, l Listing) (query.Query, error) {
	b := newBinder(r, l)
	q := b.query(l)
	return q, b.err
}
