package spreadsheet

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/lenient"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/internal/format/spreadsheet/tools"
)

// read finds a file's table, its header and its rows, and maps its columns. What
// is wrong with the file becomes the sheet's problem, not an error.
func (im *importer) read(ctx context.Context, s *Sheet, file File) error {
	finder := headerFinder{newHeadingMatcher(s.schema, im.candidateShapes()), im.options}
	tables, err := grid.Read(ctx, file.Content, grid.Options{
		Charset: cmp.Or(file.Charset, im.options.Charset), Limits: cmp.Or(im.options.Limits, defaultLimits), Fit: finder.fit,
	})
	if err == nil {
		err = finder.readTable(s, tables)
	}
	if err == nil {
		err = im.mapColumns(s)
	}
	if err != nil && !rdfio.IsRefusal(err) {
		return err
	} else if err != nil {
		s.fail(err)
	}
	return nil
}

// A headerFinder recognizes a header row by the names of properties in it.
type headerFinder struct {
	headings *headingMatcher
	options  Options
}

// score counts the properties that a row's cells name.
func (f headerFinder) score(row grid.Row) int {
	named, headings := map[string]bool{}, make([]string, len(row.Cells))
	for i, cell := range row.Cells {
		headings[i] = headingOf(cell)
	}
	tool := tools.Recognize(headings, func(string) string { return "" })
	for _, heading := range headings {
		if m := f.headings.match(heading); m.rank < byAttribute && m.rank != byIRI {
			named[string(m.property)] = true
		} else if m.rank == byIRI && f.headings.schema.Property(m.property) != nil ||
			slices.ContainsFunc(f.options.Map, func(a Assignment) bool { return a.matchesHeading(heading) }) || tool.Knows(heading) {
			named[heading] = true
		}
	}
	return len(named)
}

// find returns the index of the header among rows, of which there must be one, and its score.
func (f headerFinder) find(rows []grid.Row) (at, score int) {
	if f.options.HeaderRow > 0 {
		at = slices.IndexFunc(rows, func(row grid.Row) bool { return row.Number == f.options.HeaderRow })
		return at, f.score(rows[max(at, 0)])
	}
	rows = rows[:min(len(rows), grid.HeaderWithin)]
	widest := 0
	for i, row := range rows {
		rowScore := f.score(row)
		// A row that is no wider than one above it may be data that happens to
		// hold a name, and one that is much narrower than the next a title.
		wider := i == 0 || filled(row) > filled(rows[widest])
		if wider {
			widest = i
		}
		if rowScore > score && (wider || rowScore > score+1 && !slices.ContainsFunc(row.Cells, isNumeralCell)) || rowScore > 0 && rowScore == score && wider && filled(rows[at]) <= 2 && isLabel(rows[at]) {
			at, score = i, rowScore
		}
	}
	if score == 0 {
		at = slices.IndexFunc(rows, func(row grid.Row) bool { return 2*filled(row) > filled(rows[widest]) })
	}
	return at, score
}

func isNumeralCell(cell grid.Cell) bool { return isNumeral(cmp.Or(cell.Exact, cell.Text)) }

// isLabel reports whether a row looks like "Title:" and its value, above the table.
func isLabel(row grid.Row) bool {
	return slices.ContainsFunc(row.Cells, func(c grid.Cell) bool { return strings.HasSuffix(headingOf(c), ":") })
}

// filled counts the cells that are not empty.
func filled(row grid.Row) (count int) {
	for _, cell := range row.Cells {
		if !cell.IsEmpty() {
			count++
		}
	}
	return count
}

// fit is grid.Options.Fit. Of two equal headers, one with separators is better.
func (f headerFinder) fit(rows []grid.Row) int {
	if len(rows) == 0 {
		return 0
	}
	at, score := f.find(rows)
	if at < 0 || score == 0 {
		return 0
	}
	return 2*score + min(1, rows[at].Width-1)
}

func headingOf(cell grid.Cell) string {
	const longest = 1000
	return strings.Join(strings.Fields(grid.Unescape(lenient.Normalize(strings.ToValidUTF8(cell.Text[:min(len(cell.Text), longest)], "")))), " ")
}

// choose returns the worksheet that the options name, or else the only visible
// one with a header that distinguishes it from notes and lists of choices.
func (f headerFinder) choose(s *Sheet, tables []*grid.Table) (*grid.Table, error) {
	if tables[0].Name == "" {
		return tables[0], nil
	}
	var candidates []*grid.Table
	best := 0
	for _, table := range tables {
		s.Worksheets = append(s.Worksheets, table.Name)
		if table.Hidden || len(table.Rows) == 0 {
			continue
		}
		if fit := f.headerStrength(table); fit > best {
			candidates, best = []*grid.Table{table}, fit
		} else if fit == best {
			candidates = append(candidates, table)
		}
	}
	if wanted := f.options.Worksheet; wanted != "" {
		at := slices.IndexFunc(s.Worksheets, func(name string) bool {
			return strings.EqualFold(lenient.NormalizeCode(name), lenient.NormalizeCode(wanted))
		})
		if number, err := strconv.Atoi(wanted); at < 0 && err == nil && number <= len(tables) {
			at = number - 1
		}
		if at < 0 {
			return nil, fault.NoSuchWorksheet.With(strconv.Quote(wanted), strings.Join(s.Worksheets, ", "))
		}
		return tables[at], nil
	}
	if len(candidates) > 1 {
		names := make([]string, len(candidates))
		for i, table := range candidates {
			names[i] = table.Name
		}
		return nil, fault.AmbiguousWorksheet.With(strings.Join(names, ", "))
	}
	return append(candidates, tables[0])[0], nil
}

