package main

import (
	"bytes"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/pgtest"
)

// refused runs a command that must fail and print no result, and returns its message.
func refused(t *testing.T, args ...string) string {
	t.Helper()
	var messages bytes.Buffer
	command := exec.CommandContext(t.Context(), "oslcd", args...)
	command.Stderr = &messages
	output, err := command.Output()
	require.EqualError(t, err, "exit status 1", "oslcd %v: %s", args, &messages)
	require.Zero(t, len(output), "oslcd %v", args)
	return messages.String()
}

// corrupt changes a sample's title in a file, in place, as a failing disk would.
func corrupt(t *testing.T, path string) {
	t.Helper()
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	require.True(t, bytes.Contains(content, []byte("precious 7")))
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	require.NoError(t, err)
	defer file.Close()
	_, err = file.Write(bytes.ReplaceAll(content, []byte("precious 7"), []byte("specious 7")))
	require.NoError(t, err)
}

func TestADamagedStoreReplacesNoBackup(t *testing.T) {
	dir, folder := t.TempDir(), t.TempDir()
	backup := filepath.Join(folder, "backup")
	oslcd(t, "import", "--data", dir, sample(t, "precious", 10, 10))
	oslcd(t, "backup", "--data", dir, backup)
	good, err := os.ReadFile(backup)
	require.NoError(t, err)
	corrupt(t, filepath.Join(dir, "oslcd.db"))
	t.Setenv("TMPDIR", folder)
	try := func() {
		for _, name := range []string{backup, backup + "2", "-"} {
			assert.Contains(t, refused(t, "backup", "--data", dir, name), "No backup was written, because the copy is damaged")
		}
		left, err := filepath.Glob(filepath.Join(folder, "*"))
		require.NoError(t, err)
		assert.Equal(t, []string{backup}, left)
		kept, err := os.ReadFile(backup)
		require.NoError(t, err)
		assert.True(t, bytes.Equal(good, kept))
	}
	try()
	p := start(t, "--data", dir)
	try()
	oslcd(t, "restore", "--force", "--data", dir, backup)
	oslcd(t, "backup", "--data", dir, backup)
	require.NoError(t, p.stop())
}

func TestADamagedResourceIsAnErrorWhileOthersAreServed(t *testing.T) {
	dir, backup := t.TempDir(), filepath.Join(t.TempDir(), "backup")
	oslcd(t, "import", "--data", dir, sample(t, "precious", 10, 10))
	oslcd(t, "backup", "--data", dir, backup)
	corrupt(t, filepath.Join(dir, "oslcd.db"))
	p := start(t, "--data", dir)
	for _, method := range []string{http.MethodGet, http.MethodPut, http.MethodDelete} {
		body := p.want(t, http.StatusInternalServerError, method, "/resources/8", titled("Over", "it"), "If-Match", "*").body
		assert.Contains(t, body, "does not match its checksum")
		assert.NotContains(t, body, "specious")
	}
	assert.Contains(t, p.want(t, http.StatusOK, http.MethodGet, "/resources/7", "").body, "precious 6")
	p.want(t, http.StatusCreated, http.MethodPost, changes, titled("After", "it goes on"))
	p.want(t, http.StatusOK, http.MethodGet, "/readyz", "")
	assert.Contains(t, refused(t, "check", "--data", dir), "</resources/8> does not match its checksum")
	assert.Contains(t, refused(t, "compact", "--data", dir), "</resources/8> does not match its checksum")

	oslcd(t, "restore", "--force", "--data", dir, backup)
	assert.Contains(t, p.want(t, http.StatusOK, http.MethodGet, "/resources/8", "").body, "precious 7")
}

func TestADamagedReplicaIsRebuilt(t *testing.T) {
	dir, postgres := t.TempDir(), pgtest.URL(t)
	t.Setenv("OSLCD_DATA", dir)
	t.Setenv("OSLCD_STORE", postgres)
	oslcd(t, "import", sample(t, "precious", 10, 10))
	whole := fingerprint(t, dir)
	rebuild := func() {
		message := refused(t, "check")
		assert.Contains(t, message, "nothing is lost: oslcd check --rebuild makes it anew")
		assert.NotContains(t, message, "backup")
		oslcd(t, "check", "--rebuild")
	}
	copied := filepath.Join(dir, "node.db")
	corrupt(t, copied)
	rebuild()
	assert.Equal(t, whole, fingerprint(t, dir))

	corrupt(t, copied)
	p := startNode(t, dir, postgres)
	rebuild()
	assert.Contains(t, p.want(t, http.StatusOK, http.MethodGet, "/resources/8", "").body, "precious 7")
	p.want(t, http.StatusCreated, http.MethodPost, changes, titled("After", "it goes on"))
	require.NoError(t, p.stop())

	require.NoError(t, os.Truncate(copied, 5000))
	p = startNode(t, dir, postgres)
	assert.Contains(t, oslcd(t, "check"), "ok: 11 resources")
	require.NoError(t, p.stop())
	assert.Contains(t, p.log.String(), "made anew from PostgreSQL")
	assert.NotContains(t, p.log.String(), "backup")
}
