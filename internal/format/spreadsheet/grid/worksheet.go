package grid

import (
	"cmp"
	"context"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"oslcd/internal/base/literal"
	"oslcd/vocab"
)

type workbook struct {
	*excelize.File
	from1904 bool
	formats  map[int]numberFormat // by style
	codes    map[int]string       // of the formats of durations
}

// A numberFormat is how a cell's style displays a number.
type numberFormat uint8

const (
	general numberFormat = iota
	styled               // such as 007 or 5%
	dated
	precise // dated, with fractions of a second
	timed   // a time of day or a duration, which is kept as it is displayed
	elapsed // timed, by a code that isDuration
)

func (b *workbook) table(ctx context.Context, name string) (*Table, error) {
	visible, err := b.GetSheetVisible(name)
	table := &Table{Name: name, Hidden: !visible}
	if err != nil {
		return table, err
	}
	raw, err := b.GetRows(name, excelize.Options{RawCellValue: true})
	if err != nil || len(raw) == 0 { // as for a chart
		return table, err
	}
	cells := make([][]Cell, len(raw))
	for y, texts := range raw {
		cells[y] = make([]Cell, len(texts))
		for x, text := range texts {
			if cells[y][x], err = b.cell(name, ColumnName(x)+strconv.Itoa(y+1), text); err != nil || ctx.Err() != nil {
				return table, err
			}
		}
	}
	err = b.fillMerged(name, cells)
	for y := range cells {
		table.Rows = appendRow(table.Rows, Row{Number: y + 1, Cells: cells[y]})
	}
	return table, err
}

// fillMerged gives each row of a cell that is merged downwards its value, unless
// the row has nothing of its own and is only there to make the one above taller.
func (b *workbook) fillMerged(sheet string, cells [][]Cell) error {
	ranges, err := b.GetMergeCells(sheet, true)
	if err != nil {
		return err
	}
	for _, merged := range ranges {
		x, top, err := excelize.CellNameToCoordinates(merged.GetStartAxis())
		if err != nil {
			return err
		}
		_, bottom, err := excelize.CellNameToCoordinates(merged.GetEndAxis())
		if err != nil {
			return err
		}
		for y := top; y < min(bottom, len(cells)) && x <= len(cells[top-1]); y++ {
			if len(cells[y]) > 0 {
				cells[y] = append(cells[y], make([]Cell, max(0, x-len(cells[y])))...)
				cells[y][x-1] = cells[top-1][x-1]
			}
		}
	}
	return nil
}

// cell returns the cell at an address such as B7, which holds a raw text.
func (b *workbook) cell(sheet, address, raw string) (Cell, error) {
	if escapedRune.MatchString(raw) { // the library unescapes any text but a formula's result
		kind, err := b.GetCellType(sheet, address)
		if kind == excelize.CellTypeFormula {
			raw = escapedRune.ReplaceAllStringFunc(raw, unescapeRune)
		}
		return Cell{Text: raw}, err
	}
	if raw != "" && !literal.Valid(raw, vocab.XSDDouble) {
		return Cell{Text: raw}, nil
	}
	number, _ := strconv.ParseFloat(strings.TrimSpace(raw), 64)
	kind, err := b.GetCellType(sheet, address)
	switch {
	case err != nil:
		return Cell{}, err
	case kind == excelize.CellTypeBool && raw != "":
		truth := strconv.FormatBool(number != 0)
		return Cell{Text: truth, Exact: truth}, nil
	case kind != excelize.CellTypeUnset && kind != excelize.CellTypeNumber:
		return Cell{Text: raw}, nil
	case raw == "":
		return b.emptyCell(sheet, address)
	}
	format, err := b.formatAt(sheet, address)
	if format == elapsed {
		const longest = 10_000 // days; a larger number that is shown with its day is a date
		style, err := b.GetCellStyle(sheet, address)
		if number < longest || strings.Contains(b.codes[style], "[") {
			return Cell{Text: formatDuration(number, b.codes[style])}, err
		}
		format = dated
	}
	cell := Cell{Exact: exactNumber(number)}
	if instant, notDate := excelize.ExcelDateToTime(number, b.from1904); (format == dated || format == precise) && notDate == nil {
		cell.Exact = instant.Round(time.Second).Format(time.RFC3339)
		if number == math.Trunc(number) {
			cell.Exact = instant.Format(time.DateOnly)
		} else if format == precise {
			cell.Exact = preciseTime(number, instant)
		}
	}
	cell.Text = cell.Exact
	if (format == styled || format == timed) && err == nil {
		cell.Text, err = b.GetCellValue(sheet, address)
		cell.Text = cmp.Or(strings.TrimSpace(cell.Text), cell.Exact)
	}
	if format == timed {
		cell.Exact = ""
	}
	return cell, err
}

var escapedRune = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

func unescapeRune(escaped string) string {
	code, _ := strconv.ParseUint(escaped[2:6], 16, 16)
	return string(rune(code))
}

func (b *workbook) emptyCell(sheet, address string) (Cell, error) {
	formula, err := b.GetCellFormula(sheet, address)
	if formula == "" || err != nil {
		return Cell{}, err
	}
	// Inside a merged range the library answers for the first cell, which has its result.
	if result, err := b.GetCellValue(sheet, address); result != "" || err != nil {
		return Cell{}, err
	}
	return Cell{Text: "=" + formula, Uncomputed: true}, nil
}

// exactNumber keeps the 15 digits that a spreadsheet does, so 0.1+0.2 is 0.3.
func exactNumber(number float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(number, 'g', 15, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// formatLiterals are the parts of a format's code that stand for no part of the number.
var formatLiterals = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)

func (b *workbook) formatAt(sheet, address string) (numberFormat, error) {
	index, err := b.GetCellStyle(sheet, address)
	if format, known := b.formats[index]; known || err != nil || index == 0 {
		return format, err
	}
	style, err := b.GetStyle(index)
	if err != nil {
		return general, err
	}
	format, id, code := styled, style.NumFmt, ""
	if style.CustomNumFmt != nil {
		id, code = -1, strings.ToLower(formatLiterals.ReplaceAllString(*style.CustomNumFmt, ""))
	}
	// The numbers are those of the built-in formats in ECMA-376, part 1, 18.8.30.
	switch {
	case id == 0 || id == 49 || code == "general" || code == "@":
		format = general
	case id < 0 && isDuration(*style.CustomNumFmt):
		format, b.codes[index] = elapsed, *style.CustomNumFmt
	case strings.ContainsAny(code, "dy") && strings.Contains(code, "s.0"):
		format = precise
	case strings.ContainsAny(code, "dy") || strings.Contains(code, "mmm"),
		14 <= id && id <= 17, id == 22, 27 <= id && id <= 31, id == 36, 50 <= id && id <= 58:
		format = dated
	case strings.ContainsAny(code, "hs:"), 18 <= id && id <= 21, id == 32, id == 33, 45 <= id && id <= 47:
		format = timed
	}
	b.formats[index] = format
	return format, nil
}
