package cm1_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/terms"
	"oslcd/internal/testutil/testenv"
	"oslcd/rdf"
	"oslcd/server/internal/oslc/v1/v1test"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestCreate(t *testing.T) {
	c := start(t)
	asXML := changeRequest(`<dc:title>Seal leaks</dc:title> <dc:type>Defect</dc:type> <dc:subject>pump, seal</dc:subject>
		<dc:identifier>900</dc:identifier> <dc:description/> <oslc_cm:severity>Minor</oslc_cm:severity> <ex:team>Blue</ex:team>`)
	asJSON := `{"rdf:about": "https://old.example.org/7", "dc:title": "Seal leaks", "dc:type": "defect", "dc:subject": "pump,seal",
		"dc:identifier": "900", "dc:description": null, "severity": "Minor", "https://example.org/ns#team": "Blue"}`
	for mediaType, body := range map[string]string{
		xmlType: asXML, "application/xml": asXML, "text/xml; charset=UTF-8": asXML, "application/x-oslc-cm-changerequest+xml": asXML,
		jsonType: asJSON, "application/json": asJSON, "text/json": asJSON, "application/x-oslc-cm-changerequest+json": asJSON,
	} {
		response := c.Do(post, changes, body, "Content-Type", mediaType).Want(http.StatusCreated)
		url := response.Header.Get("Location")
		created := v1test.XML(t, response.Body).Children[0]
		assert.Equal(t, c.URL+"/resources/"+created.One(t, "dc:identifier"), url, mediaType)
		assert.NotEqual(t, "900", created.One(t, "dc:identifier"))
		assert.Equal(t, c.Get(url).Header.Get("ETag"), response.Header.Get("ETag"))
		for property, want := range map[rdf.IRI][]string{
			vocab.DCTitle: {"Seal leaks"}, vocab.DCDescription: {}, vocab.DCSubject: {"pump", "seal"}, vocab.CM + "severity": {vocab.CM + "Minor"},
			vocab.RDFType: {vocab.CM + "ChangeRequest", vocab.CM + "Defect"}, servertest.Example + "team": {"Blue"},
		} {
			assert.ElementsMatch(t, want, c.stored(url, property), "%s in %s", property, mediaType)
		}
	}
}

