package main

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"oslcd/internal/app/sparqlquery"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/sparql"
)

// writeSolutionTable writes the result of a SELECT or an ASK for people to read.
func writeSolutionTable(out io.Writer, e *sparqlquery.Evaluation) error {
	if e.Query.Form() == sparql.Ask {
		answer, err := e.Ask()
		if err == nil {
			_, err = fmt.Fprintln(out, answer)
		}
		return err
	}
	const alignedRows = 1000 // which are held in memory
	table, cells, rows := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0), e.Query.Variables(), 0
	fmt.Fprintln(table, strings.Join(cells, "\t"))
	for solution, err := range e.Solutions() {
		if err != nil {
			return err
		}
		for i, term := range solution {
			cells[i] = tableCell(e.Reader.Catalog.Schema, term)
		}
		_, err = fmt.Fprintln(table, strings.Join(cells, "\t"))
		rows++
		if err == nil && rows%alignedRows == 0 {
			err = table.Flush()
		}
		if err != nil {
			return err
		}
	}
	return table.Flush()
}

// tableCell returns a term as one line of limited length.
func tableCell(schema *shapes.Schema, term rdf.Term) string {
	const longest = 120
	text := term.String()
	if term.IsIRI() {
		text = strings.Trim(schema.Name(term.IRI()), "<>")
	} else if term.IsLiteral() {
		text = strings.Join(strings.Fields(literal.PlainText(term)), " ")
		if short := fmt.Sprintf("%.*s", longest, text); short != text {
			text = short + "…"
		}
	}
	return printable(text)
}
