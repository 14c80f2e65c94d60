package rdfio_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/demo"
	"oslcd/internal/testutil/rdftest"
	"oslcd/rdf"
	"oslcd/store"
)

// at returns the same store under another base URL.
func (d *testStore) at(baseURL string) *testStore {
	other := *d
	var err error
	other.Options.BaseURL, err = baseurl.Parse(baseURL)
	require.NoError(d.T, err)
	return &other
}

func created(instant string) string {
	return `<resources/1> dcterms:created "` + instant + `"^^xsd:dateTime . `
}

func modified(instant string) string {
	return `<resources/1> dcterms:modified "` + instant + `"^^xsd:dateTime . `
}

func TestAnotherStoresResourceIsNotOverwritten(t *testing.T) {
	leak, login, crash := task("<resources/1>", "Pump leaks"), task("<resources/1>", "Login broken"), task("<resources/1>", "Crash on start")
	const described = `<resources/1> dcterms:description "After the update" . `
	day, otherDay := created("2024-01-31T00:00:00Z"), created("2024-03-01T00:00:00Z")
	changed := modified("2024-04-01T00:00:00Z")
	for name, files := range map[string][2]string{
		"the same day":                        {leak + day, login + day},
		"the same day in a time zone":         {leak + created("2024-01-31T00:00:00+05:45"), login + created("2024-01-31T00:00:00+05:45")},
		"the same round time":                 {leak + created("2024-01-31T14:20:00Z"), login + created("2024-01-31T14:20:00Z")},
		"the end of the same day":             {leak + created("2024-01-31T23:59:59Z"), login + created("2024-01-31T23:59:59Z")},
		"the same two days":                   {leak + day + changed, login + day + changed},
		"the same day of modification":        {leak + day + changed, login + otherDay + changed},
		"the same title":                      {crash + described, crash},
		"the same title and no description":   {crash, crash},
		"the same title and day":              {crash + described + day, crash + day},
		"the same title and the same days":    {crash + described + day + changed, crash + day + changed},
		"the same title, created another day": {crash + described + day, crash + otherDay},
	} {
		t.Run(name, func(t *testing.T) {
			d := newTestStore(t, here)
			d.mustImport(files[0])
			other := newTestStore(t, here)
			other.mustImport(files[1])
			before := d.graph()
			_, err := d.tryImport(rdf.NQuads, other.export(rdf.NQuads))
			require.ErrorIs(t, err, fault.OtherStore)

			report, err := d.tryImport(rdf.NQuads, other.at("https://b.example").export(rdf.NQuads))
			require.NoError(t, err)
			assert.Equal(t, [2]int{1, 0}, [2]int{report.Created, report.Updated}, "under its own base URL it is a new resource")
			assert.Subset(t, d.graph(), before)
		})
	}
}

func TestOneUnrelatedResourceOfTheSameDayStopsAnImport(t *testing.T) {
	shared := dated("<resources/2>", "Two", "2024-02-02") + dated("<resources/3>", "Three", "2024-03-03")
	d := newTestStore(t, here)
	d.mustImport(shared + dated("<resources/1>", "Pump leaks", "2024-01-31"))
	other := newTestStore(t, here)
	other.mustImport(shared + dated("<resources/1>", "Login broken", "2024-01-31"))
	_, err := d.tryImport(rdf.NQuads, other.export(rdf.NQuads))
	require.ErrorContains(t, err, "1 of 3")
}

func TestAStoresOwnExportMayBeEditedAndOld(t *testing.T) {
	for _, times := range []string{"", created("2024-01-31T00:00:00Z"), created("2024-01-31T14:23:00Z") + modified("2024-02-01T00:00:00Z")} {
		for _, baseURL := range []string{here, "http://localhost:4711"} {
			d := newTestStore(t, here)
			d.mustImport(task("<resources/1>", "Pump leaks") + times)
			exported := d.at(baseURL).export(rdf.NQuads)
			d.mustImport(`<resources/1> dcterms:title "Changed since" ; dcterms:description "And described" .`)
			for _, title := range []string{"Drip", "Puddle"} {
				report, err := d.tryImport(rdf.NQuads, strings.Replace(exported, "Pump leaks", title, 1))
				require.NoError(t, err, times)
				assert.Equal(t, [2]int{0, 1}, [2]int{report.Created, report.Updated}, times)
				d.assertContains(`<resources/1> dcterms:title "` + title + `" .`)
			}
		}
	}
}

func TestAStoresOwnExportIsRecognizedUnderAnotherBaseURL(t *testing.T) {
	d := newTestStore(t, here)
	_, err := demo.Fill(t.Context(), d.Service)
	require.NoError(t, err)
	d.mustImport(`:kept :about <resources/7> . [] :says "loose" .`)
	before := d.graph()
	for syntax, baseURL := range map[rdf.Syntax]string{rdf.NQuads: "http://localhost:4711", rdf.RDFXML: "https://proxy.example/oslc"} {
		exported := d.at(baseURL).export(syntax)
		d.assertImportChangesNothing(syntax, exported)
		d.delete("/resources/39")
		report, err := d.tryImport(syntax, exported)
		require.NoError(t, err)
		assert.Equal(t, []string{baseURL}, report.OwnBases)
		assert.Equal(t, []rdf.IRI{"/resources/39"}, report.Restored)
		rdftest.Same(t, before, d.graph())
	}
}

// deleteAsRelease1 writes the tombstone and nothing else, in a store that no later release has imported into.
func (d *testStore) deleteAsRelease1(iri rdf.IRI) {
	d.T.Helper()
	require.NoError(d.T, d.Service.Store().Update(d.T.Context(), func(tx *store.Tx) error {
		require.NoError(d.T, tx.SetSetting("deleted-origins", "complete", nil))
		return tx.Delete(iri)
	}))
}

func TestAResourceThatRelease1DeletedComesBackWithoutAnIdentifier(t *testing.T) {
	d := newTestStore(t, here)
	files := []string{task(":a", "Named"), task("[]", "Nameless")}
	d.mustImport(files...)
	d.deleteAsRelease1("/resources/1")
	d.deleteAsRelease1("/resources/2")
	assert.Equal(t, []rdf.IRI{"/resources/1"}, d.mustImport(files[0]).Restored)
	assert.Equal(t, []rdf.IRI{"/resources/2"}, d.mustImport(files[1]).Restored, "the first import has stored what its scan found")
}

func TestACopyThatRelease1MadeStandsForTheDeletedResource(t *testing.T) {
	d := newTestStore(t, here)
	times := `dcterms:created "2024-01-31T14:23:11Z"^^xsd:dateTime`
	d.mustImport(task("<resources/1>", "Leak") + `<resources/1> ` + times + ` .` + task("<resources/2>", "Fix") + `<resources/2> :see <resources/1> .`)
	exported := d.export(rdf.NQuads)
	d.deleteAsRelease1("/resources/1")
	d.mustImport(task("<resources/3>", "Unrelated") + `<resources/3> dcterms:identifier "1" .`)
	d.mustImport(task("<resources/4>", "Leak") + `<resources/4> dcterms:identifier "1" ; ` + times + ` .`)

	report, err := d.tryImport(rdf.NQuads, exported)
	require.NoError(t, err)
	assert.Zero(t, report.Created)
	d.assertContains(`<resources/2> :see <resources/4> .`)

	_, err = d.tryImport(rdf.Turtle, dated("<resources/1>", "Another store's", "2025-05-05"))
	require.ErrorIs(t, err, fault.OtherStore)
}
