//go:build !race

package compat

import (
	"net/http"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/manualtest"
	"oslcd/rdf"
	"oslcd/vocab"
)

// The users that testdata/team.sh leaves behind.
const (
	admin  = "eve"
	writer = "kim" // in the project hw only
	reader = "ci"  // has a token and no password
)

func passwordOf(user string) string { return "the made-up password of " + user }

// A team is a store that a release has filled, by making the demo and running
// testdata/team.sh, with a record of what the release then said about it.
type team struct {
	old   build
	kind  storeKind
	store store
	dir   string // where the script ran

	outputs   map[string]string   // of listCommands
	responses map[string]response // by URL
}

// listCommands print what is in a store.
var listCommands = []string{
	"check", "export --format nquads", "export --format csv --type requirement",
	"project list", "project workflow hw", "shapes list", "user list", "token list",
}

// pageLinks are the properties that lead from a page to another.
var pageLinks = []rdf.IRI{vocab.OSLC + "nextPage", "http://www.w3.org/ns/ldp#nextPage", trs + "previous"}

const trs = "http://open-services.net/ns/core/trs#"

func newTeam(t *testing.T, old build, kind storeKind) *team {
	t.Helper()
	url := kind.newURL(t)
	shell := manualtest.NewShell(t, old.root)
	shell.Env = old.env(shell.Env)
	tm := &team{
		old: old, kind: kind, store: store{filepath.Join(shell.Dir, "data"), url}, dir: shell.Dir,
		outputs: map[string]string{}, responses: map[string]response{},
	}
	server := old.serve(t, tm.store, "--demo")
	shell.ConnectTo(t, server.url)
	shell.Run(t, readFile(t, "testdata", "team.sh"))

	for _, command := range listCommands {
		tm.outputs[command] = old.run(t, tm.store.args(strings.Fields(command)...)...)
	}
	defect := tm.saved(t, "first")
	for _, url := range []string{defect, defect + "/comments", tm.saved(t, "last") + "/history", "/resources/1/history"} {
		tm.record(t, server, url)
	}
	for _, url := range []string{
		defect + "/history?oslc.pageSize=2",
		"/projects/hw/requirements?oslc.pageSize=3&oslc.orderBy=-dcterms:title",
		"/projects/hw/requirements?oslc.pageSize=3&oslc.searchTerms=housing",
		"/projects/main/changes?oslc.pageSize=10",
		"/trs",
		"/trs/base",
	} {
		require.Greater(t, tm.record(t, server, url), 1, "%s should have several pages", url)
	}
	server.stop()
	return tm
}

// record saves the response for a URL and for the pages that follow it, and
// returns how many pages there were.
func (tm *team) record(t *testing.T, s server, url string) (pages int) {
	t.Helper()
	tm.responses[url] = s.get(t, http.StatusOK, url, nil)
	for _, triple := range tm.responses[url].graph(t) {
		next := triple.Object.Value()
		if slices.Contains(pageLinks, triple.Predicate) && strings.HasPrefix(next, baseURL) {
			return 1 + tm.record(t, s, next)
		}
	}
	return 1
}

// saved returns what the script wrote to name.txt.
func (tm *team) saved(t *testing.T, name string) string {
	t.Helper()
	return strings.TrimSpace(readFile(t, tm.dir, name+".txt"))
}

func (tm *team) backup() string { return filepath.Join(tm.dir, "team.bak") }

// nextURL returns the URL that the next new resource must get.
func (tm *team) nextURL(t *testing.T) string {
	t.Helper()
	prefix, id := path.Split(tm.saved(t, "last"))
	last, err := strconv.Atoi(id)
	require.NoError(t, err)
	return prefix + strconv.Itoa(last+1)
}