func TestBodiesAsClientsSpellThem(t *testing.T) {
	c := start(t)
	for _, test := range []struct {
		body     string
		property rdf.IRI
		want     string
	}{
		{v1test.Wrap("rdf:RDF", `<oslc_cm:ChangeRequest><dc:title>Wrapped</dc:title></oslc_cm:ChangeRequest>`), vocab.DCTitle, "Wrapped"},
		{`<ChangeRequest><title>No namespace</title></ChangeRequest>`, vocab.DCTitle, "No namespace"},
		{`<ChangeRequest xmlns="` + terms.CM1 + `"><t:title xmlns:t="` + vocab.DC + `">Other prefix</t:title></ChangeRequest>`, vocab.DCTitle, "Other prefix"},
		{changeRequest(`<dc:title><![CDATA[a < b & c]]></dc:title>`), vocab.DCTitle, "a < b & c"},
		{changeRequest(`<dc:title>a &lt;/b&gt; c</dc:title>`), vocab.DCTitle, "a </b> c"},
		{changeRequest(`<dc:title>a<!-- b --> c</dc:title>`), vocab.DCTitle, "a c"},
		{changeRequest(`<dc:title>x</dc:title><oslc_cm:severity oslc_cm:label="Minor"/>`), vocab.CM + "severity", vocab.CM + "Minor"},
		{`{"dc:title": "x", "severity": {"oslc_cm:label": "Minor"}}`, vocab.CM + "severity", vocab.CM + "Minor"},
		{changeRequest(`<dc:title>x</dc:title><dc:description>It <b>drips</b></dc:description>`), vocab.DCDescription, "It <b>drips</b>"},
		{changeRequest(`<dc:title>x</dc:title><dc:description>two&#13;` + "\n  lines</dc:description>"), vocab.DCDescription, "two\r\n  lines"},
		{changeRequest(`<dc:title>x</dc:title><dc:type>https://t.example.org/types/task</dc:type>`), vocab.RDFType, vocab.CM + "Task"},
		{changeRequest(`<dc:title>x</dc:title><dc:type rdf:resource="https://t.example.org/types/task"/>`), vocab.RDFType, vocab.CM + "Task"},
		{changeRequest(`<dc:title>x</dc:title><dc:type>story</dc:type>`), vocab.DCType, "story"},
		{changeRequest(`<dc:title>x</dc:title><oslc_cm:parent rdf:resource="/resources/1"/>`), vocab.CM + "parent", c.URL + "/resources/1"},
		{changeRequest(`<dc:title>x</dc:title><oslc_cm:status>Closed</oslc_cm:status>`), vocab.CMStatus, "Closed"},
		{`<oslc_cm:ChangeRequest` + v1test.Namespaces + ` dc:title="An attribute"/>`, vocab.DCTitle, "An attribute"},
		{`{"dc:title": "x", "dc:subject": "a", "dc:subject": "b"}`, vocab.DCSubject, "a"},
		{`{"dc:title": "x", "dc:subject": "a", "dc:subject": "b"}`, vocab.DCSubject, "b"},
		{`{"Title": "Unprefixed"}`, vocab.DCTitle, "Unprefixed"},
		{"{\"dc:title\": \"Gr\\u00fc\\u00dfe \\ud83d\\udca7\"}", vocab.DCTitle, "Grüße 💧"},
		{`{"dc:title": "x", "dc:subject": ["a, b", "c"]}`, vocab.DCSubject, "a, b"},
		{`{"prefixes": {"e": "https://example.org/ns#"}, "dc:title": "x", "e:hours": 1.50}`, servertest.Example + "hours", "1.50"},
	} {
		assert.Contains(t, c.stored(c.create(test.body), test.property), test.want, test.body)
	}
	for _, creator := range []string{`Ada`, `<foaf:Person><foaf:name>Ada</foaf:name></foaf:Person>`, `<foaf:name>Ada</foaf:name>`} {
		url := c.create(changeRequest(`<dc:title>x</dc:title><dc:creator>` + creator + `</dc:creator>`))
		assert.Equal(t, []string{"Ada"}, servertest.Values(c.Read(url), vocab.FOAFName), creator)
		assert.Equal(t, "Ada", c.json(url).Text(t, "dc:creator"))
	}
	typed := c.create(v1test.Wrap("rdf:Description", `<rdf:type rdf:resource="`+terms.CM1+`ChangeRequest"/><dc:title>x</dc:title>`))
	assert.Equal(t, []string{string(vocab.CMChangeRequestClass)}, c.stored(typed, vocab.RDFType), "1.0's class is the same one")
	c.send(post, selecting(changes, "acme:floor"), `{"dc:title": "x", "acme:floor": "2"}`).Want(http.StatusCreated)
	assert.Equal(t, "Blue", c.json(c.create(`{"dc:title": "x", "acme:team": "Blue"}`)).Text(t, "acme:team"), "an undeclared prefix comes back")
}

func TestABodyIsReadByItsOwnNamespaces(t *testing.T) {
	c := start(t)
	later := v1test.Wrap("rdf:RDF", `<oslc_cm2:ChangeRequest><dc:title>Seal leaks</dc:title></oslc_cm2:ChangeRequest>`)
	answer := c.send(post, changes, later).Want(http.StatusCreated)
	assert.Equal(t, "Seal leaks", v1test.XML(t, answer.Body).One(t, "oslc_cm:ChangeRequest/dc:title"))

	answer = c.Do(post, changes, changeRequest(`<dc:title>Seal leaks</dc:title><dc:subject>a, b</dc:subject>`),
		"Content-Type", "application/rdf+xml", "Accept", "text/turtle", "OSLC-Core-Version", "2.0").Want(http.StatusCreated)
	assert.Equal(t, []string{"a", "b"}, servertest.Values(answer.Graph(), vocab.DCSubject))
}

