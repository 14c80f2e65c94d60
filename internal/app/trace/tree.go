package trace

import (
	"iter"
	"slices"

	"oslcd/internal/shapes"
)

// A Row is one line of a tree. At the top level its Link has only Downstream.
type Row struct {
	Link
	Depth int
	// Repeated says that an earlier row has the same item, and all that is below it.
	Repeated bool
}

// Tree yields the members with all that is derived from them, depth first. A member that is derived from
// another comes below that one. Each link is in one row, so cycles and shared items cost nothing.
func (s *Scope) Tree() iter.Seq[Row] {
	return func(yield func(Row) bool) {
		roots := slices.Concat(s.roots, s.Members)
		isRoot, shown := s.setOf(roots...), s.setOf()
		var stack []Row
		var links []Link
		for _, cyclesToo := range [...]bool{false, true} {
			for _, root := range roots {
				if !shown[root.id] && (cyclesToo || !s.hasUpstreamIn(root, isRoot)) {
					stack = append(stack, Row{Link: Link{Downstream: root}})
				}
				for len(stack) > 0 {
					row := stack[len(stack)-1]
					item := row.Downstream
					stack, row.Repeated, shown[item.id] = stack[:len(stack)-1], shown[item.id], true
					if !yield(row) {
						return
					}
					if !row.Repeated {
						links = s.appendLinks(links[:0], item, shapes.Downstream)
						stack = s.push(stack, links, row.Depth+1)
					}
				}
			}
		}
	}
}

func (s *Scope) hasUpstreamIn(item *Item, set []bool) bool {
	for _, other := range s.statements(item, shapes.Upstream) {
		if set[other.id] {
			return true
		}
	}
	return false
}

// push puts the rows of some links on a stack, the first on top.
func (s *Scope) push(stack []Row, links []Link, depth int) []Row {
	for _, l := range slices.Backward(links) {
		if l.Downstream.Kind != Absent && (s.within == nil || s.within[l.Downstream.id]) {
			stack = append(stack, Row{Link: l, Depth: depth})
		}
	}
	return stack
}

// A Column names what the columns of a matrix are.
type Column string

// The kinds of column. Each link is in one.
const (
	DerivedColumn Column = "derived" // requirements, and any other type
	ChangeColumn  Column = "changes"
	TestColumn    Column = "tests"
)

// Columns lists the kinds of column.
var Columns = []Column{TestColumn, ChangeColumn, DerivedColumn}

// Column returns the kind of column that the link's downstream end belongs in. What is no
// resource here goes by the link.
func (l Link) Column() Column {
	switch kind := l.Downstream.Kind; {
	case kind == Test, !kind.IsResource() && l.Validates:
		return TestColumn
	case kind == Change, !kind.IsResource() && l.Implements:
		return ChangeColumn
	}
	return DerivedColumn
}

// A Matrix has some items as its rows, and the items of one kind that they link to as its columns.
type Matrix struct {
	Rows, Columns []*Item
	Cells         [][]Cell // of each row, those that are not empty, from the left
}

// A Cell is the link from a row to a column.
type Cell struct {
	Link
	At int // among the columns
}

// Matrix returns the matrix of some rows. Its columns come in the order of their first links.
func (g *Graph) Matrix(rows []*Item, of Column) *Matrix {
	m, columns := &Matrix{Rows: rows, Cells: make([][]Cell, len(rows))}, map[*Item]int{}
	for i, row := range rows {
		for _, l := range g.Links(row, shapes.Downstream) {
			if l.Column() != of || l.Downstream.Kind == Absent {
				continue
			}
			at, known := columns[l.Downstream]
			if !known {
				at = len(m.Columns)
				columns[l.Downstream], m.Columns = at, append(m.Columns, l.Downstream)
			}
			m.Cells[i] = append(m.Cells[i], Cell{l, at})
		}
		slices.SortFunc(m.Cells[i], func(a, b Cell) int { return a.At - b.At })
	}
	return m
}
