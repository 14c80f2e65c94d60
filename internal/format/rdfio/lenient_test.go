package rdfio_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/vocab"
)

func TestDatesAndTruthValuesMayBeSpelledInAnyClearWay(t *testing.T) {
	const defect = `:d a oslc_cm:Defect ; dcterms:title "Leak" ; oslc_cm:approved "True" ; dcterms:created `
	self := rdf.IRI(here + "/resources/1").Term()
	for _, spelled := range []string{`"2024-02-13 23:59:30Z"`, `"2024-02-13T23:59:30+0000"^^xsd:dateTime`, `"13.02.2024 23:59:30"`, `"Feb 13, 2024 11:59:30 PM"`} {
		d := newTestStore(t, here)
		d.mustImport(defect + spelled + " .")
		assert.Equal(t, rdf.Typed("2024-02-13T23:59:30Z", vocab.XSDDateTime), d.graph().Object(self, vocab.DCCreated), spelled)
		assert.Equal(t, "true", d.graph().Object(self, vocab.CMApproved).Value())
	}
	for _, unclear := range []string{`"01/02/2024 10:00"`, `"13.02.2024"`, `"2024-02-13 23:59"@en`} {
		_, err := newTestStore(t, here).tryImport(rdf.Turtle, defect+unclear+" .")
		assert.ErrorIs(t, err, fault.WrongValueType, unclear)
	}
}

func TestADryRunMakesEveryCheckAndStoresNothing(t *testing.T) {
	d := newTestStore(t, here)
	d.Options.DryRun = true
	assert.Equal(t, 1, d.mustImport(`:a a oslc_cm:Task ; dcterms:title "a" .`).Created)
	_, err := d.tryImport(rdf.Turtle, `:a a oslc_cm:Task ; dcterms:title "a" ; oslc_cm:parent :b . :b a oslc_cm:Task ; dcterms:title "b" ; oslc_cm:parent :a .`)
	assert.ErrorIs(t, err, fault.ParentCycle)
	assert.Empty(t, d.graph())
}
