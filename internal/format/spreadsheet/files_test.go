package spreadsheet_test

import (
	"image"
	"image/gif"
	"image/png"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/unicode/norm"

	"oslcd/internal/base/fault"
	"oslcd/vocab"
)

const clean = `ID,Title,Description,Created,Cost,Tags
1,Größe prüfen,"Two lines,
the second with ""quotes""",2024-01-31T14:30:00Z,1234.5,a
2,5” hose – 3 €,,2024-02-01T00:00:00Z,0.25,b
`

func encoded(t *testing.T, encoding, text string) string {
	e, err := htmlindex.Get(encoding)
	require.NoError(t, err)
	text, err = e.NewEncoder().String(text)
	require.NoError(t, err)
	return text
}

// separated returns the clean file with another separator.
func separated(separator string) string {
	return strings.ReplaceAll(strings.ReplaceAll(clean, ",", separator), "lines"+separator, "lines,")
}

func with(text string, pairs ...string) string { return strings.NewReplacer(pairs...).Replace(text) }

// workbookOf returns the file that build makes of a new workbook.
func workbookOf(t *testing.T, build func(*excelize.File)) string {
	file := excelize.NewFile()
	build(file)
	content, err := file.WriteToBuffer()
	require.NoError(t, err)
	return content.String()
}

// fillClean puts the clean file's table into a worksheet, with real dates and numbers.
func fillClean(t *testing.T, file *excelize.File, worksheet string, column, row int) {
	_, err := file.NewSheet(worksheet)
	require.NoError(t, err)
	date, _ := file.NewStyle(&excelize.Style{NumFmt: 14})
	money, _ := file.NewStyle(&excelize.Style{CustomNumFmt: new(`#,##0.00 "days"`)})
	properties, _ := file.GetWorkbookProps()
	epoch := 0.0
	if properties.Date1904 != nil && *properties.Date1904 {
		epoch = 1462
	}
	numbers := map[[2]int]float64{{0, 1}: 1, {0, 2}: 2, {3, 1}: 45322.604166666664 - epoch, {3, 2}: 45323 - epoch, {4, 1}: 1234.5, {4, 2}: 0.25000000000000006}
	for y, record := range records(t, clean) {
		for x, text := range record {
			place, _ := excelize.CoordinatesToCellName(column+x, row+y)
			if number, ok := numbers[[2]int{x, y}]; ok {
				require.NoError(t, file.SetCellFloat(worksheet, place, number, -1, 64))
				require.NoError(t, file.SetCellStyle(worksheet, place, place, map[int]int{3: date, 4: money}[x]))
			} else {
				require.NoError(t, file.SetCellStr(worksheet, place, text))
			}
		}
	}
}

func TestFilesAsPeopleSaveThemGiveTheSameResult(t *testing.T) {
	reference := newTestStore(t)
	reference.mustImport(clean, asRequirement)
	assert.Equal(t, []string{"Two lines,\nthe second with \"quotes\""}, reference.values("1", vocab.DCDescription))
	assert.Equal(t, []string{"1234.5^decimal"}, reference.values("1", custom+"cost"))
	// Rows with a round time of creation are modified at the time of their import.
	exportOf := func(d *testStore) string {
		return with(d.export(), d.get("1").Value(vocab.DCModified).Value(), "imported")
	}
	for name, file := range map[string]string{
		"byte-order mark":       "\uFEFF" + clean,
		"two marks":             "\uFEFF\uFEFF" + clean,
		"Unicode text":          encoded(t, "utf-16le", "\uFEFF"+with(separated("\t"), "\n", "\r\n")),
		"UTF-16 without mark":   encoded(t, "utf-16be", clean),
		"Windows":               encoded(t, "windows-1252", with(clean, "\n", "\r\n")) + "\x1a",
		"old Mac line ends":     with(clean, "\n", "\r"),
		"decomposed accents":    norm.NFD.String(clean),
		"German Excel":          with(separated(";"), "1234.5", "1.234,5", "0.25", "0,25", "2024-01-31T14:30:00Z", "31.01.2024 14:30", "2024-02-01T00:00:00Z", "01.02.2024"),
		"American Excel":        with(clean, "1234.5", `"1,234.5"`, "2024-01-31T14:30:00Z", "1/31/2024 2:30 PM", "2024-02-01T00:00:00Z", "2/1/2024"),
		"bars":                  separated("|"),
		"sep line":              "sep=;\r\n" + separated(";"),
		"spaces":                with(separated(" , "), "\n1", "\u00a0\n 1"),
		"title":                 "Pump requirements, draft; 2024\n\n" + clean,
		"title with a name":     "Title:,Pump\nCreated:,2024-03-01\n,,,,,\n" + clean,
		"group headings":        "Key,Text,,Dates,,\n" + clean,
		"empty rows":            with(clean, "\n2,", "\n\n,,,,,\n   \n2,") + "\n\n",
		"trailing separators":   with(clean, "Tags\n", "Tags,\n", ",a\n", ",a,\n", ",b\n", ",b,,,"),
		"units":                 with(clean, "Tags\n", "Tags\n,,,,[EUR],\n"),
		"totals":                clean + ",Total,,,1234.75,\n",
		"headings on each page": with(clean, "\n2,", "\nID,Title,Description,Created,Cost,Tags\n2,"),
		"from Markdown":         "```csv\n" + clean + "```\n",
		"workbook":              workbookOf(t, func(f *excelize.File) { fillClean(t, f, "Sheet1", 1, 1) }),
		"workbook from a Mac, after a cover, with a title": workbookOf(t, func(f *excelize.File) {
			require.NoError(t, f.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: new(true)}))
			require.NoError(t, f.SetSheetRow("Sheet1", "A1", &[]string{"Title", "Pump"}))
			fillClean(t, f, "Data", 2, 4)
			require.NoError(t, f.SetCellStr("Data", "B1", "Requirements"))
			require.NoError(t, f.MergeCell("Data", "B1", "G2"))
			fillClean(t, f, "Backup", 1, 1)
			require.NoError(t, f.SetSheetVisible("Backup", false))
		}),
	} {
		t.Run(name, func(t *testing.T) {
			d := newTestStore(t)
			d.mustImport(file, asRequirement)
			assert.Equal(t, exportOf(reference), exportOf(d))
		})
	}
}

