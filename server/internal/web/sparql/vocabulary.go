package sparql

import (
	"maps"
	"slices"
	"strings"

	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A vocabulary is what the editor completes.
type vocabulary struct {
	Prefixes map[string]string
	Terms    []vocabularyTerm // by name
}

type vocabularyTerm struct{ Name, Label, Kind string }

// vocabularyOf returns the classes, properties and allowed values of a schema that have prefixed names.
func vocabularyOf(schema *shapes.Schema) vocabulary {
	terms := map[rdf.IRI]vocabularyTerm{}
	add := func(iri rdf.IRI, label, kind string) {
		if _, known := terms[iri]; known {
			return
		}
		if name, ok := prefixedName(schema, iri); ok {
			terms[iri] = vocabularyTerm{name, label, kind}
		}
	}
	add(vocab.RDFType, "Type", "property")
	add(vocab.OwnSearch, "Has these words", "property")
	add(vocab.OwnScore, "Rates a match", "function")
	for _, datatype := range []rdf.IRI{vocab.XSDBoolean, vocab.XSDDate, vocab.XSDDateTime, vocab.XSDDecimal, vocab.XSDDouble, vocab.XSDInteger, vocab.XSDString} {
		add(datatype, "", "datatype")
	}
	for _, shape := range schema.Shapes {
		add(shape.Class, shape.Title, "class")
		for _, p := range shape.Properties {
			if !p.Computed { // which no query finds
				add(p.Definition, p.Title, "property")
			}
			for _, choice := range p.Allowed {
				add(choice.Value.IRI(), choice.Label, "value")
			}
		}
	}
	byName := func(a, b vocabularyTerm) int { return strings.Compare(a.Name, b.Name) }
	return vocabulary{schema.Prefixes, slices.SortedFunc(maps.Values(terms), byName)}
}

// prefixedName reports false for an IRI in none of the schema's namespaces.
func prefixedName(schema *shapes.Schema, iri rdf.IRI) (string, bool) {
	name := schema.Name(iri)
	return name, !strings.HasPrefix(name, "<")
}
