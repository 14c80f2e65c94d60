package graphs

import (
	"slices"
	"strconv"

	"github.com/cespare/xxhash/v2"

	"oslcd/rdf"
)

// Missing returns the triples of g that known lacks, with blank nodes that are none of known's.
// Triples that blank nodes connect count as one: they are all returned, unless known has the
// same ones but for their labels. Neither graph may repeat a triple.
func Missing(g, known rdf.Graph) rdf.Graph {
	have, candidates := SetOf(known), map[uint64][]rdf.Graph{}
	_, components := blankComponents(known)
	for _, component := range components {
		hash := hashWithoutLabels(component)
		candidates[hash] = append(candidates[hash], component)
	}
	numbers, components := blankComponents(g)
	isKnown := make([]bool, len(components))
	for n, component := range components {
		hash := hashWithoutLabels(component)
		alike := candidates[hash]
		if at := slices.IndexFunc(alike, func(other rdf.Graph) bool { return sameButForLabels(component, other) }); at >= 0 {
			alike[at] = alike[0]
			candidates[hash], isKnown[n] = alike[1:], true
		}
	}
	var missing rdf.Graph
	for i, t := range g {
		if n := numbers[i]; n < 0 && !have[t] || n >= 0 && !isKnown[n] {
			missing = append(missing, rdf.Triple{Subject: relabelled(t.Subject), Predicate: t.Predicate, Object: relabelled(t.Object)})
		}
	}
	return missing
}

// relabelled gives a blank node a label that Normalize never gives.
func relabelled(term rdf.Term) rdf.Term {
	if term.IsBlank() {
		return rdf.Blank("missing " + term.Value())
	}
	return term
}

// sameButForLabels first tries the common case, which is much the cheaper for a long list.
func sameButForLabels(a, b rdf.Graph) bool {
	return len(a) == len(b) && (len(Without(Normalize("", a), Normalize("", b))) == 0 || rdf.Isomorphic(a, b))
}

// blankComponents groups the triples that blank nodes connect. It also returns the number of
// each triple's group, or -1 for a triple without a blank node.
func blankComponents(g rdf.Graph) (numbers []int, components []rdf.Graph) {
	parents := map[rdf.Term]rdf.Term{}
	root := func(node rdf.Term) rdf.Term {
		for parent, ok := parents[node]; ok; parent, ok = parents[node] {
			if grandparent, ok := parents[parent]; ok {
				parents[node] = grandparent
			}
			node = parent
		}
		return node
	}
	for _, t := range g {
		if a, b := root(t.Subject), root(t.Object); a.IsBlank() && b.IsBlank() && a != b {
			parents[b] = a
		}
	}
	numbers, byRoot := make([]int, len(g)), map[rdf.Term]int{}
	for i, t := range g {
		node := t.Subject
		if !node.IsBlank() {
			node = t.Object
		}
		if !node.IsBlank() {
			numbers[i] = -1
			continue
		}
		n, ok := byRoot[root(node)]
		if !ok {
			n, components = len(components), append(components, nil)
			byRoot[root(node)] = n
		}
		numbers[i], components[n] = n, append(components[n], t)
	}
	return numbers, components
}

// hashWithoutLabels is the same for graphs that differ only in order and in the labels of blank nodes.
func hashWithoutLabels(g rdf.Graph) (sum uint64) {
	hashes := map[rdf.Term]uint64{}
	for range 2 {
		hashes = refine(g, hashes)
	}
	for _, hash := range hashes {
		sum += xxhash.Sum64String(strconv.FormatUint(hash, 36))
	}
	return sum
}
