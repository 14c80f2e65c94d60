package signin_test

import (
	"bytes"
	"log/slog"
	"net/http"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/server/internal/servertest"
)

type logBuffer struct {
	mutex sync.Mutex
	text  bytes.Buffer
}

func (b *logBuffer) Write(p []byte) (int, error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.text.Write(p)
}

func (b *logBuffer) String() string {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.text.String()
}

func (b *logBuffer) logger() *slog.Logger {
	return slog.New(slog.NewTextHandler(b, &slog.HandlerOptions{Level: slog.LevelDebug}))
}

func TestSecretsAreInNoGraphExportPageOrLog(t *testing.T) {
	i := startIssuer(t)
	options, log := i.options(), new(logBuffer)
	options.Logger = log.logger()
	s := servertest.StartWith(t, options)
	root := s.AddUser("root", access.CanAdminister)
	browser, basic, jwt := withLoginCookie(root).WithHeaders(asBrowser...), servertest.Basic("root", root.Password), i.sign(i.claims())

	s.Get(changesPath, "Authorization", basic).Want(http.StatusOK)
	s.Get(changesPath, "Authorization", "Bearer "+jwt).Want(http.StatusOK)
	s.Get(changesPath, "Authorization", "Bearer "+jwt+"A").Want(http.StatusUnauthorized)
	s.Get(changesPath, "Authorization", root.Token).Want(http.StatusUnauthorized)
	s.Form("/login", "username", "TypedInTheWrongField", "password", "NearlyRight").Want(http.StatusUnauthorized)
	s.Get(servertest.With("/j_security_check", "j_username", "root", "j_password", "NearlyRight")).Want(http.StatusUnauthorized)
	s.Get("/j_security_check?j_username=root&j_password=Unescaped%zz")
	login := s.Get(servertest.With("/j_security_check", "j_username", "root", "j_password", root.Password)).Want(http.StatusFound)
	browser.Form("/admin/users", "action", "add", "name", "ada", "role", "reader", "password", "FirstOfAda").Want(http.StatusSeeOther)
	refused := browser.Form("/admin/users", "action", "add", "name", "ada", "role", "reader", "password", "SecondOfAda").Want(http.StatusConflict)
	token := between(t, browser.Form("/admin/tokens", "action", "add").Body, `id="new-token">`, "<")
	friend := addFriend(t, s, accounts.Terms{}).actingFor(browser)
	require.Equal(t, "root", friend.name())
	cookie, request := startLogin(t, s)
	finishLogin(s, cookie, "?code=AStolenCode&state="+request.Get("state")).Want(http.StatusUnauthorized)

	neverStored := []string{
		root.Password, strings.TrimPrefix(basic, "Basic "), root.Token, token, jwt[len(jwt)-40:], "NearlyRight", "TypedInTheWrongField", "Unescaped",
		"FirstOfAda", "SecondOfAda", strings.TrimPrefix(cookiesOf(login), "JSESSIONID="), friend.token, clientSecret, "AStolenCode",
	}
	stored := []string{"argon2id", "a shared", friend.secret}
	shown := map[string]string{"the log": log.String(), "a refused form": refused.Body}
	require.Contains(t, log.String(), "j_security_check")
	for _, path := range []string{"/dump", "/fragments", "/trs", root.Person, root.Person + "/history"} {
		shown[path] = root.Get(path, "Accept", "text/turtle").Want(http.StatusOK).Body
	}
	for _, path := range []string{"/admin/users", "/admin/tokens", "/admin/friends"} {
		shown[path] = browser.Get(path).Want(http.StatusOK).Body
	}
	for place, text := range shown {
		for _, secret := range append(stored, neverStored...) {
			assert.NotContains(t, text, secret, place)
		}
	}

	file, err := os.ReadFile(s.DataFile())
	require.NoError(t, err)
	for _, secret := range stored {
		assert.True(t, bytes.Contains(file, []byte(secret)), secret)
	}
	for _, secret := range neverStored {
		assert.False(t, bytes.Contains(file, []byte(secret)), secret)
	}
}
