package jsonapi_test

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/access"
)

func TestCommentsAreAddedEditedAndDeleted(t *testing.T) {
	c := start(t)
	path := "/changes/" + c.make("changes", "Leak") + "/comments"
	ada, bob := c.as(c.AddUser("ada", access.CanWrite)), c.as(c.AddUser("bob", access.CanWrite))
	added := ada.post(path, `{"text":"**Wet** <b>"}`)
	assert.Equal(t, c.URL+"/api"+path+"/1", added.Header.Get("Location"))
	assert.Equal(t, "**Wet** <b>", added.text("text"))
	assert.Contains(t, added.text("markup"), "<strong>Wet</strong> &lt;b&gt;")
	assert.NotContains(t, added.keys(), "edited")
	bob.post(path, `{"text":"Seen"}`)

	tag := ada.get(path + "/1").Header.Get("ETag")
	bob.refused(http.StatusForbidden, http.MethodPut, path+"/1", `{"text":"Mine"}`)
	ada.refused(http.StatusBadRequest, http.MethodPut, path+"/1", `{"text":7}`)
	edited := ada.send(http.StatusOK, http.MethodPut, path+"/1", `{"text":"Dry"}`, "If-Match", tag)
	assert.Equal(t, "ada", edited.text("editedBy.name"))
	assert.NotContains(t, edited.keys(), "markup")
	ada.send(http.StatusPreconditionFailed, http.MethodPut, path+"/1", `{"text":"Late"}`, "If-Match", tag)

	page := bob.get(path + "?rowsPerPage=1")
	assert.Equal(t, []string{"Dry", "0-0/2"}, []string{page.text("0.text"), page.Header.Get("Content-Range")})
	bob.refused(http.StatusForbidden, http.MethodDelete, path+"/1", "")
	ada.send(http.StatusOK, http.MethodDelete, path+"/1", "")
	assert.Len(t, ada.get(path).items(), 1)
}
