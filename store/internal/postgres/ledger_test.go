package postgres

import (
	"context"
	"net"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sync/errgroup"

	"oslcd/internal/base/fault"
	"oslcd/internal/testutil/pgtest"
)

func openForTest(t *testing.T, url string, adjust func(*pgxpool.Config)) *Ledger {
	t.Helper()
	config, err := poolConfig(url)
	require.NoError(t, err)
	adjust(config)
	l, err := open(config, 1)
	require.NoError(t, err)
	t.Cleanup(l.Close)
	return l
}

func unchanged(*pgxpool.Config) {}

func commitNothing(tx *Tx) error { return tx.Commit(tx.Mark.Version, nil) }

func TestEveryStatementWorksInEveryQueryMode(t *testing.T) {
	for _, mode := range []string{"cache_statement", "cache_describe", "describe_exec", "exec", "simple_protocol"} {
		t.Run(mode, func(t *testing.T) {
			const start = 1 << 40 // beyond PostgreSQL's integer
			url := pgtest.URL(t)
			l := openForTest(t, url+"&client_encoding=LATIN1&default_query_exec_mode="+mode, unchanged)
			require.NoError(t, l.Write(t.Context(), false, func(tx *Tx) error {
				tx.Revisions = nil
				return tx.Commit(start, map[string][]byte{"cleared": {1}})
			}))
			pgtest.Exec(t, url, "update oslcd_head set commit = 999") // so that the next commit prunes

			odd := []byte("\x00\xff'\"\\{,} $1 NULL")
			changes := []Change{{start + 1, 1, odd, []byte{}}, {start + 2, 1<<32 - 1, []byte{}, odd}, {start + 3, 2, odd, odd}}
			settings := map[string][]byte{string(odd): odd, "empty": {}, "deleted": nil}
			revisions := map[string]string{"kind": `'"\ $1`}
			require.NoError(t, l.Write(t.Context(), true, func(tx *Tx) error {
				assert.Equal(t, map[string]string{}, tx.Revisions)
				require.NoError(t, tx.Clear())
				tx.Add(changes[:2])
				require.NoError(t, tx.Copy(changes[2:]))
				tx.Counter, tx.Revisions = start, revisions
				return tx.Commit(start+3, settings)
			}))
			earlier, err := l.Latest()
			require.NoError(t, err)
			settings[string(odd)] = []byte("replaced")
			require.NoError(t, l.Write(t.Context(), false, func(tx *Tx) error {
				return tx.Commit(start+3, map[string][]byte{string(odd): []byte("replaced")})
			}))

			require.NoError(t, l.Read(t.Context(), func(tx *Tx) error {
				assert.Equal(t, revisions, tx.Revisions)
				assert.EqualValues(t, start, tx.Counter)
				follows, err := tx.Follows(earlier)
				require.NoError(t, err)
				assert.True(t, follows)
				var read []Change
				for change, err := range tx.Changes(start) {
					require.NoError(t, err)
					read = append(read, change)
				}
				assert.Equal(t, changes, read)
				stored, err := tx.Settings(Mark{})
				assert.Equal(t, settings, stored)
				return err
			}))
		})
	}
}

func TestSeveralNodesCreateTheTablesAtOnce(t *testing.T) {
	url := pgtest.URL(t)
	var nodes errgroup.Group
	var l *Ledger
	for range 8 {
		node := openForTest(t, url, unchanged)
		nodes.Go(func() error { return node.Write(t.Context(), false, commitNothing) })
		l = node
	}
	require.NoError(t, nodes.Wait())
	latest, err := l.Latest()
	require.NoError(t, err)
	assert.EqualValues(t, 8, latest.Commit)
}

type countingConn struct {
	net.Conn
	writes *atomic.Int64
}

func (c countingConn) Write(b []byte) (int, error) {
	c.writes.Add(1)
	return c.Conn.Write(b)
}

func TestAProbeIsOneRoundTripAndAWriteFourWithNoNamedStatement(t *testing.T) {
	var writes atomic.Int64
	l := openForTest(t, pgtest.URL(t)+"&pool_max_conns=1", func(config *pgxpool.Config) {
		config.ShouldPing = func(context.Context, pgxpool.ShouldPingParams) bool { return false }
		config.ConnConfig.DialFunc = func(ctx context.Context, network, address string) (net.Conn, error) {
			conn, err := new(net.Dialer).DialContext(ctx, network, address)
			return countingConn{conn, &writes}, err
		}
	})
	var probe, write int64
	for range 2 { // the first time also describes the statements
		_, err := l.Latest()
		require.NoError(t, err)
		probe = writes.Swap(0)
		require.NoError(t, l.Write(t.Context(), false, commitNothing))
		write = writes.Swap(0)
	}
	assert.EqualValues(t, 1, probe)
	assert.EqualValues(t, 4, write)
	var named int
	require.NoError(t, l.pool.QueryRow(t.Context(), "select count(*) from pg_prepared_statements").Scan(&named))
	assert.Zero(t, named)
}

func TestASessionThatTurnsReadOnlyIsReplacedWithinTheCall(t *testing.T) {
	url := pgtest.URL(t)
	l := openForTest(t, url+"&pool_max_conns=1", unchanged)
	readOnly := openForTest(t, url+"&default_transaction_read_only=on&target_session_attrs=any", unchanged)
	for name, use := range map[string]func(*Ledger) error{
		"probe": func(l *Ledger) error { _, err := l.Latest(); return err },
		"read":  func(l *Ledger) error { return l.Read(t.Context(), func(*Tx) error { return nil }) },
		"write": func(l *Ledger) error { return l.Write(t.Context(), false, commitNothing) },
	} {
		require.NoError(t, use(l), name)
		_, err := l.pool.Exec(t.Context(), "set default_transaction_read_only = on")
		require.NoError(t, err)
		before := l.pool.Stat().NewConnsCount()
		require.NoError(t, use(l), name)
		assert.Equal(t, before+1, l.pool.Stat().NewConnsCount(), name)
		assert.ErrorIs(t, use(readOnly), fault.PostgresReadOnly, name)
	}
}
