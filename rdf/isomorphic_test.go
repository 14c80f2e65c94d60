package rdf_test

import (
	"maps"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"oslcd/internal/testutil/rdftest"
	"oslcd/rdf"
)

func relabelled(g rdf.Graph, label func(string) string) (out rdf.Graph) {
	term := func(t rdf.Term) rdf.Term {
		if t.IsBlank() {
			return rdf.Blank(label(t.Value()))
		}
		return t
	}
	for _, t := range g {
		out.Add(term(t.Subject), t.Predicate, term(t.Object))
	}
	return out
}

func TestIsomorphicIgnoresLabelsAndOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := rdftest.Graph().Draw(t, "graph")
		other := rapid.Permutation(relabelled(g, func(label string) string { return label + "'" })).Draw(t, "order")
		require.True(t, rdf.Isomorphic(g, append(other, other...)))
		other = append(other, rdf.Triple{Subject: rdf.Blank("new"), Predicate: ex + "p", Object: iri("o")})
		require.False(t, rdf.Isomorphic(g, other))
	})
}

// bruteForce tries every way to map the labels 0 to size-1 onto themselves.
func bruteForce(a, b rdf.Graph, order []int, fixed int) bool {
	if fixed == len(order) {
		set := func(g rdf.Graph) map[rdf.Triple]bool {
			triples := map[rdf.Triple]bool{}
			for _, t := range g {
				triples[t] = true
			}
			return triples
		}
		return maps.Equal(set(b), set(relabelled(a, func(label string) string { return strconv.Itoa(order[label[0]-'0']) })))
	}
	for i := fixed; i < len(order); i++ {
		order[fixed], order[i] = order[i], order[fixed]
		found := bruteForce(a, b, order, fixed+1)
		order[fixed], order[i] = order[i], order[fixed]
		if found {
			return true
		}
	}
	return false
}

// Each node has one link in and out for each property, so that no node stands out.
func TestIsomorphicAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		nodes := []int{0, 1, 2, 3, 4}[:rapid.IntRange(2, 5).Draw(t, "size")]
		properties := []rdf.IRI{ex + "p", rapid.SampledFrom([]rdf.IRI{ex + "p", ex + "q"}).Draw(t, "second")}
		regular := func() (g rdf.Graph) {
			for _, property := range properties {
				for from, to := range rapid.Permutation(nodes).Draw(t, "links") {
					g.Add(rdf.Blank(strconv.Itoa(from)), property, rdf.Blank(strconv.Itoa(to)))
				}
			}
			return g
		}
		a, b := regular(), regular()
		require.Equal(t, bruteForce(a, b, nodes, 0), rdf.Isomorphic(a, b))
	})
}

func TestIsomorphicHandlesManyIdenticalNodes(t *testing.T) {
	var g rdf.Graph
	for i := range 10_000 {
		g.Add(rdf.Blank("hub"), ex+"p", rdf.Blank("leaf"+strconv.Itoa(i)))
		g.Add(iri("s"), ex+"p", rdf.Blank("alone"+strconv.Itoa(i)))
	}
	require.True(t, rdf.Isomorphic(g, relabelled(g, func(label string) string { return "x" + label })))
}
