package web_test

import (
	"encoding/json"
	"net/http"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/format/spreadsheet/grid"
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
		ex:test a oslc_qm:TestCase ; dcterms:identifier "test" ; oslc_qm:validatesRequirement ex:tested ; dcterms:title "A test" .
		ex:done a oslc_cm:Task ; dcterms:identifier "done" ; dcterms:title "Done" ; oslc_cm:status "Closed" ; oslc_cm:implementsRequirement ex:both .
		ex:open a oslc_cm:Task ; dcterms:identifier "open" ; dcterms:title "Begun" ; oslcd:release ex:v .
		ex:v a oslcd:Release ; dcterms:identifier "v" ; dcterms:title "First" .
		ex:set a oslc_rm:RequirementCollection ; dcterms:identifier "set" ; dcterms:title "Set" ; oslc_rm:uses ex:both, ex:bare, <https://example.org/far> .`)
	return s
}

// matrix returns each row of traceability as its links, gaps and flags.
func (d doc) matrix() (rows []string) {
	for _, row := range d.all(".trace tbody tr") {
		rows = append(rows, strings.Join(row.texts(".ref a, .gap, .suspect"), " | "))
	}
	return rows
}

func TestTraceabilityMarksTheGaps(t *testing.T) {
	s := startWithRequirements(t)
	const both, built, tested, bare = "Both | Done | example.org/…/1", "Built | Begun | No test", "Tested | No change | A test", "Bare | No change | No test"
	trace := visit(t, s, projectTrace)
	assert.ElementsMatch(t, []string{both, built, tested, bare}, trace.matrix())
	assert.Equal(t, []string{"4", "50%", "25%", "0%", "0"}, trace.texts(".tiles b"))
	assert.Equal(t, []string{"Passing 0", "Passed before change 0", "Failing 0", "Not run 1", "Not known 1", "No test 2"}, trace.texts(".legend a"))
	assert.Equal(t, []string{both}, trace.follow(".legend .unknown").matrix())
	for show, want := range map[string][]string{
		"covered": nil, "untested": {both, built}, "unimplemented": {tested}, "uncovered": {bare}, "implemented": {both, built}, "tested": {tested},
	} {
		assert.Equal(t, want, visit(t, s, projectTrace+"?show="+show).matrix(), show)
	}
	assert.ElementsMatch(t, []string{built, tested, bare}, trace.follow(`#groups a:contains("Gaps")`).matrix())
	assert.Equal(t, []string{both}, trace.follow(`.tiles a:contains("done")`).matrix())

	collection := trace.follow(`#scopes a:contains("Set")`)
	assert.Equal(t, []string{both, bare}, collection.matrix())
	assert.Contains(t, collection.one(".notice").text(), "other servers are not traced here: 1")
	assert.Equal(t, []string{built}, trace.follow(`#scopes a:contains("First")`).matrix())

	refused(t, s, s.Create("teams", `<> dcterms:title "Team" .`)+"/traceability", http.StatusNotFound)
	assert.Contains(t, refused(t, s, projectTrace+"?view=all", http.StatusBadRequest).text(), "table, tree")
	assert.Contains(t, refused(t, s, projectTrace+"?show=all", http.StatusBadRequest).text(), "flagged, covered")
}

func TestAGapLeadsToTheFormThatFillsIt(t *testing.T) {
	s := startWithRequirements(t)
	row := visit(t, s, projectTrace).one(`tr:contains("Bare")`)
	row.follow("td:nth-child(2) .fill-gap").submit(editor, "title", "Build it")
	row.follow("td:nth-child(3) .fill-gap").submit(editor, "title", "Try it")
	assert.Contains(t, visit(t, s, projectTrace).matrix(), "Bare | Build it | Try it")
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
	assert.Equal(t, []string{"Both | Done | Suspect | Begun | example.org/2 | Suspect | example.org/…/1 | Suspect"}, flagged())
	assert.Len(t, visit(t, s, "/resources/both").all(".flag"), 3)

	details := visit(t, s, "/resources/done").submit(".flag form")
	assert.Equal(t, "Done done", details.one("h1").text())
	assert.Empty(t, details.all(".flag"))
	outdated := visit(t, s, "/resources/both")
	assert.Len(t, outdated.all(".flag"), 2)

	edit(t, s, "/resources/both", "description", "Stricter still.")
	outdated.submitRefused(http.StatusConflict, ".flag form")
	assert.Len(t, visit(t, s, projectTrace).all(".suspect"), 4)
}

