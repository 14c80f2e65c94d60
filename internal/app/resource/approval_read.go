package resource

import (
	"errors"
	"slices"
	"strings"
	"time"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
)

// An Approval is the latest that a resource has had.
type Approval struct {
	By      []rdf.Term // none on a server without users, and where an import did not say
	At      time.Time  // zero if it is not known
	Version rdf.IRI    // the revision that was approved, or ""
	Digest  string     // the TextDigest of that revision
	Lapsed  bool       // the text has changed since
}

// ApprovalOf returns a resource's latest approval, or nil. One that release 1 or an import has left
// without a record is read from the resource's history.
func (r *Reader) ApprovalOf(res *Resource) (*Approval, error) {
	if res.Shape.Approval() == nil {
		return nil, nil
	}
	a := &Approval{
		By: slices.Collect(res.Graph.Objects(res.Subject(), terms.OwnApprovedBy)), Version: res.Value(terms.OwnApprovedVersion).IRI(),
		Digest: res.Value(terms.OwnApprovedDigest).Value(), Lapsed: literal.IsTrue(res.Value(terms.OwnChangedSinceApproval)),
	}
	a.At = TimeOf(res.Record, terms.OwnApprovedAt)
	switch {
	case a.Digest != "" || a.Lapsed:
		return a, nil
	case !res.Shape.Approval().Holds(res.Position()):
		return nil, nil
	}
	return a, r.completeFromHistory(a, res)
}

// completeFromHistory fills in an approval from the change since which a resource has been approved.
func (r *Reader) completeFromHistory(a *Approval, res *Resource) error {
	change, err := r.approvingChange(res)
	if change == nil {
		return err
	}
	approved := &Resource{new(record.Record), res.Project, res.Shape}
	if err := r.View.Load(approved.Record, store.Key{IRI: res.IRI, Revision: change.Version}, nil); err != nil {
		return err
	}
	a.Version, a.Digest = res.RevisionIRI(change.Version), approved.TextDigest()
	a.Lapsed = a.Digest != res.TextDigest()
	if change.Previous != 0 && a.At.IsZero() { // whoever imported it as approved did not approve it
		a.At = change.Time
		if change.Actor != "" {
			a.By = []rdf.Term{change.Actor.Term()}
		}
	}
	return nil
}

// approvingChange undoes an approved resource's changes until it is not approved, and returns the last of them.
func (r *Reader) approvingChange(res *Resource) (*record.Change, error) {
	earlier := map[rdf.IRI]rdf.Term{}
	valueOf := func(property rdf.IRI) rdf.Term {
		if value, changed := earlier[property]; changed {
			return value
		}
		return res.Value(property)
	}
	for change, err := range r.View.Changes(r.Context, store.ChangeRange{Of: res.IRI, UpTo: res.Version, Reverse: true}) {
		if err != nil || change.Previous == 0 {
			return change, err
		}
		for _, t := range change.Added {
			if t.Subject == res.Subject() {
				earlier[t.Predicate] = rdf.Term{}
			}
		}
		for _, t := range change.Removed {
			if t.Subject == res.Subject() {
				earlier[t.Predicate] = t.Object
			}
		}
		if change.Kind == record.Modified && !res.Shape.Approval().Holds(positionOf(res.Shape.Workflow, valueOf)) {
			return change, nil
		}
	}
	return nil, nil
}

// ApprovedRevision returns a resource with the text that was approved, or nil if this server never had that. An approval
// that was imported names a revision of another server, so the latest revisions here are searched too.
func (r *Reader) ApprovedRevision(res *Resource, a *Approval) (*Resource, error) {
	if version, ok := strings.CutPrefix(string(a.Version), string(res.HistoryIRI())+"/"); ok {
		old, err := r.AtRevision(res, version)
		if err == nil && old.TextDigest() == a.Digest || err != nil && !errors.Is(err, fault.NoSuchRevision) {
			return old, err
		}
	}
	left := 100
	for change, err := range r.View.Changes(r.Context, store.ChangeRange{Of: res.IRI, UpTo: res.Version, Reverse: true, OmitTriples: true}) {
		left--
		if err != nil || left < 0 {
			return nil, err
		}
		old := &Resource{new(record.Record), res.Project, res.Shape}
		if err := r.View.Load(old.Record, store.Key{IRI: res.IRI, Revision: change.Version}, nil); err != nil {
			return nil, err
		}
		if old.TextDigest() == a.Digest {
			return old, nil
		}
	}
	return nil, nil
}
