package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// firstFormat returns a data directory that release 1 has left, and its file.
func firstFormat(t *testing.T) (dir string, file []byte) {
	t.Helper()
	dir, file = t.TempDir(), []byte(fixture(t, 1, "oslcd.db.gz"))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "oslcd.db"), file, 0o600))
	return dir, file
}

// isUpgraded requires that a directory has either the old file, byte for byte, or one of today's format.
func isUpgraded(t *testing.T, dir string, old []byte) bool {
	t.Helper()
	found, err := os.ReadFile(filepath.Join(dir, "oslcd.db"))
	require.NoError(t, err)
	upgraded := bytes.Contains(found, []byte("oslcd-format2"))
	require.True(t, upgraded || bytes.Equal(old, found), "the old file has changed")
	return upgraded
}

func TestACrashDuringAnUpgradeLeavesTheOldFileOrTheNew(t *testing.T) {
	from, old := firstFormat(t)
	c := storeCommand{"upgrade", from, []string{"project", "add", "later"}} // any write converts the store first
	forEachCrash(t, func(t *testing.T, m *machine) {
		dir, delays, outcomes := c.prepare(t, m), random(0), map[string]int{}
		want := fingerprint(t, dir)
		c.prepare(t, m)
		began := time.Now()
		c.run(t, dir)
		whole := time.Since(began) // only to spread the crashes over
		for interrupted := 0; interrupted < *kills; {
			c.prepare(t, m)
			took := c.crashAfter(t, m, dir, time.Duration(delays.Int64N(int64(whole))))
			if took > 0 {
				whole = took
			} else {
				interrupted++
			}
			_, err := os.Stat(filepath.Join(dir, "oslcd.db.new"))
			upgraded := isUpgraded(t, dir, old)
			require.True(t, upgraded || took == 0, lostResult)
			outcomes[fmt.Sprintf("upgraded=%t scratch=%t", upgraded, err == nil)]++

			oslcd(t, "project", "add", "last", "--data", dir)
			require.True(t, isUpgraded(t, dir, old))
			require.Equal(t, want, fingerprint(t, dir))
			require.NoFileExists(t, filepath.Join(dir, "oslcd.db.new"))
		}
		t.Log(outcomes)
	})
}
