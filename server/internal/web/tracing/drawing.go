package tracing

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"oslcd/internal/app/trace"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

// The dimensions of a drawing, in its own units.
const (
	nodeWidth         = page.BoxWidth
	columnGap, rowGap = 48, 10
	margin            = 2
	drawnRows         = 60 // of the tree
)

// A drawing has each item once, to the right of what it is derived from.
type drawing struct {
	Width, Height int
	Nodes         []*node
	Edges         []edge
}

type node struct {
	page.Box
	X, Y  int
	Tone  string
	Focus bool

	column, row int
	children    []*node // without those that close a cycle
}

type edge struct {
	Path, Label string
	Suspect     bool

	from, to *node
}

func (p *tracePage) fillDrawing(x *exchange.Exchange, n *namer, q *request) error {
	above, rows, pager, err := treePage(x, q, drawnRows)
	p.Pager = pager
	if len(rows) > 0 {
		p.Drawing = draw(n, slices.Concat(above[max(0, len(above)-treeIndents):], rows))
	}
	return err
}

// draw gives each leaf of a tree a row, which it shares with the nodes whose first descendant it is.
func draw(n *namer, rows []trace.Row) *drawing {
	d, nodes := new(drawing), map[*trace.Item]*node{}
	var path []*node // from a root to the last node
	for _, row := range rows {
		parent, to := nodes[row.Upstream], nodes[row.Downstream]
		path = path[:slices.Index(path, parent)+1]
		if to == nil {
			to = nodeOf(n, row.Link)
			if count := len(d.Nodes); count > 0 && d.Nodes[count-1] == parent {
				to.row = parent.row
			} else if count > 0 {
				to.row = d.Nodes[count-1].row + 1
			}
			nodes[row.Downstream], d.Nodes = to, append(d.Nodes, to)
		}
		if parent != nil {
			d.Edges = append(d.Edges, edge{Label: linkLabel(n.Catalog.Schema, row.Property), Suspect: row.IsSuspect, from: parent, to: to})
		}
		if parent != nil && !slices.Contains(path, to) {
			parent.children = append(parent.children, to)
		}
		path = append(path, to)
	}
	d.place()
	return d
}

func (d *drawing) place() {
	for moved := true; moved; {
		moved = false
		for _, from := range d.Nodes {
			for _, to := range from.children {
				if to.column <= from.column {
					to.column, moved = from.column+1, true
				}
			}
		}
	}
	nodeHeight := 0 // all are as high as the highest, so that edges can pass between the rows
	for _, n := range d.Nodes {
		nodeHeight = max(nodeHeight, n.Height)
	}
	for _, n := range d.Nodes {
		n.Height = nodeHeight
		n.X, n.Y = margin+n.column*(nodeWidth+columnGap), margin+n.row*(nodeHeight+rowGap)
		d.Width, d.Height = max(d.Width, n.X+nodeWidth+columnGap/2), max(d.Height, n.Y+nodeHeight+rowGap)
	}
	for i, e := range d.Edges {
		d.Edges[i].Path = pathBetween(e.from, e.to)
	}
}

// pathBetween leads from one node's right side to another, and ends in an arrowhead. Past other columns it runs between two rows.
func pathBetween(from, to *node) string {
	curve := func(x, fromY, toY int) string {
		return fmt.Sprintf("C%d %d %d %d %d %d", x+columnGap/2, fromY, x+columnGap/2-6, toY, x+columnGap-10, toY)
	}
	x, y, toY, below := from.X+nodeWidth, from.Y+from.Height/2, to.Y+to.Height/2, to.Y+to.Height+rowGap/2
	start, arrow := fmt.Sprintf("M%d %d", x, y), fmt.Sprintf("H%dm-5-4l5 4l-5 4", to.X-2)
	switch {
	case to.column == from.column+1:
		return start + curve(x, y, toY) + arrow
	case to.column > from.column:
		return start + curve(x, y, below) + fmt.Sprintf("H%d", to.X-columnGap) + curve(to.X-columnGap, below, toY) + arrow
	}
	return start + fmt.Sprintf("h14V%dH%dv-4m-4 4l4-4l4 4", below+2, to.X+nodeWidth/2)
}

func nodeOf(n *namer, l trace.Link) *node {
	e := n.endOf(l)
	badge := e.Coverage
	if e.Derived.Text != "" && (badge.Text == "" || badge == coverageBadges[trace.NoTest]) {
		badge = page.Badge{Text: "Derived: " + strings.ToLower(e.Derived.Text), Tone: e.Derived.Tone}
	}
	facts := []string{e.Ref.Identifier, badge.Text}
	if badge.Text == "" {
		facts[1] = cmp.Or(e.Ref.State.Text, e.Ref.Kind, "On another server")
	}
	return &node{Box: page.BoxOf(e.Ref, facts...), Tone: badge.Tone, Focus: l.Downstream == n.scope.Focus}
}
