package resource

import (
	"maps"
	"slices"
	"strings"

	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Patch is the triples that a resource is to lose and to gain. A blank node that has
// the label of a stored one is that node.
type Patch struct {
	Deleted, Inserted rdf.Graph
	// Replaces says that the client deleted all of the resource's own triples, to write it anew.
	// What a whole update cannot remove then stays.
	Replaces bool
}

// Patch applies a patch to a resource, and checks the result against every rule of an update. Of u it
// takes If and Action. Deleting a triple that is not there, or inserting one that is, does nothing.
func (w *Writer) Patch(iri rdf.IRI, u Update, p Patch) (*Resource, error) {
	e, err := w.newUpdateEdit(iri, u.If)
	if err != nil {
		return nil, err
	}
	if p.Replaces {
		p = e.withoutManaged(p)
	}
	named, others := map[rdf.IRI]bool{}, map[rdf.Term]bool{}
	for _, t := range slices.Concat(p.Deleted, p.Inserted) {
		if t.Subject == e.self {
			named[t.Predicate] = true
		} else {
			others[t.Subject] = true
		}
	}
	body := e.old.Description()
	if named[vocab.OwnChild] {
		if body, err = w.withChildren(e.old); err != nil {
			return nil, err
		}
	}
	body.Graph = e.patched(body.Graph, p)
	if err := e.checkOwnership(others, body.Graph); err != nil {
		return nil, err
	}
	if err := e.checkReadOnlyNodes(others); err != nil {
		return nil, err
	}
	body.Graph = e.withoutUnlinked(body.Graph)
	u = Update{Action: u.Action, Body: body, Named: slices.Sorted(maps.Keys(named)), patching: true}
	u.Format.Omits = func(property rdf.IRI) bool { return !named[property] }
	return e.update(u)
}

// patched returns a graph after a patch. A label that is inserted for a link takes the place of the stored one.
func (e *edit) patched(g rdf.Graph, p Patch) rdf.Graph {
	deleted, stored, labels := graphs.SetOf(p.Deleted), graphs.NodesOf(e.oldInner), graphs.LabelsOf(p.Inserted)
	g = slices.DeleteFunc(slices.Clone(g), func(t rdf.Triple) bool {
		link, isLabel := stored.Statement(t.Subject)
		return deleted[t] || isLabel && labels[link] != ""
	})
	return graphs.Distinct(append(g, p.Inserted...))
}

// withoutUnlinked returns a patched graph without the blank nodes that have lost their last link.
func (e *edit) withoutUnlinked(g rdf.Graph) rdf.Graph {
	wasLinked := map[rdf.Term]bool{}
	for _, t := range e.old.Graph {
		if t.Object.IsBlank() {
			wasLinked[t.Object] = true
		}
	}
	if len(wasLinked) == 0 {
		return g
	}
	reachedIn := func(g rdf.Graph) map[rdf.Term]bool {
		ns, reached := graphs.NodesOf(g), map[rdf.Term]bool{}
		for node := range ns {
			if !wasLinked[node] {
				ns.Reach(reached, node)
			}
		}
		return reached
	}
	before, after := reachedIn(e.old.Graph), reachedIn(g)
	return slices.DeleteFunc(g, func(t rdf.Triple) bool { return before[t.Subject] && !after[t.Subject] })
}

// isReadOnly reports whether the server, and not the caller, sets a property.
func (e *edit) isReadOnly(property rdf.IRI) bool {
	p := e.shape.Property(property)
	return p != nil && p.ReadOnly || e.isComputed(property) || property == vocab.DCCreator && e.serverSetsCreator()
}

// withoutManaged returns a patch that leaves alone what is read-only, and the types, the
// state and the creator unless it gives new ones.
func (e *edit) withoutManaged(p Patch) Patch {
	stays := func(property rdf.IRI) bool {
		optional := property == vocab.RDFType || property == vocab.DCCreator || e.shape.IsState(property)
		return e.isReadOnly(property) || optional && p.Inserted.Object(e.self, property).IsZero()
	}
	stored, staying := blankNodesOf(e.oldInner), map[rdf.Term]bool{}
	for property, values := range e.before.Values {
		if stays(property) {
			stored.Reach(staying, values...)
		}
	}
	return Patch{
		Deleted:  slices.DeleteFunc(slices.Clone(p.Deleted), func(t rdf.Triple) bool { return staying[t.Subject] || t.Subject == e.self && stays(t.Predicate) }),
		Inserted: graphs.Without(p.Inserted, e.old.Representation().Graph),
	}
}

func blankNodesOf(g rdf.Graph) graphs.Nodes {
	ns := graphs.NodesOf(g)
	maps.DeleteFunc(ns, func(node rdf.Term, _ rdf.Graph) bool { return !node.IsBlank() })
	return ns
}

// checkReadOnlyNodes refuses a patch about a blank node that is the value of a read-only property.
func (e *edit) checkReadOnlyNodes(subjects map[rdf.Term]bool) error {
	if len(subjects) == 0 {
		return nil
	}
	stored := blankNodesOf(e.oldInner)
	for _, property := range e.before.Order {
		if !e.isReadOnly(property) {
			continue
		}
		below := map[rdf.Term]bool{}
		stored.Reach(below, e.before.Values[property]...)
		for node := range below {
			if subjects[node] {
				return fault.ReadOnlyProperty.With(e.project.Schema.Name(property))
			}
		}
	}
	return nil
}

// StoredForms returns a function that finds the stored triple which a client means by one to delete. A
// property of the shape reads a value as it would read one to insert, and takes a text for its markup.
func (r *Resource) StoredForms(base *baseurl.Base) func(rdf.Triple) rdf.Triple {
	values, byText := &Writer{BaseURL: base}, map[rdf.Triple]rdf.Term{}
	for _, t := range r.Graph {
		if stored := t.Object; literal.IsMarkup(stored) {
			t.Object = rdf.String(stored.Value())
			byText[t] = stored
		}
	}
	return func(t rdf.Triple) rdf.Triple {
		switch p := r.Shape.Property(t.Predicate); {
		case t.Subject != r.Subject():
		case t.Predicate == vocab.OwnChild:
			t.Object = values.AsLink(t.Object)
		case p == nil:
		case !byText[t].IsZero():
			t.Object = byText[t]
		default:
			if accepted, err := values.accept(p, t.Object); err == nil {
				t.Object = accepted
			}
		}
		return t
	}
}

// checkOwnership refuses a patch about a node that is not part of the resource,
// which would otherwise be dropped or stored where nobody looks for it.
func (e *edit) checkOwnership(subjects map[rdf.Term]bool, patched rdf.Graph) error {
	parts := map[rdf.Term]bool{}
	for _, t := range e.old.Graph {
		parts[t.Subject] = true
	}
	for _, t := range patched {
		parts[t.Object] = true
		if t.Predicate == vocab.RDFSubject && t.Object == e.self && t.Subject.IsBlank() { // the label of a link
			parts[t.Subject] = true
		}
	}
	for subject := range subjects {
		if !strings.HasPrefix(subject.Value(), e.self.Value()+"#") && (!parts[subject] || e.isOtherResource(subject)) {
			return fault.PatchOfOtherSubject.With(e.project.Schema.Show(subject))
		}
	}
	return nil
}
