package shapes

import (
	"cmp"
	"slices"
	"strconv"

	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/rdf"
	"oslcd/vocab"
)

// An Attribute is an optional property that an import has given one type in one project,
// such as a spreadsheet's custom column. It is stored as JSON.
type Attribute struct {
	Class       rdf.IRI `json:"class"`
	Definition  rdf.IRI `json:"property"`
	Title       string  `json:"title,omitempty"`
	Description string  `json:"description,omitempty"`
	ValueType   rdf.IRI `json:"valueType,omitempty"` // "" allows anything
	// HasFixedType says that its source has declared the ValueType. A spreadsheet's is only a guess from its cells.
	HasFixedType bool     `json:"fixedType,omitempty"`
	Many         bool     `json:"many,omitempty"`
	Choices      []string `json:"choices,omitempty"` // the only texts that it takes, in order; none for any
}

// Widen returns the attribute as it must be to take the values of another too. Its names stay.
func (a Attribute) Widen(other Attribute) Attribute {
	a.Title, a.Description, a.Many = cmp.Or(a.Title, other.Title), cmp.Or(a.Description, other.Description), a.Many || other.Many
	a.ValueType, a.HasFixedType = widerType(a.ValueType, other.ValueType), a.HasFixedType || other.HasFixedType
	if len(a.Choices) == 0 || len(other.Choices) == 0 {
		a.Choices = nil
		return a
	}
	a.Choices = slices.Clone(a.Choices)
	for _, choice := range other.Choices {
		if !slices.Contains(a.Choices, choice) {
			a.Choices = append(a.Choices, choice)
		}
	}
	return a
}

// widerType returns the type that takes the values of two, or "" if that must take anything.
func widerType(a, b rdf.IRI) rdf.IRI {
	areNumbers := literal.KindOf(a) == literal.Number && literal.KindOf(b) == literal.Number
	switch {
	case a == "" || b == "":
		return ""
	case areNumbers && literal.IsInteger(a) && !literal.IsInteger(b), a == vocab.XSDString && b == vocab.RDFXMLLiteral:
		return b
	case areNumbers && !literal.IsInteger(a), compatible(a, b):
		return a
	}
	return ""
}

// addAttributes gives each shape the attributes of its class and superclasses. What a file of shapes
// says of a property wins, and an attribute of a type that is gone is left out, so none can fail a build.
func (b *builder) addAttributes(attributes []Attribute) {
	for _, shape := range b.Shapes {
		names := map[string]bool{}
		for _, p := range shape.Properties {
			names[p.Name] = true
		}
		for _, a := range attributes {
			if !shape.Is(a.Class) || shape.Property(a.Definition) != nil {
				continue
			}
			p, local := b.property(shape, a.Definition), naming.LocalName(a.Definition)
			p.Name = local
			for n := 2; names[p.Name]; n++ {
				p.Name = local + strconv.Itoa(n)
			}
			names[p.Name] = true
			p.Title, p.Description = cmp.Or(a.Title, inWords(local)), a.Description
			p.ValueType, p.Many, p.IsAttribute = a.ValueType, a.Many, true
			for _, choice := range a.Choices {
				p.Allowed = append(p.Allowed, Choice{Value: rdf.String(choice), Label: choice})
			}
			b.properties[p.Definition] = cmp.Or(b.properties[p.Definition], p)
		}
	}
}
