package trace

import (
	"slices"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// Derivations returns the trace links by which a requirement can be derived from a resource, in its shape's order.
func Derivations(from *resource.Resource) []*shapes.Property {
	s := from.Project.Schema
	return slices.DeleteFunc(slices.Clone(from.Shape.Properties), func(p *shapes.Property) bool {
		return s.Link(p.Definition).Trace != shapes.Downstream || p.ReadOnly || !slices.Contains(p.Range, vocab.RMRequirementClass)
	})
}

// Derive creates a requirement that is linked to a resource by one of its Derivations. The new one holds the link if its shape has
// the inverse, so that the resource stays as it is. create makes it from a body that has that link, or nothing.
func Derive(w *resource.Writer, from *resource.Resource, link *shapes.Property, create func(rdf.Description) (*resource.Resource, error)) (*resource.Resource, error) {
	s := from.Project.Schema
	inverse := s.Link(link.Definition).Inverse
	isHeldByNew := s.ByClass(vocab.RMRequirementClass).Property(inverse) != nil
	body := rdf.Description{Subject: rdf.Blank("new")}
	if isHeldByNew {
		body.Graph.Add(body.Subject, inverse, from.Subject())
	}
	created, err := create(body)
	if err != nil || isHeldByNew {
		return created, err
	}
	_, err = w.Relink(from.IRI, resource.Precondition{}, link.Definition, []graphs.Link{{Target: created.Subject()}}, nil)
	return created, err
}
