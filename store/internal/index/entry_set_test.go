package index

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestKeysWithLongSharedStartsAndZerosAreSorted(t *testing.T) {
	piece := rapid.SampledFrom([]string{"\x00", "\x00\x00\x00\x00", "\x00\x00\x00\x00\x00\x00\x00\x00", "a", "aaaaaaaa", "\xff"})
	rapid.Check(t, func(t *rapid.T) {
		var s entrySet
		var want [][]byte
		for _, pieces := range rapid.SliceOfN(rapid.SliceOfN(piece, 1, 5), 50, 300).Draw(t, "keys") {
			var key []byte
			for _, p := range pieces {
				key = append(key, p...)
			}
			if int(s.number(key)) == len(want) {
				want = append(want, key)
			}
		}
		slices.SortFunc(want, bytes.Compare)
		s.sort()
		require.Len(t, s.sorted, len(want))
		for i, e := range s.sorted {
			require.Equal(t, want[i], e.key)
		}
	})
}
