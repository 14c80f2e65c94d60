package sparql_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/federation"
	"oslcd/internal/base/baseurl"
	"oslcd/server"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/servertest"
)

const digits = "{ 0 1 2 3 4 5 6 7 8 9 }"

// thousandRows is a pattern with a thousand solutions.
const thousandRows = "VALUES ?a " + digits + " VALUES ?b " + digits + " VALUES ?c " + digits

func TestOnlyABrowserGetsThePage(t *testing.T) {
	s := servertest.Start(t)
	const json = "application/sparql-results+json"
	for _, c := range [][3]string{
		{browserAccept, pathOf("ASK {}"), "text/html"},
		{browserAccept, pathOf("ASK {}", "format", "html", "default-graph-uri", ""), "text/html"},
		{browserAccept, pathOf("ASK {}", "format", "json"), json},
		{browserAccept, pathOf("ASK {}", "_mediaType", json), json},
		{browserAccept, pathOf("ASK {}", "default-graph-uri", "urn:x:g"), "application/xml"},
		{browserAccept, "/sparql.csv?query=ASK{}", "text/csv"},
		{json + ", text/html;q=0.5", pathOf("ASK {}"), json},
		{"*/*", pathOf("ASK {}"), json},
		{"text/turtle", "/sparql", "text/turtle"},
	} {
		assert.Equal(t, c[2], s.Get(c[1], "Accept", c[0]).Want(http.StatusOK).MediaType(), c)
	}
	posted := asBrowser(s).Do(http.MethodPost, "/sparql", "ASK {}", "Content-Type", exchange.SPARQLQueryType)
	assert.Equal(t, "application/xml", posted.Want(http.StatusOK).MediaType())
	assert.Equal(t, "/sparql", visit(t, s, "/").one("header #sparql-link").attribute("href"))
}

func TestTheEmptyPageOffersAQueryAndTheShapesTerms(t *testing.T) {
	s := servertest.Start(t)
	s.AddShapes("hazard.ttl", `ex:hazard a oslc:ResourceShape ; oslc:describes ex:Hazard ; dcterms:title "Hazard" ;
		oslc:property [ oslc:propertyDefinition ex:risk ; oslc:name "risk" ; oslc:occurs oslc:Zero-or-one ] .`)
	d := visit(t, s, "/sparql")
	assert.Empty(t, d.all("#result"))
	assert.Equal(t, "0 rows", run(t, s, d.one("#query").text()).one("#size").text())
	terms := d.attributes("#terms option", "value")
	assert.Subset(t, terms, []string{"dcterms:title", "oslc_cm:Defect", "oslc_cm:Blocker", "oslcd:search", "ex:Hazard", "ex:risk"})
	assert.NotContains(t, terms, "oslcd:history", "which is not in the graph")
	assert.Contains(t, d.texts("#prefixes dt"), "ex:")
}

func TestEachKindOfTermIsShownSafely(t *testing.T) {
	s := servertest.Start(t)
	change := s.Create("changes", `<> dcterms:title "<b>Leak</b> & drip" .`)
	path := strings.TrimPrefix(change, s.URL)
	for term, want := range map[string][2]string{ // the text and the link
		"<" + change + ">":                            {"<b>Leak</b> & drip #1Open", path},
		"</resources/99>":                             {"#99", "/resources/99"},
		"</projects/main>":                            {"/projects/main", "/projects/main"},
		"<" + s.URL + "//example.org/a>":              {"//example.org/a", "/.//example.org/a"},
		"<https://example.org/a?b=1&c>":               {"https://example.org/a?b=1&c", "https://example.org/a?b=1&c"},
		"dcterms:title":                               {"dcterms:title"},
		"oslcd:release":                               {"oslcd:release"},
		"<javascript:alert(1)>":                       {"javascript:alert(1)"},
		"<data:text/html,a>":                          {"data:text/html,a"},
		"<mailto:a@example.org>":                      {"mailto:a@example.org"},
		"<urn:x:a>":                                   {"urn:x:a"},
		`"https://example.org/"`:                      {"https://example.org/"},
		`"</textarea><script>a</script>"`:             {"</textarea><script>a</script>"},
		`"<a href='/x'>so</a> <i>it</i>"^^rdf:HTML`:   {"so it"},
		`"Leck"@de`:                                   {"Leck@de"},
		`"007"^^xsd:int`:                              {"007"},
		`"many"^^xsd:integer`:                         {"many^^xsd:integer"},
		`"3"^^<urn:x:unit>`:                           {"3^^<urn:x:unit>"},
		`"a\u0000b"`:                                  {"a\uFFFDb"},
		`"` + strings.Repeat("é", 501) + `"`:          {strings.Repeat("é", 500) + "…"},
		"<http://" + strings.Repeat("a", 5000) + "/>": {"http://" + strings.Repeat("a", 493) + "…"},
		"UNDEF": {"unbound"},
	} {
		query := "SELECT ?v { VALUES ?v { " + term + " } }"
		d := run(t, s, query)
		cell := d.one(".solutions td")
		assert.Equal(t, want, [2]string{cell.text(), strings.Join(cell.attributes("a", "href"), " ")})
		assert.Equal(t, query, d.one("#query").text())
	}
	assert.Regexp(t, `^_:\w+`, run(t, s, "SELECT (BNODE() AS ?v) {}").rows()[0])
	assert.Equal(t, "No", run(t, s, "ASK { ?s dcterms:title 1 }").one("#answer b").text())
}

