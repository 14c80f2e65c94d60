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
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestAnEditKeepsAllThatWasNotTouched(t *testing.T) {
	s := servertest.Start(t)
	release := s.Create("releases", `<> dcterms:title "First" .`)
	change := s.Create("changes", `
		<> dcterms:title "Leak"@en, "Leck"@de ; dcterms:subject "a, b", "c" ; oslc_cm:priority oslc_cm:Low ; oslcd:release <`+release+`> ;
			dcterms:description "<p xmlns=\"http://www.w3.org/1999/xhtml\">One\r\n<b>two</b></p>"^^rdf:XMLLiteral ;
			dcterms:contributor [ a foaf:Person ; foaf:name "Ada Example" ] ; oslc_cm:testedByTestCase ex:test ;
			ex:weight "01.50"^^xsd:decimal ; ex:part [ ex:number 7 ] ; a ex:Special .
		[] a rdf:Statement ; rdf:subject <> ; rdf:predicate oslc_cm:testedByTestCase ; rdf:object ex:test ; dcterms:title "Spray test" .`)
	triples := func() []string {
		return slices.DeleteFunc(strings.Split(s.Get(change+".nt").Body, "\n"), func(line string) bool {
			return strings.Contains(line, string(vocab.DCModified))
		})
	}
	before, tag := triples(), s.Get(change+".nt").Header.Get("ETag")
	require.Greater(t, len(before), 25)

	edit(t, s, change)
	assert.Equal(t, tag, s.Get(change+".nt").Header.Get("ETag"), "saving an untouched form changes nothing")

	edit(t, s, change, "priority", string(vocab.CM+"High"))
	for i := range before {
		before[i] = strings.Replace(before[i], "cm#Low>", "cm#High>", 1)
	}
	assert.ElementsMatch(t, before, triples())
}

func TestEditsOfDifferentFieldsBothStay(t *testing.T) {
	s := servertest.Start(t)
	change := s.Create("changes", `<> dcterms:title "Leak" .`)
	mine := visit(t, s, change+"/edit")
	edit(t, s, change, "title", "Theirs", "relatedChangeRequest", "https://example.org/theirs")
	mine.submit(editor, "description", "Mine", "relatedChangeRequest", "https://example.org/mine")
	assert.Equal(t, []string{"Theirs"}, stored(s, change, vocab.DCTitle))
	assert.Equal(t, []string{"Mine"}, stored(s, change, vocab.DCDescription))
	assert.ElementsMatch(t, []string{"https://example.org/theirs", "https://example.org/mine"}, stored(s, change, vocab.CMRelatedChangeRequest))
}

func TestLinksAreAddedAndRemoved(t *testing.T) {
	s := servertest.Start(t)
	requirement := s.Create("requirements", `<> dcterms:title "Stay dry" .`)
	change := s.Create("changes", `<> dcterms:title "Leak" .`)
	form := visit(t, s, change).follow(`#add-link a:matches(^Implements$)`)
	assert.Len(t, form.all(".shape-form .field"), 1)

	again := form.submitRefused(http.StatusConflict, editor, "implementsRequirement", "#99")
	assert.Contains(t, again.one("[role=alert]").text(), "“#99” in Implements")
	assert.Len(t, again.all(".shape-form .field"), 1)
	assert.Equal(t, []string{"Stay dry #1Draft"}, again.submit(editor, "implementsRequirement", "#1").property("Implements"))
	assert.Equal(t, []string{requirement}, stored(s, change, vocab.CMImplementsRequirement))

	edit(t, s, change, "_keep.implementsRequirement", "")
	assert.Empty(t, stored(s, change, vocab.CMImplementsRequirement))
	assert.Contains(t, refused(t, s, change+"/edit?_field=created", http.StatusConflict).one("[role=alert]").text(), "created")

	child := visit(t, s, change).follow(`#add-link a:contains("New child")`).submit(editor, "title", "Find it")
	assert.Equal(t, []string{"Find it #3Open"}, child.follow("#outgoing a").property("Children"))
}

func TestAReleaseIsChosenFromAMenuUntilThereAreTooMany(t *testing.T) {
	s := servertest.Start(t)
	s.Create("releases", `<> dcterms:title "Second" .`)
	first := s.Create("releases", `<> dcterms:title "First" .`)
	change := s.Create("changes", `<> dcterms:title "Leak" .`)
	form := visit(t, s, change+"/edit")
	assert.Equal(t, []string{"—", "First", "Second"}, form.texts("#field-release option"))
	form.submit(editor, "release", form.one(`option:contains("First")`).attribute("value"))
	assert.Equal(t, []string{first}, stored(s, change, vocab.OwnRelease))

	conflict := form.submitRefused(http.StatusConflict, editor, "release", "#1")
	assert.Equal(t, []string{"Second"}, conflict.texts("#field-release [selected]"))
	assert.Equal(t, []string{"First"}, conflict.texts(".theirs p"))

	s.Import("main", repeated(250, `ex:r%[1]d a oslcd:Release ; dcterms:title "Release %[1]d" .`))
	form = visit(t, s, change+"/edit")
	assert.Equal(t, "#2", form.one("input#field-release").attribute("value"))
	assert.Len(t, form.all("[data-picker=field-release]"), 1)
	assert.Equal(t, "First", form.one(".field:has(#field-release) [data-target]").text())
	form.submit(editor, "release", "1") // the last by name
	renamed := edit(t, s, change, "title", "Flood")
	assert.Equal(t, []string{"Second #1"}, renamed.property("Release"))
	edit(t, s, change, "release", "")
	assert.Empty(t, stored(s, change, vocab.OwnRelease))
}

