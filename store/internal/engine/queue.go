package engine

import (
	"context"
	"time"

	"oslcd/internal/base/fault"
)

// A job waits for the one goroutine that writes. It is a write, which shares a
// commit with others, or work that needs the file to itself.
type job struct {
	decide func(*Tx) error
	alone  func() error
	done   chan error
}

// Write calls decide, once, with a Tx that no other write overlaps. If decide
// returns nil its changes are on disk, all or none, when Write returns nil.
// decide holds up all other writes, so it must not wait or call the DB.
func (db *DB) Write(ctx context.Context, decide func(*Tx) error) error {
	return db.submit(ctx, &job{decide: decide})
}

// exclusively runs work while no write is under way.
func (db *DB) exclusively(ctx context.Context, work func() error) error {
	return db.submit(ctx, &job{alone: work})
}

func (db *DB) submit(ctx context.Context, j *job) error {
	db.endFreshness(ctx)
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
	case <-db.life.Done():
		return fault.Closed
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (db *DB) serveWrites() {
	defer close(db.stopped)
	var due <-chan time.Time   // fires when the tail has waited long enough
	var idle <-chan time.Time  // fires when it is time to follow the ledger
	var retry <-chan time.Time // fires when it is time to try an unfinished bulk write again
	if db.ledger != nil {
		idle = time.After(0)
	}
	for {
		s := db.visible.Load().after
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
			db.tryIndexTail()
		case <-idle:
			if time.Since(db.followed) >= followInterval {
				db.tryFollow()
			}
			idle = time.After(followInterval)
		case <-db.life.Done():
			db.tryIndexTail()
			return
		}
	}
}

// tryIndexTail only logs a failure: the tail stays, and queries stay right.
func (db *DB) tryIndexTail() {
	if err := db.indexTail(); err != nil {
		db.log.Error("the index could not be updated", "error", fault.Detail(err))
	}
}

func (db *DB) serve(j *job) {
	if j.alone == nil {
		j = db.commitWaiting(j)
		if s := db.visible.Load().after; len(s.tail) >= db.tuning.tailRecords || s.tailBytes >= db.tuning.tailBytes {
			db.tryIndexTail()
		}
	}
	if j != nil {
		j.done <- guarded(j.alone)
	}
}

// commitWaiting makes one commit of a write and all that wait behind it. It
// returns the job that ended the group by needing the file alone, if one did.
func (db *DB) commitWaiting(first *job) (next *job) {
	if err := db.finishJournal(); err != nil {
		first.done <- err
		return nil
	}
	const most = 1024 // so that the first is answered however many keep coming
	group, refusals := []*job{first}, []error(nil)
	failure := db.commitDecided(func(v *View) error {
		outcome := errNoChange
		for i := 0; i < len(group); i++ {
			tx := v.begin()
			refusal := guarded(func() error { return group[i].decide(tx) })
			refusals = append(refusals, refusal)
			if refusal == nil && len(tx.staged.writes)+len(tx.staged.settings) > 0 {
				if outcome = v.accept(tx); outcome != nil {
					return outcome
				}
			}
			if len(group) == most {
				continue
			}
			if j := db.waiting(); j != nil && j.alone == nil {
				group = append(group, j)
			} else {
				next = j
			}
		}
		return outcome
	})
	for i, j := range group {
		// Even a refusal may rest on an earlier write of a commit that failed.
		if failure != nil {
			j.done <- failure
		} else {
			j.done <- refusals[i]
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
