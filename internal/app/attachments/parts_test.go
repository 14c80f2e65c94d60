package attachments_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/attachments"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// These tests hold attachments to what is true of all parts of a resource.

func change(app *apptest.App, iri rdf.IRI, edit func(*resource.Writer, *resource.Resource) error) {
	of := app.Get(iri)
	app.Write(func(w *resource.Writer) error { return edit(w, of) })
}

func TestPartsAreDeletedAndRestoredWithTheirResource(t *testing.T) {
	t.Parallel()
	app := apptest.New(t)
	iri := app.Create("main/changes", `dcterms:title "Leak"`)
	other := app.Create("main/changes", `dcterms:title "Other" ; oslcd:partOf </resources/1>`)
	kept := attach(t, app, iri, "kept", "one")
	attach(t, app, iri, "removed", "two")
	change(app, iri, func(w *resource.Writer, of *resource.Resource) error {
		return attachments.Remove(w, of, "removed", resource.Precondition{})
	})
	app.Read(func(r *resource.Reader) {
		_, linking, err := listing.Incoming(r, iri, "", query.Page{})
		require.NoError(t, err)
		assert.Equal(t, 1, linking.Total)
	})

	app.Delete(iri)
	app.Get(other)
	app.Read(func(r *resource.Reader) {
		rec, err := resource.RecordAt(r.View, kept.IRI)
		require.NoError(t, err)
		assert.True(t, rec.Deleted)
	})
	app.Write(func(w *resource.Writer) error {
		_, err := w.Restore(iri, resource.Precondition{})
		return err
	})
	assert.Equal(t, map[string]string{"kept.txt": "one"}, contents(t, app, iri))
}

// A branch is a stream that has begun from main.
type branch struct {
	*apptest.App
	service *configurations.Service
	stream  *configurations.Configuration
}

func newBranch(t *testing.T, app *apptest.App) *branch {
	t.Helper()
	b := &branch{service: configurations.New(app.Service, nil)}
	baseline, err := b.service.AddBaseline(t.Context(), access.Operator, apptest.Site(t), configurations.MainIRI("main"), configurations.Draft{Name: "b"})
	require.NoError(t, err)
	require.NoError(t, b.service.Write(t.Context(), access.Operator, func(w *resource.Writer) (err error) {
		b.stream, err = configurations.AddStream(w, baseline.IRI, configurations.Draft{Name: "s"})
		return err
	}))
	b.App = app.In(b.stream.Context())
	return b
}

func (b *branch) merge(t *testing.T, prefer configurations.Side) (*configurations.MergeResult, error) {
	t.Helper()
	return b.service.Merge(t.Context(), access.Operator, configurations.MergeRequest{From: b.stream.IRI, Into: configurations.MainIRI("main"), Prefer: prefer, Preview: 9})
}

func TestPartsAreComparedAndMergedUnderTheirResource(t *testing.T) {
	t.Parallel()
	app := apptest.New(t)
	iri := app.Create("main/changes", `dcterms:title "Leak"`)
	attach(t, app, iri, "both", "old")
	attach(t, app, iri, "renamed", "old")
	b := newBranch(t, app)
	attach(t, b.App, iri, "added", "new")
	attach(t, b.App, iri, "both", "src") // of the old size, which the target changes
	attach(t, b.App, iri, "renamed", "newer")
	attach(t, app, iri, "both", "target")
	change(app, iri, func(w *resource.Writer, of *resource.Resource) error {
		_, err := attachments.Rename(w, of, "renamed", resource.Precondition{}, "better.txt")
		return err
	})

	app.Read(func(r *resource.Reader) {
		c, err := configurations.Compare(r, nil, b.stream.Context(), configurations.Page{})
		require.NoError(t, err)
		require.Len(t, c.Differences, 1)
		changes := c.Differences[0].PartChanges()
		require.Len(t, changes, 3)
		assert.Regexp(t, `^ → added.txt \(3 bytes`, changes[2].Before+" → "+changes[2].After)
	})
	refused, err := b.merge(t, 0)
	require.ErrorIs(t, err, fault.MergeConflicts)
	require.Len(t, refused.Conflicts, 1)
	result, err := b.merge(t, configurations.Source)
	require.NoError(t, err)
	assert.Equal(t, configurations.Totals{Changed: 1}, result.Totals)
	assert.Equal(t, map[string]string{"added.txt": "new", "both.txt": "src", "better.txt": "newer"}, contents(t, app, iri))
	app.Read(func(r *resource.Reader) {
		both, err := attachments.At(r, attachments.ContentIRI(iri, "both"))
		require.NoError(t, err)
		assert.EqualValues(t, 3, both.Size())
	})
}

