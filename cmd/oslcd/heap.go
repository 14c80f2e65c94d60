package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// headroom is how much garbage may gather between two collections, at the least.
// The data lives in the mapped file, so the heap is small, and by Go's own rule a
// busy server would be collecting it a hundred times a second.
const headroom = 64 << 20

// collectionPercent returns the GOGC that gives a heap of live bytes its headroom.
func collectionPercent(live uint64) int {
	const leastHeap = 4 << 20 // which the runtime scales by GOGC too
	return int(max(100, 100*headroom/max(live, leastHeap)))
}

// keepHeadroom sets the collector's pace, now and after each collection, unless GOGC does.
func keepHeadroom() {
	if os.Getenv("GOGC") != "" {
		return
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(collectionPercent(live[0].Value.Uint64()))
	runtime.AddCleanup(new(*int), func(struct{}) { keepHeadroom() }, struct{}{})
}
