package spreadsheet

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/lenient"
	"oslcd/internal/base/literal"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/internal/format/spreadsheet/tools"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// fill gives each row of a sheet its triples.
func (im *importer) fill(ctx context.Context, s *Sheet) error {
	if err := s.checkRequired(); err != nil {
		s.fail(err)
	}
	if err := im.findAddressedPeople(s); err != nil {
		return err
	}
	s.fixedTypes = map[*shapes.Property]bool{}
	fields, commentColumns, accounts := s.fields(), s.withRole(tools.Comment), s.accountNames()
	formatter := &cellFormatter{baseURL: s.baseURL, schema: s.schema, people: &im.targets.people}
	for _, row := range s.Rows {
		if row.subject == "" {
			continue
		}
		f := &rowConverter{im, s, row, formatter}
		if err := f.addFields(fields); err != nil {
			return err
		}
		if err := f.addComments(commentColumns, accounts); err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	s.noteMissing()
	im.findAttributes(s)
	return im.findDocument(s)
}

// fields returns the columns of each property.
func (s *Sheet) fields() (fields [][]*Column) {
	index := map[rdf.IRI]int{}
	for _, c := range s.allColumns() {
		if i, ok := index[c.property]; ok {
			fields[i] = append(fields[i], c)
		} else if !isKey(c.property) {
			index[c.property], fields = len(fields), append(fields, []*Column{c})
		}
	}
	return fields
}

// isKey reports whether a column says which resource a row is, or is skipped.
func isKey(property rdf.IRI) bool {
	return property == "" || property == uriProperty || property == vocab.DCIdentifier || property == vocab.RDFType || property == vocab.OSLCServiceProvider
}

// checkRequired reports a missing required column once, and not for every new row.
func (s *Sheet) checkRequired() error {
	checked := map[*shapes.Shape]bool{}
	for _, row := range s.Rows {
		if row.subject == "" || row.stored != nil || checked[row.in.Shape] {
			continue
		}
		checked[row.in.Shape] = true
		for _, p := range row.in.Shape.Properties {
			isMade := p.Definition == vocab.DCTitle && (s.column(vocab.DCDescription) != nil || s.tool != nil && s.column(vocab.DCIdentifier) != nil && s.tool.Untitled)
			if p.CheckCount(p.Defaults) != nil && s.column(p.Definition) == nil && !isMade {
				return fault.ColumnRequired.With(p.Title, s.headings())
			}
		}
	}
	return nil
}

// A rowConverter turns one row's cells into triples.
type rowConverter struct {
	*importer
	sheet     *Sheet
	row       *Row
	formatter *cellFormatter
}

func (f *rowConverter) add(property rdf.IRI, values ...rdf.Term) {
	for _, v := range values {
		f.row.graph.Add(f.row.subject.Term(), property, v)
	}
}

func (f *rowConverter) addFields(fields [][]*Column) error {
	row, had := f.row, map[rdf.IRI]bool{}
	for i := 0; row.stored != nil && i < len(row.stored.Graph); i++ {
		had[row.stored.Graph[i].Predicate] = true
	}
	f.addKeys()
	needsTitle := row.in.Shape.TitleProperty() == vocab.DCTitle && row.Text(f.sheet.column(vocab.DCTitle)) == "" && f.addTitle()
	for _, columns := range fields {
		c := columns[0]
		switch {
		case c.skips != nil && c.skips(row), c.property == vocab.DCTitle && needsTitle:
			continue
		case c.property == vocab.DCDescription && row.isHeading() && isText(row.in.Shape) && f.sheet.description(row) == row.Title:
			continue
		case isCustom(c.property) && !c.isLink && !had[c.property] && !slices.ContainsFunc(columns, func(c *Column) bool { return row.cell(c).Text != "" }):
			continue // as most of a wide sheet's cells are
		}
		if err := f.addField(columns); err != nil {
			return err
		}
	}
	f.addIndentedParent()
	f.addFormerURIs()
	f.addTimeOfImport()
	return nil
}

// addTitle makes a title for a row without one, and reports whether it needs no other. A
// resource's title follows its text only if it was made from that.
func (f *rowConverter) addTitle() bool {
	title := f.row.Title
	// A requirements tool has objects without any text, such as a picture. No tracker has an issue without a title.
	if title == "" && f.sheet.tool != nil && !f.row.in.Shape.Is(vocab.CMChangeRequestClass) {
		title = f.row.Identifier
	}
	stored := f.row.stored
	if title != "" && (stored == nil || f.row.Title != "" && stored.Title() == resource.TitleFromText(stored.Value(vocab.DCDescription))) {
		f.add(vocab.DCTitle, rdf.String(title))
	}
	return title != ""
}

func (f *rowConverter) addKeys() {
	row := f.row
	if row.stored == nil {
		f.add(vocab.RDFType, row.typesOf()...)
		f.add(vocab.OSLCServiceProvider, row.in.Project.IRI().Term())
		if row.Identifier != "" {
			f.add(vocab.DCIdentifier, rdf.String(row.Identifier))
		}
		return
	}
	f.add(vocab.DCIdentifier, rdf.String(row.stored.Identifier())) // so that even an unchanged row has a quad, and gets an outcome
	if len(row.classes) == 0 {
		return
	}
	had, types := slices.Collect(row.stored.Graph.Objects(row.stored.Subject(), vocab.RDFType)), row.typesOf()
	lacks := func(list []rdf.Term) func(rdf.Term) bool {
		return func(class rdf.Term) bool { return class.IsIRI() && !slices.Contains(list, class) }
	}
	if slices.ContainsFunc(had, lacks(types)) || slices.ContainsFunc(types, lacks(had)) {
		f.add(vocab.RDFType, types...)
	}
}

// addField adds the values of one property. A text that equals the exported form
// of a stored value stands for that value, with its markup, language and datatype. Values
// that no cell shows are kept. It returns an error only if the import cannot go on.
func (f *rowConverter) addField(columns []*Column) error {
	row, property := f.row, columns[0].property
	p := columns[0].propertyIn(cmp.Or(row.in.Shape.Property(property), row.in.Project.Schema.Property(property)))
	if property == vocab.DCCreator && row.stored == nil && !f.Caller.MaySetCreator(row.in.Project) {
		f.keepCreatorAsText(columns)
		return nil
	}
	if p != nil && p.IsPerson() {
		if err := f.targets.people.load(f.Reader); err != nil {
			return err
		}
	}
	for _, c := range columns {
		if kept := f.sheet.keptProperty(c, p); kept != "" && row.stored != nil && !row.stored.Value(kept).IsZero() {
			row.cleared = append(row.cleared, kept)
		}
	}
	shown, unseen := f.stored(property, p)
	if row.stored != nil && (property == vocab.OwnFormerIdentifier || len(columns) == 1 && f.isAsShown(columns[0], p, shown)) {
		return nil
	}
	var values []rdf.Term
	for _, c := range columns {
		terms, err := f.cell(c, p, shown)
		if err != nil && !rdfio.IsRefusal(err) {
			return err
		} else if err != nil {
			f.sheet.report(row, c, err)
			return nil
		}
		values = append(values, terms...)
	}
	if len(values) == 0 && row.stored != nil && p != nil {
		values = p.Defaults // as the empty cell gave when the row was new
	}
	switch {
	case len(values) == 0 && property != vocab.DCCreator:
		row.cleared = append(row.cleared, property)
	case len(values) > 0 && property == vocab.DCModified && f.isOutdated(values[0]):
		row.outdated = true
	case len(values) > 0:
		values = slices.Concat(values, unseen)
		f.add(property, values...)
		f.addNodes(values)
	}
	return nil
}

// keepCreatorAsText keeps the sheet's creator as a custom property, since the caller becomes the creator.
func (f *rowConverter) keepCreatorAsText(columns []*Column) {
	property := CustomProperty("Original creator")
	for _, c := range columns {
		if text := f.row.Text(c); text != "" {
			f.add(property, rdf.String(text))
			if !slices.ContainsFunc(f.sheet.Notes, func(n Note) bool { return n.Message.Is(fault.NoteOriginalCreator) }) {
				f.sheet.note("", fault.NoteOriginalCreator, f.sheet.schema.Name(property))
			}
		}
	}
}

// stored returns the values that the row's resource has, as an export shows them
// or does not. In a sheet from elsewhere only texts and people can be matched
// that way, since its 7 and 1.234 need not mean what ours do.
func (f *rowConverter) stored(property rdf.IRI, p *shapes.Property) (shown []shownValue, unseen []rdf.Term) {
	if f.row.stored == nil {
		return nil, nil
	}
	shown, unseen = f.formatter.values(f.row.stored.Description(), property, p)
	for i, v := range shown {
		if !baseurl.IsLocal(f.row.uri) && !v.term.IsBlank() && literal.KindOf(v.term.Datatype()) != literal.Text {
			shown[i].text = ""
		}
	}
	return shown, unseen
}

// isAsShown reports whether a cell is what an export would write, so that the
// property can be left alone. A state predicate is always written, since a new
// status would reset it.
func (f *rowConverter) isAsShown(c *Column, p *shapes.Property, shown []shownValue) bool {
	if slices.ContainsFunc(shown, func(v shownValue) bool { return v.text == "" }) || shapes.PredicateOf(c.property) != 0 {
		return false
	}
	if unindented, differs := withoutIndentation(shown); differs && f.isAsShown(c, p, unindented) {
		return true
	}
	cell, exported := f.row.cell(c), cellOf(shown, p).Text
	if f.sheet.Worksheet != "" && f.sheet.exported && grid.IsAsWritten(cell, typedCellOf(shown, p)) {
		return true
	}
	if f.sheet.isVerbatim(cell) {
		return f.sheet.text(cell) == exported
	}
	return f.sheet.text(cell) == lenient.Normalize(exported)
}

// isOutdated keeps an old sheet from setting a resource's time of modification to an earlier one.
func (f *rowConverter) isOutdated(modified rdf.Term) bool {
	if f.row.stored == nil {
		return false
	}
	given, _ := literal.ParseInstant(modified.Value())
	stored, _ := literal.ParseInstant(f.row.stored.Value(vocab.DCModified).Value())
	return given.Before(stored)
}

// addNodes adds what is stored about the blank nodes among values.
func (f *rowConverter) addNodes(values []rdf.Term) {
	added := map[rdf.Term]bool{}
	for pending := slices.Clone(values); len(pending) > 0; pending = pending[1:] {
		if node := pending[0]; node.IsBlank() && !added[node] && f.row.stored != nil {
			added[node] = true
			for _, t := range f.row.stored.Graph {
				if t.Subject == node {
					f.row.graph = append(f.row.graph, t)
					pending = append(pending, t.Object)
				}
			}
		}
	}
}

// cell returns the values in a row's cell.
func (f *rowConverter) cell(c *Column, p *shapes.Property, shown []shownValue) (values []rdf.Term, err error) {
	cell := f.row.cell(c)
	if err := checkCell(cell); err != nil && !f.sheet.isVerbatim(cell) {
		return nil, err
	}
	items := f.sheet.items(cell, p, func(text string) bool { return f.isName(text, p) })
	if p == nil && len(items) > 1 && !slices.ContainsFunc(items, func(text string) bool { return canonical(text).IsZero() }) {
		cell.Quoted = false // it is quoted only because it is a list
	}
	stored := map[string]rdf.Term{}
	for _, v := range slices.Backward(shown) {
		if !f.sheet.isVerbatim(cell) {
			v.text = lenient.Normalize(v.text)
		}
		stored[v.text] = v.term
	}
	for _, text := range items {
		if term, ok := stored[text]; ok {
			values = append(values, term)
			continue
		}
		term, err := f.value(c, p, cell, text)
		switch {
		case f.keepMissing(c, p, text, err):
			continue
		case errors.Is(err, fault.NotAllowed):
			return nil, valueError{err, text}
		case err != nil:
			return nil, err
		}
		if isSingleText(p) && len(shown) > 0 && term.Datatype() == vocab.XSDString {
			term = rdf.LangString(term.Value(), shown[0].term.Language())
		}
		values = append(values, term)
	}
	return values, nil
}

// value reads one value of a cell.
func (f *rowConverter) value(c *Column, p *shapes.Property, cell grid.Cell, text string) (term rdf.Term, err error) {
	uri, isURI := asURI(text)
	if p == nil {
		p = f.withFixedType(c)
	}
	switch {
	case p == nil:
		return f.customValue(c, cell, text)
	case p.Definition == vocab.CMStatus && f.ownState(text) != nil:
		return rdf.String(text), nil // the workflow gets it before the rows are stored
	case p.Definition == vocab.DCDescription:
		term = f.sheet.richText(text)
	case f.sheet.isCanonical() && hasTypedValues(p) && literal.Valid(text, p.ValueType):
		term = rdf.Typed(text, p.ValueType)
	case hasTypedValues(p) && !isChoice(p, text):
		term, err = c.typed(cell, text, p)
	case len(p.Allowed) > 0 && isURI && isChoice(p, string(uri)):
		term = rdf.String(string(uri))
	case len(p.Allowed) > 0 && !isChoice(p, text):
		term = rdf.String(strings.TrimSuffix(lenient.NormalizeCode(text), "."))
	case len(p.Allowed) == 0 && p.IsLink():
		if term, err = f.linkIn(c, p, lenient.Normalize(text)); term.IsLiteral() {
			return term, err // a person's name, from which package resource makes a person
		}
	case isURI && !f.sheet.isVerbatim(cell) && (p.ValueType == "" || p.Definition == vocab.FOAFMbox):
		term = f.local(f.sheet, uri).Term()
	default:
		term = rdf.String(text)
	}
	if err != nil {
		return term, err
	}
	// Package resource validates this again. Doing it here finds all of a row's bad cells.
	return p.Accept(term)
}

func isChoice(p *shapes.Property, text string) bool {
	_, ok := p.Choose(rdf.String(text))
	return ok
}

// customValue reads a value of a property that no shape has. What is not of its
// column's kind stays text.
func (f *rowConverter) customValue(c *Column, cell grid.Cell, text string) (rdf.Term, error) {
	switch exact := canonical(text); {
	case c.textOnly || f.sheet.isVerbatim(cell) || c.property == vocab.OwnFormerIdentifier:
	case exact.IsIRI() && (c.kind == literal.Link || f.sheet.isCanonical()):
		return f.local(f.sheet, exact.IRI()).Term(), nil
	case !exact.IsZero() && f.sheet.isCanonical():
		return f.sheet.baseURL.LocalTerm(exact), nil
	case c.kind != literal.Number || !lenient.IsCode(text):
		// An export's columns are too many to stop for one whose dates or numbers are ambiguous.
		if term, err := c.parse(cell, text); err != nil && f.sheet.tool == nil || !term.IsZero() {
			return term, err
		}
	}
	return rdf.String(text), nil
}
