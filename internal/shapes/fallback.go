package shapes

import (
	"cmp"
	"slices"
	"strconv"

	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/vocab"
)

// The built-in types that release 1 lacked are fallbacks. A file that was written for that release may
// describe the same classes, or use their names for its own, and must mean what it meant then. So these
// types are declared after all added files, and supply only what those leave open.

// isFallback reports whether a declaration is the built-in one of such a type.
func (b *builder) isFallback(class rdf.IRI, d declaration) bool {
	return d.source == b.sources[0] && (naming.Namespace(class) == vocab.QM || class == terms.OwnHeadingClass || class == terms.OwnNoteClass)
}

// declareFallbacks declares those types, once all files are declared.
func (b *builder) declareFallbacks() {
	builtin := b.sources[0]
	for _, n := range builtin.typed(vocab.OSLCResourceShapeClass) {
		class, d := n.one(vocab.OSLCDescribes).IRI(), declaration{n, builtin}
		if b.isFallback(class, d) {
			b.addDeclaration(class, d)
			b.byClass[class].IsFallback = len(b.declarations[class]) == 1
		}
	}
}

// applyFallback gives a shape the names and properties that it still lacks. If a file
// describes the class too, that file alone says what is required.
func (b *builder) applyFallback(shape *Shape, d declaration) error {
	shape.Collection = cmp.Or(shape.Collection, b.freeCollection(shape, d.text(terms.OwnCollection)))
	shape.Title = cmp.Or(shape.Title, d.text(vocab.DCTitle))
	shape.Description = cmp.Or(shape.Description, d.text(vocab.DCDescription))
	for _, described := range d.all(vocab.OSLCProperty) {
		definition := described.one(vocab.OSLCPropertyDefinition).IRI()
		if shape.Property(definition) != nil {
			continue
		}
		p := b.property(shape, definition)
		if err := b.describe(p, described); err != nil {
			return err
		}
		p.isFallback, p.Required = true, p.Required && shape.IsFallback
		if definition == vocab.DCTitle {
			shape.Properties = slices.Insert(shape.Properties[:len(shape.Properties)-1], 0, p)
		}
	}
	if shape.declaredColumns.source != nil {
		shape.declaredColumns.considered = len(shape.Properties)
		return nil
	}
	if !shape.IsFallback && slices.ContainsFunc(shape.Properties, func(p *Property) bool { return !p.isFallback && p.suitsColumn() }) {
		return nil // the file's own properties make the columns
	}
	return b.declareColumns(shape, d)
}

// freeCollection returns a fallback's usual name in URLs, with a number if another type has that name.
func (b *builder) freeCollection(shape *Shape, usual string) string {
	taken := map[string]bool{}
	for _, other := range b.Shapes {
		if other == shape {
			continue
		}
		var name string
		for _, d := range b.declarations[other.Class] {
			name = cmp.Or(name, d.text(terms.OwnCollection))
		}
		taken[cmp.Or(name, plural(naming.LocalName(other.Class)))] = true
	}
	name := usual
	for n := 2; taken[name]; n++ {
		name = usual + strconv.Itoa(n)
	}
	return name
}

// listBuiltinFirst moves the shapes that files describe after the fallbacks, once all are complete.
func (b *builder) listBuiltinFirst() {
	b.Shapes = moveToEnd(b.Shapes, func(shape *Shape) bool { return b.declarations[shape.Class][0].source != b.sources[0] })
}

// Preferred returns the shapes with the fallbacks last, for a choice in which the first one wins.
func (s *Schema) Preferred() []*Shape {
	return moveToEnd(s.Shapes, func(shape *Shape) bool { return shape.IsFallback })
}

// moveToEnd returns a copy of a list with some items last, and both parts in their order.
func moveToEnd[T any](list []T, moves func(T) bool) []T { //nolint:forbidigo // a type parameter
	var first, last []T
	for _, item := range list {
		if moves(item) {
			last = append(last, item)
		} else {
			first = append(first, item)
		}
	}
	return append(first, last...)
}

// IsFallback reports whether only a fallback describes the property.
func (p *Property) IsFallback() bool { return p.isFallback }
