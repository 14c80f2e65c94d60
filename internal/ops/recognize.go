package ops

import (
	"crypto/sha256"
	"fmt"
	"slices"

	"oslcd/internal/value"
	"oslcd/rdf"
)

// A look is all that a format shows of a blank node and of those below it. The
// zero look is that of a node on a cycle, and is like no other.
type look [sha256.Size]byte

// looks holds a graph as a format shows it.
type looks struct {
	nodes nodes
	known map[rdf.Term]look
}

func looksOf(g rdf.Graph, f Format) looks {
	var shown rdf.Graph
	for _, t := range g {
		if t, ok := f.show(t); ok {
			shown = append(shown, t)
		}
	}
	return looks{nodesOf(shown), map[rdf.Term]look{}}
}

func (ls looks) of(node rdf.Term) look {
	if l, ok := ls.known[node]; ok {
		return l
	}
	ls.known[node] = look{}
	var parts []string
	for _, t := range ls.nodes[node] {
		if !t.Object.IsBlank() {
			parts = append(parts, fmt.Sprintf("%q %q %q %q", t.Predicate, t.Object.Value(), t.Object.Datatype(), t.Object.Language()))
		} else if below := ls.of(t.Object); below != (look{}) {
			parts = append(parts, fmt.Sprintf("%q %x", t.Predicate, below))
		} else {
			return look{}
		}
	}
	slices.Sort(parts)
	ls.known[node] = sha256.Sum256(fmt.Append(nil, slices.Compact(parts)))
	return ls.known[node]
}

// A recognition pairs the blank nodes of a body with the stored ones that they look like.
type recognition struct {
	sent, stored looks
	same         map[rdf.Term]rdf.Term // the stored node, by the sent one
	taken        map[rdf.Term]bool
}

// pair pairs each sent node with a free stored one that has its look and its property.
func (r recognition) pair(sent, stored rdf.Graph) {
	type place struct {
		property rdf.IRI
		look     look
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
		for at := (place{t.Predicate, r.sent.of(t.Object)}); at.look != (look{}) && r.same[t.Object].IsZero() && len(free[at]) > 0; free[at] = free[at][1:] {
			if old := free[at][0]; !r.taken[old] {
				r.same[t.Object], r.taken[old] = old, true
				r.pair(r.sent.nodes[t.Object], r.stored.nodes[old])
			}
		}
	}
}

// recognized returns a body with each blank node that came back as the format
// showed it replaced by the stored one, which has what the format left out. A
// blank node has no name by which a merge could know it again. It also returns the
// stored node that each edited one was made from.
func recognized(body, stored rdf.Graph, u Update) (g rdf.Graph, origins map[rdf.Term]editedNode) {
	f := u.Format
	origins = map[rdf.Term]editedNode{}
	for sent, old := range u.EditedNodes {
		origins[sentBlank(sent)] = editedNode{sentBlank(sent), old, true}
	}
	narrowed := func(t rdf.Triple) bool {
		if !t.Subject.IsBlank() && !t.Object.IsBlank() {
			return false
		}
		shown, ok := f.show(t)
		return !ok || shown != t || f.Literals != value.Exact
	}
	if f.Flat || !slices.ContainsFunc(stored, narrowed) {
		return body, origins
	}
	r := recognition{looksOf(body, Format{}), looksOf(stored, f), map[rdf.Term]rdf.Term{}, map[rdf.Term]bool{}}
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
	blanks, needed := nodesOf(slices.DeleteFunc(slices.Clone(stored), func(t rdf.Triple) bool { return !t.Subject.IsBlank() })), map[rdf.Term]bool{}
	for old := range r.taken {
		blanks.reach(needed, old)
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
