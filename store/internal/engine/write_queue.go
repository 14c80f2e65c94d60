package engine

import (
	"context"
	"time"

	"oslcd/internal/base/fault"
)

// A job is work for the writer goroutine: either an update, which shares a commit with others, or
// exclusive work, during which nothing else writes.
type job struct {
	update    func(*Tx) error
	exclusive func() error
	done      chan error
}

// Write calls update, once, with a Tx that no other write overlaps. If update returns nil, its
// changes are committed atomically, and are on disk when Write returns nil. update blocks all other
// writes, so it must not wait or call the DB.
func (db *DB) Write(ctx context.Context, update func(*Tx) error) error {
	if err := db.upgradeIfDeferred(ctx); err != nil {
		return err
	}
	return db.submit(ctx, &job{update: update})
}

// exclusively runs work while no write is under way.
func (db *DB) exclusively(ctx context.Context, work func() error) error {
	return db.submit(ctx, &job{exclusive: work})
}

func (db *DB) submit(ctx context.Context, j *job) error {
	db.clearSynced(ctx)
	j.done = make(chan error, 1)
	if err := db.enqueue(ctx, j); err != nil {
		return err
	}
	return <-j.done
}

func (db *DB) enqueue(ctx context.Context, j *job) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	select {
	case db.jobs <- j:
		return nil
	case <-db.lifetime.Done():
		return fault.Closed
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (db *DB) serveWrites() {
	defer close(db.stopped)
	var due <-chan time.Time   // fires when the tail has waited long enough
	var idle <-chan time.Time  // fires when it is time to pull from PostgreSQL
	var retry <-chan time.Time // fires when it is time to try an unfinished bulk write again
	if db.postgres != nil {
		idle = time.After(0)
	}
	for {
		s := db.snapshots.Load().after
		if len(s.tail) == 0 {
			due = nil
		} else if due == nil {
			due = time.After(db.tuning.tailAge)
		}
		if retry == nil && db.unfinished.Load() != nil {
			retry = time.After(db.tuning.journalRetry)
		}
		select {
		case j := <-db.jobs:
			db.serve(j)
		case <-retry:
			retry = nil
			_ = db.finishJournal() // Unfinished has the error
		case <-due:
			due = nil
			db.tryFlushTail()
		case <-idle:
			if time.Since(db.pulledAt) >= pullInterval {
				db.tryPull()
			}
			idle = time.After(pullInterval)
		case <-db.lifetime.Done():
			db.tryFlushTail()
			return
		}
	}
}

// tryFlushTail only logs a failure: the tail stays in memory, and queries stay correct.
func (db *DB) tryFlushTail() {
	if db.indexOutdated.Load() {
		return
	}
	if err := db.flushTail(); err != nil {
		db.log.Error("the index could not be updated", "error", fault.Detail(err))
	}
}

func (db *DB) serve(j *job) {
	if j.exclusive == nil {
		j = db.commitGroup(j)
		if s := db.snapshots.Load().after; len(s.tail) >= db.tuning.tailRecords || s.tailBytes >= db.tuning.tailBytes {
			db.tryFlushTail()
		}
	}
	if j != nil {
		j.done <- catchPanic(j.exclusive)
	}
}

// commitGroup commits a write together with all that are queued behind it. If an exclusive job
// ended the group, it returns that job.
func (db *DB) commitGroup(first *job) (next *job) {
	if err := db.finishJournal(); err != nil {
		first.done <- err
		return nil
	}
	const limit = 1024 // so that the first is answered even if more keep arriving
	group, updateErrs := []*job{first}, []error(nil)
	failure := db.commitWrites(func(v *View) error {
		outcome := errNoChange
		for i := 0; i < len(group); i++ {
			tx := v.begin()
			updateErr := catchPanic(func() error { return group[i].update(tx) })
			updateErrs = append(updateErrs, updateErr)
			if updateErr == nil && len(tx.pending.writes)+len(tx.pending.settings) > 0 {
				if outcome = v.applyTx(tx); outcome != nil {
					return outcome
				}
			}
			if len(group) == limit {
				continue
			}
			if j := db.waiting(); j != nil && j.exclusive == nil {
				group = append(group, j)
			} else {
				next = j
			}
		}
		return outcome
	})
	for i, j := range group {
		// Even an update's own error may depend on an earlier write of the commit that failed.
		if failure != nil {
			j.done <- failure
		} else {
			j.done <- updateErrs[i]
		}
	}
	return next
}

func (db *DB) waiting() *job {
	select {
	case j := <-db.jobs:
		return j
	default:
		return nil
	}
}
