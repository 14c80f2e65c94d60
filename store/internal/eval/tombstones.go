package eval

import (
	"cmp"
	"context"
	"encoding/binary"
	"iter"
	"math"
	"slices"

	"github.com/google/uuid"

	"oslcd/store/internal/index"
	"oslcd/store/record"
)

// A TombstoneRange is store.TombstoneRange.
type TombstoneRange struct {
	Projects []string
	UpTo     uint64
	UUID     uuid.UUID
}

// A deletion is a record that was a tombstone at a version, and may still be.
type deletion struct {
	version uint64
	id      uint32
	// For the last record under a key of the index, where that key is:
	segment index.Segment
	prefix  []byte
}

// Tombstones yields the headers of a scope's deleted resources, the latest deletion first. It
// merges the tail with each project's keys in each segment, and reads no further than it must.
func (v *Evaluator) Tombstones(ctx context.Context, scope Scope, r TombstoneRange) iter.Seq2[record.Header, error] {
	r.UpTo = cmp.Or(r.UpTo, math.MaxUint64)
	return func(yield func(record.Header, error) bool) {
		queue, err := v.firstDeletions(r)
		for yielded := uint64(0); len(queue) > 0 && err == nil; {
			next := queue[len(queue)-1]
			queue = queue[:len(queue)-1]
			if next.prefix != nil {
				queue = enqueueIndexed(queue, next.segment, next.prefix, next.version-1)
			}
			packed := v.Packed(next.id)
			var h record.Header
			if h, err = packed.Header(); err != nil {
				break
			}
			isCurrent := h.Deleted && h.Version == next.version && h.Version != yielded && scope.Includes(next.id, &h, packed.IsMain())
			if isCurrent && h.Version <= r.UpTo && slices.Contains(r.Projects, h.Project) {
				yielded = h.Version
				if !yield(h, nil) {
					return
				}
			}
			err = ctx.Err()
		}
		if err != nil {
			yield(record.Header{}, err)
		}
	}
}

// firstDeletions returns, oldest first, the candidates in the tail and the first ones in the index.
func (v *Evaluator) firstDeletions(r TombstoneRange) (queue []deletion, err error) {
	for _, t := range v.Tail {
		if h := &t.record.Header; h.Deleted && h.IsResource() && (r.UUID == uuid.Nil || h.UUID == r.UUID) {
			queue = enqueue(queue, deletion{version: h.Version, id: t.id})
		}
	}
	for number := range v.segments() {
		segment := v.Segment(number)
		if r.UUID == uuid.Nil {
			for _, project := range r.Projects {
				queue = enqueueIndexed(queue, segment, index.TombstonePrefix(project), r.UpTo)
			}
			continue
		}
		for _, offset := range segment.Get(index.AppendField(nil, index.UUID, string(r.UUID[:])), nil).AppendTo(nil) {
			id := segment.First() + uint32(offset)
			h, err := v.Packed(id).Header()
			if err != nil {
				return nil, err
			}
			queue = enqueue(queue, deletion{version: h.Version, id: id})
		}
	}
	return queue, nil
}

// enqueueIndexed adds the records under the newest key, up to a version, that a segment has with a prefix.
func enqueueIndexed(queue []deletion, segment index.Segment, prefix []byte, upTo uint64) []deletion {
	for key, postings := range segment.Scan(prefix, binary.BigEndian.AppendUint64(nil, ^upTo)) {
		offsets := postings.AppendTo(nil) // several, if baselines have copies of the tombstone
		for i, offset := range offsets {
			d := deletion{version: ^binary.BigEndian.Uint64(key), id: segment.First() + uint32(offset)}
			if i == len(offsets)-1 {
				d.segment, d.prefix = segment, prefix
			}
			queue = enqueue(queue, d)
		}
		break
	}
	return queue
}

func enqueue(queue []deletion, d deletion) []deletion {
	at, _ := slices.BinarySearchFunc(queue, d, func(a, b deletion) int { return cmp.Compare(a.version, b.version) })
	return slices.Insert(queue, at, d)
}
