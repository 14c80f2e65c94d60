package rdf

const (
	none = -1 // no triple, or no node
	// maxLinearSearch is how many nodes are searched linearly, before a map is built.
	maxLinearSearch = 12
	// maxPooledItems is the size of the largest index that is kept for reuse.
	maxPooledItems = 4096
)

// A layout is an index of a description by subject, which tracks what has been
// written. Nodes and triples are known by their numbers.
type layout struct {
	graph  Graph
	nodes  []node       // the subjects, in order; the description's own is first
	next   []int        // for each triple, the next one of its subject
	target []int        // for each triple, the node that its object is, if it can be nested
	index  map[Term]int // of nodes, if there are more than maxLinearSearch
	groups []group      // scratch for group
	rooted bool         // the description has a subject
}

type node struct {
	term        Term
	first, last int // triples
	references  int
	written     bool
	notList     bool // it is known not to head a well-formed list
}

// build indexes d. Blank nodes can always be nested, and IRIs if nestIRIs is set,
// except classes: clients look for those as plain links.
func (l *layout) build(d Description, nestIRIs bool) {
	l.reset()
	l.graph, l.rooted = d.Graph, !d.Subject.IsZero()
	current := none
	if l.rooted {
		current = l.add(d.Subject)
	}
	for i := range d.Graph {
		if subject := &d.Graph[i].Subject; current == none || !sameResource(subject, &l.nodes[current].term) {
			current = l.find(subject)
			if current == none {
				current = l.add(*subject)
			}
		}
		n := &l.nodes[current]
		if n.first == none {
			n.first = i
		} else {
			l.next[n.last] = i
		}
		n.last = i
		l.next = append(l.next, none)
	}
	for i := range d.Graph {
		target := none
		if object := &d.Graph[i].Object; object.form() == formBlank || nestIRIs && object.form() == formIRI && d.Graph[i].Predicate != rdfType {
			target = l.find(object)
			if target != none {
				l.nodes[target].references++
			}
		}
		l.target = append(l.target, target)
	}
}

func sameResource(a, b *Term) bool { return a.value == b.value && a.form() == b.form() }

func (l *layout) find(t *Term) int {
	if len(l.nodes) > maxLinearSearch {
		if n, ok := l.index[*t]; ok {
			return n
		}
		return none
	}
	for n := range l.nodes {
		if sameResource(t, &l.nodes[n].term) {
			return n
		}
	}
	return none
}

func (l *layout) add(t Term) int {
	l.nodes = append(l.nodes, node{term: t, first: none, last: none})
	if len(l.nodes) > maxLinearSearch {
		if l.index == nil {
			l.index = map[Term]int{}
		}
		for n := len(l.index); n < len(l.nodes); n++ {
			l.index[l.nodes[n].term] = n
		}
	}
	return len(l.nodes) - 1
}

// A group is the first and the last triple of one property.
type group struct{ first, last int }

// group reorders the triples of node n so that each property's follow each other.
func (l *layout) group(n int) {
	const searched = 4 * maxLinearSearch
	var index map[IRI]int
	groups := l.groups[:0]
	var following int
	for i := l.nodes[n].first; i != none; i = following {
		predicate := l.graph[i].Predicate
		following, l.next[i] = l.next[i], none
		g := len(groups) - 1
		if len(groups) > searched {
			if index == nil {
				index = map[IRI]int{}
			}
			for known := len(index); known < len(groups); known++ {
				index[l.graph[groups[known].first].Predicate] = known + 1
			}
			g = index[predicate] - 1
		}
		for g >= 0 && l.graph[groups[g].first].Predicate != predicate {
			g--
		}
		if g < 0 {
			groups = append(groups, group{i, i})
		} else {
			l.next[groups[g].last], groups[g].last = i, i
		}
	}
	for g := 1; g < len(groups); g++ {
		l.next[groups[g-1].last] = groups[g].first
	}
	l.groups = groups
}

// groupEnd returns the first triple after i that has another property, or none.
func (l *layout) groupEnd(i int) int {
	predicate := l.graph[i].Predicate
	for i != none && l.graph[i].Predicate == predicate {
		i = l.next[i]
	}
	return i
}

// anonymous reports whether node n needs no label where it is nested.
func (l *layout) anonymous(n int) bool {
	return l.nodes[n].term.IsBlank() && l.nodes[n].references == 1 && (n > 0 || !l.rooted)
}

// nestable returns the node that can be nested as the object of triple i, in a
// node at the given depth, or none.
func (l *layout) nestable(i, depth int) int {
	if n := l.target[i]; n != none && depth < maxNesting && !l.nodes[n].written {
		return n
	}
	return none
}

// nestableAnonymous is nestable for syntaxes that nest only what needs no label.
func (l *layout) nestableAnonymous(i, depth int) int {
	if n := l.nestable(i, depth); n != none && l.anonymous(n) {
		return n
	}
	return none
}

// unwritten yields the nodes that are still to be written, each
// after the one before it is written. The description's subject is first, and those
// that might yet be nested in another come last.
func (l *layout) unwritten(yield func(int) bool) {
	for _, last := range [...]bool{false, true} {
		for n := range l.nodes {
			node := &l.nodes[n]
			if !node.written && (last || node.references == 0 || n == 0 && l.rooted) && !yield(n) {
				return
			}
		}
	}
}

func (l *layout) reset() {
	if len(l.index) > maxPooledItems {
		l.index = nil // clearing it would cost each later description its size
	}
	clear(l.index)
	clear(l.nodes)
	l.graph, l.nodes, l.next, l.target = nil, l.nodes[:0], l.next[:0], l.target[:0]
}

func (l *layout) release() {
	l.reset()
	if cap(l.next) > maxPooledItems {
		*l = layout{}
	}
}
