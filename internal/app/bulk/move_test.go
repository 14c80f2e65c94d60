package bulk_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/attachments"
	"oslcd/internal/app/bulk"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/documents"
	"oslcd/internal/app/feed"
	"oslcd/internal/app/history"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/trace"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/store/record"
	"oslcd/vocab"
)

var toOther = bulk.Operation{MoveTo: "other"}

func (f fixture) attach(to rdf.IRI, key, content string) (version uint64) {
	upload, err := f.Service.Store().Upload(f.t.Context(), strings.NewReader(content))
	require.NoError(f.t, err)
	defer upload.Close()
	f.Write(func(w *resource.Writer) error {
		of, err := w.Get(to)
		if err == nil {
			_, _, err = attachments.Put(w, of, attachments.File{Key: key, Name: key + ".txt", Content: upload})
		}
		version = w.Version()
		return err
	})
	return version
}

func TestAMoveTakesHistoryAndPartsAlong(t *testing.T) {
	f := start(t)
	a := f.Create("main/defects", `dcterms:title "First"; oslc_cm:status "In Progress"`)
	first := f.Get(a)
	f.Set(a, `dcterms:title "Second"`)
	f.comment(a, "Kept")
	earlier := f.attach(a, "log", "earlier")
	f.attach(a, "log", "later")
	before := f.content()

	id := f.run(toOther, a).ID
	f.ReadAs(apptest.OtherWriter, func(r *resource.Reader) {
		res, err := r.Get(a)
		require.NoError(t, err)
		require.Equal(t, first.UUID, res.UUID)
		require.Equal(t, "/projects/other/defects/shape", res.Value(vocab.OSLCInstanceShape).Value())
		revisions, _, err := history.WithAttachments(r, res, history.Page{})
		require.NoError(t, err)
		var summaries []string
		for _, revision := range revisions {
			summaries = append(summaries, revision.Summary(res))
		}
		require.Equal(t, []string{"Moved to another project", "Attachment replaced: log.txt", "Attachment attached: log.txt", "Changed: Title", "Created"}, summaries)
		parts, err := r.Parts(res, nil)
		require.NoError(t, err)
		require.Len(t, parts, 2)
		file, err := attachments.GetAsOf(r, res, "log", earlier)
		require.NoError(t, err)
		require.NoError(t, file.CheckContent(r))
	})
	for _, line := range f.content() {
		require.True(t, strings.HasPrefix(line, "other "), "the former project keeps %s", line)
	}

	f.undo(id)
	require.Equal(t, before, f.content())

	id = f.run(toOther, a).ID
	f.attach(a, "new", "added there")
	f.Set(a, `dcterms:title "Third"`)
	f.undo(id)
	f.ReadAs(apptest.Reader, func(r *resource.Reader) {
		file, err := attachments.At(r, attachments.ContentIRI(a, "new"))
		require.NoError(t, err)
		require.NoError(t, file.CheckContent(r))
	})
	require.Equal(t, []string{"Third"}, f.Values(a, vocab.DCTitle))
}

func TestAMoveNeedsAWriterOfBothProjects(t *testing.T) {
	f := start(t)
	a := f.Create("main/changes", `dcterms:title "A"`)
	var person rdf.IRI
	f.Write(func(w *resource.Writer) (err error) {
		person, err = w.AddUserPerson("pia", "Pia", nil)
		return err
	})
	with := func(main, other access.Role) access.Caller {
		c := both
		c.Projects = map[string]access.Role{"main": main, "other": other}
		return c
	}
	version := f.version()
	for _, c := range []struct {
		caller access.Caller
		err    error
	}{
		{with(access.CanWrite, access.NoRole), fault.NoSuchProject},
		{with(access.CanWrite, access.CanRead), fault.NotPermitted},
		{with(access.CanRead, access.CanWrite), fault.NotPermitted},
		{with(access.NoRole, access.CanWrite), fault.NoSuchResource},
		{apptest.Anonymous, fault.SignIn},
	} {
		_, err := f.try(c.caller, toOther, a)
		require.ErrorIs(t, err, c.err)
	}
	_, err := f.try(access.Operator, toOther, person)
	require.ErrorIs(t, err, fault.PersonNotMovable)
	require.Equal(t, version, f.version())

	id := f.run(toOther, a).ID
	_, err = bulk.Undo(f.as(with(access.CanRead, access.CanWrite)), bulk.UndoRequest{ID: id})
	require.ErrorIs(t, err, fault.NotPermitted)
}

