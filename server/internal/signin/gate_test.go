package signin_test

import (
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/server"
	"oslcd/server/internal/servertest"
	"oslcd/store"
	"oslcd/vocab"
)

func TestTheSignedInUserIsTheCreator(t *testing.T) {
	s := servertest.Start(t)
	ada := s.AddUser("ada", access.CanWrite)
	for means, as := range map[string]*servertest.Server{
		"token":             ada.Server,
		"password":          s.WithHeaders("Authorization", servertest.Basic("ADA", ada.Password)),
		"token as password": s.WithHeaders("Authorization", servertest.Basic("ada", ada.Token)),
		"cookie":            s.WithHeaders("Cookie", "JSESSIONID=of-another-application; "+ada.Cookie().String()),
	} {
		change := as.Create("changes", aChange+`<> dcterms:creator ex:somebodyElse .`)
		assert.Equal(t, []string{ada.Person}, servertest.Values(as.Read(change), vocab.DCCreator), means)
	}
	assert.Equal(t, []string{"ada"}, servertest.Values(ada.Read(ada.Person), vocab.FOAFName))
	s.Turtle(http.MethodPost, "/projects/main/changes", aChange).Want(http.StatusUnauthorized)
	s.Get("/rootservices", "Authorization", servertest.Basic("ada", "wrong")).Want(http.StatusUnauthorized)
}

func TestEachClientIsChallengedInItsOwnWay(t *testing.T) {
	s := servertest.Start(t)
	s.AddUser("ada", access.CanRead)
	const oauth, basic, bearer = `OAuth realm="oslcd"`, `Basic realm="oslcd", charset="UTF-8"`, `Bearer realm="oslcd"`
	for name, c := range map[string]struct {
		method     string
		headers    []string
		status     int
		challenges []string
		jazz       string
	}{
		"a tool":             {"GET", nil, 401, []string{oauth, basic, bearer}, "authrequired"},
		"oslc-client 1":      {"GET", []string{"User-Agent", ""}, 401, []string{basic, oauth, bearer}, ""},
		"IBM's client":       {"GET", []string{"X-Requested-With", "XMLHttpRequest"}, 200, nil, "authrequired"},
		"its write":          {"POST", []string{"X-Requested-With", "XMLHttpRequest"}, 401, []string{oauth, basic, bearer}, "authrequired"},
		"a page's script":    {"GET", []string{"X-Requested-With", "XMLHttpRequest", "Sec-Fetch-Site", "same-origin"}, 401, []string{bearer}, ""},
		"a wrong password":   {"GET", []string{"Authorization", servertest.Basic("ada", "wrong")}, 401, []string{oauth, basic, bearer}, ""},
		"an unknown token":   {"GET", []string{"Authorization", "Bearer oslcd_X"}, 401, []string{oauth, basic, bearer + `, error="invalid_token"`}, ""},
		"broken base64":      {"GET", []string{"Authorization", "Basic %%"}, 401, []string{oauth, basic, bearer}, ""},
		"an unknown scheme":  {"GET", []string{"Authorization", "Negotiate abc"}, 401, []string{oauth, basic, bearer}, ""},
		"a cookie of others": {"GET", []string{"Cookie", "JSESSIONID=1234"}, 401, []string{oauth, basic, bearer}, "authrequired"},
	} {
		r := s.Turtle(c.method, changesPath, aChange, c.headers...)
		assert.Equal(t, c.status, r.Status, name)
		assert.Equal(t, c.challenges, r.Header.Values("WWW-Authenticate"), name)
		assert.Equal(t, c.jazz, r.Header.Get(jazzHeader), name)
	}
	page := s.Get(changesPath+"?a=b", asBrowser...).Want(http.StatusSeeOther)
	assert.Equal(t, "/login?next=%2Fprojects%2Fmain%2Fchanges%3Fa%3Db", page.Header.Get("Location"))
}

