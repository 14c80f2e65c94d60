package eval

import (
	"iter"
	"slices"

	"oslcd/rdf"
	"oslcd/store/internal/index"
	"oslcd/store/record"
)

// Duplicates decides which record a triple counts for when several contain it, which can happen if
// its subject is not their own IRI. It counts for the subject's record, or else for the oldest. A
// Duplicates is valid until the transaction ends or writes.
type Duplicates struct {
	evaluator *Evaluator
	scope     Scope
	tail      map[rdf.Triple][]uint32 // the triples in the tail that are about other IRIs
	holders   map[rdf.Triple]uint32   // a concept that is known to hold it; 0 for that of its subject
	record    record.Record
}

// Duplicates returns the Duplicates among the records of a scope.
func (v *Evaluator) Duplicates(scope Scope) *Duplicates {
	d := &Duplicates{evaluator: v, scope: scope, tail: map[rdf.Triple][]uint32{}, holders: map[rdf.Triple]uint32{}}
	for _, latest := range v.Tail {
		for _, t := range latest.record.Graph {
			if MayRepeat(t, latest.record.IRI) {
				d.tail[t] = append(d.tail[t], latest.id)
			}
		}
	}
	return d
}

// MayRepeat reports whether a triple of the record with an IRI can count for another record.
func MayRepeat(t rdf.Triple, in rdf.IRI) bool {
	return t.Subject.IsIRI() && t.Subject.IRI() != in && !t.Object.IsBlank()
}

// CountsElsewhere reports whether a triple that MayRepeat counts for another record than one that holds it.
func (d *Duplicates) CountsElsewhere(t rdf.Triple, holder uint32) (bool, error) {
	holder = d.scope.Overlay.Concept(holder)
	if known, ok := d.holders[t]; ok && known < holder {
		return true, nil
	}
	own := d.scope.Overlay.Version(d.evaluator.Number(t.Subject.IRI()))
	for id := range d.otherHolders(t, own, holder) {
		packed := d.evaluator.Packed(id)
		if err := packed.UnpackInto(&d.record); err != nil {
			return false, err
		}
		if d.scope.Includes(id, &d.record.Header, packed.IsMain()) && slices.Contains(d.record.Graph, t) {
			if id == own {
				id = 0
			}
			d.holders[t] = d.scope.Overlay.Concept(id)
			return true, nil
		}
	}
	return false, nil
}

// otherHolders yields the subject's own record, and the versions of the concepts before one that may hold a triple.
func (d *Duplicates) otherHolders(t rdf.Triple, own, before uint32) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		if own != 0 && !yield(own) {
			return
		}
		o, last := d.scope.Overlay, before
		if o != nil {
			last = d.evaluator.Last
		}
		for _, id := range d.tail[t] {
			if o.Concept(id) < before && !yield(id) {
				return
			}
		}
		subjectKey := index.AppendLink([]byte{byte(index.InnerNodes)}, t.Subject.IRI())
		objectKey := index.AppendValue(index.AppendProperty(nil, index.Inner, t.Predicate), t.Predicate, t.Object)
		for number := range index.Segments(last) {
			segment := d.evaluator.Segment(number)
			for _, offset := range intersect(segment.Get(subjectKey, nil), segment.Get(objectKey, nil)) {
				if id := segment.First() + uint32(offset); id > last || o.Concept(id) < before && !yield(id) {
					return
				}
			}
		}
	}
}

// intersect returns the records that are in two postings, in order.
func intersect(a, b index.Postings) []uint16 {
	if len(a) > len(b) {
		a, b = b, a
	}
	if len(a) == 0 {
		return nil
	}
	var words [index.SegmentSize / 64]uint64
	b.AddTo(words[:])
	return slices.DeleteFunc(a.AppendTo(nil), func(offset uint16) bool { return words[offset/64]&(1<<(offset%64)) == 0 })
}
