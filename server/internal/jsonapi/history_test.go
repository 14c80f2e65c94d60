package jsonapi_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/access"
	"oslcd/internal/testutil/apptest"
	"oslcd/server/internal/servertest"
)

func TestAnElementIsRestoredAndReverted(t *testing.T) {
	c := start(t)
	walt, rita := c.as(c.AddUser("walt", access.CanWrite)), c.as(c.AddUser("rita", access.CanRead))
	id, next := walt.make("releases", "Spring"), walt.make("releases", "Summer")
	release, change := "/releases/"+id, "/changes/"+walt.post("/changes", `{"name":"Leak","release":"`+id+`"}`).text("id")
	walt.send(http.StatusOK, http.MethodPut, release, `{"name":"Late spring"}`)
	walt.send(http.StatusOK, http.MethodDelete, "/releases", `["`+id+`","`+walt.make("releases", "Mistake")+`"]`)
	walt.send(http.StatusOK, http.MethodPut, change, `{"release":"`+next+`"}`)

	page := walt.get("/deleted?rowsPerPage=1")
	assert.Equal(t, "Mistake", page.text("0.name"))
	link, _, _ := strings.Cut(strings.TrimPrefix(page.Header.Get("Link"), "<"+c.URL+"/api"), ">")
	page = walt.get(link)
	assert.Equal(t, []string{id, "releases", "main", "walt"}, []string{page.text("0.id"), page.text("0.type"), page.text("0.project"), page.text("0.by.name")})
	assert.Empty(t, page.Header.Get("Link"))

	history := walt.get(release + "/history")
	assert.Equal(t, []string{"deleted", "changed", "created"}, []string{history.text("0.kind"), history.text("1.kind"), history.text("2.kind")})
	assert.Equal(t, []string{"name", "Spring", "Late spring"}, []string{history.text("1.edits.0.property"), history.text("1.edits.0.removed.0"), history.text("1.edits.0.added.0")})
	assert.Equal(t, "created", walt.get(release+"/history?rowsPerPage=2&pageNumber=2").text("0.kind"))
	first := history.text("2.version")
	assert.Equal(t, "Spring", walt.get(release+"/history/"+first).text("name"))
	rita.send(http.StatusGone, http.MethodGet, release+"/history", "")
	walt.send(http.StatusNotFound, http.MethodPost, "/teams/"+id+"/restore", "")

	restored := walt.send(http.StatusOK, http.MethodPost, release+"/restore", "")
	assert.Equal(t, []string{id, "Leak", "release"}, []string{restored.text("id"), restored.text("skipped.0.from.name"), restored.text("skipped.0.property")})
	walt.send(http.StatusConflict, http.MethodPost, release+"/restore", "")
	assert.Equal(t, "restored", rita.get(release+"/history").text("0.kind"))

	walt.send(http.StatusPreconditionFailed, http.MethodPost, release+"/revert?version="+first, "", "If-Match", `"other"`)
	assert.Equal(t, "Spring", walt.send(http.StatusOK, http.MethodPost, release+"/revert?version="+first, "", "If-Match", restored.Header.Get("Etag")).text("name"))
}

func TestATypeNamedDeletedKeepsItsPath(t *testing.T) {
	s := servertest.Start(t)
	s.AddShapes("deleted.ttl", apptest.Shape("deleted"))
	c := clientOf(t, s)
	c.make("deleted", "Alive")
	assert.Equal(t, "Alive", c.get("/deleted").text("0.name"))
}
