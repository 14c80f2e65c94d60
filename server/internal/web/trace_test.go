package web_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/server/internal/servertest"
)

const projectTrace = "/projects/main/traceability"

func startWithRequirements(t *testing.T) *servertest.Server {
	s := servertest.Start(t)
	s.Import("main", `
		ex:both a oslc_rm:Requirement ; dcterms:identifier "both" ; dcterms:title "Both" ; oslc_rm:validatedBy <https://example.org/tests/cases/1> .
		ex:built a oslc_rm:Requirement ; dcterms:identifier "built" ; dcterms:title "Built" ; oslc_rm:implementedBy ex:open .
		ex:tested a oslc_rm:Requirement ; dcterms:identifier "tested" ; dcterms:title "Tested" .
		ex:bare a oslc_rm:Requirement ; dcterms:identifier "bare" ; dcterms:title "Bare" .
		ex:test oslc_qm:validatesRequirement ex:tested ; dcterms:title "A test" .
		ex:done a oslc_cm:Task ; dcterms:identifier "done" ; dcterms:title "Done" ; oslc_cm:status "Closed" ; oslc_cm:implementsRequirement ex:both .
		ex:open a oslc_cm:Task ; dcterms:identifier "open" ; dcterms:title "Begun" ; oslcd:release ex:v .
		ex:v a oslcd:Release ; dcterms:identifier "v" ; dcterms:title "First" .
		ex:set a oslc_rm:RequirementCollection ; dcterms:identifier "set" ; dcterms:title "Set" ; oslc_rm:uses ex:both, ex:bare, <https://example.org/far> .`)
	return s
}

// matrix returns each row of traceability as its links, gaps and flags.
func (d doc) matrix() (rows []string) {
	for _, row := range d.all(".trace tbody tr") {
		rows = append(rows, strings.Join(row.texts(".ref a, .gap, .flag summary"), " | "))
	}
	return rows
}

func TestTraceabilityMarksTheGaps(t *testing.T) {
	s := startWithRequirements(t)
	const both, built, tested, bare = "Both | Done | example.org/…/1", "Built | Begun | No test", "Tested | No change | A test", "Bare | No change | No test"
	trace := visit(t, s, projectTrace)
	assert.ElementsMatch(t, []string{both, built, tested, bare}, trace.matrix())
	assert.Equal(t, []string{"4", "50%", "50%", "25%"}, trace.texts(".tiles b"))
	assert.Equal(t, []string{"Change and test 1", "Change, no test 1", "Test, no change 1", "Neither 1"}, trace.texts(".legend a"))
	for tone, want := range map[string]string{"good": both, "warn": built, "done": tested, "bad": bare} {
		assert.Equal(t, []string{want}, trace.follow(".legend ."+tone).matrix())
	}
	assert.ElementsMatch(t, []string{built, tested, bare}, trace.follow(`.views a:contains("Gaps")`).matrix())
	assert.Equal(t, []string{both}, trace.follow(`.tiles a:contains("done")`).matrix())

	collection := trace.follow(`#scopes a:contains("Set")`)
	assert.ElementsMatch(t, []string{both, bare}, collection.matrix())
	assert.Contains(t, collection.one(".notice").text(), "other servers are not traced here: 1")
	assert.Equal(t, []string{built}, trace.follow(`#scopes a:contains("First")`).matrix())

	refused(t, s, "/resources/done/traceability", http.StatusNotFound)
	assert.Contains(t, refused(t, s, projectTrace+"?show=all", http.StatusBadRequest).text(), "flagged, covered")
}

func TestAGapLeadsToTheFormThatFillsIt(t *testing.T) {
	s := startWithRequirements(t)
	row := visit(t, s, projectTrace).one(`tr:contains("Bare")`)
	row.follow("td:nth-child(2) .fill-gap").submit(editor, "title", "Build it")
	row.follow("td:nth-child(3) .fill-gap").submit(editor, "validatedBy", "https://example.org/2")
	assert.Contains(t, visit(t, s, projectTrace).matrix(), "Bare | Build it | example.org/2")
}

func TestALinkToADeletedChangeIsAGap(t *testing.T) {
	s := startWithRequirements(t)
	edit(t, s, "/resources/built", "title", "Rebuilt")
	s.Do(http.MethodDelete, "/resources/open", "").Want(http.StatusOK)
	assert.ElementsMatch(t, []string{"Rebuilt | open | No change | No test", "Bare | No change | No test"}, visit(t, s, projectTrace+"?show=uncovered").matrix())
	assert.Empty(t, visit(t, s, "/resources/built").all(".flag"))
}

