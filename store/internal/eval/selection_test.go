package eval

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func pick[T int | uint64](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func TestKeepSmallestDropsNoneOfTheFirst(t *testing.T) {
	d, dropped := rand.New(rand.NewPCG(1, 1)), 0
	for range 2000 {
		rows, base, spread := make([]row, d.IntN(400)), pick[uint64](d, 0, 1<<60, math.MaxUint64-300), pick[uint64](d, 1, 3, 300, 1<<40, math.MaxUint64)
		for i := range rows {
			rows[i] = row{base + d.Uint64N(spread), uint32(i)}
		}
		beyond, need := pick(d, 0, base+1), pick(d, 1, 5, 51)
		var sortPrefixes []uint64
		for _, r := range rows {
			if r.sortPrefix >= beyond {
				sortPrefixes = append(sortPrefixes, r.sortPrefix)
			}
		}
		slices.Sort(sortPrefixes)
		kept, bound := keepSmallest(slices.Clone(rows), beyond, need)
		if len(sortPrefixes) >= need {
			require.GreaterOrEqual(t, bound, sortPrefixes[need-1])
		} else {
			require.Len(t, kept, len(rows))
		}
		dropped += len(rows) - len(kept)
		require.Equal(t, slices.DeleteFunc(rows, func(r row) bool { return r.sortPrefix > bound }), kept)
	}
	require.Greater(t, dropped, 100_000)
}
