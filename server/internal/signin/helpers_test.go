package signin_test

import (
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
)

func TestMain(m *testing.M) { browsertest.Main(m) }

const (
	aChange      = `<> dcterms:title "A change" .`
	changesPath  = "/projects/main/changes"
	identityPath = "/authenticated/identity"
	jazzHeader   = "X-com-ibm-team-repository-web-auth-msg"
)

var asBrowser = []string{"Accept", "text/html,*/*;q=0.8", "Sec-Fetch-Site", "same-origin", "Sec-Fetch-Dest", "document"}

// cookiesOf returns the value of Cookie for the cookies that a response sets.
func cookiesOf(r *servertest.Response) string {
	var pairs []string
	for _, line := range r.Header.Values("Set-Cookie") {
		if pair, _, _ := strings.Cut(line, ";"); !strings.HasSuffix(pair, "=") {
			pairs = append(pairs, pair)
		}
	}
	return strings.Join(pairs, "; ")
}

// withLoginCookie returns a user's server as for a program that has signed in with the password.
func withLoginCookie(u *servertest.User) *servertest.Server {
	return u.WithHeaders("Authorization", "", "Cookie", u.Cookie().String())
}

// nameOf returns who the server takes a client for, or "" if it asks them to sign in.
func nameOf(t *testing.T, s *servertest.Server, headers ...string) string {
	t.Helper()
	r := s.Get(identityPath, headers...)
	if r.Status == http.StatusUnauthorized {
		return ""
	}
	return between(t, r.Want(http.StatusOK).Body, `"userId":"`, `"`)
}

func between(t *testing.T, text, before, after string) string {
	t.Helper()
	_, rest, ok := strings.Cut(text, before)
	require.True(t, ok, "%q is not in %s", before, text)
	found, _, _ := strings.Cut(rest, after)
	return found
}

func parametersOf(t *testing.T, address string) url.Values {
	t.Helper()
	u, err := url.Parse(address)
	require.NoError(t, err)
	return u.Query()
}

// otherSite serves a page from another origin on loopback.
func otherSite(t *testing.T, page func() string) *httptest.Server {
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/html")
		_, _ = w.Write([]byte("<!doctype html><title>Another site</title>" + page()))
	}))
	t.Cleanup(site.Close)
	return site
}

// balancer returns a proxy that passes each request to the server that next returns.
func balancer(t *testing.T, next func() *servertest.Server) *httptest.Server {
	proxy := httptest.NewServer(&httputil.ReverseProxy{Rewrite: func(r *httputil.ProxyRequest) {
		r.Out.URL.Scheme, r.Out.URL.Host = "http", strings.TrimPrefix(next().URL, "http://")
		r.Out.Host = r.Out.URL.Host
	}})
	t.Cleanup(proxy.Close)
	return proxy
}
