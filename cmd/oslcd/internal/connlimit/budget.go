package connlimit

import (
	"sync"
	"sync/atomic"
)

// A budget is the bytes that connections may together hold beyond their allowance.
type budget struct {
	mu         sync.Mutex
	most, used int
	turns      uint64
	loans      map[*connection]loan
	ousted     map[*connection]int // with their bytes, until their server is done with them
	lingering  atomic.Int64        // the sum of those
}

func newBudget(most int) *budget {
	return &budget{most: most, loans: map[*connection]loan{}, ousted: map[*connection]int{}}
}

// forget is for a connection that its server is done with.
func (b *budget) forget(c *connection) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.lingering.Add(-int64(b.ousted[c]))
	delete(b.ousted, c)
}

type loan struct {
	bytes int
	turn  uint64 // in which it began
}

// draw sets what a connection holds, and returns the connections to close for it.
func (b *budget) draw(c *connection, bytes int) (ousted []*connection) {
	b.mu.Lock()
	defer b.mu.Unlock()
	l, ok := b.loans[c]
	if !ok {
		b.turns++
		l.turn = b.turns
	}
	b.used += bytes - l.bytes
	if b.loans[c] = (loan{bytes, l.turn}); bytes == 0 {
		delete(b.loans, c)
	}
	for b.used > b.most {
		oldest := b.oldestLarge()
		held := b.loans[oldest].bytes
		b.used -= held
		b.ousted[oldest] += held
		b.lingering.Add(int64(held))
		delete(b.loans, oldest)
		ousted = append(ousted, oldest)
	}
	return ousted
}

// oldestLarge picks among those that hold at least half the mean. So a long URL
// that is sent at once is safe for being new, and a slow client for being small.
func (b *budget) oldestLarge() (oldest *connection) {
	mean, first := b.used/len(b.loans), b.turns
	for c, l := range b.loans {
		if l.bytes >= mean/2 && l.turn <= first {
			oldest, first = c, l.turn
		}
	}
	return oldest
}
