package sparql

import (
	"cmp"
	"context"

	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store/internal/sparql/exec"
	"oslcd/store/internal/sparql/syntax"
)

// IsUpdate reports whether a text begins like an update, and not like a query.
func IsUpdate(text string) bool { return syntax.IsUpdate(text) }

// An Operation is one operation of a parsed update. It is safe for concurrent use.
type Operation struct {
	parsed *syntax.Operation
	labels string // begins those of new blank nodes; "" for a random text each time
}

// ParseUpdate returns an update's operations, in order. An error is an *rdf.SyntaxError.
func ParseUpdate(text string, o ParseOptions) ([]*Operation, error) {
	parsed, err := syntax.ParseUpdate(text, o.internal())
	if err != nil {
		return nil, err
	}
	operations := make([]*Operation, len(parsed))
	shared := exec.RandomLabel()
	for i := range parsed {
		operations[i] = &Operation{parsed: parsed[i]}
		if o.SharedBlankLabels && parsed[i].Keyword == "INSERT DATA" {
			operations[i].labels = shared
		}
	}
	return operations, nil
}

// Keyword returns the kind of the operation: "INSERT DATA", "DELETE DATA", "DELETE WHERE", "MODIFY" for
// DELETE or INSERT with a WHERE clause, or one of LOAD, CLEAR, DROP, CREATE, ADD, MOVE and COPY.
func (op *Operation) Keyword() string { return op.parsed.Keyword }

// Position returns where the operation begins in its text.
func (op *Operation) Position() (line, column int) { return op.parsed.Line, op.parsed.Column }

// HasDataset reports whether the operation has WITH or USING.
func (op *Operation) HasDataset() bool {
	return op.parsed.With != "" || len(op.parsed.Using)+len(op.parsed.Named) > 0
}

// Changes returns the quads that the operation deletes from a dataset, and those that it then
// inserts. It changes nothing itself. A blank node that it has matched has the dataset's label, and a
// new one has a random label. LOAD and the management of graphs give ErrUnsupported.
func (op *Operation) Changes(ctx context.Context, d *Dataset, o Options) (deleted, inserted []rdf.Quad, err error) {
	if op.parsed.Where == nil {
		return nil, nil, fault.SPARQLGraphManagement.With(op.parsed.Keyword)
	}
	return exec.Changes(ctx, op.parsed, cmp.Or(op.labels, exec.RandomLabel()), (*exec.Source)(d), o.internal(ctx))
}
