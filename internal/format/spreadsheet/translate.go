package spreadsheet

import (
	"cmp"
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/lenient"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/xmltext"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/internal/format/spreadsheet/tools"
	"oslcd/rdf"
	"oslcd/vocab"
)

// translate rewrites the cells of another tool's export as those of a plain sheet, and
// derives the columns that such a sheet would have. The rest of the import is the same for both.
func (im *importer) translate(s *Sheet, n *headingMatcher) {
	s.mapPlainValues(n, im.options.MapValues)
	if s.exported {
		im.translateChoices(s, n)
		return
	}
	if s.tool != nil {
		s.dropRepeatedRows()
		s.simplifyCells(n)
		s.splitRelations(n)
		s.numberFromAddresses()
		s.useOtherTexts()
	}
	s.joinIndentedTitles(n)
	s.findStatus(n)
	im.translateChoices(s, n)
	s.translateKinds(im.options.MapValues)
	s.findOutline(im.shape)
}

// derive adds a column that the file does not have. Messages name it as the one that it comes from.
func (s *Sheet) derive(from *Column, property rdf.IRI) *Column {
	c := &Column{Index: from.Index, Heading: from.Heading, match: match{property: property, rank: byUsage}, slot: len(s.derived) + 1}
	s.derived = append(s.derived, c)
	return c
}

// deriveCustom is derive for a custom property with a label. It returns nil if the sheet has that already.
func (s *Sheet) deriveCustom(from *Column, label string) *Column {
	if s.column(CustomProperty(label)) != nil {
		return nil
	}
	c := s.derive(from, CustomProperty(label))
	c.Heading = label
	return c
}

// set replaces a row's cell. c may be nil.
func (r *Row) set(c *Column, text string) {
	if c == nil || text == r.cell(c).Text {
		return
	}
	cells, at := &r.cells.Cells, c.Index
	if c.slot > 0 {
		cells, at = &r.derived, c.slot-1
	}
	*cells = append(*cells, make([]grid.Cell, max(0, at+1-len(*cells)))...)
	(*cells)[at] = grid.Cell{Text: text}
}

// setItems replaces a row's cell by a list of values.
func (r *Row) setItems(c *Column, items []string) {
	switch {
	case len(items) == 0:
		r.set(c, "")
	case len(items) == 1 && !strings.ContainsAny(items[0], ",;|\n"):
		r.set(c, items[0])
	default:
		r.set(c, lenient.FormatList(items))
	}
}

// dropRepeatedRows drops a row that is the same as an earlier one, as a query of links gives them.
func (s *Sheet) dropRepeatedRows() {
	id, first, before := s.column(vocab.DCIdentifier), map[string]*Row{}, len(s.Rows)
	s.Rows = slices.DeleteFunc(s.Rows, func(row *Row) bool {
		earlier := first[row.Text(id)]
		first[row.Text(id)] = cmp.Or(earlier, row)
		return earlier != nil && row.Text(id) != "" && slices.Equal(earlier.cells.Cells, row.cells.Cells)
	})
	if len(s.Rows) < before {
		s.note("", fault.NoteRepeatedRows, strconv.Itoa(before-len(s.Rows)))
	}
}

// simplifyCells empties the cells that stand for no value, and reduces records to their names and links to their targets.
func (s *Sheet) simplifyCells(n *headingMatcher) {
	known := tools.Known()
	for _, c := range s.Columns {
		p := c.propertyIn(n.property(c.property))
		isLink := p != nil && p.IsLink() && len(p.Allowed) == 0
		isNamed := c.role == tools.Named || c.property == vocab.DCSubject || isLink && p.IsPerson()
		hasBlanks := isLink || c.role == tools.Resolution || p != nil && hasTypedValues(p)
		for i := 0; i < len(s.Rows) && c.filled > 0 && (isNamed || hasBlanks); i++ {
			row := s.Rows[i]
			text := row.Text(c)
			records, isRecords := lenient.ParseRecords(text)
			switch {
			case hasBlanks && known.Blanks.Has(text):
				row.set(c, "")
			case isNamed && isRecords:
				names := make([]string, len(records))
				for i, record := range records {
					names[i] = record.Text(known.NameKeys, known.NameKeys)
				}
				row.setItems(c, names)
			case isLink && !isNamed && s.tool.Link.Regexp != nil && s.tool.Link.MatchString(text):
				row.setItems(c, firstGroups(s.tool.Link.Regexp, text))
			}
		}
	}
}

// firstGroups returns, for each match of a pattern, its first group that is not empty.
func firstGroups(pattern *regexp.Regexp, text string) (groups []string) {
	for _, found := range pattern.FindAllStringSubmatch(text, -1) {
		groups = append(groups, cmp.Or(found[1:]...))
	}
	return groups
}

