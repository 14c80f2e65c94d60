package engine

import (
	"sync/atomic"

	"oslcd/internal/base/codec"
	"oslcd/store/query"
)

const (
	excerptSlots   = 1 << 17
	longestExcerpt = 208 // bytes; so all excerpts together take 36 MB at the most
)

// excerpts keeps in memory the few properties of a record that lists have shown.
// Finding a page's records in the file, and those properties in them, costs more
// than evaluating the query. A record has one slot, which it may share.
//
// All snapshots of one history use the same excerpts. The writer marks a slot before
// it commits a change, so an excerpt is right for a view if no mark is later than
// either that view or the one in which the excerpt was made.
type excerpts [excerptSlots]excerptSlot

type excerptSlot struct {
	changed atomic.Uint64 // the latest version of any of the slot's records
	held    atomic.Pointer[heldExcerpt]
}

type heldExcerpt struct {
	codec.Excerpt
	id   uint32
	asOf uint64
}

func (es *excerpts) slot(id uint32) *excerptSlot { return &es[id%excerptSlots] }

// excerpt returns an excerpt of a record that has the wanted properties.
func (v *View) excerpt(id uint32, wanted *codec.PropertySet) (*codec.Excerpt, error) {
	slot := v.excerpts.slot(id)
	shares := v.staged == nil && !v.tx.Writable() // what a write reads may never be committed
	var before codec.Excerpt
	if held := slot.held.Load(); shares && held != nil && held.id == id {
		if slot.changed.Load() <= min(held.asOf, v.Head) && held.Covers(wanted) {
			return &held.Excerpt, nil
		}
		before = held.Excerpt // so that two lists do not take turns to replace it
	}
	excerpt, err := v.Packed(id).Excerpt(wanted, before)
	made := &heldExcerpt{excerpt, id, v.Head}
	if err == nil && shares && made.Covers(wanted) {
		if made.Len() <= longestExcerpt {
			slot.held.Store(made)
		} else if before.Len() > 0 {
			slot.held.Store(nil) // the next try is with its own properties alone
		}
	}
	return &made.Excerpt, err
}

// Preload tells that parts of these records are about to be loaded. The processor
// then waits for their memory once, and not once for each.
func (v *View) Preload(hits []query.Hit) {
	touched := v.touched
	for _, hit := range hits {
		if held := v.excerpts.slot(hit.Number).held.Load(); held != nil {
			touched ^= held.Touch()
		}
	}
	v.touched = touched
}
