package connlimit

import (
	"io"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	frames "golang.org/x/net/http2"
	"golang.org/x/net/http2/hpack"
)

// An http2Connection reads frames itself, since net/http's client hides a refused stream by retrying it.
type http2Connection struct {
	net.Conn
	framer *frames.Framer
}

func (s testServer) dialHTTP2(t *testing.T) http2Connection {
	c := http2Connection{Conn: s.dial(t)}
	require.NoError(t, c.SetDeadline(time.Now().Add(time.Minute)))
	c.framer = frames.NewFramer(io.Discard, c)
	c.framer.ReadMetaHeaders = hpack.NewDecoder(headerTableSize, nil)
	return c
}

// exchange sends what the client has recorded, and returns the statuses of the responses by stream.
func (c http2Connection) exchange(t *testing.T, client *http2Client, responses int) map[uint32]string {
	t.Helper()
	require.NoError(t, client.framer.WriteSettings(frames.Setting{ID: frames.SettingInitialWindowSize, Val: 1 << 16}))
	_, err := client.wire.WriteTo(c)
	require.NoError(t, err)
	statuses := map[uint32]string{}
	for ended := 0; ended < responses; {
		frame, err := c.framer.ReadFrame()
		require.NoError(t, err)
		switch frame := frame.(type) {
		case *frames.MetaHeadersFrame:
			statuses[frame.StreamID] = frame.PseudoValue("status")
		case *frames.DataFrame:
			if frame.StreamEnded() {
				ended++
			}
		case *frames.GoAwayFrame, *frames.RSTStreamFrame:
			require.FailNow(t, "streams are refused", "%v", frame)
		}
	}
	return statuses
}

func TestLargeHeadersRefuseNoOtherHTTP2Stream(t *testing.T) {
	for name, c := range map[string]struct {
		fields []hpack.HeaderField
		status string
	}{
		"17 KB cookie":   {http2Request(1, "cookie", "a="+strings.Repeat("x", 17_000)), "200"},
		"60 KB cookie":   {http2Request(1, "cookie", "a="+strings.Repeat("x", 60_000)), "200"},
		"too many items": {http2Request(1, "accept", strings.Repeat("a,", maxItems)), "431"},
	} {
		t.Run(name, func(t *testing.T) {
			s, client := serve(t, overHTTP2), newHTTP2Client(t)
			connection, stream := s.dialHTTP2(t), uint32(1)
			for range 5 { // more than the budget in all
				want := map[uint32]string{}
				for range 5 {
					client.headers(t, stream, true, true, c.fields...)
					client.headers(t, stream+2, true, true, http2Request(0, "", "")...)
					want[stream], want[stream+2] = c.status, "200"
					stream += 4
				}
				assert.Equal(t, want, connection.exchange(t, client, len(want)))
			}
			assert.Empty(t, s.closed)
		})
	}
}

func TestIdleHTTP2ConnectionsKeepNoMoreThanTheBudget(t *testing.T) {
	const connections, size = 40, 200_000
	for name, fields := range map[string][]hpack.HeaderField{
		"one long field":         http2Request(1, "padding", strings.Repeat("#", size)), // which stays in the decoders' buffers
		"cookies from the table": http2Request(100, "cookie", strings.Repeat("#", size/100)),
	} {
		t.Run(name, func(t *testing.T) {
			s := serve(t, overHTTP2)
			grow := func(fields []hpack.HeaderField) int {
				before := liveHeap()
				for range connections {
					c := s.dialHTTP2(t)
					require.Equal(t, map[uint32]string{1: "200"}, c.exchange(t, newHTTP2Client(t).headers(t, 1, true, true, fields...), 1))
				}
				return liveHeap() - before
			}
			usual := grow(http2Request(0, "", ""))
			const buffers = 64 << 10 // of TLS and of frames, which grow to a fixed size
			assert.Less(t, grow(fields), usual+testBudget+connections*buffers)
		})
	}
}
