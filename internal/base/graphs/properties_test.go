package graphs_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/base/graphs"
	"oslcd/rdf"
)

func TestSplitGathersScatteredValuesInListsThatDoNotOverlap(t *testing.T) {
	self, other := rdf.IRI("urn:self").Term(), rdf.Blank("other")
	one, two, three, four := rdf.String("1"), rdf.String("2"), rdf.String("3"), rdf.String("4")
	var g rdf.Graph
	g.Add(self, "urn:a", one)
	g.Add(self, "urn:b", two)
	g.Add(other, "urn:b", one)
	g.Add(self, "urn:b", three)
	g.Add(self, "urn:c", one)
	g.Add(self, "urn:d", two)
	g.Add(self, "urn:a", four)

	own, inner := graphs.Split(g, self)
	own.Set("urn:c", append(own.Values["urn:c"], four)...)
	assert.Equal(t, g[2:3], inner)
	assert.Equal(t, []rdf.IRI{"urn:a", "urn:b", "urn:c", "urn:d"}, own.Order)
	assert.Equal(t, map[rdf.IRI][]rdf.Term{"urn:a": {one, four}, "urn:b": {two, three}, "urn:c": {one, four}, "urn:d": {two}}, own.Values)
}
