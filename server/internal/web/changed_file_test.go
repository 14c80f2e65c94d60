package web_test

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/server/internal/servertest"
)

func TestASuspectLinkNamesThePictureThatWasReplaced(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Import("main", `</resources/A> a oslc_rm:Requirement ; dcterms:title "Wiring" ; oslc_rm:validatedBy <https://tests.example/1> ;
		dcterms:description "<img src='/resources/A/attachments/plan'/>"^^rdf:XMLLiteral .`)
	s.Attach("/resources/A", "plan", "plan.png", "one")
	s.Attach("/resources/A", "plan", "plan.png", "two")
	shown := s.Get("/resources/A/traceability?view=suspect", "Accept", "text/html").Want(http.StatusOK).Body
	assert.Regexp(t, `(?s)Changed files.*plan\.png`, shown)
}
