package rdf

import "maps"

// A search pairs the nodes of one component with those of another. It walks outward
// from the rarest node, so that each node has few candidates, and backtracks when
// none of them fits. As for any known method, contrived graphs can make it slow.
type search struct {
	from, to   *component
	partners   []int // for each node of from, its partner, or none
	taken      []bool
	edges      map[edge]bool                   // the links of to
	candidates map[candidateKey]*candidateList // the nodes of to, by the way that they are reached
}

type edge struct {
	node int
	link link
}

// A candidateKey is a node's links of one predicate and direction to nodes of one colour.
type candidateKey struct {
	edge
	colour uint64
}

type candidateList struct {
	nodes []int
	used  int // the nodes before this index are taken
}

// A visit is a node of from, and the link by which it is first reached.
type visit struct {
	node int
	via  edge

	candidates *candidateList
	tried      int // the index of the option in use
	used       int // candidates.used, before this visit
}

func (matcher) match(from, to *component) bool {
	size := len(from.links)
	if size != len(to.links) {
		return false
	}
	s := search{from, to, make([]int, size), make([]bool, size), map[edge]bool{}, map[candidateKey]*candidateList{}}
	for n, links := range to.links {
		s.partners[n] = none
		s.addCandidate(edge{node: none}, n)
		for _, l := range links {
			s.edges[edge{n, l}] = true
			s.addCandidate(edge{n, link{l.predicate, l.outward, 0}}, l.other)
		}
	}
	visits := from.walk()
	for v := 0; v < size; {
		advanced := s.advance(&visits[v])
		if advanced {
			v++
			continue
		}
		v--
		if v < 0 {
			return false
		}
	}
	return true
}

func (s *search) addCandidate(via edge, n int) {
	key := candidateKey{via, s.to.colours[n]}
	if s.candidates[key] == nil {
		s.candidates[key] = &candidateList{}
	}
	s.candidates[key].nodes = append(s.candidates[key].nodes, n)
}

// walk orders the nodes breadth first, from one of the rarest colour.
func (p *component) walk() []visit {
	counts, start := map[uint64]int{}, 0
	for _, colour := range p.colours {
		counts[colour]++
	}
	for n, colour := range p.colours {
		if counts[colour] < counts[p.colours[start]] {
			start = n
		}
	}
	visits, seen := []visit{{node: start, via: edge{node: none}}}, make([]bool, len(p.links))
	seen[start] = true
	for v := 0; v < len(visits); v++ {
		for _, l := range p.links[visits[v].node] {
			if !seen[l.other] {
				seen[l.other] = true
				visits = append(visits, visit{node: l.other, via: edge{visits[v].node, link{l.predicate, l.outward, 0}}})
			}
		}
	}
	return visits
}

// advance gives v's node its next possible partner, or resets v and reports false.
func (s *search) advance(v *visit) bool {
	if v.candidates == nil {
		via := v.via
		if via.node != none {
			via.node = s.partners[via.node]
		}
		v.candidates = s.candidates[candidateKey{via, s.from.colours[v.node]}]
		if v.candidates == nil {
			return false
		}
		v.used, v.tried = v.candidates.used, v.candidates.used-1
	} else {
		s.taken[s.partners[v.node]] = false
		v.candidates.used = v.used
	}
	for v.tried++; v.tried < len(v.candidates.nodes); v.tried++ {
		partner := v.candidates.nodes[v.tried]
		s.partners[v.node] = partner
		if !s.taken[partner] && s.fits(v.node, partner) {
			s.taken[partner] = true
			if v.tried == v.used {
				v.candidates.used++
			}
			return true
		}
	}
	s.partners[v.node] = none
	v.candidates = nil
	return false
}

// fits reports whether partner has all that node n has, as far as that is paired.
func (s *search) fits(n, partner int) bool {
	if len(s.from.links[n]) != len(s.to.links[partner]) || !maps.Equal(s.from.groundTriples[n], s.to.groundTriples[partner]) {
		return false
	}
	for _, l := range s.from.links[n] {
		l.other = s.partners[l.other]
		if l.other != none && !s.edges[edge{partner, l}] {
			return false
		}
	}
	return true
}
