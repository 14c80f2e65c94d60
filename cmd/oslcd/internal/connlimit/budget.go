package connlimit

import (
	"sync"
	"sync/atomic"
)

// A budget is the bytes that connections may together hold beyond their allowance.
type budget struct {
	mu           sync.Mutex
	limit, used  int
	lastSequence uint64
	reservations map[*connection]reservation
	evicted      map[*connection]int // with their bytes, until net/http reports them closed
	evictedBytes atomic.Int64        // the sum of those
}

func newBudget(limit int) *budget {
	return &budget{limit: limit, reservations: map[*connection]reservation{}, evicted: map[*connection]int{}}
}

// forget drops a connection that net/http reports as closed.
func (b *budget) forget(c *connection) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.evictedBytes.Add(-int64(b.evicted[c]))
	delete(b.evicted, c)
}

type reservation struct {
	bytes    int
	sequence uint64 // orders the reservations by age
}

// reserve sets the bytes that a connection holds, and returns the connections to evict for that.
func (b *budget) reserve(c *connection, bytes int) (evicted []*connection) {
	b.mu.Lock()
	defer b.mu.Unlock()
	l, ok := b.reservations[c]
	if !ok {
		b.lastSequence++
		l.sequence = b.lastSequence
	}
	b.used += bytes - l.bytes
	b.reservations[c] = reservation{bytes, l.sequence}
	if bytes == 0 {
		delete(b.reservations, c)
	}
	for b.used > b.limit {
		oldest := b.oldestLarge()
		held := b.reservations[oldest].bytes
		b.used -= held
		b.evicted[oldest] += held
		b.evictedBytes.Add(int64(held))
		delete(b.reservations, oldest)
		evicted = append(evicted, oldest)
	}
	return evicted
}

// oldestLarge returns the oldest of the connections that hold at least half the mean. That
// spares a long URL that is sent at once, since it is new, and a slow client, since it is small.
func (b *budget) oldestLarge() (oldest *connection) {
	mean, first := b.used/len(b.reservations), b.lastSequence
	for c, l := range b.reservations {
		if l.bytes >= mean/2 && l.sequence <= first {
			oldest, first = c, l.sequence
		}
	}
	return oldest
}
