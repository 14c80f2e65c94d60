package configurations

import (
	"cmp"
	"slices"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A Side is one of the configurations in a merge.
type Side uint8

// The sides. The zero Side is neither.
const (
	ancestor Side = iota // what the two have in common
	Source               // the one that is merged
	Target               // the stream that it is merged into
)

// String returns "source", "target" or "".
func (s Side) String() string { return [...]string{"", "source", "target"}[s] }

// choose returns the side that has the merged form of something, given which sides have
// the same. It returns false if source and target changed it in different ways.
func choose(same func(a, b Side) bool) (Side, bool) {
	switch {
	case same(ancestor, Source), same(Source, Target):
		return Target, true
	case same(ancestor, Target):
		return Source, true
	}
	return ancestor, false
}

// versions holds one record by Side, with nil where it does not exist.
type versions [3]*record.Record

// isDeletedOnOneSide reports whether the record is a resource that one side has deleted, and the other has not.
func (v versions) isDeletedOnOneSide() bool {
	return v[ancestor] != nil && v[ancestor].IsResource() && (v[Source] == nil) != (v[Target] == nil)
}

// merge returns the merged record, or nil if it is deleted. It is the target's own if that needs
// no change, and has no Version if it is neither side's.
func (v versions) merge(project *catalog.Project, resolve func(Conflict) Side) *record.Record {
	side, ok := choose(func(a, b Side) bool { return sameContent(v[a], v[b]) })
	if ok {
		return v[side]
	}
	m := &recordMerge{versions: v, latest: cmp.Or(v[Target], v[Source]), resolve: resolve}
	m.shape = project.Schema.ShapeOf(m.latest.Graph.Objects(m.latest.Subject(), vocab.RDFType))
	if m.shape == nil || !m.latest.IsResource() {
		m.shape = new(shapes.Shape)
	}
	for side, rec := range v {
		m.contents[side] = contentOf(rec, Side(side))
	}
	if v[Source] == nil || v[Target] == nil {
		return m.mergeDeletion()
	}
	merged := &content{order: slotsOf(m.contents[Target], m.contents[Source]), values: map[slot][]value{}}
	stateSide, atomicSide := m.chooseState(), m.chooseAtomic(merged.order)
	for _, s := range merged.order {
		switch {
		case m.isApproval(s):
			merged.values[s] = m.contents[m.chooseApproval()].values[s]
		case m.isState(s):
			merged.values[s] = m.contents[stateSide].values[s]
		case m.isAtomic(s):
			merged.values[s] = m.contents[atomicSide].values[s]
		case !m.followsText(s):
			merged.values[s] = m.mergeSlot(s)
		}
	}
	m.completeComment(merged)
	rec := &record.Record{Header: v[Target].Header, Graph: graphs.Normalize(v[Target].IRI, merged.graph())}
	rec.Version = 0
	if sameContent(rec, v[Target]) {
		return v[Target]
	}
	return rec
}

// A recordMerge merges a record that both sides have changed.
type recordMerge struct {
	versions
	latest   *record.Record
	contents [3]*content
	shape    *shapes.Shape // an empty one if the record is no resource
	resolve  func(Conflict) Side
}

// mergeDeletion is merge for a record that one side has deleted. A migration of its state is no change to it.
func (m *recordMerge) mergeDeletion() *record.Record {
	kept, deleted := Source, Target
	if m.versions[Source] == nil {
		kept, deleted = Target, Source
	}
	changed := func(s slot) bool {
		return !s.isModified(m.latest.IRI) && !m.isState(s) && !equalValues(m.contents[ancestor].values[s], m.contents[kept].values[s])
	}
	if !slices.ContainsFunc(slotsOf(m.contents[ancestor], m.contents[kept]), changed) && m.samePosition(ancestor, kept) {
		return nil
	}
	return m.versions[m.resolve(Conflict{Deleted: deleted})]
}

func (m *recordMerge) isState(s slot) bool {
	return s.subject == m.latest.Subject() && m.shape.WorkflowSets(s.property)
}

// chooseState returns the side whose state, with all that is derived from it, the record gets.
func (m *recordMerge) chooseState() Side {
	workflow := m.shape.Workflow
	if workflow == nil {
		return Target
	}
	side, ok := choose(func(a, b Side) bool {
		return !slices.ContainsFunc(append([]rdf.IRI{workflow.Property}, workflow.Derived...), func(property rdf.IRI) bool {
			s := slot{m.latest.Subject(), property}
			return !equalValues(m.contents[a].values[s], m.contents[b].values[s])
		})
	})
	if !ok {
		side, ok = choose(m.samePosition)
	}
	if !ok {
		side = m.conflict(slot{m.latest.Subject(), workflow.Property})
	}
	return side
}

// samePosition reports whether two sides are in the same state, though one has it under a former
// name, or reached it at another time.
func (m *recordMerge) samePosition(a, b Side) bool {
	if m.shape.Workflow == nil {
		return true
	}
	var at [2]shapes.Position
	for i, rec := range [...]*record.Record{m.versions[a], m.versions[b]} {
		if rec == nil {
			return false
		}
		property := m.shape.Workflow.Property
		present := &record.Record{Header: rec.Header, Graph: rec.Graph}
		// One that is older than the workflow is in the initial state, but a merged base lacks a state only for a conflict.
		if stored := rec.Value(property); !stored.IsZero() || rec.Version == 0 {
			name, known := m.shape.Property(property).Choose(stored)
			if !known {
				return false
			}
			present.Graph = append(rdf.Graph{{Subject: rec.Subject(), Predicate: property, Object: name}}, rec.Graph...)
		}
		at[i] = (&resource.Resource{Record: present, Shape: m.shape}).Position()
	}
	return at[0].State == at[1].State && at[0].Predicates == at[1].Predicates
}

func (m *recordMerge) conflict(s slot) Side {
	links := func(side Side) []graphs.Link { return linksOf(s, m.contents[side].values[s]) }
	return m.resolve(Conflict{Subject: s.subject, Property: s.property, Base: links(ancestor), Source: links(Source), Target: links(Target)})
}

// managed has the properties that the server sets, which the target keeps if both sides differ in them.
var managed = []rdf.IRI{vocab.DCModified, vocab.DCCreated, vocab.OSLCInstanceShape}

func (m *recordMerge) mergeSlot(s slot) []value {
	var values valueSets
	for side, c := range m.contents {
		values[side] = c.values[s]
	}
	if s.isModified(m.latest.IRI) {
		return values[Target]
	}
	if side, ok := choose(func(a, b Side) bool { return equalValues(values[a], values[b]) }); ok {
		return values[side]
	}
	isOwn := s.subject == m.latest.Subject()
	// Without a shape, a property that never has several values is taken to allow only one.
	many := slices.ContainsFunc(values[:], func(some []value) bool { return len(some) > 1 })
	if p := m.shape.Property(s.property); p != nil && isOwn {
		many = p.Many
	}
	switch {
	case isOwn && (slices.Contains(managed, s.property) || s.property == vocab.DCCreator && m.versions[ancestor] == nil):
		return values[Target]
	case !many || s.property == "" || isOwn && s.property == vocab.RDFType:
		return values[m.conflict(s)]
	}
	merged, ok := values.merge(Target)
	if !ok {
		merged, _ = values.merge(m.conflict(s))
	}
	return merged
}

// valueSets holds the values of a property that allows many, by Side.
type valueSets [3][]value

// merge merges the sets value by value, and their order. Where the sides conflict, it
// follows the preferred one, and returns false.
func (sets valueSets) merge(preferred Side) (merged []value, ok bool) {
	var index [3]map[rdf.Term]value
	for side, values := range sets {
		index[side] = byTerm(values)
	}
	nodesConflict := sets.replaceSameNode(index)
	ok = !nodesConflict
	kept := map[rdf.Term]value{}
	for _, v := range slices.Concat(sets[Target], sets[Source]) {
		side, agreed := choose(func(a, b Side) bool { return index[a][v.term].equal(index[b][v.term]) })
		if !agreed || nodesConflict && v.term.IsBlank() {
			side, ok = preferred, false
		}
		kept[v.term] = index[side][v.term]
	}
	sameOrder := func(a, b Side) bool {
		return slices.EqualFunc(among(sets[a], index[b]), among(sets[b], index[a]), func(x, y value) bool { return x.term == y.term })
	}
	first, agreed := choose(sameOrder)
	if !agreed {
		first, ok = cmp.Or(preferred, Target), false
	}
	for _, v := range among(interleave(sets[first], sets[Source+Target-first], index[ancestor]), kept) {
		merged = append(merged, kept[v.term])
	}
	return merged, ok
}

// replaceSameNode reports whether both sides have edited or removed one blank node, in different ways.
func (sets valueSets) replaceSameNode(index [3]map[rdf.Term]value) bool {
	isBlankOnlyIn := func(side Side) func(value) bool {
		return func(v value) bool {
			return v.term.IsBlank() && index[(side+1)%3][v.term].term.IsZero() && index[(side+2)%3][v.term].term.IsZero()
		}
	}
	return slices.ContainsFunc(sets[ancestor], isBlankOnlyIn(ancestor)) &&
		(slices.ContainsFunc(sets[Source], isBlankOnlyIn(Source)) || slices.ContainsFunc(sets[Target], isBlankOnlyIn(Target)))
}

// interleave returns the values of first, in order, with those that only second has. Each of those follows the
// shared value that it follows in second, and the new values that first has right after that.
func interleave(first, second []value, old map[rdf.Term]value) (all []value) {
	inFirst, inSecond := byTerm(first), byTerm(second)
	following := map[rdf.Term][]value{} // by the shared value, or the zero Term for the start
	var shared rdf.Term
	for _, v := range second {
		if inFirst[v.term].term.IsZero() {
			following[shared] = append(following[shared], v)
		} else {
			shared = v.term
		}
	}
	waiting := following[rdf.Term{}]
	for _, v := range first {
		if !inSecond[v.term].term.IsZero() || !old[v.term].term.IsZero() {
			all, waiting = append(all, waiting...), following[v.term]
		}
		all = append(all, v)
	}
	return append(all, waiting...)
}
