// Package sparql_test holds the executor and the store to the W3C's tests, and to a naive evaluator.
package sparql_test

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"path"
	"regexp"
	"slices"
	"strconv"
	"testing"
	"testing/synctest"

	"oslcd/internal/testutil/rdftest"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/sparql"
	"oslcd/vocab"
)

// An answer is the results of SELECT or ASK, or the graph of CONSTRUCT.
type answer struct {
	sparql.Results
	graph rdf.Graph
}

// asGraph returns a graph that is isomorphic to another's if the answers are the same.
func (a answer) asGraph(ordered bool) rdf.Graph {
	var g rdf.Graph
	for _, t := range a.graph {
		g.Add(t.Subject, t.Predicate, fold(t.Object))
	}
	self := rdf.IRI("is:answer").Term()
	if a.Boolean != nil {
		g.Add(self, "is:boolean", rdf.String(fmt.Sprint(*a.Boolean)))
	}
	for _, name := range a.Variables {
		g.Add(self, "is:variable", rdf.String(name))
	}
	for i, row := range a.Solutions {
		node := rdf.Blank(fmt.Sprint("row ", i))
		if ordered {
			node = rdf.IRI(fmt.Sprint("row:", i)).Term()
		}
		g.Add(self, "is:row", node)
		for j, term := range row {
			if !term.IsZero() {
				g.Add(node, rdf.IRI("variable:"+a.Variables[j]), fold(term))
			}
		}
	}
	return g
}

// through returns what a client reads once the results are written in a format.
func (a answer) through(t *testing.T, format sparql.Format) answer {
	t.Helper()
	var out bytes.Buffer
	if a.Boolean != nil {
		check(t, sparql.WriteBoolean(&out, format, *a.Boolean))
	} else {
		w := sparql.NewWriter(&out, format, a.Variables)
		for _, row := range a.Solutions {
			check(t, w.Write(row))
		}
		check(t, w.Close())
	}
	return readResults(t, out.Bytes(), format)
}

func withoutDuplicates(rows [][]rdf.Term) [][]rdf.Term {
	rows = slices.SortedFunc(slices.Values(rows), func(a, b []rdf.Term) int { return slices.CompareFunc(a, b, compareText) })
	return slices.CompactFunc(rows, slices.Equal)
}

// byValue names the tests whose numbers are compared by datatype and value, and not by their form.
var byValue = map[string]string{
	"sparql10/expr-ops/divide-numbers-cast": `it spells a quotient "1", and the tests of AVG spell one "2.0"`,
	"sparql11/aggregates/agg-avg-distinct":  "the form of a computed double is free",
	"sparql11/aggregates/agg-sum-distinct":  "the form of a computed double is free",
	"sparql11/cast/cast-double":             "the form of a computed double is free",
	"sparql11/cast/cast-float":              "the form of a computed float is free",
	"sparql11/aggregates/agg-min-02":        "it respells a double of the data",
	"sparql11/cast/cast-decimal":            "it respells doubles of the data",
	"sparql11/csv-tsv-res/tsv03":            "it respells a double of the data",
}

func respellNumbers(rows [][]rdf.Term) {
	for _, row := range rows {
		for i, term := range row {
			n, err := strconv.ParseFloat(term.Value(), 64)
			if err == nil && slices.Contains([]rdf.IRI{vocab.XSDDecimal, vocab.XSDDouble, vocab.XSD + "float"}, term.Datatype()) {
				row[i] = rdf.Typed(fmt.Sprint(n), term.Datatype())
			}
		}
	}
}

// verify compares an answer with the test's result, term by term and in the result's own format.
func (test suiteTest) verify(t *testing.T, got answer, err error) {
	t.Helper()
	if err != nil {
		t.Errorf("%s: %v", test.name, err)
		return
	}
	want := test.expected(t)
	if format, ok := formats[path.Ext(string(test.result))]; ok {
		got = got.through(t, format)
	}
	if test.lax && len(got.Solutions) <= len(want.Solutions) {
		got.Solutions, want.Solutions = withoutDuplicates(got.Solutions), withoutDuplicates(want.Solutions)
	}
	if byValue[test.name] != "" {
		respellNumbers(got.Solutions)
		respellNumbers(want.Solutions)
	}
	ordered := test.query.Select.OrderBy != nil
	if diff := rdftest.Diff(want.asGraph(ordered), got.asGraph(ordered)); diff != "" {
		t.Errorf("%s:\n%s\n%s", test.name, test.text, diff)
	}
}

// suiteSize is 283 tests of SPARQL 1.0, 232 of SPARQL 1.1, and 3 of CSV.
const suiteSize = 518

func TestW3CWithTheNaiveEvaluator(t *testing.T) {
	tests := suiteTests(t)
	for _, test := range tests {
		got, err := evaluate(test.query, newDataset(test.quads(t), false), math.MaxInt)
		test.verify(t, got.answer, err)
	}
	if len(tests) != suiteSize {
		t.Errorf("ran %d tests, want %d", len(tests), suiteSize)
	}
}

func TestW3CInMemory(t *testing.T) {
	tests := suiteTests(t)
	for _, test := range tests {
		got, err := execute(t, inMemory(test.quads(t), false), test.text)
		test.verify(t, got, err)
	}
	if len(tests) != suiteSize {
		t.Errorf("ran %d tests, want %d", len(tests), suiteSize)
	}
}

// A store's named graphs are its records, so it runs the tests that have none and ask for none.
func TestW3COnAStore(t *testing.T) {
	asksForGraphs := regexp.MustCompile(`(?i)\bGRAPH\s+[?$<:]`)
	byData, count := map[string][]suiteTest{}, 0
	for _, test := range suiteTests(t) {
		if test.named == nil && !asksForGraphs.MatchString(test.text) {
			key := fmt.Sprint(test.data)
			byData[key] = append(byData[key], test)
			count++
		}
	}
	if want := 470; count != want {
		t.Errorf("ran %d tests, want %d", count, want)
	}
	for _, key := range slices.Sorted(maps.Keys(byData)) {
		t.Run(byData[key][0].name, func(t *testing.T) {
			t.Parallel() // each waits for the disk
			synctest.Test(t, func(t *testing.T) { verifyOnAStore(t, byData[key]) })
		})
	}
}

// verifyOnAStore runs tests that share their data, before and after that is indexed.
func verifyOnAStore(t *testing.T, tests []suiteTest) {
	s := newTestStore(t)
	check(t, s.Update(t.Context(), func(tx *store.Tx) error {
		for _, r := range asRecords(tests[0].quads(t)) {
			check(t, tx.Put(r))
		}
		return nil
	}))
	for _, indexed := range []bool{false, true} {
		if indexed {
			s.reopen(t)
		}
		s.mustBeIndexed(t, indexed)
		t.Log("indexed:", indexed)
		check(t, s.View(t.Context(), func(v *store.View) error {
			d, err := v.SPARQL(store.SPARQLOptions{})
			check(t, err)
			for _, test := range tests {
				got, err := execute(t, d, test.text)
				test.verify(t, got, err)
			}
			return nil
		}))
	}
}
