package store_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
)

func TestChangesAndEarlierVersions(t *testing.T) {
	onBothKinds(t, func(t *testing.T, writer, reader *store.Store) {
		update(t, writer, func(tx *store.Tx) error {
			tx.SetActor("urn:x:ada")
			return errors.Join(tx.Add(title(valve, "v")), tx.Add(title(pump, "a")), tx.Add(title(valve, "w")), tx.Add(title(pump, "b")), tx.Delete(pump))
		})
		view(t, reader, func(v *store.View) {
			for want, r := range map[string]store.ChangeRange{
				"12345": {}, "54321": {Reverse: true, UpTo: 99}, "34": {After: 2, UpTo: 4}, "43": {After: 2, UpTo: 4, Reverse: true},
				"245": {Of: pump}, "42": {Of: pump, UpTo: 4, Reverse: true}, "2": {Of: pump, UpTo: 3}, "54": {Of: pump, After: 2, Reverse: true},
				"": {ResourcesOnly: true},
			} {
				var got []byte
				for _, change := range collect(t, v.Changes(t.Context(), r)) {
					got = append(got, '0'+byte(change.Version))
				}
				assert.Equal(t, want, string(got), "%+v", r)
			}
			creation := collect(t, v.Changes(t.Context(), store.ChangeRange{Of: pump}))[0]
			assert.Equal(t, &record.Change{Version: 2, Kind: record.Created, Time: creation.Time, Actor: "urn:x:ada", Added: rdf.Graph{title(pump, "a")}, IRI: pump}, creation)
			assert.Empty(t, collect(t, v.Changes(t.Context(), store.ChangeRange{Of: pump, OmitTriples: true}))[0].Added)

			var r record.Record
			require.ErrorIs(t, v.Load(&r, store.Key{IRI: pump, AsOf: 1}, nil), store.ErrNotFound)
			require.NoError(t, v.Load(&r, store.Key{IRI: pump, AsOf: 3}, nil))
			assert.Equal(t, rdf.Graph{title(pump, "a")}, r.Graph)
			require.NoError(t, v.Load(&r, store.Key{IRI: pump}, nil))
			assert.True(t, r.Deleted)
		})
	})
}

func TestWaitReturnsForEveryCommit(t *testing.T) {
	onBothKinds(t, func(t *testing.T, writer, reader *store.Store) {
		woken := make(chan uint64)
		go func() {
			defer close(woken)
			for version, err := uint64(0), error(nil); version < 2 && assert.NoError(t, err); woken <- version {
				version, err = reader.Wait(t.Context(), version)
			}
		}()
		for n, text := range []string{"a", "b"} {
			update(t, writer, func(tx *store.Tx) error {
				return tx.SetSetting("example.org/kind", text, []byte("no change to the graph"))
			})
			update(t, writer, func(tx *store.Tx) error { return tx.Add(title(pump, text)) })
			assert.EqualValues(t, n+1, <-woken)
		}
		ended, cancel := context.WithCancel(t.Context())
		cancel()
		_, err := reader.Wait(ended, 2)
		require.ErrorIs(t, err, context.Canceled)
	})
}

func TestAWriteReadsItsOwnSettingsAmongTheStoredOnes(t *testing.T) {
	s := open(t, store.Options{})
	set := func(tx *store.Tx, pairs string) (err error) {
		for pair := range strings.FieldsSeq(pairs) {
			key, value, _ := strings.Cut(pair, "=")
			err = errors.Join(err, tx.SetSetting("k", key, []byte(value)), tx.SetSetting("l", key, []byte("other")))
		}
		return err
	}
	update(t, s, func(tx *store.Tx) error { return set(tx, "b=1 d=1 f=1") })
	var listed []string
	update(t, s, func(tx *store.Tx) error {
		err := set(tx, "a=2 b=2 d= e=2 g=2")
		for key, value := range tx.Settings("k") {
			listed = append(listed, key+"="+string(value))
		}
		return err
	})
	assert.Equal(t, "a=2 b=2 e=2 f=1 g=2", strings.Join(listed, " "))
	view(t, s, func(v *store.View) {
		assert.Len(t, maps.Collect(v.Settings("k")), 5)
		assert.Equal(t, s.SettingsRevision("k"), v.SettingsRevision("k"))
	})
}

