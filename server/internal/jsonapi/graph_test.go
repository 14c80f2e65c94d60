package jsonapi_test

import (
	"encoding/json"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/naming"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestAChangeIsAChangeRequest(t *testing.T) {
	c := startDemo(t)
	change := c.post("/changes", `{"name":"Valve <b> & seal","release":"`+sampleRelease+`"}`)
	path, uri := "/changes/"+change.text("id"), change.text("uri")
	assert.Equal(t, "Open", change.text("status"))

	found := c.Get(servertest.With("/projects/main/changes", "oslc_cm.query", `dc:title="Valve <b> & seal"`), "Accept", "application/json").Want(200)
	assert.Equal(t, []string{uri}, Doc(found.Body).at("oslc_cm:results").each("rdf:about"))
	followed := c.Read(servertest.With("/projects/main/changes", "oslc.where", `oslcd:release{dcterms:title="Sample Release"} and dcterms:identifier>30`))
	assert.Equal(t, []string{uri}, servertest.Values(followed, vocab.RDFSMember))

	action := servertest.Values(c.Read(uri), vocab.CM+"actionResolve")
	require.Len(t, action, 1)
	c.Turtle("PUT", action[0], `<`+uri+`> dcterms:title "Valve" .`, "If-Match", change.Header.Get("ETag")).Want(http.StatusOK)
	resolved := c.get(path)
	assert.Equal(t, []string{"Resolved", "true", "false"}, []string{resolved.text("status"), resolved.text("fixed"), resolved.text("open")})

	assert.Contains(t, c.refused(409, "PUT", path, `{"status":"In Progress"}`), "No action leads from Resolved to In Progress")
	closed := c.put(path, `{"status":"closed","fixed":false}`)
	assert.Equal(t, closed.Body, c.put(path, `{"status":null}`).Body)
	assert.Equal(t, []string{"Closed", "true", closed.text("dateModified")}, []string{closed.text("status"), closed.text("fixed"), closed.text("closeDate")})
}

func TestASubclassIsListedWithItsBase(t *testing.T) {
	c := start(t)
	defect, change := c.make("defects", "d"), c.make("changes", "c")
	assert.Equal(t, "e", c.put("/changes/"+defect, `{"name":"e"}`).text("name"))
	assert.Equal(t, []string{"e", "c"}, c.names("/changes"))
	assert.Equal(t, []string{"e"}, c.names("/defects"))
	c.refused(404, "GET", "/defects/"+change, "")
}

const richChange = `<> dcterms:title "Leak"@en, "Leck"@de ;
	dcterms:description "<p xmlns='http://www.w3.org/1999/xhtml'>It <b>drips</b>.</p>"^^rdf:XMLLiteral ;
	dcterms:subject "valve"@en, "seal" ; dcterms:type ex:Bug, "007"^^xsd:integer ; oslc_cm:severity oslc_cm:Minor ;
	dcterms:contributor [ foaf:name "Somebody" ] ;
	oslc_cm:testedByTestCase ex:test1, ex:test2 ; oslc_cm:relatedChangeRequest </resources/404> ;
	ex:part <#part> ; ex:weight "1.50"^^xsd:decimal ; <urn:oslcd:custom#points> 5 .
	<#part> ex:name "a part" .
	[] a rdf:Statement ; rdf:subject <> ; rdf:predicate oslc_cm:testedByTestCase ; rdf:object ex:test1 ; dcterms:title "Drip test" .`

