package connlimit

import (
	"net"
	"sync"
	"time"
)

// allowance is what a connection may hold without using the budget, so that
// usual requests share no lock.
const allowance = 8 << 10

// An account estimates the memory that a connection's request headers take.
type account struct {
	mu        sync.Mutex
	budget    *budget // nil without LimitHeaders
	meter     meter   // for what has not reached a handler
	preface   string  // the rest of the HTTP/2 preface, or "" once the protocol is known
	encrypted bool
	handshake int // the bytes of an unfinished TLS handshake
	serving   int // the cost of the requests under way
	reserved  int // the bytes reserved in the budget
	closed    bool
}

// update changes a connection's account, and closes the connections that the budget evicts.
func (c *connection) update(change func(*account)) {
	a := &c.headers
	a.mu.Lock()
	change(a)
	needed := max(0, a.handshake+a.meter.cost()+a.serving-allowance)
	if a.closed {
		needed = 0
	}
	var evicted []*connection
	if a.budget != nil && needed != a.reserved {
		a.reserved = needed
		evicted = a.budget.reserve(c, needed)
	}
	a.mu.Unlock()
	for _, other := range evicted {
		_ = other.Close() // which its server notices
	}
}

// waitForMemory delays a connection that uses the budget until evicted connections have
// freed their memory. On a busy machine, reading would otherwise allocate faster than they free.
func (c *connection) waitForMemory() {
	const pause, longest = 10 * time.Millisecond, time.Second // one may be stuck in its handler
	for waited := time.Duration(0); waited < longest && c.headers.mustWait(); waited += pause {
		time.Sleep(pause)
	}
}

func (a *account) mustWait() bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.reserved > 0 && a.budget.evictedBytes.Load() > int64(a.budget.limit)
}

// receive passes a client's bytes to the meter for their protocol. Like net/http,
// it knows HTTP/2 by the preface.
func (a *account) receive(p []byte) error {
	if a.closed {
		return net.ErrClosed
	}
	if a.preface == "" {
		return a.meter.write(p)
	}
	n := min(len(p), len(a.preface))
	if string(p[:n]) != a.preface[:n] {
		a.preface = ""
		return a.meter.write(p)
	}
	a.preface = a.preface[n:]
	if a.preface != "" {
		return a.meter.write(p)
	}
	if !a.encrypted {
		return errPlainHTTP2
	}
	a.meter = newHTTP2Meter()
	return a.meter.write(p[n:])
}

func (a *account) idle() {
	a.meter.idle()
	if _, ok := a.meter.(*http1Meter); ok {
		a.serving = 0
	}
}

// close frees the meter's buffer at once, since a stopped timer may keep the connection reachable for a while.
func (a *account) close() {
	a.closed = true
	if m, ok := a.meter.(*http2Meter); ok {
		m.decoder = nil
	}
}

func (a *account) isClosed() bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.closed
}
