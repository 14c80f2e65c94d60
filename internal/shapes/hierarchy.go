package shapes

import (
	"cmp"
	"slices"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Hierarchy arranges the resources of a shape, and of its subclasses, as parents and children.
type Hierarchy struct {
	Among  *Shape  // the shape that declares it
	Parent rdf.IRI // the link from a child to its parent
}

// addHierarchy gives a shape the hierarchy that it declares, with the link to its children.
func (b *builder) addHierarchy(shape *Shape) error {
	parent, d, err := b.declaredProperty(shape, terms.OwnParentProperty)
	switch {
	case err != nil || parent == "":
		return err
	case shape.Hierarchy != nil && shape.Hierarchy.Parent == parent:
		return nil
	case shape.Hierarchy != nil:
		return d.inFile(fault.DeclaredByBase.With(b.Name(shape.Class), b.Name(terms.OwnParentProperty), b.Name(shape.Base.Class)))
	}
	// A stored file may have made a built-in parent required or read-only, and must still load.
	if d.source != b.sources[0] && !canBeParent(shape, shape.Property(parent)) {
		return d.inFile(fault.BadParentProperty.With(b.Name(parent), b.Name(shape.Class)))
	}
	shape.Hierarchy = &Hierarchy{Among: shape, Parent: parent}
	b.Hierarchies = append(b.Hierarchies, shape.Hierarchy)
	if shape.Property(vocab.OwnChildren) == nil {
		*b.property(shape, vocab.OwnChildren) = Property{
			Definition: vocab.OwnChildren, Description: "The collection of the resources that have this one as a parent.",
			ValueType: vocab.OSLCResource, Representation: vocab.OSLCReference, schema: b.Schema,
		}
	}
	link := b.links[parent]
	link.InverseLabel = cmp.Or(link.InverseLabel, "Children")
	b.links[parent] = link
	return nil
}

// canBeParent reports whether a property can link a resource to others of its shape,
// and can be removed when its target is deleted.
func canBeParent(shape *Shape, p *Property) bool {
	return p != nil && p.IsLink() && p.Admits(shape) && !p.Required && !p.ReadOnly && !isServerProperty(p.Definition)
}

// addChildrenBacklink names a resource's children, unless its shape has a backlink for them.
func addChildrenBacklink(shape *Shape) {
	h := shape.Hierarchy
	if h == nil || slices.ContainsFunc(shape.Backlinks, func(l Backlink) bool { return l.Name == "children" && l.Property.Definition == h.Parent }) {
		return
	}
	shape.Backlinks = slices.Insert(shape.Backlinks, 0, Backlink{Name: "children", From: h.Among, Property: h.Among.Property(h.Parent)})
}
