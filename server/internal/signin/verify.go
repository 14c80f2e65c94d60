package signin

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/coreos/go-oidc/v3/oidc"
	"github.com/go-jose/go-jose/v4"

	"oslcd/internal/app/accounts"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
)

// The checks of a token's claims come before that of its signature. They can only
// refuse, need no request to the issuer, and give the better hint: the signature
// of a token for Microsoft Graph cannot be verified at all.

func (g *Gate) byBearer(x *exchange.Exchange, token string) (accounts.Identity, error) {
	if g.Provider == nil || !strings.Contains(token, ".") { // which a JWT has, and ours have not
		return x.Accounts.ByBearer(token)
	}
	return x.Accounts.ByExternalToken(x.Context(), g.Client(x), token, func() (accounts.External, error) {
		e, err := g.Provider.verifyBearer(x, token)
		return e, wrapRefusal(fault.JWTRefused.With(), err)
	})
}

// wrapRefusal wraps the reason why a token is bad in a refusal, and leaves other errors alone.
func wrapRefusal(refusal *fault.Error, err error) error {
	if err == nil || fault.Of(err).Kind() != fault.Unauthenticated {
		return err
	}
	return refusal.Because(err)
}

func (p *Provider) verifyBearer(x *exchange.Exchange, text string) (e accounts.External, err error) {
	t, err := parseJWT(text)
	if err != nil {
		return e, err
	}
	allowed := []tokenType{accessToken}
	if p.settings.Audience == p.settings.ClientID { // the audience of ID tokens
		allowed = append(allowed, idToken)
	}
	if err := t.checkType(allowed...); err != nil {
		return e, err
	}
	if t.claims.object("cnf").has("jkt") {
		return e, t.claims.refusal("cnf", fault.FixDPoP)
	}
	if err := p.checkAudience(t); err != nil {
		return e, err
	}
	return p.verify(x, t, p.settings.Audience)
}

func (p *Provider) verifyLogin(x *exchange.Exchange, t *jwt) (e accounts.External, err error) {
	if err := t.checkType(idToken); err != nil {
		return e, err
	}
	client, audiences := p.settings.ClientID, t.claims.list("aud")
	if !slices.Contains(audiences, client) {
		return e, t.claims.refusal("aud", fault.FixClientID.With(strconv.Quote(client)))
	}
	if len(audiences) > 1 && t.claims.has("azp") && t.claims.text("azp") != client {
		return e, t.claims.refusal("azp", fault.FixClientID.With(strconv.Quote(client)))
	}
	return p.verify(x, t, client)
}

// checkAudience refuses a bearer token that is not for this server, with the fix
// for the product that seems to have made it.
func (p *Provider) checkAudience(t *jwt) error {
	const microsoftGraph = "00000003-0000-0000-c000-000000000000"
	audiences, version, wanted := t.claims.list("aud"), t.claims.text("ver"), strconv.Quote(p.settings.Audience)
	if slices.Contains(audiences, p.settings.Audience) {
		return nil
	}
	if t.header.has("nonce") || slices.Contains(audiences, microsoftGraph) {
		return t.claims.refusal("aud", fault.FixEntraAudience.With(wanted))
	}
	if err := p.checkIssuer(t); err != nil { // of which a wrong audience may be only a consequence
		return err
	}
	switch {
	case version == "1.0" || version == "2.0":
		return t.claims.refusal("aud", fault.FixEntraAudience.With(wanted))
	case t.claims.text("typ") == "Bearer" || slices.Contains(audiences, "account"):
		return t.claims.refusal("aud", fault.FixKeycloakAudience.With(wanted, t.claims.display("azp")))
	}
	return t.claims.refusal("aud", fault.FixAudience.With(wanted))
}

func (p *Provider) checkIssuer(t *jwt) error {
	const google = "accounts.google.com" // which leaves out the scheme in some tokens
	found, wanted := t.claims.text("iss"), p.settings.Issuer
	switch {
	case found == wanted || found == google && wanted == "https://"+google:
		return nil
	case t.claims.text("ver") == "1.0":
		return t.claims.refusal("iss", fault.FixEntraVersion.With(strconv.Quote(wanted)))
	}
	return t.claims.refusal("iss", fault.FixIssuer.With(strconv.Quote(wanted)))
}