func TestAnUpdateKeepsWhatJSONDoesNotShow(t *testing.T) {
	c := start(t)
	uri := c.Create("changes", richChange)
	before, shown := c.Read(uri), c.get("/changes").at("0")
	path := "/changes/" + shown.text("id")
	for key, want := range map[string]string{
		"name": "Leak", "description": "It drips.", "subject": `["valve","seal"]`, "dctype": `["https://example.org/ns#Bug",7]`, "severity": `["Minor"]`,
		"contributor": "[]", "relatedChangeRequest": "[]", "testedByTestCase.1": `{"uri":"https://example.org/ns#test2"}`, "properties": `{"points":"5"}`,
	} {
		assert.Equal(t, want, shown.text(key), key)
	}
	tag := c.get(path).Header.Get("ETag")
	assert.Equal(t, tag, c.put(path, string(shown)).Header.Get("ETag"), "sending back what was shown changes nothing")

	person := c.post("/users", `{"name":"Other"}`)
	c.put(path, `{"name":"Drip", "description":"It drips.", "subject":["valve","new"], "contributor":"`+person.text("id")+`", "severity":"major",
		"relatedChangeRequest":null, "testedByTestCase":[{"uri":"https://example.org/ns#test1"}], "properties":{"points":"5","a":"b"}}`)
	after := c.Read(uri)
	values := func(g rdf.Graph) (all []string) { // blank nodes by their values only
		for _, triple := range g {
			if !triple.Object.IsBlank() && triple.Predicate != vocab.DCModified {
				all = append(all, naming.LocalName(triple.Predicate)+" "+triple.Object.String())
			}
		}
		return all
	}
	without := func(a, b []string) []string {
		return slices.DeleteFunc(a, func(v string) bool { return slices.Contains(b, v) })
	}
	assert.ElementsMatch(t, []string{
		`title "Leak"@en`, `subject "seal"`, "severity <" + vocab.CM + "Minor>", "testedByTestCase <https://example.org/ns#test2>",
	}, without(values(before), values(after)))
	assert.ElementsMatch(t, []string{
		`title "Drip"@en`, `subject "new"`, "severity <" + vocab.CM + "Major>", "contributor <" + person.text("uri") + ">", `a "b"`,
	}, without(values(after), values(before)))
	assert.Equal(t, "Drip", c.get(path).text("name"))
}

func TestNullClearsATextInEveryLanguage(t *testing.T) {
	c := start(t)
	uri := c.Create("teams", `<> dcterms:title "t" ; dcterms:description "one"@en, "1", "eins"@de .`)
	assert.Equal(t, "1", c.get("/teams").text("0.description"), "the text in no language is the one shown")
	assert.NotContains(t, c.put("/teams/"+c.get("/teams").text("0.id"), `{"description":null}`).keys(), "description")
	assert.Empty(t, servertest.Values(c.Read(uri), vocab.DCDescription))
}

func TestAnyKeySurvivesEveryRDFSyntax(t *testing.T) {
	c := start(t)
	pairs := map[string]string{}
	for _, key := range []string{
		"ticket", "Ticket", "rtc.id", "end.", "1st", "-", "a b", "a_x20_b", "_x41 ", "_", "größe", "日本", "😀", "ª", "a/b#c:d%20", `<"\>`, "\n", "\uFFFD",
		strings.Repeat("é ", 100),
	} {
		pairs[key] = "the value of <" + key + ">"
	}
	sent, err := json.Marshal(pairs)
	require.NoError(t, err)
	created := c.post("/teams", `{"name":"t","properties":`+string(sent)+`}`)
	for _, mediaType := range []string{"application/rdf+xml", "text/turtle", "application/ld+json", "application/json"} {
		headers := []string{"Accept", mediaType, "Content-Type", mediaType, "OSLC-Core-Version", "2.0", "If-Match", "*"}
		c.Do("PUT", created.text("uri"), c.Get(created.text("uri"), headers...).Want(200).Body, headers...).Want(200)
		assert.JSONEq(t, string(sent), c.get("/teams/"+created.text("id")).text("properties"), mediaType)
	}
	for key, value := range pairs {
		assert.Equal(t, []string{"t"}, c.names("/teams?"+filter("properties."+key, "eq", "String", value)), key)
	}
	assert.Equal(t, []string{created.text("uri")}, servertest.Values(c.Read(servertest.With("/projects/main/teams",
		"oslc.prefix", "k=<"+vocab.Custom+">", "oslc.where", `k:ticket="the value of <ticket>"`)), vocab.RDFSMember))
	c.refused(409, "POST", "/teams", `{"name":"t","properties":{"`+strings.Repeat("k", 201)+`":""}}`)
}

func TestURIsFollowTheBaseURL(t *testing.T) {
	s := servertest.StartWith(t, server.Options{BaseURL: "https://tools.example.org/oslc"})
	created := s.Do("POST", "/oslc/api/teams", `{"name":"t"}`, "Content-Type", "application/json").Want(201)
	assert.Equal(t, "https://tools.example.org/oslc/resources/1", Doc(created.Body).text("uri"))
	assert.Equal(t, "https://tools.example.org/oslc/api/teams/"+Doc(created.Body).text("id"), created.Header.Get("Location"))
	assert.Equal(t, "https://tools.example.org/oslc/api", Doc(s.Get("/oslc/api/openapi.json").Body).text("servers.0.url"))
}

