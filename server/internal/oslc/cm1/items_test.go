package cm1_test

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/server/internal/oslc/v1/v1test"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestChildrenAreACollectionOfLinks(t *testing.T) {
	c := start(t)
	parent := c.create(`{"dc:title": "Overhaul"}`)
	first := c.create(`{"dc:title": "First", "oslc_cm:parent": [{"rdf:resource": "` + parent + `"}]}`)
	second := c.create(`{"dc:title": "Second"}`)
	children := c.xml(parent).One(t, "*/oslcd:children/@rdf:resource")
	tag := c.Get(children).Header.Get("ETag")
	assert.Equal(t, []string{first}, c.xml(children).Texts("oslcd:child/oslcd:child/@rdf:resource"))

	added := c.send(post, children, `{"rdf:resource": "`+second+`"}`).Want(http.StatusCreated)
	assert.JSONEq(t, `[{"rdf:resource": "`+first+`"}, {"rdf:resource": "`+second+`"}]`, added.Body)
	assert.Equal(t, []string{parent}, c.stored(second, vocab.CMParent))
	assert.Contains(t, c.Get(children, "If-None-Match", tag).Want(http.StatusOK).Body, second, "the parent's tag does not cover its children")
	assert.Equal(t, []string{"First", "Second"}, c.xml(selecting(parent, "oslcd:child{dc:title}")).Texts("//dc:title"))

	for _, mediaType := range []string{xmlType, jsonType} {
		c.send(put, parent, c.Get(parent, "Accept", mediaType).Body).Want(http.StatusOK)
	}
	assert.Equal(t, []string{parent}, c.stored(first, vocab.CMParent), "an update of the parent leaves them")
	c.send(put, children, `[{"rdf:resource": "`+second+`"}]`).Want(http.StatusOK)
	assert.Empty(t, c.stored(first, vocab.CMParent))
	assert.JSONEq(t, `[{"rdf:resource": "`+second+`"}]`, string(c.json(selecting(parent, "oslcd:child"))["oslcd:child"]))
	c.message(c.send(post, second+"/links/oslcd:child", `{"rdf:resource": "`+parent+`"}`), http.StatusConflict)
}

func TestCommentsAndHistoryAreReached(t *testing.T) {
	c := start(t)
	url := c.create(`{"dc:title": "Seal leaks"}`)
	c.send(put, url, `{"dc:title": "Seal bursts"}`).Want(http.StatusOK)
	document := c.xml(url)
	c.Turtle(post, document.One(t, "*/oslc:discussedBy/@rdf:resource"), `<> dcterms:description "Seen twice" .`).Want(http.StatusCreated)

	comments := selecting(url, "oslc:discussedBy{oslc:comment{dc:description}}")
	assert.Equal(t, "Seen twice", c.xml(comments).One(t, "*/oslc:discussedBy/oslc:comment/dc:description"))
	inJSON := v1test.JSON[[]object](t, v1test.JSON[object](t, c.json(comments)["oslc:discussedBy"])["oslc:comment"])
	assert.Equal(t, "Seen twice", inJSON[0].Text(t, "dc:description"))
	c.xml(selecting(c.create(`{"dc:title": "None yet"}`), "oslc:discussedBy{oslc:comment{*}}"))
	assert.Equal(t, 2, c.result(servertest.With(changes, "oslc_cm.properties", "dc:title")).Total, "a comment is no change request")

	history := c.Get(document.One(t, "*/oslcd:history/@rdf:resource"), "Accept", "application/xml").Want(http.StatusOK)
	assert.Contains(t, history.Body, "Seal leaks")
}
