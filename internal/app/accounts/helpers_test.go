package accounts

import (
	"context"
	"encoding/base64"
	"log/slog"
	"maps"
	"net/netip"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/store"
)

// Each hash records its own cost, so the tests can use a low one.
var productionCost = defaultCost

func init() { defaultCost = cost{memory: 8, passes: 1, lanes: 1} }

// Addresses that are reserved for documentation. They are only ever keys of counters.
var firstClient, secondClient = netip.MustParseAddr("192.0.2.1"), netip.MustParseAddr("192.0.2.2")

// A fixture is a Service whose clock stands still until it is moved.
type fixture struct {
	*Service
	t    *testing.T
	time time.Time
}

func newFixture(t *testing.T) *fixture {
	t.Helper()
	db, err := store.Open(t.TempDir(), store.Options{Logger: slog.New(slog.DiscardHandler)})
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, db.Close()) })
	f := &fixture{New(resource.New(db, resource.DefaultQueryTimeout)), t, time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC)}
	f.now = func() time.Time { return f.time }
	return f
}

func (f *fixture) advance(d time.Duration) { f.time = f.time.Add(d) }

// addUser adds a user whose password is "secret", and signs them in.
func (f *fixture) addUser(name string, role access.Role) Identity {
	f.t.Helper()
	require.NoError(f.t, f.AddUser(f.t.Context(), access.Operator, NewUser{Name: name, Password: "secret", Role: role}))
	who, err := f.SignIn(f.t.Context(), firstClient, name, "secret")
	require.NoError(f.t, err)
	return who
}

func (f *fixture) basic(client netip.Addr, name, password string) error {
	return errorOf(f.ByBasic(f.t.Context(), client, base64.StdEncoding.EncodeToString([]byte(name+":"+password))))
}

func (f *fixture) token(name string, lifetime time.Duration) string {
	f.t.Helper()
	text, err := f.AddToken(f.t.Context(), access.Operator, name, "", lifetime)
	require.NoError(f.t, err)
	return text
}

func errorOf[T Identity | TokenPair | string | []User](_ T, err error) error { return err }

func (f *fixture) countSettings(kind string) (n int) {
	f.t.Helper()
	require.NoError(f.t, f.resources.Store().View(context.Background(), func(v *store.View) error {
		n = len(maps.Collect(v.Settings(kind)))
		return nil
	}))
	return n
}
