package eval

import (
	"context"
	"iter"
	"math/bits"
	"slices"
	"sync"

	"github.com/bits-and-blooms/bitset"

	"oslcd/rdf"
	"oslcd/store/internal/index"
	"oslcd/store/query"
	"oslcd/store/record"
)

// A set holds record numbers. Those are dense, so a plain bitmap is small (15 KB
// for 120,000 records), and combining two takes a microsecond.
type set = *bitset.BitSet

// A workspace is the memory of an evaluation, kept for the next one.
type workspace struct {
	idle, busy []set
	points     []uint32
	rows       []row
	offsets    []uint16
	ranked     []rankedMatch
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }} //nolint:forbidigo // sync.Pool's signature

// An evaluation is the state of one query. It keeps its first error, after which loops end early
// and results are undefined.
type evaluation struct {
	*Evaluator
	*workspace
	ctx   context.Context
	scope Scope
	err   error
	steps uint

	unindexed   set           // the records whose index entries are outdated or missing,
	latest      []*TailRecord // and each of them as it is now
	tailIndexed bool          // those come from the Evaluator's tailIndex
	visible     set
	inline      *inlineNodes // see inlineOf
}

func (v *Evaluator) evaluate(ctx context.Context, scope Scope) *evaluation {
	e := &evaluation{Evaluator: v, workspace: workspaces.Get().(*workspace), ctx: ctx, scope: scope, err: ctx.Err()}
	e.unindexed = e.newSet()
	if l := v.indexedTail(); l != nil {
		e.unindexed.InPlaceUnion(l.numbers)
		e.latest, e.tailIndexed = l.latest, true
	} else {
		for _, t := range slices.Backward(v.Tail) {
			if !e.unindexed.Test(uint(t.id)) {
				e.unindexed.Set(uint(t.id))
				e.latest = append(e.latest, t)
			}
		}
	}
	e.visible = e.findVisible()
	return e
}

func (e *evaluation) release() {
	e.Steps = e.steps
	e.idle, e.busy = append(e.idle, e.busy...), e.busy[:0]
	workspaces.Put(e.workspace)
}

// newSet returns an empty set, which lives until it is freed or the evaluation ends.
func (e *evaluation) newSet() set {
	s := e.allocSet()
	clear(s.Words())
	return s
}

// ensureSet returns *s, after setting it to an empty set if it is nil.
func (e *evaluation) ensureSet(s *set) set {
	if *s == nil {
		*s = e.newSet()
	}
	return *s
}

func (e *evaluation) copyOf(other set) set {
	s := e.allocSet()
	copy(s.Words(), other.Words())
	return s
}

func (e *evaluation) allocSet() set {
	if len(e.idle) == 0 {
		e.idle = append(e.idle, new(bitset.BitSet))
	}
	s := e.idle[len(e.idle)-1]
	e.idle = e.idle[:len(e.idle)-1]
	words := int(e.Last/64) + 1
	s.SetBitsetFrom(slices.Grow(s.Words()[:0], words)[:words])
	e.busy = append(e.busy, s)
	return s
}

func (e *evaluation) free(sets ...set) {
	e.busy = slices.DeleteFunc(e.busy, func(s set) bool { return slices.Contains(sets, s) })
	e.idle = append(e.idle, sets...)
}

// stopped counts a step of work and reports whether to give up.
func (e *evaluation) stopped() bool {
	e.steps++
	if e.steps%256 == 0 && e.err == nil {
		e.err = e.ctx.Err()
	}
	return e.err != nil
}

func (e *evaluation) fail(err error) {
	if e.err == nil {
		e.err = err
	}
}

// segmentWords returns the words of s that cover a segment.
func segmentWords(s set, segment index.Segment) []uint64 {
	words := s.Words()[segment.First()/64:]
	return words[:min(len(words), index.SegmentSize/64)]
}

func addOffsets(words []uint64, offsets []uint16) {
	for _, offset := range offsets {
		words[offset/64] |= 1 << (offset % 64)
	}
}

