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
	// A body up to this size is bounded by the number of requests alone, so that
	// large ones cannot keep it out.
	smallBody = 64 << 10
	// Large bodies may together be so many times the largest one, while they
	// arrive and while they are worked on. Parsed, a body is many times its size.
	bodiesHeld, bodiesParsed = 16, 2
	// A client has this long to send each further smallBody of a large one.
	readPatience = 30 * time.Second
)

// A Load bounds what a server's requests use together. A request does not count
// while it waits for its client, so that slow clients keep nobody out.
type Load struct {
	maxWorking, maxHeld int64
	working, held       atomic.Int64
	parsing             *semaphore.Weighted
}

// NewLoad returns the Load of a server that works on so many requests at once,
// with bodies up to a size.
func NewLoad(requests int, bodyBytes int64) *Load {
	bodyBytes = min(bodyBytes, 1<<50) // so that the multiples fit
	return &Load{maxWorking: int64(requests), maxHeld: bodiesHeld * bodyBytes, parsing: semaphore.NewWeighted(bodiesParsed * bodyBytes)}
}

// Working returns the number of requests that are being worked on.
func (l *Load) Working() int64 { return l.working.Load() }

// Held returns the bytes of the large bodies that are in memory.
func (l *Load) Held() int64 { return l.held.Load() }

// A share is what one request has of the Load.
type share struct {
	entered      bool
	held, parsed int64
}

// Enter counts the request, or refuses it if the server is overloaded. Leave must follow.
func (x *Exchange) Enter() error {
	x.share.entered = true
	if x.Load.working.Add(1) > x.Load.maxWorking {
		return fault.Overloaded.With(strconv.FormatInt(x.Load.maxWorking, 10))
	}
	return nil
}

// Leave gives back what the request has used.
func (x *Exchange) Leave() {
	x.awaitClient()
	if x.share.held > 0 {
		x.Load.held.Add(-x.share.held)
	}
}

// awaitClient stops counting the request until resume is called.
func (x *Exchange) awaitClient() {
	if x.share.entered {
		x.Load.working.Add(-1)
	}
	if x.share.parsed > 0 {
		x.Load.parsing.Release(x.share.parsed)
		x.share.parsed = 0
	}
}

func (x *Exchange) resume() {
	if x.share.entered {
		x.Load.working.Add(1)
	}
}

// write sends part of the response.
func (x *Exchange) write(p []byte) error {
	x.awaitClient()
	defer x.resume()
	_, err := x.Response.Write(p)
	return err
}

// A meteredBody counts a body's bytes as they arrive, not as they are announced.
type meteredBody struct {
	x       *Exchange
	from    io.Reader
	read    int64
	granted int64 // what was read when the client was last given more time
}

func (b *meteredBody) Read(p []byte) (int, error) {
	x := b.x
	if b.read > b.granted+smallBody {
		b.granted = b.read
		// An embedder's ResponseWriter may have no deadline to set.
		_ = http.NewResponseController(x.Response).SetReadDeadline(time.Now().Add(readPatience))
	}
	x.awaitClient()
	n, err := b.from.Read(p)
	x.resume()
	if b.read += int64(n); b.read > smallBody {
		more := b.read - x.share.held
		if x.share.held = b.read; x.Load.held.Add(more) > x.Load.maxHeld {
			return n, fault.TooManyBodies
		}
	}
	return n, err
}

// awaitTurn waits until there is room to work on a body that has arrived.
func (x *Exchange) awaitTurn() error {
	if x.share.held == 0 {
		return nil
	}
	_ = http.NewResponseController(x.Response).SetReadDeadline(time.Time{}) // or it would end the request
	err := x.Load.parsing.Acquire(x.Context(), x.share.held)
	if err == nil {
		x.share.parsed = x.share.held
	}
	return err
}
