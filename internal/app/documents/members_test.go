package documents_test

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/configurations"
	"oslcd/internal/app/documents"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/vocab"
)

func (a *app) targets(titles string) (iris []rdf.IRI) {
	for title := range strings.FieldsSeq(titles) {
		iris = append(iris, a.entry(title).Target)
	}
	return iris
}

func (a *app) restore(iri rdf.IRI) {
	a.t.Helper()
	a.Write(func(w *resource.Writer) error {
		_, err := w.Restore(iri, resource.Precondition{})
		return err
	})
}

func TestACollectionWithoutAnOutlineStoresNoPlace(t *testing.T) {
	t.Parallel()
	a := newApp(t, "a", "b", "c")
	before := a.version()
	require.NoError(t, a.setUses(a.targets("c a"), true))
	assert.Equal(t, before+1, a.version())
	assert.Equal(t, "c a", a.text())
	assert.NotContains(t, a.export(), "outline")
}

func TestWritingMembersMovesTheFewestPlaces(t *testing.T) {
	t.Parallel()
	a := specification(t)
	require.NoError(t, a.setUses(a.targets("d c b a"), false))
	assert.Equal(t, "H1(a(b) N1 H2(c)) H3(d)", a.text(), "without an order")
	require.NoError(t, a.setUses(a.targets("d a b c"), true))
	assert.Equal(t, "H1(d a(b) N1 H2(c)) H3", a.text())
	require.NoError(t, a.setUses(slices.Concat(a.targets("d b"), []rdf.IRI{a.requirement("e")}, a.targets("c"), []rdf.IRI{a.requirement("f")}), true))
	assert.Equal(t, "H1(d b e N1 H2(c)) H3 f", a.text())

	stored := a.uses()
	a.move("f", documents.Before, "d")
	require.NoError(t, a.setUses(stored, true))
	assert.Equal(t, stored, a.uses(), "the record had this order all along")
}

func TestAnEditAfterAMoveDoesNotReorderTheRecord(t *testing.T) {
	t.Parallel()
	a := specification(t)
	a.move("H3", documents.Before, "H1")
	before, baseline := a.version(), a.baseline()
	require.NoError(t, a.setUses(a.uses(), true))
	a.Set(doc, `dcterms:title "Valve"`)
	assert.Greater(t, a.Get(doc).Version, before)
	a.Read(func(r *resource.Reader) {
		c, err := configurations.Compare(r, baseline.context, nil, configurations.Page{})
		require.NoError(t, err)
		require.Len(t, c.Differences[0].Edits, 1)
		assert.Equal(t, vocab.DCTitle, c.Differences[0].Edits[0].Property)
	})
}

func TestRevertingBringsMembersBackAndKeepsLaterMoves(t *testing.T) {
	t.Parallel()
	a := specification(t)
	revision := strconv.FormatUint(a.Get(doc).Version, 10)
	a.remove("c")
	a.add(documents.LastIn, "", "e")
	a.move("H3", documents.Before, "H1")
	a.Write(func(w *resource.Writer) error {
		_, err := w.Revert(doc, resource.Precondition{}, revision)
		return err
	})
	assert.Equal(t, "H3(d) H1(a(b c) N1 H2)", a.text())
	assert.Equal(t, a.targets("d a b c"), a.uses())
}

func TestAnExportImportsIntoAnEmptyStoreAndAgain(t *testing.T) {
	t.Parallel()
	a := specification(t)
	a.move("H3", documents.Before, "H1")
	quads, b := a.export(), emptyApp(t)
	b.importQuads(quads)
	assert.Equal(t, a.text(), b.text())
	assert.Equal(t, a.uses(), b.uses())
	assert.Equal(t, graphs.SetOf(strings.Split(quads, "\n")), graphs.SetOf(strings.Split(b.export(), "\n")))
	before := b.version()
	b.importQuads(quads)
	assert.Equal(t, before, b.version())

	b.add(documents.FirstIn, "", "e")
	b.move("H2", documents.LastIn, "")
	b.importQuads(quads)
	assert.Equal(t, a.text(), b.text())

	member := regexp.MustCompile(`.*#uses> <[^>]*` + string(b.entry("a").Target) + `>.*\n`)
	b.importQuads(member.ReplaceAllString(quads, ""))
	assert.Equal(t, "H3(d) H1(b N1 H2(c))", b.text(), "the file has its place, but not the member")
}

