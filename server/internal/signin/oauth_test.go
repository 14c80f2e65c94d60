package signin_test

import (
	"net/http"
	"os/exec"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/internal/testutil/testenv"
	"oslcd/server"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

// runHandshake runs testdata/handshake.py against a base URL of a server with these users.
func runHandshake(t *testing.T, base string, root, ada *servertest.User) {
	t.Helper()
	python := testenv.Python(t, "requests_oauthlib")
	output, err := exec.CommandContext(t.Context(), python, "testdata/handshake.py", base, root.Password, ada.Password).CombinedOutput()
	require.NoError(t, err, string(output))
	written := root.Read(servertest.With(changesPath, "oslc.select", "dcterms:creator{foaf:nick}"))
	assert.Equal(t, []string{"ada"}, servertest.Values(written, vocab.FOAFNick))
}

func TestOauthlibCompletesTheHandshakeThroughAProxy(t *testing.T) {
	var s *servertest.Server
	base := balancer(t, func() *servertest.Server { return s }).URL + "/tracker"
	s = servertest.StartWith(t, server.Options{BaseURL: base})
	runHandshake(t, base, s.AddUser("root", access.CanAdminister), s.AddUser("ada", access.CanWrite))
}

func TestTheBaseURLMayBeSignedWithoutItsSlash(t *testing.T) {
	const base = "https://tools.example.org/tracker"
	s := servertest.StartWith(t, server.Options{BaseURL: base})
	s.AddUser("ada", access.CanRead)
	c := addFriend(t, s, accounts.Terms{Trusted: true, User: "ada"})
	c.base = base
	ask := func(sent, signed string) *servertest.Response {
		return s.Get(sent, "Accept", "text/html", "Authorization", c.authorization(http.MethodGet, signed))
	}
	for _, sent := range []string{"/", "/tracker", "/tracker/"} { // as proxies pass it on
		ask(sent, "").Want(http.StatusOK)
		ask(sent, "/").Want(http.StatusOK)
	}
	assert.Equal(t, "401 signature_invalid", problemOf(t, ask("/api/", "/api")))
}

func TestRequestsForAConsumerKey(t *testing.T) {
	s := servertest.Start(t)
	root := withLoginCookie(s.AddUser("root", access.CanAdminister)).WithHeaders(asBrowser...)
	for _, body := range []string{"", "secret=s", "[]", `{"name":"x"}`, `{"secret":1}`, `{"secret":"s","secretType":"rsa"}`} {
		assert.Contains(t, s.Do(http.MethodPost, exchange.ConsumerKeyPath, body).Want(http.StatusBadRequest).Body, `{"name":"My tool"`, body)
	}
	nameless := s.Do(http.MethodPost, exchange.ConsumerKeyPath, `{"secret":"100%","secretType":"string","trusted":"true"}`, "Content-Type", exchange.FormType)
	assert.Equal(t, "application/json", nameless.Want(http.StatusOK).MediaType())

	c := requestKey(t, s)
	assert.Equal(t, "401 consumer_key_unknown", problemOf(t, c.send(http.MethodPost, exchange.RequestTokenPath, "oauth_callback", "oob")))
	page := root.Get(servertest.With(exchange.ApprovalPath, "key", c.key)).Want(http.StatusOK).Body
	assert.Contains(t, page, "Example &lt;Requirements&gt;")
	assert.Equal(t, 1, strings.Count(page, `value="approve"`))
	assert.NotContains(t, page, "checked", "trust is only asked for")
	root.Get(servertest.With(exchange.ApprovalPath, "key", "unknown")).Want(http.StatusNotFound)

	for range 8 {
		requestKey(t, s)
	}
	s.Do(http.MethodPost, exchange.ConsumerKeyPath, `{"secret":"s"}`).Want(http.StatusTooManyRequests)
}

func TestOnlyAUsersConsentLeadsToAnAccessToken(t *testing.T) {
	s := servertest.Start(t)
	ada := s.AddUser("ada", access.CanRead)
	browser, friend := withLoginCookie(ada).WithHeaders(asBrowser...), addFriend(t, s, accounts.Terms{})

	c := friend.withRequestToken(s.URL + "/back?state=a%20b")
	assert.Contains(t, s.Get(c.consentPage(), asBrowser...).Want(http.StatusSeeOther).Header.Get("Location"), "/login?next=")
	assert.Contains(t, browser.Get(c.consentPage()+"&authorize=true").Want(http.StatusOK).Body, "Allow access?")
	ada.Form(exchange.AuthorizePath, "oauth_token", c.token).Want(http.StatusForbidden)
	assert.Equal(t, "401 permission_denied", problemOf(t, c.requestAccessToken("")))

	back := browser.Form(exchange.AuthorizePath, "oauth_token", c.token, "oauth_callback", s.URL+"/elsewhere").Want(http.StatusFound).Header.Get("Location")
	assert.True(t, strings.HasPrefix(back, s.URL+"/back?state=a%20b&oauth_token="+c.token+"&"), back)
	verifier := parametersOf(t, back).Get("oauth_verifier")
	assert.Equal(t, "401 permission_denied", problemOf(t, c.requestAccessToken("")))
	assert.Equal(t, "401 permission_denied", problemOf(t, c.requestAccessToken(verifier+"x")))
	authorized := c.withToken(c.requestAccessToken(verifier))
	assert.Equal(t, "401 invalid_expired_token", problemOf(t, c.requestAccessToken(verifier)))

	assert.Equal(t, "ada", authorized.name())
	authorized.send(http.MethodGet, "/admin/tokens").Want(http.StatusForbidden)
	authorized.send(http.MethodDelete, strings.TrimPrefix(ada.Person, s.URL)).Want(http.StatusForbidden)
	require.NoError(t, s.Accounts().RemoveFriend(t.Context(), access.Operator, c.key))
	assert.Empty(t, authorized.name())

	denied := addFriend(t, s, accounts.Terms{}).withRequestToken("oob")
	assert.Contains(t, browser.Form(exchange.AuthorizePath, "oauth_token", denied.token, "authorize", "false").Body, "Access denied")
	assert.Equal(t, "401 invalid_expired_token", problemOf(t, denied.requestAccessToken("")))
	browser.Get(denied.consentPage()).Want(http.StatusNotFound)
}

func TestTwoLeggedIsForATrustedFriendWithAUser(t *testing.T) {
	s := servertest.Start(t)
	s.AddUser("indexer", access.CanRead)
	for _, terms := range []accounts.Terms{{}, {Trusted: true}} {
		assert.Equal(t, "401 permission_denied", problemOf(t, addFriend(t, s, terms).send(http.MethodGet, changesPath)))
	}
	assert.Equal(t, "indexer", addFriend(t, s, accounts.Terms{Trusted: true, User: "indexer"}).name())
}

// The three checks of Eclipse Lyo's test suite, whose client has no callback and no verifier.
func TestPlainOAuthIsASetting(t *testing.T) {
	s := servertest.Start(t)
	ada := s.AddUser("ada", access.CanRead)
	c := addFriend(t, s, accounts.Terms{Trusted: true})
	refused := c.send(http.MethodGet, exchange.RequestTokenPath)
	assert.Equal(t, "400 parameter_absent", problemOf(t, refused))
	assert.Contains(t, refused.Body, "--allow-oauth-1-0")

	s.Restart(server.Options{Access: server.Access{AllowPlainOAuth: true}})
	c.base = s.URL
	user := s.WithHeaders("Authorization", servertest.Basic("ada", ada.Password))
	issued := c.send(http.MethodGet, exchange.RequestTokenPath)
	assert.NotContains(t, issued.Body, "oauth_callback_confirmed")
	plain := c.withToken(issued)
	assert.Contains(t, user.Get(plain.consentPage()).Body, "Allow access?", "a mere link must not agree, however trusted the friend")
	assert.Equal(t, "401 permission_denied", problemOf(t, plain.send(http.MethodPost, exchange.AccessTokenPath)))
	back := user.Form(exchange.AuthorizePath, "oauth_token", plain.token, "oauth_callback", s.URL+"/back", "authorize", "true").Want(http.StatusFound)
	assert.Equal(t, plain.token, parametersOf(t, back.Header.Get("Location")).Get("oauth_token"))
	assert.Equal(t, "ada", plain.withToken(plain.send(http.MethodPost, exchange.AccessTokenPath)).name())

	strict := c.withRequestToken("oob")
	user.Form(exchange.AuthorizePath, "oauth_token", strict.token).Want(http.StatusOK)
	assert.Equal(t, "401 permission_denied", problemOf(t, strict.send(http.MethodPost, exchange.AccessTokenPath)), "1.0a still needs its verifier")
}

func TestBadSignedRequests(t *testing.T) {
	s := servertest.StartWith(t, server.Options{BaseURL: "https://OSLC.example:443/tracker"})
	s.AddUser("ada", access.CanWrite)
	direct := addFriend(t, s, accounts.Terms{Trusted: true, User: "ada"})
	c := direct
	c.base = "https://oslc.example/tracker"
	assert.Equal(t, "ada", c.name())

	at := func(d time.Duration) string { return strconv.FormatInt(time.Now().Add(d).Unix(), 10) }
	get := func(more ...string) string { return c.authorization(http.MethodGet, changesPath, more...) }
	for name, bad := range map[string]struct{ header, problem string }{
		"for the address behind the proxy": {direct.authorization(http.MethodGet, changesPath), "401 signature_invalid"},
		"for another method":               {c.authorization(http.MethodPost, changesPath), "401 signature_invalid"},
		"for another path":                 {c.authorization(http.MethodGet, "/catalog"), "401 signature_invalid"},
		"for another query":                {c.authorization(http.MethodGet, changesPath+"?a=b"), "401 signature_invalid"},
		"old":                              {get("oauth_timestamp", at(-time.Hour)), "401 timestamp_refused"},
		"early":                            {get("oauth_timestamp", at(time.Hour)), "401 timestamp_refused"},
		"no time":                          {get("oauth_timestamp", "-1"), "400 parameter_rejected"},
		"no nonce":                         {get("oauth_nonce", ""), "400 parameter_absent"},
		"two nonces":                       {get() + `, oauth_nonce="2"`, "400 parameter_rejected"},
		"a bad escape":                     {get() + `, oauth_x="%zz"`, "400 parameter_rejected"},
		"nothing":                          {"OAuth", "400 parameter_absent"},
		"plain text":                       {get("oauth_signature_method", "PLAINTEXT"), "400 signature_method_rejected"},
		"another version":                  {get("oauth_version", "2.0"), "400 parameter_rejected"},
		"another body":                     {get("oauth_body_hash", "AAAA"), "400 parameter_rejected"},
		"an unknown token":                 {get("oauth_token", "unknown"), "401 invalid_expired_token"},
		"an unknown key":                   {get("oauth_consumer_key", "unknown"), "401 consumer_key_unknown"},
	} {
		assert.Equal(t, bad.problem, problemOf(t, s.Get(changesPath, "Authorization", bad.header)), name)
	}
	assert.Equal(t, "400 parameter_rejected", problemOf(t, c.send(http.MethodPost, exchange.RequestTokenPath, "oauth_callback", "javascript:alert(1)")))
}

// countAccepted sends one signed request many times at once, and counts how often it is accepted.
func countAccepted(t *testing.T, header string, servers ...*servertest.Server) (accepted int) {
	responses := make([]*servertest.Response, 12)
	var all sync.WaitGroup
	for i := range responses {
		all.Go(func() { responses[i] = servers[i%len(servers)].Get(identityPath, "Authorization", header) })
	}
	all.Wait()
	for _, r := range responses {
		if r.Status == http.StatusOK {
			accepted++
		} else {
			assert.Equal(t, "401 nonce_used", problemOf(t, r))
		}
	}
	return accepted
}

func TestAReplayIsRefused(t *testing.T) {
	options := server.Options{BaseURL: "https://oslc.example"}
	s := servertest.StartWith(t, options)
	s.AddUser("ada", access.CanRead)
	c := addFriend(t, s, accounts.Terms{Trusted: true, User: "ada"})
	c.base = options.BaseURL
	header := c.authorization(http.MethodGet, identityPath)
	assert.Equal(t, 1, countAccepted(t, header, s))
	s.Restart(options)
	assert.Zero(t, countAccepted(t, header, s))
}
