package spreadsheet

import (
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
)

// checkWidths finds the rows of a text file that a line break without quotes has
// split in pieces. Some writers leave out the empty cells at a row's end. So short
// rows are pieces only if all of them add up to whole ones, and the file has such
// empty cells elsewhere or only the first piece begins with an identifier.
func (s *Sheet) checkWidths(width int) {
	padded := slices.ContainsFunc(s.Rows, func(row *Row) bool { return row.cells.Width == width && len(row.cells.Cells) < width })
	for _, pieces := range splitRows(s.Rows, width) {
		if !slices.ContainsFunc(pieces[1:], beginsWithKey) && !endsQuoted(pieces[0]) && (padded || beginsWithKey(pieces[0])) {
			s.report(pieces[0], nil, fault.SplitRow.With(strconv.Itoa(pieces[1].Number)))
			for _, piece := range pieces {
				piece.misaligned = true
			}
		}
	}
}

// splitRows returns the runs of short rows that make a whole one, or nil if any does not.
func splitRows(rows []*Row, width int) (runs [][]*Row) {
	for len(rows) > 0 {
		pieces, cells := 1, rows[0].cells.Width
		for ; cells < width && pieces < len(rows); pieces++ {
			cells += rows[pieces].cells.Width - 1
		}
		if cells < width || cells > width && pieces > 1 {
			return nil
		} else if pieces > 1 {
			runs = append(runs, rows[:pieces])
		}
		rows = rows[pieces:]
	}
	return runs
}

func beginsWithKey(row *Row) bool {
	text := identifierIn(row.cells.Cell(0).Text)
	return resource.IsIdentifier(text) && strings.ContainsAny(text, "0123456789")
}

// endsQuoted reports whether a row's last cell has its closing quote, and so cannot go on in the next row.
func endsQuoted(row *Row) bool { return row.cells.Cell(row.cells.Width - 1).Quoted }
