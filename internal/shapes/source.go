package shapes

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Source is a file of shapes, or a workflow, that has been parsed.
type Source struct {
	Name     string
	Graph    rdf.Graph
	Prefixes map[string]string
}

// ReadSource reads a whole document.
func ReadSource(name string, r *rdf.Reader) (Source, error) {
	var g rdf.Graph
	for {
		quad, err := r.Next()
		if errors.Is(err, io.EOF) {
			return Source{name, graphs.Distinct(g), r.Prefixes()}, nil
		} else if err != nil {
			return Source{}, err
		}
		g = append(g, quad.Triple)
	}
}

// Classes returns the classes that the source has shapes for.
func (s Source) Classes() (classes []rdf.IRI) {
	for _, n := range s.typed(vocab.OSLCResourceShapeClass) {
		classes = append(classes, n.iris(vocab.OSLCDescribes)...)
	}
	return classes
}

// ReadBuiltin reads the built-in Turtle files, which the public package embeds, as one source.
func ReadBuiltin(files fs.FS) (Source, error) {
	var all strings.Builder
	names, err := fs.Glob(files, "*.ttl")
	for i := 0; i < len(names) && err == nil; i++ {
		var content []byte
		content, err = fs.ReadFile(files, names[i])
		all.Write(content)
	}
	if err != nil {
		return Source{}, fmt.Errorf("reading the built-in shapes: %w", err)
	}
	return ReadSource("the built-in shapes", rdf.NewReader(strings.NewReader(all.String()), rdf.Turtle, rdf.ReadOptions{}))
}

// A node is a subject of a source, with its triples at hand.
type node struct {
	term     rdf.Term
	subjects map[rdf.Term]rdf.Graph
}

// typed returns the nodes of a class, in the source's order.
func (s Source) typed(class rdf.IRI) (nodes []node) {
	subjects := map[rdf.Term]rdf.Graph{}
	for _, t := range s.Graph {
		subjects[t.Subject] = append(subjects[t.Subject], t)
	}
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
