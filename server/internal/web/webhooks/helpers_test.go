package webhooks_test

import (
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/webhooks"
	"oslcd/server/internal/servertest"
)

// A message is a request that a receiver got.
type message struct {
	Type string
	Data struct {
		Actor    string
		Resource struct{ URI, Identifier, Project, Title, State string }
		Changes  map[string]struct{ Removed, Added []string }
		Comment  struct{ Text string }
	}
	header http.Header
	body   []byte
}

func (m message) String() string { return m.Type + " " + m.Data.Resource.Title }

func (m message) id() string { return m.header.Get("Webhook-Id") }

type receiver struct {
	*httptest.Server
	t        *testing.T
	secret   string
	status   atomic.Int32 // that it answers with, or 0 for no answer
	messages chan message
}

func newReceiver(t *testing.T, status int32) *receiver {
	r := &receiver{t: t, messages: make(chan message, 1000)}
	r.status.Store(status)
	r.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		m, status := message{header: request.Header}, int(r.status.Load())
		m.body, _ = io.ReadAll(request.Body)
		assert.NoError(t, json.Unmarshal(m.body, &m))
		assert.Equal(t, "/", request.URL.Path, "a redirect was followed")
		r.messages <- m
		if status == 0 {
			<-request.Context().Done()
			return
		}
		w.Header().Set("Location", "/elsewhere")
		w.WriteHeader(status)
	}))
	t.Cleanup(r.Close)
	return r
}

// next waits for a message, and verifies its signature.
func (r *receiver) next() message {
	r.t.Helper()
	select {
	case m := <-r.messages:
		verifier, err := standardwebhooks.NewWebhook(r.secret)
		require.NoError(r.t, err)
		require.NoError(r.t, verifier.Verify(m.body, m.header))
		return m
	case <-time.After(time.Minute):
		require.FailNow(r.t, "no message came")
		return message{}
	}
}

func (r *receiver) expect(messages ...string) {
	r.t.Helper()
	for _, want := range messages {
		require.Equal(r.t, want, r.next().String())
	}
}

type hook struct {
	Secret, State string
	Deliveries    []webhooks.Delivery
}

func decode(t *testing.T, r *servertest.Response) (h hook) {
	t.Helper()
	require.NoError(t, json.Unmarshal([]byte(r.Body), &h), r.Body)
	return h
}

func send(s *servertest.Server, method, path, body string) *servertest.Response {
	return s.Do(method, "/admin/webhooks"+path, body, "Content-Type", "application/json")
}

// subscribe adds a webhook, with more members in its JSON.
func (r *receiver) subscribe(s *servertest.Server, name, more string) {
	r.t.Helper()
	r.secret = decode(r.t, send(s, http.MethodPost, "", `{"name":"`+name+`","url":"`+r.URL+`"`+more+`}`).Want(http.StatusCreated)).Secret
}

// logged waits until a webhook's log has a length.
func logged(t *testing.T, s *servertest.Server, name string, length int) (h hook) {
	t.Helper()
	require.Eventually(t, func() bool {
		h = decode(t, s.Get("/admin/webhooks/"+name))
		return len(h.Deliveries) >= length
	}, time.Minute, 20*time.Millisecond)
	return h
}

func create(s *servertest.Server, title string) string {
	return s.Create("defects", `<> dcterms:title "`+title+`" .`)
}

func patch(s *servertest.Server, url, body string) {
	s.Do(http.MethodPatch, url, body, "Content-Type", "application/merge-patch+json", "If-Match", "*").Want(http.StatusOK)
}
