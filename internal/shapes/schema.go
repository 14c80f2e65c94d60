package shapes

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/naming"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Schema is the set of a project's types.
type Schema struct {
	Shapes   []*Shape          // built-in ones first
	Prefixes map[string]string // the built-in ones and those of added shapes
	// Hierarchies has each hierarchy once, though subclasses share it.
	Hierarchies []*Hierarchy

	byClass      map[rdf.IRI]*Shape
	byCollection map[string]*Shape
	properties   map[rdf.IRI]*Property
	labels       map[rdf.Term]string
	links        map[rdf.IRI]Link

	optionalStates []rdf.IRI
}

// A Shape describes the resources of one class.
type Shape struct {
	Class       rdf.IRI
	Base        *Shape // the shape of the superclass, or nil
	Collection  string // the type's name in URLs, such as "changes"
	Title       string
	Description string
	Properties  []*Property // including inherited ones, in display order
	Workflow    *Workflow   // nil unless its resources have states
	Hierarchy   *Hierarchy  // nil unless its resources have parents and children
	Columns     []*Property // of its list, besides the identifier, title, state and date of change
	// IsFallback says that it is a built-in type that release 1 lacked, and that no added file describes it.
	IsFallback bool
	ShapeRules

	byDefinition    map[rdf.IRI]*Property
	declaredColumns declaredColumns
}

// ByClass returns the shape of a class, or nil.
func (s *Schema) ByClass(class rdf.IRI) *Shape { return s.byClass[class] }

// ByCollection returns the shape with a name in URLs, or nil.
func (s *Schema) ByCollection(name string) *Shape { return s.byCollection[name] }

// ByName returns the shape that a name typed by a user refers to: its collection, its
// title, or its class's IRI, prefixed name or local name. It returns nil if none.
func (s *Schema) ByName(name string) *Shape {
	var fallback *Shape
	for _, shape := range s.Shapes {
		names := []string{shape.Collection, shape.Title, string(shape.Class), s.Name(shape.Class), naming.LocalName(shape.Class)}
		switch {
		case !slices.ContainsFunc(names, func(n string) bool { return naming.SameName(n, name) }):
		case !shape.IsFallback:
			return shape
		case fallback == nil:
			fallback = shape
		}
	}
	return fallback
}

// ShapeOf returns the shape of a resource with the given types: that of the
// first one which has a shape, or of a subclass of it among the others.
func (s *Schema) ShapeOf(types iter.Seq[rdf.Term]) (found *Shape) {
	for class := range types {
		if shape := s.byClass[class.IRI()]; shape != nil && (found == nil || shape.Is(found.Class)) {
			found = shape
		}
	}
	return found
}

// Property returns a property as the first shape that has it describes it, or nil.
func (s *Schema) Property(definition rdf.IRI) *Property { return s.properties[definition] }

// Label returns the name that the shapes give an allowed value, or "".
func (s *Schema) Label(value rdf.Term) string { return s.labels[value] }

// Name returns an IRI with a prefix if one fits, and else in angle brackets.
func (s *Schema) Name(iri rdf.IRI) string { return prefixed(s.Prefixes, iri) }

func prefixed(prefixes map[string]string, iri rdf.IRI) string {
	best := ""
	for prefix, namespace := range prefixes {
		if namespace == naming.Namespace(iri) && (best == "" || prefix < best) {
			best = prefix
		}
	}
	if best == "" {
		return "<" + string(iri) + ">"
	}
	return best + ":" + naming.LocalName(iri)
}

// Show formats a value for an error message.
func (s *Schema) Show(value rdf.Term) string { return show(s.Prefixes, value) }

func show(prefixes map[string]string, value rdf.Term) string {
	switch {
	case value.IsIRI():
		return prefixed(prefixes, value.IRI())
	case value.IsBlank():
		return "[]"
	}
	return strconv.Quote(value.Value())
}

// Is reports whether the shape's class is the given one or a subclass of it.
func (s *Shape) Is(class rdf.IRI) bool {
	return s != nil && (s.Class == class || s.Base.Is(class))
}

// Root returns the shape of the topmost superclass, which may be the shape itself.
func (s *Shape) Root() *Shape {
	for s.Base != nil {
		s = s.Base
	}
	return s
}

// Classes returns the types that a resource of this shape has, the root first.
func (s *Shape) Classes() []rdf.Term {
	if s == nil {
		return nil
	}
	return append(s.Base.Classes(), s.Class.Term())
}

// Domain returns the OSLC domain that the shape belongs to, which is the
// namespace of its root class.
func (s *Shape) Domain() rdf.IRI { return rdf.IRI(naming.Namespace(s.Root().Class)) }

// Property returns one of the shape's properties, or nil.
func (s *Shape) Property(definition rdf.IRI) *Property { return s.byDefinition[definition] }

// IsState reports whether a property holds the state of the shape's workflow.
func (s *Shape) IsState(property rdf.IRI) bool {
	return s.Workflow != nil && s.Workflow.Property == property
}

// WorkflowSets reports whether a property is the state, is derived from it, or records an approval.
func (s *Shape) WorkflowSets(property rdf.IRI) bool {
	return s.IsState(property) || s.Workflow != nil && slices.Contains(s.Workflow.Derived, property) ||
		s.Approval() != nil && IsApprovalProperty(property)
}

// TitleProperties are those that can be a shape's TitleProperty, the preferred one first.
var TitleProperties = [...]rdf.IRI{vocab.DCTitle, vocab.FOAFName, vocab.RDFSLabel}

// TitleProperty returns the property that names a resource of this shape.
func (s *Shape) TitleProperty() rdf.IRI {
	for _, property := range TitleProperties {
		if s.Property(property) != nil {
			return property
		}
	}
	return vocab.DCTitle
}

func names(prefixes map[string]string, iris []rdf.IRI) string {
	all := make([]string, len(iris))
	for i, iri := range iris {
		all[i] = prefixed(prefixes, iri)
	}
	return strings.Join(all, ", ")
}
