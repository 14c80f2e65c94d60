package main

import (
	"maps"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/testenv"
)

var (
	link     = regexp.MustCompile(`\]\(([^):]+)\)`)
	codeSpan = regexp.MustCompile("`[^`\n]+`")
	heading  = regexp.MustCompile(`(?m)^#+ (.+)$`)
	notInURL = regexp.MustCompile(`[^\w -]`)
)

// deadLinks returns the links of the pages that lead to no file, folder or heading among files.
func deadLinks(files map[string][]byte) (dead []string) {
	targets := map[string]bool{}
	for name, content := range files {
		targets[name], targets[path.Dir(name)] = true, true
		for _, title := range heading.FindAllStringSubmatch(string(content), -1) {
			targets[name+"#"+strings.ReplaceAll(notInURL.ReplaceAllString(strings.ToLower(title[1]), ""), " ", "-")] = true
		}
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if path.Ext(name) != ".md" {
			continue
		}
		for _, found := range link.FindAllStringSubmatch(codeSpan.ReplaceAllString(string(files[name]), ""), -1) {
			target := path.Join(path.Dir(name), found[1])
			if strings.HasPrefix(found[1], "#") {
				target = name + found[1]
			}
			if !targets[target] {
				dead = append(dead, name+": "+found[1])
			}
		}
	}
	return dead
}

func TestTheManualHasNoDeadLinksInAnArchive(t *testing.T) {
	files, err := manual(os.DirFS(testenv.Root()))
	require.NoError(t, err)
	assert.Empty(t, deadLinks(files))

	files["docs/new.md"] = []byte("# CM 1.0\n[a](#cm-10) [b](#cm) [c](../go.mod) [d](../shapes) [e](https://example.org)")
	assert.Equal(t, []string{"docs/new.md: #cm", "docs/new.md: ../go.mod"}, deadLinks(files))
}
