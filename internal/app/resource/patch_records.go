package resource

import (
	"errors"
	"slices"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
	"oslcd/vocab"
)

// Insert is Create for a client that writes single triples, and expects each to be stored: a read-only
// property is refused, and not ignored. The IRI must be free, and is the subject in g. origin may be "".
func (w *Writer) Insert(in catalog.Collection, iri, origin rdf.IRI, g rdf.Graph) (*Resource, error) {
	e, err := w.newCreateEdit(in, record.Header{IRI: iri, UUID: newUUID(), Origin: origin})
	if err != nil {
		return nil, err
	}
	u := Update{Body: rdf.Description{Subject: e.self, Graph: g}}
	for _, t := range g {
		setAnyway := t.Predicate == vocab.OSLCServiceProvider ||
			t.Predicate == vocab.DCCreator && t.Object.IRI() == w.Caller.Person && e.serverSetsCreator() ||
			t.Predicate == vocab.DCIdentifier && t.Object == rdf.String(e.old.Identifier())
		if t.Subject == e.self && !setAnyway {
			u.Named = append(u.Named, t.Predicate)
		}
	}
	slices.Sort(u.Named)
	u.Named = slices.Compact(u.Named)
	return e.update(u)
}

// RecordsNamed returns the visible records that are about an IRI. Only a foreign subject can have several.
func (r *Reader) RecordsNamed(iri rdf.IRI) (records []*record.Record, err error) {
	first, err := headerAt(r.all, iri)
	if errors.Is(err, store.ErrNotFound) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	names := []rdf.IRI{iri}
	if !first.IsResource() {
		for _, project := range r.Projects() {
			names = append(names, extraRecordIRI(project, iri))
		}
	}
	for _, name := range names {
		if rec, err := r.View.Get(name); err == nil {
			records = append(records, rec)
		} else if !errors.Is(err, store.ErrNotFound) {
			return nil, err
		}
	}
	return records, nil
}

// PatchForeign applies a patch to the record of a foreign subject, and deletes it if no triple is left.
func (w *Writer) PatchForeign(old *record.Record, p Patch) error {
	if err := w.Caller.Require(access.CanWrite, w.Catalog.Project(old.Project)); err != nil {
		return err
	}
	g := append(graphs.Without(old.Graph, p.Deleted), p.Inserted...)
	if len(g) == 0 {
		return w.Tx.Delete(old.IRI)
	}
	return w.Tx.Put(&record.Record{Header: old.Header, Graph: g})
}
