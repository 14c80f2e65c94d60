package spreadsheet

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/lenient"
	"oslcd/internal/base/literal"
	"oslcd/internal/format/spreadsheet/tools"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// recognizeTool finds the tool that has written the sheet.
func (s *Sheet) recognizeTool() {
	if s.exported {
		return
	}
	headings := make([]string, len(s.Columns))
	for i, c := range s.Columns {
		headings[i] = c.Heading
	}
	first := new(Row)
	if len(s.Rows) > 0 {
		first = s.Rows[0]
	}
	s.tool = tools.Recognize(headings, s.cellsByHeading()(first))
	if s.tool == nil {
		return
	}
	s.Tool = s.tool.Name
	isEnd := func(row *Row) bool { return s.tool.End != "" && row.cells.Cell(0).Text == s.tool.End }
	if end := slices.IndexFunc(s.Rows, isEnd); end >= 0 {
		number := s.Rows[end].Number
		s.note("", fault.NoteEndOfTable, strconv.Itoa(number))
		s.Rows, s.problems = s.Rows[:end], slices.DeleteFunc(s.problems, func(p Problem) bool { return p.Row >= number })
	}
}

// cellsByHeading returns a function that gives a row's cells by their headings.
func (s *Sheet) cellsByHeading() func(*Row) func(heading string) string {
	columns := map[string]*Column{}
	for _, c := range slices.Backward(s.Columns) {
		columns[lenient.Fold(c.Heading)], columns[c.Heading] = c, c
	}
	return func(row *Row) func(string) string {
		return func(heading string) string {
			return row.Text(cmp.Or(columns[heading], columns[lenient.Fold(heading)]))
		}
	}
}

// matchColumn is match with what is known of other tools. A tool's own rule comes before
// what the heading seems to name, and a rule that holds for all of them after it.
func (n *headingMatcher) matchColumn(s *Sheet, c *Column) match {
	plain := n.match(c.Heading)
	if s.exported {
		return plain
	}
	heading := c.Heading
	if s.tool != nil {
		if name, ok := strings.CutPrefix(heading, s.tool.LinkPrefix); ok && s.tool.LinkPrefix != "" {
			return n.linkMatch(n.match(name))
		}
		if _, name, ok := strings.Cut(heading, ":"); ok && s.tool.AnyPrefix.Has(name) {
			return n.match(name)
		}
	}
	for order, rule := range s.tool.Rules(heading) {
		if m, ok := n.apply(s, c, rule, plain, match{rank: byTool, order: order}); ok {
			return m
		}
	}
	isTaken := plain.rank <= byAlias && !isDerived(n.schema, plain.property)
	for order, rule := range tools.Known().Common.Rules(heading) {
		m, ok := n.apply(s, c, rule, plain, match{rank: byUsage, order: order})
		switch {
		case !ok:
		case !isTaken:
			return m
		case m.property == plain.property:
			m.rank = plain.rank
			return m
		}
	}
	return plain
}

// apply returns the match that a rule gives a column, if the rule fits the rows' types and the column's cells.
func (n *headingMatcher) apply(s *Sheet, c *Column, rule *tools.Rule, plain, m match) (match, bool) {
	m.property, m.role, m.isLink = rdf.IRI(rule.Target), rule.Role, rule.Link
	switch {
	case rule.Custom:
		return match{rank: unmatched, role: rule.Role}, true
	case rule.Role == tools.Comment:
		return match{rank: assigned, role: rule.Role}, n.has(vocab.OSLCDiscussedBy) && s.holdsComments(c)
	case m.property == "" && rule.Link:
		return n.linkMatch(plain), true
	case m.property == "":
		plain.role = rule.Role
		return plain, true
	case isCustom(m.property):
		return m, true
	}
	return m, n.has(m.property) && (m.property == plain.property || s.canHold(c, n.property(m.property)))
}

