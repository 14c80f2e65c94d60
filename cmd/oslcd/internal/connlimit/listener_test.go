package connlimit

import (
	"io"
	"net"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTheLeastRecentlyActiveConnectionIsEvicted(t *testing.T) {
	inner, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	require.NoError(t, err)
	l := Limit(inner, 3)
	defer l.Close()
	var clients, served []net.Conn
	connect := func() {
		client, err := new(net.Dialer).DialContext(t.Context(), "tcp", l.Addr().String())
		require.NoError(t, err)
		accepted, err := l.Accept()
		require.NoError(t, err)
		t.Cleanup(func() {
			_ = client.Close()
			_ = accepted.Close()
		})
		clients = append(clients, client)
		served = append(served, accepted)
	}
	speak := func(i int) error {
		_, _ = served[i].Write([]byte{1}) // the client tells whether it got through
		_, err := clients[i].Read(make([]byte, 1))
		return err
	}
	connect()
	connect()
	connect()
	require.NoError(t, speak(0))
	connect()
	require.ErrorIs(t, speak(1), io.EOF)

	require.NoError(t, served[3].Close())
	connect() // into the room that this left
	for _, i := range []int{0, 2, 4} {
		require.NoError(t, speak(i))
	}
}
