package reqif_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/documents"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/format/reqif/model"
	"oslcd/internal/format/spreadsheet"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/vocab"
)

func TestARenamedAttributeOrLinkKeepsItsProperty(t *testing.T) {
	t.Parallel()
	a := newApp(t, pump(t))
	renamed := pump(t, `"Effort"`, `"Work days"`, `LONG-NAME="refines"`, `LONG-NAME="details"`, `THE-VALUE="3"`, `THE-VALUE="4"`)
	report := a.mustImport(renamed)
	assert.Equal(t, []string{"taken PUMP-3 Work days: 3 | 4"}, changesOf(report))
	assert.Contains(t, strings.Join(report.Warnings(), " "), "Effort → Work days")
	a.assertChangesNothing(renamed)

	a.Set(stop, `custom:effort 20`)
	s := newSupplier(t, a.export(doc))
	assert.Equal(t, []string{"20", "Work days"}, []string{s.object("stop").Value("effort").Text, s.Index().Definitions["effort"].Name})
	assert.Len(t, s.Relations, 1)
}

func TestNamesCountIfAToolNumbersItsAttributesAnew(t *testing.T) {
	t.Parallel()
	withDays := func(replacements ...string) []byte {
		return pump(t, append([]string{"ATTRIBUTE-DEFINITION-BOOLEAN", "ATTRIBUTE-DEFINITION-INTEGER", "VALUE-BOOLEAN", "VALUE-INTEGER", `"true"`, `"7"`,
			"BOOLEAN-REF>boolean</DATATYPE-DEFINITION-BOOLEAN", "INTEGER-REF>days</DATATYPE-DEFINITION-INTEGER"}, replacements...)...)
	}
	a := newApp(t, withDays())
	assert.Empty(t, changesOf(a.mustImport(withDays("effort", "swap", "agreed", "effort", "swap", "agreed"))))
}

func TestAPictureThatComesBackAddsNoText(t *testing.T) {
	t.Parallel()
	a := newApp(t, pump(t))
	a.attach(noise, "plan", "plan.png", "picture")
	a.Set(noise, `dcterms:description "It hums.<img src='/resources/PUMP-4/attachments/plan' alt='plan.png'/>"^^rdf:XMLLiteral`)
	s := newSupplier(t, a.export(doc))
	s.replace("hums", "purrs")
	answer := s.answer(false)
	assert.Equal(t, []string{"taken PUMP-4 Description: It hums. | It purrs."}, changesOf(a.mustImport(answer)))
	assert.Equal(t, "It purrs.", a.text(noise, vocab.DCTitle))
	assert.Contains(t, a.Get(noise).Value(vocab.DCDescription).Value(), `<img src="/resources/PUMP-4/attachments/plan" alt="plan.png"/>`)
	a.assertChangesNothing(answer)
}

func TestAChangedKindIsExported(t *testing.T) {
	t.Parallel()
	a := newApp(t, pump(t))
	want := map[rdf.IRI]documents.Kind{"/resources/PUMP-1": documents.Requirement, stop: documents.Requirement, valve: documents.Requirement, noise: documents.Heading}
	for iri, kind := range want {
		a.edit(func(e *documents.Editor, at map[rdf.IRI]string) error { return e.SetKind(at[iri], kind) })
	}
	report := a.mustImport(pump(t))
	assert.Zero(t, report.Updated)
	assert.Contains(t, strings.Join(report.Warnings(), " "), "PUMP-4 as Requirement")

	export := a.export(doc)
	assertValid(t, export)
	a.assertChangesNothing(export)
	other := newApp(t, export)
	for _, e := range other.entries() {
		assert.Equal(t, want[e.Target], e.Kind, e.Target)
	}
	assert.Equal(t, "PUMP-1(PUMP-2 PUMP-3) The pump shall be quiet.", other.outline())
	assert.Equal(t, model.XHTML, newSupplier(t, export).object("safety").Value("text").Kind)
}

