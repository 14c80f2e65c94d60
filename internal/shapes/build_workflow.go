package shapes

import (
	"cmp"
	"slices"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/vocab"
)

// addWorkflow gives a shape the workflow that it declares or inherits, with the
// properties that the workflow sets.
func (b *builder) addWorkflow(shape *Shape) error {
	if err := b.dropOptionalWorkflow(shape); err != nil {
		return err
	}
	workflow, err := b.declaredWorkflow(shape)
	if err != nil {
		return err
	}
	if workflow != nil {
		shape.Workflow = workflow
		b.addDerivedProperties(shape)
	}
	if shape.Workflow == nil {
		return nil
	}
	b.addStateProperty(shape)
	if err := shape.Workflow.checkAgainst(shape, b.Schema); err != nil {
		return fault.InFile.With(shape.Workflow.source).Because(err)
	}
	b.addActionProperties(shape)
	if err := b.addApprovalProperties(shape); err != nil {
		return fault.InFile.With(shape.Workflow.source).Because(err)
	}
	return nil
}

// declaredWorkflow returns the workflow that a shape's own declarations give it, or
// nil. A later file replaces an earlier one's, unless that is the project's.
func (b *builder) declaredWorkflow(shape *Shape) (workflow *Workflow, err error) {
	var last declaration
	for _, d := range b.declarations[shape.Class] {
		if !d.has(terms.OwnWorkflow) {
			continue
		}
		if workflow, err = b.namedWorkflow(shape, d, workflow); err != nil {
			return nil, err
		}
		last = d
	}
	property, d, err := b.declaredProperty(shape, terms.OwnStateProperty)
	switch {
	case err != nil:
		return nil, err
	case workflow == nil && property != "":
		return nil, d.inFile(fault.NeedsTerm.With(b.Name(shape.Class), b.Name(terms.OwnStateProperty), b.Name(terms.OwnWorkflow)))
	case workflow == nil:
		return nil, nil
	case property == "":
		property, d = vocab.CMStatus, last
	}
	if !canHoldState(shape, property) {
		return nil, d.inFile(fault.BadStateProperty.With(b.Name(property), b.Name(shape.Class)))
	}
	workflow.Property = property
	return workflow, nil
}

// namedWorkflow returns a new copy of the workflow that a declaration names. earlier
// is the one that the declarations before it named, or nil.
func (b *builder) namedWorkflow(shape *Shape, d declaration, earlier *Workflow) (*Workflow, error) {
	name := d.one(terms.OwnWorkflow)
	isDefault := name.IRI() == terms.DefaultWorkflow
	switch class := b.Name(shape.Class); {
	case len(d.all(terms.OwnWorkflow)) > 1:
		return nil, d.inFile(fault.NeedsExactlyOne.With(class, b.Name(terms.OwnWorkflow)))
	case shape.Workflow != nil:
		return nil, d.inFile(fault.DeclaredByBase.With(class, b.Name(terms.OwnWorkflow), b.Name(shape.Base.Class)))
	case earlier != nil && earlier.PerProject && !isDefault:
		return nil, d.inFile(fault.WorkflowOfProject.With(class))
	case isDefault && b.projectWorkflow != nil:
		workflow := *b.projectWorkflow
		workflow.PerProject = true
		return &workflow, nil
	}
	sources := []*Source{d.source}
	if isDefault {
		sources = b.sources[:1]
	} else if name.IsIRI() {
		sources = append(sources, b.sources...)
	}
	for _, source := range sources {
		nodes := source.typed(terms.OwnWorkflowClass)
		i := slices.IndexFunc(nodes, func(n node) bool { return n.term == name })
		if i < 0 {
			continue
		}
		workflow, err := parseWorkflow(*source, nodes, i)
		if err != nil {
			return nil, err
		}
		workflow.PerProject = isDefault
		return workflow, nil
	}
	return nil, d.inFile(fault.NoSuchWorkflow.With(b.Name(shape.Class), show(d.source.messagePrefixes(), name)))
}

// canHoldState reports whether a property takes text, and the server has no other use for it.
func canHoldState(shape *Shape, property rdf.IRI) bool {
	p := shape.Property(property)
	isText := p == nil || p.ValueType == "" || literal.KindOf(p.ValueType) == literal.Text
	return isText && !isServerProperty(property) && property != shape.TitleProperty() && !slices.Contains(derivedProperties(), property)
}

// isServerProperty reports whether the server sets a property, whatever a shape says of it.
func isServerProperty(property rdf.IRI) bool {
	return property == vocab.RDFType || property == vocab.OwnChild || slices.Contains(Managed[:], property) || slices.Contains(Computed[:], property)
}

// derivedProperties returns all that can follow from a position in a workflow.
func derivedProperties() (properties []rdf.IRI) {
	for _, predicate := range PredicateProperties {
		properties = append(properties, predicate.Property)
	}
	return append(properties, vocab.CMState, vocab.CMCloseDate)
}

// addDerivedProperties decides which properties follow from the state: the predicates
// that the workflow uses, and any other that the shape lists as read-only.
func (b *builder) addDerivedProperties(shape *Shape) {
	var used Predicates
	for _, state := range shape.Workflow.States {
		used |= state.Holds | state.Keeps
	}
	for _, definition := range derivedProperties() {
		p := shape.Property(definition)
		if used&PredicateOf(definition) != 0 {
			if standard := b.properties[definition]; p == nil && standard != nil {
				*b.property(shape, definition) = *standard
			}
			p = b.property(shape, definition)
			p.ReadOnly = true
		}
		if p != nil && p.ReadOnly {
			shape.Workflow.Derived = append(shape.Workflow.Derived, definition)
		}
	}
}

// addStateProperty makes the states the allowed values of the property that holds them.
func (b *builder) addStateProperty(shape *Shape) {
	listed := shape.Property(shape.Workflow.Property) != nil
	p := b.property(shape, shape.Workflow.Property)
	if shape.Workflow.Optional {
		p.isImplied, b.optionalStates = !listed, append(b.optionalStates, p.Definition)
	}
	p.ValueType = cmp.Or(p.ValueType, vocab.XSDString)
	p.Many = false
	p.Defaults = []rdf.Term{rdf.String(shape.Workflow.Initial.Status)}
	p.Allowed = nil
	for _, state := range shape.Workflow.States {
		p.allow(Choice{Value: rdf.String(state.Status), Aliases: state.Aliases})
	}
}

// addActionProperties adds the computed link to each action, and the prefixes of those links.
func (b *builder) addActionProperties(shape *Shape) {
	var added []rdf.IRI
	for _, action := range shape.Workflow.Actions {
		added = append(added, action.Property)
		*b.property(shape, action.Property) = Property{
			Definition: action.Property, Title: action.Title, ReadOnly: true, Computed: true, Hidden: true,
			ValueType: vocab.OSLCResource, Representation: vocab.OSLCReference, schema: b.Schema, isAction: true, isImplied: shape.Workflow.Optional,
		}
	}
	b.addPrefixes(shape.Workflow.prefixes, added)
}
