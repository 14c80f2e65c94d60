package exchange

import (
	"oslcd/rdf"
)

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
