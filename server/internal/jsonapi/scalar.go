package jsonapi

import (
	"math"
	"strconv"
	"strings"
	"time"

	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/jsontree"
	"oslcd/internal/base/lenient"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/server/internal/jsonbytes"
	"oslcd/vocab"
)

// The first and the last instant that xsd:dateTime holds in four digits of year.
var (
	earliest = time.Date(0, time.January, 1, 0, 0, 0, 0, time.UTC)
	latest   = time.Date(10000, time.January, 1, 0, 0, 0, -1, time.UTC)
)

// appendScalar appends a value of a field that is no link. It reports false for
// one that the field's form cannot show, as a shape added later may cause.
func (f *field) appendScalar(b []byte, term rdf.Term, in *baseurl.Base) ([]byte, bool) {
	form := f.form
	if kind := literal.KindOf(term.Datatype()); form == untypedForm && kind == literal.Number {
		form = numberForm
	} else if form == untypedForm && kind == literal.Boolean {
		form = booleanForm
	}
	switch {
	case term.IsBlank():
		return b, false
	case form == numberForm:
		return jsonbytes.Number(b, strings.TrimSpace(term.Value()))
	case form == booleanForm:
		truth, ok := literal.ParseBoolean(term.Value())
		return strconv.AppendBool(b, truth), ok
	case form == instantForm:
		instant, ok := literal.ParseInstant(term.Value())
		return strconv.AppendInt(b, instant.UnixMilli(), 10), ok
	case term.IsLiteral():
		return jsonbytes.String(b, literal.PlainText(term)), true
	}
	for _, choice := range f.property.Allowed {
		if choice.Value == term {
			return jsonbytes.String(b, choice.Label), true
		}
	}
	return jsonbytes.String(b, string(in.Absolute(term.IRI()))), true
}

// scalarOf returns the value that a node stands for in a field that is no link. Whether the
// shape allows that value is left to package resource.
func (f *field) scalarOf(n *jsontree.Node) (rdf.Term, error) {
	takes := func(form form) bool { return f.form == form || f.form == untypedForm }
	refusal := fault.NotAText
	switch {
	case f.form == instantForm:
		return f.instantOf(n)
	case n.Kind == jsontree.Number && takes(numberForm):
		return numberOf(n.Text, f.property.ValueType), nil
	case n.Kind == jsontree.Boolean && takes(booleanForm):
		return literal.OfBool(n.Text == "true"), nil
	case f.form == numberForm:
		refusal = fault.NotANumber
	case f.form == booleanForm:
		refusal = fault.NotABoolean
	case n.Kind == jsontree.String:
		return rdf.String(n.Text), nil
	}
	return rdf.Term{}, refusal.With(f.name, n.String())
}

// numberOf returns a JSON number as one of a datatype or, if that is "", of the
// narrowest that holds it. JSON does not tell 5 from 5.0 and 5e0.
func numberOf(text string, datatype rdf.IRI) rdf.Term {
	if datatype == "" {
		return jsonbytes.NumberLiteral(text)
	}
	if !literal.Valid(text, datatype) {
		if n, err := strconv.ParseFloat(text, 64); err == nil {
			plain := strconv.FormatFloat(n, 'f', -1, 64)
			key := func(lexical string) string {
				return string(literal.AppendKey(nil, "", rdf.Typed(lexical, vocab.XSDDecimal)))
			}
			if strings.ContainsAny(text, "eE") || key(plain) == key(text) { // no digit is lost
				text = plain
			}
		}
	}
	return rdf.Typed(text, datatype)
}

func (f *field) instantOf(n *jsontree.Node) (rdf.Term, error) {
	read, _ := lenient.Value(n.Text, vocab.XSDDateTime)
	instant, ok := literal.ParseInstant(read.Value())
	if n.Kind == jsontree.Number {
		milliseconds, err := strconv.ParseFloat(n.Text, 64)
		ok = err == nil && math.Abs(milliseconds) < 1<<53
		instant = time.UnixMilli(int64(math.Floor(milliseconds))).UTC()
	}
	switch {
	case !ok || instant.Before(earliest) || instant.After(latest):
		return rdf.Term{}, fault.NotATime.With(f.name, n.String())
	case f.property.ValueType == vocab.XSDDate:
		return rdf.Typed(instant.Format(time.DateOnly), vocab.XSDDate), nil
	}
	return rdf.Typed(literal.OfTime(instant).Value(), f.property.ValueType), nil
}
