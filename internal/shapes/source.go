package shapes

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Source is a parsed file of shapes, or of a workflow.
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
	names, err := fs.Glob(files, "*.ttl")
	if err != nil {
		return Source{}, fmt.Errorf("listing the built-in shapes: %w", err)
	}
	var all strings.Builder
	for _, name := range names {
		content, err := fs.ReadFile(files, name)
		if err != nil {
			return Source{}, fmt.Errorf("reading the built-in shapes: %w", err)
		}
		all.Write(content)
	}
	return ReadSource("the built-in shapes", rdf.NewReader(strings.NewReader(all.String()), rdf.Turtle, rdf.ReadOptions{}))
}

// The terms of the oslcd namespace that a shape, and one of its properties, may have.
var (
	shapeTerms = []rdf.IRI{
		terms.OwnCollection, terms.OwnWorkflow, terms.OwnStateProperty, terms.OwnParentProperty, terms.OwnColumns,
		terms.OwnBacklink, terms.OwnNoOverlap,
	}
	propertyTerms = []rdf.IRI{
		terms.OwnValueOrder, terms.OwnColumnHeading, terms.OwnTrace, terms.OwnSuspect, terms.OwnInverse,
		terms.OwnMustExist, terms.OwnRelation, terms.OwnJSONName,
	}
)

// CheckTerms refuses what Build would silently ignore in a file of shapes: a misspelt
// or misplaced oslcd: term, a misspelt datatype, and a workflow that none of its shapes has.
// Call it for new files only, since stored ones must still load.
func (s Source) CheckTerms() error {
	if err := s.checkTerms(); err != nil {
		return fault.InFile.With(s.Name).Because(err)
	}
	return nil
}

func (s Source) checkTerms() error {
	prefixes := s.messagePrefixes()
	check := func(n node, name rdf.Term, allowed []rdf.IRI) error {
		for _, t := range n.subjects[n.term] {
			if naming.Namespace(t.Predicate) == vocab.Own && !slices.Contains(allowed, t.Predicate) {
				return fault.UnknownWorkflowTerm.With(show(prefixes, name), prefixed(prefixes, t.Predicate), names(prefixes, allowed))
			}
		}
		return nil
	}
	shapes := s.typed(vocab.OSLCResourceShapeClass)
	for _, shape := range shapes {
		if err := check(shape, shape.one(vocab.OSLCDescribes), shapeTerms); err != nil {
			return err
		}
		for _, p := range shape.all(vocab.OSLCProperty) {
			if err := check(p, p.one(vocab.OSLCPropertyDefinition), propertyTerms); err != nil {
				return err
			}
		}
	}
	for _, workflow := range s.typed(terms.OwnWorkflowClass) {
		if !slices.ContainsFunc(shapes, func(shape node) bool { return s.Graph.Has(shape.term, terms.OwnWorkflow, workflow.term) }) {
			return fault.UnusedWorkflow.With(show(prefixes, workflow.term))
		}
	}
	return s.checkDatatypes(prefixes)
}

// messagePrefixes returns the prefixes with which errors name the source's terms.
func (s Source) messagePrefixes() map[string]string {
	prefixes := map[string]string{}
	maps.Copy(prefixes, s.Prefixes)
	maps.Copy(prefixes, vocab.Prefixes())
	return prefixes
}
