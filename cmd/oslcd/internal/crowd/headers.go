package crowd

import (
	"context"
	"crypto/tls"
	"io"
	"net"
	"net/http"
)

// LimitHeaders bounds the bytes of request headers that a server holds, from their
// first byte to the end of the response. The server must serve a listener from
// Limit, with or without TLS, and have its Handler already.
func LimitHeaders(server *http.Server, most int) {
	shared, handler := newBudget(most), server.Handler
	server.ConnContext = func(ctx context.Context, outer net.Conn) context.Context {
		c := beneath(outer)
		c.update(func(a *account) { a.budget = shared })
		return context.WithValue(ctx, connectionKey{}, c)
	}
	server.ConnState = func(outer net.Conn, state http.ConnState) {
		switch state {
		case http.StateActive, http.StateIdle:
			followHTTP1(outer, state)
		case http.StateClosed, http.StateHijacked:
			shared.forget(beneath(outer))
		}
	}
	server.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.TLS == nil:
			serveJoined(handler, w, r)
		case r.ProtoMajor == 2 && r.TLS.NegotiatedProtocol == http2:
			serveHTTP2(handler, w, r)
		default:
			handler.ServeHTTP(w, r)
		}
	})
	// Each would be 1 MiB a connection. A body that waits for its handler cannot be
	// told from headers, so it must stay a small part of the budget.
	server.HTTP2 = &http.HTTP2Config{MaxReadFrameSize: 16 << 10, MaxReceiveBufferPerConnection: 128 << 10}
}

const http2 = "h2"

type connectionKey struct{}

func beneath(outer net.Conn) *connection {
	if secure, ok := outer.(*tls.Conn); ok {
		outer = secure.NetConn()
	}
	return outer.(*connection)
}

// followHTTP1 goes by the connection's state, since a request's headers outlive
// its handler for as long as the rest of its body is awaited.
func followHTTP1(outer net.Conn, state http.ConnState) {
	if secure, ok := outer.(*tls.Conn); ok && secure.ConnectionState().NegotiatedProtocol == http2 {
		return
	}
	beneath(outer).update(func(a *account) {
		if a.paused = state == http.StateActive; !a.paused {
			a.arrived = 0
		}
	})
}

// serveHTTP2 takes all that has arrived for a request's headers. Those of the next
// may come at any time, so only what a handler reads is known to be a body.
func serveHTTP2(handler http.Handler, w http.ResponseWriter, r *http.Request) {
	c, own := r.Context().Value(connectionKey{}).(*connection), 0
	c.update(func(a *account) { own, a.serving, a.arrived = a.arrived, a.serving+a.arrived, 0 })
	defer c.update(func(a *account) { a.serving -= own })
	counted := *r
	counted.Body = body{r.Body, c}
	handler.ServeHTTP(w, &counted)
}

type body struct {
	io.ReadCloser
	from *connection
}

func (b body) Read(p []byte) (int, error) {
	n, err := b.ReadCloser.Read(p)
	b.from.update(func(a *account) { a.arrived = max(0, a.arrived-n) })
	return n, err
}
