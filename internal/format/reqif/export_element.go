package reqif

import (
	"cmp"
	"slices"
	"strings"

	"oslcd/internal/app/attachments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/internal/format/reqif/markup"
	"oslcd/internal/format/reqif/model"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// An elementWriter brings one resource's element up to date. A value that has not changed since it came in stays as it came.
type elementWriter struct {
	*exporter
	o *outgoing
	t *model.Type
	binding
}

func (x *exporter) convertElement(o *outgoing) {
	w := &elementWriter{exporter: x, o: o, binding: o.snapshot.binding}
	o.element, o.rows = o.snapshot.Element, o.snapshot.Rows
	isNew := o.element == nil
	if u, isChosen := x.chosenUsage(o); isNew || isChosen {
		if !isChosen {
			u = x.usageFor(o)
		}
		o.element = &model.Element{Identity: cmp.Or(o.element, new(model.Element)).Identity, Type: u.typeID}
		w.binding, o.snapshot.Values = u.binding, nil // so all values are written anew
		w.touch(o.element)
	}
	o.element.ID, w.t = o.id, x.index.Types[o.element.Type]
	if i := slices.IndexFunc(w.t.Definitions, func(d *model.Definition) bool { return d.Name == foreignIDName && d.Kind.IsText() }); i >= 0 && isNew {
		w.set(o.element, w.t.Definitions[i], nil, rdf.String(o.Identifier()))
	}
	w.writeText()
	w.writeTitle()
	w.writeAttributes()
	w.writeFiles()
}

// changed returns the values of a property, and whether they differ from those that came in.
func (w *elementWriter) changed(property rdf.IRI, kind model.Kind) ([]rdf.Term, bool) {
	values := exchanged(w.o.Record, property, kind)
	return values, fingerprint(kind, values) != w.o.snapshot.Values[property] || slices.Contains(w.o.snapshot.Lacks, property)
}

func (w *elementWriter) touch(e *model.Element) { e.Changed = w.o.timeOf(vocab.DCModified) }

func (w *elementWriter) writeText() {
	e, d := w.o.element, w.index.Definitions[w.Text]
	kind := model.XHTML
	if w.o.rows == nil && (w.Text == ownDesc || d != nil && d.Kind == model.String) {
		kind = model.String
	}
	values, changed := w.changed(vocab.DCDescription, kind)
	if !changed {
		return
	}
	if w.Text == ownDesc && w.o.rows == nil {
		e.Description = literal.PlainText(descriptionOf(w.o.Record))
		w.touch(e)
		return
	}
	switch r := w.roles[w.t.ID]; {
	case d != nil && w.Text == w.Title: // the title has to make room
		w.Title = ""
		delete(w.o.snapshot.Values, vocab.DCTitle)
	case d != nil:
	case r.text != nil && !r.textIsGuess:
		d = r.text
	case w.o.IsDocument():
		d = w.conventional(w.t, descriptionName, model.XHTML)
	default:
		d = w.conventional(w.t, textName, model.XHTML)
	}
	w.Text = d.ID
	if w.o.rows != nil {
		values = w.writeTable()
	}
	w.set(e, d, nil, values...)
}

// writeTable puts the table at the end of the text into its cells, and returns the rest.
func (w *elementWriter) writeTable() []rdf.Term {
	o := w.o
	before, cells := splitTable(descriptionOf(o.Record))
	if cells == nil {
		w.Notes.Add("Tables that came as objects, and can no longer be written so, became XHTML", o.Identifier())
	}
	o.rows = resized(o.rows, cells, o.id, o.timeOf(vocab.DCModified))
	rewrite := func(n *markup.Node, attribute string) {
		n.Set(attribute, cmp.Or(string(o.snapshot.Files[model.PathOf(n.Get(attribute))]), n.Get(attribute)))
	}
	for i, row := range o.rows {
		for j, cell := range row.Cells {
			d := w.index.Definitions[cell.Text]
			if d == nil {
				d = w.conventional(cmp.Or(w.index.Types[cell.Element.Type], w.t), textName, model.XHTML)
			}
			if fingerprint(model.XHTML, termsOf(valueOf(cell.Element, d), w.index, rewrite)) != fingerprint(model.XHTML, cells[i][j:j+1]) {
				w.set(cell.Element, d, nil, cells[i][j])
			}
		}
	}
	return []rdf.Term{before}
}

func (w *elementWriter) writeTitle() {
	o, r := w.o, w.roles[w.t.ID]
	values, changed := w.changed(vocab.DCTitle, titleKind)
	title, isHeading := lineOf(values...), o.class == terms.OwnHeadingClass
	isMade := w.Title == "" && !isHeading && !o.IsDocument() && title == resource.TitleFromText(descriptionOf(o.Record))
	if !changed || isMade {
		return
	}
	if o.IsDocument() || w.Title == longName {
		o.element.Name = title
		w.touch(o.element)
	}
	d := w.index.Definitions[w.Title]
	switch {
	case d != nil:
	case w.Title == longName:
		return
	case isHeading && r.chapter != nil:
		d = r.chapter
	case isHeading:
		d = w.conventional(w.t, chapterName, model.XHTML)
	case r.name != nil:
		d = r.name
	default:
		d = w.conventional(w.t, nameName, model.XHTML)
	}
	w.Title = d.ID
	w.set(o.element, d, nil, rdf.String(title))
}

func (w *elementWriter) writeAttributes() {
	o, covered := w.o, map[rdf.IRI]bool{typeProperty: true}
	for _, d := range definitionsOf(o.element, w.index) {
		property := w.properties[d.ID]
		if property == "" || w.has(d) || covered[property] {
			continue
		}
		covered[property] = true
		old := o.element.Value(d.ID)
		if values, changed := w.changed(property, d.Kind); changed || old != nil && old.Kind != d.Kind {
			w.set(o.element, d, o.Shape.Property(property), values...)
		}
	}
	for _, t := range o.Graph {
		if t.Subject != o.Subject() || covered[t.Predicate] {
			continue
		}
		covered[t.Predicate] = true
		p := o.Shape.Property(t.Predicate)
		if p == nil && t.Object.IsLiteral() && strings.HasPrefix(string(t.Predicate), vocab.Custom) {
			many := len(exchanged(o.Record, t.Predicate, model.Enumeration)) > 1
			p = &shapes.Property{Definition: t.Predicate, Title: naming.LocalName(t.Predicate), Many: many}
		}
		if p != nil && isExchanged(o.Shape, p) && !isRelation(p) {
			d := w.definitionFor(w.t, p)
			w.set(o.element, d, p, exchanged(o.Record, t.Predicate, d.Kind)...)
		}
	}
}

// set replaces an element's value. p gives allowed values their labels, and may be nil.
func (w *elementWriter) set(e *model.Element, d *model.Definition, p *shapes.Property, values ...rdf.Term) {
	w.touch(e)
	v := model.Value{Definition: d.ID, Kind: d.Kind}
	for _, value := range values {
		switch d.Kind {
		case model.Enumeration:
			v.Choices = append(v.Choices, w.choice(d, labelOf(p, value)))
		case model.XHTML:
			v.Text = markup.OfTerm(value).Inner()
		default:
			v.Text = literal.PlainText(value)
			widen(w.index.Datatypes[d.Datatype], v.Text)
		}
	}
	// Without a value the default would apply, so an empty one is written where the kind has one.
	isWritten := len(values) > 0 || d.Default != nil && (d.Kind.IsText() || d.Kind == model.Enumeration)
	switch old := e.Value(d.ID); {
	case !isWritten:
		e.Values = slices.DeleteFunc(e.Values, func(v model.Value) bool { return v.Definition == d.ID })
	case old != nil:
		*old = v
	default:
		e.Values = append(e.Values, v)
	}
}

func labelOf(p *shapes.Property, value rdf.Term) string {
	if p != nil {
		if i := slices.IndexFunc(p.Allowed, func(c shapes.Choice) bool { return c.Value == value }); i >= 0 {
			return p.Allowed[i].Label
		}
	}
	return literal.PlainText(value)
}

// writeFiles turns the references to attachments into paths in the archive. Those that were
// attached here and that no text shows are listed as associated files.
func (w *elementWriter) writeFiles() {
	o := w.o
	own := model.File{Objects: append(elementsOf(o.rows), o.element), Types: []*model.Type{w.t}}
	_ = own.RewriteReferences(func(n *markup.Node, attribute string) error { // which fails only if this does
		w.refer(n, attribute)
		return nil
	})
	list := &markup.Node{Name: "div"}
	for _, a := range o.attachments {
		isInText := slices.Contains(attachmentsIn(descriptionOf(o.Record)), a.ContentIRI()) // which a string cannot show
		if !o.shows[a.ContentIRI()] && (isInText || !strings.HasPrefix(a.Key(), importedKeyPrefix)) {
			n := &markup.Node{Name: "object", Attributes: []markup.Attribute{{Name: "data", Value: string(a.ContentIRI())}}, Children: []*markup.Node{{Text: a.Name()}}}
			w.refer(n, "data")
			list.Children = append(list.Children, n)
		}
	}
	if len(list.Children) == 0 {
		return
	}
	d := w.conventional(w.t, filesName, model.XHTML)
	if v := o.element.Value(d.ID); v != nil && d.Kind == model.XHTML {
		list.Children = append(markup.Parse(v.Text).Unwrapped().Children, list.Children...)
	}
	w.set(o.element, d, nil, list.Term())
}

func (w *elementWriter) refer(n *markup.Node, attribute string) {
	ref := n.Get(attribute)
	content, _, isAttachment := attachmentAt(ref)
	if !isAttachment {
		content = w.o.snapshot.Files[model.PathOf(ref)]
	}
	i := slices.IndexFunc(w.o.attachments, func(a attachments.Attachment) bool { return a.ContentIRI() == content })
	switch {
	case i >= 0:
		w.o.shows[content] = true
		n.Set(attribute, model.ReferenceTo(w.pathFor(w.o, w.o.attachments[i])))
		if n.Name != "a" {
			n.Set("type", cmp.Or(n.Get("type"), w.o.attachments[i].MediaType()))
		}
	case strings.HasPrefix(ref, resource.ResourcesPath) && w.options.BaseURL != nil:
		n.Set(attribute, string(w.options.BaseURL.Absolute(rdf.IRI(ref))))
	}
	if n.Name == "img" {
		n.Set("type", cmp.Or(n.Get("type"), attachments.MediaTypeOf(ref)))
	}
}
