package engine

import (
	"slices"
	"time"

	"oslcd/internal/base/codec"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store/internal/overlay"
	"oslcd/store/record"
)

// Put is PutIn for the main streams.
func (tx *Tx) Put(r *record.Record) error { return tx.PutIn(nil, r) }

// Delete is DeleteIn for the main streams.
func (tx *Tx) Delete(iri rdf.IRI) error { return tx.DeleteIn(nil, iri) }

// PutIn creates the record with r's IRI in an overlay's streams or replaces its triples, and updates
// r to what is stored. A record keeps the rest of its header. If the triples
// are the same and in the same order, nothing is written.
func (tx *Tx) PutIn(o *overlay.Overlay, r *record.Record) error {
	t, err := tx.locate(o, r.IRI, r.Project)
	if err != nil {
		return err
	}
	r.Graph = graphs.Normalize(r.IRI, r.Graph)
	e := &entry{Change: record.Change{Kind: record.Created}}
	if t.old != nil {
		r.Header, e.Previous = t.old.Header, t.old.Version
	}
	if t.old != nil && !t.old.Deleted {
		if slices.Equal(t.old.Graph, r.Graph) {
			return nil
		}
		e.setModification(r.Subject(), t.old.Graph, r.Graph)
	}
	r.Deleted = false
	return tx.addChange(t, r, e)
}

// Move is Put for a record of a main stream that exists, and also gives it r's project.
func (tx *Tx) Move(r *record.Record) error {
	from, err := tx.locate(nil, r.IRI, "")
	switch {
	case err != nil:
		return err
	case from.old == nil || from.old.Deleted:
		return ErrNotFound
	case from.project == r.Project:
		return tx.Put(r)
	}
	tx.noteChange(r.IRI, from)
	project := r.Project
	if err := tx.keepForBaselines(from, codec.Placement{}); err != nil {
		return err
	}
	if baseline, ok := tx.configurations().latest[streamName{project, 0}]; ok && from.id <= baseline.Last {
		// Those of the new project must not see it, old as its number is.
		absent := record.Header{IRI: r.IRI, Project: project}
		if err := tx.addCopy(placeholder(absent), absent, codec.Placement{Concept: from.id, CopyOf: from.id}); err != nil {
			return err
		}
	}
	r.Header, r.Graph = from.old.Header, graphs.Normalize(r.IRI, r.Graph)
	r.Project, r.Version, r.Changed = project, tx.Head+1, tx.now
	e := &entry{id: from.id, Change: record.Change{IRI: r.IRI, Previous: from.old.Version}, formerProject: &from.project}
	e.setModification(r.Subject(), from.old.Graph, r.Graph)
	return tx.addWrite(codec.Pack(r), e)
}

// DeleteIn replaces a record by its tombstone in an overlay's streams, or returns ErrNotFound.
func (tx *Tx) DeleteIn(o *overlay.Overlay, iri rdf.IRI) error {
	t, err := tx.locate(o, iri, "")
	if err != nil {
		return err
	} else if t.old == nil || t.old.Deleted {
		return ErrNotFound
	}
	r := &record.Record{Header: t.old.Header}
	r.Deleted = true
	return tx.addChange(t, r, &entry{Change: record.Change{Kind: record.Deleted, Previous: t.old.Version, Removed: t.old.Graph}})
}

// A target is what a change replaces, and where it goes.
type target struct {
	concept uint32         // 0 for an IRI that is new to the store
	id      uint32         // the version that the overlay has for it
	old     *record.Record // nil if the overlay does not select that
	project string
	layer   overlay.Layer
}

// locate finds the target of a change. The project counts if the record is new.
func (tx *Tx) locate(o *overlay.Overlay, iri rdf.IRI, project string) (t target, err error) {
	t.concept = tx.Number(iri)
	if t.concept != 0 {
		t.id = o.Version(t.concept)
		old, err := tx.record(t.id)
		if err != nil {
			return t, err
		}
		switch {
		case old.IRI != iri:
			tx.abortForName(iri)
		case old.Version == 0 && t.id == t.concept: // a placeholder
		case old.Version != 0 && o.Selects(t.id, old.Project, t.id == t.concept):
			t.old, project = old, old.Project
		case !o.Standalone: // it is newer than the baseline, and stays in its project
			project = old.Project
		}
	}
	t.project, t.layer = project, o.Top(project)
	return t, tx.checkFirstChange(iri, t.layer.Stream)
}

// addChange adds a change, with the copy or the placeholder that it needs, to the Tx.
func (tx *Tx) addChange(t target, r *record.Record, e *entry) (err error) {
	if t.layer.Frozen {
		return ErrFrozen
	}
	r.Project = t.project
	tx.noteChange(r.IRI, t)
	if t.concept == 0 {
		if t.concept, err = tx.newNumber(); err != nil {
			return err
		}
		tx.addConcept(t.concept, r.Header)
	}
	var at codec.Placement
	if t.layer.Stream != 0 {
		at = codec.Placement{Stream: t.layer.Stream, Concept: t.concept}
	}
	switch {
	case t.id != 0 && tx.Packed(t.id).Placement() == at:
		e.id = t.id
		err = tx.keepForBaselines(t, at)
	case t.layer.Stream == 0:
		e.id = t.concept
	default:
		e.id, err = tx.newNumber()
		tx.addVersion(e.id, r.Project, at, false)
	}
	if err != nil {
		return err
	}
	r.Version, r.Changed, e.IRI = tx.Head+1, tx.now, r.IRI
	return tx.addWrite(codec.Pack(r).Placed(at), e)
}

// keepForBaselines copies the record that a change is about to replace, if a baseline sees it.
func (tx *Tx) keepForBaselines(t target, at codec.Placement) error {
	baseline, ok := tx.configurations().latest[streamName{t.project, at.Stream}]
	if !ok || t.id > baseline.Last {
		return nil
	}
	packed := tx.Packed(t.id)
	header, err := packed.Header()
	if err != nil || header.Version > baseline.Version {
		return err
	}
	if header.Version == 0 { // a placeholder belongs to no project yet
		header.Project = t.project
		packed = placeholder(header)
	}
	at.Concept, at.CopyOf = t.concept, t.id
	return tx.addCopy(packed, header, at)
}

// addCopy stores a record, which has a header, under a new number for baselines.
func (tx *Tx) addCopy(packed codec.Packed, header record.Header, at codec.Placement) error {
	id, err := tx.newNumber()
	if err != nil {
		return err
	}
	at.Logged = tx.Head + 1
	tx.addVersion(id, header.Project, at, header.Version == 0)
	return tx.addWrite(packed.Placed(at), &entry{id: id, Change: record.Change{Kind: copied, IRI: header.IRI}})
}

// placeholder returns the record that holds the number of a concept which only other streams have
// had so far: a tombstone of version 0. It has no log entry, since storing their record stores it too.
func placeholder(of record.Header) codec.Packed {
	return codec.Pack(&record.Record{Header: record.Header{IRI: of.IRI, Project: of.Project, Changed: time.UnixMilli(0), Deleted: true}})
}
