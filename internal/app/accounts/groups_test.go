package accounts

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/base/fault"
)

func TestParseGroupRole(t *testing.T) {
	for text, want := range map[string]GroupRole{
		"staff=reader":               {"staff", "", access.CanRead},
		"/team/dev=rd:writer":        {"/team/dev", "rd", access.CanWrite},
		"cn=a b,ou=urn:c=main:admin": {"cn=a b,ou=urn:c", "main", access.CanAdminister},
	} {
		got, err := ParseGroupRole(text)
		require.NoError(t, err)
		assert.Equal(t, want, got)
		assert.Equal(t, text, got.String())
	}
	for _, text := range []string{"", "staff", "=admin", "staff=", "staff=none", "staff=owner", "staff=:admin", "staff=r d:admin", "staff=admin:rd"} {
		_, err := ParseGroupRole(text)
		assert.ErrorIs(t, err, fault.BadGroupRole, text)
	}
}

func TestAnAPITokenLosesRolesThatTheIssuerHasNotConfirmed(t *testing.T) {
	const day = 24 * time.Hour
	f := newFixture(t)
	f.SetGroupRoles([]GroupRole{{"staff", "", access.CanWrite}})
	signIn := func(issued time.Time, groups ...string) {
		_, err := f.SignInExternal(t.Context(), External{Issuer: "i", Subject: "s", Name: "grace", Role: access.CanRead, Issued: issued, Groups: groups})
		require.NoError(t, err)
	}
	signIn(f.time, "staff")
	token := f.token("grace", 0)
	role := func() access.Role {
		who, err := f.ByBearer(token)
		require.NoError(t, err)
		return who.Caller.Role
	}
	f.advance(20 * day)
	signIn(f.time, "staff")
	f.advance(29 * day)
	assert.Equal(t, access.CanWrite, role())
	f.advance(day)
	assert.Equal(t, access.CanRead, role())

	signIn(f.time, "staff")
	assert.Equal(t, access.CanWrite, role())
	signIn(f.time.Add(time.Second))
	assert.Equal(t, access.CanRead, role())
}
