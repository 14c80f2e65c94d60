package engine

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/base/codec"
	"oslcd/store/internal/eval"
	"oslcd/store/record"
)

func putMany(t *testing.T, db *DB, n int, title string) {
	t.Helper()
	require.NoError(t, db.Bulk(t.Context(), func(tx *Tx) (err error) {
		for i := range n {
			err = errors.Join(err, tx.Put(titled(i, title)))
		}
		return err
	}))
}

// addConfiguration returns the bytes of the pages that its commit writes.
func addConfiguration(t *testing.T, db *DB, c Configuration) int64 {
	t.Helper()
	var written int64
	require.NoError(t, db.Write(t.Context(), func(tx *Tx) error {
		bolt := tx.tx
		bolt.OnCommit(func() { written = new(bolt.Stats()).GetPageAlloc() })
		_, err := tx.AddConfiguration(c)
		return err
	}))
	require.Positive(t, written)
	return written
}

func TestABaselineAndAStreamCostTheSameAtAnySize(t *testing.T) {
	costs := map[int][]int64{}
	for _, size := range []int{200, 20_000} {
		db := openTest(t, t.TempDir(), neverIndexing)
		putMany(t, db, size, "a")
		for _, c := range []Configuration{{Project: "main", Baseline: true}, {Project: "main", Parent: sampleBaseline}, {Project: "main", Baseline: true, Parent: sampleStream}} {
			costs[size] = append(costs[size], addConfiguration(t, db, c))
		}
		read(t, db, func(v *View) {
			assert.Equal(t, []int{size, size}, []int{int(v.Last), int(v.Head)}, "nothing is copied")
		})
	}
	assert.Equal(t, costs[200], costs[20_000])
	assert.Less(t, costs[200][0], int64(100_000))
}

// A countingSource counts the records that are read.
type countingSource struct {
	*View
	reads int
}

func (s *countingSource) Packed(id uint32) codec.Packed {
	s.reads++
	return s.View.Packed(id)
}

func TestComparingGrowsWithWhatChanged(t *testing.T) {
	type cost struct{ found, reads, steps, cursors, entries int }
	measure := func(size, changed int) (c cost) {
		db := openTest(t, t.TempDir(), neverIndexing)
		putMany(t, db, size, "a")
		addConfiguration(t, db, Configuration{Project: "main", Baseline: true})
		putMany(t, db, changed, "b")
		read(t, db, func(v *View) {
			o, err := v.Overlay([]record.ConfigurationID{sampleBaseline})
			require.NoError(t, err)
			e, source := v.Query(), &countingSource{View: v}
			e.Source = source
			differing, err := e.Differences(t.Context(), eval.Everything, eval.Scope{All: true, Overlay: o})
			require.NoError(t, err)
			c = cost{len(differing), source.reads, int(e.Steps), int(new(v.tx.Stats()).GetCursorCount()), int(o.Added.Count())}
		})
		return c
	}
	few := measure(200, 10)
	assert.Equal(t, few, measure(20_000, 10))
	many := few
	many.found, many.entries = 100, 100
	assert.Equal(t, many, measure(200, 100))
	assert.Equal(t, 10, few.found)
}
