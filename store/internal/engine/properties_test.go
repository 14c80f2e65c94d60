package engine

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/rdf"
	"oslcd/store/internal/eval"
	"oslcd/vocab"
)

func TestPropertiesInUse(t *testing.T) {
	db := openTest(t, t.TempDir(), neverIndexing)
	const own, inner, secret, dropped rdf.IRI = "urn:x:own", "urn:x:inner", "urn:x:secret", "urn:x:dropped"
	first, hidden, changed := titled(1, "a"), titled(2, "b"), titled(3, "c")
	first.Graph.Add(first.Subject(), own, rdf.Blank("n"))
	first.Graph.Add(rdf.Blank("n"), inner, rdf.String("x"))
	hidden.Project = "other"
	hidden.Graph.Add(hidden.Subject(), secret, rdf.String("x"))
	changed.Graph.Add(changed.Subject(), dropped, rdf.String("x"))
	want := func(scope eval.Scope, properties ...rdf.IRI) {
		t.Helper()
		read(t, db, func(v *View) {
			found, err := v.Query().Properties(t.Context(), scope)
			require.NoError(t, err)
			require.Equal(t, properties, found)
		})
	}
	main := eval.Scope{Projects: []string{"main"}}

	put(t, db, first, hidden, changed)
	want(main, vocab.DCTitle, dropped, inner, own)
	flushNow(t, db)
	want(main, vocab.DCTitle, dropped, inner, own)
	put(t, db, titled(3, "c")) // the index still shows it as it was
	want(main, vocab.DCTitle, inner, own)
	want(eval.Scope{All: true}, vocab.DCTitle, inner, own, secret)
}

func TestAPropertyIsUsedOnlyInTheScopeOfItsRecords(t *testing.T) {
	db := openTest(t, t.TempDir(), neverIndexing)
	hidden := titled(2, "b")
	hidden.Project = "other"
	hidden.Graph.Add(hidden.Subject(), "urn:x:own", rdf.Blank("n"))
	hidden.Graph.Add(rdf.Blank("n"), "urn:x:inner", rdf.String("x"))
	put(t, db, titled(1, "a"), hidden)
	for range 2 { // in the tail, and then in the index
		read(t, db, func(v *View) {
			for _, property := range []rdf.IRI{"urn:x:own", "urn:x:inner"} {
				assert.True(t, v.Query().UsesIn(t.Context(), eval.Everything, property))
				assert.True(t, v.Query().UsesIn(t.Context(), eval.Scope{Projects: []string{"other"}}, property))
				assert.False(t, v.Query().UsesIn(t.Context(), eval.Scope{Projects: []string{"main"}}, property))
			}
		})
		flushNow(t, db)
	}
}
