package rdfio_test

import (
	"bytes"
	"context"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/demo"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/testutil/rdftest"
	"oslcd/internal/testutil/testenv"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/vocab"
)

// A testStore is a store that is imported into and exported from.
type testStore struct {
	T       *testing.T
	Service *resource.Service
	Options rdfio.Options
	Caller  access.Caller
}

func newTestStore(t *testing.T, baseURL string) *testStore {
	t.Helper()
	db, err := store.Open(t.TempDir(), store.Options{Logger: slog.New(slog.DiscardHandler)})
	require.NoError(t, err)
	t.Cleanup(func() {
		assert.NoError(t, db.Check(context.Background()))
		assert.NoError(t, db.Close())
	})
	in, err := baseurl.Parse(baseURL)
	require.NoError(t, err)
	return &testStore{T: t, Service: resource.New(db, resource.DefaultQueryTimeout), Options: rdfio.Options{BaseURL: in}, Caller: access.Operator}
}

const here = "https://here.example"

var declarations = func() string {
	line := "@prefix : <https://old.example/> . "
	for prefix, namespace := range vocab.Prefixes() {
		line += "@prefix " + prefix + ": <" + namespace + "> . "
	}
	return line
}()

func (d *testStore) tryImport(syntax rdf.Syntax, documents ...string) (rdfio.Report, error) {
	var sources []rdfio.Source
	for i, document := range documents {
		if syntax == rdf.Turtle {
			document = declarations + document
		}
		reader := rdf.NewReader(strings.NewReader(document), syntax, rdf.ReadOptions{Base: here + "/"})
		sources = append(sources, rdfio.Source{Name: "file" + strconv.Itoa(i+1), Syntax: syntax, Quads: reader})
	}
	return rdfio.Import(d.T.Context(), d.Service, d.Caller, sources, d.Options)
}

func (d *testStore) mustImport(turtle ...string) rdfio.Report {
	d.T.Helper()
	report, err := d.tryImport(rdf.Turtle, turtle...)
	require.NoError(d.T, err)
	return report
}

func (d *testStore) export(syntax rdf.Syntax) string {
	d.T.Helper()
	var out bytes.Buffer
	_, err := rdfio.Export(d.T.Context(), d.Service, access.Operator, &out, syntax, d.Options.BaseURL)
	require.NoError(d.T, err)
	return out.String()
}

func (d *testStore) graph() rdf.Graph { return rdftest.Read(d.T, rdf.NTriples, d.export(rdf.NTriples)) }

func turtleGraph(t *testing.T, turtle string) rdf.Graph {
	t.Helper()
	return rdftest.Read(t, rdf.Turtle, "@base <"+here+"/> . "+declarations+turtle)
}

func (d *testStore) assertContains(turtle string) {
	d.T.Helper()
	assert.Subset(d.T, d.graph(), turtleGraph(d.T, turtle))
}

func TestOASISFilesComeOutAsTheyWentIn(t *testing.T) {
	names, err := filepath.Glob(filepath.Join(testenv.Shared(t, "oslc"), "*.ttl"))
	require.NoError(t, err)
	require.Len(t, names, 10)
	for _, name := range names {
		content, err := os.ReadFile(name)
		require.NoError(t, err)
		d := newTestStore(t, here)
		d.mustImport(string(content))
		assert.Zero(t, d.mustImport(string(content)).Kept, "the second time nothing is new")
		for _, syntax := range []rdf.Syntax{rdf.NTriples, rdf.NQuads, rdf.Turtle, rdf.JSONLD, rdf.RDFXML} {
			rdftest.Same(t, turtleGraph(t, string(content)), rdftest.Read(t, syntax, d.export(syntax)), name, syntax.String())
		}
	}
}

func TestAnyGraphComesOutAsItWentIn(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		g := rdftest.Graph().Draw(rt, "graph")
		document := rdftest.Write(rt, rdf.NTriples, rdf.WriteOptions{}, rdf.Description{Graph: g})
		t.Run("", func(t *testing.T) {
			d := newTestStore(t, here)
			report, err := d.tryImport(rdf.NTriples, document)
			require.NoError(t, err)
			require.Zero(t, report.Created)
			for _, syntax := range []rdf.Syntax{rdf.NQuads, rdf.Turtle} {
				rdftest.Same(t, rdftest.Read(t, rdf.NTriples, document), rdftest.Read(t, syntax, d.export(syntax)))
			}
		})
	})
}

