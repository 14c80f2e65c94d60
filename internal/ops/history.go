package ops

import (
	"cmp"
	"slices"
	"time"

	"oslcd/internal/fault"
	"oslcd/internal/graphdb"
	"oslcd/internal/record"
	"oslcd/internal/value"
	"oslcd/rdf"
	"oslcd/vocab"
)

// HistoryIRI returns the IRI of the resource's history.
func (r *Resource) HistoryIRI() rdf.IRI { return r.IRI + "/history" }

// A Revision is one change to a resource. It holds only what the resource itself
// has held, and names other resources, its author too, by their IRIs alone. So
// whoever may read the resource may read it.
type Revision struct {
	Version uint64
	Created bool // it is the first, and all its values are added ones
	Time    time.Time
	By      rdf.IRI // the signed-in user's person, or ""
	Edits   []Edit  // without the time of modification
	// Nodes describes the blank nodes among the values.
	Nodes rdf.Graph
}

// An Edit is what a revision did to one property. A value's Label is that of the
// link, or the name of a blank node. A link that got another label is both
// removed and added.
type Edit struct {
	Subject        rdf.Term // the resource, or a node inside it that has an IRI
	Property       rdf.IRI
	Removed, Added []Link
}

// A HistoryPage picks revisions. The zero one picks them all.
type HistoryPage struct {
	From  uint64 // the version to start with, which an earlier page gave; 0 for the latest
	Since uint64 // only those after this version
	Limit int
}

// History returns revisions of a resource, newest first, and the From of the
// page that follows, which is 0 at the end.
func (r *Reader) History(of *Resource, page HistoryPage) (revisions []Revision, next uint64, err error) {
	if page.From > of.Version {
		return nil, 0, fault.BadPageLink
	}
	next = cmp.Or(page.From, of.Version)
	for next > page.Since && (page.Limit == 0 || len(revisions) < page.Limit) {
		change, err := r.change(next)
		if err != nil {
			return nil, 0, err
		} else if change.IRI != of.IRI {
			return nil, 0, fault.BadPageLink
		}
		if change.Kind == graphdb.Created { // the log lists no triples for it
			first, err := r.view.AsOf(of.IRI, next)
			if err != nil {
				return nil, 0, err
			}
			change.Added = first.Graph
		}
		revisions, next = append(revisions, revisionOf(change)), change.Previous
	}
	if next <= page.Since {
		next = 0
	}
	return revisions, next, nil
}

// change returns an entry of the log, unless the Reader's context has ended. Each
// walk through a history reads by it, and so stops when its client has left.
func (r *Reader) change(version uint64) (*graphdb.Change, error) {
	if err := r.ctx.Err(); err != nil {
		return nil, err
	}
	return r.view.Change(version)
}

func revisionOf(change *graphdb.Change) Revision {
	revision := Revision{Version: change.Version, Created: change.Kind == graphdb.Created, Time: change.Time, By: change.Actor}
	places := map[rdf.Triple]int{}
	editOf := func(t rdf.Triple) *Edit {
		t.Object = rdf.Term{}
		if _, known := places[t]; !known {
			places[t], revision.Edits = len(revision.Edits), append(revision.Edits, Edit{Subject: t.Subject, Property: t.Predicate})
		}
		return &revision.Edits[places[t]]
	}
	self := change.IRI.Term()
	for side, g := range [...]rdf.Graph{change.Added, change.Removed} {
		ns, labels, names, reached := nodesOf(g), LabelsOf(g), NamesIn(g), map[rdf.Term]bool{}
		labelled := map[rdf.Term]rdf.Triple{} // the resource's own links, by the statements about them
		for node := range ns {
			if link, isLabel := ns.statement(node); isLabel && link.Subject == self {
				labelled[node] = link
			}
		}
		var values rdf.Graph
		for _, t := range g {
			if link, isLabel := labelled[t.Subject]; isLabel {
				values = append(values, link)
			} else if t.Subject.IsIRI() && (t.Subject != self || t.Predicate != vocab.DCModified) {
				values = append(values, t)
			}
		}
		for _, t := range record.Distinct(values) {
			link := Link{t.Object, labels[t]}
			if t.Object.IsBlank() {
				link.Label = cmp.Or(link.Label, value.Truncate(names[t.Object], MaxNameLength))
				ns.reach(reached, t.Object)
			}
			if edit := editOf(t); side == 0 {
				edit.Added = append(edit.Added, link)
			} else {
				edit.Removed = append(edit.Removed, link)
			}
		}
		revision.Nodes = append(revision.Nodes, slices.DeleteFunc(g, func(t rdf.Triple) bool { return !t.Subject.IsBlank() || !reached[t.Subject] })...)
	}
	return revision
}
