package index

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"oslcd/internal/record"
)

// An Update gathers the changes to one segment, so that each key is written
// once and in order.
type Update struct {
	keyer
	places  map[string]int // a key's place in entries
	entries []entry
}

type entry struct {
	key            string
	added, removed []uint16
}

// Change notes that a record goes from before to after, either of which may be
// nil. Calls must come in rising order of record number.
func (u *Update) Change(id uint32, before, after *record.Record) {
	low := uint16(id)
	endsWithLow := func(lows []uint16) bool { return len(lows) > 0 && lows[len(lows)-1] == low }
	kept := map[string]bool{}
	u.each(before, func(key []byte) { kept[string(key)] = false })
	u.each(after, func(key []byte) {
		if _, had := kept[string(key)]; had {
			kept[string(key)] = true
		} else if e := u.entry(key); !endsWithLow(e.added) {
			e.added = append(e.added, low)
		}
	})
	for key, stays := range kept {
		if !stays {
			e := u.entry([]byte(key))
			e.removed = append(e.removed, low)
		}
	}
}

func (u *Update) entry(key []byte) *entry {
	place, ok := u.places[string(key)]
	if !ok {
		if u.places == nil {
			u.places = map[string]int{}
		}
		place = len(u.entries)
		u.entries = append(u.entries, entry{key: string(key)})
		u.places[u.entries[place].key] = place
	}
	return &u.entries[place]
}

func (u *Update) sort() {
	u.places = nil
	slices.SortFunc(u.entries, func(a, b entry) int { return strings.Compare(a.key, b.key) })
}

// Apply writes the update, and returns the prefixes of the properties whose Own
// keys it changed. The Update cannot be used again.
func (u *Update) Apply(s Segment) (changed []string, err error) {
	u.sort()
	empty := true
	for range s.Scan(nil, nil) {
		empty = false
		break
	}
	var stored []byte
	var old, lows []uint16
	for _, e := range u.entries {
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
	u.sort()
	expected := u.entries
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
