package main

import (
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/testenv"
)

// smallDisk mounts a file system of a size such as "24m", and returns its path.
func smallDisk(t *testing.T, size string) string {
	t.Helper()
	disk := t.TempDir()
	if err := syscall.Mount("tmpfs", disk, "tmpfs", 0, "size="+size); err != nil {
		testenv.Missing(t, "needs the right to mount a small file system: "+err.Error())
	}
	t.Cleanup(func() { assert.NoError(t, syscall.Unmount(disk, syscall.MNT_DETACH)) })
	return disk
}

func TestAnImportThatFillsTheDiskCanBeBackedUpAndFinished(t *testing.T) {
	// There is room for the spool and the journal, of 56 MB each, but not for the records.
	disk := smallDisk(t, "200m")
	dir, ballast := filepath.Join(disk, "data"), filepath.Join(disk, "ballast")
	require.NoError(t, os.WriteFile(ballast, make([]byte, 80<<20), 0o600))
	const whole = "ok: 56 resources"
	saysPartlyStored := func(message string) {
		t.Helper()
		assert.Contains(t, message, "stored only in part")
		assert.Contains(t, message, "no space left on device")
		assert.NotContains(t, message, "nothing was changed")
	}
	saysPartlyStored(refused(t, "import", "--data", dir, sample(t, "large", 56, 1<<20)))
	require.NoError(t, os.WriteFile(ballast+"2", make([]byte, 40<<20), 0o600)) // where the spool was
	saysPartlyStored(refused(t, "check", "--data", dir))

	p := start(t, "--data", dir)
	p.want(t, http.StatusInsufficientStorage, http.MethodPost, changes, titled("refused", "refused"))
	saysPartlyStored(refused(t, "check", "--data", dir))
	elsewhere := t.TempDir()
	backup, restored := filepath.Join(elsewhere, "backup"), filepath.Join(elsewhere, "restored")
	oslcd(t, "backup", "--data", dir, backup)
	oslcd(t, "restore", "--data", restored, backup)
	assert.Contains(t, oslcd(t, "check", "--data", restored), whole)

	// The store's file alone is no copy of the store now, and says so.
	alone := t.TempDir()
	content, err := os.ReadFile(filepath.Join(dir, "oslcd.db"))
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(filepath.Join(alone, "oslcd.db"), content, 0o600))
	assert.Contains(t, refused(t, "check", "--data", alone), "bulk.journal, which has the rest, is missing")
	lacking := start(t, "--data", alone)
	lacking.want(t, http.StatusServiceUnavailable, http.MethodGet, "/readyz", "")
	assert.Contains(t, lacking.want(t, http.StatusServiceUnavailable, http.MethodPost, changes, titled("refused", "refused")).body, "--drop-import")
	assert.Contains(t, oslcd(t, "check", "--drop-import", "--data", alone), "gave up the rest of an import")
	lacking.want(t, http.StatusOK, http.MethodGet, "/readyz", "")
	lacking.want(t, http.StatusCreated, http.MethodPost, changes, titled("taken", "taken"))

	require.NoError(t, os.Remove(ballast))
	assert.Contains(t, oslcd(t, "check", "--data", dir), whole)
	p.want(t, http.StatusCreated, http.MethodPost, changes, titled("taken", "taken"))
}

