package spreadsheet

import (
	"cmp"
	"iter"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// pathSeparator joins the steps in the heading of a nested property. An import skips such a column.
const pathSeparator = " › "

// A path leads from a resource to the values of one exported column.
type path struct {
	properties []rdf.IRI
	wildcard   bool // a * selected it
	place      int  // the index of the selection item that it comes from
}

// owners returns the nodes whose values the path's last step gives.
func (p path) owners(row exportedRow) []rdf.Term {
	nodes := []rdf.Term{row.Subject}
	for _, property := range p.properties[:len(p.properties)-1] {
		nodes = follow(row.index, nodes, property)
	}
	return nodes
}

// follow returns the nodes that a property leads to from others, each once.
func follow(g graphs.Index, from []rdf.Term, property rdf.IRI) (to []rdf.Term) {
	seen := map[rdf.Term]bool{}
	for _, node := range from {
		for next := range g.Objects(node, property) {
			if !seen[next] && !next.IsLiteral() {
				seen[next] = true
				to = append(to, next)
			}
		}
	}
	return to
}

// A pathFinder collects the paths that a selection stands for.
type pathFinder struct {
	*exporter
	row  exportedRow
	seen map[string]bool
}

// findPaths determines the columns. A * takes a pass over the results, since the header comes first.
func (e *exporter) findPaths(shape *shapes.Shape, members iter.Seq2[listing.Member, error]) error {
	const most = 16_383 // as a spreadsheet has, beside the URI
	f := &pathFinder{exporter: e, seen: map[string]bool{}}
	if shape != nil { // so that even an empty list can be filled in
		e.shapes = append(e.shapes, shape)
		f.row.in.Shape, f.row.Subject = shape, rdf.Blank("template")
		for _, property := range [...]rdf.IRI{vocab.DCIdentifier, vocab.RDFType, shape.TitleProperty()} {
			f.row.Graph.Add(f.row.Subject, property, rdf.String(""))
		}
		f.row.index = graphs.NewIndex(f.row.Graph)
	}
	f.walk(e.listing.Select, []rdf.Term{f.row.Subject}, path{})
	if !hasWildcard(e.listing.Select) {
		e.shapes = append(e.shapes, e.schema.Shapes...)
		return nil
	}
	for member, err := range members {
		if err != nil {
			return err
		} else if len(e.paths) > most {
			return fault.TooManyToExport.With(strconv.Itoa(most))
		}
		f.row = e.rowOf(member)
		sameClass := func(shape *shapes.Shape) bool { return shape.Class == f.row.in.Shape.Class }
		if f.row.in.Shape != nil && !slices.ContainsFunc(e.shapes, sameClass) {
			e.shapes = append(e.shapes, f.row.in.Shape)
		}
		f.walk(e.listing.Select, []rdf.Term{member.Subject}, path{})
	}
	e.sortPaths()
	return nil
}

func (f *pathFinder) walk(selection resource.Selection, nodes []rdf.Term, from path) {
	for i, selected := range selection {
		at := path{wildcard: from.wildcard || selected.Property == query.AnyProperty, place: from.place}
		if len(from.properties) == 0 {
			at.place = i
		}
		for _, property := range f.expand(selected.Property, nodes) {
			at.properties = append(slices.Clip(from.properties), property)
			if selected.Nested != nil {
				f.walk(selected.Nested, follow(f.row.index, nodes, property), at)
			} else {
				f.add(at)
			}
		}
	}
}

// expand returns the properties that a step of a selection means at some nodes.
func (f *pathFinder) expand(step rdf.IRI, nodes []rdf.Term) (properties []rdf.IRI) {
	if step != query.AnyProperty && f.listing.BaseURL != nil {
		return []rdf.IRI{f.listing.BaseURL.Local(step)}
	} else if step != query.AnyProperty {
		return []rdf.IRI{step}
	}
	seen := map[rdf.IRI]bool{}
	for _, node := range nodes {
		for _, t := range f.row.index.About(node) {
			if !seen[t.Predicate] {
				seen[t.Predicate] = true
				properties = append(properties, t.Predicate)
			}
		}
	}
	return properties
}

func (f *pathFinder) add(p path) {
	key := string(p.properties[0])
	for _, property := range p.properties[1:] {
		key += " " + string(property)
	}
	if !f.seen[key] && (!p.wildcard || len(p.properties) > 1 || !f.isImplied(f.row, p.properties[0]) && !f.isInitialState(p.properties[0])) {
		f.seen[key] = true
		f.paths = append(f.paths, p)
	}
}

// isInitialState reports whether a property has the state in which an optional workflow begins. That
// alone makes no column, so the files of a team that does not use the workflow keep their columns.
func (f *pathFinder) isInitialState(property rdf.IRI) bool {
	shape := f.row.in.Shape
	return shape != nil && shape.HasOptionalWorkflow() && shape.IsState(property) &&
		f.row.Graph.Object(f.row.Subject, property).Value() == shape.Workflow.Initial.Status
}

// sortPaths puts what a * found into the order of the shapes, with custom
// properties after theirs, by name.
func (e *exporter) sortPaths() {
	order := []rdf.IRI{vocab.DCIdentifier, vocab.RDFType, vocab.OSLCServiceProvider}
	for _, shape := range e.schema.Shapes {
		if slices.ContainsFunc(e.shapes, func(used *shapes.Shape) bool { return used.Class == shape.Class }) {
			for _, p := range shape.Properties {
				if !p.IsAttribute {
					order = append(order, p.Definition)
				}
			}
		}
	}
	position := func(p path) uint { return uint(slices.Index(order, p.properties[0])) } // -1 comes last
	slices.SortStableFunc(e.paths, func(a, b path) int {
		return cmp.Or(cmp.Compare(a.place, b.place), cmp.Compare(position(a), position(b)), cmp.Compare(a.properties[0], b.properties[0]))
	})
}

// header returns the headings. Each is the property's label if an import would
// take that for the same property, and else its prefixed name.
func (e *exporter) header(r *resource.Reader) ([]grid.Cell, error) {
	n := newHeadingMatcher(e.schema, e.shapes)
	columns := []*Column{{Heading: ownHeadings[uriProperty]}}
	for i, p := range e.paths {
		labels := make([]string, len(p.properties))
		for j, property := range p.properties {
			var err error
			if labels[j], err = e.label(r, n, property); err != nil {
				return nil, err
			}
		}
		columns = append(columns, &Column{Index: i + 1, Heading: strings.Join(labels, pathSeparator)})
	}
	for stable := false; !stable; {
		stable = true
		_ = n.assign(&Sheet{Columns: columns, exported: true}, nil) // only assignments can fail
		for i, p := range e.paths {
			c, exact := columns[i+1], e.exactName(p.properties[0])
			if len(p.properties) == 1 && c.property != p.properties[0] && c.Heading != exact {
				c.Heading, stable = exact, false
			}
		}
	}
	cells := make([]grid.Cell, len(columns))
	for i, c := range columns {
		cells[i].Text = c.Heading
	}
	return cells, nil
}

// exactName returns a heading that can mean no other property.
func (e *exporter) exactName(property rdf.IRI) string {
	if name := e.schema.Name(property); localName.MatchString(naming.LocalName(property)) && !strings.HasPrefix(name, "<") {
		return name
	}
	return e.uri(property)
}

func (e *exporter) label(r *resource.Reader, n *headingMatcher, property rdf.IRI) (string, error) {
	if heading := ownHeadings[property]; heading != "" {
		return heading, nil
	} else if p := n.property(property); p != nil {
		return p.Heading(), nil
	}
	kept, err := r.ForeignTriples(property)
	label := headingOf(grid.Cell{Text: literal.PlainText(kept.Object(property.Term(), vocab.RDFSLabel))})
	return cmp.Or(label, e.exactName(property)), err
}
