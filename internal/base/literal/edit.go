package literal

import (
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/net/html"

	"oslcd/internal/base/xmltext"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Display says how a format shows a literal's language and datatype.
type Display uint8

// The ways to show a literal.
const (
	// Exact states the language and the datatype, so a client says what it means.
	Exact Display = iota
	// Lexical shows the lexical form alone, which for markup has the tags.
	Lexical
	// Plain shows only PlainText.
	Plain
)

// Edited returns the value that a client means by a text which it sends in the
// place of an old literal: one of the same language or datatype. A text that is
// invalid for that datatype is a plain string.
func Edited(old rdf.Term, text string, as Display) rdf.Term {
	datatype := old.Datatype()
	switch {
	case old.Language() != "":
		return rdf.LangString(text, old.Language())
	case IsMarkup(old) && as == Plain:
		return withPlainText(old, text)
	case datatype == vocab.RDFXMLLiteral:
		return rdf.Typed(wellFormed(text), datatype)
	case old.IsLiteral() && Valid(text, datatype):
		return rdf.Typed(text, datatype)
	}
	return rdf.String(text)
}

// EditedNumber is Edited for a JSON number, which cannot tell 2 from 2.0.
func EditedNumber(old, number rdf.Term, as Display) rdf.Term {
	text, datatype := number.Value(), old.Datatype()
	if KindOf(datatype) != Number || !Valid(text, datatype) {
		return number
	}
	if as == Plain {
		return rdf.Typed(text, datatype)
	}
	// Lexical shows the other numeric datatypes, and these two only if they are spelled like another.
	switch {
	case datatype == vocab.XSDDecimal && number.Datatype() == vocab.XSDInteger:
		return rdf.Typed(text+".0", datatype)
	case datatype == vocab.XSDDouble && number.Datatype() != vocab.XSDDouble:
		return rdf.Typed(text+"e0", datatype)
	}
	return number
}

// strayMarkup matches an ampersand with the entity that it may begin, and a "<" that begins no tag.
var strayMarkup = regexp.MustCompile(`&(?:#?\w+;)?|<(?:[^\pL_/!?&<]|$)`)

// wellFormed returns markup as XML. It escapes a stray "&" or "<", and replaces
// HTML's entities. If that is not enough, all of it is taken for text.
func wellFormed(markup string) string {
	const maxDepth = 1000
	if xmltext.WellFormed(markup, maxDepth) {
		return markup
	}
	repaired := strayMarkup.ReplaceAllStringFunc(markup, func(stray string) string { return escape(html.UnescapeString(stray)) })
	if xmltext.WellFormed(repaired, maxDepth) {
		return repaired
	}
	return escape(markup)
}

func escape(text string) string {
	if !strings.ContainsAny(text, "&<>\r") {
		return text
	}
	return string(xmltext.AppendText(nil, text))
}

// AsFloat returns a number as a float64, and whether it has just the digits that a
// program would print for that. It reports false for any other term.
func AsFloat(term rdf.Term) (number float64, isShortest, ok bool) {
	if KindOf(term.Datatype()) != Number {
		return 0, false, false
	}
	number, err := strconv.ParseFloat(term.Value(), 64)
	digits := func(text string) string {
		mantissa, _, _ := strings.Cut(strings.ToLower(text), "e")
		return strings.Trim(strings.Replace(mantissa, ".", "", 1), "+-0")
	}
	return number, digits(term.Value()) == digits(strconv.FormatFloat(number, 'e', -1, 64)), err == nil
}
