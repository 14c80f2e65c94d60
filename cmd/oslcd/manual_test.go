package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/testenv"
)

// An example is a command in a "console" block of the manual, and its output.
// There "…" stands for any text.
type example struct{ command, output string }

var consoleBlock = regexp.MustCompile("(?ms)^```console\n(.*?)^```")

func examplesIn(page string) (examples []example) {
	for _, block := range consoleBlock.FindAllStringSubmatch(page, -1) {
		continued := false
		for line := range strings.Lines(block[1]) {
			command, begins := strings.CutPrefix(line, "$ ")
			if begins {
				examples = append(examples, example{})
			}
			if last := &examples[len(examples)-1]; begins || continued {
				last.command += command
				continued = strings.HasSuffix(line, "\\\n") || strings.Count(last.command, "'")%2 == 1
			} else {
				last.output += line
			}
		}
	}
	return examples
}

func (e example) pattern() string {
	lines := strings.NewReplacer("\n…\n", ".*", "…\n", ".*", "\n…", ".*", "…", ".*")
	return `(?s)\A` + lines.Replace(regexp.QuoteMeta(strings.TrimSpace(e.output))) + `\z`
}

// TestTheManualsExamples runs each page's examples in order, beside a new demo server.
func TestTheManualsExamples(t *testing.T) {
	shell := testenv.Program(t, "bash")
	testenv.Program(t, "curl")
	pages, err := filepath.Glob(filepath.Join(testenv.Root(), "docs", "*.md"))
	require.NoError(t, err)
	for i, path := range append([]string{filepath.Join(testenv.Root(), "README.md")}, pages...) {
		page, err := os.ReadFile(path)
		require.NoError(t, err)
		if !consoleBlock.Match(page) {
			require.Positive(t, i, "the README has no examples")
			continue
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			dir := t.TempDir()
			require.NoError(t, os.CopyFS(filepath.Join(dir, "docs", "examples"), os.DirFS(filepath.Join(testenv.Root(), "docs", "examples"))))
			p := start(t, "--demo", "--data", filepath.Join(dir, "data"), "--base-url", "http://"+defaultAddress)
			// curl reads this, and goes to the test's server for the address that the manual names.
			require.NoError(t, os.WriteFile(filepath.Join(dir, ".curlrc"),
				[]byte("silent\nshow-error\nnoproxy = *\nconnect-to = \"::"+strings.TrimPrefix(p.url, "http://")+"\"\n"), 0o600))
			for _, e := range examplesIn(string(page)) {
				command := exec.CommandContext(t.Context(), shell, "-e", "-o", "pipefail", "-c", e.command)
				command.Dir, command.Env = dir, append(os.Environ(), "CURL_HOME="+dir, "LC_ALL=C.UTF-8")
				output, err := command.CombinedOutput()
				require.NoError(t, err, "%s%s", e.command, output)
				assert.Regexp(t, e.pattern(), strings.TrimSpace(strings.ReplaceAll(string(output), "\r\n", "\n")), e.command)
			}
		})
	}
}
