//go:build !race

package compat

import (
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/release"
	"oslcd/internal/testutil/testenv"
)

// A build is a source tree, and the oslcd compiled from it.
type build struct{ root, program string }

func TestReleases(t *testing.T) {
	testenv.Program(t, "go")
	require.NotEmpty(t, release.All)
	for _, r := range release.All {
		t.Run(r.Name, func(t *testing.T) {
			old := buildRelease(t, r)
			today := buildToday(t)
			t.Run("API", func(t *testing.T) { testAPI(t, old, today) })
			t.Run("GoExamples", func(t *testing.T) { testGoExamples(t, old, today) })
			t.Run("CommandLine", func(t *testing.T) { testCommandLine(t, old, today) })
			t.Run("UnfinishedImport", func(t *testing.T) { testUnfinishedImport(t, old, today) })
			t.Run("LaterTypes", func(t *testing.T) { testLaterTypes(t, old, today) })
			for _, kind := range storeKinds {
				t.Run(kind.name, func(t *testing.T) {
					team := newTeam(t, old, kind)
					t.Run("Manual", func(t *testing.T) { testManual(t, r, team, today) })
					t.Run("ReadOnly", func(t *testing.T) { testReadOnlyCommands(t, team, today) })
					if kind.name == "PostgreSQL" {
						t.Run("Nodes", func(t *testing.T) { testNodes(t, team, today) })
					}
					t.Run("Upgrade", func(t *testing.T) { testUpgrade(t, team, today) })
					t.Run("Restore", func(t *testing.T) { testRestore(t, team, today) })
				})
			}
		})
	}
}

func buildRelease(t *testing.T, r release.Release) build {
	t.Helper()
	b := build{root: t.TempDir(), program: filepath.Join(t.TempDir(), "oslcd")}
	err := release.Extract(t.Context(), testenv.Root(), r.Commit, b.root)
	if errors.Is(err, release.ErrNoCommit) {
		testenv.Missing(t, "needs Git and a full clone: "+err.Error())
	}
	require.NoError(t, err)
	require.NoError(t, release.Build(t.Context(), b.root, r.Name, b.program))
	return b
}

// buildToday uses the go command's default settings, and so reuses the packages
// that "go test ./..." has compiled.
func buildToday(t *testing.T) build {
	t.Helper()
	b := build{root: testenv.Root(), program: filepath.Join(t.TempDir(), "oslcd")}
	dependOnFiles(t, b.root)
	runGo(t, b.root, "build", "-buildvcs=false", "-ldflags", "-s -w", "-o", b.program, "./cmd/oslcd")
	return b
}

// dependOnFiles lists every folder of the source tree. "go test" notes that, and
// discards its cached result when a file changes. It does not see what a child
// process reads.
func dependOnFiles(t *testing.T, root string) {
	t.Helper()
	require.NoError(t, filepath.WalkDir(root, func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && slices.Contains([]string{".git", "bin", "data", "dist", "testdata"}, entry.Name()) {
			return filepath.SkipDir
		}
		return err
	}))
}

func runGo(t *testing.T, dir string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "go", args...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOWORK=off")
	output, err := cmd.CombinedOutput()
	require.NoError(t, err, "go %v\n%s", args, output)
	return string(output)
}

// env returns an environment in which "oslcd" is this build, with none of the
// developer's own OSLCD_ settings.
func (b build) env(base []string) []string {
	env := slices.DeleteFunc(slices.Clone(base), func(variable string) bool { return strings.HasPrefix(variable, "OSLCD_") })
	return append(env, "PATH="+filepath.Dir(b.program)+string(os.PathListSeparator)+os.Getenv("PATH"))
}

func (b build) command(args ...string) *exec.Cmd {
	cmd := exec.Command(b.program, args...)
	cmd.Env = b.env(os.Environ())
	return cmd
}

// run runs a command that must succeed, and returns its standard output.
func (b build) run(t *testing.T, args ...string) string {
	t.Helper()
	var messages strings.Builder
	cmd := b.command(args...)
	cmd.Stderr = &messages
	output, err := cmd.Output()
	require.NoError(t, err, "oslcd %v: %s", args, &messages)
	return string(output)
}

// refused runs a command that must fail, and returns what it said.
func (b build) refused(t *testing.T, args ...string) string {
	t.Helper()
	output, err := b.command(args...).CombinedOutput()
	require.Error(t, err, "oslcd %v: %s", args, output)
	return string(output)
}

func readFile(t *testing.T, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	require.NoError(t, err)
	return string(content)
}

// writeFiles writes files into dir, by their paths from there.
func writeFiles(t *testing.T, dir string, files map[string]string) {
	t.Helper()
	for name, content := range files {
		path := filepath.Join(dir, name)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
		require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	}
}
