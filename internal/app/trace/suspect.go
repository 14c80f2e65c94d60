package trace

import (
	"errors"
	"slices"
	"time"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A trace link has an upstream end, such as a requirement, and a downstream end, such
// as a test. Either may hold the link. The shapes say which links become suspect
// when their upstream end changes.

// A changeTime is when a change to a record was made.
type changeTime struct {
	version  uint64
	first    bool // it is the record's creation
	logged   time.Time
	stated   time.Time // the dcterms:modified that it left
	imported bool      // stated came with the data
}

// after compares by the order of the log. If a change was imported, the log has only
// the order of the imports, so the dcterms:modified of the data decides.
func (m changeTime) after(other changeTime) bool {
	switch {
	case !m.imported && !other.imported:
		return m.version > other.version
	case !m.first && m.logged.After(other.logged):
		return true
	}
	return m.stated.After(other.stated)
}

// latest returns the time of a record's last change that passes a test, or else of its creation.
func latest(r *resource.Reader, rec *record.Record, test func(*record.Change) bool) (changeTime, error) {
	modified := rec.Value(vocab.DCModified)
	var restoration *record.Change
	for change, err := range r.View.Changes(r.Context, store.ChangeRange{Of: rec.IRI, UpTo: rec.Version, Reverse: true}) {
		if err != nil {
			return changeTime{}, err
		}
		if change.Kind == record.Created && change.Previous != 0 {
			restoration = change
			continue
		}
		if change.Kind == record.Deleted && restoration != nil { // the two count only by how they differ
			restoration.Removed, restoration.Added = graphs.Diff(change.Removed, restoration.Added)
			change = restoration
		}
		if change.Previous == 0 || test(change) {
			m := changeTime{version: change.Version, first: change.Previous == 0, logged: change.Time, stated: change.Time}
			if stated, ok := literal.ParseInstant(modified.Value()); ok && stated.UnixMilli() != change.Time.UnixMilli() {
				m.stated, m.imported = stated, true
			}
			return m, nil
		}
		if earlier := change.Removed.Object(rec.Subject(), vocab.DCModified); !earlier.IsZero() {
			modified = earlier
		}
	}
	return changeTime{}, nil // the record is new in this write
}

// lastChange returns when a resource last changed in something other than its state and
// the links that can be suspect. Otherwise each new link would flag all the older ones.
func lastChange(r *resource.Reader, upstream *resource.Resource) (changeTime, error) {
	matters := func(t rdf.Triple) bool {
		return t.Subject == upstream.Subject() && !upstream.Project.Schema.Link(t.Predicate).Suspect && !upstream.Shape.WorkflowSets(t.Predicate) &&
			t.Predicate != vocab.DCModified && t.Predicate != vocab.OSLCDiscussedBy
	}
	return latest(r, upstream.Record, func(c *record.Change) bool {
		// An import that moves only the date still says that the resource changed.
		stated, ok := literal.ParseInstant(c.Added.Object(upstream.Subject(), vocab.DCModified).Value())
		redated := ok && stated.UnixMilli() != c.Time.UnixMilli() && len(c.Added) == 1
		return redated || slices.ContainsFunc(c.Added, matters) || slices.ContainsFunc(c.Removed, matters)
	})
}

// IsSuspect reports whether the upstream end of a trace link changed after the link
// was last made, from either end, and nobody has confirmed the link since.
// A link that was imported counts as made when its holder was last modified.
func IsSuspect(r *resource.Reader, upstream *resource.Resource, other rdf.Term) (bool, error) {
	changed, err := lastChange(r, upstream)
	if err != nil {
		return false, err
	}
	return isSuspectIRI(r, upstream, changed, other)
}

func isSuspectIRI(r *resource.Reader, upstream *resource.Resource, changed changeTime, other rdf.Term) (bool, error) {
	rec, err := resource.RecordAt(r.View, other.IRI())
	switch {
	case errors.Is(err, store.ErrNotFound):
		rec = nil
	case err != nil || rec.Deleted: // a link to a deleted resource is a gap in coverage instead
		return false, err
	}
	return isSuspect(r, upstream, changed, other, rec)
}

// isSuspect is IsSuspect with the other end's record, which is nil if there is none here.
func isSuspect(r *resource.Reader, upstream *resource.Resource, changed changeTime, other rdf.Term, otherRecord *record.Record) (suspect bool, err error) {
	if !other.IsIRI() {
		return false, nil
	}
	s := upstream.Project.Schema
	for _, end := range [...]struct {
		holder    *record.Record
		target    rdf.Term
		direction shapes.Direction
	}{{upstream.Record, other, shapes.Downstream}, {otherRecord, upstream.Subject(), shapes.Upstream}} {
		isLink := func(t rdf.Triple) bool {
			return t.Object == end.target && t.Subject == end.holder.Subject() &&
				s.Link(t.Predicate).Trace == end.direction && s.TurnsSuspect(t.Predicate, upstream.Shape)
		}
		if end.holder == nil || !slices.ContainsFunc(end.holder.Graph, isLink) {
			continue
		}
		made, err := latest(r, end.holder, func(c *record.Change) bool { return slices.ContainsFunc(c.Added, isLink) })
		if err != nil || !changed.after(made) {
			return false, err
		}
		suspect = true
	}
	if !suspect {
		return false, nil
	}
	confirmed, err := confirmedVersion(r, upstream, other)
	return confirmed < changed.version, err
}

// Confirm records that a trace link still holds, so that it is not suspect until
// its upstream end, which iri names, changes again. It changes neither end.
func Confirm(w *resource.Writer, iri rdf.IRI, condition resource.Precondition, other rdf.Term) error {
	upstream, err := w.GetForChange(iri, condition)
	if err != nil {
		return err
	}
	if suspect, err := IsSuspect(w.Reader, upstream, other); err != nil || !suspect {
		return err
	}
	return putConfirmation(w, upstream, other)
}
