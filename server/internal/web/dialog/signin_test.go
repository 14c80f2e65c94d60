package dialog_test

import (
	"net/http"
	"testing"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

// signIn presses a frame's button and gives the password in the window that opens.
func signIn(tab *browsertest.Tab, f browsertest.Frame, u *servertest.User) {
	givePassword(tab.Popup(func() { f.Click("[data-sign-in]") }), u)
}

func givePassword(window *browsertest.Tab, u *servertest.User) {
	window.Fill("#username", u.Name)
	window.Fill("#password", u.Password)
	window.Eval(`void setTimeout(() => document.querySelector("#login").requestSubmit())`)
}

// cookieless is the status of a request that a frame makes with nothing but its cookies.
const cookieless = `(r => (r.open("GET", "/catalog", false), r.send(), r.status))(new XMLHttpRequest())`

func TestSignInSucceedsWhereTheFrameGetsNoCookies(t *testing.T) {
	t.Parallel()
	s := newFixture(t)
	ada := s.AddUser("writer", access.CanWrite)
	f := s.embed(selectChange + byMessage)
	assert.Contains(t, f.Text(".refusal"), "Sign in to 127.0.0.1:")
	signIn(s.Tab, f, ada)
	f.Click("[name=q]")
	assert.Equal(t, "401", f.Eval(cookieless), "the browser keeps the cookie from the frame")
	s.Press("stays open restarts")
	f.Wait(listed("6"))
	f.Click(".hit")
	f.Click(".primary")
	assert.Equal(t, "6", s.picked())

	// The next dialog and its picker need no second sign-in, and a prefill outlasts the wait for the token.
	f = s.embed(location(ada.Turtle(http.MethodPost, createChange, `<> dcterms:title "Seal" .`)) + byName)
	f.Click("[data-picker=field-implementsRequirement]")
	picker := s.Frame("/requirements/select")
	picker.Click(hit("35"))
	picker.Click(".primary")
	f.Wait(`!document.querySelector(".picker")`)
	f.Click(".primary")
	created := ada.Read(s.results("rdf:resource")[0])
	assert.Equal(t, []string{ada.Person}, servertest.Values(created, vocab.DCCreator))
	assert.Equal(t, []string{s.URL + "/resources/35"}, servertest.Values(created, vocab.CMImplementsRequirement))

	hover := s.embed("/resources/6/hover")
	hover.Wait(`document.querySelector("h1")?.textContent.startsWith("Sign in") === false`) // which it asks for until it has the token
	assert.Contains(t, hover.Text("h1"), "Valve stays open")
}

func TestOneSignInServesLaterFramesWhereStorageIsRefusedToo(t *testing.T) {
	t.Parallel()
	s := newFixture(t)
	ada := s.AddUser("writer", access.CanWrite)
	_, err := chromedp.Call(s.Context, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{
		Source: `Object.defineProperty(window, "sessionStorage", {get() { throw new DOMException("denied", "SecurityError") }})`,
	})
	require.NoError(t, err)
	f := s.embed(selectChange + byMessage)
	signIn(s.Tab, f, ada)
	f.Text(".hit")

	f = s.embed("/resources/6/hover")
	assert.Contains(t, f.Text("h1"), "Valve stays open")
	assert.Equal(t, "401", f.Eval(cookieless), "the cookie that keeps the token signs nobody in")
	assert.Empty(t, s.Eval("document.cookie"))
}

func TestAnExpiredSignInLosesNothing(t *testing.T) {
	t.Parallel()
	s := newFixture(t)
	ada := s.AddUser("writer", access.CanWrite)
	f := s.embed(createChange + byMessage)
	signIn(s.Tab, f, ada)
	f.Click("#field-title")
	s.Press("Seal")

	ada.Password += " anew" // which ends every login
	assert.NoError(t, s.Accounts().SetPassword(t.Context(), access.Operator, ada.Name, ada.Password))
	s.Press(kb.Enter)
	assert.Contains(t, f.Text(".lapsed"), "run out")
	signIn(s.Tab, f, ada)
	f.Wait(`document.querySelector(".lapsed").hidden`)
	f.Click(".primary")
	assert.Contains(t, s.results("oslc:label")[0], ": Seal")
}

func TestAnAnonymousUserSeesPublicProjectsAndCanCancel(t *testing.T) {
	t.Parallel()
	s := newFixture(t)
	s.AddProject("open", catalog.ProjectSettings{Title: "Open", Public: true})
	s.Import("open", `ex:a a oslc_cm:ChangeRequest ; dcterms:identifier "101" ; dcterms:title "Valve" .`)
	ada := s.AddUser("reader", access.CanRead)

	c := call{Collection: "changes", Action: "select", Fragment: byName}
	s.embed(c.path()).Click("[data-cancel]")
	c.check(t, s, "", "")

	f := s.embed("/projects/open/changes/select?project=*&q=valve")
	f.Wait(listed("101"))
	signIn(s.Tab, f, ada)
	f.Text(hit("6"))
}

func TestAFramesTokenGoesToNoFriend(t *testing.T) {
	t.Parallel()
	const friend = "https://friend.example.org"
	s := startFriendOf(t, friend)
	browser := s.WithHeaders("Cookie", s.AddUser("writer", access.CanWrite).Cookie().String())
	s.Do(http.MethodPost, "/login/frame", "", "Accept", "application/json").Want(http.StatusUnauthorized)
	refused := browser.Do(http.MethodPost, "/login/frame", "", "Origin", friend, "Sec-Fetch-Site", "cross-site").Want(http.StatusForbidden)
	assert.Empty(t, refused.Header.Get("Access-Control-Allow-Origin"))
	assert.Contains(t, browser.Get("/login/frame").Want(http.StatusOK).Header.Get("Content-Security-Policy"), "frame-ancestors 'none'")
	assert.Equal(t, "no-store", browser.Do(http.MethodPost, "/login/frame", "", "Origin", s.URL).Want(http.StatusOK).Header.Get("Cache-Control"))
}
