package sparql_test

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"oslcd/rdf"
	"oslcd/store/internal/sparql/expr"
	"oslcd/store/internal/sparql/syntax"
)

// The naive evaluator follows the definitions of section 18.5, bottom-up and without a plan.
// It shares only the parser and package expr with the executor.

type solution map[syntax.Var]rdf.Term

// A graph is a set of triples. Its index only narrows a scan.
type graph struct {
	triples []rdf.Triple
	index   [3]map[rdf.Term][]rdf.Triple // by subject, predicate and object
	nodes   []rdf.Term
}

func newGraph(triples []rdf.Triple) *graph {
	for i := range triples {
		triples[i].Object = fold(triples[i].Object)
	}
	g := &graph{triples: distinct(triples), index: [3]map[rdf.Term][]rdf.Triple{{}, {}, {}}}
	for _, t := range g.triples {
		for i, term := range [...]rdf.Term{t.Subject, t.Predicate.Term(), t.Object} {
			if i != 1 && g.index[0][term] == nil && g.index[2][term] == nil {
				g.nodes = append(g.nodes, term)
			}
			g.index[i][term] = append(g.index[i][term], t)
		}
	}
	return g
}

// match returns the triples that have some terms, any of which may be zero.
func (g *graph) match(s, p, o rdf.Term) (found []rdf.Triple) {
	fewest := g.triples
	for i, term := range [...]rdf.Term{s, p, o} {
		if !term.IsZero() && len(g.index[i][term]) < len(fewest) {
			fewest = g.index[i][term]
		}
	}
	for _, t := range fewest {
		if (s.IsZero() || s == t.Subject) && (p.IsZero() || p == t.Predicate.Term()) && (o.IsZero() || o == t.Object) {
			found = append(found, t)
		}
	}
	return found
}

// fold puts a language tag in lower case, since its case means nothing.
func fold(term rdf.Term) rdf.Term {
	if term.Language() == "" {
		return term
	}
	return rdf.LangString(term.Value(), strings.ToLower(term.Language()))
}

func distinct[T comparable](list []T) (each []T) {
	seen := map[T]bool{}
	for _, item := range list {
		if !seen[item] {
			seen[item], each = true, append(each, item)
		}
	}
	return each
}

type dataset struct {
	merged *graph // the default graph
	named  map[rdf.Term]*graph
}

// newDataset makes a dataset of quads. With union the default graph holds the named ones too.
func newDataset(quads []rdf.Quad, union bool) *dataset {
	triples := map[rdf.Term][]rdf.Triple{}
	var merged []rdf.Triple
	for _, q := range quads {
		if !q.Graph.IsZero() {
			triples[q.Graph] = append(triples[q.Graph], q.Triple)
		}
		if q.Graph.IsZero() || union {
			merged = append(merged, q.Triple)
		}
	}
	d := &dataset{merged: newGraph(merged), named: map[rdf.Term]*graph{}}
	for name, list := range triples {
		d.named[name] = newGraph(list)
	}
	return d
}

// selectedBy returns the dataset that a query's FROM and FROM NAMED make.
func (d *dataset) selectedBy(q *syntax.Query) *dataset {
	if q.From == nil && q.FromNamed == nil {
		return d
	}
	var merged []rdf.Triple
	for _, name := range q.From {
		if g := d.named[name.Term()]; g != nil {
			merged = append(merged, g.triples...)
		}
	}
	selected := &dataset{merged: newGraph(merged), named: map[rdf.Term]*graph{}}
	for _, name := range q.FromNamed {
		if g := d.named[name.Term()]; g != nil {
			selected.named[name.Term()] = g
		}
	}
	return selected
}

var errTooCostly = errors.New("the naive evaluator gave up")

// A run is the evaluation of one query.
type run struct {
	*dataset
	vars      []string
	env       expr.Env
	steps     int  // how many are left
	ambiguous bool // the specification allows other answers too, apart from their order
}

func (r *run) spend(steps int) {
	r.steps -= steps
	if r.steps < 0 {
		panic(errTooCostly)
	}
}

// A naive evaluates patterns in one graph. Inside EXISTS it treats the outer variables as terms.
type naive struct {
	*run
	active *graph
	outer  solution
}

func (n naive) eval(pattern syntax.Pattern) []solution {
	n.spend(1)
	switch p := pattern.(type) {
	case *syntax.BGP:
		out := []solution{{}}
		for _, t := range p.Triples {
			out = n.triple(out, t)
		}
		return out
	case *syntax.Join:
		out := []solution{{}}
		for _, part := range p.Parts {
			out = n.join(out, n.eval(part))
		}
		return out
	case *syntax.Union:
		var out []solution
		for _, part := range p.Parts {
			out = append(out, n.eval(part)...)
		}
		return out
	case *syntax.LeftJoin:
		return n.leftJoin(n.eval(p.Left), n.eval(p.Right), p.Conditions)
	case *syntax.Minus:
		return n.minus(n.eval(p.Left), n.eval(p.Right))
	case *syntax.Filter:
		return n.filter(n.eval(p.Input), p.Conditions)
	case *syntax.Extend:
		return n.extend(n.eval(p.Input), p.Binding)
	case *syntax.Graph:
		return n.inGraphs(p)
	case *syntax.Values:
		return n.values(p)
	case *syntax.Select:
		return n.subquery(p)
	}
	panic(fmt.Sprintf("the naive evaluator has no %T", pattern))
}

