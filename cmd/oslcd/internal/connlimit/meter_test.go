package connlimit

import (
	"bufio"
	"net/http"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func liveHeap() int {
	runtime.GC()
	runtime.GC() // which empties the pools
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

func TestTheCostCoversWhatNetHTTPKeeps(t *testing.T) {
	for _, fields := range []int{100, 900, 1800, 3600, 9000} { // some have just doubled their map
		text := "GET / HTTP/1.1\r\nHost: localhost\r\n" + numbered("%x: v\r\n", fields) + "\r\n"
		requests, before := make([]*http.Request, 100_000/fields), liveHeap()
		for i := range requests {
			var err error
			requests[i], err = http.ReadRequest(bufio.NewReader(strings.NewReader(text)))
			require.NoError(t, err)
		}
		kept := (liveHeap() - before) / len(requests)
		assert.Less(t, kept, measure(requests[0]).cost(), "%d fields", fields)
		runtime.KeepAlive(requests)
	}
}

func TestTheCostIsTheSameHoweverTheBytesArrive(t *testing.T) {
	http1 := "GET / HTTP/1.1\r\n" + strings.Repeat("name: value\r\n", 50)
	http2 := newHTTP2Client(t).headers(t, 1, true, true, http2Request(20, "name", "value")...).headers(t, 3, false, true, http2Request(30, "name", "value")...)
	for _, sent := range []string{http1, http2.wire.String()} {
		var costs []int
		for _, size := range []int{len(sent), 1, 2, 3, 7, 10} {
			a := account{meter: new(http1Meter), preface: http2Preface, encrypted: true}
			for part := range slices.Chunk([]byte(sent), size) {
				require.NoError(t, a.receive(part))
			}
			costs = append(costs, a.meter.cost())
		}
		assert.Len(t, slices.Compact(costs), 1)
		assert.InDelta(t, 55*(itemCost+len("namevalue")), costs[0], 5*itemCost)
	}
}

func TestABodyOfManyLinesIsNotTakenForFields(t *testing.T) {
	m := new(http1Meter)
	m.started(0, false)
	require.NoError(t, m.write([]byte(strings.Repeat("ex:a ex:b ex:c .\n", 2*maxItems))))
	assert.Zero(t, m.cost())
	m.idle()
	require.NoError(t, m.write([]byte("GET /?a:b HTTP/1.1\r\nHost: localhost\r\n\r\n")))
}
