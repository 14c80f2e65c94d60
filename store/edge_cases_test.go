package store_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// indexAll makes the index cover every record.
func indexAll(t *testing.T, s *store.Store) {
	t.Helper()
	require.NoError(t, s.Bulk(t.Context(), func(*store.Tx) error { return nil }))
	require.Zero(t, s.Status().Unindexed)
}

func TestPagesAtTheLimitsOfTheirFields(t *testing.T) {
	s := open(t, store.Options{})
	update(t, s, func(tx *store.Tx) error {
		for n := 1; n < 100; n++ {
			assert.NoError(t, tx.Add(title(rdf.IRI(fmt.Sprint("urn:x:", n)), fmt.Sprintf("a long common start %02d", n))))
		}
		return tx.Put(&record.Record{Header: record.Header{IRI: "urn:x:untitled"}})
	})
	indexAll(t, s)
	byTitle := query.Query{OrderBy: []query.SortKey{{Path: []rdf.IRI{vocab.DCTitle}}}}
	for _, c := range []struct {
		name string
		page query.Page
		want []uint32
		more bool
	}{
		{"the largest limit", query.Page{Skip: 97, Limit: math.MaxInt}, []uint32{98, 99, 100}, false},
		{"the largest skip", query.Page{Skip: math.MaxInt, Limit: 2}, nil, false},
		{"backward from the end", query.Page{From: query.Cursor{Backward: true}, Limit: 2}, []uint32{99, 100}, true},
		{"a sample", query.Page{Sample: true, Limit: 2}, []uint32{1, 81}, false},
	} {
		for _, q := range []query.Query{{}, byTitle} {
			for _, c.page.SkipTotal = range []bool{false, true} {
				t.Run(fmt.Sprint(c.name, q.OrderBy, c.page.SkipTotal), func(t *testing.T) {
					view(t, s, func(v *store.View) {
						result, err := v.Find(t.Context(), q, c.page)
						require.NoError(t, err)
						var numbers []uint32
						for _, hit := range result.Hits {
							numbers = append(numbers, hit.Number)
						}
						assert.Equal(t, c.want, numbers)
						assert.Equal(t, c.more, result.More)
					})
				})
			}
		}
	}
	view(t, s, func(v *store.View) {
		result, err := v.Find(t.Context(), query.Query{}, query.Page{From: query.Cursor{Anchor: math.MaxUint32}, SkipTotal: true})
		require.NoError(t, err)
		assert.Empty(t, result.Hits, "nothing follows the largest anchor")
	})
}

func TestEmptyAndInvalidConditions(t *testing.T) {
	s := open(t, store.Options{})
	update(t, s, func(tx *store.Tx) error { return tx.Add(title("urn:x:1", "a")) })
	indexAll(t, s)
	view(t, s, func(v *store.View) {
		for want, conditions := range [][]query.Condition{
			{query.Not{}, query.Or{}, query.Compare{}, query.Between{}, query.Match{}, query.Has{}, query.Nested{}, query.Inverse{}, query.Is{}, query.Equals(vocab.DCTitle, rdf.Term{})},
			{nil, query.And{}, query.And{nil}, query.Or{nil}},
		} {
			for _, c := range conditions {
				count, err := v.Count(t.Context(), c)
				require.NoError(t, err, "%#v", c)
				assert.Equal(t, want, count, "%#v", c)
			}
		}
		pointer := &query.Has{Property: vocab.DCTitle}
		for _, c := range []query.Condition{
			query.Compare{Operator: query.GreaterOrEqual + 1}, pointer, (*query.Not)(nil), query.And{pointer}, query.Or{pointer},
			query.Not{Condition: pointer}, query.Nested{Where: pointer}, query.Inverse{Where: pointer},
		} {
			_, err := v.Count(t.Context(), c)
			assert.ErrorIs(t, err, store.ErrInvalid, "%#v", c)
			_, err = v.Find(t.Context(), query.Query{Where: c}, query.Page{})
			assert.ErrorIs(t, err, store.ErrInvalid, "%#v", c)
		}
	})
}

func TestAWriteReadsTheHistoryOfARecordThatItChanged(t *testing.T) {
	s := open(t, store.Options{})
	update(t, s, func(tx *store.Tx) error { return tx.Add(title("urn:x:1", "first")) })
	var earlier record.Record
	var added []rdf.Graph
	update(t, s, func(tx *store.Tx) error {
		for _, text := range []string{"second", "third"} {
			if err := tx.Put(titled("", "urn:x:1", text)); err != nil {
				return err
			}
		}
		for change, err := range tx.Changes(t.Context(), store.ChangeRange{}) {
			if err != nil {
				return err
			}
			added = append(added, change.Added)
		}
		return tx.Load(&earlier, store.Key{IRI: "urn:x:1", AsOf: 2}, nil)
	})
	assert.Equal(t, []rdf.Graph{{title("urn:x:1", "first")}}, added)
	assert.Equal(t, rdf.Graph{title("urn:x:1", "second")}, earlier.Graph)
}

