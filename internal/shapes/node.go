package shapes

import (
	"strings"

	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A node is a term of a source, with an index of the source's triples by subject.
type node struct {
	term     rdf.Term
	subjects graphs.Nodes
}

// typed returns the nodes of a class, in the source's order.
func (s Source) typed(class rdf.IRI) (nodes []node) {
	subjects := graphs.NodesOf(s.Graph)
	for subject := range s.Graph.Subjects(vocab.RDFType, class.Term()) {
		nodes = append(nodes, node{subject, subjects})
	}
	return nodes
}

func (n node) all(property rdf.IRI) (values []node) {
	for object := range n.subjects[n.term].Objects(n.term, property) {
		values = append(values, node{object, n.subjects})
	}
	return values
}

func (n node) one(property rdf.IRI) rdf.Term { return n.subjects[n.term].Object(n.term, property) }

func (n node) iris(property rdf.IRI) (iris []rdf.IRI) {
	for _, v := range n.all(property) {
		if v.term.IsIRI() {
			iris = append(iris, v.term.IRI())
		}
	}
	return iris
}

// text returns a property's text, the one without a language if there are several.
func (n node) text(property rdf.IRI) string {
	best := n.one(property)
	for _, v := range n.all(property) {
		if v.term.Language() == "" {
			best = v.term
			break
		}
	}
	return strings.TrimSpace(literal.PlainText(best))
}

// list returns the items of the RDF list that begins at n, and false if there is no
// well-formed list there.
func (n node) list() (items []node, ok bool) {
	for n.term != vocab.RDFNil.Term() {
		first, rest := n.all(vocab.RDFFirst), n.all(vocab.RDFRest)
		if len(first) != 1 || len(rest) != 1 || len(items) > len(n.subjects) { // the last means a cycle
			return nil, false
		}
		items = append(items, first[0])
		n = rest[0]
	}
	return items, true
}

// oneList returns the items of the list that is a property's only value.
func (n node) oneList(property rdf.IRI) (items []node, ok bool) {
	values := n.all(property)
	if len(values) != 1 {
		return nil, false
	}
	return values[0].list()
}

// members returns a property's values, with each RDF list replaced by its items.
func (n node) members(property rdf.IRI) (members []node) {
	for _, v := range n.all(property) {
		if items, ok := v.list(); ok {
			members = append(members, items...)
		} else {
			members = append(members, v)
		}
	}
	return members
}

func (n node) has(property rdf.IRI) bool { return !n.one(property).IsZero() }
