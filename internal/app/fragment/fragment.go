// Package fragment pages through the triples that match a pattern.
package fragment

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/cespare/xxhash/v2"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
)

// A Position is a triple's position among all triples: its record, and within that
// its hash, which an edit of other triples does not shift.
type Position struct {
	Record uint32
	Hash   uint64
}

func (p Position) compare(other Position) int {
	return cmp.Or(cmp.Compare(p.Record, other.Record), cmp.Compare(p.Hash, other.Hash))
}

// A Page picks the triples after a place, or before it. The zero Place is the start.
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

// fragmentEffort is the most records that are read for one page, which may leave
// it short or empty. The index cannot tell the spellings of one value apart, nor
// find the triples whose subject is their object.
const fragmentEffort = 5000

// A placed is a triple as its record holds it.
type placed struct {
	Position
	rdf.Triple
}

// Read returns a page of the visible triples that match a pattern, each
// once. They are those that Get and Describe show, with an IRI for each blank
// node. A walk over the pages misses no triple that is there throughout, unless
// several records hold it and the one that it counts for lets go of it.
func Read(r *resource.Reader, pattern Pattern, page Page) (*Fragment, error) {
	m := newMatcher(r, pattern)
	var found []placed
	var unread uint32 // the first record that there was no effort left for
	err := r.Timed(func(ctx context.Context) error {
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
	return page.holding(found, unread), nil
}

// candidatesFrom returns the records that may hold a page's triples, in its direction
// and beginning with that of its place. If there are more, the last is one too many.
func (m *matcher) candidatesFrom(ctx context.Context, page Page) (hits []query.Hit, more bool, err error) {
	from := query.Cursor{Anchor: max(page.From.Record, 1) - 1}
	if page.Backward {
		from = query.Cursor{Anchor: page.From.Record + 1, Backward: true}
	}
	result, err := m.View.Find(ctx, m.candidates(), query.Page{From: from, Limit: fragmentEffort + 1, SkipTotal: true})
	if err != nil {
		return nil, false, err
	}
	if page.Backward {
		slices.Reverse(result.Hits)
	}
	return result.Hits, len(result.Hits) > fragmentEffort, nil
}

// holding makes the page from what was found in its direction.
func (page Page) holding(found []placed, unread uint32) *Fragment {
	more := len(found) > page.Limit || unread != 0
	found = found[:min(len(found), page.Limit)]
	near, far := Position{page.From.Record, page.From.Hash + 1}, Position{unread, 0}
	if page.Backward {
		near.Hash, far.Hash = page.From.Hash-1, math.MaxUint64
	}
	if len(found) > 0 {
		if near = found[0].Position; unread == 0 {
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
func (m *matcher) collect(found []placed, hit query.Hit, page Page) ([]placed, error) {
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
		if place := (Position{hit.Number, hashOf(t)}); place.compare(page.From) == direction {
			m.order = append(m.order, placed{place, t})
		}
	}
	slices.SortFunc(m.order, func(a, b placed) int { return direction * a.compare(b.Position) })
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
	var digest xxhash.Digest
	digest.Reset()
	for _, part := range [...]string{t.Subject.Value(), string(t.Predicate), string(t.Object.Datatype()), t.Object.Language(), t.Object.Value()} {
		_, _ = digest.WriteString(part) // which never fails
		_, _ = digest.WriteString("\x00")
	}
	return digest.Sum64()
}

// Estimate returns about how many visible triples match a pattern. It is exact
// where few records may hold one, and else goes by a sample of them.
func Estimate(r *resource.Reader, pattern Pattern) (count int, err error) {
	const sampleSize = 250
	m := newMatcher(r, pattern)
	err = r.Timed(func(ctx context.Context) error {
		result, err := r.View.Find(ctx, m.candidates(), query.Page{Limit: sampleSize, Sample: true})
		if err != nil {
			return err
		}
		sample, total := result.Hits, result.Total
		for i := 0; i < len(sample) && err == nil; i++ {
			var matches rdf.Graph
			matches, err = m.matches(sample[i])
			for j := 0; j < len(matches) && err == nil; j++ {
				var repeated bool
				if repeated, err = m.isDuplicate(matches[j]); !repeated {
					count++
				}
			}
			err = cmp.Or(err, ctx.Err())
		}
		count = count * total / max(1, len(sample))
		return err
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
	return graphs.Distinct(slices.DeleteFunc(g, func(t rdf.Triple) bool { return !m.admits(t, hit.Number) })), nil
}

// isDuplicate reports whether a triple of the record that was read last counts for another.
func (m *matcher) isDuplicate(t rdf.Triple) (bool, error) {
	return m.View.IsDuplicate(rdf.Quad{Triple: t, Graph: m.record.Subject()})
}
