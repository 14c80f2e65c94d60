package federation

import (
	"context"
	"maps"
)

// Close cancels the fetches that have outlived their callers, waits for them, and
// closes the idle connections. No other method may be called during or after it.
func (c *Client) Close() {
	c.previews.stop()
	c.offers.stop()
	c.configurations.stop()
	c.transport.CloseIdleConnections()
}

// start runs an entry's fetch in a goroutine that outlives ctx, until stop is called.
// The caller holds the mutex.
func (c *cache[T]) start(ctx context.Context, e *entry[T], fetch func(context.Context)) {
	if c.running == nil {
		c.running = map[*entry[T]]context.CancelFunc{}
	}
	ctx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	c.running[e] = cancel
	go func() {
		defer cancel()
		fetch(ctx)
		c.mutex.Lock()
		defer c.mutex.Unlock()
		delete(c.running, e)
	}()
}

// stop cancels the fetches under way and waits for them.
func (c *cache[T]) stop() {
	c.mutex.Lock()
	running := maps.Clone(c.running)
	c.mutex.Unlock()
	for e, cancel := range running {
		cancel()
		<-e.done
	}
}