// headerStrength is 2 for a worksheet whose header names several properties, 1 for one, and 0 for none.
func (f headerFinder) headerStrength(table *grid.Table) int {
	_, score := f.find(table.Rows)
	return min(score, 2)
}

// readTable gives a sheet its columns and its rows.
func (f headerFinder) readTable(s *Sheet, tables []*grid.Table) error {
	table, err := f.choose(s, tables)
	if err != nil {
		return err
	} else if len(table.Rows) == 0 {
		return fault.EmptySheet
	}
	s.Worksheet, s.separator = table.Name, table.Separator
	if table.GuessSample != "" {
		s.note(CharsetSetting, fault.NoteCharset, table.GuessedCharset, strconv.Quote(table.GuessSample))
	}
	if len(tables) > 1 {
		s.note(WorksheetSetting, fault.NoteWorksheet, strings.Join(s.Worksheets, ", "), table.Name)
	}
	at, score := f.find(table.Rows)
	if at < 0 {
		return fault.HeaderRowEmpty.With(strconv.Itoa(f.options.HeaderRow))
	}
	if most := f.options.MaxRows; most > 0 && len(table.Rows)-at-1 > most {
		return fault.TooManyRows.With(strconv.Itoa(most))
	}
	header := table.Rows[at]
	s.HeaderRow = header.Number
	if at > 0 {
		s.note(HeaderRowSetting, fault.NoteHeaderRow, strconv.Itoa(header.Number))
	}
	if score == 0 && f.options.HeaderRow == 0 {
		s.note("", fault.NoteNoHeadings, strconv.Itoa(header.Number))
	}
	header, rows := s.joinTables(header, table.Rows[at+1:])
	s.addRows(header, rows)
	s.checkWidths(header.Width)
	return s.addColumns(header)
}

func (s *Sheet) addRows(header grid.Row, rows []grid.Row) {
	for i, cells := range rows {
		switch {
		case i == 0 && len(rows) > 1 && isUnits(cells, rows[1]):
			s.note("", fault.NoteUnits, strconv.Itoa(cells.Number))
		case i == len(rows)-1 && i > 0 && filled(header) > 1 && isTotal(cells):
			s.note("", fault.NoteTotals, strconv.Itoa(cells.Number))
		default:
			s.Rows = append(s.Rows, &Row{Number: cells.Number, cells: cells})
		}
	}
}

// isTotal reports whether a row has a word for "total", and after it only numbers.
func isTotal(row grid.Row) bool {
	cells := slices.DeleteFunc(slices.Clone(row.Cells), grid.Cell.IsEmpty)
	isText := func(cell grid.Cell) bool { return !cell.Uncomputed && !isNumeralCell(cell) }
	return slices.Contains([]string{"total", "totals", "grandtotal", "sum", "summe", "gesamt"}, lenient.Fold(cells[0].Text)) &&
		!slices.ContainsFunc(cells[1:], isText)
}

// isUnits reports whether a row has only short symbols, such as "kg" or "[h]", each above a number.
func isUnits(row, next grid.Row) bool {
	const longest = 10
	for i, cell := range row.Cells {
		below, text := next.Cell(i), lenient.Normalize(cell.Text)
		if text != "" && (i == 0 || len(text) > longest || strings.ContainsAny(text, "0123456789") || !isNumeralCell(below)) {
			return false
		}
	}
	return true
}

// addColumns makes a column for each position that has a heading or a value. In a
// text file a value beyond the header's fields comes from an unquoted separator in a cell.
func (s *Sheet) addColumns(header grid.Row) error {
	const most = 16_384 // as a spreadsheet has
	used, counts, examples := map[int]bool{}, map[int]int{}, map[int]string{}
	for _, row := range s.Rows {
		for index, cell := range row.cells.Cells {
			if cell.IsEmpty() {
				continue
			}
			if header.Width > 0 && index >= header.Width {
				s.report(row, &Column{Index: index}, fault.BeyondHeader.With(strconv.Quote(cell.Text)))
				row.misaligned = true
				break
			}
			used[index] = true
			if cell.Text != "[]" {
				counts[index]++
				examples[index] = cmp.Or(examples[index], cell.Text)
			}
		}
	}
	for index, cell := range header.Cells {
		used[index] = used[index] || !cell.IsEmpty()
	}
	for _, index := range slices.Sorted(maps.Keys(used)) {
		if used[index] {
			s.Columns = append(s.Columns, &Column{Index: index, Heading: headingOf(header.Cell(index)), filled: counts[index], Example: plainText(grid.Cell{Text: examples[index]})})
		}
	}
	if len(s.Columns) > most {
		s.Columns = nil
		return fault.TooManyColumns.With(strconv.Itoa(most))
	}
	return nil
}
