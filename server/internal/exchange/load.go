package exchange

import (
	"io"
	"net/http"
	"strconv"
	"sync/atomic"
	"time"

	"golang.org/x/sync/semaphore"

	"oslcd/internal/base/fault"
)

const (
	// A body up to this size is bounded by the number of requests alone, so that large ones
	// cannot block it.
	smallBody = 64 << 10
	// The total size of large bodies is limited to these multiples of the maximum size: while
	// they are held in memory, and while they are parsed. Parsed, a body is many times its size.
	bodiesHeld, bodiesParsed = 16, 2
	// A client has this long to send each further smallBody of a large one.
	readTimeout = 30 * time.Second
)

// A Load bounds what a server's requests use together. A request does not count while it
// waits for its client, so that slow clients do not block others.
type Load struct {
	maxWorking, maxHeld int64
	working, held       atomic.Int64
	parsing             *semaphore.Weighted
}

// NewLoad returns the Load of a server that works on at most a number of requests at once,
// with a maximum size of body.
func NewLoad(requests int, bodyBytes int64) *Load {
	bodyBytes = min(bodyBytes, 1<<50) // so that the multiples fit
	return &Load{maxWorking: int64(requests), maxHeld: bodiesHeld * bodyBytes, parsing: semaphore.NewWeighted(bodiesParsed * bodyBytes)}
}

// Working returns the number of requests that are being worked on.
func (l *Load) Working() int64 { return l.working.Load() }

// Held returns the bytes of the large bodies that are in memory.
func (l *Load) Held() int64 { return l.held.Load() }

// A usage is one request's part of the Load.
type usage struct {
	entered      bool
	held, parsed int64
}

// Enter counts the request, or refuses it if the server is overloaded. Leave must follow.
func (x *Exchange) Enter() error {
	x.usage.entered = true
	working := x.Load.working.Add(1)
	if working > x.Load.maxWorking {
		return fault.Overloaded.With(strconv.FormatInt(x.Load.maxWorking, 10))
	}
	return nil
}

// Leave releases what the request has used.
func (x *Exchange) Leave() {
	x.pause()
	if x.usage.held > 0 {
		x.Load.held.Add(-x.usage.held)
	}
}

// pause stops counting the request until resume is called.
func (x *Exchange) pause() {
	if x.usage.entered {
		x.Load.working.Add(-1)
	}
	if x.usage.parsed > 0 {
		x.Load.parsing.Release(x.usage.parsed)
		x.usage.parsed = 0
	}
}

func (x *Exchange) resume() {
	if x.usage.entered {
		x.Load.working.Add(1)
	}
}

// write sends part of the response.
func (x *Exchange) write(p []byte) error {
	x.pause()
	defer x.resume()
	_, err := x.Response.Write(p)
	return err
}

// A meteredBody counts a body's bytes as they arrive, not as they are announced.
type meteredBody struct {
	x          *Exchange
	from       io.Reader
	read       int64
	extendedAt int64 // the value of read when the deadline was last extended
}

func (b *meteredBody) Read(p []byte) (int, error) {
	x := b.x
	if b.read > b.extendedAt+smallBody {
		b.extendedAt = b.read
		// An embedder's ResponseWriter may have no deadline to set.
		_ = http.NewResponseController(x.Response).SetReadDeadline(time.Now().Add(readTimeout))
	}
	x.pause()
	n, err := b.from.Read(p)
	x.resume()
	b.read += int64(n)
	if b.read > smallBody {
		more := b.read - x.usage.held
		x.usage.held = b.read
		held := x.Load.held.Add(more)
		if held > x.Load.maxHeld {
			return n, fault.TooManyBodies
		}
	}
	return n, err
}

// acquireParsing waits until the budget for parsing allows a body that has arrived.
func (x *Exchange) acquireParsing() error {
	if x.usage.held == 0 {
		return nil
	}
	_ = http.NewResponseController(x.Response).SetReadDeadline(time.Time{}) // or it would end the request
	err := x.Load.parsing.Acquire(x.Context(), x.usage.held)
	if err == nil {
		x.usage.parsed = x.usage.held
	}
	return err
}
