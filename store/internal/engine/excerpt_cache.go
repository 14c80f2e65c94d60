package engine

import (
	"sync/atomic"

	"oslcd/internal/base/codec"
	"oslcd/store/internal/overlay"
	"oslcd/store/query"
)

const (
	excerptSlots     = 1 << 17
	maxExcerptLength = 208 // bytes; so all excerpts together take 36 MB at the most
)

// An excerptCache holds, for each record, the few properties that lists have shown. Finding a
// page's records in the file, and those properties in them, costs more than evaluating the query. A
// record maps to one slot, which it may share with others.
//
// All snapshots of one history share the cache. The writer stores a change's version in the slot
// before it commits, so an excerpt is valid for a view if that version is no later than both the
// view and the one in which the excerpt was made.
type excerptCache [excerptSlots]excerptSlot

type excerptSlot struct {
	changed atomic.Uint64 // the latest version of any of the slot's records
	cached  atomic.Pointer[cachedExcerpt]
}

type cachedExcerpt struct {
	codec.Excerpt
	id   uint32
	asOf uint64
}

func (es *excerptCache) slot(id uint32) *excerptSlot { return &es[id%excerptSlots] }

// excerpt returns an excerpt of a record that has the wanted properties.
func (v *View) excerpt(id uint32, wanted *codec.PropertySet) (*codec.Excerpt, error) {
	slot := v.excerpts.slot(id)
	cacheable := v.pending == nil && !v.tx.Writable() // what a write reads may never be committed
	var before codec.Excerpt
	if cached := slot.cached.Load(); cacheable && cached != nil && cached.id == id {
		if slot.changed.Load() <= min(cached.asOf, v.Head) && cached.Covers(wanted) {
			return &cached.Excerpt, nil
		}
		before = cached.Excerpt // keep its properties, so that two lists do not keep evicting each other
	}
	excerpt, err := v.Packed(id).Excerpt(wanted, before)
	made := &cachedExcerpt{excerpt, id, v.Head}
	if err == nil && cacheable && made.Covers(wanted) {
		if made.Len() <= maxExcerptLength {
			slot.cached.Store(made)
		} else if before.Len() > 0 {
			slot.cached.Store(nil) // too long; the next attempt has only the wanted properties
		}
	}
	return &made.Excerpt, err
}

// Preload brings the cached excerpts of these records into the processor's cache, so
// that their cache misses overlap. Queries are 6 to 11% faster with it.
func (v *View) Preload(o *overlay.Overlay, hits []query.Hit) {
	touched := v.touched
	for _, hit := range hits {
		if cached := v.excerpts.slot(o.Version(hit.Number)).cached.Load(); cached != nil {
			touched ^= cached.Prefetch()
		}
	}
	v.touched = touched
}
