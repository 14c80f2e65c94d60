package jsonapi_test

import (
	"encoding/json"
	"io"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/getkin/kin-openapi/routers/legacy"
	"github.com/stretchr/testify/require"

	"oslcd/server/internal/servertest"
)

// The UUIDs in the examples of the REST conventions. The demo has all but the last two.
const (
	sampleRelease   = "00000000-0000-0000-0000-000000000036"
	sampleTeam      = "00000000-0000-0000-0000-000000000206"
	sampleLifecycle = "00000000-0000-0000-0000-000000000006"
	featureType     = "00000000-0000-1201-0000-000000000001"
	sampleChange    = "00000000-0000-0000-0000-123456789000"
	nobody          = "99999999-9999-4999-8999-999999999999"
)

// A client speaks JSON to a server, and validates every response against the server's own
// OpenAPI description.
type client struct {
	*servertest.Server
	T      *testing.T
	Router routers.Router
}

// routersByText holds a router for each description, since making one is slow.
var routersByText sync.Map

func start(t *testing.T) *client     { return clientOf(t, servertest.Start(t)) }
func startDemo(t *testing.T) *client { return clientOf(t, servertest.StartDemo(t)) }

// clientOf reads the description, so the server must have its shapes by now.
func clientOf(t *testing.T, s *servertest.Server) *client {
	t.Helper()
	text := strings.ReplaceAll(s.Get("/api/openapi.json").Want(http.StatusOK).Body, s.URL, "")
	router, known := routersByText.Load(text)
	if !known {
		description, err := openapi3.NewLoader().LoadFromData([]byte(text))
		require.NoError(t, err)
		require.NoError(t, description.Validate(t.Context()))
		router, err = legacy.NewRouter(description)
		require.NoError(t, err)
		routersByText.Store(text, router)
	}
	return &client{Server: s, T: t, Router: router.(routers.Router)}
}

// as returns a client that is signed in.
func (c *client) as(user *servertest.User) *client {
	return &client{Server: user.Server, T: c.T, Router: c.Router}
}

// A reply is a response with its body as JSON.
type reply struct {
	*servertest.Response
	Doc
}

// send sends JSON to a path below /api, and ends the test unless the answer has
// the status and is as described.
func (c *client) send(status int, method, path, body string, headers ...string) reply {
	c.T.Helper()
	response := c.Do(method, "/api"+path, body, append([]string{"Accept", "application/json", "Content-Type", "application/json"}, headers...)...)
	require.Equal(c.T, status, response.Status, "%s %s: %s", method, path, response.Body)
	if err := c.validate(method, path, response); status < 400 {
		require.NoError(c.T, err, "%s %s", method, path)
	} else {
		require.Equal(c.T, strconv.Itoa(status), Doc(response.Body).text("status"))
		if _, undescribed := err.(*routers.RouteError); !undescribed { //nolint:errorlint // the router's own, which is never wrapped
			require.NoError(c.T, err, "%s %s", method, path)
		}
	}
	return reply{Response: response, Doc: Doc(response.Body)}
}

func (c *client) validate(method, path string, response *servertest.Response) error {
	path, _, _ = strings.Cut(path, "?")
	request, err := http.NewRequestWithContext(c.T.Context(), method, "/api"+strings.TrimSuffix(path, "/"), nil)
	require.NoError(c.T, err)
	route, parameters, err := c.Router.FindRoute(request)
	if err != nil {
		return err
	}
	if described := route.Operation.Responses.Status(response.Status); response.Status < 400 {
		require.NotNil(c.T, described, "%s %s is not described to answer %d", method, path, response.Status)
		require.Equal(c.T, len(described.Value.Content) > 0, response.Body != "", "%s %s", method, path)
	}
	return openapi3filter.ValidateResponse(c.T.Context(), &openapi3filter.ResponseValidationInput{
		RequestValidationInput: &openapi3filter.RequestValidationInput{Request: request, PathParams: parameters, Route: route},
		Status:                 response.Status, Header: response.Header, Body: io.NopCloser(strings.NewReader(response.Body)),
	})
}

func (c *client) get(path string, headers ...string) reply {
	c.T.Helper()
	return c.send(http.StatusOK, http.MethodGet, path, "", headers...)
}

func (c *client) post(path, body string) reply {
	c.T.Helper()
	return c.send(http.StatusCreated, http.MethodPost, path, body)
}

func (c *client) put(path, body string) reply {
	c.T.Helper()
	return c.send(http.StatusOK, http.MethodPut, path, body)
}

// make creates an element with a name and further members, and returns its id.
func (c *client) make(kind, name string, members ...string) string {
	c.T.Helper()
	return c.post("/"+kind, "{"+strings.Join(append(members, `"name":`+strconv.Quote(name)), ",")+"}").text("id")
}

// refused returns the message of a refusal.
func (c *client) refused(status int, method, path, body string) string {
	c.T.Helper()
	return c.send(status, method, path, body).text("message")
}

// names returns the names in a list, in order.
func (c *client) names(path string) []string {
	c.T.Helper()
	return c.get(path).each("name")
}

// A Doc is JSON text. The empty one is a value that is not there.
type Doc string

func (d Doc) members() (members map[string]json.RawMessage) {
	_ = json.Unmarshal([]byte(d), &members) // anything but an object has none
	return members
}

func (d Doc) keys() []string { return slices.Sorted(maps.Keys(d.members())) }

func (d Doc) items() (items []Doc) {
	var raw []json.RawMessage
	_ = json.Unmarshal([]byte(d), &raw) // anything but an array has none
	for _, item := range raw {
		items = append(items, Doc(item))
	}
	return items
}

// at follows a dotted path of keys and indexes.
func (d Doc) at(path string) Doc {
	for step := range strings.SplitSeq(path, ".") {
		if i, err := strconv.Atoi(step); err == nil && i < len(d.items()) {
			d = d.items()[i]
		} else {
			d = Doc(d.members()[step])
		}
	}
	return d
}

// text returns the string at a path, or any other value as it is written.
func (d Doc) text(path string) string {
	text := string(d.at(path))
	_ = json.Unmarshal([]byte(text), &text)
	return text
}

// each returns text for each item of an array.
func (d Doc) each(path string) []string {
	texts := []string{}
	for _, item := range d.items() {
		texts = append(texts, item.text(path))
	}
	return texts
}

// filter returns the parameters of one filter, to follow a ? or an &.
func filter(path, test, class string, values ...string) string {
	parameters := []string{"filterFields", path, "filterType_" + path, test, "filterClass_" + path, class}
	for _, v := range values {
		parameters = append(parameters, "filterValue_"+path, v)
	}
	return strings.TrimPrefix(servertest.With("", parameters...), "?")
}
