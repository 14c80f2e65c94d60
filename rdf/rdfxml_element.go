package rdf

import (
	"errors"
	"strings"

	"oslcd/internal/base/charset"
	"oslcd/internal/base/xmltext"
)

// An xmlElement is a start tag, with its attributes read as RDF/XML means them.
type xmlElement struct {
	name           xmltext.Name
	iri            IRI
	at             charset.Position
	base, language string

	given      attributeSet
	id         IRI
	node       Term // what rdf:about, rdf:resource or rdf:nodeID names
	datatype   IRI
	parseType  string
	properties []Triple // from attributes; they have no subject yet
}

type attributeSet uint8

const (
	hasID attributeSet = 1 << iota
	hasAbout
	hasResource
	hasNodeID
	hasDatatype
	hasParseType
	hasProperties
)

func (e *xmlElement) fail(reason string) error { return errorAt(e.at, reason) }

func (p *xmlParser) element(token xmltext.Token, parent *xmlElement) (xmlElement, error) {
	e := xmlElement{name: token.Name, at: token.Position, base: parent.base, language: parent.language}
	var err error
	e.iri, err = p.nameIRI(token.Name)
	// xml:base and xml:lang hold for the attributes before them too.
	for _, a := range token.Attributes {
		if err == nil && a.Space == xmltext.XMLNamespace {
			err = p.xmlAttribute(&e, a)
		}
	}
	for _, a := range token.Attributes {
		if err == nil && !isReservedForXML(a.Name) {
			err = p.attribute(&e, a)
		}
	}
	if err != nil {
		return e, e.fail(err.Error())
	}
	return e, nil
}

func isReservedForXML(name xmltext.Name) bool {
	start := name.Prefix
	if start == "" {
		start = name.Local
	}
	return len(start) >= 3 && strings.EqualFold(start[:3], "xml")
}

func (p *xmlParser) nameIRI(name xmltext.Name) (IRI, error) {
	if !hasScheme(name.Space) {
		return "", errors.New("expected " + name.String() + " to be in a namespace that is an absolute IRI")
	}
	if err := p.countExpansion(len(name.Space)); err != nil {
		return "", err
	}
	p.scratch = append(append(p.scratch[:0], name.Space...), name.Local...)
	return p.checkedIRI("", p.intern(p.scratch))
}

func (p *xmlParser) xmlAttribute(e *xmlElement, a xmltext.Attribute) error {
	switch a.Local {
	case "base":
		base, err := p.checkedIRI(e.base, a.Value)
		e.base = string(base)
		return err
	case "lang":
		if a.Value != "" && !isLanguageTag(a.Value) {
			return errors.New(notALanguage(a.Value))
		}
		e.language = a.Value
	}
	return nil
}

func (p *xmlParser) attribute(e *xmlElement, a xmltext.Attribute) (err error) {
	if a.Space == "" {
		switch a.Local {
		case "ID", "about", "resource", "parseType", "type": // as RDF's first edition wrote them
			a.Space = rdfNS
		}
	}
	if a.Space != rdfNS {
		return p.propertyAttribute(e, a)
	}
	var kind attributeSet
	var iri IRI
	switch a.Local {
	case "about", "resource":
		kind = hasAbout
		if a.Local == "resource" {
			kind = hasResource
		}
		iri, err = p.checkedIRI(e.base, a.Value)
		e.node = iri.Term()
	case "nodeID":
		kind, e.node = hasNodeID, Blank(a.Value)
		err = needName(a)
	case "ID":
		kind = hasID
		e.id, err = p.identifier(e.base, a)
	case "datatype":
		kind = hasDatatype
		e.datatype, err = p.checkedIRI(e.base, a.Value)
	case "parseType":
		kind, e.parseType = hasParseType, a.Value
	default:
		return p.propertyAttribute(e, a)
	}
	if e.given&kind != 0 {
		return errors.New("expected rdf:" + a.Local + " only once")
	}
	e.given |= kind
	return err
}

func needName(a xmltext.Attribute) error {
	if !xmltext.IsNCName(a.Value) {
		return errors.New("expected an XML name without colons in " + a.String() + ", found " + excerpt(a.Value))
	}
	return nil
}

func (p *xmlParser) identifier(base string, a xmltext.Attribute) (IRI, error) {
	if err := needName(a); err != nil {
		return "", err
	}
	iri, err := p.absolute(base, "#"+a.Value)
	if err == nil && p.ids[iri] {
		err = errors.New("expected each rdf:ID only once, found " + excerpt(a.Value) + " again")
	}
	p.ids[iri] = true
	return iri, err
}

func (p *xmlParser) propertyAttribute(e *xmlElement, a xmltext.Attribute) error {
	predicate, err := p.nameIRI(a.Name)
	object := LangString(a.Value, e.language)
	if predicate == rdfType {
		var class IRI
		class, err = p.checkedIRI(e.base, a.Value)
		object = class.Term()
	} else if isSyntaxName(string(predicate)) {
		err = errors.New("expected an attribute that RDF/XML allows, found " + a.String())
	}
	e.given |= hasProperties
	e.properties = append(e.properties, Triple{Predicate: predicate, Object: object})
	return err
}
