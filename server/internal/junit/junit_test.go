package junit_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/terms"
	"oslcd/internal/testutil/pgtest"
	"oslcd/internal/testutil/testenv"
	"oslcd/server"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

const (
	results = "/projects/main/testResults"
	cases   = "/projects/main/testCases"
	address = results + "/junit"
)

type answer struct {
	Tests, Passed, Failed, Errored, Skipped         int
	NewResults, NewCases, NewLinks, RepeatedReports int
	Created, UnknownRequirements                    []string
}

// post sends a report as curl --data-binary does.
func post(t *testing.T, s *servertest.Server, target, report string, status int) (a answer) {
	t.Helper()
	response := s.Do(http.MethodPost, target, report, "Content-Type", "application/x-www-form-urlencoded").Want(status)
	require.NoError(t, json.Unmarshal([]byte(response.Body), &a))
	return a
}

func reportOf(testCases ...string) string {
	return `<testsuite name="suite">` + strings.Join(testCases, "") + `</testsuite>`
}

func passing(name string) string { return `<testcase classname="c" name="` + name + `"/>` }

func failing(name string) string {
	return `<testcase classname="c" name="` + name + `"><failure message="1 &lt; 2"/></testcase>`
}

func members(s *servertest.Server, collection, where string) []string {
	return servertest.Values(s.Read(servertest.With(collection, "oslc.where", where)), vocab.RDFSMember)
}

const all = `dcterms:title!="none"`

func TestRealReportsGiveTheirTrueCounts(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	for file, want := range map[string][4]int{
		"pytest-subtests": {6, 2, 0, 2}, "surefire": {2, 2, 0, 1}, "surefire-flaky": {1, 0, 0, 0}, "java-pulsar-808": {793, 1, 0, 14},
		"go-subtests": {6, 4, 0, 1}, "go-build-failed": {2, 0, 3, 0}, "jest": {1, 4, 0, 1}, "googletest": {1, 2, 0, 1},
		"phpunit-nested": {10, 2, 0, 0}, "ctest": {2, 2, 0, 3},
	} {
		report := testenv.ReadShared(t, "junit/"+file+".xml")
		a := post(t, s, address+"?build="+file, report, http.StatusCreated)
		assert.Equal(t, want, [4]int{a.Passed, a.Failed, a.Errored, a.Skipped}, file)
		assert.Zero(t, post(t, s, address+"?build="+file, report, http.StatusOK).NewResults, file)
		for i, status := range []string{"passed", "failed", "error", "skipped"} {
			assert.Len(t, members(s, results, `oslcd:build="`+file+`" and oslc_qm:status="`+status+`"`), want[i], file+" "+status)
		}
	}
}

func TestCasesAreRecognisedFromRunToRun(t *testing.T) {
	t.Parallel()
	for name, start := range map[string]func(*testing.T) *servertest.Server{
		"embedded":   func(t *testing.T) *servertest.Server { return servertest.Start(t) },
		"PostgreSQL": func(t *testing.T) *servertest.Server { return servertest.StartNode(t, pgtest.URL(t), server.Options{}) },
	} {
		t.Run(name, func(t *testing.T) {
			s := start(t)
			manual := s.Create("testCases", `<> dcterms:title "By hand" ; oslcd:automatedTest "c::b" .`)
			first := reportOf(failing("a"), passing("a"), passing("b"))
			a := post(t, s, address+"?build=1&release=2.0&environment=Linux", first, http.StatusCreated)
			assert.Equal(t, [3]int{3, 1, 2}, [3]int{a.NewResults, a.NewCases, len(a.Created)})
			assert.Equal(t, answer{Tests: 3, Passed: 2, Failed: 1, RepeatedReports: 1}, post(t, s, address+"?build=1&release=%232&environment=linux", first, http.StatusOK))
			a = post(t, s, address+"?build=2&release=2.0", first, http.StatusCreated)
			assert.Equal(t, [3]int{3, 0, 0}, [3]int{a.NewResults, a.NewCases, len(a.Created)})
			assert.Len(t, members(s, results, `oslc_qm:reportsOnTestCase=<`+manual+`> and oslcd:release{dcterms:title="2.0"}`), 2)

			made := members(s, cases, `oslcd:automatedTest="c::a"`)[0]
			shown := s.Get(made, "Accept", "text/html").Body
			assert.Less(t, strings.Index(shown, ">Failed<"), strings.Index(shown, ">Passed<"), "a failure hides behind no repetition")
			assert.Equal(t, s.URL+"/resources/4", s.Create("testCases", `<> dcterms:title "Next" .`), "the numbers are left alone")

			s.Do(http.MethodDelete, made, "").Want(http.StatusOK)
			assert.Equal(t, 1, post(t, s, address, reportOf(passing("a")), http.StatusCreated).NewCases)
			assert.Zero(t, post(t, s, address+"?build=3", reportOf(passing("a")), http.StatusCreated).NewCases)
		})
	}
}

