package web

import (
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/change"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

// A column is the head of one. Path sorts by it, if that makes sense.
type column struct{ Label, Path, Sorted, Class string }

// A cell is a resource's first few values of a property, as a line of text.
type cell struct {
	Name, Label, Text string
	Rank              page.Rank
	Edit              string // the form that changes them, if the user may
}

// rowEdits has what a row needs to be selected and changed.
type rowEdits struct {
	ID, Title, Actions string
	Reachable          string // the states that it can move to, one on each line
}

// A display is the form that chooses a list's order, groups and columns.
type display struct {
	HiddenFields            []exchange.Parameter
	Orders, Groups, Columns []page.Option
	Reset                   string
}

// stateProperty returns the property whose value a row shows as a badge, or "".
func stateProperty(shape *shapes.Shape) rdf.IRI {
	if shape.Workflow != nil {
		return shape.Workflow.Property
	} else if shape.Is(terms.QMTestResultClass) {
		return terms.QMStatus
	}
	return ""
}

// isFixedColumn reports whether every list of a shape shows a property.
func isFixedColumn(shape *shapes.Shape, p *shapes.Property) bool {
	return slices.Contains([]rdf.IRI{vocab.RDFType, vocab.DCIdentifier, vocab.DCModified, shape.TitleProperty(), stateProperty(shape)}, p.Definition)
}

// named returns the list's property that a parameter's value names.
func (p *listPage) named(parameter, name string) (*shapes.Property, error) {
	at := slices.IndexFunc(p.properties, func(property *shapes.Property) bool { return property.Name == name })
	if at < 0 {
		return nil, fault.ListCannotShow.With(parameter, strconv.Quote(name))
	}
	return p.properties[at], nil
}

// readDisplay reads the columns, the grouping and the layout that an address asks for.
func (p *listPage) readDisplay(a address) (err error) {
	shape := p.In.Shape
	p.columns = slices.Clone(shape.Columns)
	if names := a.parameters[columnsParameter]; names != nil {
		p.columns = nil
		for _, name := range names {
			property, err := p.named(columnsParameter, name)
			if err != nil && name != noColumns {
				return err
			} else if err == nil && !slices.Contains(p.columns, property) {
				p.columns = append(p.columns, property)
			}
		}
	}
	p.columns = slices.DeleteFunc(p.columns, func(property *shapes.Property) bool { return isFixedColumn(shape, property) })
	switch layout := a.parameters.Get(layoutParameter); {
	case layout == "board" && shape.Workflow == nil:
		return fault.BoardNeedsWorkflow.With(shape.Title)
	case layout == "board":
		p.IsBoard, p.groupBy = true, shape.Property(shape.Workflow.Property)
		return nil
	case layout != "" && layout != "list":
		return fault.ViewBadLayout.With(strconv.Quote(layout))
	}
	if name := a.parameters.Get(groupParameter); name != "" {
		p.groupBy, err = p.named(groupParameter, name)
	}
	return err
}

// noColumns is always among the columns that the form sends, so that unticking all of them differs from choosing none.
const noColumns = "identifier"

func (p *listPage) fillHeads(f filters, order string) {
	shape := p.In.Shape
	head := func(label, class string, property rdf.IRI, first string) column {
		name := f.name(property)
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
	p.Columns = []column{head("ID", "id", vocab.DCIdentifier, "-"), head(f.schema.TitleOf(shape, shape.TitleProperty()), "", shape.TitleProperty(), "+")}
	if state := stateProperty(shape); state != "" {
		p.Columns = append(p.Columns, head(f.schema.TitleOf(shape, state), "", state, "+"))
	}
	for _, property := range p.columns {
		first := "+"
		if page.IsUrgency(property) {
			first = "-"
		}
		c := head(f.schema.TitleOf(shape, property.Definition), "detail", property.Definition, first)
		if property.IsLink() && len(property.Allowed) == 0 { // the order of their IRIs means nothing
			c.Path = ""
		}
		p.Columns = append(p.Columns, c)
	}
	p.Columns = append(p.Columns, head("Modified", "date", vocab.DCModified, "-"))
}

func (p *listPage) displayOf(f filters, order string) *display {
	shape, rest := p.In.Shape, f.address.without(orderParameter, columnsParameter, groupParameter)
	d := &display{HiddenFields: rest.fields()}
	if len(rest.parameters) < len(f.address.parameters) {
		d.Reset = rest.String()
	}
	orders := [][2]string{
		{"Recently modified", newestFirst}, {"Least recently modified", "+dcterms:modified"},
		{"Newest", "-dcterms:created"}, {"Oldest", "+dcterms:created"}, {"A to Z", "+" + f.name(shape.TitleProperty())},
	}
	listed := slices.Concat(p.columns, slices.DeleteFunc(slices.Clone(p.properties), func(property *shapes.Property) bool { return slices.Contains(p.columns, property) }))
	for _, property := range listed {
		if page.IsUrgency(property) {
			orders = append(orders, [2]string{"Highest " + page.MidSentence(titleOf(property)), "-" + f.name(property.Definition)})
		}
		if isGroupable(shape, property) && !p.IsBoard {
			d.Groups = append(d.Groups, page.Option{Value: property.Name, Label: titleOf(property), Chosen: property == p.groupBy})
		}
		if !isFixedColumn(shape, property) {
			d.Columns = append(d.Columns, page.Option{Value: property.Name, Label: titleOf(property), Chosen: slices.Contains(p.columns, property)})
		}
	}
	slices.SortStableFunc(d.Groups, func(a, b page.Option) int { return strings.Compare(a.Label, b.Label) })
	if !slices.ContainsFunc(orders, func(by [2]string) bool { return by[1] == order }) {
		orders = append(orders, [2]string{"As it is", order})
	}
	for _, by := range orders {
		d.Orders = append(d.Orders, page.Option{Value: by[1], Label: by[0], Chosen: by[1] == order})
	}
	return d
}

func (p *listPage) rowsOf(n *page.Namer, f filters, resources []*resource.Resource) (rows []row) {
	for _, res := range resources {
		r := rowOf(res)
		r.Identifier = page.ShortName(res.Identifier())
		if p.MayWrite && n.MayChange(res) == nil {
			r.Edits = &rowEdits{
				ID: change.ID(res), Title: change.FieldPath(res, res.Shape.Property(res.Shape.TitleProperty())), Reachable: strings.Join(change.Reachable(res), "\n"),
			}
			if res.Shape.Workflow != nil {
				r.Edits.Actions = change.ActionsPath(res)
			}
		}
		for _, property := range p.columns {
			c := cellOf(n, res, property)
			if r.Edits != nil {
				c.Edit = change.FieldPath(res, res.Shape.Property(property.Definition))
			}
			r.Cells = append(r.Cells, c)
		}
		for tag := range res.Graph.Objects(res.Subject(), vocab.DCSubject) {
			const most = 4
			if tag.IsLiteral() && len(tag.Value()) <= longText && len(r.Tags) < most {
				r.Tags = append(r.Tags, f.choice(literal.PlainText(tag), vocab.DCSubject, tag))
			}
		}
		rows = append(rows, r)
	}
	return rows
}

func cellOf(n *page.Namer, res *resource.Resource, p *shapes.Property) cell {
	const most = 3
	c := cell{Name: p.Name, Label: titleOf(p)}
	var texts []string
	for term := range res.Graph.Objects(res.Subject(), p.Definition) {
		if len(texts) == most {
			texts = append(texts, "…")
			break
		}
		if rank := page.RankOf(res.Shape.Property(p.Definition), term); rank.Level > c.Rank.Level {
			c.Rank = rank
		}
		texts = append(texts, literal.Truncate(textOf(n, res.Project.Schema, res.Graph, graphs.Link{Target: term}), resource.MaxNameLength))
	}
	c.Text = strings.Join(texts, ", ")
	return c
}
