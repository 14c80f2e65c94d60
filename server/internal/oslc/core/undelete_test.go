package core_test

import (
	"net/http"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/testutil/pgtest"
	"oslcd/server"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestADeletedResourceIsReadListedAndRestored(t *testing.T) {
	t.Run("embedded", func(t *testing.T) { checkUndelete(t, servertest.Start(t)) })
	t.Run("postgres", func(t *testing.T) { checkUndelete(t, servertest.StartNode(t, pgtest.URL(t), server.Options{})) })
}

func checkUndelete(t *testing.T, s *servertest.Server) {
	walt, rita, otto := s.AddUser("walt", access.CanWrite), s.AddUser("rita", access.CanRead), s.AddUser("otto", access.NoRole)
	release, next := walt.Create("releases", `<> dcterms:title "Spring" .`), walt.Create("releases", `<> dcterms:title "Summer" .`)
	stays, moves := walt.Create("changes", `<> dcterms:title "A" ; oslcd:release <`+release+`> .`), walt.Create("changes", `<> dcterms:title "B" ; oslcd:release <`+release+`> .`)
	first := release + "/history/" + servertest.Values(walt.Read(release+"/history"), vocab.OwnVersion)[0]
	walt.Do(http.MethodDelete, release, "").Want(http.StatusOK)
	walt.Turtle(http.MethodPut, moves, `<> dcterms:title "B" ; oslcd:release <`+next+`> .`, "If-Match", "*").Want(http.StatusOK)
	walt.Do(http.MethodDelete, walt.Create("changes", `<> dcterms:title "Mistake" .`), "").Want(http.StatusOK)

	walt.Get(release, asCore2...).Want(http.StatusGone)
	for _, target := range []string{release + "/history", first} {
		rita.Get(target, asCore2...).Want(http.StatusGone)
		otto.Get(target, asCore2...).Want(http.StatusNotFound)
	}
	assert.Equal(t, []string{"Spring"}, servertest.Values(walt.Read(first), vocab.DCTitle))
	g := walt.Read(release + "/history")
	deletions := slices.Collect(g.Subjects(vocab.RDFType, vocab.OwnDeletionClass.Term()))
	require.Len(t, deletions, 1)
	assert.Equal(t, walt.Person, g.Object(deletions[0], vocab.DCCreator).Value())

	for _, mediaType := range []string{"text/turtle", "application/rdf+xml", "application/json", "application/ld+json"} {
		g = walt.Get("/deleted?project=main&q=spr", "Accept", mediaType).Want(http.StatusOK).Graph()
		assert.Equal(t, []string{release + "/restore"}, servertest.Values(g, vocab.OwnRestore), mediaType)
		assert.Equal(t, "Spring", g.Object(deletions[0], vocab.DCTitle).Value(), mediaType)
	}
	pages := pagesOf(walt.Server, "/deleted?project=main&oslc.pageSize=1", vocab.OSLCResourceType)
	assert.Equal(t, [][]string{{string(vocab.CMChangeRequestClass)}, {string(vocab.OwnReleaseClass)}}, pages)

	walt.Do(http.MethodPost, release+"/restore", "", "If-Match", `"other"`).Want(http.StatusPreconditionFailed)
	answer := walt.Do(http.MethodPost, release+"/restore", "").Want(http.StatusOK)
	assert.Equal(t, release, answer.Header.Get("Location"))
	assert.Equal(t, []string{release, moves}, servertest.Values(answer.Graph(), vocab.DCSubject))
	assert.Equal(t, release, valueOf(walt.Server, stays, vocab.OwnRelease))
	walt.Do(http.MethodPost, release+"/restore", "").Want(http.StatusConflict)
	assert.Equal(t, []string{"Restored", "Deleted", "Created"}, servertest.Values(rita.Read(release+"/history"), vocab.DCTitle))

	const trs = "http://open-services.net/ns/core/trs#"
	feed, kinds := walt.Read("/trs"), []string{}
	for event := range feed.Subjects(trs+"changed", g.Object(deletions[0], vocab.DCSubject)) {
		kinds = append(kinds, feed.Object(event, vocab.RDFType).Value())
	}
	assert.Equal(t, []string{trs + "Creation", trs + "Deletion", trs + "Creation"}, kinds)
}

func TestAReorderingIsInTheHistoryAndCanBeUndone(t *testing.T) {
	s := servertest.Start(t)
	const collection = `ex:c a oslc_rm:RequirementCollection ; dcterms:identifier "1" ; dcterms:title "C" ; oslc_rm:uses `
	s.Import("main", collection+`ex:a, ex:b .`)
	s.Import("main", collection+`ex:b, ex:a .`)
	a, b := servertest.Example+"a", servertest.Example+"b"
	for _, mediaType := range []string{"text/turtle", "application/rdf+xml", "application/json", "application/ld+json"} {
		g := s.Get("/resources/1/history", "Accept", mediaType).Want(http.StatusOK).Graph()
		assert.Equal(t, []string{"Reordered: Members", "Created"}, servertest.Values(g, vocab.DCTitle))
		assert.ElementsMatch(t, []string{a, b}, servertest.Values(g, vocab.RDF+"_1"), mediaType)
		for _, triple := range g {
			if triple.Predicate == vocab.OwnNewOrder {
				assert.Equal(t, b, g.Object(triple.Object, vocab.RDF+"_1").Value(), mediaType)
			}
		}
	}
	revert := "/resources/1/revert?version=" + servertest.Values(s.Read("/resources/1/history"), vocab.OwnVersion)[1]
	tag := s.Get("/resources/1", asCore2...).Header.Get("Etag")
	s.Do(http.MethodPost, revert, "").Want(http.StatusBadRequest)
	s.Do(http.MethodPost, "/resources/1/revert", "", "If-Match", tag).Want(http.StatusBadRequest)
	s.Do(http.MethodPost, "/resources/1/revert?version=x", "", "If-Match", tag).Want(http.StatusNotFound)
	assert.Equal(t, []string{a, b}, servertest.Values(s.Do(http.MethodPost, revert, "", "If-Match", tag).Want(http.StatusOK).Graph(), vocab.RMUses))
	s.Do(http.MethodPost, revert, "", "If-Match", tag).Want(http.StatusPreconditionFailed)
}
