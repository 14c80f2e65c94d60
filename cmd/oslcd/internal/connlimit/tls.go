package connlimit

import (
	"crypto/tls"
	"errors"
	"io"
	"log/slog"
	"net"
	"sync"
	"time"
)

// WithTLS is tls.NewListener for a listener from Limit, whose server must have
// LimitHeaders. Header fields can be counted only once they are decrypted, and
// nothing fits between net/http and a *tls.Conn. So net/http gets what it takes
// for plain connections, and LimitHeaders sets Request.TLS.
func WithTLS(limited net.Listener, config *tls.Config, log *slog.Logger) net.Listener {
	return tlsListener{limited, config, log}
}

type tlsListener struct {
	net.Listener
	config *tls.Config
	log    *slog.Logger
}

func (l tlsListener) Accept() (net.Conn, error) {
	accepted, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	socket := &encryptedSocket{connection: accepted.(*connection)}
	secure := tls.Server(socket, l.config)
	c := &tlsConnection{Conn: secure, secure: secure, socket: socket, log: l.log}
	c.open = sync.OnceValue(c.handshake)
	return c, nil
}

// An encryptedSocket is a connection whose bytes do not go to its meter.
type encryptedSocket struct {
	*connection
	established bool
}

func (s *encryptedSocket) Read(p []byte) (int, error) {
	if s.established {
		return s.markActive(s.Conn.Read(p))
	}
	s.waitForMemory()
	n, err := s.Conn.Read(p)
	s.update(func(a *account) { a.handshake += n })
	return s.markActive(n, err)
}

// A tlsConnection has no method ConnectionState, since with that net/http would not look for HTTP/2.
type tlsConnection struct {
	net.Conn
	secure *tls.Conn
	socket *encryptedSocket
	log    *slog.Logger
	open   func() error        // does the handshake, once
	state  tls.ConnectionState // after the handshake
}

// Read does the handshake first, within the server's timeout for headers.
func (c *tlsConnection) Read(p []byte) (int, error) {
	if err := c.open(); err != nil {
		return 0, io.EOF // to which net/http sends no answer
	}
	return c.socket.readRequests(c.secure, p)
}

func (c *tlsConnection) CloseWrite() error { return c.secure.CloseWrite() }

func (c *tlsConnection) handshake() error {
	const writeTimeout = 10 * time.Second
	if err := c.SetWriteDeadline(time.Now().Add(writeTimeout)); err != nil {
		return err
	}
	if err := c.secure.Handshake(); err != nil {
		c.log.Warn("a TLS handshake failed", "client", c.RemoteAddr().String(), "error", err)
		if record, ok := errors.AsType[tls.RecordHeaderError](err); ok && record.Conn != nil && startsWithLetter(record.RecordHeader[:]) {
			_, _ = io.WriteString(record.Conn, "HTTP/1.0 400 Bad Request\r\n\r\nClient sent an HTTP request to an HTTPS server.\n") // it may have left
		}
		return err
	}
	c.state, c.socket.established = c.secure.ConnectionState(), true
	c.socket.update(func(a *account) { a.handshake, a.encrypted = 0, true })
	return c.SetWriteDeadline(time.Time{})
}

// startsWithLetter tells an HTTP method from a TLS record.
func startsWithLetter(p []byte) bool { return 'A' <= p[0] && p[0] <= 'Z' }