func TestErrorsAreSentinels(t *testing.T) {
	dir := t.TempDir()
	s, err := store.Open(dir, store.Options{})
	require.NoError(t, err)
	_, err = store.Open(dir, store.Options{})
	require.ErrorIs(t, err, store.ErrLocked)
	require.NotErrorIs(t, err, store.ErrDamaged)
	require.ErrorIs(t, s.Restore(t.Context(), bytes.NewReader(make([]byte, 1<<16)), store.RestoreOptions{}), store.ErrDamaged)
	require.ErrorIs(t, s.Update(t.Context(), func(tx *store.Tx) error { return tx.Delete(pump) }), store.ErrNotFound)

	waiting := make(chan error)
	go func() {
		_, err := s.Wait(t.Context(), 0)
		waiting <- err
	}()
	require.NoError(t, s.Close())
	require.ErrorIs(t, <-waiting, store.ErrClosed)
	require.ErrorIs(t, s.View(t.Context(), nil), store.ErrClosed)
	require.ErrorIs(t, s.Update(t.Context(), nil), store.ErrClosed)

	require.NoError(t, os.WriteFile(filepath.Join(dir, "oslcd.db"), []byte("something else"), 0o600))
	_, err = store.Open(dir, store.Options{})
	require.ErrorIs(t, err, store.ErrDamaged)
}

func TestABulkWriteDoesNotFindItsOwnRecords(t *testing.T) {
	s := open(t, store.Options{})
	update(t, s, func(tx *store.Tx) error { return tx.Add(title(valve, "stored")) })
	require.NoError(t, s.Bulk(t.Context(), func(tx *store.Tx) error {
		require.NoError(t, tx.Add(title(pump, "new")))
		assert.ErrorIs(t, tx.Load(new(record.Record), store.Key{Number: 2}, nil), store.ErrNotFound)
		assert.Len(t, collect(t, tx.Records(tx.Version(), 0)), 1)
		return nil
	}))
}

func TestARestoreStopsReadingWhenItsContextEnds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	endless, sender := io.Pipe()
	defer endless.Close()
	go func() {
		for err := error(nil); err == nil; cancel() {
			_, err = sender.Write([]byte("more"))
		}
	}()
	require.ErrorIs(t, open(t, store.Options{}).Restore(ctx, endless, store.RestoreOptions{Force: true}), context.Canceled)
}

func TestTheNewestChangeFollowsWritesScopesAndRestores(t *testing.T) {
	newestFirst := func(v *store.View) (iris []rdf.IRI) {
		for _, change := range collect(t, v.Changes(t.Context(), store.ChangeRange{Reverse: true, OmitTriples: true})) {
			iris = append(iris, change.IRI)
		}
		return iris
	}
	s, other := open(t, store.Options{}), open(t, store.Options{})
	update(t, s, func(tx *store.Tx) error { return tx.Add(title(pump, "a")) })
	view(t, s, func(v *store.View) { assert.Equal(t, []rdf.IRI{pump}, newestFirst(v)) })
	update(t, s, func(tx *store.Tx) error { return tx.Add(title(valve, "b")) })
	view(t, s, func(v *store.View) {
		assert.Equal(t, []rdf.IRI{valve, pump}, newestFirst(v))
		assert.Equal(t, []rdf.IRI{pump}, newestFirst(v.In(store.Scope{Also: store.NewRecordSet(v, []rdf.IRI{pump})})))
	})

	update(t, other, func(tx *store.Tx) error { return tx.Add(title(valve, "b"), title(pump, "a")) }) // the same versions
	var backup bytes.Buffer
	require.NoError(t, other.Backup(t.Context(), &backup))
	require.NoError(t, s.Restore(t.Context(), &backup, store.RestoreOptions{Force: true}))
	view(t, s, func(v *store.View) { assert.Equal(t, []rdf.IRI{pump, valve}, newestFirst(v)) })
}
