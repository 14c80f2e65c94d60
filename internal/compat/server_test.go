//go:build !race

package compat

import (
	"encoding/base64"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/pgtest"
	"oslcd/internal/testutil/rdftest"
	"oslcd/rdf"
)

// baseURL is the address in the manual. Servers name their resources by it, but
// listen on a free port.
const baseURL = "http://127.0.0.1:8080"

// A storeKind is one of the places where oslcd can keep its data.
type storeKind struct {
	name string
	// newURL returns the --store of a new, empty store.
	newURL func(testing.TB) string
}

var storeKinds = []storeKind{
	{"Embedded", func(testing.TB) string { return "" }},
	{"PostgreSQL", pgtest.URL},
}

// A store is a data directory, and the URL of its PostgreSQL if it has one.
type store struct{ dir, url string }

// args returns a command's arguments with the flags that select the store.
func (s store) args(args ...string) []string {
	return append(args, "--data", s.dir, "--store", s.url)
}

// A server is a running "oslcd serve".
type server struct {
	url string
	// stop ends the server, and fails the test unless it exits cleanly.
	stop func()
}

var listening = regexp.MustCompile(`serving.*addr\W+([0-9.:]+)\W`)

// serve starts a server, which is killed when the test ends at the latest.
func (b build) serve(t *testing.T, s store, flags ...string) server {
	t.Helper()
	return b.start(t, s, flags...)()
}

// start is serve, but leaves the waiting to the function that it returns.
func (b build) start(t *testing.T, s store, flags ...string) (await func() server) {
	t.Helper()
	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	require.NoError(t, err)
	defer log.Close()
	cmd := b.command(append(s.args("serve", "--addr", "127.0.0.1:0", "--base-url", baseURL), flags...)...)
	cmd.Stderr = log
	require.NoError(t, cmd.Start())
	exited := make(chan struct{})
	go func() {
		_ = cmd.Wait() // stop checks the exit status
		close(exited)
	}()
	t.Cleanup(func() {
		_ = cmd.Process.Kill() // it may have exited
		<-exited
	})
	stop := func() {
		require.NoError(t, cmd.Process.Signal(syscall.SIGTERM))
		<-exited
		require.True(t, cmd.ProcessState.Success(), "%s: %s", cmd.ProcessState, readFile(t, log.Name()))
	}
	return func() server {
		for {
			if address := listening.FindStringSubmatch(readFile(t, log.Name())); address != nil {
				return server{url: "http://" + address[1], stop: stop}
			}
			select {
			case <-exited:
				require.FailNow(t, "the server exited", readFile(t, log.Name()))
			case <-time.After(10 * time.Millisecond):
			}
		}
	}
}

// headers are a request's header fields, by name.
type headers map[string]string

func basicAuth(user, password string) string {
	return "Basic " + base64.StdEncoding.EncodeToString([]byte(user+":"+password))
}

type response struct {
	header http.Header
	body   string
}

func (r response) graph(t *testing.T) rdf.Graph {
	t.Helper()
	return rdftest.Read(t, rdf.Turtle, r.body)
}

// request sends Turtle to a path, or to a URL under baseURL, and requires a status.
// It signs in as the team's administrator, unless fields has an Authorization.
func (s server) request(t *testing.T, status int, method, url, body string, fields headers) response {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), method, s.url+strings.TrimPrefix(url, baseURL), strings.NewReader(body))
	require.NoError(t, err)
	request.Header = http.Header{"Accept": {"text/turtle"}, "Content-Type": {"text/turtle"}, "Authorization": {basicAuth(admin, passwordOf(admin))}}
	for name, value := range fields {
		request.Header.Set(name, value)
		if value == "" {
			request.Header.Del(name)
		}
	}
	got, err := http.DefaultClient.Do(request)
	require.NoError(t, err)
	defer got.Body.Close()
	content, err := io.ReadAll(got.Body)
	require.NoError(t, err)
	require.Equal(t, status, got.StatusCode, "%s %s %v\n%.2000s", method, url, fields, content)
	return response{got.Header, string(content)}
}

func (s server) get(t *testing.T, status int, url string, fields headers) response {
	t.Helper()
	return s.request(t, status, http.MethodGet, url, "", fields)
}
