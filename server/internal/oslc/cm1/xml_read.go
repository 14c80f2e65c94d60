package cm1

import (
	"cmp"
	"errors"
	"io"
	"strconv"
	"strings"
	"unicode"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/base/xmltext"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	v1 "oslcd/server/internal/oslc/v1"
	"oslcd/vocab"
)

// An xmlReader reads CM 1.0's XML, which looks like RDF/XML and is not.
type xmlReader struct {
	*names
	decoder *xmltext.Decoder
}

// readXML reads a body as one field: its root element.
func readXML(x *exchange.Exchange, n *names) (root field, err error) {
	r := xmlReader{names: n}
	if r.decoder, err = v1.Decoder(x); err != nil {
		return root, err
	}
	for err == nil {
		var token xmltext.Token
		if token, err = r.decoder.Next(); token.Kind == xmltext.StartElement {
			root, err = r.element(token)
		}
	}
	if errors.Is(err, io.EOF) {
		return root, nil
	}
	return root, fault.OfSyntax("XML", err)
}

// element reads to the end of an element, as a field with one value or none, or
// with those inside it if it has a collref.
func (r xmlReader) element(start xmltext.Token) (field, error) {
	attribute := func(namespace, name string) string { return v1.Attribute(start, namespace, name) }
	f := field{name: start.Name, collref: attribute(terms.CM1, "collref")}
	e := entry{
		uri:    cmp.Or(attribute(vocab.RDF, "resource"), attribute(vocab.RDF, "about"), attribute("", "resource")),
		nodeID: attribute(vocab.RDF, "nodeID"), label: attribute(terms.CM1, "label"),
	}
	datatype, language := rdf.IRI(attribute(vocab.RDF, "datatype")), attribute(xmltext.XMLNamespace, "lang")
	var text string
	var err error
	if e.uri == "" && (attribute(vocab.RDF, "parseType") == "Literal" || r.holdsText(start.Name)) {
		if text, err = r.decoder.Content(); strings.Contains(text, "</") { // canonical XML ends every element so
			datatype = vocab.RDFXMLLiteral
		} else {
			text = literal.PlainText(rdf.Typed(text, vocab.RDFXMLLiteral))
		}
	} else {
		if text, e.fields, err = r.content(); strings.TrimSpace(text) == "" {
			e.fields = append(attributeFields(start), e.fields...)
		}
	}
	switch hasText := strings.TrimSpace(text) != ""; {
	case err != nil:
		return f, err
	case hasText && e.fields != nil:
		return f, fault.MixedContent.With(start.Name.String(), strconv.Itoa(start.Line))
	case f.collref != "":
		for _, inside := range e.fields {
			f.values = append(f.values, inside.values...)
		}
	case e.uri != "" || e.nodeID != "" || e.fields != nil || e.label != "" && !hasText:
		f.values = []entry{e}
	case hasText && datatype != "":
		f.values = []entry{{literal: rdf.Typed(text, datatype)}}
	case hasText:
		f.values = []entry{{literal: rdf.LangString(text, language), label: e.label}}
	}
	return f, nil
}

// attributeFields returns the terms of Dublin Core that a start tag has as attributes, as RDF/XML allows.
func attributeFields(start xmltext.Token) (fields []field) {
	for _, a := range start.Attributes {
		if a.Space == vocab.DC && strings.TrimSpace(a.Value) != "" {
			fields = append(fields, field{name: a.Name, values: []entry{{literal: rdf.String(a.Value)}}})
		}
	}
	return fields
}

// holdsText reports whether the shapes make a property text, so that elements in it are markup.
func (r xmlReader) holdsText(written name) bool {
	p := r.schema.Property(r.propertyOf(written, nil))
	return p != nil && literal.KindOf(p.ValueType) == literal.Text
}

func (r xmlReader) content() (string, []field, error) {
	var text strings.Builder
	var fields []field
	for {
		token, err := r.decoder.Next()
		switch {
		case err != nil || token.Kind == xmltext.EndElement:
			return text.String(), fields, err
		case token.Kind == xmltext.Text:
			text.WriteString(token.Text)
		default:
			f, err := r.element(token)
			if err != nil {
				return "", nil, err
			}
			fields = append(fields, f)
		}
	}
}

// unwrapped returns the node that a value holds in RDF/XML's manner, as in
// <dc:creator><foaf:Person>…, with its class as a field. It returns any other value as it is.
func unwrapped(e entry) entry {
	if e.uri != "" || e.nodeID != "" || len(e.fields) != 1 {
		return e
	}
	inner := e.fields[0]
	if inner.name.Space == "" || inner.name.Local == "" || !unicode.IsUpper(rune(inner.name.Local[0])) || len(inner.values) != 1 || inner.values[0].isLiteral() {
		return e
	}
	node := inner.values[0]
	node.label = cmp.Or(node.label, e.label)
	if inner.name.Space != vocab.RDF {
		class := field{name: name{Space: vocab.RDF, Prefix: "rdf", Local: "type"}, values: []entry{{uri: inner.name.Space + inner.name.Local}}}
		node.fields = append([]field{class}, node.fields...)
	}
	return node
}
