package workload

import (
	"fmt"
	"net/url"
	"strconv"
	"strings"

	"oslcd/rdf"
	"oslcd/vocab"
)

const (
	// ChangesPath is oslcd's query base and factory for change requests.
	ChangesPath = "/projects/main/changes"
	// ResourcePath followed by an identifier is where oslcd serves a resource.
	ResourcePath = "/resources/"
	// Graph is where the peer holds the data.
	Graph = "urn:bench"
	// PageSize is how many change requests a query asks for.
	PageSize = 50
)

// A Form says what an answer holds and how far its order is fixed.
type Form int

// The forms of an answer.
const (
	Resource    Form = iota // the properties of one resource
	Unsorted                // any page of the matches
	Sorted                  // the first page, the last modified first
	Ranked                  // the first page by the server's own score
	Table                   // the rows of a report, in any order
	SortedTable             // the rows of a report, in one order
)

// A Request is one read, in the query language of each server.
type Request struct {
	Form   Form
	Target string // the path and query in OSLC; a report has none
	SPARQL string

	// Columns gives the property path from a page's member to each value in a row of the
	// SPARQL answer. The first value is the identifier.
	Columns [][]rdf.IRI
	// CountSPARQL counts the matches and AllSPARQL lists them. Neither is timed.
	CountSPARQL, AllSPARQL string
}

// A querySpec holds the parts that differ from one query to another.
type querySpec struct {
	form   Form
	where  string // oslc.where
	terms  string // oslc.searchTerms
	traced bool   // whether the requirement's title is wanted too
	shown  Selection

	// pattern binds ?s to the matches, and ?modified or ?hit where the form
	// needs it. It leaves out the type where a status implies it, which spares
	// the peer a join.
	pattern string
}

func (q querySpec) request() Request {
	selected, columns := q.shown.parts()
	variables, details := "?id ?title", "?s dcterms:identifier ?id; dcterms:title ?title."
	if q.traced && q.shown != Whole {
		columns = append(columns, []rdf.IRI{vocab.CMImplementsRequirement, vocab.DCTitle})
		selected += ",oslc_cm:implementsRequirement{dcterms:title}"
	}
	if q.traced {
		variables += " ?requirement"
		details += " ?r dcterms:title ?requirement."
	}

	params := url.Values{"oslc.select": {selected}, "oslc.paging": {"true"}, "oslc.pageSize": {strconv.Itoa(PageSize)}}
	if q.where != "" {
		params.Set("oslc.where", q.where)
	}
	if q.terms != "" {
		params.Set("oslc.searchTerms", q.terms)
	}
	if q.form == Sorted {
		params.Set("oslc.orderBy", "-dcterms:modified")
	}

	// The page is cut in a subquery, so that the peer looks up only 50 titles.
	keys, group, order := "?s", "", ""
	if q.traced {
		keys += " ?r"
	}
	matches := fmt.Sprintf("{ SELECT DISTINCT %s WHERE { %s } }", keys, q.pattern)
	switch q.form {
	case Sorted:
		keys, order = keys+" ?modified", " ORDER BY DESC(?modified)"
	case Ranked:
		keys, group, order = keys+" (SUM(?hit) AS ?hits)", " GROUP BY "+keys, " ORDER BY DESC(?hits)"
	}
	page := fmt.Sprintf("{ SELECT %s WHERE { %s }%s%s LIMIT %d }", keys, q.pattern, group, order, PageSize)

	return Request{
		Form:        q.form,
		Target:      ChangesPath + "?" + params.Encode(),
		SPARQL:      sparql(variables, page+" "+details) + order,
		Columns:     columns,
		CountSPARQL: sparql("(COUNT(DISTINCT ?s) AS ?count)", q.pattern),
		AllSPARQL:   sparql(variables, matches+" "+details),
	}
}

// sparql declares only the prefixes that the pattern uses, to spare the peer's parser.
func sparql(variables, pattern string) string {
	var query strings.Builder
	namespaces := vocab.Prefixes()
	for _, prefix := range []string{"dcterms", "foaf", "oslc_cm", "oslc_rm", "xsd"} {
		if strings.Contains(pattern, prefix+":") {
			fmt.Fprintf(&query, "PREFIX %s: <%s> ", prefix, namespaces[prefix])
		}
	}
	fmt.Fprintf(&query, "SELECT %s WHERE { %s }", variables, pattern)
	return query.String()
}

// SPARQLTarget returns the path and query that ask either server a SPARQL query.
func SPARQLTarget(sparql string) string { return "/sparql?query=" + url.QueryEscape(sparql) }
