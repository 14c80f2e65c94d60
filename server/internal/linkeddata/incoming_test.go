package linkeddata_test

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/server/internal/feedtest"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestIncomingLinksOfAnyURI(t *testing.T) {
	const foreign = "https://rm.example.org/r?id=7&v=1#part"
	s := servertest.Start(t)
	s.AddProject("secret", catalog.ProjectSettings{})
	one := s.Create("changes", `<> dcterms:title "One"; oslc_cm:implementsRequirement <`+foreign+`>; ex:cites <`+foreign+`> .`)
	two := s.Create("changes", `<> dcterms:title "Two"; oslc_cm:implementsRequirement <`+foreign+`>; ex:cites <`+one+`> .`)
	s.Create("changes", `<> dcterms:title "Text, not a link"; ex:cites "`+foreign+`" .`)
	feedtest.Delete(s, s.Create("changes", `<> dcterms:title "Gone"; ex:cites <`+foreign+`> .`))
	s.Turtle(http.MethodPost, "/projects/secret/changes", `<> dcterms:title "Hidden"; ex:cites <`+foreign+`> .`).Want(http.StatusCreated)
	pat := s.AddUser("pat", access.CanRead, "main")

	g := pat.Read(servertest.With("/incoming", "uri", foreign))
	assert.Equal(t, []string{one, two}, servertest.Values(g, vocab.RDFSMember))
	assert.Equal(t, "2", feedtest.Only(t, g, vocab.OSLCTotalCount))
	assert.Equal(t, []string{"One", "Two"}, servertest.Values(g, vocab.DCTitle))
	assert.Subset(t, g, s.Graph(`<`+one+`> ex:cites <`+foreign+`>; oslc_cm:implementsRequirement <`+foreign+`> .`))
	assert.Len(t, servertest.Values(g, ex+"cites"), 1, "only the links to the target")

	assert.Equal(t, two, feedtest.Only(t, pat.Read(servertest.With("/incoming", "uri", one)), vocab.RDFSMember))
	assert.Equal(t, one, feedtest.Only(t, pat.Read(servertest.With("/incoming", "uri", foreign, "property", ex+"cites")), vocab.RDFSMember))
	assert.Equal(t, "0", feedtest.Only(t, pat.Read("/incoming?uri=urn:nothing"), vocab.OSLCTotalCount))

	first := pat.Read(servertest.With("/incoming", "uri", foreign, "property", "oslc_cm:implementsRequirement", "oslc.pageSize", "1"))
	assert.Equal(t, one, feedtest.Only(t, first, vocab.RDFSMember))
	second := pat.Read(feedtest.Only(t, first, vocab.OSLCNextPage))
	assert.Equal(t, two, feedtest.Only(t, second, vocab.RDFSMember))
	assert.Empty(t, feedtest.Optional(t, second, vocab.OSLCNextPage))

	assert.Contains(t, pat.Get(servertest.With("/incoming", "uri", one), "Accept", "application/json").Body, `"rdfs:member":[{`)
	assert.Contains(t, pat.Get("/incoming").Want(http.StatusBadRequest).Body, "uri is missing")
	assert.Contains(t, pat.Get("/incoming?uri=7").Want(http.StatusBadRequest).Body, "no absolute IRI")
}