func TestARenamedValueOfAnEnumerationStaysOneValue(t *testing.T) {
	t.Parallel()
	a := newApp(t, pump(t))
	a.Set(stop, `custom:risk "Medium"`)
	a.Set(noise, `custom:risk "High"`)
	added := a.add(vocab.RMRequirementClass, `dcterms:title "Seal" ; custom:risk "High"`)
	renamed := pump(t, `"High"`, `"Critical"`, `"Low"`, `"Slight"`)
	assert.Equal(t, []string{
		"kept PUMP-2 Risk: Medium | Critical", "taken PUMP-3 Risk: Low | Slight", "kept PUMP-4 Risk: High | ", "taken PUMP-4 Risk: High | Critical",
	}, changesOf(a.mustImport(renamed)))
	before := a.version()
	a.mustImport(renamed)
	assert.Equal(t, before, a.version())

	s := newSupplier(t, a.export(doc))
	var names []string
	for _, c := range s.Index().Datatypes["risks"].Choices {
		names = append(names, c.Name)
	}
	assert.Equal(t, []string{"Slight", "Medium", "Critical"}, names)
	for _, id := range []string{"noise", "oslcd-" + a.Get(added).UUID.String()} {
		assert.Equal(t, []string{"risk-high"}, s.object(id).Value("risk").Choices, id)
	}
}

func TestAnAttributeOfAnotherDatatypeKeepsItsProperty(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		kind, id, value string
		want            rdf.IRI
	}{
		"real numbers":                {"REAL", "effort", "3.5", vocab.XSDDouble},
		"under another identifier":    {"REAL", "effort2", "3.5", vocab.XSDDouble},
		"text, which numbers are not": {"STRING", "effort", "a week", ""},
	} {
		a := newApp(t, pump(t))
		a.Set(stop, `custom:effort 20`)
		a.Set(noise, `custom:effort 1`)
		retyped := pump(t, "INTEGER", c.kind, `THE-VALUE="3"`, `THE-VALUE="`+c.value+`"`, "effort", c.id)
		assert.Contains(t, strings.Join(a.mustImport(retyped).Warnings(), " "), "another datatype take values of both here: Effort", name)
		assert.Equal(t, []string{"20", c.value, "1"}, []string{a.text(stop, effort), a.text(valve, effort), a.text(noise, effort)}, name)
		assert.Equal(t, c.want, a.Get(valve).Shape.Property(effort).ValueType, name)
		assert.Zero(t, a.mustImport(retyped).Updated, name)
		export := a.export(doc)
		assert.Equal(t, "20", newSupplier(t, export).object("stop").Value(c.id).Text, name)
		a.assertChangesNothing(export)
	}
}

func TestAListKeepsItsStart(t *testing.T) {
	t.Parallel()
	const list = `<ol start="4"><li>Vent</li></ol>`
	a := newApp(t, pump(t, "The valve shall close first.", `<xhtml:ol start="4"><xhtml:li>Vent</xhtml:li></xhtml:ol>`))
	a.Set(noise, `dcterms:description """`+list+`"""^^rdf:XMLLiteral`)
	export := a.export(doc)
	assertValid(t, export)
	other := newApp(t, export)
	for _, iri := range []rdf.IRI{valve, noise} {
		assert.Equal(t, list, other.Get(iri).Value(vocab.DCDescription).Value(), iri)
	}
}

func TestWhatAFileDropsIsReported(t *testing.T) {
	t.Parallel()
	const place = `<SPEC-HIERARCHY IDENTIFIER="at-noise" LAST-CHANGE="2026-01-12T09:00:00Z"><OBJECT><SPEC-OBJECT-REF>noise</SPEC-OBJECT-REF></OBJECT></SPEC-HIERARCHY>`
	for name, first := range map[string][]byte{"with a place": pump(t), "without one": pump(t, place, "")} {
		a := newApp(t, first)
		s := newSupplier(t, a.export(doc))
		s.Objects = slices.DeleteFunc(s.Objects, func(e *model.Element) bool { return e.ID == "noise" })
		assert.Equal(t, []string{"Objects that a document has here, and the file lacks, stay: PUMP-4"}, a.mustImport(s.answer(false)).Warnings(), name)
		assert.Len(t, newSupplier(t, a.export(doc)).Objects, 4, name)
	}
}

func TestACellMustFitAnAttributesDatatype(t *testing.T) {
	t.Parallel()
	a := newApp(t, pump(t))
	importCell := func(cell string) error {
		files := []spreadsheet.File{{Name: "a.csv", Content: strings.NewReader("ID,Effort\nPUMP-3," + cell)}}
		_, err := spreadsheet.Import(a.ctx, a.Service, access.Operator, files, nil, spreadsheet.Options{Options: rdfio.Options{Type: "requirements", BaseURL: apptest.Site(t)}})
		return err
	}
	require.Error(t, importCell("soon"))
	require.Error(t, importCell("2.5"))
	require.NoError(t, importCell("5"))
	assert.Equal(t, "5", a.text(valve, effort))
	assert.Equal(t, vocab.XSDInteger, a.Get(valve).Shape.Property(effort).ValueType)
}
