package cm1

import (
	"slices"
	"strings"

	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	v1 "oslcd/server/internal/oslc/v1"
	"oslcd/store/query"
	"oslcd/vocab"
)

// asShown turns a condition on what CM 1.0 shows into one on what is stored.
func (n *names) asShown(condition query.Condition) query.Condition {
	return query.Rewrite(condition, n.termAsShown)
}

func (n *names) termAsShown(condition query.Condition) query.Condition {
	switch c := condition.(type) {
	case query.Nested:
		return query.Nested{Property: c.Property, Where: n.asShown(c.Where)}
	case query.Inverse:
		return query.Inverse{Property: c.Property, Where: n.asShown(c.Where)}
	case query.Has:
		if c.Property == vocab.DCType {
			return query.Or{c, n.ofKind(func(*shapes.Shape) bool { return true })}
		}
	case query.Match:
		if c.Property == vocab.DCType {
			fitting := n.ofKind(func(shape *shapes.Shape) bool { return c.Test()(kindOf(shape)) })
			return query.Or{c, query.And{query.Not{Condition: query.Has{Property: vocab.DCType}}, fitting}}
		}
		if p := n.schema.Property(c.Property); p != nil && p.IsPerson() {
			return query.Or{c, query.Nested{Property: c.Property, Where: query.Match{Property: vocab.FOAFName, Parts: c.Parts, Negated: c.Negated}}}
		}
	case query.Compare:
		if c.Operator == query.Equal || c.Operator == query.NotEqual {
			return n.equality(c)
		}
	}
	return condition
}

// equality adds what else shows as one of the values: a class as dc:type, a
// person as a name, and a state as one of Jazz's variables.
func (n *names) equality(c query.Compare) query.Condition {
	equal, present := query.Or{query.Equals(c.Property, c.Values...)}, n.asShown(query.Has{Property: c.Property})
	switch p := n.schema.Property(c.Property); {
	case c.Property == vocab.DCType:
		equal = append(equal, n.ofKind(func(shape *shapes.Shape) bool {
			return slices.ContainsFunc(c.Values, func(v rdf.Term) bool { return n.shapeNamed(v) == shape })
		}))
	case c.Property == vocab.CMStatus || c.Property == vocab.CMState:
		closed := query.Equals(vocab.CMClosed, literal.OfBool(true))
		if slices.Contains(c.Values, rdf.String("{incomplete}")) {
			equal, present = append(equal, query.Not{Condition: closed}), query.And{}
		}
		if slices.Contains(c.Values, rdf.String("{complete}")) {
			equal, present = append(equal, closed), query.And{}
		}
	case p != nil && p.IsPerson():
		called := func(operator query.Operator) query.Condition {
			return query.Nested{Property: c.Property, Where: query.Compare{Property: vocab.FOAFName, Operator: operator, Values: c.Values}}
		}
		if c.Operator == query.NotEqual { // one of several people may be another
			return query.And{c, query.Or{query.Not{Condition: called(query.Equal)}, called(query.NotEqual)}}
		}
		equal = append(equal, called(query.Equal))
	}
	switch {
	case len(equal) == 1:
		return c
	case c.Operator == query.NotEqual:
		return query.And{present, query.Not{Condition: equal}}
	}
	return equal
}

// ofKind returns the condition that a change request is of a kind that passes a test.
func (n *names) ofKind(test func(*shapes.Shape) bool) query.Condition {
	var classes []rdf.Term
	for _, shape := range n.schema.Shapes {
		if kindOf(shape) != "" && test(shape) {
			classes = append(classes, shape.Class.Term())
		}
	}
	return query.Equals(vocab.RDFType, classes...)
}

// kindOf returns the dc:type that a subclass of change request stands for, or "".
func kindOf(shape *shapes.Shape) string {
	if v1.DomainOf(shape) != v1.CM || shape.Class == vocab.CMChangeRequestClass {
		return ""
	}
	return strings.ToLower(naming.LocalName(shape.Class))
}

// shapeNamed returns the kind of change request that a dc:type names, as a word
// or at the end of a URI, or nil.
func (n *names) shapeNamed(term rdf.Term) *shapes.Shape {
	text := strings.TrimSpace(term.Value())
	for _, text := range [...]string{text, naming.LocalName(rdf.IRI(text))} {
		if shape := n.schema.ByName(text); v1.DomainOf(shape) == v1.CM {
			return shape
		}
	}
	return nil
}
