package response

import (
	"html"
	"iter"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Document builds a description, and adds triples to one of its nodes.
type Document struct {
	*rdf.Description
	node rdf.Term
}

// DocumentOf returns a Document that adds to the subject of an existing description.
func DocumentOf(d *rdf.Description) Document { return Document{d, d.Subject} }

// NewDocument starts the description of a subject. The class may be "".
func NewDocument(subject rdf.Term, class rdf.IRI) Document {
	d := Document{&rdf.Description{Subject: subject}, subject}
	if class != "" {
		d.Link(vocab.RDFType, class)
	}
	return d
}

// NewContainer starts the description of an LDP container.
func NewContainer(iri rdf.IRI) Document {
	d := NewDocument(iri.Term(), vocab.LDPDirectContainerClass)
	d.Graph = slices.Grow(d.Graph, 10)
	d.Link(vocab.LDPMembershipResource, iri)
	d.Link(vocab.LDPHasMemberRelation, vocab.RDFSMember)
	return d
}

// Add adds a value.
func (d Document) Add(property rdf.IRI, object rdf.Term) { d.Graph.Add(d.node, property, object) }

// Link adds a link, unless its target is "".
func (d Document) Link(property, target rdf.IRI) {
	if target != "" {
		d.Add(property, target.Term())
	}
}

var plainQuotes = strings.NewReplacer("&#39;", "'", "&#34;", `"`)

// Text adds a title or description, as the XML literal that clients expect there.
func (d Document) Text(property rdf.IRI, text string) {
	if text != "" {
		d.Add(property, XMLText(text))
	}
}

// XMLText returns a plain text as an XML literal.
func XMLText(text string) rdf.Term {
	return rdf.Typed(plainQuotes.Replace(html.EscapeString(text)), vocab.RDFXMLLiteral)
}

// Child adds a node of a class as a value, a blank one if iri is "".
func (d Document) Child(property, class, iri rdf.IRI) Document {
	child := Document{d.Description, iri.Term()}
	if iri == "" {
		child.node = rdf.Blank("n" + strconv.Itoa(len(d.Graph)))
	}
	d.Add(property, child.node)
	child.Link(vocab.RDFType, class)
	return child
}

// Links adds values with their labels.
func (d Document) Links(property rdf.IRI, links []graphs.Link) {
	own := rdf.Description{Subject: d.node, Graph: d.Graph}
	for _, link := range links {
		graphs.AddLink(&own, property, link)
	}
	d.Graph = own.Graph
}

// Each yields a slice of descriptions as the members of a list.
func Each(descriptions []rdf.Description) iter.Seq2[rdf.Description, error] {
	return func(yield func(rdf.Description, error) bool) {
		for _, d := range descriptions {
			if !yield(d, nil) {
				return
			}
		}
	}
}
