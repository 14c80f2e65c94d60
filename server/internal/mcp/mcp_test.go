package mcp_test

import (
	"bytes"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/testutil/pgtest"
	"oslcd/server"
	"oslcd/server/internal/servertest"
)

const (
	ping   = `{"jsonrpc":"2.0","id":1,"method":"ping"}`
	create = `create {"type":"task","properties":{"title":"Made"}}`
)

// record gives the server a request without a connection, so that it can have any Host.
func (c client) record(host, body string, headers ...string) *httptest.ResponseRecorder {
	request := httptest.NewRequest(http.MethodPost, "/mcp", strings.NewReader(body))
	request.Host, request.RemoteAddr = host, "127.0.0.1:1"
	request.Header.Set("Content-Type", "application/json")
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	response := httptest.NewRecorder()
	c.Handler().ServeHTTP(response, request)
	return response
}

func TestTheServersLimitsHold(t *testing.T) {
	t.Parallel()
	c := client{t, servertest.StartWith(t, server.Options{Limits: server.Limits{BodyBytes: 2000, BodyNesting: 8, QueryTerms: 2}})}
	for _, bad := range []struct {
		body, code string
		status     int
	}{
		{message(`search {"text":"` + strings.Repeat("a", 2000) + `"}`), "-32600", http.StatusRequestEntityTooLarge},
		{message(`search {"text":[[[[[[[[1]]]]]]]]}`), "-32700", http.StatusBadRequest},
		{"[" + message(create) + "]", "-32600", http.StatusBadRequest},
		{`{"jsonrpc":`, "-32700", http.StatusBadRequest},
	} {
		assert.Equal(t, bad.code, value(c.post(bad.body).Want(bad.status).Body).text("error.code"), "%.80s", bad.body)
	}
	c.Do(http.MethodPost, "/mcp", message(create), "Content-Type", "text/plain").Want(http.StatusUnsupportedMediaType)
	c.Get("/mcp", "Accept", "text/event-stream").Want(http.StatusMethodNotAllowed)
	c.post(`{"jsonrpc":"2.0","method":"notifications/initialized"}`).Want(http.StatusAccepted)
	assert.Contains(t, c.refusal(`query {"where":"title=\"a\" or title=\"b\" or title=\"c\""}`), "2")
	assert.Contains(t, c.refusal(`search {"text":"a b c"}`), "2")
	assert.Equal(t, "0", c.call(`query {}`).text("total"))
}

func TestHostOriginAndTokenAreChecked(t *testing.T) {
	c := start(t)
	assert.Equal(t, http.StatusOK, c.record("localhost", ping).Code)
	assert.Equal(t, http.StatusForbidden, c.record("other.example", ping).Code)
	c.post(ping, "Origin", "https://other.example").Want(http.StatusForbidden)

	writer := client{t, c.AddUser("writer", access.CanWrite).Server}
	writer.post(ping, "Origin", c.URL).Want(http.StatusOK)
	writer.post(ping, "Origin", "https://other.example").Want(http.StatusForbidden)
	assert.Contains(t, strings.Join(c.post(ping).Want(http.StatusUnauthorized).Header.Values("WWW-Authenticate"), " "), "Bearer")
	c.post(ping, "Authorization", "Bearer oslcd_wrong").Want(http.StatusUnauthorized)

	c.AddProject("open", catalog.ProjectSettings{Public: true})
	assert.Equal(t, []string{"open"}, c.call(`describe {}`).each("projects", "key"))
	c.post(message(create)).Want(http.StatusUnauthorized)
}

func TestAReverseProxyOnTheSameMachineIsServed(t *testing.T) {
	c := start(t)
	request, err := http.NewRequestWithContext(t.Context(), http.MethodPost, c.URL+"/mcp", strings.NewReader(ping))
	require.NoError(t, err)
	request.Host = "oslcd.example"
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("Authorization", "Bearer "+c.AddUser("reader", access.CanRead).Token)
	response, err := http.DefaultClient.Do(request)
	require.NoError(t, err)
	defer response.Body.Close()
	assert.Equal(t, http.StatusOK, response.StatusCode)
}

func TestTheLogNamesTheToolAndTheUser(t *testing.T) {
	t.Parallel()
	var log bytes.Buffer
	c := client{t, servertest.StartWith(t, server.Options{Logger: slog.New(slog.NewTextHandler(&log, nil))})}
	token := c.AddUser("reader", access.CanRead).Token
	id := c.record("localhost", message(create), "Authorization", "Bearer "+token).Header().Get("X-Request-Id")
	assert.Contains(t, log.String(), "msg=tool id="+id+" tool=create user=reader error=")
	assert.Contains(t, log.String(), "msg=request id="+id+" method=POST path=/mcp")
	assert.NotContains(t, log.String(), token)
}

func TestAnyNodeAnswersAnyCall(t *testing.T) {
	t.Parallel()
	database := pgtest.URL(t)
	one, two := client{t, servertest.StartNode(t, database, server.Options{})}, client{t, servertest.StartNode(t, database, server.Options{})}
	first, second := one.call(create), two.call(create)
	assert.Equal(t, []string{second.text("id")}, two.call(`query {"cursor":$}`, one.call(`query {"limit":1}`).text("next")).each("items", "id"))
	const update = `update {"id":$,"version":$,"set":{"title":"Changed"}}`
	two.call(update, first.text("id"), first.text("version"))
	assert.Contains(t, one.refusal(update, first.text("id"), first.text("version")), "Read it again")
}
