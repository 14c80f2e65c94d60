package reqif_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/documents"
	"oslcd/internal/format/reqif/model"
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
	for _, e := range other.entries(doc) {
		assert.Equal(t, want[e.Target], e.Kind, e.Target)
	}
	assert.Equal(t, "PUMP-1(PUMP-2 PUMP-3) The pump shall be quiet.", other.outline())
	assert.Equal(t, model.XHTML, newSupplier(t, export).object("safety").Value("text").Kind)
}
