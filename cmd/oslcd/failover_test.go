package main

import (
	"errors"
	"net"
	"net/http"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/pglocal"
	"oslcd/internal/testutil/pgtest"
	"oslcd/internal/testutil/testenv"
)

func standbyOf(t *testing.T, primary *pglocal.Cluster) *pglocal.Cluster {
	t.Helper()
	standby, err := primary.Standby(t.Context())
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, standby.Remove()) })
	return standby
}

func pgBouncerFor(t *testing.T, cluster *pglocal.Cluster) *pglocal.PgBouncer {
	t.Helper()
	bouncer, err := pglocal.StartPgBouncer(t.Context(), cluster)
	if errors.Is(err, pglocal.ErrNoPgBouncer) {
		testenv.Missing(t, err.Error())
	}
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, bouncer.Remove()) })
	return bouncer
}

// awaitSQL returns when a query gives true.
func awaitSQL(t *testing.T, url, query string) {
	t.Helper()
	connection, err := pgx.Connect(t.Context(), url)
	require.NoError(t, err)
	defer connection.Close(t.Context())
	require.Eventually(t, func() bool {
		var holds bool
		err := connection.QueryRow(t.Context(), query, pgx.QueryExecModeExec).Scan(&holds)
		return err == nil && holds
	}, time.Minute, 10*time.Millisecond, query)
}

func (p *process) wantUnavailable(t *testing.T) {
	t.Helper()
	for _, r := range []response{
		p.want(t, http.StatusServiceUnavailable, http.MethodGet, "/readyz", ""),
		p.want(t, http.StatusServiceUnavailable, http.MethodGet, "/resources/1", ""),
		p.want(t, http.StatusServiceUnavailable, http.MethodPost, changes, titled("Refused", "")),
	} {
		assert.NotEmpty(t, r.header.Get("Retry-After"))
	}
	p.want(t, http.StatusOK, http.MethodGet, "/healthz", "")
}

const startsAgain = "starts again from the beginning"

func TestNodesFindThePrimaryAmongSeveralHostsAndFollowAPromotion(t *testing.T) {
	primary := ownPostgres(t)
	standby := standbyOf(t, primary)
	nodes := []*process{
		startNode(t, t.TempDir(), pglocal.URL(primary.Address(), standby.Address())),
		startNode(t, t.TempDir(), pglocal.URL(standby.Address(), primary.Address())),
		startNode(t, t.TempDir(), pglocal.URL(standby.Address(), primary.Address())+"&target_session_attrs=prefer-standby"),
	}
	for _, p := range nodes {
		p.want(t, http.StatusCreated, http.MethodPost, changes, titled("Before", ""))
	}
	awaitSQL(t, standby.URL(), "select version = 3 from oslcd_head")
	nodes = append(nodes, startNode(t, t.TempDir(), standby.URL()))
	nodes[3].wantUnavailable(t)

	require.NoError(t, primary.Crash(t.Context()))
	for _, p := range nodes {
		p.wantUnavailable(t)
	}
	require.NoError(t, standby.Promote(t.Context()))
	for i, p := range nodes {
		p.awaitReady(t)
		p.want(t, http.StatusCreated, http.MethodPost, changes, titled("After", ""))
		assert.Contains(t, nodes[(i+1)%len(nodes)].want(t, http.StatusOK, http.MethodGet, "/resources/"+strconv.Itoa(4+i), "").body, "After")
	}
	for _, p := range nodes {
		p.kill()
		assert.Contains(t, p.log.String(), "standby")
		assert.NotContains(t, p.log.String(), startsAgain)
	}
}

func TestAHostThatNeverAnswersDoesNotHideThePrimary(t *testing.T) {
	primary := ownPostgres(t)
	silent, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer silent.Close()
	oslcd(t, "project", "add", "brakes", "--data", t.TempDir(), "--store", pglocal.URL(silent.Addr().String(), primary.Address()))
	assert.Contains(t, oslcd(t, "project", "list", "--data", t.TempDir(), "--store", primary.URL()), "brakes")
}