func TestAnImportCannotMakeAHeadingAMember(t *testing.T) {
	t.Parallel()
	_, err := emptyApp(t).tryImport(rdf.Turtle, `
		<urn:d> a <`+string(vocab.RMRequirementCollectionClass)+`> ; <`+string(vocab.DCTitle)+`> "D" ; <`+string(vocab.RMUses)+`> <urn:h> .
		<urn:h> a <urn:oslcd:vocab#Heading> ; <`+string(vocab.DCTitle)+`> "H" .`)
	require.ErrorIs(t, err, fault.TextAsMember)
}

func TestAnImportCannotGiveARequirementAnOutline(t *testing.T) {
	t.Parallel()
	a := newApp(t, "a")
	_, err := a.tryImport(rdf.Turtle, `<resources/2/outline> a <urn:oslcd:vocab#Outline> ; <urn:oslcd:vocab#partOf> <resources/2> .`)
	require.ErrorIs(t, err, fault.NotADocument)
}

func TestADeletedHeadingCannotBecomeAMember(t *testing.T) {
	t.Parallel()
	a := specification(t)
	heading := a.entry("H3").Target
	a.Delete(heading)
	require.ErrorIs(t, a.setUses(append(a.uses(), heading), true), fault.TextAsMember)
	a.restore(heading)
	assert.Equal(t, a.targets("a b c d"), a.uses())
}

func TestAMemberThatDoesNotExistYetCannotBecomeAHeading(t *testing.T) {
	t.Parallel()
	const later, heading rdf.IRI = "/resources/later", `<` + apptest.BaseURL + `/resources/later> a <urn:oslcd:vocab#Heading> ; <` + vocab.DCTitle + `> "H" .`
	a := specification(t)
	require.NoError(t, a.setUses(append(a.uses(), later), true))
	require.ErrorIs(t, a.try(func(e *documents.Editor) error {
		_, err := e.CreateAt(later, apptest.Turtle(t, `</resources/later> a oslcd:Note ; dcterms:title "N" .`))
		return err
	}), fault.TextAsMember)
	_, err := a.tryImport(rdf.Turtle, string(heading))
	require.ErrorIs(t, err, fault.TextAsMember)

	_, err = a.tryImport(rdf.Turtle, string(heading+`<`+apptest.BaseURL+doc+`> <`+vocab.RMUses+`> <`+apptest.BaseURL+a.entry("d").Target+`> .`))
	require.NoError(t, err, "the same import takes it out of the members")
	assert.Equal(t, a.targets("d"), a.uses())
}

func TestMergingWhatTwoStreamsWrote(t *testing.T) {
	t.Parallel()
	for want, change := range map[string]func(main, stream *app){
		"b c(x) Ha a": func(main, stream *app) { // both store the implied places
			main.add(documents.LastIn, main.entry("c").Key, "x")
			stream.move("a", documents.LastIn, "")
			stream.add(documents.Before, stream.entry("a").Key, "Ha")
		},
		"a s1 s2 s3 m1 m2 m3 b c": func(main, stream *app) {
			for prefix, in := range map[string]*app{"m": main, "s": stream} {
				last := in.entry("a").Key
				for _, n := range []string{"1", "2", "3"} {
					last = in.add(documents.After, last, prefix+n)
				}
			}
		},
		"Hb c a": func(main, stream *app) { // the stream has no outline
			main.add(documents.FirstIn, "", "Hb")
			require.NoError(t, stream.setUses(stream.targets("c a"), true))
		},
		"c b(a)": func(main, stream *app) { // a cycle
			main.move("a", documents.LastIn, "b")
			main.move("b", documents.FirstIn, "")
			stream.move("b", documents.LastIn, "a")
			stream.move("c", documents.FirstIn, "")
		},
		"a x c": func(main, stream *app) {
			main.add(documents.LastIn, main.entry("b").Key, "x")
			stream.remove("b")
		},
	} {
		main := newApp(t, "a", "b", "c")
		stream := main.branch()
		change(main, stream)
		tag := main.Get(doc).Tag()
		main.merge(stream, 0)
		if want == "c b(a)" {
			assert.Contains(t, []string{want, "c a(b)"}, main.text())
		} else {
			assert.Equal(t, want, main.text())
		}
		assert.NotEqual(t, tag, main.Get(doc).Tag(), want)
	}
}
