// Package eval evaluates queries on one state of the store.
//
// It works on bitmaps of record numbers. Indexed records are filtered through the index; the
// records of the tail, which are not indexed yet, are read one by one. Every query starts from the
// records in its Scope, at each level of nesting.
package eval

import (
	"sync"

	"oslcd/internal/base/codec"
	"oslcd/rdf"
	"oslcd/store/internal/index"
	"oslcd/store/record"
)

// A Source is the part of a transaction that queries read.
type Source interface {
	// Packed returns a record's stored form, or nil.
	Packed(id uint32) codec.Packed
	// Load reads a record into r. Unless wanted is nil, other properties of the subject may be left out.
	Load(r *record.Record, id uint32, wanted *codec.PropertySet) error
	// Number returns the number of the record with an IRI, or 0.
	Number(iri rdf.IRI) uint32
	// NumberOfKey is Number for an IRI in its indexed form.
	NumberOfKey(key []byte) uint32
	// RecordAsOf returns a record as it was at a version, or as it was created if that was later.
	RecordAsOf(id uint32, version uint64) (*record.Record, error)
	// ChangedSince returns, in order, the records that changed after a version.
	ChangedSince(version uint64) ([]uint32, error)
	// Segment returns a segment of the index.
	Segment(number int) index.Segment
}

// State is the in-memory data of a Source. In a write it changes between queries.
type State struct {
	Head        uint64        // the latest version
	Last        uint32        // the greatest record number in use
	HasVersions bool          // some record is not one of a main stream
	Tail        []*TailRecord // the versions that the index lacks, oldest first
	// Columns is the cache that readers share. It is nil in a write, whose data may never be committed.
	Columns *index.ColumnCache
}

// A TailRecord is a version of a record that is not indexed yet.
type TailRecord struct {
	id      uint32
	isMain  bool
	record  *record.Record
	weights func() map[string]byte
}

// NewTailRecord returns the TailRecord of r, which must not change afterwards.
func NewTailRecord(id uint32, r *record.Record, isMain bool) *TailRecord {
	return &TailRecord{id, isMain, r, sync.OnceValue(func() map[string]byte { return index.Weights(r) })}
}

// Tuning holds the thresholds at which the evaluator changes strategy. Tests lower them to reach
// every code path with little data.
type Tuning struct {
	FewRecords   uint // reading this many records is cheaper than reading a column
	FewTailReads int  // reading the tail this often is cheaper than indexing it
	FewKeys      int  // in a write, scanning this many keys is cheaper than reading columns
}

// DefaultTuning is the tuning outside tests.
var DefaultTuning = Tuning{FewRecords: 24, FewTailReads: 16, FewKeys: 2 * index.SegmentSize}

// An Evaluator answers the queries of one transaction. It is not safe for concurrent use.
type Evaluator struct {
	Source
	State
	Tuning *Tuning

	tailReads int
	tailIndex *tailIndex // nil until the tail has been read often

	keysScanned int
	ownColumns  index.ColumnCache // a write's, once it has scanned many keys

	// Steps counts the records and keys that the last query read, for tests of its cost.
	Steps uint
}

// segments returns the number of segments that the index may have.
func (v *Evaluator) segments() int { return index.Segments(v.Last) }

// recordNames adapts an Evaluator to index.Names.
type recordNames struct{ evaluator *Evaluator }

func (n recordNames) Last() uint32             { return n.evaluator.Last }
func (n recordNames) Number(key []byte) uint32 { return n.evaluator.NumberOfKey(key) }

func (n recordNames) Name(id uint32) []byte {
	header, _ := n.evaluator.Packed(id).Header() // a damaged record is no link's target
	return index.AppendLink(nil, header.IRI)
}
