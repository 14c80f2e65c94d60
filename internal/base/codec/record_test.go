package codec

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store/record"
	"oslcd/vocab"
)

func sample() *record.Record {
	r := &record.Record{Header: record.Header{
		IRI: "/resources/7", Project: "main", UUID: uuid.UUID{15: 1}, Origin: rdf.IRI("urn:" + strings.Repeat("old", 70)),
		Version: 300, Changed: time.UnixMilli(1e12).UTC(),
	}}
	for _, object := range []rdf.Term{
		r.Subject(), vocab.CMDefectClass.Term(), rdf.IRI("urn:x").Term(), rdf.Blank("b"), rdf.String(""), rdf.LangString("a", "en-GB"),
		rdf.Typed("007", vocab.XSDInteger), rdf.Typed("x", "urn:type"), trueTerm, falseTerm, rdf.Typed("1", vocab.XSDBoolean),
	} {
		r.Graph.Add(r.Subject(), vocab.DCSubject, object)
		r.Graph.Add(r.Subject(), "urn:own", object)
		r.Graph.Add(rdf.Blank("b"), "urn:other", object)
	}
	return r
}

func TestARecordComesBackExactly(t *testing.T) {
	packed := Pack(sample())
	got, err := packed.Unpack()
	require.NoError(t, err)
	assert.Equal(t, sample(), got)
	header, err := packed.Header()
	require.NoError(t, err)
	assert.Equal(t, sample().Header, header)

	for _, property := range []rdf.IRI{vocab.DCSubject, "urn:own"} {
		var wanted PropertySet
		wanted.Add(property)
		excerpt, err := packed.Excerpt(&wanted, Excerpt{})
		require.NoError(t, err)
		require.NoError(t, excerpt.UnpackInto(got, &wanted))
		want := slices.DeleteFunc(sample().Graph, func(t rdf.Triple) bool { return t.Predicate != property && t.Subject.IsIRI() })
		assert.Equal(t, want, got.Graph)
	}
}

func TestAnExcerptHasAnyPropertyWhetherOrNotACodeIsLeftForIt(t *testing.T) {
	defer added.Store(added.Load())
	r := sample()
	for i := range 300 {
		r.Graph = slices.Insert(r.Graph, 0, rdf.Triple{Subject: r.Subject(), Predicate: rdf.IRI(fmt.Sprint("urn:added:", i)), Object: rdf.String(fmt.Sprint(i))})
	}
	var before Excerpt
	covered := 0
	for _, triple := range slices.Backward(r.Graph[:300]) {
		var wanted PropertySet
		wanted.Add(triple.Predicate)
		assert.False(t, before.Covers(&wanted))
		excerpt, err := Pack(r).Excerpt(&wanted, before)
		require.NoError(t, err)
		var got record.Record
		require.NoError(t, excerpt.UnpackInto(&got, &wanted))
		assert.Equal(t, rdf.Graph{triple}, slices.DeleteFunc(got.Graph, func(t rdf.Triple) bool { return t.Subject.IsBlank() }))
		if excerpt.Covers(&wanted) {
			covered++
		}
		before = excerpt
	}
	assert.Greater(t, covered, 150)
	assert.Less(t, covered, 300)
}

func TestATruncatedRecordIsAnError(t *testing.T) {
	packed := Pack(sample())
	for length := range packed {
		_, err := packed[:length].Unpack()
		assert.ErrorIs(t, err, ErrMalformed, "at %d bytes", length)
		_, err = packed[:length].Excerpt(new(PropertySet), Excerpt{})
		assert.ErrorIs(t, err, ErrMalformed, "at %d bytes", length)
	}
}

// A failure here means that stored data would be misread: raise the format
// version and write a migration instead of changing the sums.
func TestTheStoredFormDoesNotChange(t *testing.T) {
	sum := func(b []byte) string { return fmt.Sprintf("%x", sha256.Sum256(b))[:16] }
	assert.Equal(t, "a01bef4e2ecef39a", sum(fmt.Append(nil, common)))
	assert.Equal(t, "63798bfe2b01a2f9", sum(Pack(sample())))
}

func TestBlankNodesAreLabelledByWhatIsSaidOfThem(t *testing.T) {
	graph := func(iri rdf.IRI, a, b, twin string) rdf.Graph {
		var g rdf.Graph
		for label, name := range map[string]string{a: "Ada", b: "Bo", twin: "Bo"} {
			g.Add(rdf.Blank(label), vocab.FOAFName, rdf.String(name))
			g.Add(iri.Term(), vocab.DCCreator, rdf.Blank(label))
			g.Add(iri.Term(), vocab.DCCreator, rdf.Blank(label))
		}
		return graphs.Normalize(iri, g)
	}
	first := graph("/resources/1", "a", "b", "c")
	require.Len(t, first, 6)
	assert.Len(t, slices.Collect(first[:3].Objects(rdf.IRI("/resources/1").Term(), vocab.DCCreator)), 3, "own triples come first")
	assert.ElementsMatch(t, first, graph("/resources/1", "z", "a", "y"))
	assert.Equal(t, first, graphs.Normalize("/resources/1", first))
	assert.Len(t, graphs.Without(first, graph("/resources/2", "a", "b", "c")), 6)
}
