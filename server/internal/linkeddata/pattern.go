package linkeddata

import (
	"regexp"
	"strings"

	"oslcd/internal/app/fragment"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// patternParts are the parameters of a pattern, each with the property that it fills.
var patternParts = [3]struct {
	name     string
	property rdf.IRI
}{{"subject", vocab.RDFSubject}, {"predicate", vocab.RDFPredicate}, {"object", vocab.RDFObject}}

func readPattern(x *exchange.Exchange) (fragment.Pattern, error) {
	var terms [len(patternParts)]rdf.Term
	for i, part := range patternParts {
		text, err := x.Only(part.name)
		if err != nil {
			return fragment.Pattern{}, err
		}
		var ok bool
		terms[i], ok = parseTerm(text)
		if !ok {
			return fragment.Pattern{}, fault.BadPatternTerm.With(part.name, text)
		}
	}
	return fragment.Pattern{Subject: terms[0], Predicate: terms[1], Object: terms[2], BaseURL: x.BaseURL}, nil
}

var languageTag = regexp.MustCompile(`^@[A-Za-z]+(-[A-Za-z0-9]+)*$`)

// parseTerm reads Hydra's explicit representation, in which a literal has no escapes.
func parseTerm(text string) (rdf.Term, bool) {
	end := strings.LastIndexByte(text, '"')
	switch {
	case text == "" || text == "?":
		return rdf.Term{}, true
	case text[0] == '?':
		return rdf.Blank(text[1:]), true
	case strings.HasPrefix(text, "_:"): // a client's own blank node, which is nothing here
		return rdf.IRI(text).Term(), true
	case text[0] != '"' || end == 0:
		iri, ok := parseIRI(text)
		return iri.Term(), ok
	}
	lexical, suffix := text[1:end], text[end+1:]
	if datatype, typed := strings.CutPrefix(suffix, "^^"); typed {
		iri, ok := parseIRI(datatype)
		return rdf.Typed(lexical, iri), ok
	}
	return rdf.LangString(lexical, strings.TrimPrefix(suffix, "@")), suffix == "" || languageTag.MatchString(suffix)
}

// parseIRI reads an absolute IRI, with or without angle brackets.
func parseIRI(text string) (rdf.IRI, bool) {
	if strings.HasPrefix(text, "<") && strings.HasSuffix(text, ">") {
		text = text[1 : len(text)-1]
	}
	return rdf.IRI(text), absoluteIRI.MatchString(text)
}

var absoluteIRI = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9+.-]*:`)
