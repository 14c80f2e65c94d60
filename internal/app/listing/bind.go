package listing

import (
	"slices"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// CurrentUser is the text that stands for the caller in a query.
const CurrentUser = "{currentUser}"

// A binder prepares a parsed query for the store: it converts IRIs to their stored
// form, and parses each value as its property's type.
type binder struct {
	baseURL *baseurl.Base // nil if the IRIs are in their stored form
	schema  *shapes.Schema
	caller  access.Caller
	reader  *resource.Reader
	err     error
}

func (b *binder) iri(iri rdf.IRI) rdf.IRI {
	if b.baseURL == nil {
		return iri
	}
	return b.baseURL.Local(iri)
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

func (b *binder) query(l Listing) query.Query {
	q := l.Query
	where := b.condition(q.Where, l.In.Shape)
	if l.seesFormerStates(b.reader) {
		where = withFormerStates(b.reader, where, l.In)
	}
	bound := query.Query{Where: withImplied(where, b.schema), Search: q.Search}
	for _, key := range q.OrderBy {
		bound.OrderBy = append(bound.OrderBy, query.SortKey{Path: eachBound(key.Path, b.indexed), Descending: key.Descending})
	}
	bound.OrderBy = ranked(b.reader, bound.OrderBy, l)
	return bound
}

// condition binds a condition on resources of a shape, or of any if that is nil.
func (b *binder) condition(condition query.Condition, shape *shapes.Shape) query.Condition {
	return query.Rewrite(condition, func(term query.Condition) query.Condition { return b.term(term, shape) })
}

func (b *binder) term(condition query.Condition, shape *shapes.Shape) query.Condition {
	if isTraced(condition) {
		return b.toTraced(condition)
	}
	switch c := condition.(type) {
	case query.Compare:
		bound := query.Compare{Property: b.indexed(c.Property), Operator: c.Operator}
		p := b.property(bound.Property, shape)
		for _, v := range c.Values {
			bound.Values = b.appendCandidates(bound.Values, p, c.Operator, v)
			if shape == nil && len(p.Allowed) > 0 && isEquality(c.Operator) {
				bound.Values = b.appendChoicesOfAnyType(bound.Values, bound.Property, v)
			}
		}
		if !isEquality(c.Operator) {
			bound = byRank(bound, b.schema.WithSubtypes(shape, p).Allowed)
		}
		return b.orByName(b.toStoredLinks(bound), p, c)
	case query.Match:
		c.Property = b.indexed(c.Property)
		return c
	case query.Has:
		return b.toStoredLinks(query.Has{Property: b.indexed(c.Property)})
	case query.Nested:
		bound := query.Nested{Property: c.Property, Where: b.condition(c.Where, nil)}
		if c.Property != vocab.OSLCDiscussedBy {
			bound.Property = b.indexed(c.Property)
		}
		if labelled := withLabel(b.property(bound.Property, shape), c.Where); labelled != nil {
			return query.Or{query.Equals(bound.Property, labelled...), bound}
		}
		return b.toStoredLinks(bound)
	case query.Inverse:
		return query.Inverse{Property: b.indexed(c.Property), Where: b.condition(c.Where, nil)}
	case query.Is:
		return query.Is(eachBound(c, b.iri))
	}
	return condition
}

// appendChoicesOfAnyType appends what a term names among each type's allowed values of a property.
func (b *binder) appendChoicesOfAnyType(values []rdf.Term, property rdf.IRI, term rdf.Term) []rdf.Term {
	for _, shape := range b.schema.Shapes {
		if p := shape.Property(property); p != nil {
			if chosen, ok := p.Choose(term); ok && !slices.Contains(values, chosen) {
				values = append(values, chosen)
			}
		}
	}
	return values
}

// property returns what the shapes say of a property, which may be nothing.
func (b *binder) property(definition rdf.IRI, shape *shapes.Shape) *shapes.Property {
	if shape != nil && shape.Property(definition) != nil {
		return b.schema.WithSubtypes(shape, shape.Property(definition))
	}
	if p := b.schema.Property(definition); p != nil {
		return p
	}
	return &shapes.Property{Definition: definition}
}

// Bind returns a listing's query with its IRIs in their stored form and its values parsed,
// for a caller that evaluates it on something other than resources.
func Bind(r *resource.Reader, l Listing) (query.Query, error) {
	b := newBinder(r, l)
	q := b.query(l)
	return q, b.err
}
