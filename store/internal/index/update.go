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
	// Deriving keys is most of an import's work, so the keys of words are derived in a second
	// goroutine.
	others, words entrySet
	pending       []change
	busy          sync.WaitGroup // that goroutine
	failure       string         // what it panicked with, if it did
}

type change struct {
	id            uint32
	before, after *record.Record
	isMain        bool
}

// An entrySet is the changed entries that one keyGenerator found.
type entrySet struct {
	keyGenerator
	positions map[string]int // a key's place in entries
	entries   []entry
}

type entry struct {
	key            string
	added, removed []uint16
}

// Change notes that a record goes from before to after, either of which may be nil.
// The Update keeps both. Calls must come in rising order of record number.
func (u *Update) Change(id uint32, before, after *record.Record, isMain bool) {
	const batch = 256
	u.pending = append(u.pending, change{id, before, after, isMain})
	if len(u.pending) == batch {
		u.derive(func(*entrySet) {})
	}
}

// derive applies the pending changes to both sets of entries concurrently, and then calls then on each.
func (u *Update) derive(then func(*entrySet)) {
	changes := u.pending
	u.pending = nil
	work := func(h *entrySet) {
		for _, c := range changes {
			h.isMain = c.isMain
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

// await waits for the second goroutine, and repeats its panic here, where the transaction recovers
// from it.
func (u *Update) await() {
	u.busy.Wait()
	if u.failure != "" {
		panic(u.failure)
	}
}

// sorted returns all entries in order. The keys of words come after all others.
func (u *Update) sorted() []entry {
	u.derive(func(h *entrySet) {
		h.positions = nil
		slices.SortFunc(h.entries, func(a, b entry) int { return strings.Compare(a.key, b.key) })
	})
	u.await()
	return append(u.others.entries, u.words.entries...)
}

func (h *entrySet) change(id uint32, before, after *record.Record) {
	offset := uint16(id)
	endsWithOffset := func(offsets []uint16) bool { return len(offsets) > 0 && offsets[len(offsets)-1] == offset }
	kept := map[string]bool{}
	h.each(before, func(key []byte) { kept[string(key)] = false })
	h.each(after, func(key []byte) {
		if _, had := kept[string(key)]; had {
			kept[string(key)] = true
		} else if e := h.entry(key); !endsWithOffset(e.added) {
			e.added = append(e.added, offset)
		}
	})
	for key, stays := range kept {
		if !stays {
			e := h.entry([]byte(key))
			e.removed = append(e.removed, offset)
		}
	}
}

func (h *entrySet) entry(key []byte) *entry {
	position, ok := h.positions[string(key)]
	if !ok {
		if h.positions == nil {
			h.positions = map[string]int{}
		}
		position = len(h.entries)
		h.entries = append(h.entries, entry{key: string(key)})
		h.positions[h.entries[position].key] = position
	}
	return &h.entries[position]
}

// Apply writes the update, and returns the prefixes of the columns that it changed.
// The Update cannot be used again.
func (u *Update) Apply(s Segment) (changed []string, err error) {
	empty := true
	for range s.Scan(nil, nil) {
		empty = false
		break
	}
	var stored []byte
	var old, offsets []uint16
	for _, e := range u.sorted() {
		stored = append(s.appendKey(stored[:0], nil), e.key...)
		if !empty {
			old = Postings(s.Bucket.Get(stored)).AppendTo(old[:0])
		}
		offsets = merge(offsets[:0], old, e.added, e.removed)
		if len(offsets) == 0 {
			err = s.Bucket.Delete(stored)
		} else {
			err = s.Bucket.Put(stored, packPostings(offsets))
		}
		if err != nil {
			return nil, fmt.Errorf("writing the index: %w", err)
		}
		changed = appendColumnPrefix(changed, stored[2:])
	}
	return changed, nil
}

// appendColumnPrefix appends the prefix of the column that a key is part of, if any, unless it is the last one already.
func appendColumnPrefix(prefixes []string, key []byte) []string {
	var prefix []byte
	switch Space(key[0]) {
	case Own:
		prefix = propertyOf(key)
	case InnerNodes:
		prefix = key[:1]
	default:
		return prefixes
	}
	if len(prefixes) > 0 && prefixes[len(prefixes)-1] == string(prefix) {
		return prefixes
	}
	return append(prefixes, string(prefix))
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
