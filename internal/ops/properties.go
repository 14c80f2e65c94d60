package ops

import (
	"context"
	"slices"

	"oslcd/internal/query"
	"oslcd/internal/schema"
	"oslcd/rdf"
	"oslcd/vocab"
)

// Knows reports whether a property is in some shape or on some resource that the caller may see.
func (r *Reader) Knows(property rdf.IRI) bool {
	return property == query.AnyProperty || property == vocab.OwnChild ||
		slices.ContainsFunc(r.Catalog.Projects, func(p *Project) bool { return p.Schema.Property(property) != nil }) ||
		r.view.UsesIn(r.ctx, r.scope, property)
}

// IsStandard reports whether a property is in a namespace that OSLC defines or
// builds on, where a name that nothing knows is a slip rather than an extension.
func IsStandard(property rdf.IRI) bool {
	switch schema.Namespace(property) {
	case vocab.OSLC, vocab.CM, vocab.RM, vocab.DC, vocab.RDF, vocab.Own:
		return true
	}
	return false
}

// CanSelect reports whether Select would take a property's name.
func (r *Reader) CanSelect(property rdf.IRI) bool {
	return r.checkKnown(&projection{fields: []field{{property: property}}}, r.binder(Listing{})) == nil
}

// PropertiesInUse returns the properties of all that the caller may see, for a
// protocol whose clients name one without its namespace.
func (r *Reader) PropertiesInUse() (properties []rdf.IRI, err error) {
	err = r.timed(func(ctx context.Context) error {
		properties, err = r.view.Properties(ctx, r.scope)
		return err
	})
	return properties, err
}
