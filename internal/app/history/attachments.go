package history

import (
	"cmp"
	"slices"

	"oslcd/internal/app/attachments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
	"oslcd/vocab"
)

// An AttachmentChange is what a revision did to an attachment. The resource's own values stayed as they were.
type AttachmentChange struct {
	Verb string // attached, replaced, renamed, described or removed
	// Attachment is as the change left it or, if it was removed, as it last was.
	Attachment attachments.Attachment
}

// WithAttachments is Revisions with the changes to the resource's attachments among them.
func WithAttachments(r *resource.Reader, of *resource.Resource, page Page) (revisions []Revision, next uint64, err error) {
	live, err := attachments.List(r, of)
	if err != nil {
		return nil, 0, err
	}
	iris := r.DeletedParts(of)
	for _, a := range live {
		iris = append(iris, a.IRI)
	}
	if iris == nil {
		return Revisions(r, of, page)
	}
	slices.Sort(iris)
	changes, err := latestChanges(r, append(slices.Compact(iris), of.IRI), page)
	if err != nil {
		return nil, 0, err
	}
	if page.From > page.Since && (len(changes) == 0 || changes[0].Version != page.From) {
		return nil, 0, fault.BadPageLink
	}
	if page.Limit > 0 && len(changes) > page.Limit {
		changes, next = changes[:page.Limit], changes[page.Limit].Version
	}
	for _, change := range changes {
		read := attachmentRevision
		if change.IRI == of.IRI {
			read = func(r *resource.Reader, change *record.Change) ([]Revision, error) {
				own, _, err := Revisions(r, of, Page{From: change.Version, Limit: 1})
				return own, err
			}
		}
		one, err := read(r, change)
		if err != nil {
			return nil, 0, err
		}
		revisions = append(revisions, one...)
	}
	return revisions, next, nil
}

// latestChanges returns, newest first and without triples, at least one more change of some records than a page holds, if there are so many.
func latestChanges(r *resource.Reader, iris []rdf.IRI, page Page) (changes []*record.Change, err error) {
	for _, iri := range iris {
		count := 0
		for change, err := range r.View.Changes(r.Context, store.ChangeRange{Of: iri, After: page.Since, UpTo: page.From, Reverse: true, OmitTriples: true}) {
			if err != nil {
				return nil, err
			}
			changes = append(changes, change)
			count++
			if page.Limit > 0 && count > page.Limit {
				break
			}
		}
	}
	slices.SortFunc(changes, func(a, b *record.Change) int { return cmp.Compare(b.Version, a.Version) })
	return changes, nil
}

// attachmentRevision returns the revision that a change to a descriptor is.
func attachmentRevision(r *resource.Reader, brief *record.Change) (revisions []Revision, err error) {
	for change, err := range r.View.Changes(r.Context, store.ChangeRange{Of: brief.IRI, After: brief.Version - 1, UpTo: brief.Version, Reverse: true}) {
		if err != nil {
			return nil, err
		}
		if len(change.Removed)+len(change.Added) == 0 { // it has only moved with its resource
			continue
		}
		a, version := attachments.Attachment{AuthoredPart: resource.AuthoredPart{Record: new(record.Record)}}, change.Version
		if change.Kind == record.Deleted {
			version = change.Previous
		}
		if err := r.View.Load(a.Record, store.Key{IRI: change.IRI, Revision: version}, nil); err != nil {
			return nil, err
		}
		edits := slices.DeleteFunc(revisionOf(change).Edits, func(e Edit) bool { return !slices.Contains(shownOfDescriptor, e.Property) })
		revisions = append(revisions, Revision{
			Version: change.Version, Time: change.Time, By: change.Actor, Edits: edits, Attachment: &AttachmentChange{verbOf(change.Kind, edits), a},
		})
	}
	return revisions, nil
}

var shownOfDescriptor = []rdf.IRI{vocab.DCTitle, vocab.DCDescription, terms.DCFormat, terms.OwnMediaType, terms.OSLCAttachmentSize, terms.OwnSHA256}

func verbOf(kind record.ChangeKind, edits []Edit) string {
	switch {
	case kind == record.Created:
		return "attached"
	case kind == record.Deleted:
		return "removed"
	case slices.ContainsFunc(edits, func(e Edit) bool { return e.Property != vocab.DCTitle && e.Property != vocab.DCDescription }):
		return "replaced"
	case slices.ContainsFunc(edits, func(e Edit) bool { return e.Property == vocab.DCTitle }):
		return "renamed"
	}
	return "described"
}
