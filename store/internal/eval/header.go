package eval

import (
	"slices"

	"github.com/google/uuid"

	"oslcd/rdf"
	"oslcd/store/internal/index"
	"oslcd/store/record"
)

// ByUUID returns the number of the record with a UUID, or 0 if it is deleted or never existed.
func (v *Evaluator) ByUUID(id uuid.UUID) (uint32, error) {
	return v.byField(index.UUID, string(id[:]), func(h *record.Header) bool { return h.IsResource() && h.UUID == id })
}

// ByOrigin is ByUUID for the IRI that a record was imported from.
func (v *Evaluator) ByOrigin(origin rdf.IRI) (uint32, error) {
	return v.byField(index.Origin, string(origin), func(h *record.Header) bool { return h.Origin == origin })
}

func (v *Evaluator) byField(field index.Field, text string, has func(*record.Header) bool) (uint32, error) {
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
		if header, err := v.Packed(id).Header(); err != nil || !header.Deleted {
			return id, err
		}
	}
	return 0, nil
}