func TestEncodings(t *testing.T) {
	c := start(t)
	encoded := func(e encoding.Encoding, text string) string {
		text, err := e.NewEncoder().String(text)
		require.NoError(t, err)
		return text
	}
	utf16, asXML, asJSON := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), changeRequest(`<dc:title>Größe</dc:title>`), `{"dc:title": "Größe"}`
	for _, test := range [][2]string{
		{xmlType, "\ufeff" + asXML}, {jsonType, "\ufeff" + asJSON},
		{xmlType, encoded(utf16, asXML)}, {"application/rdf+xml", encoded(utf16, asXML)}, {jsonType, encoded(utf16, asJSON)},
		{xmlType, encoded(charmap.Windows1252, `<?xml version="1.0" encoding="windows-1252"?>`+asXML)},
		{jsonType + "; charset=ISO-8859-1", encoded(charmap.ISO8859_1, asJSON)},
	} {
		url := c.Do(post, changes, test[1], "Content-Type", test[0]).Want(http.StatusCreated).Header.Get("Location")
		assert.Equal(t, []string{"Größe"}, c.stored(url, vocab.DCTitle), test[0])
		assert.Equal(t, []string{string(vocab.CMChangeRequestClass)}, c.stored(url, vocab.RDFType), test[0])
	}
	assert.Contains(t, c.message(c.send(post, changes, encoded(charmap.Windows1252, asJSON)), http.StatusBadRequest), "encoding")
}

func TestRealBodiesAreAccepted(t *testing.T) {
	c := start(t)
	for extension, want := range map[string]struct{ mediaType, class, title, description string }{
		"xml":  {xmlType, "ChangeRequest", "templatedDefect", "Updated via OSLC Test Suite"},
		"json": {jsonType, "Defect", "A bug", "Updated via OSLC Test Suite(JSON)"},
	} {
		body := testenv.ReadShared(t, "real/cm1-create."+extension)
		url := c.Do(post, changes, body, "Content-Type", want.mediaType).Want(http.StatusCreated).Header.Get("Location")
		assert.Equal(t, []string{"templatedDefect"}, c.stored(url, vocab.DCTitle))
		assert.Contains(t, c.stored(url, vocab.RDFType), vocab.CM+want.class)
		assert.Contains(t, c.xml(url).One(t, "//rtc_cm:filedAgainst/@rdf:resource"), "/com.ibm.team.workitem.Category/")
		assert.Len(t, c.stored(url, terms.JazzWorkItems+"filedAgainst"), 1)

		c.Do(put, url, testenv.ReadShared(t, "real/cm1-update."+extension), "Content-Type", want.mediaType).Want(http.StatusOK)
		assert.Equal(t, []string{want.title}, c.stored(url, vocab.DCTitle))
		assert.Equal(t, []string{want.description}, c.stored(url, vocab.DCDescription))
		assert.Contains(t, c.stored(url, vocab.RDFType), vocab.CM+want.class)
	}
}

