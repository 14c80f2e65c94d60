package resource

import (
	"errors"
	"slices"

	"oslcd/internal/app/access"
	"oslcd/internal/app/merge"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
)

// Amend updates a resource from a row of a table: the properties that body has
// get its values, the cleared ones lose theirs, and all others stay.
//
// For an administrator of the resource's project it is an import, as Adopt is.
// For anybody else it is an edit, in which a status changes by the workflow and
// what is read-only stays, so that a table is no way round those rules.
func (w *Writer) Amend(body rdf.Description, cleared []rdf.IRI) (changed bool, err error) {
	e, err := w.editing(body.Subject.IRI(), Precondition{})
	if err != nil {
		return false, err
	}
	e.importing = w.Caller.RoleIn(e.project) >= access.CanAdminister
	u := Update{Body: body, Partial: true, Named: slices.Clone(cleared), Ordered: true}
	u.Format = merge.TextFormat(func(rdf.Triple) bool { return false })
	for _, t := range body.Graph {
		if t.Subject == body.Subject {
			u.Named = append(u.Named, t.Predicate)
		}
	}
	resource, err := e.run(u)
	return resource != e.old, err
}

// IsOrigin reports whether some resource was imported from an IRI, also one that
// the caller cannot see. A second one of that origin would get the first's updates.
func (r *Reader) IsOrigin(iri rdf.IRI) (bool, error) {
	err := r.all.Load(new(record.Record), store.Key{Origin: iri}, new(store.PropertySet))
	if errors.Is(err, store.ErrNotFound) {
		return false, nil
	}
	return err == nil, err
}
