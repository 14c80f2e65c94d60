package workload

import (
	"bytes"
	"errors"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/rdf"
	"oslcd/vocab"
)

func newData(t *testing.T, changes int, seed uint64) *Data {
	t.Helper()
	data, err := New(changes, seed)
	require.NoError(t, err)
	return data
}

func written(t *testing.T, data *Data) string {
	t.Helper()
	var out strings.Builder
	require.NoError(t, data.Write(&out))
	return out.String()
}

func TestTheSeedDecidesEverything(t *testing.T) {
	one, same, other := newData(t, 300, 1), newData(t, 300, 1), newData(t, 300, 2)
	assert.True(t, written(t, one) == written(t, same))
	assert.False(t, written(t, one) == written(t, other))
	assert.Equal(t, one.Creates("http://h/", 5), same.Creates("http://h/", 5))
	for _, read := range Reads {
		assert.Equal(t, read.Requests(one), read.Requests(same), read.Name)
	}
	assert.Equal(t, one.Fingerprint(), same.Fingerprint())
	assert.NotEqual(t, one.Fingerprint(), other.Fingerprint())
	assert.NotEqual(t, one.Fingerprint(), newData(t, 301, 1).Fingerprint())
}

func TestSizesOutOfRangeAreRefused(t *testing.T) {
	for _, changes := range []int{-1, 0, MinChanges - 1, MaxChanges + 1} {
		_, err := New(changes, 1)
		assert.ErrorContains(t, err, "choose from 200 to")
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("full") }

func TestWriteStopsAtAnError(t *testing.T) {
	assert.EqualError(t, newData(t, MaxChanges, 1).Write(fullDisk{}), "full")
}

func TestDataHasTheStatedShape(t *testing.T) {
	const changes = 10_000
	data := newData(t, changes, 1)
	graph, err := rdf.ReadGraph(strings.NewReader(written(t, data)), rdf.NTriples, rdf.ReadOptions{})
	require.NoError(t, err)
	require.Len(t, graph, data.Triples())

	resources := map[rdf.Term]rdf.Graph{}
	counts := map[rdf.IRI]map[string]int{}
	count := func(property rdf.IRI, value string) {
		if counts[property] == nil {
			counts[property] = map[string]int{}
		}
		counts[property][value]++
	}
	for _, triple := range graph {
		resources[triple.Subject] = append(resources[triple.Subject], triple)
		if triple.Predicate != vocab.DCDescription {
			count(triple.Predicate, triple.Object.Value())
			continue
		}
		for word := range strings.FieldsSeq(strings.ToLower(strings.TrimSuffix(triple.Object.Value(), "."))) {
			count(triple.Predicate, word)
		}
	}

	t.Run("counts", func(t *testing.T) {
		assert.Equal(t, map[string]int{
			string(vocab.FOAFPersonClass): 500, string(vocab.RMRequirementClass): changes / 5, string(vocab.CMChangeRequestClass): changes,
		}, counts[vocab.RDFType])
		assert.Len(t, counts[vocab.DCIdentifier], len(resources))
		assert.Len(t, counts[vocab.DCModified], changes+changes/5)
		assert.Len(t, counts[vocab.FOAFName], 500)
		assert.Len(t, counts[vocab.DCSubject], 200)
		assert.Greater(t, len(counts[vocab.DCDescription]), 19_000)
	})

	t.Run("shares", func(t *testing.T) {
		for status, share := range map[string]float64{"Open": .20, "In Progress": .10, "Resolved": .15, "Closed": .55} {
			assert.InDelta(t, share, float64(counts[vocab.CMStatus][status])/changes, 0.015, status)
		}
		for severity, share := range map[string]float64{"Blocker": .02, "Critical": .08, "Major": .25, "Normal": .45, "Minor": .20} {
			assert.InEpsilon(t, share, float64(counts[vocab.CMSeverity][vocab.CM+severity])/changes, 0.15, severity)
		}
	})

	t.Run("Zipf's law", func(t *testing.T) {
		for property, ofRank := range map[rdf.IRI]func(int) string{
			vocab.DCDescription: func(rank int) string { return data.words[rank-1] },
			vocab.DCSubject:     func(rank int) string { return data.tags[rank-1] },
			vocab.DCCreator:     func(rank int) string { return Namespace + strconv.Itoa(rank) },
		} {
			for _, rank := range []int{2, 10} {
				assert.InEpsilon(t, rank, float64(counts[property][ofRank(1)])/float64(counts[property][ofRank(rank)]), 0.2, property)
			}
		}
	})

	t.Run("each change request", func(t *testing.T) {
		typeOf := func(subject rdf.Term) rdf.IRI { return resources[subject].Object(subject, vocab.RDFType).IRI() }
		subjects := slices.Collect(graph.Subjects(vocab.RDFType, vocab.CMChangeRequestClass.Term()))
		require.Len(t, subjects, changes)
		for _, subject := range subjects {
			value := func(property rdf.IRI) rdf.Term { return resources[subject].Object(subject, property) }
			require.Equal(t, subject.Value(), Namespace+value(vocab.DCIdentifier).Value())
			require.Len(t, strings.Fields(value(vocab.DCTitle).Value()), 8)
			require.Len(t, strings.Fields(value(vocab.DCDescription).Value()), 40)
			require.Len(t, slices.Compact(slices.Collect(resources[subject].Objects(subject, vocab.DCSubject))), 2)
			require.Equal(t, vocab.FOAFPersonClass, typeOf(value(vocab.DCCreator)))
			require.Equal(t, vocab.FOAFPersonClass, typeOf(value(vocab.DCContributor)))
			require.Equal(t, vocab.RMRequirementClass, typeOf(value(vocab.CMImplementsRequirement)))
			require.Equal(t, vocab.CMChangeRequestClass, typeOf(value(vocab.CMRelatedChangeRequest)))
			require.NotEqual(t, subject, value(vocab.CMRelatedChangeRequest))

			created, err := time.Parse(time.RFC3339, value(vocab.DCCreated).Value())
			require.NoError(t, err)
			modified, err := time.Parse(time.RFC3339, value(vocab.DCModified).Value())
			require.NoError(t, err)
			require.WithinRange(t, created, epoch, epoch.AddDate(5, 0, 0))
			require.WithinRange(t, modified, created, created.AddDate(0, 0, 180))
		}
	})
}

func TestEachReadHasEnoughDifferentRequests(t *testing.T) {
	data := newData(t, MinChanges, 1)
	for _, read := range Reads {
		targets, queries := map[string]bool{}, map[string]bool{}
		for _, request := range read.Requests(data) {
			targets[request.Target], queries[request.SPARQL] = true, true
		}
		assert.GreaterOrEqual(t, len(targets), 200, read.Name)
		assert.Len(t, queries, len(targets), read.Name)
	}
}

func TestReportsVaryTheirConstants(t *testing.T) {
	data, counts := newData(t, 1000, 1), map[string]int{}
	for _, read := range Reports {
		queries := map[string]bool{}
		for _, request := range read.Requests(data) {
			queries[request.SPARQL] = true
		}
		counts[read.Name] = len(queries)
	}
	assert.Equal(t, map[string]int{
		"by-state": 1, "busiest": 4, "uncovered": 1, "per-year": 1, "own-work": 1, "optional": 100, "path": 200, "substring": 20,
	}, counts)
}

func TestATraceInBothLanguages(t *testing.T) {
	data := newData(t, MinChanges, 1)
	data.tags[0] = "tag"
	request := data.trace()[0]
	target, err := url.Parse(request.Target)
	require.NoError(t, err)
	assert.Equal(t, url.Values{
		"oslc.where":    {`oslc_cm:status="Open" and oslc_cm:implementsRequirement{dcterms:subject="tag"}`},
		"oslc.select":   {"dcterms:identifier,dcterms:title,oslc_cm:implementsRequirement{dcterms:title}"},
		"oslc.orderBy":  {"-dcterms:modified"},
		"oslc.paging":   {"true"},
		"oslc.pageSize": {"50"},
	}, target.Query())
	assert.Contains(t, request.SPARQL, `ORDER BY DESC(?modified) LIMIT 50 } ?s dcterms:identifier ?id; dcterms:title ?title. ?r dcterms:title ?requirement. }`)
}

func TestCreatesAreTurtleAboutTheNewResource(t *testing.T) {
	bodies := newData(t, MinChanges, 1).Creates("http://host/resources/", 2)
	assert.NotEqual(t, bodies[0], bodies[1])
	const base rdf.IRI = "http://host/new"
	graph, err := rdf.ReadGraph(bytes.NewReader(bodies[1]), rdf.Turtle, rdf.ReadOptions{Base: base})
	require.NoError(t, err)
	assert.Len(t, graph, 11)
	assert.True(t, graph.Has(base.Term(), vocab.RDFType, vocab.CMChangeRequestClass.Term()))
	assert.Regexp(t, `^http://host/resources/\d+$`, graph.Object(base.Term(), vocab.CMImplementsRequirement).Value())
}
