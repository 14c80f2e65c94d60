package cm1_test

import (
	"net/http"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/access"
	"oslcd/server/internal/oslc/v1/v1test"
	"oslcd/server/internal/servertest"
)

// startQueried starts a server with four made-up change requests, 1, 2, 3 and 120.
func startQueried(t *testing.T) client {
	t.Helper()
	c := start(t)
	c.Import("main", `@prefix o: <https://old.example.org/> . @prefix rtc: <http://jazz.net/xmlns/prod/jazz/rtc/cm/1.0/> .
		o:ada a foaf:Person ; dcterms:identifier "ada" ; foaf:name "Ada" ; foaf:nick "ada" .
		o:r5 ex:dbid 5 .
		o:1 a oslc_cm:Defect ; dcterms:identifier "1" ; dcterms:title "Seal leaks" ; dcterms:creator o:ada ; dcterms:subject "pump", "seal" ;
			dcterms:modified "2024-03-01T10:30:00+01:00"^^xsd:dateTime ; oslc_cm:severity oslc_cm:Major ; ex:Submit_Date "2024-01-01T00:00:00Z"^^xsd:dateTime ;
			rtc:archived false ; ex:Owner "a" ; ex:sprint o:r5 .
		o:2 a oslc_cm:Task ; dcterms:identifier "2" ; dcterms:title "Order a \"new\" seal \\ ring" ; oslc_cm:parent o:1 ; oslc_cm:status "Closed" ;
			dcterms:modified "2023-06-01T00:00:00Z"^^xsd:dateTime ; rtc:archived true ; <https://example.org/ns#com.acme.team> "Blue" .
		o:3 a oslc_cm:ChangeRequest ; dcterms:identifier "3" ; dcterms:title "Quieter motor" ; dcterms:type "story" ; dcterms:description "Near the seal" ;
			dcterms:modified "2025-01-01T00:00:00Z"^^xsd:dateTime ; oslc_cm:status "In Progress" ; dcterms:creator [ foaf:name "Bo" ] .
		o:120 a oslc_cm:Defect ; dcterms:identifier "120" ; dcterms:title "Valve sticks" ; oslc_cm:severity oslc_cm:Minor ;
			dcterms:modified "2024-03-01T09:30:00.500Z"^^xsd:dateTime .`)
	return c
}

func (c client) identifiers(target string) string {
	c.T.Helper()
	return strings.Join(c.result(target).Texts(c.T, "dc:identifier"), " ")
}

func TestQuery(t *testing.T) {
	c := startQueried(t)
	for _, test := range [][2]string{
		// The grammar.
		{`dc:title="Seal leaks"`, "1"},
		{`dc:title="seal leaks"`, ""},
		{`dc:title!="Seal leaks"`, "2 3 120"},
		{`dc:identifier=3`, "3"},
		{`dc:identifier<3`, "1 2"},
		{`dc:identifier<=3`, "1 2 3"},
		{`dc:identifier>3`, "120"},
		{`dc:identifier>=3`, "3 120"},
		{`dc:type in ["defect","task"] and dc:modified>="2024-01-01T00:00:00Z"`, "1 120"},
		{`dc:type="defect" dc:identifier>1`, "120"},
		{`dc:title="Order a \"new\" seal \\ ring"`, "2"},
		{`oslc_cm:searchTerms="valve"`, "120"},
		{`"valve"`, "120"},
		{`oslc_cm:searchTerms="seal" and dc:type="task"`, "2"},
		{`dc:identifier>0 /sort=dc:modified`, "2 1 120 3"},
		{`dc:identifier>0/sort=dc:title`, "2 3 1 120"},
		{`/sort=-dc:identifier`, "120 3 2 1"},
		// What clients send besides.
		{``, "1 2 3 120"},
		{`dc:title="*seal*"`, "1 2"},
		{`dc:modified="2024-03-01T09:30:00.000Z"`, "1"},
		{`dc:modified>"2024-03-01T09:30:00Z"`, "3 120"},
		{`Title="Seal leaks"`, "1"},
		{`Submit_Date>="2023-12-31T00:00:00Z"`, "1"},
		{`com.acme.team="Blue"`, "2"},
		{`ex:com.acme.team="Blue"`, "2"},
		{`sprint.dbid="5"`, "1"},
		{`creator.nick="ada"`, "1"},
		{`dc:creator="` + c.URL + `/resources/ada"`, "1"},
		{`dc:creator="ada"`, "1"},
		{`dc:creator in ["Ada","Bo"]`, "1 3"},
		{`dc:creator!="Ada"`, "3"},
		{`dc:creator="*o"`, "3"},
		{`dc:creator="a*"`, "1"},
		{`dc:creator!="a*"`, "3"},
		{`oslc_cm:parent="1"`, "2"},
		{`rtc_cm:state="{incomplete}"`, "1 3 120"},
		{`rtc_cm:state="{complete}"`, "2"},
		{`status="In Progress"`, "3"},
		{`severity in ["Major","Minor"]`, "1 120"},
		{`oslc_cm2:closed="true"`, "2"},
		{`dc:identifier>"3"`, "120"},
		{`rtc_cm:archived="false"`, "1"},
		{`Owner = "a"`, "1"},
		{`Owner in [""]`, "2 3 120"},
		{`Owner = "a" or dc:identifier = 3`, "1 3"},
		{`dc:subject="seal"`, "1"},
		// dc:type is compared as it is shown.
		{`dc:type="story"`, "3"},
		{`dc:type!="defect"`, "2 3"},
		{`dc:type="*e*"`, "1 120"},
		{`dc:type="https://t.example.org/types/task"`, "2"},
		{`dc:type in [""]`, ""},
	} {
		response := c.Get(servertest.With(changes, "oslc_cm.query", test[0]), "Accept", "application/json")
		if assert.Equal(t, http.StatusOK, response.Status, "%s\n%s", test[0], response.Body) {
			found := v1test.JSON[v1test.Result](t, response.Body).Texts(t, "dc:identifier")
			assert.Equal(t, test[1], strings.Join(found, " "), test[0])
		}
	}
}

