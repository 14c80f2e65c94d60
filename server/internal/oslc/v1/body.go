package v1

import (
	"bytes"

	"oslcd/internal/base/charset"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/internal/base/xmltext"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// A Version is the version of OSLC that a body's namespaces belong to.
type Version uint8

// The versions.
const (
	UnknownVersion Version = iota // the body is no XML, or its root has no namespace
	Version1                      // OSLC 1.0
	VersionCore                   // Core, which takes any other RDF
)

// Decoder returns a decoder of the request's body.
func Decoder(x *exchange.Exchange) (*xmltext.Decoder, error) {
	body, err := x.Body()
	return xmltext.NewDecoder(charset.NewXMLSource(bytes.NewReader(body), x.Charset()), x.MaxNesting), err
}

// hasV1XML searches the bytes before it parses, since it is called for Core's writes too.
func hasV1XML(x *exchange.Exchange) bool {
	if exchange.SyntaxOf(x.ContentType()) != rdf.RDFXML {
		return false
	}
	body, _ := x.Body()                                       // the handler gets the same error later
	wide := bytes.IndexByte(body[:min(len(body), 4)], 0) >= 0 // UTF-16, which a search for bytes would miss
	return (wide || bytes.Contains(body, []byte(terms.CM1)) || bytes.Contains(body, []byte(terms.RM1))) && BodyVersion(x) == Version1
}

// hasRequirement reports whether the body is of one of RM 1.0's classes.
func hasRequirement(x *exchange.Exchange) bool {
	_, class := classOf(x)
	return naming.Namespace(class) == terms.RM1
}

// BodyVersion tells by the classes of an XML body's outermost nodes which OSLC it is in.
func BodyVersion(x *exchange.Exchange) Version {
	version, _ := classOf(x)
	return version
}

// classOf returns a body's version, and the class that determines it, if any.
func classOf(x *exchange.Exchange) (found Version, class rdf.IRI) {
	decoder, err := Decoder(x)
	depth, top := 0, 1
	for err == nil {
		var token xmltext.Token
		if token, err = decoder.Next(); token.Kind == xmltext.EndElement {
			depth--
		}
		if token.Kind != xmltext.StartElement {
			continue
		}
		name := rdf.IRI(token.Name.Space + token.Name.Local)
		depth++
		if depth == 1 && token.Name.Space != "" {
			found = VersionCore
		}
		switch {
		case depth == 1 && name == vocab.RDF+"RDF":
			top = 2
		case depth == top && versionOf(name) != UnknownVersion:
			return versionOf(name), name
		case depth == top+1 && name == vocab.RDFType:
			switch named := rdf.IRI(Attribute(token, vocab.RDF, "resource")); versionOf(named) {
			case VersionCore:
				return VersionCore, named
			case Version1:
				found, class = Version1, named
			case UnknownVersion:
			}
		}
	}
	return found, class
}

func versionOf(class rdf.IRI) Version {
	switch naming.Namespace(class) {
	case terms.CM1, terms.RM1:
		return Version1
	case vocab.CM, vocab.RM, terms.CMDraft:
		return VersionCore
	}
	return UnknownVersion
}

// Attribute returns the value of one of a start tag's attributes, or "".
func Attribute(start xmltext.Token, namespace, name string) string {
	for _, a := range start.Attributes {
		if a.Space == namespace && a.Local == name {
			return a.Value
		}
	}
	return ""
}
