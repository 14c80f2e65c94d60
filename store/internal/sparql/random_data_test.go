package sparql_test

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/google/uuid"

	"oslcd/rdf"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A kind is a family of terms. Its letter starts the names of the variables that hold them.
type kind string

const (
	nodeKind       kind = "r"
	classKind      kind = "c"
	numberKind     kind = "n"
	textKind       kind = "t"
	timeKind       kind = "d"
	identifierKind kind = "i"
	predicateKind  kind = "p"
	mixedKind      kind = "m"
	markupKind     kind = "x"
	taggedKind     kind = "l"
	stampKind      kind = "u" // a time as a server writes it
	booleanKind    kind = "b"
)

type property struct {
	iri  rdf.IRI
	kind kind
	most int // values on a regular record
}

var properties = []property{
	{vocab.RDFType, classKind, 1},
	{vocab.DCIdentifier, identifierKind, 1},
	{vocab.DCTitle, markupKind, 1},
	{vocab.DCModified, stampKind, 1},
	{vocab.RDFSLabel, taggedKind, 1},
	{"ex:done", booleanKind, 1},
	{vocab.DCCreated, timeKind, 1},
	{"ex:status", textKind, 1},
	{"ex:tag", textKind, 3},
	{"ex:rank", numberKind, 1},
	{"ex:size", numberKind, 2},
	{"ex:parent", nodeKind, 1},
	{base + "/link", nodeKind, 3},
	{"ex:any", mixedKind, 2},
}

// base starts the IRIs that a server would store as paths.
const base = "http://host.example"

// long is longer than a value in the index.
var long = strings.Repeat("long", 18)

func typed(datatype rdf.IRI, forms ...string) (terms []rdf.Term) {
	for _, form := range forms {
		terms = append(terms, rdf.Typed(form, datatype))
	}
	return terms
}

func iris(names ...rdf.IRI) (terms []rdf.Term) {
	for _, name := range names {
		terms = append(terms, name.Term())
	}
	return terms
}

// regularTerms have one form for each value, so that an index can stand for them.
var regularTerms = map[kind][]rdf.Term{
	classKind:      iris("ex:A", "ex:B", "ex:C"),
	numberKind:     typed(vocab.XSDInteger, "-1", "0", "1", "2", "3", "10", "300"),
	textKind:       typed(vocab.XSDString, "chat", "Chat", "chats", "open", "z", "é"),
	timeKind:       typed(vocab.XSDDateTime, "2024-01-01T00:00:00Z", "2024-01-01T01:00:00Z", "2024-06-30T12:00:00Z", "1969-12-31T23:59:59Z"),
	identifierKind: typed(vocab.XSDString, "1", "2", "9", "10", "11", "100"),
	markupKind:     typed(vocab.RDFXMLLiteral, "chat", "chats", "open", "a > b", long+"a", long+"b"),
	taggedKind:     {rdf.LangString("chat", "en-GB"), rdf.LangString("open", "en-GB"), rdf.LangString(long+"a", "en-GB")},
	stampKind:      typed(vocab.XSDDateTime, "2024-01-01T00:00:00.000Z", "2024-01-01T00:00:00.500Z", "2024-01-01T01:00:00.000Z", "1969-12-31T23:59:59.999Z"),
	booleanKind:    typed(vocab.XSDBoolean, "true", "false"),
}

// related gives the kind whose terms are the awkward ones for another.
var related = map[kind]kind{markupKind: textKind, taggedKind: textKind, stampKind: timeKind, booleanKind: numberKind}

// awkwardTerms share a value, or the start of a key in the index, with others.
var awkwardTerms = map[kind][][]rdf.Term{
	classKind: {iris(rdf.IRI("ex:"+long+"A"), rdf.IRI("ex:"+long+"B")), typed(vocab.XSDString, "ex:A"), typed(vocab.XSD+"anyURI", "ex:A")},
	numberKind: {
		typed(vocab.XSDInteger, "01", "+2", "-0", "one", "9223372036854775808", "9007199254740993"),
		typed(vocab.XSD+"int", "1", "2"),
		typed(vocab.XSDDecimal, "1.0", "1", "2.50", "2.5", "0.1"),
		typed(vocab.XSDDouble, "1.0E0", "2.5", "0.1", "NaN", "INF", "-0.0"),
		typed(vocab.XSD+"float", "0.1", "3"),
		typed(vocab.XSDString, "1", "01"),
		typed(vocab.XSDBoolean, "true", "1", "false", "0"),
	},
	textKind: {
		{rdf.LangString("chat", "fr"), rdf.LangString("chat", "en"), rdf.LangString("open", "en-GB")},
		typed(vocab.RDFXMLLiteral, "chat", "<b>chat</b>", "a &amp; b"),
		typed(vocab.XSDString, "", "a & b", " chat", "chat\x00", "1", long, long[:64]),
		typed(vocab.XSDString, long+"a", long+"b", long+"c", long+"d"),
		typed("ex:datatype", "chat"),
	},
	timeKind: {
		typed(vocab.XSDDateTime, "2024-01-01T00:00:00", "2024-01-01T01:00:00+01:00", "2024-01-01T00:00:00+00:00", "2023-12-31T24:00:00Z", "soon"),
		typed(vocab.XSDDateTime, "2024-01-01T00:00:00.000Z", "2024-01-01T00:00:00.5Z", "2024-01-01T00:00:00.500Z", "2024-01-01T00:00:00.000000001Z"),
		typed(vocab.XSD+"date", "2024-01-01", "2024-01-01Z"),
		typed(vocab.XSDString, "2024-01-01T00:00:00Z"),
	},
	identifierKind: {
		typed(vocab.XSDString, "01", "007", "0", "A-1", "1.0", "-1", "", "123456789012345678901234567890"),
		typed(vocab.XSDInteger, "1", "10"),
		{rdf.LangString("1", "en"), rdf.Typed("2", vocab.RDFXMLLiteral)},
	},
}

