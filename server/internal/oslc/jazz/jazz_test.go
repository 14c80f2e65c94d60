package jazz_test

import (
	"encoding/xml"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

// asPython sends the headers that IBM's Python client does.
func asPython(s *servertest.Server) *servertest.Server {
	return s.WithHeaders("Accept", "application/rdf+xml", "OSLC-Core-Version", "2.0", "X-Requested-With", "XMLHttpRequest")
}

func graphAt(s *servertest.Server, target string) rdf.Graph {
	return s.Get(target).Want(http.StatusOK).Graph()
}

func only(t *testing.T, g rdf.Graph, property rdf.IRI) string {
	t.Helper()
	values := servertest.Values(g, property)
	require.Len(t, values, 1, property)
	return values[0]
}

// An element is any XML, for reading it by path as these clients do.
type element struct {
	XMLName    xml.Name
	Attributes []xml.Attr `xml:",any,attr"`
	Text       string     `xml:",chardata"`
	Children   []element  `xml:",any"`
}

func parse(t *testing.T, r *servertest.Response) (e element) {
	t.Helper()
	require.NoError(t, xml.Unmarshal([]byte(r.Want(http.StatusOK).Body), &e))
	return e
}

func (e element) attribute(name string) string {
	for _, a := range e.Attributes {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// texts returns those of all elements with a name, at any depth.
func (e element) texts(name string) (texts []string) {
	for _, child := range e.Children {
		if child.XMLName.Local == name {
			texts = append(texts, child.Text)
		}
		texts = append(texts, child.texts(name)...)
	}
	return texts
}

func TestEachRootLeadsToOneDomainWithTermsThatHaveASlash(t *testing.T) {
	t.Parallel()
	s := asPython(servertest.Start(t))
	change := s.Create("changes", `<> dcterms:title "Leak" ; <urn:example:own> "kept" .`)
	requirement := s.Create("requirements", `<> dcterms:title "Dry" .`)
	for _, c := range []struct {
		root, member string
		catalog      rdf.IRI
		domain       string
	}{{"/ccm", change, terms.CM1 + "cmServiceProviders", vocab.CM}, {"/rm", requirement, terms.RM1 + "rmServiceProviders", vocab.RM}} {
		root := graphAt(s, c.root+"/rootservices")
		areas := parse(t, s.Get(only(t, root, terms.JazzProcess+"projectAreas")))
		assert.Equal(t, []string{s.URL + c.root + "/process/project-areas/main"}, areas.texts("url"))
		assert.Equal(t, c.root == "/rm", len(areas.texts("configuration-management-enabled")) == 1)

		provider := graphAt(s, only(t, graphAt(s, only(t, root, c.catalog)), vocab.OSLCServiceProvider))
		assert.Equal(t, c.domain, only(t, provider, vocab.OSLCDomain))
		for _, address := range servertest.Values(provider, vocab.OSLCResourceShape) {
			shape := graphAt(s, address)
			for _, triple := range shape {
				if triple.Predicate == vocab.OSLCPropertyDefinition {
					assert.Contains(t, triple.Object.Value(), "/")
					assert.Equal(t, c.root == "/ccm", triple.Subject == triple.Object, "only for CM is %s named by its definition", triple.Subject)
				}
			}
		}

		result := graphAt(s, servertest.Values(provider, vocab.OSLCQueryBase)[0]+"?oslc.select=*&oslc.paging=false")
		assert.Equal(t, c.member, only(t, result, vocab.RDFSMember), "a resource keeps its URI")
		assert.Equal(t, c.member+"/history", only(t, result, rdf.IRI(s.URL+"/ns/")+vocab.OwnHistory))
		assert.False(t, slices.ContainsFunc(result, func(t rdf.Triple) bool { return !strings.Contains(string(t.Predicate), "/") }))
	}
	assert.Equal(t, change+"/history", only(t, graphAt(s, change), vocab.OwnHistory), "elsewhere the URNs stay")
}

func TestPagesStayBelowTheirRoot(t *testing.T) {
	t.Parallel()
	s := asPython(servertest.Start(t))
	s.Create("changes", `<> dcterms:title "One" .`)
	second := s.Create("changes", `<> dcterms:title "Two" .`)
	next := only(t, graphAt(s, "/ccm/projects/main/changes?oslc.paging=true&oslc.pageSize=1"), vocab.OSLCNextPage)
	assert.True(t, strings.HasPrefix(next, s.URL+"/ccm/projects/main/changes?"), next)
	assert.Equal(t, second, only(t, graphAt(s, next), vocab.RDFSMember))
}

func TestTheHTTPSpellingOfATermResolvesAndIsReadEverywhere(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	spelled := s.URL + "/ns/" + string(vocab.OwnRelease)
	release := s.Create("releases", `<> dcterms:title "First" .`)
	change := s.Create("changes", `<> dcterms:title "Leak" ; <`+spelled+`> <`+release+`> .`)
	assert.Equal(t, release, only(t, s.Read(change), vocab.OwnRelease))
	for _, list := range []string{"/projects/main/changes", "/ccm/projects/main/changes"} {
		for _, namespace := range []string{vocab.Own, s.URL + "/ns/" + vocab.Own} {
			found := s.Read(servertest.With(list, "oslc.prefix", "p=<"+namespace+">", "oslc.where", "p:release=<"+release+">"))
			assert.Equal(t, change, only(t, found, vocab.RDFSMember))
		}
	}
	document, _, _ := strings.Cut(spelled, "#")
	vocabulary := s.Read(document)
	assert.Equal(t, "Release", vocabulary.Object(rdf.IRI(spelled).Term(), vocab.RDFSLabel).Value())
	assert.True(t, vocabulary.Has(rdf.IRI(spelled).Term(), "http://www.w3.org/2002/07/owl#sameAs", vocab.OwnRelease.Term()))
	s.Get("/ns/other").Want(http.StatusNotFound)
}

func TestABaselineIsListedMadeAndQueriedAsInDOORSNext(t *testing.T) {
	t.Parallel()
	s := asPython(servertest.Start(t))
	requirement := s.Create("requirements", `<> dcterms:title "Before" .`)
	provider := only(t, graphAt(s, only(t, graphAt(s, "/rm/rootservices"), terms.ConfigServiceProviders)), vocab.OSLCServiceProvider)
	component := only(t, graphAt(s, only(t, graphAt(s, provider), vocab.OSLCCreation)), vocab.LDPContains)
	container := only(t, graphAt(s, component), terms.ConfigConfigurations)
	listed := func() map[string]string {
		byTitle, g := map[string]string{}, graphAt(s, container)
		for _, member := range servertest.Values(g, vocab.RDFSMember) {
			require.False(t, g.Object(rdf.IRI(member).Term(), vocab.DCCreated).IsZero())
			byTitle[g.Object(rdf.IRI(member).Term(), vocab.DCTitle).Value()] = member
		}
		return byTitle
	}
	create := func(from string, container rdf.IRI, title string) string {
		body := `<https://made-up.example/x> a <` + terms.Config + `Configuration> ; dcterms:title "` + title + `"^^rdf:XMLLiteral .`
		accepted := s.Turtle(http.MethodPost, only(t, graphAt(s, from), container), body).Want(http.StatusAccepted)
		task := graphAt(s, accepted.Header.Get("Location"))
		assert.Equal(t, "http://open-services.net/ns/auto#complete", only(t, task, "http://open-services.net/ns/auto#state"))
		return only(t, task, vocab.DC+"references")
	}
	main := listed()["Main Initial Stream"]
	baseline := create(main, terms.ConfigBaselines, "Frozen")
	stream := create(baseline, terms.ConfigStreams, "Branch")
	assert.Contains(t, baseline, "/cm/baseline/")
	assert.Equal(t, map[string]string{"main": s.URL + "/rm/cm/stream/main-main", "Main Initial Stream": main, "Frozen": baseline, "Branch": stream}, listed())
	assert.Equal(t, []string{"Frozen"}, parse(t, s.Get(only(t, graphAt(s, main), terms.ConfigBaselines))).texts("title"))
	s.Get(strings.Replace(baseline, "/baseline/", "/stream/", 1)).Want(http.StatusNotFound)

	s.Turtle(http.MethodPut, requirement, `<> dcterms:title "After" .`, "If-Match", "*").Want(http.StatusOK)
	for configuration, title := range map[string]string{main: "After", baseline: "Before", stream: "Before"} {
		for _, target := range []string{"/rm/projects/main/requirements?oslc.select=dcterms:title&", requirement + "?"} {
			g := graphAt(s, target+"vvc.configuration="+url.QueryEscape(configuration))
			assert.Equal(t, title, g.Object(rdf.IRI(requirement).Term(), vocab.DCTitle).Value())
		}
	}
}

func TestEveryCallForTheIdentitySetsTheCookie(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	assert.Contains(t, s.Get("/ccm/authenticated/identity").Want(http.StatusOK).Header.Get("Set-Cookie"), "JSESSIONID=", "without users too")
	u := s.AddUser("ann", access.CanRead)
	basic, cookie := servertest.Basic(u.Name, u.Password), ""
	for range 2 { // the client sends each Set-Cookie back whole
		set := s.Get("/ccm/authenticated/identity", "Authorization", basic, "Cookie", cookie).Want(http.StatusOK).Header.Get("Set-Cookie")
		require.NotEmpty(t, set)
		cookie = set
	}
	s.Get("/ccm/oslc/projectareas", "Accept", "text/xml").Want(http.StatusUnauthorized)
	s.Get("/ccm/oslc/projectareas", "Accept", "text/xml", "Cookie", cookie).Want(http.StatusOK)
}

func TestWorkItemsAreReadAndQueriedAsInEWM(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t).WithHeaders("Accept", "text/xml")
	parent := s.Create("tasks", `<> dcterms:title "Plan" ; oslc_cm:status "Closed" .`)
	s.Create("defects", `<> dcterms:title "a < b" ; dcterms:contributor "Tom Roe" ; oslc_cm:priority oslc_cm:High ;
		oslc_cm:parent <`+parent+`> ; oslc_cm:relatedChangeRequest <https://elsewhere.example/1> .`)
	s.Turtle(http.MethodPost, "/resources/2/comments", `<> dcterms:description "Seen" .`).Want(http.StatusCreated)
	s.Create("requirements", `<> dcterms:title "No work item" .`)

	for _, root := range []string{"", "/ccm"} {
		projects := parse(t, s.Get(root+"/oslc/projectareas?oslc_cm.pageSize=10&_startIndex=0"))
		assert.Equal(t, s.URL+root+"/oslc/projectareas/main", projects.Children[0].attribute("resource"))
	}
	item := parse(t, s.Get("/oslc/workitems/2"))
	for name, want := range map[string]string{
		"title": "a < b", "type": "Defect", "state": "Open", "priority": "High", "ownedBy": "Tom Roe", "contextId": "main", "relatedChangeRequest": "https://elsewhere.example/1",
	} {
		assert.Equal(t, []string{want}, item.texts(name), name)
	}
	for _, field := range item.Children {
		assert.Empty(t, field.Attributes, "the client would fetch %s with its cookie", field.XMLName.Local)
	}
	assert.Len(t, parse(t, s.Get("/oslc/workitems/2?oslc_cm.properties=dc:title,dc:creator{dc:title,dc:type},rtc_cm:foundIn,rtc_cm:state")).Children, 3)
	s.Get("/oslc/workitems/3").Want(http.StatusNotFound)

	const list = "/ccm/oslc/contexts/main/workitems"
	titles := func(target string) []string { return parse(t, s.Get(target)).texts("title") }
	assert.Equal(t, []string{"a < b"}, titles(servertest.With(list, "oslc_cm.query", `rtc_cm:state="{incomplete}" and rtc_cm:ownedBy="Tom Roe"`)))
	assert.Equal(t, []string{"Plan"}, titles(servertest.With(list, "oslc_cm.query", `rtc_cm:state="Closed"`)))
	first := parse(t, s.Get(list+"?oslc_cm.pageSize=1&_startIndex=0"))
	assert.Equal(t, "2", first.attribute("totalCount"))
	assert.Equal(t, []string{"Plan", "a < b"}, append(first.texts("title"), titles(first.attribute("next"))...))

	const links = "rtc_cm:com.ibm.team.workitem.linktype.parentworkitem."
	assert.Equal(t, []string{"Plan"}, titles("/oslc/workitems/2/"+links+"parent"))
	assert.Equal(t, []string{"a < b"}, titles("/oslc/workitems/1/"+links+"children"))
	assert.Equal(t, []string{"Seen"}, parse(t, s.Get("/oslc/workitems/2/rtc_cm:comments")).texts("description"))
}
