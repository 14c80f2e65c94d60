package bulk_test

import (
	"context"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/bulk"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/terms"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/vocab"
)

// both may write in main and in other.
var both = access.Caller{Name: "bea", Person: "/resources/user-bea", Projects: map[string]access.Role{"main": access.CanWrite, "other": access.CanWrite}}

type fixture struct {
	*apptest.App
	t *testing.T
}

func start(t *testing.T) fixture {
	t.Parallel()
	return fixture{apptest.New(t), t}
}

func (f fixture) in(c *resource.ConfigurationContext) fixture { return fixture{f.In(c), f.t} }

func (f fixture) as(caller access.Caller) bulk.Write {
	return func(write func(*resource.Writer) error) error { return f.WriteAs(caller, write) }
}

func (f fixture) try(caller access.Caller, o bulk.Operation, iris ...rdf.IRI) (*bulk.Result, error) {
	return bulk.Run(f.as(caller), bulk.Request{Selection: bulk.Selection{IRIs: iris}, Operation: o})
}

func (f fixture) run(o bulk.Operation, iris ...rdf.IRI) *bulk.Result {
	f.t.Helper()
	result, err := f.try(both, o, iris...)
	require.NoError(f.t, err)
	return result
}

func (f fixture) tryUndo(id string, except ...rdf.IRI) (*bulk.Result, error) {
	return bulk.Undo(f.as(both), bulk.UndoRequest{ID: id, Except: except})
}

func (f fixture) undo(id string, except ...rdf.IRI) {
	f.t.Helper()
	_, err := f.tryUndo(id, except...)
	require.NoError(f.t, err)
}

// content returns every stored triple with its project, but for the times of modification.
func (f fixture) content() (lines []string) {
	f.Read(func(r *resource.Reader) {
		for rec, err := range r.View.Records(0, 0) {
			require.NoError(f.t, err)
			for _, t := range rec.Graph {
				if t.Predicate != vocab.DCModified {
					lines = append(lines, rec.Project+" "+t.Subject.String()+" "+string(t.Predicate)+" "+t.Object.String())
				}
			}
		}
	})
	slices.Sort(lines)
	return lines
}

func (f fixture) version() (version uint64) {
	f.Read(func(r *resource.Reader) { version = r.Version() })
	return version
}

func (f fixture) comment(on rdf.IRI, text string) {
	f.Write(func(w *resource.Writer) error {
		_, err := comments.Add(w, on, comments.WithText(rdf.String(text)))
		return err
	})
}

func values(property rdf.IRI, texts ...string) bulk.Values {
	v := bulk.Values{property: nil}
	for _, text := range texts {
		v[property] = append(v[property], rdf.String(text))
	}
	return v
}

func link(iri rdf.IRI) string { return "<" + string(iri) + ">" }

func TestValuesAreSetAddedAndRemovedAndComeBack(t *testing.T) {
	f := start(t)
	release := f.Create("main/releases", `dcterms:title "One"`)
	a := f.Create("main/changes", `dcterms:title "A"; dcterms:subject "x", "y"@en, "z"; dcterms:contributor "Ann", "Bob"; oslc_cm:tracksRequirement <urn:r> .
		[] a rdf:Statement; rdf:subject <urn:body>; rdf:predicate oslc_cm:tracksRequirement; rdf:object <urn:r>; dcterms:title "Label"`)
	b := f.Create("main/changes", `dcterms:title "B"; oslc_cm:priority oslc_cm:Low`)
	before := f.content()

	o := bulk.Operation{Set: values(vocab.CMPriority, "high"), Add: values(vocab.DCSubject, "x", "new"), Remove: values(vocab.DCSubject, "y"), Action: "start"}
	o.Set[vocab.OwnRelease], o.Set[vocab.CMTracksRequirement] = []rdf.Term{rdf.String("1")}, nil
	o.Remove[vocab.DCContributor], o.Add[vocab.DCContributor] = []rdf.Term{rdf.String("Ann")}, []rdf.Term{rdf.String(listing.CurrentUser)}
	result := f.run(o, a, b, a)
	require.Equal(t, 2, result.Selected)
	require.Equal(t, []rdf.IRI{a, b}, result.Changed)
	require.Equal(t, []string{"x", "z", "new"}, f.Values(a, vocab.DCSubject))
	require.Equal(t, []string{vocab.CM + "High"}, f.Values(b, vocab.CMPriority))
	require.Equal(t, []string{string(release)}, f.Values(b, vocab.OwnRelease))
	require.Equal(t, []string{"In Progress"}, f.Values(b, vocab.CMStatus))
	require.Contains(t, f.Values(a, vocab.DCContributor), string(both.Person))
	require.Len(t, graphs.NamesIn(f.Get(a).Graph), 2, "the resource and Bob")

	f.undo(result.ID)
	require.Equal(t, before, f.content())
	require.Equal(t, []string{"x", "y", "z"}, f.Values(a, vocab.DCSubject))
	_, err := f.tryUndo(result.ID)
	require.ErrorIs(t, err, fault.AlreadyUndone)

	same := f.run(bulk.Operation{Set: values(vocab.DCTitle, "A"), Add: values(vocab.DCContributor, "Bob")}, a)
	require.Empty(t, same.Changed)
	require.Empty(t, same.ID)
}

