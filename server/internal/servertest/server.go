// Package servertest runs a real server on loopback for the tests of each protocol.
package servertest

import (
	"cmp"
	"context"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/demo"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server"
	"oslcd/store"
	"oslcd/vocab"
)

// A Server is a running server. When its test ends it is stopped, and its store checked.
type Server struct {
	// URL is where it listens, with no slash at the end.
	URL string
	// Service works on its store directly.
	Service *resource.Service
	// Headers go with every request, as name and value in turn.
	Headers []string

	tb       testing.TB
	dir      string
	postgres string
	store    *store.Store
	server   *server.Server
	http     *httptest.Server
}

// Start starts a server on an empty store.
func Start(tb testing.TB) *Server {
	tb.Helper()
	return StartWith(tb, server.Options{})
}

// StartWith is Start with options. One with a BaseURL is open without users.
func StartWith(tb testing.TB, options server.Options) *Server {
	tb.Helper()
	return StartNode(tb, "", options)
}

// StartNode is StartWith for one node of a store in PostgreSQL.
func StartNode(tb testing.TB, postgresURL string, options server.Options) *Server {
	tb.Helper()
	s := &Server{tb: tb, dir: tb.TempDir(), postgres: postgresURL}
	s.start(options)
	tb.Cleanup(s.stop)
	return s
}

// StartDemo starts a server with the demo.
func StartDemo(tb testing.TB) *Server {
	tb.Helper()
	return Start(tb).WithDemo()
}

// WithDemo fills the server's empty store with the demo.
func (s *Server) WithDemo() *Server {
	s.tb.Helper()
	_, err := demo.Fill(s.tb.Context(), s.Service)
	require.NoError(s.tb, err)
	return s
}

// Restart stops the server and starts it on the same data, at another URL.
func (s *Server) Restart(options server.Options) {
	s.tb.Helper()
	s.stop()
	s.start(options)
}

func (s *Server) start(options server.Options) {
	s.tb.Helper()
	var err error
	options.Logger = cmp.Or(options.Logger, slog.New(slog.NewTextHandler(s.tb.Output(), &slog.HandlerOptions{Level: slog.LevelError})))
	options.Access.OpenWithoutUsers = options.Access.OpenWithoutUsers || options.BaseURL != ""
	s.store, err = store.Open(s.dir, store.Options{Logger: options.Logger, PostgresURL: s.postgres})
	require.NoError(s.tb, err)
	s.server, err = server.Open(s.store, options)
	require.NoError(s.tb, err)
	s.http = httptest.NewUnstartedServer(s.server)
	s.http.Config.DisableGeneralOptionsHandler = true
	s.http.Start()
	s.URL, s.Service = s.http.URL, resource.New(s.store, resource.DefaultQueryTimeout)
}

// For returns a copy of the server that reports failures to a subtest.
func (s *Server) For(tb testing.TB) *Server {
	copied := *s
	copied.tb = tb
	return &copied
}

// Handler returns the server's handler, for requests that cannot be sent over loopback.
func (s *Server) Handler() http.Handler { return s.http.Config.Handler }

// DataFile returns the path of the store's file.
func (s *Server) DataFile() string { return filepath.Join(s.dir, "oslcd.db") }

func (s *Server) stop() {
	s.http.Close()
	require.NoError(s.tb, s.server.Close())
	require.NoError(s.tb, s.store.Check(context.Background()))
	require.NoError(s.tb, s.store.Close())
}

// Prefixes declares, in one line of Turtle, the built-in prefixes and ex:.
var Prefixes = func() string {
	line := "@prefix ex: <" + Example + "> . "
	for prefix, namespace := range vocab.Prefixes() {
		line += "@prefix " + prefix + ": <" + namespace + "> . "
	}
	return line
}()

// Example is the namespace of ex:.
const Example = "https://example.org/ns#"

func (s *Server) turtle(text string) *rdf.Reader {
	return rdf.NewReader(strings.NewReader(Prefixes+text), rdf.Turtle, rdf.ReadOptions{Base: rdf.IRI(s.URL + "/")})
}

// Graph reads Turtle that may use Prefixes, and paths of this server as IRIs.
func (s *Server) Graph(turtle string) rdf.Graph {
	s.tb.Helper()
	source, err := shapes.ReadSource("", s.turtle(turtle))
	require.NoError(s.tb, err)
	return source.Graph
}

// Import imports Turtle, written as for Graph, into a project.
func (s *Server) Import(project, turtle string) {
	s.tb.Helper()
	s.ImportQuads(project, s.turtle(turtle))
}

// ImportQuads is Import for any syntax.
func (s *Server) ImportQuads(project string, quads *rdf.Reader) {
	s.tb.Helper()
	in, err := baseurl.Parse(s.URL)
	require.NoError(s.tb, err)
	sources := []rdfio.Source{{Name: "the test's data", Quads: quads}}
	_, err = rdfio.Import(s.tb.Context(), s.Service, access.Operator, sources, rdfio.Options{Project: project, BaseURL: in})
	require.NoError(s.tb, err)
}

// Write makes a change that must succeed.
func (s *Server) Write(write func(*resource.Writer) error) {
	s.tb.Helper()
	require.NoError(s.tb, s.Service.Write(s.tb.Context(), access.Operator, write))
}

// AddProject adds a project.
func (s *Server) AddProject(key string, settings catalog.ProjectSettings) {
	s.tb.Helper()
	s.Write(func(w *resource.Writer) error { return w.AddProject(key, settings) })
}

// AddShapes adds shapes in Turtle, written as for Graph, under a file name.
func (s *Server) AddShapes(name, turtle string) {
	s.tb.Helper()
	source, err := shapes.ReadSource(name, s.turtle(turtle))
	require.NoError(s.tb, err)
	s.Write(func(w *resource.Writer) error { return w.AddShapes(source) })
}
