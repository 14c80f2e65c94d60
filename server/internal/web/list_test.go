package web_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

const changes = "/projects/main/changes"

func startWithChanges(t *testing.T) *servertest.Server {
	s := servertest.Start(t)
	s.Import("main", `
		ex:v1 a oslcd:Release ; dcterms:identifier "9" ; dcterms:title "First" ; dcterms:modified "2026-01-01T00:00:00Z"^^xsd:dateTime .
		ex:a a oslc_cm:Defect ; dcterms:identifier "1" ; dcterms:title "Valve leaks" ; oslc_cm:priority oslc_cm:High ; oslcd:release ex:v1 ;
			dcterms:subject "say \"wet\" and dry" ; dcterms:modified "2026-01-03T00:00:00Z"^^xsd:dateTime .
		ex:b a oslc_cm:Task ; dcterms:identifier "2" ; dcterms:title "Order a valve" ; oslc_cm:priority oslc_cm:Low ; oslc_cm:status "Closed" ;
			dcterms:modified "2026-01-02T00:00:00Z"^^xsd:dateTime .
		ex:c a oslc_cm:Task ; dcterms:identifier "3" ; dcterms:title "Paint the lid" ; oslc_cm:priority oslc_cm:High ; oslc_cm:status "Closed" ;
			dcterms:modified "2026-01-04T00:00:00Z"^^xsd:dateTime .`)
	return s
}

func (d doc) identifiers() string { return strings.Join(d.texts("td.id"), " ") }

func TestHomeCountsByStateAndListsRecentChanges(t *testing.T) {
	s := startWithChanges(t)
	for _, path := range []string{"/", "/projects/main"} {
		home := visit(t, s, path)
		assert.Equal(t, []string{"3Change requests", "0Requirements", "0Documents", "1Releases", "0Test cases", "0Test plans"}, home.texts(".summary .tiles a"))
		assert.Equal(t, []string{"Open 1", "In Progress 0", "Resolved 0", "Closed 2"}, home.texts(".legend a"))
		assert.Equal(t, "#3 #2", home.follow(".legend .closed").identifiers())
		assert.Equal(t, []string{"Paint the lid", "Valve leaks", "Order a valve", "First"}, home.texts("#recent [data-row]"))
		assert.Contains(t, home.texts(".connect pre"), s.URL+"/rootservices")
	}
}

func TestFiltersCombineAndCanBeRemoved(t *testing.T) {
	list := visit(t, startWithChanges(t), changes)
	assert.Equal(t, "#3 #1 #2", list.identifiers())
	assert.Equal(t, "#1", list.follow("td .tag").identifiers())
	assert.Equal(t, "#1", list.follow(`.filters a:contains("First")`).identifiers())
	assert.Equal(t, "#3 #2", list.follow(`.filters a:contains("Task")`).identifiers())

	high := list.follow(`.filters a:contains("High")`)
	assert.Equal(t, []string{"All 2", "Open 1", "In Progress 0", "Resolved 0", "Closed 1"}, high.texts(".views a"))
	both := high.follow(`.views a:contains("Closed")`)
	assert.Equal(t, "#3", both.identifiers())
	assert.Equal(t, high.texts(".views a"), both.texts(".views a"))
	assert.Equal(t, `priority="High" and status="Closed"`, both.one("#where").attribute("value"))
	assert.Equal(t, "#2", both.follow(`.filters a:contains("Low")`).identifiers())
	assert.Equal(t, "#3 #2", both.follow(`.filters .menu:contains("Priority") a:contains("Any")`).identifiers())
}

func TestAFilterNarrowsTheWholeOfATypedQuery(t *testing.T) {
	s := startWithChanges(t)
	for where, want := range map[string]string{
		`dcterms:identifier="1" or dcterms:identifier="2"`:                   "#2",
		`dcterms:source=<https://example.org/(> or dcterms:identifier="1"`:   "",
		`dcterms:identifier="1" or dcterms:source=<https://example.org/)>`:   "",
		`dcterms:title!="x and oslc_cm:status=y" and oslc_cm:status="Open"`:  "#3 #2",
		`not (oslc_cm:status="Open" and dcterms:identifier="1")`:             "#3 #2",
		`dcterms:modified<"2026-01-03T00:00:00Z" and dcterms:identifier>"0"`: "#2",
	} {
		list := visit(t, s, servertest.With(changes, "oslc.where", where))
		assert.Equal(t, want, list.follow(`.views a:contains("Closed")`).identifiers(), where)
	}
}

