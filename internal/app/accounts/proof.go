package accounts

import (
	"context"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"maps"
	"strconv"
	"strings"
	"time"

	"oslcd/internal/app/access"
	"oslcd/internal/base/fault"
)

// A Proof is a verified credential. It is checked against the current
// directory at each use, so a change to a user or a token takes effect at once.
// It is immutable.
type Proof struct {
	user      string // the name in lower case
	stamp     string // User.Stamp when the proof was made
	login     string // the ID of the login, by which SignOut revokes it
	token     string // the ID of the token that it came from, if any
	expires   int64  // in Unix seconds
	delegated bool   // given to a frame or another program

	membership *Membership // of the issuer's bearer token that it came from, if any

	cookie string // signed in advance, for a client that signs in by HTTP Basic
}

// IsDirectLogin reports whether the user gave their password, or signed in at their
// identity provider. Only then may they get further credentials.
func (p *Proof) IsDirectLogin() bool { return p != nil && !p.delegated && p.token == "" }

// Cookie returns a login cookie's value to go with a password, or "".
func (p *Proof) Cookie() string { return p.cookie }

// An Identity is a caller and their verified credential. The zero Identity is anonymous.
type Identity struct {
	Caller access.Caller
	Proof  *Proof
}

// How long credentials last.
const (
	LoginLifetime      = 14 * 24 * time.Hour
	frameTokenLifetime = 30 * time.Minute
	// A client that goes on sending its password gets a new cookie long before the old one expires.
	proofCacheLifetime  = time.Hour
	basicCookieLifetime = 12 * time.Hour
)

func newProof(u *User, expires time.Time) *Proof {
	return &Proof{user: foldName(u.Name), stamp: u.Stamp, login: rand.Text()[:12], expires: expires.Unix()}
}

// userOf returns the user of a proof, or nil if it is no longer valid. p may be nil.
func (d *directory) userOf(p *Proof, now time.Time) *User {
	if p == nil || now.Unix() >= p.expires {
		return nil
	}
	u := d.users[p.user]
	if u == nil || u.Stamp != p.stamp || u.SignedOut[p.login] != 0 {
		return nil
	}
	if p.token != "" {
		if t := d.tokens[p.token]; t == nil || t.expired(now) {
			return nil
		}
	}
	return u
}

// identityOf returns the identity of a proof, if it is still valid. p may be nil.
func (s *Service) identityOf(d *directory, p *Proof, now time.Time) (Identity, bool) {
	u := d.userOf(p, now)
	if u == nil {
		return Identity{}, false
	}
	return s.identity(u, p), true
}

// The purposes of a signed proof. One that is signed for either is not valid for the other.
const (
	forLogin = "login"
	forFrame = "frame"
)

var encoding = base64.RawURLEncoding.Strict()

func (d *directory) mac(purpose, text string) string {
	mac := hmac.New(sha256.New, d.signingKey)
	mac.Write([]byte(purpose + "\x00" + text))
	return encoding.EncodeToString(mac.Sum(nil))
}

func (d *directory) signProof(purpose string, p *Proof, expires time.Time) string {
	text := strings.Join([]string{encoding.EncodeToString([]byte(p.user)), p.stamp, p.login, p.token, strconv.FormatInt(expires.Unix(), 36)}, "~")
	return text + "~" + d.mac(purpose, text)
}

// parseSignedProof returns nil for a text that signProof did not sign.
func (d *directory) parseSignedProof(purpose, signed string) *Proof {
	parts := strings.SplitN(signed, "~", 6)
	if len(parts) != 6 || d.signingKey == nil || !constantTimeEqual(parts[5], d.mac(purpose, strings.Join(parts[:5], "~"))) {
		return nil
	}
	user, _ := encoding.DecodeString(parts[0]) // the signature shows that both are well-formed
	expires, _ := strconv.ParseInt(parts[4], 36, 64)
	return &Proof{user: string(user), stamp: parts[1], login: parts[2], token: parts[3], expires: expires, delegated: purpose == forFrame}
}

// DeriveSecret returns a secret for a purpose and a text. It is an HMAC by the signing
// key, so all nodes derive the same one and nobody else can.
func (s *Service) DeriveSecret(ctx context.Context, purpose, text string) (string, error) {
	d, err := s.directory()
	if err != nil {
		return "", err
	}
	if d.signingKey == nil {
		// Any write creates the key.
		if err := s.update(ctx, access.Operator, func(*transaction) error { return nil }); err != nil {
			return "", err
		}
		d, err = s.directory()
		if err != nil {
			return "", err
		}
	}
	return d.mac("derived "+purpose, text), nil
}

// FrameToken returns a bearer token for a frame that gets no cookies. It lasts
// frameTokenLifetime at most, ends with the login that it came from, and cannot
// be used to get another credential.
func (s *Service) FrameToken(p *Proof) (string, error) {
	if p == nil {
		return "", fault.SignIn
	}
	if p.delegated {
		return "", fault.NeedsLogin
	}
	d, err := s.directory()
	if err != nil {
		return "", err
	}
	return d.signProof(forFrame, p, time.Unix(min(s.now().Add(frameTokenLifetime).Unix(), p.expires), 0)), nil
}

// SignOut ends a login on every node, and the frame tokens that came from it.
func (s *Service) SignOut(ctx context.Context, p *Proof) error {
	if p == nil || p.login == "" {
		return nil
	}
	return s.update(ctx, access.Operator, func(c *transaction) error {
		if c.userOf(p, c.now) == nil {
			return nil
		}
		u := *c.users[p.user]
		ended := map[string]int64{p.login: c.now.Add(LoginLifetime).Unix()}
		maps.Copy(ended, u.SignedOut)
		maps.DeleteFunc(ended, func(_ string, expires int64) bool { return expires <= c.now.Unix() })
		const maxEnded = 200 // beyond which all the user's logins end, so that the list cannot grow
		u.SignedOut = ended
		if len(ended) > maxEnded {
			u.Stamp, u.SignedOut = newStamp(), nil
		}
		return c.putUser(u)
	})
}
