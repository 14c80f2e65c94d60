package engine

import (
	"bytes"
	"encoding/binary"
	"errors"

	"go.etcd.io/bbolt"

	"oslcd/internal/base/codec"
	"oslcd/rdf"
	"oslcd/store/internal/eval"
	"oslcd/store/internal/index"
	"oslcd/store/internal/overlay"
)

// Package store exports these errors under the same names.
var (
	ErrNotFound = errors.New("store: no such record")
	ErrInvalid  = errors.New("store: invalid argument")
	ErrFrozen   = errors.New("store: a baseline cannot be changed")
)

// A View reads one state of the store. The records that it returns are the
// caller's own and outlive it. It is not safe for concurrent use.
type View struct {
	*snapshot
	tx      *bbolt.Tx
	tuning  *tuning
	db      *DB
	base    *snapshot  // the latest one that is committed, which in a write is not the view's own
	pending *changeSet // a Tx's own changes, which the file lacks
	applied *changeSet // all changes of the current commit, if they must also go to PostgreSQL

	records, names *bbolt.Cursor
	entries        index.Entries

	committed   uint64 // the latest version in the file, which in a Tx is not Head
	unreadable  uint32 // how many records a bulk write has created
	evaluator   eval.Evaluator
	ownOverlays map[string]*overlay.Overlay // those that a Tx has changed
	touched     byte                        // see Preload
}

func (db *DB) newView(tx *bbolt.Tx, s *snapshot) *View {
	return &View{snapshot: s, tx: tx, tuning: &db.tuning, db: db, base: s, committed: s.Head}
}

// IsWrite reports whether the view is that of a Tx.
func (v *View) IsWrite() bool { return v.pending != nil }

// Query returns the evaluator, set to the view's current state.
func (v *View) Query() *eval.Evaluator {
	e := &v.evaluator
	e.Source, e.Tuning, e.State = v, &v.tuning.Tuning, eval.State{Head: v.Head, Last: v.Last, Tail: v.tail, HasVersions: v.LastVersioned != 0}
	if !v.IsWrite() {
		e.Columns = v.columns
	}
	return e
}

func numberKey(id uint32) []byte { return binary.BigEndian.AppendUint32(make([]byte, 0, 4), id) }

// get is Bucket.Get through a reused cursor, which saves allocations.
func (v *View) get(cursor **bbolt.Cursor, bucket, key []byte) []byte {
	if *cursor == nil {
		*cursor = v.tx.Bucket(bucket).Cursor()
	}
	if found, value := (*cursor).Seek(key); bytes.Equal(found, key) {
		return value
	}
	return nil
}

// Number returns the number of the record with an IRI, or 0.
func (v *View) Number(iri rdf.IRI) uint32 {
	var buffer [128]byte
	return v.NumberOfKey(index.AppendLink(buffer[:0], iri))
}

// NumberOfKey is Number for an IRI in its indexed form.
func (v *View) NumberOfKey(name []byte) uint32 {
	if v.pending != nil {
		if id, ok := v.pending.names[string(name)]; ok {
			return id
		}
	}
	if number := v.get(&v.names, namesBucket, name); number != nil {
		return binary.BigEndian.Uint32(number)
	}
	return 0
}

// Packed returns a record's stored form, or nil.
func (v *View) Packed(id uint32) codec.Packed {
	if v.pending != nil {
		if packed, ok := v.pending.records[id]; ok {
			return packed
		}
	}
	if id == 0 || id > v.LastReadable() {
		return nil
	}
	return v.verified("record", uint64(id), v.get(&v.records, recordsBucket, numberKey(id)))
}

// segments returns the number of segments that the index may have.
func (v *View) segments() int { return index.Segments(v.Last) }

// Segment returns a segment of the index.
func (v *View) Segment(number int) index.Segment {
	if v.entries.Bucket == nil {
		v.entries.Bucket = v.tx.Bucket(indexBucket)
	}
	return index.Segment{Number: number, Entries: &v.entries}
}

// LastReadable returns the greatest number of a record that the view can read. A bulk write cannot read those that it creates.
func (v *View) LastReadable() uint32 { return v.Last - v.unreadable }