func TestAPredefinedQueryIsAListToo(t *testing.T) {
	s := startWithChanges(t)
	ada := s.AddUser("ada", access.CanWrite)
	edit(t, ada.Server, "/resources/2", "contributor", "ada")
	edit(t, ada.Server, "/resources/1", "contributor", "ada")
	mine := visit(t, ada.Server, changes).follow(`#views a:contains("Assigned to me")`)
	assert.Equal(t, "#1 #2", mine.identifiers())
	assert.Equal(t, []string{"All 2", "Open 1", "In Progress 0", "Resolved 0", "Closed 1"}, mine.texts(".views a"))
	closed := mine.follow(`.views a:contains("Closed")`)
	assert.Equal(t, "#2", closed.identifiers())
	assert.Equal(t, "#2 #3", closed.follow(`#views a:contains("Everything")`).identifiers())
	assert.Equal(t, []string{s.URL + "/resources/2"}, stored(ada.Server, closed.one(`#formats a:contains("Turtle")`).attribute("href"), vocab.RDFSMember))
	sheet := ada.Get(closed.one(`#formats a:contains("CSV")`).attribute("href")).Want(http.StatusOK).Body
	assert.Contains(t, sheet, "Order a valve")
	assert.NotContains(t, sheet, "Paint the lid")
	refused(t, ada.Server, changes+"/queries/yours", http.StatusNotFound)
}

func TestAListSearchesSortsAndPages(t *testing.T) {
	s := startWithChanges(t)
	found := visit(t, s, servertest.With(changes, "oslc.searchTerms", "valve"))
	assert.ElementsMatch(t, []string{"#1", "#2"}, found.texts("td.id"))
	assert.Equal(t, []string{"All 2", "Open 1", "In Progress 0", "Resolved 0", "Closed 1"}, found.texts(".views a"))

	byTitle := visit(t, s, changes+"?oslc.pageSize=2").follow(`th a:contains("Title")`)
	assert.Equal(t, "#2 #3", byTitle.identifiers())
	assert.Equal(t, "#1 #3", byTitle.follow("th[aria-sort=ascending] a").identifiers())
	last := byTitle.follow("[rel=next]")
	assert.Equal(t, "#1", last.identifiers())
	assert.Equal(t, "3–3 of 3", last.one(".pager span").text())
	assert.Empty(t, last.all("[rel=next]"))
	assert.Equal(t, "#2 #3", last.follow("[rel=prev]").identifiers())
}

func TestTheQueryBoxMarksTheError(t *testing.T) {
	const where = `dcterms:title="é" und x`
	list := refused(t, startWithChanges(t), servertest.With(changes, "oslc.where", where), http.StatusBadRequest)
	assert.Equal(t, where, list.one("#where[aria-invalid]").attribute("value"))
	assert.Equal(t, `dcterms:title="é" `, list.one("#where").attribute("data-caret"))
	assert.Equal(t, "u", list.one("#mistake mark").text())
}

func TestTheHelpsExamplesAreQueries(t *testing.T) {
	s := servertest.StartDemo(t)
	help := visit(t, s, changes).one("#help")
	assert.Equal(t, []string{"priority"}, help.property("Priority"))
	s.Create("changes", `<> dcterms:title "Without a description" .`)
	examples := slices.Collect(strings.Lines(help.one("pre").raw()))
	assert.NotEmpty(t, examples)
	for _, example := range examples {
		assert.NotEmpty(t, typeQuery(t, s, example).identifiers(), example)
	}
}

func TestEachFormatGivesTheSameQuery(t *testing.T) {
	s := startWithChanges(t)
	links := visit(t, s, changes).follow(`.filters a:contains("Low")`).all("#formats a")
	mediaTypes := map[string]string{}
	for _, link := range links {
		response := s.Get(link.attribute("href"), "Accept", asHTML).Want(http.StatusOK)
		mediaTypes[link.text()] = response.MediaType()
		text := response.Body
		if link.text() == "Excel" {
			tables, err := grid.Read(t.Context(), strings.NewReader(text), grid.Options{Limits: grid.Limits{Bytes: 1 << 20, Cells: 1000}})
			require.NoError(t, err)
			text = fmt.Sprint(tables[0].Rows)
		}
		assert.Contains(t, text, "Order a valve", link.text())
		assert.NotContains(t, text, "Paint the lid", link.text())
	}
	assert.Equal(t, map[string]string{
		"Turtle": "text/turtle", "JSON-LD": "application/ld+json", "RDF/XML": "application/rdf+xml",
		"N-Triples": "application/n-triples", "JSON": "application/json", "CSV": "text/csv", "Atom": "application/atom+xml",
		"Excel": grid.XLSX.MediaType,
	}, mediaTypes)
}

