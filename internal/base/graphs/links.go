package graphs

import (
	"cmp"
	"slices"
	"strconv"

	"oslcd/internal/base/literal"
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
			labels[link] = literal.PlainText(t.Object)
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
