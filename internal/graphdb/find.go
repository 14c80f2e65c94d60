package graphdb

import (
	"context"
	"slices"

	"oslcd/internal/query"
	"oslcd/rdf"
)

// A Page picks a part of a query's ordered result.
type Page struct {
	From  Cursor
	Skip  int // matches to pass over, from the cursor on
	Limit int // 0 takes them all
}

// A Cursor is a place in an ordered result. The zero Cursor is the start.
//
// Records are ordered as they were at the version AsOf, and newer ones as they
// were created. So a walk over the pages meets no record twice, and misses none
// that matches throughout, however sort keys change on the way.
type Cursor struct {
	AsOf     uint64
	Anchor   uint32 // the record that the page follows
	Backward bool   // the page ends before the anchor instead
}

// A Hit is a record that a query found.
type Hit struct {
	Number uint32
	Score  uint8 // from 1 to 100 in a search, else 0
}

// A Result is a page of what a query found.
type Result struct {
	Hits  []Hit
	Total int  // matches on all pages
	More  bool // there are matches beyond the page, in the cursor's direction
	asOf  uint64
}

// After returns the cursor for the page that follows. There must be a hit.
func (r *Result) After() Cursor { return Cursor{AsOf: r.asOf, Anchor: r.Hits[len(r.Hits)-1].Number} }

// Before returns the cursor for the page that precedes. There must be a hit.
func (r *Result) Before() Cursor {
	return Cursor{AsOf: r.asOf, Anchor: r.Hits[0].Number, Backward: true}
}

// Find evaluates a query. It stops with ctx's error soon after ctx ends.
func (v *View) Find(ctx context.Context, scope Scope, q query.Query, page Page) (*Result, error) {
	e := v.evaluate(ctx, scope)
	defer e.release()
	matches := e.all(compile(q.Where))
	search := e.search(q.Search, matches)
	result := &Result{Total: int(matches.Count()), asOf: v.Head}
	if page.From.Anchor != 0 {
		result.asOf = page.From.AsOf
	}
	need := result.Total
	if page.Limit > 0 && page.Skip < need {
		need = min(need, page.Skip+page.Limit+1) // one more tells whether there are more
	}
	hits := e.order(matches, result.Total, search, q.OrderBy, page.From, need)
	if e.err != nil {
		return nil, e.err
	}
	hits = hits[min(page.Skip, len(hits)):]
	if result.More = page.Limit > 0 && len(hits) > page.Limit; result.More {
		hits = hits[:page.Limit]
	}
	if result.Hits = hits; page.From.Backward {
		slices.Reverse(hits)
	}
	return result, nil
}

// Count returns the number of records that meet a condition.
func (v *View) Count(ctx context.Context, scope Scope, where query.Condition) (int, error) {
	e := v.evaluate(ctx, scope)
	defer e.release()
	count := e.all(compile(where)).Count()
	return int(count), e.err
}

// Mentioning returns, in order of creation, the records that hold a triple
// which fits a pattern, whichever of their nodes it is about. A zero part of
// the pattern fits anything. Literals fit by value, and a subject is looked up
// apart from the rest, so the caller picks the exact triples from each record.
func (v *View) Mentioning(ctx context.Context, scope Scope, pattern rdf.Triple) ([]Hit, error) {
	e := v.evaluate(ctx, scope)
	defer e.release()
	matches := e.all(mention(pattern))
	hits := inOrderOfCreation(matches, Cursor{}, int(matches.Count()))
	return hits, e.err
}
