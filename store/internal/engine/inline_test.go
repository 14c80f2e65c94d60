package engine

import (
	"context"
	"runtime"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/rdf"
	"oslcd/store/internal/eval"
	"oslcd/store/query"
	"oslcd/vocab"
)

// A countingContext counts how often it is asked, which an evaluation does every few steps.
type countingContext struct {
	context.Context
	asked *int
}

func (c countingContext) Err() error {
	*c.asked++
	return c.Context.Err()
}

func TestAPathThroughSharedNodesVisitsEachOnce(t *testing.T) {
	const link, nodes = vocab.DCCreator, 20
	db := openTest(t, t.TempDir(), defaultTuning)
	// In each record, every node links to every other, and only the last has a name.
	for n, name := range []string{"b", "a"} {
		r := titled(n, "Large")
		node := func(i int) rdf.Term { return (r.IRI + "#" + rdf.IRI(strconv.Itoa(i))).Term() }
		r.Graph.Add(r.Subject(), link, node(0))
		for i := range nodes * nodes {
			r.Graph.Add(node(i/nodes), link, node(i%nodes))
		}
		r.Graph.Add(node(nodes-1), vocab.FOAFName, rdf.String(name))
		put(t, db, r)
	}
	named := query.Equals(vocab.FOAFName, rdf.String("a"))
	for range 5 {
		named = query.Nested{Property: link, Where: named}
	}
	byName := []query.SortKey{{Path: []rdf.IRI{link, link, link, link, link, vocab.FOAFName}}}
	read(t, db, func(v *View) {
		find := func(q query.Query) []rdf.IRI {
			ctx := countingContext{t.Context(), new(int)}
			result, err := v.Query().Find(ctx, eval.Everything, q, query.Page{})
			require.NoError(t, err)
			assert.Less(t, *ctx.asked, 20)
			return irisOf(t, v, result.Hits)
		}
		assert.Equal(t, []rdf.IRI{resource(1)}, find(query.Query{Where: named}))
		assert.Equal(t, []rdf.IRI{resource(1), resource(0)}, find(query.Query{OrderBy: byName}))
	})
}

func TestUndoingManyChangesCopiesTheRecordOnce(t *testing.T) {
	undoAll := func(n int) uint64 {
		db := openTest(t, t.TempDir(), defaultTuning)
		var first rdf.Graph
		for version := range n {
			r := titled(1, strconv.Itoa(version%3))
			for i := range 10 * n {
				r.Graph.Add(r.Subject(), vocab.DCSubject, rdf.String(strconv.Itoa(i)))
			}
			if version == 0 {
				first = r.Graph
			}
			put(t, db, r)
		}
		var before, after runtime.MemStats
		flushNow(t, db)
		read(t, db, func(v *View) {
			runtime.ReadMemStats(&before)
			r, err := v.RecordAsOf(1, 1)
			runtime.ReadMemStats(&after)
			require.NoError(t, err)
			assert.ElementsMatch(t, first, r.Graph)
		})
		return after.TotalAlloc - before.TotalAlloc
	}
	assert.Less(t, undoAll(80), 25*undoAll(8))
}
