package eval

import (
	"context"
	"iter"

	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/store/internal/index"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// Candidates yields, in order of creation, the records that may hold a triple which fits a pattern.
func (v *Evaluator) Candidates(ctx context.Context, scope Scope, pattern rdf.Triple) iter.Seq2[uint32, error] {
	return v.scan(ctx, scope, mayHold([]rdf.Triple{pattern}), 0, false)
}

// scan yields the records that pass a filter, from a number on. It reads the index
// beyond that number's segment only if the caller gets so far, so a page costs
// the same anywhere in a large result.
func (v *Evaluator) scan(ctx context.Context, scope Scope, f filter, from uint32, backward bool) iter.Seq2[uint32, error] {
	return func(yield func(uint32, error) bool) {
		e := v.evaluate(ctx, scope)
		defer e.release()
		if backward {
			from = min(from, v.Last)
		} else if from > v.Last {
			return
		}
		near, far, segment := e.newSet(), e.copyOf(e.visible), v.Segment(int(from/index.SegmentSize))
		copy(part(near, segment), part(far, segment))
		clear(part(far, segment))
		for _, among := range [...]set{near, far} {
			if among.None() {
				continue
			}
			matches := e.among(among, f)
			next, step := matches.NextSet, 1
			if backward {
				next, step = matches.PreviousSet, -1
			}
			for id, ok := next(uint(from)); ok && !e.stopped(); id, ok = next(uint(int(id) + step)) {
				if !yield(uint32(id), nil) {
					return
				}
			}
		}
		if e.err != nil {
			yield(0, e.err)
		}
	}
}

func compileQuery(q query.Query) filter {
	if q.Patterns == nil {
		return compile(q.Where)
	}
	return allOf{mayHold(q.Patterns), compile(q.Where)}
}

// mayHold returns the filter that passes the records which may hold a triple that fits one of some patterns.
func mayHold(patterns []rdf.Triple) (filters anyOf) {
	for _, p := range patterns {
		if p.Subject.IsIRI() { // few records have triples about one IRI
			p = rdf.Triple{Subject: p.Subject}
		}
		filters = append(filters, triplePattern(p))
		if p.Predicate == "" && p.Object.IsLiteral() && literal.IsDigits(p.Object.Value()) { // an identifier is indexed as a number
			filters = append(filters, triplePattern{Predicate: vocab.DCIdentifier, Object: p.Object})
		}
	}
	return filters
}

// A triplePattern passes the records that hold a triple which fits it, and some
// others, since the index has values and not their spellings. A zero part fits anything.
type triplePattern rdf.Triple

func (p triplePattern) narrow(e *evaluation, s set) {
	if p.Subject.IsIRI() {
		found := e.newSet().Set(uint(e.Number(p.Subject.IRI())))
		for segment := range e.segmentsOf(s) {
			segment.Get([]byte{byte(index.InnerNodes)}, index.AppendLink(nil, p.Subject.IRI())).AddTo(part(found, segment))
		}
		s.InPlaceIntersection(found)
	}
	if p.Predicate == "" && p.Object.IsZero() {
		return
	}
	c := query.Compare{Property: p.Predicate, Operator: query.NotEqual}
	if c.Property == "" {
		c.Property = query.AnyProperty
	}
	if !p.Object.IsZero() {
		c.Operator, c.Values = query.Equal, []rdf.Term{p.Object}
	}
	found, comparison := e.newSet(), newComparison(c)
	comparison.collect(e, s, index.Own, found, found)
	comparison.collect(e, s, index.Inner, found, found)
	s.InPlaceIntersection(found)
}

func (p triplePattern) holds(_ *evaluation, r *record.Record, _ rdf.Term) bool {
	if p.Subject == r.Subject() {
		return true
	}
	for i := range r.Graph {
		t := &r.Graph[i]
		if (p.Subject.IsZero() || t.Subject == p.Subject) && (p.Predicate == "" || t.Predicate == p.Predicate) &&
			(p.Object.IsZero() || t.Object.Value() == p.Object.Value()) {
			return true
		}
	}
	return false
}
