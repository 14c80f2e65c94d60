package accounts

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/fault"
	"oslcd/internal/ops"
)

func TestParseGroupRole(t *testing.T) {
	for text, want := range map[string]GroupRole{
		"staff=reader":               {"staff", "", ops.CanRead},
		"/team/dev=rd:writer":        {"/team/dev", "rd", ops.CanWrite},
		"cn=a b,ou=urn:c=main:admin": {"cn=a b,ou=urn:c", "main", ops.CanAdminister},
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
	f := start(t)
	f.SetGroupRoles([]GroupRole{{"staff", "", ops.CanWrite}})
	signIn := func(issued time.Time, groups ...string) {
		_, err := f.SignInExternal(t.Context(), External{Issuer: "i", Subject: "s", Name: "grace", Role: ops.CanRead, Issued: issued, Groups: groups})
		require.NoError(t, err)
	}
	signIn(f.time, "staff")
	token := f.token("grace", 0)
	role := func() ops.Role {
		who, err := f.ByBearer(token)
		require.NoError(t, err)
		return who.Caller.Role
	}
	f.pass(20 * day)
	signIn(time.Time{}, "staff")
	f.pass(29 * day)
	assert.Equal(t, ops.CanWrite, role())
	f.pass(day)
	assert.Equal(t, ops.CanRead, role())

	signIn(f.time.Add(365*day), "staff")
	assert.Equal(t, ops.CanWrite, role())
	signIn(f.time)
	assert.Equal(t, ops.CanRead, role(), "a token from the future does not block later ones")
}
