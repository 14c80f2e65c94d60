package resource

import (
	"errors"
	"slices"

	"oslcd/internal/app/access"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
	"oslcd/vocab"
)

// RestorePath follows the IRI of a deleted resource in the address that brings it back.
const RestorePath = "/restore"

// A Restoration is the outcome of bringing a deleted resource back.
type Restoration struct {
	*Resource
	// Skipped has the links that did not come back, except those of resources that the caller may not read.
	Skipped []SkippedLink
}

// A SkippedLink is a link to or from a restored resource that was left out.
type SkippedLink struct {
	rdf.Triple
	Reason *fault.Error
}

// GetOrDeleted is Get, except that a writer of its project also gets a deleted resource: with the
// triples that it last had, and the header of its tombstone.
func (r *Reader) GetOrDeleted(iri rdf.IRI) (*Resource, error) {
	res, err := r.Get(iri)
	if !errors.Is(err, fault.ResourceDeleted) {
		return res, err
	}
	last, failure := r.lastResource(iri)
	if failure == nil && r.Caller.RoleIn(last.Project) < access.CanWrite {
		return nil, err
	}
	return last, failure
}

// A restorer brings back one resource.
type restorer struct {
	*Writer
	Restoration
	parts    []*record.Change // the deletions of its parts
	incoming []removedLinks
	outgoing []removedLinks // that it lost to an earlier deletion of the same write
}

// Restore brings a deleted resource back under its IRI and UUID, with the parts and the links
// that its deletion removed. The precondition is one of its tombstone.
//
// Its values count as stored ones, which a stricter shape does not block. But the rules about
// other resources hold: it loses its links to deleted ones, and is refused if it needs one of those.
func (w *Writer) Restore(iri rdf.IRI, condition Precondition) (*Restoration, error) {
	last, err := w.getForRestore(iri, condition)
	if err != nil {
		return nil, err
	}
	if c := w.Configuration.forDeletionFrom(last.Project.Key); c != w.Configuration { // where its deletion removed links
		var restored *Restoration
		err := w.WriteIn(c, func(w *Writer) (err error) {
			restored, err = w.Restore(iri, Precondition{})
			return err
		})
		return restored, err
	}
	s := &restorer{Writer: w, Restoration: Restoration{Resource: last}}
	if err := s.readDeletion(); err != nil {
		return nil, err
	}
	err = s.restore()
	switch {
	case err == nil:
		return &s.Restoration, nil
	case fault.Of(err).Kind() == fault.Conflict && !errors.Is(err, fault.RestoreFirst):
		return nil, fault.CannotRestore.With(NameInMessage(last)).Because(err)
	}
	return nil, err
}

func (w *Writer) getForRestore(iri rdf.IRI, condition Precondition) (*Resource, error) {
	last, err := w.Get(iri)
	if errors.Is(err, fault.ResourceDeleted) {
		last, err = w.lastResource(iri)
	}
	if err != nil {
		return nil, err
	}
	if err := w.MayChange(last); err != nil {
		return nil, err
	}
	if !last.Deleted {
		return nil, fault.NotDeleted.With(NameInMessage(last))
	}
	if s := last.Project.Schema; s.ByClass(last.Shape.Class) == nil {
		return nil, fault.TypeRemoved.With(NameInMessage(last), s.Name(last.Shape.Class))
	}
	if err := condition.Check(last); err != nil {
		return nil, err
	}
	return last, w.checkNotImportedAgain(last)
}

// lastResource returns a deleted resource as it last was, whoever may see that.
func (r *Reader) lastResource(iri rdf.IRI) (*Resource, error) {
	rec, err := r.LastState(iri)
	if err != nil {
		return nil, err
	}
	if last := r.VersionOf(rec); last != nil {
		return last, nil
	}
	return nil, fault.ResourceDeleted.With(string(iri))
}

// checkNotImportedAgain keeps UUIDs and origins unique: an import may give those of a deleted resource to a new one.
func (r *Reader) checkNotImportedAgain(last *Resource) error {
	for _, key := range [...]store.Key{{UUID: last.UUID}, {Origin: last.Origin}} {
		var other record.Record
		switch err := r.all.Load(&other, key, new(store.PropertySet)); {
		case errors.Is(err, store.ErrNotFound):
		case err != nil:
			return err
		case r.scope.Has(other.Project):
			return fault.ImportedAgain.With(NameInMessage(last), string(other.IRI))
		default:
			return fault.ImportedAgainHidden.With(NameInMessage(last))
		}
	}
	return nil
}

// readDeletion finds in the log what went with the resource.
func (s *restorer) readDeletion() error {
	deletion, err := s.firstChange(store.ChangeRange{Of: s.IRI, Reverse: true, OmitTriples: true})
	if err != nil {
		return err
	}
	return s.eachChangeBefore(deletion, func(c *record.Change) error {
		holder := c.IRI.Term()
		if of, _ := OwnerOf(rdf.Description{Subject: holder, Graph: c.Removed}); c.Kind == record.Deleted && of == s.IRI {
			s.parts = append(s.parts, c)
			return nil
		}
		links := slices.DeleteFunc(c.Removed, func(t rdf.Triple) bool {
			return t.Subject != holder || !t.Object.IsIRI() || c.IRI != s.IRI && t.Object != s.Subject()
		})
		removed := removedLinks{links: slices.Clone(links), holder: c.IRI, revision: c.Previous, withHolder: c.Kind == record.Deleted}
		switch {
		case len(links) == 0:
		case c.IRI != s.IRI:
			s.incoming = append(s.incoming, removed)
		case c.Kind == record.Modified:
			s.outgoing = append(s.outgoing, removed)
		}
		return nil
	})
}

