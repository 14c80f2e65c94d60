package server_test

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/terms"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

// startWithMembers adds two members of rd, and hidden things beside their persons in main.
func startWithMembers(t *testing.T) (s *Fixture, ada, bob *servertest.User) {
	s = newFixture(t, true)
	s.Import("main", `ex:p a foaf:Person; dcterms:identifier "user-posing"; foaf:name "Zebra person" .`)
	ada = s.AddUser("ada", access.CanWrite, "rd")
	ada.Get("/projects/rd/changes").Want(http.StatusOK) // so that bob is added after the users were first cached
	bob = s.AddUser("bob", access.CanWrite, "rd")
	s.Write(func(w *resource.Writer) error {
		s.create(w, "main", "changes", "secret", `dcterms:title "Zebra change"; dcterms:contributor </resources/user-bob>`)
		main, err := w.Project("main")
		require.NoError(t, err)
		require.NoError(t, w.ChangeProject(main, catalog.ProjectSettings{Title: hiddenWord, Description: hiddenWord}))
		_, err = w.Update(resource.IRIOf("user-bob"), resource.Update{Body: s.body(`foaf:name "Bob Okapi"; foaf:nick "bob"`)})
		return err
	})
	s.send(bob.Server, turtle, `PUT /resources/{change} <> dcterms:title "Quokka"; dcterms:contributor </resources/user-bob> .`).Want(http.StatusOK)
	return s, ada, bob
}

// userNameProbes are the requests that show bob's name to one who may read it.
var userNameProbes = []probe{
	newProbe("GET /resources/user-bob", turtle, html, compact, csv),
	newProbe("GET /resources/user-bob/history", turtle, html),
	newProbe("GET /resources/user-bob/hover?size=large", html),
	newProbe("GET /resources/{change}", html, csv),
	newProbe("GET /resources/{change}/history", html),
	newProbe("GET /resources/{change}?oslc.properties=dcterms:contributor{foaf:name}", turtle),
	newProbe("GET /resources/{change}/edit", html),
	newProbe("GET /projects/rd/users/select", html),
	newProbe("GET /search?q=bob", html),
	newProbe("GET /api/users", generic),
	newProbe("GET /fragments?subject={url}/resources/user-bob", turtle),
	newProbe("GET /dump", turtle),
}

func TestMembersReadTheirColleaguesPersonsAndNothingElseOfMain(t *testing.T) {
	s, ada, _ := startWithMembers(t)
	roleless := s.AddUser("roleless", access.NoRole)
	for asked, answer := range s.responses(ada.Server, userNameProbes) {
		assert.Contains(t, answer, userNameWord, asked)
		assert.NotContains(t, answer, hiddenWord, asked)
		assert.NotRegexp(t, `href="[^"]*/projects/main/\w+"`, answer, "%s leads to a list that is hidden", asked)
	}
	for _, outsider := range []*servertest.Server{s.Server, roleless.Server} {
		for asked, answer := range s.responses(outsider, userNameProbes) {
			assert.NotContains(t, answer, userNameWord, asked)
		}
	}
	for _, path := range []string{"/projects/main", "/projects/main/users", "/resources/user-posing", s.fill("/resources/{secret}")} {
		ada.Get(path).Want(http.StatusNotFound)
	}
	s.send(ada.Server, turtle, `PUT /resources/user-bob <> foaf:name "Another" .`).Want(http.StatusForbidden)
	s.send(ada.Server, turtle, "DELETE /resources/user-bob").Want(http.StatusForbidden)
}

func TestAMemberGivesWorkToAColleagueByName(t *testing.T) {
	s, ada, bob := startWithMembers(t)
	s.send(ada.Server, html, "POST /projects/rd/changes/new title=Assigned&contributor=Bob+Okapi").Want(http.StatusSeeOther)
	assert.Contains(t, servertest.Values(bob.Read("/projects/rd/changes/queries/mine?oslc.select=dcterms:title"), vocab.DCTitle), "Assigned")
	byName := servertest.With("/projects/rd/changes", "oslc.where", `dcterms:contributor{foaf:name="Bob Okapi"}`, "oslc.select", "dcterms:title")
	assert.ElementsMatch(t, []string{"Results: 2", "Quokka", "Assigned"}, servertest.Values(ada.Read(byName), vocab.DCTitle))
}

