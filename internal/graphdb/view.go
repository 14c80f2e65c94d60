package graphdb

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/google/uuid"
	"go.etcd.io/bbolt"

	"oslcd/internal/graphdb/index"
	"oslcd/internal/record"
	"oslcd/rdf"
)

// ErrAbsent is returned for a record that never existed.
var ErrAbsent = errors.New("no such record")

// A View reads one state of the store. The records that it returns are the
// caller's own and outlive it. It is not safe for concurrent use.
type View struct {
	*snapshot
	tx       *bbolt.Tx
	tuning   *tuning
	hints    *hints
	staged   *stage // a Tx's own changes, which the file lacks
	accepted *stage // all that a commit has applied, if a ledger is to get it too

	records, names *bbolt.Cursor
	entries        index.Entries

	tailReads int
	lookup    *lookup // nil until the tail has been read often

	touched byte // see Preload

	keysScanned int
	ownColumns  index.Columns // a Tx's, once it has scanned many keys
}

func (db *DB) newView(tx *bbolt.Tx, s *snapshot) *View {
	return &View{snapshot: s, tx: tx, tuning: &db.tuning, hints: &db.hints}
}

// Version returns the number of the latest entry in the change log.
func (v *View) Version() uint64 { return v.Head }

// Get returns the record with an IRI, which may be a tombstone, or ErrAbsent.
func (v *View) Get(iri rdf.IRI) (*record.Record, error) { return v.record(v.number(iri)) }

// Header is Get for a caller that needs no triples.
func (v *View) Header(iri rdf.IRI) (record.Header, error) {
	if packed := v.packed(v.number(iri)); packed != nil {
		return packed.Header()
	}
	return record.Header{}, ErrAbsent
}

// Load reads the record that a query found into r, reusing its memory. Unless
// wanted is nil, other properties of the subject are left out.
func (v *View) Load(r *record.Record, hit Hit, wanted *record.Properties) error {
	if wanted == nil {
		return v.packed(hit.Number).UnpackInto(r)
	}
	excerpt, err := v.excerpt(hit.Number, wanted)
	if err != nil {
		return err
	}
	return excerpt.UnpackInto(r, wanted)
}

// Taken reports whether a record has, or once had, the IRI.
func (v *View) Taken(iri rdf.IRI) bool { return v.number(iri) != 0 }

// ByUUID returns the record with a UUID, or ErrAbsent if it is deleted or never was.
func (v *View) ByUUID(id uuid.UUID) (*record.Record, error) {
	return v.byField(index.UUID, string(id[:]), func(h *record.Header) bool { return h.Managed() && h.UUID == id })
}

// ByOrigin returns the record that was imported from an IRI, or ErrAbsent if it
// is deleted or never was.
func (v *View) ByOrigin(origin rdf.IRI) (*record.Record, error) {
	return v.byField(index.Origin, string(origin), func(h *record.Header) bool { return h.Origin == origin })
}

func (v *View) byField(field index.Field, text string, has func(*record.Header) bool) (*record.Record, error) {
	var candidates []uint32
	key := index.AppendField(nil, field, text)
	if l := v.tailLookup(); l != nil {
		candidates = slices.Clone(l.fields[string(key)])
	} else {
		for _, t := range v.tail {
			if has(&t.record.Header) {
				candidates = append(candidates, t.id)
			}
		}
	}
	for number := range v.segments() {
		segment := v.segment(number)
		for _, low := range segment.Get(key, nil).AppendTo(nil) {
			candidates = append(candidates, segment.First()+uint32(low))
		}
	}
	for _, id := range candidates {
		if r, err := v.record(id); err != nil || !r.Deleted {
			return r, err
		}
	}
	return nil, ErrAbsent
}

// Scan returns the records that existed at a version, as they were then and in
// order of creation. It starts after the given number and stops at about size
// bytes, with the number to go on from, which is 0 at the end. So many short
// reads add up to one consistent whole.
func (v *View) Scan(version uint64, after uint32, size int) (records []*record.Record, next uint32, err error) {
	for id := after + 1; id <= v.Last; id++ {
		r, err := v.recordAsOf(id, version)
		if err != nil {
			return nil, 0, err
		}
		if !r.Deleted && r.Version <= version {
			records = append(records, r)
		}
		if size -= len(v.packed(id)); size <= 0 {
			return records, id, nil
		}
	}
	return records, 0, nil
}

func numberKey(id uint32) []byte { return binary.BigEndian.AppendUint32(make([]byte, 0, 4), id) }

// get is Bucket.Get through a cursor that is kept, which saves its allocations.
func (v *View) get(cursor **bbolt.Cursor, bucket, key []byte) []byte {
	if *cursor == nil {
		*cursor = v.tx.Bucket(bucket).Cursor()
	}
	if found, value := (*cursor).Seek(key); bytes.Equal(found, key) {
		return value
	}
	return nil
}

// number returns the number of the record with an IRI, or 0.
func (v *View) number(iri rdf.IRI) uint32 {
	var room [128]byte
	return v.numberOf(index.AppendLink(room[:0], iri))
}

func (v *View) numberOf(name []byte) uint32 {
	if v.staged != nil {
		if id, ok := v.staged.names[string(name)]; ok {
			return id
		}
	}
	if number := v.get(&v.names, namesBucket, name); number != nil {
		return binary.BigEndian.Uint32(number)
	}
	return 0
}

// packed returns a record's stored form, or nil.
func (v *View) packed(id uint32) record.Packed {
	if v.staged != nil {
		if packed, ok := v.staged.records[id]; ok {
			return packed
		}
	}
	return v.get(&v.records, recordsBucket, numberKey(id))
}

func (v *View) record(id uint32) (*record.Record, error) {
	if id == 0 {
		return nil, ErrAbsent
	}
	r, err := v.packed(id).Unpack()
	if err != nil {
		return nil, fmt.Errorf("record %d: %w", id, err)
	}
	return r, nil
}

// segments returns the number of segments that the index may have.
func (v *View) segments() int { return int(v.Last/index.SegmentSize) + 1 }

func (v *View) segment(number int) index.Segment {
	if v.entries.Bucket == nil {
		v.entries.Bucket = v.tx.Bucket(indexBucket)
	}
	return index.Segment{Number: number, Entries: &v.entries}
}

// viewNames is a View as index.Names.
type viewNames struct{ view *View }

func (n viewNames) Last() uint32              { return n.view.Last }
func (n viewNames) Number(name []byte) uint32 { return n.view.numberOf(name) }

func (n viewNames) Name(id uint32) []byte {
	header, _ := n.view.packed(id).Header() // a damaged record is no link's target
	return index.AppendLink(nil, header.IRI)
}
