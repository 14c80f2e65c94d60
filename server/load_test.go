package server_test

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/server"
	"oslcd/server/internal/servertest"
)

const changesPath = "/projects/main/changes"

// begin sends the start of a request on a connection of its own, and returns the connection.
func begin(t *testing.T, s *servertest.Server, start string) net.Conn {
	t.Helper()
	connection, err := new(net.Dialer).DialContext(t.Context(), "tcp", strings.TrimPrefix(s.URL, "http://"))
	require.NoError(t, err)
	t.Cleanup(func() { _ = connection.Close() })
	_, err = io.WriteString(connection, start)
	require.NoError(t, err)
	return connection
}

func rawPost(body string) string {
	return fmt.Sprintf("POST %s HTTP/1.1\r\nHost: localhost\r\nContent-Type: text/turtle\r\nContent-Length: %d\r\n\r\n%s", changesPath, len(body), body)
}

func statusOn(t *testing.T, connection net.Conn) int {
	t.Helper()
	response, err := http.ReadResponse(bufio.NewReader(connection), nil)
	require.NoError(t, err)
	t.Cleanup(func() {
		_ = connection.Close()
		_ = response.Body.Close()
	})
	return response.StatusCode
}

// padded returns the body of a change request that has so many bytes.
func padded(size int) string {
	const start, end = `<> <http://purl.org/dc/terms/title> "A"; <urn:example:padding> "`, `" .`
	return start + strings.Repeat("x", size-len(start)-len(end)) + end
}

func metric(t *testing.T, s *servertest.Server, name string) float64 {
	t.Helper()
	match := regexp.MustCompile(`(?m)^` + regexp.QuoteMeta(name) + ` (\S+)$`).FindStringSubmatch(s.Get("/metrics").Want(http.StatusOK).Body)
	require.NotNil(t, match, name)
	value, err := strconv.ParseFloat(match[1], 64)
	require.NoError(t, err)
	return value
}

func awaitMetric(t *testing.T, s *servertest.Server, name string, want float64) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); metric(t, s, name) != want; time.Sleep(time.Millisecond) {
		require.True(t, time.Now().Before(deadline), "%s never became %v", name, want)
	}
}

func TestStalledClientsKeepNobodyOut(t *testing.T) {
	s := servertest.StartWith(t, server.Options{Limits: server.Limits{Requests: 8}, PublicMetrics: true})
	for range 12 { // more than the sockets' buffers take
		s.Do(http.MethodPost, changesPath, padded(1<<20), "Content-Type", "text/turtle", "Accept", "text/turtle").Want(http.StatusCreated)
	}
	small, large := rawPost(padded(1000)), rawPost(padded(1<<20))
	var senders []net.Conn
	for range 4 {
		begin(t, s, "GET /resources/1 HTTP/1.1\r\nHost: loc")
		for _, request := range []string{small, large} {
			senders = append(senders, begin(t, s, request[:len(request)-1]))
			awaitMetric(t, s, "oslcd_requests_working", 0)
		}
		require.Equal(t, http.StatusOK, statusOn(t, begin(t, s, "GET "+changesPath+"?oslc.select=* HTTP/1.1\r\nHost: localhost\r\n\r\n")))
		awaitMetric(t, s, "oslcd_requests_working", 0)
	}

	s.Turtle(http.MethodPut, s.Create("changes", `<> dcterms:title "Small" .`), `<> dcterms:title "Changed" .`, "If-Match", "*").Want(http.StatusOK)
	s.Do(http.MethodPost, changesPath, padded(2<<20), "Content-Type", "text/turtle").Want(http.StatusCreated)
	require.NoError(t, s.Service.Store().Compact(t.Context()), "which waits for every transaction")
	for _, sender := range senders {
		awaitMetric(t, s, "oslcd_requests_working", 0)
		_, err := io.WriteString(sender, ".")
		require.NoError(t, err)
		assert.Equal(t, http.StatusCreated, statusOn(t, sender))
	}
}

func TestOverloadIsRefusedAndPasses(t *testing.T) {
	const most = 6
	s := servertest.StartWith(t, server.Options{Limits: server.Limits{Requests: most}, PublicMetrics: true})
	holding, release := make(chan struct{}), make(chan struct{})
	go func() { // as a slow disk would
		assert.NoError(t, s.Service.Write(t.Context(), access.Operator, func(*resource.Writer) error {
			close(holding)
			<-release
			return nil
		}))
	}()
	<-holding
	var waiting []net.Conn
	for i := range most {
		s.Get("/rootservices").Want(http.StatusOK)
		awaitMetric(t, s, "oslcd_requests_working", float64(i))
		waiting = append(waiting, begin(t, s, rawPost(padded(100))))
		awaitMetric(t, s, "oslcd_requests_working", float64(i+1))
	}
	var refused *servertest.Response
	require.Eventually(t, func() bool { // the last may yet be reading its body
		refused = s.Get("/rootservices")
		return refused.Status == http.StatusServiceUnavailable
	}, time.Minute, time.Millisecond)
	assert.Equal(t, "1", refused.Header.Get("Retry-After"))
	assert.Contains(t, refused.Body, "--max-requests")
	s.Get("/healthz").Want(http.StatusOK)
	s.Get("/readyz").Want(http.StatusOK)

	close(release)
	for _, connection := range waiting {
		assert.Equal(t, http.StatusCreated, statusOn(t, connection))
	}
	awaitMetric(t, s, "oslcd_requests_working", 0)
	s.Get("/rootservices").Want(http.StatusOK)
}

func TestLargeBodiesHaveABoundTogether(t *testing.T) {
	const size = 200 << 10
	s := servertest.StartWith(t, server.Options{Limits: server.Limits{BodyBytes: size}})
	request := rawPost(padded(size))
	var stalled []net.Conn
	for range 16 {
		stalled = append(stalled, begin(t, s, request[:len(request)-1]))
	}
	awaitMetric(t, s, "oslcd_request_body_bytes", 16*(size-1))
	refused := s.Do(http.MethodPost, changesPath, padded(100<<10), "Content-Type", "text/turtle").Want(http.StatusServiceUnavailable)
	assert.Equal(t, "1", refused.Header.Get("Retry-After"))
	s.Create("changes", `<> dcterms:title "A small one gets in" .`)

	for _, connection := range stalled {
		require.NoError(t, connection.Close())
	}
	awaitMetric(t, s, "oslcd_request_body_bytes", 0)
	s.Do(http.MethodPost, changesPath, padded(size), "Content-Type", "text/turtle").Want(http.StatusCreated)
}
