package rdfio_test

import (
	"bytes"
	"errors"
	"io"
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
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/sparqlquery"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/testutil/rdftest"
	"oslcd/internal/testutil/testenv"
	"oslcd/rdf"
	"oslcd/store/sparql"
)

func newAsIsStore(t *testing.T) *testStore {
	d := newTestStore(t, here)
	d.Options.AsIs = true
	return d
}

func (d *testStore) query(text string, read func(*sparqlquery.Evaluation) error) {
	d.T.Helper()
	request := sparqlquery.Request{Caller: access.Operator, BaseURL: d.Options.BaseURL, Text: "PREFIX : <https://old.example/> " + text}
	require.NoError(d.T, sparqlquery.New(d.Service, nil, sparqlquery.Limits{}).Query(d.T.Context(), request, read))
}

func (d *testStore) solutions(text string) (rows [][]rdf.Term) {
	d.T.Helper()
	d.query(text, func(e *sparqlquery.Evaluation) (err error) {
		rows, err = collectSolutions(e.Solutions())
		return err
	})
	return rows
}

func collectSolutions(solutions func(func([]rdf.Term, error) bool)) (rows [][]rdf.Term, err error) {
	for row, err := range solutions {
		if err != nil {
			return nil, err
		}
		rows = append(rows, slices.Clone(row))
	}
	return rows, nil
}

func (d *testStore) queriedGraph() (g rdf.Graph) {
	for _, row := range d.solutions("SELECT ?s ?p ?o { ?s ?p ?o }") {
		g.Add(row[0], row[1].IRI(), row[2])
	}
	return g
}

// assertHolds checks that SPARQL and the exports show a graph, and that an import adds nothing.
func (d *testStore) assertHolds(t assert.TestingT, want rdf.Graph, importAgain func() (rdfio.Report, error), name string) {
	queried := d.queriedGraph()
	assert.True(t, rdf.Isomorphic(want, queried), "%s in SPARQL", name)
	assert.Len(t, queried, len(graphs.Distinct(want)), name)
	for _, syntax := range []rdf.Syntax{rdf.NTriples, rdf.Turtle, rdf.JSONLD} {
		assert.True(t, rdf.Isomorphic(want, rdftest.Read(d.T, syntax, d.export(syntax))), "%s in %v", name, syntax)
	}
	version := d.Service.Store().Status().Version
	report, err := importAgain()
	assert.NoError(t, err, name)
	assert.Zero(t, report.Kept, name)
	assert.Equal(t, version, d.Service.Store().Status().Version, name)
}

func TestAsIsKeepsPublishedFiles(t *testing.T) {
	var names []string
	for _, pattern := range []string{"oslc/*.ttl", "w3c/*/manifest.ttl", "w3c-sparql/sparql11/protocol/manifest.ttl"} {
		folder, rest, _ := strings.Cut(pattern, "/")
		found, err := filepath.Glob(filepath.Join(testenv.Shared(t, folder), rest))
		require.NoError(t, err)
		require.NotEmpty(t, found)
		names = append(names, found...)
	}
	for _, name := range names {
		content, err := os.ReadFile(name)
		require.NoError(t, err)
		d, document := newAsIsStore(t), "@base <https://old.example/file> . "+string(content)
		d.mustImport(document)
		d.assertHolds(t, turtleGraph(t, document), func() (rdfio.Report, error) { return d.tryImport(rdf.Turtle, document) }, name)
	}
}

func TestAsIsAdoptsNothing(t *testing.T) {
	d := newTestStore(t, here)
	d.mustImport(`:adopted a oslc_cm:ChangeRequest; dcterms:title "Adopted" .`)
	before := d.graph()
	document := `:adopted dcterms:subject "kept apart" .
		:invalid a oslc_cm:ChangeRequest; dcterms:created "yesterday"; oslc_cm:relatedChangeRequest :adopted .
		[] a oslc_rm:Requirement; dcterms:title "Blank" .
		:list :members (1 1 1 1 1 1 1 1 1 1 1 1 (2) []) .`
	d.Options.AsIs = true
	assert.Zero(t, d.mustImport(document).Created)
	d.assertHolds(t, append(before, turtleGraph(t, document)...), func() (rdfio.Report, error) { return d.tryImport(rdf.Turtle, document) }, "the store")
	require.NoError(t, d.Service.Read(t.Context(), access.Operator, func(r *resource.Reader) error {
		count, err := listing.Count(r, listing.Listing{})
		assert.Equal(t, 1, count)
		return err
	}))

	_, err := d.tryImport(rdf.Turtle, `:other :p 1 . </resources/1> :p 1 .`)
	require.ErrorIs(t, err, fault.AsIsAboutResource)
	assert.Empty(t, d.solutions("SELECT * { ?s :p 1 }"))
	d.Options.Type = "requirement"
	_, err = d.tryImport(rdf.Turtle, `:other :p 1 .`)
	require.ErrorIs(t, err, fault.AsIsMakesNoResources)
}

func TestListsThatBeginAlikeStayApart(t *testing.T) {
	for _, asIs := range []bool{false, true} {
		d := newTestStore(t, here)
		d.Options.AsIs = asIs
		first, second := `:s :p (1 2 3 4 5 6 7 8), [] .`, `:s :p (1 2 3 4 5 6 7 9), [], [] .`
		d.mustImport(first)
		d.mustImport(second)
		assert.Zero(t, d.mustImport(first).Kept+d.mustImport(second).Kept)
		assert.True(t, rdf.Isomorphic(turtleGraph(t, `:s :p (1 2 3 4 5 6 7 8), (1 2 3 4 5 6 7 9), [], [] .`), d.graph()), d.export(rdf.Turtle))
	}
}