func TestATitleIsShownOnlyToThoseWhoMayReadIt(t *testing.T) {
	s := servertest.Start(t)
	s.AddProject("other", catalog.ProjectSettings{})
	change := s.Create("changes", `<> dcterms:title "Zebra" .`)
	query := "SELECT (<" + change + "> AS ?v) {}"
	assert.Equal(t, "Zebra", run(t, s.AddUser("in", access.CanRead, "main").Server, query).one("td a").text())
	assert.Equal(t, "#1", run(t, s.AddUser("out", access.CanRead, "other").Server, query).one("td").text())
	assert.Contains(t, asBrowser(s).Get(pathOf(query)).Want(http.StatusSeeOther).Header.Get("Location"), "/login?next=%2Fsparql%3Fquery%3D")
}

func TestASyntaxErrorIsMarkedAtItsPlace(t *testing.T) {
	s := servertest.Start(t)
	long := strings.Repeat("?s ?p ?o . ", 20)
	for query, want := range map[string]string{ // the line, the column, and the line with its mark
		"SELECT * {\r\n  ?s ?p ) }":        "2 9   ?s ?p [)] } ",
		"\n\nSELECT * { ?s ?p \"😀\" ?x }":  "3 22 SELECT * { ?s ?p \"😀\" [?]x } ",
		"SELECT * {\n?s nope:p ?o }":       "2 4 ?s [n]ope:p ?o } ",
		"SELECT * {":                       "1 11 SELECT * {[ ]",
		"ASK { " + long + ")" + long + "}": "1 227 …" + long[len(long)-80:] + "[)]" + long[:79] + "…",
	} {
		d := parse(t, asBrowser(s).Get(pathOf(query)).Want(http.StatusBadRequest))
		editor, at := d.one("#query"), d.one("#mistake mark")
		line, after := editor.attribute("data-line"), ""
		if at.node.NextSibling != nil {
			after = at.node.NextSibling.Data
		}
		assert.Equal(t, want, fmt.Sprintf("%s %s %s[%s]%s", line, editor.attribute("data-column"), at.node.PrevSibling.Data, at.text(), after))
		assert.Equal(t, line, d.one("#mistake .line-number").text())
		assert.Contains(t, d.one("#mistake p").text(), "line "+line)
		assert.Equal(t, strings.ReplaceAll(query, "\r", ""), editor.text())
	}
}

func TestALimitIsReportedBesideTheQuery(t *testing.T) {
	s := servertest.StartWith(t, server.Options{Limits: server.Limits{QueryTime: 20 * time.Millisecond, SPARQLBytes: 500}})
	endless := "SELECT (SUM(?a * ?b * ?c * ?d * ?e * ?f * ?g * ?h * ?i * ?j) AS ?n) {"
	for _, name := range "abcdefghij" {
		endless += " VALUES ?" + string(name) + digits
	}
	for query, want := range map[string]struct {
		status  int
		message string
	}{
		endless + "}":                          {http.StatusServiceUnavailable, "stopped after 20ms"},
		"ASK {} #" + strings.Repeat("x", 1000): {http.StatusBadRequest, "limit of 500"},
	} {
		for _, target := range []string{pathOf(query), pathOf(query, "download", "csv")} {
			response := asBrowser(s).Get(target).Want(want.status)
			d := parse(t, response)
			assert.Contains(t, d.one("[role=alert]").text(), want.message)
			assert.Equal(t, query, d.one("#query").text())
			assert.Empty(t, response.Header.Get("Content-Disposition"))
		}
	}
}

