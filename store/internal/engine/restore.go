package engine

import (
	"context"
	"errors"
	"io"
	"os"
	"time"

	"oslcd/internal/base/codec"
	"oslcd/internal/base/fault"
	"oslcd/store/internal/postgres"
)

// Restore atomically replaces the store's content by a backup, which it checks first. Unless force
// is set, the store must be empty.
func (db *DB) Restore(ctx context.Context, backup io.Reader, force bool) error {
	if db.lifetime.Err() != nil {
		return fault.Closed // the directory is no longer locked
	}
	if err := db.checkReplaceable(force); err != nil {
		return err
	}
	if err := db.fileLock.Acquire(ctx, 1); err != nil {
		return err
	}
	defer db.fileLock.Release(1)
	// The reader may be slow, so the backup is copied before writes are blocked.
	received, err := db.receive(ctx, backup)
	if err == nil {
		err = db.exclusively(ctx, func() error { return db.restoreReceived(ctx, received, force) })
	}
	return errors.Join(err, received.close())
}

// restoreReceived replaces the store by a backup. The bytes of its own blobs stay until Compact.
func (db *DB) restoreReceived(ctx context.Context, backup *receivedBackup, force bool) error {
	if db.postgres != nil {
		err := backup.withScratch(ctx, func(scratch *DB) error { return db.restorePostgres(scratch, force) })
		if err == nil {
			db.tryPull()
		}
		return err
	}
	if err := db.checkReplaceable(force); err != nil {
		return err
	}
	if err := db.replaceWithScratch(backup.withScratch(ctx, (*DB).detach)); err != nil {
		return err
	}
	db.unfinished.Store(nil)
	return removeIfExists(db.journalPath)
}

// checkReplaceable refuses to replace a store that has data, unless that is forced.
func (db *DB) checkReplaceable(force bool) error {
	if force {
		return nil
	}
	var used bool
	if db.postgres != nil {
		latest, err := db.postgres.Latest()
		if err != nil {
			return err
		}
		used = latest.Number > 0
	} else {
		s, err := db.currentState()
		if err != nil {
			return err
		}
		used = s.Head > 0 || len(s.Revisions) > 0 || s.Journal != nil
	}
	if used {
		return fault.StoreNotEmpty
	}
	return nil
}

// Replace is a forced Restore into a directory whose database cannot be opened.
// That file is kept beside the new one, with ".damaged" after its name.
func Replace(ctx context.Context, dir string, backup io.Reader) error {
	db, release, err := lockDirectory(dir, Options{}, defaultTuning)
	if err != nil {
		return err
	}
	received, err := db.receive(ctx, backup)
	if err == nil {
		err = received.withScratch(ctx, (*DB).detach)
	}
	if err == nil {
		err = keepDamaged(db.path)
	}
	if err == nil {
		err = renameScratch(db.path)
	}
	return errors.Join(err, received.close(), release())
}

// keepDamaged gives a file a second name that ends in ".damaged". It prefers a hard link to a
// rename, so that the directory never appears to have no database.
func keepDamaged(path string) error {
	kept := path + ".damaged"
	if err := removeIfExists(kept); err != nil {
		return err
	}
	if err := os.Link(path, kept); err != nil {
		return os.Rename(path, kept)
	}
	return nil
}

// withScratch checks the backup, and calls use with its database.
func (r *receivedBackup) withScratch(ctx context.Context, use func(scratch *DB) error) error {
	valid := false
	err := r.db.withScratch(func(scratch *DB) error {
		if err := scratch.verifyRestorable(ctx, func(blob listedBlob) bool { return r.has(ctx, blob) }); err != nil {
			return err
		}
		valid = true
		r.keepBlobs()
		if err := scratch.upgrade(); err != nil {
			return err
		}
		if err := scratch.recordRestore(); err != nil {
			return err
		}
		return use(scratch)
	})
	switch {
	case valid || ctx.Err() != nil || errors.Is(err, fault.DiskFull):
		return err
	case errors.Is(err, fault.NewerFormat):
		return fault.NewerBackup
	}
	return fault.BadBackup.With(damageReason(err))
}

// RestoredKind is store.RestoredKind.
const RestoredKind = "restored"

func (db *DB) recordRestore() error {
	return db.commit(func(v *View) error {
		tx := v.begin()
		if err := tx.SetSetting(RestoredKind, "", tx.Now().AppendFormat(nil, time.RFC3339Nano)); err != nil {
			return err
		}
		return v.applyTx(tx)
	})
}

// detach turns a replica into a standalone store.
func (db *DB) detach() error {
	return db.commit(func(v *View) error {
		v.LastCommit = postgres.CommitID{}
		return nil
	})
}

// restorePostgres replaces the content of PostgreSQL by that of a file. Every node then finds that
// its last commit is gone, and replicates from the start.
func (db *DB) restorePostgres(from *DB, force bool) error {
	return db.postgres.Write(db.lifetime, true, func(pg *postgres.Tx) error {
		if pg.LastCommit.Number > 0 && !force {
			return fault.StoreNotEmpty
		}
		return from.readFile(func(v *View) error {
			err := pg.Clear()
			var changes []postgres.Change
			for id, size := uint32(1), 0; id <= v.Last && err == nil; id++ {
				start := len(changes)
				if changes, err = v.appendVersions(changes, id); err != nil {
					return err
				}
				for _, c := range changes[start:] {
					size += len(c.Record) + len(c.Entry)
				}
				if size >= v.tuning.chunkBytes || id == v.Last {
					err = pg.Copy(changes)
					changes, size = nil, 0
				}
			}
			if err != nil {
				return err
			}
			return v.commitToPostgres(pg, v.allSettings())
		})
	})
}

// appendVersions appends every version that a record has had.
func (v *View) appendVersions(changes []postgres.Change, id uint32) ([]postgres.Change, error) {
	r, err := v.record(id)
	if err != nil {
		return nil, err
	}
	at := v.Packed(id).Placement()
	if at.CopyOf != 0 {
		return append(changes, postgres.Change{Version: at.Logged, Number: id, Record: v.Packed(id), Entry: v.logEntry(at.Logged)}), nil
	} else if r.Version == 0 { // a placeholder, which comes with the stream's record
		return changes, nil
	}
	u := newUndoer(r)
	e, err := v.change(r.Version)
	for ; err == nil && e.id == id; e, err = v.undo(r, u, e) {
		r.Graph = u.graph()
		changes = append(changes, postgres.Change{Version: e.Version, Number: id, Record: codec.Pack(r).Placed(at), Entry: v.logEntry(e.Version)})
		if e.Previous == 0 {
			break
		}
	}
	return changes, err
}

// A contextReader fails once its context has ended.
type contextReader struct {
	ctx  context.Context
	from io.Reader
}

func (r contextReader) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.from.Read(p)
}
