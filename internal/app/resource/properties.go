package resource

import (
	"context"
	"slices"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/naming"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// IsKnownProperty reports whether a property is in a shape of a project that the caller may read, or on a resource there.
func (r *Reader) IsKnownProperty(property rdf.IRI) bool {
	isInProject := func(p *catalog.Project) bool {
		return p.Schema.Property(property) != nil && r.Caller.RoleIn(p) >= access.CanRead
	}
	return property == query.AnyProperty || property == vocab.OwnChild ||
		r.Catalog.Schema.Property(property) != nil || slices.ContainsFunc(r.Catalog.Projects, isInProject) || r.uses(property)
}

func (r *Reader) uses(property rdf.IRI) bool {
	used, _ := r.View.Predicates(r.Context, property) // which fails only once the request has ended
	return len(used) > 0
}

// IsStandard reports whether a property is in a namespace that OSLC defines or
// builds on, where an unknown name is a typing error rather than an extension.
func IsStandard(property rdf.IRI) bool {
	switch naming.Namespace(property) {
	case vocab.OSLC, vocab.CM, vocab.RM, vocab.DC, vocab.RDF, vocab.Own:
		return true
	}
	return false
}

// PropertiesInUse returns the properties of all that the caller may see, for a
// protocol whose clients name one without its namespace.
func (r *Reader) PropertiesInUse() (properties []rdf.IRI, err error) {
	err = r.WithQueryTimeout(func(ctx context.Context) error {
		properties, err = r.View.Predicates(ctx)
		return err
	})
	return properties, err
}

// IsDerived reports whether a property is in no shape and no record, and is
// computed for the query or selection that names it.
func IsDerived(property rdf.IRI) bool {
	return property == vocab.OwnChild || property == vocab.OSLCComment || property == vocab.OSLCDiscussionAbout
}

// A Selection lists the properties to show of a resource.
type Selection []Selected

// Selected is one property to show, or AnyProperty. Nested, if it is not nil,
// lists what to show of the nodes that the property leads to.
type Selected struct {
	Property rdf.IRI
	Nested   Selection
}
