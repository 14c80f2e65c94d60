package main

import (
	"compress/gzip"
	"encoding/base64"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/pgtest"
	"oslcd/rdf"
	"oslcd/store"
)

// The folders testdata/format-N are never regenerated: they are what a release
// stored. Each has the script that made it.
func fixture(t *testing.T, format int, name string) string {
	t.Helper()
	file, err := os.Open(filepath.Join("testdata", "format-"+strconv.Itoa(format), name))
	require.NoError(t, err)
	defer file.Close()
	var content io.Reader = file
	if strings.HasSuffix(name, ".gz") {
		content, err = gzip.NewReader(file)
		require.NoError(t, err)
	}
	whole, err := io.ReadAll(content)
	require.NoError(t, err)
	return string(whole)
}

func TestEveryFormatOpensWhole(t *testing.T) {
	for format := 1; format <= store.FormatVersion; format++ {
		for kind, install := range map[string]func(t *testing.T, dir string) []string{
			"the file of a killed server": func(t *testing.T, dir string) []string {
				require.NoError(t, os.WriteFile(filepath.Join(dir, "oslcd.db"), []byte(fixture(t, format, "oslcd.db.gz")), 0o600))
				return nil
			},
			"a backup": func(t *testing.T, dir string) []string {
				oslcd(t, "restore", "--data", dir, filepath.Join("testdata", "format-"+strconv.Itoa(format), "oslcd.db.gz"))
				return nil
			},
			"PostgreSQL": func(t *testing.T, _ string) []string {
				url := pgtest.URL(t)
				pgtest.Exec(t, url, fixture(t, format, "postgres.sql.gz"))
				return []string{"--store", url}
			},
		} {
			t.Run(strconv.Itoa(format)+" "+kind, func(t *testing.T) {
				dir := t.TempDir()
				checkFixture(t, format, append(install(t, dir), "--data", dir))
			})
		}
	}
}

func checkFixture(t *testing.T, format int, flags []string) {
	t.Helper()
	p := start(t, append(flags, "--base-url", balancer)...)
	run := func(args ...string) string { return oslcd(t, append(args, flags...)...) }
	var graphs [2]rdf.Graph
	for i, text := range []string{fixture(t, format, "export.nt.gz"), run("export")} {
		var err error
		graphs[i], err = rdf.ReadGraph(strings.NewReader(text), rdf.NTriples, rdf.ReadOptions{})
		require.NoError(t, err)
	}
	assert.True(t, rdf.Isomorphic(graphs[0], graphs[1]), "the graph has changed")
	assert.Equal(t, fixture(t, format, "check.txt"), run("check"))
	if format >= 2 {
		assert.NotContains(t, run("export", "--configuration", "before"), "new title")
		assert.Contains(t, run("export", "--configuration", "variant"), "The title in a stream")
	}
	assert.Contains(t, run("remote", "list"), "https://rm.example.org/rm/rootservices")

	ada := []string{"Authorization", "Basic " + base64.StdEncoding.EncodeToString([]byte("ada:a made-up password"))}
	bob := []string{"Authorization", "Bearer " + strings.TrimSpace(fixture(t, format, "token.txt"))}
	p.want(t, http.StatusUnauthorized, http.MethodGet, "/resources/1", "")
	p.want(t, http.StatusNotFound, http.MethodGet, "/resources/1", "", bob...)
	p.want(t, http.StatusOK, http.MethodGet, "/resources/user-ada", "", bob...)
	const acme = "/describe?uri=https%3A%2F%2Fexample.org%2Fns%23acme"
	assert.Contains(t, p.want(t, http.StatusOK, http.MethodGet, acme, "", ada...).body, "in a second project")
	assert.NotContains(t, p.want(t, http.StatusOK, http.MethodGet, acme, "", bob...).body, "in a second project")
	p.want(t, http.StatusGone, http.MethodGet, "/resources/30", "", ada...)
	assert.Contains(t, p.want(t, http.StatusOK, http.MethodGet, "/projects/brakes/hazards?oslc.searchTerms=quietscht", "", bob...).body, "oslc:totalCount 1")
	assert.Contains(t, p.want(t, http.StatusOK, http.MethodGet, "/resources/1/history", "", ada...).body, "The first new title")
	assert.Contains(t, p.want(t, http.StatusOK, http.MethodGet, "/resources/1/comments", "", ada...).body, "A comment")
	assert.Contains(t, p.want(t, http.StatusOK, http.MethodGet, changes+"?oslc.searchTerms=unindexed", "", ada...).body, "oslc:totalCount 1")
	p.want(t, http.StatusOK, http.MethodPut, "/resources/1", titled("Now", ""), append(ada, "If-Match", strings.TrimSpace(fixture(t, format, "etag.txt")))...)
	created := p.want(t, http.StatusCreated, http.MethodPost, "/projects/brakes/changes", titled("New", ""), bob...)
	assert.Equal(t, balancer+"/resources/81", created.header.Get("Location"))
	assert.Contains(t, created.body, `oslc_cm:status "Triage"`, "the project's own workflow")
	assert.Contains(t, p.want(t, http.StatusOK, http.MethodGet, "/deleted", "", ada...).body, "/resources/30/restore")
	p.want(t, http.StatusOK, http.MethodPost, "/resources/30/restore", "", ada...)
	p.want(t, http.StatusOK, http.MethodGet, "/resources/30", "", ada...)
	run("check")
}
