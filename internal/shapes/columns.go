package shapes

import (
	"slices"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/vocab"
)

// declaredColumns is a shape's oslcd:columns, with what it takes to resolve them.
type declaredColumns struct {
	declaration
	properties []rdf.Term
	// considered counts the shape's first properties, which that file could have
	// chosen. Later files and subclasses add the rest.
	considered int
}

// declareColumns records the columns that a declaration gives, in the place of earlier ones.
func (b *builder) declareColumns(shape *Shape, d declaration) error {
	if d.has(terms.OwnColumns) {
		items, ok := d.oneList(terms.OwnColumns)
		if !ok {
			return fault.NeedsList.With(b.Name(shape.Class), b.Name(terms.OwnColumns))
		}
		shape.declaredColumns = declaredColumns{declaration: d}
		for _, item := range items {
			shape.declaredColumns.properties = append(shape.declaredColumns.properties, item.term)
		}
	}
	if shape.declaredColumns.source == d.source && slices.ContainsFunc(b.declarations[shape.Class], shape.declaredColumns.is) {
		shape.declaredColumns.considered = len(shape.Properties)
	}
	return nil
}

func (c declaredColumns) is(d declaration) bool { return c.source == d.source && c.term == d.term }

// addColumns sets a shape's columns: the declared ones and then, while there is
// room, those properties with short values that the declaring file did not know.
func (b *builder) addColumns(shape *Shape) error {
	add := func(p *Property) {
		always := p.Definition == vocab.DCIdentifier || p.Definition == shape.TitleProperty() || p.Definition == vocab.DCModified || shape.IsState(p.Definition)
		if !always && !slices.Contains(shape.Columns, p) {
			shape.Columns = append(shape.Columns, p)
		}
	}
	declared := shape.declaredColumns
	for _, name := range declared.properties {
		p := shape.Property(name.IRI())
		if p == nil || p.Computed {
			return declared.inFile(fault.NotInShape.With(b.Name(terms.OwnColumns), show(declared.source.messagePrefixes(), name), b.Name(shape.Class)))
		}
		add(p)
	}
	const most = 4
	for _, p := range shape.Properties[declared.considered:] {
		if len(shape.Columns) < most && p.suitsColumn() {
			add(p)
		}
	}
	return nil
}

// suitsColumn reports whether a property's values are likely to be short and worth comparing.
func (p *Property) suitsColumn() bool {
	namespace := naming.Namespace(p.Definition)
	standard := namespace == vocab.DC || namespace == vocab.OSLC || namespace == vocab.CM
	short := !standard && !p.IsLink() && p.ValueType != vocab.RDFXMLLiteral
	return (short || len(p.Allowed) > 0 || p.IsFacet() || p.IsLink() && p.Required) && !p.Hidden && !p.ReadOnly && p.Definition != vocab.CMStatus
}

// IsFacet reports whether a link has few enough targets to filter and list by.
func (p *Property) IsFacet() bool {
	return p.Definition == vocab.DCContributor || p.IsLink() && slices.Contains(p.Range, vocab.OwnReleaseClass)
}
