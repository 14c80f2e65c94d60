package engine

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"

	"go.etcd.io/bbolt"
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

// intact undoes stored, or reports false if the value is missing or does not match its checksum.
func (v *View) intact(seed uint32, stored []byte) ([]byte, bool) {
	if !v.hasChecksums() {
		return stored, stored != nil
	}
	end := len(stored) - checksumSize
	if end < 0 || crc32.Update(seed, castagnoli, stored[:end]) != binary.BigEndian.Uint32(stored[end:]) {
		return nil, false
	}
	return stored[:end:end], true
}

// verified is intact for a record or a log entry that must exist. On damage it ends the transaction
// as bbolt does for a damaged page, so that no caller can take the value for absent.
func (v *View) verified(what string, number uint64, stored []byte) []byte {
	value, ok := v.intact(uint32(number), stored)
	if !ok {
		v.abort(mismatch(fmt.Sprint(what, " ", number), stored))
	}
	return value
}

func mismatch(what string, stored []byte) error {
	if stored == nil {
		return fmt.Errorf("the file lacks %s", what)
	}
	return fmt.Errorf("%s does not match its checksum", what)
}

// A verifyingCursor reads the settings or the versions bucket, and ends the transaction on damage.
type verifyingCursor struct {
	view     *View
	cursor   *bbolt.Cursor
	describe func(key []byte) string
}

// seek also verifies the entry before the one that it finds. If a damaged key hides an entry or
// misleads the search, it is one of those two.
func (c verifyingCursor) seek(from []byte) (key, value []byte) {
	if key, _ := c.cursor.Seek(from); key == nil {
		c.verified(c.cursor.Last())
	} else {
		c.verified(c.cursor.Prev())
	}
	return c.verified(c.cursor.Seek(from))
}

func (c verifyingCursor) next() (key, value []byte) { return c.verified(c.cursor.Next()) }

// get returns the value of a key, or nil.
func (c verifyingCursor) get(key []byte) []byte {
	found, value := c.verified(c.cursor.Seek(key))
	if bytes.Equal(found, key) {
		return value
	}
	c.seek(key)
	return nil
}

func (c verifyingCursor) verified(key, stored []byte) (_, value []byte) {
	if key == nil {
		return nil, nil
	}
	value, ok := c.view.intact(seedOf(key), stored)
	if !ok {
		c.view.abort(mismatch(c.describe(key), stored))
	}
	return key, value
}

// A damagePanic carries the error for a damaged file to catchPanic.
type damagePanic struct{ err error }

// recoverDamage, if deferred, turns an abort into an error that the caller may go on after.
func recoverDamage(err *error) {
	switch cause := recover().(type) {
	case nil:
	case damagePanic:
		*err = cause.err
	default:
		panic(cause)
	}
}

// abort ends the transaction with the error for a damaged file.
func (v *View) abort(cause error) { panic(damagePanic{damaged(v.db.path, cause)}) }
