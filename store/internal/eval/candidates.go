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

// Candidates yields, in order of creation, the records that may contain a triple that matches a
// pattern.
func (v *Evaluator) Candidates(ctx context.Context, scope Scope, pattern rdf.Triple) iter.Seq2[uint32, error] {
	return v.scan(ctx, scope, mayContain([]rdf.Triple{pattern}), 0, false)
}

// scan yields the records that pass a filter, starting at a record number. It reads the index
// beyond that number's segment only if the caller iterates that far, so every page of a large
// result costs the same.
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
		if scope.Overlay == nil { // otherwise any segment may have versions of the nearest concepts
			copy(segmentWords(near, segment), segmentWords(far, segment))
			clear(segmentWords(far, segment))
		}
		for _, among := range [...]set{near, far} {
			if among.None() {
				continue
			}
			matches := e.toConcepts(e.among(among, f))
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
	return allOf{mayContain(q.Patterns), compile(q.Where)}
}

// mayContain returns a filter for the records that may contain a triple that matches one of the
// patterns.
func mayContain(patterns []rdf.Triple) (filters anyOf) {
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

// A triplePattern passes the records that contain a matching triple, and some others, since the
// index holds values and not lexical forms. A zero part matches anything.
type triplePattern rdf.Triple

func (p triplePattern) filterSet(e *evaluation, s set) {
	if p.Subject.IsIRI() {
		found := e.newSet().Set(e.versionOf(p.Subject.IRI()))
		for segment := range e.segmentsOf(s) {
			segment.Get([]byte{byte(index.InnerNodes)}, index.AppendLink(nil, p.Subject.IRI())).AddTo(segmentWords(found, segment))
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

func (p triplePattern) matchesNode(_ *evaluation, r *record.Record, _ rdf.Term) bool {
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
