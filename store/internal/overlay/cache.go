package overlay

import (
	"maps"
	"sync"
)

// cacheBudget bounds the bytes that a Cache holds.
const cacheBudget = 48 << 20

// A Cache holds the overlays that readers of one state of the store share. Some may be those of an
// earlier state, to be brought up to date. It is safe for concurrent use, and its zero value is ready.
type Cache struct {
	mu       sync.RWMutex
	overlays map[string]*Overlay
}

// Get returns the overlay with a key, or nil.
func (c *Cache) Get(key string) *Overlay {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return c.overlays[key]
}

// Put adds an overlay, which must not be changed afterwards, and drops others at random to make room.
func (c *Cache) Put(o *Overlay) {
	c.mu.Lock()
	defer c.mu.Unlock()
	delete(c.overlays, o.Key)
	size := o.Size()
	for key, other := range c.overlays {
		const overhead = 16 << 10 // so that the number of empty ones is bounded too
		size += other.Size() + overhead
		if size > cacheBudget {
			delete(c.overlays, key)
		}
	}
	if c.overlays == nil {
		c.overlays = map[string]*Overlay{}
	}
	c.overlays[o.Key] = o
}

// Next returns the cache for a later state, which starts with the same overlays.
func (c *Cache) Next() *Cache {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return &Cache{overlays: maps.Clone(c.overlays)}
}
