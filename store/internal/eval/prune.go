package eval

import (
	"bytes"
	"math"
	"math/bits"
	"slices"
	"sort"

	"oslcd/store/internal/index"
)

// prune removes from matches most records that cannot be among the first need after the anchor,
// using the column of the first sort key in each segment. It only saves work: topRows orders what
// is left.
func (s *sorter) prune(matches set, total int, anchor *keyedRow, need int) {
	if anchor != nil && anchor.first == nil || anchor == nil && s.backward || s.keys[0].fallback != nil {
		return // the page may lie among the records that have no value
	}
	key, kept := s.keys[0], set(nil)
	// Where matches are dense, walking the column finds enough of them quickly.
	dense := func(count int, words []uint64) bool { return need*len(words)*64/count < count/2 }
	for segment := range s.segmentsOf(matches) {
		words, count := segmentWords(matches, segment), 0
		if !dense(total, words) && !key.reorders() && key.part(segment.Number).column.SortPrefixes().Selective {
			continue // topRows is as quick
		}
		for _, word := range words {
			count += bits.OnesCount64(word)
		}
		if count <= need {
			continue
		}
		p := key.part(segment.Number)
		if key.reorders() && p.column.Len() > count/2 {
			continue // ordering the targets would cost as much
		}
		// The records whose position the column cannot tell are always kept.
		keep := segmentWords(s.ensureSet(&kept), segment)
		copy(keep, segmentWords(s.stale, segment))
		addOffsets(keep, p.column.MultiValued)
		for i := range p.inlines[:min(len(p.inlines), len(keep))] {
			keep[i] |= p.inlines[i]
		}
		// A walk may take as many steps as there are matches. After that, counting them is cheaper.
		l := key.sortValues(p, anchor)
		if dense(count, words) && l.keepByWalking(need, count, words, keep) || l.keepByCounting(need, words, keep) {
			for i := range words {
				words[i] &= keep[i]
			}
		}
	}
}

// sortedValues is a column's values in the order of the page; a value's position in it is its rank.
// Keys are compared in truncated form, so pruning never separates values whose order the index does
// not know.
type sortedValues struct {
	*sortKey
	column        *index.Column
	ranks         int
	start, beyond int // the first rank that is not before the anchor, and the first that is certainly after it

	// For a key whose order is not the column's:
	targets []target
	rankOf  []int32 // by value; -1 for a link that leads to no key
}

type target struct {
	value int
	key   []byte
}

func (k *sortKey) sortValues(p *keyPart, anchor *keyedRow) *sortedValues {
	l := &sortedValues{sortKey: k, column: p.column, ranks: p.column.Len()}
	if k.reorders() {
		l.targets, l.rankOf = make([]target, 0, l.ranks), make([]int32, l.ranks)
		for n := range l.ranks {
			if key := k.keyOfValue(p, n); key != nil {
				l.targets = append(l.targets, target{n, key})
			}
			l.rankOf[n] = -1
		}
		slices.SortFunc(l.targets, func(a, b target) int { return k.directed(compareKeys(a.key, b.key, k.descending)) })
		for rank, t := range l.targets {
			l.rankOf[t.value] = int32(rank)
		}
		l.ranks = len(l.targets)
	}
	if anchor != nil {
		order := func(rank int) int {
			return k.directed(compareKeys(l.truncatedKey(rank), index.Truncate(anchor.first), k.descending))
		}
		l.start = sort.Search(l.ranks, func(rank int) bool { return order(rank) >= 0 })
		l.beyond = sort.Search(l.ranks, func(rank int) bool { return order(rank) > 0 })
	}
	return l
}

// flip converts a value's number to its rank, and back, for a key in the column's order.
func (l *sortedValues) flip(n int) int {
	if l.descending != l.backward {
		return l.ranks - 1 - n
	}
	return n
}

func (l *sortedValues) value(rank int) int {
	if l.reorders() {
		return l.targets[rank].value
	}
	return l.flip(rank)
}

func (l *sortedValues) truncatedKey(rank int) []byte {
	if l.reorders() {
		return index.Truncate(l.targets[rank].key)
	}
	return index.Truncate(l.column.Value(l.flip(rank)))
}

// lastTied returns the last rank whose truncated key equals that of this rank.
func (l *sortedValues) lastTied(rank int) int {
	for truncatedKey := l.truncatedKey(rank); rank+1 < l.ranks && bytes.Equal(l.truncatedKey(rank+1), truncatedKey); {
		rank++
	}
	return rank
}

// keepByWalking visits the values in order until it has found need matches after the anchor, and
// adds the records of all visited values to keep. It reports false, and adds none, if that takes
// more than the given number of steps.
func (l *sortedValues) keepByWalking(need, steps int, matches, keep []uint64) bool {
	rank := l.beyond
	for ; need > 0; rank++ {
		if rank == l.ranks || steps <= 0 {
			return false
		}
		for _, offset := range l.column.Records(l.value(rank)) {
			need -= int((matches[offset/64] &^ keep[offset/64]) >> (offset % 64) & 1)
			steps--
		}
	}
	for last := l.lastTied(rank - 1); last >= l.start; last-- {
		addOffsets(keep, l.column.Records(l.value(last)))
	}
	return true
}

// A rankedMatch is a match with the rank of its value.
type rankedMatch struct {
	rank   int32
	offset uint16
}

// keepByCounting finds each match's rank, counts the ranks in buckets, and adds to keep the matches
// up to the bucket that reaches need. It reports false if no bucket does.
func (l *sortedValues) keepByCounting(need int, matches, keep []uint64) bool {
	ranked, lowest, highest := l.ranked[:0], math.MaxInt32, 0
	for i, word := range matches {
		for word &^= keep[i]; word != 0; word &= word - 1 {
			offset := uint16(i*64 + bits.TrailingZeros64(word))
			rank := l.column.Least(offset)
			if rank >= 0 && l.reorders() {
				rank = int(l.rankOf[rank])
			} else if rank >= 0 {
				rank = l.flip(rank)
			}
			if rank >= l.start {
				ranked = append(ranked, rankedMatch{int32(rank), offset})
				lowest, highest = min(lowest, rank), max(highest, rank)
			}
		}
	}
	l.ranked = ranked
	if len(ranked) < need {
		return false
	}
	var buckets [256]int32
	shift := max(0, bits.Len(uint(highest-lowest))-8)
	for _, p := range ranked {
		if int(p.rank) >= l.beyond {
			buckets[(int(p.rank)-lowest)>>shift]++
		}
	}
	for i, count := range buckets {
		need -= int(count)
		if need > 0 {
			continue
		}
		last := l.lastTied(min(highest, lowest+(i+1)<<shift-1))
		for _, p := range ranked {
			if int(p.rank) <= last {
				keep[p.offset/64] |= 1 << (p.offset % 64)
			}
		}
		return true
	}
	return false
}