func TestABadWriteIsRefusedAndChangesNothing(t *testing.T) {
	c := start(t)
	url := c.create(`{"dc:title": "Seal leaks"}`)
	before := c.Get(changes).Body
	for method, target := range map[string]string{post: changes, put: url} {
		for _, test := range []struct {
			body   string
			status int
			names  string
		}{
			{"<oslc_cm:ChangeRequest" + v1test.Namespaces + ">\n<dc:title>x</dc:titel>", 400, "line 2"},
			{`<dc:title>x</dc:title>`, 400, "dc"},
			{v1test.Wrap("oslc_cm:Collection", ""), 400, "oslc_cm:ChangeRequest"},
			{changeRequest(`<dc:title>x</dc:title><ex:note>a<ex:b/></ex:note>`), 400, "ex:note"},
			{"{\n\"dc:title\": \"x\",\n}", 400, "line 2, column 16"},
			{``, 400, "JSON"},
			{`{"dc:title": "x"} {}`, 400, "column 19"},
			{`{"dc:title": "half a pair \ud83d"}`, 400, "surrogate"},
			{"{\"dc:title\": \"x\",\n\"rdf:about\": [1, 2]}", 400, "line 2, column 1: expected a string as rdf:about"},
			{`[{"dc:title": "x"}]`, 400, "one JSON object"},
			{`"x"`, 400, "one JSON object"},
			{`{"dc:title": "x", "x:y": ` + strings.Repeat("[", 70) + strings.Repeat("]", 70) + `}`, 400, "64"},
			{changeRequest(`<dc:title>x</dc:title>` + strings.Repeat("<ex:y>", 70) + strings.Repeat("</ex:y>", 70)), 400, "64"},
			{changeRequest(`<dc:title>x</dc:title><headline>y</headline>`), 409, "headline"},
			{changeRequest(`<dc:title>x</dc:title><oslc_cm:nonesuch>y</oslc_cm:nonesuch>`), 409, "oslc_cm:nonesuch"},
			{`{"dc:title": "x", "headline": "y"}`, 409, "headline"},
			{`{"dc:title": "x", "oslc_cm:severity": "Dire"}`, 409, "Blocker"},
			{`{"dc:title": "x", "oslc_cm:status": "Dire"}`, 409, "Open"},
			{`{"dc:title": ["x", "y"]}`, 409, "title"},
			{`{"dc:title": "x", "oslc_cm:relatedChangeRequest": "no link"}`, 409, "relatedChangeRequest"},
			{`{"dc:title": "x", "oslc_cm:relatedChangeRequest": {"rdf:resource": "no link"}}`, 409, "no link"},
			{changeRequest(`<dc:title xml:lang="not a tag">x</dc:title>`), 409, "dc:title"},
			{`{"dc:title": ""}`, 409, "title"},
			{changeRequest(`<dc:title/>`), 409, "title"},
		} {
			response := c.send(method, target, test.body)
			if assert.Equal(t, test.status, response.Status, "%s %s\n%s", method, test.body, response.Body) {
				assert.Contains(t, c.message(response, test.status), test.names, test.body)
			}
		}
		for _, mediaType := range []string{"weird/type", "text/html", atomType, ""} {
			assert.Contains(t, c.message(c.Do(method, target, "x", "Content-Type", mediaType), http.StatusUnsupportedMediaType), xmlType)
		}
		for _, parameters := range []string{"%zz", "dc:creator%7B", "dc:title&oslc_cm.properties=dc:type"} {
			assert.Contains(t, c.message(c.send(method, target+"?oslc_cm.properties="+parameters, `{"dc:title": "x"}`), http.StatusBadRequest), "oslc_cm.properties")
		}
		c.message(c.send(method, target, `{"dc:title": "x"}`, "Accept", "application/svg+xml"), http.StatusUnsupportedMediaType)
		c.message(c.send(method, target+"9", `{"dc:title": "x"}`), http.StatusNotFound)
	}
	assert.Contains(t, c.message(c.send(post, changes+"?oslc_cm.query=dc:title=", `{"dc:title": "x"}`), http.StatusBadRequest), "oslc_cm.query")
	forgotten := c.Do(post, changes, `{"dc:title": "x"}`, "Content-Type", "application/x-www-form-urlencoded") // as curl sends it
	assert.Contains(t, c.message(forgotten, http.StatusUnsupportedMediaType), jsonType)
	assert.Contains(t, c.message(c.send(post, changes, `{"dc:description": "x"}`), http.StatusConflict), "title")
	assert.Equal(t, before, c.Get(changes).Body)
}

