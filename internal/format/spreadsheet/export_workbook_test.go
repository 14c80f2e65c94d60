package spreadsheet_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/documents"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/demo"
	"oslcd/internal/format/spreadsheet"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/vocab"
)

func (d *testStore) exportWorkbook() string {
	var out strings.Builder
	require.NoError(d.t, spreadsheet.ExportAs(d.t.Context(), d.service, d.caller, &out, grid.XLSX, listing.Listing{}, d.baseURL))
	return out.String()
}

func TestTheDemoComesBackFromAWorkbookUnchanged(t *testing.T) {
	t.Parallel()
	d, fresh := newTestStore(t), newTestStore(t)
	_, err := demo.Fill(t.Context(), d.service)
	require.NoError(t, err)
	rows, workbook := len(records(t, d.export()))-1, d.exportWorkbook()
	assert.Equal(t, [3]int{0, 0, rows}, d.mustImport(workbook))
	assert.Equal(t, [3]int{rows, 0, 0}, fresh.mustImport(workbook))
}

func TestWhatAWorkbookCannotHoldComesBackUnchanged(t *testing.T) {
	t.Parallel()
	d := newTestStore(t)
	d.turtle(rich + `<2> a oslc_cm:Defect ; dcterms:title "'=x " ; dcterms:description "` + strings.Repeat("long ", 7000) + `" ; :code "007" ; :error "#N/A" ;
		dcterms:created "2024-01-31T00:00:00.4+00:00"^^xsd:dateTime ; :due "2024-03-01T10:00:00.777+02:00"^^xsd:dateTime ; :cost 2.50 ; :huge 12345678901234567890 .`)
	assert.Equal(t, [3]int{0, 0, 4}, d.mustImport(d.exportWorkbook()))
}

func TestAWorkbooksCellHasNoIndentationOfMarkup(t *testing.T) {
	t.Parallel()
	d := newTestStore(t)
	d.turtle(`<A> a oslc_rm:Requirement ; dcterms:title "Stop" ; dcterms:description "<div>\n  <p>\n    It <b>stops</b>.\n  </p>\n  <p>Soon.</p>\n</div>"^^rdf:XMLLiteral .
		<B> a oslc_rm:Requirement ; dcterms:title "Code" ; dcterms:description "<pre>if a\n  b</pre>"^^rdf:XMLLiteral .
		<C> a oslc_rm:Requirement ; dcterms:title "Plain" ; dcterms:description "One\n\n  two" .`)
	file, workbook := d.export(), d.exportWorkbook()
	tables, err := grid.Read(t.Context(), strings.NewReader(workbook), grid.Options{Limits: grid.Limits{Bytes: 1 << 20, Cells: 1000}})
	require.NoError(t, err)
	for i, text := range []string{"It stops.\nSoon.", "if a\n  b", "One\n\n  two"} {
		assert.True(t, slices.ContainsFunc(tables[0].Rows[i+1].Cells, func(c grid.Cell) bool { return c.Text == text }), text)
	}
	assert.Contains(t, file, "'\n  \n\n    It stops.\n  \n\n  \nSoon.\n\n", "as release 1 wrote it")
	assert.Equal(t, [3]int{0, 0, 3}, d.mustImport(file))
	assert.Equal(t, [3]int{0, 0, 3}, d.mustImport(workbook))
}

func TestDraftsAloneMakeNoColumnOfReviewStates(t *testing.T) {
	t.Parallel()
	d := newTestStore(t)
	d.turtle(`<A> a oslc_rm:Requirement ; dcterms:title "A" .`)
	assert.NotContains(t, d.export(), "Review state")
	d.turtle(`<B> a oslc_rm:Requirement ; dcterms:title "B" ; <urn:oslcd:vocab#reviewState> "In review" .`)
	assert.Regexp(t, `(?s)Review state.*Draft.*In review`, d.export())
}

func TestADocumentIsExportedWithItsOutline(t *testing.T) {
	t.Parallel()
	d := newTestStore(t)
	d.turtle(`<D> a oslc_rm:RequirementCollection ; dcterms:title "Pump" . <H> a oslcd:Heading ; dcterms:title "Safety" .
		<A> a oslc_rm:Requirement ; dcterms:title "Stop" ; dcterms:description "It stops." ; oslc_rm:satisfies <B> .
		<B> a oslc_rm:Requirement ; dcterms:title "Gone" .`)
	d.write(func(w *resource.Writer) error {
		e, err := documents.Edit(w, "/resources/D", resource.Precondition{})
		if err != nil {
			return err
		}
		below := []*documents.Node{{Target: "/resources/A"}, {Target: "/resources/B"}, {Target: "https://example.org/r"}}
		if _, err := e.Set([]*documents.Node{{Target: "/resources/H", Children: below}, {Target: "/resources/A"}}); err != nil {
			return err
		}
		return w.Delete("/resources/B", resource.Precondition{})
	})
	files := map[grid.Format]string{}
	for _, format := range []grid.Format{grid.CSV, grid.XLSX} {
		var out strings.Builder
		require.NoError(t, spreadsheet.ExportDocument(t.Context(), d.service, d.caller, &out, format, "/resources/D", d.baseURL))
		files[format] = out.String()
		assert.Equal(t, [3]int{0, 0, 2}, d.mustImport(out.String()), format.Name)
	}
	var rows []string
	for _, row := range records(t, files[grid.CSV]) {
		rows = append(rows, strings.ReplaceAll(strings.Join(row[:10], "|"), here, ""))
	}
	assert.Equal(t, []string{
		"Section|Level|Kind|URI|Identifier|Resource type|Service provider|Title|Description|Satisfies",
		"1|1|heading|/resources/H|H|Heading|main|Safety||",
		"1-1|2|requirement|/resources/A|A|Requirement|main|Stop|It stops.|B",
		"1-2|2|deleted|/resources/B||||||",
		"1-3|2|external|https://example.org/r||||||",
		"0-1|1|requirement|/resources/A|A|Requirement|main|Stop|It stops.|B",
	}, rows)
	assert.Equal(t, [3]int{0, 1, 1}, d.mustImport(strings.ReplaceAll(files[grid.CSV], "It stops.", "It halts.")))
	assert.Equal(t, []string{"It halts."}, d.values("A", vocab.DCDescription))
}
