package connlimit

import (
	"errors"
	"io"
	"net"
	"time"
)

// A meter sees the same bytes as net/http, and estimates the memory that this spends on
// headers that no handler has seen yet. net/http has a limit on their bytes only,
// and a short field takes twenty times its bytes.
type meter interface {
	// write takes the next bytes from the client, decrypted. After an error they must not be parsed.
	write(p []byte) error
	cost() int
	// started says that a request has reached its handler, and is counted there.
	started(cost int, chunked bool)
	// idle says that no request is under way.
	idle()
}

var (
	errTooManyFields = errors.New("too many header fields")
	errPlainHTTP2    = errors.New("HTTP/2 without TLS")
)

const tooManyItems = "431 Request Header Fields Too Large: over 10,000 fields, parameters, cookies and list items"

// readRequests is Read for net/http, from the connection's socket or from TLS on top of that.
func (c *connection) readRequests(from net.Conn, p []byte) (int, error) {
	n, err := from.Read(p)
	if n == 0 {
		return 0, err
	}
	var refusal error
	c.update(func(a *account) { refusal = a.receive(p[:n]) })
	c.waitForMemory() // before net/http spends what has just been charged
	switch {
	case errors.Is(refusal, errTooManyFields):
		c.refuse(from)
		return 0, io.EOF
	case refusal != nil:
		_ = c.Close() // which its server notices
		return 0, refusal
	case c.headers.isClosed(): // to make room, so nothing more may be stored
		return 0, net.ErrClosed
	}
	return n, err
}

// refuse answers an HTTP/1 request that net/http has not finished reading. It reads
// on until the client or the timeout for headers ends that, since closing a socket
// with unread bytes may destroy the answer.
func (c *connection) refuse(client net.Conn) {
	defer c.Close()
	const answer = "HTTP/1.1 431 Request Header Fields Too Large\r\nContent-Type: text/plain; charset=utf-8\r\nConnection: close\r\n\r\n" + tooManyItems + "\n"
	if err := client.SetWriteDeadline(time.Now().Add(time.Second)); err != nil {
		return
	}
	if _, err := io.WriteString(client, answer); err != nil {
		return
	}
	if half, ok := client.(interface{ CloseWrite() error }); ok {
		_ = half.CloseWrite() // else the client waits for the timeout
	}
	_, _ = io.Copy(io.Discard, client) // which ends either way
}