func TestACaseLinksToTheRequirementsThatItMentions(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.AddProject("vault", catalog.ProjectSettings{})
	s.Import("vault", `ex:hidden a oslc_rm:Requirement ; dcterms:identifier "SEC-1" ; dcterms:title "Hidden" .`)
	turtle := `ex:task a oslc_cm:Task ; dcterms:identifier "T-1" ; dcterms:title "No requirement" .
		ex:old a oslc_rm:Requirement ; dcterms:identifier "N-9" ; oslcd:formerIdentifier "OLD-5" ; dcterms:title "Moved" .`
	for i, identifier := range []string{"SYS-1", "SYS-1.2", "SYS-12", "H-1", "12", "13", "BRAKE"} {
		turtle += fmt.Sprintf(`ex:r%d a oslc_rm:Requirement ; dcterms:identifier %q ; dcterms:title "A need" .`, i, identifier)
	}
	s.Import("main", turtle)
	ci := s.AddUser("ci", access.CanWrite, "main").Server
	byName := map[string]string{
		"stops [SYS-1]": "SYS-1", "test_sys_12_stops": "SYS-12", "TestSYS12Stops": "SYS-12", "SYS-1.2 and SYS-1": "SYS-1.2 SYS-1", "test_SYS_1_2": "SYS-1.2",
		"stops (#12, #13)": "12 13", "TestStop/for_#12": "12", "test_req_12": "12", "OLD-5": "N-9",
		"SYS-1.3": "", "SYS-123": "", "SUBSYS-1": "", "SYS-1a": "", "test_h1_tag": "", "takes 12 s": "", "TestStop/same#12": "",
		"with data set #12": "", "adds [a: 1, #12]": "", "T-1": "", "SEC-1": "", "test_BRAKE": "",
	}
	var tests []string
	for name := range byName {
		tests = append(tests, passing(name))
	}
	for name, properties := range map[string][3]string{
		"listed": {"requirements", "12, BRAKE; sys-1 SEC-1 NONE-1", "12 BRAKE SYS-1"}, "tagged": {"tags", "slow SYS-12 13", "SYS-12"},
		"by URL": {"link", s.URL + "/resources/13", "13"}, "remote": {"verifies", "https://example.org/r/1", "https://example.org/r/1"},
		"timeout": {"request.timeout", "12", ""},
	} {
		byName[name] = properties[2]
		tests = append(tests, fmt.Sprintf(`<testcase classname="c" name=%q><properties><property name=%q value=%q/></properties></testcase>`, name, properties[0], properties[1]))
	}
	assert.Equal(t, []string{"NONE-1", "SEC-1"}, post(t, ci, address, reportOf(tests...), http.StatusCreated).UnknownRequirements)
	linksOf := func(name string) (identifiers []string) {
		for _, link := range servertest.Values(ci.Read(members(ci, cases, `oslcd:automatedTest="c::`+name+`"`)[0]), vocab.QMValidatesRequirement) {
			identifiers = append(identifiers, strings.TrimPrefix(link, s.URL+"/resources/"))
		}
		return identifiers
	}
	for name, want := range byName {
		assert.ElementsMatch(t, strings.Fields(want), linksOf(name), name)
	}

	later := `<testsuite><properties><property name="req" value="13"/></properties>` + passing("OLD-5") + `</testsuite>`
	assert.Equal(t, 1, post(t, ci, address, later, http.StatusCreated).NewLinks)
	assert.ElementsMatch(t, []string{"N-9", "13"}, linksOf("OLD-5"))
}

func formOf(parts ...string) (body string) {
	for i := 0; i < len(parts); i += 2 {
		body += "--part\r\nContent-Disposition: form-data; " + parts[i] + "\r\n\r\n" + parts[i+1] + "\r\n"
	}
	return body + "--part--"
}

