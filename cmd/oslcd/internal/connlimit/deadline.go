package connlimit

import (
	"errors"
	"sync"
	"time"
)

// A deadline reaches its socket only once it has passed. net/http moves deadlines
// nine times in a request, and moving the runtime's timer each time would cost a
// twentieth of a small read. This one's timer moves only to an earlier time.
type deadline struct {
	apply func(time.Time) error

	mu      sync.Mutex
	at      time.Time
	applied bool // the socket has a deadline
	timer   *time.Timer
	wakes   time.Time // zero unless the timer runs
}

func (d *deadline) set(at time.Time) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.at = at
	return d.settle()
}

func (d *deadline) settle() error {
	if !d.at.IsZero() {
		left := time.Until(d.at)
		if left <= 0 {
			d.applied = true
			return d.apply(d.at)
		}
		if d.wakes.IsZero() || d.at.Before(d.wakes) {
			if d.wakes = d.at; d.timer == nil {
				d.timer = time.AfterFunc(left, d.wake)
			} else {
				d.timer.Reset(left)
			}
		}
	}
	if !d.applied {
		return nil
	}
	d.applied = false
	return d.apply(time.Time{})
}

func (d *deadline) wake() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.wakes = time.Time{}
	_ = d.settle() // which fails only if the socket is closed
}

// end lets go of the timer, and with it of the connection.
func (d *deadline) end() {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.at, d.wakes = (time.Time{}), time.Unix(0, 0); d.timer != nil { // no later deadline starts it again
		d.timer.Stop()
	}
}

func (c *connection) SetReadDeadline(at time.Time) error  { return c.reading.set(at) }
func (c *connection) SetWriteDeadline(at time.Time) error { return c.writing.set(at) }

func (c *connection) SetDeadline(at time.Time) error {
	return errors.Join(c.reading.set(at), c.writing.set(at))
}
