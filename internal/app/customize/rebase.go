package customize

import (
	"slices"

	"oslcd/internal/shapes"
)

// Rebase returns the changes that turned base into d, applied to a workflow that someone else has
// changed since. Where both changed one field, d's value counts.
func (d *Draft) Rebase(base Draft, current *shapes.Workflow) Draft {
	r := rebase{mine: d, base: &base, current: current, merged: DraftOf(current)}
	for _, s := range d.States {
		r.mergeState(s)
	}
	for _, old := range base.Actions {
		if d.action(old.ID) == nil {
			r.merged.Actions = slices.DeleteFunc(r.merged.Actions, func(a Action) bool { return a.ID == old.ID })
		}
	}
	for _, a := range d.Actions {
		r.mergeAction(a)
	}
	if d.Initial != base.Initial {
		r.merged.Initial = r.id(d.Initial)
	}
	if !slices.EqualFunc(d.States, base.States, func(a, b State) bool { return a.ID == b.ID }) {
		r.orderStates()
	}
	return r.merged
}

type rebase struct {
	mine, base *Draft
	current    *shapes.Workflow
	merged     Draft
}

// id returns the present ID of a state, which may have been renamed, or removed in favour of another.
func (r *rebase) id(old string) string {
	if s := r.current.State(old); s != nil {
		return s.Status
	}
	return old
}

func (r *rebase) mergeState(s State) {
	old, theirs := r.base.State(s.ID), r.merged.State(r.id(s.ID))
	switch {
	case old == nil:
		r.merged.States = append(r.merged.States, s)
	case theirs == nil || theirs.ID != s.ID && r.base.State(theirs.ID) != nil: // they have removed it
	default:
		theirs.Name, theirs.Stage = pick(old.Name, s.Name, theirs.Name), pick(old.Stage, s.Stage, theirs.Stage)
		theirs.Removed, theirs.MoveTo = s.Removed, r.id(s.MoveTo)
	}
}

func (r *rebase) mergeAction(a Action) {
	old, theirs := r.base.action(a.ID), r.merged.action(a.ID)
	if old == nil {
		r.merged.Actions = append(r.merged.Actions, Action{ID: a.ID})
		old, theirs = new(Action), &r.merged.Actions[len(r.merged.Actions)-1]
	} else if theirs == nil {
		return
	}
	theirs.Name, theirs.To = pick(old.Name, a.Name, theirs.Name), r.id(pick(old.To, a.To, theirs.To))
	for _, id := range old.From {
		if !slices.Contains(a.From, id) {
			theirs.From = slices.DeleteFunc(theirs.From, func(from string) bool { return from == r.id(id) })
		}
	}
	for _, id := range a.From {
		if !slices.Contains(old.From, id) && !slices.Contains(theirs.From, r.id(id)) {
			theirs.From = append(theirs.From, r.id(id))
		}
	}
}

// orderStates puts the states in my order. One that only they have follows the one that it follows now.
func (r *rebase) orderStates() {
	rank, last := map[string]int{}, -1
	for _, s := range r.merged.States {
		if i := slices.IndexFunc(r.mine.States, func(mine State) bool { return r.id(mine.ID) == s.ID }); i >= 0 {
			last = i
		}
		rank[s.ID] = last
	}
	slices.SortStableFunc(r.merged.States, func(a, b State) int { return rank[a.ID] - rank[b.ID] })
}

func pick[T comparable](base, mine, theirs T) T {
	if mine != base {
		return mine
	}
	return theirs
}
