package shapes

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/vocab"
)

// Managed lists the properties that the server sets on every resource. Every
// shape has them, read-only, whatever its file says.
var Managed = [...]rdf.IRI{vocab.DCIdentifier, vocab.DCCreated, vocab.DCModified, vocab.OSLCServiceProvider, vocab.OSLCInstanceShape}

// Computed lists the links, other than actions, that are made when a resource is
// read. Every shape has the first, and the others where its file says so.
var Computed = [...]rdf.IRI{vocab.OwnHistory, vocab.OSLCDiscussedBy, vocab.OwnChildren}

// A declaration is one source's shape for a class.
type declaration struct {
	node
	source string
}

type builder struct {
	*Schema
	declarations map[rdf.IRI][]declaration
	bases        map[rdf.IRI][]rdf.IRI
	workflow     *Workflow
}

// Build returns the built-in shapes with the added ones, each of which may
// extend those before it. Change requests follow the workflow, or the built-in
// one if that is nil.
func Build(own Source, added []Source, workflow *Workflow) (*Schema, error) {
	var err error
	if workflow == nil {
		workflow, err = ParseWorkflow(own)
	}
	if err != nil {
		return nil, err
	}
	b := &builder{
		Schema: &Schema{
			Prefixes: vocab.Prefixes(), byClass: map[rdf.IRI]*Shape{}, byCollection: map[string]*Shape{},
			properties: map[rdf.IRI]*Property{}, labels: map[rdf.Term]string{},
		},
		declarations: map[rdf.IRI][]declaration{}, bases: map[rdf.IRI][]rdf.IRI{}, workflow: workflow,
	}
	for _, source := range slices.Concat([]Source{own}, added) {
		if err := b.declare(source); err != nil {
			return nil, fault.InFile.With(source.Name).Because(err)
		}
	}
	var actions []rdf.IRI
	for _, action := range workflow.Actions {
		actions = append(actions, action.Property)
	}
	b.adoptPrefixes(workflow.prefixes, actions)
	for _, shape := range b.Shapes {
		if err := b.complete(shape, 0); err != nil {
			return nil, err
		}
	}
	if err := b.addRules(); err != nil {
		return nil, err
	}
	return b.Schema, nil
}

// declare notes a source's shapes.
func (b *builder) declare(source Source) error {
	found := false
	for _, n := range source.typed(vocab.OSLCResourceShapeClass) {
		for _, class := range n.iris(vocab.OSLCDescribes) {
			if found = true; b.byClass[class] == nil {
				b.byClass[class] = &Shape{Class: class}
				b.Shapes = append(b.Shapes, b.byClass[class])
			}
			b.declarations[class] = append(b.declarations[class], declaration{n, source.Name})
		}
	}
	if !found {
		return fault.NoShapes
	}
	var list []rdf.IRI
	for _, t := range source.Graph {
		switch t.Predicate {
		case vocab.RDFSSubClassOf:
			b.bases[t.Subject.IRI()] = append(b.bases[t.Subject.IRI()], t.Object.IRI())
		case vocab.OSLCDescribes, vocab.OSLCPropertyDefinition, vocab.OSLCAllowedValue:
			list = append(list, t.Object.IRI())
		}
	}
	b.adoptPrefixes(source.Prefixes, list)
	return nil
}

// adoptPrefixes takes over a file's prefixes for the namespaces that its terms
// are in, unless the prefix or the namespace is taken.
func (b *builder) adoptPrefixes(prefixes map[string]string, list []rdf.IRI) {
	used := map[string]bool{}
	for _, iri := range list {
		used[naming.Namespace(iri)] = true
	}
	for _, namespace := range b.Prefixes {
		used[namespace] = false
	}
	for _, prefix := range slices.Sorted(maps.Keys(prefixes)) {
		if namespace := prefixes[prefix]; prefix != "" && used[namespace] && b.Prefixes[prefix] == "" {
			b.Prefixes[prefix], used[namespace] = namespace, false
		}
	}
}

// complete fills in a shape, after its base.
func (b *builder) complete(shape *Shape, depth int) error {
	if shape.byDefinition != nil {
		return nil
	}
	if depth > len(b.Shapes) {
		return fault.SubclassCycle.With(b.Name(shape.Class))
	}
	for _, class := range b.bases[shape.Class] {
		shape.Base = cmp.Or(shape.Base, b.byClass[class])
	}
	var inherited []*Property
	if shape.Base != nil {
		if err := b.complete(shape.Base, depth+1); err != nil {
			return err
		}
		inherited, shape.Workflow = shape.Base.Properties, shape.Base.Workflow
	}
	shape.byDefinition = map[rdf.IRI]*Property{}
	for _, p := range inherited {
		*b.property(shape, p.Definition) = *p
	}
	for _, d := range b.declarations[shape.Class] {
		if err := b.extend(shape, d.node); err != nil {
			return fault.InFile.With(d.source).Because(err)
		}
	}
	if shape.Class == vocab.CMChangeRequestClass {
		shape.Workflow = b.workflow
	}
	if shape.Workflow != nil {
		if err := shape.Workflow.checkAgainst(shape, b.Schema); err != nil {
			return fault.InFile.With(shape.Workflow.source).Because(err)
		}
		b.govern(shape)
	}
	last := b.declarations[shape.Class][len(b.declarations[shape.Class])-1]
	if err := b.finish(shape); err != nil {
		return fault.InFile.With(last.source).Because(err)
	}
	return nil
}

