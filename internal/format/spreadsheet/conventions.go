package spreadsheet

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/lenient"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/internal/format/spreadsheet/tools"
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
	variants [2]Way
	read     func(text string, way Way) (rdf.Term, bool)
	which    *fault.Message

	given Way     // by the user; it holds for every cell
	seen  [2]bool // for each variant, whether some cell fits only that one
	found Way     // for the cells that fit both variants
}

func newConventions(options Options) conventions {
	return conventions{
		date: convention[lenient.DateOrder]{
			variants: [2]lenient.DateOrder{lenient.DayFirst, lenient.MonthFirst}, read: lenient.Date, which: fault.AmbiguousDate, given: options.DateOrder,
		},
		number: convention[lenient.DecimalMark]{
			variants: [2]lenient.DecimalMark{lenient.Point, lenient.Comma}, read: lenient.Number, which: fault.AmbiguousNumber, given: options.Decimal,
		},
	}
}

// parseBoth returns a text's value in each variant, or the zero Term.
func (c *convention[Way]) parseBoth(text string) (terms [2]rdf.Term) {
	for i, way := range c.variants {
		if term, ok := c.read(text, way); ok {
			terms[i] = term
		}
	}
	return terms
}

func (c *convention[Way]) canParse(text string) bool {
	_, ok := c.read(text, c.given)
	return ok || c.parseBoth(text) != [2]rdf.Term{}
}

func (c *convention[Way]) observe(text string) {
	terms := c.parseBoth(text)
	for i := range terms {
		c.seen[i] = c.seen[i] || !terms[i].IsZero() && terms[1-i].IsZero()
	}
}

// resolve chooses the variant that the column's own cells show or, if none does, the one that the sheet's show.
func (c *convention[Way]) resolve(inSheet [2]bool) {
	seen := cmp.Or(c.seen, inSheet)
	if seen[0] != seen[1] {
		c.found = c.variants[slices.Index(seen[:], true)]
	}
}

// value returns the zero Term for a text that is no such value.
func (c *convention[Way]) value(text string) (rdf.Term, error) {
	for _, way := range [...]Way{c.given, cmp.Or(c.given, c.found)} {
		if term, ok := c.read(text, way); ok {
			return term, nil
		}
	}
	if terms := c.parseBoth(text); c.given == "" && !terms[0].IsZero() && !terms[1].IsZero() {
		return rdf.Term{}, c.which.With(strconv.Quote(text), terms[0].Value(), terms[1].Value())
	}
	return rdf.Term{}, nil
}

func isNumeral(text string) bool {
	number := newConventions(Options{}).number
	return number.canParse(text)
}

// detectConventions detects each column's kind and conventions.
func (s *Sheet) detectConventions(n *headingMatcher, options Options) {
	var dates, numbers [2]bool
	for _, c := range s.allColumns() {
		c.conventions = newConventions(options)
		for i := 0; c.role == tools.Comment && i < len(s.Rows); i++ {
			for _, found := range commentsIn(s.Rows[i].Text(c)) {
				c.date.observe(found.time)
			}
		}
		p := n.property(c.property)
		if p != nil && p.IsAttribute && p.ValueType == vocab.XSDString && !s.exported {
			c.textOnly = true // as its other values are
		}
		c.textOnly = c.textOnly || s.tool != nil && tools.Known().Codes.Has(c.Heading)
		if c.property != "" && ownHeadings[c.property] == "" && (c.filled > 0 || c.slot > 0 || len(options.MapValues) > 0) {
			s.detectColumnKind(c, c.propertyIn(p))
		} else if c.property != "" {
			c.kind = literal.Text
		}
		for i := range 2 {
			dates[i], numbers[i] = dates[i] || c.date.seen[i], numbers[i] || c.number.seen[i]
		}
	}
	if dates == [2]bool{} && s.tool != nil && options.DateOrder == "" {
		dates = s.inferDateOrder(time.Now())
	}
	for _, c := range s.allColumns() {
		c.date.resolve(dates)
		c.number.resolve(numbers)
		// Where commas separate the cells, a number that needed no quotes has a decimal point.
		quoted := func(row *Row) bool { return strings.Contains(row.Text(c), ",") }
		if c.kind == literal.Number && s.separator == ',' && numbers == [2]bool{} && !slices.ContainsFunc(s.Rows, quoted) {
			c.number.found = lenient.Point
		}
		c.Reading = cmp.Or(c.Reading, c.describe())
	}
}

func (s *Sheet) detectColumnKind(c *Column, p *shapes.Property) {
	var texts []string
	counts, all := map[literal.Kind]int{}, 0
	for _, row := range s.Rows {
		cell := row.cell(c)
		if row.misaligned || p != nil && !hasTypedValues(p) || c.textOnly || p == nil && s.isVerbatim(cell) {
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
	if p != nil && hasTypedValues(p) {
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
			c.number.observe(lenient.WithLeadingMinus(text))
			c.marked = c.marked || strings.ContainsAny(text, ".,")
		}
	}
}

// hasTypedValues reports whether a property's values are numbers, dates or booleans.
func hasTypedValues(p *shapes.Property) bool {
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
	case c.number.canParse(text) && !lenient.IsCode(text):
		return literal.Number
	case c.date.canParse(text):
		return literal.Instant
	}
	return literal.Text
}

func (c *Column) describe() string {
	var words []string
	if c.IsCustom() && c.isLink {
		return "links"
	} else if c.IsCustom() {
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

// parse reads a text as the kind of value that its column holds, or returns the zero Term.
func (c *conventions) parse(cell grid.Cell, text string) (term rdf.Term, err error) {
	switch {
	case c.kind == literal.Boolean:
		term, _ = lenient.Boolean(text)
	case c.kind == literal.Instant:
		term, err = c.date.value(text)
	case c.kind == literal.Number && cell.Exact != "":
		term, _ = lenient.Number(cell.Exact, lenient.Point)
	case c.kind == literal.Number:
		term, err = c.number.value(lenient.WithLeadingMinus(text))
	}
	return term, err
}

// typed reads a text as a value of a property that hasTypedValues.
func (c *conventions) typed(cell grid.Cell, text string, p *shapes.Property) (rdf.Term, error) {
	column := *c
	column.kind = literal.KindOf(p.ValueType)
	term, err := column.parse(cell, text)
	found := !term.IsZero()
	switch {
	case err != nil:
		return term, err
	case column.kind == literal.Boolean:
		term, found = lenient.YesOrNo(text)
		if !found {
			err = fault.UnreadableBoolean.With(strconv.Quote(text))
		}
		return term, err
	case column.kind == literal.Instant:
		if !found {
			term, found = lenient.NumericDate(cmp.Or(cell.Exact, text))
		}
		if !found {
			return term, fault.UnreadableDate.With(strconv.Quote(text))
		}
		return lenient.AsDatatype(term, p.ValueType), nil
	case !found:
		return term, fault.UnreadableNumber.With(strconv.Quote(text))
	case literal.IsInteger(p.ValueType):
		term = lenient.TrimZeroFraction(term)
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
