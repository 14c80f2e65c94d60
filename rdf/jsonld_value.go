package rdf

import (
	"strconv"
	"strings"

	"github.com/piprate/json-gold/ld"

	"oslcd/internal/base/charset"
	"oslcd/internal/base/jsontree"
)

// wouldBeDropped ends the reason for refusing valid JSON-LD of which a part means nothing in RDF.
const wouldBeDropped = "; JSON-LD would drop this data" + charset.Unsupported

// isFutureKeyword reports whether name has the form that JSON-LD keeps for later keywords.
func isFutureKeyword(name string) bool {
	return len(name) > 1 && name[0] == '@' && letterBytes.Covers(name[1:]) && !ld.IsKeyword(name)
}

// expandName applies terms, prefixes and @vocab to a name at v. What comes back
// may still be relative, a keyword, or "" for a term that is defined as null.
func (r *ldReader) expandName(c *ldContext, name string, vocabulary bool, v *jsontree.Node) (string, error) {
	start, rest := "", name
	prefix, suffix, prefixed := strings.Cut(name, ":")
	term, defined := c.TermDefinitions[name]
	switch prefixTerm := c.TermDefinitions[prefix]; {
	case ld.IsKeyword(name):
	case isFutureKeyword(name):
		return "", v.Fail("expected a keyword of JSON-LD 1.1, found " + excerpt(name) + wouldBeDropped)
	case vocabulary && defined && term == nil:
		return "", nil
	case vocabulary && defined:
		start, rest = term.ID, ""
	case prefixed && prefix != "" && (prefix == "_" || strings.HasPrefix(suffix, "//")):
	case prefixed && prefix != "" && prefixTerm != nil && prefixTerm.Prefix != nil && *prefixTerm.Prefix:
		start, rest = prefixTerm.ID, suffix
	case vocabulary && c.Values.Vocab != nil && !hasScheme(name):
		start = *c.Values.Vocab
	}
	if err := r.countExpansion(len(start)); err != nil {
		return "", v.Wrap(err)
	}
	return start + rest, nil
}

// resource returns the IRI or blank node that the name at v stands for.
func (r *ldReader) resource(c *ldContext, name string, vocabulary bool, v *jsontree.Node) (Term, error) {
	expanded, err := r.expandName(c, name, vocabulary, v)
	if err != nil {
		return Term{}, err
	}
	if label, blank := strings.CutPrefix(expanded, "_:"); blank {
		return labelledBlank(label), nil
	}
	if ld.IsKeyword(expanded) || expanded == "" && name != "" {
		return Term{}, v.Fail("expected an IRI, found " + excerpt(name) + ", which stands for none")
	}
	iri, err := r.checkedIRI(c.base, expanded)
	if err != nil && c.base == "" && iriBytes.Covers(expanded) { // it is relative
		return Term{}, v.Fail(err.Error() + wouldBeDropped)
	}
	return iri.Term(), v.Wrap(err)
}

// scalar returns what a string, number or boolean means under a key.
func (r *ldReader) scalar(c *ldContext, key string, v *jsontree.Node) (Term, error) {
	term, coercion := c.TermDefinitions[key], ""
	if term != nil && term.Type != "@none" {
		coercion = term.Type
	}
	switch {
	case coercion == "@id" || coercion == "@vocab":
		if v.Kind == jsontree.String {
			return r.resource(c, v.Text, coercion == "@vocab", v)
		}
		return ldLiteral(v, "")
	case coercion != "":
		if err := r.countExpansion(len(coercion)); err != nil {
			return Term{}, v.Wrap(err)
		}
		datatype, err := r.checkedIRI("", coercion)
		if err != nil {
			return Term{}, v.Wrap(err)
		}
		return ldLiteral(v, datatype)
	case v.Kind != jsontree.String:
		return ldLiteral(v, "")
	}
	language := c.language(term)
	return LangString(v.Text, language), v.Wrap(r.countExpansion(len(language)))
}

