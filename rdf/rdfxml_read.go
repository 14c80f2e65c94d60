package rdf

import (
	"io"
	"strconv"
	"strings"

	"oslcd/internal/base/charset"
	"oslcd/internal/base/xmltext"
)

// An xmlParser reads RDF/XML, one top-level node a step.
type xmlParser struct {
	*reading
	interner
	decoder *xmltext.Decoder
	wrapper *xmlElement // rdf:RDF, while it is open
	ids     map[IRI]bool
	scratch []byte
}

func newXMLParser(r *reading, input io.Reader) *xmlParser {
	r.source = charset.NewXMLSource(input, r.options.Charset)
	return &xmlParser{reading: r, decoder: xmltext.NewDecoder(r.source, r.options.MaxDepth), ids: map[IRI]bool{}}
}

func (p *xmlParser) step() error {
	parent := p.wrapper
	if parent == nil {
		parent = &xmlElement{base: string(p.options.Base)}
	}
	e, ok, err := p.child(parent)
	switch {
	case err != nil:
		return err
	case !ok:
		p.wrapper = nil
		return nil
	case e.iri != rdfNS+"RDF" || p.wrapper != nil:
		_, err = p.node(&e, Term{}, "")
		return err
	case e.given != 0:
		return e.fail("expected only namespaces, xml:base and xml:lang as attributes of " + e.name.String())
	}
	p.wrapper = new(e)
	return nil
}

// child reads the start of the next element in parent, or else parent's end.
func (p *xmlParser) child(parent *xmlElement) (e xmlElement, ok bool, err error) {
	token, err := p.decoder.Next()
	if err == nil && token.Kind == xmltext.Text {
		if !spaceBytes.Covers(token.Text) {
			return e, false, strayText(token, "an element or the end of "+parent.name.String())
		}
		token, err = p.decoder.Next()
	}
	if err != nil || token.Kind == xmltext.EndElement {
		return e, false, err
	}
	e, err = p.element(token, parent)
	return e, true, err
}

func strayText(token xmltext.Token, expected string) error {
	return errorAt(token.Position, "expected "+expected+", found the text "+excerpt(strings.TrimSpace(token.Text)))
}

// node reads a node element to its end. An owner that is not zero links to it.
func (p *xmlParser) node(e *xmlElement, owner Term, predicate IRI) (Term, error) {
	typed := e.iri != rdfNS+"Description"
	if typed && isSyntaxName(string(e.iri)) {
		return Term{}, e.fail("expected a node element, found " + e.name.String())
	}
	subject := e.node
	switch e.given &^ hasProperties {
	case 0:
		subject = p.freshBlank()
	case hasID:
		subject = e.id.Term()
	case hasAbout, hasNodeID:
	default:
		return Term{}, e.fail("expected at most one of rdf:about, rdf:ID and rdf:nodeID, and no rdf:resource, " +
			"rdf:datatype or rdf:parseType, on the node element " + e.name.String())
	}
	if !owner.IsZero() {
		p.emit(owner, predicate, subject, e.at.Line)
	}
	if typed {
		p.emit(subject, rdfType, e.iri.Term(), e.at.Line)
	}
	p.emitAttributes(subject, e)
	return subject, p.properties(subject, e)
}

func (p *xmlParser) emitAttributes(subject Term, e *xmlElement) {
	for _, t := range e.properties {
		p.emit(subject, t.Predicate, t.Object, e.at.Line)
	}
}

// properties reads the property elements in parent, and its end.
func (p *xmlParser) properties(subject Term, parent *xmlElement) error {
	for items := 0; ; {
		e, ok, err := p.child(parent)
		if err != nil || !ok {
			return err
		}
		if e.iri == rdfNS+"li" {
			items++
			e.iri = IRI(rdfNS + "_" + strconv.Itoa(items))
		}
		if isSyntaxName(string(e.iri)) {
			return e.fail("expected a property element, found " + e.name.String())
		}
		object, err := p.property(subject, &e)
		if err != nil {
			return err
		}
		if e.given&hasID != 0 {
			p.reify(e.id.Term(), Triple{subject, e.iri, object}, e.at.Line)
		}
	}
}

// property reads a property element to its end, queues its triple and returns the object.
func (p *xmlParser) property(subject Term, e *xmlElement) (Term, error) {
	switch e.given &^ hasID {
	case 0, hasDatatype:
		return p.content(subject, e)
	case hasParseType:
		return p.parsed(subject, e)
	case hasProperties:
		e.node = p.freshBlank()
	case hasResource, hasResource | hasProperties, hasNodeID, hasNodeID | hasProperties:
	default:
		return Term{}, e.fail("expected at most one of rdf:resource, rdf:nodeID, rdf:datatype and rdf:parseType, " +
			"no properties beside the last two, and no rdf:about, on the property element " + e.name.String())
	}
	p.emit(subject, e.iri, e.node, e.at.Line)
	p.emitAttributes(e.node, e)
	return e.node, p.end(e, ", since its attributes give its value")
}

// end reads the end of e.
func (p *xmlParser) end(e *xmlElement, why string) error {
	extra, ok, err := p.child(e)
	if err == nil && ok {
		return extra.fail("expected the end of " + e.name.String() + why + ", found " + extra.name.String())
	}
	return err
}

// content reads a property's text, or its one node.
func (p *xmlParser) content(subject Term, e *xmlElement) (Term, error) {
	var text xmltext.Token
	token, err := p.decoder.Next()
	if err == nil && token.Kind == xmltext.Text {
		text = token
		token, err = p.decoder.Next()
	}
	if err != nil {
		return Term{}, err
	}
	if token.Kind == xmltext.EndElement {
		literal := LangString(text.Text, e.language)
		if e.given&hasDatatype != 0 {
			literal = Typed(text.Text, e.datatype)
		}
		p.emit(subject, e.iri, literal, e.at.Line)
		return literal, nil
	}
	if !spaceBytes.Covers(text.Text) || e.given&hasDatatype != 0 {
		return Term{}, errorAt(token.Position, "expected only text in "+e.name.String()+", found the element "+
			token.Name.String()+`; markup needs rdf:parseType="Literal"`)
	}
	child, err := p.element(token, e)
	if err != nil {
		return Term{}, err
	}
	object, err := p.node(&child, subject, e.iri)
	if err != nil {
		return Term{}, err
	}
	return object, p.end(e, ", since a property element holds one node")
}

// parsed reads a property element that has rdf:parseType.
func (p *xmlParser) parsed(subject Term, e *xmlElement) (Term, error) {
	switch e.parseType {
	case "Resource":
		object := p.freshBlank()
		p.emit(subject, e.iri, object, e.at.Line)
		return object, p.properties(object, e)
	case "Collection":
		list := listBuilder{reading: p.reading, subject: subject, predicate: e.iri}
		for {
			item, ok, err := p.child(e)
			if err != nil || !ok {
				return list.end(e.at.Line), err
			}
			if _, err := p.node(&item, list.cell(item.at.Line), rdfFirst); err != nil {
				return Term{}, err
			}
		}
	default:
		markup, err := p.decoder.Content()
		literal := Typed(markup, rdfXMLLiteral)
		p.emit(subject, e.iri, literal, e.at.Line)
		return literal, err
	}
}
