package configurations

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// metadata returns the view of all descriptions, whoever may read them.
func metadata(r *resource.Reader) (*store.View, error) {
	return r.View.In(store.Scope{All: true}).At(store.Metadata)
}

// load returns a configuration whoever may read it, or nil if there is none.
func load(r *resource.Reader, iri rdf.IRI) (*Configuration, error) {
	view, err := metadata(r)
	if err != nil || !strings.HasPrefix(string(iri), Path) {
		return nil, err
	}
	rec, err := view.Get(iri)
	switch {
	case err == nil && r.Catalog.Project(rec.Project) != nil:
		return fromRecord(rec, r.Catalog.Project(rec.Project)), nil
	case err != nil && !errors.Is(err, store.ErrNotFound):
		return nil, err
	}
	if key, isMain := strings.CutPrefix(string(iri), mainPrefix); isMain && r.Catalog.Project(key) != nil {
		return unstoredMain(r.Catalog.Project(key)), nil
	}
	return nil, nil
}

func mayRead(r *resource.Reader, project *catalog.Project) bool {
	return r.Caller.RoleIn(project) >= access.CanRead
}

// Get returns one of this server's configurations, also an archived one. It returns the
// same error for one that is hidden from the caller as for one that does not exist.
func Get(r *resource.Reader, iri rdf.IRI) (*Configuration, error) {
	c, err := load(r, iri)
	if err == nil && (c == nil || !mayRead(r, c.Project)) {
		return nil, r.Caller.NotFoundError(fault.NoSuchConfiguration.With(string(iri)))
	}
	return c, err
}

// A Filter picks configurations. The zero one picks all that are not archived.
type Filter struct {
	Project     string  // the key of the only project
	Baselines   bool    // only baselines
	Streams     bool    // only streams
	Stream      rdf.IRI // only the baselines of this stream
	DerivedFrom rdf.IRI // only the streams that started from this baseline
	Name        string  // only those with this name
	Archived    bool    // archived ones too
	Newest      int     // if set, only so many of the newest, beside the main streams
}

func (f Filter) condition() query.And {
	var where query.And
	require := func(wanted bool, property rdf.IRI, v rdf.Term) {
		if wanted {
			where = append(where, query.Equals(property, v))
		}
	}
	require(f.Baselines, vocab.RDFType, terms.ConfigBaselineClass.Term())
	require(f.Streams, vocab.RDFType, terms.ConfigStreamClass.Term())
	require(f.Stream != "", terms.ConfigBaselineOfStream, f.Stream.Term())
	require(f.DerivedFrom != "", terms.ProvWasDerivedFrom, f.DerivedFrom.Term())
	require(f.Name != "", vocab.OSLCShortTitle, rdf.String(f.Name))
	if !f.Archived {
		where = append(where, query.Not{Condition: query.Has{Property: terms.OSLCArchived}})
	}
	return where
}

// List returns the configurations that a filter picks and the caller may read: first the main streams,
// in the order of their projects, and then the others, oldest first.
func List(r *resource.Reader, f Filter) (found []*Configuration, err error) {
	var scope store.Scope
	for _, project := range r.Catalog.Projects {
		if !mayRead(r, project) || f.Project != "" && f.Project != project.Key {
			continue
		}
		scope.Projects = append(scope.Projects, project.Key)
		if !f.Baselines && f.Stream == "" && f.DerivedFrom == "" && cmp.Or(f.Name, MainName) == MainName {
			main, err := load(r, MainIRI(project.Key))
			if err != nil {
				return nil, err
			}
			found = append(found, main)
		}
	}
	view, err := r.View.In(scope).At(store.Metadata)
	if err != nil {
		return nil, err
	}
	mains, page := len(found), query.Page{}
	if f.Newest > 0 { // a main stream may be among the hits
		page = query.Page{From: query.Cursor{Backward: true}, Limit: f.Newest + mains, SkipTotal: true}
	}
	result, err := view.Find(r.Context, query.Query{Where: f.condition()}, page)
	if err != nil {
		return nil, err
	}
	var rec record.Record
	for _, hit := range result.Hits {
		if err := view.Load(&rec, store.Key{Number: hit.Number}, nil); err != nil {
			return nil, err
		}
		if c := fromRecord(&rec, r.Catalog.Project(rec.Project)); !c.IsMain() {
			found = append(found, c)
		}
	}
	if f.Newest > 0 {
		found = slices.Delete(found, mains, max(mains, len(found)-f.Newest))
	}
	return found, nil
}

// ByName returns the configuration with a name in a project. Without a project's key it is the only one
// with that name in any project that the caller may read, or else for main that of the default project.
func ByName(r *resource.Reader, project, name string) (*Configuration, error) {
	if name == MainName {
		project = cmp.Or(project, catalog.DefaultProject)
	}
	if project != "" {
		if _, err := r.Project(project); err != nil {
			return nil, err
		}
	}
	found, err := List(r, Filter{Project: project, Name: name, Archived: true})
	switch {
	case err != nil:
		return nil, err
	case len(found) == 0 || name == "":
		return nil, r.Caller.NotFoundError(fault.NoSuchConfiguration.With(strconv.Quote(name)))
	case len(found) == 1:
		return found[0], nil
	}
	var keys []string
	for _, c := range found {
		keys = append(keys, c.Project.Key)
	}
	slices.Sort(keys)
	return nil, fault.AmbiguousConfiguration.With(strconv.Quote(name), strings.Join(keys, ", "))
}

// VersionIRI returns the IRI of the version of a record that a header describes. Version numbers
// are unique over all streams, and a baseline has the very version that its stream had.
func VersionIRI(of record.Header) rdf.IRI {
	return of.IRI + VersionsPath + rdf.IRI(strconv.FormatUint(of.Version, 10))
}
