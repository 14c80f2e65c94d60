package shapes

import (
	"errors"
	"slices"

	model "oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Schema is a set of shapes, one for each class. It never changes, and is safe for
// concurrent use. Make one with [Parse].
type Schema struct {
	model   *model.Schema
	shapes  []*Shape
	byModel map[*model.Shape]*Shape
}

func newSchema(built *model.Schema) *Schema {
	s := &Schema{model: built, byModel: map[*model.Shape]*Shape{}}
	for _, m := range built.Shapes {
		s.byModel[m] = &Shape{m}
		s.shapes = append(s.shapes, s.byModel[m])
	}
	return s
}

// Shapes returns all the shapes, the built-in ones first.
func (s *Schema) Shapes() []*Shape { return slices.Clone(s.shapes) }

// Shape returns the shape of a class, or nil if it has none.
func (s *Schema) Shape(class rdf.IRI) *Shape { return s.byModel[s.model.ByClass(class)] }

// ErrNoShape is returned for a description that has no rdf:type with a shape.
var ErrNoShape = errors.New("shapes: no rdf:type of the description has a shape")

// Validate is [Shape.Validate] with the shape of the description's rdf:type. Of
// several types, that is the first one with a shape, or a subclass of it among the
// others. The only error is [ErrNoShape].
func (s *Schema) Validate(d rdf.Description) ([]Violation, error) {
	shape := s.byModel[s.model.ShapeOf(d.Graph.Objects(d.Subject, vocab.RDFType))]
	if shape == nil {
		return nil, ErrNoShape
	}
	return shape.Validate(d), nil
}

// A Shape describes the resources of one class.
type Shape struct{ model *model.Shape }

// Class returns the class that the shape describes.
func (s *Shape) Class() rdf.IRI { return s.model.Class }

// Title returns the type's name for people, such as "Change request".
func (s *Shape) Title() string { return s.model.Title }

// Collection returns the type's name in URLs, such as "changes".
func (s *Shape) Collection() string { return s.model.Collection }

// Properties returns copies of the shape's properties, in display order. They include
// inherited ones, and those that the server sets.
func (s *Shape) Properties() []Property {
	properties := make([]Property, len(s.model.Properties))
	for i, p := range s.model.Properties {
		properties[i] = Property{
			Definition: p.Definition, Name: p.Name, Title: p.Title, Occurs: p.Occurs(),
			ValueType: p.ValueType, Range: slices.Clone(p.Range), ReadOnly: p.ReadOnly, Defaults: slices.Clone(p.Defaults),
		}
		for _, choice := range p.Allowed {
			properties[i].AllowedValues = append(properties[i].AllowedValues, choice.Value)
		}
	}
	return properties
}

// A Property is what a shape says of one property. More fields may be added.
type Property struct {
	Definition    rdf.IRI    // the property itself
	Name          string     // unique in its shape
	Title         string     // its name for people
	Occurs        rdf.IRI    // how many values, such as oslc:Exactly-one
	ValueType     rdf.IRI    // a datatype or a kind of resource; "" allows anything
	Range         []rdf.IRI  // the classes that a link is meant to lead to
	ReadOnly      bool       // only the server, or an import, sets it
	AllowedValues []rdf.Term // in order; empty allows anything. For a workflow's property, its states.
	Defaults      []rdf.Term // what a new resource gets if it has no value
}
