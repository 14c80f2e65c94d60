package main

import (
	"errors"
	"math/rand/v2"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/pglocal"
	"oslcd/internal/testutil/pgtest"
	"oslcd/internal/testutil/testenv"
	"oslcd/vocab"
)

// balancer is the URL that all nodes go by. Nothing connects to it.
const balancer = "http://localhost:1"

func startNode(t *testing.T, dir, postgres string) *process {
	t.Helper()
	return start(t, "--data", dir, "--store", postgres, "--base-url", balancer)
}

func (p *process) awaitReady(t *testing.T) {
	t.Helper()
	require.Eventually(t, func() bool {
		r, _ := send(t.Context(), http.MethodGet, p.url+"/readyz", "")
		return r.status == http.StatusOK
	}, time.Minute, 10*time.Millisecond)
}

// ownPostgres returns a cluster that the test may stop.
func ownPostgres(t *testing.T) *pglocal.Cluster {
	t.Helper()
	cluster, err := pglocal.Start(t.Context())
	if errors.Is(err, pglocal.ErrNotInstalled) {
		testenv.Missing(t, err.Error())
	}
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, cluster.Remove()) })
	return cluster
}

func TestThreeNodesAreLinearizableWhileNodesAndPostgresCrash(t *testing.T) {
	postgres, faults := ownPostgres(t), random(0)
	var nodes [3]atomic.Pointer[process]
	var dirs [len(nodes)]string
	for i := range nodes {
		dirs[i] = t.TempDir()
		nodes[i].Store(startNode(t, dirs[i], postgres.URL()))
	}
	h := newHistory(t, nodes[0].Load(), balancer, func(random *rand.Rand) string { return nodes[random.IntN(len(nodes))].Load().url })
	h.checkDuring(t, func() {
		for round := range max(*kills, 3) {
			h.await(t, 5+faults.Int64N(40))
			if round%3 == 2 {
				require.NoError(t, postgres.Crash(t.Context()))
				require.NoError(t, postgres.Resume(t.Context()))
				continue
			}
			i := faults.IntN(len(nodes))
			nodes[i].Load().kill()
			if round%3 == 1 {
				require.NoError(t, os.RemoveAll(dirs[i]))
			}
			nodes[i].Store(startNode(t, dirs[i], postgres.URL()))
		}
		h.await(t, 40)
	})
	for _, dir := range dirs[1:] {
		assert.Equal(t, fingerprint(t, dirs[0]), fingerprint(t, dir))
	}
}

func TestNodesRefuseWhilePostgresIsDownAndRecover(t *testing.T) {
	postgres := ownPostgres(t)
	old := startNode(t, t.TempDir(), postgres.URL())
	old.want(t, http.StatusCreated, http.MethodPost, changes, titled("Before", ""))
	require.NoError(t, postgres.Crash(t.Context()))
	nodes := []*process{old, startNode(t, t.TempDir(), postgres.URL())}
	for _, p := range nodes {
		p.want(t, http.StatusOK, http.MethodGet, "/healthz", "")
		p.want(t, http.StatusServiceUnavailable, http.MethodGet, "/readyz", "")
		p.want(t, http.StatusServiceUnavailable, http.MethodPost, changes, titled("Refused", ""))
		r := p.want(t, http.StatusServiceUnavailable, http.MethodGet, "/resources/1", "")
		assert.NotEmpty(t, r.header.Get("Retry-After"))
		assert.NotContains(t, r.body, "127.0.0.1", "the database's address is the operator's business")
	}
	require.NoError(t, postgres.Resume(t.Context()))
	for _, p := range nodes {
		p.awaitReady(t)
		assert.Contains(t, p.want(t, http.StatusOK, http.MethodGet, "/resources/1", "").body, "Before")
		p.want(t, http.StatusCreated, http.MethodPost, changes, titled("After", ""))
	}
	assert.Contains(t, old.want(t, http.StatusOK, http.MethodGet, "/resources/3", "").body, "After")
}

func TestAStoreMovesIntoPostgresAndBack(t *testing.T) {
	postgres, files := pgtest.URL(t), t.TempDir()
	at := func(name string) string { return filepath.Join(files, name) }
	oslcd(t, "import", "--data", at("embedded"), sample(t, "moved", 25, 10))
	oslcd(t, "backup", "--data", at("embedded"), at("there.bak"))
	oslcd(t, "restore", "--data", at("tool"), "--store", postgres, at("there.bak"))

	// What one node hands out is good on another.
	nodes := []*process{startNode(t, at("a"), postgres), startNode(t, at("b"), postgres)}
	members := map[string]bool{}
	for i, page := 0, "/projects/main/requirements?oslc.paging=true&oslc.pageSize=4&oslc.orderBy=-dcterms:title"; page != ""; i++ {
		g := parseTurtle(t, nodes[i%2].want(t, http.StatusOK, http.MethodGet, page, "").body)
		page = ""
		for _, triple := range g {
			switch path := strings.TrimPrefix(triple.Object.Value(), balancer); triple.Predicate {
			case vocab.OSLCNextPage:
				page = path
			case vocab.RDFSMember:
				require.False(t, members[path], path)
				members[path] = true
				tag := nodes[i%2].want(t, http.StatusOK, http.MethodGet, path, "").header.Get("Etag")
				nodes[(i+1)%2].want(t, http.StatusOK, http.MethodPut, path, titled("a changed one", ""), "If-Match", tag)
				nodes[i%2].want(t, http.StatusPreconditionFailed, http.MethodPut, path, titled("too late", ""), "If-Match", tag)
			}
		}
	}
	assert.Len(t, members, 25)

	oslcd(t, "backup", "--data", at("a"), at("back.bak"))
	oslcd(t, "restore", "--data", at("again"), at("back.bak"))
	assert.Equal(t, oslcd(t, "export", "--data", at("b")), oslcd(t, "export", "--data", at("again"), "--base-url", balancer))
	assert.Equal(t, oslcd(t, "check", "--data", at("fresh"), "--store", postgres), oslcd(t, "check", "--data", at("again")))
}
