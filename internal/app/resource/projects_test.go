package resource_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/testutil/apptest"
	"oslcd/internal/testutil/rdftest"
	"oslcd/rdf"
)

func TestProjectsNeedAServerAdministratorAndDistinctNames(t *testing.T) {
	a := apptest.New(t)
	for _, c := range []struct {
		caller     access.Caller
		key, title string
		want       error
	}{
		{apptest.Admin, "pump", "", fault.NotPermitted},
		{access.Operator, "a b", "", fault.BadName},
		{access.Operator, "OTHER", "Unique", fault.ProjectExists},
		{access.Operator, "pump", " main ", fault.ProjectExists},
		{access.Operator, "pump", "", nil},
	} {
		assert.ErrorIs(t, a.WriteAs(c.caller, func(w *resource.Writer) error {
			return w.AddProject(c.key, catalog.ProjectSettings{Title: c.title})
		}), c.want, "%+v", c)
	}
	assert.Equal(t, "pump", a.Collection("pump/changes").Project.Title)
}

func TestATypeCannotBeRemovedWhileItHasResources(t *testing.T) {
	a := apptest.New(t)
	add := func(caller access.Caller, name string) error {
		source := apptest.Source(t, "types.ttl", apptest.Shape(name))
		return a.WriteAs(caller, func(w *resource.Writer) error { return w.AddShapes(source) })
	}
	require.ErrorIs(t, add(apptest.Admin, "risks"), fault.NotPermitted)
	require.NoError(t, add(access.Operator, "risks"))
	risk := a.Create("other/risks", titled)
	require.ErrorIs(t, add(access.Operator, "parts"), fault.TypeInUse)
	a.Delete(risk)
	require.NoError(t, add(access.Operator, "parts"))
}

func TestAUsersPersonIsVisibleToTheirProjectsAndEditableByThem(t *testing.T) {
	a := apptest.New(t)
	for name, project := range map[string]string{"olga": "other", "walt": "main"} {
		a.Write(func(w *resource.Writer) error {
			_, err := w.AddUserPerson(name, "", []string{project})
			return err
		})
	}
	olga, walt := apptest.OtherWriter.Person, apptest.Writer.Person
	person, err := a.GetAs(apptest.OtherWriter, olga)
	require.NoError(t, err)
	assert.Equal(t, "People", person.Project.Title, "the default project itself stays hidden")
	_, err = a.GetAs(apptest.OtherWriter, walt)
	require.ErrorIs(t, err, fault.NoSuchResource)
	a.Write(func(w *resource.Writer) error { return w.ShowPersonIn(walt, "other") })
	_, err = a.GetAs(apptest.OtherWriter, walt)
	require.NoError(t, err)

	rename := apptest.Partial(t, `foaf:name "Somebody"`)
	assert.NoError(t, a.UpdateAs(apptest.Writer, walt, rename))
	assert.ErrorIs(t, a.UpdateAs(apptest.Writer, olga, rename), fault.NotYourPerson)
	assert.ErrorIs(t, a.DeleteAs(access.Operator, olga), fault.PersonNotDeletable)
}

func TestEachProjectKeepsItsOwnTriplesAboutAForeignSubject(t *testing.T) {
	a := apptest.New(t)
	const subject rdf.IRI = "urn:body"
	for _, c := range []struct {
		caller        access.Caller
		project, name string
		changed       bool
	}{
		{apptest.Writer, "main", "A", true}, {apptest.OtherWriter, "other", "B", true}, {apptest.OtherWriter, "other", "C", true}, {apptest.Writer, "main", "A", false},
	} {
		d := apptest.Body(t, `foaf:name "`+c.name+`"`)
		require.NoError(t, a.WriteAs(c.caller, func(w *resource.Writer) error {
			changed, err := w.AddForeignTriples(w.Catalog.Project(c.project), d)
			assert.Equal(t, c.changed, changed, c.name)
			return err
		}))
	}
	for names, caller := range map[string]access.Caller{`"A"`: apptest.Reader, `"B", "C"`: apptest.OtherWriter, `"A", "B", "C"`: access.Operator} {
		a.ReadAs(caller, func(r *resource.Reader) {
			want := apptest.Body(t, "foaf:name "+names).Graph
			kept, err := r.ForeignTriples(subject)
			require.NoError(t, err)
			assert.ElementsMatch(t, want, kept)
			d, err := r.Describe(subject)
			require.NoError(t, err)
			assert.ElementsMatch(t, want, d.Graph)
		})
	}
}

func TestADeletedResourceIsRestorableByWritersOfItsProject(t *testing.T) {
	a := apptest.New(t)
	const origin rdf.IRI = "https://old.example/1"
	request := resource.ImportRequest{In: a.Collection("main/changes"), IRI: "/resources/7", Origin: origin, Body: apptest.Body(t, titled)}
	a.Write(func(w *resource.Writer) error {
		_, _, err := w.Import(request)
		return err
	})
	before := a.Get(request.IRI)
	a.Delete(request.IRI)
	for _, c := range []struct {
		caller  access.Caller
		project string
		want    bool
	}{{apptest.Writer, "", true}, {apptest.Writer, "main", true}, {access.Operator, "other", false}, {apptest.Reader, "", false}, {apptest.OtherWriter, "", false}} {
		a.ReadAs(c.caller, func(r *resource.Reader) {
			last, err := r.RestorableByOrigin(origin, "", c.project)
			require.NoError(t, err)
			require.Equal(t, c.want, last != nil, "%+v", c)
			if c.want {
				rdftest.Same(t, before.Graph, last.Graph)
			}
		})
	}
}

func TestTheStateOfAListChangesOnlyWithWhatTheCallerSees(t *testing.T) {
	a := apptest.New(t)
	iri := a.Create("main/changes", titled)
	listState := func() (state uint64) {
		a.ReadAs(apptest.Reader, func(r *resource.Reader) { state, _ = r.ListState("/projects/main/changes") })
		return state
	}
	before := listState()
	a.Create("other/changes", titled)
	assert.Equal(t, before, listState())
	a.Delete(iri)
	assert.NotEqual(t, before, listState())
}
