package connlimit

import (
	"net"
	"net/http"
	"sync"
)

// httpBufferSize is that of net/http's buffer for a connection. It sends a longer response in two
// writes, this much and then the rest, which costs both ends a further system call.
const httpBufferSize = 4 << 10

// A coalescer joins those two writes, for an unencrypted HTTP/1 response whose length is known.
// The rest of such a response follows at once, so nothing is delayed.
type coalescer struct {
	response http.Header           // while a handler runs, until the first write
	held     *[httpBufferSize]byte // or nil
}

var heldBuffers = sync.Pool{New: func() any { return new([httpBufferSize]byte) }} //nolint:forbidigo // sync.Pool's signature

// serveCoalescing calls a handler, and returns with nothing held.
func (c *connection) serveCoalescing(handler http.Handler, w http.ResponseWriter, r *http.Request) {
	c.response = w.Header()
	defer func() { c.response = nil }()
	handler.ServeHTTP(w, r)
	if c.held != nil {
		_ = http.NewResponseController(w).Flush() // net/http keeps the error
	}
	if c.held != nil { // there was no rest
		_, _ = c.Write(nil) // if this fails, so does the next read
	}
}

func (c *coalescer) write(to net.Conn, p []byte) (int, error) {
	if response := c.response; response != nil {
		c.response = nil
		if len(p) == httpBufferSize && response["Content-Length"] != nil {
			c.held = heldBuffers.Get().(*[httpBufferSize]byte)
			return copy(c.held[:], p), nil
		}
	}
	held := c.held
	if held == nil {
		return to.Write(p)
	}
	c.held = nil
	defer heldBuffers.Put(held)
	n, err := (&net.Buffers{held[:], p}).WriteTo(to)
	return max(0, int(n)-len(held)), err
}
