package linkeddata_test

import (
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/federation"
	"oslcd/internal/app/resource"
	"oslcd/server"
	"oslcd/server/internal/servertest"
	"oslcd/store"
)

func register(t *testing.T, s *servertest.Server, r federation.Registration) {
	_, err := federation.Add(t.Context(), s.Service, access.Operator, r)
	require.NoError(t, err)
}

func TestServiceJoinsARegisteredServerForThoseWhoMayUseIt(t *testing.T) {
	changes, requirements := servertest.Start(t), servertest.Start(t)
	requirements.AddProject("secret", catalog.ProjectSettings{})
	requirements.Import("main", `</resources/r1> a oslc_rm:Requirement; dcterms:title "Stays dry" .`)
	requirements.Import("secret", `</resources/r2> a oslc_rm:Requirement; dcterms:title "Hidden there" .`)
	changes.AddProject("open", catalog.ProjectSettings{Public: true})
	changes.Import("open", fmt.Sprintf(`ex:c a oslc_cm:ChangeRequest; dcterms:title "Seal it";
		oslc_cm:implementsRequirement <%s/resources/r1>, <%[1]s/resources/r2> .`, requirements.URL))
	register(t, changes, federation.Registration{
		Name: "rm", RootServices: requirements.URL + "/rootservices", Projects: []string{"main"},
		Credentials: federation.Credentials{Token: requirements.AddUser("cm", access.CanRead, "main").Token},
	})
	query := `SELECT ?change ?requirement { [] dcterms:title ?change; oslc_cm:implementsRequirement ?r
		SERVICE <` + requirements.URL + `/sparql> { ?r dcterms:title ?requirement } }`
	assert.Equal(t, []string{"Seal it,Stays dry"}, csvRows(changes.AddUser("member", access.CanRead, "main").Server, query))
	for _, outsider := range []*servertest.Server{changes, changes.AddUser("other", access.CanWrite, "open").Server} {
		assert.Contains(t, postQuery(outsider, query).Want(http.StatusBadRequest).Body, "no registered server that you may use")
	}
}

const oneSolution = `{"head":{"vars":["v"]},"results":{"bindings":[{"v":{"type":"literal","value":"there"}}]}}`

func TestServiceReachesNoOtherAddress(t *testing.T) {
	var strayed atomic.Int64
	stray := func(w http.ResponseWriter, _ *http.Request) {
		strayed.Add(1)
		fmt.Fprint(w, oneSolution)
	}
	elsewhere := httptest.NewServer(http.HandlerFunc(stray))
	defer elsewhere.Close()
	mux := http.NewServeMux()
	mux.HandleFunc("/", stray)
	mux.Handle("/app/away", http.RedirectHandler(elsewhere.URL+"/sparql", http.StatusTemporaryRedirect))
	mux.Handle("/app/up", http.RedirectHandler("/sparql", http.StatusFound))
	mux.Handle("/app/moved", http.RedirectHandler("/app/sparql", http.StatusMovedPermanently))
	mux.HandleFunc("/app/sparql", func(w http.ResponseWriter, r *http.Request) {
		assert.Contains(t, r.PostFormValue("query"), "?v")
		fmt.Fprint(w, oneSolution)
	})
	registered := httptest.NewServer(mux)
	defer registered.Close()
	s := servertest.Start(t)
	register(t, s, federation.Registration{Name: "app", RootServices: registered.URL + "/app/rootservices"})

	for endpoint, text := range map[string]string{
		elsewhere.URL + "/sparql":             "no registered server",
		registered.URL + "/sparql":            "no registered server",
		registered.URL + "/app/%2e%2e/sparql": "no registered server",
		registered.URL + "/app/away":          "out of its scope",
		registered.URL + "/app/up":            "out of its scope",
	} {
		assert.Contains(t, postQuery(s, "SELECT * { SERVICE <"+endpoint+"> { ?s ?p ?v } }").Body, text)
		assert.Contains(t, postQuery(s, "SELECT * { BIND(<"+endpoint+"> AS ?e) SERVICE ?e { ?s ?p ?v } }").Body, text)
		assert.Equal(t, []string{"here,"}, csvRows(s, `SELECT ?h ?v { BIND("here" AS ?h) SERVICE SILENT <`+endpoint+`> { ?s ?p ?v } }`))
	}
	assert.Empty(t, csvRows(s, "SELECT * FROM <"+registered.URL+"/app/data> FROM NAMED <"+elsewhere.URL+"> { ?s ?p ?o }"))
	assert.Zero(t, strayed.Load())
	assert.Equal(t, []string{"there"}, csvRows(s, "SELECT ?v { SERVICE <"+registered.URL+"/app/moved> { ?s ?p ?v } }"))
}

