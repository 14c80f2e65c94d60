package web_test

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/catalog"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

// untick takes the tick off the link that a form lists under a title.
func (d doc) untick(title string) doc {
	d.T.Helper()
	box := d.one(`.kept input[aria-label="Keep ` + title + `"]`)
	box.Parent.RemoveChild(box.Node)
	return d
}

func TestALongFieldListsItsFirstLinksAndKeepsTheOthers(t *testing.T) {
	s := servertest.Start(t)
	s.Import("main", `ex:c a oslc_rm:RequirementCollection ; dcterms:identifier "all" ; dcterms:title "All" .`+
		repeated(130, `ex:r%[1]d a oslc_rm:Requirement ; dcterms:identifier "%[1]d" ; dcterms:title "R%[1]d" . ex:c oslc_rm:uses ex:r%[1]d .`))
	const collection = "/resources/all"
	form := visit(t, s, collection+"/edit")
	assert.Len(t, form.all(".kept"), 100)
	assert.Len(t, form.follow(`.field a:contains("30 more")`).property("Members"), 130)

	form.submit(editor, "title", "Every one")
	before := stored(s, collection, vocab.RMUses)
	assert.Len(t, before, 130)

	s.Do(http.MethodDelete, "/resources/129", "").Want(http.StatusOK)
	again := visit(t, s, collection+"/edit").untick("R2").submitRefused(http.StatusConflict, editor, "_remove.uses", "130\n131")
	assert.Contains(t, again.one("[role=alert]").text(), "“131” is not among the links in Members")
	assert.Equal(t, "130 131", again.one(`[name="_remove.uses"]`).text())
	again.submit(editor, "_remove.uses", "130\n#129\n"+s.URL+"/resources/128", "uses", "https://example.org/new")
	after := stored(s, collection, vocab.RMUses)
	assert.Len(t, after, 127)
	assert.Contains(t, after, "https://example.org/new")
	for _, removed := range []string{"2", "128", "129", "130"} {
		assert.NotContains(t, after, s.URL+"/resources/"+removed)
	}
}

func TestRemovingALinkLeavesWhatOthersDidToTheField(t *testing.T) {
	s := servertest.Start(t)
	change := s.Create("changes", `<> dcterms:title "Leak" ; oslc_cm:relatedChangeRequest <https://a.example>, <https://b.example>, <https://c.example> .`)
	mine := visit(t, s, change+"/edit")
	visit(t, s, change+"/edit").untick("https://b.example").submit(editor, "relatedChangeRequest", "https://d.example")
	mine.untick("https://a.example").submit(editor)
	assert.ElementsMatch(t, []string{"https://c.example", "https://d.example"}, stored(s, change, vocab.CMRelatedChangeRequest))
}

func TestASingleLinkThatSomeoneElseSetCausesAConflict(t *testing.T) {
	s := startWithChanges(t)
	s.AddShapes("cause.ttl", `[] a oslc:ResourceShape ; oslc:describes oslc_cm:ChangeRequest ; oslc:property
		[ oslc:propertyDefinition ex:cause ; oslc:occurs oslc:Zero-or-one ; oslc:valueType oslc:Resource ] .`)
	mine := visit(t, s, "/resources/1/edit")
	edit(t, s, "/resources/1", "cause", "2")
	conflict := mine.submitRefused(http.StatusConflict, editor, "cause", "3")
	assert.Equal(t, []string{"Order a valve"}, conflict.texts(".theirs p"))
	assert.Equal(t, []string{s.URL + "/resources/2"}, stored(s, "/resources/1", servertest.Example+"cause"))
	conflict.submit(editor)
	assert.Equal(t, []string{s.URL + "/resources/3"}, stored(s, "/resources/1", servertest.Example+"cause"))
}

func TestAPersonWithoutAURIIsRemovedOnlyFromTheListThatWasSeen(t *testing.T) {
	s := servertest.Start(t)
	change := s.Create("changes", `<> dcterms:title "Leak" ; dcterms:contributor [ foaf:name "Ada" ], [ foaf:name "Bruno" ] .`)
	mine := visit(t, s, change+"/edit")
	visit(t, s, change+"/edit").untick("Ada").submit(editor, "contributor", "Chloé")
	conflict := mine.untick("Bruno").submitRefused(http.StatusConflict, editor)
	assert.Len(t, conflict.all(".kept input[checked]"), 2)
	assert.Equal(t, []string{"Chloé"}, conflict.untick("Bruno").submit(editor).property("Assignee"))
}

func TestAPersonsFieldRefusesWhatItWouldHaveToGuess(t *testing.T) {
	s := servertest.Start(t)
	s.Import("main", repeated(2, `ex:p%d a foaf:Person ; foaf:name "Ada Example" .`))
	form := visit(t, s, changes+"/new")
	for typed, want := range map[string]string{"Ada Example": "Several people are called “Ada Example”", "#99": "“#99” in Assignee"} {
		again := form.submitRefused(http.StatusConflict, editor, "title", "Leak", "contributor", typed)
		assert.Contains(t, again.one("[role=alert]").text(), want)
		assert.Equal(t, typed, again.one("#field-contributor[aria-invalid]").text())
	}
}

func TestARequiredLinkWithNothingToChooseLeadsToMakingIt(t *testing.T) {
	s := servertest.Start(t)
	const reserve = "/projects/main/environmentReservations/new"
	visit(t, s, reserve).follow(".field.link .hint a").submit(editor, "title", "Bench")
	form := visit(t, s, reserve)
	assert.Equal(t, []string{"—", "Bench"}, form.texts("#field-environment option"))
	assert.Empty(t, form.all(".field.link .hint a"))
}

func TestPeopleArePickedFromEveryProject(t *testing.T) {
	s := servertest.Start(t)
	s.AddProject("pumps", catalog.ProjectSettings{})
	s.Create("users", `<> foaf:name "Ada Example" .`)
	dialog := visit(t, s, "/projects/pumps/changes/new").one("[data-picker=field-contributor]").attribute("data-dialog")
	assert.Equal(t, []string{"Ada Example"}, visit(t, s, dialog).texts(".hit .title"))
}
