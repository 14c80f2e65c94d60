package graphs

import (
	"slices"

	"oslcd/rdf"
	"oslcd/vocab"
)

// Nodes holds triples by their subject.
type Nodes map[rdf.Term]rdf.Graph

// NodesOf groups a graph by subject.
func NodesOf(g rdf.Graph) Nodes {
	if len(g) == 0 {
		return nil
	}
	ns := Nodes{}
	for _, t := range g {
		ns[t.Subject] = append(ns[t.Subject], t)
	}
	return ns
}

// Reach adds to reached the nodes among from, and all that they lead to.
func (ns Nodes) Reach(reached map[rdf.Term]bool, from ...rdf.Term) {
	for stack := slices.Clone(from); len(stack) > 0; {
		node := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if reached[node] || ns[node] == nil {
			continue
		}
		reached[node] = true
		for _, t := range ns[node] {
			stack = append(stack, t.Object)
		}
	}
}

// Statement returns the triple that a node reifies, if it does.
func (ns Nodes) Statement(node rdf.Term) (rdf.Triple, bool) {
	g := ns[node]
	t := rdf.Triple{Subject: g.Object(node, vocab.RDFSubject), Predicate: g.Object(node, vocab.RDFPredicate).IRI(), Object: g.Object(node, vocab.RDFObject)}
	return t, !t.Subject.IsZero() && t.Predicate != "" && !t.Object.IsZero()
}

// Labels returns the statements among the nodes, by the triple that each reifies.
// Of several for one triple it is always the same one.
func (ns Nodes) Labels() map[rdf.Triple]rdf.Term {
	labels := map[rdf.Triple]rdf.Term{}
	for node := range ns {
		if link, ok := ns.Statement(node); ok && node.Value() >= labels[link].Value() {
			labels[link] = node
		}
	}
	return labels
}

// SubjectsOf returns a graph's subjects, each once and in order.
func SubjectsOf(g rdf.Graph) []rdf.Term {
	subjects := make([]rdf.Term, len(g))
	for i, t := range g {
		subjects[i] = t.Subject
	}
	return DistinctTerms(subjects)
}

// IsStatement reports whether a node reifies a triple.
func (ns Nodes) IsStatement(node rdf.Term) bool {
	_, ok := ns.Statement(node)
	return ok
}

// SetOf returns the members of a list as a set.
func SetOf[T comparable](list []T) map[T]bool {
	set := make(map[T]bool, len(list))
	for _, member := range list {
		set[member] = true
	}
	return set
}

// DistinctTerms returns a list without repeats, reusing it.
func DistinctTerms(terms []rdf.Term) []rdf.Term {
	if len(terms) < 2 {
		return terms
	}
	const few = 8 // comparing all pairs is quicker than hashing
	if len(terms) <= few {
		distinct := terms[:1]
		for _, t := range terms[1:] {
			if !slices.Contains(distinct, t) {
				distinct = append(distinct, t)
			}
		}
		return distinct
	}
	seen := make(map[rdf.Term]bool, few)
	return slices.DeleteFunc(terms, func(t rdf.Term) bool {
		repeated := seen[t]
		seen[t] = true
		return repeated
	})
}
