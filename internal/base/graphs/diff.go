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

// Without returns the members of a list, such as the triples of a graph, that another lacks, in order.
func Without[List ~[]T, T comparable](list, other List) List {
	excluded := make(map[T]struct{}, len(other))
	for _, t := range other {
		excluded[t] = struct{}{}
	}
	var rest List
	for _, t := range list {
		if _, ok := excluded[t]; !ok {
			rest = append(rest, t)
		}
	}
	return rest
}
