package v1_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	v1 "oslcd/server/internal/oslc/v1"
	"oslcd/server/internal/oslc/v1/v1test"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

const (
	changes, requirements = "/projects/main/changes", "/projects/main/requirements"

	formType = "application/x-www-form-urlencoded"
)

// startFilled starts a server with the change requests 1 to 3 and the requirements 4 and 5.
func startFilled(t *testing.T) *servertest.Server {
	t.Helper()
	s := servertest.Start(t)
	for i, title := range []string{"Seal leaks", "Seal bursts", "Valve sticks", "Seal holds", "Valve opens"} {
		s.Create([...]string{"changes", "requirements"}[i/3], `<> dcterms:title "`+title+`" ; dcterms:description "Described" ; ex:team "Blue" .`)
	}
	return s
}

func membersOf(s *servertest.Server, response *servertest.Response) string {
	members := strings.Join(servertest.Values(response.Want(http.StatusOK).Graph(), vocab.RDFSMember), " ")
	return strings.ReplaceAll(members, s.URL+"/resources/", "")
}

func TestTheParametersOfCM1HoldInCore(t *testing.T) {
	s := startFilled(t)
	const seals = `oslc_cm.query=dc:title="seal*"`
	for _, headers := range [][]string{{"Accept", "text/turtle"}, {"Accept", "application/xml", "OSLC-Core-Version", "2.0"}} {
		for target, want := range map[string]string{
			changes + "?" + seals:                                            "1 2",
			changes + "?" + seals + "/sort=dc:title":                         "2 1",
			changes + "?" + seals + "&oslc_cm.pageSize=1":                    "1",
			changes + "?" + seals + "&oslc.where=dcterms:identifier>1":       "2",
			changes + `?oslc_cm.query="valve"`:                               "3",
			changes + "?oslc_cm.query=":                                      "1 2 3",
			changes + "/queries/open?" + seals + "/sort=dc:identifier":       "1 2",
			requirements + "?" + seals:                                       "4",
			requirements + `?oslc_cm.query=dc:title="*s"&oslc_cm:pageSize=1`: "4",
		} {
			assert.Equal(t, want, membersOf(s, s.Get(target, headers...)), target)
			path, form, _ := strings.Cut(target, "?")
			assert.Equal(t, want, membersOf(s, s.Do(http.MethodPost, path, form, append(headers, "Content-Type", formType)...)), target)
		}
		next := servertest.Values(s.Get(changes+"?oslc_cm.pageSize=1&"+seals, headers...).Graph(), vocab.OSLCNextPage)
		assert.Equal(t, "2", membersOf(s, s.Get(next[0], headers...)))
		for _, target := range []string{"/resources/1?", "/resources/4?", changes + "?oslc_cm.query=dc:identifier=1&"} {
			g := s.Get(target+"oslc_cm.properties=dc:description", headers...).Want(http.StatusOK).Graph()
			assert.Equal(t, []string{"Described"}, servertest.Values(g, vocab.DCDescription), target)
			assert.Empty(t, servertest.Values(g, vocab.DCIdentifier), target)
			s.Get(target+"oslc_cm.properties=nonesuch", headers...).Want(http.StatusConflict)
		}
		for parameters, named := range map[string]string{`nonesuch="x"`: "nonesuch", `"seal"&oslc.searchTerms="valve"`: "oslc.searchTerms"} {
			refusal := s.Get(changes+"?oslc_cm.query="+parameters, headers...).Want(http.StatusBadRequest).Graph()
			assert.Contains(t, servertest.Values(refusal, vocab.OSLCMessage)[0], named)
		}
	}
	assert.Equal(t, "4", membersOf(s, s.Get(requirements+"?"+seals)), "RM 1.0 has no query, so Core answers")
	assert.Equal(t, "1", membersOf(s, s.Get(changes+"?oslc.pageSize=1&"+seals, "Accept", "application/xml")), "a parameter of Core chooses Core")
	for _, mediaType := range []string{"text/html", "text/csv"} {
		body := s.Get(changes+"?"+seals, "Accept", mediaType).Want(http.StatusOK).Body
		assert.Contains(t, body, "Seal bursts")
		assert.NotContains(t, body, "Valve sticks")
	}
	assert.NotContains(t, s.Get("/resources/1.csv?oslc_cm.properties=dc:title").Want(http.StatusOK).Body, "Described")
}

