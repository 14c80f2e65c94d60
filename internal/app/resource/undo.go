package resource

import (
	"slices"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
)

// An UndoRequest names a write of the caller's that has changed, moved or deleted resources, and created none.
// Undoing takes a resource back to a state that no action may lead to, so the range must never come from a client.
type UndoRequest struct {
	After, UpTo uint64                // the write's entries in the log
	In          *ConfigurationContext // that it was made in
	Except      []rdf.IRI             // the resources to leave as they are
	// Outcome is told of each resource that is reverted, with nil, or that cannot be, with the reason.
	// It ends the undo if it returns an error. After a reason the caller must fail the write.
	Outcome func(rdf.IRI, error) error
	Moved   PartMoved
}

// A writtenRecord is what one write did to one record, by versions of the log.
type writtenRecord struct {
	iri     rdf.IRI
	before  uint64 // the revision that it found, or 0 if it created the record
	last    uint64 // the last revision with triples
	version uint64 // of its last change
	deleted bool
}

// Undo reverts a write, property by property, and refuses to overwrite what has been changed since.
func (w *Writer) Undo(request UndoRequest) error {
	inMain, inStreams, err := w.writtenRecords(request.After, request.UpTo)
	if err != nil {
		return err
	}
	undoIn := func(c *ConfigurationContext, records []*writtenRecord) error {
		return w.WriteIn(c, func(w *Writer) error {
			u := &undoer{Writer: w, UndoRequest: request, except: graphs.SetOf(request.Except), deleted: map[rdf.IRI]bool{}, restored: map[rdf.IRI]bool{}}
			return u.run(records)
		})
	}
	if err := undoIn(nil, inMain); err != nil || len(inStreams) == 0 {
		return err
	}
	c, err := w.withArchived(request.In)
	if err != nil {
		return err
	}
	return undoIn(c, inStreams)
}

// writtenRecords reads a range of the log, and returns its records with the last changed first.
func (r *Reader) writtenRecords(after, upTo uint64) (inMain, inStreams []*writtenRecord, err error) {
	known := map[rdf.IRI]*writtenRecord{}
	for c, err := range r.all.Changes(r.Context, store.ChangeRange{After: after, UpTo: upTo, Reverse: true, OmitTriples: true, AllStreams: true}) {
		if err != nil {
			return nil, nil, err
		}
		if Departed(c.IRI) != "" {
			continue
		}
		written := known[c.IRI]
		if written == nil {
			written = &writtenRecord{iri: c.IRI, last: c.Version, version: c.Version, deleted: c.Kind == record.Deleted}
			if written.deleted {
				written.last = c.Previous
			}
			known[c.IRI] = written
			if c.Stream == store.Main {
				inMain = append(inMain, written)
			} else {
				inStreams = append(inStreams, written)
			}
		}
		written.before = c.Previous
		if c.Kind == record.Created {
			written.before = 0
		}
	}
	return inMain, inStreams, nil
}

// withArchived returns a context of an earlier write, with what has been archived since.
func (r *Reader) withArchived(c *ConfigurationContext) (*ConfigurationContext, error) {
	open, err := r.otherStreams(nil)
	now := *c
	now.Projects = slices.Clone(c.Projects)
	for i, p := range now.Projects {
		if p.ID != store.Main && !p.Baseline {
			now.Projects[i].Archived = !slices.ContainsFunc(open, func(s *ConfigurationContext) bool { return s.Projects[0].ID == p.ID })
		}
	}
	return &now, err
}

// An undoer reverts a write's changes in one context.
type undoer struct {
	*Writer
	UndoRequest
	except            map[rdf.IRI]bool
	deleted, restored map[rdf.IRI]bool // the resources that the write has deleted, and those of them that are back
}

// run first brings back what was deleted, so that links have their targets again.
func (u *undoer) run(records []*writtenRecord) error {
	for _, written := range records {
		if err := u.restore(written); err != nil {
			return err
		}
	}
	return u.withPendingOutlines(func() error {
		for _, written := range records {
			if err := u.revert(written); err != nil {
				return err
			}
		}
		return nil
	})
}

