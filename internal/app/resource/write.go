package resource

import (
	"slices"

	"github.com/google/uuid"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/merge"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// An Update says how to change a resource.
type Update struct {
	If Precondition

	// Body is the resource as the client sent it. Its subject may have any name.
	Body rdf.Description
	// Partial limits the update to the Named properties, which must be known and
	// writable. One of them that Body lacks is cleared.
	Partial bool
	Named   []rdf.IRI
	// KnownOnly refuses a Named property that is new to the graph. Otherwise Body
	// may bring one in, unless its namespace is a standard one.
	KnownOnly bool
	// patching accepts every removal: that of a subclass, and that of a foreign
	// property which nothing has, as when another client removed it first.
	patching bool
	// reverting says that Body is an earlier revision.
	reverting bool
	// Format is how the client saw the resource, if not as plain RDF.
	Format merge.Format
	// Ordered takes the order of each property's values from Body. Otherwise
	// values keep their places, since most clients hold them in no order.
	Ordered bool
	// KeepsTitle leaves a title as it is, even if it was made from a text that changes.
	KeepsTitle bool

	// Shape, if set, is the resource's shape from now on. It must have the same root.
	Shape *shapes.Shape
	// Action names a workflow action to take along with the update.
	Action string
}

// Limit makes the update a partial one of the properties in a selection, whose
// IRIs are absolute ones under a base URL. No selection, or one with *, leaves it whole.
func (u *Update) Limit(selection Selection, in *baseurl.Base) error {
	u.Partial, u.Named = selection != nil, nil
	for _, selected := range selection {
		if selected.Nested != nil {
			return fault.NestedInUpdate.With("<" + string(selected.Property) + ">{…}")
		}
		if selected.Property == query.AnyProperty {
			u.Partial = false
		} else {
			u.Named = append(u.Named, in.Local(selected.Property))
		}
	}
	return nil
}

// Create makes a resource in a collection. Its types in body may make it one of
// a subclass.
func (w *Writer) Create(in catalog.Collection, body rdf.Description) (*Resource, error) {
	e, err := w.newCreateEdit(in, record.Header{IRI: w.NewIRI(nil), UUID: newUUID()})
	if err != nil {
		return nil, err
	}
	return e.run(Update{Body: body})
}

// Update changes a resource, and returns it as it then is. An update that
// changes nothing leaves its version and its time of modification alone.
func (w *Writer) Update(iri rdf.IRI, u Update) (*Resource, error) {
	e, err := w.newUpdateEdit(iri, u.If)
	if err != nil {
		return nil, err
	}
	return e.update(u)
}

// update is run for a client's update, which may name only what it can change.
func (e *edit) update(u Update) (*Resource, error) {
	sent := map[rdf.IRI]bool{}
	for i := 0; len(u.Named) > 0 && !u.KnownOnly && i < len(u.Body.Graph); i++ {
		sent[u.Body.Graph[i].Predicate] = true
	}
	for _, property := range u.Named {
		if p := e.shape.Property(property); p != nil && p.ReadOnly || e.isComputed(property) || e.changesCreator(u, property) {
			return nil, fault.ReadOnlyProperty.With(e.project.Schema.Name(property))
		}
		here := e.shape.Property(property) != nil || len(e.before.Values[property]) > 0 // avoids the search in IsKnownProperty
		if !here && (!sent[property] && !u.patching || IsStandard(property)) && !e.IsKnownProperty(property) {
			return nil, fault.UnknownProperty.With(e.project.Schema.Name(property))
		}
	}
	return e.run(u)
}

// changesCreator reports whether a named property is the creator, which a signed-in
// user cannot change, and the update would have it changed.
func (e *edit) changesCreator(u Update, property rdf.IRI) bool {
	if property != vocab.DCCreator || !e.serverSetsCreator() {
		return false
	}
	had, sent := e.before.Values[property], slices.Collect(u.Body.Graph.Objects(u.Body.Subject, property))
	return len(had) != len(sent) || slices.ContainsFunc(had, func(v rdf.Term) bool { return v.IsIRI() && !slices.Contains(sent, v) })
}

func (w *Writer) newCreateEdit(in catalog.Collection, header record.Header) (*edit, error) {
	// The collection may come from an earlier transaction, and so from other shapes.
	in, err := w.Collection(in.Project.Key, in.Shape.Collection)
	if err != nil {
		return nil, err
	}
	header.Project = in.Project.Key
	return newEdit(w, &Resource{&record.Record{Header: header}, in.Project, in.Shape}), w.MayWrite(in.Project)
}

// GetForChange is Get for a resource that the caller must be allowed to change, and that must meet a precondition.
func (w *Writer) GetForChange(iri rdf.IRI, condition Precondition) (*Resource, error) {
	current, err := w.Get(iri)
	if err != nil {
		return nil, err
	}
	if err := w.MayChange(current); err != nil {
		return nil, err
	}
	return current, condition.Check(current)
}

func (w *Writer) newUpdateEdit(iri rdf.IRI, condition Precondition) (*edit, error) {
	current, err := w.GetForChange(iri, condition)
	if err != nil {
		return nil, err
	}
	return newEdit(w, current), nil
}

// newUUID returns a UUID that begins with the time, so that new resources' entries
// in the index lie together. It can fail only where crypto/rand would have crashed.
func newUUID() uuid.UUID { return uuid.Must(uuid.NewV7()) }
