package linkeddata_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/terms"
	"oslcd/internal/testutil/pgtest"
	"oslcd/rdf"
	"oslcd/server"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

const declareEx = "PREFIX ex: <" + servertest.Example + "> "

// postQuery sends a query as a body.
func postQuery(s *servertest.Server, query string, headers ...string) *servertest.Response {
	return s.Do(http.MethodPost, "/sparql", declareEx+query, append([]string{"Content-Type", exchange.SPARQLQueryType}, headers...)...)
}

// csvRows returns the solutions of a query that must succeed, as lines of CSV.
func csvRows(s *servertest.Server, query string) []string {
	lines := strings.Split(postQuery(s, query, "Accept", "text/csv").Want(http.StatusOK).Body, "\r\n")
	return lines[1 : len(lines)-1]
}

func TestAFormatIsChosenByAcceptExtensionOrParameter(t *testing.T) {
	const table, graph = `SELECT ("a" AS ?v) {}`, `CONSTRUCT { <urn:s> <urn:x:p> "a" } {}`
	const json, xml = "application/sparql-results+json", "application/sparql-results+xml"
	s := servertest.Start(t)
	for _, c := range []struct{ query, target, accept, want, content string }{
		{table, "?", "", json, `"value":"a"`},
		{table, "?", "*/*", json, `"value":"a"`},
		{table, "?", "application/rdf+xml, " + xml, xml, "<literal>a</literal>"},
		{table, "?", "application/json", "application/json", `"value":"a"`},
		{table, "?", json + ";q=0.5, text/tab-separated-values", "text/tab-separated-values", "?v\n\"a\"\n"},
		{table, ".csv?", json, "text/csv", "v\r\na\r\n"},
		{table, ".srx?", "", xml, "<literal>a</literal>"},
		{table, ".tsv?format=xml&", "", "text/tab-separated-values", "?v"},
		{table, "?format=CSV&", json, "text/csv", "v\r\n"},
		{table, "?output=xml&", "", xml, "<literal>"},
		{table, "?format=" + xml + "&", "", xml, "<literal>"},
		{table, "?format=turtle&", "*/*", json, `"value"`},
		{"ASK {}", "?", xml, xml, "<boolean>true</boolean>"},
		{graph, "?", "", "text/turtle", ""},
		{graph, "?", xml + ", application/rdf+xml", "application/rdf+xml", ""},
		{graph, "?", "application/json", "application/json", ""},
		{graph, ".nq?", "", "application/n-quads", ""},
		{graph, ".nt?", "", "application/n-triples", ""},
		{graph, "?format=json&", "", "application/ld+json", ""},
		{graph, "?format=xml&", "", "application/rdf+xml", ""},
	} {
		r := s.Get("/sparql"+c.target+servertest.With("", "query", c.query)[1:], "Accept", c.accept).Want(http.StatusOK)
		assert.Equal(t, c.want, r.MediaType(), c)
		assert.Contains(t, r.Body, c.content, c)
		if c.query == graph {
			assert.Equal(t, s.Graph(`<urn:s> <urn:x:p> "a" .`), r.Graph(), c)
		}
	}
}

func TestALongGraphKeepsItsBlankNodesInEverySyntax(t *testing.T) {
	s := servertest.Start(t)
	s.Import("main", `ex:a ex:p _:shared, [ ex:q [ ex:q 1 ] ] . ex:b ex:p _:shared . _:shared ex:q _:shared .`)
	const query = `CONSTRUCT { ?s ?p ?o . ?n ex:to ?o } { ?s ?p ?o . `
	bind := numbers("a", 40) + numbers("b", 20) + `BIND(IRI(CONCAT("urn:x:", STR(?a), "-", STR(?b))) AS ?n) }`
	want := postQuery(s, query+bind, "Accept", "application/n-triples").Want(http.StatusOK).Graph()
	require.Len(t, want, 6+800*4)
	for _, mediaType := range []string{"text/turtle", "application/ld+json", "application/rdf+xml"} {
		assert.True(t, rdf.Isomorphic(want, postQuery(s, query+bind, "Accept", mediaType).Want(http.StatusOK).Graph()), mediaType)
	}

	r := postQuery(s, `CONSTRUCT { ex:a <urn:x:123> 1; ex:p 1 } {}`, "Accept", "application/rdf+xml").Want(http.StatusOK)
	assert.Equal(t, "omitted=1, altered=0", r.Header.Get("Oslcd-Incomplete"))
	assert.Len(t, r.Graph(), 1)
}

