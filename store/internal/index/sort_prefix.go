package index

import "encoding/binary"

// SortPrefix returns the first eight bytes of a value's key, as a number that sorts as they do.
func SortPrefix(key []byte) uint64 {
	var start [8]byte
	copy(start[:], key)
	return binary.BigEndian.Uint64(start[:])
}

// SortPrefixes holds the SortPrefix of each record's value in a column.
type SortPrefixes struct {
	Of []uint64 // by record; 0 unless it has exactly one value
	// Selective says that few records share a prefix, as with dates and numbers.
	Selective bool
}

// SortPrefixes returns the column's sort prefixes, which are computed on first use.
func (c *Column) SortPrefixes() *SortPrefixes {
	if l := c.sortPrefixes.Load(); l != nil {
		return l
	}
	l, distinct, last := &SortPrefixes{Of: make([]uint64, len(c.least))}, 0, uint64(0)
	for n := range c.Len() {
		if sortPrefix := SortPrefix(c.Value(n)); sortPrefix != last {
			distinct, last = distinct+1, sortPrefix
		}
		for _, offset := range c.Records(n) {
			l.Of[offset] = last
		}
	}
	for _, offset := range c.MultiValued {
		l.Of[offset] = 0
	}
	l.Selective = distinct > len(c.offsets)/2
	c.sortPrefixes.Store(l)
	return l
}
