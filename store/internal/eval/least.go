package eval

import (
	"math"
	"math/bits"
)

// keepLeast returns the rows up to a bound that leaves need of them, or a few more,
// with leads from beyond on. It finds the bound by counting leads in ever finer ranges.
func keepLeast(rows []row, beyond uint64, need int) (kept []row, bound uint64) {
	const few = 8
	from, to := beyond, uint64(math.MaxUint64)
	for surplus := len(rows) - need; surplus > few && from < to; {
		lowest, highest, count := to, from, 0
		for _, r := range rows {
			if r.lead-from <= to-from {
				lowest, highest, count = min(lowest, r.lead), max(highest, r.lead), count+1
			}
		}
		if count < need {
			break
		}
		var counts [256]int32
		shift := max(0, bits.Len64(highest-lowest)-8)
		for _, r := range rows {
			if r.lead-from <= to-from {
				counts[uint8((r.lead-lowest)>>shift)]++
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
		if rows[count] = r; r.lead <= to {
			count++
		}
	}
	return rows[:count], to
}
