// Package history turns the change log of one resource into revisions.
package history

import (
	"cmp"
	"slices"
	"time"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A Revision is one change to a resource. It contains only values that the resource itself has had,
// and refers to other resources, including its author, only by IRI. So whoever may read the
// resource may read its revisions.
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
	Removed, Added []graphs.Link
}

// A Page selects revisions. The zero Page selects all.
type Page struct {
	From  uint64 // the version to start with, which an earlier page gave; 0 for the latest
	Since uint64 // only those after this version
	Limit int
}

// Revisions returns revisions of a resource, newest first, and the From of the
// page that follows, which is 0 at the end.
func Revisions(r *resource.Reader, of *resource.Resource, page Page) (revisions []Revision, next uint64, err error) {
	if page.From > of.Version {
		return nil, 0, fault.BadPageLink
	}
	next = cmp.Or(page.From, of.Version)
	if next <= page.Since {
		return nil, 0, nil
	}
	for change, err := range r.View.Changes(r.Context, store.ChangeRange{Of: of.IRI, After: page.Since, UpTo: next, Reverse: true}) {
		if err != nil {
			return nil, 0, err
		}
		if change.Version != next {
			break
		}
		revisions = append(revisions, revisionOf(change))
		next = change.Previous
		if len(revisions) == page.Limit {
			break
		}
	}
	switch {
	case revisions == nil: // page.From is no version of this resource
		return nil, 0, fault.BadPageLink
	case next <= page.Since:
		next = 0
	}
	return revisions, next, nil
}

func revisionOf(change *record.Change) Revision {
	revision := Revision{Version: change.Version, Created: change.Kind == record.Created, Time: change.Time, By: change.Actor}
	editIndex := map[rdf.Triple]int{}
	editOf := func(t rdf.Triple) *Edit {
		t.Object = rdf.Term{}
		if _, known := editIndex[t]; !known {
			editIndex[t] = len(revision.Edits)
			revision.Edits = append(revision.Edits, Edit{Subject: t.Subject, Property: t.Predicate})
		}
		return &revision.Edits[editIndex[t]]
	}
	self := change.IRI.Term()
	for side, g := range [...]rdf.Graph{change.Added, change.Removed} {
		nodes, labels, names, reached := graphs.NodesOf(g), graphs.LabelsOf(g), graphs.NamesIn(g), map[rdf.Term]bool{}
		labelled := map[rdf.Term]rdf.Triple{} // the resource's own links, by the statements about them
		for node := range nodes {
			if link, isLabel := nodes.Statement(node); isLabel && link.Subject == self {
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
		for _, t := range graphs.Distinct(values) {
			link := graphs.Link{Target: t.Object, Label: labels[t]}
			if t.Object.IsBlank() {
				link.Label = cmp.Or(link.Label, literal.Truncate(names[t.Object], resource.MaxNameLength))
				nodes.Reach(reached, t.Object)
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
