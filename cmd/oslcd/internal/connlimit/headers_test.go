package connlimit

import (
	"bytes"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"maps"
	"net"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	frames "golang.org/x/net/http2"
	"golang.org/x/net/http2/hpack"
)

const testBudget, longHeader = 1 << 20, 300 << 10 // so three fit

// A protocol is a way to reach a test server.
type protocol struct{ secure, multiplexed bool }

var (
	plain, overTLS, overHTTP2 = protocol{}, protocol{secure: true}, protocol{true, true}

	protocols = map[string]protocol{"plain": plain, "TLS": overTLS, "h2": overHTTP2}
)

type testServer struct {
	address, url string
	client       *http.Client
	config       *tls.Config   // of the client; nil without TLS
	closed       chan struct{} // gets a value for each connection that the server has closed
}

// serve starts a server that answers with the size of a request's URL and body,
// and at /endless with as much as its client takes.
func serve(t *testing.T, p protocol) testServer {
	s := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		assert.Equal(t, p.secure, r.TLS != nil && r.TLS.HandshakeComplete)
		n, _ := io.Copy(io.Discard, r.Body) // the answer shows a failure
		fmt.Fprint(w, len(r.URL.RawQuery)+int(n))
		if r.URL.Path == "/endless" {
			_, _ = io.Copy(w, rand.Reader) // until the connection is closed
		}
	}))
	s.Listener, s.Config.ErrorLog = Limit(s.Listener, 100), slog.NewLogLogger(slog.DiscardHandler, 0)
	address := s.Listener.Addr().String()
	served := testServer{address: address, url: "http://" + address, closed: make(chan struct{}, 100)}
	if p.secure {
		certified := httptest.NewTLSServer(nil) // only for its certificate
		certified.Close()
		config := &tls.Config{Certificates: certified.TLS.Certificates, NextProtos: []string{"h2", "http/1.1"}}
		s.Listener = WithTLS(s.Listener, config, slog.New(slog.DiscardHandler))
		served.url, served.config = "https://"+address, &tls.Config{RootCAs: x509.NewCertPool(), ServerName: "127.0.0.1"}
		served.config.RootCAs.AddCert(certified.Certificate())
	}
	served.client = &http.Client{Transport: &http.Transport{TLSClientConfig: served.config.Clone(), ForceAttemptHTTP2: p.multiplexed}}
	LimitHeaders(s.Config, testBudget)
	s.Config.ConnState = countClosed(s.Config.ConnState, served.closed)
	s.Start()
	t.Cleanup(func() {
		served.client.CloseIdleConnections()
		assert.NoError(t, s.Config.Close())
	})
	return served
}

func countClosed(next func(net.Conn, http.ConnState), closed chan<- struct{}) func(net.Conn, http.ConnState) {
	return func(c net.Conn, state http.ConnState) {
		next(c, state)
		if state == http.StateClosed {
			closed <- struct{}{}
		}
	}
}

func (s testServer) dial(t *testing.T) net.Conn {
	client, err := new(net.Dialer).DialContext(t.Context(), "tcp", s.address)
	require.NoError(t, err)
	t.Cleanup(func() { _ = client.Close() })
	if s.config != nil {
		return tls.Client(client, s.config)
	}
	return client
}

type answer struct {
	status, protoMajor int
	closes             bool
	body               string
}

func (s testServer) post(t *testing.T, query string, header http.Header, bodySize int) answer {
	request, err := http.NewRequestWithContext(t.Context(), http.MethodPost, s.url+"?"+query, bytes.NewReader(make([]byte, bodySize)))
	require.NoError(t, err)
	maps.Copy(request.Header, header)
	response, err := s.client.Do(request)
	require.NoError(t, errors.Unwrap(err), "without the URL")
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	require.NoError(t, err)
	return answer{response.StatusCode, response.ProtoMajor, response.Close, string(body)}
}

