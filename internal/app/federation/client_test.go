package federation_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/federation"
	"oslcd/internal/base/fault"
)

func TestNothingOutsideAScopeIsRequested(t *testing.T) {
	h, m, outside := startHome(t), startMock(t), startMock(t)
	h.add("rm", m.URL+"/rm/rootservices", federation.Credentials{Token: "secret"})
	for _, link := range []string{
		outside.URL + "/rm/1", m.URL + "/ccm/1", m.URL + "/rmx/1", m.URL + "/rm/../ccm/1", m.URL + "/rm/%2e%2E/ccm/1",
		m.URL + "/rm/..%2Fccm/1", m.URL + "/rm/..;/ccm/1", m.URL + `/rm/..\ccm/1`, m.URL + "/rm%2F1",
		m.URL + "@" + strings.TrimPrefix(outside.URL, "http://") + "/rm/1",
		strings.Replace(m.URL, "http:", "https:", 1) + "/rm/1", strings.TrimPrefix(m.URL, "http:") + "/rm/1", "/rm/1",
	} {
		_, err := h.preview(link)
		assert.ErrorIs(t, err, fault.NotOnARegisteredServer, link)
	}
	assert.Empty(t, m.received())
	assert.Empty(t, outside.received())
}

func TestARedirectIsFollowedWithinItsServerOnly(t *testing.T) {
	h, m, second, outside := startHome(t), startMock(t), startMock(t), startMock(t)
	h.add("first", m.URL+"/rm/rootservices", federation.Credentials{Token: "first"})
	h.add("nested", m.URL+"/rm/nested/rootservices", federation.Credentials{})
	h.add("second", second.URL+"/rootservices", federation.Credentials{})
	m.HandleFunc("/rm/go", func(w http.ResponseWriter, r *http.Request) {
		http.Redirect(w, r, r.FormValue("to"), http.StatusTemporaryRedirect)
	})
	m.Handle("/rm/here", compact("Here"))

	for _, target := range []string{outside.URL + "/r", second.URL + "/r", "/ccm/r", "/rm/nested/r"} {
		_, err := h.preview(m.URL + "/rm/go?to=" + target)
		assert.ErrorIs(t, err, fault.ServerRedirectsOutside, target)
	}
	assert.Len(t, m.received(), 4)
	assert.Empty(t, second.received())
	assert.Empty(t, outside.received())

	preview, err := h.preview(m.URL + "/rm/go?to=/rm/here")
	require.NoError(t, err)
	assert.Equal(t, "Here", preview.Title)
	assert.Equal(t, "Bearer first", m.received()[5].Header.Get("Authorization"))
}

func TestServersOnOneHostGetTheirOwnCredentialsAndCookies(t *testing.T) {
	h, m := startHome(t), startMock(t)
	h.add("a", m.URL+"/rootservices", federation.Credentials{User: "ann", Password: "pw"})
	h.add("b", m.URL+"/b/rootservices", federation.Credentials{Token: "t0ken"})
	h.add("c", m.URL+"/c/rootservices", federation.Credentials{})
	m.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		http.SetCookie(w, &http.Cookie{Name: "session", Value: r.URL.Path, Path: "/"})
		compact(r.Header.Get("Authorization")+"|"+r.Header.Get("Cookie"))(w, r)
	})
	for _, c := range [][2]string{{"/1", "Basic YW5uOnB3|"}, {"/b/1", "Bearer t0ken|"}, {"/c/1", "|"}, {"/2", "Basic YW5uOnB3|session=/1"}} {
		preview, err := h.preview(m.URL + c[0])
		require.NoError(t, err)
		assert.Equal(t, c[1], preview.Title, c[0])
	}
}

func TestAJazzLoginFormIsPostedOnce(t *testing.T) {
	const header = "X-com-ibm-team-repository-web-auth-msg"
	h, m := startHome(t), startMock(t)
	m.HandleFunc("POST /{app}/j_security_check", func(w http.ResponseWriter, r *http.Request) {
		if r.PostFormValue("j_username") == "ann" && r.PostFormValue("j_password") == "r&ght" {
			http.SetCookie(w, &http.Cookie{Name: "session", Value: "ann", Path: "/"})
		} else {
			w.Header().Set(header, "authfailed")
		}
	})
	m.HandleFunc("GET /", func(w http.ResponseWriter, r *http.Request) {
		if _, err := r.Cookie("session"); err != nil {
			w.Header().Set(header, "authrequired")
			return
		}
		compact("Inside")(w, r)
	})
	h.add("right", m.URL+"/rm/rootservices", federation.Credentials{User: "ann", Password: "r&ght"})
	h.add("wrong", m.URL+"/ccm/rootservices", federation.Credentials{User: "ann", Password: "wrong"})

	for _, path := range []string{"/rm/1", "/rm/2"} {
		preview, err := h.preview(m.URL + path)
		require.NoError(t, err)
		assert.Equal(t, "Inside", preview.Title)
	}
	assert.Len(t, m.received(), 4)
	_, err := h.preview(m.URL + "/ccm/1")
	assert.ErrorIs(t, err, fault.ServerRefused)
}