const loanShapes = `
	[] a oslc:ResourceShape ; oslc:describes ex:Tool ;
	  oslcd:backlink [ oslc:name "loans" ; oslcd:countName "totalLoans" ; oslc:propertyDefinition ex:tool ; oslc:range ex:Loan ] ;
	  oslc:property
	    [ oslc:propertyDefinition dcterms:title ; oslc:occurs oslc:Exactly-one ; oslc:valueType xsd:string ; oslc:maxSize 10 ],
	    [ oslc:propertyDefinition ex:id ; oslc:occurs oslc:Zero-or-one ; oslc:valueType xsd:string ],
	    [ oslc:propertyDefinition ex:count ; oslc:occurs oslc:Zero-or-one ; oslc:valueType xsd:integer ],
	    [ oslc:propertyDefinition ex:weight ; oslcd:jsonName "kg" ; oslc:occurs oslc:Zero-or-one ; oslc:valueType xsd:decimal ],
	    [ oslc:propertyDefinition ex:sizes ; oslc:valueType xsd:double ],
	    [ oslc:propertyDefinition ex:sharp ; oslc:occurs oslc:Zero-or-one ; oslc:valueType xsd:boolean ],
	    [ oslc:propertyDefinition ex:level ; oslc:occurs oslc:Exactly-one ; oslc:allowedValue "low", "high" ; oslc:defaultValue "low" ],
	    [ oslc:propertyDefinition ex:life ; oslc:occurs oslc:Zero-or-one ; oslc:valueType xsd:duration ],
	    [ oslc:propertyDefinition ex:notes ],
	    [ oslc:propertyDefinition ex:see ; oslc:valueType oslc:Resource ] .
	[] a oslc:ResourceShape ; oslc:describes ex:Loan ;
	  oslcd:noOverlap [ oslcd:per ex:tool ; oslcd:begins ex:from ; oslcd:ends ex:until ] ;
	  oslc:property
	    [ oslc:propertyDefinition ex:tool ; oslc:occurs oslc:Zero-or-one ; oslc:valueType oslc:Resource ; oslc:range ex:Tool ; oslcd:mustExist true ],
	    [ oslc:propertyDefinition ex:from ; oslc:occurs oslc:Exactly-one ; oslc:valueType xsd:date ],
	    [ oslc:propertyDefinition ex:until ; oslc:occurs oslc:Exactly-one ; oslc:valueType xsd:date ] .`

func TestAnAddedTypeNeedsNoCode(t *testing.T) {
	s := servertest.Start(t)
	s.Get("/api/tools").Want(http.StatusNotFound)
	s.AddShapes("loans.ttl", loanShapes)
	c := clientOf(t, s)

	team := c.make("teams", "Workshop")
	tool := c.post("/tools", `{"name":"Saw","ex_id":"S-1","count":9007199254740993,"kg":1.5e-7,"sizes":[1,2.5e30],"sharp":true,
		"life":"P5Y","notes":["a",1.5,false],"see":["`+team+`"]}`)
	for key, want := range map[string]string{
		"ex_id": "S-1", "count": "9007199254740993", "kg": "0.00000015", "sizes": "[1,2.5e30]", "sharp": "true", "level": "low", "see.0.name": "Workshop",
		"life": "P5Y", "notes": `["a",1.5,false]`,
	} {
		assert.Equal(t, want, tool.text(key), key)
	}
	path := "/tools/" + tool.text("id")
	assert.Equal(t, "5", c.put(path, `{"count":5.0}`).text("count"))
	for member, says := range map[string]string{
		`"count":1.5`: "not a valid value of count", `"count":"5"`: "Give a number", `"sharp":"yes"`: "true or false",
		`"level":"top"`: "Choose from: low, high", `"name":"Far too long"`: "name may have 10 characters",
	} {
		assert.Contains(t, c.refused(409, "PUT", path, "{"+member+"}"), says)
	}
	for _, query := range []string{
		filter("kg", "lt", "Long", "0.5"), filter("sharp", "eq", "Boolean", "true"), filter("see.name", "eq", "String", "Workshop"),
		filter("life", "eq", "String", "P5Y"), filter("notes", "gt", "Long", "1"), filter("see.id", "eq", "UUID", team),
	} {
		assert.Equal(t, []string{"Saw"}, c.names("/tools?"+query), query)
	}
	assert.Empty(t, c.names("/tools?"+filter("sizes", "range", "Long", "2", "3")), "one value is below and the other above")

	loan := `{"tool":"` + tool.text("id") + `","from":86400000,"until":"1970-01-05"}`
	first := c.post("/loans?format=name", loan)
	assert.Equal(t, "345600000", first.text("until"), "a type with no name has no such format")
	assert.Equal(t, "1", first.text("tool.totalLoans"))
	assert.Equal(t, []string{first.text("id")}, c.get(path+"/loans").each("id"))
	assert.Contains(t, c.refused(409, "POST", "/loans", loan), "the same tool from 1970-01-02 to 1970-01-05")
	c.send(200, "DELETE", path, "")
	assert.Empty(t, servertest.Values(c.Read(first.text("uri")), servertest.Example+"tool"))
}

