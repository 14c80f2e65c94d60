// Package signin authenticates requests: by password, token, cookie, OpenID
// Connect or OAuth 1.0a. It keeps other sites' pages from acting for a user, and
// has the pages for signing in and for managing users, tokens and friends.
package signin

import (
	"embed"
	"net/http"
	"net/netip"
	"time"

	"oslcd/internal/app/accounts"
	"oslcd/server/internal/exchange"
)

//go:embed templates
var templates embed.FS

// Settings configure authentication.
type Settings struct {
	OpenWithoutUsers bool
	PublicBaseURL    string   // the base URL, if it is set and not on loopback
	FriendOrigins    []string // those that need no approval
	TrustedProxies   []netip.Prefix
	PlainOAuth       bool
	Provider         *Provider // nil without OpenID Connect
}

// A Gate authenticates every request before it is routed.
type Gate struct {
	Settings
	keyRequests *accounts.Limiter // for consumer keys
	handshakes  *accounts.Limiter // at the token endpoints
}

// New returns a Gate.
func New(settings Settings) *Gate {
	return &Gate{settings, accounts.NewLimiter(10, 6*time.Hour), accounts.NewLimiter(100, 100*time.Millisecond)}
}

const (
	loginPath    = "/login"
	usersPath    = "/admin/users"
	tokensPath   = "/admin/tokens"
	friendsPath  = "/admin/friends"
	passwordPath = "/admin/password"
)

// Protocol returns the routes for signing in and for administration.
func (g *Gate) Protocol() exchange.Protocol {
	const get, post = http.MethodGet, http.MethodPost
	p := exchange.Protocol{Claims: func(*exchange.Exchange) bool { return false }, Fail: fail}
	add := func(path string, handle func(*exchange.Exchange) error, methods ...string) {
		for _, method := range methods {
			p.Routes = append(p.Routes, exchange.Route{Method: method, Path: path, Handle: func(x *exchange.Exchange) error {
				x.Set("Cache-Control", "no-store")
				return handle(x)
			}})
		}
	}
	add(loginPath, g.getLogin, get)
	add(loginPath, g.postLogin, post)
	add("/logout", postLogout, post)
	add(providerPath, g.redirectToProvider, get)
	add(callbackPath, g.providerCallback, get)
	add(securityCheckPath, g.securityCheck, get, post)
	add(identityPath, getIdentity, get)

	add(exchange.ConsumerKeyPath, g.postConsumerKey, post)
	add(exchange.ApprovalPath, g.friendsPage().get, get)
	add(exchange.RequestTokenPath, g.requestToken, get, post)
	add(exchange.AuthorizePath, g.authorize, get, post)
	add(exchange.AccessTokenPath, g.accessToken, get, post)

	add("/admin", getAdmin, get)
	for _, page := range []*adminPage{usersPage, tokensPage, g.friendsPage(), g.passwordPage()} {
		add(page.path, page.get, get)
		add(page.path, page.post, post)
	}
	return p
}
