package spreadsheet

import (
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/lenient"
	"oslcd/internal/base/naming"
	"oslcd/internal/format/spreadsheet/tools"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A ValueAssignment replaces one value of a column by another.
type ValueAssignment struct {
	// Source is the column, a colon, and the value. Both may have colons of their own.
	Source string
	To     string
}

// in returns the value that the assignment replaces in a column of a sheet, if it is about that column.
func (a ValueAssignment) in(s *Sheet, c *Column) (from string, ok bool) {
	for at, r := range a.Source {
		if r != ':' {
			continue
		}
		name := strings.TrimSpace(a.Source[:at])
		columns := Assignment{Column: name}.columnsIn(s.Columns)
		if slices.ContainsFunc(columns, func(meant *Column) bool { return meant.Index == c.Index }) ||
			columns == nil && c.Label != "" && naming.SameName(c.Label, name) {
			return lenient.Normalize(a.Source[at+1:]), true
		}
	}
	return "", false
}

// A Value is a word in a column of states, types or other choices, and what it becomes.
type Value struct {
	Column  *Column
	From    string
	To      string // "" if it is not known, or is left out
	Rows    int
	Given   bool // by the user
	Choices []string
	// IsOwnState says that the word becomes a state of the workflow. To is then the state that it is like.
	IsOwnState bool
}

// IsChanged reports whether the value becomes another word.
func (v *Value) IsChanged() bool { return lenient.Fold(v.From) != lenient.Fold(v.To) }

// ColumnValues are the values of one column.
type ColumnValues struct {
	Column *Column
	Values []*Value
}

// ValuesByColumn returns the values that a report lists. A column of types counts only if some word in it names one.
func (s *Sheet) ValuesByColumn() (all []ColumnValues) {
	for _, v := range s.Values {
		if len(all) == 0 || all[len(all)-1].Column != v.Column {
			all = append(all, ColumnValues{Column: v.Column})
		}
		all[len(all)-1].Values = append(all[len(all)-1].Values, v)
	}
	return slices.DeleteFunc(all, func(c ColumnValues) bool {
		return c.Column.role == tools.Kind && s.tool == nil && !slices.ContainsFunc(s.Rows, func(row *Row) bool { return row.kind != nil }) &&
			!slices.ContainsFunc(c.Values, func(v *Value) bool { return v.Given })
	})
}

// A valueTable has the values of one column, and works each of them out once.
type valueTable struct {
	sheet  *Sheet
	column *Column
	given  map[string]string // by the word in lower case
	values map[string]*Value
	kinds  map[*Value]*shapes.Shape
}

// newValueTable returns the table of a column, which may be nil.
func (s *Sheet) newValueTable(c *Column, assignments []ValueAssignment) *valueTable {
	t := &valueTable{s, c, map[string]string{}, map[string]*Value{}, map[*Value]*shapes.Shape{}}
	for i := 0; c != nil && i < len(assignments); i++ {
		if from, ok := assignments[i].in(s, c); ok {
			t.given[strings.ToLower(from)] = assignments[i].To
		}
	}
	return t
}

// valueOf counts a word, and calls resolve if it is new.
func (t *valueTable) valueOf(word string, resolve func(*Value)) *Value {
	key := strings.ToLower(word)
	v := t.values[key]
	if v == nil {
		v = &Value{Column: t.column, From: word}
		v.To, v.Given = t.given[key]
		resolve(v)
		t.values[key], t.sheet.Values = v, append(t.sheet.Values, v)
	}
	v.Rows++
	return v
}

// checkValueAssignments refuses one that fits no column of any file.
func (im *importer) checkValueAssignments() {
	for _, a := range im.options.MapValues {
		fits := func(s *Sheet) bool {
			return len(s.Columns) == 0 || slices.ContainsFunc(s.Columns, func(c *Column) bool {
				_, ok := a.in(s, c)
				return ok
			})
		}
		if first := im.sheets[0]; !slices.ContainsFunc(im.sheets, fits) {
			column, _, _ := strings.Cut(a.Source, ":")
			first.fail(fault.NoColumnForValue.With(strconv.Quote(column), first.headings()))
		}
	}
}

// mapPlainValues applies the user's assignments to the columns that hold no choices.
func (s *Sheet) mapPlainValues(n *headingMatcher, assignments []ValueAssignment) {
	for i := 0; i < len(s.Columns) && len(assignments) > 0; i++ {
		c := s.Columns[i]
		p, given := c.propertyIn(n.property(c.property)), s.newValueTable(c, assignments).given
		if len(given) == 0 || c.role == tools.Kind || p != nil && len(p.Allowed) > 0 {
			continue
		}
		for _, row := range s.Rows {
			if to, ok := given[strings.ToLower(row.Text(c))]; ok {
				row.set(c, to)
				continue
			}
			items, changed := s.items(row.cell(c), p, nil), false
			for i, item := range items {
				if to, ok := given[strings.ToLower(item)]; ok {
					items[i], changed = to, true
				}
			}
			if changed {
				row.setItems(c, items)
			}
		}
	}
}

// translateChoices replaces the words in columns of choices by the choices that they mean, and keeps the words.
func (im *importer) translateChoices(s *Sheet, n *headingMatcher) {
	for _, c := range s.allColumns() {
		p := declared(n.property(c.property))
		if p == nil || len(p.Allowed) == 0 {
			continue
		}
		table := s.newValueTable(c, im.options.MapValues)
		if s.exported && len(table.given) == 0 && !im.options.OwnStates {
			continue
		}
		var original *Column
		if !s.exported {
			original = s.deriveCustom(c, "Original "+strings.ToLower(p.Title))
		}
		if original != nil {
			original.textOnly = true
			// A sheet that repeats a choice in our words says nothing against the word that is kept.
			original.skips = func(row *Row) bool {
				chosen, _ := p.Choose(rdf.String(row.Text(c)))
				return row.Text(original) == "" && row.stored != nil && (row.stored.Value(c.property) == chosen || row.Text(c) == "" && c.property == vocab.CMStatus)
			}
		}
		if c.property == vocab.CMStatus && workflowOf(n) != nil {
			im.translateStates(s, table, p, workflowOf(n), original)
			continue
		}
		for _, row := range s.Rows {
			s.translateCell(row, table, p, original)
		}
	}
	s.deriveReviewStates(n)
}

func (s *Sheet) translateCell(row *Row, table *valueTable, p *shapes.Property, original *Column) {
	c := table.column
	text := row.Text(c)
	items, changed := s.items(row.cell(c), p, nil), false
	if _, ok := table.given[strings.ToLower(text)]; ok {
		items = []string{text}
	}
	for i, word := range items {
		v := table.valueOf(word, func(v *Value) {
			v.Choices = labelsOf(p)
			if !v.Given {
				v.To = labelOf(p, word)
			}
			if !v.Given && v.To == "" {
				v.To = labelOf(p, s.tool.Meaning(s.schema.Name(p.Definition), word))
			}
		})
		if v.Given || v.To != "" && v.IsChanged() && !isSpelledOut(p, word) {
			items[i], changed = v.To, true
		}
	}
	if changed {
		row.set(original, text)
		row.setItems(c, items)
	}
}

// isSpelledOut reports whether a word is the URI or the prefixed name of a choice.
func isSpelledOut(p *shapes.Property, word string) bool {
	return strings.Contains(word, ":") && labelOf(p, word) != ""
}

func labelsOf(p *shapes.Property) []string {
	labels := make([]string, len(p.Allowed))
	for i, choice := range p.Allowed {
		labels[i] = choice.Label
	}
	return labels
}

// labelOf returns the label of the choice that a word names, or "".
func labelOf(p *shapes.Property, word string) string {
	uri, _ := asURI(word)
	for _, text := range [...]string{word, string(uri), strings.TrimSuffix(lenient.NormalizeCode(word), ".")} {
		if chosen, ok := p.Choose(rdf.String(text)); ok && word != "" {
			return p.Allowed[slices.IndexFunc(p.Allowed, func(c shapes.Choice) bool { return c.Value == chosen })].Label
		}
	}
	return ""
}