// segmentsOf yields the segments in which s has a member.
func (e *evaluation) segmentsOf(s set) iter.Seq[index.Segment] {
	return func(yield func(index.Segment) bool) {
		for id, ok := s.NextSet(0); ok && e.err == nil; {
			segment := e.Segment(int(id / index.SegmentSize))
			if !yield(segment) {
				return
			}
			e.fail(e.ctx.Err())
			id, ok = s.NextSet(uint(segment.First()) + index.SegmentSize)
		}
	}
}

// prefixes returns the key prefix of a property or, for AnyProperty, of every property.
func prefixes(segment index.Segment, space index.Space, property rdf.IRI) [][]byte {
	if property == query.AnyProperty {
		return segment.Properties(space)
	}
	return index.PropertyPrefixes(space, property)
}

// isFew reports whether reading a set's records is cheaper than reading a column.
func (e *evaluation) isFew(s set) bool {
	count := uint(0)
	for _, word := range s.Words() {
		count += uint(bits.OnesCount64(word))
		if count > e.Tuning.FewRecords {
			return false
		}
	}
	return true
}

// useColumns reports whether a set is large enough to be processed through columns. A Tx has no
// shared cache, since what it reads may never be committed.
func (e *evaluation) useColumns(s set) bool { return e.Columns != nil && !e.isFew(s) }

// all returns the visible records that pass a filter.
func (e *evaluation) all(f filter) set { return e.among(e.visible, f) }

// among returns those of some visible records that pass a filter.
func (e *evaluation) among(records set, f filter) set {
	s := e.copyOf(records)
	if len(e.latest) > 0 {
		s.InPlaceDifference(e.unindexed)
	}
	f.filterSet(e, s)
	for t := range e.tailCandidates(records, f) {
		if f.matchesNode(e, t.record, t.record.Subject()) {
			s.Set(uint(t.id))
		}
	}
	return s
}

// tailCandidates yields the tail's records that are in a set, except those known to fail a filter.
func (e *evaluation) tailCandidates(records set, f filter) iter.Seq[*TailRecord] {
	return func(yield func(*TailRecord) bool) {
		if !e.tailIndexed {
			for _, t := range e.latest {
				if records.Test(uint(t.id)) && !yield(t) {
					return
				}
			}
			return
		}
		s := e.copyOf(records)
		defer e.free(s)
		s.InPlaceIntersection(e.unindexed)
		e.filterTail(f, s)
		for id := range s.EachSet() {
			if !yield(e.latest[e.tailIndex.positions[uint32(id)]]) {
				return
			}
		}
	}
}

// eachRecord reads the records of a set. The yielded record is reused.
func (e *evaluation) eachRecord(s set) iter.Seq2[uint, *record.Record] {
	return func(yield func(uint, *record.Record) bool) {
		var r *record.Record
		for id := range s.EachSet() {
			if r == nil {
				r = new(record.Record)
			}
			e.fail(e.Packed(uint32(id)).UnpackInto(r))
			if e.stopped() || !yield(id, r) {
				return
			}
		}
	}
}

// recheck reduces s to the records in sure, which the index showed to pass a filter, and those in
// unsure that pass when they are read. It frees both sets. unsure may be nil.
func (e *evaluation) recheck(f filter, s, sure, unsure set) {
	if unsure == nil {
		s.InPlaceIntersection(sure)
		e.free(sure)
		return
	}
	unsure.InPlaceIntersection(s)
	s.InPlaceIntersection(sure)
	for id, r := range e.eachRecord(unsure) {
		if f.matchesNode(e, r, r.Subject()) {
			s.Set(id)
		}
	}
	e.free(sure, unsure)
}

// objects yields the triples that give node a property, or any property.
func (e *evaluation) objects(r *record.Record, node rdf.Term, property rdf.IRI) iter.Seq[*rdf.Triple] {
	return func(yield func(*rdf.Triple) bool) {
		if e.stopped() {
			return
		}
		g := r.Graph
		if node != r.Subject() && e.inlineOf(r) != nil {
			g = e.inline.index.About(node)
		}
		for i := range g {
			t := &g[i]
			if (t.Predicate == property || property == query.AnyProperty) && t.Subject == node && !yield(t) {
				return
			}
		}
	}
}
