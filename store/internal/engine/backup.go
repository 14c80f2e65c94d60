package engine

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"os"
	"path/filepath"
	"syscall"

	"go.etcd.io/bbolt"

	"oslcd/internal/base/fault"
)

// Backup writes a copy of one state of the store: a database file, which Restore
// takes for either kind of store. Reads and writes go on meanwhile, but the file
// cannot reuse its pages, so out must not stall. Damage is copied too, and
// VerifyBackup finds it.
//
// If the disk has no room to finish a bulk write, its journal follows the file's
// pages, and VerifyBackup or Restore finishes it on the disk of the copy.
func (db *DB) Backup(ctx context.Context, out io.Writer) error {
	if err := db.CatchUp(ctx); err != nil {
		return err
	}
	if err := db.wholeFile.Acquire(ctx, 1); err != nil {
		return err
	}
	defer db.wholeFile.Release(1)
	var tx *bbolt.Tx
	var journal *os.File
	err := db.exclusively(ctx, func() (err error) {
		if err = db.settle(); db.ledger == nil && errors.Is(err, fault.DiskFull) {
			journal, err = os.Open(db.journalPath)
		}
		if err == nil {
			tx, err = db.bolt.Begin(false)
		}
		return err
	})
	if journal != nil {
		defer journal.Close()
	}
	if err != nil {
		return err
	}
	_, err = tx.WriteTo(out)
	if err = errors.Join(err, tx.Rollback()); err == nil && journal != nil {
		_, err = io.Copy(out, journal)
	}
	return err
}

// VerifyBackup puts a file that Backup has written to the test that Restore will.
// It needs nothing of the store that the file came from.
func VerifyBackup(ctx context.Context, path string) error {
	copied := &DB{path: path, journalPath: copyJournalPath(path), log: slog.Default(), tuning: standardTuning, life: ctx}
	err := copied.loaded(func(db *DB) error { return db.verifyRestorable(ctx) })
	if errors.Is(err, fault.DiskFull) {
		return fault.UnverifiedBackup.With(filepath.Dir(path), syscall.ENOSPC.Error())
	}
	if refusal, ok := errors.AsType[syscall.Errno](err); ok { // not every file system can lock and map
		return fault.UnverifiedBackup.With(filepath.Dir(path), refusal.Error())
	}
	switch {
	case err == nil || ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, fault.NewerFormat):
		return err
	}
	return fault.DamagedBackup.With(flaw(err))
}

var errPartialCopy = errors.New("it was copied during an import")

// verifyRestorable checks a copy, after finishing the bulk write that came with it.
func (db *DB) verifyRestorable(ctx context.Context) error {
	s := db.visible.Load().after
	if !s.whole() {
		return errPartialCopy
	}
	if s.Journal != nil {
		err := errors.Join(db.finishAppendedJournal(), removeIfThere(db.journalPath))
		if errors.Is(err, fault.JournalLost) {
			return errPartialCopy
		} else if err != nil {
			return asDiskFull(err)
		}
	}
	return db.verify(ctx, new(Counts))
}

// copyJournalPath is where a copy keeps the journal that came with it, while that is applied.
func copyJournalPath(path string) string { return path + ".journal" }

// finishAppendedJournal applies what follows the file's pages. It first copies
// that to a file of its own, since new pages will overwrite it.
func (db *DB) finishAppendedJournal() error {
	file, err := os.Open(db.path)
	if err != nil {
		return err
	}
	defer file.Close()
	err = db.bolt.View(func(tx *bbolt.Tx) error {
		_, err := file.Seek(tx.Size(), io.SeekStart)
		return err
	})
	if err != nil {
		return err
	}
	if err := writeFile(db.journalPath, file); err != nil {
		return err
	}
	return db.finishJournal()
}
