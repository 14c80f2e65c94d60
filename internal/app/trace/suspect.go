package trace

import (
	"errors"
	"slices"

	"oslcd/internal/app/history"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/graphs"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
)

// A Suspect is a trace link whose upstream end changed after the link was last made, from either
// end, and that nobody has confirmed since. An imported link counts as made when its holder was last modified.
// So is one that a merge has brought, and that did not hold in its source for the content that the upstream end now has.
type Suspect struct {
	Upstream, Downstream rdf.IRI
	// Since is the last version of the log at which the link held, and Changed that of the upstream end's last change, or of a later merge that flagged it.
	Since, Changed uint64
}

// A linkState is what decides whether the link between two ends is suspect.
type linkState struct {
	changed   changeTime // the upstream end
	stated    bool       // an end has a link that can turn suspect
	isCurrent bool       // one was made after the change
	made      uint64     // the version of the latest
	confirmed confirmation
}

func (s *linkState) add(made changeTime) {
	s.stated, s.made = true, max(s.made, made.version)
	s.isCurrent = s.isCurrent || !s.changed.outdates(made)
}

// isFlagged reports whether a merge has flagged the link, and nobody has made or confirmed it since.
func (s *linkState) isFlagged() bool { return s.confirmed.isFlag() && s.made <= s.confirmed.version }

func (s *linkState) isSuspect() bool {
	return s.stated && (s.isFlagged() || !s.isCurrent && s.confirmed.version < s.changed.version)
}

// turned is Suspect.Changed.
func (s *linkState) turned() uint64 {
	if s.isFlagged() {
		return max(s.changed.version, s.confirmed.version)
	}
	return s.changed.version
}

// since is Suspect.Since. A link that its date makes suspect may have been logged after the change.
func (s *linkState) since() uint64 {
	if s.isFlagged() {
		return s.confirmed.since
	}
	return min(max(s.made, s.confirmed.version), s.changed.version-1)
}

// An upstreamEnd reads the states of one resource's links from the log.
type upstreamEnd struct {
	*resource.Resource
	reader  *resource.Reader
	changed changeTime
}

func readUpstreamEnd(r *resource.Reader, res *resource.Resource) (upstreamEnd, error) {
	changed, err := lastChange(r, res)
	return upstreamEnd{res, r, changed}, err
}

// stateOf returns the state of the link to another end. That is no link if the end is a heading, a note
// or the resource itself, or is this server's but deleted, missing or hidden.
func (u upstreamEnd) stateOf(other rdf.IRI) (linkState, error) {
	state := linkState{changed: u.changed}
	if other == "" || other == u.IRI || u.IsText() {
		return state, nil
	}
	rec, err := resource.RecordAt(u.reader.View, other)
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return state, err
	}
	if baseurl.IsLocal(resource.DescribedIRI(other)) {
		if res := u.reader.ResourceOf(rec); res == nil || rec.Deleted || res.IsText() {
			return state, nil
		}
	}
	if err := u.addLinks(&state, u.Record, other, shapes.Downstream); err != nil {
		return state, err
	}
	if err := u.addLinks(&state, rec, u.IRI, shapes.Upstream); err != nil || !state.stated {
		return state, err
	}
	streams, err := lineageOf(u.reader, u.Project.Key)
	state.confirmed = streams.confirmed(storedIn(u.reader.View), pairOf(u.IRI, other))
	return state, err
}

// addLinks adds the links that one end holds.
func (u upstreamEnd) addLinks(state *linkState, holder *record.Record, target rdf.IRI, direction shapes.Direction) error {
	s := u.Project.Schema
	for _, link := range holder.Graph {
		if link.Object.IRI() != target || link.Subject != holder.Subject() || s.Link(link.Predicate).Trace != direction || !s.TurnsSuspect(link.Predicate, u.Shape) {
			continue
		}
		made, err := latest(u.reader, holder, func(c *record.Change) bool { return slices.Contains(c.Added, link) })
		if err != nil {
			return err
		}
		state.add(made)
	}
	return nil
}