func TestAFullDiskRefusesWritesUntilThereIsRoom(t *testing.T) {
	disk := smallDisk(t, "24m")
	dir, ballast := filepath.Join(disk, "data"), filepath.Join(disk, "ballast")
	require.NoError(t, os.WriteFile(ballast, make([]byte, 22<<20), 0o600))
	p := start(t, "--data", dir)

	stored, sizes := map[string]string{}, random(0)
	create := func() int {
		title, text := fmt.Sprint("number ", len(stored)), strings.Repeat("word ", 1+sizes.IntN(4000))+"end"
		r, err := send(t.Context(), http.MethodPost, p.url+changes, titled(title, text))
		require.NoError(t, err)
		if r.status == http.StatusCreated {
			stored[title] = text
		} else {
			require.Equal(t, http.StatusInsufficientStorage, r.status, r.body)
			require.Contains(t, r.body, "disk is full")
		}
		return r.status
	}
	allIsThere := func() {
		found := map[string]string{}
		for title, texts := range p.descriptions(t) {
			require.Len(t, texts, 1, title)
			for _, found[title] = range texts {
				continue
			}
		}
		require.Equal(t, stored, found)
		assert.Contains(t, p.want(t, http.StatusOK, http.MethodGet, changes+"?oslc.searchTerms=word", "").body, fmt.Sprint("oslc:totalCount ", len(stored)))
	}
	for refused := 0; refused < 30; {
		require.Less(t, len(stored), 2000, "the disk never fills")
		if create() != http.StatusCreated {
			refused++
		}
	}
	require.NotEmpty(t, stored)
	allIsThere()
	for _, args := range [][]string{{"compact"}, {"import", sample(t, "more", 200, 4000)}, {"backup", filepath.Join(disk, "backup")}} {
		output, err := exec.CommandContext(t.Context(), "oslcd", append(args, "--data", dir)...).CombinedOutput()
		require.Error(t, err, args)
		assert.Regexp(t, "disk is full|no space left", string(output))
	}
	// A backup to another disk is what a user will want now.
	backup, copied := filepath.Join(t.TempDir(), "backup"), t.TempDir()
	oslcd(t, "backup", "--data", dir, backup)
	oslcd(t, "restore", "--data", copied, backup)
	assert.Contains(t, oslcd(t, "check", "--data", copied), fmt.Sprintf("ok: %d resources", len(stored)))

	p.kill()
	p = start(t, "--data", dir) // on the full disk
	allIsThere()

	require.NoError(t, os.Remove(ballast))
	for range 30 {
		require.Equal(t, http.StatusCreated, create())
	}
	allIsThere()
	require.NoError(t, p.stop())
	assert.Contains(t, oslcd(t, "check", "--data", dir), fmt.Sprintf("ok: %d resources", len(stored)))
}

func TestAnUpgradeOnAFullDiskSaysHowMuchRoomItNeeds(t *testing.T) {
	from, old := firstFormat(t)
	disk := smallDisk(t, "24m")
	dir, ballast := filepath.Join(disk, "data"), filepath.Join(disk, "ballast")
	require.NoError(t, os.CopyFS(dir, os.DirFS(from)))
	require.NoError(t, os.WriteFile(ballast, nil, 0o600))
	leave := func(room int64) {
		require.NoError(t, os.Truncate(ballast, 0))
		var status syscall.Statfs_t
		require.NoError(t, syscall.Statfs(disk, &status))
		require.NoError(t, os.WriteFile(ballast, make([]byte, int64(status.Bavail)*status.Bsize-room), 0o600))
	}
	leave(0)
	needs := regexp.MustCompile(`needs about (\d+) MB of free room\. Nothing was changed`)
	stated := needs.FindStringSubmatch(refused(t, "serve", "--addr", "127.0.0.1:0", "--data", dir))
	require.NotNil(t, stated)
	megabytes, err := strconv.ParseInt(stated[1], 10, 64)
	require.NoError(t, err)
	oslcd(t, "backup", "--data", dir, filepath.Join(t.TempDir(), "backup"))
	assert.Equal(t, fixture(t, 1, "check.txt"), oslcd(t, "check", "--data", dir))
	require.False(t, isUpgraded(t, dir, old))

	for room := int64(8 << 10); !isUpgraded(t, dir, old); room += max(8<<10, room/4) &^ 4095 {
		require.Less(t, room, megabytes*1e6, "the room that it asked for is not enough")
		leave(room)
		output, _ := exec.CommandContext(t.Context(), "oslcd", "project", "add", "later", "--data", dir).CombinedOutput()
		if !isUpgraded(t, dir, old) {
			require.Regexp(t, needs, string(output))
		}
		require.NoFileExists(t, filepath.Join(dir, "oslcd.db.new"))
	}
	require.NoError(t, os.Remove(ballast))
	assert.Equal(t, fingerprint(t, from), fingerprint(t, dir))
}
