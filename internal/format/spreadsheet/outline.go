package spreadsheet

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/documents"
	"oslcd/internal/base/terms"
	"oslcd/internal/format/spreadsheet/tools"
	"oslcd/internal/shapes"
	"oslcd/vocab"
)

// outlineNumber matches 1.2 and, as DOORS numbers the texts below a heading, 1.2-1 and 1.2.0-1.
var (
	outlineNumber = regexp.MustCompile(`^\d{1,6}(?:[.-]\d{1,6})*\.?$`)
	outlinePart   = regexp.MustCompile(`-?\d+`)
)

// An outline says how a sheet's rows form a document.
type outline struct {
	level   *Column // nil if only the headings say
	byDepth bool    // level has depths, and not numbers such as 1.2
}

// findOutline decides whether the rows are a document: they are if they are requirements with levels or headings.
func (s *Sheet) findOutline(shape *shapes.Shape) {
	if shape == nil || !shape.Is(vocab.RMRequirementClass) || s.tool != nil && s.tool.Unordered {
		return
	}
	hasHeadings := slices.ContainsFunc(s.Rows, (*Row).isHeading)
	for _, c := range slices.Concat(s.withRole(tools.Depth), s.withRole(tools.Level)) {
		numbers, dotted, distinct := 0, false, map[string]bool{}
		for _, row := range s.Rows {
			if text := row.Text(c); outlineNumber.MatchString(text) {
				numbers, dotted, distinct[text] = numbers+1, dotted || strings.ContainsAny(text, ".-"), true
			}
		}
		// A column "Level" of whole numbers may as well be one of safety or of priority.
		if numbers > 0 && numbers == c.filled && (dotted || hasHeadings || s.tool != nil || c.role == tools.Depth || c.isAssigned) {
			s.outline = &outline{level: c, byDepth: !dotted && (c.role == tools.Depth || len(distinct) < numbers)}
			c.textOnly, c.Reading = c.textOnly || dotted, "gives the outline"
			return
		}
	}
	if hasHeadings || s.fullest(tools.ParentPlace) != nil {
		s.outline = new(outline)
	}
}

func (r *Row) isHeading() bool { return r.kind != nil && r.kind.Is(terms.OwnHeadingClass) }

// pathOf returns the parts of an outline number. Those after a hyphen are negative, and a 0 is no part.
func pathOf(number string) (path []int) {
	for _, part := range outlinePart.FindAllString(number, -1) {
		if n, _ := strconv.Atoi(part); n != 0 {
			path = append(path, n)
		}
	}
	return path
}

// A placedRow is a row with its node in the outline.
type placedRow struct {
	*Row
	path []int
	node *documents.Node
}

// outlineNodes returns the document that the stored rows form.
func (s *Sheet) outlineNodes() []*documents.Node {
	var rows []placedRow
	numbered := s.outline.level != nil && !s.outline.byDepth
	for _, row := range s.Rows {
		if row.IRI == "" || row.in.Shape.Is(vocab.RMRequirementCollectionClass) {
			continue
		}
		path := pathOf(row.Text(s.outline.level))
		numbered = numbered && path != nil && slices.Min(path) > 0
		rows = append(rows, placedRow{row, path, &documents.Node{Target: row.IRI, IsText: isText(row.in.Shape)}})
	}
	if numbered {
		slices.SortStableFunc(rows, func(a, b placedRow) int { return slices.Compare(a.path, b.path) })
	}
	root, parentColumn, id := new(documents.Node), s.fullest(tools.ParentPlace), s.column(vocab.DCIdentifier)
	var above []placedRow
	for _, row := range rows {
		isParent := func(other placedRow) bool { return s.outline.isBelow(row, other) }
		if parentColumn != nil {
			isParent = func(other placedRow) bool { return other.Text(id) == row.Text(parentColumn) }
		}
		for len(above) > 0 && !isParent(above[len(above)-1]) {
			above = above[:len(above)-1]
		}
		parent := root
		if len(above) > 0 {
			parent = above[len(above)-1].node
		}
		parent.Children, above = append(parent.Children, row.node), append(above, row)
	}
	return root.Children
}

// isBelow reports whether a row is below an earlier one. One without a level is below the last heading.
func (o *outline) isBelow(row, earlier placedRow) bool {
	switch {
	case row.path == nil:
		return !row.isHeading() && earlier.isHeading()
	case earlier.path == nil:
		return false
	case o.byDepth:
		return cmp.Less(earlier.path[0], row.path[0])
	}
	return len(earlier.path) < len(row.path) && slices.Equal(earlier.path, row.path[:len(earlier.path)])
}
