package accounts

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/base/fault"
)

func TestWhatEndsALogin(t *testing.T) {
	for name, end := range map[string]func(*fixture, Identity) error{
		"time":           func(f *fixture, _ Identity) error { f.advance(LoginLifetime); return nil },
		"signing out":    func(f *fixture, who Identity) error { return f.SignOut(t.Context(), who.Proof) },
		"a new password": func(f *fixture, who Identity) error { return f.SetPassword(t.Context(), who.Caller, "ada", "secret") },
		"removal":        func(f *fixture, _ Identity) error { return f.RemoveUser(t.Context(), access.Operator, "ada") },
	} {
		f := newFixture(t)
		who := f.addUser("ada", access.CanRead)
		frame, err := f.FrameToken(who.Proof)
		require.NoError(t, err)
		require.NoError(t, errorOf(f.ByCookie(who.Proof.Cookie())))
		require.NoError(t, errorOf(f.ByBearer(frame)))
		require.NoError(t, end(f, who))
		assert.ErrorIs(t, errorOf(f.ByCookie(who.Proof.Cookie())), fault.BadToken, name)
		assert.ErrorIs(t, errorOf(f.ByBearer(frame)), fault.BadToken, name)
	}
}

func TestSigningOutEndsOneLoginOnly(t *testing.T) {
	f := newFixture(t)
	first := f.addUser("ada", access.CanRead)
	second, err := f.SignIn(t.Context(), firstClient, " Ada ", "secret")
	require.NoError(t, err)
	require.NoError(t, errorOf(f.ByCookie(first.Proof.Cookie())))
	require.NoError(t, f.SignOut(t.Context(), first.Proof))
	assert.ErrorIs(t, errorOf(f.ByCookie(first.Proof.Cookie())), fault.BadToken)
	assert.NoError(t, errorOf(f.ByCookie(second.Proof.Cookie())))
}

func TestACookieCannotBeAltered(t *testing.T) {
	f := newFixture(t)
	cookie := f.addUser("ada", access.CanRead).Proof.Cookie()
	require.NoError(t, errorOf(f.ByCookie(cookie)))
	for i := range cookie {
		altered := []byte(cookie)
		altered[i] ^= 1
		require.ErrorIs(t, errorOf(f.ByCookie(string(altered))), fault.BadToken, "byte %d", i)
	}
	elsewhere := newFixture(t)
	elsewhere.addUser("ada", access.CanRead)
	assert.ErrorIs(t, errorOf(elsewhere.ByCookie(cookie)), fault.BadToken)
}

func TestAFrameTokenExpiresAndGivesNoOtherCredential(t *testing.T) {
	f := newFixture(t)
	who := f.addUser("ada", access.CanRead)
	frame, err := f.FrameToken(who.Proof)
	require.NoError(t, err)
	framed, err := f.ByBearer(frame)
	require.NoError(t, err)
	assert.False(t, framed.Proof.IsDirectLogin())
	assert.ErrorIs(t, errorOf(f.FrameToken(framed.Proof)), fault.NeedsLogin)
	assert.ErrorIs(t, errorOf(f.ByCookie(frame)), fault.BadToken)
	assert.ErrorIs(t, errorOf(f.ByBearer(who.Proof.Cookie())), fault.BadToken)
	assert.ErrorIs(t, f.basic(firstClient, "ada", frame), fault.WrongPassword)
	f.advance(frameTokenLifetime)
	assert.ErrorIs(t, errorOf(f.ByBearer(frame)), fault.BadToken)
}

func TestEndingATokenEndsItsLogins(t *testing.T) {
	for name, end := range map[string]func(*fixture, string) error{
		"time":       func(f *fixture, _ string) error { f.advance(time.Minute); return nil },
		"revocation": func(f *fixture, id string) error { return f.RevokeToken(t.Context(), access.Operator, id) },
		"removal":    func(f *fixture, _ string) error { return f.RemoveUser(t.Context(), access.Operator, "ada") },
	} {
		f := newFixture(t)
		f.addUser("ada", access.CanRead)
		token := f.token("ada", time.Minute)
		who, err := f.SignIn(t.Context(), firstClient, "ada", token)
		require.NoError(t, err)
		assert.False(t, who.Proof.IsDirectLogin())
		require.NoError(t, errorOf(f.ByBearer(token)))
		require.NoError(t, f.basic(firstClient, "ada", token))

		require.NoError(t, end(f, digestOf(token)[:idLength]))
		assert.ErrorIs(t, errorOf(f.ByBearer(token)), fault.BadToken, name)
		assert.ErrorIs(t, f.basic(firstClient, "ada", token), fault.WrongPassword, name)
		assert.ErrorIs(t, errorOf(f.ByCookie(who.Proof.Cookie())), fault.BadToken, name)
	}
}

func TestATokenOutlivesItsCacheAndANewPassword(t *testing.T) {
	f := newFixture(t)
	f.addUser("ada", access.CanRead)
	token := f.token("ada", 0)
	require.NoError(t, errorOf(f.ByBearer(token)))
	require.NoError(t, f.SetPassword(t.Context(), access.Operator, "ada", "another"))
	f.advance(1000 * 24 * time.Hour)
	assert.NoError(t, errorOf(f.ByBearer(token)))
}

func TestUsersManageTheirOwnTokensOnly(t *testing.T) {
	f, ctx := newFixture(t), t.Context()
	ada, bob := f.addUser("ada", access.CanWrite).Caller, f.addUser("bob", access.CanWrite).Caller
	f.token("bob", 0)
	assert.ErrorIs(t, errorOf(f.AddToken(ctx, ada, "bob", "", 0)), fault.NotPermitted)
	assert.ErrorIs(t, errorOf(f.AddToken(ctx, ada, "nobody", "", 0)), fault.NotPermitted)
	assert.ErrorIs(t, errorOf(f.AddToken(ctx, ada, "ada", strings.Repeat("x", 201), 0)), fault.TextTooLong)
	own, err := f.Tokens(ada)
	require.NoError(t, err)
	assert.Empty(t, own)
	own, err = f.Tokens(bob)
	require.NoError(t, err)
	require.Len(t, own, 1)
	assert.Empty(t, own[0].Digest)
	assert.ErrorIs(t, f.RevokeToken(ctx, ada, own[0].ID), fault.NoSuchToken)
	assert.NoError(t, f.RevokeToken(ctx, bob, own[0].ID))
	own, err = f.Tokens(bob)
	require.NoError(t, err)
	assert.Empty(t, own)

	for range maxTokens {
		f.token("ada", time.Hour)
	}
	assert.ErrorIs(t, errorOf(f.AddToken(ctx, ada, "ada", "", 0)), fault.TooManyTokens)
	f.advance(time.Hour)
	assert.NoError(t, errorOf(f.AddToken(ctx, ada, "ada", "", 0)))
}

func TestParseLifetime(t *testing.T) {
	for text, want := range map[string]time.Duration{"": 0, "never": 0, "90d": 90 * 24 * time.Hour, "1h30m": 90 * time.Minute} {
		got, err := ParseLifetime(text)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
	for _, text := range []string{"0d", "-1h", "1ms", "d", "999999d", "90", "soon"} {
		_, err := ParseLifetime(text)
		assert.ErrorIs(t, err, fault.BadLifetime, text)
	}
}
