package accounts

import (
	"crypto/rand"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/base/fault"
)

func (f *fixture) addFriend(terms Terms) (key string) {
	f.t.Helper()
	key, err := f.RequestFriend(f.t.Context(), Friend{Name: "A tool", Secret: "shared"})
	require.NoError(f.t, err)
	require.NoError(f.t, f.ApproveFriend(f.t.Context(), access.Operator, key, terms))
	return key
}

func (f *fixture) signed(key string, with TokenPair) Signed {
	return Signed{Consumer: key, Token: with.Token, Nonce: rand.Text(), Time: f.time, Client: firstClient, Verify: func(consumer, token string) error {
		if consumer != "shared" || token != with.Secret {
			return fault.OAuthBadSignature
		}
		return nil
	}}
}

// authorized returns a request token that a user has authorized, and its verifier.
func (f *fixture) authorized(key string, who Identity) (TokenPair, string) {
	f.t.Helper()
	request, err := f.RequestToken(f.t.Context(), f.signed(key, TokenPair{}), "oob")
	require.NoError(f.t, err)
	verifier, err := f.AuthorizeRequestToken(f.t.Context(), who.Proof, request.Token, true)
	require.NoError(f.t, err)
	return request, verifier
}

func TestARequestCannotBeReplayedAtAnyTime(t *testing.T) {
	f := newFixture(t)
	f.addUser("ada", access.CanRead)
	key := f.addFriend(Terms{Trusted: true, User: "ada"})
	early := f.signed(key, TokenPair{})
	early.Time = f.time.Add(clockTolerance)
	require.NoError(t, errorOf(f.BySignature(t.Context(), early)))
	for minute := range 40 {
		want := fault.OAuthReplay
		if minute > 10 {
			want = fault.OAuthBadTimestamp
		}
		require.NoError(t, errorOf(f.BySignature(t.Context(), f.signed(key, TokenPair{}))))
		require.ErrorIs(t, errorOf(f.BySignature(t.Context(), early)), want, "minute %d", minute)
		f.advance(time.Minute)
	}
	assert.Equal(t, 11, f.countSettings(nonceKind), "older nonces are dropped")
}

func TestWhatEndsARequestToken(t *testing.T) {
	f, ctx := newFixture(t), t.Context()
	ada, key, other := f.addUser("ada", access.CanRead), f.addFriend(Terms{}), f.addFriend(Terms{})

	request, verifier := f.authorized(key, ada)
	assert.ErrorIs(t, errorOf(f.AuthorizeRequestToken(ctx, f.addUser("eve", access.CanRead).Proof, request.Token, true)), fault.OAuthRequestExpired, "it is answered once")
	assert.ErrorIs(t, errorOf(f.AccessToken(ctx, f.signed(other, request), verifier)), fault.BadToken, "it is one friend's")
	assert.ErrorIs(t, errorOf(f.BySignature(ctx, f.signed(key, request))), fault.BadToken, "it gives no access")
	f.advance(requestTokenLifetime + time.Second)
	assert.ErrorIs(t, errorOf(f.AccessToken(ctx, f.signed(key, request), verifier)), fault.BadToken)

	request, verifier = f.authorized(key, ada)
	assert.Equal(t, 1, f.countSettings(requestTokenKind))
	require.NoError(t, f.SetPassword(ctx, access.Operator, "ada", "another"))
	assert.ErrorIs(t, errorOf(f.AccessToken(ctx, f.signed(key, request), verifier)), fault.OAuthNotAuthorized)
}

func TestAnAccessTokenIsValidForOneFriendAndThirtyDays(t *testing.T) {
	f, ctx := newFixture(t), t.Context()
	ada, key, other := f.addUser("ada", access.CanRead), f.addFriend(Terms{}), f.addFriend(Terms{})
	request, verifier := f.authorized(key, ada)
	accessToken, err := f.AccessToken(ctx, f.signed(key, request), verifier)
	require.NoError(t, err)

	assert.ErrorIs(t, errorOf(f.BySignature(ctx, f.signed(other, accessToken))), fault.BadToken)
	assert.ErrorIs(t, errorOf(f.ByBearer(accessToken.Token)), fault.BadToken, "it travels in the clear, and is nothing without a signature")
	assert.ErrorIs(t, f.basic(firstClient, "ada", accessToken.Token), fault.WrongPassword)
	assert.ErrorIs(t, errorOf(f.BySignature(ctx, f.signed(key, TokenPair{Token: f.token("ada", 0)}))), fault.BadToken)
	f.advance(30*24*time.Hour - time.Second)
	assert.NoError(t, errorOf(f.BySignature(ctx, f.signed(key, accessToken))))
	f.advance(time.Second)
	assert.ErrorIs(t, errorOf(f.BySignature(ctx, f.signed(key, accessToken))), fault.BadToken)
}

func TestAFriendDoesNotActAsTheNextUserOfAName(t *testing.T) {
	f := newFixture(t)
	f.addUser("ada", access.CanRead)
	key := f.addFriend(Terms{Trusted: true, User: "ADA"})
	require.NoError(t, f.RemoveUser(t.Context(), access.Operator, "ada"))
	f.addUser("ada", access.CanAdminister)
	assert.ErrorIs(t, errorOf(f.BySignature(t.Context(), f.signed(key, TokenPair{}))), fault.OAuthNeedsToken)
}

func TestGuessingAFriendsSecretIsLimited(t *testing.T) {
	f := newFixture(t)
	key := f.addFriend(Terms{})
	for range 30 {
		require.ErrorIs(t, errorOf(f.RequestToken(t.Context(), f.signed(key, TokenPair{Secret: "wrong"}), "oob")), fault.OAuthBadSignature)
	}
	assert.ErrorIs(t, errorOf(f.RequestToken(t.Context(), f.signed(key, TokenPair{}), "oob")), fault.TooManyAttempts)
}

func TestPendingFriendRequestsAreLimited(t *testing.T) {
	f, ctx := newFixture(t), t.Context()
	assert.ErrorIs(t, errorOf(f.RequestFriend(ctx, Friend{Secret: "s", Name: strings.Repeat("x", 201)})), fault.TextTooLong)
	for i := range maxPendingFriends {
		require.NoError(t, errorOf(f.RequestFriend(ctx, Friend{Secret: strconv.Itoa(i)})))
	}
	assert.ErrorIs(t, errorOf(f.RequestFriend(ctx, Friend{Secret: "s"})), fault.TooManyFriendRequests)
	f.advance(pendingFriendLifetime)
	assert.NoError(t, errorOf(f.RequestFriend(ctx, Friend{Secret: "s"})))
	assert.Equal(t, 1, f.countSettings(pendingFriendKind))
}

func TestParseOrigin(t *testing.T) {
	for text, want := range map[string]string{
		"HTTPS://Jazz.Example.com:9443/": "https://jazz.example.com:9443", "https://a.example:443": "https://a.example",
		"http://a.example:80": "http://a.example", "http://a.example:8080": "http://a.example:8080", "http://[::1]:443": "http://[::1]:443",
	} {
		got, err := ParseOrigin(text)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
	for _, text := range []string{
		"", "*", "null", "a.example", "https://*.example", "https://a.example/jts", "https://a.example?q", "https://u@a.example",
		"https://a.example;script-src", "https://a.example b.example", "ftp://a.example",
	} {
		assert.ErrorIs(t, errorOf(ParseOrigin(text)), fault.BadOrigin, text)
	}
}
