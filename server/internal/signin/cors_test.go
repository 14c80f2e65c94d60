package signin_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/server"
	"oslcd/server/internal/servertest"
)

const friendly, hostile = "https://friend.example:9443", "https://other.example"

func startWithFriend(t *testing.T) *servertest.Server {
	return servertest.StartWith(t, server.Options{Access: server.Access{FriendOrigins: []string{"HTTPS://Friend.example:9443/"}}})
}

func TestCrossSiteWritesByCookieOrBasicAreRefused(t *testing.T) {
	s := startWithFriend(t)
	ada := s.AddUser("ada", access.CanWrite)
	for _, as := range []*servertest.Server{withLoginCookie(ada), s.WithHeaders("Authorization", servertest.Basic("ada", ada.Password))} {
		change := as.Create("changes", aChange)
		for _, from := range [][]string{
			{"Origin", hostile}, {"Origin", "null"}, {"Origin", "https://friend.example"}, {"Origin", friendly + ".other.example"},
			{"Sec-Fetch-Site", "cross-site"}, {"Sec-Fetch-Site", "same-site", "Origin", "http://127.0.0.1:1"},
		} {
			page := as.WithHeaders(from...)
			assert.Contains(t, page.Turtle(http.MethodPost, changesPath, aChange).Want(http.StatusForbidden).Body, "--friend-origin")
			page.Turtle(http.MethodDelete, change, "").Want(http.StatusForbidden)
			page.Turtle(http.MethodPost, change, "", "X-HTTP-Method-Override", "DELETE").Want(http.StatusForbidden)
			page.Form("/logout").Want(http.StatusForbidden)
			s.WithHeaders(from...).Form("/login", "username", "ada", "password", ada.Password).Want(http.StatusForbidden)
			page.Read(change)
			ada.WithHeaders(from...).Create("changes", aChange) // a page that has the token may use it
		}
		for _, from := range [][]string{{"Origin", s.URL}, {"Sec-Fetch-Site", "same-origin"}, {"Origin", friendly, "Sec-Fetch-Site", "cross-site"}} {
			as.WithHeaders(from...).Create("changes", aChange)
		}
	}
}

func TestCORSIsForFriendsOnly(t *testing.T) {
	s := startWithFriend(t)
	root := withLoginCookie(s.AddUser("root", access.CanAdminister))
	allowed := func(origin, path string) bool {
		preflight := s.Do(http.MethodOptions, path, "", "Origin", origin, "Access-Control-Request-Method", "PUT")
		read, refused := root.Get(path, "Origin", origin), s.Get(path, "Origin", origin)
		answer := read.Header.Get("Access-Control-Allow-Origin")
		assert.Equal(t, answer, preflight.Header.Get("Access-Control-Allow-Origin"))
		assert.Equal(t, answer, refused.Header.Get("Access-Control-Allow-Origin"), "a page must see that it is to sign in")
		assert.Contains(t, read.Header.Values("Vary"), "Origin")
		if answer != "" {
			assert.Equal(t, []string{origin, "true"}, []string{answer, read.Header.Get("Access-Control-Allow-Credentials")})
			assert.Subset(t, strings.Split(read.Header.Get("Access-Control-Expose-Headers"), ", "), []string{"ETag", "Location", "Content-Range"})
			assert.Subset(t, strings.Split(preflight.Want(http.StatusOK).Header.Get("Access-Control-Allow-Headers"), ", "), []string{"If-Match", "Range"})
		}
		return answer != ""
	}
	assert.True(t, allowed(friendly, changesPath))
	assert.False(t, allowed(hostile, changesPath))
	assert.False(t, allowed("null", changesPath))
	for _, path := range []string{"/admin/tokens", "/admin/users", "/oauth/authorize", "/login"} {
		assert.False(t, allowed(friendly, path), path)
		root.WithHeaders("Origin", friendly).Form(path, "action", "add").Want(http.StatusForbidden)
	}

	key := addFriend(t, s, accounts.Terms{Origins: []string{hostile}}).key
	assert.True(t, allowed(hostile, changesPath))
	require.NoError(t, s.Accounts().RemoveFriend(t.Context(), access.Operator, key))
	assert.False(t, allowed(hostile, changesPath))
}

func TestTheFriendsPageShowsTheSitesThatTheServerWasStartedWith(t *testing.T) {
	pageOf := func(s *servertest.Server) string {
		return withLoginCookie(s.AddUser("root", access.CanAdminister)).WithHeaders(asBrowser...).Get("/admin/friends").Body
	}
	assert.Contains(t, pageOf(servertest.Start(t)), "No friends yet")
	shown := pageOf(startWithFriend(t))
	assert.Contains(t, shown, "<code>"+friendly+"</code>")
	assert.NotContains(t, shown, "No friends yet")
}

func TestNobodyFramesAPageThatGrantsSomething(t *testing.T) {
	s := startWithFriend(t)
	root := withLoginCookie(s.AddUser("root", access.CanAdminister)).WithHeaders(asBrowser...)
	consentPage := addFriend(t, s, accounts.Terms{}).withRequestToken("oob").consentPage()
	for _, path := range []string{"/", "/login", "/admin/users", "/admin/tokens", "/admin/friends", "/admin/password", consentPage} {
		assert.Contains(t, root.Get(path).Want(http.StatusOK).Header.Get("Content-Security-Policy"), "frame-ancestors 'none'", path)
	}
}
