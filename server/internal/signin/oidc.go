package signin

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"errors"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"

	"oslcd/internal/accounts"
	"oslcd/internal/fault"
	"oslcd/internal/ops"
	"oslcd/internal/site"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/page"
)

const (
	providerPath = loginPath + "/oidc"
	callbackPath = providerPath + "/callback"
)

// ProviderSettings name an OpenID Connect issuer, and this server's place there.
type ProviderSettings struct {
	Issuer, ClientID, ClientSecret string
	Audience                       string   // of bearer tokens; "" is ClientID
	Role                           ops.Role // of a user who signs in for the first time
}

// A Provider is an OpenID Connect issuer. It is first contacted when it is
// needed, so the server starts, and its own users sign in, while that is down.
type Provider struct {
	settings ProviderSettings
	host     string
	client   *http.Client

	mutex      sync.Mutex
	discovered *oidc.Provider
	failure    error
	failed     time.Time
}

// NewProvider returns a Provider.
func NewProvider(settings ProviderSettings) (*Provider, error) {
	u, err := url.Parse(settings.Issuer)
	if err != nil || u.Host == "" || u.Scheme != "https" && (u.Scheme != "http" || !site.IsLoopbackHost(u.Host)) || settings.ClientID == "" {
		return nil, fault.BadIssuer.With(strconv.Quote(settings.Issuer))
	}
	return &Provider{settings: settings, host: u.Host, client: &http.Client{Timeout: 10 * time.Second}}, nil
}

func (p *Provider) discover(ctx context.Context) (*oidc.Provider, error) {
	const pause = 5 * time.Second
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.discovered == nil && time.Since(p.failed) > pause {
		p.discovered, p.failure = oidc.NewProvider(oidc.ClientContext(context.WithoutCancel(ctx), p.client), p.settings.Issuer)
		p.failed = time.Now()
	}
	if p.discovered == nil {
		return nil, fault.IssuerUnreachable.With(p.settings.Issuer).Because(p.failure)
	}
	return p.discovered, nil
}

// verify checks a token's signature, issuer, audience and expiry, and returns
// who it is about and its nonce.
func (p *Provider) verify(ctx context.Context, token, audience string) (e accounts.External, nonce string, err error) {
	issuer, err := p.discover(ctx)
	if err != nil {
		return e, "", err
	}
	var claims struct {
		UserName string `json:"preferred_username"`
		Email    string `json:"email"`
		Name     string `json:"name"`
	}
	verified, err := issuer.Verifier(&oidc.Config{ClientID: audience}).Verify(ctx, token)
	if err == nil {
		err = verified.Claims(&claims)
	}
	if err != nil || verified.Subject == "" {
		return e, "", fault.BadToken.With().Because(err)
	}
	return accounts.External{
		Issuer: p.settings.Issuer, Subject: verified.Subject, Expires: verified.Expiry,
		Name: cmp.Or(claims.UserName, claims.Email, verified.Subject), FullName: claims.Name, Role: p.settings.Role,
	}, verified.Nonce, nil
}

func (g *Gate) byBearer(x *exchange.Exchange, token string) (accounts.Identity, error) {
	if g.Provider == nil || !strings.Contains(token, ".") { // which a JWT has, and ours have not
		return x.Accounts.ByBearer(token)
	}
	return x.Accounts.ByExternalToken(x.Context(), g.Client(x), token, func() (accounts.External, error) {
		e, _, err := g.Provider.verify(x.Context(), token, cmp.Or(g.Provider.settings.Audience, g.Provider.settings.ClientID))
		return e, err
	})
}

// A trip is a browser's way to the issuer and back. Its secrets are all derived
// from a cookie, so any node can take the browser back and none stores anything.
type trip struct {
	config                 oauth2.Config
	state, nonce, verifier string
}

const tripLifetime = 15 * time.Minute

func (g *Gate) tripOf(x *exchange.Exchange, cookie string) (t trip, err error) {
	issuer, err := g.Provider.discover(x.Context())
	if err != nil {
		return t, err
	}
	t.config = oauth2.Config{
		ClientID: g.Provider.settings.ClientID, ClientSecret: g.Provider.settings.ClientSecret, Endpoint: issuer.Endpoint(),
		RedirectURL: x.URL(callbackPath), Scopes: []string{oidc.ScopeOpenID, "profile", "email"},
	}
	for purpose, secret := range map[string]*string{"state": &t.state, "nonce": &t.nonce, "verifier": &t.verifier} {
		if *secret, err = x.Accounts.Derive(x.Context(), purpose, cookie); err != nil {
			break
		}
	}
	return t, err
}

