package main

import (
	"runtime"
	"runtime/debug"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestASmallHeapGetsItsHeadroomAndALargeOneGosOwn(t *testing.T) {
	for live, percent := range map[uint64]int{0: 1600, 8 << 20: 800, 32 << 20: 200, 64 << 20: 100, 1 << 30: 100} {
		assert.Equal(t, percent, collectionPercent(live), "%d bytes", live)
	}
}

func TestAHeapThatHasGrownLosesItsLargePercentage(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(1600))
	live := make([]byte, headroom)
	runtime.GC()
	adjustCollector()
	assert.Equal(t, 100, debug.SetGCPercent(100))
	runtime.KeepAlive(live)
}
