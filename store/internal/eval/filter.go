package eval

import (
	"fmt"
	"slices"

	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/store/record"
)

// A filter is a condition compiled for one evaluation. It can be evaluated in two ways, which must
// agree.
type filter interface {
	// filterSet uses the index to remove the records that fail from s. The index must be up to date
	// for all records in s.
	filterSet(e *evaluation, s set)
	// matchesNode evaluates the filter on one node of one record. That is used for the tail, for
	// nodes inside records, and where the index is not precise enough.
	matchesNode(e *evaluation, r *record.Record, node rdf.Term) bool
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
		return iriFilter(c)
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

func (fs allOf) filterSet(e *evaluation, s set) {
	for _, f := range fs {
		if s.None() {
			return
		}
		f.filterSet(e, s)
	}
}

// matchesNode tries first what is likely to fail at little cost: the later conditions, since a query
// begins with the project and the type that most records have, and joins only after all others.
func (fs allOf) matchesNode(e *evaluation, r *record.Record, node rdf.Term) bool {
	for _, joins := range [...]bool{false, true} {
		for _, f := range slices.Backward(fs) {
			if isJoin(f) == joins && !f.matchesNode(e, r, node) {
				return false
			}
		}
	}
	return true
}

func isJoin(f filter) bool {
	switch f.(type) {
	case *nested, *inverse:
		return true
	}
	return false
}

type anyOf []filter

func (fs anyOf) filterSet(e *evaluation, s set) {
	failing := e.copyOf(s)
	for _, f := range fs {
		not{f}.filterSet(e, failing)
	}
	s.InPlaceDifference(failing)
	e.free(failing)
}

func (fs anyOf) matchesNode(e *evaluation, r *record.Record, node rdf.Term) bool {
	return slices.ContainsFunc(fs, func(f filter) bool { return f.matchesNode(e, r, node) })
}

type not struct{ filter }

func (f not) filterSet(e *evaluation, s set) {
	passing := e.copyOf(s)
	f.filter.filterSet(e, passing)
	s.InPlaceDifference(passing)
	e.free(passing)
}

func (f not) matchesNode(e *evaluation, r *record.Record, node rdf.Term) bool {
	return !f.filter.matchesNode(e, r, node)
}

type iriFilter []rdf.IRI

func (iris iriFilter) filterSet(e *evaluation, s set) {
	found := e.newSet()
	for _, iri := range iris {
		found.Set(e.versionOf(iri))
	}
	s.InPlaceIntersection(found)
	e.free(found)
}

func (iris iriFilter) matchesNode(_ *evaluation, _ *record.Record, node rdf.Term) bool {
	return node.IsIRI() && slices.Contains(iris, node.IRI())
}
