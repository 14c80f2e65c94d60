package configurations_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/vocab"
)

func TestBaselinesAndStreamsKeepTheirOwnVersions(t *testing.T) {
	a := newApp(t)
	leak := a.Create("main/changes", `dcterms:title "Leak"`)
	baseline := a.baseline(mainStream)
	stream := a.stream(baseline)
	a.Set(leak, `dcterms:title "Leak in main"`)
	a.in(stream).Set(leak, `dcterms:title "Leak in the stream"`)
	inMain, inStream := a.Create("main/changes", `dcterms:title "Later"`), a.in(stream).Create("main/changes", `dcterms:title "Later"`)

	assert.Equal(t, []string{"Leak"}, a.in(baseline).Values(leak, vocab.DCTitle))
	assert.Equal(t, []string{"Leak in the stream"}, a.in(stream).Values(leak, vocab.DCTitle))
	assert.Equal(t, []string{"Leak in main"}, a.in(mainStream).Values(leak, vocab.DCTitle))
	assert.NotEqual(t, inMain, inStream)
	assert.False(t, a.exists(inStream))
	assert.False(t, a.in(stream).exists(inMain))

	assert.Equal(t, configurations.Totals{Added: 1, Changed: 1}, a.compare(baseline, stream, configurations.Page{Count: true}).Totals)
	result, err := a.try(configurations.MergeRequest{From: stream, Into: mainStream})
	require.ErrorIs(t, err, fault.MergeConflicts)
	_, err = a.try(configurations.MergeRequest{From: stream, Into: mainStream, Resolutions: map[string]configurations.Side{result.Conflicts[0].ID: configurations.Source}})
	require.NoError(t, err)
	assert.Equal(t, []string{"Leak in the stream"}, a.Values(leak, vocab.DCTitle))
	assert.True(t, a.exists(inStream))
	assert.Equal(t, configurations.Totals{Added: 1}, a.merge(mainStream, stream).Totals)
}

func TestABaselineRefusesEveryWrite(t *testing.T) {
	a := newApp(t)
	leak := a.Create("main/changes", `dcterms:title "Leak"`)
	baseline := a.baseline(mainStream)
	global, err := a.configurations.AddGlobalStream(t.Context(), access.Operator, apptest.Site(t), "other", configurations.Draft{Name: "all"},
		[]configurations.Contribution{{Configuration: baseline}, {Configuration: configurations.MainIRI("other")}})
	require.NoError(t, err)

	for _, iri := range []rdf.IRI{baseline, global.IRI, a.baseline(global.IRI)} {
		in := a.in(iri)
		_, err := in.CreateAs(access.Operator, "main/changes", `dcterms:title "New"`)
		assert.ErrorIs(t, err, fault.BaselineFrozen)
		assert.ErrorIs(t, in.UpdateAs(access.Operator, leak, apptest.Partial(t, `dcterms:title "Leak"`)), fault.BaselineFrozen)
		assert.ErrorIs(t, in.DeleteAs(access.Operator, leak), fault.BaselineFrozen)
		assert.ErrorIs(t, in.commentAs(access.Operator, leak, "Hello"), fault.BaselineFrozen)
		res := in.Get(leak)
		in.Read(func(r *resource.Reader) { assert.ErrorIs(t, r.MayChange(res), fault.BaselineFrozen) })
	}
	assert.True(t, a.exists(a.in(global.IRI).Create("other/changes", `dcterms:title "In the main stream of other"`)))
}

func TestAContextHasOnlyItsProjectsUnderPresentRoles(t *testing.T) {
	a := newApp(t)
	own, foreign := a.Create("main/changes", `dcterms:title "Own"`), a.Create("other/changes", `dcterms:title "Foreign"`)
	stream := a.branch(mainStream)

	assert.False(t, a.in(stream).exists(foreign))
	_, err := a.in(stream).CreateAs(access.Operator, "other/changes", `dcterms:title "New"`)
	assert.ErrorIs(t, err, fault.ProjectNotInContext)
	_, err = a.in(stream).GetAs(apptest.OtherWriter, own)
	assert.ErrorIs(t, err, fault.NoSuchResource)
	assert.ErrorIs(t, a.in(stream).DeleteAs(apptest.Reader, own), fault.NotPermitted)

	for _, iri := range []rdf.IRI{stream, mainStream, "/configurations/99", "/configurations/main-none", own, "https://elsewhere.example/stream", "stream"} {
		_, err := a.resolveAs(apptest.OtherWriter, iri)
		assert.ErrorIs(t, err, fault.UnknownContext, iri)
		_, err = a.resolveAs(apptest.Anonymous, iri)
		assert.ErrorIs(t, err, fault.SignIn, iri)
	}
}
