package index

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"sync"

	"oslcd/store/record"
)

// An Update gathers the changes to one segment, so that each key is written
// once and in order.
type Update struct {
	// Deriving keys is most of an import, so those of words get a processor of their own.
	others, words half
	pending       []change
	busy          sync.WaitGroup // with words
	failure       string         // what that panicked with
}

type change struct {
	id            uint32
	before, after *record.Record
}

// A half is the entries of one keyer.
type half struct {
	keyer
	places  map[string]int // a key's place in entries
	entries []entry
}

type entry struct {
	key            string
	added, removed []uint16
}

// Change notes that a record goes from before to after, either of which may be nil.
// The Update keeps both. Calls must come in rising order of record number.
func (u *Update) Change(id uint32, before, after *record.Record) {
	const batch = 256
	if u.pending = append(u.pending, change{id, before, after}); len(u.pending) == batch {
		u.derive(func(*half) {})
	}
}

// derive hands the pending changes to each half, which then does some more.
func (u *Update) derive(then func(*half)) {
	changes := u.pending
	u.pending = nil
	work := func(h *half) {
		for _, c := range changes {
			h.change(c.id, c.before, c.after)
		}
		then(h)
	}
	u.await()
	u.busy.Go(func() {
		defer func() {
			if cause := recover(); cause != nil {
				u.failure = fmt.Sprint(cause)
			}
		}()
		u.words.ofWords = true
		work(&u.words)
	})
	work(&u.others)
}

// await passes a panic on to the transaction, which survives one.
func (u *Update) await() {
	if u.busy.Wait(); u.failure != "" {
		panic(u.failure)
	}
}

// sorted returns all entries in order. The keys of words come after all others.
func (u *Update) sorted() []entry {
	u.derive(func(h *half) {
		h.places = nil
		slices.SortFunc(h.entries, func(a, b entry) int { return strings.Compare(a.key, b.key) })
	})
	u.await()
	return append(u.others.entries, u.words.entries...)
}

func (h *half) change(id uint32, before, after *record.Record) {
	low := uint16(id)
	endsWithLow := func(lows []uint16) bool { return len(lows) > 0 && lows[len(lows)-1] == low }
	kept := map[string]bool{}
	h.each(before, func(key []byte) { kept[string(key)] = false })
	h.each(after, func(key []byte) {
		if _, had := kept[string(key)]; had {
			kept[string(key)] = true
		} else if e := h.entry(key); !endsWithLow(e.added) {
			e.added = append(e.added, low)
		}
	})
	for key, stays := range kept {
		if !stays {
			e := h.entry([]byte(key))
			e.removed = append(e.removed, low)
		}
	}
}

func (h *half) entry(key []byte) *entry {
	place, ok := h.places[string(key)]
	if !ok {
		if h.places == nil {
			h.places = map[string]int{}
		}
		place = len(h.entries)
		h.entries = append(h.entries, entry{key: string(key)})
		h.places[h.entries[place].key] = place
	}
	return &h.entries[place]
}

// Apply writes the update, and returns the prefixes of the properties whose Own
// keys it changed. The Update cannot be used again.
func (u *Update) Apply(s Segment) (changed []string, err error) {
	empty := true
	for range s.Scan(nil, nil) {
		empty = false
		break
	}
	var stored []byte
	var old, lows []uint16
	for _, e := range u.sorted() {
		stored = append(s.appendKey(stored[:0], nil), e.key...)
		if !empty {
			old = Postings(s.Bucket.Get(stored)).AppendTo(old[:0])
		}
		if lows = merge(lows[:0], old, e.added, e.removed); len(lows) == 0 {
			err = s.Bucket.Delete(stored)
		} else {
			err = s.Bucket.Put(stored, packPostings(lows))
		}
		if err != nil {
			return nil, fmt.Errorf("writing the index: %w", err)
		}
		if key := stored[2:]; Space(key[0]) == Own {
			if prefix := propertyOf(key); len(changed) == 0 || changed[len(changed)-1] != string(prefix) {
				changed = append(changed, string(prefix))
			}
		}
	}
	return changed, nil
}

// Compare returns an error unless the segment holds exactly what the update
// adds. The Update cannot be used again.
func (u *Update) Compare(s Segment) error {
	expected := u.sorted()
	for key, postings := range s.Scan(nil, nil) {
		if len(expected) == 0 || string(key) < expected[0].key {
			return fmt.Errorf("index segment %d has the key %q, which no record has", s.Number, key)
		}
		if string(key) != expected[0].key {
			break
		}
		if !bytes.Equal(postings, packPostings(expected[0].added)) {
			return fmt.Errorf("index segment %d lists the wrong records under %q", s.Number, key)
		}
		expected = expected[1:]
	}
	if len(expected) > 0 {
		return fmt.Errorf("index segment %d lacks the key %q", s.Number, expected[0].key)
	}
	return nil
}
