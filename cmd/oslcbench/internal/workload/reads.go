package workload

import (
	"fmt"
	"strconv"
)

const (
	commonTags = 40
	// distinctRequests is the least number of different requests of a kind. The peer
	// slows down with many more, which would favour oslcd unfairly.
	distinctRequests = 200
)

// A Read is one kind of request.
type Read struct {
	Name     string
	Requests func(*Data) []Request
	Remark   string // a note for the report, or ""
}

// Get is the read of one resource. The other reads are queries.
var Get = Read{Name: "get", Requests: (*Data).get}

// Newest is the read that a sorted page of the JSON API is compared with.
var Newest = Read{Name: "newest", Requests: (*Data).newest, Remark: "The requests of newest are 40 queries, each written in six ways."}

// Reads lists the kinds of request that oslcd and the peer both answer.
var Reads = []Read{
	Get,
	{Name: "filter", Requests: (*Data).filter},
	Newest,
	{Name: "range", Requests: (*Data).dateRange},
	{Name: "nested", Requests: (*Data).nested},
	{Name: "trace", Requests: (*Data).trace},
	{Name: "search", Requests: (*Data).search},
}

// SPARQLReads lists the reads whose SPARQL is standard, so that oslcd answers it too: all but search.
var SPARQLReads = sparqlReads()

func sparqlReads() (reads []Read) {
	for _, read := range Reads {
		if read.Name != "search" {
			reads = append(reads, Read{Name: "sparql-" + read.Name, Requests: read.Requests})
		}
	}
	return reads
}

func (d *Data) get() []Request { return d.gets(distinctRequests) }

// gets returns requests for different change requests.
func (d *Data) gets(count int) (requests []Request) {
	random := d.random(requestStream)
	seen := map[int]bool{}
	for len(requests) < min(count, d.changes) {
		id := d.firstChange() + random.IntN(d.changes)
		if seen[id] {
			continue
		}
		seen[id] = true
		requests = append(requests, Request{
			Form:   Resource,
			Target: ResourcePath + strconv.Itoa(id),
			SPARQL: sparql("?p ?o", fmt.Sprintf("<%s%d> ?p ?o", Namespace, id)),
		})
	}
	return requests
}

func (d *Data) filter() (requests []Request) {
	for _, tag := range d.tags[:commonTags] {
		for _, severity := range severities {
			requests = append(requests, filterQuery(severity, tag).request())
		}
	}
	return requests
}

func filterQuery(severity, tag string) querySpec {
	return querySpec{
		form:    Unsorted,
		where:   fmt.Sprintf(`oslc_cm:status="Open" and oslc_cm:severity=oslc_cm:%s and dcterms:subject=%q`, severity, tag),
		pattern: fmt.Sprintf(`?s oslc_cm:status "Open"; oslc_cm:severity oslc_cm:%s; dcterms:subject %q.`, severity, tag),
	}
}

// newest has only 40 different queries, so it writes each in six ways.
func (d *Data) newest() (requests []Request) {
	for way := range newestWays {
		for _, tag := range d.tags[:commonTags] {
			requests = append(requests, newestQuery(way, tag).request())
		}
	}
	return requests
}

const newestWays = 6

func newestQuery(way int, tag string) querySpec {
	variant := []struct{ oslc, sparql string }{
		{`oslc_cm:status in [%[1]s] and dcterms:subject=%[2]q`, `?s oslc_cm:status ?status; dcterms:subject %[2]q. FILTER(?status IN (%[1]s))`},
		{`dcterms:subject=%[2]q and oslc_cm:status in [%[1]s]`, `?s dcterms:subject %[2]q; oslc_cm:status ?status. FILTER(?status IN (%[1]s))`},
		{`dcterms:subject in [%[2]q] and oslc_cm:status in [%[1]s]`, `?s dcterms:subject %[2]q. ?s oslc_cm:status ?status. FILTER(?status IN (%[1]s))`},
	}[way/2]
	active := []string{`"Open","In Progress"`, `"In Progress","Open"`}[way%2]
	return querySpec{
		form:    Sorted,
		where:   fmt.Sprintf(variant.oslc, active, tag),
		pattern: fmt.Sprintf(variant.sparql, active, tag) + " ?s dcterms:modified ?modified.",
	}
}

const (
	window       = 30 * day
	windowStarts = createdSpan - modifiedDelay - window // in seconds, where the data is evenly dense
)

func (d *Data) dateRange() (requests []Request) {
	for i := range distinctRequests {
		requests = append(requests, rangeQuery(i*(windowStarts/distinctRequests)).request())
	}
	return requests
}

func rangeQuery(start int) querySpec {
	start += modifiedDelay
	from, to := quoted(timestamp(start))+"^^xsd:dateTime", quoted(timestamp(start+window))+"^^xsd:dateTime"
	return querySpec{
		form:    Sorted,
		where:   fmt.Sprintf(`dcterms:modified>=%s and dcterms:modified<%s`, from, to),
		pattern: fmt.Sprintf(`?s a oslc_cm:ChangeRequest; dcterms:modified ?modified. FILTER(?modified >= %s && ?modified < %s)`, from, to),
	}
}

func (d *Data) nested() (requests []Request) {
	for _, name := range d.names[:distinctRequests] {
		requests = append(requests, nestedQuery(name).request())
	}
	return requests
}

func nestedQuery(name string) querySpec {
	return querySpec{
		form:    Sorted,
		where:   fmt.Sprintf(`dcterms:creator{foaf:name=%q} and oslc_cm:status!="Closed"`, name),
		pattern: fmt.Sprintf(`?person foaf:name %q. ?s dcterms:creator ?person; oslc_cm:status ?status; dcterms:modified ?modified. FILTER(?status != "Closed")`, name),
	}
}

func (d *Data) trace() (requests []Request) {
	for _, tag := range d.tags {
		requests = append(requests, traceQuery(tag).request())
	}
	return requests
}

func traceQuery(tag string) querySpec {
	return querySpec{
		form:    Sorted,
		where:   fmt.Sprintf(`oslc_cm:status="Open" and oslc_cm:implementsRequirement{dcterms:subject=%q}`, tag),
		pattern: fmt.Sprintf(`?r dcterms:subject %q. ?s oslc_cm:implementsRequirement ?r; oslc_cm:status "Open"; dcterms:modified ?modified.`, tag),
		traced:  true,
	}
}

// The words that are searched for, by how common they are.
const firstRank, lastRank = 200, 2000

func (d *Data) search() (requests []Request) {
	for i := range distinctRequests {
		requests = append(requests, searchQuery(d.words[firstRank-1+i*(lastRank-firstRank)/(distinctRequests-1)]).request())
	}
	return requests
}

func searchQuery(word string) querySpec {
	return querySpec{
		form:    Ranked,
		terms:   quoted(word),
		pattern: fmt.Sprintf(`?s a oslc_cm:ChangeRequest; ?p ?text. ?text bif:contains "'%s'" OPTION (score ?hit).`, word),
	}
}

// Everything returns the request for the first page of all change requests.
func Everything() Request {
	return querySpec{form: Unsorted, pattern: "?s a oslc_cm:ChangeRequest."}.request()
}
