package signin_test

import (
	"html"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"oslcd/server/internal/servertest"
)

func withBearer(s *servertest.Server, token string) *servertest.Response {
	return s.Get(identityPath, "Authorization", "Bearer "+token)
}

func bearerChallengeOf(r *servertest.Response) string {
	challenges := r.Header.Values("WWW-Authenticate")
	return challenges[len(challenges)-1]
}

var logoutEvent = fields{"http://schemas.openid.net/event/backchannel-logout": fields{}}

func TestAccessTokensAndIDTokensAreBearerTokens(t *testing.T) {
	i := startIssuer(t)
	s := servertest.StartWith(t, i.options())
	for name, token := range map[string]string{
		"RFC 9068":           i.token(fields{"typ": "at+jwt"}, nil),
		"with a media type":  i.token(fields{"typ": "application/AT+JWT"}, nil),
		"Keycloak's":         i.token(nil, fields{"typ": "Bearer", "aud": []string{"account", clientID}, "azp": "a-tool", "nonce": "n"}),
		"Entra's, version 2": i.token(nil, fields{"ver": "2.0", "azp": "a-tool", "scp": "use"}),
		"an ID token":        i.token(nil, fields{"typ": "ID", "nonce": "n", "at_hash": "h"}),
	} {
		assert.Equal(t, "grace", nameOf(t, s, "Authorization", "Bearer "+token), name)
	}

	options := i.options()
	options.Access.OIDC.Audience = "the-api"
	s.Restart(options)
	both := []string{clientID, "the-api"}
	withBearer(s, i.token(nil, fields{"typ": "Bearer", "aud": both})).Want(http.StatusOK)
	assert.Contains(t, withBearer(s, i.token(nil, fields{"typ": "ID", "aud": both})).Want(http.StatusUnauthorized).Body, `typ is "ID"`)
	i.logIn(s, nil, fields{"typ": "ID"}).Want(http.StatusSeeOther)
}

func TestARefusalNamesTheClaimAndTheFix(t *testing.T) {
	i := startIssuer(t)
	s := servertest.StartWith(t, i.options())
	const tenant, graph = "https://sts.windows.net/00000000-made-up/", "00000003-0000-0000-c000-000000000000"
	hour := time.Now().Add(time.Hour).Unix()
	for _, c := range []struct{ token, found, fix string }{
		{i.token(nil, fields{"events": logoutEvent}), "backchannel-logout", "access token"},
		{i.token(nil, fields{"events": fields{}}), "events is {}", "access token"},
		{i.token(fields{"typ": "logout+jwt"}, nil), `typ is "logout+jwt"`, "access token"},
		{i.token(fields{"typ": "application/SecEvent+JWT"}, nil), "SecEvent", "access token"},
		{i.token(fields{"typ": "token-introspection+jwt"}, nil), "introspection", "access token"},
		{i.token(nil, fields{"typ": "Logout"}), `typ is "Logout"`, "access token"},
		{i.token(nil, fields{"typ": "Offline"}), `typ is "Offline"`, "access token"},
		{i.token(fields{"alg": "HS512"}, fields{"typ": "Refresh", "aud": i.URL}), `typ is "Refresh"`, "access token"},
		{i.token(nil, fields{"token_use": "refresh"}), `token_use is "refresh"`, "access token"},
		{i.token(nil, fields{"cnf": fields{"jkt": "thumbprint"}}), "jkt", "DPoP"},

		{i.token(nil, fields{"typ": "Bearer", "aud": "account", "azp": clientID}), `aud is "account"`, "Audience mapper"},
		{i.token(nil, fields{"typ": "Bearer", "aud": nil, "azp": clientID}), "no aud", "Audience mapper"},
		{i.token(fields{"nonce": "n"}, fields{"ver": "1.0", "iss": tenant, "aud": graph}) + "AA", graph, "Expose an API"},
		{i.token(nil, fields{"ver": "1.0", "iss": tenant, "aud": "api://" + clientID}), tenant, "requestedAccessTokenVersion"},
		{i.token(nil, fields{"ver": "2.0", "aud": "another"}), `aud is "another"`, "Expose an API"},
		{i.token(nil, fields{"aud": []string{"a", "b"}}), `aud is ["a","b"]`, "--oidc-audience"},
		{i.token(nil, fields{"iss": i.URL + "/"}), `iss is "` + i.URL + `/"`, "--oidc-issuer"},
		{i.token(nil, fields{"sub": nil}), "no sub", "client scope basic"},
		{i.token(nil, fields{"exp": 86400}), "1970-01-02T00:00:00Z", "new one"},
		{i.token(nil, fields{"exp": nil}), "no exp", "new one"},
		{i.token(nil, fields{"nbf": hour}), "nbf", "clock"},
		{i.token(fields{"alg": "HS256"}, nil), `alg is "HS256"`, "RS256"},
		{startIssuer(t).token(fields{"kid": "another"}, fields{"iss": i.URL}), `kid is "another"`, "--oidc-issuer"},
		{"a.b.c.d.e", "no signed JWT", "encrypt"},
	} {
		r := withBearer(s, c.token)
		if assert.Equal(t, http.StatusUnauthorized, r.Status, c.found) {
			assert.Contains(t, r.Body, c.found)
			assert.Contains(t, r.Body, c.fix)
			assert.Contains(t, bearerChallengeOf(r), `error="invalid_token", error_description="`)
			assert.Contains(t, bearerChallengeOf(r), c.fix)
		}
	}
	hasUsers, err := s.Accounts().HasUsers()
	assert.NoError(t, err)
	assert.False(t, hasUsers)
}

