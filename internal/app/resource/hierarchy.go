package resource

import (
	"context"
	"slices"

	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// Only the link from a child to its parent is stored. oslcd:child is that link read
// backwards, and a write to it changes the children, so the two cannot disagree.

// hasHierarchy reports whether the resource can have parents and children.
func (r *Resource) hasHierarchy() bool { return r.Shape.Hierarchy != nil }

// childrenPath follows a resource's IRI in that of its children.
const childrenPath = "/links/oslcd:child"

// InHierarchy returns the condition that a record is a resource of a hierarchy's type.
func InHierarchy(h *shapes.Hierarchy) query.Condition {
	return query.And{query.Equals(vocab.RDFType, h.Among.Class.Term()), query.Has{Property: vocab.OSLCServiceProvider}}
}

// ChildrenOf returns the condition that a resource is a child of another, for a Listing.
func ChildrenOf(parent *Resource) query.Condition {
	if !parent.hasHierarchy() {
		return query.Or{}
	}
	return childrenIn(parent.Shape.Hierarchy, parent)
}

func childrenIn(h *shapes.Hierarchy, parent *Resource) query.Condition {
	return query.And{query.Equals(h.Parent, parent.Subject()), InHierarchy(h)}
}

// AppendChildren appends an oslcd:child for each child that the caller may read.
func (r *Reader) AppendChildren(ctx context.Context, g rdf.Graph, parent *Resource) (rdf.Graph, error) {
	if !parent.hasHierarchy() {
		return g, nil
	}
	result, err := r.View.Find(ctx, query.Query{Where: ChildrenOf(parent)}, query.Page{})
	if err != nil {
		return nil, err
	}
	var child record.Record
	for _, hit := range result.Hits {
		if err := r.all.Load(&child, store.Key{Number: hit.Number}, new(store.PropertySet)); err != nil {
			return nil, err
		}
		g.Add(parent.Subject(), vocab.OwnChild, child.Subject())
	}
	return g, nil
}

// withChildren returns a resource's stored triples and its oslcd:child values.
func (r *Reader) withChildren(parent *Resource) (rdf.Description, error) {
	d := parent.Description()
	err := r.WithQueryTimeout(func(ctx context.Context) (err error) {
		d.Graph, err = r.AppendChildren(ctx, slices.Clip(d.Graph), parent)
		return err
	})
	return d, err
}

// children returns the IRIs of the children that the caller may read, oldest first.
func (r *Reader) children(parent *Resource) ([]rdf.Term, error) {
	d, err := r.withChildren(parent)
	return slices.Collect(d.Graph.Objects(d.Subject, vocab.OwnChild)), err
}

// getInHierarchy returns the resource that is a value of a property, and must be of a hierarchy's type.
func (w *Writer) getInHierarchy(among *shapes.Shape, property rdf.IRI, v rdf.Term) (*Resource, error) {
	other, err := w.Get(v.IRI())
	if !IsAbsent(err) && (err != nil || other.Shape.Is(among.Class)) {
		return other, err
	}
	s := w.Catalog.Schema
	if among.Class == vocab.CMChangeRequestClass { // whose message has their name in each language
		return nil, fault.NoSuchParentOrChild.With(s.Show(v), s.Name(property))
	}
	return nil, fault.NotInHierarchy.With(s.Show(v), s.Name(property), s.Name(among.Class))
}

// checkTargets requires each new value of a property that is on this server to be a
// resource of a shape. An import is exempt, since it may bring the target later.
func (e *edit) checkTargets(among *shapes.Shape, property rdf.IRI) error {
	if e.importing || !e.shape.Is(among.Class) {
		return nil
	}
	had := graphs.SetOf(e.before.Values[property])
	for _, v := range e.after.Values[property] {
		if baseurl.IsLocal(v.IRI()) && v != e.self && !had[v] {
			if _, err := e.getInHierarchy(among, property, v); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkParents checks changed parents, and notes them for the search for cycles.
func (e *edit) checkParents() error {
	for _, h := range e.project.Schema.Hierarchies {
		if !e.changed(h.Parent) {
			continue
		}
		e.noteAcyclic(h.Parent)
		if err := e.checkTargets(h.Among, h.Parent); err != nil {
			return err
		}
	}
	return nil
}

// checkDuplicateOf is checkParents for oslc_cm:duplicateOf. An import keeps
// duplicates of one another, which other trackers allow.
func (e *edit) checkDuplicateOf() error {
	if e.importing || !e.changed(vocab.CMDuplicateOf) {
		return nil
	}
	e.noteAcyclic(vocab.CMDuplicateOf)
	return e.checkTargets(e.project.Changes().Shape, vocab.CMDuplicateOf)
}

// setChildren makes the oslcd:child values of a body the resource's children, if
// the update names that property or is a whole one that has it.
func (e *edit) setChildren(u Update, parent *Resource) error {
	sent, h := e.sent.Values[vocab.OwnChild], parent.Shape.Hierarchy
	switch {
	case !slices.Contains(u.Named, vocab.OwnChild) && (u.Partial || len(sent) == 0):
		return nil
	case e.importing && h != nil && h.Parent != vocab.CMParent:
		return fault.ChildrenInImportOfType.With(e.project.Schema.Name(h.Parent))
	case e.importing:
		return fault.ChildrenInImport
	case h == nil:
		return fault.UnknownProperty.With(e.project.Schema.Name(vocab.OwnChild))
	}
	children, err := e.children(parent)
	if err != nil {
		return err
	}
	for i, v := range sent {
		sent[i] = e.AsLink(v)
	}
	had, wanted := graphs.SetOf(children), graphs.SetOf(sent)
	for _, v := range graphs.DistinctTerms(append(children, sent...)) {
		if had[v] == wanted[v] {
			continue
		}
		child, err := e.getInHierarchy(h.Among, vocab.OwnChild, v)
		if err != nil {
			return err
		}
		if wanted[v] {
			_, err = e.Relink(child.IRI, Precondition{}, h.Parent, []graphs.Link{{Target: e.self}}, nil)
		} else {
			_, err = e.Relink(child.IRI, Precondition{}, h.Parent, nil, []rdf.Term{e.self})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// detachChildren removes a resource as the parent of those children that the caller
// may change. It looks in every hierarchy, since an import can give any parent.
func (w *Writer) detachChildren(parent *Resource) error {
	for _, h := range parent.Project.Schema.Hierarchies {
		children, err := w.findIn(w.View, childrenIn(h, parent))
		if err != nil {
			return err
		}
		for _, child := range children {
			if !w.Caller.MayWriteIn(child.Project) {
				continue
			}
			if _, err := w.Relink(child.IRI, Precondition{}, h.Parent, nil, []rdf.Term{parent.Subject()}); err != nil {
				return err
			}
		}
	}
	return nil
}
