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

// objectsOf returns the walk from a subject to its objects.
func (b *bgp) objectsOf(property Property) walk {
	var buffer []ID
	return func(subject ID, yield func(ID) bool) bool {
		mark := b.terms.Mark()
		buffer = b.charged(buffer, property.AppendObjects(buffer[:0], subject))
		return b.yieldAll(buffer, mark, yield)
	}
}

// subjectsOf returns the walk from an object to its subjects.
func (b *bgp) subjectsOf(property Property) walk {
	var buffer []ID
	return func(object ID, yield func(ID) bool) bool {
		for batch := 0; ; {
			mark := b.terms.Mark()
			subjects, next := property.AppendSubjects(buffer[:0], object, batch)
			buffer, batch = b.charged(buffer, subjects), next
			more := b.yieldAll(buffer, mark, yield)
			if !more || batch == 0 {
				return more
			}
		}
	}
}

// charged returns a buffer that has grown from another, and counts the growth.
func (b *bgp) charged(before, after []ID) []ID {
	if cap(after) > cap(before) {
		b.terms.Charge(8 * (cap(after) - cap(before)))
	}
	return after
}

// yieldAll yields some nodes, and then releases a mark.
func (b *bgp) yieldAll(nodes []ID, mark int, yield func(ID) bool) bool {
	more := true
	for i := 0; i < len(nodes) && more; i++ {
		b.terms.Step()
		more = yield(nodes[i])
	}
	b.terms.Release(mark)
	return more
}

// follow binds a cell to each node that a walk leads to from another.
func follow(from *ID, nodes walk, to *ID, next step) step {
	each := func(id ID) bool {
		*to = id
		return next()
	}
	return func() bool {
		more := nodes(*from, each)
		*to = 0
		return more
	}
}

// backward binds a cell to each subject of an object.
func (b *bgp) backward(subject *ID, property Property, object *ID) func(step) step {
	return func(next step) step { return follow(object, b.subjectsOf(property), subject, next) }
}

// forward binds a cell to each object of a subject.
func (b *bgp) forward(subject *ID, property Property, object *ID) func(step) step {
	return func(next step) step {
		several := follow(subject, b.objectsOf(property), object, next)
		return func() bool {
			id, ok := property.OnlyObject(*subject)
			if !ok {
				return several()
			}
			*object = id
			more := id == 0 || next()
			*object = 0
			return more
		}
	}
}

// hasLink tests for a triple whose parts are all bound.
func (b *bgp) hasLink(subject *ID, property Property, object *ID) func(step) step {
	terms, objects := b.terms, b.objectsOf(property)
	differs := func(id ID) bool { return !terms.Same(id, *object) }
	return func(next step) step {
		return func() bool {
			if id, ok := property.OnlyObject(*subject); ok {
				return id == 0 || differs(id) || next()
			}
			return objects(*subject, differs) || next()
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

// byPredicate matches a pattern whose predicate is a variable that is bound, and whose subject is not.
// It takes each of the first predicates as if it were a constant.
func (b *bgp) byPredicate(t *triple, hasObject bool) func(step) step {
	const maxPredicates = 256
	return func(next step) step {
		steps, other := map[ID]step{}, b.anyLink(t)(next)
		return func() bool {
			predicate := b.terms.Canonical(*t.p)
			if run := steps[predicate]; run != nil {
				return run()
			} else if !b.terms.Term(predicate).IsIRI() {
				return true
			} else if len(steps) == maxPredicates {
				return other()
			}
			steps[predicate] = b.withPredicate(t, predicate, hasObject, next)
			return steps[predicate]()
		}
	}
}

func (b *bgp) withPredicate(t *triple, predicate ID, hasObject bool, next step) step {
	property := b.planned.Property(predicate)
	if hasObject {
		return b.backward(t.s, property, t.o)(next)
	}
	link := b.forward
	if t.s == t.o {
		link = b.hasLink
	}
	return b.scan(t.s, b.planned.Subjects([]Condition{{Predicate: predicate}}))(link(t.s, property, t.o)(next))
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
