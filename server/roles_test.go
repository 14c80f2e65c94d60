package server_test

import (
	"context"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/server"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/servertest"
	"oslcd/store"
)

// A role is a client with some permissions. These are listed here, and not
// computed as the server does it.
type role struct {
	name        string
	role        access.Role
	project     string
	permissions []permission
	byToken     bool

	client *servertest.Server
}

func roles() []role {
	user := []permission{anybody, signedIn, browse}
	with := func(more ...permission) []permission { return slices.Concat(user, more) }
	all := with(read, write, administer, administerSome, readAll, administerAll)
	return []role{
		{name: "anonymous", permissions: []permission{anybody}},
		{name: "none", role: access.NoRole, permissions: user},
		{name: "admin-elsewhere", role: access.CanAdminister, project: "main", permissions: with(administerSome)},
		{name: "project-reader", role: access.CanRead, project: "rd", permissions: with(read)},
		{name: "project-writer", role: access.CanWrite, project: "rd", permissions: with(read, write)},
		{name: "project-admin", role: access.CanAdminister, project: "rd", permissions: with(read, write, administer, administerSome)},
		{name: "reader", role: access.CanRead, permissions: with(read, readAll)},
		{name: "writer", role: access.CanWrite, permissions: with(read, write, readAll)},
		{name: "admin", role: access.CanAdminister, permissions: all},
		{name: "admin-by-token", role: access.CanAdminister, permissions: all, byToken: true},
	}
}

func (r role) may(row row) bool {
	return slices.Contains(r.permissions, row.permission) && (!row.needsPassword || !r.byToken) && (!row.needsUser || r.name != "anonymous")
}

// addRoles adds the users. Where rd is public, it returns only the roles for which that makes a difference.
func (s *Fixture) addRoles(public bool) (clients []role) {
	s.Names["public"] = strconv.FormatBool(public)
	s.Names["token"] = s.AddUser("spare-admin", access.CanAdminister).Token
	s.AddUser("spare", access.NoRole)
	for _, r := range roles() {
		if public && slices.Contains(r.permissions, read) {
			continue
		} else if public {
			r.permissions = append(slices.Clip(r.permissions), browse, read)
		}
		r.client = s.Server
		if r.name != "anonymous" {
			u := s.AddUser(r.name, r.role, strings.Fields(r.project)...)
			r.client = u.Server
			if !r.byToken {
				r.client = s.WithHeaders("Authorization", servertest.Basic(u.Name, u.Password))
			}
		}
		clients = append(clients, r)
	}
	var err error
	s.Names["friend"], err = s.Accounts().RequestFriend(s.T.Context(), accounts.Friend{Secret: "s"})
	require.NoError(s.T, err)
	return clients
}

// derivedSettings matches the revisions of the settings that change in the background, some time after a write.
var derivedSettings = regexp.MustCompile(` ?\b(inboxes|inbox-cursor):\w+`)

// state returns a text that changes with the graph, and with the store's settings.
func (s *Fixture) state() (state string) {
	require.NoError(s.T, s.Service.Store().View(context.Background(), func(v *store.View) error {
		state = fmt.Sprint(v.Version(), derivedSettings.ReplaceAllString(v.SettingsRevision(""), ""))
		return nil
	}))
	return state
}

func rows() []row {
	var all []row
	for _, r := range routeTable {
		all = append(all, r)
		if parts := strings.SplitN(string(r.request), " ", 3); strings.HasPrefix(parts[1], "/api") {
			path, query, _ := strings.Cut(parts[1], "?")
			parts[1] = strings.TrimSuffix(path+"/?"+query, "?")
			r.request = request(strings.Join(parts, " "))
			all = append(all, r)
		}
	}
	return all
}

func TestEveryRouteAgainstEveryRole(t *testing.T) {
	var reached sync.Map
	var routes []string
	for _, public := range []bool{false, true} {
		s := newFixture(t, public)
		routes = server.WatchRoutes(s.Handler(), func(x *exchange.Exchange, route string) {
			// A route that refuses others may pass on the request of one who may make it.
			if name, _, _ := x.Request.BasicAuth(); name == "admin" {
				reached.Store(route, true)
			}
		})
		clients := s.addRoles(public)
		for _, row := range rows() {
			for _, in := range row.in {
				for _, r := range clients {
					s.try(r, row, in, fmt.Sprintf("%.80s in %s, by %s, public %v", row.request, in, r.name, public))
				}
			}
		}
	}
	require.Greater(t, len(routes), 100)
	for _, route := range routes {
		_, ok := reached.Load(route)
		assert.True(t, ok, "no row of the table in routes_test.go reaches %s", route)
	}
}

func (s *Fixture) try(r role, row row, in format, what string) {
	t, before := s.T, s.state()
	allowed, sees := r.may(row), slices.Contains(r.permissions, read)
	if allowed && !row.request.isSafe() && !r.byToken && row.status != http.StatusBadRequest {
		forged := s.send(r.client.WithHeaders("Origin", "https://other.example", "Sec-Fetch-Site", "cross-site"), in, row.request)
		assert.Equal(t, http.StatusForbidden, forged.Status, "%s, from another site", what)
		assert.Equal(t, before, s.state(), "%s, from another site", what)
	}
	response := s.send(r.client, in, row.request)
	toLogin := strings.HasPrefix(response.Header.Get("Location"), "/login") && row.permission != anybody
	inProject := row.permission == read || row.permission == write || row.permission == administer
	what += fmt.Sprintf(": %d %.300q", response.Status, response.Body)
	switch {
	case allowed && row.status != 0:
		assert.Equal(t, row.status, response.Status, what)
	case allowed:
		assert.True(t, response.Status < http.StatusBadRequest && !toLogin, what)
	case r.name == "anonymous":
		assert.True(t, response.Status == http.StatusUnauthorized || in == html && toLogin, what)
	case inProject && !sees && !row.needsPassword:
		assert.Equal(t, http.StatusNotFound, response.Status, what)
	case inProject && !sees:
		assert.Contains(t, []int{http.StatusNotFound, http.StatusForbidden}, response.Status, what)
	default:
		assert.Equal(t, http.StatusForbidden, response.Status, what)
	}
	assert.False(t, !sees && strings.Contains(response.Body, fixtureWord), "shows the project: %s", what)
	checkHeaders(t, row, response, what)
	if changed := s.state() != before; changed {
		assert.True(t, allowed && !row.request.isSafe(), "changes something: %s", what)
		s.createResources()
	}
}

// checkHeaders checks a response's headers for caching and framing.
func checkHeaders(t *testing.T, row row, response *servertest.Response, what string) {
	if control := response.Header.Get("Cache-Control"); !strings.Contains(control, "private") && !strings.Contains(control, "no-store") {
		assert.True(t, row.permission == anybody && response.Header.Get("Set-Cookie") == "", "may be kept in a shared cache: %s", what)
	}
	if response.MediaType() != string(html) {
		return
	}
	_, ancestors, _ := strings.Cut(response.Header.Get("Content-Security-Policy"), "frame-ancestors ")
	path, _, _ := strings.Cut(strings.Fields(string(row.request))[1], "?")
	want := "'none'"
	if slices.Contains([]string{"select", "create", "hover"}, path[strings.LastIndex(path, "/")+1:]) {
		want = "'self' " + friendOrigin
	}
	assert.Equal(t, want, ancestors, what)
}
