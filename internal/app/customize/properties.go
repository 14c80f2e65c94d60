package customize

import (
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Kind is what an attribute's values are.
type Kind struct {
	Name, Label string
	valueType   rdf.IRI
}

// Kinds lists those that an attribute can be added with.
var Kinds = []Kind{
	{"text", "Text", vocab.XSDString}, {"prose", "Formatted text", vocab.RDFXMLLiteral}, {"choice", "Choice", vocab.XSDString},
	{"integer", "Whole number", vocab.XSDInteger}, {"decimal", "Number", vocab.XSDDecimal}, {"date", "Date", vocab.XSDDate},
	{"time", "Date and time", vocab.XSDDateTime}, {"boolean", "Yes or no", vocab.XSDBoolean}, {"person", "Person", vocab.OSLCResource},
}

// KindLabel returns what the values of a property that is no link are called.
func KindLabel(p *shapes.Property) string {
	i := slices.IndexFunc(Kinds, func(k Kind) bool { return k.valueType == p.ValueType })
	switch {
	case len(p.Allowed) > 0:
		return "Choice"
	case p.IsPerson():
		return "Person"
	case p.ValueType == "":
		return "Anything"
	case p.Definition == vocab.DCTitle:
		return "Text"
	case i >= 0:
		return Kinds[i].Label
	}
	return naming.LocalName(p.ValueType)
}

// A NewAttribute describes an attribute to add.
type NewAttribute struct {
	Name, Description string
	Kind              string   // the name of one of Kinds
	Choices           []string // for the kind "choice", the lowest first
	Required, Many    bool
}

// AddAttribute adds an attribute to a type, in every project.
func AddAttribute(w *resource.Writer, collection string, n NewAttribute) error {
	d, shape, err := openType(w.Reader, collection)
	if err != nil {
		return err
	}
	p, err := newProperty(w.Catalog, d, shape, n.Name)
	if err != nil {
		return err
	}
	i := slices.IndexFunc(Kinds, func(k Kind) bool { return k.Name == n.Kind })
	if i < 0 {
		var names []string
		for _, k := range Kinds {
			names = append(names, k.Name)
		}
		return fault.BadParameter.With("kind", strconv.Quote(n.Kind), strings.Join(names, ", "))
	}
	if n.Required && shape.Class == vocab.FOAFPersonClass {
		return fault.PersonNeedsNoMore
	}
	p.Description, p.ValueType, p.Required, p.Many = OneLine(n.Description), Kinds[i].valueType, n.Required, n.Many
	switch n.Kind {
	case "person":
		p.Range = []rdf.IRI{vocab.FOAFPersonClass}
	case "choice":
		p.Allowed, err = choicesOf(n.Choices)
		if err != nil {
			return err
		}
	}
	d.addProperty(d.shapeNode(shape), p)
	return d.store(w)
}

func choicesOf(typed []string) (choices []shapes.Choice, err error) {
	const most = 1000
	for _, line := range typed {
		if OneLine(line) == "" {
			continue
		}
		if len(choices) == most {
			return nil, fault.TooManyChoices.With(strconv.Itoa(most))
		}
		label, err := newLabel(choices, line)
		if err != nil {
			return nil, err
		}
		choices = append(choices, shapes.Choice{Value: rdf.String(label), Label: label})
	}
	if choices == nil {
		return nil, fault.NeedsChoices
	}
	return choices, nil
}

func newLabel(among []shapes.Choice, typed string) (string, error) {
	label, err := cleanName(typed)
	if slices.ContainsFunc(among, func(c shapes.Choice) bool { return strings.EqualFold(c.Label, label) }) {
		return "", fault.NameInUse.With(strconv.Quote(label))
	}
	return label, err
}

// newProperty names a property for a shape. It takes no name in forms, queries or JSON from another, in any project.
func newProperty(in *catalog.Catalog, d *document, shape *shapes.Shape, typed string) (*shapes.Property, error) {
	title, err := cleanName(typed)
	if err != nil {
		return nil, err
	}
	taken := map[string]bool{}
	for _, project := range in.Projects {
		for _, related := range project.Schema.Shapes {
			if !related.Is(shape.Class) {
				continue
			}
			for _, p := range related.Properties {
				if !p.Hidden && !p.IsAttribute && naming.SameName(p.Title, title) {
					return nil, fault.NameInUse.With(strconv.Quote(title))
				}
				taken[p.Name] = true
			}
		}
	}
	local := freeName(lowerCamel(title, "Attribute"), func(local string) bool {
		return taken[local] || d.mentions(custom(local)) || in.Schema.Property(custom(local)) != nil
	})
	return &shapes.Property{Definition: custom(local), Title: title}, nil
}

// A NewLink describes a type of link to add.
type NewLink struct {
	Name     string
	Backward string // what its target's page calls the resources that have it
	To       string // the collection of its targets, or "" for any
	Trace    shapes.Direction
	Many     bool
}

// AddLink adds a type of link to a type, in every project.
func AddLink(w *resource.Writer, collection string, n NewLink) error {
	d, shape, err := openType(w.Reader, collection)
	if err != nil {
		return err
	}
	p, err := newProperty(w.Catalog, d, shape, n.Name)
	if err != nil {
		return err
	}
	backward, err := cleanName(n.Backward)
	if err != nil {
		return err
	}
	p.ValueType, p.Representation, p.Many = vocab.OSLCResource, vocab.OSLCReference, n.Many
	if n.To != "" {
		target, err := TypeAt(w.Catalog.Schema, n.To)
		if err != nil {
			return err
		}
		p.Range = []rdf.IRI{target.Class}
	}
	node := d.addProperty(d.shapeNode(shape), p)
	d.text(node, terms.OSLCInverseLabel, backward)
	d.link(node, terms.OwnTrace, map[shapes.Direction]rdf.IRI{shapes.Upstream: terms.OwnUpstream, shapes.Downstream: terms.OwnDownstream}[n.Trace])
	return d.store(w)
}

// A NewChoice describes an allowed value to add.
type NewChoice struct {
	Property rdf.IRI
	Name     string
	Before   string // the value of the choice that it comes before, or "" for the last and highest place
}

// TakesChoices reports whether AddChoice can add to a shape's property.
func TakesChoices(shape *shapes.Shape, p *shapes.Property) bool {
	return len(p.Allowed) > 0 && !p.ReadOnly && !shape.IsState(p.Definition)
}

// AddChoice adds an allowed value to a type's property, in every project.
func AddChoice(w *resource.Writer, collection string, n NewChoice) error {
	d, shape, err := openType(w.Reader, collection)
	if err != nil {
		return err
	}
	p := shape.Property(n.Property)
	if p == nil {
		return fault.UnknownProperty.With(w.Catalog.Schema.Name(n.Property))
	} else if !TakesChoices(shape, p) {
		return fault.TakesNoChoices.With(p.Title)
	}
	choice, err := d.newChoice(w.Catalog.Schema, p, n.Name)
	if err != nil {
		return err
	}
	place := len(p.Allowed)
	if n.Before != "" {
		place = slices.IndexFunc(p.Allowed, func(c shapes.Choice) bool { return c.Value.Value() == n.Before })
	}
	if place < 0 {
		return fault.NoSuchChoice.With(p.Title, strconv.Quote(n.Before))
	}
	added, all := []shapes.Choice{choice}, slices.Insert(slices.Clone(p.Allowed), place, choice)
	if !d.isLast { // the order may name the values of a later file
		added = all
	}
	d.setChoices(d.propertyNode(d.shapeNode(shape), p.Definition), added, all)
	if err := d.store(w); err != nil {
		return err
	}
	stored := w.Catalog.Schema.ByClass(shape.Class).Property(p.Definition).Allowed
	if !slices.EqualFunc(stored, all, func(a, b shapes.Choice) bool { return a.Value == b.Value }) {
		return fault.DecidedByLaterFile.With(p.Title)
	}
	return nil
}

// newChoice returns a value of the same form as a property's others.
func (d *document) newChoice(known *shapes.Schema, p *shapes.Property, typed string) (shapes.Choice, error) {
	label, err := newLabel(p.Allowed, typed)
	if err != nil {
		return shapes.Choice{}, err
	}
	other := p.Allowed[0].Value
	switch datatype := other.Datatype(); {
	case other.IsIRI():
		local := freeName(upperCamel(label, "Choice"), func(local string) bool { return d.mentions(custom(local)) || known.Label(custom(local).Term()) != "" })
		return shapes.Choice{Value: custom(local).Term(), Label: label}, nil
	case literal.KindOf(datatype) == literal.Text:
		return shapes.Choice{Value: rdf.String(label), Label: label}, nil
	case !literal.Valid(label, datatype):
		return shapes.Choice{}, fault.WrongValueType.With(strconv.Quote(label), p.Title, naming.LocalName(datatype))
	default:
		return shapes.Choice{Value: rdf.Typed(label, datatype), Label: label}, nil
	}
}
