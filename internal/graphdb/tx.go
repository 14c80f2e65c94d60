package graphdb

import (
	"bytes"
	"errors"
	"math"
	"time"

	"oslcd/internal/graphdb/index"
	"oslcd/internal/record"
	"oslcd/rdf"
)

// A Tx decides a write. It reads the latest state with its own changes on top,
// and collects those changes; the file sees them only if the whole Tx succeeds.
type Tx struct {
	*View
	actor   rdf.IRI
	now     time.Time
	journal *journal // set in a bulk write
}

// A stage is the changes that a Tx has collected.
type stage struct {
	writes   []write
	settings map[string][]byte // by stored key; nil deletes

	// The same writes, for the Tx to read back. A bulk write keeps none.
	records map[uint32]record.Packed
	names   map[string]uint32
}

// A write is a decided change of one record: all that applying it takes.
type write struct {
	id     uint32
	record record.Packed
	entry  []byte // for the log
}

// begin returns a Tx on a copy of v's snapshot.
func (v *View) begin(actor rdf.IRI) *Tx {
	snapshot := *v.snapshot
	view := &View{snapshot: &snapshot, tx: v.tx, tuning: v.tuning, hints: v.hints, staged: new(stage)}
	return &Tx{View: view, actor: actor, now: time.Now().UTC().Truncate(time.Millisecond)}
}

// Now returns the time that the Tx's changes are logged with.
func (tx *Tx) Now() time.Time { return tx.now }

// NextNumber advances a counter that is kept for making identifiers, and returns it.
func (tx *Tx) NextNumber() uint64 {
	tx.Counter++
	return tx.Counter
}

// SkipNumbers makes NextNumber go on above n.
func (tx *Tx) SkipNumbers(n uint64) { tx.Counter = max(tx.Counter, n) }

// Put creates the record with r's IRI or replaces its triples, and updates r to
// what is stored. A record keeps the rest of the header that it was created
// with. If the triples are the same and in the same order, nothing is written.
func (tx *Tx) Put(r *record.Record) error {
	r.Graph = record.Normalize(r.IRI, r.Graph)
	change := Change{Kind: Created}
	id := tx.number(r.IRI)
	if id != 0 {
		old, err := tx.record(id)
		if err != nil {
			return err
		}
		r.Header, change.Previous = old.Header, old.Version
		if !old.Deleted {
			if bytes.Equal(r.Pack(), tx.packed(id)) {
				return nil
			}
			change.Kind = Modified
			change.Removed, change.Added = record.Diff(old.Graph, r.Graph)
		}
	}
	r.Deleted = false
	return tx.stage(id, r, change)
}

// Delete replaces a record by its tombstone, or returns ErrAbsent.
func (tx *Tx) Delete(iri rdf.IRI) error {
	id := tx.number(iri)
	r, err := tx.record(id)
	if err != nil {
		return err
	}
	if r.Deleted {
		return ErrAbsent
	}
	change := Change{Kind: Deleted, Previous: r.Version, Removed: r.Graph}
	r.Deleted, r.Graph = true, nil
	return tx.stage(id, r, change)
}

func (tx *Tx) stage(id uint32, r *record.Record, change Change) error {
	created := id == 0
	if created {
		if tx.Last == math.MaxUint32-1 {
			return errors.New("the store holds as many records as it can")
		}
		tx.Last++
		id = tx.Last
	}
	tx.Head++
	r.Version, r.Changed = tx.Head, tx.now
	change.IRI, change.Time, change.Actor = r.IRI, tx.now, tx.actor
	w := write{id, r.Pack(), change.pack(id)}
	if tx.journal != nil {
		return tx.journal.add(w)
	}
	s := tx.staged
	if s.records == nil {
		s.records, s.names = map[uint32]record.Packed{}, map[string]uint32{}
	}
	s.writes, s.records[id] = append(s.writes, w), w.record
	if created {
		s.names[string(index.AppendLink(nil, r.IRI))] = id
	}
	return tx.addToTail(id, w.record)
}
