package accounts

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
)

func TestUserNames(t *testing.T) {
	f := newFixture(t)
	persons := map[rdf.IRI]bool{}
	names := []string{"ada", "a.b", "a-b", "a@example.org", "Jürgen", "李", "王", strings.Repeat("x", 64)}
	for _, name := range names {
		persons[f.addUser(name, access.CanRead).Caller.Person] = true
	}
	assert.Len(t, persons, len(names))
	for person := range persons {
		_, ok := resource.IdentifierOf(person)
		assert.True(t, ok, person)
	}
	assert.ErrorIs(t, f.AddUser(t.Context(), access.Operator, NewUser{Name: "JÜRGEN"}), fault.UserExists)
	for _, name := range []string{"", "-a", "a:b", "a b", "a\n", "a/b", "\xff", strings.Repeat("x", 65)} {
		assert.ErrorIs(t, f.AddUser(t.Context(), access.Operator, NewUser{Name: name}), fault.BadUserName, name)
	}
	assert.ErrorIs(t, f.AddUser(t.Context(), access.Operator, NewUser{Name: "bob", Project: "none"}), fault.NoSuchProject)
}

func TestAProjectsAdministratorGrantsRolesThereOnly(t *testing.T) {
	f, ctx := newFixture(t), t.Context()
	require.NoError(t, f.resources.Write(ctx, access.Operator, func(w *resource.Writer) error { return w.AddProject("rd", catalog.ProjectSettings{}) }))
	f.addUser("bob", access.NoRole)
	require.NoError(t, f.SetRole(ctx, access.Operator, "bob", "main", access.CanWrite))
	lead := access.Caller{Name: "lead", Role: access.CanRead, Projects: map[string]access.Role{"rd": access.CanAdminister}}

	assert.NoError(t, f.SetRole(ctx, lead, "bob", "rd", access.CanRead))
	for _, err := range []error{
		f.SetRole(ctx, lead, "bob", "main", access.NoRole), f.SetRole(ctx, lead, "bob", "", access.CanRead),
		f.AddUser(ctx, lead, NewUser{Name: "eve", Project: "rd"}), f.SetPassword(ctx, lead, "bob", "mine"), f.RemoveUser(ctx, lead, "bob"),
		errorOf(f.Users(access.Caller{Name: "bob", Role: access.CanWrite})),
	} {
		assert.ErrorIs(t, err, fault.NotPermitted)
	}
	users, err := f.Users(lead)
	require.NoError(t, err)
	assert.Equal(t, []User{{Name: "bob", Person: "/resources/user-bob", Projects: map[string]access.Role{"rd": access.CanRead}, Created: f.time}}, users)
}

func TestTheLastAdministratorStays(t *testing.T) {
	f, ctx := newFixture(t), t.Context()
	ada := f.addUser("ada", access.CanAdminister).Caller
	assert.ErrorIs(t, f.SetRole(ctx, ada, "ada", "", access.CanWrite), fault.LastAdministrator)
	assert.ErrorIs(t, f.RemoveUser(ctx, ada, "ada"), fault.LastAdministrator)
	f.addUser("bob", access.CanAdminister)
	assert.NoError(t, f.RemoveUser(ctx, ada, "ada"))
	assert.NoError(t, f.RemoveUser(ctx, access.Operator, "bob"), "whoever has the data directory can get back in")
	hasUsers, err := f.HasUsers()
	require.NoError(t, err)
	assert.False(t, hasUsers)
}

func TestAnIssuersNameNeverMatchesAnotherUser(t *testing.T) {
	f := newFixture(t)
	f.addUser("ada", access.CanAdminister)
	for _, c := range []struct{ issuer, subject, wanted, want string }{
		{"a", "1", "Ada", "Ada-2"}, {"a", "2", "ada", "ada-3"}, {"b", "1", "ada", "ada-4"}, {"a", "1", "renamed", "Ada-2"},
		{"a", "3", " <Eve> & co: ", "Eve----co"}, {"a", "4", "!?", "user"}, {"a", "5", strings.Repeat("é", 99), strings.Repeat("é", 56)},
	} {
		who, err := f.SignInExternal(t.Context(), External{Issuer: c.issuer, Subject: c.subject, Name: c.wanted, FullName: "A\x00<b>", Role: access.CanRead})
		require.NoError(t, err)
		assert.Equal(t, c.want, who.Caller.Name)
		assert.Equal(t, access.CanRead, who.Caller.Role)
	}
}

func TestAnIssuersTokenIsCachedUntilItExpires(t *testing.T) {
	f, verified := newFixture(t), 0
	external := External{Issuer: "a", Subject: "1", Name: "ada", Expires: f.time.Add(time.Minute)}
	use := func() error {
		return errorOf(f.ByExternalToken(t.Context(), firstClient, "a.b.c", func() (External, error) { verified++; return external, nil }))
	}
	require.NoError(t, use())
	require.NoError(t, use())
	assert.Equal(t, 1, verified)
	f.advance(time.Minute)
	assert.ErrorIs(t, use(), fault.BadToken)
}
