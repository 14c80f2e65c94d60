package merge

import (
	"crypto/sha256"
	"fmt"
	"slices"

	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
)

// A blankNodeHash is a hash of all that a format shows of a blank node and of those below
// it. A node on a cycle has the zero hash, which matches no other.
type blankNodeHash [sha256.Size]byte

// blankNodeHashes computes the hashes of one graph, as a format shows it.
type blankNodeHashes struct {
	nodes graphs.Nodes
	known map[rdf.Term]blankNodeHash
}

func hashBlankNodes(g rdf.Graph, f Format) blankNodeHashes {
	var shown rdf.Graph
	for _, t := range g {
		if t, ok := f.Shown(t); ok {
			shown = append(shown, t)
		}
	}
	return blankNodeHashes{graphs.NodesOf(shown), map[rdf.Term]blankNodeHash{}}
}

func (hs blankNodeHashes) of(node rdf.Term) blankNodeHash {
	if hash, ok := hs.known[node]; ok {
		return hash
	}
	hs.known[node] = blankNodeHash{}
	var parts []string
	for _, t := range hs.nodes[node] {
		if !t.Object.IsBlank() {
			parts = append(parts, fmt.Sprintf("%q %q %q %q", t.Predicate, t.Object.Value(), t.Object.Datatype(), t.Object.Language()))
		} else if below := hs.of(t.Object); below != (blankNodeHash{}) {
			parts = append(parts, fmt.Sprintf("%q %x", t.Predicate, below))
		} else {
			return blankNodeHash{}
		}
	}
	slices.Sort(parts)
	hs.known[node] = sha256.Sum256(fmt.Append(nil, slices.Compact(parts)))
	return hs.known[node]
}

// A recognition pairs the blank nodes of a body with the stored ones that have the same hash.
type recognition struct {
	sent, stored blankNodeHashes
	same         map[rdf.Term]rdf.Term // the stored node, by the sent one
	taken        map[rdf.Term]bool
}

// pair pairs each sent node with a free stored one that has its hash and its property.
func (r recognition) pair(sent, stored rdf.Graph) {
	type place struct {
		property rdf.IRI
		hash     blankNodeHash
	}
	free := map[place][]rdf.Term{}
	for _, t := range stored {
		if t.Object.IsBlank() {
			at := place{t.Predicate, r.stored.of(t.Object)}
			free[at] = append(free[at], t.Object)
		}
	}
	for _, t := range sent {
		if !t.Object.IsBlank() {
			continue
		}
		at := place{t.Predicate, r.sent.of(t.Object)}
		for at.hash != (blankNodeHash{}) && r.same[t.Object].IsZero() && len(free[at]) > 0 {
			old := free[at][0]
			free[at] = free[at][1:]
			if !r.taken[old] {
				r.same[t.Object], r.taken[old] = old, true
				r.pair(r.sent.nodes[t.Object], r.stored.nodes[old])
			}
		}
	}
}

// Recognize returns a body with each blank node that came back as the format
// showed it replaced by the stored one, which has what the format left out. It
// matches them by content, since blank nodes have no names. It also returns the
// stored node that each edited one was made from.
func (f Format) Recognize(body, stored rdf.Graph) (g rdf.Graph, origins map[rdf.Term]EditedNode) {
	origins = map[rdf.Term]EditedNode{}
	for sent, old := range f.EditedNodes {
		origins[SentBlank(sent)] = EditedNode{SentBlank(sent), old, true}
	}
	isLossy := func(t rdf.Triple) bool {
		if !t.Subject.IsBlank() && !t.Object.IsBlank() {
			return false
		}
		shown, ok := f.Shown(t)
		return !ok || shown != t || f.Literals != literal.Exact
	}
	if f.Flat || !slices.ContainsFunc(stored, isLossy) {
		return body, origins
	}
	r := recognition{hashBlankNodes(body, Format{}), hashBlankNodes(stored, f), map[rdf.Term]rdf.Term{}, map[rdf.Term]bool{}}
	paired := map[rdf.Term]bool{}
	var named []rdf.Term
	for _, t := range body {
		if t.Subject.IsIRI() && !paired[t.Subject] {
			paired[t.Subject], named = true, append(named, t.Subject)
			r.pair(r.sent.nodes[t.Subject], r.stored.nodes[t.Subject])
		}
	}
	// What is left are labels, and nodes whose parents are changed or were not shown.
	r.pair(blankSubjects(body), blankSubjects(stored))

	for _, t := range body {
		if old, ok := r.same[t.Object]; ok {
			t.Object = old
		}
		if r.same[t.Subject].IsZero() {
			g = append(g, t)
		}
	}
	blanks, needed := graphs.NodesOf(slices.DeleteFunc(slices.Clone(stored), func(t rdf.Triple) bool { return !t.Subject.IsBlank() })), map[rdf.Term]bool{}
	for old := range r.taken {
		blanks.Reach(needed, old)
	}
	for _, t := range stored {
		if t.Subject.IsBlank() && needed[t.Subject] {
			g = append(g, t)
		}
	}
	for _, edit := range r.edits(named, body, stored) {
		origins[edit.sent] = edit
	}
	return g, origins
}

// blankSubjects returns a graph's blank subjects as the objects of no property.
func blankSubjects(g rdf.Graph) (found rdf.Graph) {
	for _, t := range g {
		if t.Subject.IsBlank() {
			found = append(found, rdf.Triple{Object: t.Subject})
		}
	}
	return found
}

// SentBlank gives a body's blank node a label that no stored one has.
func SentBlank(node rdf.Term) rdf.Term { return rdf.Blank("sent " + node.Value()) }
