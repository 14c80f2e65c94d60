package web

import (
	"fmt"

	"oslcd/server/internal/web/page"
)

// The dimensions of a drawing, in its own units.
const (
	columnGap, rowGap = 56, 10
	nodesInColumn     = 8
)

// A drawing has a resource in the middle, what links to it on the left, and what
// it links to on the right.
type drawing struct {
	Width, Height int
	Nodes         []node
	Edges         []edge
	Notes         []note
}

type node struct {
	page.Box
	X, Y   int
	Centre bool
}

// A note counts the nodes that a column leaves out.
type note struct {
	X, Y int
	Line string
}

type edge struct {
	Path    string
	Suspect bool
}

type neighbour struct {
	page.Box
	isSuspect bool
}

// neighbours returns as many as fit a column, taking from each property in turn
// so that all kinds of link appear, and counts the rest.
func neighbours(groups []property) (taken []neighbour, left int) {
	share, room := make([]int, len(groups)), nodesInColumn
	for round := range nodesInColumn {
		for i, group := range groups {
			if round < len(group.Values) && room > 0 {
				share[i]++
				room--
			}
		}
	}
	for i, group := range groups {
		for _, v := range group.Values[:share[i]] {
			if v.Ref != nil {
				taken = append(taken, neighbour{boxOf(*v.Ref, group.Label), v.Flag != nil})
			}
		}
		left += len(group.Values) + group.Earlier.Count + group.More.Count - share[i]
	}
	return taken, left
}

func heightOf(column []neighbour) int {
	height := -rowGap
	for _, n := range column {
		height += n.Height + rowGap
	}
	return height
}

// draw returns nil if there are no links. unread counts the incoming ones on other pages.
func draw(centre page.Ref, incoming, outgoing []property, unread int) *drawing {
	const nodeWidth, margin, noteHeight = page.BoxWidth, 2, 20
	in, moreIn := neighbours(incoming)
	out, moreOut := neighbours(outgoing)
	if len(in)+len(out) == 0 {
		return nil
	}
	self := boxOf(centre, centre.Kind)
	d := &drawing{Height: max(heightOf(in), self.Height, heightOf(out)) + 2*margin}
	middle, x := d.Height/2, margin
	place := func(column []neighbour, more int, line func(y int) string) {
		y := middle - heightOf(column)/2
		for _, n := range column {
			d.Nodes = append(d.Nodes, node{Box: n.Box, X: x, Y: y})
			d.Edges = append(d.Edges, edge{line(y + n.Height/2), n.isSuspect})
			y += n.Height + rowGap
		}
		if more > 0 {
			d.Notes = append(d.Notes, note{X: x + nodeWidth/2, Y: y + 6, Line: "and " + page.Number(more) + " more"})
		}
	}
	if len(in) > 0 {
		place(in, moreIn+unread, func(y int) string { return curve(x+nodeWidth, y, middle) })
		x += nodeWidth + columnGap
	}
	d.Nodes = append(d.Nodes, node{Box: self, X: x, Y: middle - self.Height/2, Centre: true})
	if len(out) > 0 {
		x += nodeWidth + columnGap
		place(out, moreOut, func(y int) string { return curve(x-columnGap, middle, y) })
	}
	d.Width = x + nodeWidth + margin
	if d.Notes != nil {
		d.Height += noteHeight
	}
	return d
}

// curve crosses the gap between two columns, and ends in an arrowhead.
func curve(x, fromY, toY int) string {
	bend, end := x+columnGap/2, x+columnGap-2
	return fmt.Sprintf("M%d %dC%d %d %d %d %d %dH%dm-5-4l5 4l-5 4", x, fromY, bend, fromY, bend-6, toY, end-8, toY, end)
}

func boxOf(ref page.Ref, relation string) page.Box {
	return page.BoxOf(ref, relation, ref.Identifier, ref.State.Text)
}
