package engine

import (
	"encoding/binary"
	"time"

	"oslcd/internal/base/codec"
	"oslcd/rdf"
	"oslcd/store/record"
)

// copied is the kind of an entry that keeps a record for baselines. It changes nothing that a reader
// sees, so Changes leaves it out.
const copied = record.Deleted + 1

// An entry is an entry of the log. It is stored as:
//
//	number kind previous time text(actor) triples(removed) triples(added) [order [text(former project)]]
//	order = count { text(reordered property) } count { run }
//	run   = 2×length start | 2×length+1
//
// The record's number has four bytes and the kind one. Other numbers are unsigned varints.
// A modification has an order from format 2 on. One that moved its record to another project names the one before.
type entry struct {
	record.Change
	id uint32
	// runs put together the graph from before a modification, in its order.
	runs    []run
	hasRuns bool

	formerProject *string
}

// A run is some triples that follow one another in the graph after a change or, if start is
// negative, the next of those that the change removed.
type run struct{ start, length int }

func (e *entry) pack() []byte {
	b := append(binary.BigEndian.AppendUint32(make([]byte, 0, 24+len(e.Actor)), e.id), byte(e.Kind))
	b = binary.AppendUvarint(binary.AppendUvarint(b, e.Previous), uint64(e.Time.UnixMilli()))
	b = appendIRI(b, e.Actor)
	b = codec.AppendTriples(codec.AppendTriples(b, e.IRI, e.Removed), e.IRI, e.Added)
	if !e.hasRuns {
		return b
	}
	b = binary.AppendUvarint(b, uint64(len(e.Reordered)))
	for _, property := range e.Reordered {
		b = appendIRI(b, property)
	}
	b = binary.AppendUvarint(b, uint64(len(e.runs)))
	for _, r := range e.runs {
		if r.start < 0 {
			b = binary.AppendUvarint(b, uint64(2*r.length+1))
		} else {
			b = binary.AppendUvarint(binary.AppendUvarint(b, uint64(2*r.length)), uint64(r.start))
		}
	}
	if e.formerProject != nil {
		b = appendIRI(b, rdf.IRI(*e.formerProject))
	}
	return b
}

func appendIRI(b []byte, iri rdf.IRI) []byte {
	return append(binary.AppendUvarint(b, uint64(len(iri))), iri...)
}

// unpack reads a stored entry into e, whose Version and IRI are set.
func (e *entry) unpack(b []byte, withTriples bool) (err error) {
	e.Kind = record.ChangeKind(b[4])
	r := entryReader{rest: b[5:]}
	e.Previous, e.Time, e.Actor = r.number(), time.UnixMilli(int64(r.number())).UTC(), r.iri()
	if r.malformed || e.Previous >= e.Version {
		return codec.ErrMalformed
	}
	if !withTriples {
		return nil
	}
	rest := string(r.rest)
	if e.Removed, rest, err = codec.UnpackTriples(rest, e.IRI); err != nil {
		return err
	}
	if e.Added, rest, err = codec.UnpackTriples(rest, e.IRI); err != nil || rest == "" {
		return err
	}
	return e.unpackOrder(entryReader{rest: b[len(b)-len(rest):]})
}

func (e *entry) unpackOrder(r entryReader) error {
	e.hasRuns = true
	for count := r.number(); count > 0 && !r.malformed; count-- {
		e.Reordered = append(e.Reordered, r.iri())
	}
	for count := r.number(); count > 0 && !r.malformed; count-- {
		head := r.number()
		next := run{start: -1, length: int(head / 2)}
		if head%2 == 0 {
			next.start = int(r.number())
		}
		e.runs = append(e.runs, next)
	}
	if len(r.rest) > 0 {
		e.formerProject = new(string(r.iri()))
	}
	if r.malformed {
		return codec.ErrMalformed
	}
	return nil
}

type entryReader struct {
	rest      []byte
	malformed bool
}

func (r *entryReader) number() uint64 {
	n, size := binary.Uvarint(r.rest)
	r.rest, r.malformed = r.rest[max(size, 0):], r.malformed || size <= 0
	return n
}

func (r *entryReader) iri() (iri rdf.IRI) {
	length := r.number()
	if length > uint64(len(r.rest)) {
		r.malformed = true
		return ""
	}
	iri, r.rest = rdf.IRI(r.rest[:length]), r.rest[length:]
	return iri
}
