package jsonapi_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestPages(t *testing.T) {
	c := start(t)
	assert.Equal(t, "*/0", c.get("/teams", "Range", "items=0-4").Header.Get("Content-Range"))
	all := c.numbered("teams", 7)
	for _, page := range []struct {
		query, header string
		want          []string
		contentRange  string
	}{
		{"rowsPerPage=3&pageNumber=2", "", all[3:6], "3-5/7"},
		{"rowsPerPage=3&pageNumber=3", "", all[6:], "6-6/7"},
		{"rowsPerPage=3&pageNumber=4", "", all[:0], "*/7"},
		{"rowsPerPage=999&pageNumber=99999999999999999999", "", all[:0], "*/7"},
		{"rowsPerPage=2", "items=4-5", all[:2], "0-1/7"},
		{"", "items=2-2", all[2:3], "2-2/7"},
		{"", "items=5-", all[5:], "5-6/7"},
		{"", "Items = 5 - 99999999999999999999", all[5:], "5-6/7"},
		{"", "items=7-9", all[:0], "*/7"},
		{"", "bytes=0-4", all, ""},
		{"orderField=name&sortType=desc&" + filter("name", "lt", "String", "5"), "items=1-2", []string{"3", "2"}, "1-2/5"},
	} {
		got := c.get("/teams?"+page.query, "Range", page.header)
		assert.Equal(t, page.want, got.each("name"), page)
		assert.Equal(t, page.contentRange, got.Header.Get("Content-Range"), page)
	}
	for query, says := range map[string]string{
		"rowsPerPage=0&pageNumber=1": "rowsPerPage", "rowsPerPage=5&pageNumber=0": "pageNumber", "rowsPerPage=x": "rowsPerPage", "pageNumber=2": "rowsPerPage is missing",
	} {
		assert.Contains(t, c.refused(400, "GET", "/teams?"+query, ""), says)
	}
	for _, header := range []string{"items=4-0", "items=-3", "items=a-b", "items=3", "items=0-1,3-4"} {
		assert.Contains(t, c.send(400, "GET", "/teams", "", "Range", header).text("message"), "items=0-4")
	}
}

func TestALargePageIsLoweredAndAWholeListIsStreamed(t *testing.T) {
	c := start(t)
	all := c.numbered("changes", 1200)
	assert.Equal(t, "1000-1199/1200", c.get("/changes/name?rowsPerPage=5000&pageNumber=2").Header.Get("Content-Range"))
	assert.Equal(t, "100-1099/1200", c.get("/changes/name", "Range", "items=100-5000").Header.Get("Content-Range"))
	whole := c.Get("/api/changes").Want(200)
	require.Greater(t, len(whole.Body), 800_000, "it takes several pieces")
	assert.Equal(t, all, Doc(whole.Body).each("name"))
}

// startWithFour has four changes, whose names tell them apart by their first letters.
func startWithFour(t *testing.T) *client {
	c := start(t)
	c.Import("main", `
		<urn:uuid:`+sampleTeam+`> a oslcd:Team ; dcterms:title "Team" .
		<urn:uuid:`+sampleRelease+`> a oslcd:Release ; dcterms:title "Zulu" ; oslcd:team <urn:uuid:`+sampleTeam+`> .
		ex:early a oslcd:Release ; dcterms:title "Yankee" .
		ex:c a oslc_cm:ChangeRequest ; dcterms:identifier "100" ; dcterms:title "cut 50% off" ; oslc_cm:status "Closed" ; oslc_cm:priority oslc_cm:Low ;
		  oslcd:release ex:early ; dcterms:created "1970-01-01T00:00:00.030Z"^^xsd:dateTime ; oslc_cm:testedByTestCase ex:test ;
		  oslc_cm:closeDate "1970-01-02T00:00:00Z"^^xsd:dateTime .
		<urn:uuid:`+sampleChange+`> a oslc_cm:ChangeRequest ; dcterms:identifier "9" ; dcterms:title "a Pump seal" ; dcterms:description "x" ;
		  oslc_cm:priority oslc_cm:High ; oslcd:release <urn:uuid:`+sampleRelease+`> ; dcterms:created "1970-01-01T00:00:00.010Z"^^xsd:dateTime ;
		  <urn:oslcd:custom#ticket> "T-1" ; dcterms:subject "a", "z" .
		ex:b a oslc_cm:ChangeRequest ; dcterms:identifier "20" ; dcterms:title "big pump" ; oslc_cm:status "In Progress" ;
		  oslcd:release <urn:uuid:`+sampleRelease+`> ; dcterms:created "1970-01-01T01:00:00.0205+01:00"^^xsd:dateTime ; dcterms:subject "m" .
		ex:d a oslc_cm:ChangeRequest ; dcterms:identifier "3000" ; dcterms:title "d{currentUser}" ; dcterms:created "1970-01-01T00:00:00.040Z"^^xsd:dateTime .`)
	return c
}

