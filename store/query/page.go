package query

// A Page picks a part of a query's ordered result. The zero Page is all of it.
type Page struct {
	From  Cursor
	Skip  int // matches to skip, from the cursor on
	Limit int // 0 takes them all
	// SkipTotal says that Result.Total is not needed. A query without Search or OrderBy
	// then reads only as much of the index as the page needs, and takes any Anchor.
	SkipTotal bool
	// Sample spreads Limit hits evenly over the whole result, in order of creation,
	// for an estimate. The same store gives the same sample.
	Sample bool
}

// A Cursor is a position in an ordered result. The zero Cursor is the start, and
// Cursor{Backward: true} is the end.
//
// Records are ordered as they were at the version AsOf, and newer ones as they were created. So
// paging through a result returns no record twice, and misses none that matches throughout, even if
// sort keys change meanwhile.
type Cursor struct {
	AsOf     uint64
	Anchor   uint32 // the number of the record that the page follows
	Backward bool   // the page ends before the anchor instead
}

// A Hit is a record that a query found.
type Hit struct {
	Number uint32 // for store.View.Load; a record's number never changes
	Score  uint8  // from 1 to 100 in a search, else 0
}

// A Result is a page of what a query found.
type Result struct {
	Hits  []Hit
	Total int    // matches on all pages
	More  bool   // there are matches beyond the page, in the cursor's direction
	AsOf  uint64 // the version whose order the pages keep
}

// After returns the cursor for the page that follows. There must be a hit.
func (r *Result) After() Cursor { return Cursor{AsOf: r.AsOf, Anchor: r.Hits[len(r.Hits)-1].Number} }

// Before returns the cursor for the page that precedes. There must be a hit.
func (r *Result) Before() Cursor {
	return Cursor{AsOf: r.AsOf, Anchor: r.Hits[0].Number, Backward: true}
}
