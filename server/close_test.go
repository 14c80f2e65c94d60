package server_test

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/federation"
	"oslcd/internal/app/resource"
	"oslcd/server"
	"oslcd/store"
)

// openEmbedded opens a server on an empty store, as an embedding program does.
func openEmbedded(t *testing.T, options server.Options) (*server.Server, *store.Store) {
	t.Helper()
	options.Logger = slog.New(slog.DiscardHandler)
	graph, err := store.Open(t.TempDir(), store.Options{Logger: options.Logger})
	require.NoError(t, err)
	srv, err := server.Open(graph, options)
	require.NoError(t, err)
	t.Cleanup(func() {
		assert.NoError(t, srv.Close())
		assert.NoError(t, graph.Check(context.Background()))
		assert.NoError(t, graph.Close())
	})
	return srv, graph
}

// goroutines returns the stack of each goroutine, by its number.
func goroutines() map[string]string {
	all := make([]byte, 8<<20)
	stacks := map[string]string{}
	for stack := range strings.SplitSeq(string(all[:runtime.Stack(all, true)]), "\n\n") {
		stacks[strings.Fields(stack)[1]] = stack
	}
	return stacks
}

// waitForGoroutine waits until a goroutine has all the names in its stack.
func waitForGoroutine(t *testing.T, names ...string) {
	t.Helper()
	require.Eventually(t, func() bool {
		for _, stack := range goroutines() {
			if !slices.ContainsFunc(names, func(name string) bool { return !strings.Contains(stack, name) }) {
				return true
			}
		}
		return false
	}, time.Minute, 5*time.Millisecond, "no goroutine is in %v", names)
}

func registerRemote(t *testing.T, graph *store.Store, name, url string) {
	t.Helper()
	_, err := federation.Add(t.Context(), resource.New(graph, time.Minute), access.Operator, federation.Registration{Name: name, RootServices: url + "/rootservices"})
	require.NoError(t, err)
}

// startSilent starts a server that answers no request, and signals each.
func startSilent(t *testing.T) (url string, asked <-chan struct{}) {
	requests := make(chan struct{}, 10)
	silent := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		requests <- struct{}{}
		<-r.Context().Done()
	}))
	t.Cleanup(silent.Close)
	return silent.URL, requests
}

func TestCloseLeavesNoGoroutine(t *testing.T) {
	answering := httptest.NewServer(http.NotFoundHandler()) // leaves its clients an idle connection
	defer answering.Close()
	silent, asked := startSilent(t) // leaves a fetch that outlives its request
	first, graph := openEmbedded(t, server.Options{})
	require.NoError(t, first.AddUser(t.Context(), "ada", server.UserOptions{Role: server.RoleAdmin}))
	token, err := first.AddToken(t.Context(), "ada", server.TokenOptions{})
	require.NoError(t, err)
	registerRemote(t, graph, "answering", answering.URL)
	registerRemote(t, graph, "silent", silent)

	before := goroutines()
	var log strings.Builder
	srv, err := server.Open(graph, server.Options{
		Logger: slog.New(slog.NewTextHandler(&log, nil)), Access: server.Access{OIDC: server.OIDC{Issuer: answering.URL, ClientID: "oslcd"}},
	})
	require.NoError(t, err)
	site := httptest.NewServer(srv)
	require.Equal(t, http.StatusServiceUnavailable, statusOf(srv, "/login/oidc", ""), "the issuer was asked")
	require.Equal(t, http.StatusNotFound, statusOf(srv, "/remote/preview?uri="+answering.URL+"/1", "Bearer "+token))
	var client sync.WaitGroup
	client.Go(func() {
		request, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, site.URL+"/remote/preview?uri="+silent+"/1", nil)
		request.Header.Set("Authorization", "Bearer "+token)
		response, err := site.Client().Do(request)
		if !assert.Error(t, err, "the request is cut off") {
			assert.NoError(t, response.Body.Close())
		}
	})
	<-asked

	require.NoError(t, srv.Close())
	assert.Contains(t, log.String(), context.Canceled.Error(), "the request is cancelled, and does not wait for the fetch's timeout")
	for _, stack := range goroutines() {
		assert.NotContains(t, stack, "federation.visit", "Close waits for fetches")
	}
	client.Wait()
	site.Close()
	assert.EventuallyWithT(t, func(t *assert.CollectT) {
		for number, stack := range goroutines() {
			if before[number] == "" && !strings.Contains(stack, "EventuallyWithT") {
				assert.Fail(t, "a goroutine is left", stack)
			}
		}
	}, 20*time.Second, 10*time.Millisecond) // shorter than the timeouts of idle connections
}

