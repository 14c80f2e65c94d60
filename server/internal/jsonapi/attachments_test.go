package jsonapi_test

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAttachments(t *testing.T) {
	c := start(t)
	element := "/changes/" + c.make("changes", "Leak")
	all := element + "/attachments"
	assert.JSONEq(t, "[]", c.get(all).Body)

	made := c.send(http.StatusCreated, http.MethodPost, all, "a,b", "Content-Type", "text/csv", "Slug", "Ma%C3%9Fe.csv")
	one := all + "/" + made.text("key")
	assert.Equal(t, []string{"Maße.csv", "text/csv", "3"}, []string{made.text("name"), made.text("mediaType"), made.text("size")})
	assert.Equal(t, "a,b", c.Get(made.text("uri")).Body)
	assert.JSONEq(t, made.Body, c.get(one).Body)
	assert.JSONEq(t, "["+made.Body+"]", c.get(all).Body)

	c.send(http.StatusOK, http.MethodDelete, one, "")
	c.send(http.StatusGone, http.MethodGet, one, "")
	history := c.get(element + "/history")
	assert.Equal(t, []string{"attachment", "Attachment removed: Maße.csv", "created"}, []string{history.text("0.kind"), history.text("0.summary"), history.text("2.kind")})
	c.send(http.StatusOK, http.MethodPut, element, `{"name": "Drip"}`)
	for _, index := range []string{"0", "1", "2"} {
		assert.Equal(t, "Leak", c.get(element+"/history/"+history.text(index+".version")).text("name"))
	}
	c.send(http.StatusNotFound, http.MethodGet, "/changes/"+c.make("changes", "Other")+"/history/"+history.text("0.version"), "")
}
