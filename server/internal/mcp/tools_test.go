package mcp_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestAddedTypesAndAttributesNeedNoCode(t *testing.T) {
	c := start(t)
	c.AddShapes("risks.ttl", `[] a oslc:ResourceShape ; oslc:describes ex:Risk ; oslc:property
		[ oslc:propertyDefinition dcterms:title ; oslc:occurs oslc:Exactly-one ; oslc:valueType xsd:string ],
		[ oslc:propertyDefinition ex:cost ; dcterms:title "Cost in euros" ; oslc:occurs oslc:Zero-or-one ; oslc:valueType xsd:decimal ],
		[ oslc:propertyDefinition ex:level ; oslc:occurs oslc:Exactly-one ; oslc:allowedValue "low", "high" ] .`)
	c.AddProject("rd", catalog.ProjectSettings{Title: "Research"})
	c.Write(func(w *resource.Writer) error {
		_, err := w.AddAttributes(w.Catalog.Project("rd"),
			shapes.Attribute{Class: vocab.RMRequirementClass, Definition: vocab.Custom + "asil", Title: "Safety level", ValueType: vocab.XSDString, Choices: []string{"A", "B"}})
		return err
	})
	assert.Contains(t, c.call(`describe {}`).each("types", "name"), "Risk")
	assert.Contains(t, c.call(`describe {"type":"risks"}`).each("properties", "choices"), `["low","high"]`)
	risk := c.call(`create {"type":"Risk","properties":{"title":"Frost","level":"HIGH","cost in euros":12345678901234567890.25}}`)
	assert.Equal(t, "12345678901234567890.25", risk.text("properties.cost"))
	assert.Equal(t, []string{"Frost"}, c.call(`query {"type":"Risk","where":"level=\"high\" and cost>5"}`).each("items", "title"))

	assert.Contains(t, c.call(`describe {"type":"Requirement","project":"research"}`).each("properties", "label"), "Safety level")
	assert.NotContains(t, c.call(`describe {"type":"Requirement","project":"main"}`).each("properties", "label"), "Safety level")
	c.call(`create {"type":"Requirement","project":"Research","properties":{"title":"Dry","Safety level":"b"}}`)
	assert.Equal(t, []string{"B"}, c.call(`query {"where":"asil=\"B\"","select":["Safety level"]}`).each("items", "properties.asil"))
}

func TestThingsAreNamedAsPeopleSayThem(t *testing.T) {
	c := start(t)
	release := c.call(`create {"type":"release","properties":{"title":"Spring 2.0"}}`).text("id")
	c.call(`create {"type":"task","properties":{"title":"Spring 2.0"}}`)
	bob := c.AddUser("bob", access.CanWrite)
	c.Server = bob.Server
	task := c.call(`create {"type":"Task","properties":{"Title":"Oil the pump","release":"spring 2.0","contributor":["Bob","Jane Doe"],"Tags":"a"}}`)
	id := task.text("id")
	assert.Equal(t, release, task.text("properties.release.id"))
	assert.Equal(t, []string{"user-bob", ""}, task.each("properties.contributor", "id"))
	assert.Equal(t, "Jane Doe", task.text("properties.contributor.1.title"))
	for _, name := range []string{id, `"#` + id + `"`, `"OIL THE PUMP"`, servertest.Quoted(task.text("uri"))} {
		assert.Equal(t, id, c.call(`read {"id":`+name+`}`).text("id"), name)
	}
	for _, where := range []string{`release="Spring 2.0"`, `contributor="me"`, `contributor="Jane Doe"`, `release{title="Spring 2.0"}`, `dcterms:subject="a"`, `tags=*`} {
		assert.Equal(t, []string{id}, c.call(`query {"where":$}`, where).each("items", "id"), where)
	}
	assert.Equal(t, id, c.call(`search {"text":$}`, "#"+id).text("exactMatch.id"))
	assert.Equal(t, []string{id}, c.call(`search {"text":"oil pu"}`).each("items", "id"))
	assert.Equal(t, "true", c.call(`search {"text":"rusty pump"}`).text("onlySomeWordsMatch"))
	assert.Equal(t, "In Progress", c.call(c.onCurrent("act", id, `"action":"in progress"`)).text("status"))
	assert.Equal(t, "Defect", c.call(c.onCurrent("update", id, `"type":"defect"`)).text("type"))
}

