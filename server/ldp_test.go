package server_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/rdf"
	"oslcd/server"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func linksOf(r *servertest.Response) string { return strings.Join(r.Header.Values("Link"), ", ") }

func typeLink(class rdf.IRI) string { return "<" + string(class) + `>; rel="type"` }

func TestLDPsHeadersComeWithEveryFormat(t *testing.T) {
	s, _ := startItems(t)
	containers := []string{itemList, "/projects/main/requirements", "/projects/main/releases", itemList + "/queries/open", itemLinks, "/resources/1/links/oslcd:child", "/trs/base"}
	sources := []string{
		"/resources/1", "/resources/3", "/resources/1/comments", "/resources/1/comments/1", "/resources/1/history", "/resources/1/compact",
		"/catalog", "/catalog/cm", "/projects/main", itemList + "/shape", "/trs", "/trs/log/1",
	}
	for _, target := range slices.Concat(containers, sources) {
		for _, accept := range []string{"", "*/*", axiosAccept, turtleType, "text/html, */*;q=0.8", "text/csv, */*;q=0.1"} {
			tag := etag(s.Get(target, "Accept", accept))
			require.NotEmpty(t, tag, "%s as %s", target, accept)
			for _, r := range []*servertest.Response{
				s.Get(target, "Accept", accept).Want(http.StatusOK),
				s.Do(http.MethodHead, target, "", "Accept", accept).Want(http.StatusOK),
				s.Do(http.MethodOptions, target, "", "Accept", accept).Want(http.StatusOK),
				s.Get(target, "Accept", accept, "If-None-Match", tag).Want(http.StatusNotModified),
				s.Get(target, "Accept", accept, "If-Match", `"other"`).Want(http.StatusPreconditionFailed),
			} {
				asked := fmt.Sprintf("%s as %s, answered %d", target, accept, r.Status)
				assert.Equal(t, 1, strings.Count(linksOf(r), typeLink(vocab.LDPResourceClass)), asked)
				assert.Equal(t, slices.Contains(containers, target), strings.Contains(linksOf(r), typeLink(vocab.LDPDirectContainerClass)), asked)
				assert.Contains(t, r.Header.Get("Allow"), "GET, HEAD, OPTIONS", asked)
				assert.Equal(t, strings.Contains(r.Header.Get("Allow"), "POST"), r.Header.Get("Accept-Post") != "", asked)
				assert.Equal(t, strings.Contains(r.Header.Get("Allow"), "PATCH"), r.Header.Get("Accept-Patch") != "", asked)
			}
		}
	}
	assert.Contains(t, s.Do(http.MethodOptions, itemList+"/create", "").Header.Get("Allow"), "POST")
	assert.NotContains(t, linksOf(s.Get("/resources/404").Want(http.StatusNotFound)), vocab.LDP)
}

func TestAContainerHasAMemberUntilThatIsDeleted(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("changes", `<> dcterms:title "A" .`)
	members := func() []string {
		g := s.Read(itemList)
		assert.Equal(t, []string{s.URL + itemList}, servertest.Values(g, vocab.LDPMembershipResource))
		return slices.Concat(servertest.Values(g, vocab.LDPContains), servertest.Values(g, vocab.RDFSMember))
	}
	assert.Equal(t, []string{url, url}, members())
	s.Do(http.MethodDelete, url, "").Want(http.StatusOK)
	assert.Empty(t, members())
}

