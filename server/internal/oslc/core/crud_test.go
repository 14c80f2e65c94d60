package core_test

import (
	"bytes"
	"io"
	"net/http"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/terms"
	"oslcd/internal/testutil/rdftest"
	"oslcd/internal/testutil/testenv"
	"oslcd/rdf"
	"oslcd/server"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

const changesPath = "/projects/main/changes"

func sendAs(s *servertest.Server, method, target, mediaType, body string, headers ...string) *servertest.Response {
	return s.Do(method, target, body, append([]string{"Content-Type", mediaType, "OSLC-Core-Version", "2.0"}, headers...)...)
}

func tagOf(s *servertest.Server, target string) string {
	return s.Do(http.MethodHead, target, "", asCore2...).Want(http.StatusOK).Header.Get("ETag")
}

func messageOf(t *testing.T, r *servertest.Response) string {
	t.Helper()
	g := r.Graph()
	assert.Equal(t, []string{strconv.Itoa(r.Status)}, servertest.Values(g, vocab.OSLCStatusCode))
	assert.Equal(t, []string{string(vocab.OSLCErrorClass)}, servertest.Values(g, vocab.RDFType))
	return strings.Join(servertest.Values(g, vocab.OSLCMessage), "")
}

func TestTheLifeOfTheLyoSuitesResources(t *testing.T) {
	for _, c := range []struct {
		file            string
		catalogs, class rdf.IRI
		property        rdf.IRI
		updated         string
	}{
		{"cm2", terms.CM1 + "cmServiceProviders", vocab.CMChangeRequestClass, vocab.DCDescription, "updatedResource"},
		{"rm2", terms.RM1 + "rmServiceProviders", vocab.RMRequirementClass, vocab.DCTitle, "updated requirement created from POST"},
	} {
		s := servertest.Start(t)
		factory, queryBase := discover(t, s, c.catalogs, c.class)
		created := sendAs(s, http.MethodPost, factory, "application/rdf+xml", testenv.ReadShared(t, "real/"+c.file+"-create.rdf")).Want(http.StatusCreated)
		url := created.Header.Get("Location")
		rdftest.Same(t, s.Read(url), created.Graph())
		assert.Equal(t, []string{url}, servertest.Values(s.Read(queryBase), vocab.RDFSMember))

		update := testenv.ReadShared(t, "real/"+c.file+"-update.rdf")
		sendAs(s, http.MethodPut, url, "application/rdf+xml", update,
			"If-Match", created.Header.Get("ETag"), "If-Unmodified-Since", created.Header.Get("Last-Modified")).Want(http.StatusOK)

		s.Restart(server.Options{BaseURL: "http://localhost:1/elsewhere"})
		g := s.Read("/elsewhere/resources/1")
		assert.Equal(t, c.updated, g.Object(rdf.IRI("http://localhost:1/elsewhere/resources/1").Term(), c.property).Value())

		s.Do(http.MethodDelete, "/resources/1", "", asCore2...).Want(http.StatusOK)
		for _, method := range []string{http.MethodGet, http.MethodPut, http.MethodDelete, http.MethodOptions} {
			assert.Contains(t, messageOf(t, s.Do(method, "/resources/1", "", asCore2...).Want(http.StatusGone)), "deleted")
		}
		assert.Equal(t, "http://localhost:1/elsewhere/resources/2", s.Create("tasks", `<> dcterms:title "next" .`), "an identifier is not reused")
	}
}

// edgeCases is a change request with all that a round trip might lose.
const edgeCases = `
	<> a oslc_cm:Defect, ex:Incident ;
		dcterms:title "Dichtung <undicht> & \"nass\""@de-DE, "Seal <b>leaks</b>"^^rdf:XMLLiteral ;
		dcterms:description "a < b & c"^^rdf:XMLLiteral ;
		dcterms:subject "line\r\nbreak", " padded " ;
		oslc_cm:implementsRequirement <https://other.example/req/1>, <https://other.example/req/2> ;
		dcterms:contributor <https://other.example/ada>, [ a foaf:Person ; foaf:name "Bo"@sv ] ;
		ex:count "007"^^xsd:integer ; ex:size 1.50 ; ex:due "2026-03-01T09:30:00+01:00"^^xsd:dateTime ; ex:odd "x"^^ex:type ;
		ex:steps ( "one" "two" ) ; ex:part <#part> .
	<#part> ex:note "inside"@en .
	<https://other.example/ada> foaf:name "Ada" .
	[] a rdf:Statement ; rdf:subject <> ; rdf:predicate oslc_cm:implementsRequirement ; rdf:object <https://other.example/req/1> ;
		dcterms:title "Flow <i>rate</i>"^^rdf:XMLLiteral .`

func TestWhatAClientWroteComesBackExactly(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("changes", edgeCases)
	sent := s.Graph("@base <" + url + "> . " + edgeCases)
	own := slices.DeleteFunc(s.Read(url), func(t rdf.Triple) bool {
		return t.Object == vocab.CMChangeRequestClass.Term() || t.Subject == rdf.IRI(url).Term() &&
			!slices.ContainsFunc(sent, func(s rdf.Triple) bool { return s.Predicate == t.Predicate })
	})
	rdftest.Same(t, sent, own)
}

func TestPuttingBackWhatWasReadChangesNothingInAnyFormat(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("changes", edgeCases+` <> ex:bell "ding\u0007" ; <https://example.org/1> "no name in XML" .`)
	before, tag := s.Read(url), tagOf(s, url)
	for _, mediaType := range exchange.RDFTypes {
		read := s.Get(url, "Accept", mediaType, "OSLC-Core-Version", "2.0").Want(http.StatusOK)
		assert.Equal(t, mediaType, read.MediaType())
		written := sendAs(s, http.MethodPut, url, mediaType, read.Body, "If-Match", tag).Want(http.StatusOK)
		rdftest.Same(t, before, s.Read(url))
		require.Equal(t, resource.StateOf(tag), written.State(), mediaType)
	}
}

func TestOtherParsersSeeTheSameGraphInEveryFormat(t *testing.T) {
	rapper, python := testenv.Program(t, "rapper"), testenv.Python(t, "rdflib")
	const convert = `import sys, rdflib
rdflib.NORMALIZE_LITERALS = False
sys.stdout.write(rdflib.Graph().parse(data=sys.stdin.read(), format=sys.argv[1]).serialize(format="nt"))`
	s := servertest.Start(t)
	// Both change the case of a language tag or the form of a decimal, so those are left out.
	url := s.Create("changes", strings.NewReplacer("de-DE", "de", "1.50", "1.5").Replace(edgeCases))
	for mediaType, commands := range map[string][][]string{
		"application/rdf+xml":   {{rapper, "-q", "-i", "rdfxml", "-", url}, {python, "-c", convert, "xml"}},
		"text/turtle":           {{rapper, "-q", "-i", "turtle", "-", url}, {python, "-c", convert, "turtle"}},
		"application/n-triples": {{rapper, "-q", "-i", "ntriples", "-", url}},
		"application/n-quads":   {{rapper, "-q", "-i", "nquads", "-", url}},
		"application/ld+json":   {{python, "-c", convert, "json-ld"}},
	} {
		for _, command := range commands {
			parser := exec.CommandContext(t.Context(), command[0], command[1:]...)
			parser.Stdin = strings.NewReader(s.Get(url, "Accept", mediaType).Body)
			out, err := parser.Output()
			require.NoError(t, err, mediaType)
			g, err := rdf.ReadGraph(bytes.NewReader(out), rdf.NTriples, rdf.ReadOptions{})
			require.NoError(t, err)
			rdftest.Same(t, s.Read(url), g)
		}
	}
}

func TestTheSubjectOfABodyMayHaveAnyName(t *testing.T) {
	s := servertest.Start(t)
	for _, subject := range []string{"<>", "_:new", "<https://stale.example/7>"} {
		url := s.Create("requirements", subject+` dcterms:title "a" ; ex:self `+subject+` ; ex:p <urn:x> .
			[] rdf:subject `+subject+` ; rdf:predicate ex:p ; rdf:object <urn:x> ; dcterms:title "label" .`)
		g := s.Read(url)
		assert.True(t, g.Has(rdf.IRI(url).Term(), vocab.RDFType, vocab.RMRequirementClass.Term()))
		assert.Equal(t, []string{url}, servertest.Values(g, vocab.RDFSubject))
		assert.Equal(t, []string{url}, servertest.Values(g, servertest.Example+"self"))
	}
}

func TestOfFiftyPutsWithOneTagExactlyOneSucceeds(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("changes", `<> dcterms:title "first" .`)
	tag := tagOf(s, url)
	var winner, refused atomic.Int32
	var clients sync.WaitGroup
	for n := range int32(50) {
		clients.Go(func() {
			switch s.Turtle(http.MethodPut, url, `<> dcterms:title "`+strconv.Itoa(int(n))+`" .`, "If-Match", tag).Status {
			case http.StatusOK:
				winner.Store(n)
			case http.StatusPreconditionFailed:
				refused.Add(1)
			}
		})
	}
	clients.Wait()
	assert.Equal(t, int32(49), refused.Load())
	assert.Equal(t, []string{strconv.Itoa(int(winner.Load()))}, servertest.Values(s.Read(url), vocab.DCTitle))
}

func TestPreconditions(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("changes", `<> dcterms:title "a" .`)
	header := s.Get(url, "Accept", "text/turtle").Header
	tag, modified := header.Get("ETag"), header.Get("Last-Modified")
	const past = "Mon, 01 Jan 2001 00:00:00 GMT"
	for _, c := range []struct {
		method, header, value string
		status                int
	}{
		{"GET", "If-None-Match", tag, 304}, {"GET", "If-None-Match", `"x", W/` + tag, 304}, {"GET", "If-None-Match", `"x"`, 200},
		{"GET", "If-Modified-Since", modified, 304}, {"GET", "If-Modified-Since", past, 200}, {"GET", "If-Match", `"x"`, 412},
		{"PUT", "If-Match", `"Bogus"`, 412}, {"PUT", "If-Match", strings.Trim(tag, `"`), 200}, {"PUT", "If-Match", "*", 200},
		{"PUT", "If-Unmodified-Since", modified, 400},
		{"DELETE", "If-Match", `"x"`, 412}, {"DELETE", "If-Unmodified-Since", past, 412}, {"DELETE", "If-None-Match", "*", 412},
	} {
		assert.Equal(t, c.status, s.Turtle(c.method, url, `<> dcterms:title "a" .`, c.header, c.value).Status, "%+v", c)
	}
	assert.Contains(t, messageOf(t, s.Turtle(http.MethodPut, url, `<> dcterms:title "b" .`).Want(http.StatusBadRequest)), "If-Match")

	s.Restart(server.Options{AllowBlindUpdates: true})
	s.Turtle(http.MethodPut, "/resources/1", `<> dcterms:title "b" .`).Want(http.StatusOK)
	s.Turtle(http.MethodPut, "/resources/1", `<> dcterms:title "c" .`, "If-Match", tag).Want(http.StatusPreconditionFailed)
}

func TestRefusalsNameTheirCauseAndChangeNothing(t *testing.T) {
	s := servertest.StartWith(t, server.Options{Limits: server.Limits{BodyBytes: 2000, BodyNesting: 4}})
	for body, want := range map[string]struct {
		status int
		says   string
	}{
		"<> dcterms:title \n  oops .": {400, "line 2, column 3"},
		``:                            {400, "describes no resource"},
		`_:a dcterms:title "a" . _:b dcterms:title "b" .`:        {400, "2 subjects"},
		`<> dcterms:description "no title" .`:                    {400, "dcterms:title is required"},
		`<> dcterms:title " " .`:                                 {400, "dcterms:title is required"},
		`<> dcterms:title "a", "b" .`:                            {409, "takes one value"},
		`<> dcterms:title <urn:a> .`:                             {409, "rdf:XMLLiteral"},
		`<> dcterms:title "a" ; oslc_cm:severity "Dire" .`:       {409, "Major, Critical, Blocker"},
		`<> dcterms:title "a" ; oslc_cm:parent "the other" .`:    {409, "Give a URI"},
		`<> dcterms:title "a" ; a oslc_rm:Requirement .`:         {409, "cannot also be"},
		`<> dcterms:title "` + strings.Repeat("a", 2000) + `" .`: {413, "--max-body"},
		`<> ex:p [ ex:p [ ex:p [ ex:p [ ex:p [ ex:p 1 ]]]]] .`:   {400, "limit of 4 levels"},
	} {
		assert.Contains(t, messageOf(t, s.Turtle(http.MethodPost, changesPath, body).Want(want.status)), want.says)
	}
	const good = `<> <http://purl.org/dc/terms/title> "a" .`
	sendAs(s, http.MethodPost, changesPath, "weird/type", good).Want(http.StatusUnsupportedMediaType)
	sendAs(s, http.MethodPost, changesPath, exchange.FormType, good).Want(http.StatusUnsupportedMediaType)
	sendAs(s, http.MethodPost, changesPath, "text/turtle", good, "Accept", "image/png").Want(http.StatusNotAcceptable)
	assert.Empty(t, servertest.Values(s.Read(changesPath), vocab.RDFSMember))
	assert.Equal(t, s.URL+"/resources/1", s.Create("changes", good))
}

func TestErrorsComeInTheAskersFormatAndLanguage(t *testing.T) {
	s := servertest.Start(t)
	for _, path := range []string{"/resources/9", "/projects/none", "/projects/main/none", "/catalog/none", "/none", "/resources/1%2Fhistory", "/describe?uri=urn:x"} {
		r := s.Get(path, "Accept", "application/ld+json", "Accept-Language", "fr, de-CH;q=0.8, en;q=0.5").Want(http.StatusNotFound)
		assert.Equal(t, []string{"application/ld+json", "de"}, []string{r.MediaType(), r.Header.Get("Content-Language")})
		assert.Regexp(t, "keine?|nichts", messageOf(t, r))
	}
	assert.Contains(t, messageOf(t, s.Get("/resources/9", "Accept", "text/turtle", "Accept-Language", "fr")), "no resource at /resources/9")
}

func TestMethods(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("changes", `<> dcterms:title "a" .`)
	for target, refused := range map[string]string{url: "POST", changesPath: "DELETE", "/rootservices": "PUT"} {
		allow := s.Do(http.MethodOptions, target, "", asCore2...).Want(http.StatusOK).Header.Get("Allow")
		assert.Subset(t, strings.Split(allow, ", "), []string{"GET", "HEAD", "OPTIONS"})
		assert.NotContains(t, allow, refused)
		r := s.Do(refused, target, "", asCore2...).Want(http.StatusMethodNotAllowed)
		assert.Equal(t, allow, r.Header.Get("Allow"))
		assert.Contains(t, messageOf(t, r), allow)
	}
	get, head := s.Get(url, asCore2...), s.Do(http.MethodHead, url, "", asCore2...)
	assert.Empty(t, head.Body)
	for _, name := range []string{"Content-Length", "Content-Type", "ETag", "Last-Modified", "Link", "Vary", "OSLC-Core-Version"} {
		assert.NotEmpty(t, head.Header.Get(name), name)
		assert.Equal(t, get.Header.Get(name), head.Header.Get(name), name)
	}
}

func TestNegotiation(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("changes", `<> dcterms:title "a" .`)
	for accept, want := range map[string]string{
		"": "application/rdf+xml", "*/*": "application/rdf+xml", "text/*": "text/turtle",
		"Application/RDF+XML; charset=utf-8":                     "application/rdf+xml",
		"text/turtle;q=0.5, application/ld+json;q=0.9":           "application/ld+json",
		"application/n-triples, text/turtle":                     "application/n-triples",
		"*/*, application/rdf+xml;q=0":                           "text/turtle",
		"*/*, application/json":                                  "application/json",
		"text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2":   "application/rdf+xml",
		`application/ld+json; profile="https://example.org/a b"`: "application/ld+json",
	} {
		assert.Equal(t, want, s.Get(url, "Accept", accept, "OSLC-Core-Version", "2.0").Want(http.StatusOK).MediaType(), accept)
	}
	assert.Contains(t, messageOf(t, s.Get(url, "Accept", "image/png", "OSLC-Core-Version", "2.0").Want(http.StatusNotAcceptable)), "text/turtle")
	assert.Equal(t, "2.0", s.Get(url, "Accept", "text/turtle").Header.Get("OSLC-Core-Version"))
	assert.Equal(t, "3.0", s.Get(url, "OSLC-Core-Version", "3.0").Header.Get("OSLC-Core-Version"))
}

func TestGzipBothWays(t *testing.T) {
	s := servertest.StartWith(t, server.Options{Limits: server.Limits{BodyBytes: 10_000}})
	post := func(size int) *servertest.Response {
		var body bytes.Buffer
		zipper := gzip.NewWriter(&body)
		_, err := io.WriteString(zipper, servertest.Prefixes+`<> dcterms:title "`+strings.Repeat("a", size)+`" .`)
		require.NoError(t, err)
		require.NoError(t, zipper.Close())
		return sendAs(s, http.MethodPost, changesPath, "text/turtle", body.String(), "Content-Encoding", "gzip")
	}
	post(1_000_000).Want(http.StatusRequestEntityTooLarge)
	url := post(5000).Want(http.StatusCreated).Header.Get("Location")

	plain, zipped := s.Get(url, "Accept", "text/turtle"), s.Get(url, "Accept", "text/turtle", "Accept-Encoding", "gzip")
	assert.Equal(t, []string{"gzip", strings.TrimSuffix(plain.Header.Get("ETag"), `"`) + `-gzip"`}, []string{zipped.Header.Get("Content-Encoding"), zipped.Header.Get("ETag")})
	unzipper, err := gzip.NewReader(strings.NewReader(zipped.Body))
	require.NoError(t, err)
	unzipped, err := io.ReadAll(unzipper)
	require.NoError(t, err)
	assert.Equal(t, plain.Body, string(unzipped))
}

func TestABodyIsReadInItsCharset(t *testing.T) {
	s := servertest.Start(t)
	const latin1 = "<> <http://purl.org/dc/terms/title> \"Gr\xf6\xdfe\" ."
	created := sendAs(s, http.MethodPost, changesPath, "text/turtle; charset=ISO-8859-1", latin1).Want(http.StatusCreated)
	assert.Equal(t, []string{"Größe"}, servertest.Values(created.Graph(), vocab.DCTitle))
	assert.Contains(t, messageOf(t, sendAs(s, http.MethodPost, changesPath, "text/turtle", latin1).Want(http.StatusBadRequest)), "UTF-8")
}

func TestAFactoryIsAnLDPContainer(t *testing.T) {
	s := servertest.Start(t)
	member := []string{s.Create("defects", `<> dcterms:title "a" .`)}
	for _, method := range []string{http.MethodGet, http.MethodHead, http.MethodOptions} {
		header := s.Do(method, changesPath, "", "Accept", "text/turtle").Want(http.StatusOK).Header
		links := strings.Join(header.Values("Link"), ", ")
		assert.Contains(t, links, `<http://www.w3.org/ns/ldp#DirectContainer>; rel="type"`)
		assert.Contains(t, links, `<`+s.URL+changesPath+`/shape>; rel="http://www.w3.org/ns/ldp#constrainedBy"`)
		assert.Contains(t, header.Get("Accept-Post"), "text/turtle, application/ld+json")
	}
	for preference, want := range map[string][2][]string{
		``: {member, member},
		`; omit="` + vocab.LDP + `PreferContainment"`:                                            {member, {}},
		`; omit="` + vocab.LDP + `PreferMembership"`:                                             {{}, member},
		`; include="` + vocab.LDP + `PreferMinimalContainer"`:                                    {{}, {}},
		`; include="` + vocab.LDP + `PreferMinimalContainer ` + vocab.LDP + `PreferContainment"`: {{}, member},
	} {
		r := s.Get(changesPath, "Accept", "text/turtle", "Prefer", "return=representation"+preference)
		g := r.Graph()
		assert.Equal(t, want, [2][]string{servertest.Values(g, vocab.RDFSMember), servertest.Values(g, vocab.LDPContains)}, preference)
		assert.Equal(t, "return=representation", r.Header.Get("Preference-Applied"))
		assert.Equal(t, []string{string(vocab.RDFSMember)}, servertest.Values(g, vocab.LDPHasMemberRelation))
	}
}

func TestAContainersTagHoldsUntilItsResultMayDiffer(t *testing.T) {
	s := servertest.Start(t)
	s.AddProject("other", catalog.ProjectSettings{})
	asAda, asBob := s.AddUser("ada", access.CanWrite, "main").Server, s.AddUser("bob", access.CanWrite, "main").Server
	var tag string
	ask := func(as *servertest.Server, status int, headers ...string) {
		t.Helper()
		r := as.Get(changesPath, append([]string{"If-None-Match", tag}, headers...)...).Want(status)
		tag = r.Header.Get("Etag")
		require.NotEmpty(t, tag)
	}
	for _, change := range []func(){
		func() {},
		func() { ask(asBob, http.StatusOK, "Accept", "text/turtle") },
		func() { asAda.Create("changes", `<> dcterms:title "A" .`) },
		func() { s.AddShapes("risk.ttl", riskShape) },
		func() {
			require.NoError(t, s.Accounts().SetRole(t.Context(), access.Operator, "ada", "other", access.CanRead))
		},
		func() { ask(asAda, http.StatusOK, "Accept", "application/ld+json") },
		func() { ask(asAda, http.StatusOK, "Accept", "text/turtle", "Prefer", "return=representation") },
	} {
		change()
		ask(asAda, http.StatusOK, "Accept", "text/turtle")
		ask(asAda, http.StatusNotModified, "Accept", "text/turtle")
	}
	s.Get(changesPath, "Accept", "text/turtle", "If-None-Match", tag).Want(http.StatusUnauthorized)
	asAda.Do(http.MethodPost, changesPath, "oslc.where=", "Content-Type", "application/x-www-form-urlencoded", "Accept", "text/turtle", "If-None-Match", "*").Want(http.StatusOK)
}

func TestABrowserRunsNothingThatXMLHolds(t *testing.T) {
	s := servertest.Start(t)
	created := sendAs(s, http.MethodPost, changesPath, "text/turtle", `<> <http://purl.org/dc/terms/title> "Made up" .`).Want(http.StatusCreated)
	for _, target := range []string{created.Header.Get("Location"), changesPath, "/resources/none", "/rootservices"} {
		for _, mediaType := range []string{"application/rdf+xml", "application/xml", "text/xml", "application/atom+xml"} {
			header := s.Do(http.MethodGet, target, "", "Accept", mediaType).Header
			assert.Contains(t, header.Get("Content-Security-Policy"), "default-src 'none'", "%s as %s", target, mediaType)
			assert.Equal(t, "nosniff", header.Get("X-Content-Type-Options"))
		}
	}
}
