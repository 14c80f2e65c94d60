package strhash_test

import (
	"testing"

	"github.com/cespare/xxhash/v2"
	"github.com/stretchr/testify/assert"

	"oslcd/internal/base/strhash"
)

func TestSumHashesEachPartWithAZeroByte(t *testing.T) {
	assert.Equal(t, xxhash.Sum64String("a\x00\x00bc\x00"), strhash.Sum(0, "a", "", "bc"))
	assert.NotEqual(t, strhash.Sum(0, "a"), strhash.Sum(1, "a"))
}
