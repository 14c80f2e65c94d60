package engine

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/base/fault"
)

func TestABackupIsVerifiedExactlyIfItRestores(t *testing.T) {
	db, target := openTest(t, t.TempDir(), defaultTuning), openTest(t, t.TempDir(), defaultTuning)
	require.NoError(t, db.Bulk(t.Context(), putHundred("first")))
	put(t, db, titled(1000, "not yet indexed"))
	valid := backupOf(t, db)
	random, outcomes := rand.NewChaCha8([32]byte{1}), map[bool]int{}
	const step = 2048
	for at := 0; at < len(valid); at += step {
		noisy := slices.Clone(valid)
		_, _ = random.Read(noisy[at : at+step]) // it never fails
		for _, backup := range [][]byte{noisy, valid[:at]} {
			path := filepath.Join(t.TempDir(), "backup") // a new one, since bbolt keeps its lock on a file that made it panic
			require.NoError(t, os.WriteFile(path, backup, 0o600))
			verified, restored := VerifyBackup(t.Context(), path), target.Restore(t.Context(), bytes.NewReader(backup), true)
			require.Equal(t, restored == nil, verified == nil, "at %d: %v; %v", at, restored, verified)
			outcomes[verified == nil]++
			if verified != nil {
				assert.ErrorIs(t, verified, fault.DamagedBackup, "at %d", at)
				assert.NotContains(t, fault.Detail(verified), path, "at %d", at)
			}
		}
	}
	assert.Positive(t, outcomes[true], "some of a file is not in use")
	assert.Greater(t, outcomes[false], len(valid)/step)
}
