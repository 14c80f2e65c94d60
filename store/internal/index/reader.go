package index

import (
	"bytes"
	"encoding/binary"
	"iter"
	"slices"

	"go.etcd.io/bbolt"
)

// A Segment reads one segment of the index. What it yields is valid until the
// transaction ends, and must not be changed.
type Segment struct {
	Number int
	*Entries
}

// Entries is the whole index, as one transaction sees it.
type Entries struct {
	Bucket *bbolt.Bucket
	idle   *bbolt.Cursor // a new one would allocate at each level of the tree
}

func (es *Entries) cursor() *bbolt.Cursor {
	cursor := es.idle
	if cursor == nil {
		return es.Bucket.Cursor()
	}
	es.idle = nil
	return cursor
}

// First returns the number of the segment's first record.
func (s Segment) First() uint32 { return uint32(s.Number) * SegmentSize }

func (s Segment) appendKey(stored, key []byte) []byte {
	return append(binary.BigEndian.AppendUint16(stored, uint16(s.Number)), key...)
}

// Get returns the records that have the key made of prefix and rest.
func (s Segment) Get(prefix, rest []byte) Postings {
	var buffer [160]byte
	wanted := append(s.appendKey(buffer[:0], prefix), rest...)
	s.idle = s.cursor()
	if key, postings := s.idle.Seek(wanted); bytes.Equal(key, wanted) {
		return postings
	}
	return nil
}

// Scan yields, in order, the keys that begin with prefix, without it, starting
// at the first that is not less than from.
func (s Segment) Scan(prefix, from []byte) iter.Seq2[[]byte, Postings] {
	return func(yield func([]byte, Postings) bool) {
		var buffer [160]byte
		start := append(s.appendKey(buffer[:0], prefix), from...)
		shared := start[:len(start)-len(from)]
		cursor := s.cursor()
		for key, postings := cursor.Seek(start); bytes.HasPrefix(key, shared); key, postings = cursor.Next() {
			if !yield(key[len(shared):], postings) {
				break
			}
		}
		s.idle = cursor
	}
}

// Properties returns the prefix of every property that has keys in a space.
func (s Segment) Properties(space Space) [][]byte {
	var prefixes [][]byte
	start := s.appendKey(nil, []byte{byte(space)})
	cursor := s.cursor()
	for key, _ := cursor.Seek(start); bytes.HasPrefix(key, start); {
		prefix := propertyOf(key[2:])
		prefixes = append(prefixes, prefix)
		key, _ = cursor.Seek(slices.Concat(start[:2], prefix, []byte{0xff})) // no value begins with 0xff
	}
	return prefixes
}

// Segments returns the number of segments that hold the records up to a number.
func Segments(last uint32) int { return int(last/SegmentSize) + 1 }
