package linkeddata_test

import (
	"context"
	"encoding/xml"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/rdf"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

const (
	rdfXML     = "application/rdf+xml"
	incomplete = "Oslcd-Incomplete"
	// RDF/XML cannot name three of these properties, nor hold the character in the title.
	edgeCases = `</resources/odd> a oslc_rm:Requirement; dcterms:identifier "odd"; <http://example.org/a--b/123> "numbered";
		dcterms:title "bell \u0007"; rdf:li "item"; rdf:about "reserved"; ex:plain "kept" .`
)

func requireWellFormed(t *testing.T, document string) {
	t.Helper()
	decoder := xml.NewDecoder(strings.NewReader(document))
	var err error
	for err == nil {
		_, err = decoder.Token()
	}
	require.Equal(t, io.EOF, err)
}

func TestEveryRouteTellsOfTriplesThatItsSyntaxCannotWrite(t *testing.T) {
	s := servertest.Start(t)
	s.Import("main", edgeCases)
	odd, all := s.URL+"/resources/odd", "/projects/main/requirements?oslc.select=*"
	for _, path := range []string{"/dump", "/fragments", fragmentURL(odd, "", ""), odd, servertest.With("/describe", "uri", odd), all} {
		got := s.Get(path, "Accept", rdfXML, "OSLC-Core-Version", "2.0").Want(http.StatusOK)
		requireWellFormed(t, got.Body)
		assert.Equal(t, "omitted=3, altered=1", got.Header.Get(incomplete), path)
		assert.Equal(t, []string{"kept"}, servertest.Values(got.Graph(), ex+"plain"), path)
		assert.Contains(t, servertest.Values(got.Graph(), vocab.DCTitle), "bell \uFFFD", path)

		for _, mediaType := range []string{"text/turtle", "application/n-quads", "application/ld+json"} {
			got := s.Get(path, "Accept", mediaType).Want(http.StatusOK)
			assert.Empty(t, got.Header.Get(incomplete), path)
			assert.Equal(t, []string{"numbered"}, servertest.Values(got.Graph(), "http://example.org/a--b/123"), path)
		}
	}
	for _, path := range []string{odd, all} {
		feed := s.Get(path, "Accept", "application/atom+xml").Want(http.StatusOK)
		requireWellFormed(t, feed.Body)
		assert.Equal(t, "omitted=3, altered=1", feed.Header.Get(incomplete), path)
		json := s.Get(path, "Accept", "application/json", "OSLC-Core-Version", "2.0").Want(http.StatusOK)
		assert.Equal(t, "omitted=1, altered=0", json.Header.Get(incomplete), path)
	}
	for _, path := range []string{"/dump", "/fragments"} {
		assert.Regexp(t, `<!-- Warning: this copy is incomplete.* 3 left out, 1 with U\+FFFD.*/resources/odd>.* -->\n$`, s.Get(path, "Accept", rdfXML).Body)
	}
	for _, path := range []string{"/trs", "/trs/base", "/void"} {
		got := s.Get(path, "Accept", rdfXML).Want(http.StatusOK)
		assert.NotContains(t, got.Body, "<!--", path)
		assert.Empty(t, got.Header.Get(incomplete), path)
	}
}

func TestOSLC1AnswersReportTriplesThatTheyCannotWrite(t *testing.T) {
	s := servertest.Start(t)
	s.Import("main", edgeCases)
	s.Import("main", strings.NewReplacer("oslc_rm:Requirement", "oslc_cm:ChangeRequest", "odd", "change").Replace(edgeCases))
	s.Import("main", `</resources/whole> a oslc_cm:ChangeRequest; dcterms:identifier "whole"; dcterms:title "Whole" .`)
	const changes = "/projects/main/changes"
	for _, c := range [][3]string{
		{"/resources/odd", "application/x-oslc-rm-requirement-1.0+xml", "omitted=3, altered=1"},
		{"/resources/change", "application/xml", "omitted=3, altered=1"},
		{"/resources/change", "application/json", "omitted=3, altered=0"},
		{changes, "application/xml", "omitted=3, altered=1"},
		{changes, "application/atom+xml", "omitted=3, altered=1"},
		{changes, "application/json", "omitted=3, altered=0"},
		{"/resources/change?oslc_cm.properties=dc:identifier", "application/xml", ""},
		{"/resources/whole", "application/xml", ""},
	} {
		got := s.Get(c[0], "Accept", c[1]).Want(http.StatusOK)
		assert.Empty(t, got.Header.Get("OSLC-Core-Version"), c)
		assert.Equal(t, c[2], got.Header.Get(incomplete), c)
	}
}

// fillLong imports more than a response's buffer holds, in more than one batch of records.
func fillLong(s *servertest.Server) (count int) {
	count = 3000
	var turtle strings.Builder
	for i := range count {
		fmt.Fprintf(&turtle, "ex:r%d a oslc_cm:ChangeRequest; dcterms:title %q .\n", i, strings.Repeat("-", 500))
	}
	s.Import("main", turtle.String())
	return count
}

func TestALongDumpIsWholeAndTellsOfItsLossInATrailer(t *testing.T) {
	s := servertest.Start(t)
	count := fillLong(s)
	s.Import("main", edgeCases)
	for _, encoding := range []string{"identity", ""} { // the client asks for gzip if it is left to choose
		request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, s.URL+"/dump", nil)
		require.NoError(t, err)
		request.Header = http.Header{"Accept": {rdfXML}, "Accept-Encoding": {encoding}}
		if encoding == "" {
			request.Header.Del("Accept-Encoding")
		}
		response, err := http.DefaultClient.Do(request)
		require.NoError(t, err)
		g, err := rdf.ReadGraph(response.Body, rdf.RDFXML, rdf.ReadOptions{})
		require.NoError(t, err)
		require.NoError(t, response.Body.Close())
		assert.Len(t, servertest.Values(g, vocab.DCTitle), count+1)
		assert.Equal(t, "omitted=3, altered=1", response.Trailer.Get(incomplete), encoding)
	}
}

