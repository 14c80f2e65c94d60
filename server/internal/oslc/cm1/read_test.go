package cm1_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/server/internal/oslc/v1/v1test"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestEveryMediaTypeShowsAChangeRequest(t *testing.T) {
	c := start(t)
	const title = `Seal <b>leaks</b> & "drips"`
	url := c.Create("defects", `<> dcterms:title '`+title+`' .`)
	for _, mediaType := range []string{
		xmlType, "application/xml", "text/xml", "application/json", jsonType, "text/html", "application/xhtml+xml",
		"text/json", "application/x-oslc-cm-changerequest+xml", "application/x-oslc-cm-changerequest+json",
	} {
		response := c.Get(url, "Accept", mediaType).Want(http.StatusOK)
		assert.Equal(t, mediaType, response.MediaType())
		assert.Contains(t, response.Header.Get("Vary"), "Accept")
		switch {
		case mediaType == "text/html":
			assert.Contains(t, response.Body, "Seal &lt;b&gt;leaks&lt;/b&gt; &amp; ")
		case mediaType == "application/xhtml+xml":
			page := v1test.XML(t, response.Body)
			assert.Equal(t, "http://www.w3.org/1999/xhtml", page.Children[0].Space)
			assert.Contains(t, page.One(t, "html/head/title"), title)
		case strings.HasSuffix(mediaType, "json"):
			o := v1test.JSON[object](t, response.Body)
			assert.Equal(t, []string{url, url, title}, []string{o.Text(t, "rdf:about"), o.Text(t, "rdf:resource"), o.Text(t, "dc:title")})
		default:
			document := v1test.XML(t, response.Body)
			assert.Equal(t, url, document.One(t, "oslc_cm:ChangeRequest/@rdf:about"))
			assert.Equal(t, title, document.One(t, "oslc_cm:ChangeRequest/dc:title"))
		}
	}
}

func TestAcceptChoosesTheFormat(t *testing.T) {
	c := start(t)
	url := c.create(`{"dc:title": "Seal leaks"}`)
	for _, target := range []string{url, changes} {
		for accept, want := range map[string]string{
			"": "application/xml", "*/*": "application/xml", "/*": "application/xml", "text/*": "text/xml",
			"application/xml;q=0.4, application/json":    "application/json",
			"application/svg+xml, " + jsonType + ";q=.1": jsonType,
			xmlType + ", " + jsonType:                    xmlType,
		} {
			assert.Equal(t, want, c.Get(target, "Accept", accept).Want(http.StatusOK).MediaType(), accept)
		}
		assert.Contains(t, c.message(c.Get(target, "Accept", "application/svg+xml"), http.StatusUnsupportedMediaType), xmlType)
		known := "application/x-oslc-cm-service-description+xml"
		assert.Contains(t, c.message(c.Get(target, "Accept", known), http.StatusNotAcceptable), xmlType)
	}
	assert.Equal(t, jsonType, c.Get(url+"?_mediaType="+jsonType).MediaType())
	c.message(c.Get(url, "Accept", "application/xml;q=0"), http.StatusNotAcceptable)
	assert.Equal(t, "Seal leaks", v1test.JSON[object](t, c.Get(url+".json").Body).Text(t, "dc:title"))
}

func TestASignOfCoreGetsCore(t *testing.T) {
	c := start(t)
	url := c.create(`{"dc:title": "Seal leaks"}`)
	for _, response := range []*servertest.Response{
		c.Get(url, "Accept", "application/xml", "OSLC-Core-Version", "2.0"),
		c.Get(url, "Accept", "application/json", "OSLC-Core-Version", "2.0"),
		c.Get(url, "Accept", "application/rdf+xml"),
		c.Get(url+"?oslc.properties=*", "Accept", "application/xml"),
	} {
		assert.Contains(t, servertest.Values(response.Want(http.StatusOK).Graph(), vocab.RDFType), string(vocab.CMChangeRequestClass))
	}
	entry := c.Get(url, "Accept", atomType).Want(http.StatusOK)
	assert.Contains(t, entry.Body, "<id>"+url+"</id>", "only Core has Atom for one resource")
	named := c.Get(url, "Accept", xmlType, "OSLC-Core-Version", "2.0").Want(http.StatusOK)
	assert.Equal(t, url, v1test.XML(t, named.Body).One(t, "oslc_cm:ChangeRequest/@rdf:about"), "a 1.0 media type wins")
}

