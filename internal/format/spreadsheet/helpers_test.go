package spreadsheet_test

import (
	"bytes"
	"context"
	"encoding/csv"
	"log/slog"
	"os"
	"strings"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/format/spreadsheet"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/vocab"
)

// All people and requirements in these tests are made up.

const here = "https://here.example"

// tester is what both testing and rapid give a test.
type tester interface {
	require.TestingT
	Helper()
	Cleanup(func())
	Context() context.Context
}

// A testStore is a store that sheets are imported into and exported from.
type testStore struct {
	t       tester
	service *resource.Service
	baseURL *baseurl.Base
	caller  access.Caller
}

func newTestStore(t tester) *testStore {
	t.Helper()
	dir, err := os.MkdirTemp("", "sheet-test-")
	require.NoError(t, err)
	db, err := store.Open(dir, store.Options{Logger: slog.New(slog.DiscardHandler)})
	require.NoError(t, err)
	t.Cleanup(func() {
		assert.NoError(t, db.Check(context.Background()))
		assert.NoError(t, db.Close())
		assert.NoError(t, os.RemoveAll(dir))
	})
	d := &testStore{t: t, service: resource.New(db, resource.DefaultQueryTimeout), caller: access.Operator}
	return d.at(here)
}

// at returns the same store under another base URL.
func (d testStore) at(baseURL string) *testStore {
	var err error
	d.baseURL, err = baseurl.Parse(baseURL)
	require.NoError(d.t, err)
	return &d
}

// tryImport imports one file. Each setting is written like a flag, as in "type=defect".
func (d *testStore) tryImport(content string, settings ...string) (*spreadsheet.Result, error) {
	options := spreadsheet.Options{Options: rdfio.Options{BaseURL: d.baseURL}}
	for _, setting := range settings {
		switch name, value, _ := strings.Cut(setting, "="); name {
		case "dry-run":
			options.DryRun = true
		case "project":
			options.Project = value
		default:
			require.NoError(d.t, options.Set(spreadsheet.Setting(name), value))
		}
	}
	return spreadsheet.Import(d.t.Context(), d.service, d.caller, []spreadsheet.File{{Name: "file", Content: strings.NewReader(content)}}, nil, options)
}

// mustImport imports a file that must be valid, and returns how many rows were created, updated and unchanged.
func (d *testStore) mustImport(content string, settings ...string) [3]int {
	d.t.Helper()
	result, err := d.tryImport(content, settings...)
	require.NoError(d.t, err, "%q", messages(result))
	return [3]int{result.Created, result.Updated, result.Unchanged}
}

// mustRefuse imports a file that must have problems and leave the store as it was, and returns them.
func (d *testStore) mustRefuse(content string, settings ...string) []string {
	d.t.Helper()
	before := d.version()
	result, err := d.tryImport(content, settings...)
	require.ErrorIs(d.t, err, fault.BadRows)
	assert.Equal(d.t, before, d.version())
	return messages(result)
}

func messages(result *spreadsheet.Result) (texts []string) {
	for _, problem := range result.Problems {
		texts = append(texts, problem.Err().Error())
	}
	return texts
}

func (d *testStore) read(read func(*resource.Reader) error) {
	d.t.Helper()
	require.NoError(d.t, d.service.Read(d.t.Context(), access.Operator, read))
}

func (d *testStore) write(write func(*resource.Writer) error) {
	d.t.Helper()
	require.NoError(d.t, d.service.Write(d.t.Context(), access.Operator, write))
}

func (d *testStore) version() (version uint64) {
	d.read(func(r *resource.Reader) error {
		version = r.Version()
		return nil
	})
	return version
}

func turtleReader(turtle string) *rdf.Reader {
	declarations := "@prefix : <https://old.example/> . "
	for prefix, namespace := range vocab.Prefixes() {
		declarations += "@prefix " + prefix + ": <" + namespace + "> . "
	}
	return rdf.NewReader(strings.NewReader(declarations+turtle), rdf.Turtle, rdf.ReadOptions{Base: here + "/resources/"})
}

func (d *testStore) turtle(turtle string) {
	d.t.Helper()
	_, err := rdfio.Import(d.t.Context(), d.service, access.Operator, []rdfio.Source{{Quads: turtleReader(turtle)}}, rdfio.Options{BaseURL: d.baseURL})
	require.NoError(d.t, err)
}

// withParts adds the type "part", whose properties have each kind of value.
func (d *testStore) withParts() *testStore {
	source, err := shapes.ReadSource("part.ttl", turtleReader(`[] a oslc:ResourceShape ; oslc:describes :Part ; oslc:property
		[ oslc:propertyDefinition dcterms:title ; oslc:occurs oslc:Exactly-one ; oslc:valueType xsd:string ],
		[ oslc:propertyDefinition :weight ; oslc:occurs oslc:Zero-or-one ; oslc:valueType xsd:decimal ],
		[ oslc:propertyDefinition :count ; oslc:occurs oslc:Zero-or-one ; oslc:valueType xsd:integer ; oslc:defaultValue 1 ],
		[ oslc:propertyDefinition :due ; oslc:occurs oslc:Zero-or-one ; oslc:valueType xsd:date ],
		[ oslc:propertyDefinition :spare ; oslc:occurs oslc:Zero-or-one ; oslc:valueType xsd:boolean ] .`))
	require.NoError(d.t, err)
	d.write(func(w *resource.Writer) error { return w.AddShapes(source) })
	return d
}

func (d *testStore) get(identifier string) (res *resource.Resource) {
	d.t.Helper()
	d.read(func(r *resource.Reader) (err error) {
		res, err = r.Get(resource.IRIOf(identifier))
		return err
	})
	return res
}

// values returns a resource's values of a property: a literal's text, with its
// datatype or language unless it is a plain string; a link's IRI; or an inline person's name in brackets.
func (d *testStore) values(identifier string, property rdf.IRI) (texts []string) {
	d.t.Helper()
	res := d.get(identifier)
	for v := range res.Graph.Objects(res.Subject(), property) {
		switch {
		case v.IsBlank():
			texts = append(texts, "["+res.Graph.Object(v, vocab.FOAFName).Value()+"]")
		case v.IsIRI() || v.Datatype() == vocab.XSDString:
			texts = append(texts, v.Value())
		case v.Language() != "":
			texts = append(texts, v.Value()+"@"+v.Language())
		default:
			texts = append(texts, v.Value()+"^"+naming.LocalName(v.Datatype()))
		}
	}
	return texts
}

func (d *testStore) exportOf(list listing.Listing) string {
	d.t.Helper()
	var out bytes.Buffer
	require.NoError(d.t, spreadsheet.ExportAs(d.t.Context(), d.service, d.caller, &out, grid.CSV, list, d.baseURL))
	return out.String()
}

func (d *testStore) export() string { return d.exportOf(listing.Listing{}) }

// records reads CSV as another program would.
func records(t tester, text string) [][]string {
	t.Helper()
	all, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(text, "\uFEFF"))).ReadAll()
	require.NoError(t, err)
	return all
}

// mapping returns each column as "heading→target".
func mapping(result *spreadsheet.Result) (pairs []string) {
	for _, c := range result.Sheets[0].Columns {
		pairs = append(pairs, c.Heading+"→"+c.Target)
	}
	return pairs
}

const (
	asDefect      = "type=defect"
	asRequirement = "type=requirement"
	asPart        = "type=part"
	custom        = vocab.Custom
	old           = "https://old.example/"
)
