package resource

import (
	"errors"
	"slices"

	"oslcd/internal/app/catalog"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/store"
	"oslcd/store/record"
	"oslcd/vocab"
)

// StoreMerged stores the outcome of a merge into one of a project's streams: records with their
// triples, and tombstones for those to delete. A resource keeps its state, its creator and its other
// read-only values as they are given, since the source's edits were held to those rules. The rules that
// concern several resources are checked once all are stored. It cannot be part of a bulk write.
func (w *Writer) StoreMerged(project *catalog.Project, records []*record.Record) error {
	return w.withPendingOutlines(func() error { return w.storeMergedRecords(project, records) })
}

func (w *Writer) storeMergedRecords(project *catalog.Project, records []*record.Record) error {
	if err := w.MayWrite(project); err != nil {
		return err
	}
	var edits []*edit
	var deleted, collections, others []*record.Record
	for _, rec := range records {
		if rec.Value(vocab.RMUses).IsZero() {
			others = append(others, rec)
		} else { // these come last, since a new member may have been a note so far
			collections = append(collections, rec)
		}
	}
	for _, rec := range append(others, collections...) {
		if rec.Deleted {
			deleted = append(deleted, rec)
			continue
		}
		e, err := w.putMerged(project, rec)
		if err != nil {
			return atSubject(rec.IRI, err)
		}
		if e != nil {
			edits = append(edits, e)
		}
	}
	if err := w.deleteMerged(deleted); err != nil {
		return err
	}
	for _, e := range edits {
		if err := e.checkMergedLinks(); err != nil {
			return atSubject(e.old.IRI, err)
		}
		if err := e.checkPeriods(); err != nil {
			return atSubject(e.old.IRI, err)
		}
	}
	return nil
}

// putMerged stores one record, and returns its edit if it is a resource.
func (w *Writer) putMerged(project *catalog.Project, rec *record.Record) (*edit, error) {
	if err := w.Context.Err(); err != nil {
		return nil, err
	}
	header := record.Header{IRI: rec.IRI, Project: project.Key, UUID: rec.UUID, Origin: rec.Origin}
	old, err := RecordAt(w.Tx.View, rec.IRI)
	switch {
	case err != nil && !errors.Is(err, store.ErrNotFound):
		return nil, err
	case err == nil && (old.Project != project.Key || old.IsResource() != rec.IsResource()):
		return nil, w.mergeRefusal(rec.IRI, project)
	case !rec.IsResource():
		return nil, w.Tx.Put(&record.Record{Header: header, Graph: rec.Graph})
	case err != nil || old.Deleted:
		old = &record.Record{Header: header}
	case w.Configuration == nil:
		if err := w.mayChangePerson(rec.IRI); err != nil {
			return nil, err
		}
	}
	shape := project.Schema.ShapeOf(rec.Graph.Objects(rec.Subject(), vocab.RDFType))
	if shape == nil {
		return nil, fault.MergedTypeGone
	}
	before := &Resource{old, project, shape}
	if stored := w.ResourceOf(old); stored != nil {
		before = stored
	}
	e := newEdit(w, before)
	e.shape = shape
	e.after, e.inner = graphs.Split(rec.Graph, e.self)
	return e, e.storeMerged()
}

func (e *edit) storeMerged() error {
	e.after.Set(vocab.OSLCInstanceShape, catalog.Collection{Project: e.project, Shape: e.shape}.ShapeIRI().Term())
	e.after.Set(vocab.DCModified, e.before.Values[vocab.DCModified]...) // which store then sets
	if e.isNew() {
		e.after.Set(vocab.DCModified, literal.OfTime(e.Tx.Now()))
	}
	if err := e.validateValues(); err != nil {
		return err
	}
	if workflow := e.shape.Workflow; workflow != nil { // a baseline may have a state under its former name
		at := positionOf(workflow, e.after.First)
		e.setPosition(at)
		if err := e.keepRequirements(at); err != nil && !e.isNew() {
			return err
		}
		if err := e.checkApproval(positionOf(workflow, e.before.First)); err != nil {
			return err
		}
	}
	u := Update{Partial: true, Ordered: true}
	if err := e.checkCounts(u); err != nil {
		return err
	}
	_, err := e.store(u)
	return err
}

// deleteMerged deletes records. One that another of them requires has to wait for that.
func (w *Writer) deleteMerged(records []*record.Record) error {
	for _, rec := range records {
		w.WillDelete(&Resource{Record: rec})
	}
	slices.Reverse(records) // what is newer usually refers to what is older
	for len(records) > 0 {
		var waiting []*record.Record
		var refusal error
		for _, rec := range records {
			switch err := w.deleteRecord(rec); {
			case errors.Is(err, fault.StillReferenced):
				waiting, refusal = append(waiting, rec), err
			case err != nil:
				return atSubject(rec.IRI, err)
			}
		}
		if len(waiting) == len(records) {
			return refusal
		}
		records = waiting
	}
	return nil
}

func (w *Writer) deleteRecord(rec *record.Record) error {
	if rec.IsResource() {
		return w.Delete(rec.IRI, Precondition{})
	}
	return w.Tx.Delete(rec.IRI)
}

// checkMergedLinks checks the links that a merge has added. The source may have got them from
// an import, or from a user who sees other projects, so it looks for their targets everywhere, and refuses
// a parent or an original only if that is deleted.
func (e *edit) checkMergedLinks() error {
	for _, p := range e.shape.Properties {
		acyclic := p.Definition == vocab.CMDuplicateOf ||
			slices.ContainsFunc(e.project.Schema.Hierarchies, func(h *shapes.Hierarchy) bool { return h.Parent == p.Definition })
		if !acyclic && !p.MustExist || !e.changed(p.Definition) {
			continue
		}
		if acyclic {
			e.noteAcyclic(p.Definition)
		}
		had := graphs.SetOf(e.before.Values[p.Definition])
		for _, target := range e.after.Values[p.Definition] {
			if had[target] {
				continue
			}
			if err := e.checkMergedLink(requiredLink{p, target}); err != nil {
				return err
			}
		}
	}
	return nil
}

func (e *edit) checkMergedLink(link requiredLink) error {
	rec, err := RecordAt(e.all, link.target.IRI())
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return err
	}
	if !link.property.MustExist && !rec.Deleted {
		return nil
	}
	if target := e.ResourceOf(rec); target != nil && !rec.Deleted {
		return e.checkTarget(link, target.Shape)
	}
	return e.checkTarget(link, nil)
}
