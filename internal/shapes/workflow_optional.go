package shapes

import (
	"slices"

	"oslcd/internal/base/terms"
	"oslcd/rdf"
)

// An optional workflow is one that a type has gained after its resources were stored and its
// clients were written. It must not be in the way of either, nor of the shapes that were added before.

// HasOptionalWorkflow reports whether the shape has a workflow whose state a resource need not store.
func (s *Shape) HasOptionalWorkflow() bool { return s.Workflow != nil && s.Workflow.Optional }

// IsOptionalState reports whether a property holds the state of some type's optional workflow.
func (s *Schema) IsOptionalState(property rdf.IRI) bool {
	return slices.Contains(s.optionalStates, property)
}

// dropOptionalWorkflow removes the optional workflow that a shape has by inheritance or from the built-in
// files, if its own files give it another workflow or describe one of the properties that this would add.
func (b *builder) dropOptionalWorkflow(shape *Shape) error {
	declarations := b.declarations[shape.Class]
	builtin := slices.IndexFunc(declarations, func(d declaration) bool { return d.source == b.sources[0] && d.has(terms.OwnWorkflow) })
	workflow, others := shape.Workflow, declarations
	if builtin >= 0 && workflow == nil {
		named, err := b.namedWorkflow(shape, declarations[builtin], nil)
		if err != nil {
			return err
		}
		named.Property = declarations[builtin].one(terms.OwnStateProperty).IRI()
		workflow, others = named, slices.Delete(slices.Clone(declarations), builtin, builtin+1)
	}
	if workflow == nil || !workflow.Optional {
		return nil
	}
	replaced := slices.ContainsFunc(others, func(d declaration) bool { return d.has(terms.OwnWorkflow) })
	if replaced || workflow.clashesWith(shape) {
		shape.Workflow, b.declarations[shape.Class] = nil, others
	}
	return nil
}

// clashesWith reports whether a shape has a use of its own for a property that the workflow needs.
func (w *Workflow) clashesWith(shape *Shape) bool {
	has := func(property rdf.IRI) bool {
		isInherited := shape.Base != nil && shape.Base.IsState(property) && !shape.Base.Property(property).isImplied
		return shape.Property(property) != nil && !isInherited
	}
	return has(w.Property) || slices.ContainsFunc(w.Actions, func(a *Action) bool { return has(a.Property) }) ||
		w.Approval != nil && slices.ContainsFunc(ApprovalProperties[:], has)
}

// inheritedProperties returns those that a subclass starts with. It gets the implied ones
// after its own, so that its own keep their names.
func inheritedProperties(base *Shape) []*Property {
	return slices.DeleteFunc(slices.Clone(base.Properties), func(p *Property) bool { return p.isImplied })
}
