package rdf

import (
	"hash/maphash"
	"maps"
	"slices"
)

// Isomorphic reports whether a and b are the same graph but for the order of
// triples, duplicates, and the labels of blank nodes.
func Isomorphic(a, b Graph) bool {
	m := matcher{seed: maphash.MakeSeed()}
	groundA, componentsA := m.split(a)
	groundB, componentsB := m.split(b)
	if len(componentsA) != len(componentsB) || !maps.Equal(groundA, groundB) {
		return false
	}
	candidates := map[uint64][]*component{}
	for _, p := range componentsB {
		key := m.fingerprint(p)
		candidates[key] = append(candidates[key], p)
	}
	for _, p := range componentsA {
		key := m.fingerprint(p)
		sameKey := candidates[key]
		i := slices.IndexFunc(sameKey, func(q *component) bool { return m.match(p, q) })
		if i < 0 {
			return false
		}
		sameKey[i] = sameKey[0]
		candidates[key] = sameKey[1:]
	}
	return true
}

// A component is a connected set of blank nodes. Nodes are numbered
// within it. Nodes of different colours cannot correspond to each other.
type component struct {
	links         [][]link
	groundTriples []map[Triple]bool // a node's triples with no other blank node, with the node replaced by the zero Term
	colours       []uint64
}

type link struct {
	predicate IRI
	outward   bool
	other     int
}

type matcher struct{ seed maphash.Seed }

// split returns the triples of g that have no blank node, and the components of the rest.
func (m matcher) split(g Graph) (map[Triple]bool, []*component) {
	ground, touching := map[Triple]bool{}, map[Term][]Triple{}
	var blanks []Term
	for _, t := range withoutDuplicates(slices.Clone(g)) {
		if !t.Subject.IsBlank() && !t.Object.IsBlank() {
			ground[t] = true
		}
		for _, end := range slices.Compact([]Term{t.Subject, t.Object}) {
			if end.IsBlank() {
				blanks = append(blanks, end)
				touching[end] = append(touching[end], t)
			}
		}
	}
	var components []*component
	numbers := map[Term]int{}
	for _, blank := range blanks {
		if _, seen := numbers[blank]; !seen {
			components = append(components, m.collect(blank, touching, numbers))
		}
	}
	return ground, components
}

// collect returns the component that start is in, and numbers its nodes.
func (m matcher) collect(start Term, touching map[Term][]Triple, numbers map[Term]int) *component {
	p, queue := &component{}, []Term{start}
	numbers[start] = 0
	for n := 0; n < len(queue); n++ {
		var links []link
		var colour uint64
		groundTriples := map[Triple]bool{}
		for _, t := range touching[queue[n]] {
			outward, other := t.Subject == queue[n], t.Subject
			if outward {
				other, t.Subject = t.Object, Term{}
			} else {
				t.Object = Term{}
			}
			if !other.IsBlank() {
				groundTriples[t] = true
				colour += maphash.Comparable(m.seed, t)
				continue
			}
			if _, seen := numbers[other]; !seen {
				numbers[other] = len(queue)
				queue = append(queue, other)
			}
			links = append(links, link{t.Predicate, outward, numbers[other]})
		}
		p.links = append(p.links, links)
		p.groundTriples = append(p.groundTriples, groundTriples)
		p.colours = append(p.colours, colour)
	}
	p.colours = m.refine(p, p.colours)
	return p
}

// refine mixes each node's colour with its neighbours', until that distinguishes no
// more nodes. Far neighbours are left to match, which follows links.
func (m matcher) refine(p *component, colours []uint64) []uint64 {
	type neighbour struct {
		link   link
		colour uint64
	}
	const rounds = 16
	for round, classes := 0, 0; round < rounds; round++ {
		next, seen := make([]uint64, len(colours)), map[uint64]bool{}
		for n, links := range p.links {
			next[n] = maphash.Comparable(m.seed, colours[n])
			for _, l := range links {
				next[n] += maphash.Comparable(m.seed, neighbour{link{l.predicate, l.outward, 0}, colours[l.other]})
			}
			seen[next[n]] = true
		}
		colours = next
		if len(seen) == classes {
			break
		}
		classes = len(seen)
	}
	return colours
}

func (m matcher) fingerprint(p *component) (sum uint64) {
	for _, colour := range p.colours {
		sum += maphash.Comparable(m.seed, colour)
	}
	return sum
}
