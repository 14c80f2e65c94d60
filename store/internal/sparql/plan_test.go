package sparql_test

import (
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"testing"

	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
	"oslcd/store/sparql"
	"oslcd/vocab"
)

const itemCount = 4000

// itemStore has items that each link to the next, and have a title of their own. The items 7 and 8
// have sizes that are equal, but not the same term.
func itemStore(t *testing.T) *testStore {
	s := newTestStore(t)
	item := func(i int) rdf.IRI { return rdf.IRI(fmt.Sprint("ex:item", i%itemCount)) }
	check(t, s.Bulk(t.Context(), func(tx *store.Tx) error {
		for i := range itemCount {
			r, size := &record.Record{Header: record.Header{IRI: item(i)}}, rdf.Typed(strconv.Itoa(i), vocab.XSDInteger)
			if i == 8 {
				size = rdf.Typed("7.0", vocab.XSDDecimal)
			}
			r.Graph.Add(r.Subject(), vocab.RDFType, rdf.IRI("ex:Item").Term())
			r.Graph.Add(r.Subject(), vocab.DCTitle, rdf.String(fmt.Sprint("valve t", i)))
			r.Graph.Add(r.Subject(), "ex:next", item(i+1).Term())
			r.Graph.Add(r.Subject(), "ex:size", size)
			if i < 2 {
				r.Graph.Add(r.Subject(), "ex:rare", item(0).Term())
			}
			if err := tx.Put(r); err != nil {
				return err
			}
		}
		return nil
	}))
	s.reopen(t)
	return s
}

func TestTheWayAQueryIsWrittenDoesNotMultiplyItsWork(t *testing.T) {
	const (
		title = " <" + string(vocab.DCTitle) + "> "
		// Budgets, in checks of the context.
		few, linear = 6, 400
	)
	cases := []struct {
		query        string
		rows, checks int
	}{
		{`SELECT * { VALUES ?p { <ex:rare> "text" } ?s ?p ?o }`, 2, few},
		{`SELECT * { VALUES ?p { <ex:rare> } ?s ?p ?s }`, 1, few},
		{`SELECT * { ?s ?p <ex:Item> FILTER(?p = <ex:rare>) }`, 0, few},
		{`SELECT * { ?s ?p ?o FILTER(?o IN ("valve t7", "valve t8", "valve t7")) }`, 2, 30},
		{`SELECT * { ?s ?p ?o FILTER(?o = 7) }`, 2, linear},
		{`SELECT * { ?s a <ex:Item> OPTIONAL { ?s <ex:next> ?n } ?s` + title + `"valve t7" }`, 1, few},
		{`SELECT * { ?s <ex:size> ?n BIND(?n + 1 AS ?m) ?s <ex:rare> [] }`, 2, few},
		{`SELECT * { ?s <ex:size> ?n { ?s <ex:rare> [] } UNION { ?s` + title + `"valve t7" } }`, 3, few},
		{`SELECT * { OPTIONAL { ?s <ex:next> ?n } ?s a <ex:Item> }`, itemCount, linear},
		{`SELECT * { GRAPH ?g { ?s a <ex:Item>;` + title + `"valve t7" } }`, 1, few},
		{`SELECT * { ?a <ex:next> ?x . ?b <ex:size> ?n FILTER(?x = ?b) }`, itemCount, linear},
		{`SELECT * { ?a` + title + `?x . ?b` + title + `?y FILTER(sameTerm(?y, ?x)) }`, itemCount, linear},
		{`SELECT * { ?a a <ex:Item> OPTIONAL { ?b <ex:next> ?x FILTER(?x = ?a) } FILTER(BOUND(?b)) }`, itemCount, linear},
		{`SELECT * { ?a a <ex:Item> FILTER EXISTS { ?b <ex:next> ?x FILTER(?x = ?a) } }`, itemCount, linear},
		{`SELECT * { <ex:item7> <ex:size> ?x . ?b <ex:size> ?y FILTER(?x = ?y) }`, 2, linear},
		{`SELECT * { ?s a ?class . ?class <ex:within>* ?super }`, itemCount, 3 * itemCount}, // each row looks the class up,
		{`SELECT DISTINCT ?p { ?s ?p ?o } ORDER BY ?p`, 5, linear},
	}
	check(t, itemStore(t).View(t.Context(), func(v *store.View) error {
		d, err := v.SPARQL(store.SPARQLOptions{})
		check(t, err)
		for _, c := range cases {
			q, err := sparql.ParseQuery(c.query, sparql.ParseOptions{})
			check(t, err)
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			rows := 0
			for _, err = range q.Solutions(&budget{t.Context(), c.checks + checksToOpen}, d, sparql.Options{MaxMemory: 2 << 20}) {
				rows++
			}
			runtime.ReadMemStats(&after)
			if allocated := after.TotalAlloc - before.TotalAlloc; err != nil || rows != c.rows || allocated > 32<<20 {
				t.Errorf("%s\ngave %d rows, want %d; allocated %d bytes; error: %v", c.query, rows, c.rows, allocated, err)
			}
		}
		return nil
	}))
}

// checksToOpen is allowed to every query.
const checksToOpen = 4

func TestASearchFindsOnlySubjectsOfTheActiveGraph(t *testing.T) {
	const search = " <" + string(vocab.OwnSearch) + "> "
	check(t, itemStore(t).View(t.Context(), func(v *store.View) error {
		d, err := v.SPARQL(store.SPARQLOptions{})
		check(t, err)
		for query, want := range map[string][]string{
			`SELECT ?g { GRAPH ?g { ?s` + search + `"t7" } }`:                                 {"ex:item7"},
			`SELECT ?s FROM <ex:item1> FROM <ex:item2> { ?s` + search + `"valve" }`:           {"ex:item1", "ex:item2"},
			`SELECT ?n { GRAPH <ex:item1> { ?s <ex:next> ?n . ?n` + search + `"valve" } }`:    nil,
			`SELECT ?n { <ex:item1> <ex:next> ?n . GRAPH ?n { ?n` + search + `"valve t2" } }`: {"ex:item2"},
		} {
			a, err := execute(t, d, query)
			check(t, err)
			var got []string
			for _, row := range a.Solutions {
				got = append(got, row[0].Value())
			}
			if !slices.Equal(got, want) {
				t.Errorf("%s\ngave %d rows, starting with %q, want %q", query, len(got), got[:min(3, len(got))], want)
			}
		}
		return nil
	}))
}
