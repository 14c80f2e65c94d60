package connlimit

import (
	"net"
	"os"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

// The clock here is synctest's, so no real time passes.
func TestTheLatestDeadlineHoldsExactly(t *testing.T) {
	const none = time.Duration(0)
	for _, moves := range [][]time.Duration{
		{time.Second}, {time.Second, time.Minute}, {time.Minute, time.Second}, {time.Second, none, time.Hour}, {-time.Hour, time.Second}, {time.Minute, -time.Hour},
		{time.Second, none}, {-time.Hour, none},
	} {
		synctest.Test(t, func(t *testing.T) {
			near, far := net.Pipe()
			defer far.Close()
			c := (&listener{}).wrap(near)
			defer c.Close()
			began, last := time.Now(), moves[len(moves)-1]
			for _, move := range moves {
				at := began.Add(move)
				if move == none {
					at = time.Time{}
				}
				require.NoError(t, c.SetDeadline(at))
			}
			if last == none {
				time.AfterFunc(time.Hour, func() { _, _ = far.Write([]byte{1}) })
				_, err := c.Read(make([]byte, 1))
				require.NoError(t, err)
				return
			}
			_, err := c.Read(make([]byte, 1))
			require.ErrorIs(t, err, os.ErrDeadlineExceeded)
			_, err = c.Write([]byte{1})
			require.ErrorIs(t, err, os.ErrDeadlineExceeded)
			require.Equal(t, max(0, last), time.Since(began), "%v", moves)
		})
	}
}
