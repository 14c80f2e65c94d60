package federation

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync"
	"time"
)

// cached is what a cache can hold.
type cached interface {
	Preview | Offer | Configuration
	ttl(Limits) time.Duration
}

func (Preview) ttl(limits Limits) time.Duration { return limits.CacheTTL }
func (Offer) ttl(limits Limits) time.Duration   { return limits.CacheTTL }

// A cache keeps results and errors for a short time. Concurrent callers with
// the same key share one fetch.
type cache[T cached] struct {
	mutex   sync.Mutex
	entries map[string]*entry[T]
	running map[*entry[T]]context.CancelFunc // the fetches under way
}

type entry[T cached] struct {
	done    chan struct{} // closed once the rest is set
	value   T
	err     error
	expires time.Time
}

const maxEntries = 2048

func (e *entry[T]) expired(now time.Time) bool {
	select {
	case <-e.done:
		return !now.Before(e.expires)
	default:
		return false
	}
}

// get returns the cached result for a key, or else that of fetch. fetch goes on
// if ctx ends, since others may be waiting for it, but only up to the timeout.
func (c *cache[T]) get(ctx context.Context, limits Limits, key string, fetch func(context.Context) (T, error)) (T, error) {
	c.mutex.Lock()
	e := c.entries[key]
	if e == nil || e.expired(time.Now()) {
		if c.entries == nil || len(c.entries) >= maxEntries {
			c.entries = map[string]*entry[T]{}
		}
		e = &entry[T]{done: make(chan struct{})}
		c.entries[key] = e
		c.start(ctx, e, func(ctx context.Context) { e.fill(ctx, limits, fetch) })
	}
	c.mutex.Unlock()
	select {
	case <-e.done:
		return e.value, e.err
	case <-ctx.Done():
		var none T
		return none, ctx.Err()
	}
}

func (e *entry[T]) fill(ctx context.Context, limits Limits, fetch func(context.Context) (T, error)) {
	defer close(e.done)
	ctx, cancel := context.WithTimeout(ctx, limits.Timeout)
	defer cancel()
	e.err = recoverPanic(func() (err error) {
		e.value, err = fetch(ctx)
		return err
	})
	ttl := e.value.ttl(limits)
	if e.err != nil {
		ttl = limits.ErrorCacheTTL
	}
	e.expires = time.Now().Add(ttl)
}

// recoverPanic turns a panic into an error. Outside a request's own goroutine, a panic
// caused by another server's document would end the process.
func recoverPanic(run func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return run()
}
