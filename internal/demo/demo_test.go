package demo_test

import (
	"encoding/xml"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/resource"
	"oslcd/internal/demo"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/vocab"
)

func read(t *testing.T) rdf.Graph {
	graph, err := rdf.ReadGraph(strings.NewReader(demo.Turtle), rdf.Turtle, rdf.ReadOptions{})
	require.NoError(t, err)
	return graph
}

func TestResourcesAreNumberedFromOneAndDated(t *testing.T) {
	graph := read(t)
	date := func(subject rdf.Term, property rdf.IRI) time.Time {
		instant, err := time.Parse(time.RFC3339, graph.Object(subject, property).Value())
		require.NoError(t, err, subject)
		return instant
	}
	number := 0
	for _, class := range []rdf.IRI{
		vocab.CMChangeRequestClass, vocab.RMRequirementClass, vocab.RMRequirementCollectionClass, vocab.FOAFPersonClass,
		vocab.OwnReleaseClass, vocab.Own + "ChangeType", vocab.Own + "Application", vocab.Own + "Team", vocab.Own + "Initiative",
		vocab.Own + "LifecycleModel", vocab.Own + "Environment", vocab.Own + "EnvironmentReservation",
	} {
		subjects := slices.Collect(graph.Subjects(vocab.RDFType, class.Term()))
		require.NotEmpty(t, subjects, class)
		for _, subject := range subjects {
			number++
			assert.Equal(t, rdf.String(strconv.Itoa(number)), graph.Object(subject, vocab.DCIdentifier), subject)
			assert.False(t, date(subject, vocab.DCModified).Before(date(subject, vocab.DCCreated)), subject)
		}
	}
}

func TestEveryLinkLeadsSomewhere(t *testing.T) {
	graph := read(t)
	links := 0
	for _, triple := range graph {
		if iri := string(triple.Object.IRI()); strings.HasPrefix(iri, "urn:oslcd:demo:") || strings.HasPrefix(iri, "urn:uuid:") {
			links++
			assert.NotZero(t, graph.Object(triple.Object, vocab.DCIdentifier), triple)
		}
	}
	assert.NotZero(t, links)
}

func TestEveryLabelHasItsLink(t *testing.T) {
	graph := read(t)
	labels := slices.Collect(graph.Subjects(vocab.RDFType, vocab.RDFStatementClass.Term()))
	require.NotEmpty(t, labels)
	for _, label := range labels {
		assert.Contains(t, graph, rdf.Triple{
			Subject:   graph.Object(label, vocab.RDFSubject),
			Predicate: graph.Object(label, vocab.RDFPredicate).IRI(),
			Object:    graph.Object(label, vocab.RDFObject),
		})
	}
}

func TestMarkupIsWellFormedXHTML(t *testing.T) {
	checked := 0
	for _, triple := range read(t) {
		if triple.Object.Datatype() == vocab.RDFXMLLiteral {
			var root struct {
				XMLName xml.Name `xml:"http://www.w3.org/1999/xhtml div"`
			}
			assert.NoError(t, xml.Unmarshal([]byte(triple.Object.Value()), &root), triple.Subject)
			checked++
		}
	}
	assert.NotZero(t, checked)
}

func TestFillAddsTheDemoOnceWithItsComments(t *testing.T) {
	s, err := store.Open(t.TempDir(), store.Options{})
	require.NoError(t, err)
	defer s.Close()
	service := resource.New(s, resource.DefaultQueryTimeout)
	for _, first := range []bool{true, false} {
		filled, err := demo.Fill(t.Context(), service)
		require.NoError(t, err)
		assert.Equal(t, first, filled)
	}
	var thread []comments.Comment
	require.NoError(t, service.Read(t.Context(), access.Operator, func(r *resource.Reader) error {
		change, err := r.Get("/resources/22")
		if err == nil {
			thread, _, err = comments.List(r, change, query.Page{})
		}
		return err
	}))
	require.Len(t, thread, 3)
	assert.Equal(t, rdf.IRI("/resources/56").Term(), thread[0].Creator())
}