func TestARefusedRequestStoresNothing(t *testing.T) {
	t.Parallel()
	s := servertest.StartWith(t, server.Options{Limits: server.Limits{AttachmentBytes: 2048}})
	good := reportOf(passing("a"))
	for _, c := range []struct {
		target, body string
		status       int
		message      string
	}{
		{address + "?release=New", good[:40], 400, "not well-formed"},
		{address, "", 400, "no report"},
		{address + "?biuld=1", good, 400, "no setting"},
		{address + "?time=2999-01-01T00:00:00Z", good, 400, "no time in the past"},
		{address + "?release=New&environment=%2399", good, 400, "names no resource"},
		{address, reportOf(strings.Repeat(passing("a"), 100)), 413, "over the limit"},
		{cases + "/junit", good, 404, "testResults/junit"},
	} {
		assert.Contains(t, s.Do(http.MethodPost, c.target, c.body).Want(c.status).Body, c.message)
	}
	const file, multipart = `name="report"; filename="b.xml"`, "multipart/form-data; boundary=part"
	assert.Contains(t, s.Do(http.MethodPost, address, formOf(file, good, file, "<a/>"), "Content-Type", multipart).Want(http.StatusBadRequest).Body, "b.xml")
	assert.Empty(t, append(members(s, cases, all), members(s, "/projects/main/releases", all)...))

	s.Do(http.MethodPost, address, formOf(file, good, file, good, file, reportOf(failing("a")), `name="build"`, "7"), "Content-Type", multipart).Want(http.StatusCreated)
	assert.Len(t, members(s, results, `oslcd:build="7"`), 2)
	assert.Len(t, members(s, cases, all), 1)
}

func TestAStreamHasItsOwnResultsOfTheSameCases(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	baseline := s.Do(http.MethodPost, "/configurations/main-main/baselines", "").Want(http.StatusCreated).Header.Get("Location")
	stream := s.Turtle(http.MethodPost, baseline+"/streams", `<> dcterms:title "Variant" .`).Want(http.StatusCreated).Header.Get("Location")
	in := s.WithHeaders("Configuration-Context", stream)
	one, other := reportOf(passing("a")), reportOf(failing("a"), failing("b"))
	post(t, s, address, one, http.StatusCreated)
	post(t, in, address, other, http.StatusCreated)
	assert.Len(t, members(s, results, all), 1)
	assert.Len(t, members(in, results, all), 2)

	assert.Equal(t, 1, post(t, in, address, one, http.StatusCreated).NewResults)
	assert.Equal(t, 1, post(t, s, address, other, http.StatusCreated).NewCases)
	assert.ElementsMatch(t, members(s, cases, all), members(in, cases, all))
	post(t, in, address, one, http.StatusOK)
	assert.Contains(t, s.Do(http.MethodPost, address, one, "Configuration-Context", baseline).Body, "baseline")
	assert.Empty(t, members(s.WithHeaders("Configuration-Context", baseline), results, all))
}

func TestResultsDoNotFloodThePages(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	need := s.Create("requirements", `<> dcterms:title "Valve closes" .`)
	s.Create("testCases", `<> dcterms:title "By hand" ; oslc_qm:validatesRequirement <`+need+`> .`)
	var tests []string
	for i := range 60 {
		tests = append(tests, failing(fmt.Sprintf("valve probe%d for #1", i)))
	}
	post(t, s, address, reportOf(tests...), http.StatusCreated)
	page := func(path string) string { return s.Get(path, "Accept", "text/html").Want(http.StatusOK).Body }
	for _, path := range []string{"/", "/search?q=valve", need} {
		assert.Contains(t, page(path), "Valve closes", path)
		assert.Less(t, strings.Count(page(path), "probe"), 30, path)
	}
	assert.Contains(t, page(need), "By hand")
	for path, want := range map[string]string{need: "Automated test cases", "/search?q=valve": "Test results"} {
		before, _, found := strings.Cut(page(path), want+` <span class="muted">60<`)
		require.True(t, found, path)
		link, _, _ := strings.Cut(before[strings.LastIndex(before, `href="`)+len(`href="`):], `"`)
		assert.GreaterOrEqual(t, strings.Count(page(strings.ReplaceAll(link, "&amp;", "&")), "probe"), 30, link)
	}
	head, rows, _ := strings.Cut(page(results), "</thead>")
	row, _, _ := strings.Cut(rows, "</tr>")
	assert.Equal(t, strings.Count(head, "</th>")+strings.Count(head, `<td class="tick">`), strings.Count(row, "</td>"), "each cell of the list has its heading")
	result := members(s, results, all)[0]
	assert.Contains(t, page(result), "<pre>1 &lt; 2</pre>")
	assert.Equal(t, []string{"failed"}, servertest.Values(s.Read(result), terms.QMStatus))
}