func TestAssumptionsAreReported(t *testing.T) {
	result, err := newTestStore(t).tryImport(encoded(t, "windows-1252", "Pump\n"+clean+"Total,,,,1234.75"), asRequirement)
	require.NoError(t, err)
	var notes []string
	for _, note := range result.Sheets[0].Notes {
		notes = append(notes, note.Text)
	}
	assert.Equal(t, []string{
		`The file is not UTF-8. It was read as windows-1252, which gives "Größe".`,
		"The headings are in row 2; what stands above them was left out.", "Row 5 holds totals and was left out.",
	}, notes)
}

func TestOneColumnStaysOne(t *testing.T) {
	d := newTestStore(t)
	d.mustImport("Title\nStop, then vent\n\"Fast\" mode; or slow, maybe\nTotal", asRequirement)
	assert.Equal(t, []string{"Stop, then vent", `"Fast" mode; or slow, maybe`, "Total"}, []string{d.get("1").Title(), d.get("2").Title(), d.get("3").Title()})
}

func TestARowThatHoldsANameIsNoHeader(t *testing.T) {
	d := newTestStore(t)
	assert.Contains(t, d.mustRefuse("Nr,Inhalt\n1,Pumpe\n2,Summary\n3,Ventil", asRequirement)[0], "No column gives Title, which a new row needs. Say which of these does: Nr, Inhalt")
	assert.Equal(t, [3]int{1, 0, 0}, d.mustImport("ID,Title,Status\nTitle,Note\nPump,x", asRequirement, "header-row=2"))
}

func TestAFileThatCannotBeReadSaysWhy(t *testing.T) {
	d := newTestStore(t)
	russian := encoded(t, "windows-1251", "ID,Title\n1,Насос")
	two := workbookOf(t, func(f *excelize.File) {
		fillClean(t, f, "Sheet1", 1, 1)
		fillClean(t, f, "Later", 1, 1)
		require.NoError(t, f.SetCellStr("Later", "B2", "From the second"))
	})
	for want, c := range map[string][]string{
		"At line 2, character 3, the file is not text in the expected encoding": {russian},
		"At line 3, character 6, the file is not text":                          {"ID,Title\n1,Größe\n2,caf\xe9"},
		"There is no encoding klingon":                                          {russian, "charset=klingon"},
		"The quote that opens row 2, column B is not closed":                    {"ID,Title\n1,\"5 inch\n2,\"other\""},
		"The file is empty":                                     {" \n,,\n"},
		"Row 9 is empty":                                        {clean, "header-row=9"},
		"neither CSV, TSV nor xlsx":                             {"<html><table>"},
		"an xls workbook":                                       {"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"},
		"The workbook is damaged":                               {two[:len(two)/2]},
		"Several worksheets could be meant: Sheet1, Later":      {two},
		`There is no worksheet "3". Choose from: Sheet1, Later`: {two, "worksheet=3"},
	} {
		problems := d.mustRefuse(c[0], append(c[1:], asRequirement)...)
		require.Len(t, problems, 1)
		assert.Contains(t, problems[0], want)
	}
	d.mustImport(russian, asRequirement, "charset=windows-1251")
	assert.Equal(t, "Насос", d.get("1").Title())
	d.mustImport(two, asRequirement, "overwrite=true", "worksheet=later")
	assert.Equal(t, "From the second", d.get("1").Title())
	d.mustImport(two, asRequirement, "worksheet=1")
	assert.Equal(t, "Größe prüfen", d.get("1").Title())
}

