package engine

import (
	"bytes"
	"errors"
	"maps"
	"runtime"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/base/codec"
	"oslcd/rdf"
	"oslcd/store/internal/eval"
	"oslcd/store/record"
	"oslcd/vocab"
)

func only(properties ...rdf.IRI) *codec.PropertySet {
	wanted := new(codec.PropertySet)
	for _, property := range properties {
		wanted.Add(property)
	}
	return wanted
}

func loadTitle(t *testing.T, v *View, n int) string {
	t.Helper()
	var r record.Record
	require.NoError(t, v.LoadIRI(&eval.Everything, &r, resource(n), only(vocab.DCTitle)))
	return r.Value(vocab.DCTitle).Value()
}

func TestAnExcerptAgreesWithTheFullRecord(t *testing.T) {
	for seed := range seeds(30) {
		mt := newModelTest(t, openTest(t, t.TempDir(), neverIndexing), seed)
		mt.write(mt.subjects)
		for range 20 {
			mt.write(3)
			read(t, mt.db, func(v *View) {
				for _, iri := range slices.Sorted(maps.Keys(mt.model.records)) {
					want, err := v.record(v.Number(iri))
					require.NoError(t, err)
					properties := []rdf.IRI{vocab.DCTitle}
					if len(want.Graph) > 0 {
						properties = []rdf.IRI{pick(mt.generator, want.Graph...).Predicate, pick(mt.generator, want.Graph...).Predicate}
					}
					want.Graph = slices.DeleteFunc(want.Graph, func(t rdf.Triple) bool {
						return t.Subject == want.Subject() && !slices.Contains(properties, t.Predicate)
					})
					got := new(record.Record)
					require.NoError(t, v.LoadIRI(&eval.Everything, got, iri, only(properties...)))
					require.Equal(t, want.Header, got.Header)
					require.True(t, slices.Equal(want.Graph, got.Graph), "%v\n%v", want.Graph, got.Graph)
				}
			})
		}
	}
}

func TestEachViewLoadsItsOwnVersionOfAnExcerpt(t *testing.T) {
	db := openTest(t, t.TempDir(), neverIndexing)
	put(t, db, titled(1, "old"))
	read(t, db, func(earlier *View) {
		assert.Equal(t, "old", loadTitle(t, earlier, 1))
		put(t, db, titled(1, "new"))
		for range 2 {
			read(t, db, func(later *View) { assert.Equal(t, "new", loadTitle(t, later, 1)) })
			assert.Equal(t, "old", loadTitle(t, earlier, 1))
		}
	})
}

func TestAWriteLoadsItsOwnExcerptsAndCachesNone(t *testing.T) {
	db, refused := openTest(t, t.TempDir(), neverIndexing), errors.New("refused")
	put(t, db, titled(1, "kept"))
	read(t, db, func(v *View) { assert.Equal(t, "kept", loadTitle(t, v, 1)) })
	var own record.Record
	require.ErrorIs(t, db.Write(t.Context(), func(tx *Tx) error {
		return errors.Join(tx.Put(titled(1, "never stored")), tx.LoadIRI(&eval.Everything, &own, resource(1), only(vocab.DCTitle)), refused)
	}), refused)
	assert.Equal(t, "never stored", own.Value(vocab.DCTitle).Value())
	read(t, db, func(v *View) { assert.Equal(t, "kept", loadTitle(t, v, 1)) })
}

func TestRecordsThatShareASlotAreToldApart(t *testing.T) {
	db := openTest(t, t.TempDir(), neverIndexing)
	put(t, db, titled(1, "one"), titled(2, "two"))
	read(t, db, func(v *View) {
		assert.Equal(t, "one", loadTitle(t, v, 1))
		v.excerpts.slot(2).cached.Store(v.excerpts.slot(1).cached.Load())
		assert.Equal(t, "two", loadTitle(t, v, 2))
	})
}

func TestAWrongIDCacheEntryIsIgnored(t *testing.T) {
	db := openTest(t, t.TempDir(), neverIndexing)
	put(t, db, titled(1, "one"), titled(2, "two"))
	for _, cached := range []uint32{1, 3} {
		for i := range db.idCache {
			db.idCache[i].Store(cached)
		}
		read(t, db, func(v *View) {
			assert.Equal(t, "two", loadTitle(t, v, 2))
			assert.ErrorIs(t, v.LoadIRI(&eval.Everything, new(record.Record), resource(3), nil), ErrNotFound)
		})
	}
}

func anExcerptIsNeverOlderThanItsView(t *testing.T, open opener) {
	db, other := open(defaultTuning), open(defaultTuning)
	put(t, db, titled(1, "first"))
	var written atomic.Bool
	var readers sync.WaitGroup
	for range 3 {
		readers.Go(func() {
			for last := false; !last; runtime.Gosched() {
				last = written.Load()
				assert.NoError(t, other.Read(t.Context(), func(v *View) error {
					var part record.Record
					full, err := v.record(v.Number(resource(1)))
					if err = errors.Join(err, v.LoadIRI(&eval.Everything, &part, resource(1), only(vocab.DCTitle))); err == nil {
						assert.Equal(t, full.Header, part.Header)
						assert.True(t, slices.Equal(full.Graph, part.Graph), "%v\n%v", full.Graph, part.Graph)
					}
					return err
				}))
			}
		})
	}
	defer readers.Wait()
	defer written.Store(true)
	for n := range 30 {
		put(t, db, titled(1, strconv.Itoa(n)))
	}
	require.NoError(t, db.Write(t.Context(), func(tx *Tx) error { return tx.Delete(resource(1)) }))
}

// Both histories have the same record numbers and versions, so the cache must be dropped.
func aRestoreDropsTheCachedExcerpts(t *testing.T, open opener) {
	source := openTest(t, t.TempDir(), defaultTuning)
	put(t, source, titled(2, "restored two"), titled(1, "restored one"))
	db, other := open(defaultTuning), open(defaultTuning)
	put(t, db, titled(1, "one"), titled(2, "two"))
	expect := func(want ...string) {
		for _, node := range []*DB{db, other} {
			read(t, node, func(v *View) { assert.Equal(t, want, []string{loadTitle(t, v, 1), loadTitle(t, v, 2)}) })
		}
	}
	expect("one", "two")
	require.NoError(t, db.Restore(t.Context(), bytes.NewReader(backupOf(t, source)), true))
	expect("restored one", "restored two")
}

func TestAFailedCommitCachesNoExcerpt(t *testing.T) {
	db, failure := openTest(t, t.TempDir(), neverIndexing), errors.New("the disk failed")
	put(t, db, titled(1, "kept"))
	require.ErrorIs(t, db.exclusively(t.Context(), func() error {
		return db.commit(func(v *View) error {
			tx := v.begin()
			return errors.Join(tx.Put(titled(1, "never stored")), v.applyTx(tx), v.LoadIRI(&eval.Everything, new(record.Record), resource(1), only(vocab.DCTitle)), failure)
		})
	}), failure)
	put(t, db, titled(2, "takes the version that the failed commit had"))
	read(t, db, func(v *View) { assert.Equal(t, "kept", loadTitle(t, v, 1)) })
}
