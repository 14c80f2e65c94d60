package listing

import (
	"regexp"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/lenient"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// appendCandidates appends the values that a term can mean for a property. They
// include the one that a write of the same term stores.
func (b *binder) appendCandidates(values []rdf.Term, p *shapes.Property, operator query.Operator, term rdf.Term) []rdf.Term {
	text, quoted := term.Value(), term.Datatype() == vocab.XSDString
	if len(p.Allowed) > 0 {
		if chosen, ok := p.Choose(term); ok {
			return append(values, chosen)
		}
	}
	malformed := !literal.Valid(text, term.Datatype())
	switch kind := literal.KindOf(p.ValueType); {
	case term.IsIRI():
		return append(values, b.iri(term.IRI()).Term())
	case quoted && text == CurrentUser && b.caller.Person == "":
		return values
	case quoted && text == CurrentUser:
		return append(values, b.caller.Person.Term())
	case malformed && kind != literal.Text:
		if isEquality(operator) { // where no shape converts it, it is stored as it was sent
			values = append(values, term)
		}
		return append(values, b.parse(p, operator, term, term.Datatype())...)
	case malformed && b.parse(p, operator, term, term.Datatype()) == nil:
		return values
	case text == "" || p.Definition == vocab.DCIdentifier:
		return append(values, term)
	case p.ValueType == "" && !isLinkProperty(p) || p.Definition == vocab.FOAFMbox:
		return b.appendGuesses(append(values, term), term)
	case isLinkProperty(p):
		return b.appendLinks(append(values, term), strings.TrimSpace(text))
	case kind == literal.Text:
		return appendTexts(values, p, term)
	case kind == literal.Other && !quoted:
		return append(values, term, rdf.Typed(strings.TrimSpace(text), p.ValueType))
	case kind == literal.Other:
		return append(values, rdf.Typed(text, p.ValueType), rdf.Typed(strings.TrimSpace(text), p.ValueType))
	case quoted:
		return appendRounded(values, p, operator, b.parse(p, operator, term, p.ValueType)...)
	}
	if accepted, err := p.Accept(term); err == nil { // such as 1 for true
		term = accepted
	}
	return appendRounded(values, p, operator, term)
}

// isLinkProperty also knows the link to children, which no shape describes.
func isLinkProperty(p *shapes.Property) bool { return p.IsLink() || p.Definition == vocab.OwnChild }

func isEquality(operator query.Operator) bool {
	return operator == query.Equal || operator == query.NotEqual
}

// parse returns the dates, numbers or booleans that a literal can be parsed as, and
// refuses it if there is none. For < and > it returns only the first.
func (b *binder) parse(p *shapes.Property, operator query.Operator, term rdf.Term, datatype rdf.IRI) []rdf.Term {
	candidates := lenient.ValuesInURL(term.Value(), datatype)
	if candidates == nil && literal.KindOf(datatype) == literal.Instant {
		candidates = outOfRange(term.Value())
	}
	if candidates == nil {
		b.refuse(p, term, datatype)
	} else if !isEquality(operator) {
		return candidates[:1]
	}
	return candidates
}

var farYear = regexp.MustCompile(`^(-\d{4,}|[1-9]\d{4,})(-.*)$`)

// outOfRange reads a date whose year XSD allows but no write does, which clients send
// for "no limit", as an instant before or after all that a property of dates can hold.
func outOfRange(text string) []rdf.Term {
	parts := farYear.FindStringSubmatch(text)
	if parts == nil || lenient.ValuesInURL("2000"+parts[2], vocab.XSDDateTime) == nil {
		return nil
	}
	if text[0] == '-' {
		return []rdf.Term{rdf.Typed("0000-01-01T00:00:00+23:59", vocab.XSDDateTime)}
	}
	return []rdf.Term{rdf.Typed("9999-12-31T24:00:00-23:59", vocab.XSDDateTime)}
}

// appendRounded appends values, and numbers also as a property of floats holds
// them. Such a property can hold exact numbers too.
func appendRounded(values []rdf.Term, p *shapes.Property, operator query.Operator, terms ...rdf.Term) []rdf.Term {
	floats := p.ValueType == vocab.XSDFloat || p.ValueType == vocab.XSDDouble
	for _, term := range terms {
		if !floats || literal.KindOf(term.Datatype()) != literal.Number {
			values = append(values, term)
			continue
		}
		values = append(values, rdf.Typed(term.Value(), p.ValueType))
		if operator != query.Less && operator != query.Greater {
			values = append(values, term)
		}
	}
	return values
}

// appendTexts appends what a literal means for a property of texts.
func appendTexts(values []rdf.Term, p *shapes.Property, term rdf.Term) []rdf.Term {
	text := term.Value()
	if literal.KindOf(term.Datatype()) != literal.Text {
		return append(values, rdf.String(text))
	}
	// A title may be stored as XML or as a string, in which "<br/>" is no markup.
	if marked := rdf.Typed(text, p.ValueType); term.Datatype() == vocab.XSDString && literal.PlainText(marked) != text {
		values = append(values, marked)
	}
	return append(values, term)
}

// appendGuesses appends the other values that a quoted text can be parsed as.
func (b *binder) appendGuesses(values []rdf.Term, term rdf.Term) []rdf.Term {
	switch text := term.Value(); {
	case term.Datatype() != vocab.XSDString:
		return values
	case text == "true" || text == "false":
		return append(values, rdf.Typed(text, vocab.XSDBoolean))
	case literal.Valid(text, vocab.XSDDecimal):
		return append(values, rdf.Typed(text, vocab.XSDDecimal))
	case literal.Valid(text, vocab.XSDDouble):
		return append(values, rdf.Typed(text, vocab.XSDDouble))
	case naming.IsURI(text):
		return b.appendLinks(append(values, rdf.Typed(text, vocab.XSDAnyURI)), text)
	}
	return append(values, lenient.ValuesInURL(term.Value(), vocab.XSDDateTime)...)
}

// orByName widens a bound comparison of a link to the names of people, or else the
// titles, in the original one, since a link's field takes those too.
func (b *binder) orByName(bound query.Condition, p *shapes.Property, original query.Compare) query.Condition {
	if !isLinkProperty(p) || len(p.Allowed) > 0 || !isEquality(original.Operator) {
		return bound
	}
	nameProperty := vocab.DCTitle
	if p.IsPerson() {
		nameProperty = vocab.FOAFName
	}
	var names []rdf.Term
	for _, v := range original.Values {
		name := shapes.NameOfPerson(v)
		if name != "" && name != CurrentUser && !literal.IsDigits(name) && (p.IsPerson() || !b.isIdentifier(name)) {
			names = append(names, rdf.String(name))
		}
	}
	if names == nil {
		return bound
	}
	return b.orLinkedTo(bound, p.Definition, original.Operator, query.Equals(nameProperty, names...))
}

// isIdentifier reports whether a text is the identifier of a resource that the caller may read.
func (b *binder) isIdentifier(text string) bool {
	if !resource.IsIdentifier(text) {
		return false
	}
	_, err := b.reader.Get(resource.IRIOf(text))
	return err == nil
}

// orLinkedTo widens a bound = or != of a link to the targets that meet a condition.
func (b *binder) orLinkedTo(bound query.Condition, link rdf.IRI, operator query.Operator, target query.Condition) query.Condition {
	named := b.toStoredLinks(query.Nested{Property: link, Where: target})
	if operator == query.Equal {
		return query.Or{bound, named}
	}
	another := b.toStoredLinks(query.Nested{Property: link, Where: query.Not{Condition: target}})
	return query.And{bound, query.Or{query.Not{Condition: named}, another}}
}

// appendLinks appends the resource that a text names by its URI or its identifier.
func (b *binder) appendLinks(values []rdf.Term, text string) []rdf.Term {
	if resource.IsIdentifier(text) {
		return append(values, resource.IRIOf(text).Term())
	}
	return append(values, b.iri(rdf.IRI(text)).Term())
}

func (b *binder) refuse(p *shapes.Property, term rdf.Term, datatype rdf.IRI) {
	if b.err == nil {
		b.err = fault.NotComparable.With(b.schema.Name(p.Definition), b.schema.Show(term), b.schema.Name(datatype))
	}
}
