package exec

import (
	"iter"
	"slices"

	"oslcd/rdf"
)

// A changeIndex is a changeSet that can be searched. It grows with each change, so that an update of
// many operations does not index the earlier ones again for each.
type changeIndex struct {
	changeSet
	positions map[rdf.Triple][]int32 // in triples, by a pattern of which some parts are zero
}

func (c *changeIndex) set(t rdf.Triple, present bool) {
	if !c.changeSet.set(t, present) {
		return
	}
	if c.positions == nil {
		c.positions = map[rdf.Triple][]int32{}
	}
	t = foldObject(t)
	for _, pattern := range [...]rdf.Triple{{Subject: t.Subject}, {Predicate: t.Predicate}, {Object: t.Object}, {Predicate: t.Predicate, Object: t.Object}} {
		c.positions[pattern] = append(c.positions[pattern], int32(len(c.triples)-1))
	}
}

// An overlayGraph is a graph with changes.
type overlayGraph struct {
	base    Graph
	changes *changeIndex
	terms   *Terms
}

func (g *overlayGraph) triple(s, p, o ID) rdf.Triple {
	return rdf.Triple{Subject: g.terms.Term(s), Predicate: g.terms.Term(p).IRI(), Object: Fold(g.terms.Term(o))}
}

// changed returns the positions of the changed triples that may match a pattern, which is not all zero.
func (g *overlayGraph) changed(s, p, o ID) []int32 {
	if s != 0 {
		p, o = 0, 0
	}
	return g.changes.positions[g.triple(s, p, o)]
}

// inserted yields the inserted triples that match a pattern, any part of which may be zero.
func (g *overlayGraph) inserted(s, p, o ID) iter.Seq[*rdf.Triple] {
	return func(yield func(*rdf.Triple) bool) {
		pattern := g.triple(s, p, o)
		visit := func(i int) bool {
			g.terms.Step()
			t := foldObject(g.changes.triples[i])
			matches := (p == 0 || t.Predicate == pattern.Predicate) && (o == 0 || t.Object == pattern.Object)
			return !matches || !g.changes.present[t] || yield(&g.changes.triples[i])
		}
		if s == 0 && p == 0 && o == 0 {
			for i := range g.changes.triples {
				if !visit(i) {
					return
				}
			}
			return
		}
		for _, i := range g.changed(s, p, o) {
			if !visit(int(i)) {
				return
			}
		}
	}
}

func (g *overlayGraph) Triples(s, o ID, yield func(s, p, o ID) bool) bool {
	if !g.base.Triples(s, o, func(s, p, o ID) bool { return g.changes.hides(g.triple(s, p, o)) || yield(s, p, o) }) {
		return false
	}
	for t := range g.inserted(s, 0, o) {
		if !g.terms.YieldTriple(t, s, o, yield) {
			return false
		}
	}
	return true
}

func (g *overlayGraph) Property(predicate ID) Property {
	if g.changed(0, predicate, 0) == nil {
		return g.base.Property(predicate)
	}
	return overlayProperty{g, g.base.Property(predicate), g.terms.keep(predicate)}
}

type overlayProperty struct {
	graph     *overlayGraph
	base      Property
	predicate ID
}

func (p overlayProperty) OnlyObject(ID) (ID, bool) { return 0, false }

func (p overlayProperty) AppendObjects(objects []ID, subject ID) []ID {
	g, start := p.graph, len(objects)
	objects = p.base.AppendObjects(objects, subject)
	kept := slices.DeleteFunc(objects[start:], func(o ID) bool { return g.changes.hides(g.triple(subject, p.predicate, o)) })
	objects = objects[:start+len(kept)]
	for t := range g.inserted(subject, p.predicate, 0) {
		objects = append(objects, g.terms.Temporary(t.Object))
	}
	return objects
}

func (p overlayProperty) AppendSubjects(subjects []ID, object ID, batch int) ([]ID, int) {
	g, start := p.graph, len(subjects)
	subjects, next := p.base.AppendSubjects(subjects, object, batch)
	kept := slices.DeleteFunc(subjects[start:], func(s ID) bool { return g.changes.hides(g.triple(s, p.predicate, object)) })
	subjects = subjects[:start+len(kept)]
	if next == 0 {
		for t := range g.inserted(0, p.predicate, object) {
			subjects = append(subjects, g.terms.Temporary(t.Subject))
		}
	}
	return subjects, next
}

// Subjects ignores the conditions that are not binding and whose property has changed, unless there are no others.
func (g *overlayGraph) Subjects(conditions []Condition) Set {
	isChanged := func(c Condition) bool { return g.changed(0, c.Predicate, c.Object) != nil }
	kept := slices.DeleteFunc(slices.Clone(conditions), func(c Condition) bool { return c.Object == 0 && isChanged(c) })
	if len(kept) == 0 {
		kept = conditions[:1]
	}
	if !slices.ContainsFunc(kept, isChanged) {
		return g.base.Subjects(kept)
	}
	set := &overlaySet{graph: g, base: g.base.Subjects(kept), conditions: kept}
	for _, c := range kept {
		set.properties = append(set.properties, g.Property(c.Predicate))
	}
	return set
}

// An overlaySet takes the base's word for a subject that has not changed, and looks the others up.
type overlaySet struct {
	graph      *overlayGraph
	base       Set
	conditions []Condition
	properties []Property // of the conditions
}

func (s *overlaySet) Len() int {
	n := s.base.Len()
	for _, c := range s.conditions {
		n += len(s.graph.changed(0, c.Predicate, c.Object))
	}
	return n
}

func (s *overlaySet) Has(subject ID) bool {
	if s.graph.changed(subject, 0, 0) == nil {
		return s.base.Has(subject)
	}
	terms := s.graph.terms
	defer terms.Release(terms.Mark())
	for i, c := range s.conditions {
		if !slices.ContainsFunc(s.properties[i].AppendObjects(nil, subject), func(o ID) bool { return c.Object == 0 || terms.Same(o, c.Object) }) {
			return false
		}
	}
	return true
}

func (s *overlaySet) Each(yield func(ID) bool) bool {
	terms, seen := s.graph.terms, map[rdf.Term]bool{} // of the subjects that have changed
	visit := func(subject ID) bool {
		if s.graph.changed(subject, 0, 0) == nil {
			return yield(subject)
		}
		repeated := seen[terms.Term(subject)]
		seen[terms.Term(subject)] = true
		return repeated || !s.Has(subject) || yield(subject)
	}
	if !s.base.Each(visit) {
		return false
	}
	for _, c := range s.conditions {
		for t := range s.graph.inserted(0, c.Predicate, c.Object) {
			mark := terms.Mark()
			more := visit(terms.Temporary(t.Subject))
			terms.Release(mark)
			if !more {
				return false
			}
		}
	}
	return true
}
