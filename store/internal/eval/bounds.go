package eval

import (
	"slices"

	"oslcd/store/internal/index"
	"oslcd/store/query"
)

// between returns the comparison that one value meets if it meets both of two
// that order values.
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

// bounds is a lower and an upper bound on one property. Each may take in half of
// all records, where few lie between them.
type bounds struct {
	allOf
	interval *comparison
}

// pairBounds replaces each two filters that are such bounds by one.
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

func (f bounds) narrow(e *evaluation, s set) {
	if !e.useColumns(s) {
		f.allOf.narrow(e, s)
		return
	}
	var several set // a record with several values may meet each bound by another
	for segment := range e.segmentsOf(s) {
		if lows := e.Columns.Get(segment, index.OnlyProperty(index.Own, f.interval.property)[0]).Several; len(lows) > 0 {
			addLows(part(e.made(&several), segment), lows)
		}
	}
	if several == nil {
		f.interval.narrow(e, s)
		return
	}
	several.InPlaceIntersection(s)
	f.allOf.narrow(e, several)
	f.interval.narrow(e, s)
	s.InPlaceUnion(several)
	e.free(several)
}
