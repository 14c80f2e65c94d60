package grid

import (
	"archive/zip"
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
)

// A workbookWriter streams an xlsx file. The library that reads them cannot: it sends nothing until it has
// all rows. Texts are inline strings, so none is a formula. Rows beyond a worksheet's limit go on in another.
type workbookWriter struct {
	archive *zip.Writer
	title   string
	maxRows int

	header []Cell
	sample []styledRow // the first rows, which wait until they have given the columns their widths
	widths []int

	sheet  *bufio.Writer // nil until the first is begun
	sheets int
	row    int // the last that the sheet has
	styles []cellStyle
}

type styledRow struct {
	cells []Cell
	style RowStyle
}

func newWorkbookWriter(out io.Writer, title string) *workbookWriter {
	return &workbookWriter{archive: zip.NewWriter(out), title: title, maxRows: maxRows, styles: []cellStyle{{kind: numberValue}}}
}

func (w *workbookWriter) Write(cells []Cell) error { return w.WriteStyled(cells, RowStyle{}) }

func (w *workbookWriter) WriteStyled(cells []Cell, style RowStyle) error {
	const sampleSize = 100
	switch {
	case len(cells) > MaxColumns:
		return fault.TooManyToExport.With(strconv.Itoa(MaxColumns))
	case w.header == nil:
		w.header = append([]Cell{}, cells...)
		return nil
	case w.sheet != nil:
		return w.writeRow(cells, style)
	}
	w.sample = append(w.sample, styledRow{slices.Clone(cells), style})
	if len(w.sample) < sampleSize {
		return nil
	}
	return w.writeSample()
}

func (w *workbookWriter) writeSample() error {
	const filterButton, narrowest, widest = 4, 8, 60
	w.widths = make([]int, len(w.header))
	for i, heading := range w.header {
		width := utf8.RuneCountInString(heading.Text) + filterButton
		for _, row := range w.sample {
			width = max(width, row.widthAt(i))
		}
		w.widths[i] = min(max(width, narrowest), widest)
	}
	if err := w.beginSheet(); err != nil {
		return err
	}
	for _, row := range w.sample {
		if err := w.writeRow(row.cells, row.style); err != nil {
			return err
		}
	}
	w.sample = nil
	return nil
}

func (r styledRow) widthAt(column int) int {
	cell := Row{Cells: r.cells}.Cell(column)
	return utf8.RuneCountInString(cell.Text) + 2 + 2*r.style.indentAt(column)
}

func (s RowStyle) indentAt(column int) int {
	const deepest = 15
	if slices.Contains(s.Indented, column) {
		return min(s.Depth, deepest)
	}
	return 0
}

const (
	xmlHeader      = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"
	mainNamespace  = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
	maxOutlineRows = 7 // levels by which rows can be grouped
)

func (w *workbookWriter) beginSheet() error {
	w.sheets++
	part, err := w.archive.Create("xl/worksheets/sheet" + strconv.Itoa(w.sheets) + ".xml")
	if err != nil {
		return err
	}
	w.sheet, w.row = bufio.NewWriterSize(part, 32<<10), 0
	// A bufio.Writer keeps an error for its next call.
	fmt.Fprint(w.sheet, xmlHeader+`<worksheet xmlns="`+mainNamespace+`"><sheetPr><outlinePr summaryBelow="0"/></sheetPr>`+
		`<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>`)
	if len(w.widths) > 0 {
		fmt.Fprint(w.sheet, "<cols>")
		for i, width := range w.widths {
			fmt.Fprintf(w.sheet, `<col min="%d" max="%[1]d" width="%d" customWidth="1"/>`, i+1, width)
		}
		fmt.Fprint(w.sheet, "</cols>")
	}
	fmt.Fprint(w.sheet, "<sheetData>")
	return w.writeRow(w.header, RowStyle{Bold: true})
}

func (w *workbookWriter) endSheet() error {
	fmt.Fprint(w.sheet, "</sheetData>")
	if len(w.header) > 0 {
		// An identifier such as 7 is a text on purpose, so it needs no warning.
		fmt.Fprintf(w.sheet, `<autoFilter ref="A1:%s%d"/><ignoredErrors><ignoredError sqref="A1:%[1]s%[2]d" numberStoredAsText="1" twoDigitTextYear="1"/></ignoredErrors>`,
			ColumnName(len(w.header)-1), w.row)
	}
	fmt.Fprint(w.sheet, "</worksheet>")
	return w.sheet.Flush()
}

func (w *workbookWriter) writeRow(cells []Cell, style RowStyle) error {
	if w.row == w.maxRows {
		if err := w.endSheet(); err != nil {
			return err
		}
		if err := w.beginSheet(); err != nil {
			return err
		}
	}
	w.row++
	number := strconv.Itoa(w.row)
	b := append(append(w.sheet.AvailableBuffer(), `<row r="`...), number...)
	if style.Depth > 0 {
		b = strconv.AppendInt(append(b, `" outlineLevel="`...), int64(min(style.Depth, maxOutlineRows)), 10)
	}
	b = append(b, `">`...)
	for i, cell := range cells {
		if cell.Text != "" {
			b = append(append(append(b, `<c r="`...), ColumnName(i)...), number...)
			b = w.appendCell(b, cell, cellStyle{bold: style.Bold, isHeader: w.row == 1, indent: style.indentAt(i)})
		}
	}
	_, err := w.sheet.Write(append(b, "</row>"...))
	return err
}

// appendCell appends what follows a cell's address.
func (w *workbookWriter) appendCell(b []byte, cell Cell, style cellStyle) []byte {
	var number float64
	style.kind, number = valueOf(cell)
	index := slices.Index(w.styles, style)
	if index < 0 {
		index, w.styles = len(w.styles), append(w.styles, style)
	}
	b = strconv.AppendInt(append(b, `" s="`...), int64(index), 10)
	switch style.kind {
	case textValue, escapedTextValue:
		return append(appendText(append(b, `" t="inlineStr"><is><t xml:space="preserve">`...), truncated(cell.Text)), "</t></is></c>"...)
	case booleanValue:
		b = append(b, `" t="b`...)
	}
	return append(strconv.AppendFloat(append(b, `"><v>`...), number, 'f', -1, 64), "</v></c>"...)
}

func (w *workbookWriter) Close() error {
	if w.sheet == nil {
		if err := w.writeSample(); err != nil {
			return err
		}
	}
	if err := w.endSheet(); err != nil {
		return err
	}
	for _, part := range append(packageParts(w.title, w.sheets), [2]string{"xl/styles.xml", stylesPart(w.styles)}) {
		file, err := w.archive.Create(part[0])
		if err != nil {
			return err
		}
		if _, err := io.WriteString(file, xmlHeader+part[1]); err != nil {
			return err
		}
	}
	return w.archive.Close()
}

// sheetName returns a name that Excel takes for a worksheet, counted from 1.
func sheetName(title string, number int) string {
	const longest = 24 // which leaves room for a number within 31
	words := strings.FieldsFunc(title, func(r rune) bool {
		return strings.ContainsRune(`\/?*[]:'`, r) || !unicode.IsPrint(r) || r == ' ' || r > 0xFFFF
	})
	name := literal.Truncate(cmp.Or(strings.Join(words, " "), "Sheet"), longest)
	if number > 1 || strings.EqualFold(name, "History") { // which Excel keeps for itself
		name += " (" + strconv.Itoa(number) + ")"
	}
	return name
}