func TestOneFailureStoresNothingAndAllAreNamed(t *testing.T) {
	f := start(t)
	open, closed := f.Create("main/changes", `dcterms:title "Open"`), f.Create("main/changes", `dcterms:title "Closed"; oslc_cm:status "Closed"`)
	hidden := f.Create("other/changes", `dcterms:title "Secret"`)
	version := f.version()

	request := bulk.Request{Selection: bulk.Selection{IRIs: []rdf.IRI{open, closed, hidden, "/resources/99"}}, Operation: bulk.Operation{Action: "start"}}
	result, err := bulk.Run(f.as(apptest.Writer), request)
	require.ErrorIs(t, err, fault.BulkRefused)
	require.ErrorContains(t, err, "3 of 4: /resources/3, /resources/99, /resources/2.")
	require.Equal(t, []bulk.Failure{
		{IRI: hidden, Reason: fault.NoSuchResource.With(string(hidden))},
		{IRI: "/resources/99", Reason: fault.NoSuchResource.With("/resources/99")},
	}, result.Failures[:2])
	require.Equal(t, "Closed", result.Failures[2].Title)
	require.ErrorIs(t, result.Failures[2].Reason, fault.ActionNotAvailable)

	request.Except, request.DryRun = failed(result.Failures), true
	result, err = bulk.Run(f.as(apptest.Writer), request)
	require.NoError(t, err)
	require.Equal(t, []rdf.IRI{open}, result.Changed)
	require.Empty(t, result.ID)
	require.Equal(t, version, f.version())
}

func TestBadOperations(t *testing.T) {
	f := start(t)
	a, b := f.Create("main/changes", `dcterms:title "A"`), f.Create("main/changes", `dcterms:title "B"`)
	requirement := f.Create("main/requirements", `dcterms:title "R"`)
	version := f.version()
	for _, c := range []struct {
		o    bulk.Operation
		iris []rdf.IRI
		err  error
	}{
		{bulk.Operation{}, []rdf.IRI{a}, fault.BulkOneOperation},
		{bulk.Operation{Delete: true, Action: "start"}, []rdf.IRI{a}, fault.BulkOneOperation},
		{bulk.Operation{Delete: true}, nil, fault.BulkNoSelection},
		{bulk.Operation{Set: values(vocab.DCSubject, "a"), Add: values(vocab.DCSubject, "b")}, []rdf.IRI{a}, fault.BulkSetAndMore},
		{bulk.Operation{Set: values(vocab.CMPriority, "Huge")}, []rdf.IRI{a, b}, fault.NotAllowed},
		{bulk.Operation{Set: values(vocab.DCCreated, "2020-01-01")}, []rdf.IRI{a}, fault.ReadOnlyProperty},
		{bulk.Operation{Set: values(vocab.DC+"tilte", "x")}, []rdf.IRI{a}, fault.UnknownProperty},
		{bulk.Operation{Set: values(vocab.CMStatus, "Closed")}, []rdf.IRI{a, requirement}, fault.BulkNotOfType},
		{bulk.Operation{Set: values(vocab.CMParent, "1")}, []rdf.IRI{a, b}, fault.ParentCycle},
		{bulk.Operation{MoveTo: "nowhere"}, []rdf.IRI{a}, fault.NoSuchProject},
	} {
		for _, dryRun := range []bool{true, false} {
			_, err := bulk.Run(f.as(both), bulk.Request{Selection: bulk.Selection{IRIs: c.iris}, Operation: c.o, DryRun: dryRun})
			require.ErrorIs(t, err, c.err)
		}
	}
	_, err := f.try(both, bulk.Operation{Set: values(vocab.DCTitle)}, a)
	require.Equal(t, fault.Missing, fault.Of(err).Kind())
	_, err = f.try(access.Operator, bulk.Operation{Set: values(vocab.DCContributor, listing.CurrentUser)}, a)
	require.ErrorIs(t, err, fault.BulkNoCurrentUser)
	tooMany := make([]rdf.IRI, bulk.Limit+1)
	for i := range tooMany {
		tooMany[i] = resource.IRIOf(strconv.Itoa(i))
	}
	_, err = f.try(both, bulk.Operation{Delete: true}, tooMany...)
	require.ErrorIs(t, err, fault.BulkTooMany)
	require.Equal(t, version, f.version())
}

