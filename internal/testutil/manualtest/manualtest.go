// Package manualtest runs the "console" blocks of the manual as tests.
package manualtest

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/testenv"
)

// An Example is a command in a "console" block, and the output that the manual
// shows for it. In the output, "…" stands for any text.
type Example struct{ Command, Output string }

// A Page is a Markdown file that has examples. They depend on one another, so
// they must run in order.
type Page struct {
	Name     string // such as "query.md"
	Examples []Example
}

// Pages returns the pages that have examples, from the README and the docs
// folder of the source tree at root.
func Pages(t *testing.T, root string) []Page {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	require.NoError(t, err)
	grouped, err := filepath.Glob(filepath.Join(root, "docs", "*", "*.md"))
	require.NoError(t, err)
	var pages []Page
	for _, path := range slices.Concat([]string{filepath.Join(root, "README.md")}, paths, grouped) {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		examples := parseExamples(string(text))
		if len(examples) > 0 {
			pages = append(pages, Page{Name: filepath.Base(path), Examples: examples})
		}
	}
	require.NotEmpty(t, pages, "the manual has no examples")
	require.Equal(t, "README.md", pages[0].Name, "the README has no examples")
	return pages
}

var consoleBlock = regexp.MustCompile("(?ms)^```console\n(.*?)^```")

// parseExamples reads a page's blocks. A command begins with "$ ", and goes on
// to the next line after a backslash or inside single quotes.
func parseExamples(page string) (examples []Example) {
	for _, block := range consoleBlock.FindAllStringSubmatch(page, -1) {
		continued := false
		for line := range strings.Lines(block[1]) {
			command, begins := strings.CutPrefix(line, "$ ")
			if begins {
				examples = append(examples, Example{})
			}
			last := &examples[len(examples)-1]
			if begins || continued {
				last.Command += command
				continued = strings.HasSuffix(line, "\\\n") || strings.Count(last.Command, "'")%2 == 1
			} else {
				last.Output += line
			}
		}
	}
	return examples
}

// Pattern returns a regular expression for the output that the example allows.
func (e Example) Pattern() string {
	wildcards := strings.NewReplacer("\n…\n", ".*", "…\n", ".*", "\n…", ".*", "…", ".*")
	return `(?s)\A` + wildcards.Replace(regexp.QuoteMeta(strings.TrimSpace(e.Output))) + `\z`
}

// A Shell runs commands as a reader of the manual would, with bash and curl.
type Shell struct {
	Dir string   // the working directory
	Env []string // the commands' environment

	bash string
}

// NewShell returns a shell in a new folder, which has a copy of docs/examples
// from the source tree at root.
func NewShell(t *testing.T, root string) *Shell {
	t.Helper()
	bash := testenv.Program(t, "bash")
	testenv.Program(t, "curl")
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(filepath.Join(dir, "docs", "examples"), os.DirFS(filepath.Join(root, "docs", "examples"))))
	return &Shell{Dir: dir, Env: append(os.Environ(), "CURL_HOME="+dir, "LC_ALL=C.UTF-8"), bash: bash}
}

// ConnectTo makes curl send every request to the server at url, whatever address
// the manual names. Each of options is a further line of curl's configuration.
func (s *Shell) ConnectTo(t *testing.T, url string, options ...string) {
	t.Helper()
	config := "silent\nshow-error\nnoproxy = *\nconnect-to = \"::" + strings.TrimPrefix(url, "http://") + "\"\n"
	config += strings.Join(options, "\n") + "\n"
	require.NoError(t, os.WriteFile(filepath.Join(s.Dir, ".curlrc"), []byte(config), 0o600))
}

// Run runs a command, which must succeed, and returns its standard output and
// standard error together, in the form that [Example.Pattern] matches.
func (s *Shell) Run(t *testing.T, command string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), s.bash, "-e", "-o", "pipefail", "-c", command)
	cmd.Dir, cmd.Env = s.Dir, s.Env
	output, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s\n%s", command, output)
	return strings.TrimSpace(strings.ReplaceAll(string(output), "\r\n", "\n"))
}
