package expr

import (
	"math"
	"strconv"
	"strings"

	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

const (
	xsdDuration        rdf.IRI = vocab.XSD + "duration"
	xsdDayTimeDuration rdf.IRI = vocab.XSD + "dayTimeDuration"
)

// A kind is a value's type. Numbers are in the order of promotion.
type kind uint8

const (
	kindError kind = iota
	kindBlank
	kindIRI
	kindInteger
	kindDecimal
	kindFloat
	kindDouble
	kindBoolean
	kindDate
	kindDateTime
	kindDuration
	kindString
	kindLangString
	kindMarkup   // rdf:XMLLiteral or rdf:HTML
	kindIllTyped // a number or boolean with an invalid lexical form
	kindOther    // any other literal
)

type flags uint8

const (
	flagCanonical  flags = 1 << iota // an xsd:integer whose term is the canonical form of n
	flagBig                          // an integer or decimal that does not fit n; its term has the digits
	flagScientific                   // a float or double that is written with an exponent
	flagZoned                        // a date or time that has a zone
	flagMillis                       // a time that is written with three fraction digits
)

// A Value is an RDF term with its meaning. The zero Value is an error, or unbound.
type Value struct {
	// term is zero for a computed number, boolean, time or duration.
	term rdf.Term
	// n is an exact number's coefficient, a float's bits, a boolean's 0 or 1, or the seconds of
	// a duration or since 1970, rounded down.
	n int64
	// fraction is the number of a decimal's fraction digits, or the nanoseconds after n.
	fraction int32
	zone     int16 // minutes east of UTC
	kind     kind
	flags    flags
}

// Of returns the value of a term.
func Of(term rdf.Term) Value {
	switch {
	case term.IsLiteral():
		v := parseLiteral(term.Value(), term.Datatype())
		v.term = term
		return v
	case term.IsIRI():
		return Value{term: term, kind: kindIRI}
	case term.IsBlank():
		return Value{term: term, kind: kindBlank}
	}
	return Value{}
}

func parseLiteral(lexical string, datatype rdf.IRI) Value {
	var v Value
	invalid := kindIllTyped
	switch datatype {
	case vocab.XSDString:
		return Value{kind: kindString}
	case vocab.RDFLangString:
		return Value{kind: kindLangString}
	case vocab.RDFXMLLiteral, vocab.RDFHTML:
		return Value{kind: kindMarkup}
	case vocab.XSDInteger:
		v = parseExact(lexical, kindInteger)
	case vocab.XSDDecimal:
		v = parseExact(lexical, kindDecimal)
	case vocab.XSDFloat:
		v = parseFloat(lexical, kindFloat)
	case vocab.XSDDouble:
		v = parseFloat(lexical, kindDouble)
	case vocab.XSDBoolean:
		v = parseBoolean(lexical)
	case vocab.XSDDateTime, vocab.XSDDateTimeStamp:
		v, invalid = parseTime(lexical, kindDateTime), kindOther
	case vocab.XSDDate:
		v, invalid = parseTime(lexical, kindDate), kindOther
	case xsdDayTimeDuration, xsdDuration:
		v, invalid = parseDuration(lexical), kindOther
	default:
		if !literal.IsInteger(datatype) {
			return Value{kind: kindOther}
		}
		v = parseDerivedInteger(lexical, datatype)
	}
	if v.IsError() {
		v.kind = invalid
	}
	return v
}

func parseBoolean(lexical string) Value {
	if b, ok := literal.ParseBoolean(lexical); ok {
		return Boolean(b)
	}
	return Value{}
}

// String returns an xsd:string.
func String(text string) Value { return Value{term: rdf.String(text), kind: kindString} }

// Integer returns an xsd:integer.
func Integer(n int64) Value { return Value{n: n, kind: kindInteger, flags: flagCanonical} }

// Boolean returns an xsd:boolean.
func Boolean(b bool) Value {
	if b {
		return Value{n: 1, kind: kindBoolean}
	}
	return Value{kind: kindBoolean}
}

// UTC returns the xsd:dateTime of a Unix time, in the zone Z and with 0 or 3 fraction digits.
func UTC(seconds int64, nanos int32, fractionDigits int) (v Value) {
	v.SetUTC(seconds, nanos, fractionDigits)
	return v
}

// SetUTC is UTC without a copy.
func (v *Value) SetUTC(seconds int64, nanos int32, fractionDigits int) {
	v.term, v.n, v.fraction, v.zone, v.kind, v.flags = rdf.Term{}, seconds, nanos, 0, kindDateTime, flagZoned
	if fractionDigits == 3 {
		v.flags |= flagMillis
	}
}

// IsError reports whether v is an error, or unbound.
func (v Value) IsError() bool { return v.kind == kindError }

// Term returns the value as a term, which is zero for an error.
func (v Value) Term() rdf.Term {
	if !v.term.IsZero() || v.kind == kindError {
		return v.term
	}
	return rdf.Typed(v.lexical(), v.datatype())
}

// Size returns the bytes of the text that the value refers to.
func (v Value) Size() int { return len(v.term.Value()) }

// Int returns the number, if Term is the canonical xsd:integer of an int64.
func (v Value) Int() (int64, bool) {
	if v.flags&flagCanonical == 0 {
		return 0, false
	}
	return v.n, true
}

// Truth returns the effective boolean value, if there is one.
func (v Value) Truth() (truth, ok bool) {
	if v.kind == kindBoolean {
		return v.n != 0, true
	}
	return v.truthOfOther()
}

func (v *Value) truthOfOther() (truth, ok bool) {
	switch v.kind {
	case kindInteger, kindDecimal:
		if v.is(flagBig) {
			return strings.ContainsAny(v.term.Value(), "123456789"), true
		}
		return v.n != 0, true
	case kindFloat, kindDouble:
		return math.Abs(v.float()) > 0, true
	case kindString, kindLangString:
		return v.term.Value() != "", true
	}
	return false, v.kind == kindIllTyped
}

func (v *Value) is(f flags) bool  { return v.flags&f != 0 }
func (v *Value) isLiteral() bool  { return v.kind > kindIRI }
func (v *Value) isNumber() bool   { return v.kind >= kindInteger && v.kind <= kindDouble }
func (v *Value) isFloating() bool { return v.kind == kindFloat || v.kind == kindDouble }
func (v *Value) isTime() bool     { return v.kind == kindDate || v.kind == kindDateTime }

var computedDatatypes = [kindOther + 1]rdf.IRI{
	kindInteger: vocab.XSDInteger, kindDecimal: vocab.XSDDecimal, kindFloat: vocab.XSDFloat, kindDouble: vocab.XSDDouble,
	kindBoolean: vocab.XSDBoolean, kindDate: vocab.XSDDate, kindDateTime: vocab.XSDDateTime, kindDuration: xsdDayTimeDuration,
}

func (v *Value) datatype() rdf.IRI {
	if v.term.IsZero() {
		return computedDatatypes[v.kind]
	}
	return v.term.Datatype()
}

// lexical returns a literal's lexical form or an IRI's text.
func (v *Value) lexical() string {
	switch {
	case !v.term.IsZero():
		return v.term.Value()
	case v.kind == kindBoolean:
		return strconv.FormatBool(v.n != 0)
	case v.kind == kindInteger:
		return strconv.FormatInt(v.n, 10)
	}
	var buffer [maxLexicalBytes]byte
	return string(v.appendLexical(buffer[:0]))
}

// maxLexicalBytes is room for what appendLexical appends.
const maxLexicalBytes = 48

// appendLexical appends the lexical form of a value that has no term.
func (v *Value) appendLexical(b []byte) []byte {
	switch v.kind {
	case kindInteger, kindDecimal:
		return appendDecimal(b, v.n, int(v.fraction))
	case kindFloat, kindDouble:
		return v.appendFloat(b)
	case kindBoolean:
		return strconv.AppendBool(b, v.n != 0)
	case kindDate, kindDateTime:
		return v.appendTime(b)
	case kindDuration:
		return v.appendDuration(b)
	}
	return b
}
