package main

import (
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// headroom is the least that the heap may grow between two garbage collections.
// The data lives in the mapped file, so the heap is small, and by Go's own rule a
// busy server would be collecting it a hundred times a second.
const headroom = 64 << 20

// collectionPercent returns the GOGC that gives a heap of live bytes its headroom.
func collectionPercent(live uint64) int {
	const leastHeap = 4 << 20 // which the runtime scales by GOGC too
	return int(max(100, 100*headroom/max(live, leastHeap)))
}

// keepHeadroom adjusts the collector's percentage from now on, unless GOGC is set. It uses
// a ticker, since under load a cleanup function runs seconds after its collection.
// A heap that has grown would meanwhile get sixteen times its size as headroom.
func keepHeadroom() {
	if os.Getenv("GOGC") != "" {
		return
	}
	adjustCollector()
	go func() {
		for range time.Tick(100 * time.Millisecond) {
			adjustCollector()
		}
	}()
}

func adjustCollector() {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/gogc:percent"}}
	metrics.Read(samples)
	percent := collectionPercent(samples[0].Value.Uint64())
	if uint64(percent) != samples[1].Value.Uint64() { // setting it stops the world
		debug.SetGCPercent(percent)
	}
}
