package listing

import (
	"cmp"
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

// A PredefinedQuery is a question about change requests that has an address of its own.
type PredefinedQuery struct {
	Name, Title string
	where       func(access.Caller) (query.Condition, error)
}

const recent = 14 * 24 * time.Hour

var predefinedQueries = []PredefinedQuery{
	{"open", "Open", func(access.Caller) (query.Condition, error) {
		return query.Equals(vocab.CMOpen, literal.OfBool(true)), nil
	}},
	{"mine", "Assigned to me", func(c access.Caller) (query.Condition, error) {
		if c.Person == "" { // a stranger is asked to sign in, and on a server without users nothing is anybody's
			return query.Or{}, c.Unseen(nil)
		}
		return query.Equals(vocab.DCContributor, c.Person.Term()), nil
	}},
	{"recent", "Recently changed", func(access.Caller) (query.Condition, error) {
		since := literal.OfTime(time.Now().Add(-recent))
		return query.Compare{Property: vocab.DCModified, Operator: query.GreaterOrEqual, Values: []rdf.Term{since}}, nil
	}},
}

// PredefinedQueries returns those that the collection has.
func PredefinedQueries(c catalog.Collection) []PredefinedQuery {
	if c.Shape.Workflow == nil {
		return nil
	}
	return predefinedQueries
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
		if names = append(names, q.Name); q.Name != name {
			continue
		}
		where, err := q.where(r.Caller)
		if l.Query.Where = (query.And{where, l.Query.Where}); len(l.Query.OrderBy)+len(l.Query.Search) == 0 {
			l.Query.OrderBy = []query.SortKey{{Path: []rdf.IRI{vocab.DCModified}, Descending: true}}
		}
		return err
	}
	return fault.NoSuchQuery.With(string(l.In.IRI()), name, cmp.Or(strings.Join(names, ", "), "—"))
}
