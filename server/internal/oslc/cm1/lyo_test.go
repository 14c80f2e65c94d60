package cm1_test

import (
	"net/http"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/catalog"
	"oslcd/server/internal/oslc/v1/v1test"
	"oslcd/server/internal/servertest"
)

const (
	catalogType  = "application/x-oslc-disc-service-provider-catalog+xml"
	servicesType = "application/x-oslc-cm-service-description+xml"
)

// crawl returns the documents that a URL leads to, by media type and then by URL.
func (c client) crawl(url string, found map[string]map[string]*v1test.Node) {
	c.T.Helper()
	response := c.Get(url, "Accept", catalogType+", "+servicesType).Want(http.StatusOK)
	require.Contains(c.T, found, response.Header.Get("Content-Type"))
	document := v1test.XML(c.T, response.Body)
	found[response.MediaType()][url] = document
	for _, path := range []string{"//oslc_disc:services/@rdf:resource", "//oslc_disc:entry/oslc_disc:ServiceProviderCatalog/@rdf:about"} {
		for _, next := range document.Texts(path) {
			c.crawl(next, found)
		}
	}
}

// startCrawled starts a server with two projects, and finds its catalogs and service descriptions.
func startCrawled(t *testing.T) (c client, catalogs, services map[string]*v1test.Node) {
	t.Helper()
	c = start(t)
	c.AddProject("pump", catalog.ProjectSettings{Title: "Pumps <&> valves"})
	catalogs, services = map[string]*v1test.Node{}, map[string]*v1test.Node{}
	first := v1test.XML(t, c.Get("/rootservices").Body).One(t, "rdf:Description/oslc_cm:cmServiceProviders/@rdf:resource")
	c.crawl(first, map[string]map[string]*v1test.Node{catalogType: catalogs, servicesType: services})
	require.Len(t, catalogs, 1)
	require.Len(t, services, 2)
	return c, catalogs, services
}

func TestLyoDiscoveryNegotiation(t *testing.T) {
	c, catalogs, services := startCrawled(t)
	for mediaType, documents := range map[string]map[string]*v1test.Node{catalogType: catalogs, servicesType: services} {
		for url, document := range documents {
			assert.NotContains(t, url, "?")
			own := c.Get(url, "Accept", mediaType).Want(http.StatusOK)
			assert.Equal(t, mediaType, own.Header.Get("Content-Type"))
			assert.Equal(t, own.Body, c.Get(url+"?oslc_cm:query", "Accept", mediaType).Body)
			assert.Equal(t, own.Body, c.Get(document.One(t, "*/@rdf:about"), "Accept", "*/*").Body)
			assert.Equal(t, own.Body, c.Get(url, "Accept", "application/xml").Body, "as Mylyn asks")
			assert.Equal(t, own.Body, c.Get(url, "Accept", "text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2").Body, "as Java asks")
			assert.NotEmpty(t, c.Get(url, "Accept", "application/svg+xml").Want(http.StatusNotAcceptable).Header.Get("Content-Type"))
			c.message(c.Do(post, url, "", "Accept", mediaType), http.StatusMethodNotAllowed)
		}
	}
}

func TestLyoCatalog(t *testing.T) {
	c, catalogs, _ := startCrawled(t)
	for _, document := range catalogs {
		assert.NotEmpty(t, document.One(t, "oslc_disc:ServiceProviderCatalog/dc:title"))
		var titles []string
		for _, entry := range document.All("oslc_disc:ServiceProviderCatalog/oslc_disc:entry") {
			require.Equal(t, []string{"oslc_disc:ServiceProvider"}, entry.Names("*"))
			assert.Empty(t, entry.All("*/dc:title/*"), "a title is plain text")
			titles = append(titles, entry.One(t, "*/dc:title"))
			for _, link := range []string{"services", "details"} {
				c.Get(entry.One(t, "*/oslc_disc:"+link+"/@rdf:resource"), "Accept", "*/*").Want(http.StatusOK)
			}
		}
		assert.Equal(t, []string{"Main", "Pumps <&> valves"}, titles)
	}
	both := v1test.XML(t, c.Get("/catalog", "Accept", catalogType).Want(http.StatusOK).Body)
	assert.Equal(t, []string{c.URL + "/catalog/cm", c.URL + "/catalog/rm"}, both.Texts("*/oslc_disc:entry/oslc_disc:ServiceProviderCatalog/@rdf:about"))
	assert.Equal(t, []string{"dc:title", "dc:title"}, both.Names("*/oslc_disc:entry/*/*"), "a nested catalog is only a pointer")
	assert.Equal(t, c.Get("/catalog", "Accept", catalogType).Body, c.Get("/.well-known/oslc/sp-catalog", "Accept", catalogType).Body)
}

