package reqif

import (
	"cmp"
	"strconv"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/base/literal"
	"oslcd/internal/format/reqif/model"
	"oslcd/internal/format/spreadsheet"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// The identifier of a definition or a type of relation that an export adds has a hash of its property, by which an import knows that again.
const (
	ownAttributePrefix = ownPrefix + "attribute-"
	ownLinkPrefix      = ownPrefix + "link-"
)

func ownAttributeID(typeID string, property rdf.IRI) string {
	return ownAttributePrefix + model.Digest(string(property)) + "-" + model.Digest(typeID)[:8]
}

func ownLinkID(property rdf.IRI) string { return ownLinkPrefix + model.Digest(string(property)) }

// isExchanged reports whether a property is exported as an attribute or, if it links, as relations. A
// state is neither, since it changes by its workflow alone.
func isExchanged(shape *shapes.Shape, p *shapes.Property) bool {
	switch p.Definition {
	case vocab.DCTitle, vocab.DCDescription, vocab.RDFType, vocab.RMUses:
		return false
	}
	return !p.ReadOnly && !p.Computed && !p.Hidden && !p.IsPerson() && !shape.WorkflowSets(p.Definition)
}

func isRelation(p *shapes.Property) bool { return p.IsLink() && len(p.Allowed) == 0 }

// kindOf returns the kind of attribute that holds a property's values.
func kindOf(p *shapes.Property) model.Kind {
	switch kind := literal.KindOf(p.ValueType); {
	case len(p.Allowed) > 0 || p.Many:
		return model.Enumeration
	case kind == literal.Boolean:
		return model.Boolean
	case kind == literal.Instant:
		return model.Date
	case literal.IsInteger(p.ValueType):
		return model.Integer
	case kind == literal.Number:
		return model.Real
	case p.ValueType == vocab.RDFXMLLiteral || p.ValueType == vocab.RDFHTML:
		return model.XHTML
	}
	return model.String
}

// A mapping gives a file's definitions and types of relations their properties in a project: one for each name and kind.
type mapping struct {
	schema     *shapes.Schema
	attributes map[string]shapes.Attribute // by identifier, without a Class
	isOwn      map[string]bool             // an export added it for a property that is here

	known            map[rdf.IRI]shapes.Attribute // the project's, and those that the file adds
	byDigest         map[string]rdf.IRI
	formers          map[string]former
	renamed, retyped []string
	formerKinds      map[rdf.IRI]model.Kind // of the properties that are retyped
}

func newMapping(f *model.File, project *catalog.Project, formers map[string]former) *mapping {
	m := &mapping{
		schema: project.Schema, attributes: map[string]shapes.Attribute{}, isOwn: map[string]bool{},
		known: map[rdf.IRI]shapes.Attribute{}, byDigest: map[string]rdf.IRI{}, formers: formers, formerKinds: map[rdf.IRI]model.Kind{},
	}
	for _, a := range project.Attributes {
		m.known[a.Definition] = a
	}
	for _, shape := range project.Schema.Shapes {
		for _, p := range shape.Properties {
			if isExchanged(shape, p) {
				m.byDigest[model.Digest(string(p.Definition))] = p.Definition
			}
		}
	}
	index, linkNames := f.Index(), map[string]bool{}
	for _, t := range f.Types {
		linkNames[t.Name] = linkNames[t.Name] || t.Of == model.Relation
	}
	for _, t := range f.Types {
		switch t.Of {
		case model.Relation:
			m.addLink(t, linkNames)
		case model.Object, model.Specification:
			m.addDefinitions(t, index)
		case model.Group:
		}
	}
	return m
}

func (m *mapping) properties() map[string]rdf.IRI {
	properties := make(map[string]rdf.IRI, len(m.attributes))
	for id, a := range m.attributes {
		properties[id] = a.Definition
	}
	return properties
}

// own returns the property for which an export made an identifier, or "".
func (m *mapping) own(id, prefix string, isLink bool) rdf.IRI {
	rest, ok := strings.CutPrefix(id, prefix)
	digest, _, _ := strings.Cut(rest, "-")
	if property := m.byDigest[digest]; ok && property != "" && isRelation(m.schema.Property(property)) == isLink {
		m.isOwn[id] = true
		return property
	}
	return ""
}

func (m *mapping) addLink(t *model.Type, names map[string]bool) {
	a := shapes.Attribute{Title: titleOf(t.Name, "Related to"), Description: t.Description, ValueType: vocab.OSLCResource, Many: true}
	a.Definition = cmp.Or(m.own(t.ID, ownLinkPrefix, true), m.formerProperty(t.ID, t.Name, "", names), standardLink(t.Name))
	if p := m.schema.Property(a.Definition); p != nil {
		a.Title, a.Description = p.Title, p.Description
	} else {
		a = m.named(a, "link", nil)
	}
	m.attributes[t.ID] = a
}

func (m *mapping) addDefinitions(t *model.Type, index model.Index) {
	r, inType, names := rolesOf(t), map[rdf.IRI]bool{}, map[string]bool{}
	for _, d := range t.Definitions {
		names[nameOf(d)] = true
	}
	kept := map[string]rdf.IRI{}
	for _, d := range t.Definitions {
		key := d.ID
		if _, isKnown := m.formers[key]; !isKnown { // many tools cannot change a kind, but only replace the attribute
			key = byName(t, d)
		}
		if property := m.formerProperty(key, nameOf(d), d.Kind, names); property != "" && !inType[property] {
			kept[d.ID], inType[property] = property, true
		}
	}
	for _, d := range t.Definitions {
		if r.isKeptOnly(d) {
			continue
		}
		a := shapes.Attribute{Title: titleOf(nameOf(d), "Unnamed"), Description: d.Description, ValueType: d.Kind.Datatype(), Many: d.Many && d.Kind == model.Enumeration}
		a.HasFixedType = true
		seen := map[string]bool{}
		for _, c := range index.Datatypes[d.Datatype].Choices {
			if !seen[c.Name] {
				a.Choices, seen[c.Name] = append(a.Choices, c.Name), true
			}
		}
		a.Definition = cmp.Or(m.own(d.ID, ownAttributePrefix, false), kept[d.ID])
		if a.Definition == "" {
			a = m.named(a, strings.ToLower(d.Kind.Name()), inType)
		}
		m.attributes[d.ID], inType[a.Definition] = a, true
	}
}

// named gives an attribute the first property of its name that is free or of the same kind.
func (m *mapping) named(a shapes.Attribute, kind string, taken map[rdf.IRI]bool) shapes.Attribute {
	name := a.Title
	for n := 1; ; n++ {
		a.Definition = spreadsheet.CustomProperty(a.Title)
		p := m.schema.Property(a.Definition)
		other, isKnown := m.known[a.Definition]
		switch {
		case taken[a.Definition] || a.Definition == typeProperty || p != nil && !p.IsAttribute:
		case !isKnown:
			m.known[a.Definition] = a
			return a
		case other.ValueType == "" && a.ValueType != vocab.OSLCResource, sameKind(a, other):
			return a
		}
		a.Title = name + " (" + kind + ")"
		if n > 1 {
			a.Title = name + " (" + kind + " " + strconv.Itoa(n) + ")"
		}
	}
}

func sameKind(a, b shapes.Attribute) bool {
	return a.ValueType == b.ValueType && (len(a.Choices) > 0) == (len(b.Choices) > 0)
}

// titleOf returns what people are shown for a name: "Foreign created by" for ReqIF.ForeignCreatedBy, and any other as it is.
func titleOf(name, fallback string) string {
	const longest = 100
	rest, isConventional := strings.CutPrefix(strings.TrimSpace(name), "ReqIF.")
	parts := strings.Fields(rest)
	if isConventional {
		parts = words(rest)
	}
	for i := 1; isConventional && i < len(parts); i++ {
		if parts[i] != strings.ToUpper(parts[i]) {
			parts[i] = strings.ToLower(parts[i])
		}
	}
	return literal.Truncate(cmp.Or(strings.Join(parts, " "), fallback), longest)
}
