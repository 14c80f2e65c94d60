package core

import (
	"html"
	"iter"
	"strconv"
	"strings"

	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A document is a node of a description that the server is putting together.
type document struct {
	*rdf.Description
	node rdf.Term
}

func newDocument(subject rdf.Term, class rdf.IRI) document {
	d := document{&rdf.Description{Subject: subject}, subject}
	if class != "" {
		d.link(vocab.RDFType, class)
	}
	return d
}

func (d document) add(property rdf.IRI, object rdf.Term) { d.Graph.Add(d.node, property, object) }

func (d document) link(property, target rdf.IRI) {
	if target != "" {
		d.add(property, target.Term())
	}
}

var plainQuotes = strings.NewReplacer("&#39;", "'", "&#34;", `"`)

// text adds a title or description, as the XML literal that clients expect there.
func (d document) text(property rdf.IRI, text string) {
	if text != "" {
		d.add(property, rdf.Typed(plainQuotes.Replace(html.EscapeString(text)), vocab.RDFXMLLiteral))
	}
}

// child adds a node of a class as a value, a blank one if iri is "".
func (d document) child(property, class, iri rdf.IRI) document {
	child := document{d.Description, iri.Term()}
	if iri == "" {
		child.node = rdf.Blank("n" + strconv.Itoa(len(d.Graph)))
	}
	d.add(property, child.node)
	child.link(vocab.RDFType, class)
	return child
}

// links adds values with their labels.
func (d document) links(property rdf.IRI, links []graphs.Link) {
	own := rdf.Description{Subject: d.node, Graph: d.Graph}
	for _, link := range links {
		graphs.AddLink(&own, property, link)
	}
	d.Graph = own.Graph
}

// each yields descriptions that are at hand, as the members of a list.
func each(descriptions []rdf.Description) iter.Seq2[rdf.Description, error] {
	return func(yield func(rdf.Description, error) bool) {
		for _, d := range descriptions {
			if !yield(d, nil) {
				return
			}
		}
	}
}
