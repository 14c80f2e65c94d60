package places

import (
	"iter"
	"slices"

	"oslcd/rdf"
)

// A Node is a place with those below it. The root of a tree has no Key.
type Node struct {
	Place
	Children []*Node
}

// All yields the nodes below n in the document's order, each with its parent.
func (n *Node) All() iter.Seq2[*Node, *Node] {
	return func(yield func(node, parent *Node) bool) { n.walk(yield) }
}

func (n *Node) walk(yield func(node, parent *Node) bool) bool {
	for _, child := range n.Children {
		if !yield(child, n) || !child.walk(yield) {
			return false
		}
	}
	return true
}

// Places returns the places below n in the document's order.
func (n *Node) Places() (all []Place) {
	for node := range n.All() {
		all = append(all, node.Place)
	}
	return all
}

// Find returns the node with a key and its parent, or nil. The key "" is n's own.
func (n *Node) Find(key string) (node, parent *Node) {
	if key == "" {
		return n, nil
	}
	for node, parent := range n.All() {
		if node.Key == key {
			return node, parent
		}
	}
	return nil, nil
}

// Remove takes some nodes out of the tree. What is below each takes its place.
func (n *Node) Remove(unwanted func(*Node) bool) {
	children := make([]*Node, 0, len(n.Children))
	for _, child := range n.Children {
		child.Remove(unwanted)
		if unwanted(child) {
			children, child.Children = append(children, child.Children...), nil
		} else {
			children = append(children, child)
		}
	}
	n.Children = children
}

// Arrange returns the tree of some places, none of which it loses. Those whose parent is missing, and
// cycles, follow the top level. Each member that has no place then gets an implied one.
func Arrange(all []Place, members []rdf.IRI) *Node {
	root, nodes := new(Node), make([]Node, len(all))
	sorted, byKey := make([]*Node, len(all)), make(map[string]*Node, len(all)+1)
	for i, p := range all {
		nodes[i].Place, sorted[i], byKey[p.Key] = p, &nodes[i], &nodes[i]
	}
	slices.SortFunc(sorted, func(a, b *Node) int { return Compare(a.Place, b.Place) })
	byKey[""] = root
	var orphans []*Node
	for _, n := range sorted {
		if parent := byKey[n.Parent]; parent != nil {
			parent.Children = append(parent.Children, n)
		} else {
			orphans = append(orphans, n)
		}
	}
	root.Children = append(root.Children, orphans...)
	root.breakCycles(sorted, byKey)
	root.Children = append(root.Children, root.implied(members)...)
	return root
}

// breakCycles moves one node of each cycle to the top level.
func (n *Node) breakCycles(all []*Node, byKey map[string]*Node) {
	count := 0
	for range n.All() {
		count++
	}
	if count == len(all) {
		return
	}
	reached := make(map[*Node]bool, len(all))
	for node := range n.All() {
		reached[node] = true
	}
	for _, node := range all {
		if reached[node] {
			continue
		}
		for ; !reached[node]; node = byKey[node.Parent] { // ends in the cycle above it
			reached[node] = true
		}
		parent := byKey[node.Parent]
		parent.Children = slices.DeleteFunc(parent.Children, func(child *Node) bool { return child == node })
		n.Children = append(n.Children, node)
		for below := range node.All() {
			reached[below] = true
		}
	}
}

// implied returns a node for each member that has none in the tree.
func (n *Node) implied(members []rdf.IRI) (nodes []*Node) {
	placed := make(map[rdf.IRI]bool, len(members))
	for node := range n.All() {
		placed[node.Target] = true
	}
	var keys map[string]bool
	for _, member := range members {
		if placed[member] {
			continue
		}
		if keys == nil {
			keys = map[string]bool{}
			for node := range n.All() {
				keys[node.Key] = true
			}
		}
		key := impliedKey(member, func(key string) bool { return keys[key] })
		placed[member], keys[key] = true, true
		nodes = append(nodes, &Node{Place: Place{Key: key, Target: member, Implied: true}})
	}
	return nodes
}

// Order returns the members that the tree has, by their first places.
func (n *Node) Order(members []rdf.IRI) []rdf.IRI {
	waiting := make(map[rdf.IRI]bool, len(members))
	for _, member := range members {
		waiting[member] = true
	}
	order := make([]rdf.IRI, 0, len(members))
	for node := range n.All() {
		if waiting[node.Target] {
			order, waiting[node.Target] = append(order, node.Target), false
		}
	}
	return order
}
