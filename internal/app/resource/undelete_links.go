package resource

import (
	"errors"
	"slices"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
)

// removedLinks are some links that one change took from a record.
type removedLinks struct {
	links      rdf.Graph
	holder     rdf.IRI
	revision   uint64 // the holder's last one that had them
	withHolder bool   // the change deleted the holder
}

// restoreIncoming gives another resource back its links to the restored one.
func (s *restorer) restoreIncoming(removed removedLinks) error {
	holder, err := s.Get(removed.holder)
	isDeleted := errors.Is(err, fault.ResourceDeleted)
	switch {
	case isDeleted && removed.withHolder: // the links come back with it
		return nil
	case isDeleted:
		holder, err = s.lastResource(removed.holder)
	}
	if IsAbsent(err) {
		return nil
	} else if err != nil {
		return err
	}
	e := newEdit(s.Writer, holder)
	for _, link := range removed.links {
		switch {
		case removed.withHolder && !holder.endsWithTarget(link.Predicate) || slices.Contains(e.after.Values[link.Predicate], link.Object):
		case isDeleted:
			s.skip(fault.LinkHolderDeleted, link)
		case s.MayChange(holder) != nil:
			s.skip(fault.LinkHolderReadOnly, link)
		default:
			if err := s.putBack(e, link, s.Shape, removed.revision); err != nil {
				return err
			}
		}
	}
	if !slices.ContainsFunc(e.after.Order, e.changed) {
		return nil
	}
	if err := e.checkRestored(); err != nil {
		return err
	}
	_, err = e.store(Update{})
	return err
}

// restoreOutgoing gives the restored resource back its links to those that were deleted
// before it in the same write, and are back already. The others bring the link when they return.
func (s *restorer) restoreOutgoing(e *edit, removed removedLinks) error {
	for _, link := range removed.links {
		if !s.endsWithTarget(link.Predicate) || slices.Contains(e.after.Values[link.Predicate], link.Object) {
			continue
		}
		rec, err := RecordAt(s.all, link.Object.IRI())
		if errors.Is(err, store.ErrNotFound) {
			continue
		} else if err != nil {
			return err
		}
		if target := s.ResourceOf(rec); target != nil && !target.Deleted {
			if err := s.putBack(e, link, target.Shape, removed.revision); err != nil {
				return err
			}
		}
	}
	return nil
}

// putBack adds a link as a revision of its holder had it, in its place and with its label, or notes why it cannot.
func (s *restorer) putBack(e *edit, link rdf.Triple, target *shapes.Shape, revision uint64) error {
	values := e.after.Values[link.Predicate]
	switch p := e.shape.Property(link.Predicate); {
	case p == nil:
	case p.MustExist && !p.Admits(target):
		s.skip(fault.LinkNoLongerAllowed, link)
		return nil
	case !p.Many && len(values) > 0:
		s.skip(fault.LinkReplaced, link)
		return nil
	}
	var old record.Record
	if err := s.all.Load(&old, store.Key{IRI: e.old.IRI, Revision: revision}, nil); err != nil {
		return err
	}
	at, err := s.placeOf(link, values, &old)
	if err != nil {
		return err
	}
	e.after.Set(link.Predicate, slices.Insert(slices.Clone(values), at, link.Object)...)

	_, inner := graphs.Split(old.Graph, e.self)
	nodes, present, reached := graphs.NodesOf(inner), graphs.NodesOf(e.inner), map[rdf.Term]bool{}
	nodes.Reach(reached, link.Object)
	for node := range nodes {
		if labelled, ok := nodes.Statement(node); ok && labelled == link {
			nodes.Reach(reached, node)
		}
	}
	e.inner = append(e.inner, slices.DeleteFunc(inner, func(t rdf.Triple) bool { return !reached[t.Subject] || present[t.Subject] != nil })...)
	return nil
}

// placeOf returns where among a property's values a link belongs: between its neighbours in the
// holder's revision that last had it. Values that this lacks may have been removed before and
// restored since, so a few earlier revisions can decide on which side of those it was.
func (r *Reader) placeOf(link rdf.Triple, values []rdf.Term, old *record.Record) (int, error) {
	const maxEarlier = 64
	first, last := narrowPlace(link, values, 0, len(values), old.Graph)
	earlier := 0
	for c, err := range r.all.Changes(r.Context, store.ChangeRange{Of: old.IRI, UpTo: old.Version, Reverse: true}) {
		earlier++
		if err != nil || first == last || earlier > maxEarlier {
			return first, err
		}
		undecided := graphs.SetOf(values[first:last])
		if !slices.ContainsFunc(c.Removed, func(t rdf.Triple) bool { return t.Predicate == link.Predicate && undecided[t.Object] }) {
			continue
		}
		var before record.Record
		if err := r.all.Load(&before, store.Key{IRI: old.IRI, Revision: c.Previous}, nil); err != nil {
			return 0, err
		}
		first, last = narrowPlace(link, values, first, last, before.Graph)
	}
	return first, nil
}

// narrowPlace narrows a range of places among values to those between the nearest values that a graph has on either side of a link.
func narrowPlace(link rdf.Triple, values []rdf.Term, first, last int, g rdf.Graph) (int, int) {
	order := slices.Collect(g.Objects(link.Subject, link.Predicate))
	at := slices.Index(order, link.Object)
	if at < 0 {
		return first, last
	}
	places := make(map[rdf.Term]int, last-first)
	for i := first; i < last; i++ {
		places[values[i]] = i
	}
	for _, v := range slices.Backward(order[:at]) {
		if i, ok := places[v]; ok {
			first = i + 1
			break
		}
	}
	for _, v := range order[at+1:] {
		if i, ok := places[v]; ok && i >= first {
			return first, i
		}
	}
	return first, last
}
