//go:build unix

package engine

import (
	"bytes"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/testenv"
)

func TestWhatRootMakesBelongsToTheOwnerOfTheDirectory(t *testing.T) {
	const owner = 65534
	dir := t.TempDir()
	if err := os.Chown(dir, owner, owner); err != nil {
		testenv.Missing(t, "needs the right to give a file away: "+err.Error())
	}
	db := openTest(t, dir, defaultTuning)
	allAreTheOwners := func() {
		for _, name := range []string{FileName, lockFileName} {
			info, err := os.Stat(filepath.Join(dir, name))
			require.NoError(t, err)
			assert.EqualValues(t, owner, info.Sys().(*syscall.Stat_t).Uid, name)
		}
	}
	allAreTheOwners()
	require.NoError(t, db.Compact(t.Context()))
	allAreTheOwners()
	require.NoError(t, db.Restore(t.Context(), bytes.NewReader(backupOf(t, db)), true))
	allAreTheOwners()
}
