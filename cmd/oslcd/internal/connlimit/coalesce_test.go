package connlimit

import (
	"io"
	"net"
	"net/http"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestResponsesAroundTheBufferSizeArriveWhole(t *testing.T) {
	inner, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	require.NoError(t, err)
	text := strings.Repeat("0123456789", 2000)
	server := &http.Server{ReadHeaderTimeout: time.Minute, Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		size, _ := strconv.Atoi(r.URL.Path[1:])
		w.Header().Set("Content-Length", r.URL.Path[1:])
		_, _ = io.WriteString(w, text[:size])
		if r.URL.RawQuery == "flush" {
			w.(http.Flusher).Flush()
		}
	})}
	LimitHeaders(server, 1<<20)
	go func() { _ = server.Serve(Limit(inner, 10)) }()
	defer server.Close()
	client := &http.Client{Timeout: time.Minute, Transport: new(http.Transport)}
	defer client.CloseIdleConnections()
	for size := httpBufferSize - 200; size < len(text); size += 1 + max(0, size-httpBufferSize) {
		for _, query := range []string{"", "?flush"} {
			request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, "http://"+inner.Addr().String()+"/"+strconv.Itoa(size)+query, nil)
			require.NoError(t, err)
			response, err := client.Do(request)
			require.NoError(t, err, size)
			body, err := io.ReadAll(response.Body)
			require.NoError(t, response.Body.Close())
			require.NoError(t, err, size)
			require.Equal(t, text[:size], string(body))
		}
	}
}

func TestOnlyTheStartOfAResponseWithALengthIsHeld(t *testing.T) {
	for _, header := range []http.Header{{"Content-Length": {"9000"}}, {}} {
		near, far := net.Pipe()
		received := make(chan []byte)
		go func() {
			all, _ := io.ReadAll(far)
			received <- all
		}()
		c := coalescer{response: header}
		for _, wantHeld := range []bool{len(header) > 0, false, false} {
			n, err := c.write(near, make([]byte, httpBufferSize))
			require.NoError(t, err)
			assert.Equal(t, httpBufferSize, n)
			assert.Equal(t, wantHeld, c.held != nil)
		}
		require.NoError(t, near.Close())
		assert.Len(t, <-received, 3*httpBufferSize)
	}
}
