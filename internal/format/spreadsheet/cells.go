package spreadsheet

import (
	"regexp"
	"slices"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/lenient"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/internal/shapes"
	"oslcd/rdf"
)

var errorValue = regexp.MustCompile(`^(?:#(?:NULL!|DIV/0!|VALUE!|REF!|NAME\?|NUM!|N/A|SPILL!|CALC!|WERT!|BEZUG!|ZAHL!|NV|#{3,})|Err:5\d\d)$`)

// checkCell refuses a cell that holds an error value, a formula without a result, or a zero byte.
func checkCell(cell grid.Cell) error {
	switch text := strings.TrimSpace(cell.Text); {
	case cell.Uncomputed:
		return fault.UncomputedCell.With(text)
	case errorValue.MatchString(text):
		return fault.ErrorCell.With(text)
	case strings.Contains(text, "\x00"):
		return fault.DamagedCell
	}
	return nil
}

// isCanonical reports whether the sheet is still formatted as Export writes it.
func (s *Sheet) isCanonical() bool { return s.exported && (s.separator == ',' || s.separator == 0) }

// isVerbatim reports whether a cell must be taken as exact text, which an export marks by quotes.
func (s *Sheet) isVerbatim(cell grid.Cell) bool { return cell.Quoted && s.isCanonical() }

// text returns a cell's text, normalized unless it is verbatim.
func (s *Sheet) text(cell grid.Cell) string {
	switch {
	case s.isVerbatim(cell):
		return grid.Unescape(cell.Text)
	case s.exported:
		return lenient.Normalize(grid.Unescape(lenient.Normalize(cell.Text)))
	}
	return plainText(cell)
}

// plainText is text for a sheet from anywhere, where an apostrophe may open a quotation.
func plainText(cell grid.Cell) string {
	text := lenient.Normalize(cell.Text)
	if bare := grid.Unescape(text); !strings.Contains(bare, "'") {
		return lenient.Normalize(bare)
	}
	return text
}

// items returns the values in a cell of a property, which is nil for a custom one.
func (s *Sheet) items(cell grid.Cell, p *shapes.Property, isName func(string) bool) []string {
	var items []string
	if p != nil && p.IsPerson() && (isName == nil || !isName(s.text(cell))) {
		items = s.peopleIn(s.text(cell))
	}
	if items == nil {
		items = itemsIn(s.text(cell), p, isName)
	}
	for i := 0; i < len(items) && !s.isVerbatim(cell); i++ {
		items[i] = lenient.Normalize(items[i])
	}
	return slices.DeleteFunc(items, func(item string) bool { return item == "" })
}

// isSingleText reports whether a property has one text, which is never split into values.
func isSingleText(p *shapes.Property) bool {
	return declared(p) != nil && !p.Many && !p.IsLink() && !hasTypedValues(p) && len(p.Allowed) == 0
}

// itemsIn splits a text into values. isName, which may be nil, reports the texts
// that name one resource although they have a separator or no space in them.
func itemsIn(text string, p *shapes.Property, isName func(string) bool) []string {
	if isSingleText(p) {
		return []string{text}
	}
	if items, ok := lenient.ParseList(text); ok {
		return items
	}
	if declared(p) == nil { // a custom property is not known to have several values
		return []string{text}
	}
	named := func(text string) bool {
		_, chosen := p.Choose(rdf.String(text))
		return chosen || isName != nil && isName(text)
	}
	return lenient.SplitList(text, func(whole string, parts []string, atCommas bool) bool {
		switch {
		case named(whole):
			return false
		case naming.IsURI(whole):
			return !slices.ContainsFunc(parts, func(part string) bool { return !naming.IsURI(part) })
		case atCommas && p.IsPerson(): // "Doe, Jane" is one person, and "Jane Doe, Max Roe" two
			return !slices.ContainsFunc(parts, func(part string) bool { return !strings.ContainsAny(part, " @/") && !named(part) })
		}
		return !atCommas || !hasTypedValues(p) || literal.KindOf(p.ValueType) == literal.Boolean
	})
}

// joinItems returns the text that itemsIn splits into these values, in the plainest way that does.
func joinItems(items []string, p *shapes.Property) string {
	if len(items) == 0 {
		return ""
	}
	text := strings.Join(items, "; ")
	if isSingleText(p) || slices.Equal(itemsIn(text, p, nil), items) && (p == nil || !p.IsPerson() || !strings.Contains(text, ",")) {
		return text
	}
	return lenient.FormatList(items)
}
