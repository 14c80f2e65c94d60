package engine

import (
	"errors"
	"fmt"
	"hash/maphash"
	"math"
	"time"

	"oslcd/internal/base/codec"
	"oslcd/rdf"
	"oslcd/store/internal/index"
	"oslcd/store/internal/overlay"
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
	changed map[uint64]struct{} // the changedKey of each change
}

// A changeSet is the changes that a Tx has collected.
type changeSet struct {
	writes   []write
	settings map[string][]byte // by stored key; nil deletes

	// The same writes, for the Tx to read back. A bulk write keeps none.
	records  map[uint32]codec.Packed
	names    map[string]uint32
	versions map[string][]overlay.Entry // by streamPrefix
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
	view := &View{snapshot: &snapshot, tx: v.tx, tuning: v.tuning, db: v.db, base: v.base, pending: new(changeSet), committed: v.Head}
	return &Tx{View: view, now: time.Now().UTC().Truncate(time.Millisecond)}
}

// Now returns the time that the Tx's changes are logged with.
func (tx *Tx) Now() time.Time { return tx.now }

var iriSeed = maphash.MakeSeed()

// anyStream stands for all streams in a key of Tx.changed, for a record that the write has created.
const anyStream = math.MaxUint32

func changedKey(iri rdf.IRI, stream uint32) uint64 {
	return maphash.String(iriSeed, string(iri)) + uint64(stream)
}

// checkFirstChange refuses a bulk write's second change to a record in one stream, which would be
// based on the old state, and any change to one that it has created.
func (tx *Tx) checkFirstChange(iri rdf.IRI, stream uint32) error {
	if len(tx.changed) == 0 {
		return nil
	}
	_, changed := tx.changed[changedKey(iri, stream)]
	_, created := tx.changed[changedKey(iri, anyStream)]
	if changed || created {
		return fmt.Errorf("%w: a bulk write changes %s twice", ErrInvalid, iri)
	}
	return nil
}

// noteChange is for checkFirstChange.
func (tx *Tx) noteChange(iri rdf.IRI, t target) {
	if tx.journal != nil && t.old == nil {
		tx.changed[changedKey(iri, anyStream)] = struct{}{}
	} else if tx.journal != nil {
		tx.changed[changedKey(iri, t.layer.Stream)] = struct{}{}
	}
}

// beginBulk is begin for a Tx whose changes go to a journal.
func (v *View) beginBulk(j *journal) *Tx {
	tx := v.begin()
	tx.journal, tx.changed = j, map[uint64]struct{}{}
	return tx
}

// newNumber returns the number for a new record.
func (tx *Tx) newNumber() (uint32, error) {
	if tx.Last == math.MaxUint32-1 {
		return 0, errors.New("the store holds as many records as it can")
	}
	tx.Last++
	if tx.journal != nil {
		tx.unreadable++
	}
	return tx.Last, nil
}

// addWrite adds a packed record and its entry, which has the Tx's next version.
func (tx *Tx) addWrite(packed codec.Packed, e *entry) error {
	tx.Head++
	e.Time, e.Actor = tx.now, tx.Actor
	w := write{e.id, packed, e.pack()}
	if tx.journal != nil {
		return tx.journal.add(w)
	}
	tx.pending.writes = append(tx.pending.writes, w)
	tx.pending.put(w.id, packed)
	return tx.addToTail(w.id, packed)
}

func (s *changeSet) put(id uint32, packed codec.Packed) {
	if s.records == nil {
		s.records, s.names = map[uint32]codec.Packed{}, map[string]uint32{}
	}
	s.records[id] = packed
}

// addConcept lets the Tx find a new record of a main stream by its IRI.
func (tx *Tx) addConcept(id uint32, header record.Header) {
	if tx.journal == nil {
		tx.pending.put(id, placeholder(header))
		tx.pending.names[string(index.AppendLink(nil, header.IRI))] = id
	}
}

// addVersion lets the Tx's overlays have a new record with a placement.
func (tx *Tx) addVersion(id uint32, project string, at codec.Placement, absent bool) {
	if tx.journal != nil {
		return
	}
	if tx.pending.versions == nil {
		tx.pending.versions = map[string][]overlay.Entry{}
	}
	prefix := string(streamPrefix(project, at.Stream))
	tx.pending.versions[prefix] = append(tx.pending.versions[prefix], overlay.Entry{Number: id, Concept: at.Concept, CopyOf: at.CopyOf, Absent: absent})
	tx.LastVersioned = id
}
