package spreadsheet

import (
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/format/spreadsheet/grid"
)

// isSecondHeader reports whether a row begins another table: it begins with one of the
// headings, has at least half of its cells in common with them, and no digit in the others.
func isSecondHeader(row grid.Row, headings map[string]int) bool {
	if _, ok := headings[headingOf(row.Cell(0))]; !ok || row.Cell(0).IsEmpty() {
		return false
	}
	shared := map[string]bool{}
	for _, cell := range row.Cells {
		if _, ok := headings[headingOf(cell)]; ok && !cell.IsEmpty() {
			shared[headingOf(cell)] = true
		} else if strings.ContainsAny(cell.Text, "0123456789") {
			return false
		}
	}
	return len(shared) > 1 && 2*len(shared) >= filled(row)
}

// joinTables moves the cells below a second row of headings to the columns that have those
// headings. It returns the header with the headings that are new, and the rows without the further headers.
func (s *Sheet) joinTables(header grid.Row, rows []grid.Row) (grid.Row, []grid.Row) {
	headings, width := map[string]int{}, header.Width
	for i, cell := range slices.Backward(header.Cells) {
		headings[headingOf(cell)] = i
	}
	sameText := func(a, b grid.Cell) bool { return headingOf(a) == headingOf(b) }
	first, joined := header, make([]grid.Row, 0, len(rows))
	var moves []int // the column for each cell of the current table, or nil in the first
	for _, row := range rows {
		switch {
		case filled(first) > 1 && slices.EqualFunc(row.Cells, first.Cells, sameText):
			s.note("", fault.NoteRepeatedHeadings, strconv.Itoa(row.Number))
			moves = nil
		case isSecondHeader(row, headings):
			s.note("", fault.NoteSecondTable, strconv.Itoa(row.Number))
			moves = nil
			for _, cell := range row.Cells {
				at, ok := headings[headingOf(cell)]
				if !ok || slices.Contains(moves, at) {
					header.Cells = append(slices.Clip(header.Cells), make([]grid.Cell, max(0, width-len(header.Cells)))...)
					at, header.Cells = len(header.Cells), append(header.Cells, cell)
					headings[headingOf(cell)] = at
				}
				moves = append(moves, at)
			}
		case moves != nil:
			joined = append(joined, moved(row, moves, len(header.Cells)))
		default:
			joined = append(joined, row)
		}
	}
	if width > 0 && len(header.Cells) > width {
		header.Width = len(header.Cells)
		for i := range joined {
			joined[i].Width += header.Width - width
		}
	}
	return header, joined
}

// moved returns a row with its cells in other columns. Those that have no heading go after all others.
func moved(row grid.Row, moves []int, width int) grid.Row {
	cells := make([]grid.Cell, width)
	for i, cell := range row.Cells {
		if i < len(moves) {
			cells[moves[i]] = cell
		} else {
			cells = append(cells, cell)
		}
	}
	row.Cells = cells
	return row
}
