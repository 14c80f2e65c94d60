package index

import (
	"bytes"
	"slices"
	"sort"
	"sync/atomic"
)

// A Column is one property's part of a segment, held in memory and turned both
// ways: from a value to its records, and from a record to its values. Values
// are numbered in order from 0. Sorts and joins use columns instead of reading
// records. A Column never changes.
type Column struct {
	values      []byte
	valueStarts []uint32
	lows        []uint16
	lowStarts   []uint32
	least, most []uint32 // by record: 1 + the number of a value, or 0 for none
	Several     []uint16 // the records that have more than one value

	links atomic.Pointer[Links]
	leads atomic.Pointer[Leads]
}

func readColumn(s Segment, prefix []byte) *Column {
	c := &Column{valueStarts: []uint32{0}, lowStarts: []uint32{0}}
	for value, postings := range s.Scan(prefix, nil) {
		c.values = append(c.values, value...)
		c.lows = postings.AppendTo(c.lows)
		c.valueStarts = append(c.valueStarts, uint32(len(c.values)))
		c.lowStarts = append(c.lowStarts, uint32(len(c.lows)))
	}
	if len(c.lows) == 0 {
		return c
	}
	size := int(slices.Max(c.lows)) + 1
	c.least, c.most = make([]uint32, size), make([]uint32, size)
	for n := range c.Len() {
		for _, low := range c.Records(n) {
			switch c.least[low] {
			case 0:
				c.least[low] = uint32(n) + 1
			case c.most[low]:
				c.Several = append(c.Several, low)
			}
			c.most[low] = uint32(n) + 1
		}
	}
	if len(c.Several) == 0 {
		c.most = c.least
	}
	return c
}

// Len returns the number of distinct values.
func (c *Column) Len() int { return len(c.valueStarts) - 1 }

// Value returns the indexed form of a value.
func (c *Column) Value(n int) []byte { return c.values[c.valueStarts[n]:c.valueStarts[n+1]] }

// Records returns the records that have a value.
func (c *Column) Records(n int) []uint16 { return c.lows[c.lowStarts[n]:c.lowStarts[n+1]] }

// Between returns the records that have the values from the first up to the
// second, a record once for each.
func (c *Column) Between(from, to int) []uint16 { return c.lows[c.lowStarts[from]:c.lowStarts[to]] }

// Of returns a record's least and greatest value, or -1 twice if it has none.
func (c *Column) Of(low uint16) (least, most int) {
	if int(low) >= len(c.least) {
		return -1, -1
	}
	return int(c.least[low]) - 1, int(c.most[low]) - 1
}

// Least is the first result of Of.
func (c *Column) Least(low uint16) int {
	if int(low) >= len(c.least) {
		return -1
	}
	return int(c.least[low]) - 1
}

// Search returns the first value that is not less than indexed.
func (c *Column) Search(indexed []byte) int {
	return sort.Search(c.Len(), func(n int) bool { return bytes.Compare(c.Value(n), indexed) >= 0 })
}

// size returns the bytes that the column takes, with room for its Links and Leads.
func (c *Column) size() int {
	return cap(c.values) + 2*cap(c.lows) + 4*(cap(c.valueStarts)+cap(c.lowStarts)+4*len(c.least)+2*c.Len())
}
