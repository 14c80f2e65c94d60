package setup

import (
	"cmp"
	"fmt"
	"slices"
	"unicode/utf8"

	"oslcd/internal/app/customize"
	"oslcd/internal/base/literal"
)

// A diagram has a workflow's states in a column. An action to the next state is a straight arrow. Others leave on the
// right if they lead down, and on the left if they lead up, and join a lane that ends in their target.
type diagram struct {
	Width, Height int
	Boxes         []*box
	Arrows        []string // SVG paths
	Labels        []label

	x, boxWidth int
	zones       [2]int // the room for the labels on each side
}

type box struct {
	X, Y, Width, Height, MiddleX, TextY int
	Name, Tone                          string
	Initial                             bool

	next  []string // the actions that lead to the next state
	exits [2][]exit
	lanes [2]int // of the arrows that end here, from 1, or 0 if none does
}

type exit struct {
	text string
	to   *box
}

type label struct {
	X, Y         int
	Text, Anchor string
}

// The sides of a box.
const left, right = 0, 1

// Sizes, in pixels. A text's width is estimated from its characters.
const (
	line, laneGap, margin = 18, 10, 6
	nameChar, labelChar   = 8, 6
	longestText           = 24
)

func shortened(text string) (string, int) {
	text = literal.Truncate(text, longestText)
	return text, utf8.RuneCountInString(text)
}

func diagramOf(draft *customize.Draft, withTones bool) *diagram {
	d, index := &diagram{boxWidth: 146}, map[string]int{}
	for _, s := range draft.States {
		if s.Removed {
			continue
		}
		name, length := shortened(labelOf(s))
		b := &box{Name: name, Initial: s.ID == draft.Initial}
		if i := slices.IndexFunc(stages, func(stage stage) bool { return stage.Value == s.Stage }); i >= 0 && withTones {
			b.Tone = stages[i].Tone
		}
		index[s.ID], d.Boxes, d.boxWidth = len(d.Boxes), append(d.Boxes, b), max(d.boxWidth, length*nameChar+line)
	}
	for _, a := range draft.Actions {
		for _, from := range a.From {
			if draft.Stays(from) && draft.Stays(a.To) && from != a.To {
				d.connect(index[from], index[a.To], cmp.Or(customize.OneLine(a.Name), "New action"))
			}
		}
	}
	d.place()
	for i, b := range d.Boxes {
		d.drawExits(b, left)
		d.drawExits(b, right)
		if len(b.next) > 0 {
			d.drawNext(b, d.Boxes[i+1])
		}
	}
	return d
}

func (d *diagram) connect(from, to int, title string) {
	text, length := shortened(title)
	b, side := d.Boxes[from], right
	if to == from+1 {
		b.next, d.zones[right] = append(b.next, text), max(d.zones[right], length*labelChar+line-d.boxWidth/2)
		return
	} else if to < from {
		side = left
	}
	b.exits[side], d.zones[side] = append(b.exits[side], exit{text, d.Boxes[to]}), max(d.zones[side], length*labelChar+line)
	d.Boxes[to].lanes[side] = 1
}

// place gives each box its lanes and its position. The lane of a target that is further along lies further out.
func (d *diagram) place() {
	var lanes [2]int
	for i := range d.Boxes {
		for side, b := range [2]*box{d.Boxes[len(d.Boxes)-1-i], d.Boxes[i]} {
			if b.lanes[side] > 0 {
				lanes[side]++
				b.lanes[side] = lanes[side]
			}
		}
	}
	d.x = margin + lanes[left]*laneGap + d.zones[left]
	d.Width = d.x + d.boxWidth + d.zones[right] + lanes[right]*laneGap + margin
	y := margin
	for _, b := range d.Boxes {
		ports := max(len(b.exits[left])+min(b.lanes[left], 1), len(b.exits[right])+min(b.lanes[right], 1))
		b.X, b.Y, b.Width, b.Height = d.x, y, d.boxWidth, max(46, ports*line+line)
		b.MiddleX, b.TextY = d.x+d.boxWidth/2, y+b.Height/2+5
		if b.Initial {
			b.TextY -= 7
		}
		d.Height = y + b.Height + margin
		y += b.Height + max(len(b.next), 1)*line + line + margin
	}
}

// port returns the height of a box's nth line on a side. Arrows arrive at the first on the right, and at the last on the left.
func (b *box) port(side, n int) int {
	ports := len(b.exits[side]) + min(b.lanes[side], 1)
	return b.Y + b.Height/2 - (ports-1)*line/2 + n*line + 2
}

func (d *diagram) drawExits(b *box, side int) {
	const radius = 6
	for n, e := range b.exits[side] {
		edge, out, anchor := d.x, -1, "end"
		start, end := b.port(left, n), e.to.port(left, len(e.to.exits[left]))
		if side == right {
			edge, out, anchor = d.x+d.boxWidth, 1, "start"
			start, end = b.port(right, n+min(b.lanes[right], 1)), e.to.port(right, 0)
		}
		lane, turn := edge+out*(d.zones[side]+e.to.lanes[side]*laneGap), out*radius
		d.Arrows = append(d.Arrows, fmt.Sprintf("M%d %dH%dq%d 0 %d %dV%dq0 %d %d %dH%d",
			edge, start, lane-turn, turn, turn, turn, end-turn, turn, -turn, turn, edge+out*2))
		d.Labels = append(d.Labels, label{edge + out*8, start - 4, e.text, anchor})
	}
}

func (d *diagram) drawNext(b, next *box) {
	bottom := b.Y + b.Height
	d.Arrows = append(d.Arrows, fmt.Sprintf("M%d %dV%d", b.MiddleX, bottom, next.Y-2))
	for n, text := range b.next {
		d.Labels = append(d.Labels, label{b.MiddleX + 8, bottom + (n+1)*line + 4, text, "start"})
	}
}
