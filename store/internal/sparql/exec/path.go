package exec

import (
	"slices"

	"oslcd/store/internal/sparql/syntax"
)

// A walk calls yield with each node that a path leads to from one, and reports whether that always returned true.
type walk func(from ID, yield func(ID) bool) bool

// followPath is the stage for a path pattern.
func (b *bgp) followPath(t *triple) func(step) step {
	return func(next step) step {
		forward, backward := b.compilePath(t.Path, true), b.compilePath(t.Path, false)
		bind := b.cellBinder([3]*ID{t.s, t.o}, next)
		// Between two variables, a path of no length matches only the nodes of the graph.
		needsNode := t.Subject.IsVar() && t.Object.IsVar() && canBeEmpty(t.Path)
		isNode := b.nodeTest()
		isSubstituted := func() bool { return b.substituted[t.Subject.Var] > 0 || b.substituted[t.Object.Var] > 0 }
		from := func(s ID) bool { return forward(s, func(o ID) bool { return bind([3]ID{s, o}) }) }
		isSet := t.Path.Kind == syntax.ZeroOrMore || t.Path.Kind == syntax.OneOrMore || t.Path.Kind == syntax.ZeroOrOne
		return func() bool {
			switch s, o := *t.s, *t.o; {
			case s == 0 && o == 0:
				return b.eachStart(t.Path, from)
			case needsNode && !isSubstituted() && !isNode(max(s, o)):
				return true
			case s == 0:
				return backward(o, func(s ID) bool { return bind([3]ID{s, o}) })
			case o != 0 && isSet:
				return forward(s, func(reached ID) bool { return !b.terms.Same(reached, o) }) || next()
			default:
				return from(s)
			}
		}
	}
}

func canBeEmpty(path *syntax.Path) bool {
	switch path.Kind {
	case syntax.ZeroOrMore, syntax.ZeroOrOne:
		return true
	case syntax.Sequence:
		return !slices.ContainsFunc(path.Parts, func(part *syntax.Path) bool { return !canBeEmpty(part) })
	default:
		return slices.ContainsFunc(path.Parts, canBeEmpty)
	}
}

// nodeTest returns a test for the subjects and objects of the graph. It remembers its answers about
// what is no subject, such as a class, since finding an object costs as much as there are triples with it.
func (b *bgp) nodeTest() func(ID) bool {
	stop, isObject := func(_, _, _ ID) bool { return false }, map[ID]bool{}
	return func(id ID) bool {
		id = b.terms.Canonical(id)
		if answer, known := isObject[id]; known {
			return answer
		} else if !b.planned.Triples(id, 0, stop) {
			return true
		}
		b.terms.Charge(24)
		isObject[id] = !b.planned.Triples(0, id, stop)
		return isObject[id]
	}
}

// eachStart calls yield once with each node from which a path may lead somewhere.
func (b *bgp) eachStart(path *syntax.Path, yield func(ID) bool) bool {
	seen := newTupleSet(b.terms, 1)
	defer seen.free()
	once := func(id ID) bool {
		b.terms.Step()
		id = b.terms.Canonical(id)
		_, isNew := seen.add(id)
		return !isNew || yield(id)
	}
	return b.eachFirstNode(path, true, once)
}

func (b *bgp) eachFirstNode(path *syntax.Path, forward bool, yield func(ID) bool) bool {
	switch {
	case canBeEmpty(path) || path.Kind == syntax.Negated:
		return b.planned.Triples(0, 0, func(s, _, o ID) bool { return yield(s) && yield(o) })
	case path.Kind == syntax.Link:
		subjects := b.planned.Subjects([]Condition{{Predicate: b.terms.Intern(path.IRIs[0].Term())}})
		if forward {
			return subjects.Each(yield)
		}
		objects := b.compilePath(path, true)
		return subjects.Each(func(s ID) bool { return objects(s, yield) })
	case path.Kind == syntax.Alternative:
		return !slices.ContainsFunc(path.Parts, func(part *syntax.Path) bool { return !b.eachFirstNode(part, forward, yield) })
	case path.Kind == syntax.Sequence && !forward:
		return b.eachFirstNode(path.Parts[len(path.Parts)-1], false, yield)
	}
	return b.eachFirstNode(path.Parts[0], forward != (path.Kind == syntax.Inverse), yield)
}

func (b *bgp) compilePath(path *syntax.Path, forward bool) walk {
	parts := make([]walk, len(path.Parts))
	for i, part := range path.Parts {
		parts[i] = b.compilePath(part, forward != (path.Kind == syntax.Inverse))
	}
	switch path.Kind {
	case syntax.Link:
		property := b.planned.Property(b.terms.Intern(path.IRIs[0].Term()))
		if forward {
			return b.objectsOf(property)
		}
		return b.subjectsOf(property)
	case syntax.Negated:
		return b.walkNegated(path, forward)
	case syntax.Inverse:
		return parts[0]
	case syntax.Alternative:
		return func(from ID, yield func(ID) bool) bool {
			return !slices.ContainsFunc(parts, func(part walk) bool { return !part(from, yield) })
		}
	case syntax.Sequence:
		if !forward {
			slices.Reverse(parts)
		}
		return sequence(parts)
	default:
		return b.walkRepeated(parts[0], path.Kind)
	}
}

func sequence(parts []walk) walk {
	if len(parts) == 1 {
		return parts[0]
	}
	rest := sequence(parts[1:])
	return func(from ID, yield func(ID) bool) bool {
		return parts[0](from, func(middle ID) bool { return rest(middle, yield) })
	}
}

func (b *bgp) walkNegated(path *syntax.Path, forward bool) walk {
	excluded, graph := map[ID]bool{}, b.planned
	for _, iri := range path.IRIs {
		excluded[b.terms.Intern(iri.Term())] = true
	}
	return func(from ID, yield func(ID) bool) bool {
		if forward {
			return graph.Triples(from, 0, func(_, p, o ID) bool { return excluded[b.terms.Canonical(p)] || yield(o) })
		}
		return graph.Triples(0, from, func(s, p, _ ID) bool { return excluded[b.terms.Canonical(p)] || yield(s) })
	}
}

// walkRepeated searches breadth first, and gives each node once.
func (b *bgp) walkRepeated(part walk, kind syntax.PathKind) walk {
	return func(from ID, yield func(ID) bool) bool {
		reached := newTupleSet(b.terms, 1)
		defer reached.free()
		visit := func(id ID) bool {
			id = b.terms.Canonical(id)
			_, isNew := reached.add(id)
			return !isNew || yield(id)
		}
		if kind != syntax.OneOrMore && !visit(from) {
			return false
		}
		next := reached.count
		more := part(from, visit)
		for ; more && kind != syntax.ZeroOrOne && next < reached.count; next++ {
			b.terms.Step()
			more = part(reached.tuples[next], visit)
		}
		return more
	}
}
