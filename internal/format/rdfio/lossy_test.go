package rdfio_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/rdftest"
	"oslcd/rdf"
)

const typedValues = `<resources/1> a oslc_cm:Task ; dcterms:title "Leck"@de ; dcterms:description "A <b>big</b> one"^^rdf:XMLLiteral ;
	:due "2024-01-31"^^xsd:date ; :note [ :says "innen"@de ] . :kept :says "aussen"@de . `

func TestPlainStringsOfAJSONResponseKeepTheirKinds(t *testing.T) {
	d := newTestStore(t, here)
	d.mustImport(typedValues)
	const response = `{"prefixes": {"old": "https://old.example/"}, "rdf:about": "` + here + `/resources/1",
		"rdf:type": [{"rdf:resource": "http://open-services.net/ns/cm#Task"}],
		"dcterms:title": "Leck", "dcterms:description": "A <b>big</b> one", "old:due": "2024-01-31", "old:note": {"old:says": "innen"},
		"dcterms:created": "%s"}`
	createdAt := d.graph().Object(rdf.IRI(here+"/resources/1").Term(), "http://purl.org/dc/terms/created").Value()
	body := strings.NewReplacer("%s", createdAt, `{"old"`, `{"dcterms": "http://purl.org/dc/terms/", "old"`).Replace(response)
	d.assertImportChangesNothing(rdf.OSLCJSON, body)
	d.assertImportChangesNothing(rdf.OSLCJSON, `{"prefixes": {"old": "https://old.example/"}, "rdf:about": "https://old.example/kept", "old:says": "aussen"}`)

	_, err := d.tryImport(rdf.OSLCJSON, strings.NewReplacer("Leck", "Riss", "big", "small", "2024-01-31", "2024-02-29").Replace(body))
	require.NoError(t, err)
	d.assertContains(`<resources/1> dcterms:title "Riss"@de ; dcterms:description "A <b>small</b> one"^^rdf:XMLLiteral ; :due "2024-02-29"^^xsd:date .`)
}

func TestAJSONExportIsExact(t *testing.T) {
	d := newTestStore(t, here)
	d.mustImport(typedValues + `<resources/1> :word "a", "b", "a"@en ; :label "plain" .`)
	exported, before := d.export(rdf.OSLCJSON), d.graph()
	d.assertImportChangesNothing(rdf.OSLCJSON, exported)

	d.mustImport(`<resources/1> :label "plain"@en .`)
	_, err := d.tryImport(rdf.OSLCJSON, exported)
	require.NoError(t, err)
	rdftest.Same(t, before, d.graph())
}

func TestAnRDFXMLExportLeavesWhatItCouldNotWrite(t *testing.T) {
	d := newTestStore(t, here)
	d.mustImport(task("<resources/1>", "Leak") + `<resources/1> <http://example.org/123> "no XML name" ; :bell "a\u0007b" ; :note [ :says "x" ; <http://example.org/4> 5 ] .
		:kept :bell "c\u0007d" ; <http://example.org/123> 1 .`)
	d.comment("/resources/1", "e\u0007f")
	exported := d.export(rdf.RDFXML)
	require.Contains(t, exported, "3 left out, 3 with U+FFFD")
	d.assertImportChangesNothing(rdf.RDFXML, exported)

	report, err := d.tryImport(rdf.RDFXML, strings.Replace(exported, "Leak", "Drip", 1))
	require.NoError(t, err)
	assert.Equal(t, 1, report.Updated)
	d.assertContains(`<resources/1> dcterms:title "Drip" ; <http://example.org/123> "no XML name" ; :bell "a\u0007b" .`)
	assert.Contains(t, d.export(rdf.NTriples), "<http://example.org/4>")
}