func TestARefusedWriteLinksToItsShapeInEveryProtocol(t *testing.T) {
	s, _ := startItems(t)
	const empty = `<oslc_rm:Requirement xmlns:oslc_rm="http://open-services.net/xmlns/rm/1.0/"/>`
	for _, c := range [][5]string{
		{"POST", itemList, turtleType, `<> <urn:example:p> 1 .`, "changes"},
		{"POST", itemList, jsonType, `{"dc:title": "A", "severity": "None such"}`, "changes"},
		{"PUT", "/resources/1", turtleType, `<> <urn:example:p> 1 .`, "changes"},
		{"PUT", "/resources/1", jsonType, `{"severity": "None such"}`, "changes"},
		{"POST", "/projects/main/requirements", "application/xml", empty, "requirements"},
		{"PUT", "/resources/3", "application/xml", empty, "requirements"},
	} {
		r := s.Do(c[0], c[1], c[3], "Content-Type", c[2], "If-Match", "*")
		assert.GreaterOrEqual(t, r.Status, http.StatusBadRequest, c)
		assert.Contains(t, linksOf(r), "/projects/main/"+c[4]+`/shape>; rel="`+string(vocab.LDPConstrainedBy)+`"`, c)
	}
}

func TestRelativeIRIsResolveAgainstWhatIsCreated(t *testing.T) {
	s := servertest.StartWith(t, server.Options{BaseURL: "https://example.com/oslc"})
	const base, property = "https://example.com/oslc", servertest.Example + "p"
	const declared = ` xmlns:rdf="` + vocab.RDF + `" xmlns:dc="` + vocab.DC + `" xmlns:ex="` + servertest.Example + `"`
	const inXML = `<dc:title>A</dc:title><dc:description>B</dc:description><ex:p rdf:resource="7"/><ex:p rdf:resource="#a"/><ex:p rdf:resource="?b"/>`
	const inTurtle = ` dcterms:title "A" ; dcterms:description "B" ; ex:p <7>, <#a>, <?b> .`
	const inJSON = `[{"rdf:resource": "7"}, {"rdf:resource": "#a"}, {"rdf:resource": "?b"}]`
	for _, c := range [][3]string{
		{itemList, turtleType, servertest.Prefixes + "<>" + inTurtle},
		{itemList, turtleType, servertest.Prefixes + "[]" + inTurtle},
		{itemList, turtleType, servertest.Prefixes + "<" + base + itemList + ">" + inTurtle},
		{itemList + ".ttl?x=y", turtleType, servertest.Prefixes + "<>" + inTurtle},
		{itemList, jsonLDType, `{"@id": "", "` + vocab.DC + `title": "A", "` + property + `": ` + strings.ReplaceAll(inJSON, "rdf:resource", "@id") + `}`},
		{itemList, "application/rdf+xml", `<rdf:RDF` + declared + `><rdf:Description rdf:about="">` + inXML + `</rdf:Description></rdf:RDF>`},
		{itemList, "application/xml", `<cm:ChangeRequest xmlns:cm="http://open-services.net/xmlns/cm/1.0/"` + declared + `>` + inXML + `</cm:ChangeRequest>`},
		{itemList, jsonType, `{"dc:title": "A", "` + property + `": ` + inJSON + `}`},
		{"/projects/main/requirements", jsonType, `{"dcterms:title": "A", "` + property + `": ` + inJSON + `}`},
		{"/projects/main/requirements", "application/xml", `<rm:Requirement xmlns:rm="http://open-services.net/xmlns/rm/1.0/"` + declared + `>` + inXML + `</rm:Requirement>`},
		{"/resources/1/comments", turtleType, servertest.Prefixes + "<>" + inTurtle},
		{"/resources/1/comments", turtleType, servertest.Prefixes + "<> oslc:comment _:c . _:c" + inTurtle},
	} {
		url := s.Do(http.MethodPost, c[0], c[2], "Content-Type", c[1]).Want(http.StatusCreated).Header.Get("Location")
		g := s.Read(strings.TrimPrefix(url, base))
		assert.ElementsMatch(t, []string{url[:strings.LastIndexByte(url, '/')] + "/7", url + "#a", url + "?b"}, servertest.Values(g, property), c)
		assert.Empty(t, servertest.Values(g, vocab.OSLCComment), c)
	}
	url := s.Create("changes", `<> dcterms:title "A" ; <#p> "1"^^<#unit> .`)
	assert.Contains(t, s.Read(strings.TrimPrefix(url, base)), rdf.Triple{Subject: rdf.IRI(url).Term(), Predicate: rdf.IRI(url + "#p"), Object: rdf.Typed("1", rdf.IRI(url+"#unit"))})
}