func TestWhatTheUserHasNotSeenIsRefused(t *testing.T) {
	f := start(t)
	a, b := f.Create("main/changes", `dcterms:title "A"; dcterms:subject "x"`), f.Create("main/changes", `dcterms:title "B"`)
	tagged := &listing.Listing{In: f.Collection("main/changes"), Query: query.Query{Where: query.Equals(vocab.DCSubject, rdf.String("x"))}}
	all := bulk.Request{Selection: bulk.Selection{Query: tagged}, Operation: bulk.Operation{Delete: true}, DryRun: true}
	preview, err := bulk.Run(f.as(both), all)
	require.NoError(t, err)
	require.Equal(t, []rdf.IRI{a}, preview.Changed)

	f.Set(b, `dcterms:subject "x"`)
	all.Seen, all.DryRun = preview.Version, false
	result, err := bulk.Run(f.as(both), all)
	require.ErrorIs(t, err, fault.BulkOutdated)
	require.Equal(t, []rdf.IRI{b}, failed(result.Failures))

	one := bulk.Request{Selection: bulk.Selection{IRIs: []rdf.IRI{b}, Seen: f.version() - 1}, Operation: bulk.Operation{Set: values(vocab.DCSubject, "y")}}
	_, err = bulk.Run(f.as(both), one)
	require.ErrorIs(t, err, fault.BulkOutdated)
	one.Set = values(vocab.DCTitle, "Another property")
	result, err = bulk.Run(f.as(both), one)
	require.NoError(t, err)
	require.Equal(t, f.Get(b).Version, result.Version)
}

func TestUndoOverwritesNothingThatOthersHaveChanged(t *testing.T) {
	f := start(t)
	f.CreateMany(4, "main/changes", `dcterms:title "T"; oslc_cm:priority oslc_cm:Low`)
	const untouched, overwritten, confirmed, deleted rdf.IRI = "/resources/1", "/resources/2", "/resources/3", "/resources/4"
	id := f.run(bulk.Operation{Set: values(vocab.CMPriority, "High")}, untouched, overwritten, confirmed, deleted).ID
	f.Set(untouched, `dcterms:title "Renamed"`)
	f.Set(overwritten, `oslc_cm:priority oslc_cm:Medium`)
	f.Set(confirmed, `oslc_cm:priority oslc_cm:Medium`)
	f.Set(confirmed, `oslc_cm:priority oslc_cm:High`)
	f.Delete(deleted)
	version := f.version()

	_, err := bulk.Undo(f.as(apptest.Admin), bulk.UndoRequest{ID: id})
	require.ErrorIs(t, err, fault.NoSuchBulkWrite)
	demoted := both
	demoted.Projects = map[string]access.Role{"main": access.CanRead}
	_, err = bulk.Undo(f.as(demoted), bulk.UndoRequest{ID: id, Except: []rdf.IRI{deleted}})
	require.ErrorIs(t, err, fault.NotPermitted)
	result, err := f.tryUndo(id)
	require.ErrorIs(t, err, fault.BulkRefused)
	require.ElementsMatch(t, []rdf.IRI{overwritten, confirmed, deleted}, failed(result.Failures))
	require.ErrorContains(t, result.Failures[1].Reason, "in oslc_cm:priority")
	require.Equal(t, version, f.version())

	f.undo(bulk.Latest, failed(result.Failures)...)
	require.Equal(t, []string{"Renamed"}, f.Values(untouched, vocab.DCTitle))
	for iri, want := range map[rdf.IRI]string{untouched: "Low", overwritten: "Medium", confirmed: "High"} {
		require.Equal(t, []string{vocab.CM + want}, f.Values(iri, vocab.CMPriority))
	}
}

func TestOwnWritesAreUndoneInTurnAndOnlySoManyAreKept(t *testing.T) {
	f := start(t)
	a := f.Create("main/changes", `dcterms:title "0"`)
	oldest := f.run(bulk.Operation{Set: values(vocab.DCTitle, "first")}, a).ID
	for i := range bulk.Kept {
		f.run(bulk.Operation{Set: values(vocab.DCTitle, strconv.Itoa(i))}, a)
	}
	f.undo(bulk.Latest)
	f.undo(bulk.Latest)
	require.Equal(t, []string{strconv.Itoa(bulk.Kept - 3)}, f.Values(a, vocab.DCTitle))
	_, err := f.tryUndo(oldest)
	require.ErrorIs(t, err, fault.NoSuchBulkWrite)
}

