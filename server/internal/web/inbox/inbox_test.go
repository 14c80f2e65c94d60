package inbox_test

import (
	"encoding/json"
	"io"
	"net"
	"net/http"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/server"
	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
)

func TestMain(m *testing.M) { browsertest.Main(m) }

type inbox struct {
	Unread int
	Items  []struct{ Reason, Resource, Summary, Text, URL string }
}

func waitForUnread(t *testing.T, u *servertest.User, unread int) (in inbox) {
	t.Helper()
	require.Eventually(t, func() bool {
		return json.Unmarshal([]byte(u.Get("/inbox").Body), &in) == nil && in.Unread == unread
	}, time.Minute, 20*time.Millisecond)
	return in
}

func sendJSON(u *servertest.User, method, target, body string) *servertest.Response {
	return u.Do(method, target, body, "Content-Type", "application/json")
}

func TestAProgramWatchesAndReadsItsInbox(t *testing.T) {
	s := servertest.Start(t)
	s.AddProject("other", catalog.ProjectSettings{})
	ann, bob := s.AddUser("ann", access.CanWrite), s.AddUser("bob", access.CanRead, "main")
	s.AddUser("bea", access.CanWrite, "other")
	leak := ann.Create("defects", `<> dcterms:title "Leak" .`)
	assert.JSONEq(t, `[{"name":"bob","fullName":"bob"}]`, ann.Get(leak+"/mentions?q=B").Body)
	assert.Contains(t, ann.Get(leak+"/watch").Body, `"watching":true`)
	assert.Contains(t, bob.Get(leak+"/watch").Body, `"watching":false`)
	sendJSON(bob, http.MethodPut, leak+"/watch", `{}`).Want(http.StatusBadRequest)
	sendJSON(bob, http.MethodPut, leak+"/watch", `{"watching":true}`).Want(http.StatusOK)
	assert.JSONEq(t, `[{"resource":"`+leak+`","watching":true}]`, bob.Get("/inbox/watches").Body)

	ann.Turtle(http.MethodPost, leak+"/comments", `<> dcterms:description "<script>Seen" .`).Want(http.StatusCreated)
	got := waitForUnread(t, bob, 1).Items[0]
	assert.Equal(t, []string{"comment", leak, "ann commented on 1: Leak", "<script>Seen", leak + "#comment-1"}, []string{got.Reason, got.Resource, got.Summary, got.Text, got.URL})
	assert.Contains(t, bob.Get("/inbox", "Accept", "text/html").Body, "&lt;script&gt;Seen")
	assert.Contains(t, sendJSON(bob, http.MethodPost, "/inbox?unread=true", `{"read":[1]}`).Body, `{"unread":0,"items":[]}`)
	assert.Contains(t, sendJSON(bob, http.MethodPost, "/inbox", `{"unread":[1]}`).Body, `{"unread":1,`)
	assert.Contains(t, bob.Do(http.MethodDelete, leak+"/watch", "").Body, `"watching":false`)

	sendJSON(bob, http.MethodPut, "/inbox/settings", `{"address":"bob"}`).Want(http.StatusBadRequest)
	sendJSON(bob, http.MethodPut, "/inbox/settings", `{"address":"bob@example.org"}`).Want(http.StatusOK)
	assert.JSONEq(t, `{"address":"bob@example.org","enabled":false,"available":false}`, sendJSON(bob, http.MethodPut, "/inbox/settings", `{"enabled":false}`).Body)
	assert.NotContains(t, ann.Get("/inbox/settings").Body, "bob")
}

func signIn(t *testing.T, u *servertest.User, path string) *browsertest.Tab {
	tab := browsertest.Open(t, servertest.With(u.URL+"/login", "next", path))
	tab.Fill("[name=username]", u.Name)
	tab.Fill("[name=password]", u.Password)
	tab.Follow("#login button")
	return tab
}

func TestAMentionIsCompletedAndLeadsToItsComment(t *testing.T) {
	s := servertest.Start(t)
	ann, bob := s.AddUser("ann", access.CanWrite), s.AddUser("bob", access.CanWrite)
	s.AddUser("bea", access.CanWrite)
	ann.Create("defects", `<> dcterms:title "Leak" .`)

	tab := signIn(t, ann, "/resources/1")
	const box = "textarea[name=comment]"
	tab.Type(box, "Ask @b")
	tab.Wait(`document.querySelectorAll("#mentions li").length === 2`)
	tab.Press(kb.ArrowDown, kb.Enter)
	assert.Equal(t, "Ask @bob ", tab.Eval(`document.querySelector("`+box+`").value`))
	tab.Eval(`document.querySelector("` + box + `").form.requestSubmit()`)
	waitForUnread(t, bob, 1)

	tab = signIn(t, bob, "/")
	assert.Equal(t, "1", tab.Text("#inbox-link .unread-count"))
	tab.Follow("#inbox-link")
	assert.Contains(t, tab.Text("#notifications .unread"), "ann mentioned you in Leak")
	tab.Follow("#notifications .entry")
	assert.Equal(t, "/resources/1#comment-1", tab.Eval("location.pathname + location.hash"))
	assert.Equal(t, "Inbox", tab.Eval(`document.querySelector("#inbox-link").ariaLabel`))
	tab.Follow("#watch button")
	assert.Equal(t, "Stop watching", tab.Text("#watch button"))
}

func TestTheServerCallsItsMailServerAndClosesWithoutAnAnswer(t *testing.T) {
	silent, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer silent.Close()
	s := servertest.StartWith(t, server.Options{Mail: server.Mail{Server: silent.Addr().String(), From: "oslcd@example.org"}})
	ann, bob := s.AddUser("ann", access.CanWrite), s.AddUser("bob", access.CanRead)
	assert.Contains(t, sendJSON(bob, http.MethodPut, "/inbox/settings", `{"address":"bob@example.org"}`).Body, `"available":true`)
	leak := ann.Create("defects", `<> dcterms:title "Leak"; dcterms:contributor <`+bob.Person+`> .`)
	conn, err := silent.Accept()
	require.NoError(t, err)
	defer conn.Close()

	ann.Turtle(http.MethodPost, leak+"/comments", `<> dcterms:description "While the mail hangs" .`).Want(http.StatusCreated)
	waitForUnread(t, bob, 2)
	s.Restart(server.Options{})
	_, err = conn.Read(make([]byte, 1))
	assert.ErrorIs(t, err, io.EOF)
}
