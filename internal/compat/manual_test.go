//go:build !race

package compat

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/manualtest"
	"oslcd/internal/testutil/release"
)

// A correction is an example of a release's manual that shows a wrong result,
// which has been fixed since. Any other difference from the manual is a break.
type correction struct {
	release, page string
	command       string // a part of the example's command
	output        string // the right output, with "…" for any text
	reason        string
}

// No example has needed a correction so far.
var corrections []correction

// teamUsers matches the rows that the team adds to the output of "oslcd user list".
var teamUsers = regexp.MustCompile(`(?m)\n(` + admin + `|` + writer + `|` + reader + `)  .*$`)

// testManual runs each page of the release's manual against today's build, on a
// copy of the team's data. The manual assumes the demo alone, so three things are
// adjusted: curl signs in as the team's administrator, the first new resource has
// a later number, and the list of users is compared without the team's.
func testManual(t *testing.T, r release.Release, tm *team, today build) {
	renumber := strings.NewReplacer(tm.saved(t, "first"), tm.nextURL(t))
	for _, page := range manualtest.Pages(t, tm.old.root) {
		t.Run(page.Name, func(t *testing.T) {
			shell := manualtest.NewShell(t, tm.old.root)
			shell.Env = today.env(shell.Env)
			server := today.serve(t, tm.copyStore(t, filepath.Join(shell.Dir, "data")))
			shell.ConnectTo(t, server.url, `user = "`+admin+":"+passwordOf(admin)+`"`)
			for _, example := range page.Examples {
				example.Command, example.Output = renumber.Replace(example.Command), renumber.Replace(example.Output)
				note := example.Command
				i := slices.IndexFunc(corrections, func(c correction) bool {
					return c.release == r.Name && c.page == page.Name && strings.Contains(example.Command, c.command)
				})
				if i >= 0 {
					example.Output = corrections[i].output
					note += "corrected, because " + corrections[i].reason
				}
				output := shell.Run(t, example.Command)
				if strings.HasPrefix(example.Command, "oslcd user list") {
					output = teamUsers.ReplaceAllString(output, "")
				}
				assert.Regexp(t, example.Pattern(), output, note)
			}
		})
	}
}

// copyStore returns a copy of the team's store, in dir. Today's build has no part
// in making it: the release restores its own backup into PostgreSQL.
func (tm *team) copyStore(t *testing.T, dir string) store {
	t.Helper()
	s := store{dir, tm.kind.newURL(t)}
	if s.url == "" {
		require.NoError(t, os.CopyFS(dir, os.DirFS(tm.store.dir)))
	} else {
		tm.old.run(t, s.args("restore", tm.backup())...)
	}
	return s
}
