package cm1_test

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/server/internal/oslc/v1/v1test"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

const (
	blocker    = "oslc_cm2:affectedByDefect"
	one, two   = "https://other.example.org/1", "https://other.example.org/2"
	linkedOnce = `<> dcterms:title "Seal leaks" ; oslc_cm:affectedByDefect <` + one + `> .
		[] a rdf:Statement ; rdf:subject <> ; rdf:predicate oslc_cm:affectedByDefect ; rdf:object <` + one + `> ; dcterms:title "Setup & co"@en .`
)

// linked creates a change request with one labelled link, and returns its URL and its collref.
func (c client) linked() (url, collref string) {
	c.T.Helper()
	url = c.Create("changes", linkedOnce)
	return url, c.xml(url).One(c.T, "*/"+blocker+"/@oslc_cm:collref")
}

// labels returns the targets of the links as Core shows them, each with its reified label.
func (c client) labels(url string) map[string]string {
	c.T.Helper()
	labels := map[string]string{}
	for _, link := range graphs.LinksOf(rdf.Description{Subject: rdf.IRI(url).Term(), Graph: c.Read(url)}, vocab.CM+"affectedByDefect") {
		labels[link.Target.Value()] = link.Label
	}
	return labels
}

func TestACollrefGivesTheLinksWithTheirLabels(t *testing.T) {
	c := start(t)
	url, collref := c.linked()
	assert.Empty(t, c.xml(url).All("//"+blocker+"/@rdf:resource"))
	links := c.xml(collref)
	assert.Equal(t, collref, links.One(t, blocker+"/@oslc_cm:collref"))
	assert.Equal(t, one, links.One(t, blocker+"/"+blocker+"/@rdf:resource"))
	assert.Equal(t, "Setup & co", links.One(t, blocker+"/"+blocker+"/@oslc_cm:label"))
	const asJSON = `[{"rdf:resource": "` + one + `", "oslc_cm:label": "Setup & co"}]`
	assert.JSONEq(t, asJSON, c.Get(collref, "Accept", "application/json").Body)
	assert.JSONEq(t, asJSON, string(c.json(url)[blocker]))

	empty := c.xml(url).One(t, "*/oslc_cm2:relatedChangeRequest/@oslc_cm:collref")
	assert.JSONEq(t, `[]`, c.Get(empty, "Accept", jsonType).Body)
	c.send(post, empty, `{"rdf:resource": "/resources/1"}`).Want(http.StatusCreated)
	assert.Equal(t, []string{"Seal leaks"}, c.xml(selecting(empty, "dc:title")).Texts("*/*/dc:title"))
}

func TestPostToACollrefAddsALink(t *testing.T) {
	c := start(t)
	const element = `<` + blocker + ` rdf:resource="` + two + `" oslc_cm:label="Second"/>`
	for _, body := range []string{
		`{"rdf:resource": "` + two + `", "oslc_cm:label": "Second"}`,
		`[{"rdf:resource": "` + two + `", "oslc_cm:label": "Second"}]`,
		`<` + blocker + v1test.Namespaces + ` rdf:resource="` + two + `" oslc_cm:label="Second"/>`,
		v1test.Wrap(blocker, element), v1test.Wrap("oslc_cm:Collection", element), changeRequest(element),
	} {
		url, collref := c.linked()
		for range 2 { // a link that is there is not doubled
			response := c.send(post, collref, body).Want(http.StatusCreated)
			assert.Equal(t, collref, response.Header.Get("Location"))
			assert.Equal(t, c.Get(collref, "Accept", response.MediaType()).Body, response.Body)
			assert.Equal(t, map[string]string{one: "Setup & co", two: "Second"}, c.labels(url), body)
		}
	}
}

