package rm1_test

import (
	"net/http"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server"
	"oslcd/server/internal/oslc/v1/v1test"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

const (
	post, put = http.MethodPost, http.MethodPut

	requirementType = "application/x-oslc-rm-requirement-1.0+xml"
	collectionType  = "application/x-oslc-rm-requirement-collection-1.0+xml"

	factory = "/projects/main/requirements"
	flow    = `<dc:title>Flow</dc:title><dc:description>At least 5 l/min.</dc:description>`
)

// A client talks RM 1.0 to a server of its own.
type client struct {
	*servertest.Server
	T *testing.T
}

func start(t *testing.T) client {
	t.Helper()
	return client{Server: servertest.Start(t), T: t}
}

func requirement(content string) string {
	return v1test.Wrap("rdf:RDF", `<oslc_rm:Requirement rdf:about="">`+content+`</oslc_rm:Requirement>`)
}

func collection(content string) string {
	return v1test.Wrap("rdf:RDF", `<oslc_rm:RequirementCollection rdf:about="">`+content+`</oslc_rm:RequirementCollection>`)
}

// send sends a requirement or a collection, whichever the body is.
func (c client) send(method, target, body string, headers ...string) *servertest.Response {
	c.T.Helper()
	mediaType := requirementType
	if strings.Contains(body, "oslc_rm:RequirementCollection") {
		mediaType = collectionType
	}
	return c.Do(method, target, body, append([]string{"Content-Type", mediaType, "Accept", mediaType}, headers...)...)
}

func (c client) create() string {
	c.T.Helper()
	return c.send(post, factory, requirement(flow)).Want(http.StatusCreated).Header.Get("Location")
}

func (c client) graph(response *servertest.Response) rdf.Graph {
	c.T.Helper()
	g, err := rdf.ReadGraph(strings.NewReader(response.Body), rdf.RDFXML, rdf.ReadOptions{})
	require.NoError(c.T, err, response.Body)
	return g
}

func (c client) stored(url string, property rdf.IRI) []string {
	c.T.Helper()
	return servertest.Values(c.Read(url), property)
}

// message returns the message of a response that must be an oslc_rm:Error with a status.
func (c client) message(response *servertest.Response, status int) string {
	c.T.Helper()
	require.Equal(c.T, "application/rdf+xml", response.Want(status).MediaType())
	require.Equal(c.T, []string{strconv.Itoa(status)}, servertest.Values(c.graph(response), terms.RM1+"statusCode"), response.Body)
	return v1test.XML(c.T, response.Body).One(c.T, "oslc_rm:Error/oslc_rm:message")
}

// A kind is a resource that exists, with what a client needs to update it.
type kind struct {
	URL, MediaType string
	Body           func(content string) string
}

func (c client) bothKinds() []kind {
	c.T.Helper()
	return []kind{{URL: c.create(), MediaType: requirementType, Body: requirement}, {URL: c.Create("requirementCollections", `<> dcterms:title "Flow" .`), MediaType: collectionType, Body: collection}}
}

func TestTheFactoryCreates(t *testing.T) {
	c := start(t)
	const content = flow + `<oslc_rm:validatedBy rdf:resource="https://tests.example.org/1"/><ex:risk xml:lang="de">hoch</ex:risk>`
	for _, body := range []string{
		requirement(content),
		v1test.Wrap("oslc_rm:Requirement", content),
		v1test.Wrap("rdf:RDF", `<rdf:Description rdf:about="https://proposed.example.org/1"><rdf:type rdf:resource="`+terms.RM1+`Requirement"/>`+content+`</rdf:Description>`),
		v1test.Wrap("rdf:RDF", `<rdf:Description>`+content+`</rdf:Description>`),
	} {
		response := c.send(post, factory, body).Want(http.StatusCreated)
		url := response.Header.Get("Location")
		assert.Regexp(t, `^`+c.URL+`/resources/\d+$`, url)
		assert.Equal(t, requirementType, response.MediaType())
		assert.Equal(t, url, v1test.XML(t, response.Body).One(t, "rdf:RDF/oslc_rm:Requirement/@rdf:about"))
		assert.Equal(t, []string{"https://tests.example.org/1"}, servertest.Values(c.graph(response), terms.RM1+"validatedBy"))
		assert.Subset(t, c.Read(url), c.Graph(`<`+url+`> a oslc_rm:Requirement ; dcterms:title "Flow" ; dcterms:description "At least 5 l/min." ;
			oslc_rm:validatedBy <https://tests.example.org/1> ; ex:risk "hoch"@de .`))
		assert.NotContains(t, c.Get(url, "Accept", "text/turtle").Want(http.StatusOK).Body, terms.RM1)
	}
	generic := c.Do(post, factory, requirement(flow), "Content-Type", "application/rdf+xml").Want(http.StatusCreated)
	assert.Equal(t, []string{vocab.RM + "Requirement"}, c.stored(generic.Header.Get("Location"), vocab.RDFType), "a body is read by its own namespaces")
}

func TestTheFactoryTakesNoPutOrDelete(t *testing.T) {
	c := start(t)
	for _, method := range []string{put, http.MethodDelete} {
		for _, mediaType := range []string{requirementType, "application/xml", "application/json", "weird/type", ""} {
			response := c.Do(method, factory, requirement(flow), "Content-Type", mediaType)
			c.message(response, http.StatusMethodNotAllowed)
			assert.Contains(t, response.Header.Get("Allow"), post)
		}
		c.Turtle(method, factory, "").Want(http.StatusMethodNotAllowed)
	}
}

func TestWhatIsUndefined(t *testing.T) {
	c := start(t)
	kinds := c.bothKinds()
	for _, k := range kinds {
		c.message(c.send(post, k.URL, k.Body(flow)), http.StatusMethodNotAllowed)
		assert.Contains(t, servertest.Values(c.Get(k.URL, "Accept", "application/json").Graph(), vocab.DCTitle), "Flow")
		assert.Equal(t, "text/html", c.Get(k.URL, "Accept", "text/html").Want(http.StatusOK).MediaType())
	}
	assert.Equal(t, []string{kinds[0].URL}, servertest.Values(c.Get(factory).Graph(), vocab.RDFSMember))
}

func TestGetAndHead(t *testing.T) {
	c := start(t)
	for i, k := range c.bothKinds() {
		for accept, want := range map[string]string{
			k.MediaType: k.MediaType, "": k.MediaType, "*/*": k.MediaType, "application/xml": "application/xml", "text/xml": "text/xml",
			"text/xml;q=0.5, application/svg+xml, " + k.MediaType: k.MediaType,
		} {
			response := c.Get(k.URL, "Accept", accept).Want(http.StatusOK)
			assert.Equal(t, want, response.MediaType())
			root := [...]string{"rdf:RDF/oslc_rm:Requirement", "rdf:RDF/oslc_rm:RequirementCollection"}[i]
			assert.Equal(t, "Flow", v1test.XML(t, response.Body).One(t, root+"/dc:title"))

			head := c.Do(http.MethodHead, k.URL, "", "Accept", accept).Want(http.StatusOK)
			assert.Empty(t, head.Body)
			for _, name := range []string{"Content-Type", "Content-Length", "ETag", "Last-Modified"} {
				assert.NotEmpty(t, head.Header.Get(name), name)
				assert.Equal(t, response.Header.Get(name), head.Header.Get(name), name)
			}
			c.Get(k.URL, "Accept", accept, "If-None-Match", head.Header.Get("ETag")).Want(http.StatusNotModified)
		}
		assert.Contains(t, c.message(c.Get(k.URL, "Accept", "application/svg+xml"), http.StatusUnsupportedMediaType),
			": "+k.MediaType+", application/xml, text/xml.", "these and no invented ones")
		other := [...]string{collectionType, requirementType}[i]
		assert.Contains(t, c.message(c.Get(k.URL, "Accept", other), http.StatusNotAcceptable), k.MediaType)
	}
}

func TestRequiredOnRead(t *testing.T) {
	c := start(t)
	url := c.Create("requirements", `<> dcterms:title "Made in Core, with no description" .`)
	response := c.Get(url)
	for _, property := range []rdf.IRI{vocab.DCTitle, vocab.DCDescription, vocab.DCCreated, vocab.DCModified} {
		assert.Len(t, servertest.Values(c.graph(response), property), 1, property)
	}
	assert.Equal(t, response.Header.Get("ETag"), c.send(put, url, response.Body).Want(http.StatusOK).Header.Get("ETag"))
	assert.Empty(t, c.stored(url, vocab.DCDescription))

	c.Import("main", `ex:r a oslc_rm:Requirement ; dcterms:title "Imported" ; dcterms:identifier "r" .
		ex:c a oslc_rm:RequirementCollection ; dcterms:title "Imported" ; dcterms:identifier "c" .`)
	for _, target := range []string{"/resources/r", "/resources/c"} {
		for _, property := range []rdf.IRI{vocab.DCTitle, vocab.DCCreated, vocab.DCModified} {
			assert.Len(t, servertest.Values(c.graph(c.Get(target)), property), 1, property)
		}
	}
}

func TestRequiredOnWrite(t *testing.T) {
	c := start(t)
	kinds := c.bothKinds()
	for method, target := range map[string]string{post: factory, put: kinds[0].URL} {
		for content, missing := range map[string]string{
			`<dc:title>x</dc:title>`: "dc:description", `<dc:description>x</dc:description>`: "dc:title", ``: "dc:title",
			`<dc:title/><dc:description>x</dc:description>`: "title",
		} {
			assert.Contains(t, c.message(c.send(method, target, requirement(content)), http.StatusForbidden), missing)
		}
	}
	assert.Contains(t, c.message(c.send(put, kinds[1].URL, collection(`<dc:description>x</dc:description>`)), http.StatusForbidden), "dc:title")
	c.send(put, kinds[1].URL, collection(`<dc:title>No description</dc:title>`)).Want(http.StatusOK)
	assert.Equal(t, []string{"Flow"}, c.stored(kinds[0].URL, vocab.DCTitle))
}

func TestPutUpdates(t *testing.T) {
	c := start(t)
	url := c.Create("requirements", `<> dcterms:title "Flow" ; dcterms:description "Old" ; dcterms:creator [ foaf:name "Ada" ] ;
		oslc_rm:validatedBy <https://tests.example.org/1> ; ex:risk "high" ; dcterms:subject "pump" ; oslc:shortTitle "F" .`)
	assert.Contains(t, c.message(c.send(put, url, requirement(flow)), http.StatusForbidden), servertest.Example+"risk", "foreign, and so required on write")
	assert.Equal(t, []string{"Old"}, c.stored(url, vocab.DCDescription))
	created, tag := c.stored(url, vocab.DCCreated), c.Get(url).Header.Get("ETag")
	body := requirement(`<dc:title rdf:parseType="Literal">More <b>flow</b></dc:title><dc:description>New</dc:description><ex:risk>low</ex:risk>
		<dc:created>last spring</dc:created><dc:creator><foaf:Person><foaf:name>Eve</foaf:name></foaf:Person></dc:creator><dc:contributor>Eve</dc:contributor>`)
	response := c.send(put, url, body, "If-Match", tag).Want(http.StatusOK)
	assert.Equal(t, c.Get(url).Body, response.Body)
	for property, want := range map[rdf.IRI][]string{
		vocab.DCTitle: {"More <b>flow</b>"}, vocab.DCDescription: {"New"}, vocab.RM + "validatedBy": {}, servertest.Example + "risk": {"low"},
		vocab.DCSubject: {"pump"}, vocab.OSLC + "shortTitle": {"F"}, // which a client of 1.0 cannot know
		vocab.DCCreated: created, vocab.FOAFName: {"Ada"}, vocab.DCContributor: {}, // read-only
	} {
		assert.Equal(t, want, c.stored(url, property), property)
	}
	c.message(c.send(put, url, requirement(flow), "If-Match", tag), http.StatusPreconditionFailed)
	c.message(c.send(put, url, requirement(""), "If-Match", tag), http.StatusPreconditionFailed)
}

func TestABadWriteIsRefusedAndChangesNothing(t *testing.T) {
	c := start(t)
	everything := func() string {
		return c.Get(factory+"?oslc.select=*").Body + c.Get("/projects/main/requirementCollections?oslc.select=*").Body
	}
	kinds, before := append(c.bothKinds(), kind{URL: factory, MediaType: requirementType, Body: requirement}), everything()
	for i, k := range kinds {
		method := [...]string{put, put, post}[i]
		refused := func(status int, target, body, mediaType string) string {
			return c.message(c.Do(method, target, body, "Content-Type", mediaType), status)
		}
		assert.Contains(t, refused(http.StatusBadRequest, k.URL, k.Body("\n<dc:title>x</dc:titel>"), k.MediaType), "line 2")
		refused(http.StatusBadRequest, k.URL, "", k.MediaType)
		refused(http.StatusNotFound, k.URL+"9", k.Body(flow), k.MediaType)
		assert.Contains(t, refused(http.StatusConflict, k.URL, k.Body(flow+`<dc:title>Second</dc:title>`), k.MediaType), "title")
		assert.Contains(t, refused(http.StatusConflict, k.URL, k.Body(flow+`<oslc_rm:validatedBy>no link</oslc_rm:validatedBy>`), k.MediaType), "validatedBy")
		refused(http.StatusConflict, k.URL, kinds[1-i%2].Body(flow), k.MediaType)
		refused(http.StatusConflict, k.URL, v1test.Wrap("oslc_cm:ChangeRequest", flow), k.MediaType)
		for _, known := range []string{kinds[1-i%2].MediaType, "application/x-oslc-cm-change-request+xml", "text/html"} {
			assert.Contains(t, refused(http.StatusNotAcceptable, k.URL, k.Body(flow), known), k.MediaType)
		}
		for _, unknown := range []string{"weird/type", ""} {
			assert.Contains(t, refused(http.StatusUnsupportedMediaType, k.URL, k.Body(flow), unknown), k.MediaType)
		}
	}
	assert.Equal(t, before, everything())
}

func TestACollectionKeepsItsOrder(t *testing.T) {
	c := start(t)
	a, b, d := c.create(), c.create(), c.create()
	url := c.Create("requirementCollections", `<> dcterms:title "Release 1" ; oslc_rm:uses <`+a+`> .`)
	member := func(property, url string) string { return `<` + property + ` rdf:resource="` + url + `"/>` }
	for _, test := range []struct {
		members string
		want    []string
	}{
		{member("rdf:li", d) + member("rdf:li", a) + member("rdf:li", b), []string{d, a, b}},
		{member("rdf:li", b) + member("rdf:li", d) + member("rdf:li", a), []string{b, d, a}},
		{member("rdf:_10", b) + member("rdf:_2", a) + member("rdf:_1", d), []string{d, a, b}},
		{"", []string{}},
		{member("rdfs:member", b) + member("rdfs:member", a), []string{b, a}},
	} {
		c.send(put, url, collection(`<dc:title>Release 1</dc:title>`+test.members)).Want(http.StatusOK)
		response := c.Get(url)
		assert.Equal(t, test.want, v1test.XML(t, response.Body).Texts("*/oslc_rm:RequirementCollection/rdf:li/@rdf:resource"))
		assert.ElementsMatch(t, []string{terms.RM1 + "RequirementCollection", vocab.RDF + "Bag"}, servertest.Values(c.graph(response), vocab.RDFType))
		assert.ElementsMatch(t, test.want, c.stored(url, vocab.RMUses))
	}
	c.Turtle(put, url, `<> dcterms:title "Renamed" ; oslc_rm:uses <`+d+`>, <`+a+`>, <`+b+`> .`, "If-Match", "*").Want(http.StatusOK)
	c.Restart(server.Options{BaseURL: c.URL})
	listed := v1test.XML(t, c.Get("/resources/4").Body).Texts("//rdf:li/@rdf:resource")
	assert.Equal(t, []string{b, a, d}, listed, "Core knows no order, and leaves it")
}

func TestDelete(t *testing.T) {
	c := start(t)
	kinds := c.bothKinds()
	c.send(put, kinds[1].URL, collection(`<dc:title>x</dc:title><rdf:li rdf:resource="`+kinds[0].URL+`"/>`)).Want(http.StatusOK)
	for _, k := range []kind{kinds[1], kinds[0]} {
		c.Get(k.URL).Want(http.StatusOK) // the member has outlived its collection
		c.Do(http.MethodDelete, k.URL, "", "Accept", k.MediaType).Want(http.StatusOK)
		for _, accept := range []string{k.MediaType, "application/xml", ""} {
			c.message(c.Get(k.URL, "Accept", accept), http.StatusGone)
		}
		c.message(c.send(put, k.URL, k.Body(flow)), http.StatusGone)
	}
}

func TestOptionsTellsThatDeleteIsSupported(t *testing.T) {
	c := start(t)
	for _, k := range c.bothKinds() {
		request, err := http.NewRequestWithContext(t.Context(), http.MethodOptions, c.URL, nil)
		require.NoError(t, err)
		request.URL.Opaque = "*"
		request.Header.Set("Content-Type", k.MediaType)
		response, err := new(http.Transport).RoundTrip(request)
		require.NoError(t, err)
		require.NoError(t, response.Body.Close())
		assert.Equal(t, http.StatusOK, response.StatusCode)
		assert.Contains(t, response.Header.Get("Allow"), http.MethodDelete)
		assert.Contains(t, c.Do(http.MethodOptions, k.URL, "", "Content-Type", k.MediaType).Header.Get("Allow"), http.MethodDelete)
	}
}

func TestErrors(t *testing.T) {
	c := start(t)
	url := c.create()
	for _, accept := range []string{requirementType, "application/xml", "*/*"} {
		response := c.send(put, url, requirement(""), "Accept", accept, "Accept-Language", "de")
		assert.Contains(t, c.message(response, http.StatusForbidden), "dc:title ist erforderlich")
		assert.Equal(t, "de", response.Header.Get("Content-Language"))
		for property, want := range map[rdf.IRI]string{"url": url + "/edit", "rel": "alternate", "hintWidth": catalog.DialogWidth, "hintHeight": catalog.DialogHeight} {
			assert.Equal(t, []string{want}, servertest.Values(c.graph(response), terms.RM1+property))
		}
	}
	absent := c.Get("/services/rm/none")
	c.message(absent, http.StatusNotFound)
	assert.Equal(t, []string{"oslc_rm:statusCode", "oslc_rm:message"}, v1test.XML(t, absent.Body).Names("*/*"))
	c.message(c.Get("/nowhere", "Accept", requirementType), http.StatusNotFound)
	c.message(c.Get("/rootservices", "Accept", requirementType), http.StatusNotAcceptable)
	c.message(c.Do(put, url+"9", requirement(flow), "Content-Type", "application/xml"), http.StatusNotFound)
	c.message(c.Do(post, "/projects/none/requirements", requirement(flow), "Content-Type", "application/xml"), http.StatusNotFound)
	assert.Contains(t, c.message(c.Do(post, factory, requirement(flow), "Content-Type", "application/x-www-form-urlencoded"),
		http.StatusUnsupportedMediaType), requirementType)

	reader := client{Server: c.AddUser("rita", access.CanRead).Server, T: t}
	assert.Contains(t, c.message(reader.send(put, url, requirement("")), http.StatusForbidden), "rita")
	c.message(c.Get(url, "Accept", requirementType), http.StatusUnauthorized)
	c.message(c.Do(post, factory, requirement(flow), "Content-Type", "application/xml"), http.StatusUnauthorized)
	c.Get(url, "Authorization", servertest.Basic("rita", "the password of rita")).Want(http.StatusOK)
}

func TestDiscovery(t *testing.T) {
	c := start(t)
	const catalogType, servicesType = "application/x-oslc-disc-service-provider-catalog+xml", "application/x-oslc-rm-service-description-1.0+xml"
	follow := func(url, mediaType string) *servertest.Response {
		response := c.Get(url, "Accept", mediaType).Want(http.StatusOK)
		require.Equal(t, mediaType, response.MediaType())
		if mediaType != "text/html" {
			assert.Contains(t, c.message(c.Get(url, "Accept", "application/svg+xml"), http.StatusNotAcceptable), mediaType)
		}
		return response
	}
	root := v1test.XML(t, c.Get("/rootservices").Body)
	cat := v1test.XML(t, follow(root.One(t, "rdf:Description/oslc_rm:rmServiceProviders/@rdf:resource"), catalogType).Body)
	response := follow(cat.One(t, "oslc_disc:ServiceProviderCatalog/oslc_disc:entry/oslc_disc:ServiceProvider/oslc_disc:services/@rdf:resource"), servicesType)
	assert.Contains(t, servertest.Values(c.graph(response), vocab.RDFType), terms.RM1+"ServiceDescriptor")

	services := v1test.XML(t, response.Body).Children[0]
	for _, path := range []string{"dc:title", "dc:description", "dc:contributor/oslc_rm:Contributor/dc:title", "dc:contributor/oslc_rm:Contributor/dc:identifier"} {
		assert.NotEmpty(t, services.One(t, path))
	}
	c.Get(services.One(t, "//oslc_rm:icon/@rdf:resource")).Want(http.StatusOK)
	c.send(post, services.One(t, "oslc_rm:requirementFactory/@rdf:resource"), requirement(flow)).Want(http.StatusCreated)
	for path, want := range map[string][3]string{
		"requirementSelectionDialog/oslc_rm:Dialog":           {"requirements/select", "hintWidth", "hintHeight"},
		"requirementCreationDialog/oslc_rm:Dialog":            {"requirements/create", "hintWidth", "hintHeight"},
		"requirementCollectionSelectionDialog/oslc_rm:Dialog": {"requirementCollections/select", "hintWidth", "hintHeight"},
		"requirements/oslc_rm:SelectionDialog":                {"requirements/select", "widthHint", "heightHint"},
		"collections/oslc_rm:CollectionSelectionDialog":       {"requirementCollections/select", "widthHint", "heightHint"},
	} {
		dialog := func(part string) string { return services.One(t, "oslc_rm:"+path+"/"+part) }
		assert.NotEmpty(t, dialog("dc:title"))
		assert.Regexp(t, `^\d+px \d+px$`, dialog("oslc_rm:"+want[1])+" "+dialog("oslc_rm:"+want[2]))
		assert.Equal(t, c.URL+"/projects/main/"+want[0], dialog("oslc_rm:widget/@rdf:resource"))
		follow(dialog("oslc_rm:widget/@rdf:resource"), "text/html")
	}
}
