package linkeddata_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/federation"
	"oslcd/internal/app/sparqlupdate"
	"oslcd/internal/testutil/pgtest"
	"oslcd/internal/testutil/testenv"
	"oslcd/server"
	"oslcd/server/internal/servertest"
)

func postUpdate(s *servertest.Server, target, update string, headers ...string) *servertest.Response {
	return s.Do(http.MethodPost, target, declareEx+update, append([]string{"Content-Type", sparqlupdate.MediaType}, headers...)...)
}

func TestAnUpdateIsPostedAsABodyOrInAForm(t *testing.T) {
	s := servertest.Start(t)
	walt := s.AddUser("walt", access.CanWrite, "main").Server
	created := postUpdate(walt, "/sparql", `INSERT DATA { ex:new a oslc_cm:Defect ; dcterms:title "Größe" }`).Want(http.StatusOK)
	url := s.URL + "/resources/1"
	assert.JSONEq(t, `{"created": [{"uri": "`+url+`", "from": "`+servertest.Example+`new"}], "changed": 0, "deleted": 0}`, created.Body)
	assert.Equal(t, url, created.Header.Get("Location"))

	changed := walt.Form("/sparql", "update", `INSERT { ?s dcterms:subject ?title } WHERE { ?s a oslc_cm:Defect ; dcterms:title ?title }`).Want(http.StatusOK)
	assert.JSONEq(t, `{"created": [], "changed": 1, "deleted": 0}`, changed.Body)
	assert.Equal(t, []string{"Größe"}, csvRows(walt, `SELECT ?tag { [] dcterms:subject ?tag }`))
	history := walt.Get(url+"/history", "Accept", "text/turtle").Want(http.StatusOK).Body
	assert.Contains(t, history, "dcterms:subject")
	assert.Contains(t, history, "user-walt")
}

func TestTheProtocolNamesTheGraphsOfWhere(t *testing.T) {
	s := servertest.Start(t)
	var urls []string
	for _, title := range []string{"A", "B", "C"} {
		urls = append(urls, s.Create("changes", `<> dcterms:title "`+title+`" .`))
	}
	target := servertest.With("/sparql", "using-graph-uri", urls[0], "using-named-graph-uri", urls[1])
	postUpdate(s, target, `INSERT { ?s ex:in ?in } WHERE { { ?s dcterms:title [] BIND ("default" AS ?in) } UNION { GRAPH ?g { ?s dcterms:title [] } BIND ("named" AS ?in) } }`).Want(http.StatusOK)
	assert.Equal(t, []string{"A,default", "B,named"}, csvRows(s, `SELECT ?title ?in { [] dcterms:title ?title ; ex:in ?in } ORDER BY ?title`))
	for _, update := range []string{`WITH ex:g INSERT { ex:a ex:b 1 } WHERE {}`, `INSERT { ex:a ex:b 1 } USING ex:g WHERE {}`} {
		assert.Contains(t, postUpdate(s, target, update).Want(http.StatusBadRequest).Body, "in one way only")
	}
}

