package spreadsheet

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/lenient"
	"oslcd/internal/base/naming"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/internal/format/spreadsheet/tools"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// An Assignment gives a column its target, whatever its heading suggests.
type Assignment struct {
	// Column is a heading, or a column's letters, which after a $ are never a heading.
	Column string
	// Target is a property's name, label or URI, or one of the constants.
	Target string
}

// The targets that are not properties of a shape.
const (
	TargetURI        = "uri"         // the row's own URI
	TargetCustom     = "custom"      // a custom property, named after the heading
	TargetCustomText = "custom-text" // the same, with no cell read as a number or a date
	TargetSkip       = "skip"
	TargetComment    = "comment" // comments, unless a property has that name
	TargetOutline    = "outline" // a custom property that also gives the rows their places in a document
)

var letters = regexp.MustCompile(`^\$[A-Z]{1,3}$`)

func (a Assignment) matchesHeading(heading string) bool {
	folded := lenient.Fold(a.Column)
	return !letters.MatchString(a.Column) && heading != "" && (heading == a.Column || folded != "" && folded == lenient.Fold(heading))
}

// columnsIn returns the columns that an assignment is about.
func (a Assignment) columnsIn(all []*Column) []*Column {
	for _, means := range [...]func(*Column) bool{
		func(c *Column) bool { return a.matchesHeading(c.Heading) && c.Heading == a.Column },
		func(c *Column) bool { return a.matchesHeading(c.Heading) },
		func(c *Column) bool { return c.Letters() == strings.TrimPrefix(a.Column, "$") },
	} {
		if meant := slices.DeleteFunc(slices.Clone(all), func(c *Column) bool { return !means(c) }); len(meant) > 0 {
			return meant
		}
	}
	return nil
}

// A Column is a column of a sheet with the property that it fills.
type Column struct {
	Index   int // from 0
	Heading string
	// Target is the property's prefixed name, TargetURI or TargetSkip.
	Target string
	// Label is the property's name in its shape, and "" if it is in none.
	Label string
	// Reading says how the cells are read, where the property leaves that open.
	Reading string
	// Example is the first cell that is not empty.
	Example string

	match           // its property is "" if the column is skipped
	filled     int  // the number of its cells that are not empty
	isAssigned bool // by the user
	textOnly   bool
	slot       int             // from 1, among the derived columns; 0 for one of the file
	skips      func(*Row) bool // reports the rows of which it says nothing; may be nil
	kept       rdf.IRI         // see keptProperty
	conventions
	ambiguityReported bool // its ambiguous dates or numbers have been reported
}

// Letters returns what a spreadsheet calls the column.
func (c *Column) Letters() string { return grid.ColumnName(c.Index) }

// Name returns the column as a message names it.
func (c *Column) Name() string {
	if c.Heading == "" {
		return c.Letters()
	}
	return c.Letters() + " (" + c.Heading + ")"
}

// IsCustom reports whether the column is kept although no shape has its property.
func (c *Column) IsCustom() bool { return c.property != "" && c.Label == "" }

// NamesRows reports whether the column holds the title or a key of a shape's rows.
func (c *Column) NamesRows(shape *shapes.Shape) bool {
	return c.property == shape.TitleProperty() || c.property != "" && isKey(c.property)
}

// Properties returns the properties that a column can fill in a sheet of a type.
func Properties(in catalog.Collection) []*shapes.Property {
	return newHeadingMatcher(in.Project.Schema, []*shapes.Shape{in.Shape}).properties()
}

// candidateShapes returns the shapes that rows may have, as far as the options tell.
func (im *importer) candidateShapes() []*shapes.Shape {
	if im.shape != nil {
		return []*shapes.Shape{im.shape}
	}
	return im.project.Schema.Shapes
}

// mapColumns gives each column its property, among those of the rows' shapes.
func (im *importer) mapColumns(s *Sheet) error {
	s.dropOutline()
	s.exported = s.isExport()
	s.recognizeTool()
	// The shapes depend on which column holds the types, and the other columns on the shapes.
	all := newHeadingMatcher(s.schema, s.schema.Shapes)
	err := all.assign(s, im.options.Map)
	types := im.classify(s)
	if len(types) == 0 && s.column(vocab.RDFType) == nil {
		if err != nil {
			return err
		}
		return fault.SheetNeedsType.With(typeNames(s.schema))
	}
	n := newHeadingMatcher(s.schema, types)
	if err := n.assign(s, im.options.Map); err != nil {
		return err
	}
	im.translate(s, n)
	s.detectConventions(n, im.options)
	return nil
}

func typeNames(s *shapes.Schema) string {
	names := make([]string, len(s.Shapes))
	for i, shape := range s.Shapes {
		names[i] = shape.Collection
	}
	return strings.Join(names, ", ")
}

// checkAssignments refuses one that fits no column of any file.
func (im *importer) checkAssignments() {
	for _, a := range im.options.Map {
		fits := func(s *Sheet) bool { return len(s.Columns) == 0 || a.columnsIn(s.Columns) != nil }
		if first := im.sheets[0]; !slices.ContainsFunc(im.sheets, fits) {
			first.fail(fault.NoSuchColumn.With(strconv.Quote(a.Column), first.headings()))
		}
	}
}

