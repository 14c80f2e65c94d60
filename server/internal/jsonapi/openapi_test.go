package jsonapi_test

import (
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/testenv"
	"oslcd/server/internal/servertest"
)

// The client of all other tests validates each response too.

func TestEveryDescribedReadAnswersAsDescribed(t *testing.T) {
	c := startDemo(t)
	description, err := openapi3.NewLoader().LoadFromData([]byte(c.Get("/api/openapi.json").Body))
	require.NoError(t, err)
	reads, ids := 0, map[string]string{}
	for _, path := range description.Paths.Keys() {
		kind := strings.Split(path, "/")[1]
		if strings.Contains(path, "/{document}/reviews") { // which are not below /api, and have a test of their own
			continue
		}
		if description.Paths.Value(path).Get == nil || kind == "deleted" || strings.HasSuffix(path, "/{key}") { // of which the demo has none
			continue
		}
		if ids[kind] == "" {
			ids[kind] = c.get("/" + kind + "/name").text("0.id")
		}
		if ids[kind] == "" {
			needs := map[string]string{"testExecutionRecords": `,"runsTestCase":"urn:example:case"`, "testResults": `,"reportsOnTestCase":"urn:example:case"`}
			ids[kind] = c.post("/"+kind, `{"name":"Of a kind that the demo lacks"`+needs[kind]+`}`).text("id")
		}
		path = strings.Replace(path, "{id}", ids[kind], 1)
		if history, ok := strings.CutSuffix(path, "/{version}"); ok {
			path = history + "/" + c.get(history).text("0.version")
		}
		if outline, ok := strings.CutSuffix(path, "/{place}"); ok {
			path = outline + "/" + c.get(outline).text("0.place")
		}
		if relation, ok := strings.CutSuffix(path, "/{relatedId}"); ok {
			related := c.get(relation + "/name").text("0.id")
			path = relation + "/" + related
			if related == "" {
				continue
			}
		}
		for _, format := range []string{"detail", "list", "name"} {
			c.get(path + "?rowsPerPage=3&format=" + format)
			reads++
		}
	}
	assert.Greater(t, reads, 500)
}

func TestCSVIsDescribedWhereItIsServed(t *testing.T) {
	c := startDemo(t)
	description, err := openapi3.NewLoader().LoadFromData([]byte(c.Get("/api/openapi.json").Body))
	require.NoError(t, err)
	for path, want := range map[string]bool{
		"/releases": true, "/releases/name": true, "/releases/{id}/changes": true, "/releases/{id}/changes/name": true, "/releases/{id}": false,
	} {
		served := c.Get("/api"+strings.Replace(path, "{id}", sampleRelease, 1), "Accept", "text/csv").MediaType()
		assert.Equal(t, want, served == "text/csv", path)
		assert.Equal(t, want, description.Paths.Value(path).Get.Responses.Status(200).Value.Content["text/csv"] != nil, path)
	}
}

func TestEachFormatHasItsOwnSchema(t *testing.T) {
	c := startDemo(t)
	description, err := openapi3.NewLoader().LoadFromData([]byte(c.Get("/api/openapi.json").Body))
	require.NoError(t, err)
	schemas := map[string]string{"detail": "ReleaseDetail", "list": "ReleaseSummary", "name": "Name"}
	for format := range schemas {
		value, err := openapi3filter.JSONBodyDecoder(strings.NewReader(c.get("/releases/"+sampleRelease+"?format="+format).Body), nil, nil, nil)
		require.NoError(t, err)
		for other, name := range schemas {
			assert.Equal(t, other == format, description.Components.Schemas[name].Value.VisitJSON(value) == nil, "%s as %s", format, name)
		}
	}
	for body, valid := range map[string]bool{
		`{"name":"r","team":{"id":"` + sampleTeam + `","name":"x"},"lifecycleModel":"` + sampleLifecycle + `","BadProperty":1}`: true,
		`{"team":null,"targetDate":null,"properties":{"a":"b","c":null}}`:                                                       true,
		`{"name":null}`: false, `{"team":7}`: false, `{"properties":{"a":1}}`: false,
	} {
		value, err := openapi3filter.JSONBodyDecoder(strings.NewReader(body), nil, nil, nil)
		require.NoError(t, err)
		assert.Equal(t, valid, description.Components.Schemas["ReleaseInput"].Value.VisitJSON(value) == nil, body)
	}
}

func TestTheDescriptionCatchesAWrongResponse(t *testing.T) {
	c := startDemo(t)
	path := "/releases/" + sampleRelease
	for right, wrong := range map[string]string{
		`"totalChanges":3`: `"totalChanges":"3"`, `"targetDate"`: `"target"`, `"name":"Sample Team"`: `"name":7`, `,"properties":{}`: `,"properties":{"a":1}`,
	} {
		response := c.get(path).Response
		require.Contains(t, response.Body, right)
		response.Body = strings.Replace(response.Body, right, wrong, 1)
		assert.Error(t, c.validate("GET", path, response), wrong)
	}
}

func TestPublishedShapesAreServedAndDescribed(t *testing.T) {
	s := servertest.Start(t)
	s.AddShapes("qm.ttl", testenv.ReadShared(t, "oslc/quality-management-shapes.ttl"))
	c := clientOf(t, s)
	requirement := c.make("requirements", "No leaks")
	testCase := c.post("/testCases", `{"name":"Drip test","validatesRequirement":["`+requirement+`"]}`)
	assert.Equal(t, "No leaks", testCase.text("validatesRequirement.0.name"))
	assert.NotContains(t, testCase.keys(), "serviceProvider")
}
