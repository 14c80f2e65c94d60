package engine

import (
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The power cuts of cmd/oslcd cannot show this, since any fsync on ext4 commits all new directories.
func TestTheParentOfEachNewDirectoryIsSynced(t *testing.T) {
	top := t.TempDir()
	var synced []string
	record := func(dir string) error {
		synced = append(synced, dir)
		return syncDir(dir)
	}
	for range 2 { // the second time, nothing is new
		require.NoError(t, mkdirAllSynced(filepath.Join(top, "a", "b", "data")+"/", record))
		assert.Equal(t, []string{filepath.Join(top, "a", "b"), filepath.Join(top, "a"), top}, synced)
	}
	assert.ErrorIs(t, mkdirAllSynced(filepath.Join(top, "c"), func(string) error { return syscall.EIO }), syscall.EIO)
	assert.NoError(t, mkdirAllSynced(filepath.Join(top, "d"), func(string) error { return syscall.EACCES }))
}
