package places

import (
	"cmp"
	"slices"
)

// A Difference leads from some stored places to others.
type Difference struct {
	Put     []Place
	Deleted []string // keys
}

// IsEmpty reports whether there is nothing to do.
func (d Difference) IsEmpty() bool { return len(d.Put)+len(d.Deleted) == 0 }

func byKey(all []Place) map[string]Place {
	found := make(map[string]Place, len(all))
	for _, p := range all {
		found[p.Key] = p
	}
	return found
}

// SetPositions gives the nodes of a tree their parents and positions. As many as can keep
// those that they have among some places. stream is as in Between.
func (n *Node) SetPositions(known []Place, stream uint32) {
	old := byKey(known)
	n.position(old, stream)
	for node := range n.All() {
		node.position(old, stream)
	}
}

// Diff returns what leads from some stored places to those of a tree that has its positions.
func Diff(stored []Place, tree *Node) (d Difference) {
	old := byKey(stored)
	for node := range tree.All() {
		if was, ok := old[node.Key]; !ok || !was.equal(node.Place) {
			d.Put = append(d.Put, node.Place)
		}
		delete(old, node.Key)
	}
	for _, p := range stored {
		if _, gone := old[p.Key]; gone {
			d.Deleted = append(d.Deleted, p.Key)
		}
	}
	return d
}

// position gives a node's children their parent and positions. As many as can keep their old ones.
func (n *Node) position(old map[string]Place, stream uint32) {
	var candidates []*Node
	for _, child := range n.Children {
		child.Parent, child.Position = n.Key, ""
		if was, ok := old[child.Key]; ok && was.Parent == n.Key && was.Position != "" {
			candidates = append(candidates, child)
		}
	}
	inOrder := Increasing(len(candidates), func(i, j int) int { return Compare(old[candidates[i].Key], old[candidates[j].Key]) }, nil)
	for i, child := range candidates {
		if inOrder[i] {
			child.Position = old[child.Key].Position
		}
	}
	if !fillPositions(n.Children, stream) {
		for i, child := range n.Children {
			child.Position = sequence{int64(i) * step}.String()
		}
	}
	for _, child := range n.Children {
		if was, ok := old[child.Key]; ok && (was.Parent != child.Parent || was.Position != child.Position) {
			child.Implied = false
		}
	}
}

// fillPositions gives positions to the siblings that lack one, or returns false if there is no room.
func fillPositions(siblings []*Node, stream uint32) bool {
	low := ""
	for len(siblings) > 0 {
		count, high := slices.IndexFunc(siblings, func(n *Node) bool { return n.Position != "" }), ""
		if count < 0 {
			count = len(siblings)
		} else {
			high = siblings[count].Position
		}
		for _, n := range siblings[:count] {
			run := stream
			if n.Implied { // which gets the same position in every stream
				run = 0
			}
			position, ok := Between(low, high, run)
			if !ok {
				return false
			}
			n.Position, low = position, position
		}
		low, siblings = high, siblings[min(count+1, len(siblings)):]
	}
	return true
}

// Increasing marks a longest increasing subsequence of some distinct items, which compare takes by
// index. Of several it takes one with the most preferred items; preferred may be nil.
func Increasing(count int, compare func(i, j int) int, preferred func(i int) bool) []bool {
	if count == 0 {
		return nil
	}
	byRank, ranks := make([]int, count), make([]int, count)
	for i := range byRank {
		byRank[i] = i
	}
	slices.SortFunc(byRank, func(i, j int) int { return cmp.Or(compare(i, j), i-j) })
	for rank, i := range byRank {
		ranks[i] = rank + 1
	}
	// A Fenwick tree over the ranks has the heaviest subsequence that ends at or below each.
	type ending struct{ weight, index int }
	heaviest, previous := make([]ending, count+1), make([]ending, count)
	upTo := func(rank int) (best ending) {
		for ; rank > 0; rank &= rank - 1 {
			if heaviest[rank].weight > best.weight {
				best = heaviest[rank]
			}
		}
		return best
	}
	for i, rank := range ranks {
		previous[i] = upTo(rank - 1)
		here := ending{previous[i].weight + count + 1, i}
		if preferred != nil && preferred(i) {
			here.weight++
		}
		for ; rank <= count; rank += rank & -rank {
			if here.weight > heaviest[rank].weight {
				heaviest[rank] = here
			}
		}
	}
	marked := make([]bool, count)
	for at := upTo(count); at.weight > 0; at = previous[at.index] {
		marked[at.index] = true
	}
	return marked
}
