package console

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func listening(t *testing.T, dir string, run func(context.Context, *Console) int) {
	t.Helper()
	stop, err := Listen(dir, run)
	require.NoError(t, err)
	t.Cleanup(stop)
}

func TestAServerRunsACommandOnItsUsersConsole(t *testing.T) {
	dir, home := filepath.Join(t.TempDir(), strings.Repeat("long", 40)), t.TempDir()
	var out, messages bytes.Buffer
	user := &Console{Invocation{Args: []string{"a"}, Env: map[string]string{"B": "b"}}, strings.NewReader("typed"), &out, &messages, localUser{t.Context()}}
	_, forwarded, err := user.Forward(t.Context(), dir)
	require.NoError(t, err)
	require.False(t, forwarded)

	big := strings.Repeat("0123456789", maxChunk/4)
	kept := filepath.Join(home, "kept")
	require.NoError(t, os.WriteFile(kept, []byte(big), 0o600))
	listening(t, dir, func(_ context.Context, c *Console) int {
		_, err := io.Copy(c.Out, c.In)
		assert.NoError(t, err)
		input, err := c.Open(kept)
		if assert.NoError(t, err) {
			content, err := io.ReadAll(input)
			assert.NoError(t, err)
			assert.True(t, string(content) == big)
			fmt.Fprint(c.Err, c.Args, c.Env, input.Size)
		}
		_, err = c.Open(filepath.Join(home, "none"))
		assert.ErrorContains(t, err, "none")
		return 3
	})
	status, forwarded, err := user.Forward(t.Context(), dir)
	require.NoError(t, err)
	assert.True(t, forwarded)
	assert.Equal(t, 3, status)
	assert.Equal(t, []string{"typed", fmt.Sprintf("[a] map[B:b] %d", len(big))}, []string{out.String(), messages.String()})
	for _, path := range []string{filepath.Join(dir, socketFolder), filepath.Join(dir, socketFolder, socketName)} {
		info, err := os.Stat(path)
		require.NoError(t, err)
		assert.Zero(t, info.Mode().Perm()&0o077, "only its owner may use %s", path)
	}
}

func TestACommandIsCancelledWhenItsUserLeaves(t *testing.T) {
	dir, cancelled := t.TempDir(), make(chan struct{})
	ctx, leave := context.WithCancel(t.Context())
	listening(t, dir, func(ctx context.Context, _ *Console) int {
		leave()
		<-ctx.Done()
		close(cancelled)
		return 0
	})
	_, _, err := new(Console).Forward(ctx, dir)
	assert.ErrorIs(t, err, context.Canceled)
	<-cancelled
}
