// Package lenient reads dates, numbers, booleans and lists as people and
// their spreadsheets write them. It never guesses: an ambiguous text is
// refused unless the caller names the convention.
package lenient

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

// Normalize returns a text without the differences that a reader cannot see: space
// around it, other line ends than LF, and decomposed accents.
func Normalize(text string) string {
	text = strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' })
	if strings.Contains(text, "\r") {
		text = lineEnds.Replace(text)
	}
	return norm.NFC.String(text)
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// NormalizeCode is Normalize for a code rather than prose. It also gives full-width letters
// and digits their usual form, and makes one space of any run of them.
func NormalizeCode(text string) string {
	return strings.Join(strings.Fields(norm.NFKC.String(Normalize(text))), " ")
}

// Fold returns a name's letters and digits in lower case, which is all that
// counts when names are compared.
func Fold(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKC.String(name))
}

// Boolean reads a boolean as a spreadsheet writes one, in English or German.
func Boolean(text string) (rdf.Term, bool) {
	switch strings.ToLower(NormalizeCode(text)) {
	case "true", "wahr":
		return literal.OfBool(true), true
	case "false", "falsch":
		return literal.OfBool(false), true
	}
	return rdf.Term{}, false
}

// YesOrNo is Boolean for a text that must be a boolean, so "yes" and "x" count too.
func YesOrNo(text string) (rdf.Term, bool) {
	switch strings.ToLower(NormalizeCode(text)) {
	case "yes", "y", "ja", "j", "x", "1", "✓", "✔":
		return literal.OfBool(true), true
	case "no", "n", "nein", "0":
		return literal.OfBool(false), true
	}
	return Boolean(text)
}

// Value reads a date, a number or a boolean as every write and every query
// does: in XSD's lexical form, or else in any other that is unambiguous, such as
// 2024-01-31 14:30 -0500 and 1,5, but not 01/02/2024. The datatype gives the kind
// of value alone, so the result may be a date for a dateTime, or a decimal for an integer.
func Value(text string, datatype rdf.IRI) (rdf.Term, bool) {
	var related []rdf.IRI
	var lenient func() (rdf.Term, bool)
	switch literal.KindOf(datatype) {
	case literal.Instant:
		related = []rdf.IRI{vocab.XSDDateTime, vocab.XSDDate}
		lenient = func() (rdf.Term, bool) { return Date(text, "") }
	case literal.Number:
		related = []rdf.IRI{vocab.XSDDecimal, vocab.XSDDouble}
		lenient = func() (rdf.Term, bool) { return Number(text, "") }
	case literal.Boolean:
		lenient = func() (rdf.Term, bool) { return Boolean(text) }
	default:
		return rdf.Term{}, false
	}
	if literal.Valid(text, datatype) {
		return rdf.Typed(strings.TrimSpace(text), datatype), true
	}
	if read, ok := lenient(); ok {
		return read, true
	}
	for _, other := range related {
		if literal.Valid(text, other) {
			return rdf.Typed(strings.TrimSpace(text), other), true
		}
	}
	return rdf.Term{}, false
}

// ValuesInURL is Value for a text from a URL, where a + that was not escaped arrives
// as a space. It returns the reading of the text as it is, and then the one with a +
// for its last space, each if it is valid.
func ValuesInURL(text string, datatype rdf.IRI) (readings []rdf.Term) {
	if read, ok := Value(text, datatype); ok {
		readings = append(readings, read)
	}
	text = strings.TrimSpace(text)
	if at := strings.LastIndexByte(text, ' '); at >= 0 {
		read, ok := Value(text[:at]+"+"+text[at+1:], datatype)
		// 2024-01-31 05:00 is a time of day, unless a day with its zone is wanted.
		if ok && (readings == nil || datatype == vocab.XSDDate && read.Datatype() == datatype) {
			readings = append(readings, read)
		}
	}
	return readings
}

// either returns the result of two readings of a text, unless both are valid and differ. A zero term is an invalid one.
func either(a, b rdf.Term) (rdf.Term, bool) {
	switch {
	case a.IsZero():
		return b, !b.IsZero()
	case b.IsZero() || a == b:
		return a, true
	}
	return rdf.Term{}, false
}
