package web

import (
	"slices"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

func (p *listPage) fillTable(n *page.Namer, f filters, order string, resources []*resource.Resource) {
	shape, columns := p.In.Shape, p.In.Shape.Columns
	head := func(label, class string, property rdf.IRI, first string) column {
		name := f.schema.Name(f.x.BaseURL.Absolute(property))
		c, next := column{Label: label, Class: class}, first
		switch strings.TrimLeft(order, "+ ") {
		case name:
			c.Sorted, next = "ascending", "-"
		case "-" + name:
			c.Sorted, next = "descending", "+"
		}
		c.Path = f.address.with(orderParameter, next+name).String()
		return c
	}
	p.Columns = []column{head("ID", "id", vocab.DCIdentifier, "-"), head(labelOf(f.schema, shape, shape.TitleProperty()), "", shape.TitleProperty(), "+")}
	if shape.Workflow != nil {
		p.Columns = append(p.Columns, head(labelOf(f.schema, shape, shape.Workflow.Property), "", shape.Workflow.Property, "+"))
	} else if shape.Is(terms.QMTestResultClass) { // whose verdict is shown as a state is
		p.Columns = append(p.Columns, head(labelOf(f.schema, shape, terms.QMStatus), "", terms.QMStatus, "+"))
		columns = slices.DeleteFunc(slices.Clone(columns), func(c *shapes.Property) bool { return c.Definition == terms.QMStatus })
	}
	for _, property := range columns {
		c := head(labelOf(f.schema, shape, property.Definition), "detail", property.Definition, "+")
		if property.IsLink() { // the order of their IRIs means nothing
			c.Path = ""
		}
		p.Columns = append(p.Columns, c)
	}
	p.Columns = append(p.Columns, head("Modified", "date", vocab.DCModified, "-"))
	p.Order = orderMenu(f, shape, order)

	for _, res := range resources {
		r := rowOf(res)
		r.Identifier = page.ShortName(res.Identifier())
		for _, property := range columns {
			r.Cells = append(r.Cells, cell(n, res, property.Definition))
		}
		for tag := range res.Graph.Objects(res.Subject(), vocab.DCSubject) {
			const most = 4
			if tag.IsLiteral() && len(tag.Value()) <= longText && len(r.Tags) < most {
				r.Tags = append(r.Tags, f.choice(literal.PlainText(tag), vocab.DCSubject, tag))
			}
		}
		p.Rows = append(p.Rows, r)
	}
}

func orderMenu(f filters, shape *shapes.Shape, order string) menu {
	m := menu{Label: "Sort"}
	for _, by := range [...][2]string{
		{"Recently modified", newestFirst}, {"Least recently modified", "+dcterms:modified"},
		{"Newest", "-dcterms:created"}, {"Oldest", "+dcterms:created"}, {"A to Z", "+" + f.schema.Name(shape.TitleProperty())},
	} {
		m.Choices = append(m.Choices, choice{Label: by[0], Path: f.address.with(orderParameter, by[1]).String(), Current: by[1] == order})
	}
	return m
}

// A column is the head of one. Path sorts by it, if that makes sense.
type column struct{ Label, Path, Sorted, Class string }

// cell returns a resource's first few values of a property, as a line of text.
func cell(n *page.Namer, res *resource.Resource, property rdf.IRI) string {
	const most = 3
	var texts []string
	for term := range res.Graph.Objects(res.Subject(), property) {
		if len(texts) == most {
			return strings.Join(texts, ", ") + ", …"
		}
		texts = append(texts, literal.Truncate(textOf(n, res.Project.Schema, res.Graph, graphs.Link{Target: term}), resource.MaxNameLength))
	}
	return strings.Join(texts, ", ")
}