const described = `<> dcterms:title "Seal leaks" ; dcterms:description "It drips" ; dcterms:subject "pump" ; oslc_cm:severity oslc_cm:Major ;
	ex:team "Blue" ; oslc_cm:relatedChangeRequest <https://other.example.org/9> .`

func TestUpdateReplaces(t *testing.T) {
	c := start(t)
	for body, links := range map[string]int{changeRequest(`<dc:title>Seal bursts</dc:title>`): 1, `{"dc:title": "Seal bursts"}`: 0} {
		url := c.Create("defects", described)
		response := c.send(put, url, body).Want(http.StatusOK)
		assert.Equal(t, url, response.Header.Get("Location"))
		now := c.Get(url, "Accept", response.MediaType())
		assert.Equal(t, now.Body, response.Body)
		assert.Equal(t, now.Header.Get("ETag"), response.Header.Get("ETag"))
		assert.Equal(t, []string{"Seal bursts"}, c.stored(url, vocab.DCTitle))
		for _, property := range []rdf.IRI{vocab.DCDescription, vocab.DCSubject, vocab.CM + "severity", servertest.Example + "team"} {
			assert.Empty(t, c.stored(url, property), property)
		}
		assert.Len(t, c.stored(url, vocab.CM+"relatedChangeRequest"), links, "XML shows only a collref, so its links stay")
		assert.Equal(t, "defect", c.json(url).Text(t, "dc:type"))
	}
}

func TestAnEditKeepsWhatTheFormatCannotShow(t *testing.T) {
	c := start(t)
	for _, mediaType := range []string{xmlType, jsonType} {
		url := c.Create("defects", `<> dcterms:title "Seal leaks"@en, "Dichtung leckt"@de ; dcterms:description "It <b>drips</b>"^^rdf:XMLLiteral ;
			dcterms:subject "a, b", "Pumpe"@de ; ex:due "2026-03-01"^^xsd:date ; ex:file [ ex:size 7 ] ; <https://example.org/123> "no XML name" .`)
		edit := strings.NewReplacer("Seal leaks", "Seal bursts", "2026-03-01", "2026-04-01", "Pumpe", "Pumpe, new")
		c.send(put, url, edit.Replace(c.Get(url, "Accept", mediaType).Body)).Want(http.StatusOK)
		g := c.Read(url)
		for _, want := range c.Graph(`<` + url + `> dcterms:title "Seal bursts"@en, "Dichtung leckt"@de ; dcterms:description "It <b>drips</b>"^^rdf:XMLLiteral ;
			dcterms:subject "a, b", "Pumpe"@de, "new" ; ex:due "2026-04-01"^^xsd:date ; <https://example.org/123> "no XML name" .`) {
			assert.Contains(t, g, want, mediaType)
		}
		assert.Len(t, c.stored(url, vocab.DCTitle), 2)
		assert.Equal(t, []string{"7"}, servertest.Values(g, servertest.Example+"size"))
	}
}

func TestAStaleTagIsRefused(t *testing.T) {
	c := start(t)
	url := c.create(`{"dc:title": "Seal leaks"}`)
	tag := c.Get(url, "Accept", "text/turtle").Header.Get("ETag")
	next := c.send(put, url, `{"dc:title": "First"}`, "If-Match", tag).Want(http.StatusOK).Header.Get("ETag")
	for _, response := range []*servertest.Response{
		c.send(put, url, `{"dc:title": "Second"}`, "If-Match", tag),
		c.send(put, url, `{"nonesuch": "Second"}`, "If-Match", tag),
		c.send(put, selecting(url, "dc:title"), changeRequest(`<dc:title>Second</dc:title>`), "If-Match", tag),
		c.send(put, url+"/links/oslc_cm:parent", `[]`, "If-Match", tag),
		c.Do(http.MethodDelete, url, "", "If-Match", tag),
	} {
		assert.Contains(t, c.message(response, http.StatusPreconditionFailed), resource.StateOf(next))
	}
	assert.Equal(t, []string{"First"}, c.stored(url, vocab.DCTitle))
	c.Turtle(put, url, `<> dcterms:title "Third" .`, "If-Match", next).Want(http.StatusOK)
}

