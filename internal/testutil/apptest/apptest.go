// Package apptest helps to test the packages of internal/app on a real, temporary store.
//
// Resources are written as Turtle with the built-in prefixes, and with this server's IRIs
// in their stored form, such as </resources/1>.
package apptest

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/shapes"
	"oslcd/internal/testutil/rdftest"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/vocab"
)

// BaseURL is the address of the made-up server that Site stands for.
const BaseURL = "https://oslcd.example"

// Callers with each kind of role. Their persons are not stored.
var (
	Anonymous   = access.Caller{}
	Reader      = Member("rita", "main", access.CanRead)
	Writer      = Member("walt", "main", access.CanWrite)
	Admin       = Member("ada", "main", access.CanAdminister)
	OtherWriter = Member("olga", "other", access.CanWrite)
)

// Member returns a signed-in caller with a role in one project.
func Member(name, project string, role access.Role) access.Caller {
	return access.Caller{Name: name, Person: resource.IRIOf("user-" + name), Projects: map[string]access.Role{project: role}}
}

// An App is a store with two private projects, "main" and "other". Its methods without a
// caller act as access.Operator, and end the test if they fail.
type App struct {
	Service *resource.Service
	t       *testing.T
	ctx     context.Context
}

// New returns an App whose store is checked and closed when the test ends.
func New(t *testing.T) *App {
	t.Helper()
	return NewWith(t, store.Options{})
}

// NewWith is New for a store with options, such as one on PostgreSQL.
func NewWith(t *testing.T, options store.Options) *App {
	t.Helper()
	s, err := store.Open(t.TempDir(), options)
	require.NoError(t, err)
	t.Cleanup(func() {
		require.NoError(t, s.Check(context.WithoutCancel(t.Context())))
		require.NoError(t, s.Close())
	})
	a := &App{resource.New(s, resource.DefaultQueryTimeout), t, t.Context()}
	a.Write(func(w *resource.Writer) error { return w.AddProject("other", catalog.ProjectSettings{}) })
	return a
}

// In returns an App of the same store that reads and writes in a configuration.
func (a *App) In(c *resource.ConfigurationContext) *App {
	return &App{a.Service, a.t, resource.WithConfiguration(a.ctx, c)}
}

// ReadAs calls read with a caller's Reader.
func (a *App) ReadAs(caller access.Caller, read func(*resource.Reader)) {
	a.t.Helper()
	require.NoError(a.t, a.Service.Read(a.ctx, caller, func(r *resource.Reader) error {
		read(r)
		return nil
	}))
}

// Read is ReadAs for the operator.
func (a *App) Read(read func(*resource.Reader)) {
	a.t.Helper()
	a.ReadAs(access.Operator, read)
}

// WriteAs calls write with a caller's Writer. write runs in the store's own goroutine, so it
// must return its errors, and must not call package require.
func (a *App) WriteAs(caller access.Caller, write func(*resource.Writer) error) error {
	return a.Service.Write(a.ctx, caller, write)
}

// Write is WriteAs for the operator.
func (a *App) Write(write func(*resource.Writer) error) {
	a.t.Helper()
	require.NoError(a.t, a.WriteAs(access.Operator, write))
}

// Collection returns the collection with a path such as "main/changes".
func (a *App) Collection(path string) (c catalog.Collection) {
	a.t.Helper()
	project, name, _ := strings.Cut(path, "/")
	var err error
	a.Read(func(r *resource.Reader) { c, err = r.Collection(project, name) })
	require.NoError(a.t, err)
	return c
}

// CreateAs creates a resource from a Body in a Collection.
func (a *App) CreateAs(caller access.Caller, collection, properties string) (created *resource.Resource, err error) {
	a.t.Helper()
	in, body := a.Collection(collection), Body(a.t, properties)
	err = a.WriteAs(caller, func(w *resource.Writer) error {
		created, err = w.Create(in, body)
		return err
	})
	return created, err
}

// Create is CreateAs for the operator. Identifiers count from 1.
func (a *App) Create(collection, properties string) rdf.IRI {
	a.t.Helper()
	created, err := a.CreateAs(access.Operator, collection, properties)
	require.NoError(a.t, err)
	return created.IRI
}

// CreateMany is Create for a number of equal resources, in one write.
func (a *App) CreateMany(count int, collection, properties string) {
	a.t.Helper()
	in, body := a.Collection(collection), Body(a.t, properties)
	require.NoError(a.t, a.Service.Bulk(a.ctx, access.Operator, func(w *resource.Writer) error {
		for range count {
			if _, err := w.Create(in, body); err != nil {
				return err
			}
		}
		return nil
	}))
}

// Import creates or updates a resource as an import does, which keeps its dates and its state.
func (a *App) Import(collection string, iri rdf.IRI, properties string) {
	a.t.Helper()
	request := resource.ImportRequest{In: a.Collection(collection), IRI: iri, Body: Body(a.t, properties)}
	a.Write(func(w *resource.Writer) error {
		_, _, err := w.Import(request)
		return err
	})
}

