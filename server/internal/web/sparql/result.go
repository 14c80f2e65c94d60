package sparql

import (
	"fmt"
	"slices"
	"time"

	"oslcd/internal/app/sparqlquery"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/store/sparql"
)

// The most that a page shows of a result. The evaluation stops there.
const (
	maxRows    = 500 // or triples
	maxColumns = 50
	maxBytes   = 1 << 20
	cellBytes  = 100 // what a cell's markup counts as
)

// A result is the start of a query's result.
type result struct {
	IsAsk, IsGraph bool
	Answer         bool // of an ASK

	Columns        []column
	OmittedColumns int
	Rows           [][]cell // of a graph: subject, predicate and object
	More           bool     // there are further rows
	Chart          *chart
	Formats        []fileFormat

	took   time.Duration
	bytes  int
	frames []string
}

type column struct {
	Name     string
	IsNumber bool // all of its values are
}

func runQuery(x *exchange.Exchange, text string) (r *result, err error) {
	began := time.Now()
	err = x.SPARQL.Query(x.Context(), x.SPARQLRequest(text), func(e *sparqlquery.Evaluation) error {
		r = &result{IsAsk: e.Query.Form() == sparql.Ask, IsGraph: e.GivesGraph(), Formats: formatsOf(e.Query.Form())}
		return r.evaluate(e, cellMaker{e.Reader.Catalog.Schema, x.BaseURL})
	})
	if err != nil {
		return nil, err
	}
	r.took = time.Since(began)
	err = page.Read(x, func(n *page.Namer) error {
		r.frames = n.Servers.Origins()
		addTitles(n, r.Rows)
		return nil
	})
	if err != nil {
		return nil, err
	}
	for i := range r.Columns {
		r.Columns[i].IsNumber = hasOnlyNumbers(r.Rows, i)
	}
	r.Chart = chartOf(r)
	return r, nil
}

func (r *result) evaluate(e *sparqlquery.Evaluation, cells cellMaker) (err error) {
	switch {
	case r.IsAsk:
		r.Answer, err = e.Ask()
		return err
	case r.IsGraph:
		for t, err := range e.Triples() {
			if err != nil || !r.add(cells, t.Subject, t.Predicate.Term(), t.Object) {
				return err
			}
		}
		return nil
	}
	variables := e.Query.Variables()
	for _, name := range variables[:min(len(variables), maxColumns)] {
		r.Columns = append(r.Columns, column{Name: name})
	}
	r.OmittedColumns = len(variables) - len(r.Columns)
	for solution, err := range e.Solutions() {
		if err != nil || !r.add(cells, solution[:len(r.Columns)]...) {
			return err
		}
	}
	return nil
}

// add adds a row, or reports false if the page is full.
func (r *result) add(cells cellMaker, terms ...rdf.Term) bool {
	r.More = len(r.Rows) == maxRows || r.bytes > maxBytes
	if r.More {
		return false
	}
	row := make([]cell, len(terms))
	for i, term := range terms {
		row[i] = cells.cellOf(term)
		r.bytes += cellBytes + len(row[i].Text) + len(row[i].Link) + len(row[i].Tooltip) + len(row[i].Suffix)
	}
	r.Rows = append(r.Rows, row)
	return true
}

func hasOnlyNumbers(rows [][]cell, column int) bool {
	return slices.ContainsFunc(rows, func(row []cell) bool { return row[column].Kind == numberKind }) &&
		!slices.ContainsFunc(rows, func(row []cell) bool { return row[column].Kind != numberKind && row[column].Kind != unboundKind })
}

// Size says how much the page shows.
func (r *result) Size() string {
	unit := "row"
	if r.IsGraph {
		unit = "triple"
	}
	if r.More {
		return "The first " + page.Count(len(r.Rows), unit)
	}
	return page.Count(len(r.Rows), unit)
}

// Took returns the time that the query took, for people.
func (r *result) Took() string {
	switch milliseconds := r.took.Seconds() * 1000; {
	case milliseconds < 10:
		return fmt.Sprintf("%.1f ms", milliseconds)
	case milliseconds < 1000:
		return fmt.Sprintf("%.0f ms", milliseconds)
	}
	return fmt.Sprintf("%.1f s", r.took.Seconds())
}

// Duration returns that time as in ISO 8601.
func (r *result) Duration() string { return fmt.Sprintf("PT%.3fS", r.took.Seconds()) }

// A group is a node with the rows that have it in one column.
type group struct {
	Node cell
	Rows [][]cell
}

// groupBy groups rows by a column, in the order in which its values first appear.
func groupBy(rows [][]cell, column int) (groups []group) {
	positions := map[rdf.Term]int{}
	for _, row := range rows {
		at, ok := positions[row[column].term]
		if !ok {
			at = len(groups)
			positions[row[column].term] = at
			groups = append(groups, group{Node: row[column]})
		}
		groups[at].Rows = append(groups[at].Rows, row)
	}
	return groups
}

// Subjects returns a graph's triples by subject.
func (r *result) Subjects() []group { return groupBy(r.Rows, 0) }

// Predicates returns a subject's triples by predicate.
func (g group) Predicates() []group { return groupBy(g.Rows, 1) }
