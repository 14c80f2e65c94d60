package model

import (
	"bufio"
	"io"
	"strconv"

	"oslcd/internal/base/xmltext"
	"oslcd/internal/format/reqif/markup"
)

// Write writes a repaired file as XML that is valid against the schema.
func (f *File) Write(out io.Writer) error {
	w := &writer{out: bufio.NewWriterSize(out, 64<<10), index: f.Index()}
	w.line(`<?xml version="1.0" encoding="UTF-8"?>`)
	w.element("REQ-IF", attributes("xmlns", Namespace, "xmlns:xhtml", "http://www.w3.org/1999/xhtml").optional("xml:lang", f.Header.Language), func() {
		w.element("THE-HEADER", nil, func() { w.header(f.Header) })
		w.element("CORE-CONTENT", nil, func() { w.element("REQ-IF-CONTENT", nil, func() { w.content(f) }) })
		each(w, "TOOL-EXTENSIONS", f.Extensions, func(extension string) {
			w.element("REQ-IF-TOOL-EXTENSION", nil, func() { w.line(extension) })
		})
	})
	return w.out.Flush()
}

// A writer leaves errors to its bufio.Writer, which keeps the first.
type writer struct {
	out   *bufio.Writer
	index Index
	depth int
}

// attributeList is attributes as XML.
type attributeList []byte

func attributes(pairs ...string) attributeList { return attributeList(nil).with(pairs...) }

func (a attributeList) with(pairs ...string) attributeList {
	for i := 0; i < len(pairs); i += 2 {
		a = append(xmltext.AppendAttribute(append(a, " "+pairs[i]+`="`...), pairs[i+1]), '"')
	}
	return a
}

func (a attributeList) optional(name, value string) attributeList {
	if value == "" {
		return a
	}
	return a.with(name, value)
}

func (w *writer) line(parts ...string) {
	const indentation = "                                        "
	_, _ = w.out.WriteString(indentation[:min(w.depth, len(indentation))])
	for _, part := range parts {
		_, _ = w.out.WriteString(part)
	}
	_ = w.out.WriteByte('\n')
}

func (w *writer) element(name string, a attributeList, content func()) {
	if content == nil {
		w.line("<", name, string(a), "/>")
		return
	}
	w.line("<", name, string(a), ">")
	w.depth++
	content()
	w.depth--
	w.line("</", name, ">")
}

func (w *writer) text(name, text string) {
	w.line("<", name, ">", string(xmltext.AppendText(nil, text)), "</", name, ">")
}

func (w *writer) reference(holder, target, id string) {
	w.element(holder, nil, func() { w.text(target+"-REF", id) })
}

// each writes an element with some items in it, unless there are none.
func each[T any](w *writer, name string, items []T, write func(T)) { //nolint:forbidigo // a constraint
	if len(items) > 0 {
		always(w, name, items, write)
	}
}

// always is each for the elements that some tools need even if they are empty.
func always[T any](w *writer, name string, items []T, write func(T)) { //nolint:forbidigo // a constraint
	w.element(name, nil, func() {
		for _, item := range items {
			write(item)
		}
	})
}

func (w *writer) identified(name string, i Identity, more attributeList, content func()) {
	a := append(attributes("IDENTIFIER", i.ID, "LAST-CHANGE", i.Changed).optional("LONG-NAME", i.Name).optional("DESC", i.Description), more...)
	if i.Alternative == "" {
		w.element(name, a, content)
		return
	}
	w.element(name, a, func() {
		w.element("ALTERNATIVE-ID", nil, func() { w.element("ALTERNATIVE-ID", attributes("IDENTIFIER", i.Alternative), nil) })
		if content != nil {
			content()
		}
	})
}

func (w *writer) header(h Header) {
	w.element("REQ-IF-HEADER", attributes("IDENTIFIER", h.ID), func() {
		if h.Comment != "" {
			w.text("COMMENT", h.Comment)
		}
		w.text("CREATION-TIME", h.Created)
		if h.Repository != "" {
			w.text("REPOSITORY-ID", h.Repository)
		}
		w.text("REQ-IF-TOOL-ID", h.Tool)
		w.text("REQ-IF-VERSION", "1.0")
		w.text("SOURCE-TOOL-ID", h.SourceTool)
		w.text("TITLE", h.Title)
	})
}

