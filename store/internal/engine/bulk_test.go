package engine

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.etcd.io/bbolt"

	"oslcd/internal/base/fault"
	"oslcd/store/record"
)

// smallChunks makes a bulk write of a few dozen records use a journal file.
var smallChunks = func() tuning {
	tuning := neverIndexing
	tuning.chunkBytes = 1000
	return tuning
}()

func openWithSmallChunks(t *testing.T, dir string) *DB {
	t.Helper()
	return openTest(t, dir, smallChunks)
}

func putHundred(title string) func(*Tx) error {
	return func(tx *Tx) error {
		var records []*record.Record
		for n := range 100 {
			records = append(records, titled(n, title))
		}
		return errors.Join(putAll(tx, records), tx.SetSetting("kind", "key", []byte(title)))
	}
}

// acceptOnly runs a bulk write up to the commit that accepts its journal, and does not apply the
// journal.
func acceptOnly(t *testing.T, db *DB) {
	t.Helper()
	j := &journal{path: db.journalPath, limit: db.tuning.chunkBytes}
	require.NoError(t, db.exclusively(t.Context(), func() error {
		return db.acceptBulk(func(v *View) (*Tx, error) {
			tx := v.beginBulk(j)
			return tx, putHundred("bulk")(tx)
		}, j)
	}))
}

func TestAnAcceptedJournalIsFinishedByTheNextOpenOrWrite(t *testing.T) {
	db := openWithSmallChunks(t, t.TempDir())
	acceptOnly(t, db)
	require.Equal(t, 0, count(t, db, nil))

	assert.Equal(t, 100, count(t, openWithSmallChunks(t, crashCopy(t, db)), titleIs("bulk")))
	put(t, db, titled(7, "later"))
	assert.Equal(t, 99, count(t, db, titleIs("bulk")))
}

func TestALostJournalStopsWritesButNotReads(t *testing.T) {
	other := openWithSmallChunks(t, t.TempDir())
	put(t, other, titled(1, "earlier"))
	acceptOnly(t, other)
	foreign, err := os.ReadFile(other.journalPath)
	require.NoError(t, err)

	for name, corrupt := range map[string]func(path string, journal []byte) error{
		"missing":   func(path string, _ []byte) error { return os.Remove(path) },
		"truncated": func(path string, journal []byte) error { return os.WriteFile(path, journal[:len(journal)/2], 0o600) },
		"another's": func(path string, _ []byte) error { return os.WriteFile(path, foreign, 0o600) },
		"damaged": func(path string, journal []byte) error {
			return os.WriteFile(path, bytes.Replace(journal, []byte("bulk"), []byte("hulk"), 1), 0o600)
		},
	} {
		t.Run(name, func(t *testing.T) {
			db := openWithSmallChunks(t, t.TempDir())
			acceptOnly(t, db)
			journal, err := os.ReadFile(db.journalPath)
			require.NoError(t, err)
			require.NoError(t, corrupt(db.journalPath, journal))

			require.ErrorIs(t, db.Write(t.Context(), putHundred("later")), fault.JournalLost)
			require.ErrorIs(t, db.Unfinished(), fault.JournalLost)
			_, err = db.Check(t.Context())
			require.ErrorIs(t, err, fault.JournalLost)
			require.ErrorIs(t, db.Backup(t.Context(), io.Discard), fault.JournalLost)
			arrived := count(t, db, nil)
			assert.Less(t, arrived, 100)

			copied := openWithSmallChunks(t, crashCopy(t, db))
			dropped, err := copied.DropJournal(t.Context())
			require.NoError(t, err)
			assert.True(t, dropped)
			require.NoError(t, copied.Unfinished())
			put(t, copied, titled(100, "later"))
			assert.Equal(t, arrived+1, count(t, copied, nil))

			require.NoError(t, os.WriteFile(db.journalPath, journal, 0o600))
			dropped, err = db.DropJournal(t.Context())
			require.NoError(t, err)
			assert.False(t, dropped, "what can be finished is never dropped")
			assert.Equal(t, 100, count(t, db, titleIs("bulk")))
		})
	}
}

func TestAnUnfinishedJournalIsTriedAgainWithoutAWrite(t *testing.T) {
	db := openWithSmallChunks(t, t.TempDir())
	acceptOnly(t, db)
	dir := crashCopy(t, db)
	journal := filepath.Join(dir, journalFileName)
	require.NoError(t, os.Rename(journal, journal+".away"))
	eager := smallChunks
	eager.journalRetry = time.Millisecond
	copied := openTest(t, dir, eager)
	require.Error(t, copied.Unfinished())
	require.NoError(t, os.Rename(journal+".away", journal))
	require.Eventually(t, func() bool { return copied.Unfinished() == nil }, time.Minute, time.Millisecond)
	assert.Equal(t, 100, count(t, copied, nil))
}

func TestABackupIsRestorableOnlyWithItsJournal(t *testing.T) {
	db := openWithSmallChunks(t, t.TempDir())
	acceptOnly(t, db)
	var backup bytes.Buffer
	require.NoError(t, db.bolt.View(func(tx *bbolt.Tx) error {
		_, err := tx.WriteTo(&backup)
		return err
	}))
	restored := openWithSmallChunks(t, t.TempDir())
	require.ErrorContains(t, restored.Restore(t.Context(), bytes.NewReader(backup.Bytes()), false), "copied during an import")

	journal, err := os.ReadFile(db.journalPath)
	require.NoError(t, err)
	backup.Write(journal)
	require.NoError(t, restored.Restore(t.Context(), &backup, false))
	assert.Equal(t, 100, count(t, restored, titleIs("bulk")))
}
