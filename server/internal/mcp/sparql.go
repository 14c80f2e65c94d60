package mcp

import (
	"encoding/json"
	"errors"
	"iter"
	"strconv"
	"strings"

	"oslcd/internal/app/sparqlquery"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/jsonbytes"
	"oslcd/store/sparql"
)

func sparqlTool() tool {
	hints := reads("Query in SPARQL")
	hints.OpenWorldHint = new(true) // SERVICE calls the registered servers
	return newTool("sparql", hints,
		"Run a SPARQL 1.1 SELECT, ASK, CONSTRUCT or DESCRIBE, for groups, sums and joins that query cannot express. It cannot update. "+
			"describe gives the prefixed names of classes and properties, whose prefixes need no declaration. Add ORDER BY if you page. "+
			"Example: SELECT ?status (COUNT(*) AS ?n) { ?c a oslc_cm:Defect; oslc_cm:status ?status } GROUP BY ?status",
		(*call).sparql)
}

type sparqlArguments struct {
	Query string `json:"query" jsonschema:"The text of the query."`
	paged
	configured
}

type solutions struct {
	Answer  *bool    `json:"answer,omitempty"`
	Columns []string `json:"columns,omitempty"`
	Next    string   `json:"next,omitempty"`
	// Rows has an array for each solution or triple, in which null is an unbound variable.
	Rows []json.RawMessage `json:"rows,omitzero"`
}

func (c *call) sparql(a sparqlArguments) (s solutions, err error) {
	skip, err := a.offset()
	if err != nil {
		return s, err
	}
	err = c.SPARQL.Query(c.Context(), c.SPARQLRequest(a.Query), func(e *sparqlquery.Evaluation) error {
		if e.Query.Form() == sparql.Ask {
			answer, err := e.Ask()
			s = solutions{Answer: &answer}
			return err
		}
		var rows iter.Seq2[[]rdf.Term, error]
		s = solutions{Rows: []json.RawMessage{}}
		s.Columns, rows = tableOf(e)
		seen := 0
		for row, err := range rows {
			seen++
			switch {
			case err != nil:
				return err
			case len(s.Rows) == a.size():
				s.Next = strconv.Itoa(seen - 1)
				return nil
			case seen > skip:
				s.Rows = append(s.Rows, rowOf(e.Reader.Catalog.Schema, row))
			}
		}
		return nil
	})
	if errors.Is(err, fault.SPARQLUpdateAsQuery) {
		return s, fault.SPARQLToolOnlyReads
	}
	return s, err
}

// tableOf returns the columns and the rows of a query's result. A graph has a row for each triple.
func tableOf(e *sparqlquery.Evaluation) ([]string, iter.Seq2[[]rdf.Term, error]) {
	if !e.GivesGraph() {
		return e.Query.Variables(), e.Solutions()
	}
	return []string{"subject", "predicate", "object"}, func(yield func([]rdf.Term, error) bool) {
		for t, err := range e.Triples() {
			if !yield([]rdf.Term{t.Subject, t.Predicate.Term(), t.Object}, err) {
				return
			}
		}
	}
}

func rowOf(schema *shapes.Schema, row []rdf.Term) json.RawMessage {
	const characters = 500
	b := []byte{'['}
	for _, term := range row {
		b = jsonbytes.Item(b)
		switch {
		case term.IsZero():
			b = append(b, "null"...)
		case term.IsLiteral():
			b = appendLiteral(b, term, characters)
		case term.IsIRI():
			b = jsonbytes.String(b, literal.Truncate(strings.Trim(schema.Name(term.IRI()), "<>"), characters))
		default:
			b = jsonbytes.String(b, term.String())
		}
	}
	return append(b, ']')
}
