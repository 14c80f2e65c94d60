// Package fragment pages through the triples that match a pattern.
package fragment

import (
	"cmp"
	"context"
	"math"
	"slices"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/strhash"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
)

// A Position orders all triples: by record number, and within a record by the triple's hash, which
// an edit of other triples does not change.
type Position struct {
	Record uint32
	Hash   uint64
}

func (p Position) compare(other Position) int {
	return cmp.Or(cmp.Compare(p.Record, other.Record), cmp.Compare(p.Hash, other.Hash))
}

// A Page selects the triples after a Position, or before it. The zero Position is the start.
type Page struct {
	From     Position
	Backward bool
	Limit    int
}

// A Fragment is a page of the triples that match a pattern.
type Fragment struct {
	Triples     rdf.Graph
	First, Last Position // where the pages before it and after it begin
	More        bool     // there may be matches beyond the page, in its direction
}

// maxRecordsPerPage is the most records that are read for one page, which may leave it short or
// empty. The index cannot tell the lexical forms of one value apart, nor find the triples whose
// subject is their object.
const maxRecordsPerPage = 5000

// A positioned is a triple, as its record stores it, with its Position.
type positioned struct {
	Position
	rdf.Triple
}

// Read returns a page of the visible triples that match a pattern, each once. They are the triples
// that resource.Reader's Get and Describe show, with an IRI for each blank node. Paging misses no
// triple that exists throughout, unless several records contain it and it is removed from the one
// that it counts for.
func Read(r *resource.Reader, pattern Pattern, page Page) (*Fragment, error) {
	m := newMatcher(r, pattern)
	var found []positioned
	var unread uint32 // the first record beyond maxRecordsPerPage
	err := r.WithQueryTimeout(func(ctx context.Context) error {
		hits, more, err := m.candidatesFrom(ctx, page)
		for i := 0; i < len(hits) && err == nil && len(found) <= page.Limit; i++ {
			if more && i == len(hits)-1 {
				unread = hits[i].Number
				break
			}
			found, err = m.collect(found, hits[i], page)
		}
		return err
	})
	if err != nil {
		return new(Fragment), err
	}
	return page.toFragment(found, unread), nil
}

// candidatesFrom returns the records that may contain a page's triples, in the page's direction and
// beginning with the record of its Position. If more is true, the last hit is beyond the limit.
func (m *matcher) candidatesFrom(ctx context.Context, page Page) (hits []query.Hit, more bool, err error) {
	from := query.Cursor{Anchor: max(page.From.Record, 1) - 1}
	if page.Backward {
		from = query.Cursor{Anchor: page.From.Record + 1, Backward: true}
	}
	result, err := m.View.Find(ctx, m.candidates(), query.Page{From: from, Limit: maxRecordsPerPage + 1, SkipTotal: true})
	if err != nil {
		return nil, false, err
	}
	if page.Backward {
		slices.Reverse(result.Hits)
	}
	return result.Hits, len(result.Hits) > maxRecordsPerPage, nil
}

// toFragment builds the result from the triples that were found, which are in the page's direction.
func (page Page) toFragment(found []positioned, unread uint32) *Fragment {
	more := len(found) > page.Limit || unread != 0
	found = found[:min(len(found), page.Limit)]
	near, far := Position{page.From.Record, page.From.Hash + 1}, Position{unread, 0}
	if page.Backward {
		near.Hash, far.Hash = page.From.Hash-1, math.MaxUint64
	}
	if len(found) > 0 {
		near = found[0].Position
		if unread == 0 {
			far = found[len(found)-1].Position
		}
	}
	if page.Backward {
		slices.Reverse(found)
		near, far = far, near
	}
	fragment := &Fragment{Triples: make(rdf.Graph, len(found)), First: near, Last: far, More: more}
	for i, p := range found {
		fragment.Triples[i] = skolemize(p.Triple, p.Record)
	}
	return fragment
}

// collect appends a record's matches that lie beyond the page's start, up to one
// more than the page holds.
func (m *matcher) collect(found []positioned, hit query.Hit, page Page) ([]positioned, error) {
	matches, err := m.matches(hit)
	if err != nil {
		return nil, err
	}
	direction := 1
	if page.Backward {
		direction = -1
	}
	m.order = m.order[:0]
	for _, t := range matches {
		if position := (Position{hit.Number, hashOf(t)}); position.compare(page.From) == direction {
			m.order = append(m.order, positioned{position, t})
		}
	}
	slices.SortFunc(m.order, func(a, b positioned) int { return direction * a.compare(b.Position) })
	for i := 0; i < len(m.order) && len(found) <= page.Limit; i++ {
		if repeated, err := m.isDuplicate(m.order[i].Triple); err != nil {
			return nil, err
		} else if !repeated {
			found = append(found, m.order[i])
		}
	}
	return found, nil
}

func hashOf(t rdf.Triple) uint64 {
	return strhash.Sum(0, t.Subject.Value(), string(t.Predicate), string(t.Object.Datatype()), t.Object.Language(), t.Object.Value())
}

// Estimate returns about how many visible triples match a pattern. It is exact if there are few
// candidate records, and otherwise extrapolates from a sample.
func Estimate(r *resource.Reader, pattern Pattern) (count int, err error) {
	const sampleSize = 250
	m := newMatcher(r, pattern)
	err = r.WithQueryTimeout(func(ctx context.Context) error {
		result, err := r.View.Find(ctx, m.candidates(), query.Page{Limit: sampleSize, Sample: true})
		if err != nil {
			return err
		}
		sample, total := result.Hits, result.Total
		for _, hit := range sample {
			matches, err := m.matches(hit)
			if err != nil {
				return err
			}
			for _, t := range matches {
				repeated, err := m.isDuplicate(t)
				if err != nil {
					return err
				}
				if !repeated {
					count++
				}
			}
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		count = count * total / max(1, len(sample))
		return nil
	})
	return count, err
}

// matches reads a record, and returns its triples that match. Both are valid until the next call.
func (m *matcher) matches(hit query.Hit) (rdf.Graph, error) {
	if err := m.View.Load(&m.record, store.Key{Number: hit.Number}, nil); err != nil {
		return nil, err
	}
	g := m.record.Graph
	if m.computed {
		g = m.About(&m.record, m.record.Subject())
	}
	return graphs.Distinct(slices.DeleteFunc(g, func(t rdf.Triple) bool { return !m.accepts(t, hit.Number) })), nil
}

// isDuplicate reports whether a triple of the record that was read last counts for another.
func (m *matcher) isDuplicate(t rdf.Triple) (bool, error) {
	return m.View.IsDuplicate(rdf.Quad{Triple: t, Graph: m.record.Subject()})
}