func TestAShapedSubjectBecomesAResource(t *testing.T) {
	d := newTestStore(t, here)
	report := d.mustImport(`
		:a oslc_cm:implementsRequirement :r, <https://old.example/r#note>, :unknown ; dcterms:creator :ada .
		:r a oslc_rm:Requirement ; dcterms:title "Flow" ; dcterms:identifier "SYS-1.2" .
		<https://old.example/r#note> rdfs:label "inside" .
		:b a oslc_rm:Requirement ; dcterms:title "Twin" ; dcterms:identifier "SYS-1.2" .
		:c a oslc_rm:Requirement ; dcterms:title "Odd" ; dcterms:identifier "a/b.json" .
		:ada foaf:name "Ada" ; foaf:made :a .`, `
		:a a oslc_cm:Defect ; dcterms:title "Leak" ; dcterms:identifier "40" ; oslc_cm:status "Closed" ; oslc_cm:fixed true ;
			dcterms:created "2020-01-01T00:00:00Z"^^xsd:dateTime ; dcterms:modified "2021-01-01T00:00:00+01:00"^^xsd:dateTime .`)
	assert.Equal(t, rdfio.Report{Triples: 23, Created: 4, Kept: 1, KeptIn: "main"}, report)
	d.assertContains(`
		<resources/40> a oslc_cm:ChangeRequest, oslc_cm:Defect ; oslc_cm:status "Closed" ; oslc_cm:closed true ; oslc_cm:fixed true ;
			oslc_cm:implementsRequirement <resources/SYS-1.2>, <resources/SYS-1.2#note>, :unknown ; dcterms:creator :ada ;
			dcterms:created "2020-01-01T00:00:00Z"^^xsd:dateTime ; dcterms:modified "2021-01-01T00:00:00+01:00"^^xsd:dateTime .
		<resources/SYS-1.2#note> rdfs:label "inside" .
		<resources/41> dcterms:title "Twin" ; oslcd:formerIdentifier "SYS-1.2" .
		<resources/42> dcterms:title "Odd" ; oslcd:formerIdentifier "a/b.json" .
		:ada foaf:name "Ada" ; foaf:made <resources/40> .`)
}

func TestImportingAgainUpdates(t *testing.T) {
	d := newTestStore(t, here)
	const file = `:r a oslc_rm:Requirement ; dcterms:title "Flow" ; dcterms:subject "old" ; dcterms:creator [ foaf:name "Ada" ] .
		[] a oslc_cm:Task ; dcterms:title "Nameless" .`
	d.mustImport(file)
	assert.Equal(t, 2, d.mustImport(file).Unchanged)
	require.Contains(t, d.export(rdf.NTriples), `"old"`)
	assert.Equal(t, 1, d.mustImport(`:r a oslc_rm:Requirement ; dcterms:title "More flow" .`).Updated)
	assert.Equal(t, 1, d.mustImport(`:r dcterms:description "untyped, so only this changes" . :x :about :r .`).Updated)
	assert.Equal(t, 1, d.mustImport(`<resources/2> dcterms:title "Named" . :y :about :r .`).Updated)
	d.assertContains(`<resources/1> dcterms:title "More flow" ; dcterms:description "untyped, so only this changes" .
		<resources/2> dcterms:title "Named" . :x :about <resources/1> . :y :about <resources/1> .`)
	assert.NotContains(t, d.export(rdf.NTriples), `"old"`)

	_, err := d.tryImport(rdf.Turtle, `:r dcterms:title "one" . <resources/1> dcterms:title "two" .`)
	assert.ErrorIs(t, err, fault.ImportedTwice)
}

func TestABadFileChangesNothingAndItsLineIsNamed(t *testing.T) {
	d := newTestStore(t, here)
	const good = `:a a oslc_cm:Task ; dcterms:title "fine" .`
	for bad, says := range map[string]string{
		"\n\n:b :c oops .":      "In file2: This is not valid Turtle, at line 3, column 7",
		"\n:b a oslc_cm:Task .": "file2, line 2: About <https://old.example/b>: dcterms:title is required.",
	} {
		_, err := d.tryImport(rdf.Turtle, good, bad)
		assert.ErrorContains(t, err, says)
		assert.Empty(t, d.graph())
	}
	d.mustImport(good)
	d.assertContains(`<resources/1> dcterms:title "fine" .`)
}

