package server_test

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/rdf"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

// domainCollections has a collection for each type that CM and RM define a shape for.
var domainCollections = map[rdf.IRI][]string{
	vocab.CM: {"changes", "defects", "tasks", "enhancements"},
	vocab.RM: {"requirements", "requirementCollections"},
}

func TestEachDomainHasAServiceWithEveryCapability(t *testing.T) {
	s := servertest.Start(t)
	provider := s.Read("/projects/main")
	for domain, collections := range domainCollections {
		assert.Contains(t, servertest.Values(s.Read("/catalog"), vocab.OSLCDomain), string(domain))
		services := slices.Collect(provider.Subjects(vocab.OSLCDomain, domain.Term()))
		require.Len(t, services, 1)
		for _, kind := range []rdf.IRI{vocab.OSLCCreationFactory, vocab.OSLCQueryCapability, vocab.OSLCSelectionDialog, vocab.OSLCCreationDialog} {
			entries := slices.Collect(provider.Objects(services[0], kind))
			assert.GreaterOrEqual(t, len(entries), len(collections), kind)
			for _, entry := range entries {
				for usage := range provider.Objects(entry, vocab.OSLCUsage) {
					assert.True(t, domain != vocab.RM || usage == vocab.OSLCDefault.Term(), "RM defines no usage %v", usage)
				}
			}
		}
	}
}

func TestEachDomainsResourcesInEachRequiredFormat(t *testing.T) {
	s := servertest.Start(t)
	for _, collection := range slices.Concat(domainCollections[vocab.CM], domainCollections[vocab.RM]) {
		for _, mediaType := range []string{"text/turtle", "application/ld+json", "application/rdf+xml", "application/xml", "application/json"} {
			headers := []string{"Accept", mediaType, "Content-Type", mediaType, "OSLC-Core-Version", "2.0"}
			model := s.Create(collection, `<> dcterms:title "First"; dcterms:description "Text"; ex:unknown "kept" .`)
			body := s.Get(model, headers...).Want(http.StatusOK).Body

			url := s.Do(http.MethodPost, "/projects/main/"+collection, body, headers...).Want(http.StatusCreated).Header.Get("Location")
			got := s.Get(url, headers...).Want(http.StatusOK)
			assert.Equal(t, mediaType, got.MediaType())
			assert.Equal(t, []string{s.URL + "/projects/main"}, servertest.Values(got.Graph(), vocab.OSLCServiceProvider))

			headers = append(headers, "If-Match", "*")
			s.Do(http.MethodPut, url, strings.ReplaceAll(got.Body, "First", "Second"), headers...).Want(http.StatusOK)
			part := s.Get(servertest.With(url, "oslc.prefix", "p=<"+servertest.Example+">", "oslc.properties", "dcterms:title,p:unknown"), headers...).Graph()
			assert.Equal(t, []string{"Second"}, servertest.Values(part, vocab.DCTitle))
			assert.Equal(t, []string{"kept"}, servertest.Values(part, servertest.Example+"unknown"))
			assert.Empty(t, servertest.Values(part, vocab.DCDescription))

			listed := s.Get(servertest.With("/projects/main/"+collection, "oslc.where", `dcterms:title="Second"`, "oslc.properties", "dcterms:description"), headers...)
			assert.Equal(t, []string{url}, servertest.Values(listed.Want(http.StatusOK).Graph(), vocab.RDFSMember))
			assert.Equal(t, []string{"Text"}, servertest.Values(listed.Graph(), vocab.DCDescription))

			s.Do(http.MethodPut, url+"?oslc.properties=dcterms:nonsense", got.Body, headers...).Want(http.StatusConflict)
			s.Turtle(http.MethodPut, url+"?oslc.properties=dcterms:title", `<> ex:other 1 .`, "If-Match", "*").Want(http.StatusBadRequest)
			cleared := s.Turtle(http.MethodPut, url+"?oslc.properties=dcterms:description", `<> ex:other 1 .`, "If-Match", "*").Want(http.StatusOK)
			assert.Empty(t, servertest.Values(cleared.Graph(), vocab.DCDescription))
			s.Do(http.MethodDelete, url, "").Want(http.StatusOK)
		}
	}
}

func TestEveryStatePredicateCanBeQueried(t *testing.T) {
	s := servertest.StartDemo(t)
	all := s.Read(changesPath + "?oslc.select=*")
	for _, name := range []string{"closed", "inProgress", "fixed", "approved", "reviewed", "verified"} {
		found := 0
		for _, truth := range []string{"true", "false"} {
			want := []string{}
			for change := range all.Subjects(rdf.IRI(vocab.CM+name), rdf.Typed(truth, vocab.XSDBoolean)) {
				want = append(want, change.Value())
			}
			assert.ElementsMatch(t, want, changesWhere(s, "oslc_cm:"+name+"="+truth), name)
			found += len(want)
		}
		assert.Positive(t, found, name)
	}
	assert.NotEmpty(t, changesWhere(s, "oslc_cm:inProgress=true"))
	assert.Empty(t, changesWhere(s, "oslc_cm:inProgress=true and (oslc_cm:fixed=true or oslc_cm:closed=true)"))
}

func TestCMsClassesWithoutAFactoryAreKeptAndFound(t *testing.T) {
	s := servertest.Start(t)
	for _, class := range []string{"oslc_cm:ReviewTask", "oslc_cm:ChangeNotice"} {
		url := s.Create("changes", `<> a `+class+`; dcterms:title "Look" .`)
		assert.Equal(t, []string{url}, changesWhere(s, "rdf:type="+class))
	}
}
