package exchange

import (
	"slices"
	"strings"

	"oslcd/rdf"
)

// A Dialect is the family of protocols that a request's signs point to.
type Dialect uint8

// The dialects.
const (
	// Generic has no sign: a generic XML, JSON or Atom type, */* or no Accept.
	// It is OSLC 1.0 where the resource has a 1.0 form, and Core elsewhere.
	Generic Dialect = iota
	Core            // an RDF media type, OSLC-Core-Version, or an oslc.* parameter
	Legacy          // a media type of OSLC 1.0
	Browser         // HTML
)

// CoreVersionHeader is OSLC-Core-Version as Header takes it.
const CoreVersionHeader = "Oslc-Core-Version"

// Dialect returns the family of protocols that the request speaks. A media type
// that only one family has decides, in Accept before Content-Type.
func (x *Exchange) Dialect() Dialect {
	core := x.Header(CoreVersionHeader) != "" || x.hasCoreParameter()
	ranges := x.accepted()
	best := 0.0 // the highest quality so far that anything is offered in
	for _, r := range ranges {
		if best == 0 && isOffered(r.name) {
			best = r.quality
		}
		switch dialect := dialectOf(r.name); {
		case r.quality == 0 || dialect == Generic:
		case dialect == Legacy && x.Header(CoreVersionHeader) != "" && x.Names(isCoreType):
			return Core // Jazz lists a type of 1.0 beside application/xml, and says by the header which it wants
		case dialect != Browser:
			return dialect
		// Java's default Accept starts with text/html, and no browser sends the version.
		case r.quality == best && (len(ranges) == 1 || x.Header(CoreVersionHeader) == ""):
			return Browser
		}
	}
	if dialect := dialectOf(x.ContentType()); dialect == Core || dialect == Legacy {
		return dialect
	}
	if core {
		return Core
	}
	return Generic
}

func (x *Exchange) hasCoreParameter() bool {
	return x.HasParameters() && slices.ContainsFunc(x.Parameters(), func(p Parameter) bool {
		return strings.HasPrefix(p.Name, "oslc.") || p.Name == "oslc_properties" || p.Name == "oslc_prefixes"
	})
}

const atomType = "application/atom+xml"

// isOffered reports whether a media range has a type that some protocol answers in.
func isOffered(name string) bool {
	return dialectOf(name) != Generic || isCoreType(name) || name == plainType || name == atomType ||
		name == "*/*" || name == "text/*" || name == "application/*"
}

// CoreVersion returns the version of Core that the request is answered in.
func (x *Exchange) CoreVersion() string {
	if strings.HasPrefix(strings.TrimSpace(x.Header(CoreVersionHeader)), "3") {
		return "3.0"
	}
	return "2.0"
}

// IsRDFType reports whether a media type is one of RDF alone, and not generic XML or JSON.
func IsRDFType(mediaType string) bool { return dialectOf(mediaType) == Core }

func isCoreType(mediaType string) bool { return SyntaxOf(mediaType) != 0 }

func dialectOf(mediaType string) Dialect {
	switch {
	case mediaType == "text/html" || mediaType == "application/xhtml+xml":
		return Browser
	case mediaType == "application/xml" || mediaType == "text/xml" || mediaType == "application/json" || mediaType == "text/json":
		return Generic
	case SyntaxOf(mediaType) != 0:
		return Core
	case strings.HasPrefix(mediaType, "application/x-oslc-cm-") || strings.HasPrefix(mediaType, "application/x-oslc-rm-") ||
		strings.HasPrefix(mediaType, "application/x-oslc-disc-"):
		return Legacy
	}
	return Generic
}

// RDFTypes lists the media types that Core reads and writes, the default first.
var RDFTypes = []string{
	"application/rdf+xml", "text/turtle", "application/ld+json", "application/json", "application/xml",
	"application/n-triples", "application/n-quads", "application/x-turtle", "text/n3", "application/ntriples", "text/xml", "text/json",
}

// SyntaxOf returns the syntax that a media type stands for in Core, or 0.
func SyntaxOf(mediaType string) rdf.Syntax {
	switch mediaType {
	case "application/rdf+xml", "application/xml", "text/xml":
		return rdf.RDFXML
	case "text/turtle", "application/x-turtle", "text/n3":
		return rdf.Turtle
	case "application/ld+json":
		return rdf.JSONLD
	case "application/json", "text/json":
		return rdf.OSLCJSON
	case "application/n-triples", "application/ntriples":
		return rdf.NTriples
	case "application/n-quads":
		return rdf.NQuads
	}
	return 0
}
