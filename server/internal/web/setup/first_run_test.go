package setup_test

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/servertest"
	"oslcd/store"
	"oslcd/vocab"
)

const claim = "action=administrator&role=admin&password=a+made-up+one&again=a+made-up+one&name="

func (s site) userCount() int {
	users, err := s.Accounts().Users(access.Operator)
	require.NoError(s.t, err)
	return len(users)
}

func TestAnEmptyServerWelcomesBrowsersAndStaysOpenToPrograms(t *testing.T) {
	s := start(t)
	assert.Contains(t, s.page("/").Body, `id="first-administrator"`)
	refused := s.post("/admin/setup", "action", "administrator", "name", "ada", "fullName", "Ada <Example>", "password", "a made-up one", "again", "another")
	typed := refused.Want(http.StatusBadRequest).FormFields("#first-administrator")
	assert.Equal(t, "Ada <Example>", typed.Get("fullName"))
	assert.NotContains(t, refused.Body, "a made-up one")

	s.Create("changes", `<> dcterms:title "By a program" .`)
	home := s.page("/").Body
	assert.Contains(t, home, "By a program")
	assert.Contains(t, home, `id="no-users"`)
}

func TestOnlyThisMachinesOwnPagesCanAddTheFirstAdministrator(t *testing.T) {
	s := start(t)
	for _, headers := range [][]string{
		{"Origin", "https://other.example"}, {"Sec-Fetch-Site", "cross-site"}, {"Host", "other.example"}, {"X-Forwarded-For", "192.0.2.1"},
	} {
		s.Do(http.MethodPost, "/admin/setup", claim+"eve", append(headers, "Content-Type", exchange.FormType)...).Want(http.StatusForbidden)
	}
	remote, answer := httptest.NewRequestWithContext(t.Context(), http.MethodPost, s.URL+"/admin/setup", strings.NewReader(claim+"eve")), httptest.NewRecorder()
	s.Handler().ServeHTTP(answer, remote) // whose address is not on loopback
	assert.Equal(t, http.StatusForbidden, answer.Code)
	assert.Zero(t, s.userCount())
}

func TestOfSeveralFirstAdministratorsOneWins(t *testing.T) {
	s := start(t)
	statuses := make([]int, 4)
	var all sync.WaitGroup
	for i := range statuses {
		path, body := "/admin/setup", claim+fmt.Sprint("user", i)
		if i%2 == 1 {
			path, body = "/admin/users", "action=add&"+body
		}
		all.Go(func() { statuses[i] = s.Do(http.MethodPost, path, body, "Content-Type", exchange.FormType).Status })
	}
	all.Wait()
	assert.Len(t, slices.DeleteFunc(slices.Clone(statuses), func(status int) bool { return status != http.StatusSeeOther }), 1, statuses)
	// This is what a request does that was let in before the winner's had ended.
	late := accounts.NewUser{Name: "late", Password: "a made-up one", Role: access.CanAdminister}
	require.ErrorIs(t, s.Accounts().AddFirstUser(t.Context(), access.Operator, late), fault.AlreadySetUp)
	assert.Equal(t, 1, s.userCount())
}

// A slowBody calls a function before it gives its first byte.
type slowBody struct {
	io.Reader
	meanwhile func()
}

func (b slowBody) Read(p []byte) (int, error) {
	b.meanwhile()
	return b.Reader.Read(p)
}

func TestAFormFromBeforeTheFirstUserCannotTakeTheirAccount(t *testing.T) {
	s := start(t)
	body := slowBody{strings.NewReader("action=password&name=ada&password=another+one"), sync.OnceFunc(func() { s.AddUser("ada", access.CanAdminister) })}
	request, answer := httptest.NewRequestWithContext(t.Context(), http.MethodPost, s.URL+"/admin/users", body), httptest.NewRecorder()
	request.RemoteAddr = "127.0.0.1:1"
	request.Header.Set("Content-Type", exchange.FormType)
	s.Handler().ServeHTTP(answer, request)
	assert.Equal(t, http.StatusConflict, answer.Code)
	s.Get("/projects/main", "Authorization", servertest.Basic("ada", "another one")).Want(http.StatusUnauthorized)
}

func TestADownloadedBackupRestores(t *testing.T) {
	s := start(t)
	path := strings.TrimPrefix(s.Create("changes", `<> dcterms:title "Kept" .`), s.URL)
	s.Attach(resource.IRIOf(strings.TrimPrefix(path, "/resources/")), "file", "a.txt", strings.Repeat("content ", 100_000))
	ada := s.AddUser("ada", access.CanAdminister)
	ada.Do(http.MethodPost, "/admin/backup", "").Want(http.StatusForbidden) // by a token
	login := []string{"Authorization", servertest.Basic(ada.Name, ada.Password)}
	backup := s.Do(http.MethodPost, "/admin/backup", "", login...).Want(http.StatusOK)
	assert.Contains(t, backup.Header.Get("Content-Disposition"), "attachment; filename=oslcd-")
	assert.Empty(t, backup.Header.Get("Content-Length"), "it is streamed")

	other := servertest.Start(t)
	require.NoError(t, other.Service.Store().Restore(t.Context(), bytes.NewReader([]byte(backup.Body)), store.RestoreOptions{}))
	restored := other.WithHeaders(login...)
	assert.Equal(t, []string{"Kept"}, servertest.Values(restored.Read(path), vocab.DCTitle))
	assert.Len(t, restored.Get(path+"/attachments/file").Want(http.StatusOK).Body, 800_000)
}
