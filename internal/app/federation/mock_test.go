package federation_test

import (
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/federation"
	"oslcd/internal/app/resource"
	"oslcd/store"
	"oslcd/vocab"
)

// A mock is another server on loopback, which records its requests.
type mock struct {
	*httptest.Server
	*http.ServeMux

	mutex    sync.Mutex
	requests []*http.Request
}

func startMock(t *testing.T) *mock {
	m := &mock{ServeMux: http.NewServeMux()}
	m.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		m.mutex.Lock()
		m.requests = append(m.requests, r)
		m.mutex.Unlock()
		m.ServeHTTP(w, r)
	}))
	t.Cleanup(m.Close)
	return m
}

func (m *mock) received() []*http.Request {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return m.requests
}

// turtle answers with a document that may use the built-in prefixes.
func turtle(text string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/turtle; charset=utf-8")
		for prefix, namespace := range vocab.Prefixes() {
			fmt.Fprintf(w, "@prefix %s: <%s> .\n", prefix, namespace)
		}
		_, _ = io.WriteString(w, text)
	}
}

func compact(title string) http.HandlerFunc {
	return turtle(`<> a oslc:Compact; dcterms:title "` + title + `" .`)
}

// A home is the store of the server that registers others, and its client.
type home struct {
	*testing.T
	service *resource.Service
	client  *federation.Client
}

func startHome(t *testing.T) *home {
	db, err := store.Open(t.TempDir(), store.Options{Logger: slog.New(slog.DiscardHandler)})
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, db.Close()) })
	h := &home{T: t, service: resource.New(db, resource.DefaultQueryTimeout)}
	h.limit(func(*federation.Limits) {})
	return h
}

func (h *home) add(name, rootServices string, credentials federation.Credentials) {
	h.Helper()
	_, err := federation.Add(h.Context(), h.service, access.Operator, federation.Registration{Name: name, RootServices: rootServices, Credentials: credentials})
	require.NoError(h, err)
}

func (h *home) servers(caller access.Caller) federation.Servers {
	h.Helper()
	servers, err := federation.Registered(h.Context(), h.service, caller)
	require.NoError(h, err)
	return servers
}

func (h *home) preview(link string) (federation.Preview, error) {
	return h.client.Preview(h.Context(), h.servers(access.Operator), link)
}

func (h *home) offers() []federation.Offer {
	return h.client.Offers(h.Context(), h.servers(access.Operator))
}

// limit gives the home a new client, whose limits are generous unless changed.
func (h *home) limit(change func(*federation.Limits)) {
	limits := federation.Limits{Timeout: time.Minute, Bytes: 1 << 20, CacheTTL: time.Hour, ErrorCacheTTL: time.Hour}
	change(&limits)
	h.client = federation.NewClient(limits)
}

// hangUp is a server that is down, yet keeps its port from being given to another.
func hangUp(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }
