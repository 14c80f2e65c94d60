package server_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/server/internal/servertest"
)

func TestAValidBodyThatIsNotSupportedIsNotCalledInvalid(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("changes", `<> dcterms:title "Drips" .`)
	const jsonLD, sparql = "application/ld+json", "application/sparql-update"
	for _, c := range []struct{ method, mediaType, body string }{
		{http.MethodPut, jsonLD, `{"@context": "https://example.org/context"}`},
		{http.MethodPut, jsonLD, `{"undefined": 1}`},
		{http.MethodPut, jsonLD, `{"_:property": 1}`},
		{http.MethodPut, "text/turtle", "<> <a:p> " + strings.Repeat("(", 100) + strings.Repeat(")", 100) + " ."},
		{http.MethodPut, "application/rdf+xml", `<!DOCTYPE a [<!ATTLIST a b CDATA "c">]><a/>`},
		{http.MethodPatch, sparql, "INSERT DATA { <> <a:p> " + strings.Repeat("(", 65) + "1" + strings.Repeat(")", 65) + " }"},
	} {
		refusal := s.Do(c.method, url, c.body, "Content-Type", c.mediaType, "Accept", "text/turtle", "If-Match", "*").Want(http.StatusBadRequest)
		assert.Contains(t, refusal.Body, "uses something that is not supported", c.body)
		assert.NotContains(t, refusal.Body, "valid", c.body)
	}
	assert.Contains(t, s.Do(http.MethodPut, url, `{"@id": 1}`, "Content-Type", jsonLD, "If-Match", "*").Body, "not valid JSON-LD")
}