func TestLyoServiceDescription(t *testing.T) {
	c, _, services := startCrawled(t)
	for _, document := range services {
		root := document.Children[0]
		require.Equal(t, "oslc_cm:ServiceDescriptor", root.Name)
		assert.Equal(t, []string{"dc:title", "dc:description", "dc:contributor", "oslc_cm:changeRequests"}, root.Names("*"))
		for _, path := range []string{"dc:title", "dc:description", "dc:contributor/dc:identifier"} {
			assert.NotEmpty(t, root.One(t, path))
		}
		c.Get(root.One(t, "dc:contributor/oslc_cm:icon")).Want(http.StatusOK)
		all := root.All("oslc_cm:changeRequests")[0]
		assert.Equal(t, "1.0 1.0", all.One(t, "@version")+" "+all.One(t, "@oslc_cm:version"))
		assert.Len(t, all.All("oslc_cm:simpleQuery"), 1)
		assert.Len(t, all.All("oslc_cm:home"), 1)
		for _, name := range []string{"oslc_cm:factory", "oslc_cm:creationDialog", "oslc_cm:selectionDialog"} {
			assert.Equal(t, "true", all.One(t, name+"/@oslc_cm:default"))
			assert.Equal(t, "true", all.All(name)[0].One(t, "@oslc_cm:default"), "clients take the first, or the default")
		}
		for _, capability := range all.All("*") {
			url := capability.One(t, "oslc_cm:url")
			assert.NotEmpty(t, capability.One(t, "dc:title"))
			assert.NotContains(t, url, "?")
			assert.True(t, strings.HasPrefix(url, c.URL+"/"), url)
			if response := c.Get(url, "Accept", "*/*").Want(http.StatusOK); strings.HasSuffix(capability.Name, "Dialog") {
				assert.Equal(t, "text/html", response.MediaType())
				assert.Regexp(t, `^\d+px \d+px$`, capability.One(t, "@oslc_cm:hintWidth")+" "+capability.One(t, "@oslc_cm:hintHeight"))
			}
		}
	}
}

func TestLyoCreateAndUpdate(t *testing.T) {
	c, _, services := startCrawled(t)
	for _, document := range services {
		factory := document.Texts("//oslc_cm:factory/oslc_cm:url")[0]
		for mediaType, bodies := range map[string][2]string{
			xmlType:  {changeRequest(`<dc:title>templatedDefect</dc:title>`), changeRequest(`<dc:description>Updated</dc:description>`)},
			jsonType: {`{"dc:title": "templatedDefect"}`, `{"dc:description": "Updated"}`},
		} {
			send := func(method, target, body, mediaType string) *servertest.Response {
				return c.Do(method, target, body, "Content-Type", mediaType, "Accept", "*/*")
			}
			url := send(post, factory, bodies[0], mediaType).Want(http.StatusCreated).Header.Get("Location")
			send(post, factory, bodies[0], "weird/type").Want(http.StatusUnsupportedMediaType)
			send(post, factory, "not valid", mediaType).Want(http.StatusBadRequest)
			send(put, url, bodies[1], mediaType).Want(http.StatusOK)
			send(put, url, "not valid", mediaType).Want(http.StatusBadRequest)
			send(put, url, bodies[1], "text/html").Want(http.StatusUnsupportedMediaType)
			now := c.json(url)
			assert.Equal(t, "templatedDefect Updated", now.Text(t, "dc:title")+" "+now.Text(t, "dc:description"))
			c.Do(http.MethodDelete, url, "", "Accept", "/*").Want(http.StatusOK)
		}
	}
}

func TestLyoQuery(t *testing.T) {
	c, _, services := startCrawled(t)
	c.Import("main", `ex:a a oslc_cm:Defect ; dcterms:title "templatedDefect" ; dcterms:modified "2010-08-16T22:16:03+02:00"^^xsd:dateTime ;
			oslc_cm:relatedChangeRequest ex:b ; dcterms:creator [ foaf:name "Ada" ; dcterms:title "Dr" ] .
		ex:b a oslc_cm:Task ; dcterms:title "Another" ; dcterms:modified "2010-08-16T15:16:04-05:00"^^xsd:dateTime .`)
	base := services[c.URL+"/services/cm/main"].One(t, "//oslc_cm:simpleQuery/oslc_cm:url")
	const limit, before, after = `"2010-08-16T20:16:03.578Z"`, "2010-08-16T20:16:03.000Z", "2010-08-16T20:16:04.000Z"
	for _, test := range []struct{ query, property, want string }{
		{`dc:title="templatedDefect"`, "dc:title", "templatedDefect"},
		{`dc:title!="templatedDefect"`, "dc:title", "Another"},
		{`dc:modified<=` + limit, "dc:modified", before},
		{`dc:modified>=` + limit, "dc:modified", after},
		{`dc:title="templatedDefect" and dc:modified<=` + limit, "dc:title", "templatedDefect"},
		{`oslc_cm:searchTerms="templatedDefect"`, "dc:title", "templatedDefect"},
	} {
		for _, properties := range []string{"", test.property} {
			url := servertest.With(base, "oslc_cm.query", test.query, "oslc_cm.properties", properties)
			document, result := v1test.XML(t, c.Get(url, "Accept", "application/xml").Want(http.StatusOK).Body), c.result(url)
			assert.Equal(t, []string{test.want}, document.Texts("//"+test.property), "every such element, anywhere")
			assert.Equal(t, []string{test.want}, result.Texts(t, test.property))
			assert.Equal(t, 1, result.Total)
			if strings.Contains(test.query, "searchTerms") {
				score := v1test.JSON[uint](t, result.Members[0]["oslc_cm:score"])
				assert.Equal(t, strconv.Itoa(int(score)), document.One(t, "//oslc_cm:score"))
			}
		}
	}
	for _, mediaType := range []string{"application/xml", "application/json"} {
		c.Get(servertest.With(base, "oslc_cm.query", `notrealthing="defect"`), "Accept", mediaType).Want(http.StatusBadRequest)
	}
}
