package web_test

import (
	"net/http"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/access"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/resource"
	"oslcd/rdf"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestAResourceShowsItsPropertiesLinksAndNeighbours(t *testing.T) {
	s := servertest.Start(t)
	requirement := s.Create("requirements", `<> dcterms:title "Stay dry" .`)
	change := s.Create("defects", `
		<> dcterms:title "Leak" ; oslc_cm:priority oslc_cm:High ; oslc_cm:implementsRequirement <`+requirement+`> ;
			oslc_cm:testedByTestCase <https://example.org/test>, <javascript:void(0)> ; ex:checked true ; ex:part [ ex:number 7 ] .
		[] a rdf:Statement ; rdf:subject <> ; rdf:predicate oslc_cm:testedByTestCase ; rdf:object <https://example.org/test> ; dcterms:title "Spray test" .`)
	s.Create("tasks", `<> dcterms:title "Find it" ; oslc_cm:parent <`+change+`> .`)

	details := visit(t, s, change)
	assert.Equal(t, []string{"High"}, details.property("Priority"))
	assert.Equal(t, []string{"Yes"}, details.property("Checked"))
	assert.Equal(t, []string{"7"}, details.property("Number"))
	assert.Equal(t, []string{"Spray test", "javascript:void(0)"}, details.one("#outgoing").property("Tested by"))
	assert.Equal(t, []string{"Find it #3Open"}, details.one("#incoming").property("Children"))
	assert.Equal(t, []string{"Leak #2Open"}, visit(t, s, requirement).property("Implemented by"))

	var drawn []string
	for _, link := range details.all(".graph a") {
		drawn = append(drawn, link.attribute("href"))
	}
	assert.Equal(t, []string{"/resources/3", "/resources/1", "https://example.org/test", "/describe?uri=javascript%3Avoid%280%29"}, drawn)
	assert.Equal(t, []string{"Leak #2Open"}, visit(t, s, drawn[3]).property("Tests"))
	assert.Equal(t, []string{"Leak"}, servertest.Values(s.Get(details.one(".formats a").attribute("href"), "Accept", asHTML).Graph(), vocab.DCTitle)[:1])
}

func TestAPropertyOutsideTheShapesHasTheLabelThatWasImported(t *testing.T) {
	s := servertest.Start(t)
	s.Import("main", `ex:c a oslc_cm:Task ; dcterms:identifier "1" ; dcterms:title "Seal it" ; ex:points 3 . ex:points rdfs:label "Story points" .`)
	assert.Equal(t, []string{"3"}, visit(t, s, "/resources/1").property("Story points"))
	assert.Equal(t, []string{"3"}, visit(t, s, "/resources/1/history").property("Story points"))
}

func TestALinkThatBothEndsStateIsShownOnce(t *testing.T) {
	s := servertest.Start(t)
	s.Import("main", `ex:r a oslc_rm:Requirement ; dcterms:identifier "1" ; dcterms:title "Stay dry" ; oslc_rm:implementedBy ex:c .
		ex:c a oslc_cm:Task ; dcterms:identifier "2" ; dcterms:title "Seal it" ; oslc_cm:implementsRequirement ex:r .`)
	assert.Equal(t, []string{"Seal it #2Open"}, visit(t, s, "/resources/1").property("Implemented by"))
	assert.Equal(t, []string{"Stay dry #1Draft"}, visit(t, s, "/resources/2").property("Implements"))
	assert.Equal(t, []string{"Stay dry | Seal it | No test"}, visit(t, s, projectTrace).matrix())
}

func TestTheNextActionIsHighlighted(t *testing.T) {
	s := servertest.Start(t)
	details := visit(t, s, s.Create("changes", `<> dcterms:title "Leak" .`))
	for _, want := range []string{"start", "resolve", "close"} {
		assert.Equal(t, want, details.one(".actions .primary").attribute("value"))
		details = details.submit(".actions", "_action", want)
	}
	assert.Empty(t, details.all(".actions .primary"))
}

func TestManyLinksAreShownInParts(t *testing.T) {
	s := servertest.Start(t)
	s.Import("main", `ex:v a oslcd:Release ; dcterms:identifier "v" ; dcterms:title "First" .
		ex:set a oslc_rm:RequirementCollection ; dcterms:identifier "set" ; dcterms:title "Set" .`+
		repeated(60, `ex:c%d a oslc_cm:Task ; dcterms:title "Work" ; oslcd:release ex:v .`)+repeated(130, `ex:set oslc_rm:uses ex:r%d .`))
	release := visit(t, s, "/resources/v")
	assert.Len(t, release.property("Change requests"), 50)
	assert.Len(t, release.all(".graph a"), 8)
	assert.Contains(t, release.texts(".graph text"), "and 52 more")
	assert.Len(t, release.follow("#links [rel=next]").property("Change requests"), 10)

	collection := visit(t, s, "/resources/set")
	assert.Len(t, collection.all("#outgoing .ref"), 100)
	assert.Contains(t, collection.texts(".graph text"), "and 122 more")
	assert.Len(t, visit(t, s, "/resources/set"+collection.one(".more").attribute("href")).all("#outgoing .ref"), 130)
}

func TestHistoryTellsWhoChangedWhat(t *testing.T) {
	s := servertest.Start(t)
	s.Import("main", `ex:a a oslc_cm:Task ; dcterms:identifier "1" ; dcterms:title "The valve leaks when it is cold" ; oslc_cm:priority oslc_cm:Low ;
		dcterms:created "2026-01-01T00:00:00Z"^^xsd:dateTime .`)
	ada := s.AddUser("ada", access.CanWrite).Server
	details := edit(t, ada, "/resources/1", "title", "A main pipe leaks when it is hot", "priority", string(vocab.CM+"High"))
	details.submit(".actions", "_action", "approve").submit(".actions", "_action", "close")

	history := details.follow(`.tabs a:contains("History")`)
	assert.Equal(t, []string{"ada changed this just now", "ada approved this just now", "ada changed this just now", "Someone imported this just now"}, history.texts(".events > li > p"))
	events := history.all(".events > li")
	assert.Equal(t, []string{"StatusOpen Closed"}, events[0].texts("dl > div"))
	assert.Equal(t, []string{"ApprovedNo Yes", "Approved byada"}, events[1].texts("dl > div"))
	assert.Equal(t, []string{"The valve", "cold", "Low"}, events[2].texts("del"))
	assert.Equal(t, []string{"A main pipe", "hot", "High"}, events[2].texts("ins"))
	assert.Equal(t, []string{"Title", "Status", "Priority"}, events[3].texts("dt"))
}

func TestALongHistoryAndDiscussionArePaged(t *testing.T) {
	s := servertest.Start(t)
	change := s.Create("changes", `<> dcterms:title "Leak" .`)
	s.Write(func(w *resource.Writer) (err error) {
		for i := 1; i <= 110 && err == nil; i++ {
			_, err = comments.Add(w, "/resources/1", comments.WithText(rdf.String("Remark "+strconv.Itoa(i))))
		}
		return err
	})
	span := func(d doc) string {
		texts := d.texts(".comment .body")
		return texts[0] + " to " + texts[len(texts)-1]
	}
	const earlier, later = `a:contains("earlier comments")`, `a:contains("later comments")`
	latest := visit(t, s, change)
	assert.Equal(t, "Remark 61 to Remark 110", span(latest))
	assert.Empty(t, latest.all(later))
	first := latest.follow(earlier).follow(earlier)
	assert.Equal(t, "Remark 1 to Remark 50", span(first))
	assert.Empty(t, first.all(earlier))
	assert.Equal(t, "Remark 51 to Remark 100", span(first.follow(later)))
	assert.Equal(t, "Remark 2 to Remark 2", span(first.follow("#comment-2 header a")))

	for i := range 50 {
		s.Turtle(http.MethodPut, change, `<> dcterms:title "Leak `+strconv.Itoa(i)+`" .`, "If-Match", "*").Want(http.StatusOK)
	}
	assert.Equal(t, []string{"Someone created this just now"}, visit(t, s, change+"/history").follow("[rel=next]").texts(".events > li > p"))
	refused(t, s, change+"/history?from=x", http.StatusBadRequest)
}

func TestOnlyItsAuthorIsOfferedToDeleteAComment(t *testing.T) {
	s := servertest.Start(t)
	change := s.Create("changes", `<> dcterms:title "Leak" .`)
	ada, bruno := s.AddUser("ada", access.CanWrite).Server, s.AddUser("bruno", access.CanWrite).Server
	details := visit(t, ada, change).submit(".reply", "comment", "One\r\ntwo")
	assert.Equal(t, "ada", details.one(".comment strong").text())
	assert.Equal(t, "One\ntwo", details.one(".comment .rich").raw())
	assert.Len(t, details.submitRefused(http.StatusBadRequest, ".reply", "comment", " ").all("[role=alert]"), 1)

	assert.Empty(t, visit(t, bruno, change).all(".comment form"))
	doc{Node: details.Node, T: t, S: bruno}.submitRefused(http.StatusForbidden, ".comment form")
	assert.Empty(t, details.submit(".comment form").all(".comment"))
}

func TestAUsersPersonOffersOnlyWhatWouldBeAllowed(t *testing.T) {
	s := servertest.Start(t)
	ada, bruno := s.AddUser("ada", access.CanWrite), s.AddUser("bruno", access.CanWrite)
	const person = "/resources/user-ada"
	own := visit(t, ada.Server, person)
	assert.Empty(t, own.all("#delete"))
	assert.NotContains(t, own.text(), "No description")
	assert.Equal(t, "Ada Example", own.follow("#edit").submit(editor, "name", "Ada Example").one("h1").text())
	assert.Empty(t, visit(t, bruno.Server, person).all("#edit, #delete"))
	refused(t, bruno.Server, person+"/edit", http.StatusForbidden)
	assert.Empty(t, refused(t, ada.Server, person+"/delete", http.StatusConflict).all("main form"))
}
