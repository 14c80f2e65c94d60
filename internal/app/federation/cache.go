package federation

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync"
	"time"
)

// A cache keeps answers and failures for a short while, and lets those who ask
// the same thing at once share one fetch.
type cache[T Preview | Offer] struct {
	mutex   sync.Mutex
	entries map[string]*entry[T]
	running map[*entry[T]]context.CancelFunc // the fetches under way
}

type entry[T Preview | Offer] struct {
	done    chan struct{} // closed once the rest is set
	value   T
	err     error
	expires time.Time
}

const mostEntries = 2048

func (e *entry[T]) expired(now time.Time) bool {
	select {
	case <-e.done:
		return !now.Before(e.expires)
	default:
		return false
	}
}

// get returns what is kept under a key, or else what fetch gives. fetch goes on
// if ctx ends, since others may be waiting for it, but only up to the timeout.
func (c *cache[T]) get(ctx context.Context, limits Limits, key string, fetch func(context.Context) (T, error)) (T, error) {
	c.mutex.Lock()
	e := c.entries[key]
	if e == nil || e.expired(time.Now()) {
		if c.entries == nil || len(c.entries) >= mostEntries {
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
	e.err = guarded(func() (err error) {
		e.value, err = fetch(ctx)
		return err
	})
	if e.expires = time.Now().Add(limits.KeepAnswer); e.err != nil {
		e.expires = time.Now().Add(limits.KeepFailure)
	}
}

// guarded turns a panic into an error. Off a request's own goroutine, one that
// another server's document set off would end the process.
func guarded(run func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return run()
}