func TestARefusalSaysHowToFixTheCall(t *testing.T) {
	c := start(t)
	c.call(create)
	c.call(create)
	before := c.call(`read {"id":1}`)
	for _, refused := range [][2]string{
		{`read {}`, "read needs the argument id"},
		{`read {"identifier":1}`, "It takes: id, part"},
		{`read {"id":"Made"}`, "such as: 1 (Task, main), 2 (Task, main)"},
		{`read {"id":"Other"}`, "Search for it"},
		{`read {"id":1,"part":"all"}`, "backlinks, comments"},
		{`read {"id":1,"cursor":"20"}`, "A cursor needs one"},
		{`describe {"type":"bug"}`, "defects"},
		{`describe {"project":"nowhere"}`, "Choose from: main"},
		{`query {"limit":"3"}`, "limit must have the type integer"},
		{`query {"cursor":"x"}`, "value of next"},
		{`query {"type":"task","where":"prio=1"}`, `where, position 1: The type Task has no property "prio"`},
		{`query {"where":"priority=\"Urgent\""}`, "Medium"},
		{`query {"where":"parent{status=\"Started\"}"}`, "In Progress"},
		{`query {"where":"release=\"Autumn\""}`, `In release: No resource`},
		{`query {"select":["colour"]}`, "No type has"},
		{`sparql {"query":"DELETE WHERE { ?s ?p ?o }"}`, "sparql only reads"},
		{`trace {"only":"bad"}`, "gaps"},
		{`create {"type":"task","properties":{"title":"a","colour":"red"}}`, "choose from: title, description"},
		{`create {"type":"task","properties":{"title":{"a":1}}}`, "is no value"},
		{`create {"type":"task","properties":{"title":"a","contributor":"me"}}`, "no users"},
		{`update {"id":1,"set":{"title":"a"}}`, "needs the argument version"},
		{`update {"id":1,"version":"*","set":{"title":"a"}}`, "Read it again"},
		{`update {"id":1,"version":"\"*\"","set":{"title":"a"}}`, "Read it again"},
		{c.onCurrent("update", "1", `"set":{"title":"a","priority":"Urgent"}`), "Medium"},
		{c.onCurrent("update", "1", `"set":{"created":"2030-01-31"}`), "set by the server"},
		{c.onCurrent("update", "1", `"add":{"title":"a"}`), "Use set"},
		{c.onCurrent("update", "1", `"remove":{"tags":"a"}`), "not among the values"},
		{c.onCurrent("act", "1", `"action":"finish"`), "It now offers: start"},
		{c.onCurrent("act", "1", `"action":"duplicate"`), "duplicateOf"},
	} {
		assert.Contains(t, c.refusal(refused[0]), refused[1], refused[0])
	}
	assert.Equal(t, before, c.call(`read {"id":1}`))
	assert.Equal(t, "2", c.call(c.onCurrent("act", "1", `"action":"duplicate","set":{"duplicateOf":2}`)).text("properties.duplicateOf.id"))
}

func TestAnUpdateChangesOnlyTheValuesThatItNames(t *testing.T) {
	c := start(t)
	gone := c.Create("changes", `<> dcterms:title "Gone" .`)
	url := c.Create("changes", `<> dcterms:title "Kept"; dcterms:subject "eins"@de, "b", "c"; dcterms:description "Text";
		oslc_cm:relatedChangeRequest <`+gone+`>, ex:other; dcterms:contributor [ foaf:name "Jane" ], [ foaf:name "Joe" ] .`)
	c.Do(http.MethodDelete, gone, "", "If-Match", "*")
	assert.Equal(t, "1", c.call(`query {"where":"relatedChangeRequest=\"1\""}`).text("total"))
	c.call(c.onCurrent("update", "2", `"set":{"description":null},"add":{"tags":["d","c"]},"remove":{"tags":"b","relatedChangeRequest":1,"contributor":"Joe"}`))
	stored := c.Read(url)
	assert.True(t, stored.Has(rdf.IRI(url).Term(), vocab.DCSubject, rdf.LangString("eins", "de")))
	assert.Equal(t, []string{"eins", "c", "d"}, servertest.Values(stored, vocab.DCSubject))
	assert.Equal(t, []string{servertest.Example + "other"}, servertest.Values(stored, vocab.CM+"relatedChangeRequest"))
	assert.Equal(t, []string{"Jane"}, servertest.Values(stored, vocab.FOAFName))
	assert.Empty(t, servertest.Values(stored, vocab.DCDescription))

	inner := c.Create("changes", `<> dcterms:title "Inner"; dcterms:type [ ex:q "Kept" ], "a" .`)
	assert.Equal(t, `[{},"a"]`, c.call(`read {"id":3}`).text("properties.dctype"))
	c.call(c.onCurrent("update", "3", `"set":{"dctype":[{},"b"]}`))
	assert.Equal(t, []string{"Kept"}, servertest.Values(c.Read(inner), servertest.Example+"q"))
	assert.Equal(t, `[{},"b"]`, c.call(`read {"id":3}`).text("properties.dctype"))
}

