package fragment_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/fragment"
	"oslcd/internal/app/resource"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/vocab"
)

const value, link rdf.IRI = "urn:x:value", "urn:x:link"

func url(path rdf.IRI) rdf.Term { return (apptest.BaseURL + path).Term() }

func read(t *testing.T, a *apptest.App, caller access.Caller, p fragment.Pattern, page fragment.Page) (f *fragment.Fragment, estimate int) {
	t.Helper()
	p.BaseURL = apptest.Site(t)
	a.ReadAs(caller, func(r *resource.Reader) {
		var err error
		f, err = fragment.Read(r, p, page)
		require.NoError(t, err)
		estimate, err = fragment.Estimate(r, p)
		require.NoError(t, err)
	})
	return f, estimate
}

func TestAPatternMatchesExactTermsInVisibleRecords(t *testing.T) {
	a := apptest.New(t)
	a.Create("main/changes", `dcterms:title "A" ; <urn:x:value> 1, "chat"@fr ; <urn:x:link> <urn:body>, <urn:x:shared> . <urn:x:shared> foaf:name "S"`)
	a.Create("main/changes", `dcterms:title "B" ; <urn:x:value> 01, "chat" ; <urn:x:link> <urn:x:shared> . <urn:x:shared> foaf:name "S"`)
	a.Create("other/changes", `dcterms:title "Hidden" ; <urn:x:value> 1`)
	a.Delete(a.Create("main/changes", `dcterms:title "Deleted" ; <urn:x:value> 1`))
	x := rdf.Blank("x")
	for name, c := range map[string]struct {
		pattern fragment.Pattern
		want    string
	}{
		"a lexical form":           {fragment.Pattern{Object: rdf.Typed("1", vocab.XSDInteger)}, `</resources/1> <urn:x:value> 1 .`},
		"no language":              {fragment.Pattern{Object: rdf.String("chat")}, `</resources/2> <urn:x:value> "chat" .`},
		"a language in any case":   {fragment.Pattern{Object: rdf.LangString("chat", "FR")}, `</resources/1> <urn:x:value> "chat"@fr .`},
		"an absolute subject":      {fragment.Pattern{Subject: url("/resources/2"), Predicate: value.Term()}, `</resources/2> <urn:x:value> 01, "chat" .`},
		"a repeated variable":      {fragment.Pattern{Subject: x, Object: x}, `</resources/1> <urn:x:link> </resources/1> .`},
		"a triple in two records":  {fragment.Pattern{Subject: rdf.IRI("urn:x:shared").Term()}, `<urn:x:shared> foaf:name "S" .`},
		"a computed object":        {fragment.Pattern{Object: url("/resources/2/comments")}, `</resources/2> oslc:discussedBy </resources/2/comments> .`},
		"a computed predicate":     {fragment.Pattern{Predicate: vocab.OwnHistory.Term()}, `</resources/1> oslcd:history </resources/1/history> . </resources/2> oslcd:history </resources/2/history> .`},
		"a hidden subject":         {fragment.Pattern{Subject: url("/resources/3")}, ``},
		"a deleted subject":        {fragment.Pattern{Subject: url("/resources/4")}, ``},
		"a literal as the subject": {fragment.Pattern{Subject: rdf.String("chat")}, ``},
	} {
		f, estimate := read(t, a, apptest.Reader, c.pattern, fragment.Page{Limit: 10})
		want := apptest.Turtle(t, c.want)
		assert.ElementsMatch(t, want, f.Triples, name)
		assert.Equal(t, len(want), estimate, name)
		assert.False(t, f.More, name)
	}
}

func TestABlankNodeGetsAnIRIThatCanBeLookedUp(t *testing.T) {
	a := apptest.New(t)
	a.CreateMany(2, "main/changes", `dcterms:title "A" ; <urn:x:link> [ foaf:name "Ada" ]`)
	f, _ := read(t, a, apptest.Reader, fragment.Pattern{Subject: url("/resources/2"), Predicate: link.Term()}, fragment.Page{Limit: 10})
	require.Len(t, f.Triples, 1)
	node := f.Triples[0].Object
	require.Regexp(t, `^/\.well-known/genid/2/.`, node.Value())

	about, _ := read(t, a, apptest.Reader, fragment.Pattern{Subject: url(node.IRI())}, fragment.Page{Limit: 10})
	assert.Equal(t, rdf.Graph{{Subject: node, Predicate: vocab.FOAFName, Object: rdf.String("Ada")}}, about.Triples)
	to, _ := read(t, a, apptest.Reader, fragment.Pattern{Object: url(node.IRI())}, fragment.Page{Limit: 10})
	assert.Equal(t, f.Triples, to.Triples)
	hidden, _ := read(t, a, apptest.OtherWriter, fragment.Pattern{Subject: url(node.IRI())}, fragment.Page{Limit: 10})
	assert.Empty(t, hidden.Triples)
}

func TestPagesOfAnySizeCoverTheMatchesOnceInBothDirections(t *testing.T) {
	a := apptest.New(t)
	a.CreateMany(3, "main/changes", `dcterms:title "A" ; <urn:x:value> 1, 2, 3, 4`)
	page := func(p fragment.Page) *fragment.Fragment {
		f, _ := read(t, a, apptest.Reader, fragment.Pattern{Predicate: value.Term()}, p)
		return f
	}
	all := page(fragment.Page{Limit: 100}).Triples
	require.Len(t, all, 12)
	for _, limit := range []int{1, 3, 4, 5, 12} {
		var from fragment.Position
		for at := 0; at < len(all); at += limit {
			f := page(fragment.Page{From: from, Limit: limit})
			require.Equal(t, all[at:min(at+limit, len(all))], f.Triples)
			require.Equal(t, at+limit < len(all), f.More)
			before := page(fragment.Page{From: f.First, Backward: true, Limit: limit})
			require.Equal(t, all[max(0, at-limit):at], before.Triples)
			require.Equal(t, at > limit, before.More)
			from = f.Last
		}
	}
}

func TestAPageReadsABoundedNumberOfRecords(t *testing.T) {
	a := apptest.New(t)
	last := rdf.Triple{Subject: rdf.IRI("urn:x:last").Term(), Predicate: link, Object: rdf.IRI("urn:x:last").Term()}
	require.NoError(t, a.Service.Store().Bulk(t.Context(), func(tx *store.Tx) error {
		for n := range 5000 {
			if err := tx.Add(rdf.Triple{Subject: rdf.IRI(fmt.Sprint("urn:x:", n)).Term(), Predicate: link, Object: last.Object}); err != nil {
				return err
			}
		}
		return tx.Add(last)
	}))
	linksToItself := fragment.Pattern{Subject: rdf.Blank("x"), Object: rdf.Blank("x")}
	first, _ := read(t, a, access.Operator, linksToItself, fragment.Page{Limit: 10})
	assert.Empty(t, first.Triples)
	assert.True(t, first.More)
	second, _ := read(t, a, access.Operator, linksToItself, fragment.Page{From: first.Last, Limit: 10})
	assert.Equal(t, rdf.Graph{last}, second.Triples)
	assert.False(t, second.More)

	_, estimate := read(t, a, access.Operator, fragment.Pattern{Predicate: link.Term()}, fragment.Page{Limit: 1})
	assert.Equal(t, 5001, estimate)
}
