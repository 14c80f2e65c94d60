package exec

// The stages of a plan. Each takes the step that follows it.

// scan binds a cell to each member of a set.
func (b *bgp) scan(cell *ID, set Set) func(step) step {
	terms := b.terms
	return func(next step) step {
		each := func(id ID) bool {
			terms.Step()
			*cell = id
			return next()
		}
		return func() bool {
			more := set.Each(each)
			*cell = 0
			return more
		}
	}
}

// member tests a cell against a set.
func (b *bgp) member(cell *ID, set Set) func(step) step {
	return func(next step) step {
		return func() bool { return !set.Has(*cell) || next() }
	}
}

// follow binds a cell to each node that a property leads to from another.
func (b *bgp) follow(from *ID, appendNodes func([]ID, ID) []ID, to *ID) func(step) step {
	terms := b.terms
	return func(next step) step {
		var nodes []ID
		return func() bool {
			mark, more := terms.Mark(), true
			found := appendNodes(nodes[:0], *from)
			if cap(found) > cap(nodes) {
				terms.Charge(8 * (cap(found) - cap(nodes)))
				nodes = found
			}
			for i := 0; i < len(found) && more; i++ {
				terms.Step()
				*to = found[i]
				more = next()
			}
			*to = 0
			terms.Release(mark)
			return more
		}
	}
}

// hasLink tests for a triple whose parts are all bound.
func (b *bgp) hasLink(subject *ID, property Property, object *ID) func(step) step {
	terms := b.terms
	return func(next step) step {
		var objects []ID
		return func() bool {
			mark, found := terms.Mark(), false
			objects = property.AppendObjects(objects[:0], *subject)
			for i := 0; i < len(objects) && !found; i++ {
				terms.Step()
				found = terms.Same(objects[i], *object)
			}
			terms.Release(mark)
			return !found || next()
		}
	}
}

// anyLink matches a pattern whose predicate is a variable.
func (b *bgp) anyLink(t *triple) func(step) step {
	graph := b.planned
	return func(next step) step {
		bind := b.cellBinder([3]*ID{t.s, t.p, t.o}, next)
		each := func(s, p, o ID) bool { return bind([3]ID{s, p, o}) }
		return func() bool { return graph.Triples(*t.s, *t.o, each) }
	}
}

// cellBinder returns a function that joins some cells, which may be nil or the same, with values.
func (b *bgp) cellBinder(cells [3]*ID, next step) func(values [3]ID) bool {
	terms := b.terms
	return func(values [3]ID) bool {
		terms.Step()
		var bound [3]bool
		compatible := true
		for i, cell := range cells {
			switch {
			case cell == nil:
			case *cell == 0:
				*cell, bound[i] = values[i], true
			default:
				compatible = compatible && terms.Same(*cell, values[i])
			}
		}
		more := !compatible || next()
		for i, cell := range cells {
			if bound[i] {
				*cell = 0
			}
		}
		return more
	}
}
