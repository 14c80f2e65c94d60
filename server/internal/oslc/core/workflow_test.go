package core_test

import (
	"net/http"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/internal/testutil/testenv"
	"oslcd/rdf"
	"oslcd/server"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

const (
	actionStart     rdf.IRI = vocab.CM + "actionStartWorking"
	actionResolve   rdf.IRI = vocab.CM + "actionResolve"
	actionDuplicate rdf.IRI = vocab.CM + "actionResolveAsDuplicate"
	actionClose     rdf.IRI = vocab.CM + "actionClose"
	actionReopen    rdf.IRI = vocab.CM + "actionReopen"
	actionApprove   rdf.IRI = vocab.Own + "actionApprove"
	actionReview    rdf.IRI = vocab.Own + "actionReview"
	actionVerify    rdf.IRI = vocab.Own + "actionVerify"
)

// valueOf returns the text of the value that the resource at a URL has for a property, or "".
func valueOf(s *servertest.Server, url string, property rdf.IRI) string {
	return s.Read(url).Object(rdf.IRI(url).Term(), property).Value()
}

// truePredicates returns the local names of the predicates that are true.
func truePredicates(g rdf.Graph) string {
	var names []string
	for _, p := range shapes.PredicateProperties {
		if slices.Equal(servertest.Values(g, p.Property), []string{"true"}) && p.Property != vocab.CMInProgress2 {
			names = append(names, naming.LocalName(p.Property))
		}
	}
	return strings.Join(names, " ")
}

func offered(g rdf.Graph) string {
	var names []string
	for _, t := range g {
		if name, ok := strings.CutPrefix(naming.LocalName(t.Predicate), "action"); ok {
			names = append(names, name)
		}
	}
	return strings.Join(names, " ")
}

// act takes an action by the link that the resource has for it.
func act(s *servertest.Server, url string, action rdf.IRI) *servertest.Response {
	return s.Do(http.MethodPut, valueOf(s, url, action), "", "Accept", "text/turtle")
}

func where(s *servertest.Server, base, condition string) string {
	return identifiersIn(s.Read(servertest.With(base, "oslc.where", condition, "oslc.select", "dcterms:identifier")))
}

// workedExample returns the nth change request that the proposal on state
// transitions prints in full. It is about the resource at url.
func workedExample(t *testing.T, n int, url string) string {
	const start, end = "<oslc_cm:ChangeRequest\n", "</oslc_cm:ChangeRequest>"
	text := strings.ReplaceAll(testenv.ReadShared(t, "specs/cm-state-transitions.txt"), "\r", "")
	example, _, _ := strings.Cut(strings.Split(text, start)[n], end)
	return strings.ReplaceAll(start+example+end, "http://example.com/bugs/2314", url)
}

// assertLooksLike checks that a resource has all that an example shows. The names of its
// actions and its identifier are the server's to choose.
func assertLooksLike(t *testing.T, s *servertest.Server, url string, n int) {
	t.Helper()
	example := strings.ReplaceAll(workedExample(t, n, url), terms.CMDraft, vocab.CM)
	want, err := rdf.ReadGraph(strings.NewReader(example), rdf.RDFXML, rdf.ReadOptions{})
	require.NoError(t, err)
	require.Greater(t, len(want), 4)
	got := s.Read(url)
	for _, triple := range want {
		if values := servertest.Values(got, triple.Predicate); strings.Contains(string(triple.Predicate), "#action") || triple.Predicate == vocab.DCIdentifier {
			assert.Len(t, values, 1, triple.Predicate)
		} else {
			assert.Equal(t, []string{triple.Object.Value()}, values, triple.Predicate)
		}
	}
}

func TestTheWorkedExampleOfStartingWork(t *testing.T) {
	s := servertest.Start(t)
	url := sendAs(s, http.MethodPost, changesPath, "application/rdf+xml", workedExample(t, 1, "")).Want(http.StatusCreated).Header.Get("Location")
	assertLooksLike(t, s, url, 1)
	sendAs(s, http.MethodPut, valueOf(s, url, actionStart), "application/rdf+xml", workedExample(t, 1, url), "If-Match", tagOf(s, url)).Want(http.StatusOK)
	assertLooksLike(t, s, url, 2)
	assert.Empty(t, valueOf(s, url, actionStart))
}

func TestTheWorkedExampleOfADuplicate(t *testing.T) {
	s := servertest.Start(t)
	url := sendAs(s, http.MethodPost, changesPath, "application/rdf+xml", workedExample(t, 3, "")).Want(http.StatusCreated).Header.Get("Location")
	assertLooksLike(t, s, url, 3)
	body := strings.Replace(workedExample(t, 3, url), "<dc:title>", `<oslc_cm:duplicateOf rdf:resource="http://example.com/bugs/2352"/><dc:title>`, 1)
	sendAs(s, http.MethodPut, valueOf(s, url, actionDuplicate), "application/rdf+xml", body, "If-Match", tagOf(s, url)).Want(http.StatusOK)
	assertLooksLike(t, s, url, 4)
}

func TestPredicatesAndActionsFollowEachStep(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("defects", `<> dcterms:title "Drips" ; oslc_cm:status "submitted" .`)
	g := s.Read(url)
	assert.Equal(t, "open", truePredicates(g))
	assert.Equal(t, "StartWorking Resolve ResolveAsDuplicate Close Approve Review", offered(g))
	for _, step := range []struct {
		action                                 rdf.IRI
		status, state, truePredicates, offered string
	}{
		{actionApprove, "Open", "Approved", "open approved", "StartWorking Resolve ResolveAsDuplicate Close Review"},
		{actionReview, "Open", "Reviewed", "open approved reviewed", "StartWorking Resolve ResolveAsDuplicate Close"},
		{actionStart, "In Progress", "Inprogress", "open inProgress approved reviewed", "StopWorking Resolve ResolveAsDuplicate Close"},
		{actionResolve, "Resolved", "Fixed", "fixed approved reviewed", "ResolveAsDuplicate Close Reopen Verify"},
		{actionVerify, "Resolved", "Verified", "fixed approved reviewed verified", "ResolveAsDuplicate Close Reopen"},
		{actionClose, "Closed", "Closed", "fixed closed approved reviewed verified", "Reopen"},
		{actionReopen, "Open", "Reviewed", "open approved reviewed", "StartWorking Resolve ResolveAsDuplicate Close"},
	} {
		g = act(s, url, step.action).Want(http.StatusOK).Graph()
		assert.Equal(t, []string{step.status}, servertest.Values(g, vocab.CMStatus))
		assert.Equal(t, []string{vocab.CM + step.state}, servertest.Values(g, vocab.CMState))
		assert.Equal(t, step.truePredicates, truePredicates(g))
		assert.Equal(t, step.offered, offered(g))
		assert.Equal(t, servertest.Values(g, vocab.CMInProgress), servertest.Values(g, vocab.CMInProgress2))
		assert.Equal(t, step.status == "Closed", len(servertest.Values(g, vocab.CMCloseDate)) == 1)
		for _, p := range shapes.PredicateProperties {
			truth := servertest.Values(g, p.Property)
			require.Len(t, truth, 1)
			assert.Equal(t, "1", where(s, changesPath, "oslc_cm:"+naming.LocalName(p.Property)+"="+truth[0]), p.Property)
			assert.Empty(t, where(s, changesPath, "oslc_cm:"+naming.LocalName(p.Property)+"!="+truth[0]), p.Property)
		}
	}
}

func TestPredicatesAndActionsAreIgnoredInAWholeWriteAndRefusedInAPartialOne(t *testing.T) {
	s := servertest.Start(t)
	const claims = `<> dcterms:title "A" ; oslc_cm:closed true ; oslc_cm:fixed true ; oslc_cm:actionReopen ex:x ; oslc_cm:state oslc_cm:Closed .`
	url := s.Create("changes", claims)
	tag := tagOf(s, url)
	g := s.Turtle(http.MethodPut, url, claims, "If-Match", tag).Want(http.StatusOK).Graph()
	assert.Equal(t, "open", truePredicates(g))
	assert.Empty(t, servertest.Values(g, actionReopen))
	for _, name := range []string{"oslc_cm:closed", "oslc_cm:inprogress", "oslc_cm:actionReopen", "oslc_cm:state", "oslc_cm:closeDate"} {
		for _, r := range []*servertest.Response{
			s.Turtle(http.MethodPut, url+"?oslc.properties="+name, claims, "If-Match", tag),
			mergePatch(s, url, `{"`+name+`": true}`), sparqlPatch(s, url, `INSERT DATA { <> `+name+` true }`),
		} {
			assert.Contains(t, messageOf(t, r.Want(http.StatusConflict)), name+" is set by the server")
		}
	}
	assert.Equal(t, tag, tagOf(s, url))
}

func TestAnActionUpdatesAndMovesAsOne(t *testing.T) {
	s := servertest.Start(t)
	for name, send := range map[string]func(action, tag string) *servertest.Response{
		"PUT": func(action, tag string) *servertest.Response {
			return s.Turtle(http.MethodPut, action, `<> dcterms:title "A" ; dcterms:subject "done" .`, "If-Match", tag)
		},
		"partial PUT by POST": func(action, tag string) *servertest.Response {
			return s.Turtle(http.MethodPost, action+"?oslc.properties=dcterms:subject", `<> dcterms:subject "done" .`, "If-Match", tag, "X-HTTP-Method-Override", "PUT")
		},
		"merge patch": func(action, tag string) *servertest.Response {
			return mergePatch(s, action, `{"dcterms:subject": ["done"]}`, "If-Match", tag)
		},
		"SPARQL by POST": func(action, tag string) *servertest.Response {
			return sendAs(s, http.MethodPost, action, "application/sparql-update", `INSERT DATA { <> dcterms:subject "done" }`, "If-Match", tag, "X-HTTP-Method-Override", "PATCH")
		},
	} {
		url := s.Create("changes", `<> dcterms:title "A" .`)
		action, tag := valueOf(s, url, actionResolve), tagOf(s, url)
		send(action, `"stale"`).Want(http.StatusPreconditionFailed)
		r := send(action, tag).Want(http.StatusOK)
		assert.Equal(t, url, r.Header.Get("Content-Location"), name)
		assert.Equal(t, "fixed", truePredicates(r.Graph()), name)
		assert.Equal(t, "done", valueOf(s, url, vocab.DCSubject), name)
		assert.Len(t, servertest.Values(s.Read(url+"/history"), vocab.OwnVersion), 2, name)
	}
}

func TestAnEmptyBodyJustActs(t *testing.T) {
	s := servertest.Start(t)
	for _, request := range [][]string{
		{http.MethodPut, ""}, {http.MethodPatch, " \n"}, {http.MethodPost, "", "X-HTTP-Method-Override", "PATCH"},
		{http.MethodPut, "{}", "Content-Type", "application/json"}, {http.MethodPatch, "{}", "Content-Type", "application/merge-patch+json"},
	} {
		url := s.Create("changes", `<> dcterms:title "A" ; ex:kept 1 .`)
		g := s.WithHeaders(asCore2...).Do(request[0], valueOf(s, url, actionStart), request[1], request[2:]...).Want(http.StatusOK).Graph()
		assert.Equal(t, "open inProgress", truePredicates(g), request)
		assert.Equal(t, []string{"1"}, servertest.Values(g, servertest.Example+"kept"), request)
	}
}

func TestAnActionTakesNoOtherMethod(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("changes", `<> dcterms:title "A" .`)
	action, tag := valueOf(s, url, actionClose), tagOf(s, url)
	for _, method := range []string{http.MethodGet, http.MethodHead, http.MethodPost, http.MethodDelete} {
		assert.Equal(t, "OPTIONS, PATCH, PUT", s.Do(method, action, "", asCore2...).Want(http.StatusMethodNotAllowed).Header.Get("Allow"))
	}
	s.Do(http.MethodPost, action, "", "X-HTTP-Method-Override", "DELETE").Want(http.StatusMethodNotAllowed)
	s.Do(http.MethodGet, action, "", "X-HTTP-Method-Override", "PUT").Want(http.StatusMethodNotAllowed)
	assert.Contains(t, s.Do(http.MethodOptions, action, "", asCore2...).Want(http.StatusOK).Header.Get("Accept-Patch"), "merge-patch")
	s.Do(http.MethodPut, url+"/actions/fly", "", asCore2...).Want(http.StatusNotFound)
	s.Do(http.MethodPut, s.Create("requirements", `<> dcterms:title "R" .`)+"/actions/close", "", asCore2...).Want(http.StatusNotFound)
	reader := s.AddUser("rita", access.CanRead)
	reader.Do(http.MethodPut, action, "", asCore2...).Want(http.StatusForbidden)
	assert.Equal(t, tag, tagOf(reader.Server, url))
}

func TestAnUnmetPreconditionOfAnActionChangesNothing(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("changes", `<> dcterms:title "A" .`)
	duplicate, tag := valueOf(s, url, actionDuplicate), tagOf(s, url)
	for _, c := range [][3]string{
		{url + "/actions/reopen", ``, "On offer: oslc_cm:actionStartWorking (In Progress)"},
		{duplicate, ``, "exactly one oslc_cm:duplicateOf"},
		{duplicate, `; oslc_cm:duplicateOf ex:a, ex:b`, "exactly one oslc_cm:duplicateOf"},
		{duplicate, `; oslc_cm:duplicateOf <>`, "other than the resource itself"},
		{duplicate, `; oslc_cm:duplicateOf </resources/99>`, "no change request"},
		{url + "/actions/start", `; oslc_cm:status "Closed"`, "the body asks for Closed"},
		{url + "/actions/start", `; oslc_cm:severity "Dire"`, "not an allowed value"},
	} {
		r := s.Turtle(http.MethodPut, c[0], `<> dcterms:title "B" `+c[1]+` .`, "If-Match", tag)
		assert.Contains(t, messageOf(t, r.Want(http.StatusConflict)), c[2])
	}
	s.Turtle(http.MethodPut, url+"/actions/start", `<> dcterms:title "B" .`).Want(http.StatusBadRequest)
	assert.Equal(t, tag, tagOf(s, url))
}

func TestADuplicateKeepsItsOriginalUntilItIsReopened(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("changes", `<> dcterms:title "A" .`)
	assert.Equal(t, "duplicate", truePredicates(sparqlPatch(s, valueOf(s, url, actionDuplicate), `INSERT DATA { <> oslc_cm:duplicateOf ex:a }`).Want(http.StatusOK).Graph()))
	assert.Contains(t, messageOf(t, mergePatch(s, url, `{"oslc_cm:duplicateOf": null}`).Want(http.StatusConflict)), "must stay")
	sparqlPatch(s, url, `INSERT DATA { <> oslc_cm:duplicateOf ex:b }`).Want(http.StatusConflict)
	sparqlPatch(s, url, `DELETE DATA { <> oslc_cm:duplicateOf ex:a } ; INSERT DATA { <> oslc_cm:duplicateOf ex:b }`).Want(http.StatusOK)
	g := act(s, url, actionReopen).Want(http.StatusOK).Graph()
	assert.Equal(t, "open", truePredicates(g))
	assert.Empty(t, servertest.Values(g, vocab.CMDuplicateOf))
}

func TestDuplicatesDoNotLeadInACircle(t *testing.T) {
	s := servertest.Start(t)
	a, b, c := s.Create("changes", `<> dcterms:title "A" .`), s.Create("changes", `<> dcterms:title "B" .`), s.Create("changes", `<> dcterms:title "C" .`)
	of := func(original string) string { return `INSERT DATA { <> oslc_cm:duplicateOf <` + original + `> }` }
	sparqlPatch(s, valueOf(s, a, actionDuplicate), of(b)).Want(http.StatusOK)
	sparqlPatch(s, valueOf(s, b, actionDuplicate), of(c)).Want(http.StatusOK)
	for _, try := range [][2]string{{valueOf(s, c, actionDuplicate), a}, {valueOf(s, c, actionDuplicate), b}, {c, a}, {c, c}} {
		assert.Contains(t, messageOf(t, sparqlPatch(s, try[0], of(try[1])).Want(http.StatusConflict)), "its own duplicates", try)
	}
	assert.Equal(t, "open", truePredicates(s.Read(c)))
	act(s, b, actionReopen).Want(http.StatusOK)
	sparqlPatch(s, valueOf(s, c, actionDuplicate), of(a)).Want(http.StatusOK)

	s.Import("main", `ex:x a oslc_cm:Task ; dcterms:identifier "x" ; dcterms:title "X" ; oslc_cm:duplicateOf ex:y .
		ex:y a oslc_cm:Task ; dcterms:title "Y" ; oslc_cm:duplicateOf ex:x .`)
	mergePatch(s, "/resources/x", `{"dcterms:title": "An imported circle locks nothing"}`).Want(http.StatusOK)
	sparqlPatch(s, valueOf(s, b, actionDuplicate), of(s.URL+"/resources/x")).Want(http.StatusOK)
}

func TestAChangedStatusIsTheActionThatLeadsThere(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("changes", `<> dcterms:title "A" .`)
	assert.Equal(t, "fixed", truePredicates(mergePatch(s, url, `{"oslc_cm:status": "resolved"}`).Want(http.StatusOK).Graph()))
	refusal := messageOf(t, mergePatch(s, url, `{"oslc_cm:status": "In Progress"}`).Want(http.StatusConflict))
	assert.Contains(t, refusal, "No action leads from Resolved to In Progress")
	assert.Contains(t, refusal, "oslc_cm:actionReopen (Open)")
	assert.Equal(t, "closed", truePredicates(s.Read(s.Create("changes", `<> dcterms:title "B" ; oslc_cm:status "Closed" .`))))
}

func TestResolvingWithAnOriginalMakesADuplicate(t *testing.T) {
	s := servertest.Start(t)
	const resolved = `{"oslc_cm:status": "Resolved", "oslc_cm:duplicateOf": [{"rdf:resource": "https://example.org/a"}]}`
	assert.Equal(t, "duplicate", truePredicates(mergePatch(s, s.Create("changes", `<> dcterms:title "A" .`), resolved).Want(http.StatusOK).Graph()))
	assert.Equal(t, "duplicate", truePredicates(s.Read(s.Create("changes", `<> dcterms:title "B" ; oslc_cm:status "Resolved" ; oslc_cm:duplicateOf ex:a .`))))
	assert.Equal(t, "fixed", truePredicates(s.Read(s.Create("changes", `<> dcterms:title "C" ; oslc_cm:status "Resolved" .`))))
}

func TestAnImportWithoutAStatusIsPlacedByItsPredicates(t *testing.T) {
	s := servertest.Start(t)
	for i, c := range [][3]string{
		{`oslc_cm:closed true ; oslc_cm:fixed true`, "Closed", "fixed closed"},
		{`oslc_cm:fixed true ; oslc_cm:closed false`, "Resolved", "fixed"},
		{`oslc_cm:inprogress true`, "In Progress", "open inProgress"},
		{`oslc_cm:approved true ; oslc_cm:inprogress false`, "Open", "open approved"},
		{`oslc_cm:state oslc_cm:Closed`, "Closed", "closed"},
		{`oslc_cm:state oslc_cm:Verified`, "Resolved", "fixed verified"},
		{`oslc_cm:closed true ; oslc_cm:status "Open"`, "Open", "open"},
	} {
		name := "r" + strconv.Itoa(i)
		s.Import("main", `ex:`+name+` a oslc_cm:Task ; dcterms:title "A" ; dcterms:identifier "`+name+`" ; `+c[0]+` .`)
		g := s.Read("/resources/" + name)
		assert.Equal(t, c[1:], append(servertest.Values(g, vocab.CMStatus), truePredicates(g)), c[0])
	}
}

func setWorkflow(t *testing.T, s *servertest.Server, caller access.Caller, project, turtle string) (restated int, err error) {
	t.Helper()
	source, err := shapes.ReadSource("team.ttl", rdf.NewReader(strings.NewReader(servertest.Prefixes+turtle), rdf.Turtle, rdf.ReadOptions{}))
	require.NoError(t, err)
	err = s.Service.Bulk(t.Context(), caller, func(w *resource.Writer) (err error) {
		restated, err = w.SetWorkflow(project, &source)
		return err
	})
	return restated, err
}

func verifiedWorkflow(t *testing.T) string {
	t.Helper()
	text, err := os.ReadFile("../../../../docs/examples/verified.ttl")
	require.NoError(t, err)
	return string(text)
}

// driveToClose is a client that knows predicates and actions, and no state. It
// takes the first action on offer that brings about a predicate which is still false.
func driveToClose(t *testing.T, s *servertest.Server, factory string) (statuses []string) {
	t.Helper()
	url := s.Turtle(http.MethodPost, factory, `<> dcterms:title "A" ; oslc_cm:testedByTestCase ex:test .`).Want(http.StatusCreated).Header.Get("Location")
	for _, step := range [][2]rdf.IRI{
		{vocab.CMApproved, actionApprove}, {vocab.CMInProgress2, actionStart}, {vocab.CMFixed, actionResolve},
		{vocab.CMVerified, actionVerify}, {vocab.CMClosed, actionClose}, {vocab.CMOpen, actionReopen},
	} {
		require.Equal(t, "false", valueOf(s, url, step[0]))
		g := act(s, url, step[1]).Want(http.StatusOK).Graph()
		require.Equal(t, []string{"true"}, servertest.Values(g, step[0]))
		require.Equal(t, servertest.Values(g, vocab.DCIdentifier)[0], where(s, factory, "oslc_cm:"+naming.LocalName(step[0])+"=true"))
		statuses = append(statuses, servertest.Values(g, vocab.CMStatus)...)
	}
	return statuses
}

func TestOneClientDrivesTwoWorkflows(t *testing.T) {
	s := servertest.Start(t)
	s.AddProject("team", catalog.ProjectSettings{})
	_, err := setWorkflow(t, s, access.Operator, "team", verifiedWorkflow(t))
	require.NoError(t, err)
	s.Restart(server.Options{})
	assert.Equal(t, []string{"Open", "In Progress", "Resolved", "Resolved", "Closed", "Open"}, driveToClose(t, s, changesPath))
	assert.Equal(t, []string{"Backlog", "Doing", "Testing", "Testing", "Done", "Backlog"}, driveToClose(t, s, "/projects/team/changes"))
	assert.Subset(t, servertest.Values(s.Read("/projects/team/defects/shape"), vocab.OSLCAllowedValue), []string{"Triage", "Done"})
}

func TestAWorkflowCanDemandVerification(t *testing.T) {
	s := servertest.Start(t)
	s.AddProject("other", catalog.ProjectSettings{})
	_, err := setWorkflow(t, s, access.Operator, "main", verifiedWorkflow(t))
	require.NoError(t, err)
	url := s.Create("changes", `<> dcterms:title "A" ; oslc_cm:status "Testing" ; oslcd:actionReview </resources/9/actions/review> .`)
	assert.Equal(t, "Verify Reopen", offered(s.Read(url)), "nor does a copy bring another project's action")
	s.Do(http.MethodPut, url+"/actions/finish", "", asCore2...).Want(http.StatusConflict)
	mergePatch(s, url, `{"oslc_cm:status": "Done"}`).Want(http.StatusConflict)
	assert.Contains(t, messageOf(t, act(s, url, actionVerify).Want(http.StatusConflict)), "needs a value of oslc_cm:testedByTestCase")
	g := sparqlPatch(s, valueOf(s, url, actionVerify), `INSERT DATA { <> oslc_cm:testedByTestCase ex:test }`).Want(http.StatusOK).Graph()
	assert.Equal(t, "Close Reopen", offered(g))
}

func TestANewWorkflowTakesOverResourcesOrIsRefused(t *testing.T) {
	s := servertest.Start(t)
	s.AddProject("other", catalog.ProjectSettings{})
	s.Import("other", `ex:elsewhere a oslc_cm:Task ; dcterms:identifier "x" ; dcterms:title "X" ; oslc_cm:status "Closed" .`)
	working := s.Create("tasks", `<> dcterms:title "A" ; oslc_cm:status "In Progress" .`)
	closed := s.Create("changes", `<> dcterms:title "B" ; oslc_cm:status "Closed" ; ex:sign 1 .`)
	tag := tagOf(s, working)

	_, err := setWorkflow(t, s, access.Operator, "main", verifiedWorkflow(t))
	require.ErrorIs(t, err, fault.WorkflowLacksUsedStatus)
	assert.ErrorContains(t, err, `(1 in all), having no state or no action for them: "Closed" (2)`)
	sound := verifiedWorkflow(t) + `team:done oslcd:alias "Closed" .`
	_, err = setWorkflow(t, s, access.Operator, "main", strings.Replace(sound, "oslcd:actionVerify", "ex:sign", 1))
	require.ErrorIs(t, err, fault.ActionPropertyTaken)
	for turtle, want := range map[string]error{
		strings.Replace(sound, "oslcd:actionVerify", "oslcd:child", 1): fault.ActionPropertyTaken,
		sound + `team:close oslcd:requires oslcd:child .`:              fault.ActionOnFixedProperty,
		sound + `team:close oslcd:requires oslc_cm:aproved .`:          fault.UnknownProperty,
		sound + `team:reopen oslcd:clears oslc_cm:fixd .`:              fault.UnknownProperty,
	} {
		_, err = setWorkflow(t, s, access.Operator, "main", turtle)
		require.ErrorIs(t, err, want)
	}
	_, err = setWorkflow(t, s, access.Caller{Name: "walt", Role: access.CanWrite}, "main", sound)
	require.ErrorIs(t, err, fault.NotPermitted)
	assert.Equal(t, tag, tagOf(s, working))

	restated, err := setWorkflow(t, s, access.Operator, "main", sound)
	require.NoError(t, err)
	assert.Equal(t, 2, restated)
	assert.Equal(t, "Doing", valueOf(s, working, vocab.CMStatus))
	assert.Equal(t, "fixed closed approved verified", truePredicates(s.Read(closed)))
	assert.Equal(t, "1 2", where(s, changesPath, "oslc_cm:approved=true"))
	assert.Equal(t, "Closed", valueOf(s, s.URL+"/resources/x", vocab.CMStatus))

	tag = tagOf(s, working)
	restated, err = setWorkflow(t, s, access.Operator, "main", sound+`team:reopen oslcd:from team:doing .`)
	require.NoError(t, err)
	assert.Zero(t, restated)
	assert.Equal(t, "Resolve Reopen", offered(s.Get(working, "Accept", "text/turtle", "If-None-Match", tag).Want(http.StatusOK).Graph()))
}
