package engine

import (
	"bytes"
	"errors"
	"fmt"
	"hash/maphash"
	"math"
	"time"

	"oslcd/internal/base/codec"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store/internal/index"
	"oslcd/store/record"
)

// A Tx is a write transaction. It reads the latest state with its own changes on top, and collects
// those changes; they are applied to the file only if the whole Tx succeeds.
type Tx struct {
	*View
	Actor rdf.IRI // for the log
	now   time.Time

	// For a bulk write:
	journal *journal
	changed map[uint64]struct{} // the hashes of the IRIs that it has changed
}

// A changeSet is the changes that a Tx has collected.
type changeSet struct {
	writes   []write
	settings map[string][]byte // by stored key; nil deletes

	// The same writes, for the Tx to read back. A bulk write keeps none.
	records map[uint32]codec.Packed
	names   map[string]uint32
}

// A write is one change to one record, encoded and ready to be stored.
type write struct {
	id     uint32
	record codec.Packed
	entry  []byte // for the log
}

// begin returns a Tx on a copy of v's snapshot.
func (v *View) begin() *Tx {
	snapshot := *v.snapshot
	view := &View{snapshot: &snapshot, tx: v.tx, tuning: v.tuning, idCache: v.idCache, pending: new(changeSet), committed: v.Head}
	return &Tx{View: view, now: time.Now().UTC().Truncate(time.Millisecond)}
}

// Now returns the time that the Tx's changes are logged with.
func (tx *Tx) Now() time.Time { return tx.now }

// Put creates the record with r's IRI or replaces its triples, and updates r to
// what is stored. A record keeps the rest of the header that it was created
// with. If the triples are the same and in the same order, nothing is written.
func (tx *Tx) Put(r *record.Record) error {
	if err := tx.checkFirstChange(r.IRI); err != nil {
		return err
	}
	r.Graph = graphs.Normalize(r.IRI, r.Graph)
	change := record.Change{Kind: record.Created}
	id := tx.Number(r.IRI)
	if id != 0 {
		old, err := tx.record(id)
		if err != nil {
			return err
		}
		r.Header, change.Previous = old.Header, old.Version
		if !old.Deleted {
			if bytes.Equal(codec.Pack(r), tx.Packed(id)) {
				return nil
			}
			change.Kind = record.Modified
			change.Removed, change.Added = graphs.Diff(old.Graph, r.Graph)
		}
	}
	r.Deleted = false
	return tx.addChange(id, r, change)
}

// Delete replaces a record by its tombstone, or returns ErrNotFound.
func (tx *Tx) Delete(iri rdf.IRI) error {
	if err := tx.checkFirstChange(iri); err != nil {
		return err
	}
	id := tx.Number(iri)
	r, err := tx.record(id)
	if err != nil {
		return err
	}
	if r.Deleted {
		return ErrNotFound
	}
	change := record.Change{Kind: record.Deleted, Previous: r.Version, Removed: r.Graph}
	r.Deleted, r.Graph = true, nil
	return tx.addChange(id, r, change)
}

var iriSeed = maphash.MakeSeed()

// checkFirstChange refuses a bulk write's second change to a record, which would be based on the
// old state.
func (tx *Tx) checkFirstChange(iri rdf.IRI) error {
	if _, changed := tx.changed[maphash.String(iriSeed, string(iri))]; changed {
		return fmt.Errorf("%w: a bulk write changes %s twice", ErrInvalid, iri)
	}
	return nil
}

// beginBulk is begin for a Tx whose changes go to a journal.
func (v *View) beginBulk(j *journal) *Tx {
	tx := v.begin()
	tx.journal, tx.changed = j, map[uint64]struct{}{}
	return tx
}

// addChange gives a change the next version, and adds it to the Tx. An id of 0 is a new record.
func (tx *Tx) addChange(id uint32, r *record.Record, change record.Change) error {
	created := id == 0
	if created {
		if tx.Last == math.MaxUint32-1 {
			return errors.New("the store holds as many records as it can")
		}
		tx.Last++
		id = tx.Last
		if tx.journal != nil {
			tx.unreadable++
		}
	}
	tx.Head++
	r.Version, r.Changed = tx.Head, tx.now
	change.IRI, change.Time, change.Actor = r.IRI, tx.now, tx.Actor
	w := write{id, codec.Pack(r), packChange(&change, id)}
	if tx.journal != nil {
		tx.changed[maphash.String(iriSeed, string(r.IRI))] = struct{}{}
		return tx.journal.add(w)
	}
	s := tx.pending
	if s.records == nil {
		s.records, s.names = map[uint32]codec.Packed{}, map[string]uint32{}
	}
	s.writes = append(s.writes, w)
	s.records[id] = w.record
	if created {
		s.names[string(index.AppendLink(nil, r.IRI))] = id
	}
	return tx.addToTail(id, w.record)
}
