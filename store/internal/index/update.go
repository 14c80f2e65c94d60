package index

import (
	"bytes"
	"fmt"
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
	u.derive((*entrySet).sort)
	u.await()
	return append(u.others.sorted, u.words.sorted...)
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
		if len(expected) == 0 || bytes.Compare(key, expected[0].key) < 0 {
			return fmt.Errorf("index segment %d has the key %q, which no record has", s.Number, key)
		}
		if !bytes.Equal(key, expected[0].key) {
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
