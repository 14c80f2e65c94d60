package rdf_test

import (
	"strings"

	"oslcd/internal/testutil/rdftest"
	"oslcd/rdf"
)

const (
	ex    = "http://example.org/ns#"
	rdfNS = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
	xsdNS = "http://www.w3.org/2001/XMLSchema#"

	xmlNamespaces = ` xmlns:rdf="` + rdfNS + `" xmlns:ex="` + ex + `"`
)

var prefixes = map[string]string{"ex": ex, "xsd": xsdNS, "dcterms": "http://purl.org/dc/terms/", "unused": "http://example.org/unused#"}

func iri(local string) rdf.Term { return rdf.IRI(ex + local).Term() }

// turtle reads statements that may use the usual prefixes.
func turtle(t rdftest.T, statements string) rdf.Graph {
	t.Helper()
	head := "PREFIX rdf: <" + rdfNS + ">"
	for prefix, namespace := range prefixes {
		head += "PREFIX " + prefix + ": <" + namespace + ">"
	}
	return rdftest.Read(t, rdf.Turtle, head+statements)
}

// inNode puts RDF/XML properties in a node for ex:s, starting on line 2.
func inNode(properties string) string {
	return `<rdf:Description rdf:about="` + ex + `s"` + xmlNamespaces + ">\n" + properties + "</rdf:Description>"
}

func read(document string, syntax rdf.Syntax, options rdf.ReadOptions) (rdf.Graph, error) {
	return rdf.ReadGraph(strings.NewReader(document), syntax, options)
}
