package eval

import (
	"bytes"
	"math"
	"math/bits"
	"slices"
	"sort"

	"oslcd/store/internal/index"
)

// prune takes out of matches most of what cannot be among the first need beyond
// the anchor, going by the order of the first sort key's column in each segment.
// It only saves work: top decides the order of what is left.
func (s *sorter) prune(matches set, total int, anchor *keyedRow, need int) {
	if anchor != nil && anchor.first == nil {
		return // the page lies among the records that have no key
	}
	key, kept := s.keys[0], set(nil)
	// Where matches are dense a walk meets enough of them at once.
	dense := func(count int, words []uint64) bool { return need*len(words)*64/count < count/2 }
	for segment := range s.segmentsOf(matches) {
		words, count := part(matches, segment), 0
		if !dense(total, words) && key.next == nil && key.part(segment.Number).column.Leads().Telling {
			continue // top is as quick
		}
		for _, word := range words {
			count += bits.OnesCount64(word)
		}
		if count <= need {
			continue
		}
		p := key.part(segment.Number)
		if key.next != nil && p.column.Len() > count/2 {
			continue // ordering the targets would cost as much
		}
		// Always kept are the records whose place the column cannot tell.
		keep := part(s.made(&kept), segment)
		copy(keep, part(s.moved, segment))
		addLows(keep, p.column.Several)
		for i := range p.inlines[:min(len(p.inlines), len(keep))] {
			keep[i] |= p.inlines[i]
		}
		// A walk may take as many steps as there are matches, and then those are placed instead.
		l := key.ladder(p, anchor)
		if dense(count, words) && l.walk(need, count, words, keep) || l.place(need, words, keep) {
			for i := range words {
				words[i] &= keep[i]
			}
		}
	}
}

// A ladder is a column's values in the order of the page, each a rung. Keys are
// compared by their heads only, so it is never cut among values whose order the
// index hides.
type ladder struct {
	*sortKey
	column        *index.Column
	rungs         int
	start, beyond int // the first rungs that are not before the anchor, and that are surely after it

	// For a key that follows links, whose order is not the column's:
	targets []target
	rungOf  []int32 // by value; -1 for a link that leads to no key
}

type target struct {
	value int
	key   []byte
}

func (k *sortKey) ladder(p *keyPart, anchor *keyedRow) *ladder {
	l := &ladder{sortKey: k, column: p.column, rungs: p.column.Len()}
	if k.next != nil {
		l.targets, l.rungOf = make([]target, 0, l.rungs), make([]int32, l.rungs)
		for n := range l.rungs {
			if key := k.next.ofTarget(p.links.Target(n)); key != nil {
				l.targets = append(l.targets, target{n, key})
			}
			l.rungOf[n] = -1
		}
		slices.SortFunc(l.targets, func(a, b target) int { return k.directed(compareKeys(a.key, b.key, k.descending)) })
		for rung, t := range l.targets {
			l.rungOf[t.value] = int32(rung)
		}
		l.rungs = len(l.targets)
	}
	if anchor != nil {
		order := func(rung int) int {
			return k.directed(compareKeys(l.head(rung), index.Head(anchor.first), k.descending))
		}
		l.start = sort.Search(l.rungs, func(rung int) bool { return order(rung) >= 0 })
		l.beyond = sort.Search(l.rungs, func(rung int) bool { return order(rung) > 0 })
	}
	return l
}

// flip turns a value of a plain key into its rung, and a rung into its value.
func (l *ladder) flip(n int) int {
	if l.descending != l.backward {
		return l.rungs - 1 - n
	}
	return n
}

func (l *ladder) value(rung int) int {
	if l.next != nil {
		return l.targets[rung].value
	}
	return l.flip(rung)
}

func (l *ladder) head(rung int) []byte {
	if l.next != nil {
		return index.Head(l.targets[rung].key)
	}
	return index.Head(l.column.Value(l.flip(rung)))
}

// lastLike returns the last rung that has the head of this one.
func (l *ladder) lastLike(rung int) int {
	for head := l.head(rung); rung+1 < l.rungs && bytes.Equal(l.head(rung+1), head); {
		rung++
	}
	return rung
}

// walk climbs the ladder until it has met need matches beyond the anchor, and
// adds all that it met to keep. It reports false, and adds none, if that takes
// more than so many steps.
func (l *ladder) walk(need, steps int, matches, keep []uint64) bool {
	rung := l.beyond
	for ; need > 0; rung++ {
		if rung == l.rungs || steps <= 0 {
			return false
		}
		for _, low := range l.column.Records(l.value(rung)) {
			need -= int((matches[low/64] &^ keep[low/64]) >> (low % 64) & 1)
			steps--
		}
	}
	for last := l.lastLike(rung - 1); last >= l.start; last-- {
		addLows(keep, l.column.Records(l.value(last)))
	}
	return true
}

// A place is a match on its rung.
type place struct {
	rung int32
	low  uint16
}

// place finds each match's rung, counts them in buckets of rungs, and adds to
// keep those up to the bucket that makes need. It reports false if none does.
func (l *ladder) place(need int, matches, keep []uint64) bool {
	places, lowest, highest := l.places[:0], math.MaxInt32, 0
	for i, word := range matches {
		for word &^= keep[i]; word != 0; word &= word - 1 {
			low := uint16(i*64 + bits.TrailingZeros64(word))
			rung := l.column.Least(low)
			if rung >= 0 && l.next != nil {
				rung = int(l.rungOf[rung])
			} else if rung >= 0 {
				rung = l.flip(rung)
			}
			if rung >= l.start {
				places, lowest, highest = append(places, place{int32(rung), low}), min(lowest, rung), max(highest, rung)
			}
		}
	}
	if l.places = places; len(places) < need {
		return false
	}
	var buckets [256]int32
	shift := max(0, bits.Len(uint(highest-lowest))-8)
	for _, p := range places {
		if int(p.rung) >= l.beyond {
			buckets[(int(p.rung)-lowest)>>shift]++
		}
	}
	for i, count := range buckets {
		if need -= int(count); need > 0 {
			continue
		}
		last := l.lastLike(min(highest, lowest+(i+1)<<shift-1))
		for _, p := range places {
			if int(p.rung) <= last {
				keep[p.low/64] |= 1 << (p.low % 64)
			}
		}
		return true
	}
	return false
}
