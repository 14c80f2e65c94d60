package feed_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/feed"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/store/record"
)

const titled = `dcterms:title "Leak"`

func events(a *apptest.App, caller access.Caller, from uint64) (found []*record.Change, rest uint64, err error) {
	a.ReadAs(caller, func(r *resource.Reader) { found, rest, err = feed.Events(r, from) })
	return found, rest, err
}

func base(a *apptest.App, caller access.Caller, at feed.BasePosition) (page *feed.BasePage, err error) {
	a.ReadAs(caller, func(r *resource.Reader) { page, err = feed.ReadBase(r, at) })
	return page, err
}

func TestTheFeedHasOnlyVisibleResources(t *testing.T) {
	a := apptest.New(t)
	kept, deleted := a.Create("main/changes", titled), a.Create("main/changes", titled)
	a.Set(kept, `dcterms:title "Drip"`)
	a.Delete(deleted)
	hidden := a.Create("other/changes", titled)
	a.Write(func(w *resource.Writer) error {
		_, err := comments.Add(w, kept, comments.WithText(rdf.String("not a resource")))
		return err
	})
	type event struct {
		Kind record.ChangeKind
		Iri  rdf.IRI
	}
	for _, c := range []struct {
		caller  access.Caller
		events  []event
		members []rdf.IRI
		cutoff  uint64
	}{
		{apptest.Reader, []event{{Kind: record.Deleted, Iri: deleted}, {Kind: record.Modified, Iri: kept}, {Kind: record.Created, Iri: deleted}, {Kind: record.Created, Iri: kept}}, []rdf.IRI{kept}, 4},
		{apptest.OtherWriter, []event{{Kind: record.Created, Iri: hidden}}, []rdf.IRI{hidden}, 5},
		{apptest.Anonymous, nil, nil, 0},
	} {
		found, rest, err := events(a, c.caller, 6)
		require.NoError(t, err)
		var got []event
		for _, change := range found {
			got = append(got, event{Kind: change.Kind, Iri: change.IRI})
		}
		assert.Equal(t, c.events, got)
		assert.Zero(t, rest)

		page, err := base(a, c.caller, feed.BasePosition{})
		require.NoError(t, err)
		assert.Equal(t, c.members, page.Members)
		assert.Equal(t, feed.BasePosition{Cutoff: c.cutoff}, page.Next)
	}

	found, _, err := events(a, apptest.Reader, 0)
	require.NoError(t, err)
	assert.Empty(t, found, "version 0 is before the first event")
	_, _, err = events(a, apptest.Reader, 7)
	require.ErrorIs(t, err, fault.NoSuchFeedPage)
	for _, cutoff := range []uint64{5, 6, 7} { // a hidden resource, a comment, and the future
		_, err = base(a, apptest.Reader, feed.BasePosition{Cutoff: cutoff, Before: 2})
		assert.ErrorIs(t, err, fault.NoSuchFeedPage, cutoff)
	}
}

func TestSegmentsEndAtMultiplesOf500OnceTheyHave100Events(t *testing.T) {
	a := apptest.New(t)
	a.CreateMany(1100, "main/releases", titled)
	for from, wantRest := range map[uint64]uint64{1100: 1000, 1099: 500, 1000: 500, 600: 500, 599: 0, 1: 0} {
		found, rest, err := events(a, apptest.Reader, from)
		require.NoError(t, err)
		assert.Equal(t, wantRest, rest, from)
		require.Len(t, found, int(from-wantRest), from)
		assert.Equal(t, []uint64{from, wantRest + 1}, []uint64{found[0].Version, found[len(found)-1].Version})
	}
}

func TestLaterPagesOfTheBaseKeepTheCutoffOfTheFirst(t *testing.T) {
	a := apptest.New(t)
	a.CreateMany(1003, "main/releases", titled)
	first, err := base(a, apptest.Reader, feed.BasePosition{})
	require.NoError(t, err)
	require.Len(t, first.Members, 1000)
	assert.Equal(t, []rdf.IRI{"/resources/1003", "/resources/4"}, []rdf.IRI{first.Members[0], first.Members[999]})

	a.Create("main/releases", titled)
	a.Delete("/resources/2")
	second, err := base(a, apptest.Reader, first.Next)
	require.NoError(t, err)
	assert.Equal(t, []rdf.IRI{"/resources/3", "/resources/1"}, second.Members)
	assert.Equal(t, first.Cutoff, second.Cutoff)
	assert.Equal(t, feed.BasePosition{Cutoff: 1003}, second.Next)
}
