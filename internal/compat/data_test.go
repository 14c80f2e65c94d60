//go:build !race

package compat

import (
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/rdftest"
	"oslcd/rdf"
	"oslcd/vocab"
)

// testUpgrade opens the team's own store with today's build, and writes to it.
func testUpgrade(t *testing.T, tm *team, today build) {
	checkOutputs(t, tm, today, tm.store)
	if tm.store.url != "" {
		newNode := store{t.TempDir(), tm.store.url}
		checkOutputs(t, tm, today, newNode)
	}
	checkServer(t, tm, today, tm.store)
}

// testRestore has today's build restore the release's backup into a new store.
func testRestore(t *testing.T, tm *team, today build) {
	s := store{t.TempDir(), tm.kind.newURL(t)}
	today.run(t, s.args("restore", tm.backup())...)
	checkOutputs(t, tm, today, s)
	checkServer(t, tm, today, s)
}

// checkOutputs requires that each of listCommands prints what the release printed.
func checkOutputs(t *testing.T, tm *team, today build, s store) {
	t.Helper()
	for _, command := range listCommands {
		want, got := tm.outputs[command], today.run(t, s.args(strings.Fields(command)...)...)
		if command == "shapes list" {
			checkTypes(t, want, got)
		} else {
			assert.Equal(t, want, got, "oslcd "+command)
		}
	}
}

// checkTypes requires each type that the release listed, in the same collection. A later release may add built-in types and properties.
func checkTypes(t *testing.T, want, got string) {
	t.Helper()
	counts := func(table string) map[[2]string]int {
		found := map[[2]string]int{}
		for line := range strings.Lines(table) {
			cells := strings.Fields(line)
			require.Len(t, cells, 3)
			found[[2]string(cells)], _ = strconv.Atoi(cells[2]) // 0 for the heading
		}
		return found
	}
	present := counts(got)
	for row, count := range counts(want) {
		require.Contains(t, present, row)
		assert.GreaterOrEqual(t, present[row], count, "the properties of %s", row)
	}
}

func checkServer(t *testing.T, tm *team, today build, s store) {
	t.Helper()
	server := today.serve(t, s)
	for url, want := range tm.responses {
		checkSameResponse(t, url, want.graph(t), server.get(t, http.StatusOK, url, nil).graph(t))
	}
	server.get(t, http.StatusGone, tm.saved(t, "deleted"), nil)
	checkCredentials(t, tm, server)
	checkWrites(t, tm, server)
	server.stop()
	today.run(t, s.args("check")...)
	assert.Contains(t, tm.old.refused(t, s.args("check")...), "Use a newer oslcd")
}

// checkSameResponse requires the same graph, with one exception. Release 1 gave
// the last page of a history no oslc:ResponseInfo, which OSLC Core requires of
// every page, so that triple may have been added.
func checkSameResponse(t *testing.T, url string, want, got rdf.Graph) {
	t.Helper()
	info := rdf.Triple{Subject: rdf.IRI(url).Term(), Predicate: vocab.RDFType, Object: rdf.IRI(vocab.OSLC + "ResponseInfo").Term()}
	if strings.Contains(url, "/history?") && !slices.Contains(want, info) {
		got = slices.DeleteFunc(got, func(triple rdf.Triple) bool { return triple == info })
	}
	rdftest.Same(t, want, got, url)
}

// checkCredentials requires that passwords, tokens and sessions allow what they
// did, and no more.
func checkCredentials(t *testing.T, tm *team, s server) {
	t.Helper()
	defect := tm.saved(t, "first")
	asWriter := headers{"Authorization": basicAuth(writer, passwordOf(writer))}
	asReader := headers{"Authorization": "Bearer " + tm.saved(t, "reader-token")}
	anonymous := headers{"Authorization": ""}
	s.get(t, http.StatusOK, defect, asWriter)
	s.get(t, http.StatusNotFound, "/resources/1", asWriter)
	s.get(t, http.StatusOK, defect, asReader)
	s.request(t, http.StatusForbidden, http.MethodDelete, defect, "", asReader)
	s.get(t, http.StatusOK, tm.saved(t, "last"), anonymous) // in the public project
	s.get(t, http.StatusUnauthorized, defect, anonymous)
	s.get(t, http.StatusUnauthorized, defect, headers{"Authorization": basicAuth(writer, "a password that is replaced")})
	s.get(t, http.StatusUnauthorized, defect, headers{"Authorization": "Bearer " + tm.saved(t, "removed-token")})

	session, err := http.ParseSetCookie(tm.responses[defect].header.Get("Set-Cookie"))
	require.NoError(t, err)
	s.get(t, http.StatusOK, defect, headers{"Authorization": "", "Cookie": session.Name + "=" + session.Value})
}

// checkWrites requires that the release's ETags work in If-Match, that new resources
// follow the release's numbering, shapes and workflow, and that the feed continues
// from the release's last event. In If-None-Match an old ETag need not match: the
// client then gets the whole resource, which is always correct.
func checkWrites(t *testing.T, tm *team, s server) {
	t.Helper()
	const titled = `<> <http://purl.org/dc/terms/title> "After the upgrade" .`
	defect := tm.saved(t, "first")
	etag := tm.responses[defect].header.Get("ETag")
	require.NotEmpty(t, etag)
	title := defect + "?oslc.properties=dcterms:title"
	s.request(t, http.StatusPreconditionFailed, http.MethodPut, title, titled, headers{"If-Match": tm.saved(t, "stale-etag")})
	s.request(t, http.StatusOK, http.MethodPut, title, titled, headers{"If-Match": etag})
	s.request(t, http.StatusPreconditionFailed, http.MethodPut, title, titled, headers{"If-Match": etag})

	created := s.request(t, http.StatusCreated, http.MethodPost, "/projects/hw/defects", titled, nil)
	assert.Equal(t, tm.nextURL(t), created.header.Get("Location"))
	assert.Contains(t, created.body, `"Triage"`, "the first status of the project's workflow")
	hazard := s.request(t, http.StatusCreated, http.MethodPost, "/projects/hw/hazards", titled, nil)

	cutoff := tm.responses["/trs/base"].graph(t).Object(rdf.IRI(baseURL+"/trs/base").Term(), trs+"cutoffEvent")
	assert.Equal(t, []string{defect, tm.nextURL(t), hazard.header.Get("Location")}, changedSince(t, s, cutoff))
}

// changedSince returns the resources of the feed's events after one, oldest first.
func changedSince(t *testing.T, s server, position rdf.Term) (changed []string) {
	t.Helper()
	feed := s.get(t, http.StatusOK, "/trs", nil).graph(t)
	order := func(event rdf.Term) int {
		n, err := strconv.Atoi(feed.Object(event, trs+"order").Value())
		require.NoError(t, err, "the feed has no event %s", event)
		return n
	}
	var events []rdf.Term
	for _, triple := range feed {
		if triple.Predicate == trs+"change" && order(triple.Object) > order(position) {
			events = append(events, triple.Object)
		}
	}
	slices.SortFunc(events, func(a, b rdf.Term) int { return order(a) - order(b) })
	for _, event := range events {
		changed = append(changed, feed.Object(event, trs+"changed").Value())
	}
	return changed
}
