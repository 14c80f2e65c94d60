package resource

import (
	"context"
	"sync"
	"time"
)

// A lazyDeadline is context.WithDeadline for work that polls Err. It starts a timer, and
// registers with its parent, only if Done is called, since both cost more than a small query.
type lazyDeadline struct {
	context.Context // the parent
	deadline        time.Time

	mu     sync.Mutex
	timed  context.Context // nil until it is needed
	cancel context.CancelFunc
}

func (c *lazyDeadline) Deadline() (time.Time, bool) {
	if earlier, ok := c.Context.Deadline(); ok && earlier.Before(c.deadline) {
		return earlier, true
	}
	return c.deadline, true
}

func (c *lazyDeadline) Done() <-chan struct{} { return c.withTimer().Done() }

func (c *lazyDeadline) Err() error {
	if c.Context.Err() == nil && time.Until(c.deadline) > 0 {
		return nil
	}
	return c.withTimer().Err() // so that Err and Done agree
}

func (c *lazyDeadline) withTimer() context.Context {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.timed == nil {
		c.timed, c.cancel = context.WithDeadline(c.Context, c.deadline)
	}
	return c.timed
}

// release stops the timer, if there is one. The context must not be used afterwards.
func (c *lazyDeadline) release() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.cancel != nil {
		c.cancel()
	}
}