func TestThePageShowsOnlyTheStartOfALargeResult(t *testing.T) {
	s := servertest.Start(t)
	d := run(t, s, "SELECT * { "+thousandRows+" } LIMIT 500")
	assert.Equal(t, "500 rows", d.one("#size").text())
	assert.Empty(t, d.all("#omitted"))
	assert.Regexp(t, `^[\d.]+ m?s$`, d.one("#result time").text())

	d = run(t, s, "SELECT * { "+thousandRows+" }")
	assert.Equal(t, "The first 500 rows", d.one("#size").text())
	assert.Len(t, d.rows(), 500)
	assert.Contains(t, d.one("#omitted").text(), "A download has all")
	assert.Equal(t, 1001, strings.Count(s.Get(d.one("#downloads a").attribute("href")).Body, "\n"))

	d = run(t, s, "CONSTRUCT { [] rdf:value ?a } { "+thousandRows+" }")
	assert.Equal(t, "The first 500 triples", d.one("#size").text())

	wide := "SELECT"
	for i := range 60 {
		wide += fmt.Sprintf(" (?long AS ?v%d)", i)
	}
	response := asBrowser(s).Get(pathOf(wide + " { " + thousandRows + ` BIND ("` + strings.Repeat("x", 2000) + `" AS ?long) }`))
	d = parse(t, response)
	assert.Len(t, d.all("thead th"), 50)
	assert.Contains(t, d.one("#omitted").text(), "Columns left out: 10")
	assert.Less(t, len(response.Body), 3<<19)
}

func TestCountsForOneOrTwoLabelsGetAChart(t *testing.T) {
	s := servertest.Start(t)
	chart := func(variables, rows string) doc {
		return run(t, s, "SELECT "+variables+" { VALUES ("+variables+") { "+rows+" } }")
	}
	d := chart("?n ?label", `(4 "a") (1 UNDEF) (0.5 "<b>")`)
	assert.Equal(t, []string{"a 4", "unbound 1", "<b> 0.5"}, d.bars())
	assert.Equal(t, []string{"100.00%", "25.00%", "12.50%"}, d.attributes("#chart rect", "width"))

	d = chart("?year ?kind ?n", `(2025 "x" 1) (2025 "y" 3) (2026 "y" 1) (2026 "x" 1)`)
	assert.Equal(t, "n by year and kind", d.one("#chart h3").text())
	assert.Equal(t, []string{"2025 4", "2026 2"}, d.bars())
	assert.Equal(t, []string{"x", "y"}, d.texts("#chart .legend li"))
	assert.Equal(t, []string{"x: 1", "y: 3", "x: 1", "y: 1"}, d.texts("#chart rect title"))
	assert.Equal(t, []string{"0.00%", "25.00%", "0.00%", "25.00%"}, d.attributes("#chart rect", "x"))
	assert.Equal(t, []string{"series-0", "series-1", "series-0", "series-1"}, d.attributes("#chart rect", "class"))
	assert.Equal(t, []string{"2025|x|1", "2025|y|3", "2026|y|1", "2026|x|1"}, d.rows())

	d = run(t, s, "SELECT ?label ?c (COUNT(*) AS ?n) { "+thousandRows+" BIND (?a * 3 + IF(?b < 3, ?b, 0) AS ?label) } GROUP BY ?label ?c")
	assert.Len(t, d.bars(), 25)
	assert.Equal(t, "Bars left out: 5.", d.one("#chart .omitted").text())
	assert.Equal(t, []string{"Others"}, d.texts("#chart .legend li")[7:])

	for _, none := range [][2]string{
		{"?l ?n", `("a" 1)`}, {"?l ?n", `("a" 1) ("a" 2)`}, {"?l ?n", `("a" 1) ("b" -1)`}, {"?l ?n", `("a" 0) ("b" 0)`},
		{"?l ?n", `("a" 1) ("b" "2")`}, {"?l ?n", `("a" 1) ("b" UNDEF)`}, {"?l ?n", `("a" 1) ("b" "NaN"^^xsd:double)`},
		{"?l ?n", `("a" 1) ("b" "INF"^^xsd:double)`}, {"?l ?m ?n", `("a" "x" 1) ("a" "x" 2)`}, {"?n", "(1) (2)"},
	} {
		assert.Empty(t, chart(none[0], none[1]).bars(), none)
	}
	assert.Empty(t, run(t, s, "SELECT (?a * 10 + ?b AS ?l) ?c (1 AS ?n) { "+thousandRows+" }").bars(), "its totals would be wrong")
}