func TestUndoingAnActionHoldsToThePresentWorkflow(t *testing.T) {
	f := start(t)
	a := f.Create("main/changes", `dcterms:title "A"; oslc_cm:status "In Progress"`)
	before := f.content()
	f.undo(f.run(bulk.Operation{Set: values(vocab.CMStatus, "Closed")}, a).ID)
	require.Equal(t, before, f.content())

	id := f.run(bulk.Operation{Set: values(vocab.CMStatus, "Open")}, a).ID
	f.setWorkflow("main", `<urn:w> a oslcd:Workflow ; oslcd:initial <urn:open> ; oslcd:state <urn:open>, <urn:done> ; oslcd:action <urn:finish> .
		<urn:open> oslc_cm:status "Open" ; oslcd:holds oslc_cm:open . <urn:done> oslc_cm:status "Done" ; oslcd:holds oslc_cm:closed .
		<urn:finish> oslc:propertyDefinition <urn:x:actionFinish> ; oslc:name "finish" ; dcterms:title "Finish" ; oslcd:from <urn:open> ; oslcd:to <urn:done> .`)
	_, err := f.tryUndo(id)
	require.ErrorIs(t, err, fault.UndoStateGone)
}

func (f fixture) setWorkflow(project, turtle string) {
	source := apptest.Source(f.t, "workflow.ttl", turtle)
	require.NoError(f.t, f.Service.Reconfigure(f.t.Context(), access.Operator, func(w *resource.Writer) error {
		_, err := w.SetWorkflow(project, &source)
		return err
	}))
}

func TestUndoAndApprovals(t *testing.T) {
	f := start(t)
	a := f.Create("main/requirements", `dcterms:title "A"`)
	draft := f.content()
	approve := func() string {
		f.run(bulk.Operation{Set: values(terms.OwnReviewState, "In review")}, a)
		return f.run(bulk.Operation{Action: "approve"}, a).ID
	}
	f.undo(approve())
	f.undo(bulk.Latest)
	require.Equal(t, draft, f.content())

	approve()
	approved := f.content()
	id := f.run(bulk.Operation{Set: values(vocab.DCTitle, "B")}, a).ID
	require.True(t, f.Get(a).Position().Lapsed)
	f.undo(id)
	require.Equal(t, approved, f.content())

	id = f.run(bulk.Operation{Set: values(vocab.DCTitle, "C")}, a).ID
	f.Set(a, `dcterms:description "Nobody has approved this."`)
	f.undo(id)
	require.True(t, f.Get(a).Position().Lapsed)
}

func TestADeletionIsUndoneWithItsPartsAndLinks(t *testing.T) {
	f := start(t)
	release := f.Create("main/releases", `dcterms:title "One"`)
	parent := f.Create("main/changes", `dcterms:title "Parent"; oslcd:release `+link(release))
	child := f.Create("main/changes", `dcterms:title "Child"; oslc_cm:parent `+link(parent))
	younger := f.Create("main/changes", `dcterms:title "Younger parent"`)
	staying := f.Create("main/changes", `dcterms:title "Staying"; oslc_cm:parent `+link(parent)+", "+link(child))
	f.Set(parent, `oslc_cm:parent `+link(younger))
	hidden := f.Create("other/changes", `dcterms:title "Hidden"; oslcd:release `+link(release))
	environment := f.Create("main/environments", `dcterms:title "Rig"`)
	reservation := f.Create("main/environmentReservations", `dcterms:title "Week"; oslcd:environment `+link(environment)+
		`; oslcd:startDate "2030-01-01T00:00:00Z"; oslcd:endDate "2030-01-02T00:00:00Z"`)
	f.comment(parent, "Kept")
	before := f.content()

	_, err := f.try(apptest.Writer, bulk.Operation{Delete: true}, environment, child)
	require.ErrorIs(t, err, fault.StillReferenced)
	result, err := f.try(apptest.Writer, bulk.Operation{Delete: true}, reservation, environment, release, parent, child, younger)
	require.NoError(t, err)
	require.Len(t, result.Changed, 6)
	require.Empty(t, f.Values(staying, vocab.CMParent))
	require.Empty(t, f.Values(hidden, vocab.OwnRelease))

	result, err = bulk.Undo(f.as(apptest.Writer), bulk.UndoRequest{ID: result.ID})
	require.NoError(t, err)
	require.NotContains(t, result.Changed, hidden)
	require.Equal(t, before, f.content())

	id := f.run(bulk.Operation{Delete: true}, parent, child).ID
	f.undo(id, child)
	require.Equal(t, []string{string(parent)}, f.Values(staying, vocab.CMParent))

	id = f.run(bulk.Operation{Delete: true}, parent).ID
	f.Write(func(w *resource.Writer) error {
		_, err := w.Restore(parent, resource.Precondition{})
		return err
	})
	f.Delete(parent)
	_, err = f.tryUndo(id)
	require.ErrorIs(t, err, fault.DeletedAgain)
}

