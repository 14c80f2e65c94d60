package graphs

import (
	"slices"

	"oslcd/rdf"
)

// Diff returns the triples that only before has, and those that only after has.
func Diff(before, after rdf.Graph) (removed, added rdf.Graph) {
	if slices.Equal(before, after) {
		return nil, nil
	}
	return Without(before, after), Without(after, before)
}

// Without returns the triples of g that other lacks, in order.
func Without(g, other rdf.Graph) rdf.Graph {
	excluded := make(map[rdf.Triple]struct{}, len(other))
	for _, t := range other {
		excluded[t] = struct{}{}
	}
	var rest rdf.Graph
	for _, t := range g {
		if _, ok := excluded[t]; !ok {
			rest = append(rest, t)
		}
	}
	return rest
}
