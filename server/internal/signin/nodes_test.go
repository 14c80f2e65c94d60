package signin_test

import (
	"math"
	"net/http"
	"strconv"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/internal/testutil/pgtest"
	"oslcd/server"
	"oslcd/server/internal/servertest"
)

func startNodes(t *testing.T, options server.Options) (a, b *servertest.Server) {
	database := pgtest.URL(t)
	return servertest.StartNode(t, database, options), servertest.StartNode(t, database, options)
}

func TestWhatOneNodeGrantsOrEndsHoldsOnAnotherAtOnce(t *testing.T) {
	a, b := startNodes(t, server.Options{BaseURL: "https://oslc.example"})
	b.Get(changesPath).Want(http.StatusOK)
	require.NoError(t, a.Accounts().AddUser(t.Context(), access.Operator, accounts.NewUser{Name: "first"}))
	b.Get(changesPath).Want(http.StatusUnauthorized)

	// Several times, since a node also catches up in the background now and then.
	for i := range 3 {
		u := a.AddUser("user"+strconv.Itoa(i), access.CanWrite)
		cookie := cookiesOf(a.Form("/login", "username", u.Name, "password", u.Password))
		basic, bearer := servertest.Basic(u.Name, u.Password), "Bearer "+u.Token
		for _, header := range [][]string{{"Cookie", cookie}, {"Authorization", basic}, {"Authorization", bearer}} {
			require.Equal(t, u.Name, nameOf(t, b, header...))
		}
		a.WithHeaders("Cookie", cookie).Form("/logout")
		assert.Empty(t, nameOf(t, b, "Cookie", cookie))
		require.NoError(t, a.Accounts().SetPassword(t.Context(), access.Operator, u.Name, "another"))
		assert.Empty(t, nameOf(t, b, "Authorization", basic))
		require.NoError(t, a.Accounts().SetRole(t.Context(), access.Operator, u.Name, "", access.CanRead))
		b.Turtle(http.MethodPost, changesPath, aChange, "Authorization", bearer).Want(http.StatusForbidden)
		require.NoError(t, a.Accounts().RemoveUser(t.Context(), access.Operator, u.Name))
		assert.Empty(t, nameOf(t, b, "Authorization", bearer))
	}

	a.AddUser("indexer", access.CanRead)
	c := addFriend(t, a, accounts.Terms{Trusted: true, User: "indexer"})
	c.base = "https://oslc.example"
	assert.Equal(t, 1, countAccepted(t, c.authorization(http.MethodGet, identityPath), a, b))
}

func TestTheHandshakeWithEachStepOnAnotherNode(t *testing.T) {
	var nodes [2]*servertest.Server
	var turn atomic.Int32
	base := balancer(t, func() *servertest.Server { return nodes[turn.Add(1)%2] }).URL
	nodes[0], nodes[1] = startNodes(t, server.Options{BaseURL: base})
	runHandshake(t, base, nodes[0].AddUser("root", access.CanAdminister), nodes[1].AddUser("ada", access.CanWrite))
}

func TestABrowserComesBackFromTheIssuerToAnotherNode(t *testing.T) {
	i := startIssuer(t)
	options := i.options()
	options.BaseURL = "https://oslc.example"
	a, b := startNodes(t, options)
	cookie, request := startLogin(t, a)
	back := finishLogin(b, cookie, i.grant(request)).Want(http.StatusSeeOther)
	assert.Equal(t, "grace", nameOf(t, a, "Cookie", cookiesOf(back)))
}

func TestARequestAsksPostgreSQLOnce(t *testing.T) {
	database := pgtest.URL(t)
	s := servertest.StartNode(t, database, server.Options{})
	ada := s.AddUser("ada", access.CanWrite)
	change := ada.Turtle(http.MethodPost, changesPath, aChange).Want(http.StatusCreated).Header.Get("Location")
	// The view counts the queries for the latest commit, but not a node's background polling.
	pgtest.Exec(t, database, `create sequence questions;
		alter table oslcd_head rename to head;
		create view oslcd_head as select * from head
			where case when current_query() like 'select commit,%' then nextval('questions') > 0 else true end`)
	connection, err := pgx.Connect(t.Context(), database)
	require.NoError(t, err)
	defer connection.Close(t.Context())
	for _, request := range [][2]string{
		{change, "text/turtle"}, {change, "text/html"}, {changesPath, "text/turtle"}, {changesPath, "text/csv"}, {"/api/changes", "application/json"},
	} {
		least := math.MaxInt // since inboxes are filled in the background, which asks too
		for attempt := 0; attempt < 50 && least > 1; attempt++ {
			var before, after int
			require.NoError(t, connection.QueryRow(t.Context(), `select nextval('questions')`).Scan(&before))
			ada.Get(request[0], "Accept", request[1]).Want(http.StatusOK)
			require.NoError(t, connection.QueryRow(t.Context(), `select last_value from questions`).Scan(&after))
			least = min(least, after-before)
		}
		assert.Equal(t, 1, least, "%s", request)
	}
}