// A failingWriter ends its request's context once the response is under way.
type failingWriter struct {
	http.ResponseWriter
	Cancel func()
}

func (w failingWriter) WriteHeader(status int) {
	w.Cancel()
	w.ResponseWriter.WriteHeader(status)
}

func (w failingWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }

func TestAStreamThatFailsIsAnErrorForItsClient(t *testing.T) {
	s := servertest.Start(t)
	fillLong(s)
	failing := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		ctx, cancel := context.WithCancel(r.Context())
		defer cancel()
		s.Handler().ServeHTTP(failingWriter{ResponseWriter: w, Cancel: cancel}, r.WithContext(ctx))
	}))
	defer failing.Close()
	const changes = "/projects/main/changes"
	for _, stream := range [][2]string{
		{"/dump", "application/n-quads"}, {"/dump", rdfXML}, {changes + "?oslc.select=*", "application/n-triples"},
		{changes + "?oslc.select=*", "application/atom+xml"}, {changes, "text/csv"}, {changes, "application/x-oslc-cm-change-request+json"},
	} {
		request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, failing.URL+stream[0], nil)
		require.NoError(t, err)
		request.Header.Set("Accept", stream[1])
		response, err := failing.Client().Do(request)
		if err == nil {
			_, err = io.Copy(io.Discard, response.Body)
			_ = response.Body.Close()
		}
		assert.Error(t, err, "HTTP/1.1: %v", stream)

		conn, err := new(net.Dialer).DialContext(t.Context(), "tcp", failing.Listener.Addr().String())
		require.NoError(t, err)
		_, err = fmt.Fprintf(conn, "GET %s HTTP/1.0\r\nHost: %s\r\nAccept: %s\r\n\r\n", stream[0], request.Host, stream[1])
		require.NoError(t, err)
		_, err = io.Copy(io.Discard, conn)
		assert.Error(t, err, "HTTP/1.0: %v", stream)
		_ = conn.Close()
	}
}
