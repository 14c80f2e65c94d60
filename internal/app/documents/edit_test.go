package documents_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/documents"
	"oslcd/internal/app/places"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/vocab"
)

// specification returns the document "H1(a(b) N1 H2(c)) H3(d)".
func specification(t *testing.T) *app {
	t.Helper()
	a := newApp(t)
	h1 := a.add(documents.LastIn, "", "H1")
	a.add(documents.FirstIn, a.add(documents.LastIn, h1, "a"), "b")
	a.add(documents.LastIn, a.add(documents.After, a.add(documents.LastIn, h1, "N1"), "H2"), "c")
	a.add(documents.LastIn, a.add(documents.After, h1, "H3"), "d")
	require.Equal(t, "H1(a(b) N1 H2(c)) H3(d)", a.text())
	return a
}

func TestSectionNumbers(t *testing.T) {
	t.Parallel()
	a := specification(t)
	a.add(documents.FirstIn, "", "first")
	a.add(documents.After, a.entry("H2").Key, "late")
	var numbers []string
	for _, e := range a.entries() {
		numbers = append(numbers, e.Number)
	}
	assert.Equal(t, []string{"0-1", "1", "1-1", "1-1.1", "", "1.1", "1.1-1", "1-2", "2", "2-1"}, numbers)
}

func TestAMoveWritesOnePlaceAndChangesTheTag(t *testing.T) {
	t.Parallel()
	a := specification(t)
	collection, tags := a.Get(doc), map[string]bool{}
	for i := range 20 {
		tags[a.Get(doc).Tag()] = true
		before := a.version()
		a.move("H1", [...]documents.Relation{documents.After, documents.Before}[i%2], "H3")
		assert.Equal(t, before+2, a.version(), "the place and the stamp")
	}
	assert.Len(t, tags, 20)
	assert.Equal(t, collection.Version, a.Get(doc).Version)

	before := a.version()
	a.move("H1", documents.Before, "H3")
	a.move("H3", documents.LastIn, "")
	assert.Equal(t, before, a.version(), "they are there already")
	err := a.UpdateAs(access.Operator, doc, resource.Update{If: resource.Precondition{Match: []string{collection.Tag()}}, Body: collection.Description()})
	require.ErrorIs(t, err, fault.ConcurrentChange)
}

func TestAnEditorReadsNoTripleOfAnOutlinedCollection(t *testing.T) {
	t.Parallel()
	a := specification(t)
	tag := a.Get(doc).Tag()
	a.edit(func(e *documents.Editor) error {
		assert.Zero(t, e.Document.Value(vocab.DCTitle))
		assert.Equal(t, tag, e.Document.Tag())
		assert.ErrorContains(t, e.Move("nowhere", documents.Where{}), `"Pump"`)
		return nil
	})
	requirement := a.entry("a").Target
	require.ErrorIs(t, a.WriteAs(access.Operator, func(w *resource.Writer) error {
		_, err := documents.Edit(w, requirement, resource.Precondition{})
		return err
	}), fault.NotADocument)
}

func TestInsertsThatAlternateSidesAreRenumbered(t *testing.T) {
	t.Parallel()
	a := newApp(t, "a", "z")
	last, want := a.entry("a").Key, []string{"z"}
	var left []string
	for i := range 130 {
		title := "x" + strings.Repeat("i", i)
		if i%2 == 0 {
			last, want = a.add(documents.After, last, title), append([]string{title}, want...)
		} else {
			last, left = a.add(documents.Before, last, title), append(left, title)
		}
	}
	assert.Equal(t, "a "+strings.Join(append(left, want...), " "), a.text())
	for _, e := range a.entries() {
		assert.LessOrEqual(t, len(e.Position), places.MaxPositionLength)
	}
}

func TestRemovingKeepsWhatIsBelow(t *testing.T) {
	t.Parallel()
	a := specification(t)
	heading, requirement := a.entry("H1").Target, a.entry("a").Target
	a.edit(func(e *documents.Editor) error {
		_, err := e.Insert(documents.Where{}, heading)
		return err
	})
	a.remove("H1")
	a.remove("a")
	assert.Equal(t, "b N1 H2(c) H3(d) H1", a.text())
	assert.NotContains(t, a.uses(), requirement)
	assert.Equal(t, "a", a.Get(requirement).Title())

	a.remove("H1")
	_, err := a.GetAs(access.Operator, heading)
	require.ErrorIs(t, err, fault.ResourceDeleted, "it stands nowhere")
	a.edit(func(e *documents.Editor) error {
		_, err := e.Insert(documents.Where{Relation: documents.FirstIn}, heading)
		return err
	})
	assert.Equal(t, "H1 b N1 H2(c) H3(d)", a.text())
}