func TestAllPropertiesAreShownUnlessSomeAreNamed(t *testing.T) {
	c := start(t)
	url := c.Create("defects", `<> ex:hours 3 ; ex:due "2026-03-01T10:30:00+01:00"^^xsd:dateTime ; ex:urgent true ;
		oslc_cm:severity oslc_cm:Major ; dcterms:subject "pump", "seal" ; dcterms:creator [ foaf:name "Ada" ] ;
		dcterms:description "<p>It <b>drips</b></p>"^^rdf:XMLLiteral ; dcterms:title "Seal leaks"@en .`)
	root := c.xml(url).Children[0]
	assert.Equal(t, []string{"dc:title", "dc:identifier", "dc:type", "dc:description", "dc:subject", "dc:creator", "dc:modified"},
		root.Names("*")[:7], "the order of the content model")
	for path, want := range map[string]string{
		"dc:title": "Seal leaks", "dc:identifier": "1", "dc:type": "defect", "dc:description": "It drips", "dc:subject": "pump, seal",
		"dc:creator": "Ada", "oslc_cm2:status": "Open", "oslc_cm2:severity/@oslc_cm:label": "Major",
	} {
		assert.Equal(t, want, root.One(t, path), path)
	}
	shown := map[string]string{}
	for _, element := range root.All("*") {
		shown[element.Space+element.Name[strings.Index(element.Name, ":")+1:]] = element.Text
	}
	assert.Equal(t, "2026-03-01T09:30:00.000Z", shown[servertest.Example+"due"])
	for _, triple := range c.Read(url) {
		if triple.Subject.Value() == url && triple.Predicate != vocab.RDFType {
			assert.Contains(t, shown, string(triple.Predicate))
		}
	}
	o := c.json(url)
	for _, name := range root.Names("*") {
		require.Contains(t, o, name)
		if _, local, _ := strings.Cut(name, ":"); local == "hours" || local == "urgent" {
			assert.Equal(t, shown[servertest.Example+local], string(o[name]), "a number or a boolean is bare in JSON")
		}
	}
	assert.Equal(t, c.Get(url).Body, c.Get(selecting(url, "*")).Body)
}

func TestPropertiesSelect(t *testing.T) {
	c := start(t)
	ada := c.Create("users", `<> foaf:name "Ada" ; foaf:nick "ada" .`)
	other := c.create(`{"dc:title": "Order seals"}`)
	url := c.Create("changes", `<> dcterms:title "Seal leaks" ; dcterms:creator <`+ada+`> ; oslc_cm:relatedChangeRequest <`+other+`> ;
		oslc_cm:severity oslc_cm:Major ; <https://example.org/ns#com.acme.team> "Blue" .`)
	related := `"oslc_cm:relatedChangeRequest":[{"rdf:resource":"` + other + `"`
	for properties, want := range map[string]string{
		"dc:title":                     `"dc:title":"Seal leaks"`,
		",dc:title,dc:identifier":      `"dc:title":"Seal leaks","dc:identifier":"3"`,
		"title,Status":                 `"title":"Seal leaks","Status":"Open"`,
		"dcterms:title":                `"dcterms:title":"Seal leaks"`,
		"com.acme.team":                `"com.acme.team":"Blue"`,
		"dc:description":               `"dc:description":null`,
		"dc:creator":                   `"dc:creator":{"rdf:resource":"` + ada + `"}`,
		"dc:creator{rdf:resource}":     `"dc:creator":{"rdf:resource":"` + ada + `"}`,
		"dc:creator{foaf:name}":        `"dc:creator":{"rdf:resource":"` + ada + `","foaf:name":"Ada"}`,
		"oslc_cm:severity{rdfs:label}": `"oslc_cm:severity":{"rdf:resource":"` + vocab.CM + `Major","oslc_cm:label":"Major","rdfs:label":"Major"}`,

		"oslc_cm:relatedChangeRequest":           related + `}]`,
		"oslc_cm:relatedChangeRequest{dc:title}": related + `,"dc:title":"Order seals"}]`,
	} {
		member := `{"rdf:about":"` + url + `","rdf:resource":"` + url + `",` + want + `}`
		assert.JSONEq(t, member, c.Get(selecting(url, properties), "Accept", jsonType).Body, properties)
		list := servertest.With(changes, "oslc_cm.properties", properties, "oslc_cm.query", `dc:identifier=3`)
		assert.JSONEq(t, `{"oslc_cm:totalCount":1,"oslc_cm:results":[`+member+`]}`, c.Get(list, "Accept", jsonType).Body, properties)
	}

	root := c.xml(selecting(url, "dc:title,dc:description,dc:creator{*}")).Children[0]
	assert.Equal(t, []string{"dc:title", "dc:description", "dc:creator"}, root.Names("*"))
	assert.Empty(t, root.One(t, "dc:description"), "an unset value is an empty element")
	assert.Equal(t, []string{ada, "Ada", "ada"},
		[]string{root.One(t, "dc:creator/@rdf:resource"), root.One(t, "dc:creator/foaf:name"), root.One(t, "dc:creator/foaf:nick")})

	root = c.xml(selecting(url, "*,oslc_cm:relatedChangeRequest{*,dc:creator{*}}")).Children[0]
	assert.Equal(t, []string{"Seal leaks", "Order seals"}, root.Texts("//dc:title"))
	assert.Equal(t, []string{"Ada"}, c.xml(selecting(url, "*{foaf:name}")).Texts("//foaf:name"))
}

