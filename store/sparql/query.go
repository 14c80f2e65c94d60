package sparql

import (
	"context"
	"errors"
	"iter"

	"oslcd/rdf"
	"oslcd/store/internal/sparql/exec"
	"oslcd/store/internal/sparql/syntax"
)

// ParseOptions say what a text need not declare.
type ParseOptions struct {
	Base     string            // for relative IRIs
	Prefixes map[string]string // namespaces, by their prefix without its colon
	MaxDepth int               // how deep brackets may nest; 0 means 100
	// SharedBlankLabels lets a blank node's label stand for one node in all of an update's INSERT DATA, which SPARQL forbids.
	SharedBlankLabels bool
}

func (o ParseOptions) internal() syntax.Options {
	return syntax.Options{Base: o.Base, Prefixes: o.Prefixes, MaxNesting: o.MaxDepth, SharedBlankLabels: o.SharedBlankLabels}
}

// A Query is a parsed query. It is safe for concurrent use.
type Query struct{ parsed *syntax.Query }

// ParseQuery parses a query. An error is an *rdf.SyntaxError.
func ParseQuery(text string, o ParseOptions) (*Query, error) {
	parsed, err := syntax.ParseQuery(text, o.internal())
	if err != nil {
		return nil, err
	}
	return &Query{parsed}, nil
}

// A Form is the kind of a query.
type Form uint8

// The forms of queries.
const (
	Select    = Form(syntax.SelectForm)
	Ask       = Form(syntax.AskForm)
	Construct = Form(syntax.ConstructForm)
	Describe  = Form(syntax.DescribeForm)
)

// Form returns the kind of the query.
func (q *Query) Form() Form { return Form(q.parsed.Form) }

// Variables returns the names of the variables that Solutions gives, without their "?".
func (q *Query) Variables() []string {
	names := make([]string, len(q.parsed.Select.Project))
	for i, v := range q.parsed.Select.Project {
		names[i] = q.parsed.Vars[v]
	}
	return names
}

// Solutions yields the solutions of a SELECT: a term for each of the Variables, which is zero if that
// is unbound. The slice is reused. An error ends the sequence.
func (q *Query) Solutions(ctx context.Context, d *Dataset, o Options) iter.Seq2[[]rdf.Term, error] {
	return func(yield func([]rdf.Term, error) bool) {
		more := true
		err := exec.Solutions(ctx, q.parsed, (*exec.Source)(d), o.internal(ctx), func(solution []rdf.Term) bool {
			more = yield(solution, nil)
			return more
		})
		if err != nil && more {
			yield(nil, err)
		}
	}
}

// Ask reports whether the query has a solution.
func (q *Query) Ask(ctx context.Context, d *Dataset, o Options) (bool, error) {
	for _, err := range q.Solutions(ctx, d, o) {
		return err == nil, err
	}
	return false, nil
}

var errNoGraph = errors.New("sparql: only CONSTRUCT and DESCRIBE give triples")

// Triples yields the graph of a CONSTRUCT or a DESCRIBE. In a very long one a triple may repeat. An
// error ends the sequence.
//
// A node's description is the named graph of that name, its triples in the default graph, and
// those of the blank nodes that they lead to.
func (q *Query) Triples(ctx context.Context, d *Dataset, o Options) iter.Seq2[rdf.Triple, error] {
	return func(yield func(rdf.Triple, error) bool) {
		more, err := true, errNoGraph
		if q.Form() == Construct || q.Form() == Describe {
			err = exec.Triples(ctx, q.parsed, (*exec.Source)(d), o.internal(ctx), func(t rdf.Triple) bool {
				more = yield(t, nil)
				return more
			})
		}
		if err != nil && more {
			yield(rdf.Triple{}, err)
		}
	}
}
