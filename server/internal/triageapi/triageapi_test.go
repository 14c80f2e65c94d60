package triageapi_test

import (
	"encoding/json"
	"net/http"
	"path"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/terms"
	"oslcd/internal/testutil/pgtest"
	"oslcd/rdf"
	"oslcd/server"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

// An answer has the members of all responses that the tests look at.
type answer struct {
	Changed        int
	Undo           string
	Message        string
	Failures       []struct{ URI, Title string }
	URI, QueryBase string
	Columns        []string
}

func send(t *testing.T, s *servertest.Server, method, target, body string, status int, headers ...string) (a answer) {
	t.Helper()
	response := s.Do(method, target, body, append([]string{"Content-Type", "application/json"}, headers...)...).Want(status)
	if status != http.StatusNoContent {
		require.NoError(t, json.Unmarshal([]byte(response.Body), &a), response.Body)
	}
	return a
}

func post(t *testing.T, s *servertest.Server, target, body string, status int) answer {
	t.Helper()
	return send(t, s, http.MethodPost, target, body, status)
}

// members returns the identifiers that a query finds, in order.
func members(s *servertest.Server, target string) (identifiers []string) {
	for _, member := range servertest.Values(s.Read(target), vocab.RDFSMember) {
		identifiers = append(identifiers, path.Base(member))
	}
	return identifiers
}

func withChanges(s *servertest.Server) *servertest.Server {
	s.AddProject("ops", catalog.ProjectSettings{Title: "Operations"})
	s.Create("changes", `<> dcterms:title "Seal"; oslc_cm:priority oslc_cm:Low; dcterms:subject "pump" .`)
	s.Create("changes", `<> dcterms:title "Valve"; oslc_cm:priority oslc_cm:High; dcterms:subject "pump" .`)
	s.Create("changes", `<> dcterms:title "Manual"; oslc_cm:status "Closed" .`)
	return s
}

func TestBulkOverHTTP(t *testing.T) {
	t.Parallel()
	s := withChanges(servertest.Start(t))
	done := post(t, s, "/bulk", `{"query":"/projects/main/changes/queries/open","where":"dcterms:subject=\"pump\"","prefix":"ex=<`+servertest.Example+`>",
		"except":["2"],"set":{"priority":"Medium","oslc_cm:parent":{"uri":"`+s.URL+`/resources/3"},"dcterms:subject":null,"ex:weight":[1.5,true]}}`, http.StatusOK)
	require.Equal(t, 1, done.Changed)
	g := s.Read("/resources/1")
	require.Equal(t, []string{vocab.CM + "Medium"}, servertest.Values(g, vocab.CMPriority))
	require.Equal(t, []string{s.URL + "/resources/3"}, servertest.Values(g, vocab.CMParent))
	require.Equal(t, []string{"1.5", "true"}, servertest.Values(g, servertest.Example+"weight"))
	require.Empty(t, servertest.Values(g, vocab.DCSubject))
	s.Do(http.MethodPost, done.Undo, "").Want(http.StatusOK)
	require.Equal(t, []string{"pump"}, servertest.Values(s.Read("/resources/1"), vocab.DCSubject))

	refused := post(t, s, "/bulk", `{"query":"`+s.URL+`/projects/main/changes","action":"start"}`, http.StatusConflict)
	require.Equal(t, []struct{ URI, Title string }{{s.URL + "/resources/3", "Manual"}}, refused.Failures)

	for body, want := range map[string]string{
		`{"resources":["1"],"delete":true,"dry_run":true}`:                      "dry_run",
		`{"resources":"1","delete":true}`:                                       "/resources",
		`{"resources":[],"delete":true}`:                                        "Nothing is selected",
		`{"resources":["1"],"query":"/projects/main/changes","delete":true}`:    "Nothing is selected",
		`{"resources":["1"],"where":"dcterms:title=\"x\"","delete":true}`:       "no query base",
		`{"query":"/projects/main/changes?oslc.where=a:b=1","delete":true}`:     "no query base",
		`{"query":"/projects/main/changes","where":"dcterms:","delete":true}`:   "oslc.where",
		`{"resources":["1"],"set":{"title":{"text":"x"}}}`:                      `value of "title"`,
		`{"resources":["1"],"set":{"subject":["a",null]}}`:                      `value of "subject"`,
		`{"resources":["1"],"set":{"title":"x"},"delete":true}`:                 "only one",
		`{"resources":["1"],"delete":true} {"resources":["2"],"dryRun":true}`:   "more follows",
		`{"query":"/projects/main/changes","where":"","delete":true,"seen":-1}`: "/seen",
	} {
		require.Contains(t, post(t, s, "/bulk", body, http.StatusBadRequest).Message, want, body)
	}
	require.Len(t, members(s, "/projects/main/changes"), 3)
}

func TestAMovedResourceInBothProjects(t *testing.T) {
	t.Parallel()
	s := withChanges(servertest.Start(t))
	s.Turtle(http.MethodPost, "/resources/1/comments", `<> dcterms:description "Kept" .`).Want(http.StatusCreated)
	s.Turtle(http.MethodPost, "/resources/1/comments", `<> dcterms:description "Removed" .`).Want(http.StatusCreated)
	removed := s.Get("/resources/1/comments/2", "Accept", "application/n-quads").Want(http.StatusOK).Body
	s.Do(http.MethodDelete, "/resources/1/comments/2", "")
	admin, former, later := s.AddUser("ada", access.CanAdminister), s.AddUser("fay", access.CanRead, "main"), s.AddUser("lee", access.CanRead, "ops")
	tag := former.Get("/projects/main/changes", "Accept", "text/turtle").Header.Get("ETag")

	send(t, admin.Server, http.MethodPost, "/resources/1/move", `{"project":"ops"}`, http.StatusPreconditionFailed, "If-Match", `"0-0"`)
	post(t, admin.Server, "/resources/1/move", `{}`, http.StatusBadRequest)
	post(t, admin.Server, "/resources/1/move", `{"project":"ops"}`, http.StatusOK)
	former.Get("/projects/main/changes", "Accept", "text/turtle", "If-None-Match", tag).Want(http.StatusOK)
	for _, target := range []string{"/resources/1", "/resources/1/history", "/resources/1/comments/1"} {
		for _, mediaType := range []string{"text/turtle", "text/html"} {
			gone := former.Get(target, "Accept", mediaType).Want(http.StatusGone).Body
			require.Contains(t, gone, "has moved")
			require.NotRegexp(t, "Seal|Operations|/ops", gone)
			later.Get(target, "Accept", mediaType).Want(http.StatusOK)
		}
	}
	require.Equal(t, []string{"1"}, members(later.Server, "/projects/ops/changes"))
	s.ImportQuads("", rdf.NewReader(strings.NewReader(removed), rdf.NQuads, rdf.ReadOptions{})) // whose tombstone has stayed in main
	require.Contains(t, later.Get("/resources/1/comments", "Accept", "text/turtle").Body, "Removed")
	require.NotContains(t, former.Get("/dump", "Accept", "application/n-quads").Want(http.StatusOK).Body, "/resources/1")
	require.Contains(t, former.Get("/trs", "Accept", "text/turtle").Want(http.StatusOK).Body, "trs:Deletion")

	// An export brings it into the project that it has moved to, and changes nothing where it came from.
	dump := later.Get("/dump", "Accept", "application/n-quads").Want(http.StatusOK).Body
	before := later.Get("/resources/1", "Accept", "text/turtle").State()
	s.ImportQuads("", rdf.NewReader(strings.NewReader(dump), rdf.NQuads, rdf.ReadOptions{}))
	require.Equal(t, before, later.Get("/resources/1", "Accept", "text/turtle").State())
	second := servertest.Start(t)
	second.AddProject("ops", catalog.ProjectSettings{})
	second.ImportQuads("", rdf.NewReader(strings.NewReader(dump), rdf.NQuads, rdf.ReadOptions{}))
	require.Equal(t, []string{"1"}, members(second, "/projects/ops/changes"))
	require.Contains(t, second.Get("/resources/1/comments/1", "Accept", "text/turtle").Want(http.StatusOK).Body, "Kept")
}

func TestThePageThatMoves(t *testing.T) {
	t.Parallel()
	s := withChanges(servertest.Start(t)).WithHeaders("Accept", "text/html")
	require.Contains(t, s.Get("/resources/1").Body, `href="/resources/1/move"`)
	fields := s.Get("/resources/1/move").Want(http.StatusOK).FormFields("form.card")
	require.Contains(t, s.Form("/resources/1/move", "project", "ops", "tag", "0-0").Want(http.StatusConflict).Body, "changed after the page was shown")
	done := s.Form("/resources/1/move", "project", "ops", "tag", fields.Get("tag")).Want(http.StatusSeeOther).Header.Get("Location")
	page := s.Get(done).Want(http.StatusOK)
	require.Contains(t, page.Body, "Moved to Operations")
	require.Equal(t, []string{"1"}, members(s, "/projects/ops/changes"))
	s.Form("/resources/1/move", "done", page.FormFields("form.card").Get("done")).Want(http.StatusSeeOther)
	require.Empty(t, members(s, "/projects/ops/changes"))

	writer := s.AddUser("walt", access.CanWrite, "main")
	require.NotContains(t, writer.Get("/resources/1").Want(http.StatusOK).Body, "/move")
}

// capabilities returns the query bases with a usage in the provider of main.
func capabilities(s *servertest.Server, usage rdf.IRI) (bases []string) {
	g := s.Read("/projects/main")
	for capability := range g.Subjects(vocab.OSLCUsage, usage.Term()) {
		bases = append(bases, g.Object(capability, vocab.OSLCQueryBase).Value())
	}
	return bases
}

func TestAViewIsAQueryCapability(t *testing.T) {
	t.Parallel()
	s := withChanges(servertest.Start(t))
	post(t, s, "/views", `{"collection":"changes","title":"Nobody's"}`, http.StatusConflict)
	writer, reader := s.AddUser("walt", access.CanWrite, "main"), s.AddUser("rita", access.CanRead, "main")
	const pumps = `"collection":"changes","title":"Pumps <b>","where":"dcterms:subject=\"pump\"","orderBy":"-oslc_cm:priority","columns":["priority","dcterms:subject","priority"]`
	post(t, reader.Server, "/views", `{`+pumps+`,"shared":true}`, http.StatusForbidden)
	shared := post(t, writer.Server, "/views", `{`+pumps+`,"shared":true,"groupBy":"contributor","layout":"board"}`, http.StatusCreated)
	own := post(t, reader.Server, "/views", `{`+pumps+`}`, http.StatusCreated)
	require.Equal(t, []string{"oslc_cm:priority", "dcterms:subject"}, shared.Columns)

	require.Equal(t, []string{shared.QueryBase}, capabilities(reader.Server, terms.OwnProjectView))
	require.Equal(t, []string{own.QueryBase}, capabilities(reader.Server, terms.OwnPersonalView))
	require.Empty(t, capabilities(writer.Server, terms.OwnPersonalView))
	require.Equal(t, []string{"2", "1"}, members(reader.Server, shared.QueryBase))
	require.Equal(t, []string{"1", "2"}, members(reader.Server, servertest.With(own.QueryBase, "oslc.orderBy", "+dcterms:title")))
	require.Equal(t, []string{"1"}, members(reader.Server, servertest.With(own.QueryBase, "oslc.where", `dcterms:title in ["Seal","Manual"]`)))
	for _, mediaType := range []string{"text/csv", "text/html", "application/atom+xml"} {
		body := reader.Get(own.QueryBase, "Accept", mediaType).Want(http.StatusOK).Body
		require.Contains(t, body, "Valve")
		require.NotRegexp(t, "Manual|Pumps <b>", body)
	}
	writer.Get(own.QueryBase, "Accept", "text/turtle").Want(http.StatusNotFound)
	send(t, writer.Server, http.MethodDelete, own.URI, "", http.StatusNotFound)
	send(t, reader.Server, http.MethodDelete, shared.URI, "", http.StatusForbidden)
	send(t, reader.Server, http.MethodPut, shared.URI, `{"title":"Taken over"}`, http.StatusForbidden)
	send(t, reader.Server, http.MethodPut, own.URI, `{"title":"Published","shared":true}`, http.StatusForbidden)

	tag := writer.Get(shared.URI).Want(http.StatusOK).Header.Get("ETag")
	send(t, writer.Server, http.MethodPut, shared.URI, `{"title":"Closed","shared":true,"where":"oslc_cm:closed=true"}`, http.StatusOK, "If-Match", tag)
	send(t, writer.Server, http.MethodPut, shared.URI, `{"title":"Lost update","shared":true}`, http.StatusPreconditionFailed, "If-Match", tag)
	require.Equal(t, []string{"3"}, members(reader.Server, shared.QueryBase))
	send(t, writer.Server, http.MethodDelete, shared.URI, "", http.StatusNoContent)
	require.Empty(t, capabilities(reader.Server, terms.OwnProjectView))
	require.Equal(t, []string{own.QueryBase}, capabilities(reader.Server, terms.OwnPersonalView))
}

func TestBadViewsAreRefused(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	kept := post(t, s, "/views", `{"collection":"changes","title":"Kept","shared":true}`, http.StatusCreated)
	for members, status := range map[string]int{
		`"title":" "`:                          http.StatusBadRequest,
		`"title":"a\nb"`:                       http.StatusBadRequest,
		`"title":"kept"`:                       http.StatusConflict,
		`"title":"A","where":"dcterms:title="`: http.StatusBadRequest,
		`"title":"A","where":"dcterms:created>\"soon\""`:           http.StatusBadRequest,
		`"title":"A","orderBy":"nope:x"`:                           http.StatusBadRequest,
		`"title":"A","columns":["dcterms:tilte"]`:                  http.StatusConflict,
		`"title":"A","groupBy":"nothing"`:                          http.StatusConflict,
		`"title":"A","layout":"grid"`:                              http.StatusBadRequest,
		`"title":"A","layout":"board","collection":"users"`:        http.StatusConflict,
		`"title":"A","where":"` + strings.Repeat(" ", 20000) + `"`: http.StatusRequestEntityTooLarge,
	} {
		post(t, s, "/views", `{"collection":"changes","shared":true,`+members+`}`, status)
	}
	send(t, s, http.MethodPut, kept.URI, `{"title":"Broken","shared":true,"where":"("}`, http.StatusBadRequest)
	send(t, s, http.MethodPut, kept.URI, `{"title":"Kept","shared":true,"collection":"releases"}`, http.StatusConflict)
	require.Equal(t, []string{kept.QueryBase}, capabilities(s, terms.OwnProjectView))
}

func TestAViewsLinksFollowTheServerToAnotherAddress(t *testing.T) {
	t.Parallel()
	s := withChanges(servertest.Start(t))
	post(t, s, "/bulk", `{"resources":["2"],"set":{"parent":"1"}}`, http.StatusOK)
	view := post(t, s, "/views", `{"collection":"changes","title":"Children","shared":true,"where":"oslc_cm:parent=<`+s.URL+`/resources/1>"}`, http.StatusCreated)
	base := strings.TrimPrefix(view.QueryBase, s.URL)
	s.Restart(server.Options{})
	require.Equal(t, []string{"2"}, members(s, base))
	post(t, s, "/bulk/latest/undo", "", http.StatusOK)
	require.Empty(t, members(s, base))
}

func TestOneNodeUndoesWhatAnotherWrote(t *testing.T) {
	url := pgtest.URL(t)
	first := withChanges(servertest.StartNode(t, url, server.Options{}))
	second := servertest.StartNode(t, url, server.Options{})
	view := post(t, first, "/views", `{"collection":"changes","title":"Pumps","shared":true,"where":"dcterms:subject=\"pump\""}`, http.StatusCreated)
	base := strings.TrimPrefix(view.QueryBase, first.URL)
	for _, operation := range []string{`"moveTo":"ops"`, `"delete":true`, `"remove":{"subject":"pump"}`} {
		require.Equal(t, 2, post(t, first, "/bulk", `{"query":"`+base+`",`+operation+`}`, http.StatusOK).Changed)
		require.Empty(t, members(second, base))
		post(t, second, "/bulk/latest/undo", "", http.StatusOK)
		require.Len(t, members(first, base), 2)
	}
}
