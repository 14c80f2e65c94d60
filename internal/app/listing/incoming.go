package listing

import (
	"cmp"

	"oslcd/internal/app/resource"
	"oslcd/rdf"
	"oslcd/store/query"
)

// A Referrer is a resource that points at something.
type Referrer struct {
	*resource.Resource
	Properties []rdf.IRI // by which it does, in the resource's own order
}

// Incoming returns a page of the visible resources that point at any IRI, oldest
// first, by one property or, if that is "", by any. The result's Total counts
// resources. A page without a limit has MaxPageSize.
//
// It does not look at the target, so it tells nothing of whether that exists.
func Incoming(r *resource.Reader, target, property rdf.IRI, page query.Page) ([]Referrer, *query.Result, error) {
	return IncomingExcept(r, target, property, nil, page)
}

// IncomingExcept is Incoming without the resources that meet one of some conditions.
func IncomingExcept(r *resource.Reader, target, property rdf.IRI, except query.Or, page query.Page) ([]Referrer, *query.Result, error) {
	page.Limit = cmp.Or(page.Limit, MaxPageSize)
	where := query.Equals(cmp.Or(property, query.AnyProperty), target.Term())
	if len(except) > 0 {
		where = query.And{where, query.Not{Condition: except}}
	}
	resources, result, err := Find(r, Listing{Query: query.Query{Where: where}, Page: page})
	referrers := make([]Referrer, len(resources))
	for i, res := range resources {
		referrers[i].Resource = res
		for _, t := range res.Graph {
			if t.Object == target.Term() && t.Subject == res.Subject() && (property == "" || t.Predicate == property) {
				referrers[i].Properties = append(referrers[i].Properties, t.Predicate)
			}
		}
	}
	return referrers, result, err
}