func TestEachDownloadIsWhatTheEndpointGives(t *testing.T) {
	s := servertest.Start(t)
	for query, want := range map[string]string{
		`SELECT ("=1+1" AS ?v) {}`:                 "csv xlsx csv tsv json xml",
		"ASK {}":                                   "csv tsv json xml",
		"CONSTRUCT { <urn:x:s> rdf:value 1 } {}":   "ttl jsonld rdf nt nq json",
		"DESCRIBE <https://example.org/ns#absent>": "ttl jsonld rdf nt nq json",
	} {
		var extensions []string
		for _, link := range run(t, s, query).attributes("#downloads a", "href") {
			file := asBrowser(s).Get(link).Want(http.StatusOK)
			extensions = append(extensions, strings.Trim(strings.TrimPrefix(file.Header.Get("Content-Disposition"), `attachment; filename="result.`), `"`))
			if !strings.Contains(link, "download=spreadsheet") && !strings.Contains(link, "download=xlsx") { // which only the page has
				exact := s.Get(strings.Replace(link, "download=", "format=", 1)).Want(http.StatusOK)
				assert.Equal(t, exact.MediaType()+exact.Body, file.MediaType()+file.Body)
			}
		}
		assert.Equal(t, want, strings.Join(extensions, " "))
	}
	d := parse(t, asBrowser(s).Get(pathOf("ASK {}", "download", "turtle")).Want(http.StatusNotAcceptable))
	assert.Contains(t, d.one("[role=alert]").text(), "csv, tsv, json, xml")
}

func TestNoTextIsAFormulaInTheCSVForSpreadsheets(t *testing.T) {
	s := servertest.Start(t)
	const query = `SELECT ?v { VALUES ?v { "=1+1" " @a" "<b>+</b>1"^^rdf:HTML "a;b" 2 <urn:x:a> } }`
	assert.Equal(t, "\uFEFFv\r\n'=1+1\r\n' @a\r\n'+1\r\n\"a;b\"\r\n2\r\nurn:x:a\r\n", s.Get(pathOf(query, "download", "spreadsheet")).Want(http.StatusOK).Body)
	assert.Contains(t, s.Get(pathOf(query), "Accept", "text/csv").Body, "\r\n=1+1\r\n")
}

func TestAQueryTooLongForALinkIsPosted(t *testing.T) {
	s := servertest.Start(t)
	const query = "SELECT (STRLEN('''a\r\nb''') AS ?n) {} #"
	assert.Equal(t, []string{"3"}, visit(t, s, run(t, s, query).one("#share").attribute("href")).rows())

	response := asBrowser(s).Form("/sparql", "query", query+strings.Repeat("x", 8000)).Want(http.StatusOK)
	d := parse(t, response)
	assert.Equal(t, []string{"3"}, d.rows())
	assert.Equal(t, "post", d.one("#query-form").attribute("method"))
	assert.Empty(t, d.all("#share, #downloads a"))
	file := asBrowser(s).Form("/sparql", "query", response.FormFields("#downloads form").Get("query"), "download", "csv")
	assert.Equal(t, "n\r\n3\r\n", file.Want(http.StatusOK).Body)
}

// addBaseline returns the URL of a new baseline of the project main.
func addBaseline(t *testing.T, s *servertest.Server) string {
	t.Helper()
	remotes := federation.NewClient(federation.DefaultLimits())
	defer remotes.Close()
	baseline, err := configurations.New(s.Service, remotes).AddBaseline(t.Context(), access.Operator, new(baseurl.Base),
		configurations.MainIRI("main"), configurations.Draft{Name: "first"})
	require.NoError(t, err)
	return s.URL + string(baseline.IRI)
}

func TestLinksAndFormsStayInABaseline(t *testing.T) {
	s := servertest.Start(t)
	s.Create("changes", `<> dcterms:title "Before" .`)
	baseline := addBaseline(t, s)
	s.Create("changes", `<> dcterms:title "After" .`)
	const query = "SELECT ?title { [] a oslc_cm:ChangeRequest; dcterms:title ?title } ORDER BY ?title"
	require.Equal(t, []string{"After", "Before"}, run(t, s, query).rows())

	response := asBrowser(s).Get(pathOf(query, exchange.ContextParameter, baseline)).Want(http.StatusOK)
	d := parse(t, response)
	for _, again := range []doc{
		d,
		visit(t, s, d.one("#share").attribute("href")),
		visit(t, s, "/sparql?"+response.FormFields("#query-form").Encode()),
		parse(t, asBrowser(s).Form(d.one("#query-form").attribute("action"), "query", query)),
		parse(t, asBrowser(s).Form("/sparql", "query", query, exchange.ContextParameter, baseline)),
	} {
		assert.Equal(t, []string{"Before"}, again.rows())
	}
	assert.Equal(t, "\uFEFFtitle\r\nBefore\r\n", s.Get(d.one("#downloads a").attribute("href")).Body)
	assert.Regexp(t, `^Open\|.*\|1$`, visit(t, s, d.one(".examples a").attribute("href")).rows()[0])
}