func TestAnInteractionModelThatIsNotOfferedIsRefused(t *testing.T) {
	s, _ := startItems(t)
	for link, status := range map[string]int{
		typeLink(vocab.LDPResourceClass) + ", " + typeLink(vocab.LDPRDFSourceClass): http.StatusCreated,
		"<" + vocab.LDP + `BasicContainer>; rel="help"`:                             http.StatusCreated,
		typeLink(vocab.LDPResourceClass) + ", " + typeLink(vocab.LDP+"Container"):   http.StatusBadRequest,
		"<" + vocab.LDP + "NonRDFSource>;rel=type":                                  http.StatusBadRequest,
	} {
		for _, target := range []string{itemList, "/resources/1/comments"} {
			s.Turtle(http.MethodPost, target, `<> dcterms:title "A" ; dcterms:description "B" .`, "Link", link).Want(status)
		}
		s.Do(http.MethodPost, itemList, `{"dc:title": "A"}`, "Content-Type", jsonType, "Link", link).Want(status)
	}
}

func TestTheResponseInfoIsAboutTheRequestsURI(t *testing.T) {
	s, _ := startItems(t)
	subjects := func(r *servertest.Response) (found []string) {
		for subject := range r.Want(http.StatusOK).Graph().Subjects(vocab.RDFType, vocab.OSLCResponseInfoClass.Term()) {
			found = append(found, subject.Value())
		}
		return found
	}
	nextPages := 0
	for _, list := range []string{itemList, itemList + "/queries/open", "/resources/1/comments", "/resources/1/history", "/resources/1/links/oslcd%3Achild"} {
		for _, extension := range []string{"", ".ttl", ".rdf", ".jsonld", ".json"} {
			target := s.URL + list + extension + "?oslc.pageSize=1&oslc.paging=%74rue"
			r := s.Get(target).Want(http.StatusOK)
			assert.Equal(t, []string{target}, subjects(r))
			for _, next := range servertest.Values(r.Graph(), vocab.OSLCNextPage) {
				assert.Equal(t, r.MediaType(), s.Get(next).MediaType(), next)
				assert.Equal(t, []string{next}, subjects(s.Get(next)))
				nextPages++
			}
		}
	}
	assert.GreaterOrEqual(t, nextPages, 10, "the two lists of change requests have a second page in each format")
	for _, target := range []string{itemList + ".ttl", itemList + "?oslc.paging=true"} {
		assert.Equal(t, []string{s.URL + target}, subjects(s.WithHeaders("Accept", turtleType).Form(target, "oslc.pageSize", "1")))
	}
}

func TestAPostedQueryHasAResponseInfoElementOfItsOwn(t *testing.T) {
	s, _ := startItems(t)
	for _, list := range []string{itemList, itemList + "/queries/open"} {
		r := s.WithHeaders("Accept", "application/rdf+xml").Form(list, "oslc.pageSize", "1").Want(http.StatusOK)
		page := s.URL + list + "?oslc.pageSize=1"
		assert.Contains(t, r.Body, `<oslc:ResponseInfo rdf:about="`+page+`">`)
		g := r.Graph()
		assert.Equal(t, "Results: 2", g.Object(rdf.IRI(page).Term(), vocab.DCTitle).Value())
		for _, property := range []rdf.IRI{vocab.OSLCTotalCount, vocab.OSLCNextPage} {
			assert.NotZero(t, g.Object(rdf.IRI(page).Term(), property), property)
			assert.Zero(t, g.Object(rdf.IRI(s.URL+list).Term(), property), property)
		}
	}
}

