package engine

import (
	"context"
	"errors"
)

// withScratch calls use with the scratch file, which will replace this one, opened as a DB.
func (db *DB) withScratch(use func(*DB) error) error {
	scratch := &DB{path: scratchPath(db.path), journalPath: backupJournalPath(scratchPath(db.path)), log: db.log, tuning: db.tuning, lifetime: db.lifetime}
	return scratch.withOpenFile(use)
}

// withOpenFile loads the file, calls use and closes the file. No writer goroutine is started.
func (db *DB) withOpenFile(use func(*DB) error) error {
	if err := db.load(); err != nil {
		return err
	}
	return errors.Join(use(db), db.bolt.Close())
}

// replaceWithScratch replaces the open file by the scratch file or, given an error, removes the
// scratch file. A crash leaves either the old file or the new one.
func (db *DB) replaceWithScratch(err error) error {
	if err != nil {
		return errors.Join(asDiskFull(err), removeIfExists(scratchPath(db.path)))
	}
	db.boltMu.Lock()
	defer db.boltMu.Unlock()
	// Close waits for the readers. It comes first since Windows cannot rename an open file. Each
	// step runs even if one before it failed, so that the DB is left with an open file.
	return errors.Join(db.bolt.Close(), renameScratch(db.path), db.load())
}

// exclusivelyWithFileLock is exclusively for work that replaces the file. It first waits for a
// running backup, since otherwise all reads and writes would wait for that backup too.
func (db *DB) exclusivelyWithFileLock(ctx context.Context, work func() error) error {
	if err := db.fileLock.Acquire(ctx, 1); err != nil {
		return err
	}
	defer db.fileLock.Release(1)
	return db.exclusively(ctx, work)
}
