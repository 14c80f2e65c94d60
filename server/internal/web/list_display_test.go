package web_test

import (
	"net/http"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/shapes"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

// ask sends a form by GET with some fields added, and returns the page that it leads to.
func (d doc) ask(selector string, typed ...string) doc {
	d.T.Helper()
	form := d.one(selector)
	values := form.fields()
	for pair := range slices.Chunk(typed, 2) {
		if pair[0] != "_id" && pair[0] != "_columns" {
			values.Del(pair[0])
		}
		values.Add(pair[0], pair[1])
	}
	response := d.S.Get(form.attribute("action")+"?"+values.Encode(), "Accept", asHTML)
	if response.Status == http.StatusSeeOther {
		return visit(d.T, d.S, response.Header.Get("Location"))
	}
	return parse(d.T, d.S, response.Want(http.StatusOK))
}

func (d doc) filterBy(label string) doc { return d.follow(`#add-filter a:matches(^` + label + `$)`) }

func TestEachKindOfPropertyHasAFilterWithoutPrefixedNames(t *testing.T) {
	t.Parallel()
	s := startWithChanges(t)
	ada := s.AddUser("ada", access.CanWrite)
	list := visit(t, ada.Server, changes)
	for _, c := range []struct {
		label       string
		typed       []string
		want, words string
	}{
		{"Title", []string{"_text", "VALV"}, "#1 #2", "contains “VALV”"},
		{"Title", []string{"_text", `" or dcterms:title=*`}, "", `contains “" or dcterms:title=*”`},
		{"Modified", []string{"_from", "2026-01-03", "_to", ""}, "#3 #1", "from 3 Jan 2026"},
		{"Modified", []string{"_from", "2026-01-02", "_to", "2026-01-03"}, "#1 #2", "from 2 Jan 2026, until 3 Jan 2026"},
		{"Identifier", []string{"_text", "#2"}, "#2", "2"},
	} {
		found := list.filterBy(c.label).ask(".filters .menu[open] form", c.typed...)
		assert.Equal(t, c.want, found.identifiers(), c.words)
		assert.Equal(t, []string{c.words}, found.texts(".filters summary b"))
		assert.Equal(t, "#3 #1 #2", found.follow(".chip .remove").identifiers())
	}
	assert.Equal(t, "#3 #2", list.follow(`#filter-release a:contains("None")`).identifiers())
	either := list.follow(`#filter-priority a:contains("Low")`).follow(`#filter-priority [aria-label="Or High"]`)
	assert.Equal(t, []string{"Low or High"}, either.texts(".filters summary b"))
	assert.Equal(t, "#3 #1", either.follow(`[aria-label="Without Low"]`).identifiers())

	edit(t, ada.Server, "/resources/2", "contributor", "ada")
	mine := list.follow(`#filter-contributor a:matches(^Me$)`)
	assert.Equal(t, "#2", mine.identifiers())
	assert.Equal(t, []string{"Me"}, mine.texts(".filters summary b"))

	typed := visit(t, ada.Server, servertest.With(changes, "oslc.where", `oslcd:release{dcterms:title="First"} and oslc_cm:priority="High"`))
	assert.Equal(t, []string{"High"}, typed.texts(".filters [aria-current]:not(:contains('Any'))"))
	assert.Equal(t, "#3 #1", typed.follow(".chip code + .remove").identifiers())
}

func TestANumberIsFilteredByItsRange(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.AddShapes("hazard.ttl", `[] a oslc:ResourceShape ; oslc:describes ex:Hazard ; dcterms:title "Hazard" ; oslc:property
		[ oslc:propertyDefinition dcterms:title ; oslc:occurs oslc:Exactly-one ],
		[ oslc:propertyDefinition ex:level ; dcterms:title "Level" ; oslc:occurs oslc:Exactly-one ; oslc:valueType xsd:integer ] .`)
	s.Import("main", repeated(12, `ex:h%[1]d a ex:Hazard ; dcterms:title "Level %[1]d" ; ex:level %[1]d .`))
	found := visit(t, s, "/projects/main/hazards").filterBy("Level").ask(".filters .menu[open] form", "_from", "9", "_to", "10")
	assert.Equal(t, []string{"9 1", "10 1"}, found.ask("#display form", "_group", "level").texts(".group"))
	refused(t, s, "/projects/main/hazards?_layout=board", http.StatusConflict)
}

func TestAProjectsAttributeIsAFilterAColumnAndAField(t *testing.T) {
	t.Parallel()
	s := startWithChanges(t)
	s.Write(func(w *resource.Writer) error {
		risk := shapes.Attribute{Class: vocab.CMChangeRequestClass, Definition: vocab.Custom + "risk", Title: "Risk", ValueType: vocab.XSDString, Choices: []string{"low", `very "high"`}}
		_, err := w.AddAttributes(w.Catalog.Project("main"), risk)
		return err
	})
	list := visit(t, s, changes).ask("#display form", "_columns", "risk")
	list.follow(`[data-id="#2"] [data-edit=risk]`).submit(changeForm, "_set", `very "high"`)
	found := list.filterBy("Risk").follow(`.menu[open] a:contains("very")`)
	assert.Equal(t, "#2", found.identifiers())
	assert.Equal(t, []string{`very "high"`, `very "high"`}, found.texts(".filters summary b, [data-edit=risk]"))
}

func TestGroupsCountAllTheirResources(t *testing.T) {
	t.Parallel()
	s := startWithChanges(t)
	s.Import("main", repeated(45, `ex:m%[1]d a oslc_cm:Task ; dcterms:title "More %[1]d" ; oslc_cm:priority oslc_cm:Low ; dcterms:subject "all", "own %[1]d" ;
		dcterms:contributor [ a foaf:Person ; foaf:name "Nameless" ] .`))
	grouped := func(by string, more ...string) doc {
		return visit(t, s, servertest.With(changes, append(more, "_group", by, "oslc.pageSize", "2")...))
	}
	byPriority := grouped("priority")
	assert.Equal(t, []string{"High 2", "Low 46Show all 46"}, byPriority.texts(".group"))
	assert.Len(t, byPriority.all("[data-row]"), 4)
	assert.Equal(t, "1–2 of 46", byPriority.follow(".group a").one(".pager span").text())
	assert.Equal(t, []string{"First 1", "No release 1"}, grouped("release", "oslc.searchTerms", "valve").texts(".group"))
	assert.Equal(t, []string{"45", "3"}, grouped("contributor").texts(".group .count"))
	assert.Equal(t, []string{"Defect", "Task"}, grouped("_kind").texts(".group .clip"))

	byTag := grouped("subject")
	assert.Equal(t, "all 45Show all 45", byTag.texts(".group")[0])
	assert.LessOrEqual(t, len(byTag.all(".group")), 42)
	assert.Equal(t, "48 in all", byTag.one(".pager").text())

	board := visit(t, s, changes+"?oslc.pageSize=2").follow(`.layouts [aria-label=Board]`)
	assert.Equal(t, []string{"Open 46", "In Progress 0", "Resolved 0", "Closed 2"}, board.texts(".lane h2"))
	assert.Len(t, board.all(".ticket"), 4)
	refused(t, s, changes+"?_group=nothing", http.StatusBadRequest)
}

func TestAMoreUrgentValueHasMoreBars(t *testing.T) {
	t.Parallel()
	list := visit(t, startWithChanges(t), changes)
	assert.Equal(t, []string{"Any", "Blocker", "Critical", "Major", "Normal", "Minor", "Unassigned", "None"}, list.texts("#filter-severity a"))
	bars := list.all("#filter-severity .rank path:not(.rest)")
	assert.Len(t, bars, 5)
	for i := 1; i < len(bars); i++ {
		assert.Greater(t, len(bars[i-1].attribute("d")), len(bars[i].attribute("d")))
	}
	assert.Equal(t, []string{"High", "High"}, list.texts(".cell.highest"))
	assert.Equal(t, "#1 #3 #2", list.follow(`th a:contains("Priority")`).identifiers())
}

func TestAViewIsSavedFoundChangedAndDeleted(t *testing.T) {
	t.Parallel()
	s := startWithChanges(t)
	ada, bo := s.AddUser("ada", access.CanWrite).Server, s.AddUser("bo", access.CanRead).Server
	const form, urgent = "#save-view form", `#views a:contains("Urgent")`
	list := visit(t, ada, changes+"?_columns=release&_group=status").follow(`.filters a:contains("High")`)
	view := list.submit(form, "title", "Urgent", "do", "add")
	assert.Equal(t, "Urgent", view.one("h1").text())
	assert.Equal(t, []string{"Open 1", "Closed 1"}, view.texts(".group"))
	assert.Equal(t, []string{"First", ""}, view.texts("td.detail"))
	assert.Empty(t, view.all(".modified"))
	assert.Len(t, stored(ada, view.one(`#formats a:contains("Turtle")`).attribute("href"), vocab.RDFSMember), 2)
	assert.Empty(t, visit(t, bo, changes).all(urgent))

	again := list.submitRefused(http.StatusConflict, form, "title", "urgent", "do", "add")
	assert.Equal(t, "urgent", again.one("#save-view[open]:has([role=alert]) #view-title").attribute("value"))

	changed := view.follow(`.filters a:contains("Low")`)
	assert.Equal(t, "Save changes", changed.one(".modified").text())
	changed.submit(form, "shared", "true", "do", "change")
	view.submitRefused(http.StatusConflict, form, "do", "change")
	his := visit(t, bo, "/projects/main/releases").follow(urgent)
	assert.Equal(t, "#2", his.identifiers())
	assert.Empty(t, his.all("[value=delete], [name=shared]"))
	assert.Empty(t, visit(t, bo, servertest.With(his.one(urgent).attribute("href"), "oslc.where", `oslc_cm:status="Open"`)).identifiers())

	open := visit(t, bo, changes+"/queries/open?_layout=board").submit(form, "title", "His", "do", "add")
	assert.Equal(t, []string{"Valve leaks"}, open.texts(".ticket .name"))

	deleted := visit(t, ada, changes).follow(urgent).submit(form, "do", "delete")
	assert.Equal(t, "#2", deleted.identifiers())
	assert.Empty(t, deleted.all(urgent))
}
