package browsertest_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
)

// Chromium keeps one copy for a URL, and offers its tag even when Accept has changed.
func TestAScriptGetsEachFormatThatItAsksFor(t *testing.T) {
	s := servertest.Start(t)
	s.Create("changes", `<> dcterms:title "A" ; dcterms:description "`+strings.Repeat("long enough to compress ", 50)+`" .`)
	s.Create("requirements", `<> dcterms:title "B" .`)
	tab := browsertest.Open(t, s.URL+"/")
	for _, path := range []string{"/resources/1", "/resources/2", "/resources/1/history", "/projects/main/changes", "/trs"} {
		got := tab.Eval(`(async () => {
			const seen = [];
			for (const accept of ["text/turtle", "application/ld+json", "application/ld+json", "application/rdf+xml", "text/turtle"]) {
				const response = await fetch("` + path + `", {headers: {accept}});
				seen.push(response.headers.get("Content-Type").split(";")[0] + " " + (await response.text())[0]);
			}
			return seen.join(", ");
		})()`)
		assert.Equal(t, "text/turtle @, application/ld+json {, application/ld+json {, application/rdf+xml <, text/turtle @", got, path)
	}
	assert.Regexp(t, `status="304"|code="304"`, s.Get("/metrics").Body, "the repeated request is answered from the cache")
}
