package engine

import (
	"context"
	"errors"
	"os"

	"oslcd/internal/base/fault"
	"oslcd/store/record"
)

// Bulk is Write for any number of changes. Its Tx does not read back its own records, so update may
// put or delete each IRI only once.
//
// Changes that do not fit in one commit are written to a journal first. One commit then accepts the
// journal, after which all of it will be stored even if the process dies: the next Open or write
// resumes it. Without PostgreSQL, readers may see it applied in parts.
func (db *DB) Bulk(ctx context.Context, update func(*Tx) error) error {
	if err := db.upgradeIfDeferred(ctx); err != nil {
		return err
	}
	return db.exclusively(ctx, func() error {
		j := &journal{path: db.journalPath, limit: db.tuning.chunkBytes}
		updateOn := func(v *View) (*Tx, error) {
			tx := v.beginBulk(j)
			return tx, catchPanic(func() error { return update(tx) })
		}
		if db.postgres != nil {
			return asDiskFull(db.bulkToPostgres(updateOn, j))
		}
		if err := db.acceptBulk(updateOn, j); err != nil {
			return err
		}
		_ = db.finishJournal()
		return db.Unfinished()
	})
}

func (db *DB) acceptBulk(update func(*View) (*Tx, error), j *journal) error {
	if err := db.finishJournal(); err != nil {
		return err
	}
	if err := db.flushTail(); err != nil {
		return err
	}
	err := db.commit(func(v *View) error {
		tx, err := update(v)
		if err == nil {
			v.Counter, v.Revisions = tx.Counter, tx.Revisions
			err = v.applySettings(tx.pending.settings)
		}
		if err == nil && !j.spilled() {
			return v.applyAndIndex(j.pending)
		}
		if err == nil {
			err = j.seal()
		}
		if err == nil {
			err = syncDir(db.Dir())
		}
		if err != nil {
			return errors.Join(err, j.discard())
		}
		v.Journal = new(int64)
		return nil
	})
	if err != nil {
		_ = db.finishJournal() // removes a journal that the failed commit did not accept
	}
	return err
}

func (v *View) applyAndIndex(writes []write) error {
	if err := v.apply(writes); err != nil {
		return err
	}
	return v.flushTail()
}

// finishJournal applies what is left of an accepted journal, if there is one.
func (db *DB) finishJournal() error {
	if s := db.snapshots.Load(); s.before.Journal == nil && s.after.Journal == nil {
		return nil
	}
	for done := false; !done; {
		err := db.commit(func(v *View) error {
			if v.Journal == nil {
				done = true
				return errNoChange
			}
			return v.applyJournal(db.journalPath)
		})
		if err != nil {
			db.unfinished.Store(&err)
			return err
		}
	}
	db.unfinished.Store(nil)
	_ = os.Remove(db.journalPath) // if a backup has it open on Windows, the next Open removes it
	return nil
}

// applyJournal applies the next chunk of an accepted journal.
func (v *View) applyJournal(path string) error {
	writes, next, err := readJournal(path, *v.Journal, v.tuning.chunkBytes)
	if err == nil && len(writes) > 0 {
		var first record.Header
		first, err = writes[0].record.Header()
		if err == nil && max(first.Version, writes[0].record.Placement().Logged) != v.Head+1 {
			err = errors.New("it is that of another import")
		}
	}
	if err != nil {
		return fault.JournalLost.With(journalFileName).Because(err)
	}
	v.Journal = next
	return v.applyAndIndex(writes)
}

// Unfinished returns why a bulk write that was accepted is stored only in part, or nil.
// Until it is finished, reads see that part and writes are refused.
func (db *DB) Unfinished() error {
	switch cause := db.unfinished.Load(); {
	case cause == nil:
		return nil
	case errors.Is(*cause, fault.JournalLost):
		return *cause
	case errors.Is(*cause, fault.DiskFull): // whose text says that nothing was changed
		return fault.Unfinished.With().Because(errors.Unwrap(fault.Of(*cause)))
	default:
		return fault.Unfinished.With().Because(errors.New(fault.Detail(*cause)))
	}
}

// DropJournal gives up the rest of an unfinished bulk write, and keeps the part
// that is stored. It reports whether there was one.
func (db *DB) DropJournal(ctx context.Context) (dropped bool, err error) {
	err = db.exclusively(ctx, func() error {
		if db.finishJournal() == nil {
			return nil
		}
		// The file goes first, which on a full disk makes room for the commit.
		if err := removeIfExists(db.journalPath); err != nil {
			return err
		}
		err := db.commit(func(v *View) error {
			v.Journal = nil
			return nil
		})
		dropped = err == nil
		return errors.Join(err, db.finishJournal())
	})
	return dropped, err
}
