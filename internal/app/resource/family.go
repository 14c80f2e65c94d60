package resource

import (
	"cmp"
	"context"
	"slices"

	"oslcd/internal/app/access"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// Only oslc_cm:parent is stored. oslcd:child is that link read backwards, and a
// write to it changes the children, so the two cannot disagree.

// HasFamily reports whether the resource can have parents and children.
func (r *Resource) HasFamily() bool { return r.Shape.Is(vocab.CMChangeRequestClass) }

// ChildrenIRI returns the IRI of the collection of the resource's children.
func (r *Resource) ChildrenIRI() rdf.IRI { return r.IRI + "/links/oslcd:child" }

var IsChangeRequest = query.And{query.Equals(vocab.RDFType, vocab.CMChangeRequestClass.Term()), query.Has{Property: vocab.OSLCServiceProvider}}

// ChildrenOf returns the condition that a resource is a child of another, for a Listing.
func ChildrenOf(parent *Resource) query.Condition {
	return query.And{query.Equals(vocab.CMParent, parent.Subject()), IsChangeRequest}
}

// AppendChildren appends an oslcd:child for each child that the caller may read.
func (r *Reader) AppendChildren(ctx context.Context, g rdf.Graph, parent *Resource) (rdf.Graph, error) {
	if !parent.HasFamily() {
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
	err := r.Timed(func(ctx context.Context) (err error) {
		d.Graph, err = r.AppendChildren(ctx, slices.Clip(d.Graph), parent)
		return err
	})
	return d, err
}

// Children returns the IRIs of the children that the caller may read, oldest first.
func (r *Reader) Children(parent *Resource) ([]rdf.Term, error) {
	d, err := r.withChildren(parent)
	return slices.Collect(d.Graph.Objects(d.Subject, vocab.OwnChild)), err
}

// relative returns the change request that a value of a property must be.
func (w *Writer) relative(property rdf.IRI, v rdf.Term) (*Resource, error) {
	other, err := w.Get(v.IRI())
	if IsAbsent(err) || err == nil && !other.HasFamily() {
		return nil, fault.NoRelative.With(w.Catalog.Schema.Show(v), w.Catalog.Schema.Name(property))
	}
	return other, err
}

// checkRelatives holds each new value of a property that is on this server to be
// a change request. An import may bring one later.
func (e *edit) checkRelatives(property rdf.IRI) error {
	if !e.changed(property) || e.importing || !e.old.HasFamily() {
		return nil
	}
	had := graphs.SetOf(e.before.Values[property])
	for _, v := range e.after.Values[property] {
		if baseurl.IsLocal(v.IRI()) && v != e.self && !had[v] {
			if _, err := e.relative(property, v); err != nil {
				return err
			}
		}
	}
	return nil
}

// takeChildren makes the oslcd:child values of a body the resource's children, if
// the update names that property or is a whole one that has it.
func (e *edit) takeChildren(u Update, parent *Resource) error {
	sent := e.sent.Values[vocab.OwnChild]
	switch {
	case !slices.Contains(u.Named, vocab.OwnChild) && (u.Partial || len(sent) == 0):
		return nil
	case e.importing:
		return fault.ChildrenInImport
	case !parent.HasFamily():
		return fault.UnknownProperty.With(e.project.Schema.Name(vocab.OwnChild))
	}
	children, err := e.Children(parent)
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
		child, err := e.relative(vocab.OwnChild, v)
		if err == nil && wanted[v] {
			_, err = e.Relink(child.IRI, Precondition{}, vocab.CMParent, []graphs.Link{{Target: e.self}}, nil)
		} else if err == nil {
			_, err = e.Relink(child.IRI, Precondition{}, vocab.CMParent, nil, []rdf.Term{e.self})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// orphan takes a resource out of the parents of those children that the caller may change.
func (w *Writer) orphan(parent *Resource) error {
	children, err := w.findIn(w.View, ChildrenOf(parent))
	for i := 0; i < len(children) && err == nil; i++ {
		if w.Caller.RoleIn(children[i].Project) >= access.CanWrite {
			_, err = w.Relink(children[i].IRI, Precondition{}, vocab.CMParent, nil, []rdf.Term{parent.Subject()})
		}
	}
	return err
}

// checkFamily checks the parents and the originals, and notes them for CheckSoFar.
// An import keeps duplicates of one another, which other trackers allow.
func (e *edit) checkFamily() error {
	if e.changed(vocab.CMParent) {
		e.parents.note(e, vocab.CMParent)
	}
	if e.changed(vocab.CMDuplicateOf) && !e.importing {
		e.originals.note(e, vocab.CMDuplicateOf)
	}
	return cmp.Or(e.checkRelatives(vocab.CMParent), e.checkRelatives(vocab.CMDuplicateOf))
}