func TestAMoveMapsStatesAndBringsAttributes(t *testing.T) {
	f := start(t)
	f.setWorkflow("other", apptest.Workflow)
	const team, unused = vocab.Custom + "team", vocab.Custom + "unused"
	f.Write(func(w *resource.Writer) error {
		_, err := w.AddAttributes(w.Catalog.Project("main"),
			shapes.Attribute{Class: vocab.CMChangeRequestClass, Definition: team, Title: "Crew", Choices: []string{"Red", "Blue"}},
			shapes.Attribute{Class: vocab.CMChangeRequestClass, Definition: unused})
		return err
	})
	var iris []rdf.IRI
	for _, status := range []string{"Open", "In Progress", "Closed"} {
		iris = append(iris, f.Create("main/changes", `dcterms:title "T"; custom:team "Red"; oslc_cm:status "`+status+`"`))
	}
	before, closed := f.content(), f.Values(iris[2], vocab.CMCloseDate)

	preview, err := bulk.Run(f.as(both), bulk.Request{Selection: bulk.Selection{IRIs: iris}, Operation: toOther, DryRun: true})
	require.NoError(t, err)
	require.Equal(t, map[bulk.StateChange]int{{"Open", "To do"}: 1, {"In Progress", "To do"}: 1, {"Closed", "Done"}: 1}, preview.States)
	require.Nil(t, f.Collection("other/changes").Shape.Property(team))

	id := f.run(toOther, iris...).ID
	require.Equal(t, []string{"false"}, f.Values(iris[1], vocab.CMInProgress))
	require.Equal(t, closed, f.Values(iris[2], vocab.CMCloseDate))
	require.Equal(t, "Crew", f.Get(iris[0]).Shape.Property(team).Title)
	require.Nil(t, f.Get(iris[0]).Shape.Property(unused))
	f.undo(id)
	require.Equal(t, before, f.content())
}

func (f fixture) outline(caller access.Caller, document rdf.IRI) (kinds []documents.Kind) {
	f.ReadAs(caller, func(r *resource.Reader) {
		o, err := documents.Read(r, document)
		require.NoError(f.t, err)
		for _, item := range o.Entries {
			kinds = append(kinds, item.Kind)
		}
	})
	return kinds
}

func TestDocumentsAndChildren(t *testing.T) {
	f := start(t)
	a, b := f.Create("main/requirements", `dcterms:title "A"`), f.Create("main/requirements", `dcterms:title "B"`)
	document := f.Create("main/requirementCollections", `dcterms:title "D"; oslc_rm:uses `+link(a)+", "+link(b))
	heading := apptest.Body(t, `dcterms:title "H"`)
	f.Write(func(w *resource.Writer) error {
		e, err := documents.Edit(w, document, resource.Precondition{})
		if err == nil {
			_, _, err = e.Add(documents.Where{}, terms.OwnHeadingClass, heading)
		}
		return err
	})
	parent := f.Create("main/changes", `dcterms:title "P"; oslc_cm:implementsRequirement `+link(a))
	child := f.Create("main/changes", `dcterms:title "C"; oslc_cm:parent `+link(parent))
	grandchild := f.Create("main/changes", `dcterms:title "G"; oslc_cm:parent `+link(child))
	before := f.content()
	for _, o := range []bulk.Operation{{Remove: bulk.Values{vocab.RMUses: {a.Term()}}}, {Add: bulk.Values{vocab.RMUses: {parent.Term()}}}, {Delete: true}} {
		f.undo(f.run(o, document).ID)
		require.Equal(t, before, f.content())
	}

	id := f.run(toOther, document, parent).ID
	require.Equal(t, []documents.Kind{documents.Unavailable, documents.Unavailable, documents.Heading}, f.outline(apptest.OtherWriter, document))
	require.Equal(t, "main", f.Get(child).Project.Key)
	require.Equal(t, []string{string(parent)}, f.Values(child, vocab.CMParent))
	f.undo(id)
	require.Equal(t, before, f.content())

	f.run(bulk.Operation{Remove: bulk.Values{vocab.RMUses: {b.Term()}}}, document)
	require.Equal(t, 6, f.run(bulk.Operation{MoveTo: "other", WithContents: true}, document, parent).Selected)
	require.Equal(t, "other", f.Get(grandchild).Project.Key)
	f.run(bulk.Operation{Add: bulk.Values{vocab.RMUses: {b.Term()}}}, document) // whose place was deleted in the former project
	require.ElementsMatch(t, []documents.Kind{documents.Requirement, documents.Heading, documents.Unavailable}, f.outline(apptest.OtherWriter, document))
	for _, line := range f.content() {
		require.False(t, strings.HasPrefix(line, "main <"+string(document)), line)
	}
	f.Read(func(r *resource.Reader) {
		moved, err := r.Get(a)
		require.NoError(t, err)
		suspect, err := trace.IsSuspect(r, moved, parent.Term())
		require.NoError(t, err)
		require.False(t, suspect)
	})
}

// events returns a caller's feed of resources, newest first.
func (f fixture) events(caller access.Caller) (events []string) {
	f.ReadAs(caller, func(r *resource.Reader) {
		changes, _, err := feed.Events(r, r.Version())
		require.NoError(f.t, err)
		for _, c := range changes {
			events = append(events, [...]string{record.Created: "created ", record.Modified: "modified ", record.Deleted: "deleted "}[c.Kind]+string(c.IRI))
		}
		base, err := feed.ReadBase(r, feed.BasePosition{})
		require.NoError(f.t, err)
		require.Equal(f.t, changes[0], base.Cutoff)
	})
	return events
}

