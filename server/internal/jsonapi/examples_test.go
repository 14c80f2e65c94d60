package jsonapi_test

import (
	"net/http"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// These tests run the examples of the REST conventions, in their order.

// startWithSampleChange adds the change that the examples speak of to the demo.
func startWithSampleChange(t *testing.T) *client {
	c := startDemo(t)
	c.Import("main", `<urn:uuid:`+sampleChange+`> a oslc_cm:ChangeRequest ; dcterms:title "Untitled" .`)
	c.put("/changes/", `{"id": "`+sampleChange+`", "name": "New Feature", "description": "", "status": "In Progress",
		"type": {"id": "`+featureType+`", "name": "Feature", "icon": "feature"}}`)
	return c
}

func TestExampleTopLevelURLs(t *testing.T) {
	c := startDemo(t)
	for kind, count := range map[string]int{
		"changeTypes": 3, "environmentReservations": 3, "applications": 3, "changes": 30, "releases": 3, "teams": 2,
		"initiatives": 2, "lifecycleModels": 2, "environments": 2, "requirements": 22, "users": 6,
	} {
		list := c.get("/" + kind + "/")
		assert.Len(t, list.items(), count, kind)
		assert.Equal(t, list.Body, c.get("/"+kind).Body)
		assert.Equal(t, c.URL+"/api/"+kind+"/", Doc(c.Get("/api/").Body).text("types."+kind))
	}
	assert.Contains(t, c.refused(404, "GET", "/changetypes/", ""), "changeTypes")
}

const browser = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"

func TestExampleJSONInABrowser(t *testing.T) {
	c := startDemo(t)
	for _, accept := range []string{browser, "text/html"} {
		for _, query := range []string{"?json", "?json=", "?json=false"} {
			assert.Len(t, c.get("/applications/"+query, "Accept", accept).items(), 3)
			assert.Equal(t, "Sample Release", c.get("/releases/"+sampleRelease+query, "Accept", accept).text("name"))
		}
		assert.Contains(t, c.send(406, "GET", "/applications/", "", "Accept", accept).text("message"), "?json")
		c.send(406, "POST", "/applications/?json", `{"name":"a"}`, "Accept", accept)
	}
	assert.Len(t, c.get("/applications").items(), 3, "a refused POST makes nothing")
}

func TestExampleSampleRelease(t *testing.T) {
	release := startDemo(t).get("/releases/00000000-0000-0000-0000-000000000036/")
	assert.Equal(t, `"`+sampleRelease+`"`, string(release.at("id")))
	for path, want := range map[string]string{
		"name": "Sample Release", "team.id": sampleTeam, "lifecycleModel.id": sampleLifecycle, "totalChanges": "3",
		"targetDate": "1811851200000", "dateCreated": "1791194820000", "dateModified": "1791194820000",
	} {
		assert.Equal(t, want, release.text(path), path)
	}
}

func TestExampleNameFormat(t *testing.T) {
	c := startDemo(t)
	list := c.get("/applications/name")
	assert.Equal(t, []string{"Controller firmware", "Phone app", "Cloud service"}, list.each("name"))
	assert.Equal(t, []string{"id", "name"}, list.at("0").keys())
	assert.Equal(t, list.Body, c.get("/applications/name/").Body)
	assert.Equal(t, list.Body, c.get("/applications/?format=name").Body)
}

func TestExampleIgnoredInput(t *testing.T) {
	c := startDemo(t)
	noisy := c.post("/releases/", `{"name": "New Release", "team": {"id": "`+sampleTeam+`", "name": "Not the actual Team name"},
		"lifecycleModel": "`+sampleLifecycle+`", "totalChanges": 42, "BadProperty": "xxxx"}`)
	plain := c.post("/releases/", `{"name": "New Release", "team": "`+sampleTeam+`", "lifecycleModel": "`+sampleLifecycle+`"}`)
	require.Equal(t, plain.keys(), noisy.keys())
	for _, key := range []string{"name", "team", "lifecycleModel", "totalChanges", "properties"} {
		assert.Equal(t, plain.at(key), noisy.at(key), key)
	}
	assert.Equal(t, "0", noisy.text("totalChanges"))
	assert.Equal(t, "Sample Team", c.get("/teams/"+sampleTeam).text("name"))
	assert.NotContains(t, c.Get(noisy.text("uri"), "Accept", "text/turtle").Want(http.StatusOK).Body, "xxxx")
}

func TestExampleUpdateAndClear(t *testing.T) {
	c := startWithSampleChange(t)
	unchanged := func(change reply) {
		for path, want := range map[string]string{
			"id": `"` + sampleChange + `"`, "name": `"New Feature"`, "description": `""`, "status": `"In Progress"`,
			"type.id": `"` + featureType + `"`, "type.name": `"Feature"`, "type.icon": `"feature"`,
		} {
			assert.Equal(t, want, string(change.at(path)), path)
		}
	}
	unchanged(c.get("/changes/" + sampleChange))
	for _, path := range []string{"/changes/" + sampleChange + "/", "/changes/"} {
		planned := c.put(path, `{"id": "`+sampleChange+`", "release": "`+sampleRelease+`"}`)
		unchanged(planned)
		assert.Equal(t, sampleRelease, planned.text("release.id"))
		assert.Equal(t, "4", planned.text("release.totalChanges"))

		cleared := c.put(path, `{"id": "`+sampleChange+`", "release": null}`)
		unchanged(cleared)
		assert.NotContains(t, cleared.keys(), "release")
	}
}

func TestExampleReferences(t *testing.T) {
	c := startWithSampleChange(t)
	for _, reference := range []string{
		`"` + sampleRelease + `"`,
		`{"id":"` + sampleRelease + `"}`,
		`{"id":"` + sampleRelease + `", "name":"Sample Release"}`,
		`{"id":"` + sampleRelease + `", "name":"Not the actual Release name"}`,
	} {
		c.put("/changes/"+sampleChange, `{"release": null}`)
		change := c.put("/changes/"+sampleChange, `{"id": "`+sampleChange+`", "release": `+reference+`}`)
		assert.Equal(t, sampleRelease, change.text("release.id"), reference)
		assert.Equal(t, "Sample Release", change.text("release.name"), reference)
	}
}

func TestExampleApplicationsOfARelease(t *testing.T) {
	c := startDemo(t)
	application, relation := c.make("applications", "Gateway"), "/releases/"+sampleRelease+"/applications"
	for _, value := range []string{`["` + application + `"]`, `[]`, `null`} {
		assert.Equal(t, []string{"Phone app"}, c.put("/releases/"+sampleRelease, `{"applications": `+value+`}`).at("applications").each("name"))
	}
	assert.Equal(t, "[]", c.post("/releases", `{"name": "r", "applications": ["`+application+`"]}`).text("applications"))

	c.send(http.StatusOK, "POST", relation+"/"+application, "")
	assert.Equal(t, []string{"Phone app", "Gateway"}, c.names(relation))
	c.send(http.StatusOK, "DELETE", relation+"/"+application, "")
	assert.Equal(t, []string{"Phone app"}, c.names(relation))
	assert.Equal(t, "Gateway", c.get("/applications/"+application).text("name"))
}

func TestExampleTeamsOfAnApplication(t *testing.T) {
	c := startDemo(t)
	other := c.make("teams", "Other")
	application := c.post("/applications", `{"name": "Gateway", "teams": ["`+other+`", "`+sampleTeam+`"]}`)
	path := "/applications/" + application.text("id")
	assert.Equal(t, []string{other, sampleTeam}, application.at("teams").each("id"))
	assert.Equal(t, []string{sampleTeam, other}, c.put(path, `{"teams": [{"id": "`+sampleTeam+`"}, "`+other+`"]}`).at("teams").each("id"))
	assert.Equal(t, []string{other}, c.put(path, `{"teams": ["`+other+`"]}`).at("teams").each("id"))
	for _, method := range []string{"POST", "DELETE"} {
		assert.Contains(t, c.refused(405, method, path+"/teams/"+other, ""), "PUT of the array teams on one of the applications")
		assert.Contains(t, c.refused(405, method, "/teams/"+other+path, ""), "PUT of the array teams on one of the applications")
	}
	assert.Equal(t, "[]", c.put(path, `{"teams": null}`).text("teams"))
}

func TestExampleKeyValueProperties(t *testing.T) {
	c := startWithSampleChange(t)
	path, all := "/changes/"+sampleChange, `{"first":"first value", "second":"second value", "third":"third value"}`
	assert.JSONEq(t, all, c.put(path, `{"id": "`+sampleChange+`", "name": "New Feature", "description": "", "status": "In Progress",
		"type": {"id":"`+featureType+`", "name":"Feature", "icon":"feature"}, "properties": `+all+`}`).text("properties"))
	assert.JSONEq(t, all, c.put(path, `{"name": "Renamed", "properties": {}}`).text("properties"))
	assert.JSONEq(t, `{"first":"first value", "third":"", "fourth":"4"}`,
		c.put(path, `{"properties": {"second": null, "third": "", "fourth": "4", "never there": null}}`).text("properties"))
	for _, value := range []string{`1`, `true`, `["a"]`, `{"a":"b"}`} {
		assert.Contains(t, c.refused(409, "PUT", path, `{"properties": {"first": null, "fifth": `+value+`}}`), "properties.fifth cannot be")
	}
	assert.Equal(t, "first value", c.get(path).text("properties.first"))
	assert.Equal(t, "{}", c.put(path, `{"properties": null}`).text("properties"))
}

// numbered creates elements named 0, 1, 2, …, and returns their names.
func (c *client) numbered(kind string, count int) (names []string) {
	body := "["
	for n := range count {
		names, body = append(names, strconv.Itoa(n)), body+`{"name":"`+strconv.Itoa(n)+`"},`
	}
	c.post("/"+kind+"?format=name", body[:len(body)-1]+"]")
	return names
}

func TestExamplePagination(t *testing.T) {
	c := start(t)
	applications := c.numbered("applications", 7)
	assert.Equal(t, applications[:5], c.names("/applications/?rowsPerPage=5&pageNumber=1"))
	assert.Equal(t, applications[:5], c.get("/applications/", "Range", "items=0-4").each("name"))

	for _, step := range []struct {
		more int
		want string
	}{{3, "0-2/3"}, {7, "0-4/10"}} {
		c.numbered("changes", step.more)
		assert.Equal(t, step.want, c.get("/changes/", "Range", "items=0-4").Header.Get("Content-Range"))
		assert.Equal(t, step.want, c.get("/changes/?rowsPerPage=5&pageNumber=1").Header.Get("Content-Range"))
	}
}

func TestExampleSorting(t *testing.T) {
	c := start(t)
	for _, name := range []string{"C", "A", "D", "B"} {
		release := `"release":"` + c.make("releases", name) + `"`
		c.make("changes", name+"1", release)
		c.make("changes", name+"2", release)
	}
	page := c.get("/changes/?format=detail&rowsPerPage=5&pageNumber=1&orderField=release.name&sortType=asc")
	assert.Equal(t, []string{"A1", "A2", "B1", "B2", "C1"}, page.each("name"))
	assert.Equal(t, []string{"A", "A", "B", "B", "C"}, page.each("release.name"))
	assert.Equal(t, "0-4/8", page.Header.Get("Content-Range"))
}

func TestExampleFiltering(t *testing.T) {
	c := start(t)
	c.Import("main", `
		ex:d a oslcd:Release ; dcterms:title "much later" ; dcterms:created "2020-01-01T00:00:00Z"^^xsd:dateTime .
		ex:a a oslcd:Release ; dcterms:title "before" ; dcterms:created "2015-01-13T17:58:03.573Z"^^xsd:dateTime .
		ex:b a oslcd:Release ; dcterms:title "at" ; dcterms:created "2015-01-13T17:58:03.574Z"^^xsd:dateTime .
		ex:c a oslcd:Release ; dcterms:title "after" ; dcterms:created "2015-01-13T17:58:03.575Z"^^xsd:dateTime .`)
	const example = "/releases/?filterFields=dateCreated&filterType_dateCreated=gt&filterClass_dateCreated=Long" +
		"&filterValue_dateCreated=1421171883574&orderField=dateCreated&sortType=asc"
	assert.Equal(t, []string{"after", "much later"}, c.names(example))
	assert.Equal(t, []string{"much later"}, c.names(example+"&filterFields=name&filterType_name=like&filterClass_name=String&filterValue_name=late"))
}
