package accounts

import (
	"context"
	"encoding/base64"
	"net/netip"
	"strings"
	"time"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"oslcd/internal/base/fault"
)

// ByBasic authenticates the credentials of HTTP Basic, still in base64.
// An API token may take the password's place. Only the first check is slow.
func (s *Service) ByBasic(ctx context.Context, client netip.Addr, credentials string) (Identity, error) {
	d, err := s.directory()
	if err != nil {
		return Identity{}, err
	}
	now, key := s.now(), fingerprintOf('b', credentials)
	if who, ok := s.identityOf(d, s.proofs.get(key), now); ok {
		// The limit holds here too, or guesses could be tried against the cache at any rate.
		if who.Proof.token == "" {
			if err := s.passwordLimits.check(client, who.Proof.user, now); err != nil {
				return Identity{}, err
			}
		}
		return who, nil
	}
	return s.checkBasic(ctx, d, client, credentials, key)
}

func (s *Service) checkBasic(ctx context.Context, d *directory, client netip.Addr, credentials string, key fingerprint) (Identity, error) {
	decoded, err := base64.StdEncoding.DecodeString(credentials)
	if err == nil && !utf8.Valid(decoded) { // older clients send Latin-1
		decoded, err = charmap.ISO8859_1.NewDecoder().Bytes(decoded)
	}
	name, password, ok := strings.Cut(string(decoded), ":")
	if err != nil || !ok {
		return Identity{}, fault.BadAuthorization
	}
	// A client that opens many connections at once makes one attempt.
	found, err, _ := s.passwordChecks.Do(string(key[:])+client.String(), func() (any, error) { //nolint:forbidigo // singleflight's signature
		now := s.now()
		p := d.tokenProof(password, now)
		if p == nil {
			u, err := s.checkPassword(context.WithoutCancel(ctx), d, client, name, password)
			if err != nil {
				return Identity{}, err
			}
			p = newProof(u, now.Add(proofCacheLifetime))
		}
		p.cookie = d.signProof(forLogin, p, now.Add(basicCookieLifetime))
		s.proofs.put(key, p)
		return s.identity(d.users[p.user], p), nil
	})
	return found.(Identity), err
}

func (s *Service) checkPassword(ctx context.Context, d *directory, client netip.Addr, name, password string) (*User, error) {
	u, hash := d.users[foldName(name)], ""
	if u != nil {
		hash = u.Hash
	}
	return u, s.passwordLimits.attempt(client, foldName(name), s.now(), func() error {
		ok, err := passwordMatches(ctx, password, hash)
		if err == nil && !ok {
			return fault.WrongPassword
		}
		return err
	})
}

// tokenProof returns nil unless a text is that of an API token that has not expired.
func (d *directory) tokenProof(text string, now time.Time) *Proof {
	t := d.token(text, "", now)
	if t == nil || d.users[foldName(t.User)] == nil {
		return nil
	}
	p := newProof(d.users[foldName(t.User)], now.Add(proofCacheLifetime))
	p.token = t.ID
	return p
}

// SignIn checks a password, or an API token in its place, and returns the
// user. Their Proof has the cookie of a new login.
func (s *Service) SignIn(ctx context.Context, client netip.Addr, name, password string) (Identity, error) {
	d, err := s.directory()
	if err != nil {
		return Identity{}, err
	}
	p := d.tokenProof(password, s.now())
	if p == nil {
		u, err := s.checkPassword(ctx, d, client, strings.TrimSpace(name), password)
		if err != nil {
			return Identity{}, err
		}
		p = newProof(u, s.now().Add(LoginLifetime))
	}
	p.cookie = d.signProof(forLogin, p, s.now().Add(LoginLifetime))
	return s.identity(d.users[p.user], p), nil
}

// ByBearer authenticates an API token or a frame token.
func (s *Service) ByBearer(text string) (Identity, error) {
	return s.identifyCached('t', text, func(d *directory, now time.Time) (*Proof, error) {
		if strings.HasPrefix(text, tokenTextPrefix) {
			return d.tokenProof(text, now), nil
		}
		return d.parseSignedProof(forFrame, text), nil
	})
}

// ByCookie authenticates the value of a login cookie.
func (s *Service) ByCookie(value string) (Identity, error) {
	return s.identifyCached('c', value, func(d *directory, _ time.Time) (*Proof, error) { return d.parseSignedProof(forLogin, value), nil })
}

// identifyCached authenticates a credential, and calls check only if it is
// not cached. The error is fault.BadToken if check returns no valid proof.
func (s *Service) identifyCached(kind byte, credential string, check func(*directory, time.Time) (*Proof, error)) (Identity, error) {
	d, err := s.directory()
	if err != nil {
		return Identity{}, err
	}
	now, key := s.now(), fingerprintOf(kind, credential)
	if who, ok := s.identityOf(d, s.proofs.get(key), now); ok {
		return who, nil
	}
	p, err := check(d, now)
	if err != nil {
		return Identity{}, err
	}
	d, err = s.directory() // check may have added the user
	if err != nil {
		return Identity{}, err
	}
	who, ok := s.identityOf(d, p, now)
	if !ok {
		return Identity{}, fault.BadToken
	}
	s.proofs.put(key, p)
	return who, nil
}