func (u *undoer) revision(iri rdf.IRI, version uint64) (*record.Record, error) {
	rec := new(record.Record)
	if version == 0 {
		return rec, nil
	}
	if err := u.Context.Err(); err != nil {
		return nil, err
	}
	return rec, u.all.Load(rec, store.Key{IRI: iri, Revision: version}, nil)
}

// restore brings back a deleted record. A resource was deleted after its parts, and so comes before them.
func (u *undoer) restore(written *writtenRecord) error {
	if !written.deleted {
		return nil
	}
	last, err := u.revision(written.iri, written.last)
	if err != nil {
		return err
	}
	if !last.IsResource() {
		if of, _ := OwnerOf(last.Description()); u.restored[of] {
			return u.Tx.Put(last)
		}
		return nil
	}
	u.deleted[written.iri] = true
	now, err := headerAt(u.all, written.iri)
	if err != nil || u.except[written.iri] || !now.Deleted {
		return err
	}
	return u.Outcome(written.iri, u.restoreResource(written))
}

func (u *undoer) restoreResource(written *writtenRecord) error {
	last, err := u.getForRestore(written.iri, Precondition{})
	if err != nil {
		return err
	}
	if last.Version != written.version {
		return fault.DeletedAgain.With(NameInMessage(last))
	}
	s := &restorer{Writer: u.Writer, Restoration: Restoration{Resource: last}}
	if err := s.restoreResource(); err != nil {
		return err
	}
	u.restored[written.iri] = true
	return nil
}

// revert takes back what the write did to a record, other than deleting a resource with its parts.
func (u *undoer) revert(written *writtenRecord) error {
	if _, kind := CutPartIRI(written.iri); kind != nil {
		return u.revertPart(written)
	}
	if written.before == written.last || u.except[written.iri] || u.deleted[written.iri] && !u.restored[written.iri] {
		return nil
	}
	was, err := u.revision(written.iri, written.before)
	if err != nil || !was.IsResource() {
		return err
	}
	left, err := u.revision(written.iri, written.last)
	if err != nil {
		return err
	}
	_, denied := u.GetForChange(written.iri, Precondition{})
	switch {
	case denied == nil:
		return u.Outcome(written.iri, u.revertValues(written, was, left))
	case len(u.deleted) == 0:
		return u.Outcome(written.iri, denied)
	case len(u.restored) == 0:
		return nil
	}
	// A deletion removes links in every project, so undoing it puts them back there. What is in the way stays untold.
	if err := u.revertValues(written, was, left); err != nil && fault.Of(err).Kind() == fault.Internal {
		return err
	}
	return nil
}

// revertPart takes back the change to a part whose resource has stayed. Those are the places that follow a collection's members.
func (u *undoer) revertPart(written *writtenRecord) error {
	of, kind := CutPartIRI(written.iri)
	if kind != OutlineParts || IsStamp(written.iri) || u.deleted[of] || u.except[of] {
		return nil
	}
	was, err := u.revision(written.iri, written.before)
	if err != nil {
		return err
	}
	left, err := u.revision(written.iri, written.version)
	if err != nil {
		return err
	}
	now, err := RecordAt(u.all, written.iri)
	if err != nil || slices.Equal(was.Graph, left.Graph) || slices.Equal(was.Graph, now.Graph) {
		return err
	}
	owner, err := u.DocumentHeader(of)
	if err == nil {
		err = u.MayChange(owner)
	}
	switch {
	case err != nil:
		return u.Outcome(of, err)
	case !slices.Equal(left.Graph, now.Graph):
		return u.Outcome(of, fault.ChangedSinceWrite.With(u.nameOf(of.Term()), "oslcd:outline"))
	case written.before == 0:
		return u.Tx.Delete(written.iri)
	}
	return u.Tx.Put(&record.Record{Header: record.Header{IRI: written.iri, Project: owner.Project.Key}, Graph: was.Graph})
}
