package servertest

import (
	"io"
	"mime"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/app/resource"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
)

// A Response is a response that has been read whole.
type Response struct {
	Status int
	Header http.Header
	Body   string

	tb testing.TB
}

// Do sends a request to a path, or to a URL of this server, with headers given as
// name and value in turn. It follows no redirect and asks for no compression.
func (s *Server) Do(method, target, body string, headers ...string) *Response {
	s.tb.Helper()
	if strings.HasPrefix(target, "/") {
		target = s.URL + target
	}
	require.True(s.tb, strings.HasPrefix(target, s.URL+"/"), "%s is not on the server under test", target)
	request, err := http.NewRequestWithContext(s.tb.Context(), method, target, strings.NewReader(body))
	require.NoError(s.tb, err)
	request.Header.Set("Accept-Encoding", "identity")
	for pair := range slices.Chunk(slices.Concat(s.Headers, headers), 2) {
		request.Header.Set(pair[0], pair[1])
		if pair[0] == "Host" {
			request.Host = pair[1]
		}
	}
	response, err := s.http.Client().Transport.RoundTrip(request)
	require.NoError(s.tb, err)
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	require.NoError(s.tb, err)
	return &Response{response.StatusCode, response.Header, string(content), s.tb}
}

// Get sends a GET.
func (s *Server) Get(target string, headers ...string) *Response {
	s.tb.Helper()
	return s.Do(http.MethodGet, target, "", headers...)
}

// Turtle sends a body in Turtle that may use Prefixes, and asks for Turtle.
func (s *Server) Turtle(method, target, turtle string, headers ...string) *Response {
	s.tb.Helper()
	return s.Do(method, target, Prefixes+turtle, append([]string{"Content-Type", "text/turtle", "Accept", "text/turtle"}, headers...)...)
}

// Form posts a form, whose fields are given as name and value in turn.
func (s *Server) Form(target string, fields ...string) *Response {
	s.tb.Helper()
	return s.Do(http.MethodPost, target, With("", fields...)[1:], "Content-Type", exchange.FormType)
}

// Create creates a resource in a collection of the project main, such as
// "changes", from Turtle about <>, and returns its URL.
func (s *Server) Create(collection, turtle string) string {
	s.tb.Helper()
	return s.Turtle(http.MethodPost, "/projects/main/"+collection, turtle).Want(http.StatusCreated).Header.Get("Location")
}

// Read returns the graph that a GET gives, which must succeed.
func (s *Server) Read(target string) rdf.Graph {
	s.tb.Helper()
	return s.Get(target, "Accept", "text/turtle").Want(http.StatusOK).Graph()
}

// With returns a target with parameters, given as name and value in turn.
func With(target string, parameters ...string) string {
	values := url.Values{}
	for pair := range slices.Chunk(parameters, 2) {
		values.Add(pair[0], pair[1])
	}
	return target + "?" + values.Encode()
}

// Want ends the test unless the response has a status.
func (r *Response) Want(status int) *Response {
	r.tb.Helper()
	require.Equal(r.tb, status, r.Status, r.Body)
	return r
}

// MediaType returns Content-Type without its parameters.
func (r *Response) MediaType() string {
	mediaType, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	return mediaType
}

// State returns the part of the ETag that all representations of one state share.
func (r *Response) State() string {
	r.tb.Helper()
	require.NotEmpty(r.tb, r.Header.Get("ETag"))
	return resource.StateOf(r.Header.Get("ETag"))
}

// Graph reads the body as the RDF that its Content-Type says it is.
func (r *Response) Graph() rdf.Graph {
	r.tb.Helper()
	g, err := rdf.ReadGraph(strings.NewReader(r.Body), exchange.SyntaxOf(r.MediaType()), rdf.ReadOptions{})
	require.NoError(r.tb, err, r.Body)
	return g
}

// Values returns the text of each value that any subject has for a property.
func Values(g rdf.Graph, property rdf.IRI) []string {
	values := []string{}
	for _, t := range g {
		if t.Predicate == property {
			values = append(values, t.Object.Value())
		}
	}
	return values
}