func TestAFollowerStartsOverOnceItMayReadTheUsers(t *testing.T) {
	s, _, bob := startWithMembers(t)
	follower := s.AddUser("follower", access.NoRole)
	before := follower.Read("/trs/base")
	assert.NotContains(t, servertest.Values(before, terms.LDPMember), bob.Person)

	require.NoError(t, s.Accounts().SetRole(t.Context(), access.Operator, "follower", "rd", access.CanRead))
	assert.Contains(t, servertest.Values(follower.Read("/trs/base"), terms.LDPMember), bob.Person)
	log := follower.Read("/trs")
	assert.Contains(t, servertest.Values(log, terms.TRSChanged), bob.Person)
	assert.NotContains(t, servertest.Values(log, terms.TRSChange), servertest.Values(before, terms.TRSCutoffEvent)[0])
}

func TestAMemberReadsNoPersonOfAnotherProjectsUser(t *testing.T) {
	s, _, _ := startWithMembers(t)
	s.Write(func(w *resource.Writer) error { return w.SetPublic("rd", false) })
	s.AddProject("lab", catalog.ProjectSettings{})
	eve := s.AddUser("eve", access.CanAdminister, "lab")
	browser, overseer := s.WithHeaders("Cookie", eve.Cookie().String()), s.AddUser("overseer", access.CanRead)
	setRole := func(name, project string, role access.Role) {
		require.NoError(t, s.Accounts().SetRole(t.Context(), access.Operator, name, project, role))
	}
	setRole("bob", "lab", access.NoRole)
	s.send(eve.Server, turtle, `POST /projects/lab/changes <> dcterms:title "Guess"; dcterms:contributor </resources/user-bob> .`).Want(http.StatusCreated)
	for asked, answer := range s.responses(eve.Server, append([]probe{
		newProbe("GET /projects/lab/users/select", html), newProbe("GET /projects/lab/changes?oslc.select=*{*}", turtle, html, csv),
	}, userNameProbes...)) {
		assert.NotContains(t, answer, userNameWord, asked)
	}
	assert.NotContains(t, s.send(browser, html, "GET /admin/users").Want(http.StatusOK).Body, "bob")
	assert.Contains(t, s.send(browser, html, "GET /admin/users").Body, `data-user="overseer"`)
	eve.Get(overseer.Person).Want(http.StatusOK)

	cutoff := servertest.Values(eve.Read("/trs/base"), terms.TRSCutoffEvent)[0]
	followed := func() []string { return servertest.Values(eve.Read("/trs"), terms.TRSChange) }
	require.NoError(t, s.Accounts().AddUser(t.Context(), access.Operator, accounts.NewUser{Name: "new", Role: access.CanRead, Project: "lab"}))
	setRole("eve", "lab", access.CanAdminister)
	setRole("ada", "main", access.CanRead)
	assert.Contains(t, followed(), cutoff, "a new user is an event")

	s.send(browser, html, "POST /admin/users action=role&name=bob&role=reader&project=lab").Want(http.StatusSeeOther)
	assert.Contains(t, eve.Get("/resources/user-bob").Want(http.StatusOK).Body, userNameWord)
	assert.NotContains(t, followed(), cutoff, "no event reports a user who joins, so a follower must start over")
	setRole("bob", "lab", access.NoRole)
	eve.Get("/resources/user-bob").Want(http.StatusOK) // who may have written there
	eve.Get("/resources/user-ada").Want(http.StatusNotFound)
	setRole("ada", "", access.CanRead)
	eve.Get("/resources/user-ada").Want(http.StatusOK)
}
