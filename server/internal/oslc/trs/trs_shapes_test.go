package trs_test

import (
	"net/http"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/base/terms"
	"oslcd/internal/testutil/rdftest"
	"oslcd/internal/testutil/testenv"
	"oslcd/rdf"
	"oslcd/server/internal/feedtest"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestTheFeedConformsToTheShapesOfOASIS(t *testing.T) {
	shapes := rdftest.Read(t, rdf.Turtle, testenv.ReadShared(t, "oslc/trs-shapes.ttl"))
	s := servertest.Start(t)
	feedtest.ImportRequirements(s, "main", "r", 2)
	feedtest.SetTitle(s, "/resources/r0", "changed")
	feedtest.Delete(s, "/resources/r1")
	for _, mediaType := range []string{"text/turtle", "application/ld+json", "application/rdf+xml", "application/xml"} {
		seen := map[rdf.Term]bool{}
		for _, path := range []string{"/trs", "/trs/base", "/trs/log/2"} {
			g := s.Get(path, "Accept", mediaType).Want(http.StatusOK).Graph()
			for shape := range shapes.Subjects(vocab.RDFType, vocab.OSLCResourceShapeClass.Term()) {
				class := shapes.Object(shape, vocab.OSLCDescribes)
				for node := range g.Subjects(vocab.RDFType, class) {
					seen[class] = true
					for property := range shapes.Objects(shape, vocab.OSLCProperty) {
						assertConforms(t, g, node, shapes, property)
					}
				}
			}
		}
		assert.Len(t, seen, 6, "the set, its base, its log and three kinds of event")
	}
}

// assertConforms checks a node's values against what shapes says of one property.
func assertConforms(t *testing.T, g rdf.Graph, node rdf.Term, shapes rdf.Graph, property rdf.Term) {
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

func TestSegmentsOfTheLogGoBackInOrder(t *testing.T) {
	s := servertest.Start(t)
	feedtest.ImportRequirements(s, "main", "r", 1200)
	var orders []string
	segments := 0
	for next := "/trs"; next != ""; segments++ {
		g := s.Read(next)
		require.Len(t, servertest.Values(g, terms.TRSOrder), len(servertest.Values(g, terms.TRSChange)), "every event is inline")
		orders, next = append(orders, servertest.Values(g, terms.TRSOrder)...), feedtest.Optional(t, g, terms.TRSPrevious)
	}
	assert.Greater(t, segments, 2)
	require.Len(t, orders, 1201)
	for i, order := range orders {
		require.Equal(t, strconv.Itoa(1200-i), order)
	}
}