func TestAClosedServerRefusesEverythingAndLeavesTheStoreOpen(t *testing.T) {
	srv, graph := openEmbedded(t, server.Options{})
	var closers sync.WaitGroup
	for range 4 {
		closers.Go(func() { assert.NoError(t, srv.Close()) })
		closers.Go(func() { assert.NoError(t, srv.Shutdown(t.Context())) })
	}
	closers.Wait()

	for _, path := range []string{"/", "/rootservices", "/projects/main/defects.json", "/projects/main/defects.html", "/healthz", "/readyz", "/nowhere"} {
		assert.Equal(t, http.StatusServiceUnavailable, statusOf(srv, path, ""), path)
	}
	ctx := t.Context()
	assert.ErrorIs(t, srv.AddUser(ctx, "ada", server.UserOptions{}), server.ErrClosed)
	assert.ErrorIs(t, srv.AddProject(ctx, "pumps", server.ProjectOptions{}), server.ErrClosed)
	assert.ErrorIs(t, srv.AddShapes(ctx, server.File{}), server.ErrClosed)
	_, err := srv.AddToken(ctx, "ada", server.TokenOptions{})
	assert.ErrorIs(t, err, server.ErrClosed)
	_, err = srv.Import(ctx, server.ImportOptions{})
	assert.ErrorIs(t, err, server.ErrClosed)

	next, err := server.Open(graph, server.Options{})
	require.NoError(t, err)
	defer next.Close()
	assert.NoError(t, next.AddProject(ctx, "pumps", server.ProjectOptions{}))
}

// startUpload sends a POST without its last byte, which is a full stop, and waits until the server reads its body.
func startUpload(t *testing.T, srv *server.Server) net.Conn {
	site := httptest.NewServer(srv)
	t.Cleanup(site.Close)
	client, err := new(net.Dialer).DialContext(t.Context(), "tcp", site.Listener.Addr().String())
	require.NoError(t, err)
	t.Cleanup(func() { _ = client.Close() })
	const body = `<> <http://purl.org/dc/terms/title> "The pump hums" `
	_, err = fmt.Fprintf(client, "POST /projects/main/defects HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n"+
		"Content-Type: text/turtle\r\nContent-Length: %d\r\n\r\n%s", len(body)+1, body)
	require.NoError(t, err)
	waitForGoroutine(t, "(*Server).ServeHTTP", "(*body).Read")
	return client
}

func TestShutdownLetsARequestFinish(t *testing.T) {
	srv, _ := openEmbedded(t, server.Options{})
	client := startUpload(t, srv)
	stopped := make(chan error, 1)
	go func() { stopped <- srv.Shutdown(t.Context()) }()
	waitForGoroutine(t, "(*Server).Shutdown", "[select")
	assert.Equal(t, http.StatusServiceUnavailable, statusOf(srv, "/rootservices", ""))
	assert.Empty(t, stopped)

	_, err := io.WriteString(client, ".")
	require.NoError(t, err)
	answer, err := io.ReadAll(client)
	require.NoError(t, err)
	assert.Contains(t, string(answer), "201 Created")
	assert.NoError(t, <-stopped)
}

func TestShutdownCutsOffAStalledRequestWhenItsContextEnds(t *testing.T) {
	srv, graph := openEmbedded(t, server.Options{})
	client := startUpload(t, srv)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	assert.ErrorIs(t, srv.Shutdown(ctx), context.Canceled)
	answer, _ := io.ReadAll(client) // which may end with a reset
	assert.Empty(t, answer)
	assert.Zero(t, graph.Status().Version)
	assert.NoError(t, srv.Shutdown(ctx), "nothing is under way any more")
}

func TestCloseCancelsARequestWhoseWriterHasNoDeadlines(t *testing.T) {
	srv, graph := openEmbedded(t, server.Options{})
	silent, asked := startSilent(t)
	registerRemote(t, graph, "silent", silent)
	var client sync.WaitGroup
	client.Go(func() {
		assert.PanicsWithValue(t, http.ErrAbortHandler, func() { statusOf(srv, "/remote/preview?uri="+silent+"/1", "") })
	})
	<-asked
	require.NoError(t, srv.Close())
	client.Wait()
}

func TestCloseCancelsAnImport(t *testing.T) {
	srv, graph := openEmbedded(t, server.Options{})
	content, feed := io.Pipe()
	defer content.Close()
	go func() {
		for i := 0; ; i++ {
			if _, err := fmt.Fprintf(feed, "<urn:example:%d> <urn:example:p> 1 .\n", i); err != nil {
				return
			}
		}
	}()
	imported := make(chan error, 1)
	go func() {
		_, err := srv.Import(t.Context(), server.ImportOptions{}, server.File{Name: "endless.ttl", Content: content})
		imported <- err
	}()
	waitForGoroutine(t, "rdfio.Import")
	require.NoError(t, srv.Close())
	assert.ErrorIs(t, <-imported, server.ErrClosed)
	assert.Zero(t, graph.Status().Version)
}

func TestOpenRefusesANilStore(t *testing.T) {
	_, err := server.Open(nil, server.Options{})
	require.ErrorIs(t, err, server.ErrInvalid)
}
