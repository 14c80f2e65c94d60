package servers

import (
	"context"
	"net"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.etcd.io/bbolt"

	"oslcd/cmd/oslcbench/internal/load"
)

func TestUsedBytesFollowTheDataAndNotTheFile(t *testing.T) {
	o := Oslcd{Dir: t.TempDir()}
	usedWith := func(size int) int64 {
		db, err := bbolt.Open(filepath.Join(o.Dir, "oslcd.db"), 0o600, nil)
		require.NoError(t, err)
		require.NoError(t, db.Update(func(tx *bbolt.Tx) error {
			bucket, err := tx.CreateBucketIfNotExists([]byte("bucket"))
			require.NoError(t, err)
			return bucket.Put([]byte("key"), make([]byte, size))
		}))
		require.NoError(t, db.Close())
		used, err := o.UsedBytes()
		require.NoError(t, err)
		return used
	}
	empty := usedWith(0)
	for _, size := range []int{900_000, 100_000, 300_000} {
		assert.InDelta(t, size, usedWith(size)-empty, float64(os.Getpagesize()))
	}
}

func TestMain(m *testing.M) {
	ServeFixedIfAsked()
	os.Exit(m.Run())
}

func TestAServerAnswersUntilItsContextEnds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	server, err := StartFixed(ctx, 5000, filepath.Join(t.TempDir(), "log"))
	require.NoError(t, err)
	defer server.Stop()

	conn := load.NewConn(ctx, server.Addr)
	body, err := conn.Fetch(server.Get("/resources/1"))
	require.NoError(t, err)
	assert.Len(t, body, 5000)

	cancel()
	<-server.process.done
	_, err = net.Dial("tcp", server.Addr)
	assert.Error(t, err)
}

func TestAServerThatCannotStartSaysWhy(t *testing.T) {
	self, err := os.Executable()
	require.NoError(t, err)
	_, err = serve(t.Context(), func(addr string) (*process, error) {
		return command{program: self, env: []string{fixedVariable + "=" + addr + " many"}, log: filepath.Join(t.TempDir(), "log")}.start(t.Context())
	})
	assert.ErrorContains(t, err, "ended before it was ready\n"+fixedVariable+": expected integer")
}

func TestAMissingPeerNamesItsPackage(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	_, err := VirtuosoVersion(t.Context())
	assert.ErrorContains(t, err, "virtuoso-opensource-7-bin")
}

func TestGreatestHeap(t *testing.T) {
	const trace = `gc 1 @0.004s 3%: 0.01+1.2+0.01 ms clock, 0.02+0.1/0.5/0+0.02 ms cpu, 3->4->1 MB, 4 MB goal, 0 MB stacks, 0 MB globals, 2 P
imported 900 MB
gc 2 @1.5s 3%: 0.01+9+0.01 ms clock, 0.02+0.1/0.5/0+0.02 ms cpu, 98->120->61 MB, 500 MB goal, 0 MB stacks, 0 MB globals, 2 P
gc 3 @2.5s 3%: 0.01+9+0.01 ms clock, 0.02+0.1/0.5/0+0.02 ms cpu, 110->111->9 MB, 122 MB goal, 0 MB stacks, 0 MB globals, 2 P (forced)
`
	assert.Equal(t, int64(120<<20), greatestHeap([]byte(trace)))
	assert.Zero(t, greatestHeap([]byte("serving\n")))
}