func TestTheFormerProjectsReadersLearnOnlyThatItHasMoved(t *testing.T) {
	f := start(t)
	a := f.Create("main/changes", `dcterms:title "A"`)
	staying := f.Create("main/changes", `dcterms:title "B"`)
	f.comment(staying, "No event")
	seen := func() (tag uint64, absent error) {
		f.ReadAs(apptest.Reader, func(r *resource.Reader) {
			tag, _ = r.ListState("/projects/main/changes")
			_, absent = r.Get(a)
		})
		return tag, absent
	}
	tag, _ := seen()

	f.run(toOther, a)
	movedTag, absent := seen()
	require.NotEqual(t, tag, movedTag)
	require.ErrorIs(t, absent, fault.MovedAway)
	require.True(t, resource.IsAbsent(absent))
	require.NotContains(t, absent.Error(), "other")
	_, err := f.GetAs(apptest.Member("sam", "third", access.CanRead), a)
	require.ErrorIs(t, err, fault.NoSuchResource)
	require.Equal(t, []string{"deleted /resources/1", "created /resources/2"}, f.events(apptest.Reader))
	require.Equal(t, []string{"modified /resources/1", "created /resources/1"}, f.events(apptest.OtherWriter))
	require.Equal(t, []string{"modified /resources/1", "created /resources/2", "created /resources/1"}, f.events(both))
	f.ReadAs(apptest.Reader, func(r *resource.Reader) {
		events, _, err := feed.Configurations.Events(r, r.Version())
		require.NoError(t, err)
		require.Equal(t, configurations.MainIRI("main")+configurations.SelectionsPath, events[0].IRI)
		require.Equal(t, configurations.MainIRI("main")+configurations.SelectionsPath, events[1].IRI, "of the resource that stays")
	})

	f.Set(a, `dcterms:title "Secret"`)
	f.Delete(a)
	laterTag, later := seen()
	require.Equal(t, movedTag, laterTag)
	require.Equal(t, absent, later)
	require.Len(t, f.events(apptest.Reader), 2)
}

func TestBaselinesStreamsAndMergesAfterAMove(t *testing.T) {
	f := start(t)
	a := f.Create("main/changes", `dcterms:title "First"; dcterms:subject "x"`)
	first := strconv.FormatUint(f.Get(a).Version, 10)
	f.Set(a, `dcterms:title "Second"`)
	f.comment(a, "Kept")
	baseline, stream := f.branch("main")
	otherBaseline, otherStream := f.branch("other")
	_, err := f.in(stream).try(both, toOther, a)
	require.ErrorIs(t, err, fault.MoveOnlyInMain)

	f.run(toOther, a)
	f.Set(a, `dcterms:title "Secret"`)
	secret := strconv.FormatUint(f.Get(a).Version, 10)
	f.In(baseline).ReadAs(apptest.Reader, func(r *resource.Reader) {
		res, err := r.Get(a)
		require.NoError(t, err)
		require.Equal(t, "Second", res.Title())
		revisions, _, err := history.WithAttachments(r, res, history.Page{})
		require.NoError(t, err)
		require.Len(t, revisions, 2)
		old, err := r.AtRevision(res, first)
		require.NoError(t, err)
		require.Equal(t, []string{"First", "main"}, []string{old.Title(), old.Project.Key})
		_, err = configurations.GetVersion(r, a, first)
		require.NoError(t, err)
		_, err = configurations.GetVersion(r, a, secret)
		require.Error(t, err)
		_, err = r.AtRevision(res, secret)
		require.Error(t, err)
	})
	_, err = f.In(otherBaseline).GetAs(both, a)
	require.ErrorIs(t, err, fault.NoSuchResource)

	moved := f.content()
	side := f.in(stream)
	f.undo(side.run(bulk.Operation{Set: values(vocab.DCSubject, "undone")}, a).ID)
	require.Equal(t, []string{"x"}, side.Values(a, vocab.DCSubject))
	side.Set(a, `dcterms:title "In the stream"`)
	side.comment(a, "In the stream")
	merge := func(from, into rdf.IRI, prefer configurations.Side) error {
		_, err := configurations.New(f.Service, nil).Merge(t.Context(), both, configurations.MergeRequest{From: from, Into: into, Prefer: prefer})
		return err
	}
	require.ErrorIs(t, merge(stream.IRI, configurations.MainIRI("main"), configurations.Source), fault.MergeOfMoved)
	require.NoError(t, merge(stream.IRI, configurations.MainIRI("main"), configurations.Target))
	side.Delete(a)
	require.NoError(t, merge(stream.IRI, configurations.MainIRI("main"), configurations.Source))
	require.Equal(t, moved, f.content())

	require.NoError(t, merge(configurations.MainIRI("other"), otherStream.IRI, 0))
	require.Equal(t, []string{"Secret"}, f.In(otherStream).Values(a, vocab.DCTitle))
	require.Equal(t, moved, f.content())
}