// linkMatch returns the match for a column of links, which is a custom one unless its heading names a link.
func (n *headingMatcher) linkMatch(plain match) match {
	if p := declared(n.property(plain.property)); p == nil || !p.IsLink() || !n.has(p.Definition) {
		plain = match{rank: unmatched}
	}
	plain.isLink = true
	return plain
}

func (n *headingMatcher) has(property rdf.IRI) bool {
	return slices.ContainsFunc(n.shapes, func(shape *shapes.Shape) bool { return shape.Property(property) != nil })
}

// canHold reports whether a column's cells can be a property's values. That tells a column
// "Closed" of dates from one of booleans, and a column "Issue ID" of identifiers from one of links.
func (s *Sheet) canHold(c *Column, p *shapes.Property) bool {
	switch {
	case p.Definition == vocab.DCIdentifier && s.tool == nil:
		seen := map[string]bool{}
		return !slices.ContainsFunc(s.Rows, func(row *Row) bool {
			text := row.Text(c)
			repeats := text != "" && seen[text]
			seen[text] = true
			return repeats
		})
	case literal.KindOf(p.ValueType) == literal.Instant && c.filled > 0:
		return slices.ContainsFunc(s.Rows, func(row *Row) bool { return isDate(row.Text(c)) || tools.Known().Blanks.Has(row.Text(c)) })
	}
	return true
}

func isDate(text string) bool {
	date := newConventions(Options{}).date
	_, isNumber := lenient.NumericDate(text)
	return isNumber || date.canParse(text)
}

func isCustom(property rdf.IRI) bool { return strings.HasPrefix(string(property), vocab.Custom) }

// columnsByClaim returns the columns in the order in which they get their properties: the
// closest match first, but a column that is mostly empty after one that has twice as many values.
func (s *Sheet) columnsByClaim() []*Column {
	fullest := map[rdf.IRI]int{}
	for _, c := range s.Columns {
		fullest[c.property] = max(fullest[c.property], c.filled)
	}
	claim := func(c *Column) int {
		if !s.exported && c.rank > byIRI && c.rank < unmatched && 2*c.filled < fullest[c.property] && !isCustom(c.property) {
			return int(unmatched + c.rank)
		}
		if c.rank == unmatched {
			return int(2 * unmatched)
		}
		return int(c.rank)
	}
	return slices.SortedStableFunc(slices.Values(s.Columns), func(a, b *Column) int {
		return cmp.Or(cmp.Compare(claim(a), claim(b)), cmp.Compare(a.order, b.order))
	})
}

// withRole returns the columns that have a role.
func (s *Sheet) withRole(role tools.Role) (columns []*Column) {
	for _, c := range s.Columns {
		if c.role == role {
			columns = append(columns, c)
		}
	}
	return columns
}

// fullest returns the column that has one of some roles and the most values, or nil.
func (s *Sheet) fullest(roles ...tools.Role) (found *Column) {
	for _, c := range s.Columns {
		if slices.Contains(roles, c.role) && c.filled > 0 && (found == nil || c.filled > found.filled) {
			found = c
		}
	}
	return found
}

var issueAddress = regexp.MustCompile(`^https?://.*/(?:issues|pull|pulls)/(\d+)$`)

// numberFromAddresses gives a sheet without identifiers those that end its rows' addresses, unless they repeat.
func (s *Sheet) numberFromAddresses() {
	address := s.fullest(tools.Address)
	if id := s.column(vocab.DCIdentifier); address == nil || id != nil {
		return
	}
	numbers := map[string]*Row{}
	for _, row := range s.Rows {
		if parts := issueAddress.FindStringSubmatch(row.Text(address)); parts != nil && numbers[parts[1]] != nil {
			return
		} else if parts != nil {
			numbers[parts[1]] = row
		}
	}
	id := s.derive(address, vocab.DCIdentifier)
	for number, row := range numbers {
		row.set(id, number)
	}
}
