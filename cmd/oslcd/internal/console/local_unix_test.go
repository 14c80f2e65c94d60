//go:build unix

package console

import (
	"context"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTheWaitForANamedPipesWriterCanBeEnded(t *testing.T) {
	named := filepath.Join(t.TempDir(), "pipe")
	require.NoError(t, syscall.Mkfifo(named, 0o600))
	ctx, interrupt := context.WithCancel(t.Context())
	interrupt()
	_, err := Local(ctx, func(string) bool { return false }).Open(named)
	require.ErrorIs(t, err, context.Canceled)
	writer, err := os.OpenFile(named, os.O_RDWR, 0) // which ends the call that was left
	require.NoError(t, err)
	require.NoError(t, writer.Close())
}
