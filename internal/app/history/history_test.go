package history_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/history"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/vocab"
)

func revisions(a *apptest.App, iri rdf.IRI, page history.Page) (found []history.Revision, next uint64, err error) {
	of := a.Get(iri)
	a.Read(func(r *resource.Reader) { found, next, err = history.Revisions(r, of, page) })
	return found, next, err
}

func TestPagesOfRevisions(t *testing.T) {
	a := apptest.New(t)
	leak, rust := a.Create("main/changes", `dcterms:title "Leak"`), a.Create("main/changes", `dcterms:title "Rust"`)
	for _, title := range []string{`"a"`, `"b"`} { // so Leak has the odd versions
		a.Set(leak, "dcterms:title "+title)
		a.Set(rust, "dcterms:title "+title)
	}
	for _, c := range []struct {
		page history.Page
		want []uint64
		next uint64
		err  error
	}{
		{page: history.Page{}, want: []uint64{5, 3, 1}},
		{page: history.Page{Limit: 2}, want: []uint64{5, 3}, next: 1},
		{page: history.Page{Limit: 3}, want: []uint64{5, 3, 1}},
		{page: history.Page{From: 3, Limit: 1}, want: []uint64{3}, next: 1},
		{page: history.Page{Since: 1, Limit: 2}, want: []uint64{5, 3}},
		{page: history.Page{Since: 4}, want: []uint64{5}},
		{page: history.Page{Since: 5}},
		{page: history.Page{From: 4}, err: fault.BadPageLink},
		{page: history.Page{From: 7}, err: fault.BadPageLink},
	} {
		found, next, err := revisions(a, leak, c.page)
		require.ErrorIs(t, err, c.err, "%+v", c.page)
		var versions []uint64
		for _, revision := range found {
			versions = append(versions, revision.Version)
			assert.Equal(t, revision.Version == 1, revision.Created)
		}
		assert.Equal(t, c.want, versions, "%+v", c.page)
		assert.Equal(t, c.next, next, "%+v", c.page)
	}
}

// summary returns an edit as "property -removed +added", with each label after a colon.
func summary(edit history.Edit) string {
	text := strings.TrimPrefix(strings.TrimPrefix(string(edit.Property), vocab.DC), "urn:x:")
	for i, link := range slices.Concat(edit.Removed, edit.Added) {
		sign, value := " +", link.Target.Value()
		if i < len(edit.Removed) {
			sign = " -"
		}
		if link.Target.IsBlank() {
			value = "[]"
		}
		text += sign + strings.TrimSuffix(value+":"+link.Label, ":")
	}
	return text
}

func TestARevisionListsWhatChangedByProperty(t *testing.T) {
	labelled := func(label string) string {
		return `<urn:x:link> <urn:t> . [] a rdf:Statement ; rdf:subject <urn:body> ; rdf:predicate <urn:x:link> ; rdf:object <urn:t> ; dcterms:title "` + label + `"`
	}
	a := apptest.New(t)
	iri := a.Create("main/changes", `dcterms:title "Leak" ; dcterms:subject "pump", "seal"`)
	for _, step := range []struct {
		set   string
		want  []string
		nodes int // triples
	}{
		{`dcterms:title "Drip" ; dcterms:subject "seal", "valve"`, []string{"title -Leak +Drip", "subject -pump +valve"}, 0},
		{`dcterms:contributor [ foaf:name "Ada" ]`, []string{"contributor +[]:Ada"}, 1},
		{`dcterms:contributor [ foaf:name "Bob" ]`, []string{"contributor -[]:Ada +[]:Bob"}, 2},
		{labelled("old"), []string{"link +urn:t:old"}, 0},
		{labelled("new"), []string{"link -urn:t:old +urn:t:new"}, 0},
	} {
		require.NoError(t, a.UpdateAs(apptest.Writer, iri, apptest.Partial(t, step.set)))
		found, _, err := revisions(a, iri, history.Page{Limit: 1})
		require.NoError(t, err)
		require.Len(t, found, 1)
		var edits []string
		for _, edit := range found[0].Edits {
			edits = append(edits, summary(edit))
		}
		assert.ElementsMatch(t, step.want, edits)
		assert.Len(t, found[0].Nodes, step.nodes, step.set)
		assert.Equal(t, apptest.Writer.Person, found[0].By)
		assert.Equal(t, a.Get(iri).Changed, found[0].Time)
	}

	found, _, err := revisions(a, iri, history.Page{From: 1})
	require.NoError(t, err)
	at := slices.IndexFunc(found[0].Edits, func(edit history.Edit) bool { return edit.Property == vocab.DCSubject })
	require.NotEqual(t, -1, at)
	assert.ElementsMatch(t, []graphs.Link{{Target: rdf.String("pump")}, {Target: rdf.String("seal")}}, found[0].Edits[at].Added, "the creation has the first values")
}
