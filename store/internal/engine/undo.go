package engine

import (
	"maps"
	"slices"

	"oslcd/internal/base/codec"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store/record"
)

// setModification makes e the change from one graph to another.
func (e *entry) setModification(subject rdf.Term, before, after rdf.Graph) {
	e.Kind, e.hasRuns = record.Modified, true
	e.Removed, e.Added = graphs.Diff(before, after)
	positionOf := positionFinder(after)
	removed, next, goesBack := e.Removed, 0, false
	for _, t := range before {
		position := -1
		switch {
		case len(removed) > 0 && removed[0] == t:
			removed = removed[1:]
		case next < len(after) && after[next] == t:
			position = next
			next++
		default:
			position = positionOf(t)
			goesBack = goesBack || position < next
			next = position + 1
		}
		e.addToRuns(position)
	}
	if goesBack {
		e.Reordered = reordered(subject, after, e.runs)
	}
}

func (e *entry) addToRuns(position int) {
	if n := len(e.runs); n > 0 {
		last := &e.runs[n-1]
		if position < 0 && last.start < 0 || last.start >= 0 && last.start+last.length == position {
			last.length++
			return
		}
	}
	e.runs = append(e.runs, run{position, 1})
}

// positionFinder returns a function that finds a triple of g.
func positionFinder(g rdf.Graph) func(rdf.Triple) int {
	if len(g) <= graphs.SmallGraph {
		return func(t rdf.Triple) int { return slices.Index(g, t) }
	}
	positions := make(map[rdf.Triple]int, len(g))
	for i, t := range g {
		positions[t] = i
	}
	return func(t rdf.Triple) int { return positions[t] }
}

// reordered returns the subject's properties whose remaining values are in another order after a change.
func reordered(subject rdf.Term, after rdf.Graph, runs []run) (properties []rdf.IRI) {
	latest := map[rdf.IRI]int{}
	for _, r := range runs {
		for at := r.start; r.start >= 0 && at < r.start+r.length; at++ {
			t := &after[at]
			if t.Subject != subject {
				continue
			}
			if at < latest[t.Predicate] && !slices.Contains(properties, t.Predicate) {
				properties = append(properties, t.Predicate)
			}
			latest[t.Predicate] = at
		}
	}
	return properties
}

// An undoer takes a graph back through its changes, newest first. It moves positions rather than
// triples, and copies the graph only once, at the end.
type undoer struct {
	subject      rdf.Term
	triples      rdf.Graph
	order, spare []int32   // positions in triples
	unordered    netChange // the changes of format 1, which are older than all others
}

func newUndoer(r *record.Record) *undoer {
	u := &undoer{subject: r.Subject()}
	u.reset(r.Graph)
	return u
}

func (u *undoer) reset(g rdf.Graph) {
	u.triples, u.order, u.unordered = slices.Clip(g), u.order[:0], netChange{}
	for i := range g {
		u.order = append(u.order, int32(i))
	}
}

func (u *undoer) undo(e *entry) error {
	switch {
	case e.Kind != record.Modified:
		u.reset(e.Removed)
		return nil
	case !e.hasRuns:
		u.unordered.prepend(&e.Change)
		return nil
	}
	removed, before := len(u.triples), u.spare[:0]
	u.triples = append(u.triples, e.Removed...)
	for _, r := range e.runs {
		switch {
		case r.start >= 0 && r.length <= len(u.order)-r.start:
			before = append(before, u.order[r.start:r.start+r.length]...)
		case r.start < 0 && r.length <= len(u.triples)-removed:
			for range r.length {
				before = append(before, int32(removed))
				removed++
			}
		default:
			return codec.ErrMalformed
		}
	}
	u.order, u.spare = before, u.order
	return nil
}

// graph returns the triples from before the changes that were undone.
func (u *undoer) graph() (g rdf.Graph) {
	g = slices.Grow(g, len(u.order))
	for _, position := range u.order {
		g = append(g, u.triples[position])
	}
	if u.unordered.added == nil {
		return g
	}
	// Normalize's order, which readers rely on, has the subject's own triples first.
	var own, others rdf.Graph
	for _, t := range append(graphs.Without(g, slices.Collect(maps.Keys(u.unordered.added))), u.unordered.removed...) {
		if t.Subject == u.subject {
			own = append(own, t)
		} else if !t.Subject.IsZero() {
			others = append(others, t)
		}
	}
	return append(own, others...)
}

// A netChange is the combined effect of consecutive changes to one record.
type netChange struct {
	added     map[rdf.Triple]bool
	removed   rdf.Graph // a triple that an earlier one of the changes added is replaced by the zero Triple
	removedAt map[rdf.Triple]int
}

// prepend includes the change before those that are combined so far.
func (n *netChange) prepend(c *record.Change) {
	if n.added == nil {
		n.added, n.removedAt = map[rdf.Triple]bool{}, map[rdf.Triple]int{}
	}
	for _, t := range c.Added {
		if at, ok := n.removedAt[t]; ok {
			n.removed[at] = rdf.Triple{}
			delete(n.removedAt, t)
		} else {
			n.added[t] = true
		}
	}
	for _, t := range c.Removed {
		n.removedAt[t] = len(n.removed)
		n.removed = append(n.removed, t)
	}
}