func (w *writer) content(f *File) {
	always(w, "DATATYPES", f.Datatypes, w.datatype)
	always(w, "SPEC-TYPES", f.Types, func(t *Type) {
		w.identified(string(t.Of)+"-TYPE", t.Identity, nil, func() { each(w, "SPEC-ATTRIBUTES", t.Definitions, w.definition) })
	})
	always(w, "SPEC-OBJECTS", f.Objects, func(e *Element) { w.typed(Object, e, func() {}) })
	always(w, "SPEC-RELATIONS", f.Relations, func(e *Element) {
		w.typed(Relation, e, func() {
			w.reference("SOURCE", string(Object), e.Source)
			w.reference("TARGET", string(Object), e.Target)
		})
	})
	always(w, "SPECIFICATIONS", f.Specifications, func(e *Element) {
		w.typed(Specification, e, func() { always(w, "CHILDREN", e.Children, w.node) })
	})
	each(w, "SPEC-RELATION-GROUPS", f.Groups, func(e *Element) {
		w.typed(Group, e, func() {
			w.reference("SOURCE-SPECIFICATION", string(Specification), e.Source)
			w.reference("TARGET-SPECIFICATION", string(Specification), e.Target)
			each(w, "SPEC-RELATIONS", e.Relations, func(id string) { w.text("SPEC-RELATION-REF", id) })
		})
	})
}

func (w *writer) datatype(d *Datatype) {
	var limits attributeList
	var content func()
	switch d.Kind {
	case String:
		limits = attributes("MAX-LENGTH", d.MaxLength)
	case Integer:
		limits = attributes("MIN", d.Min, "MAX", d.Max)
	case Real:
		limits = attributes("MIN", d.Min, "MAX", d.Max, "ACCURACY", d.Accuracy)
	case Enumeration:
		content = func() { always(w, "SPECIFIED-VALUES", d.Choices, w.choice) }
	}
	w.identified("DATATYPE-DEFINITION-"+string(d.Kind), d.Identity, limits, content)
}

func (w *writer) choice(c *Choice) {
	w.identified("ENUM-VALUE", c.Identity, nil, func() {
		w.element("PROPERTIES", nil, func() { w.element("EMBEDDED-VALUE", attributes("KEY", c.Key, "OTHER-CONTENT", c.Other), nil) })
	})
}

func (w *writer) definition(d *Definition) {
	a := attributes().optional("IS-EDITABLE", d.Editable)
	if d.Kind == Enumeration {
		a = a.with("MULTI-VALUED", strconv.FormatBool(d.Many))
	}
	w.identified("ATTRIBUTE-DEFINITION-"+string(d.Kind), d.Identity, a, func() {
		w.reference("TYPE", "DATATYPE-DEFINITION-"+string(d.Kind), d.Datatype)
		if d.Default != nil {
			w.element("DEFAULT-VALUE", nil, func() { w.value(*d.Default) })
		}
	})
}

func (w *writer) typed(class Class, e *Element, more func()) {
	w.identified(string(class), e.Identity, nil, func() {
		if class == Object {
			always(w, "VALUES", e.Values, w.value)
		} else {
			each(w, "VALUES", e.Values, w.value)
		}
		w.reference("TYPE", string(class)+"-TYPE", e.Type)
		more()
	})
}

func (w *writer) node(n *Node) {
	w.identified("SPEC-HIERARCHY", n.Identity, attributes().optional("IS-EDITABLE", n.Editable).optional("IS-TABLE-INTERNAL", n.TableInternal), func() {
		w.reference("OBJECT", string(Object), n.Object)
		each(w, "EDITABLE-ATTS", n.EditableAttributes, func(id string) {
			w.text("ATTRIBUTE-DEFINITION-"+string(w.index.Definitions[id].Kind)+"-REF", id)
		})
		each(w, "CHILDREN", n.Children, w.node)
	})
}

func (w *writer) value(v Value) {
	a := attributes().optional("IS-SIMPLIFIED", v.Simplified)
	if v.Kind != XHTML && v.Kind != Enumeration {
		a = attributes("THE-VALUE", v.Text)
	}
	w.element("ATTRIBUTE-VALUE-"+string(v.Kind), a, func() {
		w.reference("DEFINITION", "ATTRIBUTE-DEFINITION-"+string(v.Kind), v.Definition)
		switch v.Kind {
		case Enumeration:
			always(w, "VALUES", v.Choices, func(id string) { w.text("ENUM-VALUE-REF", id) })
		case XHTML:
			w.xhtml("THE-VALUE", v.Text)
			if v.Original != "" {
				w.xhtml("THE-ORIGINAL-VALUE", v.Original)
			}
		}
	})
}

func (w *writer) xhtml(name, text string) {
	w.line("<", name, ">", string(markup.Strict(markup.Parse(text)).Append(nil, "xhtml")), "</", name, ">")
}
