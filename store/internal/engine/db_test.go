package engine

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.etcd.io/bbolt"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/tempfile"
	"oslcd/rdf"
	"oslcd/store/internal/eval"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

func titleIs(title string) query.Condition { return query.Equals(vocab.DCTitle, rdf.String(title)) }

// crashCopy returns a directory with the files as a killed process would leave them.
func crashCopy(t *testing.T, db *DB) string {
	t.Helper()
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS(db.Dir())))
	return dir
}

// tamper changes a closed database directly through bbolt.
func tamper(t *testing.T, dir string, change func(*bbolt.Tx) error) {
	t.Helper()
	bolt, err := bbolt.Open(filepath.Join(dir, FileName), 0o600, nil)
	require.NoError(t, err)
	require.NoError(t, errors.Join(bolt.Update(change), bolt.Close()))
}

func TestAWriteThatTheIndexLacksSurvivesACrash(t *testing.T) {
	db := openTest(t, t.TempDir(), neverIndexing)
	put(t, db, titled(1, "old"), titled(2, "gone"))
	flushNow(t, db)
	put(t, db, titled(1, "new"), titled(3, "new"))
	require.NoError(t, db.Write(t.Context(), func(tx *Tx) error { return tx.Delete(resource(2)) }))

	again := openTest(t, crashCopy(t, db), neverIndexing)
	for range 2 {
		assert.Equal(t, 2, count(t, again, titleIs("new")))
		assert.Equal(t, 0, count(t, again, query.Or{titleIs("old"), titleIs("gone")}))
		flushNow(t, again)
	}
}

func TestTheTailIsIndexedWhenFullOrOld(t *testing.T) {
	full, old := neverIndexing, neverIndexing
	full.tailRecords, old.tailAge = 2, time.Millisecond
	for _, tuning := range []tuning{full, old} {
		db := openTest(t, t.TempDir(), tuning)
		put(t, db, titled(1, "a"), titled(2, "a"))
		assert.Eventually(t, func() bool { return db.snapshots.Load().after.Indexed == 2 }, time.Minute, time.Millisecond)
	}
}

func TestAQueryStopsWhenItsContextEnds(t *testing.T) {
	db := openTest(t, t.TempDir(), defaultTuning)
	const size = 3000
	records := make([]*record.Record, size)
	for n := range records {
		records[n] = titled(n, strconv.Itoa(n))
	}
	put(t, db, records...)
	flushNow(t, db)
	readsEveryKey := query.Query{Where: query.Match{Property: vocab.DCTitle, Parts: []string{"", "x", ""}}}
	for _, checks := range []int{0, 2} { // before the query, and in the middle of it
		read(t, db, func(v *View) {
			_, err := v.Query().Find(&endingContext{t.Context(), checks}, eval.Everything, readsEveryKey, query.Page{})
			assert.ErrorIs(t, err, context.Canceled)
			assert.Less(t, v.Query().Steps, uint(size/2))
		})
	}
}

// An endingContext is canceled once it has been checked a number of times.
type endingContext struct {
	context.Context
	checksLeft int
}

func (c *endingContext) Err() error {
	if c.checksLeft == 0 {
		return context.Canceled
	}
	c.checksLeft--
	return nil
}

func TestACursorCannotProbeAHiddenRecord(t *testing.T) {
	db := openTest(t, t.TempDir(), defaultTuning)
	hidden := titled(2, "m")
	hidden.Project = "secret"
	put(t, db, titled(1, "a"), hidden)
	read(t, db, func(v *View) {
		for _, from := range []query.Cursor{{AsOf: 2, Anchor: 2}, {AsOf: 2, Anchor: 99}, {AsOf: 99, Anchor: 1}} {
			_, err := v.Query().Find(t.Context(), eval.Scope{Projects: []string{"main"}}, query.Query{}, query.Page{From: from})
			assert.ErrorIs(t, err, fault.BadPageLink, "%+v", from)
		}
	})
}

func TestOpenRefuses(t *testing.T) {
	opening := func(dir string) error {
		_, err := Open(dir, Options{})
		return err
	}
	dir := t.TempDir()
	db := openTest(t, dir, defaultTuning)
	assert.ErrorIs(t, opening(dir), fault.DirectoryInUse)
	closeChecked(t, db)
	assert.ErrorIs(t, db.Read(t.Context(), nil), fault.Closed)
	assert.ErrorIs(t, db.Write(t.Context(), nil), fault.Closed)

	tamper(t, dir, func(tx *bbolt.Tx) error { return tx.Bucket(metaBucket).Put(formatKey, []byte("3")) })
	assert.ErrorIs(t, opening(dir), fault.NewerFormat)
	tamper(t, dir, func(tx *bbolt.Tx) error { return tx.DeleteBucket(metaBucket) })
	assert.ErrorIs(t, opening(dir), fault.NotAStoreFile)
}

func TestOpenRemovesAKilledCommandsScratchFile(t *testing.T) {
	dir := t.TempDir()
	file, err := tempfile.Create(dir)
	require.NoError(t, errors.Join(err, file.Close()))
	left, others := file.Name(), filepath.Join(dir, "scratch-notes")
	require.NoError(t, errors.Join(os.WriteFile(left, nil, 0o600), os.WriteFile(others, nil, 0o600)))
	openTest(t, dir, neverIndexing)
	assert.NoFileExists(t, left)
	assert.FileExists(t, others)
}

func TestAReadWhoseGoroutineExitsEndsItsTransaction(t *testing.T) {
	db := openTest(t, t.TempDir(), neverIndexing)
	var reader sync.WaitGroup
	reader.Go(func() { read(t, db, func(*View) { runtime.Goexit() }) })
	reader.Wait()

	// Close waits for every open transaction.
	closed := make(chan error, 1)
	go func() { closed <- db.Close() }()
	select {
	case err := <-closed:
		require.NoError(t, err)
	case <-time.After(time.Minute):
		t.Fatal("the transaction is still open")
	}
}

func TestWaitEndsAsSoonAsClosingBegins(t *testing.T) {
	db := openTest(t, t.TempDir(), neverIndexing)
	closed := make(chan error, 1)
	require.NoError(t, db.exclusively(t.Context(), func() error { // a long write, which Close waits for
		go func() { closed <- db.Close() }()
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Second)
		defer cancel()
		_, err := db.Wait(ctx, 0)
		assert.ErrorIs(t, err, fault.Closed)
		return nil
	}))
	require.NoError(t, <-closed)
}