// property returns a shape's property, which it adds if need be.
func (b *builder) property(shape *Shape, definition rdf.IRI) *Property {
	if shape.byDefinition[definition] == nil {
		shape.byDefinition[definition] = &Property{Definition: definition, Many: true, schema: b.Schema}
		shape.Properties = append(shape.Properties, shape.byDefinition[definition])
	}
	return shape.byDefinition[definition]
}

func (b *builder) extend(shape *Shape, n node) error {
	shape.Collection = cmp.Or(shape.Collection, n.text(terms.OwnCollection))
	shape.Title = cmp.Or(shape.Title, n.text(vocab.DCTitle))
	shape.Description = cmp.Or(shape.Description, n.text(vocab.DCDescription))
	for _, described := range n.all(vocab.OSLCProperty) {
		definitions := described.iris(vocab.OSLCPropertyDefinition)
		if len(definitions) != 1 {
			name := cmp.Or(described.text(vocab.OSLCName), b.Show(described.term))
			return fault.NeedsOne.With(b.Name(shape.Class)+" / "+name, b.Name(vocab.OSLCPropertyDefinition))
		}
		if err := b.describe(b.property(shape, definitions[0]), described); err != nil {
			return err
		}
	}
	return nil
}

var cardinalities = []rdf.IRI{vocab.OSLCExactlyOne, vocab.OSLCZeroOrOne, vocab.OSLCZeroOrMany, vocab.OSLCOneOrMany}

// describe applies what a node says to a property. Names and the value type
// stay once they are set, allowed values add up, and the rest is replaced.
func (b *builder) describe(p *Property, n node) error {
	p.Name = cmp.Or(p.Name, n.text(vocab.OSLCName))
	p.Title = cmp.Or(p.Title, n.text(vocab.DCTitle))
	p.Description = cmp.Or(p.Description, n.text(vocab.DCDescription))
	if occurs := n.one(vocab.OSLCOccurs); !occurs.IsZero() {
		if !slices.Contains(cardinalities, occurs.IRI()) {
			return fault.BadSetting.With(p.name(), b.Show(occurs), b.Name(vocab.OSLCOccurs), names(b.Prefixes, cardinalities))
		}
		p.Required = occurs.IRI() == vocab.OSLCExactlyOne || occurs.IRI() == vocab.OSLCOneOrMany
		p.Many = occurs.IRI() == vocab.OSLCZeroOrMany || occurs.IRI() == vocab.OSLCOneOrMany
	}
	if types := n.iris(vocab.OSLCValueType); len(types) == 1 { // several allow anything
		if p.ValueType = cmp.Or(p.ValueType, types[0]); !compatible(p.ValueType, types[0]) {
			return fault.ValueTypeChanged.With(p.name(), b.Name(p.ValueType), b.Name(types[0]))
		}
	}
	if size := n.one(vocab.OSLCMaxSize); !size.IsZero() {
		if p.MaxSize, _ = strconv.Atoi(size.Value()); p.MaxSize <= 0 {
			return fault.BadSetting.With(p.name(), b.Show(size), b.Name(vocab.OSLCMaxSize), "1, 2, 3, …")
		}
	}
	p.Representation = cmp.Or(p.Representation, n.one(vocab.OSLCRepresentation).IRI())
	if p.Range == nil {
		p.Range = n.iris(vocab.OSLCRange)
	}
	p.ReadOnly = p.ReadOnly || literal.IsTrue(n.one(vocab.OSLCReadOnly))
	p.Hidden = p.Hidden || literal.IsTrue(n.one(vocab.OSLCHidden))
	p.readRules(n)
	for _, list := range append([]node{n}, n.all(vocab.OSLCAllowedValues)...) {
		for _, v := range list.all(vocab.OSLCAllowedValue) {
			p.allow(Choice{Value: v.term, Label: cmp.Or(v.text(vocab.RDFSLabel), v.text(vocab.DCTitle))})
		}
	}
	if defaults := n.all(vocab.OSLCDefaultValue); len(defaults) > 0 {
		p.Defaults = nil
		for _, v := range defaults {
			p.Defaults = append(p.Defaults, v.term)
		}
	}
	return nil
}

func compatible(a, b rdf.IRI) bool {
	return a == b || literal.KindOf(a) == literal.Text && literal.KindOf(b) == literal.Text ||
		(&Property{ValueType: a}).IsLink() && (&Property{ValueType: b}).IsLink()
}

func names(prefixes map[string]string, iris []rdf.IRI) string {
	all := make([]string, len(iris))
	for i, iri := range iris {
		all[i] = prefixed(prefixes, iri)
	}
	return strings.Join(all, ", ")
}

// govern gives a shape the properties that its workflow decides.
func (b *builder) govern(shape *Shape) {
	status := b.property(shape, vocab.CMStatus)
	status.Allowed, status.Defaults = nil, []rdf.Term{rdf.String(shape.Workflow.Initial.Status)}
	status.Many = false
	for _, state := range shape.Workflow.States {
		status.allow(Choice{Value: rdf.String(state.Status), Aliases: state.Aliases})
	}
	for _, action := range shape.Workflow.Actions {
		*b.property(shape, action.Property) = Property{
			Definition: action.Property, Title: action.Title, ReadOnly: true, Computed: true, Hidden: true,
			ValueType: vocab.OSLCResource, Representation: vocab.OSLCReference, schema: b.Schema, isAction: true,
		}
	}
}
