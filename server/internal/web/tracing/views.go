package tracing

import (
	"slices"
	"strconv"

	"oslcd/internal/app/trace"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

// How much a page shows.
const (
	tableRows     = 50
	endsInCell    = 50
	derivedInCell = 3 // and any that are suspect
	treeRows      = 200
	treeIndents   = 12
	matrixRows    = 30
	matrixColumns = 36
)

type table struct {
	Heading string
	Rows    []tableRow
}

type tableRow struct {
	Item                  end
	Below, Changes, Tests cell
	Above                 []end // the upstream ends of its suspect links
}

type cell struct {
	Ends    []end
	More    int
	Gap     string // what is missing, if anything is
	AddPath string // the form that fills the gap
}

func (c *cell) add(n *namer, l trace.Link) {
	if len(c.Ends) < endsInCell {
		c.Ends = append(c.Ends, n.endOf(l))
	} else {
		c.More++
	}
}

func (p *tracePage) fillTable(x *exchange.Exchange, n *namer, q *request) error {
	members, pager, err := pageOf(x, q, q.shown.Members, tableRows)
	p.Pager, p.Table = pager, &table{Heading: "Requirement"}
	if q.shape != nil {
		p.Table.Heading = q.shape.Title
	}
	for _, item := range members {
		p.Table.Rows = append(p.Table.Rows, tableRowOf(n, item))
	}
	return err
}

func tableRowOf(n *namer, item *trace.Item) tableRow {
	row := tableRow{Item: n.endOf(trace.Link{Downstream: item})}
	cells := map[trace.Column]*cell{trace.DerivedColumn: &row.Below, trace.ChangeColumn: &row.Changes, trace.TestColumn: &row.Tests}
	for _, l := range n.scope.Links(item, shapes.Downstream) {
		if l.Column() == trace.DerivedColumn && l.Downstream.Kind == trace.Requirement && !l.IsSuspect && len(row.Below.Ends) >= derivedInCell {
			row.Below.More++
			continue
		}
		cells[l.Column()].add(n, l)
	}
	for _, l := range n.scope.Links(item, shapes.Upstream) {
		if l.IsSuspect && len(row.Above) < endsInCell {
			row.Above = append(row.Above, end{Ref: n.ref(l.Upstream, nil), Suspect: suspectPath(l)})
		}
	}
	if item.Kind != trace.Requirement {
		return row
	}
	status := n.scope.Status(item)
	if !status.Implemented {
		row.Changes.Gap = "No change"
	}
	if status.Coverage == trace.NoTest {
		row.Tests.Gap = "No test"
	}
	if n.mayWrite(item) {
		project := n.Catalog.Project(item.Project)
		form := func(shape *shapes.Shape, link *shapes.Property) string {
			return address{path: project.IRI() + "/" + rdf.IRI(shape.Collection) + "/new"}.with(link.Name, "#"+item.Identifier()).String()
		}
		changes, tests := project.Changes().Shape, project.Schema.ByClass(vocab.QMTestCaseClass)
		row.Changes.AddPath = form(changes, changes.Property(vocab.CMImplementsRequirement))
		if link := tests.Property(vocab.QMValidatesRequirement); link != nil {
			row.Tests.AddPath = form(tests, link)
		}
	}
	return row
}

type treeRow struct {
	end
	Depth    int
	Indents  []struct{}
	IsParent bool // of the next row
	Repeated bool
	Context  bool // it is on an earlier page, and above this one's first row
	Focus    bool
	Derive   bool
}

func (p *tracePage) fillTree(x *exchange.Exchange, n *namer, q *request) error {
	above, rows, pager, err := treePage(x, q, treeRows)
	above = above[max(0, len(above)-treeIndents):]
	p.Pager = pager
	for i, row := range slices.Concat(above, rows) {
		item := row.Downstream
		if i > 0 && row.Depth > p.Tree[i-1].Depth {
			p.Tree[i-1].IsParent = true
		}
		p.Tree = append(p.Tree, treeRow{
			end: n.endOf(row.Link), Depth: row.Depth, Indents: make([]struct{}, min(row.Depth, treeIndents)), Context: i < len(above),
			Repeated: row.Repeated && item.Kind < trace.Test, Focus: item == q.whole.Focus, Derive: item.Kind == trace.Requirement && n.mayWrite(item),
		})
	}
	return err
}

type matrix struct {
	Kinds          []choice
	Columns        []page.Ref
	Rows           []matrixRow
	Earlier, Later string // the pages of other columns
	More           int    // columns after these
}

type matrixRow struct {
	Item    end
	Count   int // of its links, also in the columns that are not shown
	Marks   []mark
	Trailer []struct{} // the empty cells after the last mark
}

// A mark is a cell that has a link.
type mark struct {
	Before           []struct{} // the empty cells since the previous mark
	Text, Tone, Icon string
	Path             string
}

var columnLabels = map[trace.Column]string{trace.TestColumn: "Tests", trace.ChangeColumn: "Changes", trace.DerivedColumn: "Derived"}

var outcomeIcons = [...]string{trace.Passing: "check", trace.Unknown: "external", trace.Outdated: "history", trace.NotRun: "more", trace.Failing: "close"}

func (p *tracePage) fillMatrix(x *exchange.Exchange, n *namer, q *request) error {
	members, pager, err := pageOf(x, q, q.shown.Members, matrixRows)
	if err != nil {
		return err
	}
	first, err := x.Number(firstParameter, 0, 0)
	if err != nil {
		return err
	}
	found := q.shown.Matrix(members, q.columns)
	if first >= len(found.Columns) { // as on the next page of rows
		first = 0
	}
	last := min(first+matrixColumns, len(found.Columns))
	m := &matrix{More: len(found.Columns) - last}
	p.Pager, p.Matrix = pager, m
	for _, kind := range trace.Columns {
		m.Kinds = append(m.Kinds, choice{Label: columnLabels[kind], Path: q.with(columnsParameter, string(kind)).String(), Current: kind == q.columns, Count: -1})
	}
	from := func(column int) string {
		return exchange.WithParameter(x.URLWith(q.path, firstParameter), firstParameter, strconv.Itoa(column))
	}
	if first > 0 {
		m.Earlier = from(max(0, first-matrixColumns))
	}
	if m.More > 0 {
		m.Later = from(last)
	}
	m.Columns = make([]page.Ref, last-first)
	for i, item := range members {
		row, next := matrixRow{Item: n.endOf(trace.Link{Downstream: item}), Count: len(found.Cells[i])}, first
		for _, c := range found.Cells[i] {
			if c.At < first || c.At >= last {
				continue
			}
			if m.Columns[c.At-first].Title == "" {
				m.Columns[c.At-first] = n.ref(c.Downstream, c.Upstream)
			}
			row.Marks, next = append(row.Marks, markOf(n, c.Link, c.At-next)), c.At+1
		}
		row.Trailer = make([]struct{}, last-next)
		m.Rows = append(m.Rows, row)
	}
	return nil
}

func markOf(n *namer, l trace.Link, emptyBefore int) mark {
	m := mark{Before: make([]struct{}, emptyBefore), Text: linkLabel(n.Catalog.Schema, l.Property), Tone: "linked", Icon: "link", Path: string(l.Downstream.IRI)}
	if l.IsTest() {
		outcome := n.scope.Outcome(l.Downstream, l.Upstream)
		m.Text, m.Tone, m.Icon = coverageBadges[outcome].Text, coverageBadges[outcome].Tone, outcomeIcons[outcome]
	}
	if l.IsSuspect {
		m.Text, m.Tone, m.Path = m.Text+", suspect", m.Tone+" is-suspect", suspectPath(l)
	}
	return m
}
