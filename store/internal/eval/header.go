package eval

import (
	"slices"

	"github.com/google/uuid"

	"oslcd/rdf"
	"oslcd/store/internal/index"
	"oslcd/store/record"
)

// ByUUID returns the concept whose version in a scope has a UUID, or 0 if that is deleted or never existed.
func (v *Evaluator) ByUUID(scope *Scope, id uuid.UUID) (uint32, error) {
	return v.byField(scope, index.UUID, string(id[:]), func(h *record.Header) bool { return h.IsResource() && h.UUID == id })
}

// ByOrigin is ByUUID for the IRI that a record was imported from.
func (v *Evaluator) ByOrigin(scope *Scope, origin rdf.IRI) (uint32, error) {
	return v.byField(scope, index.Origin, string(origin), func(h *record.Header) bool { return h.Origin == origin })
}

func (v *Evaluator) byField(scope *Scope, field index.Field, text string, has func(*record.Header) bool) (uint32, error) {
	var candidates []uint32
	key := index.AppendField(nil, field, text)
	if tail := v.indexedTail(); tail != nil {
		candidates = slices.Clone(tail.fields[string(key)])
	} else {
		for _, t := range v.Tail {
			if has(&t.record.Header) {
				candidates = append(candidates, t.id)
			}
		}
	}
	for number := range v.segments() {
		segment := v.Segment(number)
		for _, offset := range segment.Get(key, nil).AppendTo(nil) {
			candidates = append(candidates, segment.First()+uint32(offset))
		}
	}
	for _, id := range candidates {
		packed := v.Packed(id)
		if header, err := packed.Header(); err != nil || !header.Deleted && scope.Includes(id, &header, packed.IsMain()) {
			return scope.Overlay.Concept(id), err
		}
	}
	return 0, nil
}
