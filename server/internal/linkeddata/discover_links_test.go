package linkeddata_test

import (
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/base/naming"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

const ldm = "@prefix ldm: <http://open-services.net/ns/ldm#> . "

// linksIn returns each triple of a response by the local names of its parts.
func linksIn(r *servertest.Response) (links []string) {
	for _, t := range r.Want(http.StatusOK).Graph() {
		links = append(links, naming.LocalName(t.Subject.IRI())+" "+naming.LocalName(t.Predicate)+" "+naming.LocalName(t.Object.IRI()))
	}
	return links
}

func startWithLinks(t *testing.T) *servertest.Server {
	s := servertest.Start(t)
	s.Create("requirements", `<> dcterms:title "One" ; oslc_rm:satisfies ex:need .`)
	s.Create("changes", `<> dcterms:title "Two" ; oslc_cm:implementsRequirement </resources/1> ; oslc_cm:priority oslc_cm:High .`)
	s.Create("changes", `<> dcterms:title "Three" ; oslc_cm:affectsRequirement </resources/1>, ex:need .`)
	return s
}

func TestLinkDiscoveryAnswersWithBareLinks(t *testing.T) {
	t.Parallel()
	s := startWithLinks(t)
	for request, want := range map[string][]string{
		`[] ldm:resources </resources/1> .`: {"2 implementsRequirement 1", "3 affectsRequirement 1"},
		`[] ldm:resources </resources/1>, ex:need . [] ldm:linkPredicates oslc_cm:affectsRequirement .`: {"3 affectsRequirement 1", "3 affectsRequirement need"},
		`[] ldm:resources </resources/2> ; ldm:direction "any" .`:                                       {"2 implementsRequirement 1"},
		`[] <http://open-services/net/ns/ldm#resources> ex:need .`:                                      {"1 satisfies need", "3 affectsRequirement need"},
		`[] ldm:resources </resources/2> .`:                                                             nil,
	} {
		for _, accept := range []string{"text/turtle", "application/rdf+xml"} {
			assert.ElementsMatch(t, want, linksIn(s.Turtle(http.MethodPost, "/discover-links", ldm+request, "Accept", accept)), request)
		}
	}
	assert.Equal(t, []string{s.URL + "/catalog"}, servertest.Values(s.Read("/get-contributors"), vocab.OSLC+"serviceProviderCatalog"))
}

func TestLinkDiscoveryPagesByPostedForms(t *testing.T) {
	t.Parallel()
	s := startWithLinks(t)
	first := s.Turtle(http.MethodPost, "/discover-links?oslc.pageSize=1", ldm+`[] ldm:resources </resources/1> .`)
	assert.Contains(t, linksIn(first), "2 implementsRequirement 1")
	assert.NotContains(t, linksIn(first), "3 affectsRequirement 1")
	next, body := servertest.Values(first.Graph(), vocab.OSLCNextPage), servertest.Values(first.Graph(), vocab.OSLC+"postBody")
	require.Len(t, body, 1)
	assert.Equal(t, []string{"3 affectsRequirement 1"}, linksIn(s.Do(http.MethodPost, next[0], body[0], "Content-Type", exchange.FormType)))
}

func TestLinkDiscoveryHasBothEndsInTheContext(t *testing.T) {
	t.Parallel()
	s := startWithLinks(t)
	baseline := func() string {
		return s.Do(http.MethodPost, "/configurations/main-main/baselines", "").Want(http.StatusCreated).Header.Get("Location")
	}
	in := func(context string) []string {
		form := "objectConceptResources=" + url.QueryEscape(s.URL+"/resources/1")
		r := s.Do(http.MethodPost, "/discover-links", form, "Content-Type", exchange.FormType, "Configuration-Context", context)
		assert.Equal(t, context, r.Header.Get("Configuration-Context"))
		return linksIn(r)
	}
	before := baseline()
	s.Do(http.MethodDelete, "/resources/1", "", "If-Match", "*")
	assert.Len(t, in(before), 2)
	assert.Empty(t, in(baseline()))
}

func TestLinkDiscoveryIdentifiesItsErrors(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	var many strings.Builder
	for i := range 1001 {
		many.WriteString("[] ldm:resources ex:r" + strconv.Itoa(i) + " . ")
	}
	for request, identifier := range map[string]string{
		`[] ldm:direction "any" .`: "MissingObject", many.String(): "LimitReached", `[] ldm:resources "no URI" .`: "BadObjectRequest",
	} {
		g := s.Turtle(http.MethodPost, "/discover-links", ldm+request).Want(http.StatusBadRequest).Graph()
		assert.Equal(t, []string{identifier}, servertest.Values(g, vocab.DCIdentifier))
	}
	s.Turtle(http.MethodPost, "/discover-links", ldm+`[] ldm:resources ex:a ; ldm:direction "up" .`).Want(http.StatusBadRequest)
}
