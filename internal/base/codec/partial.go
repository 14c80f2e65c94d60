package codec

import (
	"encoding/binary"
	"slices"

	"oslcd/rdf"
	"oslcd/store/record"
)

// PropertySet is a set of properties that can be tested quickly.
type PropertySet struct {
	codes  codeSet
	others []rdf.IRI // those that have no code in excerpts either
}

// IsEmpty reports whether a set has no property.
func IsEmpty(s *PropertySet) bool { return s.codes == codeSet{} && len(s.others) == 0 }

type codeSet [4]uint64

func (s *codeSet) has(code byte) bool { return s[code/64]&(1<<(code%64)) != 0 }

// Add puts a property into the set.
func (p *PropertySet) Add(property rdf.IRI) {
	if code := excerptCode(property); code != 0 {
		p.codes[code/64] |= 1 << (code % 64)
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
	for i := range both.codes {
		both.codes[i] |= also.of[i]
	}
	s := skipper{data: p}
	s.header()
	var room [512]byte
	kept := append(room[:0], p[:s.at]...)
	countAt, count := len(kept), uint64(0)
	for left := s.number(); left > 0 && !s.malformed; left-- {
		before := len(kept)
		kept = s.appendIfWanted(kept, &both)
		if len(kept) > before {
			count++
		}
	}
	if s.malformed {
		return Excerpt{}, ErrMalformed
	}
	var number [binary.MaxVarintLen64]byte
	return Excerpt{string(slices.Insert(kept, countAt, binary.AppendUvarint(number[:0], count)...)), both.codes}, nil
}

// Len returns the bytes that the excerpt takes.
func (e *Excerpt) Len() int { return len(e.data) }

// Covers reports whether the excerpt is sure to have all that is wanted.
func (e *Excerpt) Covers(wanted *PropertySet) bool {
	lacking := uint64(len(wanted.others))
	for i := range e.of {
		lacking |= wanted.codes[i] &^ e.of[i]
	}
	return lacking == 0
}

// Prefetch reads a few bytes of the excerpt, to prefetch it into the processor's cache.
func (e *Excerpt) Prefetch() byte { return e.data[0] ^ e.data[len(e.data)/2] ^ e.data[len(e.data)-1] }

// UnpackInto reads the wanted triples into a record whose Graph is reused.
func (e *Excerpt) UnpackInto(r *record.Record, wanted *PropertySet) error {
	u := unpacker{data: e.data}
	u.header(&r.Header)
	r.Graph = u.triples(r.Graph[:0], r.IRI, &wanted.codes)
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

// appendIfWanted passes a triple, and appends it to an excerpt if it is wanted.
func (s *skipper) appendIfWanted(excerpt []byte, wanted *PropertySet) []byte {
	start := s.at
	code := s.byte()
	keep := wanted.codes.has(code)
	if code == otherSubject {
		s.term()
		code, keep = s.byte(), true
	}
	s.malformed = s.malformed || int(code) >= len(common)
	if code == 0 {
		property := s.text()
		if added := addedCode(property); !keep && added != 0 && wanted.codes.has(added) {
			excerpt, start, keep = append(excerpt, added), s.at, true
		}
		keep = keep || slices.ContainsFunc(wanted.others, func(other rdf.IRI) bool { return string(other) == string(property) })
	}
	s.term()
	if keep {
		return append(excerpt, s.data[start:s.at]...)
	}
	return excerpt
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
