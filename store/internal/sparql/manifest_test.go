package sparql_test

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"oslcd/internal/testutil/testenv"
	"oslcd/rdf"
	"oslcd/store/internal/sparql/syntax"
	"oslcd/store/sparql"
	"oslcd/vocab"
)

const (
	// suiteBase stands for the folder of the W3C's tests.
	suiteBase = "http://suite.example/"

	mf = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#"
	qt = "http://www.w3.org/2001/sw/DataAccess/tests/test-query#"
	rs = "http://www.w3.org/2001/sw/DataAccess/tests/result-set#"
)

// A suiteTest is a test of evaluation or of a result format.
type suiteTest struct {
	name, text string
	query      *syntax.Query
	data       []rdf.IRI // the files of the default graph
	named      []rdf.IRI // the files of the named graphs
	result     rdf.IRI
	lax        bool // any number of duplicates may be left out
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func readFile(t *testing.T, file rdf.IRI) []byte {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(testenv.Shared(t, "w3c-sparql"), strings.TrimPrefix(string(file), suiteBase)))
	check(t, err)
	return content
}

// readGraph reads a file, whose blank nodes are in no other.
func readGraph(t *testing.T, file rdf.IRI) rdf.Graph {
	t.Helper()
	format := rdf.Turtle
	if path.Ext(string(file)) == ".rdf" {
		format = rdf.RDFXML
	}
	g, err := rdf.ReadGraph(bytes.NewReader(readFile(t, file)), format, rdf.ReadOptions{Base: file})
	check(t, err)
	for i := range g {
		for _, term := range []*rdf.Term{&g[i].Subject, &g[i].Object} {
			if term.IsBlank() {
				*term = rdf.Blank(path.Base(string(file)) + term.Value())
			}
		}
	}
	return g
}

func members(g rdf.Graph, property rdf.IRI) (items []rdf.Term) {
	for _, triple := range g {
		for cell := triple.Object; triple.Predicate == property && cell.IsBlank(); cell = g.Object(cell, vocab.RDFRest) {
			items = append(items, g.Object(cell, vocab.RDFFirst))
		}
	}
	return items
}

func suiteTests(t *testing.T) []suiteTest {
	t.Helper()
	return slices.Concat(
		readManifest(t, suiteBase+"sparql10/manifest.ttl"),
		readManifest(t, suiteBase+"sparql11/manifest-sparql11-query.ttl"),
		readManifest(t, suiteBase+"sparql11/manifest-sparql11-results.ttl"))
}

func readManifest(t *testing.T, file rdf.IRI) (tests []suiteTest) {
	t.Helper()
	g := readGraph(t, file)
	for _, included := range members(g, mf+"include") {
		tests = append(tests, readManifest(t, included.IRI())...)
	}
	for _, entry := range members(g, mf+"entries") {
		if kind := g.Object(entry, vocab.RDFType).IRI(); kind != mf+"QueryEvaluationTest" && kind != mf+"CSVResultFormatTest" {
			continue
		}
		action := g.Object(entry, mf+"action")
		queryFile := g.Object(action, qt+"query").IRI()
		_, fragment, _ := strings.Cut(entry.Value(), "#")
		test := suiteTest{
			name:   path.Dir(strings.TrimPrefix(string(file), suiteBase)) + "/" + fragment,
			text:   "BASE <" + string(queryFile) + "> " + string(readFile(t, queryFile)),
			result: g.Object(entry, mf+"result").IRI(),
			lax:    g.Has(entry, mf+"resultCardinality", rdf.IRI(mf+"LaxCardinality").Term()),
		}
		var err error
		test.query, err = syntax.ParseQuery(test.text, syntax.Options{})
		if err != nil {
			t.Fatal(test.name, err)
		}
		for data := range g.Objects(action, qt+"data") {
			test.data = append(test.data, data.IRI())
		}
		for data := range g.Objects(action, qt+"graphData") {
			test.named = append(test.named, data.IRI())
		}
		test.named = distinct(slices.Concat(test.named, test.query.From, test.query.FromNamed))
		tests = append(tests, test)
	}
	return tests
}

func (test suiteTest) quads(t *testing.T) (quads []rdf.Quad) {
	t.Helper()
	for i, file := range slices.Concat(test.data, test.named) {
		var name rdf.Term
		if i >= len(test.data) {
			name = file.Term()
		}
		for _, triple := range readGraph(t, file) {
			quads = append(quads, rdf.Quad{Triple: triple, Graph: name})
		}
	}
	return quads
}

var formats = map[string]sparql.Format{".srx": sparql.XML, ".srj": sparql.JSON, ".csv": sparql.CSV, ".tsv": sparql.TSV}

// expected reads a test's result.
func (test suiteTest) expected(t *testing.T) answer {
	t.Helper()
	if format, ok := formats[path.Ext(string(test.result))]; ok {
		return readResults(t, readFile(t, test.result), format)
	}
	g := readGraph(t, test.result)
	if test.query.Form == syntax.ConstructForm {
		return answer{graph: g}
	}
	var a answer
	set := slices.Collect(g.Subjects(vocab.RDFType, rdf.IRI(rs+"ResultSet").Term()))[0]
	if truth := g.Object(set, rs+"boolean"); !truth.IsZero() {
		a.Boolean = new(truth.Value() == "true")
	}
	for name := range g.Objects(set, rs+"resultVariable") {
		a.Variables = append(a.Variables, name.Value())
	}
	index := func(solution rdf.Term) int {
		n, _ := strconv.Atoi(g.Object(solution, rs+"index").Value()) // unordered solutions have none
		return n
	}
	for _, solution := range slices.SortedStableFunc(g.Objects(set, rs+"solution"), func(a, b rdf.Term) int { return cmp.Compare(index(a), index(b)) }) {
		row := make([]rdf.Term, len(a.Variables))
		for binding := range g.Objects(solution, rs+"binding") {
			row[slices.Index(a.Variables, g.Object(binding, rs+"variable").Value())] = g.Object(binding, rs+"value")
		}
		a.Solutions = append(a.Solutions, row)
	}
	return a
}

// readResults reads any format of results. A cell of CSV becomes a string or a blank node.
func readResults(t *testing.T, content []byte, format sparql.Format) (a answer) {
	t.Helper()
	var table [][]string
	var err error
	switch format {
	case sparql.CSV:
		table, err = csv.NewReader(bytes.NewReader(content)).ReadAll()
		check(t, err)
	case sparql.TSV:
		for line := range strings.Lines(string(content)) {
			table = append(table, strings.Split(strings.TrimRight(line, "\r\n"), "\t"))
		}
	default:
		results, err := sparql.ReadResults(bytes.NewReader(content), format)
		check(t, err)
		return answer{Results: *results}
	}
	a.Variables = table[0] // in TSV, with their "?"
	for _, cells := range table[1:] {
		row := make([]rdf.Term, len(cells))
		for i, cell := range cells {
			switch {
			case cell == "":
			case strings.HasPrefix(cell, "_:"):
				row[i] = rdf.Blank(cell)
			case format == sparql.CSV:
				row[i] = rdf.String(cell)
			default:
				g, err := rdf.ReadGraph(strings.NewReader(fmt.Sprintf("[] a %s .", cell)), rdf.Turtle, rdf.ReadOptions{})
				check(t, err)
				row[i] = g[0].Object
			}
		}
		a.Solutions = append(a.Solutions, row)
	}
	return a
}