func TestANodeRefusesAStandbyOrReadOnlyServerThatPgBouncerHides(t *testing.T) {
	primary := ownPostgres(t)
	bouncer := pgBouncerFor(t, primary)
	p := startNode(t, t.TempDir(), bouncer.URL())
	p.want(t, http.StatusCreated, http.MethodPost, changes, titled("Replicated", ""))
	standby := standbyOf(t, primary)
	pgtest.Exec(t, standby.URL(), "select pg_wal_replay_pause()")
	awaitSQL(t, standby.URL(), "select pg_get_wal_replay_pause_state() = 'paused'")
	p.want(t, http.StatusCreated, http.MethodPost, changes, titled("Not yet replicated", ""))

	require.NoError(t, bouncer.Switch(t.Context(), standby))
	p.wantUnavailable(t)
	require.NoError(t, bouncer.Switch(t.Context(), primary))
	p.want(t, http.StatusOK, http.MethodGet, "/resources/2", "")

	setReadOnly := func(value string) {
		pgtest.Exec(t, primary.URL(), "alter system set default_transaction_read_only = "+value)
		pgtest.Exec(t, primary.URL(), "select pg_reload_conf()")
		awaitSQL(t, bouncer.URL(), "select current_setting('transaction_read_only') = '"+value+"'")
	}
	setReadOnly("on")
	p.wantUnavailable(t)
	setReadOnly("off")
	p.awaitReady(t)

	pgtest.Exec(t, standby.URL(), "select pg_wal_replay_resume()")
	awaitSQL(t, standby.URL(), "select version = 2 from oslcd_head")
	require.NoError(t, bouncer.Switch(t.Context(), standby))
	require.NoError(t, primary.Crash(t.Context()))
	p.wantUnavailable(t)
	require.NoError(t, standby.Promote(t.Context()))
	p.awaitReady(t)
	p.want(t, http.StatusOK, http.MethodGet, "/resources/2", "")
	p.want(t, http.StatusCreated, http.MethodPost, changes, titled("After", ""))

	p.kill()
	assert.Contains(t, p.log.String(), "standby")
	assert.NotContains(t, p.log.String(), startsAgain)
}

func TestEverythingWorksBehindPgBouncerAndInEachQueryMode(t *testing.T) {
	postgres, embedded, backup := ownPostgres(t), t.TempDir(), filepath.Join(t.TempDir(), "backup")
	pgtest.Exec(t, postgres.URL(), "alter role oslcd set search_path = elsewhere; alter role oslcd set bytea_output = escape")
	bouncer := pgBouncerFor(t, postgres)
	imported := sample(t, "imported", 25, 10)
	oslcd(t, "import", "--data", embedded, imported)
	oslcd(t, "backup", "--data", embedded, backup)

	const mode = "&default_query_exec_mode="
	for name, url := range map[string]string{
		"a plain URL":     bouncer.URL(),
		"cache_describe":  bouncer.URL() + mode + "cache_describe",
		"describe_exec":   bouncer.URL() + mode + "describe_exec",
		"exec":            bouncer.URL() + mode + "exec",
		"simple_protocol": bouncer.URL() + mode + "simple_protocol",
		"cache_statement": postgres.URL() + mode + "cache_statement", // whose named statements need a session
	} {
		t.Run(name, func(t *testing.T) {
			pgtest.Exec(t, postgres.URL(), "drop schema if exists elsewhere cascade; create schema elsewhere")
			dir := t.TempDir()
			a, b := startNode(t, dir, url), startNode(t, t.TempDir(), url)
			a.want(t, http.StatusCreated, http.MethodPost, changes, titled("It's $1 in Köln", ""))
			a.kill()
			a = startNode(t, dir, url)
			for _, p := range []*process{a, b} {
				assert.Contains(t, p.want(t, http.StatusOK, http.MethodGet, "/resources/1", "").body, "It's $1 in Köln")
				p.want(t, http.StatusCreated, http.MethodPost, changes, titled("Another", ""))
			}
			oslcd(t, "import", "--data", dir, imported)
			assert.Contains(t, b.want(t, http.StatusOK, http.MethodGet, "/projects/main/requirements?oslc.select=dcterms:title", "").body, "imported")
			oslcd(t, "restore", "--force", "--data", t.TempDir(), "--store", url, backup)
			assert.Equal(t, oslcd(t, "check", "--data", embedded), oslcd(t, "check", "--data", t.TempDir(), "--store", url))
		})
	}
}
