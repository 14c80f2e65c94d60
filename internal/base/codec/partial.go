package codec

import (
	"encoding/binary"
	"slices"

	"oslcd/rdf"
	"oslcd/store/record"
)

// PropertySet is a set of properties that can be tested quickly.
type PropertySet struct {
	common codeSet
	others []rdf.IRI
}

// IsEmpty reports whether a set has no property.
func IsEmpty(s *PropertySet) bool { return s.common == codeSet{} && len(s.others) == 0 }

type codeSet [4]uint64

func (s *codeSet) has(code byte) bool { return s[code/64]&(1<<(code%64)) != 0 }

// Add puts a property into the set.
func (p *PropertySet) Add(property rdf.IRI) {
	if code := Code(property); code != 0 {
		p.common[code/64] |= 1 << (code % 64)
	} else {
		p.others = append(p.others, property)
	}
}

// An Excerpt is a packed record without most of its subject's properties. It has
// all triples about other nodes, and shares no memory with the whole.
type Excerpt struct {
	data string
	of   codeSet
}

// Excerpt returns the wanted part of a record, and also those properties of another
// excerpt that have a code.
func (p Packed) Excerpt(wanted *PropertySet, also Excerpt) (Excerpt, error) {
	both := *wanted
	for i := range both.common {
		both.common[i] |= also.of[i]
	}
	s := skipper{data: p}
	s.header()
	var room [512]byte
	kept := append(room[:0], p[:s.at]...)
	countAt, count := len(kept), uint64(0)
	for left := s.number(); left > 0 && !s.malformed; left-- {
		start := s.at
		if s.triple(&both) {
			kept = append(kept, p[start:s.at]...)
			count++
		}
	}
	if s.malformed {
		return Excerpt{}, ErrMalformed
	}
	var number [binary.MaxVarintLen64]byte
	return Excerpt{string(slices.Insert(kept, countAt, binary.AppendUvarint(number[:0], count)...)), both.common}, nil
}

// Len returns the bytes that the excerpt takes.
func (e *Excerpt) Len() int { return len(e.data) }

// Covers reports whether the excerpt is sure to have all that is wanted.
func (e *Excerpt) Covers(wanted *PropertySet) bool {
	lacking := uint64(len(wanted.others))
	for i := range e.of {
		lacking |= wanted.common[i] &^ e.of[i]
	}
	return lacking == 0
}

// Prefetch reads a few bytes of the excerpt, to prefetch it into the processor's cache.
func (e *Excerpt) Prefetch() byte { return e.data[0] ^ e.data[len(e.data)/2] ^ e.data[len(e.data)-1] }

// UnpackInto reads the wanted triples into a record whose Graph is reused.
func (e *Excerpt) UnpackInto(r *record.Record, wanted *PropertySet) error {
	u := unpacker{data: e.data}
	u.header(&r.Header)
	r.Graph = u.triples(r.Graph[:0], r.IRI, &wanted.common)
	return u.err()
}

// A skipper finds where the parts of a packed record end, without copying them.
type skipper struct {
	data      []byte
	at        int
	malformed bool
}

func (s *skipper) byte() byte {
	if s.at >= len(s.data) {
		s.malformed = true
		return tagFalse
	}
	s.at++
	return s.data[s.at-1]
}

func (s *skipper) number() uint64 {
	n, size := binary.Uvarint(s.data[s.at:])
	s.at += max(size, 0)
	s.malformed = s.malformed || size <= 0
	return n
}

func (s *skipper) take(n uint64) []byte {
	if n > uint64(len(s.data)-s.at) {
		s.malformed = true
		return nil
	}
	s.at += int(n)
	return s.data[s.at-int(n) : s.at]
}

func (s *skipper) text() []byte { return s.take(s.number()) }

func (s *skipper) header() {
	flags := s.byte()
	s.placement(flags)
	s.number()
	s.number()
	s.text()
	s.text()
	if flags&flagUUID != 0 {
		s.take(uint64(len(record.Header{}.UUID)))
	}
	if flags&flagOrigin != 0 {
		s.text()
	}
}

// triple skips a triple, and reports whether it is wanted.
func (s *skipper) triple(wanted *PropertySet) bool {
	code := s.byte()
	keep := wanted.common.has(code)
	if code == otherSubject {
		s.term()
		code, keep = s.byte(), true
	}
	if code == 0 {
		property := s.text()
		keep = keep || slices.ContainsFunc(wanted.others, func(other rdf.IRI) bool { return string(other) == string(property) })
	}
	s.term()
	return keep
}

func (s *skipper) term() {
	tag := s.byte()
	if tag == tagBlank || tag == tagString || tag == tagLang || tag == tagTyped {
		s.text()
	}
	if tag == tagLang || (tag == tagIRI || tag == tagTyped) && s.byte() == 0 {
		s.text()
	}
}
