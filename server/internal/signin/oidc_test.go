package signin_test

import (
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/base/fault"
	"oslcd/server"
	"oslcd/server/internal/servertest"
	"oslcd/server/internal/signin"
	"oslcd/vocab"
)

func TestAnIssuersBearerTokens(t *testing.T) {
	i := startIssuer(t)
	s := servertest.StartWith(t, i.options())
	s.Get(changesPath).Want(http.StatusUnauthorized) // though there is no user yet

	good := i.sign(i.claims())
	grace := s.WithHeaders("Authorization", "Bearer "+good)
	creator := servertest.Values(grace.Read(grace.Create("changes", aChange)), vocab.DCCreator)
	require.Len(t, creator, 1)
	assert.Equal(t, []string{"Grace Example"}, servertest.Values(grace.Read(creator[0]), vocab.FOAFName))
	grace.Form("/admin/tokens", "action", "add").Want(http.StatusForbidden)
	require.NoError(t, s.Accounts().SetRole(t.Context(), access.Operator, "grace", "", access.CanRead))
	grace.Turtle(http.MethodPost, changesPath, aChange).Want(http.StatusForbidden)

	with := func(change func(*claims)) string {
		c := i.claims()
		change(&c)
		return i.sign(c)
	}
	parts := strings.Split(good, ".")
	for name, token := range map[string]string{
		"expired":          with(func(c *claims) { c.Expires = time.Now().Unix() - 1 }),
		"endless":          with(func(c *claims) { c.Expires = 0 }),
		"another audience": with(func(c *claims) { c.Audience = "another" }),
		"another issuer":   with(func(c *claims) { c.Issuer += "/other" }),
		"about nobody":     with(func(c *claims) { c.Subject = "" }),
		"another key":      startIssuer(t).sign(i.claims()),
		"unsigned":         encode([]byte(`{"alg":"none"}`)) + "." + parts[1] + ".",
		"altered":          parts[0] + "." + strings.Split(with(func(c *claims) { c.Subject = "1" }), ".")[1] + "." + parts[2],
		"no JWT":           "a.b",
	} {
		assert.Empty(t, nameOf(t, s, "Authorization", "Bearer "+token), name)
	}
	assert.Equal(t, "ada", nameOf(t, s.AddUser("ada", access.CanRead).Server), "the server's own tokens go on working")

	options := i.options()
	options.Access.OIDC.Audience, options.Access.OIDC.Role = "the-api", ""
	s.Restart(options)
	assert.Empty(t, nameOf(t, s, "Authorization", "Bearer "+good))
	newcomer := with(func(c *claims) { c.Audience, c.Subject = "the-api", "5678" })
	assert.Contains(t, s.Get(identityPath, "Authorization", "Bearer "+newcomer).Want(http.StatusOK).Body, `"role":"none"`)
}

// startLogin begins a sign-in at the issuer, and returns the browser's cookie and what the issuer is asked.
func startLogin(t *testing.T, s *servertest.Server) (cookie string, request url.Values) {
	t.Helper()
	leave := s.Get(servertest.With("/login/oidc", "next", changesPath), asBrowser...).Want(http.StatusFound)
	return cookiesOf(leave), parametersOf(t, leave.Header.Get("Location"))
}

func finishLogin(s *servertest.Server, cookie, callback string) *servertest.Response {
	_, query, _ := strings.Cut(callback, "?")
	return s.WithHeaders(asBrowser...).Get("/login/oidc/callback?"+query, "Cookie", cookie, "Sec-Fetch-Site", "cross-site")
}

func TestOnlyTheBrowserThatStartedALoginFinishesIt(t *testing.T) {
	i := startIssuer(t)
	s := servertest.StartWith(t, i.options())
	cookie, request := startLogin(t, s)
	othersCookie, othersRequest := startLogin(t, s)
	assert.Equal(t, s.URL+"/login/oidc/callback", request.Get("redirect_uri"))
	mixed := func(name string) string {
		changed := parametersOf(t, "?"+request.Encode())
		changed[name] = othersRequest[name]
		return i.grant(changed)
	}
	for name, c := range map[string]struct{ cookie, callback, message string }{
		"no cookie":        {"", i.grant(request), "not begun in this browser"},
		"another's cookie": {othersCookie, i.grant(request), "not begun in this browser"},
		"a changed cookie": {cookie + "A", i.grant(request), "not begun in this browser"},
		"another's code":   {cookie, mixed("code_challenge"), "invalid_grant"},
		"another's token":  {cookie, mixed("nonce"), "nonce"},
		"a refusal":        {cookie, "?error=access_denied&state=" + request.Get("state"), "access_denied"},
	} {
		refused := finishLogin(s, c.cookie, c.callback).Want(http.StatusUnauthorized)
		assert.Contains(t, refused.Body, c.message, name)
		assert.Empty(t, cookiesOf(refused), name)
	}

	callback := i.grant(request)
	back := finishLogin(s, cookie, callback).Want(http.StatusSeeOther)
	assert.Equal(t, changesPath, back.Header.Get("Location"))
	assert.Equal(t, "grace", nameOf(t, s, "Cookie", cookiesOf(back)))
	finishLogin(s, cookie, callback).Want(http.StatusUnauthorized)
}

func TestAnIssuerThatIsDownLocksOutOnlyItsOwnUsers(t *testing.T) {
	i := startIssuer(t)
	i.down.Store(true)
	options, log := i.options(), new(logBuffer)
	options.Logger = log.logger()
	s := servertest.StartWith(t, options)
	ada := s.AddUser("ada", access.CanRead)
	page := s.Get("/login/oidc", asBrowser...).Want(http.StatusServiceUnavailable)
	assert.Contains(t, page.Body, `name="password"`)
	refused := s.Get(changesPath, "Authorization", "Bearer "+i.sign(i.claims())).Want(http.StatusServiceUnavailable)
	assert.NotContains(t, page.Body+refused.Body, "down for repairs")
	assert.Contains(t, log.String(), "down for repairs")
	s.Form("/login", "username", "ada", "password", ada.Password).Want(http.StatusSeeOther)
}

func TestAnIssuerNeedsHTTPSAndAClientID(t *testing.T) {
	for _, o := range []server.OIDC{{Issuer: "http://id.example", ClientID: "c"}, {Issuer: "id.example", ClientID: "c"}, {Issuer: "https://id.example"}} {
		_, err := signin.NewProvider(signin.ProviderSettings{Issuer: o.Issuer, ClientID: o.ClientID})
		assert.ErrorIs(t, err, fault.BadIssuer)
	}
}
