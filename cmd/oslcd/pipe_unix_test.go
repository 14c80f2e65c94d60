//go:build unix

package main

import (
	"bytes"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestNoCommandIsStuckOnAPipe(t *testing.T) {
	dir, folder := t.TempDir(), t.TempDir()
	t.Setenv("OSLCD_DATA", dir)
	oslcd(t, "import", sample(t, "large", 100, 4000)) // more than a pipe takes
	backup, named, link := filepath.Join(folder, "backup"), filepath.Join(folder, "pipe.ttl"), filepath.Join(folder, "link")
	oslcd(t, "backup", backup)
	content, err := os.ReadFile(backup)
	require.NoError(t, err)
	require.NoError(t, syscall.Mkfifo(named, 0o600))
	require.NoError(t, os.Symlink(backup, link))

	// interrupt sends one signal once stall has left the command waiting.
	interrupt := func(stall func(output *os.File), args ...string) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		output, given, err := os.Pipe()
		require.NoError(t, err)
		defer output.Close()
		defer given.Close()
		var messages bytes.Buffer
		command := exec.CommandContext(ctx, "oslcd", args...)
		command.Stdout, command.Stderr = given, &messages
		require.NoError(t, command.Start())
		stall(output)
		require.NoError(t, command.Process.Signal(syscall.SIGTERM))
		require.EqualError(t, command.Wait(), "exit status 1", args)
		assert.Contains(t, messages.String(), "oslcd: interrupted", args)
	}
	try := func() {
		for _, name := range []string{named, link, folder} {
			assert.Contains(t, refused(t, "backup", name), "is no ordinary file")
		}
		assert.Contains(t, refused(t, "restore", named), "add --force")
		for _, args := range [][]string{{"export"}, {"backup", "-"}} {
			interrupt(func(output *os.File) {
				_, err := output.Read(make([]byte, 1))
				require.NoError(t, err)
			}, args...)
		}
		for _, args := range [][]string{{"restore", "--force", named}, {"import", named}} {
			var silent *os.File
			interrupt(func(*os.File) {
				silent, err = os.OpenFile(named, os.O_WRONLY, 0)
				require.NoError(t, err)
			}, args...)
			require.NoError(t, silent.Close())
		}
		written := runConcurrently(1, func(int) { assert.NoError(t, os.WriteFile(named, content, 0o600)) })
		oslcd(t, "restore", "--force", named)
		written()
		assert.Contains(t, oslcd(t, "check"), "ok: 100 resources")
	}
	try()
	p := start(t)
	try()
	require.NoError(t, p.stop())
}
