package resource

import (
	"slices"

	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store/query"
)

// Delete deletes a resource with its parts, and its children lose it as a
// parent. Links to it that must lead somewhere go too; other links stay.
// Restore finds all that in the log, before the resource's own entry.
func (w *Writer) Delete(iri rdf.IRI, condition Precondition) error {
	e, err := w.newUpdateEdit(iri, condition)
	if err != nil {
		return err
	}
	if c := w.Configuration.forDeletionFrom(e.project.Key); c != w.Configuration {
		return w.WriteIn(c, func(w *Writer) error { return w.Delete(iri, Precondition{}) })
	}
	if err := w.mayDeletePerson(iri); err != nil {
		return err
	}
	if err := w.markWriteBoundary(); err != nil {
		return err
	}
	if err := w.deleteParts(e.old); err != nil {
		return err
	}
	if err := w.detachChildren(e.old); err != nil {
		return err
	}
	if err := w.unlink(e.old); err != nil {
		return err
	}
	return w.Tx.Delete(iri)
}

// unlink removes the links that must not outlive a resource, in every project. It
// fails if one of them is required.
func (w *Writer) unlink(target *Resource) error {
	if len(target.Shape.Referring) == 0 {
		return nil
	}
	var linking query.Or
	for _, property := range target.Shape.Referring {
		linking = append(linking, query.Equals(property, target.Subject()))
	}
	referrers, err := w.findAnywhere(query.And{linking, query.Not{Condition: query.Is{target.IRI}}})
	if err != nil {
		return err
	}
	for _, referrer := range referrers {
		if _, selected := w.Configuration.Of(referrer.Project.Key); !selected {
			continue
		}
		if err := newEdit(w, referrer).removeLinksTo(target); err != nil {
			return err
		}
	}
	return nil
}

// WillDelete declares that this write is going to delete a resource, unless it fails.
// A resource that links to many such is then stored once, and not once for each.
func (w *Writer) WillDelete(r *Resource) {
	if w.deleting == nil {
		w.deleting = map[rdf.Term]bool{}
	}
	w.deleting[r.Subject()] = true
}

// removeLinksTo stores the resource without its oslcd:mustExist links to a target. In an archived project it keeps them.
func (e *edit) removeLinksTo(target *Resource) error {
	for _, property := range target.Shape.Referring {
		p, had := e.shape.Property(property), e.before.Values[property]
		if p == nil || !p.MustExist || !slices.Contains(had, target.Subject()) {
			continue
		}
		switch needed := p.Required && len(had) == 1; {
		case needed && e.scope.Has(e.project.Key):
			return fault.StillReferenced.With(NameInMessage(target), NameInMessage(e.old), e.project.Schema.Name(property))
		case needed:
			return fault.StillReferencedByHidden.With(NameInMessage(target))
		}
		left := slices.DeleteFunc(slices.Clone(had), func(v rdf.Term) bool { return v == target.Subject() || e.deleting[v] })
		if len(left) == 0 && p.Required { // keep one, so that deleting the last target is refused
			left = slices.DeleteFunc(slices.Clone(had), func(v rdf.Term) bool { return v == target.Subject() })
		}
		e.after.Set(property, left...)
	}
	if e.project.Archived {
		return nil
	}
	_, err := e.store(Update{})
	return err
}
