package spreadsheet

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/lenient"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// conventions say how a column's cells are read.
type conventions struct {
	kind   literal.Kind
	marked bool // some number has a point or a comma
	date   convention[lenient.DateOrder]
	number convention[lenient.DecimalMark]
}

// A convention is one of two variants of writing a kind of value.
type convention[Way ~string] struct {
	ways  [2]Way
	read  func(text string, way Way) (rdf.Term, bool)
	which *fault.Message

	given Way     // by the user; it holds for every cell
	seen  [2]bool // for each variant, whether some cell fits only that one
	found Way     // for the cells that fit both variants
}

func newConventions(options Options) conventions {
	return conventions{
		date: convention[lenient.DateOrder]{
			ways: [2]lenient.DateOrder{lenient.DayFirst, lenient.MonthFirst}, read: lenient.Date, which: fault.WhichDate, given: options.DateOrder,
		},
		number: convention[lenient.DecimalMark]{
			ways: [2]lenient.DecimalMark{lenient.Point, lenient.Comma}, read: lenient.Number, which: fault.WhichNumber, given: options.Decimal,
		},
	}
}

// readings returns a text's value in each variant, or the zero Term.
func (c *convention[Way]) readings(text string) (terms [2]rdf.Term) {
	for i, way := range c.ways {
		if term, ok := c.read(text, way); ok {
			terms[i] = term
		}
	}
	return terms
}

func (c *convention[Way]) takes(text string) bool {
	_, ok := c.read(text, c.given)
	return ok || c.readings(text) != [2]rdf.Term{}
}

func (c *convention[Way]) observe(text string) {
	terms := c.readings(text)
	for i := range terms {
		c.seen[i] = c.seen[i] || !terms[i].IsZero() && terms[1-i].IsZero()
	}
}

// settle chooses the variant that the column's own cells show or, if none does, the one that the sheet's show.
func (c *convention[Way]) settle(inSheet [2]bool) {
	seen := cmp.Or(c.seen, inSheet)
	if seen[0] != seen[1] {
		c.found = c.ways[slices.Index(seen[:], true)]
	}
}

// value returns the zero Term for a text that is no such value.
func (c *convention[Way]) value(text string) (rdf.Term, error) {
	for _, way := range [...]Way{c.given, cmp.Or(c.given, c.found)} {
		if term, ok := c.read(text, way); ok {
			return term, nil
		}
	}
	if terms := c.readings(text); c.given == "" && !terms[0].IsZero() && !terms[1].IsZero() {
		return rdf.Term{}, c.which.With(strconv.Quote(text), terms[0].Value(), terms[1].Value())
	}
	return rdf.Term{}, nil
}

func isNumeral(text string) bool {
	number := newConventions(Options{}).number
	return number.takes(text)
}

// survey detects each column's kind and conventions.
func (s *Sheet) survey(n *names, options Options) {
	var dates, numbers [2]bool
	for _, c := range s.Columns {
		c.conventions = newConventions(options)
		for i := 0; i < len(s.Rows) && (c.Example == "" || c.Example == "[]"); i++ {
			c.Example = s.Rows[i].Text(c)
		}
		if c.property == "" || ownHeadings[c.property] != "" {
			continue
		}
		s.surveyColumn(c, n.property(c.property))
		for i := range 2 {
			dates[i], numbers[i] = dates[i] || c.date.seen[i], numbers[i] || c.number.seen[i]
		}
	}
	for _, c := range s.Columns {
		c.date.settle(dates)
		c.number.settle(numbers)
		// Where commas separate the cells, a number that needed no quotes has a decimal point.
		quoted := func(row *Row) bool { return strings.Contains(row.Text(c), ",") }
		if c.kind == literal.Number && s.separator == ',' && numbers == [2]bool{} && !slices.ContainsFunc(s.Rows, quoted) {
			c.number.found = lenient.Point
		}
		c.Reading = c.describe()
	}
}

func (s *Sheet) surveyColumn(c *Column, p *shapes.Property) {
	var texts []string
	counts, all := map[literal.Kind]int{}, 0
	for _, row := range s.Rows {
		cell := row.cells.Cell(c.Index)
		if row.torn || p != nil && !isMeasured(p) || c.textOnly || p == nil && s.isVerbatim(cell) {
			continue
		}
		for _, text := range s.items(cell, p, nil) {
			if p == nil {
				counts[c.guess(cmp.Or(cell.Exact, text))]++
			}
			all++
			if cell.Exact == "" {
				texts = append(texts, text)
			}
		}
	}
	c.kind = literal.Text
	if p != nil && isMeasured(p) {
		c.kind = literal.KindOf(p.ValueType)
	}
	for kind, count := range counts {
		if 2*count > all { // the other cells, such as "n/a", stay text
			c.kind = kind
		}
	}
	for _, text := range texts {
		if c.kind == literal.Instant {
			c.date.observe(text)
		} else if c.kind == literal.Number && (p != nil || !lenient.IsCode(text)) {
			c.number.observe(lenient.Signed(text))
			c.marked = c.marked || strings.ContainsAny(text, ".,")
		}
	}
}

// isMeasured reports whether a property's values are numbers, dates or booleans.
func isMeasured(p *shapes.Property) bool {
	kind := literal.KindOf(p.ValueType)
	return kind == literal.Number || kind == literal.Instant || kind == literal.Boolean
}

// guess returns the kind of value that a text of a custom column looks like.
func (c *conventions) guess(text string) literal.Kind {
	switch _, truth := lenient.Boolean(text); {
	case truth:
		return literal.Boolean
	case naming.IsURI(text):
		return literal.Link
	case c.number.takes(text) && !lenient.IsCode(text):
		return literal.Number
	case c.date.takes(text):
		return literal.Instant
	}
	return literal.Text
}

func (c *Column) describe() string {
	var words []string
	if c.IsCustom() {
		words = append(words, map[literal.Kind]string{
			literal.Boolean: "true or false", literal.Link: "links", literal.Number: "numbers", literal.Instant: "dates", literal.Text: "text",
		}[c.kind])
	}
	if order := cmp.Or(c.date.given, c.date.found); c.kind == literal.Instant && order != "" {
		words = append(words, map[lenient.DateOrder]string{
			lenient.DayFirst: "day first", lenient.MonthFirst: "month first", lenient.YearFirst: "year first",
		}[order])
	}
	if mark := cmp.Or(c.number.given, c.number.found); c.kind == literal.Number && mark != "" && c.marked {
		words = append(words, "decimal "+string(mark))
	}
	return strings.Join(words, ", ")
}

// measure reads a text as the kind of value that its column holds, or returns the zero Term.
func (c *conventions) measure(cell grid.Cell, text string) (term rdf.Term, err error) {
	switch {
	case c.kind == literal.Boolean:
		term, _ = lenient.Boolean(text)
	case c.kind == literal.Instant:
		term, err = c.date.value(text)
	case c.kind == literal.Number && cell.Exact != "":
		term, _ = lenient.Number(cell.Exact, lenient.Point)
	case c.kind == literal.Number:
		term, err = c.number.value(lenient.Signed(text))
	}
	return term, err
}

// typed reads a text as a value of a property that isMeasured.
func (c *conventions) typed(cell grid.Cell, text string, p *shapes.Property) (rdf.Term, error) {
	own := *c
	own.kind = literal.KindOf(p.ValueType)
	term, err := own.measure(cell, text)
	found := !term.IsZero()
	switch {
	case err != nil:
		return term, err
	case own.kind == literal.Boolean:
		term, found = lenient.Answer(text)
		if !found {
			err = fault.UnreadableAnswer.With(strconv.Quote(text))
		}
		return term, err
	case own.kind == literal.Instant:
		if !found {
			term, found = lenient.CountedDate(cmp.Or(cell.Exact, text))
		}
		if !found {
			return term, fault.UnreadableDate.With(strconv.Quote(text))
		}
		return lenient.AsDatatype(term, p.ValueType), nil
	case !found:
		return term, fault.UnreadableNumber.With(strconv.Quote(text))
	case literal.IsInteger(p.ValueType):
		term = lenient.Whole(term)
	}
	return rdf.Typed(term.Value(), p.ValueType), nil
}

// canonical returns the value that an export writes as this text, without
// quotes, or the zero Term.
func canonical(text string) rdf.Term {
	if uri, ok := asURI(text); ok {
		return uri.Term()
	}
	for _, datatype := range [...]rdf.IRI{vocab.XSDInteger, vocab.XSDDecimal, vocab.XSDDouble, vocab.XSDBoolean, vocab.XSDDate, vocab.XSDDateTime} {
		if literal.Valid(text, datatype) {
			return rdf.Typed(text, datatype)
		}
	}
	return rdf.Term{}
}
