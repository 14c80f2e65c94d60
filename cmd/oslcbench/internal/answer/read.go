// Package answer turns RDF and SPARQL's CSV into the same rows, and
// says where they differ.
package answer

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"oslcd/cmd/oslcbench/internal/workload"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Row is a member's values on a page, the identifier first; or a resource's
// property and value; or a row of a report.
type Row []string

// An Answer is the content of one response from oslcd.
type Answer struct {
	Rows  []Row
	Total int // oslc:totalCount, of a query
}

// FromTurtle reads the answer of the oslcd at origin, such as http://host:port.
// It returns an error for an answer that is malformed or contradicts itself.
func FromTurtle(body []byte, origin string, request workload.Request) (Answer, error) {
	return From(bytes.NewReader(body), rdf.Turtle, origin, request)
}

// From is FromTurtle for any syntax.
func From(body io.Reader, syntax rdf.Syntax, origin string, request workload.Request) (Answer, error) {
	graph, err := rdf.ReadGraph(body, syntax, rdf.ReadOptions{Base: rdf.IRI(origin + request.Target)})
	if err != nil {
		return Answer{}, err
	}
	if request.Form == workload.Resource {
		return resource(graph, origin, request)
	}
	return page(graph, origin, request)
}

// resource maps links to resources back to the IRIs that they had before the
// import, and makes other links to the server relative, since each has its own port.
func resource(graph rdf.Graph, origin string, request workload.Request) (Answer, error) {
	var answer Answer
	subject := rdf.IRI(origin + request.Target).Term()
	for _, triple := range graph {
		if triple.Subject != subject {
			continue
		}
		value := triple.Object.Value()
		if id, local := strings.CutPrefix(value, origin+workload.ResourcePath); local && triple.Object.IsIRI() {
			value = workload.Namespace + id
		} else if strings.HasPrefix(value, workload.Namespace) {
			return Answer{}, fmt.Errorf("the link to %s was not made local by the import", value)
		}
		answer.Rows = append(answer.Rows, Row{string(triple.Predicate), strings.TrimPrefix(value, origin)})
	}
	if len(answer.Rows) == 0 {
		return Answer{}, fmt.Errorf("nothing is said of %s", subject.Value())
	}
	return answer, nil
}

func page(graph rdf.Graph, origin string, request workload.Request) (Answer, error) {
	total, err := total(graph)
	if err != nil {
		return Answer{}, err
	}
	members := objects(graph, vocab.RDFSMember)
	if err := checkPageSize(len(members), total); err != nil {
		return Answer{}, err
	}
	answer := Answer{Total: total}
	for _, member := range members {
		row, err := values(graph, member, request.Columns)
		if err != nil {
			return Answer{}, err
		}
		if member.Value() != origin+workload.ResourcePath+row[0] {
			return Answer{}, fmt.Errorf("%s has the identifier %s", member.Value(), row[0])
		}
		answer.Rows = append(answer.Rows, row)
	}
	switch request.Form {
	case workload.Sorted:
		err = inOrder(graph, members, vocab.OSLCOrder, func(before, after float64) bool { return before < after })
	case workload.Ranked:
		err = inOrder(graph, members, vocab.OSLCScore, func(before, after float64) bool { return before >= after })
	}
	return answer, err
}

func checkPageSize(members, total int) error {
	if want := min(total, workload.PageSize); members != want {
		return fmt.Errorf("the page has %d members, but a total of %d calls for %d", members, total, want)
	}
	return nil
}

func total(graph rdf.Graph) (int, error) {
	totals := slices.Compact(objects(graph, vocab.OSLCTotalCount))
	if len(totals) != 1 {
		return 0, fmt.Errorf("the page has %d values of oslc:totalCount, not one", len(totals))
	}
	return strconv.Atoi(totals[0].Value())
}

// objects returns a property's values whatever their subject, in the document's order.
func objects(graph rdf.Graph, predicate rdf.IRI) (found []rdf.Term) {
	for _, triple := range graph {
		if triple.Predicate == predicate {
			found = append(found, triple.Object)
		}
	}
	return found
}

func values(graph rdf.Graph, member rdf.Term, columns [][]rdf.IRI) (row Row, err error) {
	for _, path := range columns {
		node := member
		for _, property := range path {
			found := slices.Collect(graph.Objects(node, property))
			if len(found) != 1 {
				return nil, fmt.Errorf("%s has %d values of %s, not one", node.Value(), len(found), property)
			}
			node = found[0]
		}
		row = append(row, node.Value())
	}
	return row, nil
}

func inOrder(graph rdf.Graph, members []rdf.Term, property rdf.IRI, follows func(before, after float64) bool) error {
	var before float64
	for i, member := range members {
		number, err := strconv.ParseFloat(graph.Object(member, property).Value(), 64)
		if err != nil {
			return fmt.Errorf("%s has no number as its %s", member.Value(), property)
		}
		if i > 0 && !follows(before, number) {
			return fmt.Errorf("%s is out of order: its %s is %v, after %v", member.Value(), property, number, before)
		}
		before = number
	}
	return nil
}

// FromCSV reads the rows of a SPARQL result, without its heading.
func FromCSV(body []byte) ([]Row, error) {
	records, err := csv.NewReader(bytes.NewReader(body)).ReadAll()
	if err != nil {
		return nil, err
	}
	if len(records) == 0 {
		return nil, errors.New("the SPARQL result has no heading")
	}
	rows := make([]Row, len(records)-1)
	for i, record := range records[1:] {
		rows[i] = record
	}
	return rows, nil
}

// FromSPARQL asks oslcd a request in SPARQL. For a page it also asks the number of
// matches, and returns an error if the two contradict each other.
func FromSPARQL(request workload.Request, ask Peer) (Answer, error) {
	rows, err := ask(request.SPARQL)
	if err != nil || request.CountSPARQL == "" {
		return Answer{Rows: rows}, err
	}
	total, err := ask.Count(request.CountSPARQL)
	if err != nil {
		return Answer{}, err
	}
	members := len(slices.CompactFunc(sorted(rows), Row.sameKey))
	return Answer{Rows: rows, Total: total}, checkPageSize(members, total)
}

// Count asks a SPARQL query that only counts.
func (p Peer) Count(sparql string) (int, error) {
	rows, err := p(sparql)
	if err != nil {
		return 0, err
	}
	if len(rows) != 1 || len(rows[0]) != 1 {
		return 0, fmt.Errorf("expected a count, got %q", rows)
	}
	return strconv.Atoi(rows[0][0])
}