func TestARefusedUpdateChangesNothing(t *testing.T) {
	s := servertest.Start(t)
	s.Create("changes", `<> dcterms:title "A" .`)
	walt, rita := s.AddUser("walt", access.CanWrite, "main"), s.AddUser("rita", access.CanRead)
	const insert = `INSERT DATA { </resources/1> dcterms:subject "x" }`
	browser := s.WithHeaders("Cookie", walt.Cookie().String(), "Origin", "https://other.example", "Sec-Fetch-Site", "cross-site")
	for _, c := range []struct {
		response *servertest.Response
		status   int
		message  string
	}{
		{walt.Get(servertest.With("/sparql", "update", insert)), 400, "by POST"},
		{walt.Get(servertest.With("/sparql", "query", insert)), 400, "sent as a query"},
		{walt.Form("/sparql", "update", insert, "update", insert), 400, "one update"},
		{walt.Form("/sparql", "update", insert, "query", "ASK {}"), 400, "one update"},
		{postUpdate(walt.Server, "/sparql", insert+" ;\nINSERT DATA { ?s }"), 400, "line 2, column 15"},
		{postUpdate(walt.Server, "/sparql", insert+" ;\nLOAD </resources/1>"), 400, "LOAD is not supported"},
		{postUpdate(walt.Server, "/sparql", insert+`; INSERT DATA { </resources/1> dcterms:title "B" }`), 409, "takes one value"},
		{postUpdate(walt.Server, "/sparql", insert, "If-Match", `"old"`), 412, "ETag"},
		{postUpdate(s, "/sparql", insert), 401, ""},
		{postUpdate(rita.Server, "/sparql", insert), 403, "writer"},
		{postUpdate(browser, "/sparql", insert), 403, "other.example"},
		{postUpdate(browser, servertest.With("/sparql", "query", "ASK {}"), insert), 403, "other.example"},
		{browser.Form("/sparql", "update", insert), 403, "other.example"},
		{browser.Form("/sparql", "query", "ASK {}", "update", insert), 403, "other.example"},
	} {
		assert.Contains(t, c.response.Want(c.status).Body, c.message)
	}
	assert.Empty(t, csvRows(walt.Server, `SELECT ?tag { [] dcterms:subject ?tag }`))
}

func TestAnUpdateHoldsUpNoWriteWhileItWaitsForAService(t *testing.T) {
	s := servertest.Start(t)
	s.Create("changes", `<> dcterms:title "A" .`)
	var once sync.Once
	remote := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		once.Do(func() { s.Create("changes", `<> dcterms:title "B" .`) }) // which would never end otherwise
		fmt.Fprint(w, oneSolution)
	}))
	defer remote.Close()
	register(t, s, federation.Registration{Name: "remote", RootServices: remote.URL + "/rootservices"})
	postUpdate(s, "/sparql", `INSERT { ?s dcterms:subject ?v } WHERE { ?s dcterms:title [] SERVICE <`+remote.URL+`/sparql> { [] ex:p ?v } }`).Want(http.StatusOK)
	assert.Equal(t, []string{"there", "there"}, csvRows(s, `SELECT ?tag { [] dcterms:subject ?tag }`))
}

func TestNodesOnPostgresLoseNoUpdate(t *testing.T) {
	database := pgtest.URL(t)
	nodes := []*servertest.Server{servertest.StartNode(t, database, server.Options{}), servertest.StartNode(t, database, server.Options{})}
	postUpdate(nodes[0], "/sparql", `INSERT DATA { [] a oslc_cm:Task ; dcterms:title "A" ; ex:count 0 . ex:total ex:count 0 }`).Want(http.StatusOK)
	var clients sync.WaitGroup
	for i := range 10 {
		clients.Go(func() {
			r := postUpdate(nodes[i%2], "/sparql", `DELETE { ?s ex:count ?old } INSERT { ?s ex:count ?new } WHERE { ?s ex:count ?old BIND (?old + 1 AS ?new) }`)
			assert.Equal(t, http.StatusOK, r.Status, r.Body)
		})
	}
	clients.Wait()
	for _, node := range nodes {
		assert.Equal(t, []string{"10", "10"}, csvRows(node, `SELECT ?count { [] ex:count ?count }`))
	}
}

func TestSPARQLWrapperAndRDFLibUpdateTheEndpoint(t *testing.T) {
	python := testenv.Python(t, "SPARQLWrapper, rdflib")
	s := servertest.Start(t)
	s.Create("changes", `<> dcterms:title "Old" .`)
	walt := s.AddUser("walt", access.CanWrite)
	command := exec.CommandContext(t.Context(), python, "testdata/sparql_update_clients.py", s.URL, walt.Name, walt.Token)
	command.Env, command.Stderr = append(os.Environ(), "PYTHONUTF8=1", "no_proxy=*"), t.Output()
	output, err := command.Output()
	require.NoError(t, err)
	assert.Equal(t, []string{"title Größe", "tags direct form store", "own graph 1", "own graph 0"}, strings.Split(strings.TrimSpace(string(output)), "\n"))
}