func TestDeletedResourcesComeBackInTheirPlaces(t *testing.T) {
	t.Parallel()
	a := specification(t)
	deleted := []rdf.IRI{a.entry("a").Target, a.entry("H3").Target}
	for _, iri := range deleted {
		a.Delete(iri)
	}
	assert.Equal(t, "H1(deleted(b) N1 H2(c)) deleted(d)", a.text())
	a.Delete(doc)
	for _, iri := range append(deleted, doc) {
		a.Write(func(w *resource.Writer) error {
			_, err := w.Restore(iri, resource.Precondition{})
			return err
		})
	}
	assert.Equal(t, "H1(a(b) N1 H2(c)) H3(d)", a.text())
}

func TestAHiddenMemberShowsOnlyItsAddress(t *testing.T) {
	t.Parallel()
	a := newApp(t, "a")
	secret, gone := a.Create("other/requirements", `dcterms:title "secret"`), a.Create("other/requirements", `dcterms:title "gone"`)
	require.NoError(t, a.setUses([]rdf.IRI{secret, gone, "/resources/99", "https://example.org/r", a.entry("a").Target}, true))
	a.Delete(gone)
	entries := a.entriesAs(apptest.Writer)
	assert.Equal(t, "unavailable unavailable unavailable external a", textOf(entries))
	assert.Zero(t, entries[0].Version)
	assert.Equal(t, a.entry("a").Number, entries[4].Number)

	require.NoError(t, a.tryAs(apptest.Writer, func(e *documents.Editor) error {
		return e.Move(entries[1].Key, documents.Where{Relation: documents.LastIn, Place: entries[0].Key})
	}))
	assert.Equal(t, "secret(deleted) unavailable external a", a.text())
	for _, target := range []rdf.IRI{secret, gone, "/resources/99", a.Create("other/headings", `dcterms:title "H"`)} {
		require.ErrorIs(t, a.tryAs(apptest.Writer, func(e *documents.Editor) error {
			_, err := e.Insert(documents.Where{}, target)
			return err
		}), fault.CannotPlace)
	}
}

func TestRefusedOperationsChangeNothing(t *testing.T) {
	t.Parallel()
	a := specification(t)
	removed := a.entry("d").Key
	a.remove("d")
	h1, b, foreign := a.entry("H1"), a.entry("b").Key, a.Create("other/headings", `dcterms:title "H"`)
	insert := func(at documents.Where, target rdf.IRI) func(*documents.Editor) error {
		return func(e *documents.Editor) error {
			_, err := e.Insert(at, target)
			return err
		}
	}
	set := func(nodes ...*documents.Node) func(*documents.Editor) error {
		return func(e *documents.Editor) error {
			_, err := e.Set(nodes)
			return err
		}
	}
	deep := &documents.Node{Target: h1.Target}
	for range documents.MaxDepth {
		deep = &documents.Node{Target: h1.Target, Children: []*documents.Node{deep}}
	}
	before := a.version()
	for i, c := range []struct {
		want   error
		change func(*documents.Editor) error
	}{
		{fault.PlaceGone, func(e *documents.Editor) error { return e.Move(removed, documents.Where{}) }},
		{fault.PlaceGone, func(e *documents.Editor) error { return e.Move(b, documents.Where{Place: removed}) }},
		{fault.PlaceGone, func(e *documents.Editor) error { return e.Remove(removed) }},
		{fault.PlaceGone, func(e *documents.Editor) error { return e.Remove("") }},
		{fault.PlaceGone, insert(documents.Where{Relation: documents.After, Place: removed}, h1.Target)},
		{fault.MoveIntoItself, func(e *documents.Editor) error { return e.Move(h1.Key, documents.Where{Place: h1.Key}) }},
		{fault.MoveIntoItself, func(e *documents.Editor) error {
			return e.Move(h1.Key, documents.Where{Relation: documents.After, Place: b})
		}},
		{fault.DocumentInItself, insert(documents.Where{}, doc)},
		{fault.TextOfOtherProject, insert(documents.Where{}, foreign)},
		{fault.PlaceRepeated, set(&documents.Node{Key: "k", Target: h1.Target}, &documents.Node{Key: "k", Target: h1.Target})},
		{fault.BadPlaceKey, set(&documents.Node{Key: "a/b", Target: h1.Target})},
		{fault.OutlineTooDeep, set(deep)},
		{fault.EmptyEntry, func(e *documents.Editor) error {
			_, err := e.Create(terms.OwnNoteClass, rdf.Description{Subject: rdf.Blank("n")})
			return err
		}},
	} {
		require.ErrorIs(t, a.try(c.change), c.want, i)
	}
	require.ErrorIs(t, a.setUses(append(a.uses(), h1.Target), false), fault.TextAsMember)
	assert.Equal(t, fault.Forbidden, fault.Of(a.tryAs(apptest.Reader, insert(documents.Where{}, h1.Target))).Kind())
	assert.Equal(t, before, a.version())
	require.ErrorIs(t, a.baseline().try(insert(documents.Where{}, h1.Target)), fault.BaselineFrozen)
}

