package eval

import (
	"slices"

	"oslcd/store/internal/index"
	"oslcd/store/query"
)

// between combines a lower and an upper bound into a comparison that one value must satisfy.
func between(lower, upper *comparison) *comparison {
	f := &comparison{property: lower.property, operator: lower.operator, operands: lower.operands, also: upper}
	for _, x := range lower.spans {
		for _, y := range upper.spans {
			from, to := max(string(x.from), string(y.from)), min(string(x.to), string(y.to))
			if from < to {
				f.spans = append(f.spans, span{[]byte(from), []byte(to), x.unsure || y.unsure})
			}
		}
	}
	return f
}

// bounds is a lower and an upper bound on one property. Each alone may match half of all records,
// while few records lie between them.
type bounds struct {
	allOf
	interval *comparison
}

// pairBounds replaces each such pair of filters by one bounds filter.
func pairBounds(filters allOf) allOf {
	bound := func(f filter, operators ...query.Operator) (*comparison, bool) {
		c, ok := f.(*comparison)
		return c, ok && c.also == nil && c.property != query.AnyProperty && slices.Contains(operators, c.operator)
	}
	for i, f := range filters {
		lower, ok := bound(f, query.Greater, query.GreaterOrEqual)
		for j := 0; ok && j < len(filters); j++ {
			if upper, ok := bound(filters[j], query.Less, query.LessOrEqual); ok && upper.property == lower.property {
				filters[min(i, j)], filters[max(i, j)] = bounds{allOf{lower, upper}, between(lower, upper)}, allOf{}
				break
			}
		}
	}
	return filters
}

func (f bounds) filterSet(e *evaluation, s set) {
	if !e.useColumns(s) {
		f.allOf.filterSet(e, s)
		return
	}
	var multiValued set // a record with several values may satisfy each bound with a different value
	for segment := range e.segmentsOf(s) {
		if offsets := e.Columns.Get(segment, index.PropertyPrefixes(index.Own, f.interval.property)[0]).MultiValued; len(offsets) > 0 {
			addOffsets(segmentWords(e.ensureSet(&multiValued), segment), offsets)
		}
	}
	if multiValued == nil {
		f.interval.filterSet(e, s)
		return
	}
	multiValued.InPlaceIntersection(s)
	f.allOf.filterSet(e, multiValued)
	f.interval.filterSet(e, s)
	s.InPlaceUnion(multiValued)
	e.free(multiValued)
}
