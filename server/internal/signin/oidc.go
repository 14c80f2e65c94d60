package signin

import (
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"

	"oslcd/internal/app/accounts"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

const (
	providerPath = loginPath + "/oidc"
	callbackPath = providerPath + "/callback"
)

// An authFlow is one run of the authorization code flow. Its secrets are all derived
// from a cookie, so any node can handle the callback and none stores anything.
type authFlow struct {
	config                 oauth2.Config
	state, nonce, verifier string
}

const authFlowLifetime = 15 * time.Minute

func (g *Gate) authFlowOf(x *exchange.Exchange, cookie string) (t authFlow, err error) {
	issuer, err := g.Provider.discover(x.Context())
	if err != nil {
		return t, err
	}
	if issuer.endpoint.AuthURL == "" {
		return t, g.Provider.outage(errors.New("discovery: the document has no authorization_endpoint"))
	}
	t.config = oauth2.Config{
		ClientID: g.Provider.settings.ClientID, ClientSecret: g.Provider.settings.ClientSecret, Endpoint: issuer.endpoint,
		RedirectURL: x.URL(callbackPath), Scopes: []string{oidc.ScopeOpenID, "profile", "email"},
	}
	for purpose, secret := range map[string]*string{"state": &t.state, "nonce": &t.nonce, "verifier": &t.verifier} {
		if *secret, err = x.Accounts.DeriveSecret(x.Context(), purpose, cookie); err != nil {
			break
		}
	}
	return t, err
}

// authFlowCookie returns the cookie without its value. Over HTTPS its name keeps a
// sibling subdomain from setting it.
func authFlowCookie(x *exchange.Exchange) *http.Cookie {
	c := &http.Cookie{Name: "oslcd-signin", Path: "/", HttpOnly: true, Secure: isHTTPS(x), SameSite: http.SameSiteLaxMode, MaxAge: -1}
	if c.Secure {
		c.Name = "__Host-" + c.Name
	}
	return c
}

func (g *Gate) redirectToProvider(x *exchange.Exchange) error {
	next := localPath(x.Parameter("next"))
	if g.Provider == nil {
		return page.Redirect(x, loginPath)
	}
	const maxLength = 2048 // that leaves a cookie within what browsers keep
	if len(next) > maxLength {
		next = "/"
	}
	cookie := authFlowCookie(x)
	cookie.MaxAge = int(authFlowLifetime / time.Second)
	cookie.Value = rand.Text() + "." + strconv.FormatInt(time.Now().Add(authFlowLifetime).Unix(), 10) + "." + base64.RawURLEncoding.EncodeToString([]byte(next))
	t, err := g.authFlowOf(x, cookie.Value)
	if err != nil {
		return g.sendLogin(x, next, err)
	}
	http.SetCookie(x.Response, cookie)
	return redirectTo(x, t.config.AuthCodeURL(t.state, oidc.Nonce(t.nonce), oauth2.S256ChallengeOption(t.verifier)))
}

func redirectTo(x *exchange.Exchange, target string) error {
	x.Set("Location", target)
	x.SendStatus(http.StatusFound)
	return nil
}

func (g *Gate) providerCallback(x *exchange.Exchange) error {
	if g.Provider == nil {
		return page.Redirect(x, loginPath)
	}
	cookie, err := x.Request.Cookie(authFlowCookie(x).Name)
	if err != nil {
		return g.sendLogin(x, "", fault.SignInExpired)
	}
	_, rest, _ := strings.Cut(cookie.Value, ".")
	expiry, encoded, _ := strings.Cut(rest, ".")
	expires, _ := strconv.ParseInt(expiry, 10, 64) // a damaged cookie does not match its state
	next, _ := base64.RawURLEncoding.DecodeString(encoded)
	if time.Now().Unix() > expires {
		return g.sendLogin(x, string(next), fault.SignInExpired)
	}
	who, err := g.exchangeCode(x, cookie.Value)
	if err != nil {
		return g.sendLogin(x, string(next), err)
	}
	setLoginCookie(x, browserCookie(x), who)
	http.SetCookie(x.Response, authFlowCookie(x))
	return page.Redirect(x, localPath(string(next)))
}

func constantTimeEqual(a, b string) bool {
	return subtle.ConstantTimeCompare([]byte(a), []byte(b)) == 1
}

// exchangeCode turns the code that the callback receives into a login.
func (g *Gate) exchangeCode(x *exchange.Exchange, cookie string) (who accounts.Identity, err error) {
	t, err := g.authFlowOf(x, cookie)
	switch {
	case err != nil:
		return who, err
	case !constantTimeEqual(x.Parameter("state"), t.state):
		return who, fault.SignInExpired
	case isTemporary(x.Parameter("error")):
		return who, g.Provider.outage(fmt.Errorf("authorization endpoint: %s", x.Parameter("error")))
	case x.Parameter("error") != "":
		return who, fault.IssuerRefused.With(strconv.Quote(x.Parameter("error")))
	}
	if err := g.handshakes.Take(g.Client(x), "", time.Now()); err != nil {
		return who, err
	}
	tokens, err := t.config.Exchange(oidc.ClientContext(x.Context(), g.Provider.client), x.Parameter("code"), oauth2.VerifierOption(t.verifier))
	if err != nil {
		return who, g.Provider.exchangeError(err)
	}
	text, _ := tokens.Extra("id_token").(string)
	token, err := parseJWT(text)
	if err != nil {
		return who, g.Provider.outage(errors.New("token endpoint: the answer has no id_token that is a signed JWT"))
	}
	e, err := g.Provider.verifyLogin(x, token)
	if err != nil {
		return who, wrapRefusal(fault.IssuerRefused.With("id_token"), err)
	}
	if !constantTimeEqual(token.claims.text("nonce"), t.nonce) {
		return who, fault.IssuerRefused.With("nonce")
	}
	return x.Accounts.SignInExternal(x.Context(), e)
}