// asGraph encodes quads as triples, so that datasets can be compared up to their blank nodes.
func asGraph(quads []rdf.Quad) (g rdf.Graph) {
	seen := map[rdf.Quad]bool{}
	for i, q := range quads {
		if seen[q] {
			continue
		}
		seen[q] = true
		node := rdf.Blank("quad " + strconv.Itoa(i))
		g.Add(node, "urn:x:subject", q.Subject)
		g.Add(node, q.Predicate, q.Object)
		g.Add(node, "urn:x:graph", q.Graph)
	}
	return g
}

func readQuads(t *testing.T, document string) (quads []rdf.Quad) {
	for r := rdf.NewReader(strings.NewReader(document), rdf.NQuads, rdf.ReadOptions{}); ; {
		q, err := r.Next()
		if errors.Is(err, io.EOF) {
			return quads
		}
		require.NoError(t, err)
		quads = append(quads, q)
	}
}

// randomQuads generates dense datasets, in which blank nodes are shared in every way. Default
// graph and named graphs have different predicates, by which a test can tell them apart.
func randomQuads(t *rapid.T) (quads []rdf.Quad, document string) {
	nodes := rapid.SampledFrom([]rdf.Term{
		rdf.IRI("https://old.example/a").Term(), rdf.IRI("https://old.example/a#b").Term(), rdf.IRI("https://old.example/c").Term(),
		rdf.Blank("u"), rdf.Blank("v"), rdf.Blank("w"), rdf.Blank("x"), rdf.Blank("y"), rdf.Blank("z"),
	})
	inDefault := rapid.SampledFrom([]rdf.IRI{"https://old.example/p", "https://old.example/p", "http://www.w3.org/1999/02/22-rdf-syntax-ns#subject"})
	var text bytes.Buffer
	named := rapid.IntRange(0, 3).Draw(t, "named")
	for range rapid.IntRange(1, 14).Draw(t, "count") {
		q := rdf.Quad{Triple: rdf.Triple{Subject: nodes.Draw(t, "s"), Predicate: inDefault.Draw(t, "p"), Object: rapid.OneOf(nodes, rapid.Just(rdf.String("text"))).Draw(t, "o")}}
		if rapid.IntRange(0, 3).Draw(t, "isNamed") < named {
			q.Graph, q.Predicate = nodes.Draw(t, "g"), "https://old.example/named"
		}
		quads = append(quads, q)
		text.WriteString(q.Subject.String() + " <" + string(q.Predicate) + "> " + q.Object.String() + " " + q.Graph.String() + " .\n")
	}
	return quads, text.String()
}

func TestAsIsKeepsAnyDataset(t *testing.T) {
	queries := []string{
		"SELECT ?s ?o { ?s :p ?x . ?x :p|:named ?o }",
		"SELECT ?s ?o { ?s (:p|^:named)+ ?o }",
		"SELECT DISTINCT ?s ?o { ?s ?p ?x . ?o ?q ?x FILTER(isBlank(?x) && ?s != ?o) }",
		"SELECT ?s (COUNT(*) AS ?o) { ?x ?p ?s FILTER NOT EXISTS { ?s :named ?x } } GROUP BY ?s",
		"SELECT ?s ?o { ?x :p ?s BIND(COALESCE(?x) AS ?y) ?o :p ?y }",
	}
	rapid.Check(t, func(r *rapid.T) {
		quads, document := randomQuads(r)
		d := newAsIsStore(t)
		load := func() (rdfio.Report, error) { return d.tryImport(rdf.NQuads, document) }
		_, err := load()
		require.NoError(r, err)
		var union rdf.Graph
		for _, q := range quads {
			union = append(union, q.Triple)
		}
		d.assertHolds(r, union, load, document)

		inDefault := func(q rdf.Quad) bool { return q.Predicate != "https://old.example/named" }
		want := asGraph(slices.DeleteFunc(quads, inDefault))
		assert.True(r, rdf.Isomorphic(want, asGraph(slices.DeleteFunc(readQuads(t, d.export(rdf.NQuads)), inDefault))), "exported graphs of %s", document)
		var queried []rdf.Quad
		for _, row := range d.solutions("SELECT ?s ?p ?o ?g { GRAPH ?g { ?s ?p ?o } }") {
			queried = append(queried, rdf.Quad{Triple: rdf.Triple{Subject: row[0], Predicate: row[1].IRI(), Object: row[2]}, Graph: row[3]})
		}
		assert.True(r, rdf.Isomorphic(want, asGraph(slices.DeleteFunc(queried, inDefault))), "queried graphs of %s", document)

		// Joins pass through blank nodes as they do in memory.
		inMemory := sparql.NewDataset(d.queriedGraph(), nil)
		for _, text := range queries {
			d.query(text, func(e *sparqlquery.Evaluation) error {
				got, err := collectSolutions(e.Solutions())
				expected, expectedErr := collectSolutions(e.Query.Solutions(t.Context(), inMemory, sparql.Options{}))
				assert.ElementsMatch(r, expected, got, "%s on %s", text, document)
				return errors.Join(err, expectedErr)
			})
		}
	})
}