func TestAChangedPartConflictsWithTheDeletionOfItsResource(t *testing.T) {
	t.Parallel()
	app := apptest.New(t)
	iri := app.Create("main/changes", `dcterms:title "Leak"`)
	attach(t, app, iri, "log", "old")
	b := newBranch(t, app)
	attach(t, b.App, iri, "log", "new")
	app.Delete(iri)
	_, err := b.merge(t, 0)
	require.ErrorIs(t, err, fault.MergeConflicts)
	_, err = b.merge(t, configurations.Source)
	require.NoError(t, err)
	assert.Equal(t, map[string]string{"log.txt": "new"}, contents(t, app, iri))
}

func TestPartsFollowTheirResourceThroughAnExport(t *testing.T) {
	t.Parallel()
	const showing = `<img alt="a" src="/resources/1/attachments/a"></img>`
	from := apptest.New(t)
	iri := from.Create("other/changes", `dcterms:title "Leak" ; dcterms:description '`+showing+`'^^rdf:XMLLiteral`)
	attach(t, from, iri, "a", "bytes")
	g := apptest.Turtle(t, `</resources/1/reviews/r> <urn:x:about> </resources/1/attachments/a/descriptor> ; <urn:x:node> [ <urn:x:p> 1 ] .`)
	change(from, iri, func(w *resource.Writer, of *resource.Resource) error {
		_, _, err := w.PutPart(of.Project, rdf.Description{Subject: (iri + "/reviews/r").Term(), Graph: g})
		return err
	})
	elsewhere, err := baseurl.Parse("https://elsewhere.example")
	require.NoError(t, err)

	for _, syntax := range []rdf.Syntax{rdf.Turtle, rdf.NQuads, rdf.RDFXML, rdf.JSONLD, rdf.OSLCJSON} {
		var exported bytes.Buffer
		_, err := rdfio.Export(t.Context(), from.Service, access.Operator, &exported, syntax, apptest.Site(t))
		require.NoError(t, err)
		importInto := func(app *apptest.App, options rdfio.Options) rdfio.Report {
			source := rdfio.Source{Name: "export", Syntax: syntax, Quads: rdf.NewReader(bytes.NewReader(exported.Bytes()), syntax, rdf.ReadOptions{})}
			report, err := rdfio.Import(t.Context(), app.Service, access.Operator, []rdfio.Source{source}, options)
			require.NoError(t, err, syntax)
			return report
		}
		assert.Equal(t, rdfio.Report{Unchanged: 1}, withoutTriples(importInto(from, rdfio.Options{BaseURL: apptest.Site(t)})), syntax)

		for moved, options := range map[rdf.IRI]rdfio.Options{"/resources/2": {BaseURL: elsewhere}, "/resources/X-1": {BaseURL: apptest.Site(t), IDPrefix: "X-"}} {
			to := apptest.New(t)
			to.Create("main/changes", `dcterms:title "In the way"`)
			importInto(to, options)
			assert.Equal(t, map[string]string{"a.txt": "no content"}, contents(t, to, moved), syntax)
			assert.Contains(t, to.Values(moved, vocab.DCDescription)[0], `src="`+moved+`/attachments/a"`, syntax)
			of := to.Get(moved)
			to.Read(func(r *resource.Reader) {
				review, err := r.Part(of, moved+"/reviews/r")
				require.NoError(t, err, syntax)
				assert.Equal(t, moved+"/attachments/a/descriptor", review.Value("urn:x:about").IRI(), syntax)
				assert.Len(t, review.Graph, 4, syntax)
			})
			assert.Equal(t, rdfio.Report{Unchanged: 1}, withoutTriples(importInto(to, options)), syntax)
		}
	}
}

func withoutTriples(r rdfio.Report) rdfio.Report {
	r.Triples = 0
	return r
}
