package jsonapi_test

import (
	"encoding/json"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/server/internal/servertest"
)

func arrayOf(t *testing.T, ids ...string) string {
	text, err := json.Marshal(ids)
	require.NoError(t, err)
	return string(text)
}

// stored returns how many versions of records the requests in change add to the log.
func (c *client) stored(change func()) int {
	version := func() (n int) {
		require.NoError(c.T, c.Service.Read(c.T.Context(), access.Caller{}, func(r *resource.Reader) error {
			n = int(r.Version())
			return nil
		}))
		return n
	}
	before := version()
	change()
	return version() - before
}

func TestAnArrayStoresAnElementWithManyLinksOnce(t *testing.T) {
	c := start(t)
	relation := "/releases/" + c.make("releases", "r") + "/applications"
	names := c.numbered("applications", 40)
	ids := c.get("/applications/name").each("id")

	assert.Equal(t, 1, c.stored(func() { c.send(200, "POST", relation, arrayOf(t, append(ids, ids[0])...)) }))
	assert.Equal(t, names, c.get("/releases").at("0.applications").each("name"))
	assert.Equal(t, "2", c.send(404, "DELETE", relation, arrayOf(t, ids[0], ids[1], ids[0])).text("index"))
	assert.Equal(t, 1, c.stored(func() { c.send(200, "DELETE", relation, arrayOf(t, ids[:10]...)) }))
	assert.Equal(t, names[10:], c.names(relation))

	assert.Equal(t, "2", c.send(404, "DELETE", "/applications", arrayOf(t, ids[10], ids[11], ids[10])).text("index"))
	assert.Equal(t, 35+1, c.stored(func() { c.send(200, "DELETE", "/applications", arrayOf(t, ids[:35]...)) }))
	assert.Equal(t, names[35:], c.names(relation))
	assert.Equal(t, 5, strings.Count(c.Get(c.get("/releases").text("0.uri"), "Accept", "application/n-triples").Body, "#includesApplication>"))
}

func TestAnArrayCannotDeleteTheLastOfRequiredLinks(t *testing.T) {
	s := servertest.Start(t)
	s.AddShapes("audits.ttl", `ex:Review a oslc:ResourceShape ; oslc:describes ex:Audit ; dcterms:title "Audit" ; oslcd:collection "audits" ;
		oslc:property [ oslc:propertyDefinition ex:by ; oslc:name "by" ; oslc:occurs oslc:One-or-many ;
			oslc:valueType oslc:Resource ; oslc:range oslcd:Team ; oslcd:mustExist true ] .`)
	c := clientOf(t, s)
	c.numbered("teams", 3)
	ids := c.get("/teams/name").each("id")
	audit := "/audits/" + c.post("/audits", `{"by":`+arrayOf(t, ids...)+`}`).text("id")

	assert.Equal(t, "2", c.send(409, "DELETE", "/teams", arrayOf(t, ids...)).text("index"))
	c.send(200, "DELETE", "/teams", arrayOf(t, ids[:2]...))
	assert.Equal(t, ids[2:], c.get(audit).at("by").each("id"))
}

func TestACycleOfParentsNamesItsPlaceInTheArray(t *testing.T) {
	c := start(t)
	a, b, other := c.make("changes", "a"), c.make("changes", "b"), c.make("changes", "other")
	under := func(child, parent string) string { return `{"id":"` + child + `","parent":["` + parent + `"]}` }
	refusal := c.send(409, "PUT", "/changes", "["+under(other, a)+","+under(b, a)+","+under(a, b)+"]")
	assert.Equal(t, "2", refusal.text("index"))
	assert.Contains(t, refusal.text("message"), strconv.Quote(a))
	assert.Empty(t, c.names("/changes/"+a+"/children"))
}

func TestAnOverlapWithinAnArrayNamesBothPlaces(t *testing.T) {
	c := start(t)
	bench := c.make("environments", "bench")
	body := "[" + reservation(bench, 1, 2) + "," + reservation(bench, 5, 9) + "," + reservation(bench, 8, 10) + "]"
	assert.Contains(t, c.refused(409, "POST", "/environmentReservations", body),
		`At index 2 of the array ("8 to 10"): The time overlaps that of element 1 of the array, which`)
	assert.Contains(t, c.send(409, "POST", "/environmentReservations", body, "Accept-Language", "de").text("message"), "Element 1 des Arrays")
}
