package trace

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"slices"
	"strconv"
	"time"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
	"oslcd/vocab"
)

// traceRelations are those whose links a change to the requirement calls into question.
var traceRelations = [...]Relation{
	Implementation, Validation,
	{vocab.RM + "affectedBy", vocab.CMAffectsRequirement}, {vocab.RM + "trackedBy", vocab.CMTracksRequirement},
}

// IsLink reports whether a property ties a requirement to a change or a test, from either end.
func IsLink(property rdf.IRI) bool {
	return slices.ContainsFunc(traceRelations[:], func(rel Relation) bool { return rel.Forward == property || rel.Backward == property })
}

// confirmedKind is that of the settings which hold, for a requirement and the
// other end of a link, the requirement's version when someone vouched for the link.
const confirmedKind = "confirmed link"

func confirmedKey(requirement *resource.Resource, other rdf.Term) string {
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
func latest(r *resource.Reader, rec *record.Record, test func(*record.Change) bool) (moment, error) {
	modified := rec.Value(vocab.DCModified)
	for change, err := range r.View.Changes(r.Context, store.ChangeRange{Of: rec.IRI, UpTo: rec.Version, Reverse: true}) {
		if err != nil {
			return moment{}, err
		}
		if change.Previous == 0 || test(change) {
			m := moment{version: change.Version, first: change.Previous == 0, logged: change.Time, stated: change.Time}
			if stated, ok := literal.ParseInstant(modified.Value()); ok && stated.UnixMilli() != change.Time.UnixMilli() {
				m.stated, m.imported = stated, true
			}
			return m, nil
		}
		if earlier := change.Removed.Object(rec.Subject(), vocab.DCModified); !earlier.IsZero() {
			modified = earlier
		}
	}
	return moment{}, nil // the record is new in this write
}

// lastChange returns when a requirement last changed in more than its ties to
// changes and tests. Otherwise each new link would flag all the older ones.
func lastChange(r *resource.Reader, requirement *resource.Resource) (moment, error) {
	matters := func(t rdf.Triple) bool {
		return t.Subject == requirement.Subject() && !IsLink(t.Predicate) && t.Predicate != vocab.DCModified && t.Predicate != vocab.OSLCDiscussedBy
	}
	return latest(r, requirement.Record, func(c *record.Change) bool {
		// An import that moves only the date still says that the requirement changed.
		stated, ok := literal.ParseInstant(c.Added.Object(requirement.Subject(), vocab.DCModified).Value())
		redated := ok && stated.UnixMilli() != c.Time.UnixMilli() && len(c.Added) == 1
		return redated || slices.ContainsFunc(c.Added, matters) || slices.ContainsFunc(c.Removed, matters)
	})
}

// IsSuspect reports whether a requirement changed after it was last linked with a
// change or a test, from either end, and nobody has confirmed the link since.
// A link that was imported counts as made when its holder was last modified.
func IsSuspect(r *resource.Reader, requirement *resource.Resource, other rdf.Term) (bool, error) {
	changed, err := lastChange(r, requirement)
	if err != nil {
		return false, err
	}
	return suspectByName(r, requirement, changed, other)
}

func suspectByName(r *resource.Reader, requirement *resource.Resource, changed moment, other rdf.Term) (bool, error) {
	rec, err := resource.RecordAt(r.View, other.IRI())
	switch {
	case errors.Is(err, store.ErrNotFound):
		rec = nil
	case err != nil || rec.Deleted: // a link to nothing is a gap
		return false, err
	}
	return isSuspect(r, requirement, changed, other, rec)
}

// isSuspect is Suspect with the other end's record, which is nil if that holds no link.
func isSuspect(r *resource.Reader, requirement *resource.Resource, changed moment, other rdf.Term, otherRecord *record.Record) (suspect bool, err error) {
	if !other.IsIRI() {
		return false, nil
	}
	for _, end := range [...]struct {
		holder *record.Record
		target rdf.Term
	}{{requirement.Record, other}, {otherRecord, requirement.Subject()}} {
		isLink := func(t rdf.Triple) bool {
			return t.Object == end.target && t.Subject == end.holder.Subject() && IsLink(t.Predicate)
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
	confirmed, _ := strconv.ParseUint(string(r.View.Setting(confirmedKind, confirmedKey(requirement, other))), 10, 64) // 0 if there is none
	return confirmed < changed.version, nil
}

// Confirm records that a requirement's link with something still holds, so
// that it is not Suspect until the requirement changes again. It changes neither end.
func Confirm(w *resource.Writer, iri rdf.IRI, condition resource.Precondition, other rdf.Term) error {
	requirement, err := w.GetForChange(iri, condition)
	if err != nil {
		return err
	}
	if suspect, err := IsSuspect(w.Reader, requirement, other); err != nil || !suspect {
		return err
	}
	return w.Tx.SetSetting(confirmedKind, confirmedKey(requirement, other), strconv.AppendUint(nil, requirement.Version, 10))
}
