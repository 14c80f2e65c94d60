package workload

import (
	"oslcd/rdf"
	"oslcd/vocab"
)

const (
	mixDraws    = 2000 // of each query
	everydayGet = 20_000
)

// A Selection is what a query shows of each result.
type Selection int

// The selections.
const (
	Titles Selection = iota // the identifier and the title
	Whole                   // oslc.select=*
	Added                   // the two properties of Extended data, which are as long as Titles
)

// parts returns the selection in OSLC's terms, and the columns of an answer that are checked.
func (s Selection) parts() (string, [][]rdf.IRI) {
	switch s {
	case Whole:
		return "*", [][]rdf.IRI{{vocab.DCIdentifier}, {vocab.DCTitle}, {vocab.DCDescription}, {vocab.CMStatus}, {vocab.DCModified}}
	case Added:
		return "bench:number,bench:summary", [][]rdf.IRI{{addedNumber}, {addedSummary}}
	default:
		return "dcterms:identifier,dcterms:title", [][]rdf.IRI{{vocab.DCIdentifier}, {vocab.DCTitle}}
	}
}

// Mix returns the six queries in turn, each with values that are drawn anew.
func (d *Data) Mix(shown Selection) (requests []Request) {
	random := d.random(mixStream)
	oneOf := func(values []string) string { return values[random.IntN(len(values))] }
	for range min(mixDraws, d.changes/50) {
		for _, q := range []querySpec{
			filterQuery(oneOf(severities), oneOf(d.tags[:commonTags])),
			newestQuery(random.IntN(newestWays), oneOf(d.tags[:commonTags])),
			rangeQuery(random.IntN(windowStarts)),
			nestedQuery(oneOf(d.names)),
			traceQuery(oneOf(d.tags)),
			searchQuery(oneOf(d.words[firstRank-1 : lastRank])),
		} {
			q.shown = shown
			requests = append(requests, q.request())
		}
	}
	return requests
}

// Gets returns the requests for many different change requests.
func (d *Data) Gets() []Request { return d.gets(everydayGet) }

const (
	addedNamespace         = "http://example.org/bench#"
	addedNumber    rdf.IRI = addedNamespace + "number"
	addedSummary   rdf.IRI = addedNamespace + "summary"
)

// Extended returns the same data with two more properties on each change request, which Shapes defines.
func (d *Data) Extended() *Data {
	extended := *d
	extended.extended = true
	return &extended
}

// Shapes returns the Turtle of the shapes that the data needs added, or "".
func (d *Data) Shapes() string {
	if !d.extended {
		return ""
	}
	return `@prefix bench: <` + addedNamespace + `> .
@prefix oslc: <` + vocab.OSLC + `> .
@prefix xsd: <` + vocab.XSD + `> .
[] a oslc:ResourceShape ; oslc:describes ` + iri(vocab.CMChangeRequestClass) + ` ;
  oslc:property
    [ oslc:propertyDefinition bench:number ; oslc:occurs oslc:Zero-or-one ; oslc:valueType xsd:string ],
    [ oslc:propertyDefinition bench:summary ; oslc:occurs oslc:Zero-or-one ; oslc:valueType xsd:string ] .
`
}