func TestAScopeFindsAProjectWithALongName(t *testing.T) {
	s, long := open(t, store.Options{}), strings.Repeat("p", 100)
	update(t, s, func(tx *store.Tx) error { return tx.Put(titled(long+"a", "urn:x:1", "a")) })
	update(t, s, func(tx *store.Tx) error { return tx.Put(titled(long+"b", "urn:x:2", "b")) })
	indexAll(t, s)
	view(t, s, func(v *store.View) {
		result, err := v.In(store.Scope{Projects: []string{long + "b"}}).Find(t.Context(), query.Query{}, query.Page{})
		require.NoError(t, err)
		assert.Equal(t, []query.Hit{{Number: 2}}, result.Hits)
	})
}

func TestASettingThatAWriteReadsBackIsACopy(t *testing.T) {
	s := open(t, store.Options{})
	update(t, s, func(tx *store.Tx) error {
		err := tx.SetSetting("kind", "key", []byte("value"))
		clear(tx.Setting("kind", "key"))
		return err
	})
	view(t, s, func(v *store.View) { assert.Equal(t, "value", string(v.Setting("kind", "key"))) })
}

// Once a store is closed, another process may own the directory and its scratch file.
func TestAClosedStoreRestoresNothing(t *testing.T) {
	dir := t.TempDir()
	s, err := store.Open(dir, store.Options{})
	require.NoError(t, err)
	var backup bytes.Buffer
	require.NoError(t, s.Backup(t.Context(), &backup))
	require.NoError(t, s.Close())
	scratch := filepath.Join(dir, "oslcd.db.new")
	require.NoError(t, os.WriteFile(scratch, nil, 0o600))

	require.ErrorIs(t, s.Restore(t.Context(), &backup, store.RestoreOptions{Force: true}), store.ErrClosed)
	assert.FileExists(t, scratch)
}

func TestAddRefusesATermThatCannotBeExported(t *testing.T) {
	s := open(t, store.Options{})
	add := func(object rdf.Term) error {
		return s.Update(t.Context(), func(tx *store.Tx) error {
			return tx.Add(rdf.Triple{Subject: pump.Term(), Predicate: grams, Object: object})
		})
	}
	for _, bad := range []rdf.Term{
		rdf.IRI("http://example.org/a b>").Term(), rdf.IRI("relative").Term(), rdf.String("\xff"), rdf.LangString("x", "not a tag"), rdf.Typed("1", "int"),
	} {
		require.ErrorIs(t, add(bad), store.ErrInvalid, bad)
	}
	for _, good := range []rdf.Term{rdf.IRI("/resources/7").Term(), rdf.Typed("1", "/units#gram"), rdf.LangString("Grüße", "de-CH"), rdf.Blank("b")} {
		require.NoError(t, add(good), good)
	}
	require.ErrorIs(t, s.Update(t.Context(), func(tx *store.Tx) error { return tx.Put(nil) }), store.ErrInvalid)
}

func TestRemoveRefusesABlankNodeLabelThatItMadeStale(t *testing.T) {
	s, seal := open(t, store.Options{}), rdf.Blank("seal")
	update(t, s, func(tx *store.Tx) error {
		return tx.Add(rdf.Triple{Subject: pump.Term(), Predicate: "urn:x:part", Object: seal},
			rdf.Triple{Subject: seal, Predicate: grams, Object: rdf.String("1")}, rdf.Triple{Subject: seal, Predicate: grams, Object: rdf.String("2")})
	})
	var weights []rdf.Quad
	view(t, s, func(v *store.View) { weights = collect(t, v.Match(t.Context(), rdf.Term{}, grams, rdf.Term{})) })
	require.Len(t, weights, 2)

	oneByOne := func(tx *store.Tx) error {
		assert.NoError(t, tx.Remove(weights[0].Triple))
		return tx.Remove(weights[1].Triple)
	}
	require.ErrorIs(t, s.Update(t.Context(), oneByOne), store.ErrInvalid)
	update(t, s, func(tx *store.Tx) error { return tx.Remove(weights[0].Triple, weights[1].Triple) })
	view(t, s, func(v *store.View) {
		assert.Empty(t, collect(t, v.Match(t.Context(), rdf.Term{}, grams, rdf.Term{})))
		assert.Len(t, collect(t, v.Records(0, 0)), 1)
	})
}

func TestOpenSaysThatAFileIsNoDirectory(t *testing.T) {
	path := filepath.Join(t.TempDir(), "monday.bak")
	require.NoError(t, os.WriteFile(path, []byte("a backup"), 0o600))
	_, err := store.Open(path, store.Options{})
	require.ErrorContains(t, err, "is a file")
}
