package server

import (
	"context"
	"net/http"
	"sync"
	"time"
)

// A call is a request, or a call of one of Server's methods, that is under way.
type call struct {
	cancel   context.CancelFunc  // nil for a request without a context of its own
	response http.ResponseWriter // nil for a method
}

// needsOwnContext reports whether a request can only be cancelled through a derived context.
// net/http cancels an HTTP/1 request without a body when its read deadline passes, so the
// most frequent requests are spared the allocations.
func needsOwnContext(w http.ResponseWriter, r *http.Request) bool {
	_, hasDeadline := w.(interface{ SetReadDeadline(time.Time) error })
	return !hasDeadline || r.Body != http.NoBody
}

// interrupt cancels a call, and fails the reads and writes that wait for its client.
func (c *call) interrupt() {
	if c.cancel != nil {
		c.cancel()
	}
	if c.response != nil {
		// An embedder's ResponseWriter may not support deadlines.
		controller, past := http.NewResponseController(c.response), time.Unix(1, 0)
		_ = controller.SetReadDeadline(past)
		_ = controller.SetWriteDeadline(past)
	}
}

// A callTracker holds the calls under way, so that closing can cancel them and wait for them.
type callTracker struct {
	mu     sync.Mutex
	active map[*call]struct{}
	closed bool
	done   chan struct{} // closed when the tracker is closed and no call is active
}

func newCallTracker() *callTracker {
	return &callTracker{active: map[*call]struct{}{}, done: make(chan struct{})}
}

// add reports whether a call may start. If so, remove must follow.
func (t *callTracker) add(c *call) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.closed {
		return false
	}
	t.active[c] = struct{}{}
	return true
}

func (t *callTracker) remove(c *call) {
	t.mu.Lock()
	defer t.mu.Unlock()
	delete(t.active, c)
	if t.closed && len(t.active) == 0 {
		close(t.done)
	}
}

// close makes add refuse all further calls.
func (t *callTracker) close() {
	t.mu.Lock()
	defer t.mu.Unlock()
	if !t.closed && len(t.active) == 0 {
		close(t.done)
	}
	t.closed = true
}

// wait returns nil once a closed tracker has no active call, or ctx's error if that ends first.
func (t *callTracker) wait(ctx context.Context) error {
	select {
	case <-t.done:
	case <-ctx.Done():
	}
	select {
	case <-t.done:
		return nil
	default:
		return ctx.Err()
	}
}

// cancelAndWait interrupts the calls of a closed tracker until all have returned. Once
// is not enough, since a request extends its deadlines as it reads or writes a long body.
func (t *callTracker) cancelAndWait() {
	const interval = 50 * time.Millisecond
	for {
		t.interruptAll()
		select {
		case <-t.done:
			return
		case <-time.After(interval):
		}
	}
}

// interruptAll holds the lock throughout, since a ResponseWriter must not be used after its handler has returned.
func (t *callTracker) interruptAll() {
	t.mu.Lock()
	defer t.mu.Unlock()
	for c := range t.active {
		c.interrupt()
	}
}
