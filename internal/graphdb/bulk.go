package graphdb

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"oslcd/internal/fault"
	"oslcd/rdf"
)

// Bulk is Write for any number of changes. Its Tx does not read back its own
// records, so decide may put or delete each IRI once only.
//
// What does not fit one commit goes into a journal first. One commit then
// accepts the journal, and from there on the whole of it will be stored, even
// if the process dies: the next Open, or the next write, goes on with it.
// Readers may see it arrive in parts, unless there is a ledger.
func (db *DB) Bulk(ctx context.Context, actor rdf.IRI, decide func(*Tx) error) error {
	return db.exclusively(ctx, func() error {
		j := &journal{path: db.journalPath(), limit: db.tuning.chunkBytes}
		decideOn := func(v *View) (*Tx, error) {
			tx := v.begin(actor)
			tx.journal = j
			return tx, guarded(func() error { return decide(tx) })
		}
		if db.ledger != nil {
			return asDiskFull(db.shareBulk(decideOn, j))
		}
		if err := db.acceptBulk(decideOn, j); err != nil {
			return err
		}
		if err := db.finishJournal(); err != nil {
			return fault.Unfinished.With().Because(errors.New(fault.Detail(err)))
		}
		return nil
	})
}

func (db *DB) acceptBulk(decide func(*View) (*Tx, error), j *journal) error {
	if err := errors.Join(db.finishJournal(), db.indexTail()); err != nil {
		return err
	}
	return db.commit(func(v *View) error {
		tx, err := decide(v)
		if err == nil {
			v.Counter, v.Revisions = tx.Counter, tx.Revisions
			err = v.applySettings(tx.staged.settings)
		}
		if err == nil && !j.spilled() {
			return v.applyAndIndex(j.pending)
		}
		if err == nil {
			err = errors.Join(j.seal(), syncDir(db.Dir()))
		}
		if err != nil {
			return errors.Join(err, j.discard())
		}
		v.Journal = new(int64)
		return nil
	})
}

func (v *View) applyAndIndex(writes []write) error {
	if err := v.apply(writes); err != nil {
		return err
	}
	return v.catchUp()
}

func (db *DB) journalPath() string { return filepath.Join(db.Dir(), journalFileName) }

// finishJournal applies what is left of an accepted journal, if there is one.
func (db *DB) finishJournal() error {
	if s := db.visible.Load(); s.before.Journal == nil && s.after.Journal == nil {
		return nil
	}
	for done := false; !done; {
		err := db.commit(func(v *View) error {
			if done = v.Journal == nil; done {
				return errNoChange
			}
			writes, next, err := readJournal(db.journalPath(), *v.Journal, db.tuning.chunkBytes)
			if err != nil {
				return fmt.Errorf("reading the journal of a bulk write: %w", err)
			}
			v.Journal = next
			return v.applyAndIndex(writes)
		})
		if err != nil {
			return err
		}
	}
	return removeIfThere(db.journalPath())
}