func TestProjectAndTypeOptions(t *testing.T) {
	d := newTestStore(t, here)
	d.Options.Project, d.Options.Type = "pump", "requirement"
	const file = `:a dcterms:title "a" ; :note [ rdfs:label "stays inside" ] . :b a :Other .`
	_, err := d.tryImport(rdf.Turtle, file)
	require.ErrorIs(t, err, fault.NoSuchProject)
	require.NoError(t, d.Service.Write(t.Context(), access.Operator, func(w *resource.Writer) error { return w.AddProject("pump", catalog.ProjectSettings{}) }))
	assert.Equal(t, rdfio.Report{Triples: 4, Created: 1, Kept: 1, KeptIn: "pump"}, d.mustImport(file))

	d.Options.Project = ""
	d.mustImport(`:c dcterms:title "c" ; oslc:serviceProvider <https://old.example/projects/pump> . :d dcterms:title "d" .`)
	d.assertContains(`<resources/1> a oslc_rm:Requirement ; oslc:serviceProvider <projects/pump> .
		<resources/2> oslc:serviceProvider <projects/pump> . <resources/3> oslc:serviceProvider <projects/main> .`)
}

func TestAnExportMovesToAnotherServerWhole(t *testing.T) {
	from := newTestStore(t, here)
	_, err := demo.Fill(t.Context(), from.Service)
	require.NoError(t, err)
	for _, syntax := range []rdf.Syntax{rdf.NQuads, rdf.Turtle, rdf.JSONLD, rdf.RDFXML} {
		for _, baseURL := range []string{here, "https://there.example/oslc"} {
			to := newTestStore(t, baseURL)
			report, err := to.tryImport(syntax, from.export(syntax))
			require.NoError(t, err)
			require.Greater(t, report.Created, 50)
			moved := strings.ReplaceAll(to.export(rdf.NTriples), baseURL, here)
			rdftest.Same(t, from.graph(), rdftest.Read(t, rdf.NTriples, moved), syntax.String())
		}
		report, err := from.tryImport(syntax, from.export(syntax))
		require.NoError(t, err)
		assert.Zero(t, report.Created+report.Updated+report.Kept, "importing a server's own export changes nothing")
	}
}

// changingWriter makes a change as soon as the first bytes of an export arrive.
type changingWriter struct {
	bytes.Buffer
	change func()
}

func (w *changingWriter) Write(p []byte) (int, error) {
	if w.Len() == 0 {
		w.change()
	}
	return w.Buffer.Write(p)
}

func TestAnExportShowsOneMomentWhileOthersWrite(t *testing.T) {
	d := newTestStore(t, here)
	var file strings.Builder
	for range 200 {
		file.WriteString(`[] a oslc_cm:Task ; dcterms:title "` + strings.Repeat("x", 5000) + `" .`)
	}
	d.mustImport(file.String())
	before := d.graph()
	out := &changingWriter{change: func() {
		d.mustImport(`<resources/199> dcterms:title "changed" . :new :p 1 .`)
		require.NoError(t, d.Service.Write(t.Context(), access.Operator, func(w *resource.Writer) error { return w.Delete("/resources/200", resource.Precondition{}) }))
	}}
	_, err := rdfio.Export(t.Context(), d.Service, access.Operator, out, rdf.NTriples, d.Options.BaseURL)
	require.NoError(t, err)
	rdftest.Same(t, before, rdftest.Read(t, rdf.NTriples, out.String()))
	assert.True(t, slices.ContainsFunc(d.graph(), func(t rdf.Triple) bool { return t.Object == rdf.String("changed") }))
}

func TestADryRunTakesALinkBeforeItsTarget(t *testing.T) {
	d := newTestStore(t, here)
	d.Options.DryRun = true
	report, err := d.tryImport(rdf.Turtle, demo.Turtle)
	require.NoError(t, err)
	assert.Greater(t, report.Created, 50)
	assert.Empty(t, d.graph())
}
