package shapes

import (
	"cmp"
	"maps"
	"slices"

	"oslcd/internal/base/fault"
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
var Computed = [...]rdf.IRI{vocab.OwnHistory, vocab.OSLCDiscussedBy, vocab.OwnChildren, terms.OwnOutline}

// A declaration is what one source says of a class in one oslc:ResourceShape.
type declaration struct {
	node
	source *Source
}

// inFile adds the name of the declaration's file to an error.
func (d declaration) inFile(err error) error { return fault.InFile.With(d.source.Name).Because(err) }

type builder struct {
	*Schema
	sources         []*Source // the built-in one first
	declarations    map[rdf.IRI][]declaration
	bases           map[rdf.IRI][]rdf.IRI
	projectWorkflow *Workflow           // nil for the built-in one
	linkSources     map[rdf.IRI]*Source // the last to say something of each link
}

// Build returns the schema of the built-in shapes and the added ones, each of which
// may extend those before it. A project's workflow, if it is not nil, takes the
// place of the default workflow in the shapes that have that. Its attributes come last.
func Build(builtin Source, added []Source, projectWorkflow *Workflow, attributes ...Attribute) (*Schema, error) {
	b := &builder{
		Schema: &Schema{
			Prefixes: vocab.Prefixes(), byClass: map[rdf.IRI]*Shape{}, byCollection: map[string]*Shape{},
			properties: map[rdf.IRI]*Property{}, labels: map[rdf.Term]string{}, links: map[rdf.IRI]Link{},
		},
		declarations: map[rdf.IRI][]declaration{}, bases: map[rdf.IRI][]rdf.IRI{},
		projectWorkflow: projectWorkflow, linkSources: map[rdf.IRI]*Source{},
	}
	for _, source := range slices.Concat([]Source{builtin}, added) {
		b.sources = append(b.sources, &source)
		if err := b.declare(&source); err != nil {
			return nil, fault.InFile.With(source.Name).Because(err)
		}
	}
	b.declareFallbacks()
	for _, shape := range b.Shapes {
		if err := b.complete(shape, 0); err != nil {
			return nil, err
		}
	}
	if err := b.completeLinks(); err != nil {
		return nil, err
	}
	if err := b.addRules(); err != nil {
		return nil, err
	}
	b.addAttributes(attributes)
	for _, shape := range b.Shapes {
		separateTitles(shape)
	}
	b.listBuiltinFirst()
	return b.Schema, nil
}

// declare records a source's shapes, subclasses, prefixes and links.
func (b *builder) declare(source *Source) error {
	found := false
	for _, n := range source.typed(vocab.OSLCResourceShapeClass) {
		for _, class := range n.iris(vocab.OSLCDescribes) {
			found = true
			if d := (declaration{n, source}); !b.isFallback(class, d) {
				b.addDeclaration(class, d)
			}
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
	b.addPrefixes(source.Prefixes, list)
	return b.declareLinks(source)
}

func (b *builder) addDeclaration(class rdf.IRI, d declaration) {
	if b.byClass[class] == nil {
		b.byClass[class] = &Shape{Class: class}
		b.Shapes = append(b.Shapes, b.byClass[class])
	}
	b.declarations[class] = append(b.declarations[class], d)
}

// addPrefixes adds a file's prefixes for the namespaces that some of its terms
// are in, unless the prefix or the namespace is taken.
func (b *builder) addPrefixes(prefixes map[string]string, list []rdf.IRI) {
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
		inherited = inheritedProperties(shape.Base)
		shape.Workflow, shape.Hierarchy, shape.declaredColumns = shape.Base.Workflow, shape.Base.Hierarchy, shape.Base.declaredColumns
	}
	shape.byDefinition = map[rdf.IRI]*Property{}
	for _, p := range inherited {
		*b.property(shape, p.Definition) = *p
	}
	declarations := b.declarations[shape.Class]
	for _, d := range declarations {
		if b.isFallback(shape.Class, d) {
			if err := b.applyFallback(shape, d); err != nil {
				return d.inFile(err)
			}
			continue
		}
		if err := b.extend(shape, d.node); err != nil {
			return d.inFile(err)
		}
		if err := b.declareColumns(shape, d); err != nil {
			return d.inFile(err)
		}
	}
	if err := b.addWorkflow(shape); err != nil {
		return err
	}
	if err := b.addHierarchy(shape); err != nil {
		return err
	}
	if err := b.finish(shape); err != nil {
		return declarations[len(declarations)-1].inFile(err)
	}
	return b.addColumns(shape)
}

// oneIRI returns the IRI that a declaration gives as a term's only value, or "" if it gives none.
func (b *builder) oneIRI(shape *Shape, d declaration, term rdf.IRI) (rdf.IRI, error) {
	switch values := d.all(term); {
	case len(values) == 0:
		return "", nil
	case len(values) > 1:
		return "", fault.NeedsExactlyOne.With(b.Name(shape.Class), b.Name(term))
	case !values[0].term.IsIRI():
		return "", fault.NotALink.With(b.Show(values[0].term), b.Name(term))
	default:
		return values[0].term.IRI(), nil
	}
}

// declaredProperty returns the property that a shape's declarations name with a term,
// and the first declaration that does, or "" if none does. They must all agree.
func (b *builder) declaredProperty(shape *Shape, term rdf.IRI) (property rdf.IRI, first declaration, err error) {
	for _, d := range b.declarations[shape.Class] {
		switch named, err := b.oneIRI(shape, d, term); {
		case err != nil:
			return "", d, d.inFile(err)
		case named == "" || named == property:
		case property != "":
			return "", d, d.inFile(fault.AlreadyDeclared.With(b.Name(shape.Class), b.Name(term), b.Name(property)))
		default:
			property, first = named, d
		}
	}
	return property, first, nil
}

// property returns a shape's property, which it adds if the shape lacks it.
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
			return fault.NeedsExactlyOne.With(b.Name(shape.Class)+" / "+name, b.Name(vocab.OSLCPropertyDefinition))
		}
		p := b.property(shape, definitions[0])
		if p.isFallback {
			*p = Property{Definition: p.Definition, Many: true, schema: b.Schema}
		}
		if err := b.describe(p, described); err != nil {
			return err
		}
	}
	return nil
}
