package engine

import (
	"bytes"
	"context"
	"errors"
	"strconv"
	"time"

	bolterrors "go.etcd.io/bbolt/errors"

	"oslcd/internal/base/fault"
	"oslcd/store/internal/index"
	"oslcd/store/internal/postgres"
)

// With PostgreSQL, the file is a replica. A write runs under the lock in PostgreSQL, on a replica
// that has just been brought up to date, and is durable once PostgreSQL has committed it. A read
// first asks PostgreSQL for its latest commit.

// pullInterval is how often an idle node pulls new commits, so that the first read after a quiet
// period has little to wait for.
const pullInterval = time.Second

// isComplete reports whether the file holds all changes of its LastCommit. It does not during a
// replay that takes several local commits.
func (s *state) isComplete() bool { return s.Head >= s.LastCommit.Version }

// Replicate returns when this node has every write that was acknowledged before the call, however
// long that takes. Without PostgreSQL it returns at once.
func (db *DB) Replicate(ctx context.Context) error {
	if db.postgres == nil {
		return nil
	}
	asked := time.Now()
	latest, err := db.postgres.Latest()
	if s := db.snapshots.Load().after; err != nil || s.LastCommit == latest && s.isComplete() && db.storedTxID.Load() == int64(s.txID) {
		return err
	}
	j := &job{done: make(chan error, 1), exclusive: func() error {
		if db.pulledAt.After(asked) {
			return nil
		}
		return db.pull()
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

// replicateWithTimeout is Replicate for a read, which should fail rather than wait long.
func (db *DB) replicateWithTimeout() error {
	ctx, cancel := context.WithTimeout(context.Background(), db.tuning.replicateTimeout)
	defer cancel()
	err := db.Replicate(ctx)
	if errors.Is(err, ctx.Err()) && err != nil && fault.Of(err).Kind() == fault.Internal {
		return fault.CatchingUp
	}
	return err
}

// pull replays the commits that PostgreSQL has and the file lacks.
func (db *DB) pull() error {
	began := time.Now()
	err := db.postgres.Read(db.lifetime, db.replay)
	if err == nil {
		db.pulledAt = began
	}
	return err
}

// replay applies to the file all that a PostgreSQL transaction sees and the file lacks.
func (db *DB) replay(from *postgres.Tx) error {
	have, err := db.currentState()
	if err != nil || have.LastCommit == from.LastCommit && have.isComplete() {
		return err
	}
	sameHistory, err := from.Contains(have.LastCommit)
	if err != nil {
		return err
	}
	if !sameHistory {
		db.log.Warn("PostgreSQL does not hold the commit that this node has followed, so the node starts again from the beginning")
	}
	if !sameHistory || db.snapshots.Load().after.format < from.Format { // the file cannot hold what a newer format has
		have, sameHistory = state{}, false
	}
	settings, err := from.Settings(have.LastCommit)
	if err != nil {
		return err
	}
	// The first local commit already sets LastCommit, so that an interrupted replay is known to
	// belong to that commit's history.
	var part chunk
	commitPart := func() error {
		return db.commit(func(v *View) error {
			if !sameHistory {
				if err := v.deleteAll(); err != nil {
					return err
				}
			}
			v.LastCommit, v.Counter, v.Revisions = from.LastCommit, from.Counter, from.Revisions
			if err := v.applySettings(settings); err != nil {
				return err
			}
			return v.applyReplicated(part.writes)
		})
	}
	for change, err := range from.Changes(have.Head) {
		if err == nil && !bytes.HasPrefix(change.Entry, numberKey(change.Number)) { // which the row's checksum leaves out
			err = fault.DamagedRow.With(strconv.FormatUint(change.Version, 10))
		}
		if err == nil && part.add(write{change.Number, change.Record, change.Entry}, db.tuning.chunkBytes) {
			err = commitPart()
			part, settings, sameHistory = chunk{}, nil, true
		}
		if err != nil {
			return err
		}
	}
	return commitPart()
}

// applyReplicated applies writes, and leaves them in the tail if they fit.
func (v *View) applyReplicated(writes []write) error {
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

// deleteAll removes all data from the file, which then has the current format.
func (v *View) deleteAll() error {
	for _, name := range dataBuckets {
		if err := v.tx.DeleteBucket(name); err != nil && !errors.Is(err, bolterrors.ErrBucketNotFound) {
			return err
		}
		if _, err := v.tx.CreateBucket(name); err != nil {
			return err
		}
	}
	*v.snapshot = *newSnapshot(v.txID, FormatVersion)
	v.IndexVersion = index.Version
	return writeFormat(v.tx)
}

// tryPull is pull, but only logs a failure, once: the next read or write tries again.
func (db *DB) tryPull() {
	err := db.pull()
	switch failing := err != nil; {
	case db.lifetime.Err() != nil || failing == db.pullFailing:
	case failing:
		db.log.Error("this node cannot follow PostgreSQL", "error", fault.Detail(err))
	default:
		db.log.Info("this node follows PostgreSQL again")
	}
	db.pullFailing = err != nil
}