func TestNumbersAreRespelledAndOlderValuesPassedOver(t *testing.T) {
	s := servertest.Start(t)
	s.Import("main", `ex:a a oslcd:Team ; dcterms:title "t" ; ex:since "once" ;
		ex:n "+007"^^xsd:integer, "-.50"^^xsd:decimal, "1."^^xsd:decimal, "01E+3"^^xsd:double, "INF"^^xsd:double, "NaN"^^xsd:double, "many" .`)
	s.AddShapes("late.ttl", `[] a oslc:ResourceShape ; oslc:describes oslcd:Team ; oslc:property
		[ oslc:propertyDefinition ex:n ; oslc:valueType xsd:double ],
		[ oslc:propertyDefinition ex:since ; oslc:occurs oslc:Zero-or-one ; oslc:valueType xsd:dateTime ] .`)
	c := clientOf(t, s)
	team := c.get("/teams").at("0")
	assert.Equal(t, "[7,-0.50,1,1e+3]", team.text("n"))
	assert.NotContains(t, team.keys(), "since")
	c.put("/teams/"+team.text("id"), `{"n":[7]}`)
	assert.ElementsMatch(t, []string{"+007", "INF", "NaN", "many"}, servertest.Values(c.Read(team.text("uri")), servertest.Example+"n"))
}

func TestBadRulesInAShapeAreRefused(t *testing.T) {
	s := servertest.Start(t)
	for rule, says := range map[string]string{
		`oslc:property [ oslc:propertyDefinition ex:p ; oslc:valueType xsd:string ; oslcd:mustExist true ]`:                         "must be a link",
		`oslc:property [ oslc:propertyDefinition ex:p ; oslc:valueType oslc:Resource ; oslc:range ex:None ; oslcd:mustExist true ]`: "must be a link",
		`oslc:property [ oslc:propertyDefinition ex:p ; oslc:valueType oslc:Resource ; oslcd:relation true ]`:                       "must be a link",
		`oslc:property [ oslc:propertyDefinition ex:p ; oslcd:jsonName "a.b" ]`:                                                     `"a.b"`,
		`oslcd:backlink [ oslc:name "x" ; oslc:propertyDefinition dcterms:title ; oslc:range oslcd:Team ]`:                          "oslcd:backlink of ex:T",
		`oslcd:backlink [ oslc:propertyDefinition oslcd:member ; oslc:range oslcd:Team ]`:                                           "oslcd:backlink of ex:T",
		`oslcd:noOverlap [ oslcd:per dcterms:identifier ; oslcd:begins dcterms:created ; oslcd:ends dcterms:identifier ]`:           "oslcd:noOverlap of ex:T",
	} {
		source := shapes.Source{Name: "t.ttl", Graph: s.Graph(`[] a oslc:ResourceShape ; oslc:describes ex:T ; ` + rule + ` .`), Prefixes: map[string]string{"ex": servertest.Example}}
		assert.ErrorContains(t, s.Service.Write(t.Context(), access.Operator, func(w *resource.Writer) error { return w.AddShapes(source) }), says, rule)
	}
}
