package bulk_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/app/bulk"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/vocab"
)

func TestALinkIsGivenAsPeopleNameIt(t *testing.T) {
	f := start(t)
	a := f.Create("main/changes", `dcterms:title "A"`)
	bo := f.Create("main/users", `foaf:name "Bo Example"; foaf:nick "bo"`)
	for _, name := range []string{"bo", "Bo Example", "bo example", "2", "#2"} {
		f.run(bulk.Operation{Set: values(vocab.DCContributor, name)}, a)
		require.Equal(t, []string{string(bo)}, f.Values(a, vocab.DCContributor), name)
		f.run(bulk.Operation{Remove: values(vocab.DCContributor, name)}, a)
		require.Empty(t, f.Values(a, vocab.DCContributor), name)
	}

	release := f.Create("main/releases", `dcterms:title "One"`)
	f.run(bulk.Operation{Set: values(vocab.OwnRelease, "One")}, a)
	require.Equal(t, []string{string(release)}, f.Values(a, vocab.OwnRelease))
	_, err := f.try(both, bulk.Operation{Set: values(vocab.CMParent, "999")}, a)
	require.ErrorIs(t, err, fault.NoSuchTarget)
	require.Empty(t, f.run(bulk.Operation{Remove: values(vocab.CMParent, "999")}, a).Changed)

	// A name that nobody has stays a name, and can be removed once somebody has it.
	f.run(bulk.Operation{Set: values(vocab.DCContributor, "Cy")}, a)
	require.Len(t, graphs.NamesIn(f.Get(a).Graph), 2, "the resource and Cy")
	f.Create("main/users", `foaf:name "Cy"`)
	f.run(bulk.Operation{Remove: values(vocab.DCContributor, "Cy")}, a)
	require.Empty(t, f.Values(a, vocab.DCContributor))

	f.Create("main/users", `foaf:name "Cy"`)
	_, err = f.try(both, bulk.Operation{Set: values(vocab.DCContributor, "Cy")}, a)
	require.ErrorIs(t, err, fault.SeveralNamed)
}