// downstream returns the other ends of the resource's downstream links.
func (u upstreamEnd) downstream() (others []rdf.IRI, err error) {
	s := u.Project.Schema
	for _, t := range u.Graph {
		if t.Subject == u.Subject() && t.Object.IsIRI() && s.Link(t.Predicate).Trace == shapes.Downstream {
			others = append(others, t.Object.IRI())
		}
	}
	var holders query.Or
	for _, property := range s.TraceLinks() {
		if s.Link(property).Trace == shapes.Upstream {
			holders = append(holders, query.Equals(property, u.Subject()))
		}
	}
	held := graphs.SetOf(others)
	err = eachRecord(u.reader, holders, new(store.PropertySet), func(rec *record.Record) error {
		if !held[rec.IRI] {
			others = append(others, rec.IRI)
		}
		return nil
	})
	slices.Sort(others)
	return slices.Compact(others), err
}

// IsSuspect reports whether a trace link is a Suspect.
func IsSuspect(r *resource.Reader, upstream *resource.Resource, other rdf.Term) (bool, error) {
	u, err := readUpstreamEnd(r, upstream)
	if err != nil {
		return false, err
	}
	state, err := u.stateOf(other.IRI())
	return state.isSuspect(), err
}

// MadeSuspect returns the links that a change of the log made suspect, and that still are. A link that was
// suspect before it is not among them. The Reader must be in the change's stream. The change needs no triples.
func MadeSuspect(r *resource.Reader, change *record.Change) (made []Suspect, err error) {
	res, err := r.Get(change.IRI)
	if resource.IsAbsent(err) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	var previous uint64 // the change of content before this one
	counts := false
	err = walkHistory(r, res.Record, func(c *record.Change, at changeTime) bool {
		isContent := at.first || changesContent(res, c)
		if c.Version < change.Version && isContent {
			previous = c.Version
		}
		counts = counts || c.Version == change.Version && isContent
		return c.Version > change.Version || counts && previous == 0
	})
	if err != nil || !counts {
		return nil, err
	}
	u, err := readUpstreamEnd(r, res)
	if err != nil {
		return nil, err
	}
	others, err := u.downstream()
	if err != nil {
		return nil, err
	}
	for _, other := range others {
		state, err := u.stateOf(other)
		if err != nil {
			return nil, err
		}
		if since := state.since(); state.isSuspect() && previous <= since && since < change.Version {
			made = append(made, Suspect{res.IRI, resource.DescribedIRI(other), since, state.turned()})
		}
	}
	return made, nil
}

// WhatChanged returns how a resource's content differs from what it was at a Suspect's Since. There
// is nothing if the change was undone, or was made before the resource was imported.
func WhatChanged(r *resource.Reader, upstream *resource.Resource, since uint64) (edits []history.Edit, err error) {
	var removed, added rdf.Graph
	err = walkHistory(r, upstream.Record, func(c *record.Change, at changeTime) bool {
		if c.Version <= since || at.first {
			return false
		}
		// What a later change removed cancels what this one added, and the reverse.
		removed, added = append(graphs.Without(removed, c.Added), graphs.Without(c.Removed, added)...),
			append(graphs.Without(added, c.Removed), graphs.Without(c.Added, removed)...)
		return true
	})
	editOf := func(property rdf.IRI) *history.Edit {
		at := slices.IndexFunc(edits, func(e history.Edit) bool { return e.Property == property })
		if at < 0 {
			at, edits = len(edits), append(edits, history.Edit{Subject: upstream.Subject(), Property: property})
		}
		return &edits[at]
	}
	for i, t := range slices.Concat(removed, added) {
		if !isContent(upstream, t) {
			continue
		}
		e := editOf(t.Predicate)
		if i < len(removed) {
			e.Removed = append(e.Removed, graphs.Link{Target: t.Object})
		} else {
			e.Added = append(e.Added, graphs.Link{Target: t.Object})
		}
	}
	return edits, err
}
