package signin_test

import (
	"html"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/server/internal/servertest"
	"oslcd/server/internal/signin"
)

const discoveryPath = "/.well-known/openid-configuration"

// outages are the ways in which one of the issuer's paths can fail.
var outages = map[string]func(i *issuer, path string){
	"500": func(i *issuer, path string) {
		i.answer(path, http.StatusInternalServerError, `{"error":"unknown_error"}`)
	},
	"429":       func(i *issuer, path string) { i.answer(path, http.StatusTooManyRequests, `{"error":"slow_down"}`) },
	"404":       func(i *issuer, path string) { i.answer(path, http.StatusNotFound, "<h1>No such route</h1>") },
	"no JSON":   func(i *issuer, path string) { i.answer(path, http.StatusOK, "<h1>Maintenance</h1>") },
	"too large": func(i *issuer, path string) { i.answer(path, http.StatusOK, strings.Repeat("x", 2<<20)) },
	"incomplete": func(i *issuer, path string) {
		i.answer(path, http.StatusOK, `{"issuer":"`+i.URL+`","keys":[],"access_token":"opaque"}`)
	},
	"hangs up": func(i *issuer, path string) {
		i.overrides.Store(path, http.HandlerFunc(func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }))
	},
}

func wantOutage(t *testing.T, r *servertest.Response) {
	t.Helper()
	require.Equal(t, http.StatusServiceUnavailable, r.Status)
	assert.NotEmpty(t, r.Header.Get("Retry-After"))
	assert.Empty(t, r.Header.Get("WWW-Authenticate"))
}

func TestEveryOutageOfTheIssuerIs503(t *testing.T) {
	i := startIssuer(t)
	options, log := i.options(), new(logBuffer)
	options.Logger = log.logger()
	s := servertest.StartWith(t, options)
	for name, fail := range outages {
		t.Run(name, func(t *testing.T) {
			s.Restart(options)
			fail(i, discoveryPath)
			wantOutage(t, withBearer(s, i.token(nil, nil)))
			wantOutage(t, s.Get("/login/oidc", asBrowser...))
			i.overrides.Clear()

			s.Restart(options)
			fail(i, "/keys")
			wantOutage(t, withBearer(s, i.token(nil, nil)))
			wantOutage(t, i.logIn(s, nil, nil))
			i.overrides.Clear()
			withBearer(s, i.token(nil, nil)).Want(http.StatusOK)

			fail(i, "/keys")
			wantOutage(t, withBearer(s, i.token(fields{"kid": "rotated"}, nil)))
			withBearer(s, i.token(nil, nil)).Want(http.StatusOK) // by the cached key
			withBearer(s, startIssuer(t).token(nil, fields{"iss": i.URL})).Want(http.StatusUnauthorized)

			fail(i, "/token")
			cookie, request := startLogin(t, s)
			wantOutage(t, finishLogin(s, cookie, i.grant(request)))
		})
		i.overrides.Clear()
	}
	cookie, request := startLogin(t, s)
	wantOutage(t, finishLogin(s, cookie, "?error=temporarily_unavailable&state="+request.Get("state")))
	i.Close()
	wantOutage(t, finishLogin(s, cookie, i.grant(request)))
	wantOutage(t, withBearer(s, i.token(fields{"kid": "rotated"}, nil)))
	withBearer(s, i.token(nil, nil)).Want(http.StatusOK)
	assert.NotContains(t, log.String(), strings.Repeat("x", 1000))
}

func TestAnIssuerThatDoesNotAnswerInTimeIs503(t *testing.T) {
	signin.SetIssuerTimeout(t, 300*time.Millisecond)
	i := startIssuer(t)
	for _, path := range []string{discoveryPath, "/keys"} {
		i.overrides.Clear()
		i.overrides.Store(path, http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
			_, _ = io.Copy(io.Discard, r.Body)
			<-r.Context().Done()
		}))
		wantOutage(t, withBearer(servertest.StartWith(t, i.options()), i.token(nil, nil)))
	}
}

func TestAnOutageCountsAsNoFailedLogin(t *testing.T) {
	i := startIssuer(t)
	s := servertest.StartWith(t, i.options())
	token := i.token(nil, nil)
	for _, path := range []string{"/keys", discoveryPath} {
		s.Restart(i.options())
		i.answer(path, http.StatusBadGateway, "")
		for range 50 {
			wantOutage(t, withBearer(s, token))
		}
		i.overrides.Clear()
		// The first answer after the outage must be a success. Waiting for one would also outlast a 429.
		var status int
		require.Eventually(t, func() bool {
			status = withBearer(s, token).Status
			return status != http.StatusServiceUnavailable
		}, time.Minute, 50*time.Millisecond)
		assert.Equal(t, http.StatusOK, status)
	}
}

func TestAMismatchedIssuerURLIsReported(t *testing.T) {
	i := startIssuer(t)
	i.answer(discoveryPath, http.StatusOK, `{"issuer":"https://id.example/{tenantid}/v2.0"}`)
	r := servertest.StartWith(t, i.options()).Get("/login/oidc", asBrowser...)
	wantOutage(t, r)
	assert.Contains(t, html.UnescapeString(r.Body), `"https://id.example/{tenantid}/v2.0"`)
	assert.Contains(t, r.Body, "--oidc-issuer")
}
