package eval

import (
	"context"
	"maps"
	"slices"

	"oslcd/rdf"
	"oslcd/store/internal/index"
	"oslcd/store/record"
)

// Uses reports whether any record has a triple with the property. After the last such triple is
// removed, it may report true until the tail is flushed.
func (v *Evaluator) Uses(property rdf.IRI) bool {
	for _, t := range v.Tail {
		if t.uses(property) {
			return true
		}
	}
	for number := range v.segments() {
		for _, space := range [...]index.Space{index.Own, index.Inner} {
			for range v.Segment(number).Scan(index.AppendProperty(nil, space, property), nil) {
				return true
			}
		}
	}
	return false
}

// UsesIn is Uses for the records in a scope. It reports false once ctx has ended.
func (v *Evaluator) UsesIn(ctx context.Context, scope Scope, property rdf.IRI) bool {
	if used := v.Uses(property); !used || scope.All && scope.Overlay == nil && !v.HasVersions {
		return used
	}
	e := v.evaluate(ctx, scope)
	defer e.release()
	for _, t := range e.latest {
		if e.visible.Test(uint(t.id)) && t.uses(property) {
			return true
		}
	}
	for segment := range e.segmentsOf(e.visible) {
		for _, space := range [...]index.Space{index.Own, index.Inner} {
			if e.firstWith(segment, index.AppendProperty(nil, space, property)) != 0 {
				return true
			}
		}
	}
	return false
}

func (t *TailRecord) uses(property rdf.IRI) bool {
	return slices.ContainsFunc(t.record.Graph, func(t rdf.Triple) bool { return t.Predicate == property })
}

// Properties returns the properties that the records in a scope use, sorted.
// The index has only a hash of most, so one record is read for each.
func (v *Evaluator) Properties(ctx context.Context, scope Scope) ([]rdf.IRI, error) {
	e := v.evaluate(ctx, scope)
	defer e.release()
	byKey := map[string]rdf.IRI{} // without the key's space
	note := func(r *record.Record) {
		for _, t := range r.Graph {
			byKey[string(index.AppendProperty(nil, index.Own, t.Predicate)[1:])] = t.Predicate
		}
	}
	for _, t := range e.latest {
		if e.visible.Test(uint(t.id)) {
			note(t.record)
		}
	}
	for segment := range e.segmentsOf(e.visible) {
		for _, prefix := range append(segment.Properties(index.Own), segment.Properties(index.Inner)...) {
			if byKey[string(prefix[1:])] != "" {
				continue
			}
			if id := e.firstWith(segment, prefix); id != 0 {
				r, err := v.Packed(id).Unpack()
				if err != nil {
					return nil, err
				}
				note(r)
			}
		}
	}
	return slices.Sorted(maps.Values(byKey)), e.err
}

// firstWith returns a visible record that has an up-to-date index entry under a prefix, or 0.
func (e *evaluation) firstWith(segment index.Segment, prefix []byte) uint32 {
	for _, postings := range segment.Scan(prefix, nil) {
		if e.stopped() {
			break
		}
		e.offsets = postings.AppendTo(e.offsets[:0])
		for _, offset := range e.offsets {
			if id := segment.First() + uint32(offset); e.visible.Test(uint(id)) && !e.unindexed.Test(uint(id)) {
				return id
			}
		}
	}
	return 0
}
