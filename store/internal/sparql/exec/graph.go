package exec

import (
	"iter"
	"slices"

	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store/internal/sparql/syntax"
)

func (s scope) compileGraph(p *syntax.Graph, filters []filter, next step) step {
	inner := s
	inner.graph, inner.incoming = new(Graph), s.incoming.union(varsOfNodes(p.Name))
	early, late := splitFilters(filters, s.variablesOf(p.Input).certain)
	input, name := inner.compile(p.Input, early, applying(late, next)), s.cell(p.Name)
	required := s.rarestFirst(s.requiredTriples(p.Input))
	inNamed := func() bool {
		triples, ok := s.dataset.Named(*name)
		*inner.graph = newMemoryGraph(s.terms, triples)
		return !ok || input()
	}
	return func() bool {
		if *name != 0 {
			return inNamed()
		}
		more := true
		for id := range s.dataset.Names(mostBound(required)) {
			s.terms.Step()
			*name = id
			more = inNamed()
			if !more {
				break
			}
		}
		*name = 0
		return more
	}
}

// requiredTriples returns the cells of some triple patterns that every solution of a pattern matches.
func (s scope) requiredTriples(p syntax.Pattern) (required [][3]*ID) {
	switch p := p.(type) {
	case *syntax.BGP:
		for i := range p.Triples {
			if t := s.newTriple(&p.Triples[i]); t.p != nil {
				required = append(required, [3]*ID{t.s, t.p, t.o})
			}
		}
	case *syntax.Join:
		for _, part := range p.Parts {
			required = append(required, s.requiredTriples(part)...)
		}
	case nil:
	default:
		return s.requiredTriples(inputOf(p))
	}
	return required
}

// rarestFirst moves the pattern with a constant predicate and object that the fewest subjects match to the front.
func (s scope) rarestFirst(triples [][3]*ID) [][3]*ID {
	fewest := unknown
	for i, t := range triples {
		if len(triples) == 1 || *t[1] == 0 || *t[2] == 0 {
			continue
		}
		if n := s.dataset.Default().Subjects([]Condition{{Predicate: *t[1], Object: *t[2]}}).Len(); n < fewest {
			fewest, triples[0], triples[i] = n, t, triples[0]
		}
	}
	return triples
}

// mostBound returns the parts of the triple pattern that is likely to match the fewest triples, or zeros.
func mostBound(triples [][3]*ID) (s, p, o ID) {
	best := 0
	for _, t := range triples {
		score := 0
		for i, weight := range [...]int{4, 1, 2} {
			if *t[i] != 0 {
				score += weight
			}
		}
		if score > best {
			best, s, p, o = score, *t[0], *t[1], *t[2]
		}
	}
	return s, p, o
}

// A chosenDataset is the part of a dataset that FROM and FROM NAMED describe.
type chosenDataset struct {
	Dataset
	terms  *Terms
	merged Graph
	named  []ID
}

// choose returns the dataset whose default graph is the union of some named graphs, and which has only some others.
func choose(d Dataset, terms *Terms, defaults, named []rdf.IRI) *chosenDataset {
	var union rdf.Graph
	for _, name := range defaults {
		terms.checkContext()
		triples, _ := d.Named(terms.Intern(name.Term()))
		terms.Charge(4 * TripleSize * len(triples)) // with its indexes
		union = append(union, triples...)
	}
	chosen := &chosenDataset{Dataset: d, terms: terms, merged: newMemoryGraph(terms, graphs.Distinct(union))}
	for _, name := range named {
		chosen.named = append(chosen.named, terms.Intern(name.Term()))
	}
	slices.Sort(chosen.named)
	chosen.named = slices.Compact(chosen.named)
	return chosen
}

func (d *chosenDataset) Default() Graph { return d.merged }

func (d *chosenDataset) Names(_, _, _ ID) iter.Seq[ID] { return slices.Values(d.named) }

func (d *chosenDataset) Named(name ID) (rdf.Graph, bool) {
	if _, ok := slices.BinarySearch(d.named, d.terms.Canonical(name)); !ok {
		return nil, false
	}
	return d.Dataset.Named(name)
}
