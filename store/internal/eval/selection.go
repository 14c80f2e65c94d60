package eval

import (
	"math"
	"math/bits"
)

// keepSmallest finds a bound such that need rows, or a few more, have a sort prefix between beyond
// and the bound, and returns the rows up to that bound. It is a radix selection: it counts the
// prefixes in ever smaller ranges.
func keepSmallest(rows []row, beyond uint64, need int) (kept []row, bound uint64) {
	const few = 8
	from, to := beyond, uint64(math.MaxUint64)
	for surplus := len(rows) - need; surplus > few && from < to; {
		lowest, highest, count := to, from, 0
		for _, r := range rows {
			if r.sortPrefix-from <= to-from {
				lowest, highest, count = min(lowest, r.sortPrefix), max(highest, r.sortPrefix), count+1
			}
		}
		if count < need {
			break
		}
		var counts [256]int32
		shift := max(0, bits.Len64(highest-lowest)-8)
		for _, r := range rows {
			if r.sortPrefix-from <= to-from {
				counts[uint8((r.sortPrefix-lowest)>>shift)]++
			}
		}
		at := 0
		for ; int(counts[at]) < need; at++ {
			need -= int(counts[at])
		}
		from = lowest + uint64(at)<<shift
		to, surplus = from+min(highest-from, 1<<shift-1), int(counts[at])-need
	}
	count := 0
	for _, r := range rows {
		rows[count] = r
		if r.sortPrefix <= to {
			count++
		}
	}
	return rows[:count], to
}
