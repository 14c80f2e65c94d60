package spreadsheet_test

import (
	"archive/zip"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"oslcd/vocab"
)

// edited returns a workbook with texts replaced in its XML, for what the library does not write.
func edited(t *testing.T, workbook string, pairs ...string) string {
	var out strings.Builder
	parts, err := zip.NewReader(strings.NewReader(workbook), int64(len(workbook)))
	require.NoError(t, err)
	archive := zip.NewWriter(&out)
	for _, part := range parts.File {
		from, err := part.Open()
		require.NoError(t, err)
		content, err := io.ReadAll(from)
		require.NoError(t, err)
		to, err := archive.Create(part.Name)
		require.NoError(t, err)
		_, err = io.WriteString(to, with(string(content), pairs...))
		require.NoError(t, err)
	}
	require.NoError(t, archive.Close())
	return out.String()
}

func TestAWorkbooksNumbersDurationsAndFormulas(t *testing.T) {
	t.Parallel()
	const worksheet = "Sheet1"
	workbook := workbookOf(t, func(f *excelize.File) {
		require.NoError(t, f.SetSheetRow(worksheet, "A1", &[]string{"Title", "Count", "Description", "Hours", "Spent", "Minutes"}))
		require.NoError(t, f.SetCellStr(worksheet, "A2", "Pump"))
		require.NoError(t, f.SetCellInt(worksheet, "B2", 7))
		require.NoError(t, f.SetCellInt(worksheet, "C2", 4711))
		_, err := f.NewStyle(&excelize.Style{NumFmt: 14})
		require.NoError(t, err)
		for place, code := range map[string]string{"D2": "[h]", "E2": `d "days" h:mm`, "F2": "[mm]:ss"} {
			index, _ := f.NewStyle(&excelize.Style{CustomNumFmt: &code})
			require.NoError(t, f.SetCellFloat(worksheet, place, 41.4375, -1, 64))
			require.NoError(t, f.SetCellStyle(worksheet, place, place, index))
		}
	})
	d := newTestStore(t)
	d.mustImport(edited(t, workbook, "<sheetData>", `<cols><col min="2" max="2" style="1"/></cols><sheetData>`,
		`<c r="C2"><v>4711</v>`, `<c r="C2" t="str"><f>A1</f><v>one_x000D_`+"\ntwo _x005F_x000D_</v>"), asRequirement)
	assert.Equal(t, []string{"7^integer", "one\ntwo _x000D_", "994^integer", "41 days 10:30", "59670:00"},
		d.row("1", custom+"count", vocab.DCDescription, custom+"hours", custom+"spent", custom+"minutes"))
}
