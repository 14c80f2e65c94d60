package index

import "encoding/binary"

// Lead returns the first eight bytes of a value's key, as a number that sorts as they do.
func Lead(key []byte) uint64 {
	var start [8]byte
	copy(start[:], key)
	return binary.BigEndian.Uint64(start[:])
}

// Leads is the Lead of each record's value in a column.
type Leads struct {
	Of []uint64 // by record; 0 unless it has exactly one value
	// Telling says that few records share a lead, as with dates and numbers.
	Telling bool
}

// Leads returns the column's leads, which are worked out when first asked for.
func (c *Column) Leads() *Leads {
	if l := c.leads.Load(); l != nil {
		return l
	}
	l, distinct, last := &Leads{Of: make([]uint64, len(c.least))}, 0, uint64(0)
	for n := range c.Len() {
		if lead := Lead(c.Value(n)); lead != last {
			distinct, last = distinct+1, lead
		}
		for _, low := range c.Records(n) {
			l.Of[low] = last
		}
	}
	for _, low := range c.Several {
		l.Of[low] = 0
	}
	l.Telling = distinct > len(c.lows)/2
	c.leads.Store(l)
	return l
}
