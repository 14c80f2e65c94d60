package spreadsheet

import (
	"cmp"
	"slices"
	"strconv"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// declared returns nil for an attribute that takes whatever a custom column holds, and else p. Such an
// attribute is widened to fit each import, so cells are read, and written, as if no shape had it.
func declared(p *shapes.Property) *shapes.Property {
	if p != nil && p.IsAttribute && len(p.Allowed) == 0 && p.ValueType != vocab.RDFXMLLiteral && p.ValueType != vocab.RDFHTML {
		return nil
	}
	return p
}

// withFixedType returns a column's attribute if that must stay one of numbers, dates or booleans, and else nil.
func (f *rowConverter) withFixedType(c *Column) *shapes.Property {
	in := f.row.in
	p := in.Shape.Property(c.property)
	if p == nil || c.textOnly || !hasTypedValues(p) {
		return nil
	}
	isFixed, isKnown := f.sheet.fixedTypes[p]
	if !isKnown {
		isFixed = slices.ContainsFunc(in.Project.Attributes, func(a shapes.Attribute) bool {
			return a.HasFixedType && a.Definition == p.Definition && in.Shape.Is(a.Class)
		})
		f.sheet.fixedTypes[p] = isFixed
	}
	if !isFixed {
		return nil
	}
	return p
}

// customLink describes a custom column of links.
var customLink = &shapes.Property{Title: "the column", ValueType: vocab.OSLCResource, Many: true}

// propertyIn returns what describes a column's cells, given what a shape says of its property. Both may be nil.
func (c *Column) propertyIn(p *shapes.Property) *shapes.Property {
	p = declared(p)
	if p == nil && c.isLink {
		return customLink
	}
	return p
}

// label returns the name of a custom property of the sheet, or "" if its own name is the best.
func (s *Sheet) label(property rdf.IRI) string {
	c := s.column(property)
	if c == nil {
		return s.keptLabels[property]
	}
	if c.rank <= byIRI && !c.isAssigned || c.rank != unmatched && CustomProperty(c.Heading) != property {
		return ""
	}
	return c.Heading
}

// An attributeKey is a custom property of one type in one project.
type attributeKey struct {
	project           string
	class, definition rdf.IRI
}

// findAttributes notes the attributes that take the rows' custom values, so that forms can edit those.
func (im *importer) findAttributes(s *Sheet) {
	// A heading such as custom:cost names a property of other data, which stays as it is described there.
	index, isNamed := map[attributeKey]int{}, map[rdf.IRI]bool{}
	for _, c := range s.Columns {
		isNamed[c.property] = c.rank == byIRI
	}
	for _, row := range s.Rows {
		first := map[rdf.IRI]rdf.Term{}
		for _, t := range row.graph {
			if !isCustom(t.Predicate) || t.Subject != row.subject.Term() || declared(row.in.Shape.Property(t.Predicate)) != nil {
				continue
			}
			key := attributeKey{row.in.Project.Key, row.in.Shape.Root().Class, t.Predicate}
			all, valueType := im.attributes[key.project], valueTypeOf(t.Object, row.in.Shape.Property(t.Predicate))
			at, ok := index[key]
			if !ok && isNamed[t.Predicate] && row.in.Shape.Property(t.Predicate) == nil {
				continue
			} else if !ok {
				at, index[key] = len(all), len(all)
				all = append(all, shapes.Attribute{Class: key.class, Definition: t.Predicate, Title: s.label(t.Predicate), ValueType: valueType})
				im.attributes[key.project] = all
			}
			first[t.Predicate] = cmp.Or(first[t.Predicate], t.Object)
			all[at].Many = all[at].Many || first[t.Predicate] != t.Object || t.Object.IsIRI()
			if all[at].ValueType != valueType {
				all[at].ValueType = ""
			}
			s.noteLostType(row, t, valueType)
		}
	}
}

// noteLostType notes, once for each attribute, a value for which it has to give up its type.
func (s *Sheet) noteLostType(row *Row, t rdf.Triple, valueType rdf.IRI) {
	p := row.in.Shape.Property(t.Predicate)
	if p != nil && hasTypedValues(p) && literal.KindOf(valueType) != literal.KindOf(p.ValueType) && !slices.Contains(s.lostTypes, t.Predicate) {
		s.lostTypes = append(s.lostTypes, t.Predicate)
		s.note("", fault.NoteLostType, strconv.Itoa(row.Number), strconv.Quote(literal.Truncate(t.Object.Value(), 80)), p.Title, s.schema.Name(p.ValueType))
	}
}

// valueTypeOf returns the type that an attribute needs for a value: the one that it has, if that will do. p may be nil.
func valueTypeOf(value rdf.Term, p *shapes.Property) rdf.IRI {
	if p != nil && p.ValueType != "" && value.IsLiteral() && !p.IsLink() && literal.KindOf(p.ValueType) == literal.KindOf(value.Datatype()) {
		if _, err := p.Accept(value); err == nil {
			return p.ValueType
		}
	}
	switch kind := literal.KindOf(value.Datatype()); {
	case value.IsIRI():
		return vocab.OSLCResource
	case !value.IsLiteral() || kind == literal.Other:
		return ""
	case kind == literal.Number: // the next value need not be whole
		return vocab.XSDDecimal
	case kind == literal.Text:
		return vocab.XSDString
	}
	return value.Datatype()
}

func (im *importer) storeAttributes(w *resource.Writer) error {
	for _, project := range slices.Clone(w.Catalog.Projects) {
		if added := im.attributes[project.Key]; added != nil && w.MayWrite(project) == nil { // or else its rows are refused
			if _, err := w.AddAttributes(project, added...); err != nil {
				return err
			}
		}
	}
	return nil
}
