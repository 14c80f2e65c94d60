package graphs_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/vocab"
)

func TestNameInPrefersTheMostSpecificName(t *testing.T) {
	var g rdf.Graph
	node := rdf.Blank("b")
	for _, step := range []struct {
		property rdf.IRI
		value    rdf.Term
		want     string
	}{
		{vocab.FOAFMbox, rdf.IRI("mailto:ada@example.org").Term(), ""},
		{vocab.FOAFNick, rdf.String("ada"), "ada"},
		{vocab.RDFSLabel, rdf.String(" "), "ada"},
		{vocab.DCTitle, rdf.Typed("<b>Dr</b> ", vocab.RDFXMLLiteral), "Dr"},
		{vocab.FOAFName, rdf.String("Ada Example"), "Ada Example"},
	} {
		g.Add(node, step.property, step.value)
		assert.Equal(t, step.want, graphs.NameIn(g, node))
	}
}
