package signin_test

import (
	"crypto/rand"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/servertest"
	"oslcd/server/internal/signin"
)

const consumerSecret = "a shared & secret"

// A consumer is another tool that signs its requests.
type consumer struct {
	t                  *testing.T
	server             *servertest.Server
	base               string // that it signs for
	key, token, secret string
}

// requestKey returns a consumer whose key awaits approval.
func requestKey(t *testing.T, s *servertest.Server) consumer {
	t.Helper()
	reply := s.Do(http.MethodPost, exchange.ConsumerKeyPath, `{"name":"Example <Requirements>","secret":"`+consumerSecret+`","trusted":true}`)
	return consumer{t: t, server: s, base: s.URL, key: between(t, reply.Want(http.StatusOK).Body, `{"key":"`, `"`)}
}

func addFriend(t *testing.T, s *servertest.Server, terms accounts.Terms) consumer {
	t.Helper()
	c := requestKey(t, s)
	require.NoError(t, s.Accounts().ApproveFriend(t.Context(), access.Operator, c.key, terms))
	return c
}

// authorization returns the header for a request. It takes further OAuth
// parameters, or other values for the usual ones, as name and value in turn.
func (c consumer) authorization(method, target string, more ...string) string {
	protocol := map[string]string{
		"oauth_consumer_key": c.key, "oauth_token": c.token, "oauth_signature_method": "HMAC-SHA1",
		"oauth_timestamp": strconv.FormatInt(time.Now().Unix(), 10), "oauth_nonce": rand.Text(),
	}
	for pair := range slices.Chunk(more, 2) {
		protocol[pair[0]] = pair[1]
	}
	header, all := `OAuth realm="oslcd"`, []exchange.Parameter{}
	for name, value := range protocol {
		header += ", " + name + `="` + url.PathEscape(value) + `"`
		all = append(all, exchange.Parameter{Name: name, Value: value})
	}
	for name, values := range parametersOf(c.t, target) {
		all = append(all, exchange.Parameter{Name: name, Value: values[0]})
	}
	path, _, _ := strings.Cut(target, "?")
	return header + `, oauth_signature="` + url.PathEscape(signin.Sign(method, c.base+path, all, consumerSecret, c.secret)) + `"`
}

func (c consumer) send(method, target string, more ...string) *servertest.Response {
	c.t.Helper()
	return c.server.Do(method, target, "", "Authorization", c.authorization(method, target, more...))
}

// withToken returns the consumer with the token that a response issues.
func (c consumer) withToken(r *servertest.Response) consumer {
	c.t.Helper()
	require.Equal(c.t, exchange.FormType, r.Want(http.StatusOK).MediaType())
	issued := parametersOf(c.t, "?"+r.Body)
	c.token, c.secret = issued.Get("oauth_token"), issued.Get("oauth_token_secret")
	return c
}

// withRequestToken returns the consumer with a request token.
func (c consumer) withRequestToken(callback string) consumer {
	c.t.Helper()
	return c.withToken(c.send(http.MethodPost, exchange.RequestTokenPath, "oauth_callback", callback))
}

func (c consumer) consentPage() string {
	return servertest.With(exchange.AuthorizePath, "oauth_token", c.token)
}

func (c consumer) requestAccessToken(verifier string) *servertest.Response {
	c.t.Helper()
	return c.send(http.MethodPost, exchange.AccessTokenPath, "oauth_verifier", verifier)
}

// actingFor returns the consumer with an access token of a user who is signed in.
func (c consumer) actingFor(user *servertest.Server) consumer {
	c.t.Helper()
	c = c.withRequestToken("oob")
	page := user.Form(exchange.AuthorizePath, "oauth_token", c.token).Want(http.StatusOK)
	return c.withToken(c.requestAccessToken(between(c.t, page.Body, `id="verifier">`, "<")))
}

func (c consumer) name() string {
	c.t.Helper()
	return nameOf(c.t, c.server, "Authorization", c.authorization(http.MethodGet, identityPath))
}

// problemOf returns a refusal's status and OAuth's name for its cause.
func problemOf(t *testing.T, r *servertest.Response) string {
	t.Helper()
	problem := parametersOf(t, "?"+r.Body).Get("oauth_problem")
	require.Equal(t, `OAuth realm="oslcd", oauth_problem="`+problem+`"`, r.Header.Get("WWW-Authenticate"), r.Body)
	return strconv.Itoa(r.Status) + " " + problem
}
