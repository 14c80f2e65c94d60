package engine

import (
	"context"
	"errors"
	"time"

	"oslcd/internal/base/fault"
	"oslcd/store/internal/index"
	"oslcd/store/internal/postgres"
)

// With a ledger, the file is a copy that follows it. A write is decided under
// the ledger's lock, on a copy that has just caught up, and counts once the
// ledger has it. A read first asks the ledger for its latest commit.

// followInterval is how often a node catches up unasked, so that the first read
// after a quiet time has little to wait for.
const followInterval = time.Second

// whole reports whether the file shows a commit of the ledger, and not a point
// on the way to one.
func (s *state) whole() bool { return s.Head >= s.Mark.Version }

// CatchUp returns when this node has all that was acknowledged before the call,
// however long that takes. Without a ledger it always has.
func (db *DB) CatchUp(ctx context.Context) error {
	if db.ledger == nil {
		return nil
	}
	asked := time.Now()
	latest, err := db.ledger.Latest()
	if s := db.visible.Load().after; err != nil || s.Mark == latest && s.whole() && db.stored.Load() == int64(s.txID) {
		return err
	}
	j := &job{done: make(chan error, 1), alone: func() error {
		if db.followed.After(asked) {
			return nil
		}
		return db.follow()
	}}
	if err := db.enqueue(ctx, j); err != nil {
		return err
	}
	select {
	case err := <-j.done:
		return err
	case <-ctx.Done(): // the job goes on, for the next caller
		return ctx.Err()
	}
}

// catchUpBriefly is CatchUp for a read, which would rather fail than wait long.
func (db *DB) catchUpBriefly() error {
	ctx, cancel := context.WithTimeout(context.Background(), db.tuning.readPatience)
	defer cancel()
	err := db.CatchUp(ctx)
	if errors.Is(err, ctx.Err()) && err != nil && fault.Of(err).Kind() == fault.Internal {
		return fault.CatchingUp
	}
	return err
}

func (db *DB) follow() error {
	began := time.Now()
	err := db.ledger.Read(db.life, db.replay)
	if err == nil {
		db.followed = began
	}
	return err
}

// replay brings the file up to a state of the ledger.
func (db *DB) replay(from *postgres.Tx) error {
	have, err := db.currentState()
	if err != nil || have.Mark == from.Mark && have.whole() {
		return err
	}
	follows, err := from.Follows(have.Mark)
	if err != nil {
		return err
	}
	if !follows {
		db.log.Warn("PostgreSQL does not hold the commit that this node has followed, so the node starts again from the beginning")
		have = state{}
	}
	settings, err := from.Settings(have.Mark)
	if err != nil {
		return err
	}
	// The first commit takes the mark, so that an interrupted replay is known to belong to it.
	var part chunk
	store := func() error {
		return db.commit(func(v *View) error {
			if !follows {
				if err := v.empty(); err != nil {
					return err
				}
			}
			v.Mark, v.Counter, v.Revisions = from.Mark, from.Counter, from.Revisions
			return errors.Join(v.applySettings(settings), v.applyAny(part.writes))
		})
	}
	for change, err := range from.Changes(have.Head) {
		if err == nil && part.add(write{change.Number, change.Record, change.Entry}, db.tuning.chunkBytes) {
			err = store()
			part, settings, follows = chunk{}, nil, true
		}
		if err != nil {
			return err
		}
	}
	return store()
}

// applyAny applies writes, and leaves them in the tail if they fit.
func (v *View) applyAny(writes []write) error {
	size := v.tailBytes
	for _, w := range writes {
		size += len(w.record)
	}
	if len(v.tail)+len(writes) >= v.tuning.tailRecords || size >= v.tuning.tailBytes {
		return v.applyAndIndex(writes)
	}
	for _, w := range writes {
		if err := v.addToTail(w.id, w.record); err != nil {
			return err
		}
	}
	return v.apply(writes)
}

// empty removes all that the file holds.
func (v *View) empty() error {
	for _, name := range dataBuckets {
		if err := v.tx.DeleteBucket(name); err != nil {
			return err
		}
		if _, err := v.tx.CreateBucket(name); err != nil {
			return err
		}
	}
	*v.snapshot = snapshot{state: state{IndexVersion: index.Version}, txID: v.txID, columns: new(index.Columns), excerpts: new(excerpts)}
	return nil
}

// commitDecided is commit for changes that come of decisions, and that the
// ledger, if there is one, must have first.
func (db *DB) commitDecided(change func(*View) error) error {
	if db.ledger == nil {
		return db.commit(change)
	}
	return db.ledger.Write(db.life, false, func(shared *postgres.Tx) error {
		locked, before := time.Now(), shared.Mark
		if err := db.replay(shared); err != nil {
			return err
		}
		db.followed = locked
		err := db.commit(func(v *View) error {
			v.accepted = &stage{settings: map[string][]byte{}}
			if err := change(v); err != nil {
				return err
			}
			shared.Add(changesOf(v.accepted.writes, before.Version))
			err := v.commitTo(shared, v.accepted.settings)
			v.Mark = shared.Mark
			return err
		})
		if err != nil && shared.Mark != before {
			db.log.Error("a commit is in PostgreSQL, but not yet in this node's file", "error", err)
			db.followed = time.Time{}
			return nil
		}
		return err
	})
}

func (s *state) commitTo(shared *postgres.Tx, settings map[string][]byte) error {
	shared.Counter, shared.Revisions = s.Counter, s.Revisions
	return shared.Commit(s.Head, settings)
}

// changesOf returns writes that follow a version as the ledger takes them.
func changesOf(writes []write, after uint64) []postgres.Change {
	changes := make([]postgres.Change, len(writes))
	for i, w := range writes {
		changes[i] = postgres.Change{Version: after + uint64(i) + 1, Number: w.id, Record: w.record, Entry: w.entry}
	}
	return changes
}

// shareBulk is a bulk write with a ledger, which takes all of it in one commit.
func (db *DB) shareBulk(decide func(*View) (*Tx, error), j *journal) error {
	err := db.ledger.Write(db.life, true, func(shared *postgres.Tx) error {
		if err := db.replay(shared); err != nil {
			return err
		}
		if err := db.indexTail(); err != nil {
			return err
		}
		var tx *Tx
		err := db.readFile(func(v *View) (err error) {
			tx, err = decide(v)
			return err
		})
		if err != nil {
			return err
		}
		version := shared.Mark.Version
		for writes, err := range j.chunks() {
			if err == nil {
				err = shared.Copy(changesOf(writes, version))
			}
			if version += uint64(len(writes)); err != nil {
				return err
			}
		}
		return tx.commitTo(shared, tx.staged.settings)
	})
	if err = errors.Join(err, j.discard()); err == nil {
		db.tryFollow()
	}
	return err
}

// tryFollow only logs a failure, once: the next read or write tries again.
func (db *DB) tryFollow() {
	err := db.follow()
	switch failing := err != nil; {
	case db.life.Err() != nil || failing == db.adrift:
	case failing:
		db.log.Error("this node cannot follow PostgreSQL", "error", fault.Detail(err))
	default:
		db.log.Info("this node follows PostgreSQL again")
	}
	db.adrift = err != nil
}
