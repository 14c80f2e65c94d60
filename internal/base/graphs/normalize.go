// Package graphs has the operations on lists of triples that the store and the application share.
package graphs

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/cespare/xxhash/v2"

	"oslcd/rdf"
)

// Normalize returns g as a record with the given IRI holds it: each triple
// once, the subject's own first, and blank nodes labelled by what is said of
// them. So a graph that a client sends back unchanged has the labels it had,
// whatever the client called its blank nodes, and no two records share a label.
func Normalize(iri rdf.IRI, g rdf.Graph) rdf.Graph {
	self := iri.Term()
	g = Distinct(g)
	labels := labelBlanks(iri, g)
	if len(labels) == 0 && !slices.ContainsFunc(g, func(t rdf.Triple) bool { return t.Subject != self }) {
		return g
	}
	own, others := make(rdf.Graph, 0, len(g)), rdf.Graph(nil)
	for _, t := range g {
		t.Subject, t.Object = cmp.Or(labels[t.Subject], t.Subject), cmp.Or(labels[t.Object], t.Object)
		if t.Subject == self {
			own = append(own, t)
		} else {
			others = append(others, t)
		}
	}
	return append(own, others...)
}

// Distinct returns g without repeated triples, and g itself if it has none.
func Distinct(g rdf.Graph) rdf.Graph {
	const few = 48 // comparing all pairs is quicker than hashing
	repeats := len(g) > few
	for i := 1; i < len(g) && !repeats; i++ {
		for j := range i {
			repeats = repeats || g[i].Predicate == g[j].Predicate && g[i] == g[j]
		}
	}
	if !repeats {
		return g
	}
	seen := make(map[rdf.Triple]bool, len(g))
	return slices.DeleteFunc(slices.Clone(g), func(t rdf.Triple) bool {
		repeated := seen[t]
		seen[t] = true
		return repeated
	})
}

// labelBlanks gives each blank node a label made from a hash of its
// surroundings. Nodes that look alike are numbered in order of appearance.
func labelBlanks(iri rdf.IRI, g rdf.Graph) map[rdf.Term]rdf.Term {
	var blanks []rdf.Term
	var hashes map[rdf.Term]uint64
	for i := range g {
		for _, node := range [...]rdf.Term{g[i].Subject, g[i].Object} {
			if !node.IsBlank() || hashes[node] != 0 {
				continue
			}
			if hashes == nil {
				hashes = map[rdf.Term]uint64{}
			}
			hashes[node], blanks = 1, append(blanks, node)
		}
	}
	if len(blanks) == 0 {
		return nil
	}
	const rounds = 4
	for range rounds {
		hashes = refine(g, hashes)
	}
	labels, alike := make(map[rdf.Term]rdf.Term, len(blanks)), map[uint64]int{}
	for _, node := range blanks {
		hash := hashes[node]
		seed := strconv.FormatUint(hash, 36) + " " + strconv.Itoa(alike[hash]) + " " + string(iri)
		alike[hash]++
		labels[node] = rdf.Blank("b" + strconv.FormatUint(xxhash.Sum64String(seed), 36))
	}
	return labels
}

// refine hashes each blank node's triples, with its neighbours' last hashes.
// Sums make the result independent of the triples' order.
func refine(g rdf.Graph, hashes map[rdf.Term]uint64) map[rdf.Term]uint64 {
	edge := func(direction string, property rdf.IRI, other rdf.Term) uint64 {
		name := other.Value()
		if other.IsBlank() {
			name = strconv.FormatUint(hashes[other], 36)
		}
		return xxhash.Sum64String(direction + string(property) + " " + string(other.Datatype()) + other.Language() + " " + name)
	}
	next := make(map[rdf.Term]uint64, len(hashes))
	for _, t := range g {
		if t.Subject.IsBlank() {
			next[t.Subject] += edge(">", t.Predicate, t.Object)
		}
		if t.Object.IsBlank() {
			next[t.Object] += edge("<", t.Predicate, t.Subject)
		}
	}
	return next
}