// UpdateAs applies an update to a resource.
func (a *App) UpdateAs(caller access.Caller, iri rdf.IRI, u resource.Update) error {
	return a.WriteAs(caller, func(w *resource.Writer) error {
		_, err := w.Update(iri, u)
		return err
	})
}

// Set applies a Partial update as the operator.
func (a *App) Set(iri rdf.IRI, properties string) {
	a.t.Helper()
	require.NoError(a.t, a.UpdateAs(access.Operator, iri, Partial(a.t, properties)))
}

// DeleteAs deletes a resource.
func (a *App) DeleteAs(caller access.Caller, iri rdf.IRI) error {
	return a.WriteAs(caller, func(w *resource.Writer) error { return w.Delete(iri, resource.Precondition{}) })
}

// Delete is DeleteAs for the operator.
func (a *App) Delete(iri rdf.IRI) {
	a.t.Helper()
	require.NoError(a.t, a.DeleteAs(access.Operator, iri))
}

// GetAs returns a resource.
func (a *App) GetAs(caller access.Caller, iri rdf.IRI) (found *resource.Resource, err error) {
	a.t.Helper()
	a.ReadAs(caller, func(r *resource.Reader) { found, err = r.Get(iri) })
	return found, err
}

// Get is GetAs for the operator.
func (a *App) Get(iri rdf.IRI) *resource.Resource {
	a.t.Helper()
	found, err := a.GetAs(access.Operator, iri)
	require.NoError(a.t, err)
	return found
}

// Values returns the IRIs and lexical forms that a resource stores for a property.
func (a *App) Values(iri, property rdf.IRI) (values []string) {
	a.t.Helper()
	for v := range a.Get(iri).Graph.Objects(iri.Term(), property) {
		values = append(values, v.Value())
	}
	return values
}

// Site returns the base for BaseURL.
func Site(t *testing.T) *baseurl.Base {
	t.Helper()
	site, err := baseurl.Parse(BaseURL)
	require.NoError(t, err)
	return site
}

// Turtle returns the graph of a document that may use the built-in prefixes.
func Turtle(t *testing.T, document string) rdf.Graph {
	t.Helper()
	var header strings.Builder
	fmt.Fprintf(&header, "@base <%s/> . ", BaseURL)
	for prefix, namespace := range vocab.Prefixes() {
		fmt.Fprintf(&header, "@prefix %s: <%s> . ", prefix, namespace)
	}
	g := rdftest.Read(t, rdf.Turtle, header.String()+document)
	Site(t).Localize(g)
	return g
}

// Body returns a request's body from the Turtle that follows its subject, such as
// `dcterms:title "Leak" ; dcterms:subject "pump"`. The subject is <urn:body>.
func Body(t *testing.T, properties string) rdf.Description {
	t.Helper()
	return rdf.Description{Subject: rdf.IRI("urn:body").Term(), Graph: Turtle(t, "<urn:body> "+properties+" .")}
}

// Partial returns the update that replaces only the properties that a Body has.
func Partial(t *testing.T, properties string) resource.Update {
	t.Helper()
	u := resource.Update{Body: Body(t, properties), Partial: true}
	for _, triple := range u.Body.Graph {
		if triple.Subject == u.Body.Subject {
			u.Named = append(u.Named, triple.Predicate)
		}
	}
	return u
}

// Source returns a file of shapes, or a workflow, from Turtle.
func Source(t *testing.T, name, document string) shapes.Source {
	t.Helper()
	return shapes.Source{Name: name, Graph: Turtle(t, document)}
}

// Shape returns the Turtle of a type with a title, whose class is <urn:x:NAME> and whose
// collection has that name.
func Shape(name string) string {
	return fmt.Sprintf(`<urn:shape:%[1]s> a oslc:ResourceShape ; oslc:describes <urn:x:%[1]s> ; dcterms:title "%[1]s" ; oslcd:collection "%[1]s" ;
		oslc:property [ oslc:propertyDefinition dcterms:title ; oslc:name "title" ; oslc:occurs oslc:Exactly-one ; oslc:valueType xsd:string ] .`, name)
}

// Workflow is the Turtle of a workflow for change requests in which "To do" leads to "Done".
// "Open" is an alias of "To do".
const Workflow = `<urn:w> a oslcd:Workflow ; oslcd:initial <urn:todo> ; oslcd:state <urn:todo>, <urn:done> ; oslcd:action <urn:finish> .
	<urn:todo> oslc_cm:status "To do" ; oslcd:alias "Open" ; oslcd:holds oslc_cm:open .
	<urn:done> oslc_cm:status "Done" ; oslcd:holds oslc_cm:closed .
	<urn:finish> oslc:propertyDefinition <urn:x:actionFinish> ; oslc:name "finish" ; dcterms:title "Finish" ; oslcd:from <urn:todo> ; oslcd:to <urn:done> .`
