package eval

import (
	"context"
	"iter"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"oslcd/rdf"
	"oslcd/store/internal/index"
	"oslcd/store/query"
	"oslcd/store/record"
)

// A Session is one evaluation that stays open for many questions, as a SPARQL query asks them. All
// its numbers are those of versions, not of concepts. After a failure its answers are undefined; see Err.
type Session struct{ e *evaluation }

// Begin starts a Session, which must be ended before the transaction changes.
func (v *Evaluator) Begin(ctx context.Context, scope Scope) Session {
	return Session{v.evaluate(ctx, scope)}
}

// End ends the session. Its sets must not be used afterwards.
func (s Session) End() { s.e.release() }

// Err returns the first failure.
func (s Session) Err() error { return s.e.err }

// Visible returns the records in the scope. The caller must not modify them.
func (s Session) Visible() *bitset.BitSet { return s.e.visible }

// Indexed returns a new set of the visible records whose index entries are up to date.
func (s Session) Indexed() *bitset.BitSet {
	indexed := s.e.copyOf(s.e.visible)
	indexed.InPlaceDifference(s.e.unindexed)
	return indexed
}

// Unindexed yields the other visible records, which the caller must not modify.
func (s Session) Unindexed() iter.Seq2[uint32, *record.Record] {
	return func(yield func(uint32, *record.Record) bool) {
		for _, t := range s.e.latest {
			if s.e.visible.Test(uint(t.id)) && !yield(t.id, t.record) {
				return
			}
		}
	}
}

// Copy returns a new set with the members of another.
func (s Session) Copy(other *bitset.BitSet) *bitset.BitSet { return s.e.copyOf(other) }

// Segments yields the segments in which a set has members, with the set's words for each.
func (s Session) Segments(records *bitset.BitSet) iter.Seq2[index.Segment, []uint64] {
	return func(yield func(index.Segment, []uint64) bool) {
		for segment := range s.e.segmentsOf(records) {
			if !yield(segment, segmentWords(records, segment)) {
				return
			}
		}
	}
}

// Columns returns the cache of columns, which in a write is the write's own.
func (s Session) Columns() *index.ColumnCache {
	if s.e.Columns == nil {
		return &s.e.ownColumns
	}
	return s.e.Columns
}

// Links returns a column's links, as concepts.
func (s Session) Links(column *index.Column) *index.Links {
	return column.Links(recordNames{s.e.Evaluator})
}

// Narrow removes from some indexed records those for which the index shows that no value of their
// subject satisfies all of one or two comparisons of one property. Those in keep stay. If there are
// two, they are a lower and an upper bound.
func (s Session) Narrow(records, keep *bitset.BitSet, comparisons ...query.Compare) {
	f := newComparison(comparisons[0])
	if len(comparisons) > 1 {
		f = between(f, newComparison(comparisons[1]))
	}
	f.collect(s.e, records, index.Own, keep, keep)
	records.InPlaceIntersection(keep)
}

// NewSet returns an empty set. Like all of a session's, it lives until it is freed.
func (s Session) NewSet() *bitset.BitSet { return s.e.newSet() }

// Free gives a set back.
func (s Session) Free(records *bitset.BitSet) { s.e.free(records) }

// Holders returns the visible records that may contain a triple that matches a pattern.
func (s Session) Holders(pattern rdf.Triple) []uint32 {
	defer s.freeSince(len(s.e.busy))
	return members(s.e.all(mayContain([]rdf.Triple{pattern})))
}

// InnerHolders returns those of some indexed records that may have a property on a node inside
// them, with an object unless that is zero.
func (s Session) InnerHolders(among *bitset.BitSet, property rdf.IRI, object rdf.Term) []uint32 {
	c := query.Compare{Property: property, Operator: query.NotEqual}
	if !object.IsZero() {
		c.Operator, c.Values = query.Equal, []rdf.Term{object}
	}
	found := s.e.newSet()
	defer s.e.free(found)
	newComparison(c).collect(s.e, among, index.Inner, found, found)
	found.InPlaceIntersection(among)
	return members(found)
}

// Search returns the visible records that have all words of a text, and a function for the score of each.
func (s Session) Search(text string) (*bitset.BitSet, func(id uint32) uint8) {
	matches := s.e.copyOf(s.e.visible)
	found := s.e.search([]string{text}, matches)
	if found == nil {
		return matches, nil // which is empty
	}
	// The next search uses the same memory for its points.
	ids := members(matches)
	scores := make([]uint8, len(ids))
	for i, id := range ids {
		scores[i] = found.score(s.e, id)
	}
	return matches, func(id uint32) uint8 {
		at, _ := slices.BinarySearch(ids, id)
		return scores[at]
	}
}

// freeSince frees the sets that were made after some number of them were in use.
func (s Session) freeSince(count int) {
	s.e.idle, s.e.busy = append(s.e.idle, s.e.busy[count:]...), s.e.busy[:count]
}

func members(s set) []uint32 {
	ids := make([]uint32, 0, s.Count())
	for id := range s.EachSet() {
		ids = append(ids, uint32(id))
	}
	return ids
}