func TestBasicSetsACookieExceptOnCacheableAssets(t *testing.T) {
	s := servertest.Start(t)
	ada := s.AddUser("ada", access.CanWrite)
	basic := s.WithHeaders("Authorization", servertest.Basic("ada", ada.Password))
	first := basic.Get(identityPath).Want(http.StatusOK)
	assert.Regexp(t, `^JSESSIONID=[^;]+; Path=/; HttpOnly; SameSite=Lax$`, first.Header.Get("Set-Cookie"))
	assert.JSONEq(t, `{"userId":"ada","person":"`+ada.Person+`","role":"writer","projects":{}}`, first.Body)
	s.WithHeaders("Cookie", cookiesOf(first)).Create("changes", aChange)
	assert.Empty(t, cookiesOf(basic.Get(changesPath, "Cookie", cookiesOf(first)).Want(http.StatusOK)))
	assert.Equal(t, cookiesOf(first), cookiesOf(basic.Get(identityPath, "Cookie", cookiesOf(first))), "rtcclient keeps only the last")

	asset := basic.Get("/assets/logo.svg").Want(http.StatusOK)
	require.Contains(t, asset.Header.Get("Cache-Control"), "public")
	assert.Empty(t, cookiesOf(asset))
}

func TestFailedLoginsAreLimitedForEveryMethod(t *testing.T) {
	s := servertest.StartWith(t, server.Options{Access: server.Access{TrustedProxies: []netip.Prefix{netip.MustParsePrefix("127.0.0.0/8")}}})
	ada := s.AddUser("ada", access.CanRead)
	ways := []func(from *servertest.Server, password string) *servertest.Response{
		func(from *servertest.Server, p string) *servertest.Response {
			return from.Get(identityPath, "Authorization", servertest.Basic("ada", p))
		},
		func(from *servertest.Server, p string) *servertest.Response {
			return from.Form("/login", "username", "ada", "password", p)
		},
		func(from *servertest.Server, p string) *servertest.Response {
			return from.Form("/j_security_check", "j_username", "ada", "j_password", p)
		},
	}
	// The client makes up what stands before the address that the proxy adds.
	guesser := func(i int) *servertest.Server {
		return s.WithHeaders("X-Forwarded-For", "198.51.100."+strconv.Itoa(i)+", 192.0.2.1")
	}
	for i := range 10 {
		ways[i%len(ways)](guesser(i), "guess").Want(http.StatusUnauthorized)
	}
	for i, way := range ways {
		refused := way(guesser(10+i), ada.Password).Want(http.StatusTooManyRequests)
		assert.Contains(t, refused.Body, "Try again in "+refused.Header.Get("Retry-After")+" seconds")
		assert.Empty(t, cookiesOf(refused))
	}
	ways[0](s.WithHeaders("X-Forwarded-For", "192.0.2.2"), ada.Password).Want(http.StatusOK)
}

func TestOnlyAListedProxyIsTrusted(t *testing.T) {
	s := servertest.Start(t)
	s.AddUser("ada", access.CanRead)
	guess := func(i int) *servertest.Response {
		return s.Get(identityPath, "Authorization", servertest.Basic("ada", "guess"), "X-Forwarded-For", "192.0.2."+strconv.Itoa(i))
	}
	for i := range 10 {
		guess(i).Want(http.StatusUnauthorized)
	}
	guess(10).Want(http.StatusTooManyRequests)
}

