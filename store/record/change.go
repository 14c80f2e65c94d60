package record

import (
	"time"

	"oslcd/rdf"
)

// A ChangeKind says what happened to a record. Its values are stored.
type ChangeKind byte

// The kinds of change. A record that is deleted may be created again.
const (
	Created ChangeKind = iota + 1
	Modified
	Deleted
)

// A Change is an entry of the change log. Versions count from 1 without a gap.
type Change struct {
	Version        uint64
	Previous       uint64 // the version of the record's change before this one, or 0
	Kind           ChangeKind
	Time           time.Time
	Actor          rdf.IRI // who made it, or "" if unknown
	Removed, Added rdf.Graph

	IRI     rdf.IRI // of the record
	Project string  // of the record
}
