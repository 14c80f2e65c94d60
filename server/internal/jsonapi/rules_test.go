package jsonapi_test

import (
	"fmt"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/format/rdfio"
	"oslcd/rdf"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestRelations(t *testing.T) {
	c := start(t)
	release := "/releases/" + c.make("releases", "r")
	relation := release + "/applications"
	ids := c.post("/applications", `[{"name":"b"},{"name":"a"},{"name":"c"}]`).each("id")

	assert.Contains(t, c.refused(404, "POST", relation, `["`+ids[0]+`","`+nobody+`"]`), "At index 1")
	assert.Empty(t, c.names(relation))
	c.send(200, "POST", relation+"/", `["`+ids[0]+`",{"id":"`+ids[1]+`"}]`)
	tag := c.get(release).Header.Get("ETag")
	c.send(200, "POST", relation+"/"+ids[0]+"/", "")
	assert.Equal(t, tag, c.get(release).Header.Get("ETag"), "adding what is there changes nothing")

	assert.Equal(t, []string{"b", "a"}, c.names(relation+"/name"))
	page := c.get(relation + "?orderField=name&rowsPerPage=1&pageNumber=1")
	assert.Equal(t, []string{"a"}, page.each("name"))
	assert.Equal(t, "0-0/2", page.Header.Get("Content-Range"))
	assert.Equal(t, c.get("/applications/"+ids[1]).Body, c.get(relation+"/"+ids[1]).Body)
	assert.Equal(t, []string{"r"}, c.names("/applications/"+ids[1]+"/releases"))

	for _, method := range []string{"GET", "DELETE"} {
		assert.Contains(t, c.refused(404, method, relation+"/"+ids[2], ""), `"c" is not among the applications of "r"`)
	}
	c.refused(404, "POST", relation+"/"+c.make("teams", "t"), "")
	c.refused(404, "POST", "/releases/"+nobody+"/applications/"+ids[0], "")
	assert.Contains(t, c.refused(404, "GET", release+"/apps", ""), "applications")
	c.refused(400, "DELETE", relation, "")
	c.send(200, "DELETE", relation, `["`+ids[0]+`","`+ids[1]+`"]`)
	assert.Equal(t, "[]", c.get(release).text("applications"))
}

func TestTheChangesOfARelease(t *testing.T) {
	c := start(t)
	first, second := "/releases/"+c.make("releases", "first"), "/releases/"+c.make("releases", "second")
	change := c.make("defects", "d")
	totals := func() []string { return c.get("/releases").each("totalChanges") }

	c.send(200, "POST", first+"/changes/"+change, "")
	assert.Equal(t, []string{"1", "0"}, totals())
	c.send(200, "POST", second+"/changes/"+change, "")
	assert.Equal(t, []string{"0", "1"}, totals())
	c.Create("changes", `<> dcterms:title "by OSLC" ; oslcd:release <`+c.get(second).text("uri")+`> .`)
	assert.Equal(t, []string{"d", "by OSLC"}, c.names(second+"/changes"))
	assert.Equal(t, []string{"0", "2"}, totals())
	c.send(200, "DELETE", second+"/changes/"+change, "")
	assert.NotContains(t, c.get("/changes/"+change).keys(), "release")
	assert.Equal(t, []string{"0", "1"}, totals())
}

func TestDeletingLeavesNoDanglingReference(t *testing.T) {
	c := startDemo(t)
	var gone []string
	for _, kind := range []string{"releases", "changeTypes", "applications", "teams", "initiatives", "lifecycleModels", "requirements", "users", "defects"} {
		element := c.get("/" + kind).at("1")
		gone = append(gone, element.text("id"), element.text("uri")+`"`)
		if kind == "teams" { // the rule holds in every protocol
			c.Turtle("DELETE", element.text("uri"), "").Want(http.StatusOK)
		} else {
			c.send(200, "DELETE", "/"+kind+"/"+element.text("id"), "")
		}
	}
	kinds := Doc(c.Get("/api").Want(http.StatusOK).Body).at("types").keys()
	require.Contains(t, kinds, "changes")
	for _, kind := range kinds {
		list := c.get("/" + kind).Body
		for _, name := range gone {
			assert.False(t, strings.Contains(list, name), "the %s still have %s", kind, name)
		}
	}
	assert.Len(t, c.get("/changes?"+filter("release", "notnull", "UUID")).items(), 30-2-14-1, "all but the unplanned, those of 1.1 and the defect")
	assert.Empty(t, servertest.Values(c.Read("/resources/12"), vocab.OwnRelease))
	assert.Empty(t, servertest.Values(c.Read("/resources/61"), vocab.Own+"team"))
	assert.Contains(t, servertest.Values(c.Read("/resources/1"), vocab.DCContributor), c.URL+"/resources/54", "OSLC's own links stay in the graph")
}

func reservation(environment string, from, to int) string {
	return fmt.Sprintf(`{"name":"%d to %d","environment":%q,"startDate":%[1]d,"endDate":%[2]d}`, from, to, environment)
}

func TestReservationsCannotOverlap(t *testing.T) {
	c := start(t)
	const path = "/environmentReservations"
	bench, garden := c.make("environments", "bench"), c.make("environments", "garden")
	held := c.post(path, reservation(bench, 100, 200)).text("id")
	for _, span := range [][2]int{{100, 200}, {50, 101}, {199, 300}, {120, 130}, {0, 999}} {
		assert.Contains(t, c.refused(409, "POST", path, reservation(bench, span[0], span[1])), `that of "100 to 200" (/resources/3), which has the same environment`)
	}
	for _, span := range [][2]int{{500, 500}, {600, 500}} {
		assert.Contains(t, c.refused(409, "POST", path, reservation(bench, span[0], span[1])), "endDate must be later than startDate")
	}
	assert.Contains(t, c.refused(400, "POST", path, `{"startDate":1,"endDate":2}`), "environment is required")
	assert.Equal(t, "1", c.send(409, "POST", path, "["+reservation(bench, 700, 800)+","+reservation(bench, 799, 900)+"]").text("index"))

	ids := c.post(path, "["+reservation(bench, 50, 100)+","+reservation(bench, 200, 800)+","+reservation(garden, 100, 200)+"]").each("id")
	c.put(path+"/"+held, `{"startDate":110}`)
	c.refused(409, "PUT", path+"/"+held, `{"endDate":201}`)
	c.refused(409, "PUT", path+"/"+held, `{"environment":"`+garden+`"}`)
	c.refused(409, "POST", "/environments/"+garden+path+"/"+held, "")
	c.send(200, "DELETE", path+"/"+ids[2], "")
	c.put(path+"/"+held, `{"environment":"`+garden+`"}`)

	assert.Contains(t, c.refused(409, "DELETE", "/environments/"+garden, ""), `since "100 to 200" (/resources/3) needs it as its environment.`)
	c.send(200, "DELETE", path+"/"+held, "")
	c.send(200, "DELETE", "/environments/"+garden, "")
}

func TestOnlyOneOfConcurrentReservationsWins(t *testing.T) {
	c := start(t)
	bench := c.make("environments", "bench")
	var won, lost atomic.Int32
	var rivals sync.WaitGroup
	for n := range 16 {
		rivals.Go(func() {
			switch c.Do("POST", "/api/environmentReservations", reservation(bench, n, 100+n), "Content-Type", "application/json").Status {
			case http.StatusCreated:
				won.Add(1)
			case http.StatusConflict:
				lost.Add(1)
			}
		})
	}
	rivals.Wait()
	assert.Equal(t, []int32{1, 15}, []int32{won.Load(), lost.Load()})
}

// slot returns, in Turtle, a reservation of ex:bench between two hours.
func slot(subject string, from, to int) string {
	return fmt.Sprintf(`%s a oslcd:EnvironmentReservation ; oslcd:environment ex:bench ;
		oslcd:startDate "2027-01-01T%02d:00:00+01:00"^^xsd:dateTime ; oslcd:endDate "2027-01-01T%02d:00:00+01:00"^^xsd:dateTime . `, subject, from, to)
}

func TestTheRulesHoldInOSLC(t *testing.T) {
	c := start(t)
	c.Import("main", `ex:bench a oslcd:Environment ; dcterms:title "bench" . `+slot("ex:a", 8, 10))
	local := strings.NewReplacer("ex:bench", "</resources/1>")
	assert.Contains(t, c.Turtle("POST", "/projects/main/environmentReservations", local.Replace(slot("<>", 9, 11))).Want(409).Body, "overlaps")
	c.Create("environmentReservations", local.Replace(slot("<>", 10, 11)))
	c.Turtle("DELETE", "/resources/1", "").Want(http.StatusConflict)
	for target, says := range map[string]string{"</resources/99>": "does not exist", "ex:release": "does not exist", "</resources/1>": "of the type oslcd:Environment"} {
		assert.Contains(t, c.Turtle("POST", "/projects/main/changes", `<> dcterms:title "c" ; oslcd:release `+target+` .`).Want(409).Body, says)
	}
}

func TestTheRulesHoldInAnImport(t *testing.T) {
	c := start(t)
	tryImport := func(turtle string) error {
		quads := rdf.NewReader(strings.NewReader(servertest.Prefixes+turtle), rdf.Turtle, rdf.ReadOptions{})
		_, err := rdfio.Import(t.Context(), c.Service, access.Operator, []rdfio.Source{{Name: "file", Quads: quads}}, rdfio.Options{BaseURL: new(baseurl.Base)})
		return err
	}
	const change, bench = `ex:c a oslc_cm:ChangeRequest ; dcterms:title "c" ; oslcd:release ex:r . `, `ex:bench a oslcd:Environment ; dcterms:title "bench" . `
	const team = `ex:r a oslcd:Team ; dcterms:title "t" . `
	for turtle, says := range map[string]string{
		change:        "ns#c>: oslcd:release refers to <https://example.org/ns#r>, which does not exist",
		change + team: "ns#c>: oslcd:release refers to </resources/2>, which is of the type oslcd:Team",
		team + change: "which is of the type oslcd:Team",
		slot("ex:a", 8, 12) + slot("ex:b", 13, 14) + slot("ex:d", 11, 13) + bench: "ns#d>: The time overlaps that of <https://example.org/ns#a>",
	} {
		assert.ErrorContains(t, tryImport(turtle), says)
	}
	assert.Empty(t, c.names("/changes"))

	require.NoError(t, tryImport(change+slot("ex:a", 8, 10)+slot("ex:b", 10, 12)+bench+`ex:r a oslcd:Release ; dcterms:title "r" .`))
	assert.ErrorContains(t, tryImport(slot("ex:d", 11, 13)), "overlaps")
	assert.ErrorContains(t, tryImport(slot("ex:a", 8, 11)+slot("ex:b", 10, 12)), "overlaps")
	require.NoError(t, tryImport(slot("ex:a", 10, 12)+slot("ex:b", 8, 10)), "two may change places")
	assert.Equal(t, []string{"1798794000000", "1798786800000"}, c.get("/environmentReservations").each("startDate"))
}
