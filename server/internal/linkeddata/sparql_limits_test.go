package linkeddata_test

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/server"
	"oslcd/server/internal/servertest"
	"oslcd/store"
)

// numbers returns a pattern that binds a variable to each number below a count.
func numbers(variable string, count int) string {
	values := make([]string, count)
	for i := range values {
		values[i] = strconv.Itoa(i)
	}
	return " VALUES ?" + variable + " { " + strings.Join(values, " ") + " } "
}

// crossProduct has 10¹² solutions.
var crossProduct = numbers("a", 1000) + numbers("b", 1000) + numbers("c", 1000) + numbers("d", 1000)

func TestEachLimitOfAQuery(t *testing.T) {
	for _, c := range []struct {
		limits server.Limits
		query  string
		status int
		text   string
	}{
		{server.Limits{QueryTime: 200 * time.Millisecond}, "ASK {" + crossProduct + "FILTER(?a + ?b + ?c + ?d < 0) }", 503, "after 200ms, the limit that --query-timeout"},
		{server.Limits{SPARQLMemory: 1 << 20}, "SELECT * {" + crossProduct + "} ORDER BY ?d", 400, "more than 1 MiB of memory"},
		{server.Limits{SPARQLBytes: 100}, "ASK {}" + strings.Repeat(" ", 100), 400, "--max-sparql-query"},
		{server.Limits{SPARQLResultBytes: 100_000}, "SELECT * {" + crossProduct + "}", 400, "--max-sparql-result"},
		{server.Limits{SPARQLResultBytes: 100_000}, "CONSTRUCT { [] ex:p ?d } {" + crossProduct + "}", 400, "--max-sparql-result"},
		{server.Limits{}, "ASK " + strings.Repeat("{", 100_000), 400, "nested more than 100 deep"},
	} {
		s := servertest.StartWith(t, server.Options{Limits: c.limits})
		assert.Contains(t, postQuery(s, c.query).Want(c.status).Body, c.text)
		assert.Equal(t, []string{"1"}, csvRows(s, "SELECT (1 AS ?n) {}"))
	}
}

// startStreaming sends a query to a new server, and returns once the response's header has arrived.
func startStreaming(ctx context.Context, t *testing.T, limits server.Limits, query string) (io.Reader, *store.Store) {
	db, err := store.Open(t.TempDir(), store.Options{})
	require.NoError(t, err)
	t.Cleanup(func() { _ = db.Close() })
	handler, err := server.New(db, server.Options{Limits: limits, Logger: slog.New(slog.DiscardHandler)})
	require.NoError(t, err)
	listening := httptest.NewServer(handler)
	t.Cleanup(listening.Close)
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, servertest.With(listening.URL+"/sparql.csv", "query", query), nil)
	require.NoError(t, err)
	request.Header.Set("Accept-Encoding", "identity")
	response, err := listening.Client().Do(request)
	require.NoError(t, err)
	t.Cleanup(func() { _ = response.Body.Close() })
	require.Equal(t, http.StatusOK, response.StatusCode)
	return response.Body, db
}

// requireNoTransaction closes a store, which waits for its transactions.
func requireNoTransaction(t *testing.T, db *store.Store) {
	closed := make(chan error, 1)
	go func() { closed <- db.Close() }()
	select {
	case err := <-closed:
		require.NoError(t, err)
	case <-time.After(40 * time.Second): // less than a stalled client is given
		require.Fail(t, "a transaction is still open")
	}
}

func TestAStalledClientHoldsNoTransaction(t *testing.T) {
	const lines, length = 40_000, 1000 // far more than a connection's buffers take
	query := fmt.Sprintf(`SELECT ?text { %s %s BIND("%s" AS ?text) FILTER(SHA512(CONCAT(?text, STR(?a + ?b))) != "") }`,
		numbers("a", 200), numbers("b", 200), strings.Repeat("x", length))
	body, db := startStreaming(t.Context(), t, server.Limits{}, query)
	requireNoTransaction(t, db)
	n, err := io.Copy(io.Discard, body)
	require.NoError(t, err)
	assert.EqualValues(t, len("text\r\n")+lines*(length+2), n)
}

// silentAfterAStart gives a megabyte at once, and then runs for ever without a solution.
var silentAfterAStart = "SELECT * { {" + numbers("a", 1000) + numbers("b", 1000) + `FILTER(SHA512(STR(?a * ?b)) < "4") }
	UNION {` + crossProduct + "FILTER(?a + ?b + ?c + ?d < 0) } }"

func TestAQueryStopsWhenItsClientLeaves(t *testing.T) {
	ctx, leave := context.WithCancel(t.Context())
	defer leave()
	_, db := startStreaming(ctx, t, server.Limits{QueryTime: 2 * time.Minute}, silentAfterAStart)
	leave()
	requireNoTransaction(t, db)
}

func TestAFailureAfterTheHeaderAbortsTheResponse(t *testing.T) {
	query := "SELECT * {" + crossProduct + `FILTER(SHA512(STR(?a * ?b + ?c * ?d)) < "4") }`
	body, _ := startStreaming(t.Context(), t, server.Limits{SPARQLResultBytes: 2 << 20}, query)
	_, err := io.Copy(io.Discard, body)
	assert.ErrorIs(t, err, io.ErrUnexpectedEOF)
}
