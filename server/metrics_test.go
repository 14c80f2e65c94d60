package server_test

import (
	"bytes"
	"log/slog"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/access"
	"oslcd/server"
	"oslcd/server/internal/servertest"
)

func TestMetricsCountRequestsByRoute(t *testing.T) {
	s := servertest.Start(t)
	s.Get(s.Create("changes", `<> dcterms:title "A" .`))
	s.Get("/resources/1")
	s.Get("/resources/private-name")
	s.Do("PRIVATE", "/private-path", "")
	awaitMetric(t, s, `oslcd_requests_total{method="other",route="",status="404"}`, 1)
	for name, want := range map[string]float64{
		`oslcd_requests_total{method="GET",route="/resources/:id",status="200"}`:    2,
		`oslcd_request_duration_seconds_count{method="GET",route="/resources/:id"}`: 3,
		`oslcd_store_version`: 1,
	} {
		awaitMetric(t, s, name, want)
	}
	assert.Positive(t, metric(t, s, "oslcd_store_size_bytes"))
	assert.Positive(t, metric(t, s, "go_goroutines"))
	assert.NotContains(t, strings.ToLower(s.Get("/metrics").Body), "private")

	reader := s.AddUser("reader", access.CanRead)
	s.Get("/metrics").Want(http.StatusUnauthorized)
	reader.Get("/metrics").Want(http.StatusOK)
	s.Restart(server.Options{PublicMetrics: true})
	s.Get("/metrics").Want(http.StatusOK)
}

func TestARequestHasAnIDInItsResponseAndInTheLog(t *testing.T) {
	var log bytes.Buffer
	s := servertest.StartWith(t, server.Options{Logger: slog.New(slog.NewTextHandler(&log, nil))})
	seen := map[string]bool{}
	for given, kept := range map[string]bool{"": false, "proxy-17": true, "two words": false, `"><b>`: false, strings.Repeat("x", 129): false} {
		id := s.Get("/nowhere", "X-Request-Id", given).Header.Get("X-Request-Id")
		assert.Equal(t, kept, id == given, given)
		seen[id] = true
	}
	s.Restart(server.Options{}) // so that all is logged
	assert.Len(t, seen, 5)
	for id := range seen {
		assert.Contains(t, log.String(), " id="+id+" ")
	}
}