// branch returns the contexts of a new baseline of a project, and of a stream that starts there.
func (f fixture) branch(project string) (baseline, stream *resource.ConfigurationContext) {
	f.Write(func(w *resource.Writer) error {
		b, err := configurations.AddBaseline(w, configurations.MainIRI(project), configurations.Draft{Name: "base"})
		if err != nil {
			return err
		}
		s, err := configurations.AddStream(w, b.IRI, configurations.Draft{Name: "side"})
		if err == nil {
			baseline, stream = b.Context(), s.Context()
		}
		return err
	})
	return baseline, stream
}

func TestAWriteInAStreamIsUndoneThere(t *testing.T) {
	f := start(t)
	a, b := f.Create("main/changes", `dcterms:title "A"`), f.Create("main/changes", `dcterms:title "B"`)
	f.comment(b, "Kept")
	baseline, stream := f.branch("main")
	side, before := f.in(stream), f.content()
	_, err := f.in(baseline).try(both, bulk.Operation{Delete: true}, a)
	require.ErrorIs(t, err, fault.BaselineFrozen)

	side.run(bulk.Operation{Set: values(vocab.DCTitle, "Side")}, a, b)
	side.run(bulk.Operation{Delete: true}, b)
	require.Equal(t, before, f.content())
	f.Set(a, `dcterms:title "Main"`)
	f.undo(bulk.Latest)
	require.Equal(t, []string{"Side"}, side.Values(b, vocab.DCTitle))
	f.undo(bulk.Latest)
	require.Equal(t, before, side.content())
	require.Equal(t, []string{"Main"}, f.Values(a, vocab.DCTitle))
}

// Each operation and its undo at the limit, on a tree of changes that have a comment each.
func BenchmarkAtTheLimit(b *testing.B) {
	db, err := store.Open(b.TempDir(), store.Options{})
	require.NoError(b, err)
	b.Cleanup(func() { require.NoError(b, db.Close()) })
	service := resource.New(db, resource.DefaultQueryTimeout)
	write := func(write func(*resource.Writer) error) error {
		return service.Write(context.Background(), access.Operator, write)
	}
	all := new(listing.Listing)
	require.NoError(b, write(func(w *resource.Writer) error {
		all.In = w.Catalog.Projects[0].Changes()
		for i := range bulk.Limit {
			body := rdf.Description{Subject: rdf.Blank("new")}
			body.Graph.Add(body.Subject, vocab.DCTitle, rdf.String("The seal leaks"))
			if i >= 10 {
				body.Graph.Add(body.Subject, vocab.CMParent, resource.IRIOf(strconv.Itoa(i/10)).Term())
			}
			created, err := w.Create(all.In, body)
			if err != nil {
				return err
			}
			if _, err := comments.Add(w, created.IRI, comments.WithText(rdf.String("Seen again"))); err != nil {
				return err
			}
		}
		return w.AddProject("other", catalog.ProjectSettings{})
	}))
	for _, c := range []struct {
		name string
		bulk.Operation
	}{
		{"change", bulk.Operation{Add: values(vocab.DCSubject, "pump"), Action: "start"}},
		{"move", bulk.Operation{MoveTo: "other", WithContents: true}},
		{"delete", bulk.Operation{Delete: true}},
	} {
		b.Run(c.name+" and undo", func(b *testing.B) {
			for b.Loop() {
				result, err := bulk.Run(write, bulk.Request{Selection: bulk.Selection{Query: all}, Operation: c.Operation})
				require.NoError(b, err)
				require.Len(b, result.Changed, bulk.Limit)
				_, err = bulk.Undo(write, bulk.UndoRequest{ID: result.ID})
				require.NoError(b, err)
			}
		})
	}
}

func failed(failures []bulk.Failure) (iris []rdf.IRI) {
	for _, f := range failures {
		iris = append(iris, f.IRI)
	}
	return iris
}
