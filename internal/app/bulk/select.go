package bulk

import (
	"errors"
	"slices"
	"strconv"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A Selection is some resources, or all that match a query.
type Selection struct {
	IRIs []rdf.IRI
	// Query takes the place of IRIs, and is evaluated inside the write. Its order, page and Select are ignored.
	Query *listing.Listing
	// Except leaves some out, also of those that a move would take along.
	Except []rdf.IRI
	// Seen, unless it is 0, is the state that the user saw: resource.Reader.Version when the page was made, a
	// Result's Version, or the greatest Version among the resources. One that has changed since is refused as
	// fault.BulkOutdated. For an edit of some IRIs only the properties that it writes count.
	Seen uint64
	// If is a precondition that each resource must meet, for a request about one.
	If resource.Precondition
}

func checkLimit(count int) error {
	if count > Limit {
		return fault.BulkTooMany.With(strconv.Itoa(count), strconv.Itoa(Limit))
	}
	return nil
}

// resolve returns the selected resources that the caller may change. It checks them all before the first is changed.
func (j *job) resolve(request Request) (selected []*resource.Resource, err error) {
	iris, err := j.iris(request.Selection)
	if err != nil {
		return nil, err
	}
	known := graphs.SetOf(request.Except)
	unknown := func(iris []rdf.IRI) []rdf.IRI {
		return slices.DeleteFunc(iris, func(iri rdf.IRI) bool {
			repeated := known[iri]
			known[iri] = true
			return repeated
		})
	}
	iris = unknown(iris)
	for i, asked := 0, len(iris); i < len(iris); i++ {
		if err := checkLimit(len(iris)); err != nil {
			return nil, err
		}
		if i == asked { // the user has not seen the rest
			request.Seen, request.If = 0, resource.Precondition{}
		}
		res, err := j.get(iris[i], request)
		if err != nil {
			if err := j.note(iris[i], err); err != nil {
				return nil, err
			}
			continue
		}
		selected, j.result.Version = append(selected, res), max(j.result.Version, res.Version)
		contents, err := j.contents(res, request.Operation)
		if err != nil {
			return nil, err
		}
		iris = append(iris, unknown(contents)...)
	}
	j.result.Selected = len(iris)
	return selected, nil
}

func (j *job) iris(s Selection) ([]rdf.IRI, error) {
	if (s.Query == nil) == (len(s.IRIs) == 0) {
		return nil, fault.BulkNoSelection
	}
	if s.Query == nil {
		return slices.Clone(s.IRIs), nil
	}
	l := *s.Query
	if l.In.Project != nil { // so that a reader is refused whatever matches
		if err := j.MayWrite(l.In.Project); err != nil {
			return nil, err
		}
	}
	l.Select, l.Query.OrderBy, l.Page = nil, nil, query.Page{Limit: 1}
	_, first, err := listing.Find(j.Reader, l)
	if err != nil {
		return nil, err
	}
	if err := checkLimit(first.Total - len(s.Except)); err != nil {
		return nil, err
	}
	l.Page = query.Page{}
	found, _, err := listing.Find(j.Reader, l)
	iris := make([]rdf.IRI, len(found))
	for i, res := range found {
		iris[i] = res.IRI
	}
	return iris, err
}

func (j *job) get(iri rdf.IRI, request Request) (*resource.Resource, error) {
	res, err := j.GetForChange(iri, request.If)
	if err != nil || request.Seen == 0 || res.Version <= request.Seen {
		return res, err
	}
	outdated := fault.BulkOutdated.With(resource.NameInMessage(res))
	if request.Query != nil || !request.edits() {
		return nil, outdated
	}
	seen := new(record.Record)
	if err := j.View.Load(seen, store.Key{IRI: iri, AsOf: request.Seen}, nil); errors.Is(err, store.ErrNotFound) {
		return nil, outdated
	} else if err != nil {
		return nil, err
	}
	for _, property := range request.dependsOn(res) {
		was, is := slices.Collect(seen.Graph.Objects(res.Subject(), property)), slices.Collect(res.Graph.Objects(res.Subject(), property))
		if had := graphs.SetOf(was); len(was) != len(is) || slices.ContainsFunc(is, func(v rdf.Term) bool { return !had[v] }) {
			return nil, outdated
		}
	}
	return res, nil
}

// dependsOn returns the properties that the user must have seen: those that an edit overwrites, and what it may approve.
func (o Operation) dependsOn(res *resource.Resource) (properties []rdf.IRI) {
	for property := range o.Set {
		properties = append(properties, property)
	}
	workflow := res.Shape.Workflow
	if workflow == nil || o.Action == "" && !slices.Contains(properties, workflow.Property) {
		return properties
	}
	if workflow.Approval != nil {
		properties = append(properties, workflow.Approval.Covers...)
	}
	return append(properties, workflow.Property)
}

// contents returns what a move takes along with a resource.
func (j *job) contents(res *resource.Resource, o Operation) (iris []rdf.IRI, err error) {
	if o.MoveTo == "" || o.MoveTo == res.Project.Key {
		return nil, nil
	}
	var candidates []rdf.IRI
	if res.IsDocument() {
		places, err := j.Places(res.Header, nil, query.Page{})
		if err != nil {
			return nil, err
		}
		for _, place := range places {
			candidates = append(candidates, place.Target)
		}
		candidates = append(candidates, resource.MembersOf(res.Record)...)
	}
	if o.WithContents {
		children, err := j.AppendChildren(j.Context, nil, res)
		if err != nil {
			return nil, err
		}
		for child := range children.Objects(res.Subject(), vocab.OwnChild) {
			candidates = append(candidates, child.IRI())
		}
	}
	var rec record.Record
	for _, iri := range candidates {
		switch other, err := j.Head(&rec, iri); {
		case resource.IsAbsent(err):
		case err != nil:
			return nil, err
		case other.Project.Key == res.Project.Key && (o.WithContents || other.IsText()):
			iris = append(iris, iri)
		}
	}
	return iris, nil
}
