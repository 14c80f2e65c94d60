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
	if err := db.Replicate(ctx); err != nil {
		return err
	}
	if err := db.fileLock.Acquire(ctx, 1); err != nil {
		return err
	}
	defer db.fileLock.Release(1)
	var tx *bbolt.Tx
	var journal *os.File
	err := db.exclusively(ctx, func() (err error) {
		err = db.finishPending()
		if db.postgres == nil && errors.Is(err, fault.DiskFull) {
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
	err = errors.Join(err, tx.Rollback())
	if err == nil && journal != nil {
		_, err = io.Copy(out, journal)
	}
	return err
}

// VerifyBackup runs the checks of Restore on a file that Backup wrote. It does not need the store
// that the file came from.
func VerifyBackup(ctx context.Context, path string) error {
	copied := &DB{path: path, journalPath: backupJournalPath(path), log: slog.Default(), tuning: defaultTuning, lifetime: ctx}
	err := copied.withOpenFile(func(db *DB) error { return db.verifyRestorable(ctx) })
	if errors.Is(err, fault.DiskFull) {
		return fault.UnverifiedBackup.With(filepath.Dir(path), syscall.ENOSPC.Error())
	}
	if errno, ok := errors.AsType[syscall.Errno](err); ok { // not every file system can lock and map
		return fault.UnverifiedBackup.With(filepath.Dir(path), errno.Error())
	}
	switch {
	case err == nil || ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, fault.NewerFormat):
		return err
	}
	return fault.DamagedBackup.With(damageReason(err))
}

var errPartialCopy = errors.New("it was copied during an import")

// verifyRestorable checks a backup, after applying the journal that is appended to it, if any.
func (db *DB) verifyRestorable(ctx context.Context) error {
	s := db.snapshots.Load().after
	if !s.isComplete() {
		return errPartialCopy
	}
	if s.Journal != nil {
		err := errors.Join(db.finishAppendedJournal(), removeIfExists(db.journalPath))
		if errors.Is(err, fault.JournalLost) {
			return errPartialCopy
		} else if err != nil {
			return asDiskFull(err)
		}
	}
	return db.verify(ctx, new(Counts))
}

// backupJournalPath is where the journal appended to a backup is kept while it is applied.
func backupJournalPath(path string) string { return path + ".journal" }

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

// finishPending completes a bulk write or a replay that the file holds only in part.
func (db *DB) finishPending() error {
	s, err := db.currentState()
	if err != nil {
		return err
	}
	if s.isComplete() {
		return db.finishJournal()
	}
	return db.pull()
}
