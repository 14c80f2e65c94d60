package places

import (
	"slices"

	"oslcd/internal/base/graphs"
	"oslcd/rdf"
)

// SetMembers makes a tree show a change of oslc_rm:uses. The removed members lose their places. If reorder is
// set, the fewest others move so that the tree has the members in their order. Each new one follows the
// member that it follows in that order; new ones at the end come at the end of the document.
func (n *Node) SetMembers(members, removed []rdf.IRI, reorder bool) {
	gone := graphs.SetOf(removed)
	n.Remove(func(node *Node) bool { return gone[node.Target] })
	m := &memberMove{isMember: graphs.SetOf(members), places: map[rdf.IRI][]*Node{}, index: map[*Node]int{}}
	for node := range n.All() {
		m.index[node] = len(m.index)
		if m.isMember[node.Target] {
			m.places[node.Target] = append(m.places[node.Target], node)
		}
	}
	placed := slices.DeleteFunc(slices.Clone(members), func(member rdf.IRI) bool { return m.places[member] == nil })
	stays := graphs.SetOf(placed)
	if reorder {
		for i, inOrder := range Increasing(len(placed), func(i, j int) int { return m.indexOf(placed[i]) - m.indexOf(placed[j]) }, nil) {
			stays[placed[i]] = inOrder
		}
	}
	added, end := n.implied(members), len(members)
	for end > 0 && m.places[members[end-1]] == nil {
		end--
	}
	last := len(added) - (len(members) - end)
	for _, node := range added[:last] {
		m.places[node.Target] = []*Node{node}
	}
	m.plan(members[:end], stays)
	m.detach(n)
	m.attach(n)
	n.Children = append(n.Children, added[last:]...)
}

// A memberMove moves the places of some members next to those that stay.
type memberMove struct {
	isMember map[rdf.IRI]bool
	places   map[rdf.IRI][]*Node // of each member, in the document's order
	index    map[*Node]int       // in that order

	moving        map[*Node]bool
	before, after map[*Node][]*Node // what goes next to a place that stays
}

func (m *memberMove) indexOf(member rdf.IRI) int { return m.index[m.places[member][0]] }

func (m *memberMove) plan(members []rdf.IRI, stays map[rdf.IRI]bool) {
	m.moving, m.before, m.after = map[*Node]bool{}, map[*Node][]*Node{}, map[*Node][]*Node{}
	first := slices.IndexFunc(members, func(member rdf.IRI) bool { return stays[member] })
	if first < 0 {
		return
	}
	anchor, side := m.places[members[first]][0], m.before
	for _, member := range members {
		if stays[member] {
			anchor, side = m.places[member][0], m.after
			continue
		}
		for i, node := range m.places[member] {
			if i == 0 || m.index[node] < m.index[anchor] { // a repetition would otherwise become the first place
				m.moving[node], side[anchor] = true, append(side[anchor], node)
			}
		}
	}
}

func (m *memberMove) hasMemberBelow(n *Node) bool {
	for node := range n.All() {
		if m.isMember[node.Target] {
			return true
		}
	}
	return false
}

// detach takes the moving nodes out. Each takes along what is below it, unless another member is there.
func (m *memberMove) detach(n *Node) {
	var children []*Node
	for _, child := range n.Children {
		m.detach(child)
		if !m.moving[child] {
			children = append(children, child)
		} else if m.hasMemberBelow(child) {
			children, child.Children = append(children, child.Children...), nil
		}
	}
	n.Children = children
}

// attach puts them back. What follows a place that has members below it must come before those.
func (m *memberMove) attach(n *Node) {
	var children []*Node
	for _, child := range n.Children {
		m.attach(child)
		children = append(append(children, m.before[child]...), child)
		if following := m.after[child]; following != nil && m.hasMemberBelow(child) {
			child.Children = slices.Concat(following, child.Children)
		} else {
			children = append(children, following...)
		}
	}
	n.Children = children
}
