package index

import (
	"strings"

	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Form says how a value is written. An indexed value stands for all terms that are equal to it,
// such as 1 and "01"^^xsd:int. Together with a Form other than Irregular it gives the exact term.
type Form string

// The forms, apart from "@" followed by a language tag.
const (
	// Usual is the form of an IRI, a plain string, a canonical xsd:boolean or xsd:integer,
	// and an xsd:dateTime in UTC with milliseconds. An identifier of digits is a plain string.
	Usual Form = "="
	// Seconds is the form of an xsd:dateTime in UTC with no fraction.
	Seconds Form = "s"
	// PlainXML is the form of an rdf:XMLLiteral with no markup.
	PlainXML Form = "x"
	// Irregular says that only the record has the terms.
	Irregular Form = "?"
)

// formIn returns the form to index for a triple of a graph, whose value is of a kind. The index
// cannot tell which of several values has which form, so those must all be Usual.
func formIn(g rdf.Graph, t *rdf.Triple, kind literal.Kind) Form {
	form := FormOf(t.Predicate, t.Object, kind)
	if form == Usual || form == Irregular {
		return form
	}
	if len(g) > graphs.SmallGraph {
		return Irregular
	}
	for i := range g {
		if other := &g[i]; other != t && other.Predicate == t.Predicate && other.Subject == t.Subject {
			return Irregular
		}
	}
	return form
}

// FormOf returns the form of a property's value, whose key is of a kind.
func FormOf(property rdf.IRI, term rdf.Term, kind literal.Kind) Form {
	lexical, datatype := term.Value(), term.Datatype()
	numeric := vocab.XSDInteger
	if property == vocab.DCIdentifier {
		numeric = vocab.XSDString
	}
	switch {
	case kind == literal.Link,
		kind == literal.Text && datatype == vocab.XSDString,
		kind == literal.Boolean && (lexical == "true" || lexical == "false"),
		kind == literal.Number && datatype == numeric && isCanonicalInteger(lexical):
		return Usual
	case kind == literal.Text && term.Language() != "" && len(term.Language()) < maxValueLength:
		return Form("@" + term.Language())
	case kind == literal.Text && datatype == vocab.RDFXMLLiteral && !strings.ContainsAny(lexical, "<&"):
		return PlainXML
	case kind == literal.Instant && datatype == vocab.XSDDateTime:
		return formOfInstant(lexical)
	}
	return Irregular
}

// isCanonicalInteger reports whether a valid integer has no sign or zero to spare, and fits in an int64.
func isCanonicalInteger(lexical string) bool {
	digits := strings.TrimPrefix(lexical, "-")
	return lexical == "0" || len(digits) <= 18 && literal.IsDigits(digits) && digits[0] != '0'
}

// formOfInstant takes a valid xsd:dateTime.
func formOfInstant(lexical string) Form {
	const seconds, milliseconds = len("2006-01-02T15:04:05Z"), len("2006-01-02T15:04:05.000Z")
	switch {
	case len(lexical) < seconds || lexical[10] != 'T' || lexical[11:13] == "24" || lexical[len(lexical)-1] != 'Z':
	case len(lexical) == seconds:
		return Seconds
	case len(lexical) == milliseconds && lexical[19] == '.':
		return Usual
	}
	return Irregular
}
