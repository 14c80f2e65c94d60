package configurations_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/trace"
	"oslcd/internal/base/fault"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/format/spreadsheet"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/vocab"
)

func (a *app) archiveAs(caller access.Caller, iri rdf.IRI, archived bool) error {
	return a.configurations.Write(a.t.Context(), caller, func(w *resource.Writer) error {
		_, err := configurations.SetArchived(w, iri, resource.Precondition{}, archived)
		return err
	})
}

func (a *app) namesAs(caller access.Caller, f configurations.Filter) (names []string) {
	a.ReadAs(caller, func(r *resource.Reader) {
		found, err := configurations.List(r, f)
		require.NoError(a.t, err)
		for _, c := range found {
			names = append(names, c.Name)
		}
	})
	return names
}

func TestNamesRolesAndArchiving(t *testing.T) {
	a := newApp(t)
	assert.Equal(t, []string{"main"}, a.namesAs(apptest.Reader, configurations.Filter{}))
	first, err := a.baselineAs(apptest.Writer, mainStream, configurations.Draft{Name: "1.0", Details: configurations.Details{Tags: []string{"a", "a", " "}}})
	require.NoError(t, err)
	assert.Equal(t, first, a.describe(first.IRI))
	assert.Equal(t, configurations.Details{Title: "1.0", Tags: []string{"a"}}, first.Details)
	for name, want := range map[string]error{
		"1.0": fault.ConfigurationNameTaken, "main": fault.ConfigurationNameTaken, " ": fault.BadConfigurationName, "a\nb": fault.BadConfigurationName,
		"/a": fault.BadConfigurationName, "https://a.example/": fault.BadConfigurationName, strings.Repeat("a", 101): fault.BadConfigurationName,
	} {
		_, err := a.baselineAs(apptest.Writer, mainStream, configurations.Draft{Name: name})
		assert.ErrorIs(t, err, want, name)
	}
	second, err := a.baselineAs(apptest.Writer, mainStream, configurations.Draft{AdjustName: true, Details: configurations.Details{Title: "1.0"}})
	require.NoError(t, err)
	assert.Equal(t, []rdf.IRI{first.IRI, mainStream, second.IRI}, []rdf.IRI{second.Previous, second.Stream, a.describe(mainStream).Previous})

	_, err = a.baselineAs(apptest.Reader, mainStream, configurations.Draft{Name: "2"})
	assert.ErrorIs(t, err, fault.NotPermitted)
	_, err = a.streamAs(apptest.Reader, first.IRI)
	assert.ErrorIs(t, err, fault.NotPermitted)
	stream := a.stream(first.IRI)
	assert.ErrorIs(t, a.archiveAs(apptest.Writer, stream, true), fault.NotPermitted)
	assert.ErrorIs(t, a.archiveAs(apptest.Admin, mainStream, true), fault.MainNotArchivable)
	require.NoError(t, a.archiveAs(apptest.Admin, stream, true))
	_, err = a.in(stream).CreateAs(apptest.Admin, "main/changes", titled)
	assert.ErrorIs(t, err, fault.StreamArchived)
	assert.Equal(t, []string{"main", "1.0", "1.0 (2)"}, a.namesAs(apptest.Reader, configurations.Filter{}))
	assert.Equal(t, []string{"main"}, a.namesAs(apptest.OtherWriter, configurations.Filter{Archived: true}))

	u := configurations.Update{If: resource.Precondition{Match: []string{first.Validators().Tag()}}, Details: &configurations.Details{Title: "Shipped"}}
	_, err = a.configurations.Update(t.Context(), apptest.Writer, apptest.Site(t), first.IRI, u)
	require.NoError(t, err)
	assert.Equal(t, "Shipped", a.resolve(first.IRI).Title)
	_, err = a.configurations.Update(t.Context(), apptest.Writer, apptest.Site(t), first.IRI, u)
	assert.ErrorIs(t, err, fault.ConcurrentChange)
}

