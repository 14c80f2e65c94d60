package engine

import (
	"cmp"
	"context"
	"log/slog"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"oslcd/rdf"
	"oslcd/store/internal/eval"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// neverIndexing keeps every write in the tail until a test says otherwise.
var neverIndexing = tuning{tailRecords: 1 << 30, tailBytes: 1 << 30, tailAge: time.Hour, chunkBytes: 1 << 30, Tuning: eval.Tuning{FewRecords: 24}}

// openTest opens a database that is checked and closed when the test ends.
func openTest(t *testing.T, dir string, tuning tuning) *DB {
	t.Helper()
	return openNode(t, dir, "", tuning)
}

// openNode is openTest with PostgreSQL, unless url is empty.
func openNode(t *testing.T, dir, url string, tuning tuning) *DB {
	t.Helper()
	tuning.replicateTimeout, tuning.journalRetry = time.Minute, cmp.Or(tuning.journalRetry, time.Hour)
	db, err := open(dir, Options{PostgresURL: url, Logger: slog.New(slog.DiscardHandler)}, tuning)
	require.NoError(t, err)
	t.Cleanup(func() {
		if db.lifetime.Err() == nil {
			closeChecked(t, db)
		}
	})
	return db
}

func closeChecked(t *testing.T, db *DB) {
	t.Helper()
	_, err := db.Check(context.Background())
	require.NoError(t, err)
	require.NoError(t, db.Close())
}

func resource(n int) rdf.IRI { return rdf.IRI("/resources/" + strconv.Itoa(n)) }

func titled(n int, title string) *record.Record {
	r := &record.Record{Header: record.Header{IRI: resource(n), Project: "main"}}
	r.Graph.Add(r.Subject(), vocab.DCTitle, rdf.String(title))
	return r
}

func put(t *testing.T, db *DB, records ...*record.Record) {
	t.Helper()
	require.NoError(t, db.Write(t.Context(), func(tx *Tx) error { return putAll(tx, records) }))
}

func putAll(tx *Tx, records []*record.Record) error {
	for _, r := range records {
		if err := tx.Put(r); err != nil {
			return err
		}
	}
	return nil
}

func read(t *testing.T, db *DB, use func(v *View)) {
	t.Helper()
	require.NoError(t, db.Read(t.Context(), func(v *View) error { use(v); return nil }))
}

func count(t *testing.T, db *DB, where query.Condition) (n int) {
	t.Helper()
	require.NoError(t, db.Read(t.Context(), func(v *View) (err error) {
		n, err = v.Query().Count(t.Context(), eval.Everything, where)
		return err
	}))
	return n
}

func flushNow(t *testing.T, db *DB) {
	t.Helper()
	require.NoError(t, db.exclusively(t.Context(), db.flushTail))
}

func irisOf(t *testing.T, v *View, hits []query.Hit) []rdf.IRI {
	t.Helper()
	iris := []rdf.IRI{}
	for _, hit := range hits {
		var r record.Record
		require.NoError(t, v.Load(&r, hit.Number, nil))
		iris = append(iris, r.IRI)
	}
	return iris
}

// recordLoader returns a function that loads the record whose number a lookup returned.
func recordLoader(v *View) func(uint32, error) (*record.Record, error) {
	return func(id uint32, err error) (*record.Record, error) {
		if err != nil {
			return nil, err
		}
		return v.record(id)
	}
}

func nextSequence(tx *Tx) uint64 {
	tx.Counter++
	return tx.Counter
}