func (s *restorer) restore() error {
	if err := s.restoreResource(); err != nil {
		return err
	}
	for _, c := range slices.Backward(s.parts) {
		if err := s.Tx.Put(&record.Record{Header: record.Header{IRI: c.IRI, Project: c.Project}, Graph: c.Removed}); err != nil {
			return err
		}
	}
	for _, removed := range slices.Backward(s.incoming) {
		if err := s.restoreIncoming(removed); err != nil {
			return err
		}
	}
	return s.CheckCycles()
}

func (s *restorer) restoreResource() error {
	e := newEdit(s.Writer, s.Resource)
	for _, removed := range s.outgoing {
		if err := s.restoreOutgoing(e, removed); err != nil {
			return err
		}
	}
	if err := s.dropLinksToDeleted(e); err != nil {
		return err
	}
	if workflow := e.shape.Workflow; workflow != nil { // which may have been replaced since
		at, ok := e.migratedPosition()
		if !ok {
			at = positionOf(workflow, e.after.First)
		}
		e.setPosition(at)
	}
	e.removeUnreachableNodes()
	e.before = new(graphs.Properties) // to the rules about other resources, all its values are new
	if err := e.checkRestored(); err != nil {
		return err
	}
	e.after.Set(vocab.DCModified, literal.OfTime(s.Tx.Now()))
	s.Resource = &Resource{&record.Record{Header: s.Header, Graph: e.graph()}, s.Resource.Project, s.Shape}
	return s.Tx.Put(s.Record)
}

// checkRestored checks an edit's periods, and notes its changed links for the search for cycles.
func (e *edit) checkRestored() error {
	for _, h := range e.project.Schema.Hierarchies {
		if e.changed(h.Parent) {
			e.noteAcyclic(h.Parent)
		}
	}
	if e.changed(vocab.CMDuplicateOf) {
		e.noteAcyclic(vocab.CMDuplicateOf)
	}
	return e.checkPeriods()
}

// endsWithTarget reports whether deleting a link's target removes the link.
func (r *Resource) endsWithTarget(property rdf.IRI) bool {
	p := r.Shape.Property(property)
	return p != nil && p.MustExist || slices.ContainsFunc(r.Project.Schema.Hierarchies, func(h *shapes.Hierarchy) bool {
		return h.Parent == property && r.Shape.Is(h.Among.Class)
	})
}

// isDeleted reports whether a value is a link to a deleted record, whoever may see that.
func (r *Reader) isDeleted(v rdf.Term) (bool, error) {
	header, err := headerAt(r.all, v.IRI())
	if errors.Is(err, store.ErrNotFound) {
		return false, nil
	}
	return header.Deleted, err
}

// dropLinksToDeleted removes the links that the resource would have lost, had it not been deleted first.
func (s *restorer) dropLinksToDeleted(e *edit) error {
	for _, property := range slices.Clone(e.after.Order) {
		if !s.endsWithTarget(property) {
			continue
		}
		var left, gone []rdf.Term
		for _, v := range e.after.Values[property] {
			switch deleted, err := s.isDeleted(v); {
			case err != nil:
				return err
			case deleted && v != e.self:
				gone = append(gone, v)
				s.skip(fault.LinkTargetDeleted, rdf.Triple{Subject: e.self, Predicate: property, Object: v})
			default:
				left = append(left, v)
			}
		}
		if p := e.shape.Property(property); len(left) == 0 && len(gone) > 0 && p != nil && p.Required {
			return s.restoreFirst(s.Resource, property, gone[0])
		}
		e.after.Set(property, left...)
	}
	return nil
}

func (r *Reader) restoreFirst(holder *Resource, property rdf.IRI, target rdf.Term) error {
	return fault.RestoreFirst.With(NameInMessage(holder), r.nameOf(target), holder.Project.Schema.Name(property))
}

// nameOf is NameInMessage for a resource that may be deleted. One that the caller may not read has only its IRI.
func (r *Reader) nameOf(node rdf.Term) string {
	if res, err := r.GetOrDeleted(node.IRI()); err == nil {
		return NameInMessage(res)
	}
	return node.Value()
}

func (s *restorer) skip(reason *fault.Message, link rdf.Triple) {
	name := func(node rdf.Term) string {
		if node == s.Subject() {
			return NameInMessage(s.Resource)
		}
		return s.nameOf(node)
	}
	s.Skipped = append(s.Skipped, SkippedLink{link, reason.With(name(link.Subject), s.Catalog.Schema.Name(link.Predicate), name(link.Object))})
}
