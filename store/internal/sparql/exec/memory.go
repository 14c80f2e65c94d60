package exec

import (
	"context"
	"iter"
	"maps"
	"slices"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
)

// TripleSize is the size of an rdf.Triple, without its texts.
const TripleSize = 80

// InMemory returns the Source of some graphs, which must not change.
func InMemory(defaultGraph rdf.Graph, named map[rdf.IRI]rdf.Graph) *Source {
	defaultGraph, named = graphs.Distinct(defaultGraph), maps.Clone(named)
	for name, g := range named {
		named[name] = graphs.Distinct(g)
	}
	return &Source{open: func(_ context.Context, terms *Terms) Dataset {
		return &memoryDataset{terms, newMemoryGraph(terms, defaultGraph), named}
	}}
}

type memoryDataset struct {
	terms        *Terms
	defaultGraph Graph
	named        map[rdf.IRI]rdf.Graph
}

func (d *memoryDataset) Default() Graph                { return d.defaultGraph }
func (d *memoryDataset) Export(term rdf.Term) rdf.Term { return term }
func (d *memoryDataset) Close()                        {}

func (d *memoryDataset) Named(name ID) (rdf.Graph, bool) {
	g, ok := d.named[d.terms.Term(name).IRI()]
	return g, ok
}

func (d *memoryDataset) Names(_, _, _ ID) iter.Seq[ID] {
	return func(yield func(ID) bool) {
		for _, name := range slices.Sorted(maps.Keys(d.named)) {
			if !yield(d.terms.Intern(name.Term())) {
				return
			}
		}
	}
}

func (d *memoryDataset) Search(string) (Set, func(ID) int) {
	d.terms.Fail(fault.SPARQLNoTextIndex)
	return nil, nil
}

// A memoryGraph is a list of distinct triples. A long one gets indexes when it is first searched.
type memoryGraph struct {
	terms               *Terms
	triples             rdf.Graph
	bySubject, byObject map[rdf.Term][]int32
}

func newMemoryGraph(terms *Terms, triples rdf.Graph) *memoryGraph {
	return &memoryGraph{terms: terms, triples: triples}
}

// match yields the triples with some parts, any of which may be zero.
func (g *memoryGraph) match(s rdf.Term, p rdf.IRI, o rdf.Term) iter.Seq[*rdf.Triple] {
	return func(yield func(*rdf.Triple) bool) {
		o := Fold(o)
		visit := func(t *rdf.Triple) bool {
			g.terms.Step()
			return p != "" && t.Predicate != p || !s.IsZero() && t.Subject != s || !o.IsZero() && Fold(t.Object) != o || yield(t)
		}
		if len(g.triples) <= graphs.SmallGraph || s.IsZero() && o.IsZero() {
			for i := range g.triples {
				if !visit(&g.triples[i]) {
					return
				}
			}
			return
		}
		for _, i := range g.positions(s, o) {
			if !visit(&g.triples[i]) {
				return
			}
		}
	}
}

func (g *memoryGraph) positions(s, o rdf.Term) []int32 {
	if g.bySubject == nil {
		g.bySubject, g.byObject = map[rdf.Term][]int32{}, map[rdf.Term][]int32{}
		for i, t := range g.triples {
			g.terms.Step()
			object := Fold(t.Object)
			g.bySubject[t.Subject], g.byObject[object] = append(g.bySubject[t.Subject], int32(i)), append(g.byObject[object], int32(i))
		}
	}
	if s.IsZero() || !o.IsZero() && len(g.byObject[o]) < len(g.bySubject[s]) {
		return g.byObject[o]
	}
	return g.bySubject[s]
}

func (g *memoryGraph) Triples(s, o ID, yield func(s, p, o ID) bool) bool {
	for t := range g.match(g.terms.Term(s), "", g.terms.Term(o)) {
		if !g.terms.YieldTriple(t, s, o, yield) {
			return false
		}
	}
	return true
}

// YieldTriple calls yield with IDs for a triple. Its subject and object have s and o, unless those are zero.
func (t *Terms) YieldTriple(triple *rdf.Triple, s, o ID, yield func(s, p, o ID) bool) bool {
	mark := t.Mark()
	if s == 0 {
		s = t.Temporary(triple.Subject)
	}
	if o == 0 {
		o = t.Temporary(triple.Object)
	}
	more := yield(s, t.Temporary(triple.Predicate.Term()), o)
	t.Release(mark)
	return more
}

func (g *memoryGraph) Property(predicate ID) Property {
	return memoryProperty{g, g.terms.Term(predicate).IRI()}
}

type memoryProperty struct {
	*memoryGraph
	iri rdf.IRI
}

func (p memoryProperty) OnlyObject(ID) (ID, bool) { return 0, false }

func (p memoryProperty) AppendObjects(objects []ID, subject ID) []ID {
	for t := range p.match(p.terms.Term(subject), p.iri, rdf.Term{}) {
		objects = append(objects, p.terms.Temporary(t.Object))
	}
	return objects
}

func (p memoryProperty) AppendSubjects(subjects []ID, object ID, _ int) ([]ID, int) {
	for t := range p.match(rdf.Term{}, p.iri, p.terms.Term(object)) {
		subjects = append(subjects, p.terms.Temporary(t.Subject))
	}
	return subjects, 0
}

func (g *memoryGraph) Subjects(conditions []Condition) Set {
	set := &memorySet{terms: g.terms}
	for i, c := range conditions {
		found := map[rdf.Term]bool{}
		set.members = set.members[:0]
		for t := range g.match(rdf.Term{}, g.terms.Term(c.Predicate).IRI(), g.terms.Term(c.Object)) {
			if !found[t.Subject] && (i == 0 || set.has[t.Subject]) {
				found[t.Subject], set.members = true, append(set.members, t.Subject)
			}
		}
		set.has = found
	}
	return set
}

// subjectsIn returns the graph's subjects that are in a set.
func (g *memoryGraph) subjectsIn(others Set) Set {
	set := &memorySet{terms: g.terms, has: map[rdf.Term]bool{}}
	for t := range g.match(rdf.Term{}, "", rdf.Term{}) {
		if _, tested := set.has[t.Subject]; tested {
			continue
		}
		mark := g.terms.Mark()
		set.has[t.Subject] = others.Has(g.terms.Temporary(t.Subject))
		g.terms.Release(mark)
		if set.has[t.Subject] {
			set.members = append(set.members, t.Subject)
		}
	}
	return set
}

type memorySet struct {
	terms   *Terms
	members []rdf.Term
	has     map[rdf.Term]bool
}

func (s *memorySet) Len() int       { return len(s.members) }
func (s *memorySet) Has(id ID) bool { return s.has[s.terms.Term(id)] }

func (s *memorySet) Each(yield func(ID) bool) bool {
	mark, more := s.terms.Mark(), true
	for i := 0; i < len(s.members) && more; i++ {
		more = yield(s.terms.Temporary(s.members[i]))
		s.terms.Release(mark)
	}
	return more
}
