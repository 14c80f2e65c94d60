package resource

import (
	"slices"
	"strings"

	"oslcd/internal/app/merge"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/naming"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// AsLink turns a text that is a URI into a link to it, in the stored form.
func (w *Writer) AsLink(v rdf.Term) rdf.Term {
	if text := strings.TrimSpace(v.Value()); v.IsLiteral() && naming.IsURI(text) {
		return w.BaseURL.Local(rdf.IRI(text)).Term()
	}
	return v
}

// accept returns a value as a property stores it, or why it cannot.
func (w *Writer) accept(p *shapes.Property, v rdf.Term) (rdf.Term, error) {
	if p.IsLink() && len(p.Allowed) == 0 {
		v = w.AsLink(v)
	}
	return p.Accept(v)
}

// HasLinks reports whether a property of a resource can be read and written as a
// collection of links: one that its shape calls a link or, beyond the shape, any
// that is not an unknown name in a standard namespace.
func (r *Reader) HasLinks(of *Resource, property rdf.IRI) bool {
	if p := of.Shape.Property(property); p != nil {
		return p.IsLink() && !p.Computed
	} else if property == vocab.OwnChild {
		return of.hasHierarchy()
	}
	return property != "" && property != query.AnyProperty && (r.IsKnownProperty(property) || !IsStandard(property))
}

// Links returns the values of a resource's property, except blank nodes. The property may be oslcd:child.
func (r *Reader) Links(of *Resource, property rdf.IRI) (links []graphs.Link, err error) {
	d := of.Description()
	if property == vocab.OwnChild {
		d, err = r.withChildren(of)
	}
	return slices.DeleteFunc(graphs.LinksOf(d, property), func(l graphs.Link) bool { return l.Target.IsBlank() }), err
}

// SetLinks is Relink that removes every link which it does not add.
func (w *Writer) SetLinks(iri rdf.IRI, condition Precondition, property rdf.IRI, links []graphs.Link) (*Resource, error) {
	current, err := w.Get(iri)
	if err != nil {
		return nil, err
	}
	had, err := w.Links(current, property)
	if err != nil {
		return nil, err
	}
	remove := make([]rdf.Term, len(had))
	for i, link := range had {
		remove[i] = link.Target
	}
	return w.Relink(iri, condition, property, links, remove)
}

// Relink adds links to a property and removes others, and leaves the rest as
// they are. Adding a link that is there changes at most its label.
func (w *Writer) Relink(iri rdf.IRI, condition Precondition, property rdf.IRI, add []graphs.Link, remove []rdf.Term) (*Resource, error) {
	current, err := w.Get(iri)
	if err != nil {
		return nil, err
	}
	body, removed := rdf.Description{Subject: current.Subject()}, graphs.SetOf(remove)
	labels := graphs.LabelsOf(current.Graph)
	had, err := w.Links(current, property)
	if err != nil {
		return nil, err
	}
	for _, link := range had {
		if !removed[link.Target] {
			graphs.AddLink(&body, property, graphs.Link{Target: link.Target})
		}
	}
	for _, link := range add {
		if link.Label == labels[rdf.Triple{Subject: body.Subject, Predicate: property, Object: link.Target}] {
			link.Label = "" // the statement stays as it is
		}
		graphs.AddLink(&body, property, link)
	}
	unseenBlanks := merge.Format{Flat: true, Show: func(t rdf.Triple) (rdf.Triple, bool) { return t, !t.Object.IsBlank() || removed[t.Object] }}
	return w.Update(iri, Update{If: condition, Body: body, Partial: true, Named: []rdf.IRI{property}, Format: unseenBlanks})
}
