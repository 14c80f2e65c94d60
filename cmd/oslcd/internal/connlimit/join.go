package connlimit

import (
	"net"
	"net/http"
	"sync"
)

// bufferSize is how much net/http buffers. It writes so much of a longer response,
// and then the rest.
const bufferSize = 4096

var buffers = sync.Pool{New: func() any { return new([bufferSize]byte) }} //nolint:forbidigo // sync.Pool's signature

// A joint holds back a full buffer until the next write. That saves a system call
// on either side, and a packet.
type joint struct {
	mu   sync.Mutex // net/http may say 100 Continue from another goroutine
	open bool
	held *[bufferSize]byte
}

// serveJoined serves a request of plain HTTP/1 with the connection's writes joined.
func serveJoined(handler http.Handler, w http.ResponseWriter, r *http.Request) {
	c := r.Context().Value(connectionKey{}).(*connection)
	c.joint.mu.Lock()
	c.joint.open = true
	c.joint.mu.Unlock()
	defer func() {
		c.joint.mu.Lock()
		defer c.joint.mu.Unlock()
		if c.joint.open = false; c.joint.held != nil {
			if _, err := c.writeAfterHeld(nil); err != nil {
				_ = c.Close() // net/http takes those bytes for sent
			}
		}
	}()
	handler.ServeHTTP(w, r)
}

func (c *connection) Write(p []byte) (int, error) {
	j := &c.joint
	j.mu.Lock()
	defer j.mu.Unlock()
	switch {
	case j.held != nil:
		return c.writeAfterHeld(p)
	case j.open && len(p) == bufferSize:
		j.held = buffers.Get().(*[bufferSize]byte)
		return copy(j.held[:], p), nil
	}
	return c.passed(c.Conn.Write(p))
}

func (c *connection) writeAfterHeld(p []byte) (int, error) {
	both := net.Buffers{c.joint.held[:], p}
	n, err := both.WriteTo(c.Conn)
	buffers.Put(c.joint.held)
	c.joint.held = nil
	_, _ = c.passed(int(n), nil)
	return max(0, int(n)-bufferSize), err
}
