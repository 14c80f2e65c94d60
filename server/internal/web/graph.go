package web

import (
	"fmt"
	"slices"
	"strings"

	"oslcd/server/internal/web/page"
)

// The dimensions of a drawing, in its own units. The template has those of a node's inside.
const (
	nodeWidth, nodeHeight = 236, 46
	columnGap, rowGap     = 56, 10
	nodesInColumn         = 8
	titleColumns          = 28
)

// A drawing has a resource in the middle, what links to it on the left, and what
// it links to on the right.
type drawing struct {
	Width, Height int
	Nodes         []node
	Edges         []edge
	Notes         []node // that count the nodes left out
}

type node struct {
	page.Ref
	X, Y          int
	Caption, Line string
	Centre        bool
}

type edge struct {
	Path    string
	Suspect bool
}

type neighbour struct {
	valueView
	relation string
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
			taken = append(taken, neighbour{v, group.Label})
		}
		left += len(group.Values) + group.Earlier.Count + group.More.Count - share[i]
	}
	return slices.DeleteFunc(taken, func(n neighbour) bool { return n.Ref == nil }), left
}

// draw returns nil if there are no links. unread counts the incoming ones on other pages.
func draw(centre page.Ref, incoming, outgoing []property, unread int) *drawing {
	const step, margin, noteHeight = nodeHeight + rowGap, 2, 20
	in, moreIn := neighbours(incoming)
	out, moreOut := neighbours(outgoing)
	if len(in)+len(out) == 0 {
		return nil
	}
	d := &drawing{Height: max(len(in), len(out))*step - rowGap + 2*margin}
	middle, x := d.Height/2, margin
	place := func(column []neighbour, more int, line func(y int) string) {
		y := middle - (len(column)*step-rowGap)/2
		for _, n := range column {
			d.Nodes = append(d.Nodes, nodeOf(*n.Ref, n.relation, x, y))
			d.Edges = append(d.Edges, edge{line(y + nodeHeight/2), n.Flag != nil})
			y += step
		}
		if more > 0 {
			d.Notes = append(d.Notes, node{X: x + nodeWidth/2, Y: y + 6, Line: "and " + page.Number(more) + " more"})
		}
	}
	if len(in) > 0 {
		place(in, moreIn+unread, func(y int) string { return curve(x+nodeWidth, y, middle) })
		x += nodeWidth + columnGap
	}
	self := nodeOf(centre, centre.Kind, x, middle-nodeHeight/2)
	self.Centre = true
	d.Nodes = append(d.Nodes, self)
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

func nodeOf(ref page.Ref, caption string, x, y int) node {
	facts := slices.DeleteFunc([]string{caption, ref.Identifier, ref.State.Text}, func(text string) bool { return text == "" })
	return node{Ref: ref, X: x, Y: y, Caption: page.Shorten(strings.Join(facts, " · "), titleColumns+6), Line: page.Shorten(ref.Title, titleColumns)}
}
