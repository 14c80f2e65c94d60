//go:build !race

package compat

import (
	"net/http"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/rdftest"
	"oslcd/internal/testutil/testenv"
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

const typePrefixes = `@prefix ex: <https://example.org/ns#> . @prefix oslc: <http://open-services.net/ns/core#> .
	@prefix qm: <http://open-services.net/ns/qm#> . @prefix oslcd: <urn:oslcd:vocab#> . @prefix dcterms: <http://purl.org/dc/terms/> .
	@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> . `

// A typeSetup is what a team did with the release about types that were built in later.
type typeSetup struct {
	shapes, data string
	posts        map[string]string // a body that each collection took
	results      string            // the collection of test results afterwards
}

// testLaterTypes requires that such stores keep their URLs, resources and rules, and take test reports.
func testLaterTypes(t *testing.T, old, today build) {
	const titled = `<> dcterms:title "A" .`
	for name, setup := range map[string]func(*testing.T) typeSetup{
		"PublishedShapes": func(t *testing.T) typeSetup {
			return typeSetup{shapes: testenv.ReadShared(t, "oslc/quality-management-shapes.ttl"), results: "testResults", posts: map[string]string{
				"testCases": titled, "testPlans": titled, "testScripts": titled,
				"testResults": `<> dcterms:title "A" ; qm:status "ok" ; qm:reportsOnTestCase ex:case .`, "testExecutionRecords": `<> dcterms:title "A" ; qm:runsTestCase ex:case .`,
			}}
		},
		"OwnShapes": func(*testing.T) typeSetup {
			return typeSetup{results: "outcomes", shapes: typePrefixes + `
				[] a oslc:ResourceShape ; oslc:describes qm:TestResult ; oslcd:collection "outcomes" ;
					oslc:property [ oslc:propertyDefinition ex:status ], [ oslc:propertyDefinition oslcd:build ; oslc:valueType xsd:integer ] .
				ex:Smoke rdfs:subClassOf qm:TestCase .
				[] a oslc:ResourceShape ; oslc:describes ex:Smoke ; oslc:property [ oslc:propertyDefinition qm:usesTestScript ; oslc:valueType xsd:string ] .`,
				posts: map[string]string{"outcomes": `<> ex:status 1, 2 ; oslcd:build 7 .`, "smokes": `<> dcterms:title "A" ; qm:usesTestScript "run.sh" .`}}
		},
		"SameNames": func(*testing.T) typeSetup {
			return typeSetup{results: "testResults2", shapes: typePrefixes + `
				[] a oslc:ResourceShape ; oslc:describes ex:Note, ex:Heading, ex:TestCase . [] a oslc:ResourceShape ; oslc:describes ex:Run ; oslcd:collection "testResults" .`,
				posts: map[string]string{"notes": `<> a ex:Note .`, "headings": `<> a ex:Heading .`, "testCases": `<> a ex:TestCase .`, "testResults": `<> a ex:Run .`}}
		},
		"NoShapes": func(*testing.T) typeSetup {
			return typeSetup{results: "testResults", data: typePrefixes + `ex:case a qm:TestCase ; dcterms:title "Kept" . ex:result a qm:TestResult ; qm:status ex:ok, "ok" .`,
				posts: map[string]string{"changes": `<> a <http://open-services.net/ns/cm#ChangeRequest>, qm:TestCase ; dcterms:title "A" .`}}
		},
	} {
		t.Run(name, func(t *testing.T) { checkLaterTypes(t, old, today, setup(t)) })
	}
}

func checkLaterTypes(t *testing.T, old, today build, setup typeSetup) {
	s, dir, anonymous := store{dir: t.TempDir()}, t.TempDir(), headers{"Authorization": ""}
	writeFiles(t, dir, map[string]string{"shapes.ttl": setup.shapes, "data.ttl": setup.data, "report.xml": `<testsuite><testcase name="a"/></testsuite>`})
	prepare := s.args("shapes", "add", filepath.Join(dir, "shapes.ttl"))
	if setup.shapes == "" {
		prepare = s.args("import", filepath.Join(dir, "data.ttl"))
	}
	old.run(t, prepare...)
	before, responses := old.serve(t, s), map[string]response{}
	for collection, body := range setup.posts {
		list := "/projects/main/" + collection
		created := before.request(t, http.StatusCreated, http.MethodPost, list, typePrefixes+body, anonymous).header.Get("Location")
		responses[created], responses[list] = before.get(t, http.StatusOK, created, anonymous), before.get(t, http.StatusOK, list, anonymous)
	}
	before.stop()
	types, exported := old.run(t, s.args("shapes", "list")...), old.run(t, s.args("export", "--format", "ntriples")...)

	checkTypes(t, types, today.run(t, s.args("shapes", "list")...))
	assert.ElementsMatch(t, strings.Split(exported, "\n"), strings.Split(today.run(t, s.args("export", "--format", "ntriples")...), "\n"))
	after := today.serve(t, s)
	for url, want := range responses {
		assert.Subset(t, after.get(t, http.StatusOK, url, anonymous).graph(t), want.graph(t), url)
	}
	for collection, body := range setup.posts {
		after.request(t, http.StatusCreated, http.MethodPost, "/projects/main/"+collection, typePrefixes+body, anonymous)
	}
	after.get(t, http.StatusOK, "/api/openapi.json", headers{"Authorization": "", "Accept": "application/json"})
	after.stop()
	today.run(t, prepare...) // as a script that sets the store up does again
	assert.Contains(t, today.run(t, s.args("import", filepath.Join(dir, "report.xml"), "--format", "junit")...), "added 1 result, 1 test case")
	after = today.serve(t, s)
	assert.Contains(t, after.get(t, http.StatusOK, "/projects/main/"+setup.results, anonymous).body, "TR-")
	after.get(t, http.StatusOK, "/projects/main", headers{"Authorization": "", "Accept": "text/html"})
}
