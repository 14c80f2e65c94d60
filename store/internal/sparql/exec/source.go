package exec

import (
	"context"
	"iter"

	"oslcd/rdf"
	"oslcd/store/internal/sparql/expr"
)

// A Source is what queries read.
type Source struct {
	open func(ctx context.Context, terms *Terms) Dataset
}

// NewSource takes a function that returns the Dataset for one query, whose IDs are those of terms.
func NewSource(open func(ctx context.Context, terms *Terms) Dataset) *Source { return &Source{open} }

// A Dataset is a default graph and named graphs, for one query. Its methods and those of its parts
// report a failure by Terms.Fail. The IDs that they give may be temporary; see Terms.Mark.
type Dataset interface {
	Default() Graph
	// Named returns the triples of a named graph, and whether there is one.
	Named(name ID) (rdf.Graph, bool)
	// Names yields the names of the graphs that may have a triple, of which any part may be zero.
	Names(s, p, o ID) iter.Seq[ID]
	// Search returns the subjects that have all words of a text, and a function for their scores.
	Search(text string) (Set, func(ID) int)
	// Export returns a term as it is shown outside the query.
	Export(term rdf.Term) rdf.Term
	Close()
}

// A Graph is a set of triples.
type Graph interface {
	Property(predicate ID) Property
	// Triples calls yield with each triple of a subject and an object, either of which may be zero, and
	// reports whether yield always returned true.
	Triples(s, o ID, yield func(s, p, o ID) bool) bool
	// Subjects returns the subjects that meet all of some conditions, of which there is at least one.
	Subjects(conditions []Condition) Set
}

// A Property is the triples of a graph that have one predicate.
type Property interface {
	// OnlyObject returns a subject's one object, or zero for none. It reports false if only AppendObjects can tell.
	OnlyObject(subject ID) (ID, bool)
	AppendObjects(objects []ID, subject ID) []ID
	// AppendSubjects appends some of an object's subjects, starting with the batch 0. It returns the
	// next batch, or 0 after the last.
	AppendSubjects(subjects []ID, object ID, batch int) ([]ID, int)
}

// A SubjectTester is a Property that can tell whether an object has any subject, for less than finding one.
type SubjectTester interface{ HasSubject(object ID) bool }

// A Condition says that a subject has a predicate, with exactly Object unless that is zero. Only a
// Condition with an Object is binding: a Set may ignore the others, and the Bounds.
type Condition struct {
	Predicate, Object ID
	Bounds            []Bound // that one of the objects meets together
}

// A Bound compares a value with constants, as a FILTER does.
type Bound struct {
	Operator string // "<", "<=", ">", ">=", or "=" for any of the values
	Values   []rdf.Term
}

// A Set is some subjects.
type Set interface {
	// Len returns about how many there are.
	Len() int
	Has(ID) bool
	// Each calls yield with each, and reports whether that always returned true.
	Each(yield func(ID) bool) bool
}

// A Resolver gives meaning to the IDs that a Dataset makes by NodeID and LazyID.
type Resolver interface {
	// Resolve returns an IRI's NodeID or, if it has none, zero and the one way to spell it.
	Resolve(iri rdf.IRI) (ID, rdf.IRI)
	// ResolveBlank returns the NodeID of a blank node that is stored as an IRI, and else zero.
	ResolveBlank(term rdf.Term) ID
	// Load is Terms.Load for a NodeID or a LazyID.
	Load(into *expr.Value, id ID)
	// Canonical is Terms.Canonical for a LazyID.
	Canonical(id ID) ID
}
