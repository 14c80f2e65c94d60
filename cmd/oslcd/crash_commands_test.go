package main

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"maps"
	"math/rand/v2"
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
func sample(t *testing.T, name string, count, size int) string {
	t.Helper()
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, "<urn:example:%s%d> a <http://open-services.net/ns/rm#Requirement>; <http://purl.org/dc/terms/title> \"%[1]s %[2]d\"; <urn:example:text> %q .\n",
			name, i, strings.Repeat("x", size))
	}
	path := filepath.Join(t.TempDir(), name+".ttl")
	require.NoError(t, os.WriteFile(path, []byte(text.String()), 0o600))
	return path
}

var variable = regexp.MustCompile(`^\S+ <(http://purl.org/dc/terms/(created|modified)|urn:oslcd:vocab#uuid)> `)

// fingerprint checks a store, and sums up its content but for what differs between two imports.
func fingerprint(t *testing.T, dir string) string {
	t.Helper()
	counts := oslcd(t, "check", "--data", dir)
	lines := slices.DeleteFunc(strings.Split(oslcd(t, "export", "--data", dir), "\n"), variable.MatchString)
	slices.Sort(lines)
	return fmt.Sprintf("%s%x", counts, sha256.Sum256([]byte(strings.Join(lines, "\n"))))
}

// A storeCommand is a command that changes a store, and the store that it starts from.
type storeCommand struct {
	name string
	from string // a data directory, or "" for none
	args []string
}

// storeCommands returns the commands that must happen whole or not at all, a small
// store, and the backup of a larger one.
func storeCommands(t *testing.T) (commands []storeCommand, small, backup string) {
	t.Helper()
	small, large, backup := t.TempDir(), t.TempDir(), filepath.Join(t.TempDir(), "backup")
	input := sample(t, "large", 1500, 4000)
	oslcd(t, "import", "--data", small, sample(t, "small", 50, 10))
	oslcd(t, "import", "--data", large, input)
	oslcd(t, "backup", "--data", large, backup)
	commands = []storeCommand{
		{"import", small, []string{"import", input}},
		{"restore", small, []string{"restore", "--force", backup}},
		{"compact", large, []string{"compact"}},
	}
	if *kills >= 20 { // it takes too long for make test
		huge := sample(t, "huge", 14000, 4000) // more than one commit takes
		commands = append(commands, storeCommand{"import with a journal", small, []string{"import", huge}})
	}
	return commands, small, backup
}

// prepare gives a machine the store that the command starts from, and returns its data directory.
func (c storeCommand) prepare(t *testing.T, m *machine) string {
	t.Helper()
	top := filepath.Join(m.dir, "var")
	dir := filepath.Join(top, "lib", "data")
	require.NoError(t, os.RemoveAll(top))
	if c.from != "" {
		require.NoError(t, os.CopyFS(dir, os.DirFS(c.from)))
	}
	m.sync(t)
	return dir
}

// in returns the command for a data directory.
func (c storeCommand) in(t *testing.T, dir string) *exec.Cmd {
	command := exec.CommandContext(t.Context(), "oslcd", append([]string{"--data", dir}, c.args...)...)
	command.Stdin = strings.NewReader("a made-up password\n")
	return command
}

func (c storeCommand) run(t *testing.T, dir string) {
	t.Helper()
	output, err := c.in(t, dir).CombinedOutput()
	require.NoError(t, err, "oslcd %v: %s", c.args, output)
}

// crashAfter starts the command, and crashes the machine after a delay or when
// the command has ended. It returns the time that the command took, or 0 if it was interrupted.
func (c storeCommand) crashAfter(t *testing.T, m *machine, dir string, delay time.Duration) (took time.Duration) {
	t.Helper()
	var messages bytes.Buffer
	command := c.in(t, dir)
	command.Stderr = &messages
	require.NoError(t, command.Start())
	began, ended := time.Now(), make(chan struct{})
	go func() {
		defer close(ended)
		if err := command.Wait(); err == nil && !m.off.Load() {
			took = time.Since(began)
		}
	}()
	select {
	case <-ended:
		require.Positive(t, took, "the command failed by itself: %s", &messages)
	case <-time.After(delay):
	}
	m.crash(t, func() {
		_ = command.Process.Kill() // it may have ended
		<-ended
	})
	return took
}

func TestACrashDuringACommandLeavesTheOldStoreOrTheNew(t *testing.T) {
	commands, _, _ := storeCommands(t)
	forEachCrash(t, func(t *testing.T, m *machine) {
		for i, c := range commands {
			t.Run(c.name, func(t *testing.T) { crashDuring(t, m, c, random(i)) })
		}
	})
}

func crashDuring(t *testing.T, m *machine, c storeCommand, delays *rand.Rand) {
	dir := c.prepare(t, m)
	before, began := fingerprint(t, dir), time.Now()
	c.run(t, dir)
	whole := time.Since(began) // only to spread the crashes over
	after, outcomes := fingerprint(t, dir), map[string]int{}
	for interrupted := 0; interrupted < *kills; {
		c.prepare(t, m)
		took := c.crashAfter(t, m, dir, time.Duration(delays.Int64N(int64(whole))))
		ended := took > 0
		if ended {
			whole = took // so that the next crash is in time, however the machine's speed changes
		} else {
			interrupted++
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
}

const lostResult = "the power cut undid what the command had reported as done"

func TestAPowerCutAfterACommandUndoesNothing(t *testing.T) {
	m := machineWithDisk(t)
	commands, small, backup := storeCommands(t)
	newBackup := filepath.Join(m.dir, "var", "backup")
	commands = append(commands,
		storeCommand{"first use", "", []string{"project", "add", "brakes"}},
		storeCommand{"restore into a new directory", "", []string{"restore", backup}},
		storeCommand{"user add", small, []string{"user", "add", "ada", "--role", "admin", "--password-stdin"}},
		storeCommand{"backup", small, []string{"backup", newBackup}},
	)
	for _, c := range commands {
		t.Run(c.name, func(t *testing.T) {
			for range min(*kills, 10) { // the cut always comes at the same point
				dir := c.prepare(t, m)
				result := filepath.Join(dir, "oslcd.db")
				if c.args[0] == "backup" {
					result = newBackup
				}
				c.run(t, dir)
				reported, err := os.ReadFile(result) // from the page cache
				require.NoError(t, err)
				m.crash(t, func() {})
				found, err := os.ReadFile(result)
				require.NoError(t, err, lostResult)
				require.True(t, bytes.Equal(reported, found), lostResult)
				oslcd(t, "check", "--data", dir)
			}
		})
	}
}
