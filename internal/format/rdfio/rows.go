package rdfio

import (
	"oslcd/internal/app/merge"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
)

// Rows is what an import needs from a table beside its quads. Each row is one subject, whose
// quads have the row's number as their line. Quads on line 0 describe columns,
// and are kept only where nothing is known of their subject yet.
//
// A row changes only the properties that it has cells for, and the import goes
// on past a refused row, so that all of them can be listed.
type Rows interface {
	// Cleared returns the properties that a row's empty cells clear.
	Cleared(line int) []rdf.IRI
	// SetOutcome is called with a row's outcome, or with the reason why it is refused.
	SetOutcome(line int, iri rdf.IRI, outcome Outcome, refusal error)
}

// storeRow returns an error only if the import cannot go on.
func (p *plan) storeRow(rows Rows, line int, n *node, d rdf.Description, report *Report) (err error) {
	outcome := Created
	switch {
	case line == 0:
		known, err := p.writer.ExistingForeignTriples(n.iri)
		if known == nil && err == nil {
			_, err = p.writer.AddForeignTriples(p.keptProject, d)
		}
		return err
	case n.exists && n.provider != 0 && n.name.IRI() == n.iri: // only a new row names its project
		err = fault.ConcurrentCreation.With(string(n.iri))
	case n.exists:
		var changed bool
		changed, err = p.writer.UpdateFromRow(d, rows.Cleared(line))
		outcome = outcomeOf(n, changed)
	case !n.typed: // it was a resource when the table was read
		err = fault.ResourceDeleted.With(n.name.Value())
	default:
		outcome, err = p.storeResource(n, d, merge.Format{})
	}
	if err != nil && !IsRefusal(err) {
		return err
	}
	report.count(n, outcome)
	p.refusedRows = p.refusedRows || err != nil
	rows.SetOutcome(line, n.iri, outcome, err)
	return nil
}

// IsRefusal reports whether an error is about what was to be imported, rather
// than about the server or the caller's authentication.
func IsRefusal(err error) bool {
	switch fault.Of(err).Kind() {
	case fault.Internal, fault.Unavailable, fault.NoSpace, fault.Unauthenticated:
		return false
	}
	return true
}
