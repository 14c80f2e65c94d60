package main

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// sample writes a file of requirements, each of which has so many bytes of text.
func sample(t *testing.T, name string, count, bytes int) string {
	t.Helper()
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, "<urn:example:%s%d> a <http://open-services.net/ns/rm#Requirement>; <http://purl.org/dc/terms/title> \"%[1]s %[2]d\"; <urn:example:text> %q .\n",
			name, i, strings.Repeat("x", bytes))
	}
	path := filepath.Join(t.TempDir(), name+".ttl")
	require.NoError(t, os.WriteFile(path, []byte(text.String()), 0o600))
	return path
}

var variable = regexp.MustCompile(`^\S+ <(http://purl.org/dc/terms/(created|modified)|urn:oslcd:vocab#uuid)> `)

// fingerprint checks a store, and sums up its content but for what differs between two imports.
func fingerprint(t *testing.T, dir string) string {
	t.Helper()
	census := oslcd(t, "check", "--data", dir)
	lines := slices.DeleteFunc(strings.Split(oslcd(t, "export", "--data", dir), "\n"), variable.MatchString)
	slices.Sort(lines)
	return fmt.Sprintf("%s%x", census, sha256.Sum256([]byte(strings.Join(lines, "\n"))))
}

func TestAKilledCommandLeavesTheOldStoreOrTheNew(t *testing.T) {
	first, second, backup := t.TempDir(), t.TempDir(), filepath.Join(t.TempDir(), "backup")
	large := sample(t, "large", 1500, 4000)
	oslcd(t, "import", "--data", first, sample(t, "small", 50, 10))
	oslcd(t, "import", "--data", second, large)
	oslcd(t, "backup", "--data", second, backup)
	if *kills > 20 {
		large = sample(t, "large", 14000, 4000) // more than one commit takes, so that the import has a journal
	}
	for i, c := range []struct {
		from string
		args []string
	}{
		{first, []string{"import", large}},
		{first, []string{"restore", "--force", backup}},
		{second, []string{"compact"}},
	} {
		t.Run(c.args[0], func(t *testing.T) {
			dir := filepath.Join(t.TempDir(), "data")
			reset := func() []string {
				require.NoError(t, os.RemoveAll(dir))
				require.NoError(t, os.CopyFS(dir, os.DirFS(c.from)))
				return append([]string{"--data", dir}, c.args...)
			}
			args := reset()
			before, began := fingerprint(t, dir), time.Now()
			oslcd(t, args...)
			whole := time.Since(began) // only to spread the kills over
			after, moments, outcomes := fingerprint(t, dir), random(i), map[string]int{}
			for killed := 0; killed < *kills; {
				command := exec.CommandContext(t.Context(), "oslcd", reset()...)
				require.NoError(t, command.Start())
				began = time.Now()
				kill := time.AfterFunc(time.Duration(moments.Int64N(int64(whole))), func() { _ = command.Process.Kill() }) // it may have ended
				ended := command.Wait() == nil
				if unused := kill.Stop(); ended {
					whole = time.Since(began) // so that the next kill is in time, however the machine's speed changes
				} else {
					require.False(t, unused, "the command failed by itself")
					killed++
				}
				_, err := os.Stat(filepath.Join(dir, "bulk.journal"))
				found := fingerprint(t, dir)
				require.True(t, found == after || found == before && !ended, "before: %s\nafter: %s\nfound: %s", before, after, found)
				outcomes[fmt.Sprintf("ended=%t journal=%t changed=%t", ended, err == nil, found != before)]++
				left, err := filepath.Glob(filepath.Join(dir, "*"))
				require.NoError(t, err)
				require.Equal(t, []string{filepath.Join(dir, "lock"), filepath.Join(dir, "oslcd.db")}, left)
			}
			for _, outcome := range slices.Sorted(maps.Keys(outcomes)) {
				t.Log(outcomes[outcome], "times", outcome)
			}
		})
	}
}
