// Package history turns the change log into the revisions of one resource, and lists the deleted resources.
package history

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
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
	Version  uint64
	Created  bool // it is the first or a restoration, and all its values are added ones
	Restored bool // it follows a deletion
	Deleted  bool // all its values are removed ones
	Time     time.Time
	By       rdf.IRI // the signed-in user's person, or ""
	Edits    []Edit  // without the time of modification
	// Nodes describes the blank nodes among the values.
	Nodes rdf.Graph
	// Attachment is set if the Edits are those of an attachment's descriptor; see WithAttachments.
	Attachment *AttachmentChange
}

// An Edit is what a revision did to one property. A value's Label is that of the
// link, or the name of a blank node. A link that got another label is both
// removed and added.
type Edit struct {
	Subject        rdf.Term // the resource, or a node inside it that has an IRI
	Property       rdf.IRI
	Removed, Added []graphs.Link
	// OldOrder and NewOrder have all the values, if some that stayed changed places.
	OldOrder, NewOrder []graphs.Link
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
		revision := revisionOf(change)
		if err := revision.addOrders(r, change); err != nil {
			return nil, 0, err
		}
		revisions = append(revisions, revision)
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

// Summary says in a line what a revision did. Of the properties that it changed it leaves out the derived ones.
func (revision *Revision) Summary(of *resource.Resource) string {
	switch {
	case revision.Attachment != nil:
		return "Attachment " + revision.Attachment.Verb + ": " + revision.Attachment.Attachment.Name()
	case revision.Restored:
		return "Restored"
	case revision.Created:
		return "Created"
	case revision.Deleted:
		return "Deleted"
	case slices.ContainsFunc(revision.Edits, func(e Edit) bool { return e.Property == vocab.OSLCServiceProvider && e.Subject == of.Subject() }):
		return "Moved to another project"
	}
	var chosen, derived, reordered []string
	for _, edit := range revision.Edits {
		p, name := of.Shape.Property(edit.Property), of.Project.Schema.TitleOf(of.Shape, edit.Property)
		switch {
		case len(edit.Removed)+len(edit.Added) == 0:
			reordered = append(reordered, name)
		case p != nil && p.ReadOnly:
			derived = append(derived, name)
		default:
			chosen = append(chosen, name)
		}
	}
	if len(chosen) == 0 && len(reordered) > 0 {
		return "Reordered: " + strings.Join(reordered, ", ")
	}
	return "Changed: " + cmp.Or(strings.Join(append(chosen, reordered...), ", "), strings.Join(derived, ", "), "order or date")
}

// ParseFrom reads the From of a page from its link, where "" is the latest.
func ParseFrom(text string) (uint64, error) {
	from, err := strconv.ParseUint(cmp.Or(text, "0"), 10, 64)
	if err != nil {
		return 0, fault.BadPageLink
	}
	return from, nil
}

func revisionOf(change *record.Change) Revision {
	revision := Revision{Version: change.Version, Created: change.Kind == record.Created, Time: change.Time, By: change.Actor}
	revision.Restored, revision.Deleted = revision.Created && change.Previous != 0, change.Kind == record.Deleted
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
