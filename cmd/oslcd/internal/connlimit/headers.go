package connlimit

import (
	"context"
	"crypto/tls"
	"io"
	"net"
	"net/http"
)

// maxTextKeptAlive is the size of a URL and headers beyond which an HTTP/1 connection is not
// used again. net/http keeps the last request line, or a buffer for it, while it is idle.
//
// An HTTP/2 connection stays open, since closing it would refuse its other streams. All that
// it keeps of past headers is its decoders' buffers, for which http2Meter goes on charging it.
const maxTextKeptAlive = 16 << 10

// LimitHeaders bounds the memory of the request headers that a server holds, from
// their first byte to the end of the response. The server must serve a listener from
// Limit or WithTLS, and have its Handler already.
func LimitHeaders(server *http.Server, limit int) {
	shared, handler := newBudget(limit), server.Handler
	server.ConnContext = func(ctx context.Context, outer net.Conn) context.Context {
		c := unwrap(outer)
		c.update(func(a *account) { a.budget = shared })
		if secure, ok := outer.(*tlsConnection); ok {
			ctx = context.WithValue(ctx, tlsKey{}, &secure.state)
		}
		return context.WithValue(ctx, connectionKey{}, c)
	}
	server.ConnState = func(outer net.Conn, state http.ConnState) {
		switch state {
		case http.StateIdle:
			unwrap(outer).update((*account).idle)
		case http.StateClosed:
			shared.forget(unwrap(outer))
		}
	}
	server.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { serveCounted(handler, w, r) })
	server.Protocols = new(http.Protocols)
	server.Protocols.SetHTTP1(true)
	server.Protocols.SetUnencryptedHTTP2(true) // since net/http cannot see the TLS of WithTLS
	// Each would be 1 MiB a connection.
	server.HTTP2 = &http.HTTP2Config{MaxReadFrameSize: 16 << 10, MaxReceiveBufferPerConnection: maxUnreadBody, MaxDecoderHeaderTableSize: headerTableSize}
}

type (
	connectionKey struct{}
	tlsKey        struct{}
)

// unwrap returns the limited connection under one that net/http has.
func unwrap(outer net.Conn) *connection {
	if secure, ok := outer.(*tlsConnection); ok {
		return secure.socket.connection
	}
	return outer.(*connection)
}

// serveCounted charges a request to its connection. An HTTP/1 request stays charged
// until that is idle, since its headers outlive the handler while the rest of its body is awaited.
func serveCounted(handler http.Handler, w http.ResponseWriter, r *http.Request) {
	c, size := r.Context().Value(connectionKey{}).(*connection), measure(r)
	cost, multiplexed := size.cost(), false
	c.update(func(a *account) {
		a.meter.started(cost, len(r.TransferEncoding) > 0)
		a.serving += cost
		_, multiplexed = a.meter.(*http2Meter)
	})
	if state, ok := r.Context().Value(tlsKey{}).(*tls.ConnectionState); ok {
		r = r.WithContext(r.Context()) // a copy
		r.TLS = state
	}
	if multiplexed {
		r.Body = http2Body{r.Body, c}
		defer c.releaseWithStream(w, cost)
	}
	if !multiplexed && (size.text > maxTextKeptAlive || size.tooManyItems()) {
		w.Header().Set("Connection", "close")
	}
	c.waitForMemory() // since the handler is about to split the URL and the lists
	switch {
	case c.headers.isClosed(): // to make room
		panic(http.ErrAbortHandler) // returning would answer 200
	case size.tooManyItems():
		http.Error(w, tooManyItems, http.StatusRequestHeaderFieldsTooLarge)
	case multiplexed || r.TLS != nil:
		handler.ServeHTTP(w, r)
	default:
		c.serveCoalescing(handler, w, r)
	}
}

// releaseWithStream takes back an HTTP/2 request's charge when its stream is closed.
// The end of a response may wait for its client long after the handler has returned.
func (c *connection) releaseWithStream(w http.ResponseWriter, cost int) {
	closed := w.(http.CloseNotifier).CloseNotify() //nolint:staticcheck // the request's context ends with the handler, which is too early
	go func() {
		<-closed
		c.update(func(a *account) { a.serving -= cost })
	}()
}

type http2Body struct {
	io.ReadCloser
	from *connection
}

func (b http2Body) Read(p []byte) (int, error) {
	n, err := b.ReadCloser.Read(p)
	b.from.update(func(a *account) { a.meter.(*http2Meter).bodyRead(n) })
	return n, err
}
