package configurations_test

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/history"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/vocab"
)

func TestEachConfigurationHasItsOwnDeletionsAndRevisions(t *testing.T) {
	a := newApp(t)
	deleted := func(in *app) (iris []rdf.IRI) {
		in.Read(func(r *resource.Reader) {
			_, err := history.Deleted(r, history.DeletedPage{Limit: 9}, func(d history.Deletion) { iris = append(iris, d.IRI) })
			require.NoError(t, err)
		})
		return iris
	}
	restore := func(in *app, iri rdf.IRI) error {
		return in.WriteAs(access.Operator, func(w *resource.Writer) error {
			_, err := w.Restore(iri, resource.Precondition{})
			return err
		})
	}
	release, later := a.Create("main/releases", `dcterms:title "R"`), a.Create("main/changes", `dcterms:title "Later"`)
	member := `dcterms:title "C" ; oslcd:release <` + string(release) + `>`
	change, elsewhere := a.Create("main/changes", member), a.Create("other/changes", member)
	first := a.Get(change).Version
	a.Delete(release)
	frozen := a.baseline(mainStream)
	baseline, stream := a.in(frozen), a.in(a.stream(frozen))
	a.Delete(later)

	require.ErrorIs(t, restore(baseline, release), fault.BaselineFrozen)
	require.NoError(t, restore(stream, release))
	assert.Equal(t, []string{string(release)}, stream.Values(change, vocab.OwnRelease))
	assert.Empty(t, a.Values(change, vocab.OwnRelease))
	assert.Empty(t, a.Values(elsewhere, vocab.OwnRelease))
	assert.Empty(t, deleted(stream))
	assert.Equal(t, []rdf.IRI{later, release}, deleted(a))

	require.NoError(t, restore(a.in(mainStream), release))
	assert.Equal(t, []string{string(release)}, a.Values(elsewhere, vocab.OwnRelease), "the main streams follow one another")
	assert.Equal(t, []rdf.IRI{release}, deleted(baseline))

	revert := func(version uint64) error {
		return stream.WriteAs(access.Operator, func(w *resource.Writer) error {
			_, err := w.Revert(change, resource.Precondition{}, strconv.FormatUint(version, 10))
			return err
		})
	}
	stream.Set(change, `dcterms:title "Changed"`)
	require.ErrorIs(t, revert(a.Get(change).Version), fault.NoSuchRevision)
	require.NoError(t, revert(first))
	assert.Equal(t, []string{"C"}, stream.Values(change, vocab.DCTitle))
}
