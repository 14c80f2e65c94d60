package spreadsheet

import (
	"cmp"
	"slices"
	"strconv"

	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// classify gives each row its shape and its further classes: those that its cell
// of types names, or else the type of the options. It returns the shapes in use.
func (im *importer) classify(s *Sheet) (types []*shapes.Shape) {
	if im.shape != nil {
		types = append(types, im.shape)
	}
	column, n := s.column(vocab.RDFType), &headingMatcher{schema: s.schema}
	for _, row := range s.Rows {
		var err error
		for _, name := range itemsIn(row.Text(column), s.schema.Property(vocab.RDFType), nil) {
			class, spelled := n.spelled(name)
			if shape := s.schema.ByName(name); shape != nil {
				class = shape.Class
			} else if !spelled {
				err = fault.NoSuchType.With(strconv.Quote(name), typeNames(s.schema))
			}
			row.classes = append(row.classes, s.baseURL.Local(class).Term())
		}
		row.in.Shape = cmp.Or(s.schema.ShapeOf(slices.Values(row.classes)), im.shape)
		if row.in.Shape == nil && column != nil && err == nil {
			err = fault.SheetNeedsType.With(typeNames(s.schema))
		}
		if err != nil {
			s.report(row, column, err)
			row.in.Shape = nil
		} else if row.in.Shape != nil && !slices.Contains(types, row.in.Shape) {
			types = append(types, row.in.Shape)
		}
	}
	return types
}

// typesOf returns all the classes that a row gives its resource.
func (r *Row) typesOf() []rdf.Term { return append(r.in.Shape.Classes(), r.classes...) }
