package accounts

import (
	"context"
	"errors"
	"net/netip"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/base/fault"
)

func TestPasswordsAreHashedWithArgon2id(t *testing.T) {
	// A test vector of Argon2's reference implementation.
	const reference = "$argon2id$v=19$m=256,t=2,p=1$c29tZXNhbHQ$nf65EOgLrQMR/uIPnA4rEsF5h7TKyQwu9U1bMCHGi/4"
	for password, want := range map[string]bool{"password": true, "Password": false, "": false} {
		got, err := passwordMatches(t.Context(), password, reference)
		require.NoError(t, err)
		assert.Equal(t, want, got, password)
	}
	assert.Equal(t, cost{memory: 19456, passes: 2, lanes: 1}, productionCost)

	first, err := hashPassword(t.Context(), "secret")
	require.NoError(t, err)
	second, err := hashPassword(t.Context(), "secret")
	require.NoError(t, err)
	assert.NotEqual(t, first, second, "each has its own salt")
	for _, bad := range []string{"", "two\nlines", strings.Repeat("x", maxPasswordLength+1)} {
		assert.ErrorIs(t, errorOf(hashPassword(t.Context(), bad)), fault.BadPassword)
	}
}

func TestOnlyTheFirstBasicRequestHashes(t *testing.T) {
	f := newFixture(t)
	f.addUser("ada", access.CanRead)
	require.NoError(t, f.basic(firstClient, "ada", "secret"))

	for range cap(hashSlots) {
		hashSlots <- struct{}{}
		defer func() { <-hashSlots }()
	}
	assert.NoError(t, f.basic(secondClient, "ada", "secret"))
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	assert.ErrorIs(t, errorOf(f.SignIn(ended, firstClient, "ada", "secret")), context.Canceled, "whatever hashes has to wait")
}

func TestACachedPasswordReflectsChangesToItsUser(t *testing.T) {
	f, ctx := newFixture(t), t.Context()
	f.addUser("ada", access.CanWrite)
	require.NoError(t, f.basic(firstClient, "ada", "secret"))

	require.NoError(t, f.SetRole(ctx, access.Operator, "ada", "", access.CanRead))
	who, err := f.ByBasic(ctx, firstClient, "YWRhOnNlY3JldA==")
	require.NoError(t, err)
	assert.Equal(t, access.CanRead, who.Caller.Role)

	require.NoError(t, f.SetPassword(ctx, access.Operator, "ada", "gehe:m ü"))
	assert.ErrorIs(t, f.basic(firstClient, "ada", "secret"), fault.WrongPassword)
	assert.NoError(t, f.basic(firstClient, "ada", "gehe:m ü"))
	assert.NoError(t, f.basic(firstClient, "ada", "gehe:m \xfc"), "in Latin-1")

	require.NoError(t, f.RemoveUser(ctx, access.Operator, "ada"))
	f.addUser("ada", access.CanAdminister)
	assert.ErrorIs(t, f.basic(firstClient, "ada", "gehe:m ü"), fault.WrongPassword, "this is another ada")
}

func TestNoPasswordMatchesAUserWithoutOne(t *testing.T) {
	f := newFixture(t)
	require.NoError(t, f.AddUser(t.Context(), access.Operator, NewUser{Name: "robot", Role: access.CanRead}))
	for _, name := range []string{"robot", "nobody", ""} {
		assert.ErrorIs(t, f.basic(firstClient, name, ""), fault.WrongPassword)
		assert.ErrorIs(t, f.basic(firstClient, name, "secret"), fault.WrongPassword)
	}
	assert.NoError(t, f.basic(firstClient, "robot", f.token("robot", 0)))
}

func TestGuessingIsLimited(t *testing.T) {
	f := newFixture(t)
	f.addUser("ada", access.CanRead)
	f.addUser("bob", access.CanRead)
	token := f.token("ada", 0)
	require.NoError(t, f.basic(firstClient, "ada", "secret"))
	for i := range 10 {
		require.ErrorIs(t, f.basic(firstClient, "ADA", strconv.Itoa(i)), fault.WrongPassword)
	}
	err := f.basic(firstClient, "ada", "secret")
	require.ErrorIs(t, err, fault.TooManyAttempts, "a right guess must look like a wrong one")
	wait, _ := errors.AsType[RetryAfter](err)
	assert.Equal(t, RetryAfter(30), wait)
	assert.NoError(t, f.basic(firstClient, "ada", token), "a token cannot be guessed")
	// Either of two will do, since one in 16,384 shares the counter by chance.
	assert.True(t, f.basic(secondClient, "ada", "secret") == nil || f.basic(secondClient.Next(), "ada", "secret") == nil, "ada is not locked out elsewhere")

	f.advance(30 * time.Second)
	assert.NoError(t, f.basic(firstClient, "ada", "secret"))
	assert.ErrorIs(t, f.basic(firstClient, "ada", "again"), fault.WrongPassword)
	assert.ErrorIs(t, f.basic(firstClient, "ada", "and again"), fault.TooManyAttempts)
}

func TestGuessesThatAreSpreadOutOrSimultaneousAreLimited(t *testing.T) {
	ipv6 := func(i int) netip.Addr { return netip.MustParseAddr("2001:db8::" + strconv.Itoa(i+1)) }
	for name, c := range map[string]struct {
		guess func(i int) (netip.Addr, string)
		want  int
	}{
		"at once":             {func(int) (netip.Addr, string) { return firstClient, "ada" }, 10},
		"over one network":    {func(i int) (netip.Addr, string) { return ipv6(i), "ada" }, 10},
		"over names":          {func(i int) (netip.Addr, string) { return firstClient, strconv.Itoa(i) }, 60},
		"over many addresses": {func(i int) (netip.Addr, string) { return netip.AddrFrom4([4]byte{192, 0, 2, byte(i)}), "ada" }, 100},
	} {
		f, results := newFixture(t), make([]error, 150)
		var all sync.WaitGroup
		for i := range results {
			client, user := c.guess(i)
			all.Go(func() { results[i] = f.basic(client, user, strconv.Itoa(i)) })
		}
		all.Wait()
		checked := 0
		for _, err := range results {
			if !errors.Is(err, fault.TooManyAttempts) {
				assert.ErrorIs(t, err, fault.WrongPassword, name)
				checked++
			}
		}
		assert.Equal(t, c.want, checked, name)
	}
}

func TestSuccessfulSignInsAreNotLimited(t *testing.T) {
	f := newFixture(t)
	f.addUser("ada", access.CanRead)
	for range 150 {
		require.NoError(t, errorOf(f.SignIn(t.Context(), firstClient, "ada", "secret")))
	}
}
