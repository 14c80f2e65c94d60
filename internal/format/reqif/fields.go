package reqif

import (
	"cmp"
	"slices"
	"strings"

	"oslcd/internal/base/lenient"
	"oslcd/internal/base/literal"
	"oslcd/internal/format/reqif/markup"
	"oslcd/internal/format/reqif/model"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A field is what a file gives one property of a resource.
type field struct {
	property rdf.IRI
	title    string
	kind     model.Kind
	values   []rdf.Term
	hash     string

	// These say how the file has changed the attribute, if it has.
	formerKind model.Kind
	renames    renames

	isDefault bool
	isMade    bool // a title that the file does not have
}

// in returns the fingerprint that the field has in a version of the resource.
func (f field) in(rec *record.Record) string {
	return fingerprint(f.kind, f.renames.apply(exchanged(rec, f.property, f.kind)))
}

// wouldHaveHad reports whether some values would have had a fingerprint before the file changed their attribute.
func (f field) wouldHaveHad(hash string, values []rdf.Term) bool {
	return (f.formerKind != "" || len(f.renames) > 0) && fingerprint(cmp.Or(f.formerKind, f.kind), f.renames.reversed().apply(values)) == hash
}

// inPlaceOf returns the values with the languages and datatypes of some that they replace, which ReqIF does not carry.
func (f field) inPlaceOf(old []rdf.Term) []rdf.Term {
	values, unchanged := slices.Clone(f.values), map[string]rdf.Term{}
	if f.kind == model.Enumeration {
		for _, v := range old {
			unchanged[keyOf(f.kind, v)] = v
		}
		for i, v := range values {
			values[i] = cmp.Or(unchanged[keyOf(f.kind, v)], v)
		}
		return values
	}
	if len(old) == 0 || len(values) == 0 || literal.KindOf(old[0].Datatype()) != literal.Text {
		return values
	}
	edited := literal.Edited(old[0], literal.PlainText(values[0]), literal.Plain)
	if literal.IsMarkup(old[0]) && literal.IsMarkup(values[0]) {
		edited = literal.Edited(old[0], values[0].Value(), literal.Lexical)
	}
	if fingerprint(f.kind, []rdf.Term{edited}) == f.hash { // and so has lost no markup
		values[0] = edited
	}
	return values
}

// readFields reads an item's title, text and attributes.
func (im *importer) readFields(it *item) error {
	e := it.element
	if e == nil {
		return nil
	}
	rewrite, err := im.resolveFiles(it)
	if err != nil {
		return err
	}
	b := im.bind(e, it.class, it.old)
	it.next.binding = b
	text := im.textField(it, rewrite)
	title := field{property: vocab.DCTitle, title: "Title", kind: titleKind, isMade: b.Title == ""}
	switch b.Title {
	case "":
		title.values = []rdf.Term{rdf.String(im.madeTitle(it, text.values))}
	case longName:
		title.values = []rdf.Term{rdf.String(lineOf(rdf.String(e.Name)))}
	default:
		title.values = []rdf.Term{rdf.String(im.line(e, im.index.Definitions[b.Title]))}
	}
	if b.Text != "" || it.next.Rows != nil || it.old.Text == ownDesc {
		it.fields = append(it.fields, text)
	}
	it.fields = append(it.fields, title)
	if f, ok := im.typeField(it); ok {
		it.fields = append(it.fields, f)
	}
	for _, d := range definitionsOf(e, im.index) {
		if f, ok := im.attributeField(it, d, rewrite); ok {
			it.fields = append(it.fields, f)
		}
	}
	for i := range it.fields {
		f := &it.fields[i]
		f.hash = fingerprint(f.kind, f.values)
		it.next.Values[f.property] = f.hash
	}
	if im.line(e, im.roles[e.Type].deleted) == "true" {
		im.Notes.Add("Objects that the sender has marked as deleted were imported like others", e.ID)
	}
	return nil
}

// definitionsOf returns the definitions of an element's type, and those of other types for which it has values.
func definitionsOf(e *model.Element, index model.Index) []*model.Definition {
	definitions := slices.Clip(index.Types[e.Type].Definitions)
	for _, v := range e.Values {
		if d := index.Definitions[v.Definition]; d != nil && !slices.Contains(definitions, d) {
			definitions = append(definitions, d)
		}
	}
	return definitions
}

func (im *importer) textField(it *item, rewrite func(*markup.Node, string)) field {
	f, b := field{property: vocab.DCDescription, title: "Description", kind: model.String}, it.next.binding
	if d := im.index.Definitions[b.Text]; d != nil && b.Text != b.Title {
		f.kind, f.values = d.Kind, termsOf(valueOf(it.element, d), im.index, rewrite)
	} else if b.Text == ownDesc {
		f.values = []rdf.Term{rdf.String(it.element.Description)}
	}
	if it.next.Rows != nil {
		f.kind, f.values = model.XHTML, joinTable(f.values, it.next.Rows, func(cell tableCell) []rdf.Term {
			return termsOf(valueOf(cell.Element, im.index.Definitions[cell.Text]), im.index, rewrite)
		})
	}
	return f
}

// attributeField returns the field for a definition, unless that gives the item no property.
func (im *importer) attributeField(it *item, d *model.Definition, rewrite func(*markup.Node, string)) (field, bool) {
	e, r := it.element, im.roles[it.element.Type]
	a, ok := im.mapping.attributes[d.ID]
	if !ok || it.next.has(d) || slices.ContainsFunc(it.fields, func(f field) bool { return f.property == a.Definition }) {
		return field{}, false
	}
	f := field{property: a.Definition, title: a.Title, kind: d.Kind, values: termsOf(valueOf(e, d), im.index, rewrite), isDefault: e.Value(d.ID) == nil}
	f.formerKind, f.renames = im.mapping.formerKinds[f.property], im.renamedChoices[d.Datatype]
	hasValue := it.res != nil && !it.res.Value(f.property).IsZero()
	isIdentifier := slices.Contains(r.ids, d) && it.res != nil && lineOf(f.values...) == it.res.Identifier()
	if !hasValue && (isIdentifier && it.old.Values[f.property] == "" || len(f.values) == 0 && (d == r.name || d == r.chapter || d == r.text)) {
		return field{}, false
	}
	shape := im.project.Schema.ByClass(it.class)
	if it.res != nil {
		shape = it.res.Shape
	}
	p := shape.Property(f.property)
	if p == nil || !im.mapping.isOwn[d.ID] || p.IsAttribute && len(p.Allowed) > 0 {
		im.need(it.class, d.ID)
		return f, true
	}
	f.values, ok = accepted(p, f.values)
	if !ok {
		im.Notes.Add("Values that their property does not take were skipped", strings.TrimPrefix(e.ID, ownPrefix)+" "+p.Title)
	}
	return f, ok
}

// accepted returns some values as a property of this server's own stores them.
func accepted(p *shapes.Property, values []rdf.Term) ([]rdf.Term, bool) {
	for i, v := range values {
		if v.Datatype() == vocab.XSDDateTime && p.ValueType == vocab.XSDDate { // ReqIF has no date without a time
			v = lenient.AsDatatype(v, p.ValueType)
		}
		var err error
		values[i], err = p.Accept(v)
		if err != nil {
			return nil, false
		}
	}
	return values, p.CheckCount(values) == nil
}
