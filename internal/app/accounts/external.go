package accounts

import (
	"cmp"
	"context"
	"net/netip"
	"strconv"
	"strings"
	"time"

	"oslcd/internal/app/access"
	"oslcd/internal/base/fault"
)

// An External is a user as an OpenID Connect issuer's token describes them. Issuer and
// Subject alone identify them: a name that the issuer gives is never matched to an
// existing user, since its owner may have chosen it.
type External struct {
	Issuer, Subject string
	// Issued orders a user's tokens. If groups give roles, the caller must refuse a
	// token without it or from the future, which would outrank all later ones.
	Issued  time.Time
	Expires time.Time
	Groups  []string

	// For the user who is added at the first sign-in:
	Name, FullName string
	Role           access.Role
}

func (d *directory) findExternal(e External) *User {
	for _, u := range d.users {
		if u.Issuer == e.Issuer && u.Subject == e.Subject && u.Issuer != "" {
			return u
		}
	}
	return nil
}

// freeName returns a user name that nobody has, close to the one wanted.
func (d *directory) freeName(wanted string) string {
	const suffixLength = 8 // reserved for a number
	letters := []rune(strings.TrimFunc(wanted, func(r rune) bool { return !isAlphanumeric(r) }))
	stem := cmp.Or(strings.Map(func(r rune) rune {
		if isUserName("a" + string(r)) {
			return r
		}
		return '-'
	}, string(letters[:min(len(letters), maxNameLength-suffixLength)])), "user")
	name := stem
	for n := 2; d.users[foldName(name)] != nil; n++ {
		name = stem + "-" + strconv.Itoa(n)
	}
	return name
}

// SignInExternal is SignIn for someone who has signed in at the issuer.
func (s *Service) SignInExternal(ctx context.Context, e External) (Identity, error) {
	u, err := s.externalUser(ctx, e)
	if err != nil {
		return Identity{}, err
	}
	d, err := s.directory()
	if err != nil {
		return Identity{}, err
	}
	expires := s.now().Add(externalLoginLifetime)
	p := newProof(u, expires)
	p.cookie = d.signProof(forLogin, p, expires)
	return s.identity(u, p), nil
}

// externalLoginLifetime is short, since the issuer does not say when it drops a user.
const externalLoginLifetime = 12 * time.Hour

// ByExternalToken authenticates an issuer's bearer token. It calls
// verify only for a token that is not cached, and at a limited rate for a
// client whose tokens are bad, since each may cause a request to the issuer.
// An issuer that is down does not count against the client.
func (s *Service) ByExternalToken(ctx context.Context, client netip.Addr, token string, verify func() (External, error)) (Identity, error) {
	return s.identifyCached('e', token, func(_ *directory, now time.Time) (*Proof, error) {
		if err := s.badSignatures.Check(client, "", now); err != nil {
			return nil, err
		}
		e, err := verify()
		if err != nil && fault.Of(err).Kind() == fault.Unauthenticated {
			if err := s.badSignatures.Take(client, "", now); err != nil {
				return nil, err
			}
		}
		if err != nil {
			return nil, err
		}
		u, err := s.externalUser(ctx, e)
		if err != nil {
			return nil, err
		}
		m := &Membership{s.rolesOfGroups(e.Groups), e.Issued}
		return &Proof{user: foldName(u.Name), stamp: u.Stamp, expires: e.Expires.Unix(), delegated: true, membership: m}, nil
	})
}
