package trs_test

import (
	"net/http"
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
		for _, path := range []string{"/trs", "/trs/base", "/trs/log/2", configurationFeed, configurationFeed + "/base", configurationFeed + "/log/2"} {
			g := s.Get(path, "Accept", mediaType).Want(http.StatusOK).Graph()
			for shape := range shapes.Subjects(vocab.RDFType, vocab.OSLCResourceShapeClass.Term()) {
				class := shapes.Object(shape, vocab.OSLCDescribes)
				for node := range g.Subjects(vocab.RDFType, class) {
					seen[class] = true
					for property := range shapes.Objects(shape, vocab.OSLCProperty) {
						rdftest.AssertConforms(t, g, node, shapes, property)
					}
				}
			}
		}
		assert.Len(t, seen, 6, "the set, its base, its log and three kinds of event")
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