func TestTheParametersOfCoreHoldInCM1(t *testing.T) {
	s := startFilled(t)
	titles := func(target string) []string {
		return v1test.XML(t, s.Get(target, "Accept", v1.ChangeRequestXML).Want(http.StatusOK).Body).Texts("//oslc_cm:ChangeRequest/*")
	}
	for parameters, want := range map[string][]string{
		`oslc.where=dcterms:identifier>1&oslc.select=dcterms:title`:                               {"Seal bursts", "Valve sticks"},
		`oslc.orderBy=-dcterms:identifier&oslc_cm.properties=title&oslc_cm.pageSize=1`:            {"Valve sticks"},
		`oslc.query=mistake&oslc.pageSize=x&oslc_cm.query=identifier=2&oslc.select=dcterms:title`: {"Seal bursts"},
	} {
		assert.Equal(t, want, titles(changes+"?"+parameters), parameters)
	}
	assert.Equal(t, []string{"Seal leaks"}, titles("/resources/1?oslc.properties=dcterms:title"))
}

func TestEitherGenerationsParameterLimitsAnyUpdate(t *testing.T) {
	s := startFilled(t)
	const title = `<dc:title>Renamed</dc:title>`
	for _, parameter := range []string{"?oslc_cm.properties=dc:title", "?oslc.properties=dcterms:title"} {
		for _, test := range []struct{ collection, mediaType, body string }{
			{"changes", v1.ChangeRequestXML, v1test.Wrap("oslc_cm:ChangeRequest", title)},
			{"changes", v1.ChangeRequestJSON, `{"dc:title": "Renamed"}`},
			{"changes", "application/xml", v1test.Wrap("oslc_cm:ChangeRequest", title)},
			{"changes", "application/xml", v1test.Wrap("oslc_cm2:ChangeRequest", title)},
			{"changes", "text/turtle", `<> <` + string(vocab.DCTitle) + `> "Renamed" .`},
			{"requirements", "text/turtle", `<> <` + string(vocab.DCTitle) + `> "Renamed" .`},
			{"requirements", v1.RequirementType, v1test.Wrap("oslc_rm:Requirement", title)},
		} {
			url := s.Create(test.collection, `<> dcterms:title "Flow" ; dcterms:description "Described" .`)
			refused := s.Do(http.MethodPut, url+parameter+",nonesuch:x", test.body, "Content-Type", test.mediaType, "If-Match", "*")
			assert.Contains(t, []int{http.StatusBadRequest, http.StatusConflict}, refused.Status)
			assert.Contains(t, refused.Body, "nonesuch")
			assert.Equal(t, []string{"Flow"}, servertest.Values(s.Read(url), vocab.DCTitle), "a bad list changes nothing")
			s.Do(http.MethodPut, url+parameter, test.body, "Content-Type", test.mediaType, "If-Match", "*").Want(http.StatusOK)
			assert.Subset(t, s.Read(url), s.Graph(`<`+url+`> dcterms:title "Renamed" ; dcterms:description "Described" .`), "%s %v", parameter, test)
		}
	}
}

func TestABodyOfCoreWithNoSignOfCoreIsAnsweredIn1(t *testing.T) {
	s := servertest.Start(t)
	node := func(class, content string) string {
		return v1test.Wrap("rdf:RDF", `<rdf:Description><rdf:type rdf:resource="`+class+`"/>`+content+`</rdf:Description>`)
	}
	const titled, described = `<dc:title>Flow</dc:title><ex:team>Blue</ex:team>`, `<dc:description>Described</dc:description>`
	for _, test := range []struct {
		factory, mediaType, create, update, untitled string
		missing                                      int
	}{
		{changes, "application/xml", node(vocab.CM+"Defect", titled), node(vocab.CM+"Defect", described), node(vocab.CM+"Defect", described), 409},
		{changes, "application/json", `{"dcterms:title": "Flow"}`, `{"dcterms:description": "Described"}`, `{"dcterms:description": "x"}`, 409},
		{requirements, "application/xml", node(vocab.RM+"Requirement", titled), node(vocab.RM+"Requirement", `<dc:title>Flow</dc:title>`+described),
			node(vocab.RM+"Requirement", described), 403},
	} {
		headers := []string{"Content-Type", test.mediaType, "Accept", test.mediaType}
		created := s.Do(http.MethodPost, test.factory, test.create, headers...).Want(http.StatusCreated)
		url := created.Header.Get("Location")
		assert.Equal(t, s.Get(url, headers...).Body, created.Body)
		s.Do(http.MethodPost, test.factory, test.untitled, headers...).Want(test.missing)

		updated := s.Do(http.MethodPut, url, test.update, headers...).Want(http.StatusOK) // with no If-Match
		assert.Equal(t, s.Get(url, headers...).Body, updated.Body)
		assert.Subset(t, s.Read(url), s.Graph(`<`+url+`> dcterms:title "Flow" ; dcterms:description "Described" .`))
		assert.Empty(t, servertest.Values(s.Read(url), servertest.Example+"team"))
	}
}
