package resource

import (
	"context"
	"slices"
	"strconv"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store"
)

// A ConfigurationContext is a configuration that is resolved to one baseline or stream for each of
// some projects; package configurations makes them. A caller who works in it sees only those projects,
// as far as their present roles allow, and the users' persons. nil is no context: every
// project's main stream. It must not be changed once it is in use.
type ConfigurationContext struct {
	IRI      rdf.IRI // in its stored form, so another server's is absolute
	Title    string
	Baseline bool
	Global   bool
	Projects []ProjectContext
}

// A ProjectContext is the baseline or the stream that a context selects of one project.
type ProjectContext struct {
	Project  string
	IRI      rdf.IRI
	Title    string
	ID       store.ConfigurationID
	Baseline bool
	Archived bool
}

// Metadata is the context that has the descriptions of the baselines and streams, and nothing else.
// Each is in its project, so a Reader lists, queries and follows them as it does resources.
var Metadata = &ConfigurationContext{}

type configurationKey struct{}

// WithConfiguration returns a context in which all of a Service's reads and writes are made in a
// configuration or, for nil, in none.
func WithConfiguration(ctx context.Context, c *ConfigurationContext) context.Context {
	if configurationOf(ctx) == c {
		return ctx
	}
	return context.WithValue(ctx, configurationKey{}, c)
}

// configurationOf returns what WithConfiguration has put into a context, or nil.
func configurationOf(ctx context.Context) *ConfigurationContext {
	c, _ := ctx.Value(configurationKey{}).(*ConfigurationContext)
	return c
}

// Of returns what the context selects of a project, and whether that is anything. Without
// a context it is the main stream, of which only the Project is set.
func (c *ConfigurationContext) Of(project string) (ProjectContext, bool) {
	if c == nil {
		return ProjectContext{Project: project}, true
	}
	for _, p := range c.Projects {
		if p.Project == project {
			return p, true
		}
	}
	return ProjectContext{}, false
}

func (c *ConfigurationContext) ids() (ids []store.ConfigurationID) {
	switch c {
	case nil:
	case Metadata:
		ids = append(ids, store.Metadata)
	default:
		for _, p := range c.Projects {
			ids = append(ids, p.ID)
		}
	}
	return ids
}

// checkWritable returns why the context allows no change in a project, or nil.
func (c *ConfigurationContext) checkWritable(project string) error {
	switch p, selected := c.Of(project); {
	case !selected:
		return fault.ProjectNotInContext.With(project, strconv.Quote(c.Title))
	case p.Baseline:
		return fault.BaselineFrozen.With(strconv.Quote(p.Title))
	case p.Archived:
		return fault.StreamArchived.With(strconv.Quote(p.Title))
	}
	return nil
}

// MayWrite returns why the caller may not create or change anything in a project, by
// their role, since it is archived, or in the Reader's configuration, or nil.
func (r *Reader) MayWrite(project *catalog.Project) error {
	if err := r.Caller.Require(access.CanWrite, project); err != nil {
		return err
	}
	return r.Configuration.checkWritable(project.Key)
}

// DefaultProject returns the key of the project for what names none: catalog.DefaultProject, or
// the first of a context that does not select that.
func (r *Reader) DefaultProject() string {
	if _, selected := r.Configuration.Of(catalog.DefaultProject); !selected && len(r.Configuration.Projects) > 0 {
		return r.Configuration.Projects[0].Project
	}
	return catalog.DefaultProject
}

// In returns a Reader of the same transaction and caller in another context or, for nil, in none.
func (r *Reader) In(c *ConfigurationContext) (*Reader, error) {
	if c == r.Configuration {
		return r, nil
	}
	main, err := r.all.At()
	if err != nil {
		return nil, err
	}
	other, err := r.service.reader(WithConfiguration(r.Context, c), r.Caller, main)
	if err != nil {
		return nil, err
	}
	other.inWrite = r.inWrite
	return other, nil
}

// WriteIn calls write with a Writer of the same transaction and caller in another context or, for nil, in none.
func (w *Writer) WriteIn(c *ConfigurationContext, write func(*Writer) error) error {
	r, err := w.In(c)
	if err != nil {
		return err
	}
	tx := *w.Tx
	if err := tx.moveTo(c); err != nil {
		return err
	}
	inner := &Writer{Reader: r, BaseURL: w.BaseURL, Tx: &tx, deleting: w.deleting, confined: w.confined}
	if w.deferred != nil {
		write = withDeferredChecks(write)
	}
	if err := write(inner); err != nil {
		return err
	}
	return inner.CheckCycles()
}

// moveTo makes the transaction read and write in a context.
func (tx *Transaction) moveTo(c *ConfigurationContext) (err error) {
	tx.configuration = c
	tx.Tx, err = tx.At(c.ids()...)
	return err
}

// narrowTo limits a Reader of the main streams to a context.
func (r *Reader) narrowTo(c *ConfigurationContext) error {
	at, err := r.all.At(c.ids()...)
	if err != nil {
		return err
	}
	r.Configuration = c
	if c != Metadata {
		persons, err := r.personsIn(c)
		if err != nil {
			return err
		}
		narrowed := Scope{Scope: store.Scope{Also: persons}}
		for _, p := range c.Projects {
			if r.scope.Has(p.Project) {
				narrowed.Projects = append(narrowed.Projects, p.Project)
			}
		}
		narrowed.All = r.scope.All && len(narrowed.Projects) == len(r.Catalog.Projects) // which is quicker
		r.scope = narrowed
	}
	r.all = at.In(store.Scope{All: true, Also: r.scope.Also})
	r.View = at.In(store.Scope{All: r.scope.All, Projects: r.scope.Projects, Also: r.scope.Also})
	return nil
}

// personsIn returns the users' persons that the caller sees in a context, whatever it selects.
// They are kept in the default project, and may be newer than its baseline.
func (r *Reader) personsIn(c *ConfigurationContext) (_ *store.RecordSet, err error) {
	if !r.scope.Has(catalog.DefaultProject) {
		return r.scope.Also, nil
	}
	if p, _ := c.Of(catalog.DefaultProject); p.Baseline && len(c.Projects) == 1 {
		baseline, err := r.all.Configuration(p.ID)
		if err != nil || baseline.Parent == store.Main { // it has all persons that it can refer to
			return nil, err
		}
	}
	r.visibleUsers, err = r.service.allUsers(r.all)
	if err != nil {
		return nil, err
	}
	return r.visibleUsers.records, nil
}

// forDeletionFrom returns the context in which a deletion from a project also removes the links to
// what it deletes. The main streams follow one another, and so do the other streams of a context.
func (c *ConfigurationContext) forDeletionFrom(project string) *ConfigurationContext {
	if p, _ := c.Of(project); p.ID == store.Main {
		return nil
	}
	staysAsItIs := func(p ProjectContext) bool { return p.ID == store.Main || p.Baseline || p.Archived }
	if !slices.ContainsFunc(c.Projects, staysAsItIs) {
		return c
	}
	streams := *c
	streams.Projects = slices.DeleteFunc(slices.Clone(c.Projects), staysAsItIs)
	return &streams
}
