package exec

import (
	"fmt"
	"slices"

	"oslcd/store/internal/sparql/syntax"
)

// A step finds the solutions that extend the row, calls the next step for each, and leaves the row
// as it found it. It returns false once a later step has, which asks for no more solutions.
type step func() bool

// A frame is the variables of a query or a subquery.
type frame struct {
	*evaluation
	row []ID
	// substituted counts, for each variable, the EXISTS that have replaced it by its value.
	substituted []int
}

// A scope is where a pattern stands.
type scope struct {
	*frame
	graph    *Graph // the active graph, which GRAPH sets as it runs
	incoming varSet // the variables that may be bound when the pattern starts
}

func (e *evaluation) newScope(graph *Graph) scope {
	e.terms.Charge(16 * len(e.vars))
	return scope{frame: &frame{e, make([]ID, len(e.vars)), make([]int, len(e.vars))}, graph: graph}
}

func (s scope) after(p syntax.Pattern) scope {
	s.incoming = s.incoming.union(s.variablesOf(p).possible)
	return s
}

// compile returns the step for a pattern's solutions that pass some filters. It applies each filter
// as early as it can.
func (s scope) compile(p syntax.Pattern, filters []filter, next step) step {
	s.terms.Step()
	switch p := p.(type) {
	case *syntax.BGP:
		return s.compileBGP(p, filters, next)
	case *syntax.Join:
		return s.compileJoin(p.Parts, filters, next)
	case *syntax.Union:
		return s.compileUnion(p, filters, next)
	case *syntax.Filter:
		return s.compileFilter(p, filters, next)
	case *syntax.LeftJoin:
		return s.compileLeftJoin(p, filters, next)
	case *syntax.Minus:
		return s.compileMinus(p, filters, next)
	case *syntax.Extend:
		return s.compileExtend(p, filters, next)
	case *syntax.Graph:
		return s.compileGraph(p, filters, next)
	case *syntax.Values:
		return s.joinTable(s.tableOfValues(p), applying(filters, next))
	case *syntax.Select:
		return s.compileSubquery(p, applying(filters, next))
	case *syntax.Service:
		return s.compileService(p, applying(filters, next))
	}
	panic(fmt.Sprintf("exec: no step for a %T", p))
}

// isolate compiles a pattern that must not see the incoming values of some variables. It unbinds
// them while the pattern runs, and joins them with each of its solutions.
func (s scope) isolate(vars varSet, next step, compile func(s scope, next step) step) step {
	hidden := vars.intersection(s.incoming).list()
	if len(hidden) == 0 {
		return compile(s, next)
	}
	values, row := make([]ID, len(hidden)), s.row
	rejoin := s.binder(hidden, next)
	inner := compile(s, func() bool { return rejoin(values) })
	return func() bool {
		for i, v := range hidden {
			values[i] = 0
			if s.substituted[v] == 0 {
				values[i], row[v] = row[v], 0
			}
		}
		more := inner()
		for i, v := range hidden {
			if values[i] != 0 {
				row[v] = values[i]
			}
		}
		return more
	}
}

// binder returns a function that joins the row with values for some variables, of which zeros are unbound.
func (f *frame) binder(vars []syntax.Var, next step) func(values []ID) bool {
	row, bound := f.row, make([]syntax.Var, 0, len(vars))
	return func(values []ID) bool {
		bound, more, compatible := bound[:0], true, true
		for i := 0; i < len(vars) && compatible; i++ {
			switch v := vars[i]; {
			case values[i] == 0:
			case row[v] == 0:
				row[v], bound = values[i], append(bound, v)
			default:
				compatible = f.terms.Same(row[v], values[i])
			}
		}
		if compatible {
			more = next()
		}
		for _, v := range bound {
			row[v] = 0
		}
		return more
	}
}

func (s scope) compileJoin(parts []syntax.Pattern, filters []filter, next step) step {
	parts = s.orderJoin(parts)
	scopes, own, later := make([]scope, len(parts)), make([][]filter, len(parts)), make([][]filter, len(parts))
	var certain varSet
	for i, part := range parts {
		scopes[i], s = s, s.after(part)
		certain = certain.union(s.variablesOf(part).certain)
		own[i], filters = splitFilters(filters, certain)
		if _, isBGP := part.(*syntax.BGP); !isBGP { // another pattern may hide what came before it
			own[i], later[i] = splitFilters(own[i], s.variablesOf(part).certain)
		}
	}
	next = applying(filters, next)
	for i, part := range slices.Backward(parts) {
		next = scopes[i].compilePart(part, own[i], applying(later[i], next))
	}
	return next
}