func TestQueryURLsAsClientsWriteThem(t *testing.T) {
	c := startQueried(t)
	for parameters, want := range map[string]string{
		`?oslc_cm.query=dc:title="Seal+leaks"`:                                        "1",
		`?oslc_cm.query=dc%3Atitle%3D%22Seal%20leaks%22`:                              "1",
		`?oslc_cm.query=rtc_cm:state="{complete}"&oslc_cm.properties=*,dc:creator{*}`: "2",
		`?oslc_cm.query=dc:title="a;b"`:                                               "",
		`?oslc_cm.query=dc:type="defect"%20/sort=dc:title`:                            "1 120",
		`?oslc_cm.query=`:                   "1 2 3 120",
		`?oslc_cm.query`:                    "1 2 3 120",
		`?oslc_cm.pageSize=2&_startIndex=0`: "1 2",
		`?oslc_cm.pageSize=2&_startIndex=3`: "120",
		`?oslc_cm.pageSize=2&_startIndex=9`: "",
		`?rcm.type=Defect&rcm.contentType=application/json&oslc_cm.query=dc:identifier=2`: "2",
		`?oslc_cm.query=dc:identifier=2&oslc_cm./sort=dc:title`:                           "2",
		`?oslc_cm:pageSize=2`:                 "1 2",
		`.json?oslc_cm.query=dc:identifier=2`: "2",
	} {
		assert.Equal(t, want, c.identifiers(changes+parameters), parameters)
	}
	assert.Equal(t, "1 120", c.identifiers("/projects/main/defects"))
	form := strings.TrimPrefix(servertest.With("", "oslc_cm.query", `dc:type="defect"`, "oslc_cm.pageSize", "1"), "?")
	first := v1test.XML(t, c.Do(post, changes, form, "Content-Type", "application/x-www-form-urlencoded").Want(http.StatusOK).Body)
	assert.Equal(t, "1", first.One(t, "//dc:identifier"))
	assert.Equal(t, "120", c.identifiers(first.One(t, "*/@oslc_cm:next")))
}

func TestQueryForTheCurrentUser(t *testing.T) {
	c := startQueried(t)
	user := client{Server: c.AddUser("wes", access.CanWrite).Server, T: t}
	url := user.create(`{"dc:title": "Mine"}`)
	assert.Equal(t, []string{url}, user.result(changes+`?oslc_cm.query=dc:creator="{currentUser}"`).Texts(t, "rdf:resource"))
}

func TestFullTextIsScoredBestFirst(t *testing.T) {
	c := startQueried(t)
	target := servertest.With(changes, "oslc_cm.query", `oslc_cm:searchTerms="seal"`, "oslc_cm.properties", "dc:identifier,oslc_cm:score")
	assert.Equal(t, "1 2 3", c.identifiers(target))
	inXML, last := c.xml(target).Texts("*/*/oslc_cm:score"), 101
	for i, member := range c.result(target).Members {
		score := v1test.JSON[int](t, member["oslc_cm:score"])
		assert.True(t, 0 < score && score < last, score)
		assert.Equal(t, strconv.Itoa(score), inXML[i])
		last = score
	}
	assert.Empty(t, c.xml(changes).All("//oslc_cm:score"))
}

func TestABadQueryIsRefused(t *testing.T) {
	c := startQueried(t)
	for parameter, named := range map[[2]string]string{
		{"oslc_cm.query", `notrealthing="defect"`}:       "notrealthing",
		{"oslc_cm.query", `dc:notrealthing="defect"`}:    "dc:notrealthing",
		{"oslc_cm.query", `dc:title="x" /sort=nonesuch`}: "nonesuch",
		{"oslc_cm.query", `dc:title="open`}:              "oslc_cm.query",
		{"oslc_cm.query", `dc:title=`}:                   "oslc_cm.query",
		{"oslc_cm.query", `dc:modified>"yesterday"`}:     "yesterday",
		{"oslc_cm.query", strings.Repeat(`"a" `, 1001)}:  "limit of 1000",
		{"oslc_cm.pageSize", "0"}:                        "oslc_cm.pageSize",
		{"oslc_cm.pageSize", "many"}:                     "oslc_cm.pageSize",
		{"_startIndex", "-1"}:                            "_startIndex",
	} {
		assert.Contains(t, c.message(c.Get(servertest.With(changes, parameter[:]...)), http.StatusBadRequest), named)
	}
}
