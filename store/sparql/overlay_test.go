package sparql_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/sparql"
)

var overlayPatterns = []string{
	`?s ?p ?o`, `?s :p0 ?o`, `?s :p0 :n1`, `:n1 ?p ?o`, `?s ?p :n2`, `?s :p0 :n1 ; :p1 ?o`, `?s :p0 :n1 ; :p1 :n2`, `?s :p0 ?p ; :p1 ?o`,
	`?s :p0 ?p . ?p :p1 ?o`, `?s :p0 ?o . ?p :p1 ?o`, `?s :p2 ?o FILTER (?o > 0)`, `?s :p2 1 ; :p1 ?o`, `:n0 :p0+ ?o`, `?s :p1* :n3`,
	`?s :p0 ?o FILTER NOT EXISTS { ?o :p1 :n1 }`, `GRAPH ?p { ?s :p0 ?o }`, `GRAPH :n1 { ?s ?p ?o }`,
}

func solutionsOf(t *testing.T, pattern string, d *sparql.Dataset) (rows []string) {
	t.Helper()
	q, err := sparql.ParseQuery(`PREFIX : <urn:x:> SELECT ?s ?p ?o {`+pattern+`}`, sparql.ParseOptions{})
	require.NoError(t, err)
	for row, err := range q.Solutions(t.Context(), d, sparql.Options{}) {
		require.NoError(t, err)
		rows = append(rows, fmt.Sprint(row))
	}
	return rows
}

func randomTriple(r *rand.Rand) rdf.Triple {
	node := func() rdf.Term { return rdf.IRI(fmt.Sprint("urn:x:n", r.IntN(6))).Term() }
	t := rdf.Triple{Subject: node(), Predicate: rdf.IRI(fmt.Sprint("urn:x:p", r.IntN(3))), Object: node()}
	if t.Predicate == "urn:x:p2" {
		t.Object = rdf.Typed(fmt.Sprint(r.IntN(3)), "http://www.w3.org/2001/XMLSchema#integer")
	}
	return t
}

func TestAnOverlayAnswersLikeTheChangedGraph(t *testing.T) {
	for seed := range uint64(4) {
		r, model := rand.New(rand.NewPCG(seed, 0)), map[rdf.Triple]bool{}
		for range 25 {
			model[randomTriple(r)] = true
		}
		s, err := store.Open(t.TempDir(), store.Options{})
		require.NoError(t, err)
		write := s.Update
		if seed%2 == 0 {
			write = s.Bulk
		}
		require.NoError(t, write(t.Context(), func(tx *store.Tx) error { return tx.Add(slices.Collect(maps.Keys(model))...) }))
		require.NoError(t, s.View(t.Context(), func(v *store.View) error {
			base, err := v.SPARQL(store.SPARQLOptions{})
			require.NoError(t, err)
			changeAndCompare(t, r, sparql.NewOverlay(base), model)
			return nil
		}))
		require.NoError(t, s.Close())
	}
}

func changeAndCompare(t *testing.T, r *rand.Rand, overlay *sparql.Overlay, model map[rdf.Triple]bool) {
	t.Helper()
	for range 60 {
		triple, present := randomTriple(r), r.IntN(3) == 0
		overlay.Set(rdf.Quad{Triple: triple}, present)
		overlay.Set(rdf.Quad{Triple: triple, Graph: triple.Subject}, present)
		model[triple] = present
		var all rdf.Graph
		named := map[rdf.IRI]rdf.Graph{}
		for triple, present := range model {
			if present {
				all, named[triple.Subject.IRI()] = append(all, triple), append(named[triple.Subject.IRI()], triple)
			}
		}
		for _, pattern := range overlayPatterns {
			require.ElementsMatch(t, solutionsOf(t, pattern, sparql.NewDataset(all, named)), solutionsOf(t, pattern, overlay.Dataset()), pattern)
		}
	}
}