// splitRelations derives a column for each kind of link in cells such as "Blocks #7, Related to #9".
func (s *Sheet) splitRelations(n *headingMatcher) {
	relations := s.fullest(tools.Relations)
	if relations == nil {
		return
	}
	columns := map[string]*Column{}
	for _, row := range s.Rows {
		targets := map[*Column][]string{}
		for _, found := range s.tool.Relation.FindAllStringSubmatch(row.Text(relations), -1) {
			c, met := columns[found[1]]
			if !met {
				if m := n.matchColumn(s, &Column{Heading: found[1]}); m.isLink && m.property != "" {
					c = s.derive(relations, m.property)
					c.Heading, c.isLink = found[1], true
				}
				columns[found[1]] = c
			}
			targets[c] = append(targets[c], found[2])
		}
		for c, items := range targets {
			row.setItems(c, items)
		}
	}
}

// useOtherTexts gives the rows without a description the text of another column, such as a bug's steps.
func (s *Sheet) useOtherTexts() {
	other, description := s.fullest(tools.OtherText), s.column(vocab.DCDescription)
	if other == nil {
		return
	}
	if description == nil {
		description = s.derive(other, vocab.DCDescription)
		description.skips = func(row *Row) bool { return row.Text(other) == "" }
	}
	for _, row := range s.Rows {
		if row.Text(description) == "" {
			row.set(description, row.Text(other))
		}
	}
}

// joinIndentedTitles makes one column of "Title 1", "Title 2" and so on, and gives each row its parent.
func (s *Sheet) joinIndentedTitles(n *headingMatcher) {
	levels := s.withRole(tools.IndentedTitle)
	if len(levels) == 0 || s.column(vocab.DCTitle) != nil || !n.has(vocab.DCTitle) {
		return
	}
	title, above := s.derive(levels[0], vocab.DCTitle), make([]*Row, len(levels))
	for _, row := range s.Rows {
		depth, titles := ownTitles(row, levels, above)
		if titles == nil {
			continue
		}
		row.set(title, strings.Join(titles, ": "))
		for _, parent := range above[:depth] {
			row.parent = cmp.Or(parent, row.parent)
		}
		above[depth] = row
		clear(above[depth+1:])
	}
	for _, c := range levels {
		c.property, c.Target, c.Label, c.Reading = "", s.schema.Name(vocab.DCTitle), "Title", "indented below its parent"
	}
}

// ownTitles returns a row's indented titles and the depth of the first, without those that repeat the rows above it.
func ownTitles(row *Row, levels []*Column, above []*Row) (depth int, titles []string) {
	isRepeated := false
	for i, c := range levels {
		text := row.Text(c)
		if text == "" {
			continue
		}
		if titles == nil || isRepeated {
			depth, titles = i, nil
			isRepeated = above[i] != nil && above[i].Text(c) == text
		}
		titles = append(titles, text)
	}
	return depth, titles
}

var (
	htmlTag      = regexp.MustCompile(`(?i)<(?:/(?:p|div|span|b|i|u|a|em|strong|li|ul|ol|td|table|h\d|pre|sub|sup)|br ?/?|(?:img|span|div|p) [^<>]*=[^<>]*)>`)
	htmlBlock    = regexp.MustCompile(`(?i)<(?:p|div|br|li|table|pre|h\d)\b`)
	htmlEntities = regexp.MustCompile(`&(?:amp|lt|gt|quot|nbsp|#\d+|#x[0-9a-fA-F]+);`)
)

// richText returns a description, which is markup if the sheet's tool writes that and the text has some.
func (s *Sheet) richText(text string) rdf.Term {
	const deepest = 100
	switch {
	case s.tool == nil:
		return rdf.String(text)
	case !s.tool.Markup:
		if converted, ok := s.tool.Syntax.XHTML(text); ok {
			return rdf.Typed(converted, vocab.RDFXMLLiteral)
		}
		return rdf.String(text)
	case !htmlTag.MatchString(text):
		return rdf.String(htmlEntities.ReplaceAllStringFunc(text, html.UnescapeString))
	case !htmlBlock.MatchString(text):
		text = strings.ReplaceAll(text, "\n", "<br/>")
	}
	if xmltext.WellFormed(text, deepest) {
		return rdf.Typed(text, vocab.RDFXMLLiteral)
	}
	return rdf.Typed(text, vocab.RDFHTML)
}

// description returns a row's description without markup.
func (s *Sheet) description(row *Row) string {
	return lenient.Normalize(literal.PlainText(s.richText(row.Text(s.column(vocab.DCDescription)))))
}