func TestWithoutUsersOnlyLoopbackIsAllowed(t *testing.T) {
	s, open := servertest.Start(t), servertest.StartWith(t, server.Options{Access: server.Access{OpenWithoutUsers: true}})
	for _, host := range []string{"localhost", "LOCALHOST:1", "oslcd.localhost:8080", "127.0.0.2:80", "[::1]", "[::1]:8080"} {
		s.Get(changesPath, "Host", host).Want(http.StatusOK)
	}
	for _, headers := range [][]string{
		{"Host", "rebound.example"}, {"Host", "localhost.example"}, {"Host", "127.0.0.1.example"}, {"Host", "0.0.0.0:8080"},
		{"X-Forwarded-For", "192.0.2.1"}, {"Forwarded", "for=192.0.2.1"}, {"X-Real-Ip", "192.0.2.1"},
	} {
		assert.Contains(t, s.Get(changesPath, headers...).Want(http.StatusForbidden).Body, "oslcd user add")
		open.Get(changesPath, headers...).Want(http.StatusOK)
	}
	for server, want := range map[*servertest.Server]int{s: http.StatusForbidden, open: http.StatusOK} {
		// No connection is made: the request is handed over as if it had come from another machine.
		request, response := httptest.NewRequest(http.MethodGet, "http://localhost"+changesPath, nil), httptest.NewRecorder()
		request.RemoteAddr = "192.0.2.1:1234"
		server.Handler().ServeHTTP(response, request)
		assert.Equal(t, want, response.Code)

		for _, origin := range []string{"https://other.example", "null", "http://127.0.0.1:1"} {
			server.Get(changesPath, "Origin", origin).Want(http.StatusForbidden)
			server.Turtle(http.MethodPost, changesPath, aChange, "Origin", origin).Want(http.StatusForbidden)
		}
		server.Turtle(http.MethodPost, changesPath, aChange, "Origin", server.URL).Want(http.StatusCreated)
		server.Get(changesPath, "Sec-Fetch-Site", "cross-site").Want(http.StatusOK) // a link
	}

	ada := open.AddUser("ada", access.CanRead)
	open.Get(changesPath).Want(http.StatusUnauthorized)
	ada.Get(changesPath, "Host", "oslc.example").Want(http.StatusOK)
}

func TestAPublicBaseURLNeedsAUser(t *testing.T) {
	empty, err := store.Open(t.TempDir(), store.Options{})
	require.NoError(t, err)
	defer empty.Close()
	_, err = server.New(empty, server.Options{BaseURL: "https://oslc.example"})
	assert.ErrorIs(t, err, fault.LoopbackOnly)
	for _, options := range []server.Options{
		{BaseURL: "http://localhost:9000/oslc"}, {BaseURL: "https://oslc.example", Access: server.Access{OpenWithoutUsers: true}},
	} {
		_, err = server.New(empty, options)
		assert.NoError(t, err)
	}

	// A proxy in front may add no header that reveals it.
	users := accounts.New(resource.New(empty, resource.DefaultQueryTimeout))
	require.NoError(t, users.AddUser(t.Context(), access.Operator, accounts.NewUser{Name: "ada"}))
	handler, err := server.New(empty, server.Options{BaseURL: "https://oslc.example", Logger: slog.New(slog.DiscardHandler)})
	require.NoError(t, err)
	require.NoError(t, users.RemoveUser(t.Context(), access.Operator, "ada"))
	request, response := httptest.NewRequest(http.MethodGet, "http://localhost"+changesPath, nil), httptest.NewRecorder()
	request.RemoteAddr = "127.0.0.1:1234"
	handler.ServeHTTP(response, request)
	assert.Equal(t, http.StatusForbidden, response.Code, "when the last user has gone")
}

func TestOnlyItsUserOrAnAdministratorChangesAPerson(t *testing.T) {
	s := servertest.Start(t)
	ada, eve, root := s.AddUser("ada", access.CanWrite), s.AddUser("eve", access.CanWrite), s.AddUser("root", access.CanAdminister)
	rename := func(by *servertest.User, person string) *servertest.Response {
		return by.Turtle(http.MethodPut, person, `<> foaf:name "Named by `+by.Name+`" .`, "If-Match", "*")
	}
	rename(eve, ada.Person).Want(http.StatusForbidden)
	rename(root, ada.Person).Want(http.StatusOK)
	rename(ada, ada.Person).Want(http.StatusOK)
	eve.Turtle(http.MethodDelete, ada.Person, "").Want(http.StatusForbidden)
	root.Turtle(http.MethodDelete, ada.Person, "").Want(http.StatusConflict)

	colleague := ada.Create("users", `<> foaf:name "No user" .`)
	rename(eve, colleague).Want(http.StatusOK)
	eve.Turtle(http.MethodDelete, colleague, "").Want(http.StatusOK)
}