func (a *app) setWorkflow() error {
	source := apptest.Source(a.t, "workflow.ttl", apptest.Workflow)
	return a.Service.Reconfigure(a.t.Context(), access.Operator, func(w *resource.Writer) error {
		_, err := w.SetWorkflow("main", &source)
		return err
	})
}

func TestAWorkflowMigratesStreamsAndLeavesBaselines(t *testing.T) {
	a := newApp(t)
	iri, doomed := a.Create("main/changes", titled), a.Create("main/changes", titled)
	baseline := a.baseline(mainStream)
	stream, busy := a.stream(baseline), a.stream(baseline)
	a.in(busy).Set(iri, `oslc_cm:status "In Progress"`)
	busyBaseline := a.baseline(busy)
	require.ErrorContains(t, a.setWorkflow(), `"In Progress" (stream (2): 1)`)
	require.NoError(t, a.archiveAs(access.Operator, busy, true))
	require.NoError(t, a.setWorkflow())

	for in, want := range map[rdf.IRI]string{baseline: "Open", busy: "In Progress", stream: "To do", mainStream: "To do", a.stream(baseline): "To do"} {
		assert.Equal(t, []string{want}, a.in(in).Values(iri, vocab.CMStatus), in)
	}
	_, err := a.streamAs(access.Operator, busyBaseline)
	assert.ErrorIs(t, err, fault.BaselineHasOldStates)
	assert.ErrorIs(t, a.archiveAs(access.Operator, busy, false), fault.BaselineHasOldStates)

	a.in(stream).Set(iri, `oslc_cm:status "Done"`)
	a.in(stream).Delete(doomed)
	assert.Empty(t, a.merge(stream, mainStream).Conflicts, "a migration is no change of the target's")
	assert.Equal(t, []string{"Done"}, a.Values(iri, vocab.CMStatus))
	assert.False(t, a.exists(doomed))
}

func TestATypeCanBeRemovedOnceNoStreamHasIt(t *testing.T) {
	a := newApp(t)
	setShapes := func(name string) error {
		_, _, err := a.Service.AddShapes(t.Context(), access.Operator, apptest.Source(t, "own.ttl", apptest.Shape(name)))
		return err
	}
	require.NoError(t, setShapes("risks"))
	iri := a.Create("main/risks", `dcterms:title "Rust"`)
	baseline := a.baseline(mainStream)
	stream := a.stream(baseline)
	a.Delete(iri)
	require.ErrorIs(t, setShapes("hazards"), fault.TypeInUse)
	a.in(stream).Delete(iri)
	require.NoError(t, setShapes("hazards"))

	assert.Equal(t, "Rust", a.in(baseline).Get(iri).Title())
	assert.Equal(t, "Rust", a.compare(baseline, mainStream, configurations.Page{}).Differences[0].Resource.Title())
}

func TestUsersPersonsAreInEveryContextThatMayReferToThem(t *testing.T) {
	a := newApp(t)
	baseline, other := a.baseline(mainStream), a.branch(configurations.MainIRI("other"))
	stream := a.stream(baseline)
	var person rdf.IRI
	a.Write(func(w *resource.Writer) (err error) {
		person, err = w.AddUserPerson("olga", "Olga", []string{"other"})
		return err
	})
	assert.False(t, a.in(baseline).exists(person))
	assert.True(t, a.in(stream).exists(person))
	_, err := a.in(other).GetAs(apptest.OtherWriter, person)
	require.NoError(t, err)
	assert.ErrorIs(t, a.in(other).UpdateAs(access.Operator, person, apptest.Partial(t, `foaf:name "O"`)), fault.ProjectNotInContext)
	assert.Equal(t, 1, a.importInto(other, a.export(other)).Unchanged)
}

func (a *app) export(in rdf.IRI) string {
	var out strings.Builder
	_, err := rdfio.Export(resource.WithConfiguration(a.t.Context(), a.resolve(in)), a.Service, access.Operator, &out, rdf.NTriples, apptest.Site(a.t))
	require.NoError(a.t, err)
	return out.String()
}

