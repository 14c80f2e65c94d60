package index

import (
	"iter"
	"math/bits"
	"sync/atomic"

	"oslcd/internal/base/literal"
)

// Names maps the IRIs in a column to record numbers, and back. A record keeps its number and its
// IRI forever, so a later state only adds names.
type Names interface {
	// Last returns the greatest record number in use.
	Last() uint32
	// Number returns the record that an indexed IRI names, or 0.
	Number(indexed []byte) uint32
	// Name returns the indexed form of a record's IRI.
	Name(id uint32) []byte
}

// Links is a column's values as the numbers of the records that they name.
type Links struct {
	targets  []uint32 // by value; 0 if it names no record
	dangling bool     // some IRI names no record yet
	checked  atomic.Uint32

	// The reverse mapping: the n-th set bit in linked stands for the value byRank[n].
	linked []uint64
	ranks  []uint32 // by word of linked: the bits set before it
	byRank []uint32
}

// Links returns the column's links, resolved against names.
func (c *Column) Links(names Names) *Links {
	l := c.links.Load()
	if l == nil || !l.isCurrent(c, names) {
		l = resolve(c, names)
		c.links.Store(l)
	}
	return l
}

// isCurrent reports whether no record created since l was resolved is the target of a dangling
// link. Each new record is checked once.
func (l *Links) isCurrent(c *Column, names Names) bool {
	checked, last := l.checked.Load(), names.Last()
	if !l.dangling || checked >= last {
		return true
	}
	if int(last-checked) > c.Len() {
		return false // resolving again is cheaper
	}
	for id := checked + 1; id <= last; id++ {
		name := names.Name(id)
		if n := c.Search(name); n < c.Len() && string(c.Value(n)) == string(name) {
			return false
		}
	}
	l.checked.CompareAndSwap(checked, last)
	return true
}

func resolve(c *Column, names Names) *Links {
	l := &Links{targets: make([]uint32, c.Len())}
	l.checked.Store(names.Last())
	greatest := uint32(0)
	for n := c.Search([]byte{byte(literal.Link)}); n < c.Len() && literal.Kind(c.Value(n)[0]) == literal.Link; n++ {
		l.targets[n] = names.Number(c.Value(n))
		l.dangling = l.dangling || l.targets[n] == 0
		greatest = max(greatest, l.targets[n])
	}
	l.linked, l.ranks = make([]uint64, greatest/64+1), make([]uint32, greatest/64+1)
	for _, id := range l.targets {
		if id != 0 {
			l.linked[id/64] |= 1 << (id % 64)
		}
	}
	count := 0
	for i, word := range l.linked {
		l.ranks[i] = uint32(count)
		count += bits.OnesCount64(word)
	}
	l.byRank = make([]uint32, count)
	for n, id := range l.targets {
		if id != 0 {
			l.byRank[l.rank(int(id/64), int(id%64))] = uint32(n)
		}
	}
	return l
}

func (l *Links) rank(word, bit int) int {
	return int(l.ranks[word]) + bits.OnesCount64(l.linked[word]&(1<<bit-1))
}

// Target returns the record that a value names, or 0. It may be a record that
// is newer than the caller's transaction.
func (l *Links) Target(n int) uint32 { return l.targets[n] }

// Has reports whether a value names a record.
func (l *Links) Has(id uint32) bool {
	return int(id/64) < len(l.linked) && l.linked[id/64]&(1<<(id%64)) != 0
}

// Value returns the value that names a record, or -1.
func (l *Links) Value(id uint32) int {
	if !l.Has(id) {
		return -1
	}
	return int(l.byRank[l.rank(int(id/64), int(id%64))])
}

// AddTo sets the bits of the records that the values name, as far as there are words.
func (l *Links) AddTo(words []uint64) {
	for i := range min(len(words), len(l.linked)) {
		words[i] |= l.linked[i]
	}
}

// Resolved returns the values that name a record. The caller must not modify them.
func (l *Links) Resolved() []uint32 { return l.byRank }

// Into yields the values that name one of the records whose bits are set.
func (l *Links) Into(records []uint64) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := range min(len(records), len(l.linked)) {
			for word := records[i] & l.linked[i]; word != 0; word &= word - 1 {
				if !yield(int(l.byRank[l.rank(i, bits.TrailingZeros64(word))])) {
					return
				}
			}
		}
	}
}
