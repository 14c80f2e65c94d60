package rdf

import (
	"strconv"
	"strings"

	"oslcd/internal/base/charset"
	"oslcd/internal/base/xmltext"
)

// A Syntax is a way to write RDF down.
type Syntax uint8

// The syntaxes that this package reads and writes.
const (
	Turtle Syntax = iota + 1
	NTriples
	NQuads
	RDFXML
	JSONLD
	OSLCJSON // the JSON of OSLC Core 2.0
)

var syntaxes = [...]struct{ name, mediaType string }{
	Turtle:   {"Turtle", "text/turtle"},
	NTriples: {"N-Triples", "application/n-triples"},
	NQuads:   {"N-Quads", "application/n-quads"},
	RDFXML:   {"RDF/XML", "application/rdf+xml"},
	JSONLD:   {"JSON-LD", "application/ld+json"},
	OSLCJSON: {"OSLC JSON", "application/json"},
}

func (s Syntax) known() bool { return s >= Turtle && s <= OSLCJSON }

// String returns the name that people know the syntax by.
func (s Syntax) String() string {
	if !s.known() {
		return "Syntax(" + strconv.Itoa(int(s)) + ")"
	}
	return syntaxes[s].name
}

// MediaType returns the syntax's media type, without parameters.
func (s Syntax) MediaType() string {
	if !s.known() {
		return ""
	}
	return syntaxes[s].mediaType
}

// Carries returns what reading back gives once t is written in the syntax, blank
// node labels aside. Bytes that are not UTF-8 become U+FFFD, as do characters
// that XML cannot hold in RDF/XML, and what an IRI may not hold is percent-encoded.
//
// It reports false if writing t fails: t is not an RDF triple, or has a relative
// IRI or a malformed language tag, or the syntax has no name for its predicate.
func (s Syntax) Carries(t Triple) (Triple, bool) {
	if s.known() && isPlainTriple(&t) {
		return t, true
	}
	return s.carries(t)
}

// isPlainTriple reports whether a triple is of the usual kind, which every syntax writes as it is.
func isPlainTriple(t *Triple) bool {
	if t.Subject.form() != formIRI || !isPlainIRI(t.Subject.value) || !isPlainProperty(string(t.Predicate)) {
		return false
	}
	switch t.Object.form() {
	case formIRI:
		return isPlainIRI(t.Object.value)
	case formString:
		return charset.IsPrintableASCII(t.Object.value)
	case formTyped:
		return isPlainIRI(t.Object.tag()) && charset.IsPrintableASCII(t.Object.value)
	default:
		return false
	}
}

func isPlainIRI(iri string) bool { return isHTTP(iri) && asciiIRIBytes.Covers(iri) }

// isPlainProperty takes only what ends in three letters, since two might be those of a percent-encoded byte.
func isPlainProperty(iri string) bool {
	n := len(iri)
	return IRI(iri) == rdfType || n > 6 && (isHTTP(iri) || iri[:4] == "urn:") && letterBytes[iri[n-1]] && letterBytes[iri[n-2]] && letterBytes[iri[n-3]] &&
		!strings.HasPrefix(iri, rdfNS) && asciiIRIBytes.Covers(iri)
}

func (s Syntax) carries(t Triple) (Triple, bool) {
	subject, subjectOK := s.carried(t.Subject)
	object, objectOK := s.carried(t.Object)
	predicate := s.carriedIRI(string(t.Predicate))
	if !s.known() || !subjectOK || subject.IsLiteral() || !objectOK || !hasScheme(predicate) || !s.names(predicate) {
		return Triple{}, false
	}
	return Triple{subject, IRI(predicate), object}, true
}

// names reports whether the syntax has a way to write the predicate.
func (s Syntax) names(predicate string) bool {
	if s == RDFXML {
		_, ok := xmlNamespaceOf(predicate)
		return ok
	}
	return s != OSLCJSON || !isOSLCKeyword(IRI(predicate))
}

func (s Syntax) carried(t Term) (Term, bool) {
	switch t.form() {
	case formIRI:
		t.value = s.carriedIRI(t.value)
		return t, hasScheme(t.value)
	case formBlank:
		return t, true
	case formString:
		return String(s.carriedText(t.value)), true
	case formLang:
		return LangString(s.carriedText(t.value), t.tag()), isLanguageTag(t.tag())
	case formTyped:
		return Typed(s.carriedText(t.value), IRI(s.carriedIRI(t.tag()))), hasScheme(t.tag())
	default:
		return t, false
	}
}

func (s Syntax) carriedIRI(iri string) string { return s.carriedText(escapeIRI(iri)) }

func (s Syntax) carriedText(text string) string {
	if s == RDFXML {
		return xmltext.Clean(text)
	}
	return validUTF8(text)
}
