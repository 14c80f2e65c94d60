// Package htmldoc shows a requirement collection as a document: its rows with their texts, attributes
// and links, a redline between two versions of it, and one HTML file that holds all of it.
package htmldoc

import (
	"slices"

	"oslcd/internal/app/documents"
	"oslcd/rdf"
)

// A Change is what has become of a row since an earlier version of its document.
type Change string

// The changes. A row that is only moved has none.
const (
	Added   Change = "added"
	Removed Change = "removed"
	Edited  Change = "edited"
)

// A Row is an entry of an outline, as it is laid out.
type Row struct {
	*documents.Entry
	Level  int // how many headings it is below
	Indent int // how many other rows it is below

	// These are set in a Comparison.
	Change Change
	Moved  bool
	Old    *documents.Entry // nil if the row is Added

	properties []rdf.IRI // in which an Edited one differs
}

// IsHeading reports whether the row is a heading.
func (r Row) IsHeading() bool { return r.Kind == documents.Heading }

// Differs reports whether the row is changed or moved.
func (r Row) Differs() bool { return r.Change != "" || r.Moved }

// Rows returns the rows of an outline.
func Rows(o *documents.Outline) []Row {
	rows := make([]Row, len(o.Entries))
	var ancestors []*Row
	for i := range o.Entries {
		row := &rows[i]
		row.Entry = &o.Entries[i]
		if row.Depth > 0 {
			parent := ancestors[row.Depth-1]
			row.Level, row.Indent = parent.Level, parent.Indent+1
			if parent.IsHeading() {
				row.Level, row.Indent = parent.Level+1, parent.Indent
			}
		}
		ancestors = append(ancestors[:row.Depth], row)
	}
	return rows
}

// CountRequirements returns how many different requirements some rows have.
func CountRequirements(rows []Row) int {
	counted := map[rdf.IRI]bool{}
	for _, row := range rows {
		if row.Kind == documents.Requirement {
			counted[row.Target] = true
		}
	}
	return len(counted)
}

// Filter returns the rows that meet a condition, and the headings above them.
func Filter(rows []Row, keep func(Row) bool) (kept []Row) {
	var headings []Row // above the row, and not kept yet
	for _, row := range rows {
		headings = slices.DeleteFunc(headings, func(h Row) bool { return h.Depth >= row.Depth })
		if keep(row) {
			kept, headings = append(append(kept, headings...), row), nil
		} else if row.IsHeading() {
			headings = append(headings, row)
		}
	}
	return kept
}
