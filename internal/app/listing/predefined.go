package listing

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// A PredefinedQuery is a query, with a URL of its own, on a type that has a workflow.
type PredefinedQuery struct {
	Name, Title string
	property    rdf.IRI // that the type must have for the query to make sense
	where       func(access.Caller) (query.Condition, error)
}

// Recent is how far back the query "Recently changed" reaches.
const Recent = 14 * 24 * time.Hour

var predefinedQueries = []PredefinedQuery{
	{"open", "Open", vocab.CMOpen, func(access.Caller) (query.Condition, error) {
		return query.Equals(vocab.CMOpen, literal.OfBool(true)), nil
	}},
	{"mine", "Assigned to me", vocab.DCContributor, func(c access.Caller) (query.Condition, error) {
		if c.Person == "" { // an anonymous caller is asked to sign in; without users, nothing is assigned
			return query.Or{}, c.NotFoundError(nil)
		}
		return query.Equals(vocab.DCContributor, c.Person.Term()), nil
	}},
	{"recent", "Recently changed", vocab.DCModified, func(access.Caller) (query.Condition, error) {
		since := literal.OfTime(time.Now().Add(-Recent))
		return query.Compare{Property: vocab.DCModified, Operator: query.GreaterOrEqual, Values: []rdf.Term{since}}, nil
	}},
}

// PredefinedQueries returns those that the collection has.
func PredefinedQueries(c catalog.Collection) []PredefinedQuery {
	if c.Shape.Workflow == nil || c.Shape.Workflow.Optional { // whose type keeps the capabilities that its clients know
		return nil
	}
	return slices.DeleteFunc(slices.Clone(predefinedQueries), func(q PredefinedQuery) bool {
		return c.Shape.Property(q.property) == nil || q.property == vocab.CMOpen && !c.Shape.WorkflowSets(q.property)
	})
}

// QueryIRI returns the query base of one of the collection's predefined queries.
func QueryIRI(c catalog.Collection, name string) rdf.IRI {
	return c.IRI() + "/queries/" + rdf.IRI(name)
}

// Narrow limits a listing of a collection to the result of one of its predefined
// queries. Unless it has an order or a search, the latest change comes first.
func Narrow(r *resource.Reader, l *Listing, name string) error {
	names := []string{}
	for _, q := range PredefinedQueries(l.In) {
		names = append(names, q.Name)
		if q.Name != name {
			continue
		}
		where, err := q.where(r.Caller)
		l.Query.Where = query.And{where, l.Query.Where}
		if len(l.Query.OrderBy)+len(l.Query.Search) == 0 {
			l.Query.OrderBy = []query.SortKey{{Path: []rdf.IRI{vocab.DCModified}, Descending: true}}
		}
		return err
	}
	return fault.NoSuchQuery.With(string(l.In.IRI()), name, cmp.Or(strings.Join(names, ", "), "—"))
}