func TestImportedLinksAreFlaggedByTheirDates(t *testing.T) {
	s := servertest.Start(t)
	requirement := func(title, day string) string {
		return `ex:r a oslc_rm:Requirement ; dcterms:title "` + title + `" ; dcterms:modified "2020-01-` + day + `T00:00:00Z"^^xsd:dateTime .`
	}
	s.Import("main", requirement("Dry", "10")+`
		ex:old a oslc_cm:Task ; dcterms:identifier "c1" ; dcterms:title "Old" ; oslc_cm:implementsRequirement ex:r ; dcterms:modified "2020-01-05T00:00:00Z"^^xsd:dateTime .
		ex:new a oslc_cm:Task ; dcterms:identifier "c2" ; dcterms:title "New" ; oslc_cm:implementsRequirement ex:r ; dcterms:modified "2020-01-20T00:00:00Z"^^xsd:dateTime .`)
	assert.Equal(t, []string{"Dry | Old | Suspect | New | No test"}, visit(t, s, projectTrace).matrix())

	// Whoever made the link has not seen what a later import brings, whatever its date.
	s.Import("main", requirement("Very dry", "11"))
	assert.Equal(t, []string{"Very dry | Old | Suspect | New | Suspect | No test"}, visit(t, s, projectTrace).matrix())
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
	assert.ElementsMatch(t, strings.Split(strings.TrimSpace(repeated(60, "R%d | C | Suspect | No test")), "\n"), rows)
}

// figures is what programs get.
type figures struct {
	Total, SuspectLinks, Version, Affected int
	Groups                                 map[string]int
	Links                                  []struct {
		Key   string
		Edits []struct{ Removed, Added []string }
	}
}

func figuresAt(t *testing.T, s *servertest.Server, target string) (f figures) {
	t.Helper()
	require.NoError(t, json.Unmarshal([]byte(s.Get(target, "Accept", "application/json").Want(http.StatusOK).Body), &f))
	return f
}

func startWithSuspects(t *testing.T) *servertest.Server {
	s := startWithRequirements(t)
	edit(t, s, "/resources/bare", "description", "Up to 40 m.")
	for _, title := range []string{"Radio", "=Aerial", "Battery"} {
		visit(t, s, "/resources/bare").follow("#derive").submit(editor, "title", title)
	}
	edit(t, s, "/resources/bare", "description", "Up to 35 m.")
	return s
}

func TestSuspectLinksShowWhatChangedAndAreConfirmedTogether(t *testing.T) {
	s := startWithSuspects(t)
	suspects := visit(t, s, "/resources/1").follow(".flag a")
	assert.Equal(t, []string{"40", "35"}, suspects.texts(".suspects del, .suspects ins"))
	assert.Equal(t, []string{"Radio", "=Aerial", "Battery"}, suspects.texts(".suspects li .ref a"))
	suspects.submitRefused(http.StatusBadRequest, ".suspects")
	rest := suspects.submit(".suspects", "link", suspects.one("[name=link]").attribute("value"))
	assert.Equal(t, []string{"=Aerial", "Battery"}, rest.texts(".suspects li .ref a"))

	edit(t, s, "/resources/both", "description", "Later.")
	assert.Equal(t, 4, figuresAt(t, s, projectTrace).SuspectLinks)
	s.Form(projectTrace, "all", "true", "version", rest.one("[name=version]").attribute("value")).Want(http.StatusSeeOther)
	assert.Equal(t, []string{"Done", "example.org/…/1"}, visit(t, s, projectTrace+"?view=suspect").texts(".suspects li .ref a"), "nobody has seen the later change")
}