func TestALinkIsFlaggedOnceItsRequirementChanges(t *testing.T) {
	s := startWithRequirements(t)
	flagged := func() []string { return visit(t, s, projectTrace+"?show=flagged").matrix() }
	edit(t, s, "/resources/done", "title", "Finished")
	edit(t, s, "/resources/both", "validatedBy", "https://example.org/2").submit(".reply", "comment", "A remark")
	assert.Empty(t, flagged(), "only the requirement's own content counts")

	edit(t, s, "/resources/both", "description", "Stricter.")
	edit(t, s, "/resources/open", "implementsRequirement", "both")
	edit(t, s, "/resources/done", "title", "Done")
	assert.Equal(t, []string{"Both | Done | Flagged | Begun | example.org/…/1 | Flagged | example.org/2 | Flagged"}, flagged())
	assert.Len(t, visit(t, s, "/resources/both").all(".flag"), 3)

	details := visit(t, s, "/resources/done").submit(".flag form")
	assert.Equal(t, "Done done", details.one("h1").text())
	assert.Empty(t, details.all(".flag"))
	outdated := visit(t, s, projectTrace)
	assert.Len(t, outdated.all(".flag"), 2)

	edit(t, s, "/resources/both", "description", "Stricter still.")
	outdated.submitRefused(http.StatusConflict, ".flag form")
	assert.Len(t, visit(t, s, projectTrace).all(".flag"), 4)
}

func TestImportedLinksAreFlaggedByTheirDates(t *testing.T) {
	s := servertest.Start(t)
	requirement := func(title, day string) string {
		return `ex:r a oslc_rm:Requirement ; dcterms:title "` + title + `" ; dcterms:modified "2020-01-` + day + `T00:00:00Z"^^xsd:dateTime .`
	}
	s.Import("main", requirement("Dry", "10")+`
		ex:old a oslc_cm:Task ; dcterms:title "Old" ; oslc_cm:implementsRequirement ex:r ; dcterms:modified "2020-01-05T00:00:00Z"^^xsd:dateTime .
		ex:new a oslc_cm:Task ; dcterms:title "New" ; oslc_cm:implementsRequirement ex:r ; dcterms:modified "2020-01-20T00:00:00Z"^^xsd:dateTime .`)
	assert.Equal(t, []string{"Dry | Old | Flagged | New | No test"}, visit(t, s, projectTrace).matrix())

	// Whoever made the link has not seen what a later import brings, whatever its date.
	s.Import("main", requirement("Very dry", "11"))
	assert.Equal(t, []string{"Very dry | Old | Flagged | New | Flagged | No test"}, visit(t, s, projectTrace).matrix())
}

func TestARequirementWithManyLinksCrowdsOutNoOther(t *testing.T) {
	s := servertest.Start(t)
	s.Import("main", repeated(3, `ex:r%[1]d a oslc_rm:Requirement ; dcterms:title "R%[1]d" .`)+
		repeated(160, `ex:c%d a oslc_cm:Task ; dcterms:title "Work" ; oslc_cm:implementsRequirement ex:r2 .`))
	s.Create("tasks", `<> dcterms:title "Last" ; oslc_cm:implementsRequirement <`+s.URL+visit(t, s, projectTrace).one(`a:contains("R3")`).attribute("href")+`> .`)
	trace := visit(t, s, projectTrace)
	assert.Subset(t, trace.matrix(), []string{"R1 | No change | No test", "R3 | Last | No test"})
	assert.Len(t, trace.all(`tr:contains("R2") td .ref`), 50)
	assert.Equal(t, []string{"and 110 more"}, trace.texts(".trace td > p"))
}

func TestFlaggedLinksArePagedWithoutLoss(t *testing.T) {
	s := servertest.Start(t)
	s.Import("main", repeated(60, `
		ex:r%[1]d a oslc_rm:Requirement ; dcterms:title "R%[1]d" ; dcterms:modified "2020-02-01T00:00:00Z"^^xsd:dateTime .
		ex:u%[1]d a oslc_rm:Requirement ; dcterms:title "U%[1]d" ; dcterms:modified "2020-02-01T00:00:00Z"^^xsd:dateTime .
		ex:c%[1]d a oslc_cm:Task ; dcterms:title "C" ; oslc_cm:implementsRequirement ex:r%[1]d ; dcterms:modified "2020-01-01T00:00:00Z"^^xsd:dateTime .`))
	first := visit(t, s, projectTrace+"?show=flagged")
	rows := append(first.matrix(), first.follow("[rel=next]").matrix()...)
	assert.Len(t, first.matrix(), 50)
	assert.ElementsMatch(t, strings.Split(strings.TrimSpace(repeated(60, "R%d | C | Flagged | No test")), "\n"), rows)
}
