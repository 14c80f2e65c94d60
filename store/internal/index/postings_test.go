package index

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestPostingsKeepTheirMembersAsListAndAsBitmap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range []int{1, bitmapSize/2 - 1, bitmapSize / 2, SegmentSize} {
		var lows []uint16
		want := make([]uint64, SegmentSize/64)
		for _, low := range random.Perm(SegmentSize)[:size] {
			lows = append(lows, uint16(low))
			want[low/64] |= 1 << (low % 64)
		}
		slices.Sort(lows)
		postings := packPostings(lows)
		assert.Len(t, postings, min(2*size, bitmapSize))
		assert.Equal(t, lows, postings.AppendTo(nil))
		got := make([]uint64, len(want))
		postings.AddTo(got)
		assert.Equal(t, want, got)
	}
}

func TestNarrowKeepsWhatIsInBoth(t *testing.T) {
	for _, step := range []int{3, 100} { // a bitmap, and a list
		for _, length := range []int{SegmentSize / 64, 7} {
			var lows []uint16
			words, want := make([]uint64, length), make([]uint64, length)
			for low := range 64 * length {
				if low%2 == 0 {
					words[low/64] |= 1 << (low % 64)
				}
				if low%step == 0 {
					lows = append(lows, uint16(low))
					want[low/64] |= words[low/64] & (1 << (low % 64))
				}
			}
			packPostings(lows).Narrow(words)
			assert.Equal(t, want, words)
		}
	}
}
