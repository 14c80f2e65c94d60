// Package connlimit bounds the number of a listener's open connections, and the
// memory that their request headers take. It also joins the first two writes of a response.
//
// Refusing new connections at a limit would let stalled clients lock everybody out. So
// an old connection is evicted instead.
package connlimit

import (
	"errors"
	"net"
	"sync"
	"sync/atomic"
)

// Limit returns a listener that keeps at most so many connections open.
func Limit(inner net.Listener, limit int) net.Listener {
	return &listener{Listener: inner, limit: limit, open: map[*connection]struct{}{}}
}

type listener struct {
	net.Listener
	limit int
	// clock is a logical clock: the number of connections accepted.
	clock atomic.Uint64
	mu    sync.Mutex
	open  map[*connection]struct{}
}

func (l *listener) Accept() (net.Conn, error) {
	inner, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	c := l.wrap(inner)
	c.lastActive.Store(l.clock.Add(1))
	idlest := l.add(c)
	if idlest != nil {
		_ = idlest.Close() // which its server notices
	}
	return c, nil
}

func (l *listener) wrap(inner net.Conn) *connection {
	c := &connection{Conn: inner, listener: l}
	c.headers.meter, c.headers.preface = new(http1Meter), http2Preface
	return c
}

// add registers a connection. At the limit, it returns the least recently active one, to be evicted.
func (l *listener) add(c *connection) (idlest *connection) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.open) >= l.limit {
		for other := range l.open {
			if idlest == nil || other.lastActive.Load() < idlest.lastActive.Load() {
				idlest = other
			}
		}
	}
	l.open[c] = struct{}{}
	return idlest
}

type connection struct {
	net.Conn
	listener   *listener
	lastActive atomic.Uint64 // the listener's clock at the last read or write
	headers    account
	coalescer
}

func (c *connection) markActive(n int, err error) (int, error) {
	if n > 0 {
		c.lastActive.Store(c.listener.clock.Load())
	}
	return n, err
}

func (c *connection) Read(p []byte) (int, error) {
	return c.markActive(c.readRequests(c.Conn, p))
}

func (c *connection) Write(p []byte) (int, error) {
	return c.markActive(c.write(c.Conn, p))
}

func (c *connection) Close() error {
	c.listener.mu.Lock()
	delete(c.listener.open, c)
	c.listener.mu.Unlock()
	c.update((*account).close)
	return c.Conn.Close()
}

// SetLinger lets the server reset a connection whose response it cannot complete.
func (c *connection) SetLinger(seconds int) error {
	if tcp, ok := c.Conn.(*net.TCPConn); ok {
		return tcp.SetLinger(seconds)
	}
	return errors.ErrUnsupported
}

// CloseWrite lets net/http get a refusal through to a client that is still sending.
func (c *connection) CloseWrite() error {
	if tcp, ok := c.Conn.(*net.TCPConn); ok {
		return tcp.CloseWrite()
	}
	return errors.ErrUnsupported
}
