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

// A ConfigurationID names a baseline or a stream of one store. It is never reused.
type ConfigurationID uint32

const (
	// Main is the stream that every project starts with.
	Main ConfigurationID = iota
	// Metadata is one stream for all projects, which starts empty and has no baselines. It is for
	// records about the others, which are then indexed and logged but in none of their queries.
	Metadata
)

// A Change is an entry of the change log. Versions count up from 1, over all streams.
type Change struct {
	Version        uint64
	Previous       uint64 // the version of the record's change before this one, or 0
	Kind           ChangeKind
	Time           time.Time
	Actor          rdf.IRI // who made it, or "" if unknown
	Removed, Added rdf.Graph
	// Reordered lists the subject's properties whose remaining values changed places.
	// Changes that were made in format 1 list none.
	Reordered []rdf.IRI

	IRI     rdf.IRI         // of the record
	Project string          // of the record
	Stream  ConfigurationID // in which the change was made
}
