package trace

import (
	"slices"
	"time"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A changeTime is when a change to a record was made.
type changeTime struct {
	version  uint64
	logged   int64 // in Unix milliseconds
	stated   int64 // the dcterms:modified that it left
	first    bool  // it is the record's creation
	imported bool  // stated came with the data
}

// timeOf returns the time of a change that was logged at one time, and left a date that may be another.
func timeOf(version uint64, logged time.Time, date rdf.Term) changeTime {
	m := changeTime{version: version, logged: logged.UnixMilli(), stated: logged.UnixMilli()}
	if stated, ok := literal.ParseInstant(date.Value()); ok && stated.UnixMilli() != m.logged {
		m.stated, m.imported = stated.UnixMilli(), true
	}
	return m
}

// after compares by the order of the log. If a change was imported, the log has only
// the order of the imports, so the dates in the data decide.
func (m changeTime) after(other changeTime) bool {
	switch {
	case m.first: // the order within one import means nothing
	case !m.imported && !other.imported:
		return m.version > other.version
	case m.logged > other.logged:
		return true
	}
	return m.stated > other.stated
}

// outdates reports whether the last change of an upstream end makes a link suspect. A link may be imported before
// its target, so a creation counts only if it brings a date of modification.
func (m changeTime) outdates(link changeTime) bool { return (!m.first || m.imported) && m.after(link) }

func (m changeTime) time() time.Time { return time.UnixMilli(m.stated).UTC() }

// walkHistory visits a record's changes, newest first, until visit returns false. The last is the creation, which
// may lack its triples. A deletion and its restoration are one change, by how they differ.
func walkHistory(r *resource.Reader, rec *record.Record, visit func(*record.Change, changeTime) bool) error {
	changes := store.ChangeRange{Of: rec.IRI, UpTo: rec.Version, Reverse: true, OmitTriples: true}
	for newest, err := range r.View.Changes(r.Context, changes) {
		if err != nil {
			return err
		}
		changes.OmitTriples = newest.Previous == 0 // most records never change, and this is much quicker
		break
	}
	modified := rec.Value(vocab.DCModified)
	var restoration *record.Change
	for change, err := range r.View.Changes(r.Context, changes) {
		if err != nil {
			return err
		}
		if change.Kind == record.Created && change.Previous != 0 {
			restoration = change
			continue
		}
		if change.Kind == record.Deleted && restoration != nil {
			restoration.Removed, restoration.Added = graphs.Diff(change.Removed, restoration.Added)
			change = restoration
		}
		at := timeOf(change.Version, change.Time, modified)
		at.first = change.Previous == 0
		if !visit(change, at) {
			break
		}
		if earlier := change.Removed.Object(rec.Subject(), vocab.DCModified); !earlier.IsZero() {
			modified = earlier
		}
	}
	return nil
}

// latest returns the time of a record's last change that passes a test, or else of its creation. It is
// zero for a record that is new in this write.
func latest(r *resource.Reader, rec *record.Record, test func(*record.Change) bool) (found changeTime, err error) {
	err = walkHistory(r, rec, func(c *record.Change, at changeTime) bool {
		found = at
		return !test(c)
	})
	return found, err
}

// isContent reports whether a triple is one whose change makes a resource's links suspect. Its trace links
// are not, or each new link would flag all the older ones. Nor is how a change request is planned.
func isContent(res *resource.Resource, t rdf.Triple) bool {
	switch {
	case t.Subject != res.Subject(), t.Predicate == vocab.OSLCServiceProvider, t.Predicate == vocab.OSLCInstanceShape: // which a move changes
		return false
	case res.Shape.Is(vocab.CMChangeRequestClass):
		return t.Predicate == vocab.DCTitle || t.Predicate == vocab.DCDescription || t.Predicate == terms.OwnChangedFile
	}
	return res.Project.Schema.Link(t.Predicate).Trace == 0 && !res.Shape.WorkflowSets(t.Predicate) &&
		t.Predicate != vocab.DCModified && t.Predicate != vocab.OSLCDiscussedBy
}

func changesContent(res *resource.Resource, c *record.Change) bool {
	// An import that moves only the date still says that the resource changed.
	if len(c.Added) == 1 && c.Added[0].Predicate == vocab.DCModified && timeOf(c.Version, c.Time, c.Added[0].Object).imported {
		return true
	}
	counts := func(t rdf.Triple) bool { return isContent(res, t) }
	return slices.ContainsFunc(c.Added, counts) || slices.ContainsFunc(c.Removed, counts)
}

// lastChange returns when a resource's content last changed.
func lastChange(r *resource.Reader, res *resource.Resource) (changeTime, error) {
	return latest(r, res.Record, func(c *record.Change) bool { return changesContent(res, c) })
}
