package index

import (
	"maps"
	"sync"
	"sync/atomic"
)

// columnBudget returns the memory that the columns of an index with some segments may take.
func columnBudget(segments int) int { return max(96<<20, segments*(12<<20)) }

// A ColumnCache keeps the columns that were read from one state of the index. It is safe for
// concurrent use, and its zero value is ready to use.
type ColumnCache struct {
	mu       sync.RWMutex
	reading  sync.Mutex // so that queries that want the same column read it once
	columns  map[ColumnName]*Column
	size     int
	segments int                // as far as the cache has seen
	demand   map[ColumnName]int // see Demand

	// Alive caches the set of all records of main streams that are not deleted, with which most queries start.
	Alive atomic.Pointer[[]uint64]
}

// A ColumnName is a segment's number and a property's prefix.
type ColumnName struct {
	Segment int
	Prefix  string
}

// Get returns a column of a segment, reading it if need be.
func (cs *ColumnCache) Get(s Segment, prefix []byte) *Column {
	if c := cs.Cached(s, prefix); c != nil {
		return c
	}
	cs.reading.Lock()
	defer cs.reading.Unlock()
	if c := cs.Cached(s, prefix); c != nil {
		return c
	}
	c := readColumn(s, prefix)
	if c.Len() == 0 {
		return c // quick to read again, and a query may name any number of them
	}
	cs.mu.Lock()
	defer cs.mu.Unlock()
	cs.segments = max(cs.segments, s.Number+1)
	for name := range cs.columns { // a map's order is random, and so is what is dropped
		if cs.size+c.size() <= columnBudget(cs.segments) {
			break
		}
		cs.drop(name)
	}
	if cs.columns == nil {
		cs.columns = map[ColumnName]*Column{}
	}
	cs.columns[ColumnName{s.Number, string(prefix)}] = c
	cs.size += c.size()
	delete(cs.demand, ColumnName{s.Number, string(prefix)})
	return c
}

// Cached returns a column if it is in memory, and nil otherwise.
func (cs *ColumnCache) Cached(s Segment, prefix []byte) *Column {
	cs.mu.RLock()
	defer cs.mu.RUnlock()
	return cs.columns[ColumnName{s.Number, string(prefix)}]
}

// Demand adds to a count of the lookups that a column would have saved since it was last read or
// changed, and returns that. By it a caller can read a column once that has become worth its cost.
func (cs *ColumnCache) Demand(s Segment, prefix []byte, lookups int) int {
	cs.mu.Lock()
	defer cs.mu.Unlock()
	if cs.demand == nil {
		cs.demand = map[ColumnName]int{}
	}
	name := ColumnName{s.Number, string(prefix)}
	cs.demand[name] += lookups
	return cs.demand[name]
}

// Without returns the cache for the next state of the index, in which the named columns have
// changed.
func (cs *ColumnCache) Without(changed []ColumnName) *ColumnCache {
	cs.mu.RLock()
	next := &ColumnCache{columns: maps.Clone(cs.columns), size: cs.size, segments: cs.segments, demand: maps.Clone(cs.demand)}
	cs.mu.RUnlock()
	for _, name := range changed {
		next.drop(name)
		delete(next.demand, name)
	}
	return next
}

func (cs *ColumnCache) drop(name ColumnName) {
	if c := cs.columns[name]; c != nil {
		cs.size -= c.size()
		delete(cs.columns, name)
	}
}
