package grid_test

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"oslcd/internal/base/fault"
	"oslcd/internal/format/spreadsheet/grid"
)

func read(t *testing.T, content string) ([]*grid.Table, error) {
	return grid.Read(t.Context(), strings.NewReader(content), grid.Options{
		Fit: func([]grid.Row) int { return 0 }, Limits: grid.Limits{Bytes: 1 << 20, Cells: 10_000},
	})
}

// workbookWith returns a workbook whose worksheet has these rows, as XML.
func workbookWith(t *testing.T, rows string) string {
	empty, err := excelize.NewFile().WriteToBuffer()
	require.NoError(t, err)
	parts, err := zip.NewReader(bytes.NewReader(empty.Bytes()), int64(empty.Len()))
	require.NoError(t, err)
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, part := range parts.File {
		if part.Name != "xl/worksheets/sheet1.xml" {
			require.NoError(t, archive.Copy(part))
			continue
		}
		w, err := archive.Create(part.Name)
		require.NoError(t, err)
		_, err = io.WriteString(w, `<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>`+rows+`</sheetData></worksheet>`)
		require.NoError(t, err)
	}
	require.NoError(t, archive.Close())
	return out.String()
}

func TestRowsHaveTheNumbersThatASpreadsheetShows(t *testing.T) {
	tables, err := read(t, "a;b,c;d\r\n\r\n\"1\r\n2\"; \"x\"\"\" ;\r3;4;5")
	require.NoError(t, err)
	assert.Equal(t, []grid.Row{
		{Number: 1, Width: 3, Cells: []grid.Cell{{Text: "a"}, {Text: "b,c"}, {Text: "d"}}},
		{Number: 3, Width: 3, Cells: []grid.Cell{{Text: "1\r\n2", Quoted: true}, {Text: `x"`, Quoted: true}}},
		{Number: 4, Width: 3, Cells: []grid.Cell{{Text: "3"}, {Text: "4"}, {Text: "5"}}},
	}, tables[0].Rows)
	assert.Equal(t, []string{"A", "Z", "AA", "XFD"}, []string{grid.ColumnName(0), grid.ColumnName(25), grid.ColumnName(26), grid.ColumnName(16383)})
}

func TestAFormulaGivesItsSavedResult(t *testing.T) {
	tables, err := read(t, workbookWith(t, `<row r="2"><c r="A2"><f>1+1</f><v>2</v></c><c r="B2" t="str"><f>""</f><v></v></c>`+
		`<c r="C2" t="e"><f>1/0</f><v>#DIV/0!</v></c><c r="D2" t="inlineStr"><is><t>007</t></is></c><c r="E2"><f>A2*2</f><v/></c></row>`))
	require.NoError(t, err)
	assert.Equal(t, []grid.Row{{Number: 2, Cells: []grid.Cell{{Text: "2", Exact: "2"}, {}, {Text: "#DIV/0!"}, {Text: "007"}, {Text: "=A2*2", Uncomputed: true}}}}, tables[0].Rows)
}

func TestASmallFileCannotTakeMuchMemory(t *testing.T) {
	for name, content := range map[string]string{
		"bytes":        strings.Repeat("a", 1<<20+1),
		"separators":   strings.Repeat("a,,,,,,,,,\n", 1001),
		"unpacked":     workbookWith(t, strings.Repeat(" ", 1<<20)),
		"a far column": workbookWith(t, `<row r="1"><c r="XFD1" s="0"/></row>`),
		"a far row":    workbookWith(t, `<row r="1000000"><c r="A1000000"><v>1</v></c></row>`),
		"a far merge":  workbookWith(t, `<row r="1"><c r="ZZ1"><v>1</v></c></row><row r="99"/></sheetData><mergeCells><mergeCell ref="ZZ1:ZZ99"/></mergeCells><sheetData>`),
	} {
		_, err := read(t, content)
		assert.ErrorIs(t, err, fault.SheetTooLarge, name)
	}
}

func TestABrokenWorksheetIsNotTakenForAShortOne(t *testing.T) {
	for _, rows := range []string{`<row r="1"><c r="A1"><v>1</v></c></row><row r="2"><c r="A2"><v>2</c></row>`, `<row r="1"><c r="A1" t="s"><v>7</v></c></row>`} {
		_, err := read(t, workbookWith(t, rows))
		assert.ErrorIs(t, err, fault.BrokenWorkbook, rows)
	}
}

func TestNoWrittenCellIsAFormula(t *testing.T) {
	for text, want := range map[string]string{
		"=1+1": "'=1+1", "+1": "'+1", "-1": "'-1", "@a": "'@a", "\u00a0=a": "'\u00a0=a", "＝a": "'＝a", "\ta": "\"'\ta\"", "\ra": "\"'\ra\"",
		"'=a": "''=a", "'a": "'a", "a=b": "a=b", `a"b`: `"a""b"`, "a;b": `"a;b"`,
	} {
		var out strings.Builder
		w := grid.NewWriter(&out)
		require.NoError(t, w.Write([]grid.Cell{{Text: "x"}, {Text: text}}))
		require.NoError(t, w.Flush())
		assert.Equal(t, "\uFEFFx,"+want+"\r\n", out.String())
		tables, err := read(t, out.String())
		require.NoError(t, err)
		assert.Equal(t, text, grid.Unescape(tables[0].Rows[0].Cell(1).Text))
	}
}

// FuzzRead checks that a file is refused with a message, or read as cells that survive being written and read again.
func FuzzRead(f *testing.F) {
	for _, seed := range []string{"a,b\r\n\"1\n2\",'=3", "sep=;\na;\"b\"\"\" ;c", "\xff\xfea\x00\t\x00b\x00", "caf\xe9|\"x\"y", "```\na,b\n```", "PK\x03\x04"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		tables, err := read(t, content)
		if err != nil {
			require.NotErrorIs(t, fault.Of(err), fault.Unexpected)
			return
		}
		var written bytes.Buffer
		w := grid.NewWriter(&written)
		for _, row := range tables[0].Rows {
			require.NoError(t, w.Write(row.Cells))
		}
		require.NoError(t, w.Flush())
		again, err := read(t, "sep=,\nheading\n"+strings.TrimPrefix(written.String(), "\uFEFF"))
		require.NoError(t, err)
		require.Len(t, again[0].Rows, 1+len(tables[0].Rows))
		for y, row := range tables[0].Rows {
			for x, cell := range row.Cells {
				assert.Equal(t, cell.Text, grid.Unescape(again[0].Rows[y+1].Cell(x).Text))
			}
		}
	})
}
