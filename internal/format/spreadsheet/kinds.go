package spreadsheet

import (
	"cmp"
	"strconv"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/internal/format/spreadsheet/tools"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// translateKinds gives each row the type that its cells name.
func (s *Sheet) translateKinds(given []ValueAssignment) {
	column, cells := s.fullest(tools.Kind), s.cellsByHeading()
	if types := s.column(vocab.RDFType); types != nil && types.filled > 0 {
		return
	}
	table := s.newValueTable(column, given)
	for _, row := range s.Rows {
		if row.in.Shape == nil {
			continue
		}
		for i := 0; s.tool != nil && i < len(s.tool.Kinds) && row.kind == nil; i++ {
			if kind := s.schema.ByName(s.tool.Kinds[i].Type); s.tool.Kinds[i].When.IsMetBy(cells(row)) && canStandFor(kind, row.in.Shape) {
				row.kind = kind
			}
		}
		if word := row.Text(column); word != "" && row.kind == nil {
			row.kind = s.kindOf(row, table, word)
		}
	}
}

// kindOf returns the type that a word means, or nil.
func (s *Sheet) kindOf(row *Row, table *valueTable, word string) *shapes.Shape {
	shape := row.in.Shape
	v := table.valueOf(word, func(v *Value) {
		for _, other := range s.schema.Shapes {
			if canStandFor(other, shape) {
				v.Choices = append(v.Choices, other.Title)
			}
		}
		kind := s.schema.ByName(v.To)
		if !v.Given {
			kind = s.schema.ByName(cmp.Or(s.tool.Meaning(string(tools.Kind), word), word))
		}
		if !v.Given && kind == nil && s.tool != nil {
			kind = s.schema.ByName(tools.MeaningOfParts(string(tools.Kind), word))
		}
		// In a sheet of no known tool, the type that the user has named is only ever narrowed.
		switch fits := canStandFor(kind, shape); {
		case fits && (v.Given || s.tool != nil || kind.Is(shape.Class) || isText(kind)):
			v.To = kind.Title
		case v.Given && v.To != "":
			s.report(row, v.Column, valueError{noSuchKind(v), word})
		default:
			v.To = shape.Title
		}
		table.kinds[v] = s.schema.ByName(v.To)
	})
	if table.kinds[v] == shape {
		return nil
	}
	return table.kinds[v]
}

func noSuchKind(v *Value) error {
	return fault.NoSuchType.With(strconv.Quote(v.To), strings.Join(v.Choices, ", "))
}

// isText reports whether a type is that of a document's headings or notes. shape may be nil.
func isText(shape *shapes.Shape) bool {
	return shape != nil && (shape.Is(terms.OwnHeadingClass) || shape.Is(terms.OwnNoteClass))
}

// canStandFor reports whether a sheet of a type can have a row of a kind, which may be nil.
func canStandFor(kind, shape *shapes.Shape) bool {
	return kind != nil && (kind.Root().Class == shape.Root().Class ||
		shape.Is(vocab.RMRequirementClass) && (isText(kind) || kind.Is(vocab.RMRequirementCollectionClass)))
}

// applyKinds gives the rows their kinds. That waits until they have their resources, since
// a row is known by the type that the user has named, and its kind may change between imports.
func (s *Sheet) applyKinds() {
	kept := 0
	for _, row := range s.Rows {
		switch {
		case row.kind == nil || row.subject == "":
		case row.stored != nil && row.stored.Shape.Root().Class != row.kind.Root().Class:
			kept++
		case row.stored == nil || !row.stored.Shape.Is(row.kind.Class):
			row.in.Shape = row.in.Project.Schema.ByClass(row.kind.Class)
			row.classes = []rdf.Term{row.kind.Class.Term()}
		}
	}
	if kept > 0 {
		s.note("", fault.NoteKindsKept, strconv.Itoa(kept))
	}
}
