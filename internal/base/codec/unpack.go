package codec

import (
	"errors"
	"slices"
	"time"

	"github.com/google/uuid"

	"oslcd/rdf"
	"oslcd/store/record"
)

// ErrMalformed is returned for bytes that were not written by this package.
var ErrMalformed = errors.New("a stored record is malformed")

// Unpack returns the record. It shares no memory with p.
func (p Packed) Unpack() (*record.Record, error) {
	r := new(record.Record)
	return r, p.UnpackInto(r)
}

// UnpackInto is Unpack into a record whose Graph is reused.
func (p Packed) UnpackInto(r *record.Record) error {
	u := unpacker{data: string(p)}
	u.header(&r.Header)
	r.Graph = u.triples(r.Graph[:0], r.IRI, nil)
	return u.err()
}

// Header returns the record's header alone.
func (p Packed) Header() (h record.Header, err error) {
	s := skipper{data: p}
	s.header()
	u := unpacker{data: string(p[:s.at]), malformed: s.malformed}
	u.header(&h)
	return h, u.err()
}

// UnpackTriples reads what AppendTriples wrote, and returns the rest of data.
func UnpackTriples(data string, own rdf.IRI) (g rdf.Graph, rest string, err error) {
	u := unpacker{data: data}
	g = u.triples(nil, own, nil)
	return g, u.data[u.at:], u.err()
}

// An unpacker reads from one string, so that every text in a record is a slice
// of a single allocation. Past the end it reads zeros and records that the data is malformed.
type unpacker struct {
	data      string
	at        int
	malformed bool
}

func (u *unpacker) err() error {
	if u.malformed {
		return ErrMalformed
	}
	return nil
}

func (u *unpacker) byte() byte {
	if u.at >= len(u.data) {
		u.malformed = true
		return 0
	}
	u.at++
	return u.data[u.at-1]
}

func (u *unpacker) number() (n uint64) {
	for shift := 0; ; shift += 7 {
		b := u.byte()
		n |= uint64(b&0x7f) << shift
		if b < 0x80 {
			return n
		}
	}
}

func (u *unpacker) take(n uint64) string {
	if n > uint64(len(u.data)-u.at) {
		u.malformed = true
		return ""
	}
	u.at += int(n)
	return u.data[u.at-int(n) : u.at]
}

func (u *unpacker) text() string { return u.take(u.number()) }

func (u *unpacker) iri(code byte) rdf.IRI {
	switch {
	case code == 0:
		return rdf.IRI(u.text())
	case int(code) >= len(common):
		u.malformed = true
		return ""
	}
	return common[code]
}

func (u *unpacker) header(h *record.Header) {
	flags := u.byte()
	for i := 0; flags&flagPlaced != 0 && i < 4; i++ {
		u.number()
	}
	h.UUID, h.Origin = uuid.Nil, ""
	h.Deleted = flags&flagDeleted != 0
	h.Version = u.number()
	h.Changed = time.UnixMilli(int64(u.number())).UTC()
	h.IRI = rdf.IRI(u.text())
	h.Project = u.text()
	if flags&flagUUID != 0 {
		copy(h.UUID[:], u.take(uint64(len(h.UUID))))
	}
	if flags&flagOrigin != 0 {
		h.Origin = rdf.IRI(u.text())
	}
}

// triples reads those of a record or, with wanted, of an excerpt. It then leaves out the subject's
// properties that have a code and are not wanted.
func (u *unpacker) triples(g rdf.Graph, own rdf.IRI, wanted *codeSet) rdf.Graph {
	count := u.number()
	if count > uint64(len(u.data)) {
		u.malformed = true
		return g
	}
	g = slices.Grow(g, int(count))
	self := own.Term()
	for ; count > 0 && !u.malformed; count-- {
		t, code := &g[:len(g)+1][len(g)], u.byte()
		keep := wanted == nil || code == 0 || code == otherSubject || wanted.has(code)
		t.Subject = self
		if code == otherSubject {
			t.Subject, code = u.term(self), u.byte()
		}
		if wanted != nil && int(code) >= len(common) { // only an excerpt has such a code
			t.Predicate = added.Load().properties[int(code)-len(common)]
		} else {
			t.Predicate = u.iri(code)
		}
		t.Object = u.term(self)
		if keep {
			g = g[:len(g)+1]
		}
	}
	return g
}

func (u *unpacker) term(self rdf.Term) rdf.Term {
	switch u.byte() {
	case tagSelf:
		return self
	case tagIRI:
		return u.iri(u.byte()).Term()
	case tagBlank:
		return rdf.Blank(u.text())
	case tagString:
		return rdf.String(u.text())
	case tagLang:
		return rdf.LangString(u.text(), u.text())
	case tagTyped:
		return rdf.Typed(u.text(), u.iri(u.byte()))
	case tagFalse:
		return falseTerm
	case tagTrue:
		return trueTerm
	}
	u.malformed = true
	return rdf.Term{}
}
