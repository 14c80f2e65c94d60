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
		var offsets []uint16
		want := make([]uint64, SegmentSize/64)
		for _, offset := range random.Perm(SegmentSize)[:size] {
			offsets = append(offsets, uint16(offset))
			want[offset/64] |= 1 << (offset % 64)
		}
		slices.Sort(offsets)
		postings := packPostings(offsets)
		assert.Len(t, postings, min(2*size, bitmapSize))
		assert.Equal(t, offsets, postings.AppendTo(nil))
		got := make([]uint64, len(want))
		postings.AddTo(got)
		assert.Equal(t, want, got)
	}
}

func TestIntersectKeepsWhatIsInBoth(t *testing.T) {
	for _, step := range []int{3, 100} { // a bitmap, and a list
		for _, length := range []int{SegmentSize / 64, 7} {
			var offsets []uint16
			words, want := make([]uint64, length), make([]uint64, length)
			for offset := range 64 * length {
				if offset%2 == 0 {
					words[offset/64] |= 1 << (offset % 64)
				}
				if offset%step == 0 {
					offsets = append(offsets, uint16(offset))
					want[offset/64] |= words[offset/64] & (1 << (offset % 64))
				}
			}
			packPostings(offsets).Intersect(words)
			assert.Equal(t, want, words)
		}
	}
}
