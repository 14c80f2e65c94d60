package ops

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"slices"
	"strconv"
	"time"

	"oslcd/internal/graphdb"
	"oslcd/internal/record"
	"oslcd/internal/value"
	"oslcd/rdf"
	"oslcd/vocab"
)

// traceRelations are those whose links a change to the requirement calls into question.
var traceRelations = [...]Relation{
	Implementation, Validation,
	{vocab.RM + "affectedBy", vocab.CMAffectsRequirement}, {vocab.RM + "trackedBy", vocab.CMTracksRequirement},
}

// IsTrace reports whether a property ties a requirement to a change or a test, from either end.
func IsTrace(property rdf.IRI) bool {
	return slices.ContainsFunc(traceRelations[:], func(rel Relation) bool { return rel.Forward == property || rel.Backward == property })
}

// confirmedKind is that of the settings which hold, for a requirement and the
// other end of a link, the requirement's version when someone vouched for the link.
const confirmedKind = "confirmed link"

func confirmedKey(requirement *Resource, other rdf.Term) string {
	sum := sha256.Sum256([]byte(other.Value())) // an IRI may be too long for a key
	return requirement.Identifier() + " " + hex.EncodeToString(sum[:16])
}

// A moment is when a change to a record was made.
type moment struct {
	version  uint64
	first    bool // it is the record's creation
	logged   time.Time
	stated   time.Time // the dcterms:modified that it left
	imported bool      // which came with the data
}

// after goes by the log. Where imported records meet, the log tells only in
// which order they arrived, so their own dates decide.
func (m moment) after(other moment) bool {
	switch {
	case !m.imported && !other.imported:
		return m.version > other.version
	case !m.first && m.logged.After(other.logged):
		return true
	}
	return m.stated.After(other.stated)
}

// latest returns the moment of a record's last change that passes a test, or else of its creation.
func (r *Reader) latest(rec *record.Record, test func(*graphdb.Change) bool) (moment, error) {
	modified := rec.Value(vocab.DCModified)
	for version := rec.Version; ; {
		change, err := r.change(version)
		if err != nil {
			return moment{}, err
		}
		if change.Previous == 0 || test(change) {
			m := moment{version: version, first: change.Previous == 0, logged: change.Time, stated: change.Time}
			if stated, ok := value.ParseInstant(modified.Value()); ok && stated.UnixMilli() != change.Time.UnixMilli() {
				m.stated, m.imported = stated, true
			}
			return m, nil
		}
		if earlier := change.Removed.Object(rec.Subject(), vocab.DCModified); !earlier.IsZero() {
			modified = earlier
		}
		version = change.Previous
	}
}

// lastChange returns when a requirement last changed in more than its ties to
// changes and tests. Otherwise each new link would flag all the older ones.
func (r *Reader) lastChange(requirement *Resource) (moment, error) {
	matters := func(t rdf.Triple) bool {
		return t.Subject == requirement.Subject() && !IsTrace(t.Predicate) && t.Predicate != vocab.DCModified && t.Predicate != vocab.OSLCDiscussedBy
	}
	return r.latest(requirement.Record, func(c *graphdb.Change) bool {
		// An import that moves only the date still says that the requirement changed.
		stated, ok := value.ParseInstant(c.Added.Object(requirement.Subject(), vocab.DCModified).Value())
		redated := ok && stated.UnixMilli() != c.Time.UnixMilli() && len(c.Added) == 1
		return redated || slices.ContainsFunc(c.Added, matters) || slices.ContainsFunc(c.Removed, matters)
	})
}

// Suspect reports whether a requirement changed after it was last linked with a
// change or a test, from either end, and nobody has confirmed the link since.
// A link that was imported counts as made when its holder was last modified.
func (r *Reader) Suspect(requirement *Resource, other rdf.Term) (bool, error) {
	changed, err := r.lastChange(requirement)
	if err != nil {
		return false, err
	}
	return r.suspectByName(requirement, changed, other)
}

func (r *Reader) suspectByName(requirement *Resource, changed moment, other rdf.Term) (bool, error) {
	rec, err := r.view.Get(other.IRI())
	switch {
	case errors.Is(err, graphdb.ErrAbsent) || err == nil && !r.scope.Sees(rec.Project, rec.IRI):
		rec = nil
	case err != nil || rec.Deleted: // a link to nothing is a gap
		return false, err
	}
	return r.suspect(requirement, changed, other, rec)
}

// suspect is Suspect with the other end's record, which is nil if that holds no link.
func (r *Reader) suspect(requirement *Resource, changed moment, other rdf.Term, otherRecord *record.Record) (suspect bool, err error) {
	if !other.IsIRI() {
		return false, nil
	}
	for _, end := range [...]struct {
		holder *record.Record
		target rdf.Term
	}{{requirement.Record, other}, {otherRecord, requirement.Subject()}} {
		isLink := func(t rdf.Triple) bool {
			return t.Object == end.target && t.Subject == end.holder.Subject() && IsTrace(t.Predicate)
		}
		if end.holder == nil || !slices.ContainsFunc(end.holder.Graph, isLink) {
			continue
		}
		made, err := r.latest(end.holder, func(c *graphdb.Change) bool { return slices.ContainsFunc(c.Added, isLink) })
		if err != nil || !changed.after(made) {
			return false, err
		}
		suspect = true
	}
	if !suspect {
		return false, nil
	}
	confirmed, _ := strconv.ParseUint(string(r.view.Setting(confirmedKind, confirmedKey(requirement, other))), 10, 64) // 0 if there is none
	return confirmed < changed.version, nil
}

// ConfirmLink records that a requirement's link with something still holds, so
// that it is not Suspect until the requirement changes again. It changes neither end.
func (w *Writer) ConfirmLink(iri rdf.IRI, condition Precondition, other rdf.Term) error {
	e, err := w.editing(iri, condition)
	if err != nil {
		return err
	}
	if suspect, err := w.Suspect(e.old, other); err != nil || !suspect {
		return err
	}
	return w.tx.SetSetting(confirmedKind, confirmedKey(e.old, other), strconv.AppendUint(nil, e.old.Version, 10))
}
