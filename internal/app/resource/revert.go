package resource

import (
	"errors"
	"slices"
	"strconv"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
)

// RevisionIRI returns the address at which the resource is as it was at a version.
func (r *Resource) RevisionIRI(version uint64) rdf.IRI {
	return r.HistoryIRI() + "/" + rdf.IRI(strconv.FormatUint(version, 10))
}

// AtRevision returns a resource as it was at one of the versions in its history, given as a number in text.
func (r *Reader) AtRevision(of *Resource, version string) (*Resource, error) {
	absent := fault.NoSuchRevision.With(string(of.IRI), strconv.Quote(version))
	number, err := strconv.ParseUint(version, 10, 64)
	if err != nil || number == 0 {
		return nil, absent
	}
	change, err := r.changeAt(of.IRI, number)
	if err == nil && change == nil {
		change, err = r.changeBeforePart(of, number)
	}
	if err != nil {
		return nil, err
	} else if change == nil || change.Kind == record.Deleted {
		return nil, absent
	}
	rec := new(record.Record)
	if err := r.View.Load(rec, store.Key{IRI: of.IRI, Revision: change.Version}, nil); err != nil {
		return nil, err
	}
	if old := r.VersionOf(rec); old != nil {
		return old, nil
	}
	return nil, absent
}

// changeAt returns a record's change that has a version, or nil. The store has the
// revisions of every stream, and a history only those that led here.
func (r *Reader) changeAt(iri rdf.IRI, version uint64) (*record.Change, error) {
	return r.firstChange(store.ChangeRange{Of: iri, After: version - 1, UpTo: version, Reverse: true, OmitTriples: true})
}

// changeBeforePart returns the last of a resource's own states before a version that changed one of its parts with InHistory, or nil.
func (r *Reader) changeBeforePart(of *Resource, version uint64) (*record.Change, error) {
	change, err := r.firstChange(store.ChangeRange{After: version - 1, UpTo: version, OmitTriples: true, AllStreams: true})
	if err != nil || change == nil {
		return nil, err
	}
	if owner, kind := CutPartIRI(change.IRI); owner != of.IRI || !kind.InHistory {
		return nil, nil
	}
	change, err = r.changeAt(change.IRI, version)
	if err != nil || change == nil {
		return nil, err
	}
	change, err = r.firstChange(store.ChangeRange{Of: of.IRI, UpTo: version, Reverse: true, OmitTriples: true})
	if err == nil && change != nil && change.Kind == record.Deleted { // and its parts with it
		return r.changeAt(of.IRI, change.Previous)
	}
	return change, err
}

// Revert gives a resource the values of an earlier revision, in their order. It is an update
// like any other: a new revision by the caller, held to today's shapes, which leaves read-only
// properties alone. The state stays too, since only the workflow's actions may change that.
func (w *Writer) Revert(iri rdf.IRI, condition Precondition, version string) (*Resource, error) {
	e, err := w.newUpdateEdit(iri, condition)
	if err != nil {
		return nil, err
	}
	old, err := w.AtRevision(e.old, version)
	if err != nil {
		return nil, err
	}
	if err := e.checkNoneDeleted(old); err != nil {
		return nil, err
	}
	body := old.Description()
	if workflow := old.Shape.Workflow; workflow != nil {
		body.Graph = slices.DeleteFunc(body.Graph, func(t rdf.Triple) bool { return t.Subject == e.self && t.Predicate == workflow.Property })
		for _, state := range e.before.Values[workflow.Property] {
			body.Graph.Add(e.self, workflow.Property, state)
		}
	}
	return e.run(Update{Body: body, Ordered: true, Shape: old.Shape, reverting: true})
}

// checkNoneDeleted says what to restore, if a revision has a link that has since gone with its target.
func (e *edit) checkNoneDeleted(old *Resource) error {
	for _, t := range graphs.Without(old.Graph, e.old.Graph) {
		if t.Subject != e.self || !old.endsWithTarget(t.Predicate) {
			continue
		}
		if _, err := e.Get(t.Object.IRI()); errors.Is(err, fault.ResourceDeleted) {
			return e.restoreFirst(e.old, t.Predicate, t.Object)
		}
	}
	return nil
}