func TestProgramsQueryAndConfirmSuspectLinks(t *testing.T) {
	s := startWithSuspects(t)
	const requirements = "/projects/main/requirements"
	found := func(where string) []string { return identifiersFound(s, requirements, "oslc.where", where) }
	assert.ElementsMatch(t, []string{"bare", "1", "2", "3"}, found("oslcd:hasSuspectLink=true"))
	assert.ElementsMatch(t, []string{"both", "tested"}, found(`oslcd:coverage!="no-test" and oslcd:hasSuspectLink=false`))
	assert.Equal(t, []string{"done"}, identifiersFound(s, "/projects/main/changes", "oslc.where", `oslc_cm:implementsRequirement{oslcd:coverage in ["unknown","failing"]}`))
	for _, where := range []string{`oslcd:coverage="good"`, `oslcd:coverage>"failing"`, `oslcd:hasSuspectLink=7`} {
		s.Get(servertest.With(requirements, "oslc.where", where), "Accept", "text/turtle").Want(http.StatusBadRequest)
	}

	query := servertest.With(requirements, "oslc.where", "oslcd:hasSuspectLink=true")
	tag := s.Get(query, "Accept", "text/turtle").Header.Get("ETag")
	f := figuresAt(t, s, projectTrace+"?view=suspect")
	require.Len(t, f.Links, 3)
	assert.Equal(t, []string{"Up to 35 m."}, f.Links[0].Edits[0].Added)
	confirmed := s.WithHeaders("Accept", "application/json").Form(projectTrace, "version", strconv.Itoa(f.Version), "link", f.Links[1].Key, "link", f.Links[2].Key)
	assert.JSONEq(t, `{"confirmed":2}`, confirmed.Want(http.StatusOK).Body)
	assert.ElementsMatch(t, []string{"bare", "1"}, found("oslcd:hasSuspectLink=true"))
	s.Get(query, "Accept", "text/turtle", "If-None-Match", tag).Want(http.StatusOK)
}

func TestTheViewsAndTheirExportsShowTheSameLinks(t *testing.T) {
	s := startWithSuspects(t)
	const set = "/resources/set/traceability"
	tree := visit(t, s, set+"?view=tree")
	assert.Equal(t, []string{"Both", "Done", "example.org/…/1", "Bare", "Radio", "=Aerial", "Battery"}, tree.texts(".trace-tree .ref a"))
	assert.Equal(t, []string{"Bare", "=Aerial", "Battery"}, visit(t, s, set+"?view=tree&_startIndex=5").texts(".trace-tree .ref a"), "a later page shows what is above it")
	drawn := visit(t, s, set+"?view=graph")
	assert.Equal(t, []int{7, 5, 3}, []int{len(drawn.all(".node")), len(drawn.all(".edge")), len(drawn.all(".edge.warn"))})
	matrix := visit(t, s, set+"?view=matrix&columns=derived")
	assert.Equal(t, []string{"Links", "#1 Radio", "#2 =Aerial", "#3 Battery"}, matrix.texts(".trace-matrix thead th"))
	assert.Len(t, matrix.all(`tr:contains("Bare") .mark.is-suspect`), 3)

	for _, c := range [][2]string{
		{"", "0-2,bare,Bare,Draft,No test,No test,,\"1: Radio (No test, suspect)"},
		{"view=tree", "2,,2,'=Aerial,Requirement,Draft,bare,Satisfied by,Yes,No test"},
		{"view=matrix", "0-1,both,Both,Not known"},
		{"view=suspect", ",Satisfied by,3,Battery"},
	} {
		page := visit(t, s, set+"?"+c[0])
		assert.Contains(t, s.Get(page.one(`#export a:contains("CSV")`).attribute("href")).Want(http.StatusOK).Body, c[1])
		tables, err := grid.Read(t.Context(), strings.NewReader(s.Get(page.one(`#export a:contains("Excel")`).attribute("href")).Body), grid.Options{Limits: grid.Limits{Bytes: 1 << 20, Cells: 1000}})
		require.NoError(t, err)
		assert.Greater(t, len(tables[0].Rows), 2)
	}
}

func TestARequirementIsDerivedFromAnAddedType(t *testing.T) {
	s := startWithHazards(t)
	form := visit(t, s, "/resources/fire").follow(`#add-link a:contains("Derive")`)
	form.submitRefused(http.StatusBadRequest, editor, "description", "It lacks a title.")
	form.submit(editor, "title", "Smoke alarm")
	tree := visit(t, s, projectTrace).follow(`#scopes a:contains("Hazards")`).follow(`.views a:contains("Tree")`)
	assert.Contains(t, tree.one(`li:contains("Smoke alarm")`).text(), "mitigates")
	assert.Equal(t, 2, figuresAt(t, s, "/resources/fire/traceability").Affected)
}
