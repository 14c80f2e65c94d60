package crowd

import (
	"bytes"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	frames "golang.org/x/net/http2"
	"golang.org/x/net/http2/hpack"
)

const testBudget, longHeader = 1 << 20, 300 << 10 // so three fit

// serve starts a server that answers with the size of a request's URL and body.
func serve(t *testing.T, secure, multiplexed bool) *httptest.Server {
	s := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		n, _ := io.Copy(io.Discard, r.Body) // the answer shows a failure
		fmt.Fprint(w, len(r.URL.RawQuery)+int(n))
	}))
	s.Listener, s.EnableHTTP2, s.Config.ErrorLog = Limit(s.Listener, 100), multiplexed, slog.NewLogLogger(slog.DiscardHandler, 0)
	if LimitHeaders(s.Config, testBudget); secure {
		s.StartTLS()
	} else {
		s.Start()
	}
	t.Cleanup(s.Close)
	return s
}

// unfinishedHTTP2 is a request that stays open, and then headers without an end.
func unfinishedHTTP2(t *testing.T) string {
	var wire, block bytes.Buffer
	wire.WriteString(frames.ClientPreface)
	framer, encoder := frames.NewFramer(&wire, nil), hpack.NewEncoder(&block)
	require.NoError(t, framer.WriteSettings())
	for _, stream := range []uint32{1, 3} {
		block.Reset()
		for _, field := range [][2]string{{":method", "POST"}, {":scheme", "https"}, {":path", "/"}} {
			require.NoError(t, encoder.WriteField(hpack.HeaderField{Name: field[0], Value: field[1]}))
		}
		require.NoError(t, framer.WriteHeaders(frames.HeadersFrameParam{StreamID: stream, BlockFragment: block.Bytes(), EndHeaders: stream == 1}))
	}
	for wire.Len() < longHeader {
		block.Reset()
		require.NoError(t, encoder.WriteField(hpack.HeaderField{Name: "padding", Value: strings.Repeat("#", 8000)}))
		require.NoError(t, framer.WriteContinuation(3, false, block.Bytes()))
	}
	return wire.String()
}

func TestStalledHeadersMakeRoomForThoseThatEnd(t *testing.T) {
	unfinished := "POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: 1\r\nPadding: " + strings.Repeat("#", longHeader)
	for name, c := range map[string]struct {
		secure, multiplexed bool
		sent                string
	}{
		"unfinished":      {false, false, unfinished},
		"without a body":  {false, false, unfinished + "\r\n\r\n"},
		"unfinished, TLS": {true, false, unfinished},
		"unfinished, h2":  {true, true, unfinishedHTTP2(t)},
	} {
		t.Run(name, func(t *testing.T) {
			s := serve(t, c.secure, c.multiplexed)
			const stalled = 12
			closed := make(chan struct{}, stalled)
			for range stalled {
				client, err := new(net.Dialer).DialContext(t.Context(), "tcp", s.Listener.Addr().String())
				require.NoError(t, err)
				defer client.Close()
				if c.secure {
					config := s.Client().Transport.(*http.Transport).TLSClientConfig.Clone()
					config.ServerName, config.NextProtos = "127.0.0.1", s.TLS.NextProtos
					client = tls.Client(client, config)
				}
				go func() {
					_, _ = io.WriteString(client, c.sent) // it may be closed meanwhile
					_, _ = io.Copy(io.Discard, client)
					closed <- struct{}{}
				}()
			}
			for i := range stalled - testBudget/longHeader {
				select {
				case <-closed:
				case <-time.After(time.Minute):
					t.Fatalf("only %d connections were closed", i)
				}
			}
			// More than the budget, over one connection and in one body.
			for _, size := range []int{0, 0, 0, 0, 0, 0, 8 * testBudget} {
				response, err := s.Client().Post(s.URL+"?"+strings.Repeat("~", 200<<10), "", bytes.NewReader(make([]byte, size)))
				require.NoError(t, errors.Unwrap(err), "without the URL")
				answer, err := io.ReadAll(response.Body)
				require.NoError(t, err)
				require.NoError(t, response.Body.Close())
				assert.Equal(t, fmt.Sprint(200<<10+size), string(answer))
				assert.Equal(t, c.multiplexed, response.ProtoMajor == 2)
			}
		})
	}
}

func TestTheOldestOfTheLargeGoesFirst(t *testing.T) {
	b := newBudget(100)
	small, old, young, newcomer := new(connection), new(connection), new(connection), new(connection)
	assert.Empty(t, b.draw(small, 1))
	assert.Empty(t, b.draw(old, 20))
	assert.Empty(t, b.draw(young, 20))
	ousted := b.draw(newcomer, 70)
	require.Len(t, ousted, 1)
	assert.Same(t, old, ousted[0])
	for _, c := range []*connection{small, old, young, newcomer} {
		assert.Empty(t, b.draw(c, 0))
	}
	assert.Zero(t, b.used)
	assert.Empty(t, b.loans)
}

func TestLargeHeadersWaitUntilTheOustedAreGone(t *testing.T) {
	b := newBudget(100)
	first, second, third := new(connection), new(connection), new(connection)
	large, small := &account{budget: b, drawn: 1}, &account{budget: b}
	b.draw(first, 90)
	b.draw(second, 90)
	assert.False(t, large.mustWait())
	b.draw(third, 90)
	assert.True(t, large.mustWait())
	assert.False(t, small.mustWait())
	b.forget(first)
	assert.False(t, large.mustWait())
}
