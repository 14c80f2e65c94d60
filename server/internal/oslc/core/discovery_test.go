package core_test

import (
	"encoding/xml"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

var asCore2 = []string{"Accept", "application/rdf+xml", "OSLC-Core-Version", "2.0"}

// discover goes from rootservices to the factory and the query base of a class, as a client does.
func discover(t *testing.T, s *servertest.Server, catalogs, class rdf.IRI) (factory, queryBase string) {
	t.Helper()
	follow := func(from rdf.Graph, property rdf.IRI) rdf.Graph {
		links := servertest.Values(from, property)
		require.NotEmpty(t, links, property)
		return s.Get(links[0], asCore2...).Want(http.StatusOK).Graph()
	}
	provider := follow(follow(s.Get("/rootservices").Want(http.StatusOK).Graph(), catalogs), vocab.OSLCServiceProvider)
	only := func(property rdf.IRI) string {
		var found []string
		for entry := range provider.Subjects(vocab.OSLCResourceType, class.Term()) {
			if url := provider.Object(entry, property); !url.IsZero() {
				found = append(found, url.Value())
			}
		}
		require.Len(t, found, 1, "clients disagree on which of several entries wins")
		return found[0]
	}
	return only(vocab.OSLCCreation), only(vocab.OSLCQueryBase)
}

func TestRootServicesIsABareDescriptionOfTheRequestedURL(t *testing.T) {
	s := servertest.Start(t)
	type link struct {
		Resource string `xml:"resource,attr"`
	}
	for _, path := range []string{"/rootservices", "/.well-known/oslc/rootservices.xml"} {
		var root struct {
			XMLName xml.Name `xml:"http://www.w3.org/1999/02/22-rdf-syntax-ns# Description"`
			About   string   `xml:"about,attr"`
			Title   string   `xml:"http://purl.org/dc/terms/ title"`
			CM      link     `xml:"http://open-services.net/xmlns/cm/1.0/ cmServiceProviders"`
			RM1     link     `xml:"http://open-services.net/xmlns/rm/1.0/ rmServiceProviders"`
			RM2     link     `xml:"http://open-services.net/ns/rm# rmServiceProviders"`
			All     link     `xml:"http://open-services.net/xmlns/oslc/ serviceProviderCatalog"`
			Areas   link     `xml:"http://jazz.net/xmlns/prod/jazz/process/0.6/ projectAreas"`
			Request link     `xml:"http://jazz.net/xmlns/prod/jazz/jfs/1.0/ oauthRequestTokenUrl"`
			Consent link     `xml:"http://jazz.net/xmlns/prod/jazz/jfs/1.0/ oauthUserAuthorizationUrl"`
			Access  link     `xml:"http://jazz.net/xmlns/prod/jazz/jfs/1.0/ oauthAccessTokenUrl"`
		}
		require.NoError(t, xml.Unmarshal([]byte(s.Get(path, "Accept", "application/xml").Want(http.StatusOK).Body), &root))
		assert.Equal(t, s.URL+path, root.About)
		assert.NotEmpty(t, root.Title)
		assert.Equal(t,
			[]link{{Resource: s.URL + "/catalog/cm"}, {Resource: s.URL + "/catalog/rm"}, {Resource: s.URL + "/catalog/rm"}, {Resource: s.URL + "/catalog"}, {Resource: s.URL + "/process/project-areas"}},
			[]link{root.CM, root.RM1, root.RM2, root.All, root.Areas})
		assert.Equal(t,
			[]link{{Resource: s.URL + "/oauth/request-token"}, {Resource: s.URL + "/oauth/authorize"}, {Resource: s.URL + "/oauth/access-token"}},
			[]link{root.Request, root.Consent, root.Access})
	}
}

func TestXMLReadersFindProjectsByTheirTitles(t *testing.T) {
	s := servertest.Start(t)
	const title = `R&D <"pumps">`
	s.AddProject("rd", catalog.ProjectSettings{Title: title})
	var cat struct {
		Providers []struct {
			About string `xml:"about,attr"`
			Title struct {
				ParseType string `xml:"parseType,attr"`
				Text      string `xml:",chardata"`
			} `xml:"title"`
		} `xml:"ServiceProviderCatalog>serviceProvider>ServiceProvider"`
	}
	require.NoError(t, xml.Unmarshal([]byte(s.Get("/.well-known/oslc/sp-catalog", asCore2...).Body), &cat))
	require.Len(t, cat.Providers, 2)
	provider := cat.Providers[1]
	assert.Equal(t, []string{s.URL + "/projects/rd", "Literal", title}, []string{provider.About, provider.Title.ParseType, provider.Title.Text})

	var areas struct {
		Areas []struct {
			Name string `xml:"name,attr"`
			URL  string `xml:"url"`
		} `xml:"project-area"`
	}
	require.NoError(t, xml.Unmarshal([]byte(s.Get("/process/project-areas", "Accept", "application/xml").Body), &areas))
	require.Len(t, areas.Areas, 2)
	assert.Equal(t, []string{title, s.URL + "/process/project-areas/rd"}, []string{areas.Areas[1].Name, areas.Areas[1].URL})

	var services struct {
		Factories []struct {
			Resource string `xml:"resource,attr"`
		} `xml:"ServiceProvider>service>Service>creationFactory>CreationFactory>creation"`
	}
	require.NoError(t, xml.Unmarshal([]byte(s.Get(provider.About, asCore2...).Body), &services))
	require.NotEmpty(t, services.Factories)
	assert.Equal(t, s.URL+"/projects/rd/changes", services.Factories[0].Resource)
}

func TestEveryURLOfOursResolves(t *testing.T) {
	s := servertest.StartDemo(t)
	s.Import("main", `ex:a ex:p _:shared . ex:b ex:p _:shared . _:shared ex:q 1 .`)
	queue := []string{s.URL + "/rootservices", s.URL + "/describe?uri=https://example.org/ns%23a", s.URL + "/projects/main/changes?oslc.pageSize=9"}
	for i := 0; i < len(queue); i++ {
		response := s.Get(queue[i], "Accept", "text/turtle, */*;q=0.1", "OSLC-Core-Version", "2.0")
		require.NotContains(t, []int{http.StatusNotFound, http.StatusGone, http.StatusNotAcceptable}, response.Status, queue[i])
		require.Less(t, response.Status, http.StatusInternalServerError, queue[i])
		if response.Status != http.StatusOK || response.MediaType() != "text/turtle" || strings.Contains(queue[i], "/fragments") {
			continue
		}
		for _, triple := range response.Graph() {
			for _, term := range []rdf.Term{triple.Subject, triple.Object} {
				if url, _, _ := strings.Cut(string(term.IRI()), "#"); strings.HasPrefix(url, s.URL+"/") && !slices.Contains(queue, url) {
					queue = append(queue, url)
				}
			}
		}
	}
	assert.Subset(t, queue, []string{s.URL + "/resources/58", s.URL + "/projects/main/defects/shape", s.URL + "/process/project-areas/main"})
}

func TestABaseURLMayHaveAPathThatAProxyKeepsOrStrips(t *testing.T) {
	s := servertest.StartWith(t, server.Options{BaseURL: "http://localhost:1/tools/oslc/"})
	const base = "http://localhost:1/tools/oslc"
	created := s.Turtle(http.MethodPost, "/tools/oslc/projects/main/changes", `<> dcterms:title "a" ; ex:see <`+base+`/resources/1>, <http://localhost:1/tools/oslcx> .`)
	assert.Equal(t, base+"/resources/1", created.Want(http.StatusCreated).Header.Get("Location"))
	assert.Equal(t, []string{base + "/projects/main"}, servertest.Values(s.Read("/resources/1"), vocab.OSLCServiceProvider))

	s.Restart(server.Options{})
	assert.Equal(t, []string{s.URL + "/resources/1", "http://localhost:1/tools/oslcx"}, servertest.Values(s.Read("/resources/1"), servertest.Example+"see"))
}

func TestWithoutABaseURLTheRequestsHostIsUsed(t *testing.T) {
	s := servertest.Start(t)
	host := strings.Replace(strings.TrimPrefix(s.URL, "http://"), "127.0.0.1", "localhost", 1)
	s.Create("changes", `<> dcterms:title "a" ; ex:see <http://`+host+`/resources/1> .`)
	assert.Equal(t, []string{s.URL + "/resources/1"}, servertest.Values(s.Read("/resources/1"), servertest.Example+"see"))
	g := s.Get("/resources/1", "Host", host, "Accept", "text/turtle").Want(http.StatusOK).Graph()
	assert.Equal(t, []string{"http://" + host + "/resources/1"}, servertest.Values(g, servertest.Example+"see"))
}

func TestTheVersionHeaderChoosesWhereAcceptNamesBothGenerations(t *testing.T) {
	s := servertest.Start(t)
	const both = "application/xml, application/x-oslc-cm-service-description+xml"
	assert.Contains(t, s.Get("/catalog/cm", "Accept", both, "OSLC-Core-Version", "2.0").Want(http.StatusOK).Body, "<oslc:ServiceProviderCatalog")
	assert.Contains(t, s.Get("/catalog/cm", "Accept", both).Want(http.StatusOK).Body, "<oslc_disc:ServiceProviderCatalog")
}

func TestNoTwoProjectsShareATitle(t *testing.T) {
	s := servertest.Start(t)
	err := s.Service.Write(t.Context(), access.Operator, func(w *resource.Writer) error { return w.AddProject("other", catalog.ProjectSettings{Title: " MAIN"}) })
	require.ErrorIs(t, err, fault.ProjectExists)
}
