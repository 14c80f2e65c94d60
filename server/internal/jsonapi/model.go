package jsonapi

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/jsonbytes"
	"oslcd/vocab"
)

// A model is the shapes as JSON shows them. Rendering, input, filters and the
// OpenAPI description all go by it. It never changes.
type model struct {
	schema *shapes.Schema
	kinds  map[rdf.IRI]*kind // by class
}

// A kind is one type of element.
type kind struct {
	shape  *shapes.Shape
	fields []*field // in the order in which they are shown
	byName map[string]*field

	shownIn   [detailFormat + 1][]*field
	positions map[rdf.IRI]int // in fields, of those that are stored
}

// A form is how a field's values look in JSON.
type form uint8

const (
	// Values of a property:
	textForm form = iota
	numberForm
	booleanForm
	instantForm // milliseconds since 1970
	choiceForm  // one of the allowed texts, or the label of an allowed resource
	untypedForm // a string, a number or a boolean, as each value is
	linkForm

	// What the element has besides:
	idForm
	uriForm
	projectForm
	pairsForm    // the key-value properties
	actionsForm  // the workflow's actions on offer
	countForm    // the number of backlinks
	backlinkForm // never shown, but a relation and a step in a filter's path
)

// A field is one member of an element.
type field struct {
	name     string
	position int    // in its kind's fields
	key      string // the name as it begins a member
	form     form
	many     bool
	class    rdf.IRI          // of the shape that has it
	property *shapes.Property // for a backlink or its count, that of the target
	backlink shapes.Backlink
	target   *kind // where a link or backlink leads; nil unless that is one type
}

// The names that do not come from shapes.
const (
	idName      = "id"
	uriName     = "uri"
	nameName    = "name"
	projectName = "project"
	pairsName   = "properties"
	actionsName = "actions"
)

func newModel(s *shapes.Schema) *model {
	m := &model{s, map[rdf.IRI]*kind{}}
	for _, shape := range s.Shapes {
		m.kinds[shape.Class] = &kind{shape: shape, byName: map[string]*field{}, positions: map[rdf.IRI]int{}}
	}
	for _, k := range m.kinds {
		m.addFields(k)
	}
	return m
}

func (m *model) addFields(k *kind) {
	title := k.shape.TitleProperty()
	fixed := map[rdf.IRI]string{title: nameName, vocab.DCCreated: "dateCreated", vocab.DCModified: "dateModified"}
	taken := map[string]bool{idName: true, uriName: true, projectName: true, pairsName: true, actionsName: k.shape.Workflow != nil}
	for _, name := range fixed {
		taken[name] = true
	}
	// add gives a field that wants a name which is taken the property's prefixed one.
	add := func(f *field) {
		if taken[f.name] {
			f.name = strings.ReplaceAll(m.schema.Name(f.property.Definition), ":", "_")
		}
		for stem, n := f.name, 2; taken[f.name]; n++ {
			f.name = stem + strconv.Itoa(n)
		}
		taken[f.name] = true
		k.fields = append(k.fields, f)
	}

	k.fields = []*field{{name: idName, form: idForm}, {name: uriName, form: uriForm}}
	for _, p := range k.shape.Properties {
		f := &field{name: cmp.Or(fixed[p.Definition], p.JSONName, p.Name), form: formOf(p), many: p.Many, property: m.schema.WithSubtypes(k.shape, p)}
		if f.form == linkForm && len(p.Range) == 1 {
			f.target = m.kinds[p.Range[0]]
		}
		switch {
		case p.Definition == title:
			f.form, f.many = textForm, false
			k.fields = slices.Insert(k.fields, 2, f)
		case fixed[p.Definition] != "":
			k.fields = append(k.fields, f)
		case !p.Hidden && p.Definition != vocab.RDFType && p.Definition != vocab.OSLCServiceProvider && p.Definition != vocab.OSLCInstanceShape:
			add(f)
		}
	}
	for _, b := range k.shape.Backlinks {
		add(&field{name: b.Name, form: backlinkForm, many: true, property: b.Property, backlink: b, target: m.kinds[b.From.Class]})
		if b.CountName != "" {
			add(&field{name: b.CountName, form: countForm, property: b.Property, backlink: b})
		}
	}
	if k.shape.Workflow != nil {
		k.fields = append(k.fields, &field{name: actionsName, form: actionsForm})
	}
	k.fields = append(k.fields, &field{name: projectName, form: projectForm}, &field{name: pairsName, form: pairsForm})
	for i, f := range k.fields {
		k.byName[f.name] = f
		f.class, f.key = k.shape.Class, string(jsonbytes.String(nil, f.name))+":"
		f.position = i
		for format := range detailFormat + 1 {
			if f.isIn(format) {
				k.shownIn[format] = append(k.shownIn[format], f)
			}
		}
		if f.isStored() {
			k.positions[f.property.Definition] = i
		}
	}
}

