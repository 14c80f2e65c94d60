package exec

import (
	"context"
	"crypto/rand"
	"slices"

	"oslcd/rdf"
	"oslcd/store/internal/sparql/syntax"
)

// RandomLabel returns a start for the labels of blank nodes that no other labels have.
func RandomLabel() string { return "new" + rand.Text()[:10] }

// Changes returns the quads that an operation deletes and inserts, each once. labels begins those of new blank nodes.
func Changes(ctx context.Context, op *syntax.Operation, labels string, source *Source, options Options) (deleted, inserted []rdf.Quad, err error) {
	if options.DefaultGraphs == nil && options.NamedGraphs == nil {
		options.DefaultGraphs, options.NamedGraphs = op.Using, op.Named
	}
	err = evaluate(ctx, source, op.Vars, op.Base, options, func(e *evaluation) {
		if op.With != "" && options.DefaultGraphs == nil && options.NamedGraphs == nil {
			e.graph = choose(e.dataset, e.terms, []rdf.IRI{op.With}, nil).Default()
		}
		where := &syntax.Select{Where: op.Where, Project: templateVariables(op), Limit: -1}
		t := newTemplate(e, where.Project, labels)
		seen := [2]map[rdf.Quad]bool{{}, {}}
		e.solutions(where, func(row []ID) bool {
			t.setSolution(row)
			deleted = t.appendQuads(deleted, seen[0], op.Delete, op.With)
			inserted = t.appendQuads(inserted, seen[1], op.Insert, op.With)
			return true
		})
	})
	if err != nil {
		return nil, nil, err
	}
	return deleted, inserted, nil
}

func templateVariables(op *syntax.Operation) (vars []syntax.Var) {
	for _, quads := range [...][]syntax.Quad{op.Delete, op.Insert} {
		for i := range quads {
			q := &quads[i]
			for _, node := range [...]*syntax.Node{&q.Subject, &q.Predicate, &q.Object, q.Graph} {
				if node != nil && node.IsVar() {
					vars = append(vars, node.Var)
				}
			}
		}
	}
	slices.Sort(vars)
	return slices.Compact(vars)
}

func (t *template) appendQuads(quads []rdf.Quad, seen map[rdf.Quad]bool, patterns []syntax.Quad, with rdf.IRI) []rdf.Quad {
	for i := range patterns {
		t.terms.Step()
		triple, ok := t.triple(&patterns[i].Triple)
		quad := rdf.Quad{Triple: triple}
		if graph := patterns[i].Graph; graph != nil {
			quad.Graph = t.term(*graph)
			ok = ok && quad.Graph.IsIRI()
		} else if with != "" {
			quad.Graph = with.Term()
		}
		if ok && !seen[quad] {
			t.terms.Charge(5*TripleSize + len(triple.Object.Value()))
			seen[quad], quads = true, append(quads, quad)
		}
	}
	return quads
}
