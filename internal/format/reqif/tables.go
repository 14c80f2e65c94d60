package reqif

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/lenient"
	"oslcd/internal/format/reqif/markup"
	"oslcd/internal/format/reqif/model"
	"oslcd/rdf"
	"oslcd/vocab"
)

// DOORS writes a table as an object with a child for each row, and a grandchild for each cell. Here it is
// one resource whose text ends in an XHTML table. Its snapshot has the rows and cells, for the way back.

type tableRow struct {
	tableCell
	Cells []tableCell `json:"cells,omitempty"`
}

type tableCell struct {
	Element *model.Element `json:"element,omitempty"`
	Node    *model.Node    `json:"node,omitempty"` // without children
	Text    string         `json:"text,omitempty"` // the definition that holds the cell's content
}

// foldTables takes the rows and cells out of a file's hierarchies, and returns them by their table's object.
func (s *source) foldTables() map[string][]tableRow {
	places, tables := map[string]int{}, map[string][]tableRow{}
	for _, spec := range s.Specifications {
		for n := range model.Walk(spec.Children) {
			places[n.Object]++
		}
	}
	for _, spec := range s.Specifications {
		for n := range model.Walk(spec.Children) {
			if rows := s.rowsOf(n, places); rows != nil {
				tables[n.Object], n.Children = rows, nil
			}
		}
	}
	return tables
}

// rowsOf returns the rows below a node, or nil unless it is a table whose objects stand nowhere else.
func (s *source) rowsOf(table *model.Node, places map[string]int) (rows []tableRow) {
	isPart := func(n *model.Node, tableType string) bool {
		e := s.objects[n.Object]
		return places[n.Object] == 1 && (n.TableInternal == "true" || lenient.Fold(s.line(e, s.roles[e.Type].tableType)) == tableType)
	}
	for _, n := range table.Children {
		if places[table.Object] != 1 || !isPart(n, "tablerow") || len(n.Children) == 0 {
			return nil
		}
		row := tableRow{tableCell: s.cellOf(n)}
		for _, cell := range n.Children {
			if !isPart(cell, "tablecell") || len(cell.Children) > 0 {
				return nil
			}
			row.Cells = append(row.Cells, s.cellOf(cell))
		}
		rows = append(rows, row)
	}
	return rows
}

func (s *source) cellOf(n *model.Node) tableCell {
	node, e := *n, s.objects[n.Object]
	node.Children = nil
	r, cell := s.roles[e.Type], tableCell{Element: e, Node: &node}
	for _, d := range []*model.Definition{r.text, r.chapter, r.name} {
		if len(termsOf(valueOf(e, d), s.index, nil)) > 0 {
			cell.Text = d.ID
			return cell
		} else if d != nil {
			cell.Text = cmp.Or(cell.Text, d.ID)
		}
	}
	return cell
}

// elementsOf returns the objects of a table's rows and cells.
func elementsOf(rows []tableRow) (elements []*model.Element) {
	for _, row := range rows {
		elements = append(elements, row.Element)
		for _, cell := range row.Cells {
			elements = append(elements, cell.Element)
		}
	}
	return elements
}

// joinTable returns a table's own text, followed by its cells as XHTML.
func joinTable(text []rdf.Term, rows []tableRow, content func(tableCell) []rdf.Term) []rdf.Term {
	var out strings.Builder
	write := func(values []rdf.Term) {
		for _, v := range values {
			out.WriteString(markup.OfTerm(v).Inner())
		}
	}
	write(text)
	out.WriteString("<table><tbody>")
	for _, row := range rows {
		out.WriteString("<tr>")
		for _, cell := range row.Cells {
			out.WriteString("<td>")
			write(content(cell))
			out.WriteString("</td>")
		}
		out.WriteString("</tr>")
	}
	return []rdf.Term{rdf.Typed(out.String()+"</tbody></table>", vocab.RDFXMLLiteral)}
}

// splitTable is the reverse of joinTable. It returns no cells for a text that objects cannot express.
func splitTable(text rdf.Term) (before rdf.Term, cells [][]rdf.Term) {
	root := markup.OfTerm(text).Unwrapped()
	for len(root.Children) > 0 && root.Children[len(root.Children)-1].IsBlank() {
		root.Children = root.Children[:len(root.Children)-1]
	}
	last := len(root.Children) - 1
	if last < 0 || root.Children[last].Name != "table" {
		return text, nil
	}
	rows := root.Children[last].Elements()
	if len(rows) == 1 && rows[0].Name == "tbody" {
		rows = rows[0].Elements()
	}
	for _, row := range rows {
		isSpecial := func(cell *markup.Node) bool { return cell.Name != "td" || len(cell.Attributes) > 0 }
		if row.Name != "tr" || len(row.Elements()) == 0 || slices.ContainsFunc(row.Elements(), isSpecial) {
			return text, nil
		}
		var contents []rdf.Term
		for _, cell := range row.Elements() {
			contents = append(contents, cell.Term())
		}
		cells = append(cells, contents)
	}
	root.Children = root.Children[:last]
	return root.Term(), cells
}

// resized returns rows with as many cells as a table has now. A new row or cell is a copy of the one before it.
func resized(rows []tableRow, cells [][]rdf.Term, table, changed string) []tableRow {
	copyOf := func(like tableCell, position ...int) tableCell {
		id := ownPrefix + "cell-" + model.Digest(table)
		for _, n := range position {
			id += "-" + strconv.Itoa(n)
		}
		e := &model.Element{Identity: model.Identity{ID: id, Changed: changed}, Type: like.Element.Type}
		e.Values = slices.DeleteFunc(slices.Clone(like.Element.Values), func(v model.Value) bool { return v.Kind != model.Enumeration })
		return tableCell{e, &model.Node{Identity: model.Identity{ID: id + "-place", Changed: changed}, Object: id, TableInternal: like.Node.TableInternal}, like.Text}
	}
	like := rows[0]
	result := make([]tableRow, len(cells))
	for i, contents := range cells {
		row := tableRow{tableCell: copyOf(like.tableCell, i)}
		if i < len(rows) {
			row = rows[i]
		}
		for len(row.Cells) < len(contents) {
			row.Cells = append(row.Cells, copyOf(like.Cells[0], i, len(row.Cells)))
		}
		result[i] = tableRow{row.tableCell, row.Cells[:len(contents)]}
	}
	return result
}

// nodesOf returns the hierarchy below a table's node.
func nodesOf(rows []tableRow) (nodes []*model.Node) {
	for _, row := range rows {
		node := *row.Node
		for _, cell := range row.Cells {
			node.Children = append(node.Children, cell.Node)
		}
		nodes = append(nodes, &node)
	}
	return nodes
}