func TestALinkCanFillInANewForm(t *testing.T) {
	s := startWithChanges(t)
	details := visit(t, s, "/projects/main/defects/new?title=Leak&parent=2").submit(editor)
	assert.Equal(t, "Leak #10", details.one("h1").text())
	assert.Equal(t, []string{"Order a valve #2Closed"}, details.property("Parent"))
}

func TestAHeadingKeepsTheCapitalsOfATypesName(t *testing.T) {
	s := servertest.Start(t)
	s.AddShapes("api.ttl", `[] a oslc:ResourceShape ; oslc:describes ex:Check ; dcterms:title "API check" ; oslc:property
		[ oslc:propertyDefinition dcterms:title ; oslc:occurs oslc:Exactly-one ] .`)
	form := visit(t, s, "/projects/main/checks/new")
	assert.Equal(t, "New API check", form.one("h1").text())
	assert.Equal(t, "Edit API check", form.submit(editor, "title", "Ping").follow("#edit").one("h1").text())
}

func TestTimesKeepTheirZones(t *testing.T) {
	s := servertest.Start(t)
	release := s.Create("releases", `<> dcterms:title "First" ; oslcd:targetDate "2027-03-01T12:00:00+02:00"^^xsd:dateTime .`)
	assert.Equal(t, "2027-03-01T12:00:00", visit(t, s, release+"/edit").one("#field-targetDate").attribute("value"))
	edit(t, s, release, "targetDate", "2027-03-02T09:30")
	assert.Equal(t, []string{"2027-03-02T09:30:00+02:00"}, stored(s, release, vocab.OwnTargetDate))
}

func TestBadMarkupIsRefusedAndKept(t *testing.T) {
	s := servertest.Start(t)
	again := visit(t, s, changes+"/new").submitRefused(http.StatusConflict, editor, "title", "Leak", "description", "<p>a & b", "_xhtml.description", "0")
	assert.Contains(t, again.one("[role=alert]").text(), "Description is not well-formed XHTML")
	assert.Equal(t, "<p>a & b", again.one("#field-description").text())
	assert.Equal(t, []string{"b"}, again.submit(editor, "description", "<p>a <b>b</b></p>").texts(".prose p b"))
}

func TestInputIsShownAfterADeletionOrAnExpiredLogin(t *testing.T) {
	s := servertest.Start(t)
	change := s.Create("changes", `<> dcterms:title "Leak" .`)
	form, details, creation := visit(t, s, change+"/edit"), visit(t, s, change), visit(t, s, changes+"/new")
	s.Do(http.MethodDelete, change, "").Want(http.StatusOK)
	assert.Contains(t, form.submitRefused(http.StatusGone, editor, "description", "An hour's work").texts("pre"), "An hour's work")
	assert.Equal(t, []string{"A remark"}, details.submitRefused(http.StatusGone, ".reply", "comment", "A remark").texts("pre"))

	s.AddUser("ada", access.CanWrite)
	unsaved := creation.submitRefused(http.StatusUnauthorized, editor, "title", "Another")
	assert.Equal(t, []string{"Another"}, unsaved.texts("pre"))
	assert.Equal(t, "/login", unsaved.one("main a").attribute("href"))
}

func TestAnActionThatIsNoLongerAvailableIsRefusedWithTheReason(t *testing.T) {
	s := servertest.Start(t)
	details := visit(t, s, s.Create("changes", `<> dcterms:title "Leak" .`))
	details.submit(".actions", "_action", "close")
	again := details.submitRefused(http.StatusConflict, ".actions", "_action", "start")
	assert.Equal(t, "Closed", again.one(".masthead .badge").text())
	assert.Contains(t, again.one("[role=alert]").text(), "start")
}

func TestDeletingAsksFirstAndNoticesAChange(t *testing.T) {
	s := servertest.Start(t)
	change := s.Create("changes", `<> dcterms:title "Leak" .`)
	related := s.Create("changes", `<> dcterms:title "Drip" ; oslc_cm:relatedChangeRequest <`+change+`> .`)
	question := visit(t, s, change).follow("#delete")
	assert.Contains(t, question.text(), "1 other resource links to it")
	edit(t, s, change, "title", "Flood")
	assert.Contains(t, question.submitRefused(http.StatusConflict, "main form").text(), "changed after the page was shown")

	assert.Equal(t, "#2", visit(t, s, change+"/delete").submit("main form").identifiers())
	refused(t, s, change, http.StatusGone)
	assert.Equal(t, []string{"#1 deleted"}, visit(t, s, related).property("Related changes"))
}

// repeated returns Turtle for each number from 1 to n.
func repeated(n int, format string) string {
	var turtle strings.Builder
	for i := range n {
		fmt.Fprintf(&turtle, format+"\n", i+1)
	}
	return turtle.String()
}
