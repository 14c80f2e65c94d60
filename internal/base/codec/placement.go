package codec

import "encoding/binary"

// A Placement says where a record stands among configurations. The zero Placement is that of a
// record of a main stream, which is also the concept that all other versions of its IRI refer to.
type Placement struct {
	Stream  uint32 // 0 for a main stream
	Concept uint32 // the number of the main stream's record with the same IRI

	// For a copy, which keeps a record as baselines see it and never changes:
	CopyOf uint32 // the number of that record
	Logged uint64 // the version of the log entry that made the copy
}

// IsMain reports whether the record has the zero Placement.
func (p Packed) IsMain() bool { return len(p) == 0 || p[0]&flagPlaced == 0 }

// IsMain reports whether the record has the zero Placement.
func (e *Excerpt) IsMain() bool { return e.data[0]&flagPlaced == 0 }

// Placement returns the record's placement. Header reports whether that is malformed.
func (p Packed) Placement() Placement {
	s := skipper{data: p}
	return s.placement(s.byte())
}

// Placed returns the record with another placement.
func (p Packed) Placed(at Placement) Packed {
	if p.IsMain() && at == (Placement{}) {
		return p
	}
	s := skipper{data: p}
	flags := s.byte()
	s.placement(flags)
	b := append(make([]byte, 0, len(p)+16), flags&^flagPlaced)
	if at != (Placement{}) {
		b[0] |= flagPlaced
		for _, n := range [...]uint64{uint64(at.Stream), uint64(at.Concept), uint64(at.CopyOf), at.Logged} {
			b = binary.AppendUvarint(b, n)
		}
	}
	return append(b, p[s.at:]...)
}

func (s *skipper) placement(flags byte) Placement {
	if flags&flagPlaced == 0 {
		return Placement{}
	}
	return Placement{uint32(s.number()), uint32(s.number()), uint32(s.number()), s.number()}
}
