package exec

import (
	"slices"

	"oslcd/rdf"
	"oslcd/store/internal/sparql/expr"
	"oslcd/store/internal/sparql/syntax"
)

// A filter is one of the conditions that a FILTER joins by &&.
type filter struct {
	expr   syntax.Expr
	needs  varSet // it can be tested once these are bound
	passes func() bool
}

// compileFilters returns the filters of some conditions on solutions that may bind some variables.
func (s scope) compileFilters(conditions []syntax.Expr, possible varSet) (filters []filter) {
	for _, condition := range conditions {
		if call, ok := condition.(*syntax.Call); ok && call.Name == "&&" {
			filters = append(filters, s.compileFilters(call.Args, possible)...)
			continue
		}
		needs := s.varsOfExprs(condition).intersection(possible)
		if !isDeterministic(condition) { // it must be tested anew for each solution
			needs = possible
		}
		filters = append(filters, filter{condition, needs, s.compileTest(condition)})
	}
	return filters
}

// compileTest returns a condition's test. If that depends on one variable alone, it is worked out
// once for each interned term, which is what a property with few different values gives.
func (s scope) compileTest(condition syntax.Expr) func() bool {
	truth := s.compileTruth(condition)
	test := func() bool {
		s.env.NextSolution()
		return truth() == isTrue
	}
	vars := s.varsOfExprs(condition).list()
	if len(vars) != 1 || !isDeterministic(condition) || hasPattern(condition) {
		return test
	}
	const untested, failed, passed, remembered = 0, 1, 2, 4096
	var outcomes []uint8 // by ID
	cell := &s.row[vars[0]]
	return func() bool {
		id := *cell
		if id >= remembered {
			return test()
		}
		if int(id) >= len(outcomes) {
			outcomes = append(outcomes, make([]uint8, int(id)+1-len(outcomes))...)
		}
		if outcomes[id] == untested {
			outcomes[id] = failed
			if test() {
				outcomes[id] = passed
			}
		}
		return outcomes[id] == passed
	}
}

// hasPattern reports whether an expression has an EXISTS, whose value depends on the active graph.
func hasPattern(x syntax.Expr) bool {
	if call, ok := x.(*syntax.Call); ok {
		return slices.ContainsFunc(call.Args, hasPattern)
	}
	_, ok := x.(*syntax.Exists)
	return ok
}

func isDeterministic(x syntax.Expr) bool {
	call, ok := x.(*syntax.Call)
	return !ok || expr.IsDeterministic(call.Name) && !slices.ContainsFunc(call.Args, func(arg syntax.Expr) bool { return !isDeterministic(arg) })
}

// splitFilters returns the filters that need no more than some variables, and the others.
func splitFilters(filters []filter, bound varSet) (ready, rest []filter) {
	for _, f := range filters {
		if bound.covers(f.needs) {
			ready = append(ready, f)
		} else {
			rest = append(rest, f)
		}
	}
	return ready, rest
}

// applying returns a step that goes on only if the row passes some filters.
func applying(filters []filter, next step) step {
	if len(filters) == 0 {
		return next
	}
	return func() bool {
		for i := range filters {
			if !filters[i].passes() {
				return true
			}
		}
		return next()
	}
}

func (s scope) compileFilter(p *syntax.Filter, outer []filter, next step) step {
	input := s.variablesOf(p.Input)
	early, late := splitFilters(outer, input.certain)
	return s.isolate(s.varsOfExprs(p.Conditions...).without(input.certain), applying(late, next), func(s scope, next step) step {
		filters := slices.Concat(early, s.after(p.Input).compileFilters(p.Conditions, input.possible))
		for _, f := range filters {
			if values := s.allowedTerms(f.expr, p.Input); values != nil && input.certain.has(values.Vars[0]) {
				return s.compileJoin([]syntax.Pattern{values, p.Input}, filters, next)
			}
		}
		return s.compile(p.Input, filters, next)
	})
}

// allowedTerms returns the VALUES that a condition such as ?x = <a> or ?x IN (<a>, <b>) amounts to, or nil.
// It does so for strings only where the input has no property whose index could take them as a Bound.
func (s scope) allowedTerms(condition syntax.Expr, input syntax.Pattern) *syntax.Values {
	v, bound, ok := boundOf(condition)
	if !ok || bound.Operator != "=" {
		return nil
	}
	takesStrings := isObjectOfAnyLink(v, leadingPattern(input))
	if slices.ContainsFunc(bound.Values, func(t rdf.Term) bool { return !t.IsIRI() && (!takesStrings || !equalsOnlyItself(t)) }) {
		return nil
	}
	values, seen := &syntax.Values{Vars: []syntax.Var{v}}, map[ID]bool{}
	for i, term := range bound.Values {
		if id := s.terms.Intern(term); !seen[id] {
			seen[id] = true
			values.Rows = append(values.Rows, bound.Values[i:i+1])
		}
	}
	return values
}

// isObjectOfAnyLink reports whether a pattern is a BGP that has a variable as the object of a variable predicate.
func isObjectOfAnyLink(v syntax.Var, p syntax.Pattern) bool {
	b, ok := p.(*syntax.BGP)
	return ok && slices.ContainsFunc(b.Triples, func(t syntax.Triple) bool {
		return t.Path == nil && t.Predicate.IsVar() && t.Object == syntax.Node{Var: v}
	})
}

var mirrored = map[string]string{"=": "=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}

// boundOf reads a condition that compares one variable with constants.
func boundOf(condition syntax.Expr) (v syntax.Var, bound Bound, ok bool) {
	call, ok := condition.(*syntax.Call)
	if !ok || len(call.Args) < 2 {
		return v, bound, false
	}
	switch args := call.Args; {
	case call.Name == "||":
		return unionOfBounds(args)
	case call.Name == "IN":
		return compared(args[0], "=", args[1:])
	case mirrored[call.Name] == "":
		return v, bound, false
	default:
		v, bound, ok = compared(args[0], call.Name, args[1:])
		if !ok {
			return compared(args[1], mirrored[call.Name], args[:1])
		}
		return v, bound, true
	}
}

func compared(left syntax.Expr, operator string, constants []syntax.Expr) (syntax.Var, Bound, bool) {
	v, ok := left.(syntax.Var)
	bound := Bound{Operator: operator}
	for _, x := range constants {
		constant, isConstant := x.(syntax.Constant)
		bound.Values, ok = append(bound.Values, constant.Term), ok && isConstant
	}
	return v, bound, ok
}

func unionOfBounds(alternatives []syntax.Expr) (v syntax.Var, union Bound, ok bool) {
	for i, x := range alternatives {
		other, bound, ok := boundOf(x)
		if !ok || bound.Operator != "=" || i > 0 && other != v {
			return v, union, false
		}
		v, union = other, Bound{"=", append(union.Values, bound.Values...)}
	}
	return v, union, true
}