// tripCookie returns the cookie without its value. Over HTTPS its name keeps a
// neighbouring host from planting one.
func tripCookie(x *exchange.Exchange) *http.Cookie {
	c := &http.Cookie{Name: "oslcd-signin", Path: "/", HttpOnly: true, Secure: isHTTPS(x), SameSite: http.SameSiteLaxMode, MaxAge: -1}
	if c.Secure {
		c.Name = "__Host-" + c.Name
	}
	return c
}

func (g *Gate) leaveForProvider(x *exchange.Exchange) error {
	next := localPath(x.Parameter("next"))
	if g.Provider == nil {
		return page.Redirect(x, loginPath)
	}
	const longest = 2048 // that leaves a cookie within what browsers keep
	if len(next) > longest {
		next = "/"
	}
	cookie := tripCookie(x)
	cookie.MaxAge = int(tripLifetime / time.Second)
	cookie.Value = rand.Text() + "." + strconv.FormatInt(time.Now().Add(tripLifetime).Unix(), 10) + "." + base64.RawURLEncoding.EncodeToString([]byte(next))
	t, err := g.tripOf(x, cookie.Value)
	if err != nil {
		return g.sendLogin(x, next, err)
	}
	http.SetCookie(x.Response, cookie)
	return leaveFor(x, t.config.AuthCodeURL(t.state, oidc.Nonce(t.nonce), oauth2.S256ChallengeOption(t.verifier)))
}

func leaveFor(x *exchange.Exchange, target string) error {
	x.Set("Location", target)
	x.SendStatus(http.StatusFound)
	return nil
}

func (g *Gate) returnFromProvider(x *exchange.Exchange) error {
	if g.Provider == nil {
		return page.Redirect(x, loginPath)
	}
	cookie, err := x.Request.Cookie(tripCookie(x).Name)
	if err != nil {
		return g.sendLogin(x, "", fault.SignInLapsed)
	}
	_, rest, _ := strings.Cut(cookie.Value, ".")
	expiry, encoded, _ := strings.Cut(rest, ".")
	expires, _ := strconv.ParseInt(expiry, 10, 64) // a damaged cookie does not match its state
	next, _ := base64.RawURLEncoding.DecodeString(encoded)
	if time.Now().Unix() > expires {
		return g.sendLogin(x, string(next), fault.SignInLapsed)
	}
	who, err := g.redeem(x, cookie.Value)
	if err != nil {
		return g.sendLogin(x, string(next), err)
	}
	begin(x, browserCookie(x), who)
	http.SetCookie(x.Response, tripCookie(x))
	return page.Redirect(x, localPath(string(next)))
}

func same(a, b string) bool { return subtle.ConstantTimeCompare([]byte(a), []byte(b)) == 1 }

// redeem turns the code that a browser brings back into a login.
func (g *Gate) redeem(x *exchange.Exchange, cookie string) (who accounts.Identity, err error) {
	t, err := g.tripOf(x, cookie)
	switch {
	case err != nil:
		return who, err
	case !same(x.Parameter("state"), t.state):
		return who, fault.SignInLapsed
	case x.Parameter("error") != "":
		return who, fault.IssuerRefused.With(strconv.Quote(x.Parameter("error")))
	}
	if err := g.handshakes.Take(g.Client(x), "", time.Now()); err != nil {
		return who, err
	}
	tokens, err := t.config.Exchange(oidc.ClientContext(x.Context(), g.Provider.client), x.Parameter("code"), oauth2.VerifierOption(t.verifier))
	if refused, ok := errors.AsType[*oauth2.RetrieveError](err); ok { // whose text may repeat what was sent
		return who, fault.IssuerRefused.With(strconv.Quote(cmp.Or(refused.ErrorCode, refused.Response.Status)))
	} else if err != nil {
		return who, fault.IssuerUnreachable.With(g.Provider.settings.Issuer).Because(err)
	}
	idToken, _ := tokens.Extra("id_token").(string)
	e, nonce, err := g.Provider.verify(x.Context(), idToken, g.Provider.settings.ClientID)
	if err != nil {
		return who, fault.IssuerRefused.With("id_token").Because(errors.Unwrap(err))
	} else if !same(nonce, t.nonce) {
		return who, fault.IssuerRefused.With("nonce")
	}
	return x.Accounts.SignInExternal(x.Context(), e)
}
