package linkeddata_test

import (
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server"
	"oslcd/server/internal/feedtest"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestVoIDCountsAndLeadsToADumpOfWhatTheCallerSees(t *testing.T) {
	s := servertest.Start(t)
	s.AddProject("secret", catalog.ProjectSettings{})
	feedtest.ImportRequirements(s, "main", "open", 3)
	feedtest.ImportRequirements(s, "secret", "hidden", 5)
	pat := s.AddUser("pat", access.CanRead, "main").Server

	g := pat.Read("/.well-known/void")
	set := rdf.IRI(feedtest.Only(t, g, terms.FOAFPrimaryTopic)).Term()
	assert.Equal(t, strconv.Itoa(len(feedtest.Resources(pat))), g.Object(set, terms.VoIDEntities).Value())
	assert.Equal(t, strconv.Itoa(len(matches(t, pat, "", "", ""))), feedtest.Only(t, g, terms.VoIDTriples))
	counts := map[string]string{}
	for partition := range g.Objects(set, terms.VoIDClassPartition) {
		counts[g.Object(partition, terms.VoIDClass).Value()] = g.Object(partition, terms.VoIDEntities).Value()
	}
	assert.Equal(t, "3", counts[vocab.RM+"Requirement"])
	assert.Contains(t, servertest.Values(pat.Read(feedtest.Only(t, g, terms.VoIDSubset)), terms.VoIDSubset), s.URL+"/fragments")
	pat.Get(feedtest.Only(t, g, terms.VoIDURILookupEndpoint) + s.URL + "/resources/open1").Want(http.StatusOK)

	stored := slices.DeleteFunc(pat.Read("/resources/open2"), func(t rdf.Triple) bool {
		return slices.Contains(shapes.Computed[:], t.Predicate) || strings.Contains(t.Object.Value(), "/actions/")
	})
	for _, mediaType := range []string{"*/*", "application/n-triples", "text/turtle", "application/ld+json", "application/rdf+xml"} {
		dump := pat.Get(feedtest.Only(t, g, terms.VoIDDataDump), "Accept", mediaType).Want(http.StatusOK)
		assert.Subset(t, dump.Graph(), stored, mediaType)
		assert.NotContains(t, dump.Body, "hidden")
	}
	head := pat.Do(http.MethodHead, "/dump", "").Want(http.StatusOK)
	assert.Equal(t, "application/n-quads", head.MediaType())
	assert.Equal(t, `attachment; filename="oslcd.nq"`, head.Header.Get("Content-Disposition"))
}

var everyFeed = []string{"/trs", "/trs/base", "/trs/log/1", "/fragments", "/void", "/dump", "/incoming?uri=" + vocab.RM[:len(vocab.RM)-1] + "%23Requirement"}

func TestAnAnonymousCallerMustSignInUnlessAProjectIsPublic(t *testing.T) {
	s := servertest.Start(t)
	feedtest.ImportRequirements(s, "main", "hidden", 2)
	s.AddUser("ada", access.CanAdminister)
	for _, path := range everyFeed {
		s.Get(path).Want(http.StatusUnauthorized)
	}
	s.AddProject("public", catalog.ProjectSettings{Public: true})
	feedtest.ImportRequirements(s, "public", "open", 1)
	for _, path := range everyFeed {
		assert.NotContains(t, s.Get(path).Want(http.StatusOK).Body, "hidden", path)
	}
}

func TestEveryFeedUsesThePublicURL(t *testing.T) {
	const public = "https://alm.example.org/oslc"
	s := servertest.StartWith(t, server.Options{BaseURL: public})
	feedtest.ImportRequirements(s, "main", "r", 1)
	for _, path := range everyFeed {
		body := s.Get("/oslc"+path, "Accept", "application/n-triples").Want(http.StatusOK).Body
		assert.Contains(t, body, public+"/resources/", path)
		assert.NotContains(t, body, s.URL, path)
	}
	assert.Contains(t, s.Get(fragmentURL(public+"/resources/r0", "", "")).Body, "r 0")
}
