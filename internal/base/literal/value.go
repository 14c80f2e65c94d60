// Package literal says what literals mean: which are numbers, dates, booleans or
// text, when two are equal, and how they are ordered.
package literal

import (
	"strconv"
	"strings"
	"time"

	"oslcd/rdf"
	"oslcd/vocab"
)

// A Kind is a family of values that can be compared with each other. Values of
// different kinds sort in the order of these constants, which are stored.
type Kind byte

// The kinds of value.
const (
	Boolean Kind = iota + 1
	Number
	Instant
	Text  // strings of any kind, and XML and HTML literals
	Other // any other datatype, and a literal that is invalid for its own
	Link
	Blank
)

// KindOf returns the kind of the valid literals of a datatype.
func KindOf(datatype rdf.IRI) Kind {
	switch datatype {
	case vocab.XSDString, vocab.RDFLangString, vocab.RDFXMLLiteral, vocab.RDFHTML:
		return Text
	case vocab.XSDBoolean:
		return Boolean
	case vocab.XSDDateTime, vocab.XSDDateTimeStamp, vocab.XSDDate:
		return Instant
	case vocab.XSDDecimal, vocab.XSDDouble, vocab.XSDFloat:
		return Number
	}
	if IsInteger(datatype) {
		return Number
	}
	switch name, _ := strings.CutPrefix(string(datatype), vocab.XSD); name {
	case "normalizedString", "token", "language", "Name", "NCName", "NMTOKEN": // which XSD derives from string
		return Text
	}
	return Other
}

// IsInteger reports whether datatype is xsd:integer or one derived from it.
func IsInteger(datatype rdf.IRI) bool {
	switch datatype {
	case vocab.XSDInteger, vocab.XSDLong, vocab.XSDInt, vocab.XSDShort, vocab.XSDByte,
		vocab.XSDNonNegativeInteger, vocab.XSDPositiveInteger, vocab.XSDNonPositiveInteger, vocab.XSDNegativeInteger,
		vocab.XSDUnsignedLong, vocab.XSDUnsignedInt, vocab.XSDUnsignedShort, vocab.XSDUnsignedByte:
		return true
	}
	return false
}

// Valid reports whether lexical is a way to write a value of the datatype.
// Datatypes that this package does not know accept anything.
func Valid(lexical string, datatype rdf.IRI) bool {
	switch KindOf(datatype) {
	case Boolean:
		_, ok := ParseBoolean(lexical)
		return ok
	case Number:
		_, ok := parseNumber(lexical, datatype)
		return ok
	case Instant:
		_, ok := ParseInstant(lexical)
		return ok && strings.Contains(lexical, "T") == (datatype != vocab.XSDDate)
	default:
		return true
	}
}

// ParseBoolean reads an xsd:boolean.
func ParseBoolean(lexical string) (value, ok bool) {
	switch strings.TrimSpace(lexical) {
	case "true", "1":
		return true, true
	case "false", "0":
		return false, true
	}
	return false, false
}

// IsTrue reports whether term is a literal that reads as true.
func IsTrue(term rdf.Term) bool {
	value, _ := ParseBoolean(term.Value())
	return value && term.IsLiteral()
}

var instantLayouts = [...]string{time.RFC3339, "2006-01-02T15:04:05", time.DateOnly, "2006-01-02Z07:00"}

// ParseInstant reads an xsd:dateTime, or an xsd:date as its first instant.
// Without a zone it is in UTC.
func ParseInstant(lexical string) (time.Time, bool) {
	lexical = strings.TrimSpace(lexical)
	// Package time also takes a one-digit hour and a decimal comma, which XSD does not.
	if len(lexical) < 10 || lexical[4] != '-' || strings.Contains(lexical, ",") ||
		len(lexical) > 13 && lexical[10] == 'T' && lexical[13] != ':' {
		return time.Time{}, false
	}
	if strings.HasPrefix(lexical[10:], "T24:00:00") {
		day, ok := ParseInstant(lexical[:11] + "00" + lexical[13:])
		return day.AddDate(0, 0, 1), ok && day.Nanosecond() == 0
	}
	for _, layout := range instantLayouts {
		if instant, err := time.Parse(layout, lexical); err == nil {
			return instant, true
		}
	}
	return time.Time{}, false
}

// OfTime returns an instant as the server writes it: in UTC, with milliseconds
// and at a fixed width, so that clients may compare timestamps as strings.
func OfTime(instant time.Time) rdf.Term {
	return rdf.Typed(instant.UTC().Format("2006-01-02T15:04:05.000Z"), vocab.XSDDateTime)
}

// OfBool returns an xsd:boolean.
func OfBool(b bool) rdf.Term { return rdf.Typed(strconv.FormatBool(b), vocab.XSDBoolean) }

// OfInt returns an xsd:integer.
func OfInt(n int) rdf.Term { return rdf.Typed(strconv.Itoa(n), vocab.XSDInteger) }

// IsDigits reports whether s is one or more ASCII digits.
func IsDigits(s string) bool {
	for i := range len(s) {
		if s[i] < '0' || s[i] > '9' {
			return false
		}
	}
	return s != ""
}
