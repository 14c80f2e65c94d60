package spreadsheet

import (
	"io"

	"oslcd/internal/base/fault"
	"oslcd/internal/format/rdfio"
	"oslcd/rdf"
	"oslcd/vocab"
)

// quads implements rdfio.Quads and rdfio.Rows for a sheet.
type quads struct {
	sheet    *Sheet
	byPlural map[int]*Row
	pending  rdf.Graph
	next     int // among the rows
	line     int
}

// newQuads begins with the headings of the custom properties, as their labels,
// so that pages and exports show them as the sheet did.
func newQuads(s *Sheet) *quads {
	q := &quads{sheet: s, byPlural: make(map[int]*Row, len(s.Rows))}
	used := map[rdf.IRI]bool{}
	for _, row := range s.Rows {
		q.byPlural[row.Number] = row
		for _, t := range row.graph {
			used[t.Predicate] = true
		}
	}
	for _, c := range s.allColumns() {
		if used[c.property] && c.rank > byIRI && c.IsCustom() && isCustom(c.property) && s.label(c.property) != "" {
			q.pending.Add(c.property.Term(), vocab.RDFType, vocab.RDFPropertyClass.Term())
			q.pending.Add(c.property.Term(), vocab.RDFSLabel, rdf.String(c.Heading))
			used[c.property] = false
		}
	}
	return q
}

func (q *quads) Next() (rdf.Quad, error) {
	for ; len(q.pending) == 0; q.next++ {
		if q.next == len(q.sheet.Rows) {
			return rdf.Quad{}, io.EOF
		}
		row := q.sheet.Rows[q.next]
		q.pending, q.line = row.graph, row.Number
		row.graph = nil // so that it can be collected
	}
	quad := rdf.Quad{Triple: q.pending[0]}
	q.pending = q.pending[1:]
	return quad, nil
}

func (q *quads) Line() int { return q.line }

func (q *quads) Cleared(line int) []rdf.IRI { return q.byPlural[line].cleared }

func (q *quads) SetOutcome(line int, iri rdf.IRI, outcome rdfio.Outcome, refusal error) {
	row := q.byPlural[line]
	row.IRI, row.Outcome = iri, outcome
	if refusal != nil {
		q.sheet.reportRefusal(row, fault.Of(refusal))
	}
}