// assign gives each column its property. In an export, the columns of computed
// properties are skipped. In any other sheet they are kept as custom properties.
func (n *headingMatcher) assign(s *Sheet, assignments []Assignment) (err error) {
	for _, c := range s.Columns {
		m := n.matchColumn(s, c)
		c.match, c.textOnly = m, false
		derived := isDerived(n.schema, m.property)
		if s.exported && (derived || strings.Contains(c.Heading, pathSeparator)) {
			c.property, c.rank = "", assigned
		} else if derived {
			c.property, c.rank = CustomProperty(naming.LocalName(m.property)), byAlias
		}
	}
	// It goes on after an error, since the import page shows every column's mapping beside it.
	keepFirst := func(next error) {
		if err == nil {
			err = next
		}
	}
	for _, a := range assignments {
		for _, c := range a.columnsIn(s.Columns) {
			keepFirst(n.target(c, a.Target))
		}
	}
	taken := map[rdf.IRI]*Column{}
	for _, c := range s.columnsByClaim() {
		keepFirst(n.assignProperty(c, taken))
		n.describe(c)
	}
	return err
}

func (n *headingMatcher) target(c *Column, target string) error {
	found, m := c.match, n.match(strings.TrimSpace(target))
	c.match, c.isAssigned = match{rank: assigned}, true
	switch keyword := strings.ToLower(strings.TrimSpace(target)); {
	case keyword == TargetSkip:
		return nil
	case keyword == TargetCustom || keyword == TargetCustomText:
		c.rank, c.textOnly = unmatched, keyword == TargetCustomText
		return nil
	case keyword == TargetComment && m.rank >= byAttribute:
		c.role = tools.Comment
		return nil
	case keyword == TargetOutline && !slices.Contains(n.properties(), n.property(m.property)):
		c.rank, c.role = unmatched, tools.Level
		return nil
	case m.property == vocab.DCType:
		c.role = tools.Kind
	case m.property == found.property:
		c.role, c.isLink = found.role, found.isLink
	}
	misspelled := m.rank == byIRI && resource.IsStandard(m.property) && n.property(m.property) == nil && ownHeadings[m.property] == ""
	if m.rank == unmatched || misspelled || isDerived(n.schema, m.property) {
		var names []string
		for _, p := range n.properties() {
			names = append(names, p.Name)
		}
		return fault.NoSuchColumnTarget.With(strconv.Quote(target), strings.Join(names, ", "))
	}
	c.property = m.property
	return nil
}

// assignProperty gives a column its property unless a closer match has it, and else a custom
// one. Columns share a property of many values if they have one heading, as some
// tools write a column for each value, or if the user says so.
func (n *headingMatcher) assignProperty(c *Column, taken map[rdf.IRI]*Column) error {
	shares := func(first *Column) bool {
		p := declared(n.property(first.property))
		many := p == nil && first.property != uriProperty || p != nil && p.Many && first.property != vocab.OSLCServiceProvider
		return many && (c.rank == assigned || c.isLink && c.rank != unmatched && first.rank != assigned || c.Heading != "" && strings.EqualFold(first.Heading, c.Heading))
	}
	switch first := taken[c.property]; {
	case c.rank == assigned && c.property == "":
		return nil
	case c.rank != unmatched && first == nil:
		taken[c.property] = c
		return nil
	case c.rank != unmatched && shares(first):
		return nil
	case c.rank == assigned:
		n.describe(c)
		return fault.ColumnsCollide.With(first.Name(), c.Name(), cmp.Or(c.Label, c.Target))
	}
	if c.rank != unmatched && c.rank != byAttribute { // a closer match has its property
		c.rank, c.isLink = unmatched, false
	}
	stem := CustomProperty(cmp.Or(c.Heading, "Column "+c.Letters()))
	c.property = stem
	for i := 2; taken[c.property] != nil && !shares(taken[c.property]); i++ {
		c.property = stem + rdf.IRI(strconv.Itoa(i))
	}
	taken[c.property] = cmp.Or(taken[c.property], c)
	return nil
}

func (n *headingMatcher) nameOf(property rdf.IRI) string {
	switch property {
	case "":
		return TargetSkip
	case uriProperty:
		return TargetURI
	}
	return n.schema.Name(property)
}

func (n *headingMatcher) describe(c *Column) {
	c.Target, c.Label = n.nameOf(c.property), ownHeadings[c.property]
	if p := declared(n.property(c.property)); p != nil && c.Label == "" {
		c.Label = p.Title
	}
	if c.role == tools.Comment {
		c.Target, c.Label = TargetComment, "Comments"
	}
}

// ShownColumns returns the columns that a report lists, and how many it leaves out: of very many, the empty ones.
func (s *Sheet) ShownColumns() (shown []*Column, empty int) {
	const many = 40
	shown = slices.DeleteFunc(slices.Clone(s.Columns), func(c *Column) bool { return len(s.Columns) > many && c.filled == 0 && !c.isAssigned })
	return shown, len(s.Columns) - len(shown)
}
