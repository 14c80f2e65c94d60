package jsonapi_test

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAPlaceChangesItsKind(t *testing.T) {
	c := start(t)
	outline := "/requirementCollections/" + c.make("requirementCollections", "Pump") + "/outline"
	key := c.send(http.StatusCreated, http.MethodPost, outline, `{"kind": "heading", "name": "Scope"}`).text("place")
	c.refused(http.StatusConflict, http.MethodPut, outline, `[{"place": "`+key+`", "kind": "note"}]`)
	c.send(http.StatusOK, http.MethodPost, outline+"/"+key, `{"kind": "note"}`)
	assert.Equal(t, "note", c.get(outline).text("0.kind"))
}
