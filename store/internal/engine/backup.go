package engine

import (
	"archive/tar"
	"bufio"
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

// Backup writes a copy of one state of the store, which Restore takes for either kind
// of store. Reads and writes go on meanwhile, but the file cannot reuse its pages, so
// out must not stall. Damage to the file is copied too, and VerifyBackup finds it.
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
	var file fileCopy
	var blobs []listedBlob
	err := db.exclusively(ctx, func() (err error) {
		err = db.finishPending()
		if db.postgres == nil && errors.Is(err, fault.DiskFull) {
			file.journal, err = os.Open(db.journalPath)
		}
		if err != nil {
			return err
		}
		blobs, _ = db.listBlobs() // it fails only in a damaged file, which VerifyBackup then reports
		file.tx, err = db.bolt.Begin(false)
		return err
	})
	if file.journal != nil {
		defer file.journal.Close()
	}
	if err != nil {
		return err
	}
	if len(blobs) == 0 {
		return errors.Join(file.writeTo(out), file.tx.Rollback())
	}
	archive := tar.NewWriter(out)
	if err := errors.Join(file.addTo(archive), file.tx.Rollback()); err != nil {
		return err
	}
	return db.archiveBlobs(ctx, archive, blobs)
}

// A fileCopy is one state of the file, with the journal of a bulk write if that is unfinished.
type fileCopy struct {
	tx      *bbolt.Tx
	journal *os.File
}

func (c fileCopy) writeTo(out io.Writer) error {
	_, err := c.tx.WriteTo(out)
	if err == nil && c.journal != nil {
		_, err = io.Copy(out, c.journal)
	}
	return err
}

func (c fileCopy) addTo(archive *tar.Writer) error {
	size := c.tx.Size()
	if c.journal != nil {
		info, err := c.journal.Stat()
		if err != nil {
			return err
		}
		size += info.Size()
	}
	if err := writeArchiveHeader(archive, FileName, size); err != nil {
		return err
	}
	return c.writeTo(archive)
}

// VerifyBackup runs the checks of Restore on a file that Backup wrote. It does not need the store
// that the file came from.
func VerifyBackup(ctx context.Context, path string) error {
	err := verifyBackup(ctx, path)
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

func verifyBackup(ctx context.Context, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	var hashes map[string]bool
	if backup := bufio.NewReader(contextReader{ctx, file}); isArchive(backup) {
		path = scratchPath(path)
		defer func() { _ = os.Remove(path) }()
		hashes, err = unpack(backup, path, func(content io.Reader) (string, error) {
			hash, _, err := hashOf(content)
			return hash, err
		})
		if err != nil {
			return err
		}
	}
	copied := &DB{path: path, journalPath: backupJournalPath(path), log: slog.Default(), tuning: defaultTuning, lifetime: ctx}
	return copied.withOpenFile(func(db *DB) error {
		return db.verifyRestorable(ctx, func(blob listedBlob) bool { return hashes[blob.hash] })
	})
}

var errPartialCopy = errors.New("it was copied during an import")

// verifyRestorable checks a backup, after applying the journal that is appended to it, if any.
func (db *DB) verifyRestorable(ctx context.Context, hasBlob func(listedBlob) bool) error {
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
	if err := db.verify(ctx, new(Counts)); err != nil {
		return err
	}
	return db.checkHasBlobs(hasBlob)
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
