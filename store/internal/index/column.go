package index

import (
	"bytes"
	"slices"
	"sort"
	"sync"
	"sync/atomic"
	"unsafe"

	"oslcd/internal/base/literal"
)

// A Column is one property's part of a segment, held in memory with lookups in both directions:
// from a value to its records, and from a record to its values. Values are numbered in order from
// 0, and records are given as offsets in the segment. Sorts and joins use columns instead of
// reading records. A Column is immutable.
type Column struct {
	values          []byte
	valueStarts     []uint32
	offsets         []uint16
	offsetStarts    []uint32
	least, greatest []uint32 // by record: 1 + the number of a value, or 0 for none
	MultiValued     []uint16 // the records that have more than one value

	links        atomic.Pointer[Links]
	sortPrefixes atomic.Pointer[SortPrefixes]
	rows         atomic.Pointer[rows]
}

// growingColumns are read into, and then copied without the room that append has left.
var growingColumns = sync.Pool{New: func() any { return new(Column) }} //nolint:forbidigo // sync.Pool's signature

func readColumn(s Segment, prefix []byte) *Column {
	read := growingColumns.Get().(*Column)
	defer growingColumns.Put(read)
	read.values, read.offsets = read.values[:0], read.offsets[:0]
	read.valueStarts, read.offsetStarts = append(read.valueStarts[:0], 0), append(read.offsetStarts[:0], 0)
	for value, postings := range s.Scan(prefix, nil) {
		read.values = append(read.values, value...)
		read.offsets = postings.AppendTo(read.offsets)
		read.valueStarts = append(read.valueStarts, uint32(len(read.values)))
		read.offsetStarts = append(read.offsetStarts, uint32(len(read.offsets)))
	}
	c := &Column{
		values: bytes.Clone(read.values), valueStarts: slices.Clone(read.valueStarts),
		offsets: slices.Clone(read.offsets), offsetStarts: slices.Clone(read.offsetStarts),
	}
	if len(c.offsets) == 0 {
		return c
	}
	size := int(slices.Max(c.offsets)) + 1
	c.least, c.greatest = make([]uint32, size), make([]uint32, size)
	for n := range c.Len() {
		for _, offset := range c.Records(n) {
			switch c.least[offset] {
			case 0:
				c.least[offset] = uint32(n) + 1
			case c.greatest[offset]:
				c.MultiValued = append(c.MultiValued, offset)
			}
			c.greatest[offset] = uint32(n) + 1
		}
	}
	if len(c.MultiValued) == 0 {
		c.greatest = c.least
	}
	return c
}

// Len returns the number of distinct values.
func (c *Column) Len() int { return len(c.valueStarts) - 1 }

// Entries returns the number of pairs of a record and a value.
func (c *Column) Entries() int { return len(c.offsets) }

// Value returns the indexed form of a value.
func (c *Column) Value(n int) []byte { return c.values[c.valueStarts[n]:c.valueStarts[n+1]] }

// Text is Value as a string.
func (c *Column) Text(n int) string {
	value := c.Value(n)
	return unsafe.String(unsafe.SliceData(value), len(value)) // the bytes never change
}

// Records returns the records that have a value.
func (c *Column) Records(n int) []uint16 { return c.offsets[c.offsetStarts[n]:c.offsetStarts[n+1]] }

// Between returns the records of the values in [from, to). A record appears once for each value.
func (c *Column) Between(from, to int) []uint16 {
	return c.offsets[c.offsetStarts[from]:c.offsetStarts[to]]
}

// Of returns a record's least and greatest value, or -1 twice if it has none.
func (c *Column) Of(offset uint16) (least, greatest int) {
	if int(offset) >= len(c.least) {
		return -1, -1
	}
	return int(c.least[offset]) - 1, int(c.greatest[offset]) - 1
}

// Least is the first result of Of.
func (c *Column) Least(offset uint16) int {
	if int(offset) >= len(c.least) {
		return -1
	}
	return int(c.least[offset]) - 1
}

// rows lists all values of each record.
type rows struct{ starts, values []uint32 }

// ValuesOf returns a record's values in order. It is for a record that has several; see Of.
func (c *Column) ValuesOf(offset uint16) []uint32 {
	r := c.rows.Load()
	if r == nil {
		r = &rows{make([]uint32, len(c.least)+2), make([]uint32, len(c.offsets))}
		for _, offset := range c.offsets {
			r.starts[int(offset)+2]++
		}
		for i := 2; i < len(r.starts); i++ {
			r.starts[i] += r.starts[i-1]
		}
		for n := range c.Len() {
			for _, offset := range c.Records(n) {
				r.values[r.starts[int(offset)+1]] = uint32(n)
				r.starts[int(offset)+1]++
			}
		}
		c.rows.Store(r)
	}
	return r.values[r.starts[offset]:r.starts[int(offset)+1]]
}

// Find returns the value with an indexed form, or -1.
func (c *Column) Find(indexed []byte) int {
	if n := c.Search(indexed); n < c.Len() && bytes.Equal(c.Value(n), indexed) {
		return n
	}
	return -1
}

// HasLinks reports whether any value is an IRI.
func (c *Column) HasLinks() bool {
	n := c.Search([]byte{byte(literal.Link)})
	return n < c.Len() && literal.Kind(c.Value(n)[0]) == literal.Link
}

// Search returns the first value that is not less than indexed.
func (c *Column) Search(indexed []byte) int {
	return sort.Search(c.Len(), func(n int) bool { return bytes.Compare(c.Value(n), indexed) >= 0 })
}

// size returns the bytes that the column takes, with room for the parts that are made on first use.
func (c *Column) size() int {
	size := cap(c.values) + 2*cap(c.offsets) + 4*(cap(c.valueStarts)+cap(c.offsetStarts)+len(c.least))
	if len(c.MultiValued) > 0 {
		size += 8*len(c.least) + 4*len(c.offsets)
	}
	if c.HasLinks() {
		return size + 8*c.Len()
	}
	return size + 8*len(c.least) // its SortPrefixes
}
