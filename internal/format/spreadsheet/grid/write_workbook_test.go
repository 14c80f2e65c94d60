package grid

import (
	"bytes"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/base/fault"
	"oslcd/internal/testutil/testenv"
)

func exact(text string) Cell { return Cell{Text: text, Exact: text} }

// awkwardCells are each with what openpyxl is to make of it.
var awkwardCells = []struct {
	Cell
	want string
}{
	{Cell{Text: "=1+1"}, `s '=1+1'`},
	{Cell{Text: "007"}, `s '007'`},
	{Cell{Text: " <a> & \"b\"\n"}, `s ' <a> & "b"\n'`},
	{exact("-5"), "n -5"},
	{exact("2.50"), "n 2.5"},
	{exact("12345678901234567"), "s '12345678901234567'"},
	{exact("1e400"), "s '1e400'"},
	{exact("NaN"), "s 'NaN'"},
	{exact("true"), "b True"},
	{exact("2024-02-29"), "d datetime.datetime(2024, 2, 29, 0, 0)"},
	{exact("2024-01-31T15:31:07.250+01:00"), "d datetime.datetime(2024, 1, 31, 14, 31, 7, 250000)"},
	{exact("1899-12-31"), "s '1899-12-31'"},
	{exact("2024-02-29+01:00"), "s '2024-02-29+01:00'"},
}

func workbookOf(t *testing.T, rowLimit int, cells ...Cell) []byte {
	t.Helper()
	var out bytes.Buffer
	w := newWorkbookWriter(&out, "A/B: <the> 'plan' [of all plans]")
	w.maxRows = rowLimit
	require.NoError(t, w.Write([]Cell{{Text: "Value"}}))
	for _, cell := range cells {
		require.NoError(t, w.WriteStyled([]Cell{cell}, RowStyle{Bold: true, Depth: 2, Indented: []int{0}}))
	}
	require.NoError(t, w.Close())
	return out.Bytes()
}

func readBack(t *testing.T, file []byte) []*Table {
	t.Helper()
	tables, err := Read(t.Context(), bytes.NewReader(file), Options{Limits: Limits{Bytes: 1 << 24, Cells: 1 << 16}})
	require.NoError(t, err)
	return tables
}

func TestAWorkbookReadsBackAsWritten(t *testing.T) {
	t.Parallel()
	cells := []Cell{{Text: strings.Repeat("😀", 20_000)}, {Text: "a\x01b\r\n_x0041_"}}
	for _, c := range awkwardCells {
		cells = append(cells, c.Cell)
	}
	rows := readBack(t, workbookOf(t, maxRows, cells...))[0].Rows[1:]
	require.Len(t, rows, len(cells))
	for i, row := range rows {
		for j, cell := range cells {
			assert.Equal(t, i == j, IsAsWritten(row.Cell(0), cell), "%.40q and %.40q", row.Cell(0).Text, cell.Text)
		}
	}
	long := rows[0].Cell(0).Text
	assert.InDelta(t, maxCellLength-2, len(utf16.Encode([]rune(long))), 2)
	assert.True(t, strings.HasSuffix(long, "😀"+truncationMark))
}

func TestEveryMillisecondReadsBack(t *testing.T) {
	t.Parallel()
	var cells []Cell
	for i := range 2000 {
		cells = append(cells, exact(time.Date(2026, 12, 31, 23, 59, 59, i*1e6, time.UTC).Format(time.RFC3339Nano)))
	}
	for i, row := range readBack(t, workbookOf(t, maxRows, cells...))[0].Rows[1:] {
		require.True(t, IsAsWritten(row.Cell(0), cells[i]), "%s as %s", cells[i].Text, row.Cell(0).Text)
	}
}

func TestRowsBeyondTheLimitGoOnInAnotherWorksheet(t *testing.T) {
	t.Parallel()
	var got []string
	for _, table := range readBack(t, workbookOf(t, 3, exact("1"), exact("2"), exact("3"))) {
		got = append(got, table.Name)
		for _, row := range table.Rows {
			got = append(got, row.Cell(0).Text)
		}
	}
	assert.Equal(t, []string{"A B <the> plan of all pl…", "Value", "1", "2", "A B <the> plan of all pl… (2)", "Value", "3"}, got)
	require.ErrorIs(t, XLSX.NewWriter(io.Discard, "").Write(make([]Cell, MaxColumns+1)), fault.TooManyToExport)
}

func TestAWorkbookIsStreamed(t *testing.T) {
	t.Parallel()
	var out bytes.Buffer
	w := XLSX.NewWriter(&out, "")
	for range 10_000 {
		require.NoError(t, w.Write([]Cell{{Text: strconv.FormatUint(rand.Uint64(), 36)}}))
	}
	before := out.Len()
	require.NoError(t, w.Close())
	assert.Greater(t, before, out.Len()/2)
}

func TestOpenpyxlReadsAWorkbook(t *testing.T) {
	t.Parallel()
	python := testenv.Python(t, "openpyxl")
	var cells []Cell
	want := "A2 2 True 2.0\n"
	for _, c := range awkwardCells {
		cells, want = append(cells, c.Cell), want+c.want+"\n"
	}
	path := filepath.Join(t.TempDir(), "book.xlsx")
	require.NoError(t, os.WriteFile(path, workbookOf(t, maxRows, cells...), 0o600))
	out, err := exec.CommandContext(t.Context(), python, "-W", "error::UserWarning", "-c", `import sys, openpyxl
sheet = openpyxl.load_workbook(sys.argv[1]).active
print(sheet.freeze_panes, sheet.row_dimensions[2].outlineLevel, sheet["A2"].font.b, sheet["A2"].alignment.indent)
for cell in sheet["A"][1:]: print(cell.data_type, repr(cell.value))`, path).CombinedOutput()
	require.NoError(t, err, "%s", out)
	assert.Equal(t, want, string(out))
}
