package exec

import (
	"maps"
	"slices"
	"sync"

	"oslcd/rdf"
	"oslcd/store/internal/sparql/syntax"
	"oslcd/vocab"
)

// equated returns the variables of a condition such as ?a = ?b.
func equated(condition syntax.Expr) (a, b syntax.Var, ok bool) {
	call, ok := condition.(*syntax.Call)
	if !ok || call.Name != "=" && call.Name != "SAMETERM" {
		return a, b, false
	}
	a, aIsVar := call.Args[0].(syntax.Var)
	b, bIsVar := call.Args[1].(syntax.Var)
	return a, b, aIsVar && bIsVar
}

// splitEqualities returns the filters that equate two variables, and the others.
func splitEqualities(filters []filter) (equalities, rest []filter) {
	for _, f := range filters {
		if _, _, ok := equated(f.expr); ok {
			equalities = append(equalities, f)
		} else {
			rest = append(rest, f)
		}
	}
	return equalities, rest
}

// equality returns the cells of two variables that a filter equates and of which only the second is unbound, or nils.
func (p *planner) equality() (from, to *ID) {
	for _, f := range p.untested {
		a, b, ok := equated(f.expr)
		switch {
		case !ok || p.ignoresEqualities || p.unbound[&p.row[a]] == p.unbound[&p.row[b]]:
		case p.unbound[&p.row[b]]:
			return &p.row[a], &p.row[b]
		default:
			return &p.row[b], &p.row[a]
		}
	}
	return nil, nil
}

// isLongScan reports whether taking a pattern next would make a cross product with more than a few subjects.
func (p *planner) isLongScan(t *triple) bool {
	const fewSubjects = 16
	cost := p.cost(t)
	return cost == costEverything || cost == costScan && p.scanned(t).Len() > fewSubjects
}

// joinByEquality plans the rest with one variable bound to the term of another. That will not do
// for a term such as a number, which is equal to others too, so those get the plan without it.
func (p *planner) joinByEquality(from, to *ID) step {
	with, without := p.rest(), p.rest()
	with.unbound[to], without.ignoresEqualities = false, true
	joined, scanned := sync.OnceValue(with.finish), sync.OnceValue(without.finish)
	return func() bool {
		if *from == 0 { // which is equal to nothing
			return true
		}
		if _, isNode := from.Node(); !isNode && !equalsOnlyItself(p.terms.Term(*from)) {
			return scanned()()
		}
		*to = *from
		more := joined()()
		*to = 0
		return more
	}
}

// rest returns a planner for what remains.
func (p *planner) rest() *planner {
	return &planner{bgp: p.bgp, unbound: maps.Clone(p.unbound), remaining: slices.Clone(p.remaining), untested: p.untested}
}

// equalsOnlyItself reports whether the operator = finds no other term equal to one.
func equalsOnlyItself(term rdf.Term) bool {
	return !term.IsLiteral() || term.Datatype() == vocab.XSDString || term.Datatype() == vocab.RDFLangString
}