func TestSearchTakesWordsOrAnIdentifier(t *testing.T) {
	s := startWithChanges(t)
	for text, want := range map[string][]string{
		"valve lea": {"Valve leaks"}, "fir": {"First"}, `"wet", dry\`: {"Valve leaks"}, "nothing": nil, "*": nil, "": nil, "77": nil,
	} {
		assert.Equal(t, want, visit(t, s, servertest.With("/search", "q", text)).texts("[data-row]"), text)
	}
	sheet := s.Get(visit(t, s, "/search?q=order+%26+valve").one("#csv").attribute("href"), "Accept", asHTML).Want(http.StatusOK)
	assert.Equal(t, "text/csv", sheet.MediaType())
	assert.Contains(t, sheet.Body, "Order a valve")
	assert.NotContains(t, sheet.Body, "Valve leaks")
	assert.Equal(t, "/resources/2", s.Get("/search?q=%232", "Accept", asHTML).Want(http.StatusSeeOther).Header.Get("Location"))
}

func TestAnAddedTypeHasItsPages(t *testing.T) {
	s := servertest.Start(t)
	s.AddShapes("hazard.ttl", `[] a oslc:ResourceShape ; oslc:describes ex:Hazard ; dcterms:title "Hazard" ; oslc:property
		[ oslc:propertyDefinition dcterms:title ; oslc:occurs oslc:Exactly-one ],
		[ oslc:propertyDefinition ex:level ; dcterms:title "Level" ; oslc:occurs oslc:Exactly-one ; oslc:valueType xsd:integer ] .`)
	list := visit(t, s, "/projects/main").follow(`.tabs a:contains("Hazards")`)
	again := list.follow("#new").submitRefused(http.StatusConflict, editor, "title", "Frost", "level", "high")
	assert.Contains(t, again.one("[role=alert]").text(), "“Level”")
	assert.Equal(t, "high", again.one("[aria-invalid]").attribute("value"))
	assert.Equal(t, []string{"3"}, again.submit(editor, "level", "3").property("Level"))
	assert.Equal(t, []string{"3"}, visit(t, s, "/projects/main/hazards").texts("td.detail"))
}

func TestAMenuWithManyValuesFindsTheOthersByName(t *testing.T) {
	s := startWithChanges(t)
	s.Import("main", repeated(60, `ex:r%[1]d a oslcd:Release ; dcterms:title "Alpha %[1]d" .`))
	const releases = `.filters .menu:contains("Release")`
	list := visit(t, s, changes).follow(`.filters a:contains("High")`)
	assert.Len(t, list.all(releases+" a"), 53, "any, 50 releases, none, and has a value")
	find := func(text string) doc {
		form := list.one(releases + " form")
		values := form.fields()
		values.Set("among", text)
		return visit(t, s, form.attribute("action")+"?"+values.Encode())
	}
	assert.Equal(t, "Nothing has that name.", find("beta").one(".menu[open] .hint").text())
	found := find("fir")
	assert.Equal(t, []string{"Any", "First"}, found.texts(".menu[open] a"))

	narrowed := found.follow(`.menu[open] a:contains("First")`)
	assert.Equal(t, "#1", narrowed.identifiers())
	assert.Equal(t, []string{"High", "First"}, narrowed.texts(".filters summary b"))
	assert.Empty(t, narrowed.all(".menu[open]"))
}

func TestASearchForPartOfAWordOffersThePrefix(t *testing.T) {
	list := visit(t, startWithChanges(t), changes+"?oslc.searchTerms=lea")
	assert.Empty(t, list.identifiers())
	assert.Equal(t, "#1", list.follow("#unfinished").identifiers())
}

func TestAnEmptyServerStillSaysHowToBeginOnceItHasUsers(t *testing.T) {
	s := servertest.Start(t)
	writer, reader := s.AddUser("ada", access.CanWrite), s.AddUser("bruno", access.CanRead)
	assert.Equal(t, "Nothing here yet", visit(t, reader.Server, "/").one("#recent .empty").text())
	visit(t, writer.Server, "/").follow("#recent .empty a").submit(editor, "title", "Leak")
	assert.Equal(t, []string{"Leak"}, visit(t, reader.Server, "/").texts("#recent [data-row]"))
}
