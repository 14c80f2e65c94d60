package eval

import (
	"context"
	"math"
	"slices"

	"oslcd/store/query"
	"oslcd/store/record"
)

// Meets reports for each of some records, which need not be stored, whether it meets a condition.
func (v *Evaluator) Meets(ctx context.Context, scope Scope, where query.Condition, records []*record.Record) ([]bool, error) {
	e := v.evaluate(ctx, scope)
	defer e.release()
	f, meets := compile(where), make([]bool, len(records))
	for i, r := range records {
		meets[i] = f.matchesNode(e, r, r.Subject())
	}
	return meets, e.err
}

// Find evaluates a query. It stops with ctx's error soon after ctx ends.
func (v *Evaluator) Find(ctx context.Context, scope Scope, q query.Query, page query.Page) (*query.Result, error) {
	f := compileQuery(q)
	// No result is longer than this, and sums of Skip and Limit must not overflow.
	page.Skip, page.Limit = min(page.Skip, int(v.Last)+1), min(page.Limit, int(v.Last)+1)
	if page.SkipTotal && !page.Sample && len(q.Search) == 0 && len(q.OrderBy) == 0 {
		return v.findFirst(ctx, scope, f, page)
	}
	e := v.evaluate(ctx, scope)
	defer e.release()
	matches := e.all(f)
	search := e.search(q.Search, matches)
	result := &query.Result{Total: int(matches.Count()), AsOf: v.Head}
	if page.Sample {
		result.Hits = sample(e.toConcepts(matches), result.Total, page.Limit)
		return result, e.err
	}
	if page.From.Anchor != 0 {
		result.AsOf = page.From.AsOf
	}
	need := result.Total
	if page.Limit > 0 && page.Skip < need {
		need = min(need, page.Skip+page.Limit+1) // one more tells whether there are more
	}
	hits := e.order(matches, result.Total, search, q.OrderBy, page.From, need)
	if e.err != nil {
		return nil, e.err
	}
	return withPage(result, hits, page), nil
}

// findFirst reads only as much of the index as a page in order of creation needs.
func (v *Evaluator) findFirst(ctx context.Context, scope Scope, f filter, page query.Page) (*query.Result, error) {
	first := min(page.From.Anchor, v.Last) + 1
	if page.From.Backward {
		first = page.From.Anchor - 1 // which for 0 is the greatest number
	}
	var hits []query.Hit
	for id, err := range v.scan(ctx, scope, f, first, page.From.Backward) {
		if err != nil {
			return nil, err
		}
		hits = append(hits, query.Hit{Number: id})
		if page.Limit > 0 && len(hits) > page.Skip+page.Limit {
			break
		}
	}
	return withPage(&query.Result{AsOf: v.Head}, hits, page), nil
}

// withPage sets a result's Hits and More, given the hits from the cursor on.
func withPage(result *query.Result, hits []query.Hit, page query.Page) *query.Result {
	hits = hits[min(page.Skip, len(hits)):]
	result.More = page.Limit > 0 && len(hits) > page.Limit
	if result.More {
		hits = hits[:page.Limit]
	}
	if page.From.Backward {
		slices.Reverse(hits)
	}
	result.Hits = hits
	return result
}

// sample returns up to size matches, one from each of that many equal ranges. The position within
// the range varies, so that periodic data does not bias the sample.
func sample(matches set, total, size int) (hits []query.Hit) {
	if size <= 0 || size > total {
		size = total
	}
	pick := func(n int) int {
		start, end := n*total/size, (n+1)*total/size
		_, share := math.Modf(float64(n) * math.Phi)
		return start + int(share*float64(end-start))
	}
	rank, wanted := 0, 0
	for id := range matches.EachSet() {
		if rank == wanted {
			hits = append(hits, query.Hit{Number: uint32(id)})
			if len(hits) == size {
				break
			}
			wanted = pick(len(hits))
		}
		rank++
	}
	return hits
}

// Count returns the number of records that meet a condition.
func (v *Evaluator) Count(ctx context.Context, scope Scope, where query.Condition) (int, error) {
	e := v.evaluate(ctx, scope)
	defer e.release()
	count := e.all(compile(where)).Count()
	return int(count), e.err
}
