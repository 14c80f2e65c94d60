package engine

import (
	"context"
	"errors"
	"io"
	"os"

	"oslcd/internal/base/codec"
	"oslcd/internal/base/fault"
	"oslcd/store/internal/postgres"
)

// Restore replaces all that the store holds by a backup, which it checks first.
// Unless force is set, the store must be empty. It happens whole or not at all.
func (db *DB) Restore(ctx context.Context, backup io.Reader, force bool) error {
	if err := db.checkReplaceable(force); err != nil {
		return err
	}
	if err := db.wholeFile.Acquire(ctx, 1); err != nil {
		return err
	}
	defer db.wholeFile.Release(1)
	// The backup may be slow to come, so it is read before writes are held up.
	err := asDiskFull(writeFile(scratchPath(db.path), backup))
	if err == nil {
		err = db.exclusively(ctx, func() error { return db.restoreScratch(ctx, force) })
	}
	return errors.Join(err, removeIfThere(scratchPath(db.path)))
}

// restoreScratch puts the backup that is in the scratch file in the store's place.
func (db *DB) restoreScratch(ctx context.Context, force bool) error {
	if db.ledger != nil {
		err := db.withBackup(ctx, func(scratch *DB) error { return db.restoreLedger(scratch, force) })
		if err == nil {
			db.tryFollow()
		}
		return err
	}
	if err := db.checkReplaceable(force); err != nil {
		return err
	}
	if err := db.swap(db.withBackup(ctx, (*DB).detach)); err != nil {
		return err
	}
	db.unfinished.Store(nil)
	return removeIfThere(db.journalPath)
}

// checkReplaceable refuses to replace a store that has data, unless that is forced.
func (db *DB) checkReplaceable(force bool) error {
	if force {
		return nil
	}
	var used bool
	if db.ledger != nil {
		latest, err := db.ledger.Latest()
		if used = latest.Commit > 0; err != nil {
			return err
		}
	} else {
		s, err := db.currentState()
		if used = s.Head > 0 || len(s.Revisions) > 0 || s.Journal != nil; err != nil {
			return err
		}
	}
	if used {
		return fault.StoreNotEmpty
	}
	return nil
}

// Replace is a forced Restore into a directory whose database cannot be opened.
// That file is kept beside the new one, with ".damaged" after its name.
func Replace(ctx context.Context, dir string, backup io.Reader) error {
	db, release, err := claim(dir, "", nil, standardTuning)
	if err != nil {
		return err
	}
	if err = asDiskFull(writeFile(scratchPath(db.path), backup)); err == nil {
		err = db.withBackup(ctx, (*DB).detach)
	}
	if err == nil {
		// A link, so that at no moment the directory seems to have no database.
		if err = removeIfThere(db.path + ".damaged"); err == nil && os.Link(db.path, db.path+".damaged") != nil {
			err = os.Rename(db.path, db.path+".damaged")
		}
	}
	if err == nil {
		err = putInPlace(db.path)
	}
	return errors.Join(err, removeIfThere(scratchPath(db.path)), release())
}

// withBackup checks the backup in the scratch file, and calls use with it.
func (db *DB) withBackup(ctx context.Context, use func(scratch *DB) error) error {
	sound := false
	err := db.withScratch(func(scratch *DB) error {
		if err := scratch.verifyRestorable(ctx); err != nil {
			return err
		}
		sound = true
		return use(scratch)
	})
	switch {
	case sound || ctx.Err() != nil || errors.Is(err, fault.DiskFull):
		return err
	case errors.Is(err, fault.NewerFormat):
		return fault.NewerBackup
	}
	return fault.BadBackup.With(flaw(err))
}

// detach makes a node's copy a store of its own.
func (db *DB) detach() error {
	return db.commit(func(v *View) error {
		v.Mark = postgres.Mark{}
		return nil
	})
}

// restoreLedger replaces the ledger's content by that of a file. Every node
// finds its own commit gone, and starts again.
func (db *DB) restoreLedger(from *DB, force bool) error {
	return db.ledger.Write(db.life, true, func(shared *postgres.Tx) error {
		if shared.Mark.Commit > 0 && !force {
			return fault.StoreNotEmpty
		}
		return from.readFile(func(v *View) error {
			err := shared.Clear()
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
					err, changes, size = shared.Copy(changes), nil, 0
				}
			}
			settings := map[string][]byte{}
			cursor := v.tx.Bucket(settingsBucket).Cursor()
			for key, value := cursor.First(); key != nil; key, value = cursor.Next() {
				settings[string(key)] = value
			}
			if err != nil {
				return err
			}
			return v.commitTo(shared, settings)
		})
	})
}

// appendVersions appends every version that a record has had.
func (v *View) appendVersions(changes []postgres.Change, id uint32) ([]postgres.Change, error) {
	r, err := v.record(id)
	if err != nil {
		return nil, err
	}
	for c, err := v.change(r.Version); ; c, err = v.undo(r, c) {
		if err != nil {
			return nil, err
		}
		entry := v.tx.Bucket(logBucket).Get(versionKey(c.Version))
		if changes = append(changes, postgres.Change{Version: c.Version, Number: id, Record: codec.Pack(r), Entry: entry}); c.Previous == 0 {
			return changes, nil
		}
	}
}
