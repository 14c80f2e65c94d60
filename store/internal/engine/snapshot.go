package engine

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"

	"go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

	"oslcd/internal/base/codec"
	"oslcd/internal/base/fault"
	"oslcd/store/internal/eval"
	"oslcd/store/internal/index"
	"oslcd/store/internal/overlay"
	"oslcd/store/internal/postgres"
)

// state is the store's counters, kept as JSON in the meta bucket.
type state struct {
	Head          uint64            `json:"head"`                    // the latest version in the log
	Indexed       uint64            `json:"indexed"`                 // the version that the index is up to date with
	IndexedLast   uint32            `json:"indexedLast"`             // Last, as it was at that version
	IndexVersion  string            `json:"indexVersion"`            // index.Version, or "" during a rebuild
	Last          uint32            `json:"last"`                    // the greatest record number in use
	LastVersioned uint32            `json:"lastVersioned,omitempty"` // the greatest number in the versions bucket
	Counter       uint64            `json:"counter"`                 // see store.Tx.Sequence
	Revisions     map[string]string `json:"revisions"`               // by kind of setting; replaced, never changed
	Journal       *int64            `json:"journal,omitempty"`       // how far a bulk write's journal is applied
	LastCommit    postgres.CommitID `json:"mark,omitzero"`           // the commit in PostgreSQL that the file holds, or is replaying
}

func (s state) write(tx *bbolt.Tx) error {
	encoded, err := json.Marshal(s)
	if err != nil {
		return err
	}
	return tx.Bucket(metaBucket).Put(stateKey, encoded)
}

// A snapshot is the in-memory data that belongs to one committed state of the file.
type snapshot struct {
	state
	txID      int
	format    int
	tail      []*eval.TailRecord // the records changed since Indexed, oldest first; only ever appended to
	tailBytes int
	columns   *index.ColumnCache
	excerpts  *excerptCache
	overlays  *overlay.Cache
}

func newSnapshot(txID, format int) *snapshot {
	return &snapshot{txID: txID, format: format, columns: new(index.ColumnCache), excerpts: new(excerptCache), overlays: new(overlay.Cache)}
}

// A snapshotPair is the snapshots before and after the latest commit. It is published before that
// commit, so a transaction finds its snapshot whenever it begins, and whether or not the commit
// succeeds.
type snapshotPair struct{ before, after *snapshot }

func (s *snapshotPair) of(txID int) *snapshot {
	switch txID {
	case s.after.txID:
		return s.after
	case s.before.txID:
		return s.before
	}
	return nil
}

func (s *snapshot) addToTail(id uint32, packed codec.Packed) error {
	r, err := packed.Unpack()
	if err != nil {
		return err
	}
	s.tail = append(s.tail, eval.NewTailRecord(id, r, packed.IsMain()))
	s.tailBytes += len(packed)
	return nil
}

// readSnapshot makes the snapshot of a file that was just opened.
func (db *DB) readSnapshot(tx *bbolt.Tx) (*snapshot, error) {
	format, _ := strconv.Atoi(string(tx.Bucket(metaBucket).Get(formatKey))) // which checkFile has read
	s := newSnapshot(tx.ID(), format)
	if err := json.Unmarshal(tx.Bucket(metaBucket).Get(stateKey), &s.state); err != nil {
		return s, damaged(db.path, err)
	}
	v := db.newView(tx, s)
	changed, err := v.ChangedSince(s.Indexed)
	for _, id := range changed {
		err = errors.Join(err, s.addToTail(id, v.Packed(id)))
	}
	if err != nil {
		return s, damaged(db.path, err)
	}
	return s, nil
}

// Read calls read with a view of the store that concurrent writes do not affect. The view keeps
// pages from being reused and is valid during the call only, so read must not wait for a client, or
// call the DB.
func (db *DB) Read(ctx context.Context, read func(*View) error) error {
	if err := db.reindexIfDeferred(ctx); err != nil {
		return err
	}
	if db.postgres == nil {
		return db.readFile(read)
	}
	for synced := db.isSynced(ctx); ; synced = false {
		if db.lifetime.Err() != nil {
			return fault.Closed
		}
		if !synced {
			if err := db.replicateWithTimeout(); err != nil {
				return err
			}
		}
		complete := false
		err := db.readFile(func(v *View) error {
			complete = v.isComplete()
			if !complete {
				return nil // a long replay has begun since
			}
			return read(v)
		})
		if complete || err != nil {
			return err
		}
	}
}

// readFile is Read without replicating first.
func (db *DB) readFile(read func(*View) error) error {
	for {
		db.boltMu.RLock()
		tx, err := db.bolt.Begin(false)
		db.boltMu.RUnlock()
		if errors.Is(err, bolterrors.ErrDatabaseNotOpen) {
			return fault.Closed
		} else if err != nil {
			return fmt.Errorf("beginning to read: %w", err)
		}
		if s := db.snapshots.Load().of(tx.ID()); s != nil {
			return catchPanic(func() error {
				// Deferred, since a transaction that outlives its goroutine blocks Close forever.
				defer func() { _ = tx.Rollback() }() // fails only when repeated
				return read(db.newView(tx, s))
			})
		}
		_ = tx.Rollback() // two commits happened since Begin, so its snapshot is gone
	}
}

// currentState returns the state of the file, without replicating first.
func (db *DB) currentState() (s state, err error) {
	err = db.readFile(func(v *View) error {
		s = v.state
		return nil
	})
	return s, err
}

// errNoChange lets a function given to commit say that there is nothing to write.
var errNoChange = errors.New("no change")

// commit runs change in a write transaction, on a view whose snapshot it may alter. Only the writer
// goroutine may call it.
func (db *DB) commit(change func(*View) error) error {
	err := catchPanic(func() error {
		return db.bolt.Update(func(tx *bbolt.Tx) error {
			before := db.snapshots.Load().of(tx.ID() - 1)
			after := *before
			after.txID = tx.ID()
			v := db.newView(tx, &after)
			v.base = before
			if err := change(v); err != nil {
				return err
			}
			if after.LastVersioned != before.LastVersioned {
				after.overlays = after.overlays.Next()
			}
			db.snapshots.Store(&snapshotPair{before, &after})
			return after.write(tx)
		})
	})
	if err == nil {
		db.storedTxID.Store(int64(db.snapshots.Load().after.txID))
		db.wakeWaiters()
	} else if errors.Is(err, errNoChange) {
		return nil
	}
	return asDiskFull(err)
}
