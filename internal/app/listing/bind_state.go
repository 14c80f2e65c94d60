package listing

import (
	"bytes"
	"slices"

	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// withImplied widens a bound condition to the values that resources have without storing them: the
// initial state of an optional workflow, and that they have not changed since an approval.
func withImplied(condition query.Condition, schema *shapes.Schema) query.Condition {
	if !namesImplied(condition, schema) {
		return condition
	}
	return query.Rewrite(condition, func(term query.Condition) query.Condition {
		switch c := term.(type) {
		case query.Nested:
			return query.Nested{Property: c.Property, Where: withImplied(c.Where, schema)}
		case query.Inverse:
			return query.Inverse{Property: c.Property, Where: withImplied(c.Where, schema)}
		}
		property, either := propertyOf(term), query.Or{term}
		for _, shape := range schema.Shapes {
			if value := impliedValue(shape, property); !value.IsZero() && holdsOf(term, value) {
				either = append(either, query.And{ofShape(shape, schema), query.Not{Condition: query.Has{Property: property}}})
			}
		}
		if len(either) == 1 {
			return term
		}
		return either
	})
}

func namesImplied(condition query.Condition, schema *shapes.Schema) bool {
	names := func(c query.Condition) bool { return namesImplied(c, schema) }
	switch c := condition.(type) {
	case query.And:
		return slices.ContainsFunc(c, names)
	case query.Or:
		return slices.ContainsFunc(c, names)
	case query.Not:
		return names(c.Condition)
	case query.Nested:
		return names(c.Where)
	case query.Inverse:
		return names(c.Where)
	}
	property := propertyOf(condition)
	return property == terms.OwnChangedSinceApproval || schema.IsOptionalState(property)
}

func impliedValue(shape *shapes.Shape, property rdf.IRI) rdf.Term {
	switch {
	case shape.HasOptionalWorkflow() && shape.IsState(property):
		return rdf.String(shape.Workflow.Initial.Status)
	case shape.Approval() != nil && property == terms.OwnChangedSinceApproval:
		return literal.OfBool(false)
	}
	return rdf.Term{}
}

// ofShape returns the condition that a record is a resource of a shape, and of none of its subclasses.
func ofShape(shape *shapes.Shape, schema *shapes.Schema) query.Condition {
	all := query.And{query.Equals(vocab.RDFType, shape.Class.Term()), query.Has{Property: vocab.OSLCServiceProvider}}
	for _, other := range schema.Shapes {
		if other.Base == shape {
			all = append(all, query.Not{Condition: query.Equals(vocab.RDFType, other.Class.Term())})
		}
	}
	return all
}

// propertyOf returns the property whose values a condition tests, or "".
func propertyOf(condition query.Condition) rdf.IRI {
	switch c := condition.(type) {
	case query.Compare:
		return c.Property
	case query.Between:
		return c.Property
	case query.Match:
		return c.Property
	case query.Has:
		return c.Property
	}
	return ""
}

// holdsOf reports whether a condition on a property is true of a resource that has one value of it.
func holdsOf(condition query.Condition, value rdf.Term) bool {
	property := propertyOf(condition)
	stands := func(operator query.Operator, other rdf.Term) bool {
		if !other.IsLiteral() || literal.KindOf(other.Datatype()) != literal.KindOf(value.Datatype()) {
			return false
		}
		order := bytes.Compare(literal.AppendKey(nil, property, value), literal.AppendKey(nil, property, other))
		return [...]bool{
			query.Equal: order == 0, query.Less: order < 0, query.LessOrEqual: order <= 0, query.Greater: order > 0, query.GreaterOrEqual: order >= 0,
		}[operator]
	}
	switch c := condition.(type) {
	case query.Compare:
		if c.Operator == query.NotEqual {
			return !slices.ContainsFunc(c.Values, func(v rdf.Term) bool { return stands(query.Equal, v) })
		}
		return slices.ContainsFunc(c.Values, func(v rdf.Term) bool { return stands(c.Operator, v) })
	case query.Between:
		return stands(query.GreaterOrEqual, c.From) && stands(query.LessOrEqual, c.To)
	case query.Match:
		return literal.KindOf(value.Datatype()) == literal.Text && c.Test()(value.Value())
	}
	return property != terms.OwnChangedSinceApproval // which is shown only where it is stored
}
