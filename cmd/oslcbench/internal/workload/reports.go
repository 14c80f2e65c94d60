package workload

import (
	"fmt"
	"io"
	"strconv"
)

// Reports lists the questions about the whole data that only SPARQL can ask.
var Reports = []Read{
	{Name: "by-state", Requests: fixedReport("?st ?sev (COUNT(*) AS ?n)", "?s oslc_cm:status ?st; oslc_cm:severity ?sev", " GROUP BY ?st ?sev")},
	{Name: "busiest", Requests: (*Data).busiest},
	{Name: "uncovered", Requests: fixedReport(countRows, "?r a oslc_rm:Requirement FILTER NOT EXISTS { ?s oslc_cm:implementsRequirement ?r }", "")},
	{Name: "per-year", Requests: fixedReport("?y "+countRows, "?s a oslc_cm:ChangeRequest; dcterms:created ?c BIND(YEAR(?c) AS ?y)", " GROUP BY ?y")},
	{Name: "own-work", Requests: fixedReport(countRows, "?s dcterms:creator ?p; oslc_cm:implementsRequirement ?r. ?r dcterms:creator ?p", "")},
	{Name: "optional", Requests: (*Data).optional},
	{Name: "path", Requests: (*Data).path},
	{Name: "substring", Requests: (*Data).substring},
}

const countRows = "(COUNT(*) AS ?n)"

// fixedReport is for a report that has no constant to vary.
func fixedReport(variables, pattern, modifiers string) func(*Data) []Request {
	return func(*Data) []Request {
		return []Request{{Form: Table, SPARQL: sparql(variables, pattern) + modifiers}}
	}
}

func (d *Data) busiest() (requests []Request) {
	for _, status := range statuses {
		query := sparql("?name (COUNT(?s) AS ?n)", fmt.Sprintf("?s dcterms:contributor/foaf:name ?name; oslc_cm:status %q", status))
		requests = append(requests, Request{Form: SortedTable, SPARQL: query + " GROUP BY ?name ORDER BY DESC(?n) ?name LIMIT 20"})
	}
	return requests
}

// optional asks for the rarer half of the tags.
func (d *Data) optional() (requests []Request) {
	const pattern = `?r a oslc_rm:Requirement; dcterms:subject %q; dcterms:identifier ?id ` +
		`OPTIONAL { ?s oslc_cm:implementsRequirement ?r; oslc_cm:status "Open"; dcterms:identifier ?cid }`
	for _, tag := range d.tags[tags/2:] {
		requests = append(requests, Request{Form: Table, SPARQL: sparql("?id ?cid", fmt.Sprintf(pattern, tag))})
	}
	return requests
}

// path starts at change requests that nothing links to. Where a cycle leads back to
// the start, SPARQL has that among the results, but the peer leaves it out.
func (d *Data) path() (requests []Request) {
	const pattern = "?s dcterms:identifier %q; oslc_cm:relatedChangeRequest+ ?o. ?o dcterms:identifier ?id"
	related := map[int]bool{}
	_ = d.write(io.Discard, related) // discarding cannot fail
	for id := d.firstChange(); id < d.firstRelease() && len(requests) < distinctRequests; id++ {
		if !related[id] {
			requests = append(requests, Request{Form: Table, SPARQL: sparql("?id", fmt.Sprintf(pattern, strconv.Itoa(id)))})
		}
	}
	return requests
}

// substring asks for the first four letters of a word. Each request reads every title, so they are few.
func (d *Data) substring() (requests []Request) {
	for rank := 200; rank < 2200; rank += 100 {
		pattern := fmt.Sprintf("?s dcterms:title ?t FILTER(CONTAINS(?t, %q))", d.words[rank][:4])
		requests = append(requests, Request{Form: Table, SPARQL: sparql(countRows, pattern)})
	}
	return requests
}
