package documents

import (
	"slices"

	"oslcd/internal/app/places"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Change is one row of a document's redline: a place, and how it differs, if at all.
type Change struct {
	// Before is nil if the place is added, and After if it is removed. What is deleted counts as removed.
	Before, After *Entry
	// Moved marks the fewest places whose moves give the new order. What is below one went with it, and is not marked.
	Moved bool
	// Properties has those in which the target differs, without its time of modification.
	Properties []rdf.IRI
}

// Entry returns After, or else Before.
func (c Change) Entry() *Entry {
	if c.After != nil {
		return c.After
	}
	return c.Before
}

// IsRearranged reports whether the place is added, removed or moved.
func (c Change) IsRearranged() bool { return c.Before == nil || c.After == nil || c.Moved }

// Differs reports whether there is anything to mark.
func (c Change) Differs() bool { return c.IsRearranged() || len(c.Properties) > 0 }

// A Comparison is a document in two configurations.
type Comparison struct {
	// Before and After have no Document and no Entries where the configuration lacks the document.
	Before, After *Outline
	// Changes has every place, also the unchanged ones, in the order of After. A removed one follows what it followed.
	Changes []Change
	// A place may count as both moved and changed.
	Added, Removed, Moved, Changed int
}

// Compare compares a document as two Readers of one transaction see it; see resource.Reader.In. It reads
// whole only the targets whose versions differ.
func Compare(before, after *resource.Reader, document rdf.IRI) (*Comparison, error) {
	c, err := CompareOutlines(before, after, document)
	if err != nil {
		return nil, err
	}
	for i := range c.Changes {
		change := &c.Changes[i]
		old, next := change.Before, change.After
		if old == nil || next == nil || old.Version == next.Version || !old.Kind.IsResource() || !next.Kind.IsResource() {
			continue
		}
		change.Properties, err = changedProperties(before, after, next.Target)
		if err != nil {
			return nil, err
		}
		if len(change.Properties) > 0 {
			c.Changed++
		}
	}
	return c, nil
}

// changedProperties goes by the sets of values. Stored blank nodes are labelled by their content.
func changedProperties(before, after *resource.Reader, target rdf.IRI) (properties []rdf.IRI, err error) {
	old, err := resource.RecordAt(before.View, target)
	if err != nil {
		return nil, err
	}
	next, err := resource.RecordAt(after.View, target)
	if err != nil {
		return nil, err
	}
	removed, added := graphs.Diff(old.Graph, next.Graph)
	for _, t := range slices.Concat(added, removed) {
		if t.Subject == next.Subject() && t.Predicate != vocab.DCModified && !slices.Contains(properties, t.Predicate) {
			properties = append(properties, t.Predicate)
		}
	}
	return properties, nil
}

// CompareOutlines is Compare without the changes to the targets.
func CompareOutlines(before, after *resource.Reader, document rdf.IRI) (*Comparison, error) {
	old, oldErr := Read(before, document)
	next, nextErr := Read(after, document)
	switch {
	case oldErr != nil && !resource.IsAbsent(oldErr):
		return nil, oldErr
	case nextErr != nil && (oldErr != nil || !resource.IsAbsent(nextErr)):
		return nil, nextErr
	case oldErr != nil:
		old = new(Outline)
	case nextErr != nil:
		next = new(Outline)
	}
	m := match(old.Entries, next.Entries)
	m.findMoves()
	c := &Comparison{Before: old, After: next, Changes: m.changes()}
	for _, change := range c.Changes {
		switch {
		case change.Before == nil:
			c.Added++
		case change.After == nil:
			c.Removed++
		case change.Moved:
			c.Moved++
		}
	}
	return c, nil
}

const none = -1

// A matching pairs the entries of two outlines, by their indexes.
type matching struct {
	old, next     []Entry
	toNext, toOld []int  // none for an entry that only its side has
	moved         []bool // by the index in next
}

// match pairs the entries that have one key and one target, and then, in order, the others that have one target.
func match(old, next []Entry) *matching {
	m := &matching{old, next, slices.Repeat([]int{none}, len(old)), slices.Repeat([]int{none}, len(next)), make([]bool, len(next))}
	type identity struct {
		key    string
		target rdf.IRI
	}
	for _, identify := range [...]func(*Entry) identity{
		func(e *Entry) identity { return identity{e.Key, e.Target} },
		func(e *Entry) identity { return identity{"", e.Target} },
	} {
		waiting := map[identity][]int{}
		for i := range old {
			if id := identify(&old[i]); m.toNext[i] == none && old[i].Kind != Deleted {
				waiting[id] = append(waiting[id], i)
			}
		}
		for j := range next {
			id := identify(&next[j])
			if found := waiting[id]; m.toOld[j] == none && next[j].Kind != Deleted && len(found) > 0 {
				m.toNext[found[0]], m.toOld[j], waiting[id] = j, found[0], found[1:]
			}
		}
	}
	return m
}

// pairedAncestors returns the index of each entry's nearest ancestor that the other side has too, or none.
// So adding or removing a heading does not move what is below it.
func pairedAncestors(entries []Entry, pairs []int) []int {
	ancestors := make([]int, len(entries))
	var open []int
	for i := range entries {
		for len(open) > 0 && open[len(open)-1]+entries[open[len(open)-1]].Below < i {
			open = open[:len(open)-1]
		}
		ancestors[i] = none
		if len(open) > 0 {
			ancestors[i] = open[len(open)-1]
		}
		if pairs[i] != none {
			open = append(open, i)
		}
	}
	return ancestors
}

// findMoves marks the entries that have another parent, and among those that kept theirs, the fewest that are out of order.
func (m *matching) findMoves() {
	oldParents, nextParents := pairedAncestors(m.old, m.toNext), pairedAncestors(m.next, m.toOld)
	siblings := map[int][]int{}
	for j, i := range m.toOld {
		if i == none {
			continue
		}
		parent := nextParents[j]
		if parent != none {
			parent = m.toOld[parent]
		}
		m.moved[j] = parent != oldParents[i]
		if !m.moved[j] {
			siblings[parent] = append(siblings[parent], j)
		}
	}
	for _, group := range siblings {
		// Of two that changed places, the one that somebody moved has another position.
		untouched := func(k int) bool {
			next := &m.next[group[k]]
			return next.Implied || next.Position == m.old[m.toOld[group[k]]].Position
		}
		for k, inOrder := range places.Increasing(len(group), func(a, b int) int { return m.toOld[group[a]] - m.toOld[group[b]] }, untouched) {
			m.moved[group[k]] = !inOrder
		}
	}
}

func (m *matching) changes() []Change {
	removed := map[int][]Change{} // by the index in next that they follow
	m.collectRemoved(removed, 0, len(m.old), none)
	changes := slices.Grow(removed[none], len(m.next))
	for j, i := range m.toOld {
		if i != none {
			changes = append(changes, Change{Before: &m.old[i], After: &m.next[j], Moved: m.moved[j]})
		} else if m.next[j].Kind != Deleted {
			changes = append(changes, Change{After: &m.next[j]})
		}
		changes = append(changes, removed[j]...)
	}
	return changes
}

// collectRemoved goes through a range of the old entries, which follow an entry of next.
func (m *matching) collectRemoved(removed map[int][]Change, from, to, last int) {
	for i := from; i < to; i++ {
		switch j := m.toNext[i]; {
		case j == none && m.old[i].Kind == Deleted:
		case j == none:
			removed[last] = append(removed[last], Change{Before: &m.old[i]})
		case m.moved[j]:
			m.collectRemoved(removed, i+1, i+1+m.old[i].Below, j)
			i += m.old[i].Below
		default:
			last = j
		}
	}
}
