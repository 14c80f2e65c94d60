package graphdb

import (
	"encoding/binary"
	"time"
)

// LastChange returns the version and the time of the latest change that a scope sees,
// or 0 and the Unix epoch. It unpacks no triples. To bound its cost it gives up on a long
// run of unseen changes, and returns one of them, which stays the same for many more.
// Inside a Tx, call it before any change.
func (v *View) LastChange(scope Scope) (uint64, time.Time) {
	const run = 128
	const fixed = 5 // the record's number and the kind; see Change.pack
	log := v.tx.Bucket(logBucket)
	oldest := (max(v.Version(), run) - run) / run * run
	for version := v.Version(); version > 0; version-- {
		entry := log.Get(versionKey(version))
		if len(entry) <= fixed {
			return version, time.UnixMilli(0).UTC() // damage is for Check to report
		}
		if !scope.All && version > oldest {
			header, err := v.packed(binary.BigEndian.Uint32(entry)).Header()
			if err == nil && !scope.Sees(header.Project, header.IRI) {
				continue
			}
		}
		_, size := binary.Uvarint(entry[fixed:])
		milliseconds, _ := binary.Uvarint(entry[fixed+max(size, 0):])
		return version, time.UnixMilli(int64(milliseconds)).UTC()
	}
	return 0, time.UnixMilli(0).UTC()
}
