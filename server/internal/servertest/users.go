package servertest

import (
	"encoding/base64"
	"net/http"
	"net/netip"
	"slices"

	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
)

// A User is a user of a Server. Its requests are signed in with Token.
type User struct {
	*Server
	Name, Password, Token string
	// Person is the URL of the resource that stands for the user.
	Person string
}

// Accounts works on the server's users, tokens and friends directly.
func (s *Server) Accounts() *accounts.Service { return accounts.New(s.Service) }

// AddUser adds a user with a role on the whole server or, if some are named, in
// those projects only. From then on the Server's own requests are anonymous.
func (s *Server) AddUser(name string, role access.Role, projects ...string) *User {
	s.tb.Helper()
	ctx, users := s.tb.Context(), s.Accounts()
	u := &User{Name: name, Password: "the password of " + name}
	require.NoError(s.tb, users.AddUser(ctx, access.Operator, accounts.NewUser{Name: name, Password: u.Password}))
	if len(projects) == 0 {
		projects = []string{""}
	}
	for _, project := range projects {
		require.NoError(s.tb, users.SetRole(ctx, access.Operator, name, project, role))
	}
	var err error
	u.Token, err = users.AddToken(ctx, access.Operator, name, "of the test", 0)
	require.NoError(s.tb, err)
	who, err := users.ByBearer(u.Token)
	require.NoError(s.tb, err)
	u.Server, u.Person = s.WithHeaders("Authorization", "Bearer "+u.Token), s.URL+string(who.Caller.Person)
	return u
}

// WithHeaders returns the server with further headers on every request. The result is
// not valid after a Restart.
func (s *Server) WithHeaders(headers ...string) *Server {
	with := *s
	with.Headers = slices.Concat(s.Headers, headers)
	return &with
}

// Basic returns the value of Authorization for a name and a password.
func Basic(name, password string) string {
	return "Basic " + base64.StdEncoding.EncodeToString([]byte(name+":"+password))
}

// Cookie returns the cookie of a new login, as for a browser.
func (u *User) Cookie() *http.Cookie {
	u.tb.Helper()
	who, err := u.Accounts().SignIn(u.tb.Context(), netip.Addr{}, u.Name, u.Password)
	require.NoError(u.tb, err)
	return &http.Cookie{Name: "JSESSIONID", Value: who.Proof.Cookie()}
}