func TestPartialUpdate(t *testing.T) {
	c := start(t)
	for _, body := range []string{
		changeRequest(`<dc:title>Seal bursts</dc:title><dc:subject>not named</dc:subject><oslc_cm:status>Resolved</oslc_cm:status>`),
		`{"dc:title": "Seal bursts", "dc:subject": "not named", "oslc_cm:status": "Resolved"}`,
	} {
		url := c.Create("changes", described)
		c.send(put, selecting(url, "dc:title,status,dc:description,oslc_cm:relatedChangeRequest"), body).Want(http.StatusOK)
		for property, want := range map[rdf.IRI][]string{
			vocab.DCTitle: {"Seal bursts"}, vocab.CMStatus: {"Resolved"}, vocab.CM + "fixed": {"true"},
			vocab.DCDescription: {}, vocab.CM + "relatedChangeRequest": {},
			vocab.DCSubject: {"pump"}, vocab.CM + "severity": {vocab.CM + "Major"}, servertest.Example + "team": {"Blue"},
		} {
			assert.Equal(t, want, c.stored(url, property), property)
		}
	}
	url := c.Create("changes", described)
	c.send(put, selecting(url, "status"), `{"status": "Closed"}`).Want(http.StatusOK)
	c.send(put, selecting(url, "status"), `{}`).Want(http.StatusOK)
	assert.Equal(t, []string{"Closed"}, c.stored(url, vocab.CMStatus), "a workflow has no empty state")
	c.send(put, selecting(url, "team"), `{"ex:team": "Red"}`).Want(http.StatusOK)
	assert.Equal(t, []string{"Red"}, c.stored(url, servertest.Example+"team"), "the body has a prefix that the URL lacks")
	c.send(put, selecting(url, "ex:floor"), changeRequest(`<ex:floor>2</ex:floor>`)).Want(http.StatusOK)
	assert.Equal(t, []string{"2"}, c.stored(url, servertest.Example+"floor"), "a foreign property may be new")
	c.send(put, selecting(url, "dc:type"), `{"dc:type": "task"}`).Want(http.StatusOK)
	assert.Contains(t, c.stored(url, vocab.RDFType), vocab.CM+"Task")
	c.send(http.MethodPatch, url, `{"dc:description": null, "severity": "Minor"}`).Want(http.StatusOK)
	assert.JSONEq(t, `{"rdf:about": "`+url+`", "rdf:resource": "`+url+`", "title": "Seal leaks", "description": null, "subject": "pump", "type": "task"}`,
		c.Get(selecting(url, "title,description,subject,type"), "Accept", jsonType).Body)
}

func TestClearingTheTypeLeavesAPlainChangeRequest(t *testing.T) {
	c := start(t)
	for method, query := range map[string]string{put: "?oslc_cm.properties=dc:type", http.MethodPatch: ""} {
		url := c.create(`{"dc:title": "Seal leaks", "dc:type": "defect"}`)
		answer := c.send(method, url+query, `{"dc:type": null}`).Want(http.StatusOK)
		assert.NotContains(t, answer.Body, "dc:type", method)
		assert.Equal(t, []string{string(vocab.CMChangeRequestClass)}, c.stored(url, vocab.RDFType), method)
	}
}

func TestABadPartialUpdateIsRefused(t *testing.T) {
	c := start(t)
	url := c.Create("changes", described)
	before := c.Get(url).Body
	for properties, status := range map[string]int{
		"dc:description,nonesuch": 409, "dc:description,dc:nonesuch": 409, "dc:description,oslc_cm:score": 409,
		"dc:identifier": 409, "dc:title": 409, "dc:creator{foaf:name}": 400, "dc:description{": 400,
	} {
		c.message(c.send(put, selecting(url, properties), `{"dc:description": "x"}`), status)
	}
	for _, name := range []string{"dc:identifier", "oslc_cm2:closed", "oslc_cm2:actionClose"} {
		assert.Contains(t, c.message(c.send(http.MethodPatch, url, `{"dc:description": "x", "`+name+`": true}`), http.StatusConflict), "set by the server")
	}
	assert.Equal(t, before, c.Get(url).Body)
}

