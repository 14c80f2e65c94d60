package rdf

import (
	"strings"

	"oslcd/internal/base/charset"
	"oslcd/internal/base/xmltext"
)

var plainTagBytes = charset.Only(letters + digits + "_-. =/")

// isSyntaxName reports whether RDF/XML reserves iri for its own grammar.
func isSyntaxName(iri string) bool {
	local, ours := strings.CutPrefix(iri, rdfNS)
	if !ours {
		return false
	}
	switch local {
	case "RDF", "Description", "ID", "about", "parseType", "resource", "nodeID", "datatype", "li",
		"aboutEach", "aboutEachPrefix", "bagID":
		return true
	}
	return false
}

// xmlNamespaceOf returns the namespace of an element that stands for iri, if there
// can be one. RDF/XML forbids a namespace that continues RDF's own.
func xmlNamespaceOf(iri string) (string, bool) {
	namespace, _, ok := xmltext.SplitIRI(iri)
	return namespace, ok && !isSyntaxName(iri) && (namespace == rdfNS || !strings.HasPrefix(namespace, rdfNS))
}

// fitsParseType reports whether an XML literal, written as markup with room for
// the given depth, reads back as the same text. Beyond being canonical, it must
// avoid what rdflib and Raptor serialise differently: comments, processing
// instructions, prefixes, and most references.
func fitsParseType(text string, depth int) bool {
	if strings.Contains(text, "&#") {
		return false
	}
	if !strings.ContainsAny(text, "<>&\r") {
		return xmltext.Clean(text) == text
	}
	if canonical, err := xmltext.NewFragmentDecoder(text, depth).Content(); err != nil || canonical != text {
		return false
	}
	// In canonical text each '<' starts markup.
	for _, markup := range strings.Split(text, "<")[1:] {
		if tag, rest, _ := strings.Cut(markup, ">"); strings.Contains(rest, ">") || !isPlainTag(tag) {
			return false
		}
	}
	return true
}

// isPlainTag reports whether the inside of a canonical tag has only ASCII names
// without prefixes, no quotes in its values, and no namespace that needs escaping.
func isPlainTag(tag string) bool {
	for i, part := range strings.Split(tag, `"`) {
		isValue := i%2 == 1
		if isValue && strings.Contains(part, "&quot;") || !isValue && !plainTagBytes.Covers(part) {
			return false
		}
	}
	_, rest, declares := strings.Cut(tag, ` xmlns="`)
	namespace, _, _ := strings.Cut(rest, `"`)
	return !declares || hasScheme(namespace) && asciiIRIBytes.Covers(namespace) && !strings.ContainsAny(namespace, "&'")
}