func (c *client) initials(path string) (initials string) {
	c.T.Helper()
	for _, name := range c.names(path) {
		initials += name[:1]
	}
	return initials
}

func TestSorting(t *testing.T) {
	c := startWithFour(t)
	for query, want := range map[string]string{
		"":                                      "cabd",
		"sortType=desc":                         "cabd",
		"orderField=name":                       "abcd",
		"orderField=name&sortType=DESC":         "dcba",
		"orderField=dateCreated&sortType=desc":  "dcba",
		"orderField=identifier&sortType=asc":    "abcd",
		"orderField=status&sortType=asc":        "adbc",
		"orderField=release.name&sortType=asc":  "cabd",
		"orderField=release.name&sortType=desc": "abcd",
		"orderField=release&sortType=desc":      "abcd",
		"orderField=release.id":                 "abcd",
		"orderField=release.team.name":          "abcd",
		"orderField=properties.ticket":          "acbd",
	} {
		assert.Equal(t, want, c.initials("/changes/name?"+query), query)
	}
	ids := c.get("/changes?orderField=id").each("id")
	assert.True(t, slices.IsSorted(ids) && ids[0] == sampleChange, ids)
	for query, says := range map[string]string{
		"orderField=colour":                                 "no property \"colour\". Choose from: id, uri, name,",
		"orderField=release.colour":                         "The releases have no property",
		"orderField=name.length":                            "no property",
		"orderField=release.totalChanges":                   "totalChanges sums up",
		"orderField=release.changes.name":                   "changes sums up",
		"orderField=name&sortType=up":                       "asc, desc",
		"orderField=name&orderField=status":                 "given twice",
		"orderField=" + strings.Repeat("parent.", 9) + "id": "8 levels",
	} {
		assert.Contains(t, c.refused(400, "GET", "/changes?"+query, ""), says)
	}
}

func TestEachFilterTypeOfEachClass(t *testing.T) {
	c := startWithFour(t)
	// A row is a path, a type, a class, the values, and what is found.
	for _, row := range []string{
		"name|like|String|PUMP|ab", "name|like|String|%pump|b", "name|like|String|a%SEAL|a", `name|like|String|50\%|c`, "name|like|String|p_mp|", "name|like|String||abcd",
		"name|eq|String|big pump|b", "name|eq|String|Big pump|", "name|eq|String|d{currentUser}|d", "name|ne|String|big pump|acd",
		"name|gt|String|big pump|cd", "name|ge|String|big pump|bcd", "name|lt|String|big pump|a", "name|le|String|big pump|ab",
		"description|null|String|bcd", "description|notnull|String|a", "description|ne|String|y|a", "description|null||bcd",
		"name|range|String|big pump|cut 50% off|bc", "name|range|String|z|a|", "name|in|String|big pump|x|cut 50% off|bc",
		"subject|eq|String|z|a", "subject|range|String|b|n|b", "properties.ticket|like|String|t-|a", "properties.ticket|null|String|bcd",

		"dateCreated|eq|Long|20|b", "dateCreated|ne|Long|20|acd", "dateCreated|gt|Long|20|cd", "dateCreated|ge|Long|20|bcd",
		"dateCreated|lt|Long|20|a", "dateCreated|le|Long|20|ab", "closeDate|null|Long|abd", "closeDate|notnull|Long|c",
		"dateCreated|range|Long|10|20|ab", "dateCreated|in|Long|40|20|21|bd",
		"dateCreated|lt|Long|9223372036854775807|abcd", "dateCreated|le|Long|-9223372036854775808|", "identifier|gt|Long|20|cd", "identifier|eq|String|20|b",

		"state|eq|Enum|" + vocab.CM + "Closed|c", "open|eq|Boolean|true|abd", "open|eq|Boolean|FALSE|c", "open|ne|Boolean|true|c", "open|null|Boolean|", "open|notnull|Boolean|abcd",

		"release|eq|UUID|" + sampleRelease + "|ab", "release|ne|UUID|" + sampleRelease + "|c", "release|null|UUID|d", "release|notnull|UUID|abc",
		"release.id|eq|UUID|" + sampleRelease + "|ab", "release.id|null|UUID|d", "release|eq|UUID|" + nobody + "|", "release|ne|UUID|" + nobody + "|abc",
		"id|eq|UUID|" + sampleChange + "|a", "id|ne|UUID|" + sampleChange + "|bcd", "id|in|String|" + nobody + "|" + sampleChange + "|a", "id|null|UUID|",
		"uri|eq|String|" + c.URL + "/resources/20|b", "testedByTestCase.uri|eq|String|" + servertest.Example + "test|c", "testedByTestCase|notnull|UUID|c",

		"status|eq|Enum|In Progress|b", "status|eq|Enum|IN_PROGRESS|b", "status|ne|Enum|Open|bc", "priority|null|Enum|bd", "priority|notnull|Enum|ac",
		"priority|eq|Enum|high|a", "priority|ne|Enum|High|c", "status|in|String|Closed|In Progress|bc", "status|like|String|o|abcd", "status|eq|String|Nowhere|",
		"priority|like|String|HI%|a", "priority|gt|String|High|c", "priority|range|String|A|I|a", "priority|in|String|Low|Medium|c",

		"release.name|eq|String|Zulu|ab", "release.team.id|eq|UUID|" + sampleTeam + "|ab", "release.team.name|null|String|cd",
		"release.changes.status|eq|Enum|In Progress|ab", "release.changes|ne|UUID|" + sampleChange + "|abc",
	} {
		cells := strings.Split(row, "|")
		last := len(cells) - 1
		assert.Equal(t, cells[last], c.initials("/changes/name?orderField=name&"+filter(cells[0], cells[1], cells[2], cells[3:last]...)), row)
	}
}