func TestAnOSLCParameterInAPostedFormSelectsCore(t *testing.T) {
	s, _ := startItems(t)
	for _, accept := range []string{"", "*/*", jsonType, "application/xml"} {
		for _, parameter := range [][]string{{"oslc.pageSize", "1"}, {"oslc_properties", "dcterms:title"}, {"oslc.select", "dcterms:title", "oslc_cm.pageSize", "1"}} {
			client := s.WithHeaders("Accept", accept)
			posted, got := client.Form(itemList, parameter...).Want(http.StatusOK), client.Get(servertest.With(itemList, parameter...))
			assert.Equal(t, "2.0", posted.Header.Get("OSLC-Core-Version"), "%v as %q", parameter, accept)
			assert.Equal(t, got.MediaType(), posted.MediaType())
			assert.Equal(t, servertest.Values(got.Graph(), vocab.RDFSMember), servertest.Values(posted.Graph(), vocab.RDFSMember))
		}
	}
	assert.Contains(t, s.WithHeaders("Accept", jsonType).Form(itemList, "oslc_cm.pageSize", "1").Body, "oslc_cm:results")
}

func TestEveryAnswerInRDFNamesItsVersionOfCore(t *testing.T) {
	s, _ := startItems(t)
	for _, target := range []string{"/resources/1", "/resources/1/compact", itemList, "/catalog", "/trs", "/trs/base", "/void", "/fragments", "/dump"} {
		for asked, want := range map[string]string{"": "2.0", "2.0": "2.0", "3.0": "3.0"} {
			r := s.Get(target, "Accept", turtleType, "OSLC-Core-Version", asked).Want(http.StatusOK)
			assert.Equal(t, []string{want}, r.Header.Values("OSLC-Core-Version"), target)
		}
	}
}

func TestTheShapesThatAreServedKeepToCoresRules(t *testing.T) {
	s := servertest.Start(t)
	shapes := slices.Compact(slices.Sorted(slices.Values(servertest.Values(s.Read("/projects/main"), vocab.OSLCResourceShape))))
	require.NotEmpty(t, shapes)
	for _, shape := range shapes {
		g := s.Read(shape)
		require.NotEmpty(t, slices.Collect(g.Objects(rdf.IRI(shape).Term(), vocab.OSLCProperty)), shape)
		for property := range g.Objects(rdf.IRI(shape).Term(), vocab.OSLCProperty) {
			assert.Contains(t, []string{"Exactly-one", "One-or-many", "Zero-or-many", "Zero-or-one"},
				strings.TrimPrefix(g.Object(property, vocab.OSLCOccurs).Value(), vocab.OSLC), property.Value())
			if valueType := g.Object(property, vocab.OSLCValueType); !valueType.IsZero() && !strings.HasPrefix(valueType.Value(), vocab.OSLC) {
				assert.Zero(t, g.Object(property, vocab.OSLCRange), property.Value())
			}
		}
	}
}

// What docs/integrator/conformance.md lists as departures, and has no other test.
func TestTheListedDepartures(t *testing.T) {
	s, _ := startItems(t)
	assert.Equal(t, "rdf", answerTo(s, "/resources/1", "application/rdf+xml, text/turtle"))

	g := s.Turtle(http.MethodPut, "/resources/1", `<> dcterms:title "A" ; dcterms:identifier "9" . </resources/3> dcterms:title "B" .`, "If-Match", "*").Want(http.StatusOK).Graph()
	assert.Equal(t, []string{"1", "A"}, slices.Concat(servertest.Values(g, vocab.DCIdentifier), servertest.Values(g, vocab.DCTitle)))
	assert.Equal(t, []string{"Needed"}, servertest.Values(s.Read("/resources/3"), vocab.DCTitle))

	comment := s.Turtle(http.MethodPost, "/resources/1/comments", `<> dcterms:description "A" ; ex:p <#a> . <#a> ex:q 1 .`).Want(http.StatusCreated)
	assert.Empty(t, servertest.Values(comment.Graph(), servertest.Example+"q"))

	assert.Empty(t, servertest.Values(s.Read(itemLinks), vocab.LDPContains))
	assert.Empty(t, servertest.Values(s.Get(itemList, "Accept", jsonType, "OSLC-Core-Version", "2.0").Graph(), vocab.LDPContains))
}
