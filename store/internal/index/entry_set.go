package index

import (
	"bytes"
	"cmp"
	"hash/maphash"
	"slices"

	"oslcd/store/record"
)

// An entry is the change to one key's postings.
type entry struct {
	key            []byte
	added, removed []uint16
}

// An entrySet is the changed entries that one keyGenerator found. An import has millions of keys,
// so it is a hash table of its own, without a pointer or an allocation for each.
type entrySet struct {
	keyGenerator
	slots []uint64 // the upper half of a key's hash and 1 + its number, or 0
	keys  []byte
	ends  []uint32 // by number: where the key ends in keys

	added, removed []posting // in order of record
	sorted         []entry
}

// A posting is a key, by its number, and a record.
type posting struct {
	key    uint32
	offset uint16
}

var keySeed = maphash.MakeSeed()

func (s *entrySet) key(number uint32) []byte {
	if number == 0 {
		return s.keys[:s.ends[0]]
	}
	return s.keys[s.ends[number-1]:s.ends[number]]
}

// number returns a key's number, which counts from 0 in the order in which keys first come.
func (s *entrySet) number(key []byte) uint32 {
	if 2*len(s.ends) >= len(s.slots) {
		s.grow()
	}
	hash := maphash.Bytes(keySeed, key) >> 32
	for at, mask := hash, uint64(len(s.slots)-1); ; at++ {
		switch slot := s.slots[at&mask]; {
		case slot == 0:
			s.keys = append(s.keys, key...)
			s.ends = append(s.ends, uint32(len(s.keys)))
			s.slots[at&mask] = hash<<32 | uint64(len(s.ends))
			return uint32(len(s.ends) - 1)
		case slot>>32 == hash && bytes.Equal(s.key(uint32(slot)-1), key):
			return uint32(slot) - 1
		}
	}
}

func (s *entrySet) grow() {
	old := s.slots
	s.slots = make([]uint64, max(64, 2*len(old)))
	mask := uint64(len(s.slots) - 1)
	for _, slot := range old {
		at := slot >> 32
		for slot != 0 && s.slots[at&mask] != 0 {
			at++
		}
		s.slots[at&mask] |= slot
	}
}

func (s *entrySet) change(id uint32, before, after *record.Record) {
	offset := uint16(id)
	kept := map[string]bool{}
	s.each(before, func(key []byte) { kept[string(key)] = false })
	s.each(after, func(key []byte) {
		if _, had := kept[string(key)]; had {
			kept[string(key)] = true
		} else {
			s.added = append(s.added, posting{s.number(key), offset})
		}
	})
	for key, stays := range kept {
		if !stays {
			s.removed = append(s.removed, posting{s.number([]byte(key)), offset})
		}
	}
}

// sort sets sorted, after which the set takes no more changes.
func (s *entrySet) sort() {
	order := make([]sortedKey, len(s.ends))
	for number := range order {
		order[number].number = uint32(number)
	}
	s.sortFrom(order, 0)
	added, removed := byKey(s.added, len(order)), byKey(s.removed, len(order))
	s.sorted = make([]entry, len(order))
	for i, k := range order {
		s.sorted[i] = entry{s.key(k.number), added(k.number), removed(k.number)}
	}
	s.slots, s.added, s.removed = nil, nil, nil
}

// A sortedKey is a key's number, with the eight of its bytes that are being compared.
type sortedKey struct {
	bytes  uint64
	number uint32
}

// sortFrom sorts keys that agree up to an offset, eight bytes at a time. So a key is read from memory
// once for each eight bytes, and not once for each comparison.
func (s *entrySet) sortFrom(keys []sortedKey, offset int) {
	const few = 8
	ended := true
	for i := range keys {
		key := s.key(keys[i].number)
		keys[i].bytes, ended = SortPrefix(key[min(offset, len(key)):]), ended && len(key) <= offset
	}
	if ended || len(keys) <= few {
		slices.SortFunc(keys, func(a, b sortedKey) int { return bytes.Compare(s.key(a.number), s.key(b.number)) })
		return
	}
	slices.SortFunc(keys, func(a, b sortedKey) int { return cmp.Compare(a.bytes, b.bytes) })
	for len(keys) > 0 {
		tied := 1
		for tied < len(keys) && keys[tied].bytes == keys[0].bytes {
			tied++
		}
		if tied > 1 {
			s.sortFrom(keys[:tied], offset+8)
		}
		keys = keys[tied:]
	}
}

// byKey groups postings by a counting sort, and returns a function that gives a key's records, each once.
func byKey(postings []posting, keys int) func(key uint32) []uint16 {
	starts, offsets := make([]uint32, keys+2), make([]uint16, len(postings))
	for _, p := range postings {
		starts[p.key+2]++
	}
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	for _, p := range postings {
		offsets[starts[p.key+1]] = p.offset
		starts[p.key+1]++
	}
	return func(key uint32) []uint16 { return slices.Compact(offsets[starts[key]:starts[key+1]]) }
}
