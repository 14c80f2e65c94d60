package resource

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"oslcd/internal/app/access"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// Get returns the resource with an IRI.
func (r *Reader) Get(iri rdf.IRI) (*Resource, error) { return r.GetInto(new(record.Record), iri) }

// GetInto is Get that reuses the memory of a record.
func (r *Reader) GetInto(rec *record.Record, iri rdf.IRI) (*Resource, error) {
	return r.visibleResource(rec, r.all.Load(rec, store.Key{IRI: iri}, nil), string(iri))
}

// GetTitled is GetInto for only the types and the title, which is much quicker.
func (r *Reader) GetTitled(rec *record.Record, iri rdf.IRI) (*Resource, error) {
	return r.visibleRecord(rec, r.all.Load(rec, store.Key{IRI: iri}, typesAndTitles), string(iri))
}

var typesAndTitles = func() *store.PropertySet {
	set := new(store.PropertySet)
	set.Add(vocab.RDFType)
	for _, property := range shapes.TitleProperties {
		set.Add(property)
	}
	return set
}()

// GetByUUID returns the resource with a UUID. A deleted one is not found.
func (r *Reader) GetByUUID(id uuid.UUID) (*Resource, error) {
	rec := new(record.Record)
	return r.visibleResource(rec, r.all.Load(rec, store.Key{UUID: id}, nil), id.URN())
}

// GetByOrigin returns the resource that was imported from an IRI. A deleted one is not found.
func (r *Reader) GetByOrigin(origin rdf.IRI) (*Resource, error) {
	rec := new(record.Record)
	return r.visibleResource(rec, r.all.Load(rec, store.Key{Origin: origin}, nil), string(origin))
}

// visibleResource turns the result of a lookup into a resource that the caller may see.
func (r *Reader) visibleResource(rec *record.Record, err error, name string) (*Resource, error) {
	res, err := r.visibleRecord(rec, err, name)
	if err == nil && res.IsDocument() {
		err = r.ApplyOutline(rec)
	}
	return res, err
}

// visibleRecord is visibleResource without a collection's outline.
func (r *Reader) visibleRecord(rec *record.Record, err error, name string) (*Resource, error) {
	switch {
	case errors.Is(err, store.ErrNotFound) || err == nil && !rec.IsResource():
		return nil, r.Caller.NotFoundError(fault.NoSuchResource.With(name))
	case err == nil && !r.scope.Sees(rec.Project, rec.IRI):
		return nil, r.hiddenError(rec.IRI, name)
	case err != nil:
		return nil, err
	case rec.Deleted:
		return nil, fault.ResourceDeleted.With(name)
	}
	if resource := r.ResourceOf(rec); resource != nil {
		return resource, nil
	}
	return nil, errors.New(name + " has no shape")
}

// ResourceOf returns a record with its project and shape, or nil if it is not a resource.
func (r *Reader) ResourceOf(rec *record.Record) *Resource {
	return r.resourceOf(rec, r.Configuration != nil)
}

// VersionOf is ResourceOf for a record that may be older than the shapes. If its type has
// been removed since, it gets a shape without properties, as it does in a baseline.
func (r *Reader) VersionOf(rec *record.Record) *Resource { return r.resourceOf(rec, true) }

func (r *Reader) resourceOf(rec *record.Record, mayBeOld bool) *Resource {
	project := r.Catalog.Project(rec.Project)
	if project == nil || !rec.IsResource() {
		return nil
	}
	shape := project.Schema.ShapeOf(rec.Graph.Objects(rec.Subject(), vocab.RDFType))
	if shape == nil {
		class := rec.Value(vocab.RDFType).IRI()
		if !mayBeOld || class == "" {
			return nil
		}
		shape = &shapes.Shape{Class: class, Title: naming.LocalName(class), Collection: naming.LocalName(class)}
	}
	if r.scope.Also.Has(rec.IRI) && r.Caller.RoleIn(project) < access.CanRead {
		project = project.ForPeople()
	}
	return &Resource{rec, project, shape}
}

// IsAbsent reports whether err says that a resource does not exist, no longer
// does, or is hidden from the caller.
func IsAbsent(err error) bool {
	return errors.Is(err, fault.NoSuchResource) || errors.Is(err, fault.ResourceDeleted) || errors.Is(err, fault.MovedAway) || errors.Is(err, fault.SignIn)
}

// LastShape returns the shape that a deleted resource had, or nil if there is no
// such resource that the caller could see.
func (r *Reader) LastShape(iri rdf.IRI) *shapes.Shape {
	last, _ := r.LastState(iri) // one that cannot be read has no shape either
	if last == nil || !r.scope.Has(last.Project) {
		return nil
	}
	if res := r.ResourceOf(last); res != nil {
		return res.Shape
	}
	return nil
}

// ResourcesAt reads those of some hits that are resources.
func (r *Reader) ResourcesAt(hits []query.Hit) (resources []*Resource, err error) {
	for _, hit := range hits {
		rec := new(record.Record)
		if err := r.all.Load(rec, store.Key{Number: hit.Number}, nil); err != nil {
			return nil, err
		}
		if resource := r.ResourceOf(rec); resource != nil {
			resources = append(resources, resource)
		}
	}
	return resources, nil
}

// findAnywhere returns the resources that meet a condition, whoever may read
// them, since a rule applies across all projects.
func (r *Reader) findAnywhere(where query.Condition) ([]*Resource, error) {
	return r.findIn(r.all, where)
}

func (r *Reader) findIn(view *store.View, where query.Condition) (resources []*Resource, err error) {
	err = r.WithQueryTimeout(func(ctx context.Context) error {
		result, err := view.Find(ctx, query.Query{Where: where}, query.Page{})
		if err == nil {
			resources, err = r.ResourcesAt(result.Hits)
		}
		return err
	})
	return resources, err
}

// RecordAt returns the record with an IRI in a view, which may be a tombstone.
func RecordAt(view *store.View, iri rdf.IRI) (*record.Record, error) {
	rec := new(record.Record)
	return rec, view.Load(rec, store.Key{IRI: iri}, nil)
}

// headerAt is RecordAt for a caller that needs no triples.
func headerAt(view *store.View, iri rdf.IRI) (record.Header, error) {
	var rec record.Record
	err := view.Load(&rec, store.Key{IRI: iri}, new(store.PropertySet))
	return rec.Header, err
}

// Records returns the visible records as they were at a version, a batch at a
// time. next is what to pass as after for the next batch, and 0 at the end.
// Several may have one IRI, if several projects keep triples about it.
func (r *Reader) Records(version uint64, after uint32) (records []*record.Record, next uint32, err error) {
	if version == 0 { // the store was empty
		return nil, 0, nil
	}
	room := 256 << 10
	for rec, err := range r.View.Records(version, after) {
		if err != nil {
			return nil, 0, err
		}
		rec.IRI = DescribedIRI(rec.IRI)
		records = append(records, rec.Record)
		for i := range rec.Graph {
			room -= 8 + len(rec.Graph[i].Object.Value())
		}
		if room <= 0 {
			return records, rec.Number, nil
		}
	}
	return records, 0, nil
}
