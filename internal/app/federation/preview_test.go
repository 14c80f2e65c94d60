package federation_test

import (
	"compress/gzip"
	"io"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/federation"
	"oslcd/internal/base/fault"
	"oslcd/vocab"
)

func startPair(t *testing.T) (*home, *mock) {
	h, m := startHome(t), startMock(t)
	h.add("other", m.URL+"/rootservices", federation.Credentials{})
	return h, m
}

func TestAPreviewHasTextAndTheServersOwnURLsOnly(t *testing.T) {
	h, m := startPair(t)
	outside := startMock(t)
	m.HandleFunc("/r/1", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", r.Header.Get("Accept"))
		_, _ = io.WriteString(w, `<rdf:RDF xmlns:rdf="`+vocab.RDF+`" xmlns:oslc="`+vocab.OSLC+`" xmlns:dc="`+vocab.DC+`">
			<oslc:Compact rdf:about="">
				<dc:title>&lt;em&gt;Flow&lt;/em&gt; &amp;lt; 5 l</dc:title> <oslc:shortTitle>R1</oslc:shortTitle>
				<oslc:icon rdf:resource="/icon.png"/>
				<oslc:smallPreview><oslc:Preview><oslc:document rdf:resource="1/small"/><oslc:hintWidth>20em</oslc:hintWidth></oslc:Preview></oslc:smallPreview>
				<oslc:largePreview><oslc:Preview><oslc:document rdf:resource="`+outside.URL+`/large"/></oslc:Preview></oslc:largePreview>
			</oslc:Compact></rdf:RDF>`)
	})
	preview, err := h.preview(m.URL + "/r/1")
	require.NoError(t, err)
	assert.Equal(t, federation.Preview{
		Server: "other", Title: "Flow < 5 l", ShortTitle: "R1", Icon: m.URL + "/icon.png",
		SmallPreview: &federation.Frame{URL: m.URL + "/r/1/small", Width: "20em"},
	}, preview)
	assert.Equal(t, "application/x-oslc-compact+xml", m.received()[0].Header.Get("Accept"))
}

func TestAPreviewFallsBackOnCore3AndThenOnTheTitle(t *testing.T) {
	h, m := startPair(t)
	outside := startMock(t)
	linking := func(target string) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			if !strings.Contains(r.Header.Get("Accept"), "text/turtle") {
				w.WriteHeader(http.StatusNotAcceptable)
				return
			}
			w.Header().Set("Link", `<x>; rel="type", <`+target+`>; rel="`+string(vocab.OSLCCompactClass)+`"`)
			turtle(`<> dcterms:title "a <b> c" .`)(w, r)
		}
	}
	m.Handle("/linked", linking("compact"))
	m.Handle("/away", linking(outside.URL+"/compact"))
	m.Handle("/compact", compact("From the link"))
	for path, title := range map[string]string{"/linked": "From the link", "/away": "a <b> c"} {
		preview, err := h.preview(m.URL + path)
		require.NoError(t, err)
		assert.Equal(t, title, preview.Title)
	}
	assert.Empty(t, outside.received())
}

func TestEachFailureOfAPreviewHasItsError(t *testing.T) {
	h, m := startPair(t)
	status := func(code int) http.HandlerFunc {
		return func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(code) }
	}
	for path, c := range map[string]struct {
		handler http.Handler
		want    error
	}{
		"/gone":     {status(http.StatusGone), fault.NothingToPreview},
		"/untitled": {turtle(`<> a oslc:Service .`), fault.NothingToPreview},
		"/closed":   {status(http.StatusUnauthorized), fault.ServerRefused},
		"/broken":   {status(http.StatusInternalServerError), fault.ServerFailed},
		"/down":     {http.HandlerFunc(hangUp), fault.ServerUnreachable},
		"/garbled":  {turtle(`<<<`), fault.ServerAnswerUnreadable},
		"/loop":     {http.RedirectHandler("/loop", http.StatusFound), fault.ServerRedirectsOutside},
		"/large":    {turtle(strings.Repeat(" ", 1<<20)), fault.ServerAnswerTooLarge},
		"/packed": {http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Encoding", "gzip")
			packer := gzip.NewWriter(w)
			_, _ = packer.Write(make([]byte, 2<<20))
			_ = packer.Close()
		}), fault.ServerAnswerTooLarge},
	} {
		m.Handle(path, c.handler)
		_, err := h.preview(m.URL + path)
		assert.ErrorIs(t, err, c.want, path)
	}
}

func TestASilentServerTimesOut(t *testing.T) {
	h, m := startPair(t)
	h.limit(func(l *federation.Limits) { l.Timeout = 50 * time.Millisecond })
	m.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/stalled" {
			_ = http.NewResponseController(w).Flush()
		}
		<-r.Context().Done()
	})
	for _, path := range []string{"/silent", "/stalled"} {
		_, err := h.preview(m.URL + path)
		assert.ErrorIs(t, err, fault.ServerTooSlow, path)
	}
}

func TestResultsAndErrorsAreCachedUntilTheyExpireOrTheServersChange(t *testing.T) {
	h, m := startPair(t)
	m.Handle("/r", compact("One"))
	m.HandleFunc("/closed", func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusForbidden) })
	ask := func() {
		_, err := h.preview(m.URL + "/r")
		assert.NoError(t, err)
		_, err = h.preview(m.URL + "/closed")
		assert.ErrorIs(t, err, fault.ServerRefused)
	}
	var group sync.WaitGroup
	for range 8 {
		group.Go(ask)
	}
	group.Wait()
	assert.Len(t, m.received(), 2)

	require.NoError(t, federation.Remove(t.Context(), h.service, access.Operator, "other"))
	_, err := h.preview(m.URL + "/r")
	assert.ErrorIs(t, err, fault.NotOnARegisteredServer)
	h.add("other", m.URL+"/rootservices", federation.Credentials{Token: "new"})
	ask()
	assert.Len(t, m.received(), 4)

	h.limit(func(l *federation.Limits) { l.ErrorCacheTTL = 0 })
	ask()
	ask()
	assert.Len(t, m.received(), 7, "only the failure is tried again")
}
