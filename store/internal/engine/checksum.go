package engine

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
)

// From format 2 on, each value of the records, log, settings and versions buckets ends with a
// CRC-32C. That starts from a seed made of the value's key, so a damaged key is noticed too.

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

const checksumSize = 4

// seedOf returns the seed for a key. For a record's number or a version it is that number.
func seedOf(key []byte) uint32 { return crc32.Checksum(key, castagnoli) }

func withChecksum(seed uint32, value []byte) []byte {
	stored := append(make([]byte, 0, len(value)+checksumSize), value...)
	return binary.BigEndian.AppendUint32(stored, crc32.Update(seed, castagnoli, value))
}

// stored returns a value as the view's file holds it.
func (v *View) stored(seed uint32, value []byte) []byte {
	if !v.hasChecksums() {
		return value
	}
	return withChecksum(seed, value)
}

func (s *snapshot) hasChecksums() bool { return s.format >= 2 }

// verified undoes stored, and returns nil for nil. If the checksum does not match, it ends the
// transaction as bbolt does for a damaged page, so that no caller can take the value for absent.
func (v *View) verified(what string, seed uint32, stored []byte) []byte {
	if stored == nil || !v.hasChecksums() {
		return stored
	}
	end := len(stored) - checksumSize
	if end < 0 || crc32.Update(seed, castagnoli, stored[:end]) != binary.BigEndian.Uint32(stored[end:]) {
		v.abort(fmt.Errorf("%s %d does not match its checksum", what, seed))
	}
	return stored[:end:end]
}

// A damagePanic carries the error for a damaged file to catchPanic.
type damagePanic struct{ err error }

// abort ends the transaction with the error for a damaged file.
func (v *View) abort(cause error) { panic(damagePanic{damaged(v.db.path, cause)}) }
