package signin_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/access"
	"oslcd/server"
	"oslcd/server/internal/servertest"
)

func TestTheLoginForm(t *testing.T) {
	s := servertest.Start(t)
	ada, browser := s.AddUser("ada", access.CanRead), s.WithHeaders(asBrowser...)

	refused := browser.Form("/login", "username", `"><b>`, "password", "guessed", "next", changesPath).Want(http.StatusUnauthorized)
	assert.Contains(t, refused.Body, "The user name or the password is wrong")
	assert.Contains(t, refused.Body, `value="&#34;&gt;&lt;b&gt;"`)
	assert.Contains(t, refused.Body, `name="next" value="`+changesPath+`"`)
	assert.NotContains(t, refused.Body, "guessed")
	assert.NotContains(t, refused.Header.Get("WWW-Authenticate"), "Basic")

	login := browser.Form("/login", "username", "ada", "password", ada.Password, "next", changesPath+"?a=b").Want(http.StatusSeeOther)
	assert.Equal(t, changesPath+"?a=b", login.Header.Get("Location"))
	assert.Equal(t, "no-store", login.Header.Get("Cache-Control"))
	cookie := cookiesOf(login)
	assert.Equal(t, "ada", nameOf(t, s, "Cookie", cookie))

	browser.Get("/logout", "Cookie", cookie).Want(http.StatusMethodNotAllowed)
	logout := browser.WithHeaders("Cookie", cookie).Form("/logout").Want(http.StatusSeeOther)
	assert.Contains(t, logout.Header.Get("Set-Cookie"), "Max-Age=0")
	assert.Empty(t, nameOf(t, s, "Cookie", cookie), "a copy of the cookie ends too")

	browser.Form("/login", "username", strings.Repeat("x", 70_000)).Want(http.StatusRequestEntityTooLarge)
}

func TestTheLoginPageIsNoOpenRedirect(t *testing.T) {
	s := servertest.Start(t)
	browser := withLoginCookie(s.AddUser("ada", access.CanRead)).WithHeaders(asBrowser...)
	for _, next := range []string{
		"", "https://other.example/", "//other.example", `/\other.example`, "/\t/other.example", "/\n/other.example", "javascript:alert(1)", " //other.example",
	} {
		assert.Equal(t, "/", browser.Get(servertest.With("/login", "next", next)).Want(http.StatusSeeOther).Header.Get("Location"), next)
	}
}

func TestTheCookieIsForTheBaseURL(t *testing.T) {
	s := servertest.StartWith(t, server.Options{BaseURL: "https://oslc.example/tracker"})
	ada := s.AddUser("ada", access.CanRead)
	login := s.WithHeaders("Origin", "https://oslc.example").Form("/tracker/login", "username", "ada", "password", ada.Password, "next", changesPath)
	assert.Equal(t, "/tracker"+changesPath, login.Want(http.StatusSeeOther).Header.Get("Location"))
	assert.Regexp(t, `^oslcd-login=[^;]+; Path=/tracker; HttpOnly; Secure; SameSite=None; Max-Age=1209600$`, login.Header.Get("Set-Cookie"))

	s.Restart(server.Options{BaseURL: "https://oslc.example/tracker"})
	assert.Equal(t, "ada", nameOf(t, s, "Cookie", cookiesOf(login)), "a login outlasts a restart")
}

func TestJazzFormLogin(t *testing.T) {
	s := servertest.Start(t)
	ada := s.AddUser("ada", access.CanWrite)
	fields := []string{"j_username", "ada", "j_password", ada.Password}
	for client, c := range map[string]struct {
		response *servertest.Response
		next     string
	}{
		"Lyo":          {s.Form("/j_security_check", fields...), identityPath},
		"rtcclient":    {s.Form("/authenticated/j_security_check", fields...), identityPath},
		"IBM's client": {s.Get(servertest.With("/projects/j_security_check", fields...)), identityPath},
		"oslc-client":  {s.Form(servertest.With(changesPath+"/j_security_check", fields...)), changesPath},
	} {
		assert.Equal(t, s.URL+c.next, c.response.Want(http.StatusFound).Header.Get("Location"), client)
		assert.Empty(t, c.response.Header.Get(jazzHeader), client)
		assert.Contains(t, cookiesOf(c.response), "JSESSIONID=", client)
		s.WithHeaders("Cookie", cookiesOf(c.response)).Create("changes", aChange)
	}
	refused := s.Form("/j_security_check", "j_username", "ada", "j_password", "wrong").Want(http.StatusUnauthorized)
	assert.Equal(t, "authfailed", refused.Header.Get(jazzHeader))
	assert.Empty(t, cookiesOf(refused))
	s.Get(servertest.With("/j_security_check", fields...), "Sec-Fetch-Site", "cross-site").Want(http.StatusForbidden)
}