func TestServiceFailuresSayWhatHappened(t *testing.T) {
	mux := http.NewServeMux()
	mux.HandleFunc("/refuses", func(w http.ResponseWriter, _ *http.Request) {
		http.Error(w, "unknown\nfunction", http.StatusBadRequest)
	})
	mux.HandleFunc("/page", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "<html></html>") })
	mux.HandleFunc("/large", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprintf(w, "%200000s", oneSolution) })
	mux.HandleFunc("/slow", func(_ http.ResponseWriter, r *http.Request) {
		assert.NoError(t, r.ParseForm())
		<-r.Context().Done()
	})
	mux.HandleFunc("/any", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, oneSolution) })
	other := httptest.NewServer(mux)
	defer other.Close()
	s := servertest.StartWith(t, server.Options{Limits: server.Limits{QueryTime: 2 * time.Second, SPARQLMemory: 1 << 20}})
	register(t, s, federation.Registration{Name: "other", RootServices: other.URL + "/rootservices"})
	for path, text := range map[string]string{
		"/refuses": "status 400 and the text “unknown function”", "/page": "SPARQL endpoint", "/large": "more than 131072 bytes", "/slow": "did not answer within",
	} {
		assert.Contains(t, postQuery(s, "ASK { SERVICE <"+other.URL+path+"> { ?s ?p ?v } }").Want(http.StatusServiceUnavailable).Body, text)
	}
	assert.Len(t, csvRows(s, "SELECT * { SERVICE SILENT <"+other.URL+"/slow> { ?s ?p ?v } }"), 1)
	assert.Contains(t, postQuery(s, "ASK { BIND(UUID() AS ?s) SERVICE <"+other.URL+"/any> { ?s ?p ?v } }").Body, "more than 32 calls")
}

func TestServiceWaitsOutsideATransaction(t *testing.T) {
	db, err := store.Open(t.TempDir(), store.Options{})
	require.NoError(t, err)
	var wasClosed atomic.Bool
	other := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		wasClosed.Store(db.Close() == nil) // which waits for every transaction
		fmt.Fprint(w, oneSolution)
	}))
	defer other.Close()
	handler, err := server.Open(db, server.Options{Logger: slog.New(slog.DiscardHandler), Access: server.Access{OpenWithoutUsers: true}})
	require.NoError(t, err)
	defer handler.Close()
	_, err = federation.Add(t.Context(), resource.New(db, time.Minute), access.Operator, federation.Registration{Name: "other", RootServices: other.URL + "/rootservices"})
	require.NoError(t, err)
	handler.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, servertest.With("/sparql", "query", "ASK { SERVICE <"+other.URL+"> {} }"), nil))
	assert.True(t, wasClosed.Load())
}

func TestServersDoNotCallEachOtherForEver(t *testing.T) {
	a, b := servertest.Start(t), servertest.Start(t)
	register(t, a, federation.Registration{Name: "b", RootServices: b.URL + "/rootservices"})
	register(t, b, federation.Registration{Name: "a", RootServices: a.URL + "/rootservices"})
	a.Import("main", `ex:a ex:p "back" .`)
	viaBoth := func(pattern string) string {
		return "SERVICE <" + b.URL + "/sparql> { SERVICE <" + a.URL + "/sparql> { " + pattern + " } }"
	}
	assert.Equal(t, []string{"back"}, csvRows(a, "SELECT ?v { "+viaBoth("ex:a ex:p ?v")+" }"))
	assert.Contains(t, postQuery(a, "SELECT ?v { "+viaBoth(viaBoth("ex:a ex:p ?v"))+" }").Body, "at most 2 servers in a row")
}
