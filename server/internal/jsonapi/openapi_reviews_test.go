package jsonapi_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestReviewsAnswerAsDescribed(t *testing.T) {
	c := startDemo(t)
	description, err := openapi3.NewLoader().LoadFromData([]byte(c.Get("/api/openapi.json").Body))
	require.NoError(t, err)
	assert.Equal(t, c.URL, (*description.Paths.Value("/resources/{document}/reviews").Get.Servers)[0].URL)
	send := func(status int, method, address, body string) Doc {
		path := strings.TrimPrefix(address, c.URL)
		response := c.Do(method, path, body, "Accept", "application/json", "Content-Type", "application/json").Want(status)
		require.NoError(t, c.validate(method, path, response))
		return Doc(response.Body)
	}
	review := send(http.StatusCreated, http.MethodPost, "/resources/51/reviews", `{"reviewers":["54"],"message":"Please read"}`).text("uri")
	items := send(http.StatusOK, http.MethodGet, review+"/items", "")
	send(http.StatusNoContent, http.MethodPost, review+"/verdicts?reviewer=54",
		`[{"item":"`+items.text("items.0.uri")+`","digest":"`+items.text("items.0.digest")+`","verdict":"objected","reason":"Vague"}]`)
	verdict := send(http.StatusOK, http.MethodGet, review+"/items?status=objected", "").text("items.0.verdicts.0.uri")
	send(http.StatusOK, http.MethodGet, verdict, "")
	send(http.StatusConflict, http.MethodPost, review, `{"status":"approved"}`)
	send(http.StatusOK, http.MethodPost, review, `{"status":"cancelled"}`)
	send(http.StatusOK, http.MethodGet, review, "")
	send(http.StatusOK, http.MethodGet, "/resources/51/reviews", "")
}
