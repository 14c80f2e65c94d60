// Package docs tests the manual against the code.
package docs

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	declaration = regexp.MustCompile(`(?m)^func ((?:Test|Fuzz)\w+)\(\w+ \*testing\.[TF]\)`)
	mention     = regexp.MustCompile(`\b(?:\w+\.)?(?:Test|Fuzz)[A-Z_]\w*`)
	testColumn  = regexp.MustCompile(`\|\s*Tests?\s*\|\s*$`)
)

// declaredTests returns the name of each test in the project, alone and after its folder's.
func declaredTests(t *testing.T) map[string]bool {
	t.Helper()
	declared := map[string]bool{}
	require.NoError(t, filepath.WalkDir("..", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == "node_modules" {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(path, "_test.go") {
			return err
		}
		source, err := os.ReadFile(path)
		for _, match := range declaration.FindAllStringSubmatch(string(source), -1) {
			declared[match[1]], declared[filepath.Base(filepath.Dir(path))+"."+match[1]] = true, true
		}
		return err
	}))
	return declared
}

// unproven returns the tests that a document names in vain, and the rows that
// leave a table's column of tests without one.
func unproven(document string, declared map[string]bool) (found []string) {
	needsTest := false
	for line := range strings.Lines(document) {
		names := mention.FindAllString(line, -1)
		for _, name := range names {
			if !declared[name] {
				found = append(found, name)
			}
		}
		switch {
		case !strings.HasPrefix(line, "|"):
			needsTest = false
		case testColumn.MatchString(line):
			needsTest = true
		case needsTest && names == nil && !strings.HasPrefix(line, "|---"):
			found = append(found, strings.TrimSpace(line))
		}
	}
	return found
}

func TestNamedTestsExist(t *testing.T) {
	document, err := os.ReadFile("integrator/conformance.md")
	require.NoError(t, err)
	assert.Empty(t, unproven(string(document), declaredTests(t)))
}

func TestAMissingTestIsNoticed(t *testing.T) {
	const document = "| Rule | Test |\n|---|---|\n" +
		"| there | `docs.TestNamedTestsExist`, `TestNamedTestsExist` |\n" +
		"| renamed | `docs.TestNamedTests` |\n" +
		"| moved | `rdf.TestNamedTestsExist` |\n" +
		"| bare | none |\n\n" +
		"| Detail | Basis |\n|---|---|\n| needs none | inferred |\n"
	assert.Equal(t, []string{"docs.TestNamedTests", "rdf.TestNamedTestsExist", "| bare | none |"}, unproven(document, declaredTests(t)))
}
