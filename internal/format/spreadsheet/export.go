package spreadsheet

import (
	"cmp"
	"context"
	"io"
	"iter"
	"slices"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// MediaType is that of what Export writes.
const MediaType = "text/csv"

// An exporter writes the rows of one listing.
type exporter struct {
	cellFormatter
	catalog *catalog.Catalog
	listing listing.Listing
	shapes  []*shapes.Shape // that the rows have
	paths   []path          // one for each column after the URI
	// keepsIndentation leaves in a text the white space of its markup's source, as a list's CSV has had since release 1.
	keepsIndentation bool
}

// ExportAs writes all of a listing, whichever page it names: a row for each
// resource, with its URI and what the listing selects. With no selection there
// is a column for each property that some row has. No transaction is open while it writes.
func ExportAs(ctx context.Context, service *resource.Service, caller access.Caller, out io.Writer, format grid.Format, list listing.Listing, in *baseurl.Base) error {
	read := func(read func(*resource.Reader) error) error { return service.Read(ctx, caller, read) }
	e := newExporter(list, in)
	e.keepsIndentation = format.Name == grid.CSV.Name
	var results *listing.Results
	err := read(func(r *resource.Reader) (err error) {
		e.catalog, e.schema = r.Catalog, r.Catalog.Schema
		if list.In.Project != nil {
			e.schema = list.In.Project.Schema
		}
		if results, err = listing.List(r, e.listing); err != nil {
			return err
		}
		return e.people.load(r)
	})
	if err != nil {
		return err
	}
	cells, err := e.findHeader(read, list.In.Shape, results.Members())
	if err != nil {
		return err
	}
	title := "resources"
	if list.In.Shape != nil {
		title = list.In.Shape.Collection
	}
	w := format.NewWriter(out, title)
	if err := w.Write(cells); err != nil {
		return err
	}
	for member, err := range results.Members() {
		if err != nil {
			return err
		}
		e.fill(cells, member)
		if err := w.Write(cells); err != nil {
			return err
		}
	}
	return w.Close()
}

func newExporter(list listing.Listing, in *baseurl.Base) *exporter {
	list.Page = (query.Page{})
	if len(list.Select) == 0 {
		list.Select = listing.Everything
	}
	return &exporter{cellFormatter: cellFormatter{baseURL: in, people: new(peopleIndex)}, listing: list}
}

// findHeader determines the columns, and returns their headings. shape is the rows' usual one, or nil.
func (e *exporter) findHeader(read func(func(*resource.Reader) error) error, shape *shapes.Shape, members iter.Seq2[listing.Member, error]) (header []grid.Cell, err error) {
	if err := e.findPaths(shape, members); err != nil {
		return nil, err
	}
	err = read(func(r *resource.Reader) (err error) {
		header, err = e.header(r)
		return err
	})
	return header, err
}

// fill gives a row's cells their values.
func (e *exporter) fill(cells []grid.Cell, member listing.Member) {
	row := e.rowOf(member)
	cells[0] = grid.Cell{Text: e.uri(member.Header.IRI)}
	for i, path := range e.paths {
		cells[i+1] = e.cell(row, path)
	}
}

// typedCellOf is cellOf with the exact value of a single number, date or boolean, for a workbook.
func typedCellOf(shown []shownValue, p *shapes.Property) grid.Cell {
	cell := cellOf(shown, p)
	if len(shown) == 1 && cell.Text == shown[0].term.Value() {
		cell.Exact = grid.ExactOf(shown[0].term)
	}
	return cell
}

// An exportedRow is a member with its collection, whose shape is nil if it was removed during the export.
type exportedRow struct {
	rdf.Description
	in    catalog.Collection
	index graphs.Index
	names func() map[rdf.Term]string
}

func (e *exporter) rowOf(member listing.Member) exportedRow {
	row, s := exportedRow{Description: member.Description, index: graphs.NewIndex(member.Graph), names: namesOf(member.Graph)}, e.schema
	if i := slices.IndexFunc(e.catalog.Projects, func(p *catalog.Project) bool { return p.Key == member.Header.Project }); i >= 0 {
		row.in.Project, s = e.catalog.Projects[i], e.catalog.Projects[i].Schema
	}
	row.in.Shape = s.ShapeOf(member.Graph.Objects(member.Subject, vocab.RDFType))
	return row
}

func (e *exporter) cell(row exportedRow, path path) grid.Cell {
	property := path.properties[len(path.properties)-1]
	p := e.schema.Property(property)
	if row.in.Shape != nil && len(path.properties) == 1 {
		p = cmp.Or(row.in.Shape.Property(property), p)
	}
	if path.wildcard && len(path.properties) == 1 && e.isImplied(row, property) {
		return grid.Cell{}
	}
	var shown []shownValue
	for _, node := range path.owners(row) {
		values, _ := e.valuesOf(row.index.Objects(node, property), row.names, p)
		shown = append(shown, values...)
	}
	for i, v := range shown {
		switch shape := e.schema.ByClass(v.term.IRI()); {
		case property == vocab.OSLCServiceProvider && row.in.Project != nil && v.term.IRI() == row.in.Project.IRI():
			shown[i].text = row.in.Project.Key
		case property == vocab.RDFType && shape != nil && e.schema.ByName(shape.Title) == shape:
			shown[i].text = shape.Title
		}
	}
	if property == vocab.RDFType && row.in.Shape != nil && len(path.properties) == 1 {
		shown = slices.DeleteFunc(shown, func(v shownValue) bool { return row.in.Shape.Base.Is(v.term.IRI()) })
	}
	if !e.keepsIndentation {
		shown, _ = withoutIndentation(shown)
	}
	return typedCellOf(shown, p)
}

// isImplied reports whether an import would give a resource the value
// that it has, so that an export of everything can leave it out.
func (e *exporter) isImplied(row exportedRow, property rdf.IRI) bool {
	switch bit := shapes.PredicateOf(property); {
	case isDerived(e.schema, property):
		return true
	case property == vocab.OSLCServiceProvider:
		return e.listing.In.Project != nil
	case bit != 0 && row.in.Shape != nil && row.in.Shape.WorkflowSets(property):
		workflow := row.in.Shape.Workflow
		state := workflow.State(row.Graph.Object(row.Subject, workflow.Property).Value())
		count := func(required rdf.IRI) int { return len(slices.Collect(row.Graph.Objects(row.Subject, required))) }
		return state != nil && literal.IsTrue(row.Graph.Object(row.Subject, property)) == (workflow.Start(state, count).Predicates&bit != 0)
	}
	return false
}

// hasWildcard reports whether a selection has a * at any level.
func hasWildcard(selection resource.Selection) bool {
	return slices.ContainsFunc(selection, func(s resource.Selected) bool { return s.Property == query.AnyProperty || hasWildcard(s.Nested) })
}