func TestAPictureIsNoSheetInAnyCodePage(t *testing.T) {
	d, picture := newTestStore(t), image.NewGray(image.Rect(0, 0, 1, 1))
	var asPNG, asGIF strings.Builder
	require.NoError(t, png.Encode(&asPNG, picture))
	require.NoError(t, gif.Encode(&asGIF, picture, nil))
	for _, content := range []string{asPNG.String(), asGIF.String(), "%PDF-1.7\n%\xE2\xE3\xCF\xD3\n1 0 obj"} {
		for _, encoding := range []string{"", "windows-1251"} {
			assert.Equal(t, []string{"In file: " + fault.NotASheet.Error()}, d.mustRefuse(content, asRequirement, "charset="+encoding))
		}
	}
}

func TestAWorkbooksCellsAreWhatItShows(t *testing.T) {
	const worksheet = "Sheet1"
	build := func(f *excelize.File) {
		require.NoError(t, f.SetSheetRow(worksheet, "A1", &[]string{"ID", "Title", "Area", "Done", "Cost"}))
		require.NoError(t, f.SetSheetRow(worksheet, "B2", &[]string{"Pump", "Water"}))
		require.NoError(t, f.SetSheetRow(worksheet, "A3", &[]string{"B", "1.50"}))
		padded, _ := f.NewStyle(&excelize.Style{CustomNumFmt: new(`"REQ-"000`)})
		require.NoError(t, f.SetCellInt(worksheet, "A2", 7))
		require.NoError(t, f.SetCellStyle(worksheet, "A2", "A2", padded))
		require.NoError(t, f.MergeCell(worksheet, "C2", "C4"))
		require.NoError(t, f.SetCellBool(worksheet, "D2", true))
		require.NoError(t, f.SetCellFloat(worksheet, "E2", 1.234, -1, 64))
	}
	d := newTestStore(t)
	assert.Equal(t, [3]int{2, 0, 0}, d.mustImport(workbookOf(t, build), asRequirement, "decimal=comma"))
	assert.Equal(t, []string{"true^boolean", "1.234^decimal"}, append(d.values("REQ-007", custom+"done"), d.values("REQ-007", custom+"cost")...))
	assert.Equal(t, []string{"1.50", "Water"}, append(d.values("B", vocab.DCTitle), d.values("B", custom+"area")...))
}

func TestARowThatALineBreakHasCutIsRefused(t *testing.T) {
	d := newTestStore(t)
	problems := d.mustRefuse("ID,Title,Description,Cost\n1,Pump,one\ntwo\nthree,5\n2,Valve,,3", asDefect)
	require.Len(t, problems, 1)
	assert.Contains(t, problems[0], "row 2: The row ends early and seems to go on in row 3.")
	assert.Contains(t, d.mustRefuse("Title,Description,Cost\nPump,one\ntwo,5\nValve,,", asDefect)[0], "row 2: The row ends early")
	for _, trimmed := range []string{"ID,Title,Cost\n1,Pump,5\n2,Valve\n3,Seal", "Title,Tags,Cost\nPump,a,5\nValve,b\nSeal,c"} {
		assert.Equal(t, [3]int{3, 0, 0}, d.mustImport(trimmed, asDefect), "rows without their last cells")
	}
}

func TestADataRowIsNotSilentlyUsedAsHeader(t *testing.T) {
	d := newTestStore(t)
	assert.Equal(t, [3]int{3, 0, 0}, d.mustImport("Nr,Anforderung,Feld\n1,Pump,x\n2,Name,Text\n3,Valve,x", asDefect, "map=B=title"))
	result, err := d.tryImport("1,Stop\n2,Vent", asDefect, "map=B=title")
	require.NoError(t, err)
	require.Len(t, result.Sheets[0].Notes, 1)
	assert.Contains(t, result.Sheets[0].Notes[0].Text, "Row 1 names no property.")
}

func TestADurationStaysAsTheWorkbookShowsIt(t *testing.T) {
	d := newTestStore(t)
	d.mustImport(workbookOf(t, func(f *excelize.File) {
		const worksheet = "Sheet1"
		require.NoError(t, f.SetSheetRow(worksheet, "A1", &[]string{"Title", "Spent", "Start"}))
		require.NoError(t, f.SetSheetRow(worksheet, "A2", &[]string{"Pump"}))
		for place, style := range map[string]*excelize.Style{"B2": {CustomNumFmt: new("[h]:mm")}, "C2": {NumFmt: 20}} {
			index, _ := f.NewStyle(style)
			require.NoError(t, f.SetCellFloat(worksheet, place, 1.4375, -1, 64))
			require.NoError(t, f.SetCellStyle(worksheet, place, place, index))
		}
	}), asRequirement)
	assert.Equal(t, []string{"34:30", "10:30"}, append(d.values("1", custom+"spent"), d.values("1", custom+"start")...))
}