// importInto imports Turtle, or CSV if the text does not begin with a <.
func (a *app) importInto(stream rdf.IRI, text string) rdfio.Report {
	a.t.Helper()
	files, documents := []spreadsheet.File{{Name: "a.csv", Content: strings.NewReader(text)}}, []rdfio.Source(nil)
	options := spreadsheet.Options{Options: rdfio.Options{BaseURL: apptest.Site(a.t), Type: "requirement"}}
	if text[0] == '<' {
		files, options.Type = nil, ""
		documents = append(documents, rdfio.Source{Name: "a.ttl", Quads: rdf.NewReader(strings.NewReader(text), rdf.Turtle, rdf.ReadOptions{})})
	}
	result, err := spreadsheet.Import(resource.WithConfiguration(a.t.Context(), a.resolve(stream)), a.Service, access.Operator, files, documents, options)
	require.NoError(a.t, err)
	return result.Report
}

func TestOneFileImportedIntoTwoStreamsGivesTheSameResources(t *testing.T) {
	const turtle = `<urn:a> a <` + vocab.CM + `ChangeRequest> ; <` + vocab.DC + `title> "A" ; <` + vocab.Own + `release> <urn:b> .
		<urn:b> a <` + vocab.Own + `Release> ; <` + vocab.DC + `title> "B" ; <` + vocab.DC + `identifier> "B-1" .
		<urn:kept> <urn:x:p> [ <urn:x:q> 1 ] .`
	for _, file := range []string{turtle, "Identifier,Title\nR-1,Lift\nR-2,Seal\n", "Title\nLift\nSeal\n"} {
		for _, mainFirst := range []bool{true, false} {
			a := newApp(t)
			first := configurations.MainIRI("other")
			second := a.branch(first)
			if !mainFirst {
				first, second = second, first
			}
			for _, stream := range []rdf.IRI{first, second} {
				report := a.importInto(stream, file)
				assert.Equal(t, 2, report.Created, file)
				assert.Empty(t, report.Restored, file)
				assert.Equal(t, 2, a.importInto(stream, file).Unchanged, file)
			}
			result := a.merge(first, second)
			assert.Zero(t, result.Totals, file)
			assert.Zero(t, a.compare(first, second, configurations.Page{Count: true}).Totals.Added, file)
		}
	}
}

func TestAStreamsExportKeepsItsURIsInMain(t *testing.T) {
	a := newApp(t)
	stream := a.branch(mainStream)
	iri := a.in(stream).Create("main/changes", titled)
	a.in(stream).comment(iri, "Hello")
	assert.Equal(t, 1, a.importInto(mainStream, a.export(stream)).Created)
	assert.Equal(t, a.in(stream).Get(iri).UUID, a.Get(iri).UUID)
	a.merge(stream, mainStream)
	assert.Equal(t, []string{"Hello"}, a.comments(iri))
}

func TestAConfirmationCountsOnlyInItsStreamAndInLaterBaselines(t *testing.T) {
	a := newApp(t)
	requirement := a.Create("main/requirements", titled)
	change := a.Create("main/changes", titled+"oslc_cm:implementsRequirement <"+string(requirement)+">")
	confirm := func(in *app) {
		in.Write(func(w *resource.Writer) error {
			return trace.Confirm(w, requirement, resource.Precondition{}, change.Term())
		})
	}
	a.Set(requirement, `dcterms:title "B"`)
	before := a.baseline(mainStream)
	unconfirmed, confirmed := a.stream(before), a.stream(before)
	confirm(a.in(confirmed))
	confirm(a)
	after := a.baseline(mainStream)
	a.Set(requirement, `dcterms:title "C"`)
	again := a.baseline(mainStream)
	confirm(a)

	for in, want := range map[rdf.IRI]bool{before: true, unconfirmed: true, confirmed: false, after: false, a.stream(after): false, again: true, mainStream: false} {
		upstream := a.in(in).Get(requirement)
		a.in(in).Read(func(r *resource.Reader) {
			suspect, err := trace.IsSuspect(r, upstream, change.Term())
			require.NoError(t, err)
			assert.Equal(t, want, suspect, in)
		})
	}
}
