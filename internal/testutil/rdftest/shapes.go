package rdftest

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/rdf"
	"oslcd/vocab"
)

// AssertConforms checks a node's values against what a graph of OSLC shapes says of one property.
func AssertConforms(t *testing.T, g rdf.Graph, node rdf.Term, shapes rdf.Graph, property rdf.Term) {
	t.Helper()
	definition, occurs := shapes.Object(property, vocab.OSLCPropertyDefinition).IRI(), shapes.Object(property, vocab.OSLCOccurs).IRI()
	values := slices.Collect(g.Objects(node, definition))
	assert.False(t, len(values) == 0 && (occurs == vocab.OSLCExactlyOne || occurs == vocab.OSLCOneOrMany), "%v lacks %v", node, definition)
	assert.False(t, len(values) > 1 && (occurs == vocab.OSLCExactlyOne || occurs == vocab.OSLCZeroOrOne), "%v repeats %v", node, definition)
	for _, v := range values {
		switch valueType := shapes.Object(property, vocab.OSLCValueType).IRI(); valueType {
		case vocab.OSLCResource:
			assert.True(t, v.IsIRI(), definition)
		case vocab.OSLCAnyResource:
			assert.False(t, v.IsLiteral(), definition)
		default:
			assert.Equal(t, valueType, v.Datatype(), definition)
		}
		if shapes.Object(property, vocab.OSLCRepresentation).IRI() == vocab.OSLC+"Inline" {
			assert.False(t, g.Object(v, vocab.RDFType).IsZero(), "%v is not inline", v)
		}
	}
}
