package ops

import (
	"oslcd/internal/fault"
	"oslcd/internal/query"
	"oslcd/internal/schema"
	"oslcd/internal/site"
	"oslcd/internal/value"
	"oslcd/rdf"
	"oslcd/vocab"
)

// CurrentUser is the text that stands for the caller in a query.
const CurrentUser = "{currentUser}"

// A binder gives a parsed query its meaning: IRIs in their stored form, and
// each value read as its property's type.
type binder struct {
	site   *site.Site // nil if the IRIs are in their stored form
	schema *schema.Schema
	caller Caller
	err    error
}

func (b *binder) iri(iri rdf.IRI) rdf.IRI {
	if b.site == nil {
		return iri
	}
	return b.site.Local(iri)
}

// indexed returns a property that a condition or a sort key names. It refuses a
// computed one, which is in no index and would seem to be absent everywhere.
func (b *binder) indexed(property rdf.IRI) rdf.IRI {
	property = b.iri(property)
	if p := b.schema.Property(property); p != nil && p.Computed && b.err == nil {
		b.err = fault.ComputedInQuery.With(b.schema.Name(property))
	}
	return property
}

func eachBound(iris []rdf.IRI, bind func(rdf.IRI) rdf.IRI) []rdf.IRI {
	bound := make([]rdf.IRI, len(iris))
	for i, iri := range iris {
		bound[i] = bind(iri)
	}
	return bound
}

func (b *binder) query(q query.Query, shape *schema.Shape) query.Query {
	bound := query.Query{Where: b.condition(q.Where, shape), Search: q.Search}
	for _, key := range q.OrderBy {
		bound.OrderBy = append(bound.OrderBy, query.SortKey{Path: eachBound(key.Path, b.indexed), Descending: key.Descending})
	}
	return bound
}

// condition binds a condition on resources of a shape, or of any if that is nil.
func (b *binder) condition(condition query.Condition, shape *schema.Shape) query.Condition {
	return query.Rewrite(condition, func(term query.Condition) query.Condition { return b.term(term, shape) })
}

func (b *binder) term(condition query.Condition, shape *schema.Shape) query.Condition {
	switch c := condition.(type) {
	case query.Compare:
		bound := query.Compare{Property: b.indexed(c.Property), Operator: c.Operator}
		p := b.property(bound.Property, shape)
		for _, v := range c.Values {
			bound.Values = b.appendReadings(bound.Values, p, v)
		}
		return stored(bound)
	case query.Match:
		c.Property = b.indexed(c.Property)
		return c
	case query.Has:
		return stored(query.Has{Property: b.indexed(c.Property)})
	case query.Nested:
		bound := query.Nested{Property: c.Property, Where: b.condition(c.Where, nil)}
		if c.Property != vocab.OSLCDiscussedBy {
			bound.Property = b.indexed(c.Property)
		}
		if labelled := withLabel(b.property(bound.Property, shape), c.Where); labelled != nil {
			return query.Or{query.Equals(bound.Property, labelled...), bound}
		}
		return stored(bound)
	case query.Inverse:
		return query.Inverse{Property: b.indexed(c.Property), Where: b.condition(c.Where, nil)}
	case query.Is:
		return query.Is(eachBound(c, b.iri))
	}
	return condition
}

// property returns what the shapes say of a property, which may be nothing.
func (b *binder) property(definition rdf.IRI, shape *schema.Shape) *schema.Property {
	if shape != nil && shape.Property(definition) != nil {
		return shape.Property(definition)
	}
	if p := b.schema.Property(definition); p != nil {
		return p
	}
	return &schema.Property{Definition: definition}
}

// appendReadings appends the values that a term can mean for a property.
func (b *binder) appendReadings(values []rdf.Term, p *schema.Property, term rdf.Term) []rdf.Term {
	text, quoted := term.Value(), term.Datatype() == vocab.XSDString
	if len(p.Allowed) > 0 {
		if chosen, ok := p.Choose(term); ok {
			return append(values, chosen)
		}
	}
	switch {
	case term.IsIRI():
		return append(values, b.iri(term.IRI()).Term())
	case quoted && text == CurrentUser && b.caller.Person == "":
		return values
	case quoted && text == CurrentUser:
		return append(values, b.caller.Person.Term())
	case !quoted && !isComparable(text, term.Datatype()):
		b.refuse(p, term, term.Datatype())
		return values
	case text == "" || p.Definition == vocab.DCIdentifier:
		return append(values, term)
	case p.ValueType == "" || p.Definition == vocab.FOAFMbox:
		return b.appendGuesses(append(values, term), term)
	case p.IsLink():
		return b.appendLinks(append(values, term), text)
	case value.KindOf(p.ValueType) == value.Text && value.KindOf(term.Datatype()) != value.Text:
		return append(values, rdf.String(text))
	case !quoted:
		return append(values, term)
	case value.KindOf(p.ValueType) == value.Text:
		// A title may be stored as XML or as a string, in which "<br/>" is no markup.
		if marked := rdf.Typed(text, p.ValueType); value.PlainText(marked) != text {
			values = append(values, marked)
		}
		return append(values, term)
	}
	datatype := p.ValueType
	if value.KindOf(datatype) == value.Number {
		datatype = numberType(text)
	}
	if !isComparable(text, datatype) {
		b.refuse(p, term, p.ValueType)
	}
	return append(values, rdf.Typed(text, datatype))
}

// isComparable is value.Valid, but takes a date for an instant and the reverse.
func isComparable(lexical string, datatype rdf.IRI) bool {
	if value.KindOf(datatype) == value.Instant {
		_, ok := value.ParseInstant(lexical)
		return ok
	}
	return value.Valid(lexical, datatype)
}

func numberType(lexical string) rdf.IRI {
	if value.Valid(lexical, vocab.XSDDecimal) {
		return vocab.XSDDecimal
	}
	return vocab.XSDDouble
}

// appendGuesses appends all else that a quoted text spells.
func (b *binder) appendGuesses(values []rdf.Term, term rdf.Term) []rdf.Term {
	switch text := term.Value(); {
	case term.Datatype() != vocab.XSDString:
	case text == "true" || text == "false":
		return append(values, rdf.Typed(text, vocab.XSDBoolean))
	case value.Valid(text, numberType(text)):
		return append(values, rdf.Typed(text, numberType(text)))
	case isComparable(text, vocab.XSDDateTime):
		return append(values, rdf.Typed(text, vocab.XSDDateTime))
	case schema.IsURI(text):
		return b.appendLinks(append(values, rdf.Typed(text, vocab.XSDAnyURI)), text)
	}
	return values
}

// appendLinks appends the resource that a text names by its URI or its identifier.
func (b *binder) appendLinks(values []rdf.Term, text string) []rdf.Term {
	if IsIdentifier(text) {
		return append(values, ResourceIRI(text).Term())
	}
	return append(values, b.iri(rdf.IRI(text)).Term())
}

func (b *binder) refuse(p *schema.Property, term rdf.Term, datatype rdf.IRI) {
	if b.err == nil {
		b.err = fault.NotComparable.With(b.schema.Name(p.Definition), b.schema.Show(term), b.schema.Name(datatype))
	}
}