// numbered repeats a format with the numbers from 0.
func numbered(format string, count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

// An http2Client writes down what a client sends. It takes no response bodies.
type http2Client struct {
	wire, block bytes.Buffer
	framer      *frames.Framer
	encoder     *hpack.Encoder
}

func newHTTP2Client(t *testing.T) *http2Client {
	c := new(http2Client)
	c.wire.WriteString(frames.ClientPreface)
	c.framer, c.encoder = frames.NewFramer(&c.wire, nil), hpack.NewEncoder(&c.block)
	require.NoError(t, c.framer.WriteSettings(frames.Setting{ID: frames.SettingInitialWindowSize}))
	return c
}

// headers sends a header block, in frames with all that is optional.
func (c *http2Client) headers(t *testing.T, stream uint32, endHeaders, endStream bool, fields ...hpack.HeaderField) *http2Client {
	for _, field := range fields {
		require.NoError(t, c.encoder.WriteField(field))
	}
	require.NoError(t, c.framer.WriteHeaders(frames.HeadersFrameParam{
		StreamID: stream, BlockFragment: c.block.Next(2), EndStream: endStream, PadLength: 7, Priority: frames.PriorityParam{Weight: 255},
	}))
	for c.block.Len() > 0 {
		fragment := c.block.Next(16 << 10)
		require.NoError(t, c.framer.WriteContinuation(stream, endHeaders && c.block.Len() == 0, fragment))
	}
	return c
}

// http2Request returns the fields of a request that repeats one.
func http2Request(count int, name, value string) []hpack.HeaderField {
	fields := []hpack.HeaderField{{Name: ":method", Value: "POST"}, {Name: ":scheme", Value: "https"}, {Name: ":path", Value: "/"}}
	return append(fields, slices.Repeat([]hpack.HeaderField{{Name: name, Value: value}}, count)...)
}

// Each connection here takes over a quarter of the budget, though most send only a few kilobytes.
func TestConnectionsWithStalledHeadersAreEvicted(t *testing.T) {
	const head, items = "POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: 1\r\n", longHeader / itemCost
	const chunked = "POST /endless HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n"
	long, short := head+"Padding: "+strings.Repeat("#", longHeader), head+numbered("%x:\r\n", items)
	h2 := func(endHeaders, endStream bool, fields []hpack.HeaderField) string {
		return newHTTP2Client(t).headers(t, 1, true, false, http2Request(0, "", "")...).headers(t, 3, endHeaders, endStream, fields...).wire.String()
	}
	streams := newHTTP2Client(t)
	for i := range uint32(100) {
		streams.headers(t, 1+2*i, true, true, http2Request(items/100, "a", "")...)
	}
	for name, c := range map[string]struct {
		protocol
		sent string
		fit  int
	}{
		"long, unfinished":           {plain, long, 3},
		"long, without a body":       {plain, long + "\r\n\r\n", 3},
		"long, unfinished, TLS":      {overTLS, long, 3},
		"short, unfinished":          {plain, short, 3},
		"short, folded":              {plain, head + numbered("%x:\n b\n", items), 3},
		"short, without a body":      {plain, short + "\r\n", 3},
		"short, unfinished, TLS":     {overTLS, short, 3},
		"short, after a request":     {plain, head + "\r\nx" + head + strings.Repeat("a:\n", 1200), 7},
		"parameters":                 {plain, strings.Replace(head, "/", "/?"+strings.Repeat("a&", items), 1) + "\r\n", 3},
		"cookies":                    {plain, head + "Cookie: " + strings.Repeat("a=;", items) + "\r\n\r\n", 3},
		"Accept":                     {plain, head + "Accept: " + strings.Repeat("a/b,", items) + "\r\n\r\n", 3},
		"announced trailer":          {plain, chunked + "Trailer: " + numbered("%x,", items) + "\r\n\r\n", 3},
		"trailer":                    {plain, chunked + "\r\n0\r\n" + strings.Repeat("a:\n", 1200) + "a:\r\n\r\n", 7},
		"h2, long, unfinished":       {overHTTP2, h2(false, false, http2Request(longHeader/8000, "padding", strings.Repeat("#", 8000))), 3},
		"h2, short, unfinished":      {overHTTP2, h2(false, false, http2Request(items, "a", "")), 3},
		"h2, short, without a body":  {overHTTP2, h2(true, false, http2Request(items, "a", "")), 3},
		"h2, cookies from the table": {overHTTP2, h2(true, false, http2Request(100, "cookie", strings.Repeat("#", longHeader/100))), 3},
		"h2, responses not taken":    {overHTTP2, streams.wire.String(), 3},
		"h2, trailer": {overHTTP2, newHTTP2Client(t).headers(t, 1, true, false, http2Request(0, "", "")...).
			headers(t, 1, true, true, http2Request(items, "a", "")[3:]...).wire.String(), 3},
	} {
		t.Run(name, func(t *testing.T) {
			s := serve(t, c.protocol)
			const stalled = 12
			for range stalled {
				_, _ = io.WriteString(s.dial(t), c.sent) // it may be closed meanwhile
			}
			for i := range stalled - c.fit {
				select {
				case <-s.closed:
				case <-time.After(time.Minute):
					t.Fatalf("only %d connections were closed", i)
				}
			}
			got := s.post(t, strings.Repeat("~", 100<<10), nil, 0)
			assert.Equal(t, fmt.Sprint(100<<10), got.body)
			assert.Equal(t, c.multiplexed, got.protoMajor == 2)
		})
	}
}

func TestUsualRequestsGoOnOverOneConnection(t *testing.T) {
	header := http.Header{"Cookie": {numbered("name%d=value; ", 50)}}
	for i := range 100 {
		header.Set(fmt.Sprint("X-Field-", i), "text/turtle, application/rdf+xml;q=0.9")
	}
	for name, p := range protocols {
		t.Run(name, func(t *testing.T) {
			s := serve(t, p)
			// More than the budget, in all headers together and in one body.
			for _, size := range append(make([]int, 200), 8*testBudget) {
				got := s.post(t, "", header, size)
				require.Equal(t, fmt.Sprint(size), got.body)
				require.False(t, got.closes)
			}
			assert.Empty(t, s.closed)
		})
	}
}

func TestAnHTTP1ConnectionEndsAfterALongURL(t *testing.T) {
	for name, p := range map[string]protocol{"plain": plain, "TLS": overTLS} {
		t.Run(name, func(t *testing.T) {
			s := serve(t, p)
			for range 6 { // more than the budget
				got := s.post(t, strings.Repeat("~", 200<<10), nil, 0)
				require.Equal(t, fmt.Sprint(200<<10), got.body)
				select {
				case <-s.closed:
				case <-time.After(time.Minute):
					t.Fatal("the connection is kept")
				}
			}
		})
	}
}

func TestHTTP2NeedsTLS(t *testing.T) {
	client := serve(t, plain).dial(t)
	_, err := newHTTP2Client(t).headers(t, 1, true, true, http2Request(0, "", "")...).wire.WriteTo(client)
	require.NoError(t, err)
	received, _ := io.ReadAll(client) // which may end with a reset
	assert.Empty(t, received)
}

func TestPlainHTTPToAnHTTPSServerIsExplained(t *testing.T) {
	s := serve(t, overTLS)
	s.url = "http://" + s.address
	got := s.post(t, "", nil, 0)
	assert.Equal(t, http.StatusBadRequest, got.status)
	assert.Contains(t, got.body, "to an HTTPS server")
}

func TestAnUnfinishedHandshakeIsCharged(t *testing.T) {
	s := serve(t, overTLS)
	s.config = nil
	const record = "\x16\x03\x01\x3e\x80" // 16,000 bytes of a handshake
	hello := "\x01\x00\xff\xff" + strings.Repeat("#", 64000)
	for range 30 {
		client := s.dial(t)
		for part := range slices.Chunk([]byte(hello[:64000]), 16000) {
			_, _ = io.WriteString(client, record+string(part)) // it may be closed meanwhile
		}
	}
	select {
	case <-s.closed:
	case <-time.After(time.Minute):
		t.Fatal("no connection was closed")
	}
}

func TestTheOldestLargeReservationIsEvictedFirst(t *testing.T) {
	b := newBudget(100)
	small, old, young, newcomer := new(connection), new(connection), new(connection), new(connection)
	assert.Empty(t, b.reserve(small, 1))
	assert.Empty(t, b.reserve(old, 20))
	assert.Empty(t, b.reserve(young, 20))
	evicted := b.reserve(newcomer, 70)
	require.Len(t, evicted, 1)
	assert.Same(t, old, evicted[0])
	for _, c := range []*connection{small, old, young, newcomer} {
		assert.Empty(t, b.reserve(c, 0))
	}
	assert.Zero(t, b.used)
	assert.Empty(t, b.reservations)
}

func TestLargeHeadersWaitUntilEvictedConnectionsAreClosed(t *testing.T) {
	b := newBudget(100)
	first, second, third := new(connection), new(connection), new(connection)
	large, small := &account{budget: b, reserved: 1}, &account{budget: b}
	b.reserve(first, 90)
	b.reserve(second, 90)
	assert.False(t, large.mustWait())
	b.reserve(third, 90)
	assert.True(t, large.mustWait())
	assert.False(t, small.mustWait())
	b.forget(first)
	assert.False(t, large.mustWait())
}