func TestErrorsArePlainTextWithTheirPlace(t *testing.T) {
	s := servertest.Start(t)
	get := func(parameters ...string) *servertest.Response {
		return s.Get(servertest.With("/sparql", parameters...))
	}
	for _, c := range []struct {
		response *servertest.Response
		status   int
		text     string
	}{
		{postQuery(s, "SELECT *\n{ ?s nope:p ?o }", "Accept", "application/sparql-results+xml"), 400, `line 2, column 6: the prefix "nope:"`},
		{postQuery(s, "ASK {", "Accept-Language", "de"), 400, "Zeile 1"},
		{postQuery(s, "INSERT DATA { ex:a ex:p 1 }"), 400, "This is an update"},
		{postQuery(s, "ASK {}", "Accept", "text/turtle"), 406, "application/sparql-results+json"},
		{postQuery(s, "ASK { FILTER ex:nope(1) }"), 400, "no function"},
		{get("query", ""), 400, "line 1, column 1"},
		{get("query", "ASK {}", "format", "yaml"), 400, `no format "yaml"`},
		{get("query", "ASK {}", "default-graph-uri", "relative"), 400, "default-graph-uri"},
		{get("update", "INSERT DATA {}"), 400, "POST"},
		{s.Form("/sparql", "q", "ASK {}"), 400, "parameter query"},
		{s.Do(http.MethodPost, "/sparql?query=ASK{}", "ASK {}", "Content-Type", exchange.SPARQLQueryType), 400, "2 queries"},
		{s.Do(http.MethodDelete, "/sparql", ""), 405, "GET"},
	} {
		assert.Equal(t, c.status, c.response.Status, c.text)
		assert.Equal(t, "text/plain", c.response.MediaType(), c.text)
		assert.Contains(t, c.response.Body, c.text)
	}
}

func TestTheDatasetIsTheExport(t *testing.T) {
	s := servertest.StartDemo(t)
	s.AddProject("other", catalog.ProjectSettings{})
	s.Import("main", `ex:kept ex:p 1 .`)
	s.Import("other", `ex:kept ex:p 2 .`)
	dump := s.Get("/dump", "Accept", "application/n-quads").Want(http.StatusOK)
	assert.True(t, rdf.Isomorphic(dump.Graph(), postQuery(s, "CONSTRUCT WHERE { ?s ?p ?o }").Want(http.StatusOK).Graph()))

	inDump := map[string]int{}
	for line := range strings.Lines(dump.Body) {
		inDump[strings.Trim(line[strings.LastIndexByte(line, '<'):], "<> .\n")]++
	}
	inSPARQL := map[string]int{}
	for _, name := range csvRows(s, "SELECT ?g { GRAPH ?g { ?s ?p ?o } }") {
		inSPARQL[name]++
	}
	assert.Equal(t, inDump, inSPARQL)
	assert.Equal(t, 2, inSPARQL[servertest.Example+"kept"])
	assert.Equal(t, []string{"7"}, csvRows(s, "SELECT ?id FROM </resources/7> { ?s dcterms:identifier ?id }"))
}

func TestThePrefixesOfShapesAreBuiltIn(t *testing.T) {
	s := servertest.Start(t)
	s.AddShapes("risks.ttl", `@prefix risk: <https://example.org/risk#> .
		risk:Shape a oslc:ResourceShape; oslc:describes risk:Risk; dcterms:title "Risk"; oslcd:collection "risks";
		oslc:property [ oslc:propertyDefinition dcterms:title; oslc:name "title"; oslc:occurs oslc:Exactly-one; oslc:valueType xsd:string ] .`)
	s.Create("risks", `<> dcterms:title "Flood" .`)
	assert.Equal(t, []string{"Flood"}, csvRows(s, "SELECT ?title { [] a risk:Risk; dcterms:title ?title }"))
}