func TestAStatusFollowsTheWorkflow(t *testing.T) {
	c := start(t)
	url := c.create(`{"dc:title": "Seal leaks", "status": "Closed"}`)
	assert.Contains(t, c.message(c.send(put, url, `{"status": "In Progress"}`), http.StatusConflict), "actionReopen")
	c.send(put, url+"?_action=com.acme.workflow.action.reopen&oslc_cm.properties=dc:description", `{"dc:description": "Again"}`).Want(http.StatusOK)
	require.Equal(t, []string{"Open"}, c.stored(url, vocab.CMStatus))
	assert.Equal(t, []string{"Again"}, c.stored(url, vocab.DCDescription))

	action := v1test.JSON[object](t, c.json(url)["oslc_cm2:actionResolve"]).Text(t, "rdf:resource")
	response := c.send(put, action, c.Get(url).Body).Want(http.StatusOK)
	assert.Equal(t, "Resolved", v1test.XML(t, response.Body).One(t, "//oslc_cm2:status"))
	response = c.Do(put, url+"/actions/close", "", "Accept", jsonType).Want(http.StatusOK)
	assert.Equal(t, "Closed", v1test.JSON[object](t, response.Body).Text(t, "oslc_cm2:status"))
	assert.Equal(t, []string{"Again"}, c.stored(url, vocab.DCDescription))
}

func TestAnActionLeavesWhatAPatchOrAnEmptyBodyLacks(t *testing.T) {
	c := start(t)
	for _, request := range [][3]string{
		{http.MethodPatch, `{"dc:title": "Seal bursts"}`, "Seal bursts"}, {put, `{}`, "Seal leaks"}, {put, changeRequest(``), "Seal leaks"},
	} {
		url := c.create(`{"dc:title": "Seal leaks", "dc:description": "It drips"}`)
		c.send(request[0], url+"/actions/start", request[1]).Want(http.StatusOK)
		for property, want := range map[rdf.IRI]string{vocab.CMStatus: "In Progress", vocab.DCTitle: request[2], vocab.DCDescription: "It drips"} {
			assert.Equal(t, []string{want}, c.stored(url, property), request)
		}
	}
}

func TestDelete(t *testing.T) {
	c := start(t)
	url := c.create(`{"dc:title": "Seal leaks"}`)
	assert.Empty(t, c.Do(http.MethodDelete, url, "", "Accept", xmlType).Want(http.StatusOK).Body)
	for _, response := range []*servertest.Response{c.Get(url), c.send(put, url, `{}`), c.Do(http.MethodDelete, url, ""), c.Get(url + "/links/parent")} {
		c.message(response, http.StatusGone)
	}
	c.message(c.Get(url+"9"), http.StatusNotFound)
	assert.Zero(t, c.result(changes).Total)
}

func TestMethodsThatTheTableForbids(t *testing.T) {
	c := start(t)
	url := c.create(`{"dc:title": "Seal leaks"}`)
	for _, test := range [][2]string{{put, changes}, {http.MethodDelete, changes}, {post, url}} {
		for _, body := range []string{`{"dc:title": "x"}`, changeRequest(`<dc:title>x</dc:title>`)} {
			response := c.send(test[0], test[1], body)
			assert.Contains(t, c.message(response, http.StatusMethodNotAllowed), test[0])
			assert.Contains(t, response.Header.Get("Allow"), get)
			assert.NotContains(t, response.Header.Get("Allow"), test[0])
		}
	}
	assert.Equal(t, []string{"Seal leaks"}, c.result(changes).Texts(t, "dc:title"))
}
