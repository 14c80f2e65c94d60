package server

import (
	"cmp"
	"context"
	"log/slog"
	"net/netip"
	"slices"

	"oslcd/internal/app/accounts"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/signin"
)

// Access configures authentication and cross-origin access, beside the users in the store.
type Access struct {
	// OpenWithoutUsers lets anybody who can reach the server do everything, for as
	// long as it has no users. Otherwise such a server answers only requests that
	// come from loopback and name a loopback host.
	OpenWithoutUsers bool
	// FriendOrigins are the sites, such as https://jazz.example.com:9443, whose
	// pages may frame dialogs and previews, and call the server as their user.
	FriendOrigins []string
	// TrustedProxies are the proxies whose X-Forwarded-For is trusted. Failed logins
	// then count against the client that it names, and not against the proxy.
	TrustedProxies []netip.Prefix
	// AllowPlainOAuth lets OAuth consumers (friends) use OAuth 1.0 as well as 1.0a. It has no
	// verifier, so a user can be tricked into authorizing another's request.
	AllowPlainOAuth bool
	// OIDC, unless it is zero, lets in the users of an OpenID Connect issuer. The
	// server then counts as having users.
	OIDC OIDC
	// GroupRoles give roles to the members of the issuer's groups. Each is
	// GROUP=ROLE for the whole server, or GROUP=PROJECT:ROLE.
	GroupRoles []string
	// GroupsClaim is the claim that lists a user's groups, or a path to one such as
	// realm_access.roles. The default is groups.
	GroupsClaim string
}

// OIDC names an OpenID Connect issuer, and this server as a client of it. The
// client's redirect URI is the base URL followed by /login/oidc/callback.
type OIDC struct {
	Issuer       string // the issuer's URL
	ClientID     string // this server's ID at the issuer
	ClientSecret string // "" for a public client
	// Audience is what a bearer token must be meant for. The default is ClientID.
	Audience string
	// Role is given to a user at their first sign-in: "reader", "writer", "admin"
	// or, by default, "none".
	Role string
}

// provider returns the issuer, or nil without one. It also sets the roles that the issuer's groups give.
func (a Access) provider(users *accounts.Service) (*signin.Provider, error) {
	o := a.OIDC
	role, err := accounts.ParseRole(cmp.Or(o.Role, "none"))
	if err != nil {
		return nil, err
	}
	groupRoles := make([]accounts.GroupRole, len(a.GroupRoles))
	for i, text := range a.GroupRoles {
		groupRoles[i], err = accounts.ParseGroupRole(text)
		if err != nil {
			return nil, err
		}
	}
	users.SetGroupRoles(groupRoles)
	settings := signin.ProviderSettings{Issuer: o.Issuer, ClientID: o.ClientID, ClientSecret: o.ClientSecret, Audience: o.Audience, Role: role}
	if len(groupRoles) > 0 {
		settings.GroupsClaim = cmp.Or(a.GroupsClaim, "groups")
	}
	if o == (OIDC{}) && len(groupRoles) == 0 {
		return nil, nil
	}
	return signin.NewProvider(settings)
}

// setUpGate creates the gate, which authenticates requests.
func (h *handler) setUpGate(options Options) (err error) {
	access, users := options.Access, h.settings.Accounts
	listed := make([]string, len(access.FriendOrigins))
	for i, origin := range access.FriendOrigins {
		listed[i], err = accounts.ParseOrigin(origin)
		if err != nil {
			return err
		}
	}
	h.settings.FriendOrigins = func() []string {
		approved, _ := users.FriendOrigins() // none, if the store cannot be read
		return slices.Concat(listed, approved)
	}
	h.issuer, err = access.provider(users)
	if err != nil {
		return err
	}
	settings := signin.Settings{
		OpenWithoutUsers: access.OpenWithoutUsers, FriendOrigins: listed, TrustedProxies: access.TrustedProxies,
		PlainOAuth: access.AllowPlainOAuth, Provider: h.issuer,
	}
	if baseurl.IsPublic(options.BaseURL) {
		settings.PublicBaseURL = options.BaseURL
	}
	h.gate = signin.New(settings)
	warnOfMissingProjects(users, h.settings.Log)
	return nil
}

// warnOfMissingProjects logs each group rule whose project does not exist. That is
// no error, since the project may be added later.
func warnOfMissingProjects(users *accounts.Service, log *slog.Logger) {
	rules, err := users.RulesForMissingProjects(context.Background())
	if err != nil {
		log.Warn("the projects of the group rules could not be checked", "error", fault.Detail(err))
	}
	for _, rule := range rules {
		log.Warn("a group rule names a project that does not exist", "rule", rule.String(), "project", rule.Project)
	}
}