func TestWhatIsTruncatedCanBeReadAndIsNotLost(t *testing.T) {
	c := start(t)
	text, tags := strings.Repeat("Größe ", 5000)+"end", []string{}
	for i := range 30 {
		tags = append(tags, fmt.Sprintf(`"t%02d"`, i))
	}
	c.Create("changes", `<> dcterms:title "Long"; dcterms:description "`+text+`"; dcterms:subject `+strings.Join(tags, ", ")+` .`)
	read := c.call(`read {"id":1}`)
	assert.Less(t, len(read), 7000)
	assert.Equal(t, "5", read.text("moreValues.subject"))
	assert.Equal(t, `["t28","t29"]`, c.call(`read {"id":1,"property":"tags","cursor":"28"}`).text("values.items"))
	first := c.call(`read {"id":1,"property":"description"}`)
	last := c.call(`read {"id":1,"property":"description","cursor":$}`, first.text("values.next"))
	assert.Equal(t, text, first.text("values.items.0")+last.text("values.items.0"))
	assert.Empty(t, last.text("values.next"))

	shown := read.text("properties.description")
	assert.Contains(t, c.refusal(c.onCurrent("update", "1", `"set":{"description":$}`), "New. "+shown), "would lose the rest")
	assert.Contains(t, c.refusal(c.onCurrent("update", "1", `"set":{"tags":[`+strings.Join(tags[:25], ",")+`,"new"]}`)), "Use add and remove")
	assert.Equal(t, read.text("version"), c.call(c.onCurrent("update", "1", `"set":{"description":$}`), shown).text("version"))
}

func TestPagesSkipNothingWhileTheirItemsChange(t *testing.T) {
	c := start(t)
	for range 5 {
		c.call(create)
	}
	var closed []string
	for cursor, more := "", true; more; more = cursor != "" {
		page := c.call(`query {"where":"open=true","orderBy":"modified","limit":2,"cursor":$}`, cursor)
		for _, item := range page.at("items").items() {
			closed = append(closed, c.call(`act {"id":$,"version":$,"action":"close"}`, item.text("id"), item.text("version")).text("id"))
		}
		cursor = page.text("next")
	}
	assert.Equal(t, []string{"1", "2", "3", "4", "5"}, closed)

	const identifiers = `sparql {"query":"SELECT ?id ?none { ?s dcterms:identifier ?id } ORDER BY ?id","limit":3,"cursor":$}`
	last := c.call(identifiers, c.call(identifiers, "").text("next"))
	assert.JSONEq(t, `{"columns":["id","none"],"rows":[["4",null],["5",null]]}`, string(last))
	assert.JSONEq(t, `{"answer":false}`, string(c.call(`sparql {"query":"ASK { ?s oslc_cm:open true }"}`)))
	assert.Equal(t, []string{"rdf:type"}, c.call(`sparql {"query":"CONSTRUCT WHERE { ?s a oslc_cm:Task }","limit":1}`).each("rows", "1"))
}

func TestDocumentsAndTracesArePaged(t *testing.T) {
	t.Parallel()
	c := client{t, servertest.StartDemo(t)}
	for _, paged := range [][3]string{{`read {"id":"SPEC-1","part":"outline",`, "outline.items", "outline.next"}, {`trace {"id":"SPEC-1",`, "rows", "next"}} {
		first := c.call(paged[0] + `"limit":2}`)
		second := c.call(paged[0]+`"limit":2,"cursor":$}`, first.text(paged[2]))
		both := c.call(paged[0] + `"limit":4}`).at(paged[1]).items()
		require.Len(t, both, 4)
		assert.Equal(t, both, append(first.at(paged[1]).items(), second.at(paged[1]).items()...))
	}
	assert.Equal(t, []string{"39", "45"}, c.call(`query {"where":"coverage=\"failing\""}`).each("items", "id"))
	assert.Equal(t, "39", c.call(`trace {"only":"failing"}`).text("rows.0.id"))

	// Each result has the version that the next change needs, though a document's also covers its outline.
	version := c.call(`query {"where":"id=\"SPEC-1\""}`).text("items.0.version")
	version = c.call(`update {"id":"SPEC-1","version":$,"add":{"uses":31}}`, version).text("version")
	c.call(`update {"id":"SPEC-1","version":$,"set":{"title":"Renamed"}}`, version)
	assert.Contains(t, c.call(`read {"id":"SPEC-1","limit":100}`).each("outline.items", "id"), "31")
}

func TestACallMayNameAConfiguration(t *testing.T) {
	c := start(t)
	c.call(create)
	c.Write(func(w *resource.Writer) error {
		baseline, err := configurations.AddBaseline(w, configurations.MainIRI("main"), configurations.Draft{Name: "v1"})
		if err == nil {
			_, err = configurations.AddStream(w, baseline.IRI, configurations.Draft{Name: "fixes"})
		}
		return err
	})
	listed := c.call(`describe {}`)
	assert.Equal(t, []string{"v1", "fixes"}, listed.each("configurations", "name"))
	assert.Contains(t, c.refusal(c.onCurrent("update", "1", `"set":{"title":"No"},"configuration":"v1"`)), "is a baseline")
	c.call(c.onCurrent("update", "1", `"set":{"title":"Fixed"},"configuration":"fixes"`))
	assert.Equal(t, "Made", c.call(`read {"id":1}`).text("title"))
	assert.Equal(t, "Fixed", c.call(`read {"id":1,"configuration":$}`, listed.text("configurations.1.uri")).text("title"))
	assert.Equal(t, `[["Fixed"]]`, c.call(`sparql {"query":"SELECT ?t { ?s dcterms:title ?t }","configuration":"fixes"}`).text("rows"))
	assert.Contains(t, c.refusal(`read {"id":1,"configuration":"v2"}`), "v2")
}
