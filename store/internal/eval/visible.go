package eval

import (
	"context"
	"math/bits"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"oslcd/rdf"
	"oslcd/store/internal/index"
	"oslcd/store/internal/overlay"
)

// findVisible returns the records in the evaluation's scope.
func (e *evaluation) findVisible() set {
	o := e.scope.Overlay
	if o == nil {
		return e.withAlso(e.inProjects(e.scope, true, 0))
	}
	var s set
	if c := o.Visible.Load(); c != nil && e.Columns != nil && c.Version == e.Head && c.All == e.scope.All && slices.Equal(c.Projects, e.scope.Projects) {
		s = e.allocSet()
		copy(s.Words(), c.Words)
	} else {
		s = e.selectedBy(o)
		if e.Columns != nil { // what a write reads may never be committed
			o.Visible.Store(&overlay.Visible{Version: e.Head, All: e.scope.All, Projects: slices.Clone(e.scope.Projects), Words: slices.Clone(s.Words())})
		}
	}
	return e.withAlso(s)
}

// selectedBy returns the versions that an overlay selects in the scope's projects.
func (e *evaluation) selectedBy(o *overlay.Overlay) set {
	s := e.inProjects(e.scope, false, 0)
	keepOnly(s, &o.Added)
	if o.Standalone {
		return s
	}
	unchanged := e.inProjects(e.scope, true, 0)
	unchanged.InPlaceDifference(&o.Replaced)
	for project, layers := range o.Layers {
		last := layers[0].Last
		later := e.inProjects(Scope{Projects: []string{project}}, true, int(last/index.SegmentSize))
		clear(later.Words()[:last/64])
		later.Words()[last/64] &^= 2<<(last%64) - 1
		unchanged.InPlaceDifference(later)
		e.free(later)
	}
	for project, concepts := range o.Absent {
		absent := e.inProjects(Scope{Projects: []string{project}}, true, 0)
		keepOnly(absent, concepts)
		unchanged.InPlaceDifference(absent)
		e.free(absent)
	}
	s.InPlaceUnion(unchanged)
	e.free(unchanged)
	return s
}

// keepOnly is InPlaceIntersection, but never changes the length of s.
func keepOnly(s, other set) {
	words := s.Words()
	clear(words[min(len(words), len(other.Words())):])
	for i := range min(len(words), len(other.Words())) {
		words[i] &= other.Words()[i]
	}
}

func (e *evaluation) withAlso(s set) set {
	also := e.scope.also()
	if also == nil {
		return s
	}
	for _, concept := range also.numbers {
		id := e.version(concept)
		if id == concept || !e.isDeleted(id) {
			s.Set(uint(id))
		}
	}
	return s
}

func (e *evaluation) isDeleted(id uint32) bool {
	header, err := e.Packed(id).Header()
	e.fail(err)
	return header.Deleted
}

// inProjects returns the records of a scope's projects that are not deleted: those of the main streams,
// or all others. It may leave out those before a segment.
func (e *evaluation) inProjects(scope Scope, isMain bool, from int) set {
	s := e.indexedInProjects(scope, isMain, from)
	if e.tailIndexed {
		s.InPlaceDifference(e.unindexed)
		for group, records := range e.tailIndex.projects {
			if group.isMain == isMain && scope.Has(group.project) {
				s.InPlaceUnion(records)
			}
		}
		return s
	}
	for _, t := range e.latest {
		s.SetTo(uint(t.id), t.isMain == isMain && !t.record.Deleted && scope.Has(t.record.Project))
	}
	return s
}

func (e *evaluation) indexedInProjects(scope Scope, isMain bool, from int) set {
	cacheable := scope.All && isMain && e.Columns != nil
	if cacheable {
		if alive := e.Columns.Alive.Load(); alive != nil {
			s := e.allocSet()
			clear(s.Words()[copy(s.Words(), *alive):])
			return s
		}
	}
	s := e.newSet()
	for number := from; number < e.segments(); number++ {
		segment := e.Segment(number)
		for project, postings := range segment.Scan([]byte{byte(index.Headers), byte(index.ProjectField(isMain))}, nil) {
			if scope.hasIndexed(project) {
				postings.AddTo(segmentWords(s, segment))
			}
		}
	}
	if cacheable {
		e.Columns.Alive.Store(new(slices.Clone(s.Words())))
	}
	return s
}

// The sets of an evaluation hold versions, while links, hits and cursors hold concepts; see package overlay.

func (e *evaluation) version(concept uint32) uint32 { return e.scope.Overlay.Version(concept) }
func (e *evaluation) concept(id uint32) uint32      { return e.scope.Overlay.Concept(id) }

// versionOf returns the number of the version of the record with an IRI, or 0.
func (e *evaluation) versionOf(iri rdf.IRI) uint { return uint(e.version(e.Number(iri))) }

// toConcepts replaces the versions in s by their concepts, and returns s.
func (e *evaluation) toConcepts(s set) set {
	if o := e.scope.Overlay; o != nil {
		translate(s, &o.Added, o.Concept)
	}
	return s
}

// toVersions undoes toConcepts.
func (e *evaluation) toVersions(s set) set {
	if o := e.scope.Overlay; o != nil {
		translate(s, &o.Replaced, o.Version)
	}
	return s
}

// translate replaces the members of s that are among some by others, which are not.
func translate(s, among set, other func(uint32) uint32) {
	words, moved := s.Words(), among.Words()
	for i := range min(len(words), len(moved)) {
		word := words[i] & moved[i]
		words[i] &^= word
		for ; word != 0; word &= word - 1 {
			id := other(uint32(64*i + bits.TrailingZeros64(word)))
			words[id/64] |= 1 << (id % 64)
		}
	}
}

// Hidden returns the records of the main streams that are outside a scope's projects, except deleted
// ones, which are not indexed.
func (v *Evaluator) Hidden(ctx context.Context, scope Scope) *bitset.BitSet {
	if scope.All {
		return new(bitset.BitSet)
	}
	e := v.evaluate(ctx, Everything)
	defer e.release()
	all := e.visible
	e.scope = Scope{Projects: scope.Projects, Also: scope.Also}
	return all.Difference(e.findVisible())
}

// Differences returns, in order, the concepts of which two scopes do not have the same version.
func (v *Evaluator) Differences(ctx context.Context, a, b Scope) ([]uint32, error) {
	e := v.evaluate(ctx, a)
	defer e.release()
	e.scope = b
	differing := e.findVisible()
	differing.InPlaceSymmetricDifference(e.visible)
	e.toConcepts(differing)
	e.scope = a
	var concepts []uint32
	for id := range e.toConcepts(differing).EachSet() {
		concepts = append(concepts, uint32(id))
	}
	return concepts, e.err
}
