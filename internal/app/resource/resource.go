package resource

import (
	"cmp"
	"errors"
	"strconv"
	"strings"

	"github.com/google/uuid"

	"oslcd/internal/app/catalog"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A Resource is a record that has a shape, with the triples that are stored.
type Resource struct {
	*record.Record
	Project *catalog.Project
	Shape   *shapes.Shape
}

const ResourcesPath = "/resources/"

// ResourceIRI returns the IRI of the resource with an identifier.
func ResourceIRI(identifier string) rdf.IRI { return rdf.IRI(ResourcesPath + identifier) }

// IdentifierOf returns the identifier in a resource's IRI, and false for any other IRI.
func IdentifierOf(iri rdf.IRI) (string, bool) {
	identifier, ok := strings.CutPrefix(string(iri), ResourcesPath)
	return identifier, ok && IsIdentifier(identifier)
}

// IsIdentifier reports whether a text can end a resource's IRI. It may have
// dots before digits, as in SYS-1.2, but not so that it seems to have an extension.
func IsIdentifier(text string) bool {
	for i, part := range strings.Split(text, ".") {
		if !naming.IsURLName(part) || i > 0 && !literal.IsDigits(part[:1]) {
			return false
		}
	}
	return len(text) <= 64
}

// Identifier returns the resource's identifier.
func (r *Resource) Identifier() string { return strings.TrimPrefix(string(r.IRI), ResourcesPath) }

// Collection returns the collection of the resource's own shape.
func (r *Resource) Collection() catalog.Collection {
	return catalog.Collection{Project: r.Project, Shape: r.Shape}
}

// Title returns what the resource is called, as plain text.
func (r *Resource) Title() string {
	return cmp.Or(strings.TrimSpace(literal.PlainText(r.Value(r.Shape.TitleProperty()))), r.Identifier())
}

// Tag returns the resource's state, with which the entity tag of each of its
// representations begins. The time in it tells apart two changes that got the same version
// because a backup was restored between them. A project's own workflow counts
// too, since it decides which actions are shown.
func (r *Resource) Tag() string {
	var room [48]byte
	tag := strconv.AppendInt(append(strconv.AppendUint(room[:0], r.Version, 10), '-'), r.Changed.UnixMilli(), 36)
	if r.Project != nil && r.Project.WorkflowDigest != "" && r.hasProjectWorkflow() {
		tag = append(append(tag, '-'), r.Project.WorkflowDigest...)
	}
	return string(tag)
}

// Representation returns the resource's triples with those that are computed
// when it is read. The graph is the caller's to change.
func (r *Resource) Representation() rdf.Description {
	const room = 12
	return rdf.Description{Subject: r.Subject(), Graph: r.AppendComputed(append(make(rdf.Graph, 0, len(r.Graph)+room), r.Graph...))}
}

// IntoRepresentation is Representation in the resource's own memory, after which
// the resource is of no further use.
func (r *Resource) IntoRepresentation() rdf.Description {
	r.Graph = r.AppendComputed(r.Graph)
	return r.Description()
}

// AppendComputed appends the triples that are shown but not stored.
func (r *Resource) AppendComputed(g rdf.Graph) rdf.Graph {
	for _, action := range r.Actions() {
		g.Add(r.Subject(), action.Property, r.ActionIRI(action).Term())
	}
	if r.HasDiscussion() {
		g.Add(r.Subject(), vocab.OSLCDiscussedBy, r.DiscussionIRI().Term())
	}
	if r.HasHierarchy() {
		g.Add(r.Subject(), vocab.OwnChildren, r.childrenIRI().Term())
	}
	g.Add(r.Subject(), vocab.OwnHistory, r.HistoryIRI().Term())
	return g
}

// Get returns the resource with an IRI.
func (r *Reader) Get(iri rdf.IRI) (*Resource, error) { return r.GetInto(new(record.Record), iri) }

// GetInto is Get in the memory of a record that is done with.
func (r *Reader) GetInto(rec *record.Record, iri rdf.IRI) (*Resource, error) {
	return r.admit(rec, r.all.Load(rec, store.Key{IRI: iri}, nil), string(iri))
}

// GetByUUID returns the resource with a UUID. A deleted one is not found.
func (r *Reader) GetByUUID(id uuid.UUID) (*Resource, error) {
	rec := new(record.Record)
	return r.admit(rec, r.all.Load(rec, store.Key{UUID: id}, nil), id.URN())
}

// GetByOrigin returns the resource that was imported from an IRI. A deleted one is not found.
func (r *Reader) GetByOrigin(origin rdf.IRI) (*Resource, error) {
	rec := new(record.Record)
	return r.admit(rec, r.all.Load(rec, store.Key{Origin: origin}, nil), string(origin))
}

// admit turns the result of a look-up into a resource that the caller may see.
func (r *Reader) admit(rec *record.Record, err error, name string) (*Resource, error) {
	switch {
	case errors.Is(err, store.ErrNotFound) || err == nil && (!rec.IsResource() || !r.scope.Sees(rec.Project, rec.IRI)):
		return nil, r.Caller.Unseen(fault.NoSuchResource.With(name))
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

// ResourceOf returns a record with its project and shape, or nil if it is no resource.
func (r *Reader) ResourceOf(rec *record.Record) *Resource {
	project := r.Catalog.Project(rec.Project)
	if project == nil || !rec.IsResource() {
		return nil
	}
	shape := project.Schema.ShapeOf(rec.Graph.Objects(rec.Subject(), vocab.RDFType))
	if shape == nil {
		return nil
	}
	if r.scope.Also.Has(rec.IRI) {
		project = project.ForPeople()
	}
	return &Resource{rec, project, shape}
}

// IsAbsent reports whether err says that a resource does not exist, no longer
// does, or is hidden from the caller.
func IsAbsent(err error) bool {
	return errors.Is(err, fault.NoSuchResource) || errors.Is(err, fault.ResourceDeleted) || errors.Is(err, fault.SignIn)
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

// HistoryIRI returns the IRI of the resource's history.
func (r *Resource) HistoryIRI() rdf.IRI { return r.IRI + "/history" }
