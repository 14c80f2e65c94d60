package reqif_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/base/terms"
	"oslcd/internal/format/reqif/model"
	"oslcd/rdf"
	"oslcd/vocab"
)

// written returns a store whose document was written here. Its requirements are 3 and 4.
func written(t *testing.T) *app {
	t.Helper()
	a := newApp(t)
	a.Create("main/requirementCollections", `dcterms:title "Pump & <valve>" ; dcterms:description "About it"`)
	a.add(terms.OwnHeadingClass, `dcterms:title "Safety"`)
	first := a.add(vocab.RMRequirementClass, `dcterms:title "Stop" ; dcterms:subject "pump", "safety"`)
	a.attach(first, "plan", "Plan (größer).png", "pixels")
	a.attach(first, "sheet", "limits.reqif", "a sheet")
	a.Set(first, `dcterms:description """<p>It <u>stops</u> at once.</p><table><tr><th>Limit</th><td>2 s</td></tr></table>`+
		`<img src="/resources/3/attachments/plan" alt="Plan"/>"""^^rdf:XMLLiteral`)
	a.add(vocab.RMRequirementClass, `dcterms:description "The valve closes.\nThen a < b." ; oslc_rm:satisfies </resources/3>`)
	a.add(terms.OwnNoteClass, `dcterms:description "<ul><li>A note<li>in HTML</ul>"^^rdf:HTML`)
	return a
}

func TestADocumentThatWasWrittenHereGoesToAnotherServer(t *testing.T) {
	t.Parallel()
	a := written(t)
	export := a.export(doc)
	assertValid(t, export)
	assert.Equal(t, export, a.export(doc))
	a.assertChangesNothing(export)

	other := newApp(t)
	assert.Empty(t, other.mustImport(export).Warnings())
	assert.Equal(t, a.outline(), other.outline())
	for _, iri := range []rdf.IRI{doc, "/resources/2", "/resources/3", "/resources/4", "/resources/5"} {
		assert.Equal(t, a.Get(iri).Shape.Class, other.Get(iri).Shape.Class)
		assert.Equal(t, a.text(iri, vocab.DCTitle), other.text(iri, vocab.DCTitle))
		assert.Equal(t, withoutSpace(strings.TrimSuffix(other.text(iri, vocab.DCDescription), "Plan")), withoutSpace(strings.TrimSuffix(a.text(iri, vocab.DCDescription), "Plan")))
	}
	assert.ElementsMatch(t, []string{"pixels", "a sheet"}, slices.Collect(maps.Values(other.attached("/resources/3"))))
	assert.ElementsMatch(t, []string{"pump", "safety"}, other.Values("/resources/3", vocab.DCSubject))
	assert.Equal(t, []string{"/resources/3"}, other.Values("/resources/4", vocab.RM+"satisfies"))

	// The other server is the supplier.
	other.Set("/resources/4", `dcterms:description "The valve opens."`)
	back := other.export(doc)
	assertValid(t, back)
	assert.Equal(t, []string{"taken 4 Description: The valve closes. Then a < b. | The valve opens."}, changesOf(a.mustImport(back))[:1])
	assert.Len(t, a.attached("/resources/3"), 2)
}

func TestADocumentThatWasWrittenHereComesBackEdited(t *testing.T) {
	t.Parallel()
	withEachTool(t, func(t *testing.T, isForgetful bool) {
		a := written(t)
		s := newSupplier(t, a.export(doc))
		s.replace("2 s", "3 s")
		a.Set("/resources/2", `dcterms:title "Hazards"`)
		report := a.mustImport(s.answer(isForgetful))
		assert.Equal(t, []int{0, 1}, []int{report.Created, report.Updated}, changesOf(report))
		assert.Equal(t, "Hazards", a.text("/resources/2", vocab.DCTitle))
		assert.Regexp(t, `<td>3 s</td>.*"/resources/3/attachments/plan"`, a.Values("/resources/3", vocab.DCDescription)[0])
		assert.Len(t, a.attached("/resources/3"), 2)
		assertValid(t, a.export(doc))
	})
}

func TestASuppliersEditKeepsTheLanguage(t *testing.T) {
	t.Parallel()
	a := newApp(t, pump(t))
	added := a.add(vocab.RMRequirementClass, `dcterms:title "Die Dichtung"@de ; dcterms:description "Die Dichtung hält."@de`)
	s := newSupplier(t, a.export(doc))
	s.replace("Dichtung", "Pumpe")
	a.mustImport(s.answer(false))
	assert.Equal(t, rdf.LangString("Die Pumpe", "de"), a.Get(added).Value(vocab.DCTitle))
	assert.Equal(t, rdf.LangString("Die Pumpe hält.", "de"), a.Get(added).Value(vocab.DCDescription))
}