func formOf(p *shapes.Property) form {
	kind := literal.KindOf(p.ValueType)
	isWord := func(c shapes.Choice) bool {
		return c.Value.IsIRI() || literal.KindOf(c.Value.Datatype()) == literal.Text
	}
	switch {
	case kind == literal.Number:
		return numberForm
	case kind == literal.Boolean:
		return booleanForm
	case kind == literal.Instant:
		return instantForm
	case slices.ContainsFunc(p.Allowed, isWord):
		return choiceForm
	case p.IsLink():
		return linkForm
	case p.ValueType == "":
		return untypedForm
	}
	return textForm
}

func (k *kind) name() string { return k.shape.Collection }

func (k *kind) path() rdf.IRI { return rdf.IRI(rootPath + "/" + k.name() + "/") }

func (k *kind) isNamed() bool { return k.byName[nameName] != nil }

// listFields returns the names of the fields that pass a test, for a message.
func (k *kind) listFields(test func(*field) bool) string {
	var names []string
	for _, f := range k.fields {
		if test(f) {
			names = append(names, f.name)
		}
	}
	return cmp.Or(strings.Join(names, ", "), "—")
}

// isStored reports whether the field holds the values of one of the element's own properties.
func (f *field) isStored() bool { return f.form <= linkForm }

// isWritable reports whether a body can set the field's values.
func (f *field) isWritable() bool {
	return f.isStored() && !f.property.ReadOnly && !f.property.Relation
}

// isRelation reports whether the elements that the field leads to have a URL as a list.
func (f *field) isRelation() bool { return f.target != nil && (f.many || f.property.Relation) }

// isRelatable reports whether a relation can be changed at its URL. One that is
// written as an array cannot.
func (f *field) isRelatable() bool {
	return !f.property.ReadOnly && (f.property.Relation || !f.property.Many)
}

// resolve returns the fields along a dotted path.
func (k *kind) resolve(path string) (steps []*field, err error) {
	for rest := path; ; {
		if f := k.byName[rest]; f != nil {
			return append(steps, f), nil
		}
		head, tail, _ := strings.Cut(rest, ".")
		switch f := k.byName[head]; {
		case f != nil && f.form == pairsForm && tail != "":
			return append(steps, pairField(tail)), nil
		case f != nil && f.target != nil:
			steps, k, rest = append(steps, f), f.target, tail
		case f != nil && f.form == linkForm && (tail == idName || tail == uriName):
			return append(steps, f), nil
		case f != nil && f.form == linkForm && tail == nameName:
			return append(steps, f, anyName), nil
		default:
			return nil, fault.NoSuchField.With(k.name(), quote(rest), k.listFields(func(f *field) bool { return f.form != countForm && f.form != actionsForm }))
		}
	}
}

// anyName is the name of an element whose type is not known beforehand.
var anyName = &field{name: nameName, form: textForm, property: &shapes.Property{Definition: vocab.DCTitle}}
