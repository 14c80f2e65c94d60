package workload

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/rdf"
	"oslcd/vocab"
)

func TestPlannedDataOnlyAddsReleases(t *testing.T) {
	plain, err := New(1000, 1)
	require.NoError(t, err)
	planned := plain.Planned()
	graphOf := func(d *Data) rdf.Graph {
		var text strings.Builder
		require.NoError(t, d.Write(&text))
		g, err := rdf.ReadGraph(strings.NewReader(text.String()), rdf.NTriples, rdf.ReadOptions{})
		require.NoError(t, err)
		require.Len(t, g, d.Triples())
		return g
	}
	before, after := graphOf(plain), graphOf(planned)
	assert.NotEqual(t, plain.Fingerprint(), planned.Fingerprint())
	assert.Len(t, slices.Collect(after.Subjects(vocab.RDFType, vocab.OwnReleaseClass.Term())), Releases)

	_, page := planned.PageByRelease(20)
	require.Len(t, page, 20)
	assert.Equal(t, "Release 1.0", page[0].Release.Name)
	for _, change := range page {
		release := after.Object(rdf.IRI(Namespace+change.Identifier).Term(), vocab.OwnRelease)
		total := len(slices.Collect(after.Subjects(vocab.OwnRelease, release)))
		assert.Equal(t, PlannedRelease{after.Object(release, vocab.DCTitle).Value(), total}, change.Release)
	}
	assert.True(t, slices.Equal(before, slices.DeleteFunc(after, func(triple rdf.Triple) bool {
		id, _ := strconv.Atoi(strings.TrimPrefix(triple.Subject.Value(), Namespace))
		return triple.Predicate == vocab.OwnRelease || id >= planned.firstRelease()
	})))
}