// orderJoin starts with a table if there is one, since that is worked out only once, avoids cross
// products, and leaves SERVICE to the end. Otherwise it keeps the order in which the parts were written,
// but for one that is far more selective than the first.
func (s scope) orderJoin(parts []syntax.Pattern) (ordered []syntax.Pattern) {
	var bound varSet
	rank := func(p syntax.Pattern) (rank int) {
		switch p.(type) {
		case *syntax.Service:
			return 4
		case *syntax.Values, *syntax.Select:
		default:
			rank = 1
		}
		if possible := s.variablesOf(p).possible; len(ordered) > 0 && possible.intersection(bound).isEmpty() {
			rank += 2
		}
		return rank
	}
	for parts = s.selectiveFirst(parts); len(parts) > 0; {
		best, bestRank := 0, rank(parts[0])
		for i := 1; i < len(parts); i++ {
			s.terms.Step()
			if r := rank(parts[i]); r < bestRank {
				best, bestRank = i, r
			}
		}
		ordered, bound = append(ordered, parts[best]), bound.union(s.variablesOf(parts[best]).possible)
		parts = slices.Delete(parts, best, best+1)
	}
	return ordered
}

func (s scope) compileUnion(p *syntax.Union, filters []filter, next step) step {
	branches := make([]step, len(p.Parts))
	for i, part := range p.Parts {
		own, later := splitFilters(filters, s.variablesOf(part).certain)
		branches[i] = s.compile(part, own, applying(later, next))
	}
	return func() bool {
		for _, branch := range branches {
			s.terms.Step()
			if !branch() {
				return false
			}
		}
		return true
	}
}

// compileOver compiles a pattern that does something with each solution of its input. That gets the
// filters whose variables it certainly binds. uses is the variables that the rest of the pattern looks at.
func (s scope) compileOver(input syntax.Pattern, uses varSet, filters []filter, next step, each func(s scope, next step) step) step {
	certain := s.variablesOf(input).certain
	early, late := splitFilters(filters, certain)
	return s.isolate(uses.without(certain), applying(late, next), func(s scope, next step) step {
		return s.compile(input, early, each(s.after(input), next))
	})
}

func (s scope) compileLeftJoin(p *syntax.LeftJoin, filters []filter, next step) step {
	right := s.variablesOf(p.Right)
	return s.compileOver(p.Left, right.mentioned.union(s.varsOfExprs(p.Conditions...)), filters, next, func(s scope, next step) step {
		matched := false
		conditions := s.after(p.Right).compileFilters(p.Conditions, s.incoming.union(right.possible))
		var equalities []filter
		if _, isBGP := p.Right.(*syntax.BGP); isBGP {
			equalities, conditions = splitEqualities(conditions)
		}
		optional := s.compilePart(p.Right, equalities, applying(conditions, func() bool {
			matched = true
			return next()
		}))
		return func() bool {
			matched = false
			return optional() && (matched || next())
		}
	})
}

func (s scope) compileMinus(p *syntax.Minus, filters []filter, next step) step {
	left, right := s.variablesOf(p.Left), s.variablesOf(p.Right)
	return s.compileOver(p.Left, right.possible, filters, next, func(s scope, next step) step {
		var removes func() bool
		if left.certain.intersection(right.certain).isEmpty() {
			removes = s.compileOverlap(p.Right, left.possible.intersection(right.possible).list())
		} else { // the two sides always share a variable, so any compatible solution counts
			find := s.compile(p.Right, nil, func() bool { return false })
			removes = func() bool { return !find() }
		}
		return func() bool { return removes() || next() }
	})
}

// compileOverlap returns a test for a solution of p that is compatible with the row, and binds one of its variables.
func (s scope) compileOverlap(p syntax.Pattern, shared []syntax.Var) func() bool {
	if len(shared) == 0 {
		return func() bool { return false }
	}
	current := s.collect(&syntax.Select{Where: p, Project: shared, Distinct: true, Limit: -1})
	return func() bool {
		t := current()
		for n := range t.count {
			s.terms.Step()
			overlaps, compatible := false, true
			for i, id := range t.row(n) {
				if bound := s.row[shared[i]]; bound != 0 && id != 0 {
					overlaps, compatible = true, compatible && s.terms.Same(bound, id)
				}
			}
			if overlaps && compatible {
				return true
			}
		}
		return false
	}
}

func (s scope) compileExtend(p *syntax.Extend, filters []filter, next step) step {
	return s.compileOver(p.Input, s.varsOfExprs(p.Expr), filters, next, func(s scope, next step) step {
		_, follows := p.Input.(*syntax.Extend)
		return s.compileBinding(p.Binding, !follows, next)
	})
}

// compileBinding binds a variable to an expression's value, unless that is an error. first says that it
// is the first of a solution's bindings.
func (s scope) compileBinding(b syntax.Binding, first bool, next step) step {
	value, terms, target := s.compileID(b.Expr), s.terms, &s.row[b.Var]
	return func() bool {
		if first {
			s.env.NextSolution()
		}
		mark, more := terms.Mark(), true
		switch id := value(); {
		case *target == 0:
			*target = id
			more = next()
			*target = 0
		case id == 0 || terms.Same(id, *target):
			more = next()
		}
		terms.Release(mark)
		return more
	}
}
