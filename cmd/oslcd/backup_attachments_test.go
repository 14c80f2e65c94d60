package main

import (
	"net/http"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/testutil/pgtest"
)

func TestABackupHasEveryContentOfAnAttachment(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	in := func(name string) []string { return []string{"--data", filepath.Join(dir, name)} }
	serve := func(t *testing.T, flags ...string) *process {
		t.Helper()
		return start(t, append(flags, "--base-url", balancer)...)
	}
	p := serve(t, in("first")...)
	p.want(t, http.StatusCreated, http.MethodPost, changes, titled("with", "files"))
	old := strings.Repeat("0123456789", 150_000) // more than one of PostgreSQL's rows
	file := strings.TrimPrefix(p.want(t, http.StatusCreated, http.MethodPost, "/resources/1/attachments", old).header.Get("Location"), balancer)
	baseline := p.want(t, http.StatusCreated, http.MethodPost, "/configurations/main-main/baselines", "").header.Get("Location")
	p.want(t, http.StatusNoContent, http.MethodPut, file, "new")

	restored := func(t *testing.T, from, to []string) {
		t.Helper()
		backup := filepath.Join(t.TempDir(), "all.bak")
		oslcd(t, append([]string{"backup", backup}, from...)...)
		oslcd(t, append([]string{"restore", backup}, to...)...)
		p := serve(t, to...)
		assert.Equal(t, "new", p.want(t, http.StatusOK, http.MethodGet, file, "").body)
		assert.True(t, old == p.want(t, http.StatusOK, http.MethodGet, file, "", "Configuration-Context", baseline).body)
	}
	restored(t, in("first"), in("second"))
	t.Run("through PostgreSQL", func(t *testing.T) {
		node := append(in("node"), "--store", pgtest.URL(t))
		restored(t, in("first"), node)
		restored(t, node, in("third"))
	})
}