func TestPutToACollrefReplacesTheLinks(t *testing.T) {
	c := start(t)
	for body, want := range map[string]map[string]string{
		`[{"rdf:resource": "` + two + `"}]`:                             {two: ""},
		`[{"rdf:resource": "` + one + `"}]`:                             {one: "Setup & co"},
		`[{"rdf:resource": "` + one + `", "oslc_cm:label": "Renamed"}]`: {one: "Renamed"},
		`[]`:                     {},
		v1test.Wrap(blocker, ""): {},
		v1test.Wrap(blocker, `<`+blocker+` rdf:resource="`+one+`"/><`+blocker+` rdf:resource="`+two+`" oslc_cm:label="Second"/>`): {one: "Setup & co", two: "Second"},
	} {
		url, collref := c.linked()
		c.send(put, collref, body).Want(http.StatusOK)
		assert.Equal(t, want, c.labels(url), body)
		assert.LessOrEqual(t, len(servertest.Values(c.Read(url), vocab.RDFSubject)), len(want), "a label goes with its link")
		assert.Equal(t, []string{"Seal leaks"}, c.stored(url, vocab.DCTitle))
	}
	url, collref := c.linked()
	tag := c.Get(url).Header.Get("ETag")
	for _, mediaType := range []string{xmlType, jsonType} {
		assert.Equal(t, resource.StateOf(tag), c.send(put, collref, c.Get(collref, "Accept", mediaType).Body).Want(http.StatusOK).State())
	}
}

func TestLinksInAChangeRequestsBody(t *testing.T) {
	c := start(t)
	url := c.create(changeRequest(`<dc:title>x</dc:title><` + blocker + ` rdf:resource="` + one + `" oslc_cm:label="First"/>`))
	require.Equal(t, map[string]string{one: "First"}, c.labels(url))
	named := selecting(url, blocker)
	c.send(put, named, c.Get(named).Body).Want(http.StatusOK)
	assert.Equal(t, map[string]string{one: "First"}, c.labels(url), "a collref stands for the links as they are")
	c.send(put, named, `{"`+blocker+`": [{"rdf:resource": "`+two+`", "oslc_cm:label": "Second"}]}`).Want(http.StatusOK)
	assert.Equal(t, map[string]string{two: "Second"}, c.labels(url))
	c.send(put, named, `{"`+blocker+`": []}`).Want(http.StatusOK)
	assert.Empty(t, c.labels(url))
}

func TestForeignLinksHaveACollrefToo(t *testing.T) {
	c := start(t)
	url := c.Create("changes", `<> dcterms:title "x" ; ex:blocks <`+one+`>, <`+two+`> .`)
	var collref string
	for _, element := range c.xml(url).All("*/*") {
		if element.Space == servertest.Example {
			collref = element.One(t, "@oslc_cm:collref")
		}
	}
	assert.Equal(t, []string{one, two}, c.xml(collref).Texts("*/*/@rdf:resource"))
	c.send(put, collref, `[{"rdf:resource": "`+two+`"}]`).Want(http.StatusOK)
	assert.Equal(t, []string{two}, c.stored(url, servertest.Example+"blocks"))
}

func TestABadRequestToACollrefIsRefused(t *testing.T) {
	c := start(t)
	url, collref := c.linked()
	before := c.Get(url).Header.Get("ETag")
	for _, method := range []string{post, put} {
		for _, body := range []string{`{}`, `null`, `{"oslc_cm:label": "x"}`, `[{"oslc_cm:label": "x"}]`, `[{"dc:title": "x"}]`, `[`,
			v1test.Wrap(blocker, `<`+blocker+` href="`+two+`"/>`), changeRequest(`<dc:title>x</dc:title>`)} {
			response := c.send(method, collref, body)
			assert.Equal(t, http.StatusBadRequest, response.Status, "%s %s", method, body)
		}
		c.message(c.send(method, collref, `["no link"]`), http.StatusConflict)
		c.message(c.Do(method, collref, "x", "Content-Type", "weird/type"), http.StatusUnsupportedMediaType)
		c.message(c.send(method, url+"/links/oslc:serviceProvider", `[{"rdf:resource": "`+two+`"}]`), http.StatusConflict)
	}
	for _, name := range []string{"dc:title", "oslc_cm:nonesuch", "nonesuch"} {
		assert.Contains(t, c.message(c.Get(url+"/links/"+name), http.StatusNotFound), name)
	}
	assert.Equal(t, before, c.Get(url).Header.Get("ETag"))
}
