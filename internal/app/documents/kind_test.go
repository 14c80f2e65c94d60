package documents_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/documents"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/vocab"
)

func (a *app) setKind(title string, kind documents.Kind) error {
	key := a.entry(title).Key
	return a.try(func(e *documents.Editor) error { return e.SetKind(key, kind) })
}

func TestAnItemChangesItsKindInItsPlace(t *testing.T) {
	t.Parallel()
	a := newApp(t, "a", "b", "c")
	members := a.uses()
	b := members[1]
	a.Set(b, `dcterms:description "b" ; dcterms:subject "kept"`)
	before := a.baseline()

	require.NoError(t, a.setKind("b", documents.Heading))
	a.move("c", documents.LastIn, "b")
	assert.Equal(t, []string{"a b(c)", "1-1"}, []string{a.text(), a.entry("c").Number})
	assert.Equal(t, []rdf.IRI{members[0], members[2]}, a.uses())
	assert.Equal(t, []string{string(terms.OwnHeadingClass)}, a.Values(b, vocab.RDFType))
	assert.Empty(t, a.Values(b, vocab.DCDescription))
	assert.Equal(t, documents.Requirement, before.entry("b").Kind)
	asHeading := a.export()

	for _, kind := range []documents.Kind{documents.Note, documents.Note, documents.Requirement} {
		require.NoError(t, a.setKind("b", kind))
		assert.Equal(t, kind, a.entry("b").Kind)
		assert.Equal(t, []string{"b", "kept"}, append(a.Values(b, vocab.DCDescription), a.Values(b, vocab.DCSubject)...))
	}
	_, err := a.tryImport(rdf.NQuads, asHeading)
	require.ErrorIs(t, err, fault.WrongClass, "an earlier export does not give it both kinds")
	assert.Equal(t, "a b(c)", a.text())
	assert.Equal(t, members, a.uses())
}

func TestAHeadingKeepsATextThatNoTitleCanHold(t *testing.T) {
	t.Parallel()
	a := newApp(t, "a")
	iri := a.uses()[0]
	a.Set(iri, `dcterms:description "a<img src='/x'/>"^^rdf:XMLLiteral`)
	require.NoError(t, a.setKind("a", documents.Heading))
	assert.Len(t, a.Values(iri, vocab.DCDescription), 1)
}

func TestAChangeOfKindIsMerged(t *testing.T) {
	t.Parallel()
	a := newApp(t, "a", "b")
	a.add(documents.LastIn, "", "N")
	stream := a.branch()
	require.NoError(t, stream.setKind("a", documents.Note))
	require.NoError(t, stream.setKind("N", documents.Requirement))
	a.add(documents.LastIn, "", "c")
	a.merge(stream, 0)
	assert.Equal(t, "a b N c", a.text())
	assert.Equal(t, []rdf.IRI{a.entry("b").Target, a.entry("N").Target, a.entry("c").Target}, a.uses())
}

func TestAMergeMakesNoNoteAMember(t *testing.T) {
	t.Parallel()
	a := newApp(t, "a")
	stream := a.branch()
	require.NoError(t, stream.setKind("a", documents.Note))
	a.Create("main/requirementCollections", `dcterms:title "Other" ; oslc_rm:uses <`+string(a.uses()[0])+`>`)
	_, err := a.configurations.Merge(t.Context(), access.Operator, configurations.MergeRequest{From: stream.iri(), Into: a.iri()})
	require.ErrorIs(t, err, fault.TextAsMember)
}

func TestARequirementThatOthersRelyOnKeepsItsKind(t *testing.T) {
	t.Parallel()
	a := newApp(t, "source", "target", "shared", "submitted")
	a.Set(a.entry("source").Target, `oslc_rm:satisfies <`+string(a.entry("target").Target)+`>`)
	a.Create("main/requirementCollections", `dcterms:title "Other" ; oslc_rm:uses <`+string(a.entry("shared").Target)+`>`)
	require.NoError(t, a.UpdateAs(access.Operator, a.entry("submitted").Target, resource.Update{Partial: true, Action: "submit"}))
	before := a.version()
	for title, want := range map[string]error{"source": fault.KindHasLinks, "target": fault.KindHasLinks, "shared": fault.KindIsShared, "submitted": fault.KindHasState} {
		require.ErrorIs(t, a.setKind(title, documents.Note), want, title)
	}
	require.ErrorIs(t, a.setKind("source", "table"), fault.NoSuchKindChange)
	assert.Equal(t, before, a.version())
}

func TestAMadeTitleFollowsItsTextInAnOutline(t *testing.T) {
	t.Parallel()
	a := newApp(t, "made", "own")
	a.add(documents.FirstIn, "", "H")
	made, own, outside := a.uses()[0], a.uses()[1], a.requirement("made")
	for _, text := range []string{"made", "other"} {
		for _, iri := range []rdf.IRI{made, own, outside} {
			a.Set(iri, `dcterms:description "`+text+`"`)
		}
	}
	assert.Equal(t, []string{"H other own", "made"}, []string{a.text(), a.Get(outside).Title()})

	require.NoError(t, a.UpdateAs(access.Operator, made, resource.Update{Body: apptest.Body(t, `dcterms:title "other" ; dcterms:description "whole"`)}))
	assert.Equal(t, "H whole own", a.text())

	row := resource.RenameSubject(apptest.Body(t, `dcterms:title "whole" ; dcterms:description "row"`), made)
	for _, want := range []bool{true, false} {
		a.Write(func(w *resource.Writer) error {
			changed, err := w.UpdateFromRow(rdf.Description{Subject: made.Term(), Graph: row}, nil)
			assert.Equal(t, want, changed)
			return err
		})
		assert.Equal(t, "H row own", a.text())
	}
	a.Set(made, `dcterms:title "chosen" ; dcterms:description "last"`)
	assert.Equal(t, "H chosen own", a.text())
}

func TestAnImportIntoAnotherProjectPassesOnlyUnchangedPlaces(t *testing.T) {
	t.Parallel()
	a := newApp(t, "a", "b")
	a.add(documents.FirstIn, "", "H")
	importInOther := func(quads string) error {
		source := rdfio.Source{Name: "file", Syntax: rdf.NQuads, Quads: rdf.NewReader(strings.NewReader(quads), rdf.NQuads, rdf.ReadOptions{})}
		_, err := rdfio.Import(t.Context(), a.Service, access.Operator, []rdfio.Source{source}, rdfio.Options{BaseURL: apptest.Site(t), Project: "other"})
		return err
	}
	export, before := a.export(), a.version()
	require.NoError(t, importInOther(export))
	assert.Equal(t, before, a.version())

	a.move("H", documents.After, "a")
	require.ErrorIs(t, importInOther(export), fault.InOtherProject)
	assert.Equal(t, "a H b", a.text())
}
