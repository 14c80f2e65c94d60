package resource

import (
	"cmp"
	"strings"
	"time"

	"oslcd/internal/app/catalog"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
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
	var iris strings.Builder // one allocation for all of them, as a rule
	iris.Grow(8 * (len(r.IRI) + 20))
	link := func(property rdf.IRI, path, name string) {
		start := iris.Len()
		iris.WriteString(string(r.IRI))
		iris.WriteString(path)
		iris.WriteString(name)
		g.Add(r.Subject(), property, rdf.IRI(iris.String()[start:]).Term())
	}
	if workflow := r.Shape.Workflow; workflow != nil {
		at := r.Position()
		for _, action := range workflow.Actions {
			if action.Applies(at) {
				link(action.Property, actionsPath, action.Name)
			}
		}
	}
	if state := r.ImpliedState(); !state.IsZero() {
		g.Add(r.Subject(), r.Shape.Workflow.Property, state)
	}
	if r.HasDiscussion() {
		link(vocab.OSLCDiscussedBy, DiscussionPath, "")
	}
	if r.hasHierarchy() {
		link(vocab.OwnChildren, childrenPath, "")
	}
	if r.IsDocument() {
		link(terms.OwnOutline, OutlineParts.Path, "")
	}
	link(vocab.OwnHistory, historyPath, "")
	return g
}

const historyPath = "/history"

// HistoryIRI returns the IRI of the resource's history.
func (r *Resource) HistoryIRI() rdf.IRI { return r.IRI + historyPath }

// TimeOf returns a record's date for a property, or the zero time.
func TimeOf(rec *record.Record, property rdf.IRI) time.Time {
	instant, _ := literal.ParseInstant(rec.Value(property).Value())
	return instant
}

// DiscussionPath follows a resource's IRI in that of its comments.
const DiscussionPath = "/comments"

// HasDiscussion reports whether the resource takes comments, as its shape decides.
func (r *Resource) HasDiscussion() bool { return r.Shape.Property(vocab.OSLCDiscussedBy) != nil }

// DiscussionIRI returns the IRI of the resource's comments.
func (r *Resource) DiscussionIRI() rdf.IRI { return r.IRI + DiscussionPath }