func TestABadSelectionIsRefused(t *testing.T) {
	c := start(t)
	url := c.create(`{"dc:title": "Seal leaks"}`)
	for _, target := range []string{url, changes} {
		for _, properties := range []string{"dc:title,nonesuch", "dc:nonesuch", "zz:nonesuch", "dc:creator{oslc_cm:nonesuch}"} {
			assert.Contains(t, c.message(c.Get(selecting(target, properties)), http.StatusConflict), "nonesuch")
		}
		for _, properties := range []string{"dc:creator{", "dc:title,,", "dc:title}", "{dc:title}"} {
			assert.Contains(t, c.message(c.Get(selecting(target, properties)), http.StatusBadRequest), "oslc_cm.properties")
		}
	}
	c.message(c.Get(selecting("/resources/99", "dc:title")), http.StatusNotFound)
	c.message(c.Get(selecting("/resources/99", "nonesuch")), http.StatusNotFound)
}

func TestATagAnswersAConditionalGet(t *testing.T) {
	c := start(t)
	other := c.create(`{"dc:title": "Order seals"}`)
	url := c.create(`{"dc:title": "Seal leaks", "oslc_cm:parent": {"rdf:resource": "` + other + `"}}`)
	tag := c.Get(url).Header.Get("ETag")
	require.NotEmpty(t, tag)
	assert.Empty(t, c.Get(url, "If-None-Match", tag).Want(http.StatusNotModified).Body)
	c.send(put, other, `{"dc:title": "Order rings"}`).Want(http.StatusOK)
	assert.Contains(t, c.Get(selecting(url, "oslc_cm:parent{dc:title}"), "If-None-Match", tag).Want(http.StatusOK).Body, "Order rings")
}

func TestWhatIsHiddenStaysHidden(t *testing.T) {
	c := start(t)
	c.AddProject("secret", catalog.ProjectSettings{Title: "Secret"})
	hidden := c.send(post, "/projects/secret/changes", changeRequest(`<dc:title>Takeover</dc:title><ex:codename>x</ex:codename>`)).
		Want(http.StatusCreated).Header.Get("Location")
	url := c.create(`{"dc:title": "Seal leaks", "oslc_cm:relatedChangeRequest": [{"rdf:resource": "` + hidden + `"}]}`)
	nested := selecting(url, "oslc_cm:relatedChangeRequest{*}")
	require.Contains(t, c.Get(nested).Body, "Takeover")

	reader := client{Server: c.AddUser("rita", access.CanRead, "main").Server, T: t}
	assert.NotContains(t, reader.Get(nested).Want(http.StatusOK).Body, "Takeover")
	assert.NotContains(t, reader.Get(selecting(url+"/links/oslc_cm:relatedChangeRequest", "*")).Want(http.StatusOK).Body, "Takeover")
	assert.Zero(t, reader.result(servertest.With(changes, "oslc_cm.query", `relatedChangeRequest.title="Takeover"`)).Total)
	reader.message(reader.Get(servertest.With(changes, "oslc_cm.query", `codename="x"`)), http.StatusBadRequest)
	assert.NotContains(t, reader.Get("/catalog/cm").Want(http.StatusOK).Body, "ecret")
	for _, target := range []string{hidden, "/services/cm/secret", "/projects/secret/changes"} {
		reader.message(reader.Get(target), http.StatusNotFound)
	}
	for _, response := range []*servertest.Response{
		reader.send(post, changes, `{"dc:title": "Mine"}`), reader.send(put, url, `{"dc:title": "Mine"}`), reader.Do(http.MethodDelete, url, ""),
		reader.send(put, url+"/links/oslc_cm:relatedChangeRequest", `[]`),
	} {
		reader.message(response, http.StatusForbidden)
	}
}
