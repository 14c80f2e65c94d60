package listing

import (
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/trace"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store/query"
)

// isTraced reports whether a condition tests a property that is derived from the trace links.
func isTraced(condition query.Condition) bool {
	property := propertyOf(condition)
	return property == terms.OwnCoverage || property == terms.OwnHasSuspectLink
}

// toTraced turns such a condition into the list of the resources that meet it.
func (b *binder) toTraced(condition query.Condition) query.Condition {
	c, isComparison := condition.(query.Compare)
	if b.err == nil && (!isComparison || c.Operator > query.NotEqual) {
		b.err = fault.OnlyEquality.With(b.schema.Name(propertyOf(condition)))
	}
	allowed := []string{"true", "false"}
	if c.Property == terms.OwnCoverage {
		allowed = nil
		for _, coverage := range trace.Coverages {
			allowed = append(allowed, coverage.String())
		}
	}
	for _, v := range c.Values {
		if b.err == nil && !slices.Contains(allowed, v.Value()) {
			b.err = fault.BadParameter.With(b.schema.Name(c.Property), strconv.Quote(v.Value()), strings.Join(allowed, ", "))
		}
	}
	var g *trace.Graph
	if b.err == nil {
		g, b.err = trace.Read(b.reader)
	}
	if b.err != nil {
		return query.Or{}
	}
	meets := func(value string) bool {
		return slices.ContainsFunc(c.Values, func(v rdf.Term) bool { return v.Value() == value }) == (c.Operator == query.Equal)
	}
	if c.Property == terms.OwnCoverage {
		return query.Is(g.WithCoverage(func(coverage trace.Coverage) bool { return meets(coverage.String()) }))
	}
	var either query.Or
	suspect := query.Is(g.WithSuspectLink())
	if meets("true") {
		either = append(either, suspect)
	}
	if meets("false") {
		either = append(either, query.Not{Condition: suspect})
	}
	return either
}
