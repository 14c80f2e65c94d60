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

func openForTest(t *testing.T, url string, adjust func(*pgxpool.Config)) *DB {
	t.Helper()
	config, err := poolConfig(url)
	require.NoError(t, err)
	adjust(config)
	db, err := open(config, 2, false)
	require.NoError(t, err)
	t.Cleanup(db.Close)
	return db
}

func unchanged(*pgxpool.Config) {}

func commitNothing(tx *Tx) error { return tx.Commit(tx.LastCommit.Version, nil) }

func TestEveryStatementWorksInEveryQueryMode(t *testing.T) {
	for _, mode := range []string{"cache_statement", "cache_describe", "describe_exec", "exec", "simple_protocol"} {
		t.Run(mode, func(t *testing.T) {
			const start = 1 << 40 // beyond PostgreSQL's integer
			url := pgtest.URL(t)
			db := openForTest(t, url+"&client_encoding=LATIN1&default_query_exec_mode="+mode, unchanged)
			require.NoError(t, db.Write(t.Context(), false, func(tx *Tx) error {
				tx.Revisions = nil
				return tx.Commit(start, map[string][]byte{"cleared": {1}})
			}))
			pgtest.Exec(t, url, "update oslcd_head set commit = 999") // so that the next commit prunes

			odd := []byte("\x00\xff'\"\\{,} $1 NULL")
			changes := []Change{{start + 1, 1, odd, []byte{}}, {start + 2, 1<<32 - 1, []byte{}, odd}, {start + 3, 2, odd, odd}}
			settings := map[string][]byte{string(odd): odd, "empty": {}, "deleted": nil}
			revisions := map[string]string{"kind": `'"\ $1`}
			require.NoError(t, db.Write(t.Context(), true, func(tx *Tx) error {
				assert.Equal(t, map[string]string{}, tx.Revisions)
				require.NoError(t, tx.Clear())
				tx.Add(changes[:2])
				require.NoError(t, tx.Copy(changes[2:]))
				tx.Counter, tx.Revisions = start, revisions
				return tx.Commit(start+3, settings)
			}))
			earlier, err := db.Latest()
			require.NoError(t, err)
			settings[string(odd)] = []byte("replaced")
			require.NoError(t, db.Write(t.Context(), false, func(tx *Tx) error {
				return tx.Commit(start+3, map[string][]byte{string(odd): []byte("replaced")})
			}))

			require.NoError(t, db.Read(t.Context(), func(tx *Tx) error {
				assert.Equal(t, revisions, tx.Revisions)
				assert.EqualValues(t, start, tx.Counter)
				contains, err := tx.Contains(earlier)
				require.NoError(t, err)
				assert.True(t, contains)
				var read []Change
				for change, err := range tx.Changes(start) {
					require.NoError(t, err)
					read = append(read, change)
				}
				assert.Equal(t, changes, read)
				stored, err := tx.Settings(CommitID{})
				assert.Equal(t, settings, stored)
				return err
			}))
		})
	}
}

func TestSeveralNodesCreateTheTablesAtOnce(t *testing.T) {
	url := pgtest.URL(t)
	var nodes errgroup.Group
	var db *DB
	for range 8 {
		node := openForTest(t, url, unchanged)
		nodes.Go(func() error { return node.Write(t.Context(), false, commitNothing) })
		db = node
	}
	require.NoError(t, nodes.Wait())
	latest, err := db.Latest()
	require.NoError(t, err)
	assert.EqualValues(t, 8, latest.Number)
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
	db := openForTest(t, pgtest.URL(t)+"&pool_max_conns=1", func(config *pgxpool.Config) {
		config.ShouldPing = func(context.Context, pgxpool.ShouldPingParams) bool { return false }
		config.ConnConfig.DialFunc = func(ctx context.Context, network, address string) (net.Conn, error) {
			conn, err := new(net.Dialer).DialContext(ctx, network, address)
			return countingConn{conn, &writes}, err
		}
	})
	var probe, write int64
	for range 2 { // the first time also describes the statements
		_, err := db.Latest()
		require.NoError(t, err)
		probe = writes.Swap(0)
		require.NoError(t, db.Write(t.Context(), false, commitNothing))
		write = writes.Swap(0)
	}
	assert.EqualValues(t, 1, probe)
	assert.EqualValues(t, 4, write)
	var named int
	require.NoError(t, db.pool.QueryRow(t.Context(), "select count(*) from pg_prepared_statements").Scan(&named))
	assert.Zero(t, named)
}

func TestASessionThatTurnsReadOnlyIsReplacedWithinTheCall(t *testing.T) {
	url := pgtest.URL(t)
	db := openForTest(t, url+"&pool_max_conns=1", unchanged)
	readOnly := openForTest(t, url+"&default_transaction_read_only=on&target_session_attrs=any", unchanged)
	for name, use := range map[string]func(*DB) error{
		"probe": func(db *DB) error { _, err := db.Latest(); return err },
		"read":  func(db *DB) error { return db.Read(t.Context(), func(*Tx) error { return nil }) },
		"write": func(db *DB) error { return db.Write(t.Context(), false, commitNothing) },
	} {
		require.NoError(t, use(db), name)
		_, err := db.pool.Exec(t.Context(), "set default_transaction_read_only = on")
		require.NoError(t, err)
		before := db.pool.Stat().NewConnsCount()
		require.NoError(t, use(db), name)
		assert.Equal(t, before+1, db.pool.Stat().NewConnsCount(), name)
		assert.ErrorIs(t, use(readOnly), fault.PostgresReadOnly, name)
	}
}
