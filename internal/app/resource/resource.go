package resource

import (
	"cmp"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A Resource is a record that has a shape, with the triples that are stored.
type Resource struct {
	*record.Record
	Project *catalog.Project
	Shape   *shapes.Shape
}

// Identifier returns the resource's identifier.
func (r *Resource) Identifier() string { return strings.TrimPrefix(string(r.IRI), ResourcesPath) }

// Collection returns the collection of the resource's own shape.
func (r *Resource) Collection() catalog.Collection {
	return catalog.Collection{Project: r.Project, Shape: r.Shape}
}

// Title returns the resource's title as plain text, or else its identifier.
func (r *Resource) Title() string {
	return cmp.Or(strings.TrimSpace(literal.PlainText(r.Value(r.Shape.TitleProperty()))), r.Identifier())
}

// Representation returns the resource's triples with those that are computed
// when it is read. The graph is the caller's to change.
func (r *Resource) Representation() rdf.Description {
	const room = 12
	return rdf.Description{Subject: r.Subject(), Graph: r.AppendComputed(append(make(rdf.Graph, 0, len(r.Graph)+room), r.Graph...))}
}

// IntoRepresentation is Representation that reuses the resource's memory, after which
// the resource must not be used.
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

// HistoryIRI returns the IRI of the resource's history.
func (r *Resource) HistoryIRI() rdf.IRI { return r.IRI + "/history" }