// valueObject returns the literal of an object with @value, or zero if that is null.
func (r *ldReader) valueObject(o *ldObject) (Term, error) {
	if err := o.allowOnly("@value", "@type", "@language", "@index", "@direction"); err != nil {
		return Term{}, err
	}
	value, typed, language, direction := o.keyword("@value"), o.unlessNull("@type"), o.unlessNull("@language"), o.unlessNull("@direction")
	switch {
	case direction != nil && direction.Text != "ltr" && direction.Text != "rtl":
		return Term{}, direction.Fail(`expected "ltr" or "rtl" as a direction`)
	case typed != nil && (language != nil || direction != nil):
		return Term{}, typed.Fail("expected no @type beside @language or @direction")
	case typed != nil && o.typeContext.isKeyword(typed.Text, "@json"):
		return jsonLiteral(value)
	case value.Kind == jsontree.Null:
		return Term{}, nil
	case value.Kind == jsontree.Array || value.Kind == jsontree.Object:
		return Term{}, unexpectedJSON(value, "a string, a number or a boolean")
	case language == nil && typed == nil:
		return ldLiteral(value, "")
	case language == nil:
		datatype, err := r.resource(o.typeContext, typed.Text, true, typed)
		if err == nil && (typed.Kind != jsontree.String || !datatype.IsIRI()) {
			err = typed.Fail("expected one IRI as the type of a value")
		}
		if err != nil {
			return Term{}, err
		}
		return ldLiteral(value, datatype.IRI())
	case value.Kind != jsontree.String:
		return Term{}, unexpectedJSON(value, "a string, since it has a language,")
	case language.Kind != jsontree.String || !isLanguageTag(language.Text):
		return Term{}, language.Fail(notALanguage(language.Text))
	}
	return LangString(value.Text, language.Text), nil
}

// ldLiteral gives a scalar its datatype, or if that is "" its natural one. Numbers
// take the forms that JSON-LD prescribes, but keep all their digits.
func ldLiteral(v *jsontree.Node, datatype IRI) (Term, error) {
	lexical, natural := v.Text, xsdString
	switch v.Kind {
	case jsontree.Boolean:
		natural = xsdBoolean
	case jsontree.Number:
		const maxZeros, integerDigits = 100, 21
		n, ok := parseDecimal(v.Text)
		whole := n.point >= len(n.digits) && (n.point <= integerDigits || isPlainInteger(v.Text))
		switch {
		case datatype == xsdDecimal && numberType(v.Text) != xsdDouble:
		case !ok || datatype == xsdDecimal && max(n.point, -n.point) > len(n.digits)+maxZeros:
			return Term{}, v.Fail("expected a number with a smaller exponent, found " + excerpt(v.Text) + charset.Unsupported)
		case datatype == xsdDecimal || whole && datatype != xsdDouble:
			lexical, natural = n.plain(), xsdInteger
		default:
			lexical, natural = n.scientific(), xsdDouble
		}
	}
	if datatype == "" {
		datatype = natural
	}
	return Typed(lexical, datatype), nil
}

// A decimal is 0.digits times ten to the power of point.
type decimal struct {
	sign, digits string // digits has no zero at either end
	point        int
}

func parseDecimal(number string) (n decimal, ok bool) {
	mantissa, exponent, scaled := strings.Cut(strings.ToLower(number), "e")
	if scaled {
		power, err := strconv.ParseInt(exponent, 10, 30)
		if err != nil {
			return n, false
		}
		n.point = int(power)
	}
	if magnitude, negative := strings.CutPrefix(mantissa, "-"); negative {
		n.sign, mantissa = "-", magnitude
	}
	whole, fraction, _ := strings.Cut(mantissa, ".")
	significant := strings.TrimLeft(whole+fraction, "0")
	n.point += len(significant) - len(fraction)
	n.digits = strings.TrimRight(significant, "0")
	if n.digits == "" {
		return decimal{digits: "0", point: 1}, true
	}
	return n, true
}

func (n decimal) plain() string {
	switch {
	case n.point >= len(n.digits):
		return n.sign + n.digits + strings.Repeat("0", n.point-len(n.digits))
	case n.point > 0:
		return n.sign + n.digits[:n.point] + "." + n.digits[n.point:]
	}
	return n.sign + "0." + strings.Repeat("0", -n.point) + n.digits
}

func (n decimal) scientific() string {
	fraction := n.digits[1:]
	if fraction == "" {
		fraction = "0"
	}
	return n.sign + n.digits[:1] + "." + fraction + "E" + strconv.Itoa(n.point-1)
}