func TestAClaimStaysTextInTheHeaderAndTheLog(t *testing.T) {
	i := startIssuer(t)
	options, log := i.options(), new(logBuffer)
	options.Logger = log.logger()
	s := servertest.StartWith(t, options)
	token := i.token(nil, fields{"aud": "a\", realm=\"b\\\r\nSet-Cookie: c=d \x1b[0m\u202e ä" + strings.Repeat("x", 5000)})
	r := withBearer(s, token).Want(http.StatusUnauthorized)
	assert.Regexp(t, `^Bearer realm="[^"]+", error="invalid_token", error_description="[ !#-\[\]-~]{1,1000}"$`, bearerChallengeOf(r))
	for _, text := range []string{r.Body, log.String()} {
		assert.Contains(t, text, "Set-Cookie")
		assert.NotRegexp(t, "\r|\nSet-Cookie|\x1b|\u202e|x{999}", text)
		assert.NotContains(t, text, token[strings.LastIndexByte(token, '.'):])
	}
}

func TestOnlyAnIDTokenForThisClientCompletesALogin(t *testing.T) {
	i := startIssuer(t)
	s := servertest.StartWith(t, i.options())
	for found, c := range map[string]struct{ header, payload fields }{
		"backchannel-logout":  {nil, fields{"events": logoutEvent}},
		`typ is "logout+jwt"`: {fields{"typ": "logout+jwt"}, nil},
		`typ is "at+jwt"`:     {fields{"typ": "at+jwt"}, nil},
		`typ is "Refresh"`:    {nil, fields{"typ": "Refresh"}},
		`azp is "another"`:    {nil, fields{"aud": []string{clientID, "another"}, "azp": "another"}},
		`aud is "<b>"`:        {nil, fields{"aud": "<b>"}},
	} {
		r := i.logIn(s, c.header, c.payload)
		assert.Equal(t, http.StatusUnauthorized, r.Status, found)
		assert.Contains(t, html.UnescapeString(r.Body), found)
		assert.NotContains(t, r.Body, "<b>")
		assert.Empty(t, cookiesOf(r), found)
	}

	options := i.options()
	options.Access.OIDC.ClientSecret = "wrong"
	s.Restart(options)
	i.answer("/token", http.StatusUnauthorized, `{"error":"invalid_client"}`)
	cookie, request := startLogin(t, s)
	assert.Contains(t, finishLogin(s, cookie, i.grant(request)).Want(http.StatusUnauthorized).Body, "--oidc-client-secret")
}
