package jsonapi_test

import (
	"net/http"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/rdf"
	"oslcd/server"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestEveryTypeIsCreatedReadUpdatedAndDeleted(t *testing.T) {
	c := start(t)
	needs := map[string]string{"environmentReservations": `,"environment":"` + c.make("environments", "e") + `","startDate":1,"endDate":2`}
	needs["testExecutionRecords"] = `,"runsTestCase":"` + c.make("testCases", "c") + `"`
	needs["testResults"] = `,"reportsOnTestCase":"` + c.make("testCases", "d") + `"`
	kinds := Doc(c.Get("/api").Body).at("types").keys()
	require.GreaterOrEqual(t, len(kinds), 11)
	for _, kind := range kinds {
		for _, slash := range []string{"", "/"} {
			before := time.Now().UnixMilli()
			created := c.post("/"+kind+slash, `{"id":"`+nobody+`","name":"first","dateCreated":5,"uri":"https://example.org/x"`+needs[kind]+`}`)
			id := created.text("id")
			path := "/" + kind + "/" + id + slash
			require.NoError(t, uuid.Validate(id))
			assert.NotEqual(t, nobody, id)
			assert.Equal(t, c.URL+"/api/"+kind+"/"+id, created.Header.Get("Location"))
			assert.Equal(t, c.URL+"/resources/"+created.text("identifier"), created.text("uri"))
			at, err := strconv.ParseInt(created.text("dateCreated"), 10, 64)
			require.NoError(t, err)
			assert.True(t, before <= at && at <= time.Now().UnixMilli(), at)
			assert.Equal(t, created.Body, c.get(path).Body)

			updated := c.put(path, `{"name":"second","dateCreated":5,"dateModified":null,"identifier":"x","project":"none"}`)
			assert.Equal(t, "second", updated.text("name"))
			assert.Equal(t, created.at("dateCreated"), updated.at("dateCreated"))
			assert.GreaterOrEqual(t, updated.text("dateModified"), created.text("dateModified"))

			c.send(http.StatusOK, "DELETE", path, "", "Accept", "text/plain", "Content-Type", "")
			for _, method := range []string{"GET", "PUT", "DELETE"} {
				assert.Contains(t, c.refused(404, method, path, "{}"), id)
			}
			c.Get(created.text("uri"), "Accept", "text/turtle").Want(http.StatusGone)
		}
	}
}

func TestTheUUIDInTheURLWins(t *testing.T) {
	c := start(t)
	a, b := c.make("teams", "a"), c.make("teams", "b")
	assert.Equal(t, a, c.put("/teams/"+strings.ToUpper(a), `{"id":"`+b+`","name":"changed"}`).text("id"))
	assert.Equal(t, []string{"changed", "b"}, c.names("/teams"))
	c.refused(404, "PUT", "/teams/"+nobody, `{"id":"`+b+`","name":"x"}`)
	c.refused(404, "GET", "/releases/"+a, "")
	c.refused(404, "GET", "/teams/1", "")
	c.refused(400, "PUT", "/teams/"+a, `[{"name":"x"}]`)
}

func TestArraysAreCarriedOutInOrder(t *testing.T) {
	c := start(t)
	created := c.post("/changes", `[{"name":"c"},{"name":"a"},{"name":"b"},{"name":"d"}]`)
	assert.Equal(t, []string{"c", "a", "b", "d"}, created.each("name"))
	assert.Equal(t, []string{"1", "2", "3", "4"}, created.each("identifier"))
	ids := created.each("id")

	// Closed leads to In Progress only by way of Open.
	updated := c.put("/changes", `[{"id":"`+ids[1]+`","status":"Closed"},{"id":"`+ids[0]+`","name":"z"},
		{"id":"`+ids[1]+`","status":"Open"},{"id":"`+ids[1]+`","status":"In Progress"}]`)
	assert.Equal(t, []string{"Closed", "Open", "Open", "In Progress"}, updated.each("status"))
	assert.Equal(t, []string{"a", "z", "a", "a"}, updated.each("name"))

	c.send(200, "DELETE", "/changes/", `["`+ids[0]+`",`+string(created.at("2"))+`]`)
	assert.Equal(t, []string{"a", "d"}, c.names("/changes"))
	assert.Equal(t, "[]\n", c.post("/changes", `[]`).Body)
	c.send(200, "DELETE", "/changes", `[]`)
	assert.Contains(t, c.refused(400, "DELETE", "/changes", ""), `"id"`)
	assert.Equal(t, []string{"a", "d"}, c.names("/changes"))
}

func TestAnArrayIsAllOrNothingAndItsErrorNamesTheElement(t *testing.T) {
	c := start(t)
	id := c.make("changes", "kept")
	before := c.get("/changes").Body
	for _, bad := range []struct {
		status             int
		method, body, says string
	}{
		{400, "POST", `[{"name":"a"},{"description":"x"}]`, `At index 1 of the array: name is required`},
		{409, "POST", `[{"name":"a"},{"name":"b","release":"` + nobody + `"}]`, `At index 1 of the array ("b"): release refers to "` + nobody},
		{400, "POST", `[{"name":"a"},null]`, `At index 1 of the array: An element is a JSON object, and this is null`},
		{404, "PUT", `[{"id":"` + id + `","name":"a"},{"id":"` + nobody + `"}]`, `At index 1 of the array ("` + nobody + `"): None of the changes`},
		{400, "PUT", `[{"id":"` + id + `","name":"a"},{"name":"b"}]`, `At index 1 of the array ("b"): It is not clear which element`},
		{409, "PUT", `[{"id":"` + id + `","name":"a"},{"id":"` + id + `","status":"Gone"}]`, `"Gone" is not an allowed value of status`},
		{404, "DELETE", `["` + id + `","` + id + `"]`, `At index 1 of the array ("` + id + `")`},
		{400, "DELETE", `["` + id + `",7]`, `At index 1 of the array:`},
	} {
		refusal := c.send(bad.status, bad.method, "/changes", bad.body)
		assert.Contains(t, refusal.text("message"), bad.says)
		assert.Equal(t, "1", refusal.text("index"))
		assert.Equal(t, before, c.get("/changes").Body, bad.body)
	}
	assert.Contains(t, c.send(400, "POST", "/changes", `[{}]`, "Accept-Language", "de").text("message"), "Bei Index 0 des Arrays: name ist erforderlich")
	assert.Contains(t, c.refused(413, "POST", "/changes", "["+strings.Repeat(`{"name":"a"},`, 10_000)+"{}]"), "10001")
}

func TestAnArrayIsStoppedAtTheLimitOnTime(t *testing.T) {
	c := clientOf(t, servertest.StartWith(t, server.Options{Limits: server.Limits{QueryTime: time.Nanosecond}}))
	assert.Contains(t, c.refused(413, "POST", "/teams", `[{"name":"a"},{"name":"b"}]`), "--query-timeout")
	c.Get("/resources/1", "Accept", "text/turtle").Want(http.StatusNotFound)
}

func TestMediaTypes(t *testing.T) {
	c := start(t)
	for _, accept := range []string{"application/json", "application/json; charset=utf-8", "*/*", "application/*", "", "text/html, application/json;q=0.1"} {
		assert.Equal(t, "application/json", c.get("/teams", "Accept", accept).Header.Get("Content-Type"), accept)
	}
	for _, accept := range []string{"application/xml", "text/turtle", "application/json;q=0, */*"} {
		c.send(406, "GET", "/teams", "", "Accept", accept)
		c.send(406, "POST", "/teams", `{"name":"a"}`, "Accept", accept)
	}
	for _, contentType := range []string{"", "text/plain", "application/x-www-form-urlencoded", "application/ld+json"} {
		for _, method := range []string{"POST", "PUT", "DELETE"} {
			assert.Contains(t, c.send(415, method, "/teams", `{"name":"a"}`, "Content-Type", contentType).text("message"), "application/json")
		}
	}
	assert.Empty(t, c.names("/teams"))
	assert.Equal(t, "DELETE, GET, HEAD, OPTIONS, POST, PUT", c.send(405, "PATCH", "/teams/", "{}").Header.Get("Allow"))
	c.refused(404, "GET", "/teams/a/b/c/d", "")
}

func TestBodiesAreReadInTheirEncoding(t *testing.T) {
	c := start(t)
	for _, body := range []struct{ charset, bytes string }{
		{"", "\xef\xbb\xbf{\"name\":\"Gr\xc3\xbcn\"}\r\n"},
		{"", `{"name":"Gr\u00fcn"}`},
		{"; charset=ISO-8859-1", "{\"name\":\"Gr\xfcn\"}"},
		{"", "\xff\xfe" + strings.Join(strings.Split(`{"name":"Gr`, ""), "\x00") + "\x00\xfc\x00n\x00\"\x00}\x00"},
	} {
		assert.Equal(t, "Grün", c.send(201, "POST", "/teams", body.bytes, "Content-Type", "Application/JSON"+body.charset).text("name"))
	}
}

func TestBadJSONIsRefusedWithItsPlace(t *testing.T) {
	c := clientOf(t, servertest.StartWith(t, server.Options{Limits: server.Limits{BodyNesting: 3}}))
	for body, says := range map[string]string{
		"":                               "line 1, column 1: the document ends too early",
		"{\"name\": \"a\"":               "line 1, column 13: the document ends too early",
		"{\r\n\"näme\": 'a'}":            "line 2, column 9",
		"{\"name\": \"a\",\n}":           "line 1, column 13",
		`{"name":"a","name":"b"}`:        "line 1, column 13: duplicate",
		"{\"name\":\"a\"}\n{\"name\":1}": "line 2, column 1: expected the end",
		"{\"name\":\"Gr\xfcn\"}":         "line 1, column 12",
		`{"name":"\ud800"}`:              "line 1, column 10",
		`{"name":"a","x":[[[]]]}`:        "limit of 3 levels",
		`"a"`:                            `this is "a"`,
	} {
		assert.Contains(t, c.refused(400, "POST", "/teams", body), says, body)
	}
	assert.Empty(t, c.names("/teams"))
}

func TestValuesOfTheWrongKindAreRefused(t *testing.T) {
	c := start(t)
	team := c.make("teams", "t")
	path := "/releases/" + c.make("releases", "r")
	before := c.get(path).Body
	for member, says := range map[string]string{
		`"name":7`:                           "name cannot be 7. Give a string",
		`"name":["a"]`:                       "name cannot be […]",
		`"targetDate":"soon"`:                `targetDate cannot be "soon"`,
		`"targetDate":"01/02/2027"`:          "milliseconds",
		`"targetDate":true`:                  "milliseconds",
		`"targetDate":253402300800000`:       "9999",
		`"targetDate":1e400`:                 "9999",
		`"team":""`:                          "Give a UUID",
		`"team":"Sample Team"`:               `team cannot be "Sample Team"`,
		`"team":{"name":"t"}`:                "team cannot be {…}",
		`"team":{"id":7}`:                    "team cannot be 7",
		`"team":["` + team + `"]`:            "team cannot be […]",
		`"team":"` + nobody + `"`:            `team refers to "` + nobody + `", which does not exist`,
		`"team":"https://example.org/team"`:  "which does not exist",
		`"team":"` + c.URL + `/resources/9"`: "which does not exist",
		`"lifecycleModel":"` + team + `"`:    `lifecycleModel refers to "` + team + `", which is of the type teams. Choose one of the type lifecycleModels`,
		`"creator":[null]`:                   "creator cannot be null",
		`"properties":"a"`:                   `properties cannot be "a"`,
		`"properties":{"":"a"}`:              "cannot be a key",
	} {
		assert.Contains(t, c.refused(409, "PUT", path, `{"description":"x",`+member+`}`), says)
	}
	for _, name := range []string{`null`, `""`, `" "`} {
		assert.Contains(t, c.refused(400, "PUT", path, `{"name":`+name+`}`), "name is required")
	}
	assert.Equal(t, before, c.get(path).Body)
}

func TestDatesAreMillisecondsOrISO8601(t *testing.T) {
	c := start(t)
	for sent, want := range map[string]string{
		`1421171883574`: "1421171883574", `1421171883574.9`: "1421171883574", `1.421171883574e12`: "1421171883574", `0`: "0", `-1`: "-1",
		`"2015-01-13T18:58:03.574+01:00"`: "1421171883574", `"1970-01-02"`: "86400000",
		`"1970-01-01 00:00:01Z"`: "1000", `"1970-01-01T01:30:01.5+0130"`: "1500", `"1970-01-01 01:00:00 +01"`: "0", `"1970-01-01t00:01"`: "60000",
	} {
		assert.Equal(t, want, c.post("/releases", `{"name":"r","targetDate":`+sent+`}`).text("targetDate"), sent)
	}
	uri := c.post("/releases", `{"name":"r","targetDate":1421171883574}`).text("uri")
	assert.Equal(t, rdf.Typed("2015-01-13T17:58:03.574Z", vocab.XSDDateTime), c.Read(uri).Object(rdf.IRI(uri).Term(), vocab.OwnTargetDate))
}

func TestFormatsDifferOnlyInWhatTheyShow(t *testing.T) {
	c := startDemo(t)
	path := "/releases/" + sampleRelease
	detail, list := c.get(path+"?format=detail"), c.get(path+"?format=list")
	assert.Subset(t, detail.keys(), append(list.keys(), "applications", "properties"))
	assert.NotContains(t, list.keys(), "applications")
	for _, key := range list.keys() {
		if list.at(key).members() == nil {
			assert.Equal(t, detail.at(key), list.at(key), key)
		}
	}
	assert.Equal(t, []string{"id", "name", "uri"}, list.at("team").keys())
	assert.JSONEq(t, c.get("/teams/"+sampleTeam+"?format=list").Body, detail.text("team"))
	for _, query := range []string{"", "?format=", "?format=unheard-of"} {
		assert.Equal(t, detail.Body, c.get(path+query).Body)
	}
	assert.Equal(t, []string{"id", "name"}, c.post("/releases?format=name", `{"name":"r"}`).keys())
	assert.Equal(t, []string{"id", "name"}, c.put("/releases?format=name", `[{"id":"`+sampleRelease+`"}]`).at("0").keys())
	assert.Equal(t, list.Body, c.put(path+"?format=list", `{}`).Body)
}

func TestPreconditions(t *testing.T) {
	c := start(t)
	created := c.post("/releases", `{"name":"r"}`)
	path, application := "/releases/"+created.text("id"), c.make("applications", "a")
	first := c.Get(created.text("uri"), "Accept", "text/turtle").Header.Get("ETag")
	assert.Equal(t, resource.StateOf(first), created.State())

	c.make("changes", "c", `"release":"`+created.text("id")+`"`)
	assert.Equal(t, "1", c.get(path, "If-None-Match", created.Header.Get("ETag")).text("totalChanges"), "the count is part of the tag, but not of the state")

	second := c.send(200, "PUT", path, `{"name":"s"}`, "If-Match", first).Header.Get("ETag")
	c.send(412, "PUT", path, `{"name":"t"}`, "If-Match", first)
	c.send(412, "POST", path+"/applications/"+application, "", "If-Match", first)
	c.send(412, "DELETE", path, "", "If-Match", first)
	c.send(200, "DELETE", path, "", "If-Match", second)
}

func TestTheProjectOfANewElement(t *testing.T) {
	c := start(t)
	c.AddProject("north", catalog.ProjectSettings{})
	c.AddProject("south", catalog.ProjectSettings{})
	assert.Equal(t, []string{"main", "north"}, c.post("/teams", `[{"name":"m"},{"name":"n","project":"north"}]`).each("project"))
	assert.Equal(t, "south", c.post("/teams?project=south", `{"name":"s","project":"north"}`).text("project"))
	assert.Equal(t, []string{"n"}, c.names("/teams?project=north"))
	assert.Equal(t, []string{"m", "s"}, c.names("/teams?"+filter("project", "ne", "String", "north")))
	assert.Equal(t, []string{"s", "n", "m"}, c.names("/teams?orderField=project&sortType=desc"))
	c.refused(404, "POST", "/teams", `{"name":"x","project":"west"}`)
	c.refused(409, "POST", "/teams", `{"name":"x","project":7}`)

	assert.Equal(t, "south", c.as(c.AddUser("one", access.CanWrite, "south")).post("/teams", `{"name":"x"}`).text("project"))
	assert.Contains(t, c.as(c.AddUser("two", access.CanWrite, "north", "south")).refused(400, "POST", "/teams", `{"name":"x"}`), "north, south")
}
