package store_test

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
	"oslcd/store/sparql"
)

// After many tests for an incoming link, the store collects the property's targets. They must be
// those of the links that the view has now.
func TestNotExistsCountsOnlyVisibleAndCurrentIncomingLinks(t *testing.T) {
	const needs, covers = 400, rdf.IRI("urn:x:covers")
	need := func(n int) rdf.Term { return rdf.IRI("urn:need:" + strconv.Itoa(n)).Term() }
	test := func(n int, project string, subject rdf.Term, target rdf.Term) *record.Record {
		r := &record.Record{Header: record.Header{IRI: rdf.IRI("urn:test:" + strconv.Itoa(n)), Project: project}}
		if subject.IsZero() {
			subject = r.Subject()
		}
		r.Graph.Add(subject, covers, target)
		return r
	}
	dir := t.TempDir()
	s, err := store.Open(dir, store.Options{})
	require.NoError(t, err)
	require.NoError(t, s.Update(t.Context(), func(tx *store.Tx) (err error) {
		for n := 0; n < needs && err == nil; n++ {
			err = tx.Add(rdf.Triple{Subject: need(n), Predicate: "urn:x:is", Object: rdf.String("need")})
			if err == nil && n < 300 {
				err = tx.Put(test(n, [...]string{"", "", "hidden"}[n%3], rdf.Term{}, need(n)))
			}
		}
		return err
	}))
	require.NoError(t, s.Close()) // which indexes all
	s, err = store.Open(dir, store.Options{})
	require.NoError(t, err)
	defer s.Close()

	q, err := sparql.ParseQuery(`SELECT (COUNT(*) AS ?n) { ?r <urn:x:is> "need" FILTER NOT EXISTS { ?s <urn:x:covers> ?r } }`, sparql.ParseOptions{})
	require.NoError(t, err)
	uncovered := func(v *store.View) (counts []string) {
		for _, scope := range []store.Scope{{All: true}, {Projects: []string{""}}} {
			d, err := v.In(scope).SPARQL(store.SPARQLOptions{})
			assert.NoError(t, err)
			for solution, err := range q.Solutions(t.Context(), d, sparql.Options{}) {
				if assert.NoError(t, err) {
					counts = append(counts, solution[0].Value())
				}
			}
		}
		return counts
	}
	require.NoError(t, s.Update(t.Context(), func(tx *store.Tx) error {
		assert.Equal(t, []string{"100", "200"}, uncovered(tx.View))
		assert.NoError(t, tx.Delete("urn:test:297"))
		assert.NoError(t, tx.Put(test(298, "", rdf.Term{}, need(398))))
		assert.NoError(t, tx.Put(test(300, "", rdf.Blank("step"), need(399))))
		assert.NoError(t, tx.Put(test(301, "", rdf.Term{}, need(397))))
		assert.Equal(t, []string{"99", "199"}, uncovered(tx.View))
		return nil
	}))
}