// term returns what a node stands for, or zero if it is an unbound variable.
func (n naive) term(node syntax.Node, s solution) rdf.Term {
	switch {
	case !node.IsVar():
		return fold(node.Term)
	case !n.outer[node.Var].IsZero():
		return n.outer[node.Var]
	}
	return s[node.Var]
}

// unify appends to out the solution s, extended so that the nodes stand for the terms, if it can be.
func (n naive) unify(out []solution, s solution, nodes []syntax.Node, terms ...rdf.Term) []solution {
	n.spend(1)
	s = maps.Clone(s)
	for i, node := range nodes {
		switch known := n.term(node, s); {
		case known.IsZero():
			s[node.Var] = terms[i]
		case known != terms[i]:
			return out
		}
	}
	return append(out, s)
}

func (n naive) triple(in []solution, t syntax.Triple) (out []solution) {
	if t.Path != nil {
		for _, ends := range n.path(n.term(t.Subject, nil), t.Path, n.term(t.Object, nil)) {
			out = n.unify(out, solution{}, []syntax.Node{t.Subject, t.Object}, ends[0], ends[1])
		}
		return n.join(in, out)
	}
	nodes := []syntax.Node{t.Subject, t.Predicate, t.Object}
	for _, s := range in {
		for _, found := range n.active.match(n.term(t.Subject, s), n.term(t.Predicate, s), n.term(t.Object, s)) {
			out = n.unify(out, s, nodes, found.Subject, found.Predicate.Term(), found.Object)
		}
	}
	return out
}

// compatibleIn returns a function that finds the solutions of a list that are compatible with another.
func (n naive) compatibleIn(list []solution) func(solution) []solution {
	byBinding := map[syntax.Var]map[rdf.Term][]solution{} // of the variables that all of the list bind
	for v := range syntax.Var(len(n.vars)) {
		if len(list) > 0 && !slices.ContainsFunc(list, func(s solution) bool { return s[v].IsZero() }) {
			byBinding[v] = map[rdf.Term][]solution{}
			for _, s := range list {
				byBinding[v][s[v]] = append(byBinding[v][s[v]], s)
			}
		}
	}
	return func(s solution) []solution {
		candidates := list
		for v, term := range s {
			if byBinding[v] != nil && len(byBinding[v][term]) < len(candidates) {
				candidates = byBinding[v][term]
			}
		}
		n.spend(1 + len(candidates))
		return slices.DeleteFunc(slices.Clone(candidates), func(other solution) bool {
			for v, term := range s {
				if bound, ok := other[v]; ok && bound != term {
					return true
				}
			}
			return false
		})
	}
}

func merge(s solution, others ...solution) []solution {
	merged := make([]solution, len(others))
	for i, other := range others {
		merged[i] = maps.Clone(s)
		maps.Copy(merged[i], other)
	}
	return merged
}

func (n naive) join(left, right []solution) (out []solution) {
	compatible := n.compatibleIn(right)
	for _, s := range left {
		out = append(out, merge(s, compatible(s)...)...)
	}
	return out
}

func (n naive) leftJoin(left, right []solution, conditions []syntax.Expr) (out []solution) {
	compatible := n.compatibleIn(right)
	for _, s := range left {
		joined := n.filter(merge(s, compatible(s)...), conditions)
		if len(joined) == 0 {
			joined = []solution{s}
		}
		out = append(out, joined...)
	}
	return out
}

func (n naive) minus(left, right []solution) []solution {
	compatible := n.compatibleIn(right)
	return slices.DeleteFunc(left, func(s solution) bool {
		return slices.ContainsFunc(compatible(s), func(other solution) bool {
			return len(merge(s, other)[0]) < len(s)+len(other)
		})
	})
}

func (n naive) filter(in []solution, conditions []syntax.Expr) []solution {
	return slices.DeleteFunc(in, func(s solution) bool {
		return slices.ContainsFunc(conditions, func(e syntax.Expr) bool {
			truth, ok := n.value(e, s).Truth()
			return !ok || !truth
		})
	})
}

func (n naive) extend(in []solution, bindings ...syntax.Binding) []solution {
	for i, s := range in {
		n.env.NextSolution()
		s = maps.Clone(s)
		for _, b := range bindings {
			if v := n.value(b.Expr, s); !v.IsError() {
				s[b.Var] = v.Term()
			}
		}
		in[i] = s
	}
	return in
}

func (n naive) inGraphs(p *syntax.Graph) (out []solution) {
	names := []rdf.Term{n.term(p.Name, nil)}
	if names[0].IsZero() {
		names = slices.Collect(maps.Keys(n.named))
	}
	for _, name := range names {
		if n.named[name] == nil {
			continue
		}
		for _, s := range (naive{n.run, n.named[name], n.outer}).eval(p.Input) {
			out = n.unify(out, s, []syntax.Node{p.Name}, name)
		}
	}
	return out
}

func (n naive) values(p *syntax.Values) (out []solution) {
	for _, row := range p.Rows {
		var nodes []syntax.Node
		var terms []rdf.Term
		for i, term := range row {
			if !term.IsZero() {
				nodes, terms = append(nodes, syntax.Node{Var: p.Vars[i]}), append(terms, fold(term))
			}
		}
		out = n.unify(out, solution{}, nodes, terms...)
	}
	return out
}