// verify checks a token's signature, issuer, audience and lifetime, and returns who it is about.
func (p *Provider) verify(x *exchange.Exchange, t *jwt, audience string) (e accounts.External, err error) {
	if err := p.checkIssuer(t); err != nil {
		return e, err
	}
	if t.claims.text("sub") == "" {
		return e, t.claims.refusal("sub", fault.FixSubject)
	}
	issuer, err := p.discover(x.Context())
	if err != nil {
		return e, err
	}
	algorithm := t.header.text("alg")
	if !slices.Contains(issuer.algorithms, algorithm) {
		return e, t.header.refusal("alg", fault.FixAlgorithm.With(strings.Join(issuer.algorithms, ", ")))
	}
	signed, err := jose.ParseSignedCompact(t.text, []jose.SignatureAlgorithm{jose.SignatureAlgorithm(algorithm)})
	if err != nil {
		return e, fault.NotAJWT
	}
	payload, err := issuer.keys.verify(x.Context(), signed)
	if errors.Is(err, errBadSignature) {
		return e, t.header.refusal("kid", fault.FixSignature.With(strconv.Quote(p.settings.Issuer)))
	}
	if err != nil {
		return e, p.outage(err)
	}
	config := &oidc.Config{ClientID: audience, SupportedSigningAlgs: issuer.algorithms}
	verified, err := oidc.NewVerifier(p.settings.Issuer, verifiedPayload(payload), config).Verify(x.Context(), t.text)
	if err != nil {
		return e, explainClaims(t, err)
	}
	if err := p.checkIssuedAt(t, verified.IssuedAt); err != nil {
		return e, err
	}
	return accounts.External{
		Issuer: p.settings.Issuer, Subject: verified.Subject, Issued: verified.IssuedAt, Expires: verified.Expiry, Groups: p.groupsOf(x, t),
		Name:     cmp.Or(t.claims.text("preferred_username"), t.claims.text("email"), verified.Subject),
		FullName: t.claims.text("name"), Role: p.settings.Role,
	}, nil
}

// checkIssuedAt refuses a token that cannot be ordered among its user's others,
// if groups give roles. It could otherwise restore a role that a newer one lacks.
func (p *Provider) checkIssuedAt(t *jwt, issued time.Time) error {
	const clockSkew = 5 * time.Minute
	now := time.Now()
	if p.settings.GroupsClaim != "" && (issued.Unix() <= 0 || issued.After(now.Add(clockSkew))) {
		return t.claims.refusal("iat", fault.FixIssuedAt.With(now.UTC().Format(time.RFC3339)))
	}
	return nil
}

// A verifiedPayload is the oidc.KeySet for one token whose signature is already
// verified. The oidc package would keep only the text of a key set's error.
type verifiedPayload []byte

func (v verifiedPayload) VerifySignature(context.Context, string) ([]byte, error) { return v, nil }

// explainClaims names the claim for which the oidc package refused a token.
func explainClaims(t *jwt, err error) error {
	now := time.Now()
	fix := fault.FixLifetime.With(now.UTC().Format(time.RFC3339))
	expired, isExpired := errors.AsType[*oidc.TokenExpiredError](err)
	notBefore, _ := strconv.ParseFloat(string(t.claims["nbf"]), 64) // 0 if there is none
	switch {
	case !t.claims.has("exp"):
		return t.claims.refusal("exp", fix)
	case isExpired:
		return fault.ClaimIs.With("exp", expired.Expiry.UTC().Format(time.RFC3339)).Because(fix)
	case notBefore > float64(now.Unix()):
		return fault.ClaimIs.With("nbf", time.Unix(int64(notBefore), 0).UTC().Format(time.RFC3339)).Because(fix)
	}
	return fault.MalformedClaims.With().Because(err)
}

// groupsOf returns the groups of a verified token. Without the claim there are
// none, since issuers leave out an empty one.
func (p *Provider) groupsOf(x *exchange.Exchange, t *jwt) []string {
	claim := p.settings.GroupsClaim
	if claim == "" {
		return nil
	}
	groups := t.claims.listAt(claim)
	overage := t.claims.object("_claim_names").has(claim) || claim == "groups" && t.claims.has("hasgroups")
	if overage && len(groups) == 0 {
		x.Log.Warn("the issuer left a user's groups out of the token, so they give no roles; "+
			"in Entra, emit only the groups assigned to the application, or use app roles with --oidc-groups-claim roles",
			"sub", t.claims.text("sub"), "_claim_names", t.claims.display("_claim_names"), "hasgroups", t.claims.display("hasgroups"))
	}
	return groups
}