func TestEditsAreExportedInTheTypesThatCameIn(t *testing.T) {
	t.Parallel()
	a := newApp(t, pump(t))
	a.Set(stop, `custom:effort 400 ; custom:risk "Medium" ; custom:agreed false`)
	a.Set(noise, `oslc_rm:elaborates </resources/PUMP-2>`)
	added := a.add(vocab.RMRequirementClass, `dcterms:description "The seal shall hold." ; custom:risk "Low"`)
	export := a.export(doc)
	assertValid(t, export)
	s := newSupplier(t, export)
	assert.Equal(t, []string{"400", "false"}, []string{s.object("stop").Value("effort").Text, s.object("stop").Value("agreed").Text})
	assert.Equal(t, []string{"risk-medium"}, s.object("stop").Value("risk").Choices)
	assert.Equal(t, "400", s.Index().Datatypes["days"].Max)
	assert.NotEqual(t, "2026-01-12T09:00:00Z", s.object("stop").Changed)
	assert.Equal(t, "2026-01-12T09:00:00Z", s.object("valve").Changed)
	seal := s.object("oslcd-" + a.Get(added).UUID.String())
	assert.Equal(t, []string{"object", "The seal shall hold.", "risk-low"}, []string{seal.Type, s.plain(seal, "text"), seal.Value("risk").Choices[0]})
	require.Len(t, s.Relations, 2)
	assert.Equal(t, "refines", s.Relations[1].Type)
	assert.Len(t, s.Types, 3)
	a.assertChangesNothing(export)
}

func (s *supplier) plain(e *model.Element, definition string) string {
	return strings.NewReplacer("<div>", "", "</div>", "").Replace(e.Value(definition).Text)
}

func TestOneOfSeveralTypesIsAnAttribute(t *testing.T) {
	t.Parallel()
	const typeProperty = vocab.Custom + "reqifType"
	s := newSupplier(t, pump(t))
	s.Types = append(s.Types, &model.Type{Identity: model.Identity{ID: "story", Name: "User Story"}, Of: model.Object, Definitions: []*model.Definition{
		{Identity: model.Identity{ID: "story-text", Name: "ReqIF.Text"}, Kind: model.XHTML, Datatype: "xhtml"},
		{Identity: model.Identity{ID: "story-risk", Name: "Risk"}, Kind: model.Enumeration, Datatype: "risks"},
	}})
	a := newApp(t, s.answer(false))
	assert.Equal(t, "Object", a.text(valve, typeProperty))
	a.Set(valve, `custom:reqifType "User Story"`)
	export := a.export(doc)
	assertValid(t, export)
	s = newSupplier(t, export)
	story := s.object("valve")
	assert.Equal(t, []string{"story", "The valve shall close first.", "risk-low"}, []string{story.Type, s.plain(story, "story-text"), story.Value("story-risk").Choices[0]})
	copied := newApp(t, export)
	assert.Equal(t, "3", copied.text(copied.entries()[2].Target, effort))
	a.assertChangesNothing(export)
	assert.Empty(t, newApp(t, pump(t)).text(valve, typeProperty))
}

func TestATableOfObjectsIsOneTableHere(t *testing.T) {
	t.Parallel()
	s := newSupplier(t, pump(t))
	node := func(id, text string, children ...*model.Node) *model.Node {
		s.Objects = append(s.Objects, &model.Element{Identity: model.Identity{ID: id}, Type: "object", Values: []model.Value{{Definition: "text", Kind: model.XHTML, Text: text}}})
		return &model.Node{Identity: model.Identity{ID: "at-" + id}, Object: id, TableInternal: "true", Children: children}
	}
	s.Specifications[0].Children = append(s.Specifications[0].Children, node("table", "", node("row", "", node("left", "Limit"), node("right", "2 bar"))))
	content := s.answer(false)
	a := newApp(t, content)
	table := a.entries()[4].Target
	assert.Equal(t, []string{"<table><tbody><tr><td>Limit</td><td>2 bar</td></tr></tbody></table>"}, a.Values(table, vocab.DCDescription))
	assert.Empty(t, factsOf(t, content).lostIn(factsOf(t, a.export(doc)), func(string) bool { return false }))

	a.Set(table, `dcterms:description "<table><tr><td>Limit</td><td>3 bar</td></tr><tr><td>Flow</td><td>5</td></tr></table>"^^rdf:XMLLiteral`)
	export := a.export(doc)
	assertValid(t, export)
	s = newSupplier(t, export)
	assert.Equal(t, "3 bar", s.plain(s.object("right"), "text"))
	assert.Len(t, s.Objects, 4+7)
	a.assertChangesNothing(export)
}
