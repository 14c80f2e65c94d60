// Package query has what store.View.Find takes and returns: a tree of conditions,
// sort keys, and pages.
//
// A condition is true or false of a record's subject. It compares by value, so 1
// equals "01"^^xsd:int, and a text without a language equals that text in any.
package query

import "oslcd/rdf"

// AnyProperty is the wildcard * in the place of a property.
const AnyProperty rdf.IRI = "*"

// UUID stands for a resource's UUID, at the end of a SortKey's path.
const UUID rdf.IRI = "uuid"

// A Query asks for the resources that meet a condition, in an order.
type Query struct {
	// Where is the condition; nil matches everything.
	Where Condition
	// Search holds full-text terms. A resource must match one of them, and
	// matches a term if it has all of the term's words. A term that ends in *
	// takes its last word as a prefix. Results sort by score before OrderBy.
	Search []string
	// Patterns, unless it is nil, limits the result to the records that may contain a triple that
	// matches one of them, about any node. A zero part matches anything. Some records without such a
	// triple may remain; store.View.Match is exact.
	Patterns []rdf.Triple
	// OrderBy lists the sort keys. Ties are broken by order of creation.
	OrderBy []SortKey
}

// A Condition is true or false of a resource. It is one of And, Or, Not,
// Compare, Between, Match, Has, Nested, Inverse and Is, as a value and not a pointer.
// A nil Condition is true of everything.
type Condition interface{ condition() }

// And is true if all of its conditions are, and so when it is empty.
type And []Condition

// Or is true if one of its conditions is, and so never when it is empty.
type Or []Condition

// Not is true if its condition is false.
type Not struct{ Condition Condition }

// An Operator is one of the six comparisons.
type Operator uint8

// The comparisons.
const (
	Equal Operator = iota
	NotEqual
	Less
	LessOrEqual
	Greater
	GreaterOrEqual
)

// Compare is true if the property has a value that stands in the relation to
// one of Values or, for NotEqual, that equals none of them. So "in" is Equal
// with several values. Only values of one kind are ordered: numbers among
// numbers, dates among dates, and so on.
type Compare struct {
	Property rdf.IRI
	Operator Operator
	Values   []rdf.Term
}

// Between is true if one and the same value of the property lies from From to
// To, both included.
type Between struct {
	Property rdf.IRI
	From, To rdf.Term
}

// Match is true if the property has a text that matches a pattern, ignoring case. The pattern is
// Parts with any text between each two, so "*seal*" is {"", "seal", ""}. Negated asks for a text
// that does not match.
type Match struct {
	Property rdf.IRI
	Parts    []string
	Negated  bool
}

// Has is true if the property has a value.
type Has struct{ Property rdf.IRI }

// Nested is true if the property leads to a node that meets Where.
type Nested struct {
	Property rdf.IRI
	Where    Condition
}

// Inverse is true if a resource that meets Where, or any resource if Where is
// nil, links here by the property.
type Inverse struct {
	Property rdf.IRI
	Where    Condition
}

// Is is true of the resources with these IRIs.
type Is []rdf.IRI

func (And) condition()     {}
func (Or) condition()      {}
func (Not) condition()     {}
func (Compare) condition() {}
func (Between) condition() {}
func (Match) condition()   {}
func (Has) condition()     {}
func (Nested) condition()  {}
func (Inverse) condition() {}
func (Is) condition()      {}

// Equals returns the condition that property has one of the values.
func Equals(property rdf.IRI, values ...rdf.Term) Condition {
	return Compare{Property: property, Operator: Equal, Values: values}
}

// Rewrite returns a condition in which replace has been applied to each leaf under its And, Or and
// Not. It does not descend into a Nested or an Inverse.
func Rewrite(condition Condition, replace func(term Condition) Condition) Condition {
	each := func(conditions []Condition) []Condition {
		rewritten := make([]Condition, len(conditions))
		for i, c := range conditions {
			rewritten[i] = Rewrite(c, replace)
		}
		return rewritten
	}
	switch c := condition.(type) {
	case And:
		return And(each(c))
	case Or:
		return Or(each(c))
	case Not:
		return Not{Rewrite(c.Condition, replace)}
	}
	return replace(condition)
}

// A SortKey orders resources by the value at the end of a path of properties.
// Of several values the one that sorts first counts. Resources without a value
// come last in either direction, unless there is a Default.
type SortKey struct {
	Path       []rdf.IRI
	Descending bool
	// Rank, if set, gives the ascending order of some values. All others follow them in either direction.
	Rank []rdf.Term
	// Default, if set, is the value by which a resource without one sorts.
	Default rdf.Term
}