// A generator makes random records, and the terms of queries about them.
type generator struct {
	*rand.Rand
	size    int     // how many IRIs there are for records
	awkward float64 // how often to choose what a shortcut in the store must not overlook
}

func pick[T any](g generator, choices ...T) T { return choices[g.IntN(len(choices))] } //nolint:forbidigo // a type parameter

func (g generator) chance(p float64) bool { return g.Float64() < p }

const shown = "shown"

var projects = []string{"", shown, shown, shown, "hidden"}

func recordIRI(i int) rdf.IRI {
	starts := []string{base + "/r", base + "/r", "ex:r", base + "/" + long, "urn:" + long, base + "/r", base + "/r"}
	return rdf.IRI(fmt.Sprint(starts[i%len(starts)], i))
}

// recordNumber prefers the first few, so that they have many links.
func (g generator) recordNumber() int { return g.IntN(pick(g, min(g.size, 6), g.size, g.size)) }

func (g generator) term(k kind) rdf.Term {
	switch {
	case k == mixedKind:
		return g.term(pick(g, nodeKind, classKind, numberKind, textKind, timeKind, identifierKind, predicateKind))
	case k == predicateKind:
		return pick(g, properties...).iri.Term()
	case k == nodeKind && g.chance(g.awkward):
		name := recordIRI(g.recordNumber())
		return pick(g, (name + "#part").Term(), (name + "-dangling").Term(), rdf.String(string(name)))
	case k == nodeKind:
		return recordIRI(g.recordNumber()).Term()
	case !g.chance(g.awkward):
		return pick(g, regularTerms[k]...)
	case related[k] != "":
		return generator{g.Rand, g.size, 0.7}.term(related[k])
	}
	return pick(g, pick(g, awkwardTerms[k]...)...)
}

// record makes a new version of the record with a number. Another may be its source of duplicates.
func (g generator) record(i int, other *record.Record) *record.Record {
	r := &record.Record{Header: record.Header{IRI: recordIRI(i), Project: projects[i%len(projects)]}}
	if r.Project != "" {
		r.UUID = uuid.NewSHA1(uuid.Nil, []byte(r.IRI))
	}
	subject := r.Subject()
	if g.chance(g.awkward / 8) {
		r.IRI, r.UUID = r.IRI+"#part", uuid.Nil
		subject = r.Subject()
	} else if g.chance(g.awkward / 8) {
		subject = recordIRI(g.recordNumber()).Term()
		r.IRI, r.UUID = rdf.IRI(fmt.Sprint("about:", i, "=", subject.Value())), uuid.Nil
		r.Graph.Add(subject, vocab.RDFType, g.term(classKind))
	}
	g.describe(&r.Graph, subject, 0.8)
	if g.chance(g.awkward / 8) { // a large record
		for range 12 {
			g.describe(&r.Graph, pick(g, subject, rdf.Blank("a"), rdf.Blank("b"), rdf.Blank("c")), 0.8)
		}
	}
	if g.chance(g.awkward) {
		inner := pick(g, rdf.Blank("a"), (recordIRI(i) + "#part").Term())
		r.Graph.Add(subject, pick[rdf.IRI](g, base+"/link", "ex:parent", "ex:any"), inner)
		g.describe(&r.Graph, inner, 0.3)
		if g.chance(0.3) {
			r.Graph.Add(inner, base+"/link", rdf.Blank("b"))
			g.describe(&r.Graph, rdf.Blank("b"), 0.2)
		}
	}
	if g.chance(g.awkward / 2) {
		g.describe(&r.Graph, recordIRI(g.recordNumber()).Term(), 0.2)
	}
	if other != nil && g.chance(g.awkward/2) {
		for _, t := range other.Graph {
			if !t.Subject.IsBlank() && !t.Object.IsBlank() && g.chance(0.4) {
				r.Graph = append(r.Graph, t)
			}
		}
	}
	return r
}

// graphName returns the name of a record's graph.
func graphName(name rdf.IRI) rdf.IRI {
	if _, about, ok := strings.Cut(string(name), "="); ok {
		return rdf.IRI(about)
	}
	return name
}

// describe gives a subject a share of the properties.
func (g generator) describe(graph *rdf.Graph, subject rdf.Term, share float64) {
	for _, p := range properties {
		if !g.chance(share) {
			continue
		}
		count := 1 + g.IntN(p.most)
		if g.chance(g.awkward / 2) {
			count++
		}
		for range count {
			value := g.term(p.kind)
			if len(subject.Value())%2 == 0 { // never both cases on one subject, where the store would count two triples
				value = fold(value)
			}
			graph.Add(subject, p.iri, value)
		}
	}
}
