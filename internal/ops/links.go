package ops

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/query"
	"oslcd/internal/schema"
	"oslcd/internal/value"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Link is a value of a property, with the label that a reified statement
// gives it, if any.
type Link struct {
	Target rdf.Term
	Label  string
}

// LinksOf returns the values that a description's subject has for a property.
func LinksOf(d rdf.Description, property rdf.IRI) (links []Link) {
	if d.Graph.Object(d.Subject, property).IsZero() {
		return nil
	}
	labels := LabelsOf(d.Graph)
	for target := range d.Graph.Objects(d.Subject, property) {
		links = append(links, Link{target, labels[rdf.Triple{Subject: d.Subject, Predicate: property, Object: target}]})
	}
	return links
}

// LabelsOf returns the labels of a graph's links, as plain text.
func LabelsOf(g rdf.Graph) map[rdf.Triple]string {
	if !slices.ContainsFunc(g, func(t rdf.Triple) bool { return t.Predicate == vocab.RDFSubject }) {
		return nil
	}
	// Each node's first subject, predicate and object, in one pass.
	statements, labels := map[rdf.Term]rdf.Triple{}, map[rdf.Triple]string{}
	for _, t := range g {
		if t.Predicate != vocab.RDFSubject && t.Predicate != vocab.RDFPredicate && t.Predicate != vocab.RDFObject {
			continue
		}
		link := statements[t.Subject]
		switch t.Predicate {
		case vocab.RDFSubject:
			link.Subject = cmp.Or(link.Subject, t.Object)
		case vocab.RDFPredicate:
			link.Predicate = cmp.Or(link.Predicate, t.Object.IRI())
		default:
			link.Object = cmp.Or(link.Object, t.Object)
		}
		statements[t.Subject] = link
	}
	for _, t := range g {
		if t.Predicate != vocab.DCTitle {
			continue
		}
		if link := statements[t.Subject]; !link.Subject.IsZero() && link.Predicate != "" && !link.Object.IsZero() && labels[link] == "" {
			labels[link] = value.PlainText(t.Object)
		}
	}
	return labels
}

// AddLink adds a link to a body that is being put together.
func AddLink(d *rdf.Description, property rdf.IRI, link Link) {
	d.Graph.Add(d.Subject, property, link.Target)
	if link.Label == "" {
		return
	}
	statement := rdf.Blank("label " + strconv.Itoa(len(d.Graph)))
	d.Graph.Add(statement, vocab.RDFType, vocab.RDFStatementClass.Term())
	d.Graph.Add(statement, vocab.RDFSubject, d.Subject)
	d.Graph.Add(statement, vocab.RDFPredicate, property.Term())
	d.Graph.Add(statement, vocab.RDFObject, link.Target)
	d.Graph.Add(statement, vocab.DCTitle, rdf.String(link.Label))
}

// asLink turns a text that spells a URI into a link to it, in the stored form.
func (w *Writer) asLink(v rdf.Term) rdf.Term {
	if text := strings.TrimSpace(v.Value()); v.IsLiteral() && schema.IsURI(text) {
		return w.Site.Local(rdf.IRI(text)).Term()
	}
	return v
}

// accept returns a value as a property stores it, or why it cannot.
func (w *Writer) accept(p *schema.Property, v rdf.Term) (rdf.Term, error) {
	if p.IsLink() && len(p.Allowed) == 0 {
		v = w.asLink(v)
	}
	return p.Accept(v)
}

// HasLinks reports whether a property of a resource can be read and written as a
// collection of links: one that its shape calls a link or, beyond the shape, any
// that is not a slip in a standard name.
func (r *Reader) HasLinks(of *Resource, property rdf.IRI) bool {
	if p := of.Shape.Property(property); p != nil {
		return p.IsLink() && !p.Computed
	} else if property == vocab.OwnChild {
		return of.HasFamily()
	}
	return property != "" && property != query.AnyProperty && (r.Knows(property) || !IsStandard(property))
}

// Links returns the values of a resource's property, but for blank nodes. It also knows oslcd:child.
func (r *Reader) Links(of *Resource, property rdf.IRI) (links []Link, err error) {
	d := of.Description()
	if property == vocab.OwnChild {
		d, err = r.withChildren(of)
	}
	return slices.DeleteFunc(LinksOf(d, property), func(l Link) bool { return l.Target.IsBlank() }), err
}

// SetLinks is Relink that removes every link which it does not add.
func (w *Writer) SetLinks(iri rdf.IRI, condition Precondition, property rdf.IRI, links []Link) (*Resource, error) {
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
func (w *Writer) Relink(iri rdf.IRI, condition Precondition, property rdf.IRI, add []Link, remove []rdf.Term) (*Resource, error) {
	current, err := w.Get(iri)
	if err != nil {
		return nil, err
	}
	body, removed := rdf.Description{Subject: current.Subject()}, setOf(remove)
	labels := LabelsOf(current.Graph)
	had, err := w.Links(current, property)
	if err != nil {
		return nil, err
	}
	for _, link := range had {
		if !removed[link.Target] {
			AddLink(&body, property, Link{Target: link.Target})
		}
	}
	for _, link := range add {
		if link.Label == labels[rdf.Triple{Subject: body.Subject, Predicate: property, Object: link.Target}] {
			link.Label = "" // the statement stays as it is
		}
		AddLink(&body, property, link)
	}
	unseenBlanks := Format{Flat: true, Show: func(t rdf.Triple) (rdf.Triple, bool) { return t, !t.Object.IsBlank() || removed[t.Object] }}
	return w.Update(iri, Update{If: condition, Body: body, Partial: true, Named: []rdf.IRI{property}, Format: unseenBlanks})
}
