package signin_test

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/server"
	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func signIn(tab *browsertest.Tab, name, password string) {
	tab.Fill("#username", name)
	tab.Fill("#password", password)
	tab.Click("#login button")
	tab.Wait(`!document.querySelector("#login") && document.readyState == "complete"`)
}

func TestManagingUsersTokensAndPasswordsInABrowser(t *testing.T) {
	s := servertest.Start(t)
	tab := browsertest.Open(t, s.URL+"/admin")
	tab.Fill("#add-user [name=name]", "root")
	tab.Fill("#add-user [name=password]", "the first password")
	tab.Follow("#add-user button")
	signIn(tab, "root", "the first password")

	tab.Fill("#add-user [name=name]", "no name")
	tab.Fill("#add-user [name=fullName]", "Ada Example")
	assert.Equal(t, http.StatusBadRequest, tab.Follow("#add-user button"))
	assert.Contains(t, tab.Text("[role=alert]"), "is no user name")
	assert.Equal(t, "Ada Example", tab.Text("#add-user [name=fullName]"))
	tab.Fill("#add-user [name=name]", "ada")
	tab.Follow("#add-user button")
	tab.Click("[data-user=ada] summary")
	tab.Fill("[data-user=ada] [name=role]", "admin")
	tab.Fill("[data-user=ada] [name=project]", "main")
	tab.Follow("[data-user=ada] [value=role]")
	assert.Regexp(t, `^writer\s*admin in main$`, tab.Text("[data-user=ada] .roles"))
	s.Get(changesPath).Want(http.StatusUnauthorized)
	tab.Follow("#projects button")
	s.Get(changesPath).Want(http.StatusOK)

	tab.Go(s.URL + "/admin/tokens")
	tab.Fill("#add-token [name=name]", "ada")
	tab.Follow("#add-token button")
	token := "Bearer " + tab.Text("#new-token")
	assert.Equal(t, "ada", nameOf(t, s, "Authorization", token))
	tab.Follow("#tokens [value=revoke]")
	assert.Empty(t, nameOf(t, s, "Authorization", token))

	elsewhere := cookiesOf(s.Form("/login", "username", "root", "password", "the first password"))
	tab.Follow(`.heading [href="/admin/password"]`)
	change := func(current, again string) int {
		tab.Fill("#current", current)
		tab.Fill("#password", "the second password")
		tab.Fill("#again", again)
		return tab.Follow("#change-password button")
	}
	assert.Equal(t, http.StatusForbidden, change("forgotten", "the second password"))
	assert.Equal(t, http.StatusBadRequest, change("the first password", "a slip"))
	assert.Equal(t, "root", nameOf(t, s, "Cookie", elsewhere))
	assert.Equal(t, http.StatusOK, change("the first password", "the second password"))
	assert.Contains(t, tab.Text("[role=status]"), "Your password was changed")
	assert.Empty(t, nameOf(t, s, "Cookie", elsewhere))
}

func TestSigningInRedirectsToAFriendsCallback(t *testing.T) {
	s := servertest.Start(t)
	root := s.AddUser("root", access.CanAdminister)
	landing := otherSite(t, func() string { return `<p id="landed">` })
	callback := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		http.Redirect(w, r, landing.URL+"/?"+r.URL.RawQuery, http.StatusFound)
	}))
	t.Cleanup(callback.Close)
	finish := func(tab *browsertest.Tab, c consumer) {
		tab.Text("#landed")
		assert.Equal(t, "root", c.withToken(c.requestAccessToken(parametersOf(t, tab.Eval("location.href")).Get("oauth_verifier"))).name())
	}

	friend := requestKey(t, s)
	tab := browsertest.Open(t, s.URL+"/oauth/approve?key="+friend.key)
	signIn(tab, "root", root.Password)
	tab.Follow("[value=approve]")
	c := friend.withRequestToken(callback.URL)
	tab.Go(s.URL + c.consentPage())
	assert.Contains(t, tab.Text("#consent"), "Example <Requirements> asks to act as root")
	tab.Click("#consent [value=true]")
	finish(tab, c)

	c = addFriend(t, s, accounts.Terms{Trusted: true}).withRequestToken(callback.URL)
	tab = browsertest.Open(t, s.URL+c.consentPage())
	signIn(tab, "root", root.Password)
	finish(tab, c)
}

func TestABrowserSignsInAtTheIssuer(t *testing.T) {
	s := servertest.StartWith(t, startIssuer(t).options())
	tab := browsertest.Open(t, s.URL+"/admin/tokens")
	tab.Follow("#provider")
	assert.NotContains(t, tab.Text("main"), "Change your password")
	tab.Follow("#add-token button")
	assert.Equal(t, "grace", nameOf(t, s, "Authorization", "Bearer "+tab.Text("#new-token")))
}

func TestTwoServersOnOneHostKeepTheirLogins(t *testing.T) {
	first, second := servertest.Start(t), servertest.Start(t)
	ada, bob := first.AddUser("ada", access.CanRead), second.AddUser("bob", access.CanRead)
	tab := browsertest.Open(t, first.URL+"/admin/tokens")
	signIn(tab, "ada", ada.Password)
	tab.Go(second.URL + "/admin/tokens")
	signIn(tab, "bob", bob.Password)
	tab.Go(first.URL + "/admin/tokens")
	assert.Equal(t, "/admin/tokens", tab.Eval("location.pathname"))
}

func TestOnlyAFriendsPageActsForTheBrowsersUser(t *testing.T) {
	var s *servertest.Server
	page := func() string {
		return `<form method="post" action="` + s.URL + `/admin/tokens"><button name="action" value="add">Win</button></form>`
	}
	friend, other := otherSite(t, page), otherSite(t, page)
	s = servertest.StartWith(t, server.Options{Access: server.Access{FriendOrigins: []string{friend.URL}}})
	ada := s.AddUser("ada", access.CanWrite)
	tab := browsertest.Open(t, s.URL+"/login")
	signIn(tab, "ada", ada.Password)
	tab.AllowConsoleError("CORS policy")
	tab.AllowConsoleError("ERR_FAILED")

	create := `fetch("` + s.URL + changesPath + `", {method: "POST", credentials: "include", headers: {"Content-Type": "text/turtle"},
		body: '<> <http://purl.org/dc/terms/title> "' + location.origin + '" .'}).then(r => r.headers.get("Location"), () => "refused")`
	for _, site := range []*httptest.Server{friend, other} {
		tab.Go(site.URL)
		assert.Equal(t, site == friend, strings.HasPrefix(tab.Eval(create), s.URL+"/resources/"))
		assert.Equal(t, http.StatusForbidden, tab.Follow("button"))
	}
	assert.ElementsMatch(t, []string{"Results: 1", friend.URL}, servertest.Values(ada.Read(changesPath+"?oslc.select=dcterms:title"), vocab.DCTitle))
}
