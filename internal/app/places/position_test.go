package places_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/places"
)

func TestPositionsStayShortUnderManyInserts(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 2))
	spots := map[string]func(count int) int{
		"at the end":        func(count int) int { return count },
		"at the start":      func(int) int { return 0 },
		"after the first":   func(int) int { return 1 },
		"before the last":   func(count int) int { return count - 1 },
		"anywhere":          func(count int) int { return random.IntN(count + 1) },
		"ten from the last": func(count int) int { return max(count-10, 0) },
	}
	for name, spot := range spots {
		for _, stream := range []uint32{0, 7} {
			all := []string{"", "n0", "ng", ""} // between two that are no bounds
			for range 5000 {
				i := spot(len(all) - 2)
				position, ok := places.Between(all[i], all[i+1], stream)
				require.True(t, ok, "%s in stream %d", name, stream)
				all = slices.Insert(all, i+1, position)
			}
			all = all[1 : len(all)-1]
			assert.True(t, slices.IsSorted(all), name)
			assert.Len(t, slices.Compact(all), 5002, name)
			if name != "anywhere" {
				assert.LessOrEqual(t, len(slices.MaxFunc(all, func(a, b string) int { return len(a) - len(b) })), 20, name)
			}
		}
	}
}

func TestNoPositionLiesBetweenEqualOrMalformedOnes(t *testing.T) {
	t.Parallel()
	for _, bounds := range [][2]string{{"n5", "n5"}, {"n6", "n5"}, {"n", ""}, {"", "Z0"}, {"o05", ""}, {"n-", ""}, {"z1111111111111", ""}, {"ü", ""}} {
		_, ok := places.Between(bounds[0], bounds[1], 0)
		assert.False(t, ok, bounds)
	}
}

func TestOrphansAndCyclesComeLast(t *testing.T) {
	t.Parallel()
	var keys []string
	for node, parent := range places.Arrange([]places.Place{
		{Key: "tail", Parent: "ring1", Position: "n0"},
		{Key: "ring1", Parent: "ring2", Position: "n1"},
		{Key: "ring2", Parent: "ring1", Position: "n2"},
		{Key: "self", Parent: "self", Position: "n3"},
		{Key: "orphan", Parent: "gone", Position: "n0"},
		{Key: "top", Position: "n9"},
	}, nil).All() {
		keys = append(keys, parent.Key+"/"+node.Key)
	}
	assert.Equal(t, []string{"/top", "/orphan", "/ring1", "ring1/tail", "ring1/ring2", "/self"}, keys)
}