func TestPairsThatTheConventionsDoNotAllow(t *testing.T) {
	c := startWithFour(t)
	allowed := map[string]string{
		"String": "like eq ne gt ge lt le null notnull range in", "Long": "eq ne gt ge lt le null notnull range in",
		"Boolean": "eq ne null notnull", "UUID": "eq ne null notnull", "Enum": "eq ne null notnull",
	}
	for class, on := range map[string][2]string{
		"String": {"name", "a"}, "Long": {"dateCreated", "1"}, "Boolean": {"open", "true"}, "UUID": {"release", nobody}, "Enum": {"status", "Open"},
	} {
		for test := range strings.FieldsSeq(allowed["String"]) {
			values := map[string][]string{"null": {}, "notnull": {}, "range": {on[1], on[1]}}[test]
			if values == nil {
				values = on[1:]
			}
			path := "/changes/name?" + filter(on[0], test, class, values...)
			if slices.Contains(strings.Fields(allowed[class]), test) {
				c.get(path)
			} else {
				assert.Contains(t, c.refused(400, "GET", path, ""), "The class "+class+" has no filter type "+test)
			}
		}
	}
}

func TestBadFiltersAreExplained(t *testing.T) {
	c := start(t)
	for query, says := range map[string]string{
		filter("colour", "eq", "String", "red"):                                    `In the filter on "colour": The changes have no property`,
		filter("name", "is", "String", "a"):                                        `filterType_name is "is"`,
		filter("name", "eq", "Date", "a"):                                          "Boolean, Long, String, UUID, Enum",
		filter("name", "", "String", "a"):                                          "filterType_name is missing",
		filter("name", "eq", "", "a"):                                              "filterClass_name is missing",
		filter("name", "eq", "String"):                                             "takes 1 × filterValue_name, and was given 0",
		filter("name", "eq", "String", "a", "b"):                                   "was given 2",
		filter("name", "range", "String", "a"):                                     "takes 2 ×",
		filter("name", "in", "String"):                                             "was given 0",
		filter("name", "in", "String", make([]string, 1000)...):                    "limit of 1000",
		filter("name", "eq", "Long", "1"):                                          "Its class is String",
		filter("dateCreated", "gt", "String", "2020"):                              "Its class is Long",
		filter("release", "like", "String", "a"):                                   "Its class is UUID",
		filter("dateCreated", "gt", "Long", "yesterday"):                           `"yesterday" is not a value of the class Long`,
		filter("open", "eq", "Boolean", "yes"):                                     "class Boolean",
		filter("release", "eq", "UUID", "36"):                                      "class UUID",
		filter("status", "eq", "Enum", "Nowhere"):                                  "Open, In Progress, Resolved, Closed",
		filter("release.totalChanges", "gt", "Long", "1"):                          "sums up",
		"filterType_name=eq&filterClass_name=String&filterValue_name=a":            "Add filterFields=name",
		filter("name", "eq", "String", "a") + "&" + filter("name", "ne", "String"): "given twice",
	} {
		assert.Contains(t, c.refused(400, "GET", "/changes?"+query, ""), says)
	}
}
