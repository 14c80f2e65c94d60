package eval

import (
	"fmt"
	"slices"

	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/store/record"
)

// A filter is a condition made ready for one evaluation. It can be decided in
// two ways, which must agree.
type filter interface {
	// narrow uses the index to take the records that fail out of s. All in s
	// are shown rightly by the index.
	narrow(e *evaluation, s set)
	// holds decides one node of one record by reading it. That serves for the
	// tail, for nodes inside records, and where the index holds too little.
	holds(e *evaluation, r *record.Record, node rdf.Term) bool
}

func compile(condition query.Condition) filter {
	switch c := condition.(type) {
	case nil:
		return allOf{}
	case query.And:
		return pairBounds(compileEach(c))
	case query.Or:
		return anyOf(compileEach(c))
	case query.Not:
		return not{compile(c.Condition)}
	case query.Compare:
		return newComparison(c)
	case query.Between:
		return between(
			newComparison(query.Compare{Property: c.Property, Operator: query.GreaterOrEqual, Values: []rdf.Term{c.From}}),
			newComparison(query.Compare{Property: c.Property, Operator: query.LessOrEqual, Values: []rdf.Term{c.To}}))
	case query.Has:
		return newComparison(query.Compare{Property: c.Property, Operator: query.NotEqual})
	case query.Match:
		return newWildcard(c)
	case query.Nested:
		return &nested{property: c.Property, inner: compile(c.Where)}
	case query.Inverse:
		return &inverse{property: c.Property, inner: compile(c.Where)}
	case query.Is:
		return named(c)
	}
	panic(fmt.Sprintf("eval: no filter for a %T", condition))
}

func compileEach(conditions []query.Condition) []filter {
	filters := make([]filter, len(conditions))
	for i, c := range conditions {
		filters[i] = compile(c)
	}
	return filters
}

type allOf []filter

func (fs allOf) narrow(e *evaluation, s set) {
	for _, f := range fs {
		if s.None() {
			return
		}
		f.narrow(e, s)
	}
}

func (fs allOf) holds(e *evaluation, r *record.Record, node rdf.Term) bool {
	return !slices.ContainsFunc(fs, func(f filter) bool { return !f.holds(e, r, node) })
}

type anyOf []filter

func (fs anyOf) narrow(e *evaluation, s set) {
	failing := e.copyOf(s)
	for _, f := range fs {
		not{f}.narrow(e, failing)
	}
	s.InPlaceDifference(failing)
	e.free(failing)
}

func (fs anyOf) holds(e *evaluation, r *record.Record, node rdf.Term) bool {
	return slices.ContainsFunc(fs, func(f filter) bool { return f.holds(e, r, node) })
}

type not struct{ filter }

func (f not) narrow(e *evaluation, s set) {
	passing := e.copyOf(s)
	f.filter.narrow(e, passing)
	s.InPlaceDifference(passing)
	e.free(passing)
}

func (f not) holds(e *evaluation, r *record.Record, node rdf.Term) bool {
	return !f.filter.holds(e, r, node)
}

type named []rdf.IRI

func (iris named) narrow(e *evaluation, s set) {
	found := e.newSet()
	for _, iri := range iris {
		found.Set(uint(e.Number(iri)))
	}
	s.InPlaceIntersection(found)
	e.free(found)
}

func (iris named) holds(_ *evaluation, _ *record.Record, node rdf.Term) bool {
	return node.IsIRI() && slices.Contains(iris, node.IRI())
}
