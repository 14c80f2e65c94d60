// Package grid reads the cells of CSV, TSV and xlsx files as people save them,
// and writes CSV in which no cell is a formula. It does not interpret cells.
package grid

import (
	"bytes"
	"context"
	"io"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/fault"
)

// A Table is a text file's rows, or a worksheet's.
type Table struct {
	Name           string // of a worksheet
	Hidden         bool
	Separator      byte   // of a text file that has one
	GuessSample    string // a word by which to check the encoding, if that was guessed
	GuessedCharset string // that encoding
	Rows           []Row  // without the empty ones
}

// A Row is cells from the first column up to the last that is not empty.
type Row struct {
	Number int // as a spreadsheet shows it, from 1
	Cells  []Cell
	Width  int // in a text file, its fields, the empty ones too
}

// A Cell is what a spreadsheet shows in one place.
type Cell struct {
	Text string
	// Exact is the value of a workbook's number, date or boolean, as XSD writes it.
	Exact string
	// Quoted says that it is in quotes in a text file.
	Quoted bool
	// Uncomputed says that Text is a formula whose result was not saved.
	Uncomputed bool
}

// Cell returns the cell in a column, counted from 0.
func (r Row) Cell(column int) Cell {
	if column < 0 || column >= len(r.Cells) {
		return Cell{}
	}
	return r.Cells[column]
}

// IsEmpty reports whether the cell shows nothing.
func (c Cell) IsEmpty() bool { return strings.TrimSpace(c.Text) == "" }

// ColumnName returns the letters of a column that is counted from 0.
func ColumnName(column int) string {
	if column < 0 {
		return ""
	}
	return ColumnName(column/26-1) + string(rune('A'+column%26))
}

// Limits bound the memory that reading a file takes.
type Limits struct {
	Bytes int64 // of a file, and of a workbook once it is unpacked
	Cells int
}

// Options adjust Read.
type Options struct {
	// Charset is the encoding of a text file that does not mark its own.
	Charset string
	// Fit says how well rows begin with the header that the caller expects. It
	// chooses a text file's separator.
	Fit    func([]Row) int
	Limits Limits
}

// Read returns the one table of a text file, or a workbook's worksheets. It goes
// by the content, since files are often not what their names say.
func Read(ctx context.Context, file io.Reader, options Options) ([]*Table, error) {
	content, err := io.ReadAll(io.LimitReader(file, options.Limits.Bytes+1))
	switch {
	case err != nil:
		return nil, err
	case int64(len(content)) > options.Limits.Bytes:
		return nil, options.Limits.tooLarge()
	case bytes.HasPrefix(content, []byte("PK\x03\x04")):
		return readWorkbook(ctx, content, options.Limits)
	case bytes.HasPrefix(content, []byte("\xD0\xCF\x11\xE0")):
		return nil, fault.OldWorkbook
	}
	table, err := readText(content, options)
	return []*Table{table}, err
}

func (l Limits) tooLarge() error {
	return fault.SheetTooLarge.With(strconv.FormatInt(l.Bytes>>20, 10), strconv.Itoa(l.Cells))
}

// appendRow appends a row without the empty cells at its end, unless all are.
func appendRow(rows []Row, row Row) []Row {
	end := len(row.Cells)
	for end > 0 && row.Cells[end-1].IsEmpty() && (!row.Cells[end-1].Quoted || row.Cells[end-1].Text == "") {
		end--
	}
	row.Cells = slices.Clone(row.Cells[:end])
	if slices.ContainsFunc(row.Cells, func(c Cell) bool { return !c.IsEmpty() }) {
		return append(rows, row)
	}
	return rows
}
