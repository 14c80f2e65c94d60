package index

import (
	"encoding/binary"
	"math/bits"
	"sort"
)

// SegmentSize is the number of records in a segment.
const SegmentSize = 1 << 16

const bitmapSize = SegmentSize / 8

// Postings is the stored set of a segment's records that have a key, by their offsets, which are
// the low 16 bits of their numbers. It is a sorted list while that is shorter than a bitmap, and a
// bitmap from then on. Both are little-endian.
type Postings []byte

// AddTo sets the records' bits in the words that cover their segment.
func (p Postings) AddTo(words []uint64) {
	if len(p) == bitmapSize {
		for ; len(words) >= 4 && len(p) >= 32; words, p = words[4:], p[32:] {
			words[0] |= binary.LittleEndian.Uint64(p)
			words[1] |= binary.LittleEndian.Uint64(p[8:])
			words[2] |= binary.LittleEndian.Uint64(p[16:])
			words[3] |= binary.LittleEndian.Uint64(p[24:])
		}
		for i := range words[:min(len(words), len(p)/8)] {
			words[i] |= binary.LittleEndian.Uint64(p[8*i:])
		}
		return
	}
	for ; len(p) >= 2; p = p[2:] {
		offset := binary.LittleEndian.Uint16(p)
		words[offset/64] |= 1 << (offset % 64)
	}
}

// Intersect clears the bits of all other records in the words that cover the segment.
func (p Postings) Intersect(words []uint64) {
	if len(p) == bitmapSize {
		for ; len(words) >= 4 && len(p) >= 32; words, p = words[4:], p[32:] {
			words[0] &= binary.LittleEndian.Uint64(p)
			words[1] &= binary.LittleEndian.Uint64(p[8:])
			words[2] &= binary.LittleEndian.Uint64(p[16:])
			words[3] &= binary.LittleEndian.Uint64(p[24:])
		}
		for i := range words {
			words[i] &= binary.LittleEndian.Uint64(p[8*i:])
		}
		return
	}
	var before [SegmentSize / 64]uint64
	copy(before[:], words)
	clear(words)
	for ; len(p) >= 2; p = p[2:] {
		offset := binary.LittleEndian.Uint16(p)
		words[offset/64] |= before[offset/64] & (1 << (offset % 64))
	}
}

// Has reports whether a record is in the set.
func (p Postings) Has(offset uint16) bool {
	if len(p) == bitmapSize {
		return p[offset/8]&(1<<(offset%8)) != 0
	}
	return p.lists(offset)
}

func (p Postings) lists(offset uint16) bool {
	at := sort.Search(len(p)/2, func(i int) bool { return binary.LittleEndian.Uint16(p[2*i:]) >= offset })
	return at < len(p)/2 && binary.LittleEndian.Uint16(p[2*at:]) == offset
}

// AppendTo appends the records in order.
func (p Postings) AppendTo(offsets []uint16) []uint16 {
	if len(p) == bitmapSize {
		for i := 0; i < bitmapSize; i += 8 {
			for word := binary.LittleEndian.Uint64(p[i:]); word != 0; word &= word - 1 {
				offsets = append(offsets, uint16(8*i+bits.TrailingZeros64(word)))
			}
		}
		return offsets
	}
	for ; len(p) >= 2; p = p[2:] {
		offsets = append(offsets, binary.LittleEndian.Uint16(p))
	}
	return offsets
}

func packPostings(offsets []uint16) Postings {
	if 2*len(offsets) >= bitmapSize {
		p := make(Postings, bitmapSize)
		for _, offset := range offsets {
			p[offset/8] |= 1 << (offset % 8)
		}
		return p
	}
	p := make(Postings, 0, 2*len(offsets))
	for _, offset := range offsets {
		p = binary.LittleEndian.AppendUint16(p, offset)
	}
	return p
}

// merge appends the members of old and added that are not in removed. All are sorted.
func merge(into, old, added, removed []uint16) []uint16 {
	for _, offset := range old {
		for len(added) > 0 && added[0] <= offset {
			if added[0] < offset {
				into = append(into, added[0])
			}
			added = added[1:]
		}
		for len(removed) > 0 && removed[0] < offset {
			removed = removed[1:]
		}
		if len(removed) == 0 || removed[0] != offset {
			into = append(into, offset)
		}
	}
	return append(into, added...)
}
