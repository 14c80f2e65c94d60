package load

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"net"
	"time"
)

// timeout is how long a server may take over one response.
const timeout = 2 * time.Minute

// A Request is the bytes of an HTTP/1.1 request and the status that it must get.
type Request struct {
	wire   []byte
	status int
}

// NewRequest encodes a request. Each header is a line without its ending.
func NewRequest(method, addr, target string, headers []string, body []byte, status int) Request {
	wire := fmt.Appendf(nil, "%s %s HTTP/1.1\r\nHost: %s\r\n", method, target, addr)
	for _, header := range headers {
		wire = append(wire, header+"\r\n"...)
	}
	if body != nil {
		wire = fmt.Appendf(wire, "Content-Length: %d\r\n", len(body))
	}
	return Request{append(append(wire, "\r\n"...), body...), status}
}

// String returns the request's method and target.
func (r Request) String() string {
	line, _, _ := bytes.Cut(r.wire, []byte(" HTTP/1.1\r\n"))
	return string(line)
}

// A Conn is a keep-alive connection, made when first needed and again if the
// server announces that it closes it.
type Conn struct {
	ctx               context.Context
	addr              string
	socket            net.Conn
	reader            *bufio.Reader
	stopCloseOnCancel func() bool
}

// NewConn returns a connection to addr that ends with ctx.
func NewConn(ctx context.Context, addr string) *Conn {
	return &Conn{ctx: ctx, addr: addr, reader: bufio.NewReaderSize(nil, 64<<10)}
}

// Fetch sends a request and returns the body of the response.
func (c *Conn) Fetch(request Request) ([]byte, error) {
	if err := c.open(); err != nil {
		return nil, err
	}
	if err := c.socket.SetDeadline(time.Now().Add(timeout)); err != nil {
		return nil, err
	}
	var body bytes.Buffer
	err := c.do(request, &body)
	return body.Bytes(), err
}

// Close releases the connection.
func (c *Conn) Close() {
	if c.socket != nil {
		c.stopCloseOnCancel()
		c.socket.Close()
		c.socket = nil
	}
}

func (c *Conn) open() error {
	if c.socket != nil {
		return nil
	}
	socket, err := (&net.Dialer{Timeout: timeout}).DialContext(c.ctx, "tcp", c.addr)
	if err != nil {
		return err
	}
	c.socket, c.stopCloseOnCancel = socket, context.AfterFunc(c.ctx, func() { socket.Close() })
	c.reader.Reset(socket)
	return nil
}

func (c *Conn) do(request Request, keep *bytes.Buffer) error {
	if err := c.exchange(request, keep); err != nil {
		c.Close()
		if c.ctx.Err() != nil {
			return context.Cause(c.ctx)
		}
		return fmt.Errorf("%s: %w", request, err)
	}
	return nil
}

func (c *Conn) exchange(request Request, keep *bytes.Buffer) error {
	if err := c.open(); err != nil {
		return err
	}
	if _, err := c.socket.Write(request.wire); err != nil {
		return err
	}
	h, err := readHead(c.reader)
	if err != nil {
		return err
	}
	if h.status != request.status {
		var reason bytes.Buffer
		_ = readBody(c.reader, h, &reason) // the wrong status is reported even if the body cannot be read
		return fmt.Errorf("status %d, not %d: %.1000s", h.status, request.status, bytes.TrimSpace(reason.Bytes()))
	}
	if err := readBody(c.reader, h, keep); err != nil {
		return err
	}
	if h.closing {
		c.Close()
	}
	return nil
}