func TestAPostedQueryIsARead(t *testing.T) {
	const friend = "https://friend.example"
	s := servertest.StartWith(t, server.Options{Access: server.Access{FriendOrigins: []string{friend}}})
	s.Import("main", `ex:a ex:p "private" .`)
	reader := s.AddUser("rita", access.CanRead)
	const query = "SELECT ?o { ex:a ex:p ?o }"
	assert.NotEmpty(t, postQuery(s, query).Want(http.StatusUnauthorized).Header.Get("WWW-Authenticate"))
	assert.Equal(t, []string{"private"}, csvRows(reader.Server, query))
	assert.Equal(t, []string{"private"}, csvRows(reader.WithHeaders("If-None-Match", "*"), query))

	browser := s.WithHeaders("Cookie", reader.Cookie().String(), "Sec-Fetch-Site", "cross-site")
	assert.Equal(t, friend, postQuery(browser, query, "Origin", friend).Want(http.StatusOK).Header.Get("Access-Control-Allow-Origin"))
	stranger := browser.WithHeaders("Origin", "https://other.example")
	assert.Empty(t, stranger.Form("/sparql", "query", "ASK {}").Want(http.StatusOK).Header.Get("Access-Control-Allow-Origin"))
	assert.Contains(t, stranger.Form("/sparql", "query", "ASK {}", "update", "").Want(http.StatusForbidden).Body, "other.example")
	assert.Contains(t, stranger.Form("/sparql?update=", "query", "ASK {}").Want(http.StatusForbidden).Body, "other.example")

	s.AddProject("open", catalog.ProjectSettings{Public: true})
	s.Import("open", `ex:a ex:p "public" .`)
	assert.Equal(t, []string{"public"}, csvRows(s, query))
}

func TestAnUnchangedResultIsNotSentAgain(t *testing.T) {
	s := servertest.Start(t)
	target := servertest.With("/sparql", "query", "SELECT * { ?s ?p ?o }")
	tag := s.Get(target).Want(http.StatusOK).Header.Get("ETag")
	s.Get(target, "If-None-Match", tag).Want(http.StatusNotModified)
	s.Import("main", `ex:a ex:p 1 .`)
	s.Get(target, "If-None-Match", tag).Want(http.StatusOK)
}

// TestTheServiceDescription is the W3C's three tests: it is RDF, it names the endpoint, and it fits the vocabulary.
func TestTheServiceDescription(t *testing.T) {
	s := servertest.Start(t)
	endpoint := rdf.IRI(s.URL + "/sparql").Term()
	for _, accept := range []string{"*/*", "application/rdf+xml", "application/ld+json", "application/n-triples"} {
		g := s.Get("/sparql", "Accept", accept).Want(http.StatusOK).Graph()
		assert.True(t, g.Has(endpoint, vocab.RDFType, terms.SDServiceClass.Term()), accept)
		assert.True(t, g.Has(endpoint, terms.SDEndpoint, endpoint), accept)
		assert.True(t, g.Has(endpoint, terms.SDSupportedLanguage, terms.SDSPARQL11Query.Term()), accept)
		assert.True(t, g.Has(endpoint, terms.SDFeature, terms.SDUnionDefaultGraph.Term()), accept)
		assert.Contains(t, servertest.Values(g, terms.SDResultFormat), terms.Formats+"SPARQL_Results_JSON")
		graphs := g.Object(endpoint, terms.SDDefaultDataset)
		assert.True(t, g.Has(graphs, vocab.RDFType, terms.SDDatasetClass.Term()), accept)
		assert.True(t, g.Has(g.Object(graphs, terms.SDDefaultGraph), vocab.RDFType, terms.SDGraphClass.Term()), accept)
	}
	assert.Equal(t, []string{endpoint.Value()}, servertest.Values(s.Read("/void"), terms.VoIDSPARQLEndpoint))
}

func TestAQuerySeesTheWritesOfAnotherNode(t *testing.T) {
	database := pgtest.URL(t)
	a, b := servertest.StartNode(t, database, server.Options{}), servertest.StartNode(t, database, server.Options{})
	var titles []string
	for _, title := range []string{"leak one", "leak two", "leak three"} {
		a.Create("changes", `<> dcterms:title "`+title+`" .`)
		titles = append(titles, title)
		assert.ElementsMatch(t, titles, csvRows(b, `SELECT ?title { ?s oslcd:search "leak"; dcterms:title ?title }`))
	}
	assert.Len(t, csvRows(b, "SELECT * {"+numbers("a", 400)+numbers("b", 400)+"}"), 400*400, "a result that needs a file")
}
