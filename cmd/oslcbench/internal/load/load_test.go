package load

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func readResponse(r *bufio.Reader, keep *bytes.Buffer) (head, error) {
	h, err := readHead(r)
	if err != nil {
		return h, err
	}
	return h, readBody(r, h, keep)
}

const chunked = "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n"

var responses = map[string]struct {
	wire, body string
	status     int
	closing    bool
}{
	"a length":           {"HTTP/1.1 200 OK\r\nETag: \"a:b\"\r\nContent-Length: 5\r\n\r\nhe\r\no", "he\r\no", 200, false},
	"nothing":            {"HTTP/1.1 201 Created\r\ncontent-length:0\r\n\r\n", "", 201, false},
	"chunks":             {chunked + "2\r\nab\r\nA;x=y\r\n0\r\n\r\n56789\r\n0\r\n\r\n", "ab0\r\n\r\n56789", 200, false},
	"a trailer":          {chunked + "1\r\na\r\n0\r\nSum: 1\r\n\r\n", "a", 200, false},
	"the last response":  {"HTTP/1.1 404\r\nCONNECTION: Close\r\nContent-Length: 1\r\n\r\nx", "x", 404, true},
	"an old server":      {"HTTP/1.0 200 OK\r\nContent-Length: 1\r\n\r\nx", "x", 200, true},
	"more than a buffer": {"HTTP/1.1 200 OK\r\nContent-Length: 9000\r\n\r\n" + strings.Repeat("x", 9000), strings.Repeat("x", 9000), 200, false},
}

func TestAResponseIsReadToItsEndAndNoFurther(t *testing.T) {
	for name, c := range responses {
		t.Run(name, func(t *testing.T) {
			r := bufio.NewReader(iotest.OneByteReader(strings.NewReader(c.wire + c.wire + "next")))
			var body bytes.Buffer
			for _, keep := range []*bytes.Buffer{nil, &body} {
				h, err := readResponse(r, keep)
				require.NoError(t, err)
				assert.Equal(t, c.status, h.status)
				assert.Equal(t, c.closing, h.closing)
			}
			assert.Equal(t, c.body, body.String())
			rest, err := io.ReadAll(r)
			require.NoError(t, err)
			assert.Equal(t, "next", string(rest))
		})
	}
}

func TestAResponseCutShortIsAnError(t *testing.T) {
	for name, c := range responses {
		for length := range min(len(c.wire), 200) {
			_, err := readResponse(bufio.NewReader(strings.NewReader(c.wire[:length])), nil)
			require.ErrorIs(t, err, io.ErrUnexpectedEOF, "%s, cut at %d", name, length)
		}
	}
}

func TestAMalformedResponseIsAnError(t *testing.T) {
	for wire, want := range map[string]string{
		"SMTP 200 hello\r\n\r\n":                        "malformed status line",
		"HTTP/1.1 OK\r\n\r\n":                           "malformed status line",
		"HTTP/1.1 200 OK\r\nContent-Length: -1\r\n\r\n": "malformed size",
		"HTTP/1.1 200 OK\r\n\r\nbody":                   "neither a Content-Length nor chunks",
		chunked + "xyz\r\n":                             "malformed size",
		chunked + "1\r\nab\r\n0\r\n\r\n":                "longer than its size says",
	} {
		_, err := readResponse(bufio.NewReader(strings.NewReader(wire)), nil)
		assert.ErrorContains(t, err, want, wire)
	}
}

func TestReadingAllocatesNothing(t *testing.T) {
	wire := responses["a length"].wire + responses["chunks"].wire
	source := strings.NewReader(wire)
	r := bufio.NewReader(source)
	assert.Zero(t, testing.AllocsPerRun(100, func() {
		source.Reset(wire)
		for range 2 {
			if _, err := readResponse(r, nil); err != nil {
				t.Fatal(err)
			}
		}
	}))
}

func listen(t *testing.T, handler http.HandlerFunc) string {
	t.Helper()
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.Listener.Addr().String()
}

func TestEachRunGoesOnUntilItHasSentEnough(t *testing.T) {
	addr := listen(t, func(http.ResponseWriter, *http.Request) {})
	generator := &Generator{Addr: addr, Connections: 1, MinRequests: 7, Requests: []Request{NewRequest(http.MethodGet, addr, "/", nil, nil, http.StatusOK)}}
	for _, sent := range []int{7, 14} {
		_, err := generator.Run(t.Context(), 0)
		require.NoError(t, err)
		assert.Equal(t, sent, generator.Sent())
	}
}

func TestRunSendsTheRequestsInTurnOverKeptConnections(t *testing.T) {
	var mutex sync.Mutex
	bodies, clients := map[string]int{}, map[string]bool{}
	addr := listen(t, func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		mutex.Lock()
		defer mutex.Unlock()
		bodies[r.Header.Get("Kind")+string(body)]++
		clients[r.RemoteAddr] = true
		w.WriteHeader(http.StatusCreated)
		_, _ = w.Write(make([]byte, 100_000))
	})
	g := &Generator{Addr: addr, Connections: 3, Requests: []Request{
		NewRequest(http.MethodPost, addr, "/", []string{"Kind: a"}, []byte("1"), http.StatusCreated),
		NewRequest(http.MethodPost, addr, "/", []string{"Kind: b"}, []byte("22"), http.StatusCreated),
	}}
	for range 2 {
		before, began := g.Sent(), time.Now()
		rate, err := g.Run(t.Context(), 20*time.Millisecond)
		require.NoError(t, err)
		seconds := float64(g.Sent()-before) / rate
		assert.GreaterOrEqual(t, seconds, 0.0199)
		assert.LessOrEqual(t, seconds, time.Since(began).Seconds())
	}
	mutex.Lock()
	defer mutex.Unlock()
	assert.Equal(t, map[string]int{"a1": (g.Sent() + 1) / 2, "b22": g.Sent() / 2}, bodies)
	assert.Len(t, clients, 2*3, "each run opens its connections once")
}

func TestRunStopsAtAWrongStatus(t *testing.T) {
	addr := listen(t, func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/bad" {
			http.Error(w, "too busy", http.StatusServiceUnavailable)
		}
	})
	g := &Generator{Addr: addr, Connections: 2}
	for _, target := range []string{"/good", "/good", "/good", "/bad"} {
		g.Requests = append(g.Requests, NewRequest(http.MethodGet, addr, target, nil, nil, http.StatusOK))
	}
	_, err := g.Run(t.Context(), time.Hour)
	assert.EqualError(t, err, "GET /bad: status 503, not 200: too busy")
}

func TestRunStopsWhenCancelledThoughTheServerHangs(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	addr := listen(t, func(_ http.ResponseWriter, r *http.Request) {
		cancel()
		<-r.Context().Done()
	})
	g := &Generator{Addr: addr, Connections: 1, Requests: []Request{NewRequest(http.MethodGet, addr, "/", nil, nil, http.StatusOK)}}
	_, err := g.Run(ctx, time.Hour)
	assert.ErrorIs(t, err, context.Canceled)
}

func TestAConnectionThatTheServerClosesIsMadeAgain(t *testing.T) {
	addr := listen(t, func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Connection", "close")
		_, _ = io.WriteString(w, "hello")
	})
	conn := NewConn(t.Context(), addr)
	defer conn.Close()
	for range 2 {
		body, err := conn.Fetch(NewRequest(http.MethodGet, addr, "/", nil, nil, http.StatusOK))
		require.NoError(t, err)
		assert.Equal(t, "hello", string(body))
	}
}
