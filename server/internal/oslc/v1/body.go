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

// A Generation is the OSLC that a body's namespaces belong to.
type Generation uint8

// The generations.
const (
	Neither Generation = iota // the body is no XML, or its root has no namespace
	First                     // OSLC 1.0
	Later                     // Core, which takes any other RDF
)

// Decoder returns a decoder of the request's body.
func Decoder(x *exchange.Exchange) (*xmltext.Decoder, error) {
	body, err := x.Body()
	return xmltext.NewDecoder(charset.NewXMLSource(bytes.NewReader(body), x.Charset()), x.MaxNesting), err
}

// hasLegacyXML is quick to say no, since it is asked of Core's writes.
func hasLegacyXML(x *exchange.Exchange) bool {
	if exchange.SyntaxOf(x.ContentType()) != rdf.RDFXML {
		return false
	}
	body, _ := x.Body()                                       // whoever takes the request meets the error again
	wide := bytes.IndexByte(body[:min(len(body), 4)], 0) >= 0 // UTF-16, which a search for bytes would miss
	return (wide || bytes.Contains(body, []byte(terms.CM1)) || bytes.Contains(body, []byte(terms.RM1))) && GenerationOf(x) == First
}

// hasRequirement reports whether the body is of one of RM 1.0's classes.
func hasRequirement(x *exchange.Exchange) bool {
	_, class := classOf(x)
	return naming.Namespace(class) == terms.RM1
}

// GenerationOf tells by the classes of an XML body's outermost nodes which OSLC it is in.
func GenerationOf(x *exchange.Exchange) Generation {
	generation, _ := classOf(x)
	return generation
}

// classOf returns a body's generation, and the class that tells it, if one does.
func classOf(x *exchange.Exchange) (found Generation, class rdf.IRI) {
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
		if depth++; depth == 1 && token.Name.Space != "" {
			found = Later
		}
		switch {
		case depth == 1 && name == vocab.RDF+"RDF":
			top = 2
		case depth == top && generationOf(name) != Neither:
			return generationOf(name), name
		case depth == top+1 && name == vocab.RDFType:
			switch named := rdf.IRI(Attribute(token, vocab.RDF, "resource")); generationOf(named) {
			case Later:
				return Later, named
			case First:
				found, class = First, named
			case Neither:
			}
		}
	}
	return found, class
}

func generationOf(class rdf.IRI) Generation {
	switch naming.Namespace(class) {
	case terms.CM1, terms.RM1:
		return First
	case vocab.CM, vocab.RM, terms.CMDraft:
		return Later
	}
	return Neither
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
