// Package record has what a store holds: records, and the changes to them.
package record

import (
	"time"

	"github.com/google/uuid"

	"oslcd/rdf"
)

// A Header is what is known of a record apart from its triples. Its IRI, UUID and
// Origin never change, and its Project only by a move.
type Header struct {
	IRI     rdf.IRI
	Project string
	UUID    uuid.UUID // zero unless the record is a resource that the server manages
	Origin  rdf.IRI   // the IRI that the resource was imported from, if any
	Version uint64    // the number of the record's latest entry in the change log
	Changed time.Time // when that entry was made
	Deleted bool      // the record is a tombstone and has no triples
}

// A Record is a subject with its own triples, those of its blank and hash
// nodes, and the statements that label its links.
type Record struct {
	Header
	Graph rdf.Graph
}

// Subject returns the record's IRI as a term.
func (h *Header) Subject() rdf.Term { return h.IRI.Term() }

// IsResource reports whether the record is a resource with a shape, as opposed to triples that the
// server only stores.
func (h *Header) IsResource() bool { return h.UUID != uuid.Nil }

// Value returns the subject's first value of a property, or the zero Term.
func (r *Record) Value(property rdf.IRI) rdf.Term { return r.Graph.Object(r.Subject(), property) }

// Description returns the record's graph with its subject.
func (r *Record) Description() rdf.Description {
	return rdf.Description{Subject: r.Subject(), Graph: r.Graph}
}
