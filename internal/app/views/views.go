// Package views keeps saved views: a list's query, order, columns, grouping and layout under a title, for one user or
// for a project. Each has a query base beside the predefined queries, and is a query capability of the service provider.
//
// Views are settings, and so the same in every configuration. Their queries are kept as they were written, in the
// syntax of OSLC Query, so the functions that must understand one take a Parser, such as that of server/internal/oslc/params.
package views

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/jsonsetting"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/store/record"
)

// A Layout is how a page shows a view.
type Layout string

// The layouts.
const (
	AsList  Layout = "list"
	AsBoard Layout = "board" // with a column for each state
)

// A Query is the text of the parameters oslc.where, oslc.searchTerms, oslc.orderBy and oslc.prefix. Any may be empty.
// In Where, listing.CurrentUser is whoever uses the view.
type Query struct {
	Where       string `json:"where,omitempty"`
	SearchTerms string `json:"searchTerms,omitempty"`
	OrderBy     string `json:"orderBy,omitempty"`
	Prefix      string `json:"prefix,omitempty"`
}

// A Parser reads a Query on a collection.
type Parser func(Query, catalog.Collection) (query.Query, error)

// A Definition is what a user chooses of a view.
type Definition struct {
	Title string `json:"title"`
	// Shared makes it the project's: its readers see it, and its writers change it. Otherwise it is the caller's alone.
	Shared bool `json:"shared,omitempty"`
	Query
	Columns []rdf.IRI `json:"columns,omitempty"` // in order; none for the type's own
	GroupBy rdf.IRI   `json:"groupBy,omitempty"`
	Layout  Layout    `json:"layout"` // "" is saved as AsList
}

// A View is a saved Definition.
type View struct {
	Definition
	Key      string // random, and so never the name of a predefined query
	In       catalog.Collection
	Modified time.Time
	revision uint64
}

// QueryIRI returns the view's query base, at which a browser gets its page.
func (v *View) QueryIRI() rdf.IRI { return listing.QueryIRI(v.In, v.Key) }

// Validators wraps the view in a Resource, for computing ETags and checking preconditions.
func (v *View) Validators() *resource.Resource {
	header := record.Header{IRI: v.QueryIRI(), Version: v.revision, Changed: v.Modified}
	return &resource.Resource{Record: &record.Record{Header: header}, Project: v.In.Project}
}

// The settings of this kind hold the views of each project, and those of each user in each project.
const viewsKind = "views"

// A storedView is a View as JSON.
type storedView struct {
	Definition
	Key        string    `json:"key"`
	Collection string    `json:"collection"`
	Modified   time.Time `json:"modified"`
	Revision   uint64    `json:"revision"`
	// Base is the address of this server in the query's text, by which its links stay true at another.
	Base string `json:"base,omitempty"`
}

// settingKey returns where a project's shared views are, or the caller's own.
func settingKey(project *catalog.Project, c access.Caller, shared bool) string {
	if shared {
		return project.Key
	}
	return project.Key + " " + string(c.Person)
}

func load(r *resource.Reader, key string) ([]storedView, error) {
	return jsonsetting.Get[[]storedView](r.View, viewsKind, key)
}

// List returns the views that the caller has in a project: the project's and then their own, each by title.
// It leaves out those of a type that has been removed. base is the address that their queries are to have for this server.
func List(r *resource.Reader, base *baseurl.Base, project *catalog.Project) (list []*View, err error) {
	if err := r.Caller.Require(access.CanRead, project); err != nil {
		return nil, err
	}
	for _, shared := range [...]bool{true, false} {
		stored, err := load(r, settingKey(project, r.Caller, shared))
		if err != nil {
			return nil, err
		}
		for _, s := range stored {
			if shape := project.Schema.ByCollection(s.Collection); shape != nil {
				list = append(list, s.view(base, catalog.Collection{Project: project, Shape: shape}))
			}
		}
	}
	return list, nil
}

func (s storedView) view(base *baseurl.Base, in catalog.Collection) *View {
	if s.Base != "" && s.Base != base.Base() {
		rebase := strings.NewReplacer(s.Base+"/", base.Base()+"/").Replace
		s.Where, s.OrderBy, s.Prefix = rebase(s.Where), rebase(s.OrderBy), rebase(s.Prefix)
	}
	return &View{s.Definition, s.Key, in, s.Modified, s.Revision}
}

// Of is List for one collection.
func Of(r *resource.Reader, base *baseurl.Base, in catalog.Collection) ([]*View, error) {
	list, err := List(r, base, in.Project)
	return slices.DeleteFunc(list, func(v *View) bool { return v.In.Shape.Class != in.Shape.Class }), err
}

// All is List for every project that the caller may read.
func All(r *resource.Reader, base *baseurl.Base) (all []*View, err error) {
	for _, project := range r.Catalog.Projects {
		if r.Caller.RoleIn(project) < access.CanRead {
			continue
		}
		list, err := List(r, base, project)
		if err != nil {
			return nil, err
		}
		all = append(all, list...)
	}
	return all, nil
}

// Get returns one of the views that the caller has, in any project.
func Get(r *resource.Reader, base *baseurl.Base, key string) (*View, error) {
	all, err := All(r, base)
	if i := slices.IndexFunc(all, func(v *View) bool { return v.Key == key }); i >= 0 {
		return all[i], nil
	} else if err != nil {
		return nil, err
	}
	return nil, r.Caller.NotFoundError(fault.NoSuchView.With(strconv.Quote(key)))
}

// Narrow is listing.Narrow for a name that may also be the key of a view. It returns that view, or nil for a predefined
// query. The listing's own condition and search narrow the view's, and its own order takes the place of the view's.
func Narrow(r *resource.Reader, l *listing.Listing, name string, parse Parser) (*View, error) {
	unknown := listing.Narrow(r, l, name)
	if !errors.Is(unknown, fault.NoSuchQuery) {
		return nil, unknown
	}
	list, err := Of(r, l.BaseURL, l.In)
	if err != nil {
		return nil, err
	}
	i := slices.IndexFunc(list, func(v *View) bool { return v.Key == name })
	if i < 0 {
		return nil, r.Caller.NotFoundError(unknown) // it may be theirs, once they have signed in
	}
	q, err := parse(list[i].Query, l.In)
	if err != nil {
		return nil, err
	}
	if len(q.Search) > 0 && len(l.Query.Search) > 0 {
		return nil, fault.ViewHasSearch.With(strconv.Quote(list[i].Title))
	}
	l.Query.Where, l.Query.Search = query.And{q.Where, l.Query.Where}, append(q.Search, l.Query.Search...)
	if len(l.Query.OrderBy) == 0 {
		l.Query.OrderBy = q.OrderBy
	}
	return list[i], nil
}
