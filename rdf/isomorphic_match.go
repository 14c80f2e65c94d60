package rdf

import "maps"

// A search pairs the nodes of one component with those of another. It walks outward
// from the rarest node, so that each node has few candidates, and backtracks when
// none of them fits. As for any known method, contrived graphs can make it slow.
type search struct {
	from, to *part
	image    []int // for each node of from, its partner, or none
	taken    []bool
	edges    map[edge]bool       // the links of to
	choices  map[choice]*options // the nodes of to, by the way that they are reached
}

type edge struct {
	node int
	link link
}

// A choice is a node's links of one predicate and direction to nodes of one colour.
type choice struct {
	edge
	colour uint64
}

type options struct {
	nodes []int
	used  int // the nodes before this index are taken
}

// A visit is a node of from, and the link by which it is first reached.
type visit struct {
	node int
	via  edge

	options *options
	tried   int // the index of the option in use
	used    int // options.used, before this visit
}

func (matcher) match(from, to *part) bool {
	size := len(from.links)
	if size != len(to.links) {
		return false
	}
	s := search{from, to, make([]int, size), make([]bool, size), map[edge]bool{}, map[choice]*options{}}
	for n, links := range to.links {
		s.image[n] = none
		s.offer(edge{node: none}, n)
		for _, l := range links {
			s.edges[edge{n, l}] = true
			s.offer(edge{n, link{l.predicate, l.outward, 0}}, l.other)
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

func (s *search) offer(via edge, n int) {
	key := choice{via, s.to.colours[n]}
	if s.choices[key] == nil {
		s.choices[key] = &options{}
	}
	s.choices[key].nodes = append(s.choices[key].nodes, n)
}

// walk orders the nodes breadth first, from one of the rarest colour.
func (p *part) walk() []visit {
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
	if v.options == nil {
		via := v.via
		if via.node != none {
			via.node = s.image[via.node]
		}
		v.options = s.choices[choice{via, s.from.colours[v.node]}]
		if v.options == nil {
			return false
		}
		v.used, v.tried = v.options.used, v.options.used-1
	} else {
		s.taken[s.image[v.node]] = false
		v.options.used = v.used
	}
	for v.tried++; v.tried < len(v.options.nodes); v.tried++ {
		partner := v.options.nodes[v.tried]
		s.image[v.node] = partner
		if !s.taken[partner] && s.fits(v.node, partner) {
			s.taken[partner] = true
			if v.tried == v.used {
				v.options.used++
			}
			return true
		}
	}
	s.image[v.node] = none
	v.options = nil
	return false
}

// fits reports whether partner has all that node n has, as far as that is paired.
func (s *search) fits(n, partner int) bool {
	if len(s.from.links[n]) != len(s.to.links[partner]) || !maps.Equal(s.from.facts[n], s.to.facts[partner]) {
		return false
	}
	for _, l := range s.from.links[n] {
		l.other = s.image[l.other]
		if l.other != none && !s.edges[edge{partner, l}] {
			return false
		}
	}
	return true
}
