package exec

import (
	"context"
	"hash/maphash"
	"slices"
	"strconv"

	"oslcd/rdf"
	"oslcd/store/internal/sparql/syntax"
)

func evaluateQuery(ctx context.Context, q *syntax.Query, source *Source, options Options, run func(*evaluation)) error {
	if options.DefaultGraphs == nil && options.NamedGraphs == nil {
		options.DefaultGraphs, options.NamedGraphs = q.From, q.FromNamed
	}
	return evaluate(ctx, source, q.Vars, q.Base, options, run)
}

// Solutions calls yield with each solution of a query, for as long as that returns true. It reuses the slice.
func Solutions(ctx context.Context, q *syntax.Query, source *Source, options Options, yield func([]rdf.Term) bool) error {
	return evaluateQuery(ctx, q, source, options, func(e *evaluation) {
		solution := make([]rdf.Term, len(q.Select.Project))
		e.solutions(q.Select, func(row []ID) bool {
			for i, id := range row {
				solution[i] = e.export(id)
			}
			return yield(solution)
		})
	})
}

// Triples calls yield with each triple of a CONSTRUCT or a DESCRIBE, for as long as that returns true.
func Triples(ctx context.Context, q *syntax.Query, source *Source, options Options, yield func(rdf.Triple) bool) error {
	return evaluateQuery(ctx, q, source, options, func(e *evaluation) {
		yield := e.withoutRepeats(yield)
		if q.Form == syntax.DescribeForm {
			e.describe(q, yield)
			return
		}
		t := newTemplate(e, q.Select.Project, "new")
		e.solutions(q.Select, func(row []ID) bool {
			t.setSolution(row)
			for i := range q.Template {
				e.terms.Step()
				if triple, ok := t.triple(&q.Template[i]); ok && !yield(triple) {
					return false
				}
			}
			return true
		})
	})
}

// withoutRepeats remembers triples by a 128-bit hash. So that a result of any length can stream, it
// remembers only the first ones; a triple that is written twice still gives the same graph.
func (e *evaluation) withoutRepeats(yield func(rdf.Triple) bool) func(rdf.Triple) bool {
	seen, seeds := newTupleSet(e.terms, 2), [...]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}
	remembered := int(min(e.options.MaxMemory/256, 1<<20))
	return func(t rdf.Triple) bool {
		hash := []ID{ID(maphash.Comparable(seeds[0], t)), ID(maphash.Comparable(seeds[1], t))}
		if seen.find(hash) >= 0 {
			return true
		}
		if seen.count < remembered {
			seen.add(hash...)
		}
		return yield(t)
	}
}

// A template makes triples of solutions.
type template struct {
	*evaluation
	vars      []syntax.Var
	values    []rdf.Term // by variable
	solutions int
	prefix    string // of new blank nodes' labels
}

func newTemplate(e *evaluation, vars []syntax.Var, prefix string) *template {
	return &template{evaluation: e, vars: vars, values: make([]rdf.Term, len(e.vars)), prefix: prefix}
}

func (t *template) setSolution(row []ID) {
	t.solutions++
	for i, v := range t.vars {
		t.values[v] = t.export(row[i])
	}
}

func (t *template) term(node syntax.Node) rdf.Term {
	switch {
	case node.IsVar():
		return t.values[node.Var]
	case node.Term.IsBlank():
		return rdf.Blank(t.prefix + strconv.Itoa(t.solutions) + "-" + node.Term.Value())
	}
	return node.Term
}

// triple returns false for a pattern that the solution does not make a valid triple.
func (t *template) triple(pattern *syntax.Triple) (rdf.Triple, bool) {
	s, p, o := t.term(pattern.Subject), t.term(pattern.Predicate), t.term(pattern.Object)
	return rdf.Triple{Subject: s, Predicate: p.IRI(), Object: o}, (s.IsIRI() || s.IsBlank()) && p.IsIRI() && !o.IsZero()
}

// describe gives, for each node, the named graph that has its name, its triples in the default graph,
// and those of the blank nodes that these lead to.
func (e *evaluation) describe(q *syntax.Query, yield func(rdf.Triple) bool) {
	nodes, done, more := newTupleSet(e.terms, 1), 0, true
	describe := func(id ID) bool {
		nodes.add(e.terms.Canonical(id))
		for ; more && done < nodes.count; done++ {
			more = nodes.tuples[done] == 0 || e.describeNode(nodes.tuples[done], nodes, yield)
		}
		return more
	}
	if len(q.Select.Project) > 0 {
		e.solutions(q.Select, func(row []ID) bool { return !slices.ContainsFunc(row, func(id ID) bool { return !describe(id) }) })
	}
	for _, node := range q.Describe {
		describe(e.terms.Intern(node.Term))
	}
}

func (e *evaluation) describeNode(node ID, nodes *tupleSet, yield func(rdf.Triple) bool) bool {
	named, _ := e.dataset.Named(node)
	for _, t := range named {
		if !yield(rdf.Triple{Subject: e.dataset.Export(t.Subject), Predicate: t.Predicate, Object: e.dataset.Export(t.Object)}) {
			return false
		}
	}
	return e.graph.Triples(node, 0, func(s, p, o ID) bool {
		e.terms.Step()
		object := e.export(o)
		if object.IsBlank() {
			nodes.add(e.terms.Canonical(o))
		}
		return yield(rdf.Triple{Subject: e.export(s), Predicate: e.terms.Term(p).IRI(), Object: object})
	})
}
