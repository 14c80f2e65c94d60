package exec

import (
	"iter"
	"math/bits"
	"slices"

	"oslcd/store/internal/sparql/syntax"
)

// A varSet is a set of variables, as a bitmap. Its methods never change it.
type varSet []uint64

func setOf(vars ...syntax.Var) (s varSet) {
	for _, v := range vars {
		s = append(s, make(varSet, max(0, int(v)/64+1-len(s)))...)
		s[v/64] |= 1 << (v % 64)
	}
	return s
}

func (s varSet) has(v syntax.Var) bool { return int(v)/64 < len(s) && s[v/64]&(1<<(v%64)) != 0 }

func (s varSet) union(other varSet) varSet {
	if len(s) < len(other) {
		s, other = other, s
	}
	if s.covers(other) {
		return s
	}
	s = slices.Clone(s)
	for i, word := range other {
		s[i] |= word
	}
	return s
}

func (s varSet) without(other varSet) varSet {
	s = slices.Clone(s)
	for i := range min(len(s), len(other)) {
		s[i] &^= other[i]
	}
	return s
}

func (s varSet) intersection(other varSet) varSet { return s.without(s.without(other)) }

func (s varSet) covers(other varSet) bool {
	for i, word := range other {
		if word != 0 && (i >= len(s) || word&^s[i] != 0) {
			return false
		}
	}
	return true
}

func (s varSet) isEmpty() bool { return varSet(nil).covers(s) }

func (s varSet) all() iter.Seq[syntax.Var] {
	return func(yield func(syntax.Var) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(syntax.Var(64*i + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

func (s varSet) list() []syntax.Var { return slices.Collect(s.all()) }

// variables says how a pattern uses its variables.
type variables struct {
	certain   varSet // bound in every solution
	possible  varSet // bound in some
	mentioned varSet // those, and the others whose incoming values it could see
}

func (a variables) join(b variables) variables {
	return variables{a.certain.union(b.certain), a.possible.union(b.possible), a.mentioned.union(b.mentioned)}
}

func allCertain(s varSet) variables { return variables{s, s, s} }

func varsOfNodes(nodes ...syntax.Node) varSet {
	var room [3]syntax.Var
	vars := room[:0]
	for _, node := range nodes {
		if node.IsVar() {
			vars = append(vars, node.Var)
		}
	}
	return setOf(vars...)
}

func varsOfTriple(t *syntax.Triple) varSet {
	if t.Path != nil {
		return varsOfNodes(t.Subject, t.Object)
	}
	return varsOfNodes(t.Subject, t.Predicate, t.Object)
}

// variablesOf analyses a pattern, once.
func (e *evaluation) variablesOf(p syntax.Pattern) variables {
	v, ok := e.analysed[p]
	if !ok {
		v = e.analyse(p)
		e.analysed[p] = v
	}
	return v
}

func (e *evaluation) analyse(p syntax.Pattern) (v variables) {
	switch p := p.(type) {
	case *syntax.BGP:
		for i := range p.Triples {
			v.certain = v.certain.union(varsOfTriple(&p.Triples[i]))
		}
		return allCertain(v.certain)
	case *syntax.Join:
		for _, part := range p.Parts {
			v = v.join(e.variablesOf(part))
		}
	case *syntax.Union:
		certain := e.variablesOf(p.Parts[0]).certain
		for _, part := range p.Parts {
			v, certain = v.join(e.variablesOf(part)), certain.intersection(e.variablesOf(part).certain)
		}
		v.certain = certain
	case *syntax.LeftJoin:
		right := e.variablesOf(p.Right)
		return e.variablesOf(p.Left).join(variables{nil, right.possible, right.mentioned.union(e.varsOfExprs(p.Conditions...))})
	case *syntax.Filter:
		return e.variablesOf(p.Input).join(variables{mentioned: e.varsOfExprs(p.Conditions...)})
	case *syntax.Minus:
		return e.variablesOf(p.Left).join(variables{mentioned: e.variablesOf(p.Right).mentioned})
	case *syntax.Extend:
		return e.variablesOf(p.Input).join(variables{nil, setOf(p.Var), e.varsOfExprs(p.Var, p.Expr)})
	case *syntax.Graph:
		return e.variablesOf(p.Input).join(allCertain(varsOfNodes(p.Name)))
	case *syntax.Values:
		return variablesOfValues(p)
	case *syntax.Service: // another server may answer anything
		possible := e.variablesOf(p.Input).possible
		return variables{nil, possible, possible.union(varsOfNodes(p.Endpoint))}
	case *syntax.Select:
		return e.variablesOfSelect(p)
	}
	return v
}

func variablesOfValues(p *syntax.Values) variables {
	v := allCertain(setOf(p.Vars...))
	for _, row := range p.Rows {
		for i, term := range row {
			if term.IsZero() && v.certain.has(p.Vars[i]) {
				v.certain = v.certain.without(setOf(p.Vars[i]))
			}
		}
	}
	return v
}

func (e *evaluation) variablesOfSelect(p *syntax.Select) variables {
	v := allCertain(setOf(p.Project...))
	v.certain = v.certain.intersection(e.variablesOf(p.Where).certain)
	if p.Grouped {
		var keys []syntax.Var
		for _, key := range p.GroupBy {
			if key.Expr == syntax.Expr(key.Var) {
				keys = append(keys, key.Var)
			}
		}
		v.certain = v.certain.intersection(setOf(keys...))
	}
	return v
}

// varsOfExprs returns the variables that expressions mention, in their EXISTS patterns too.
func (e *evaluation) varsOfExprs(exprs ...syntax.Expr) (s varSet) {
	for _, x := range exprs {
		switch x := x.(type) {
		case syntax.Var:
			s = s.union(setOf(x))
		case *syntax.Call:
			s = s.union(e.varsOfExprs(x.Args...))
		case *syntax.Exists:
			s = s.union(e.variablesOf(x.Pattern).mentioned)
		}
	}
	return s
}