func TestABulkWriteSetsTheOutlineOfANewDocument(t *testing.T) {
	t.Parallel()
	a := emptyApp(t)
	extra := rdf.Graph{{Predicate: vocab.DCIdentifier, Object: rdf.String("_h1")}}
	nodes := []*documents.Node{{Key: "one", Target: "/resources/H1", IsText: true, Extra: extra, Children: []*documents.Node{{Key: "two", Target: "/resources/a"}}}}
	requests := []resource.ImportRequest{
		{In: a.Collection("main/requirementCollections"), IRI: doc, Body: apptest.Body(t, `dcterms:title "Pump" ; oslc_rm:uses </resources/a>`)},
		{In: a.Collection("main/headings"), IRI: "/resources/H1", Body: apptest.Body(t, `dcterms:title "H1"`)},
		{In: a.Collection("main/requirements"), IRI: "/resources/a", Body: apptest.Body(t, `dcterms:title "a"`)},
	}
	project := requests[0].In.Project
	run := func() (changed bool) {
		require.NoError(t, a.Service.Bulk(t.Context(), access.Operator, func(w *resource.Writer) (err error) {
			for _, request := range requests {
				if _, _, err := w.Import(request); err != nil {
					return err
				}
			}
			changed, err = documents.Import(w, project, doc, nodes)
			return err
		}))
		return changed
	}
	assert.True(t, run())
	assert.Equal(t, "H1(a)", a.text())
	assert.Equal(t, extra, a.entry("H1").Extra)
	before := a.version()
	assert.False(t, run())
	assert.Equal(t, before, a.version())

	requests, nodes = nil, []*documents.Node{{Key: "three", Target: a.requirement("b")}, {Key: "one", Target: "/resources/H1", IsText: true}}
	assert.True(t, run())
	assert.Equal(t, "b H1", a.text())
	assert.Equal(t, documents.Members(nodes), a.uses())
	assert.Equal(t, extra, a.entry("H1").Extra)
}

func TestTitleFromText(t *testing.T) {
	t.Parallel()
	long := strings.Repeat("größer, ", 20)
	for text, want := range map[string]string{
		"<p>The pump <b>shall</b> stop.</p><p>At once &amp; safely.</p>": "The pump shall stop. At once & safely.",
		`<img src="x"/>`:        "",
		"Wait…":                 "Wait…",
		long:                    strings.Repeat("größer, ", 9) + "größer…",
		strings.Repeat("泵", 90): strings.Repeat("泵", 80) + "…",
	} {
		assert.Equal(t, want, resource.TitleFromText(rdf.Typed(text, vocab.RDFXMLLiteral)))
	}
}

func TestAddingARequirementReadsNoOtherPlaces(t *testing.T) {
	allocations := func(headings int) float64 {
		a := newApp(t)
		body := apptest.Body(t, `dcterms:title "H"`)
		a.edit(func(e *documents.Editor) (err error) {
			for i := 0; i < headings && err == nil; i++ {
				_, _, err = e.Add(documents.Where{Relation: documents.LastIn}, terms.OwnHeadingClass, body)
			}
			return err
		})
		section := a.add(documents.LastIn, "", "H1")
		return testing.AllocsPerRun(3, func() { a.add(documents.LastIn, section, "a") })
	}
	assert.Less(t, allocations(300), 2*allocations(3))
}
