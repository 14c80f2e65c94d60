package accounts

import (
	"context"
	"crypto/rand"
	"fmt"
	"net/netip"
	"strconv"
	"time"

	"oslcd/internal/app/access"
	"oslcd/internal/app/jsonsetting"
	"oslcd/internal/base/fault"
	"oslcd/store"
)

// A Signed holds the unverified parameters of a request with an OAuth 1.0 signature.
type Signed struct {
	Consumer, Token, Nonce string
	Time                   time.Time
	Client                 netip.Addr
	// Verify returns an error unless the request was signed with two secrets.
	Verify func(consumerSecret, tokenSecret string) error
}

// A TokenPair is an OAuth token and its secret.
type TokenPair struct{ Token, Secret string }

// A requestToken is a stored request token: a friend's request to act for a user.
type requestToken struct {
	Friend string `json:"friend"`
	// Callback is a URL, "oob", or "" in plain OAuth 1.0, which has no verifier.
	Callback string `json:"callback,omitempty"`

	Secret   string `json:"secret"`
	User     string `json:"user,omitempty"` // who has consented, in lower case
	Stamp    string `json:"stamp,omitempty"`
	Verifier string `json:"verifier,omitempty"`
}

// The keys of these kinds begin with the time when they expire, so expired keys sort first.
const (
	requestTokenKind = "oauth-requests"
	nonceKind        = "oauth-nonces"

	requestTokenLifetime = 10 * time.Minute
	maxRequestTokens     = 1000
	accessTokenLifetime  = 30 * 24 * time.Hour
	clockTolerance       = 5 * time.Minute
)

func timeKey(t time.Time) string { return fmt.Sprintf("%010x", t.Unix()) }

// firstKeys returns the first keys of a kind of setting, in order and at most limit.
func (c *transaction) firstKeys(kind string, limit int) (keys []string) {
	for key := range c.tx.Settings(kind) {
		keys = append(keys, key)
		if len(keys) == limit {
			break
		}
	}
	return keys
}

// removeExpired removes a few expired keys of a kind: more than a write adds, so that they cannot pile up.
func (c *transaction) removeExpired(kind string) error {
	const batch = 8
	for _, key := range c.firstKeys(kind, batch) {
		if key < timeKey(c.now) {
			if err := c.tx.SetSetting(kind, key, nil); err != nil {
				return err
			}
		}
	}
	return nil
}

// verify returns the friend that signed a request. secretOf gives its token's secret.
func (s *Service) verify(r Signed, secretOf func(*directory) (string, error)) (*Friend, error) {
	d, err := s.directory()
	if err != nil {
		return nil, err
	}
	f, now := d.friends[r.Consumer], s.now()
	if f == nil {
		return nil, fault.OAuthUnknownConsumer.With(strconv.Quote(r.Consumer))
	}
	if r.Time.Before(now.Add(-clockTolerance)) || r.Time.After(now.Add(clockTolerance)) {
		return nil, fault.OAuthBadTimestamp.With(strconv.FormatInt(now.Unix(), 10))
	}
	secret, err := secretOf(d)
	if err != nil {
		return nil, err
	}
	// A person chose the friend's secret, so it can be guessed like a password.
	if err := s.badSignatures.Check(r.Client, f.Key, now); err != nil {
		return nil, err
	}
	if err := r.Verify(f.Secret, secret); err != nil {
		if limitErr := s.badSignatures.Take(r.Client, f.Key, now); limitErr != nil {
			return nil, limitErr
		}
		return nil, err
	}
	return f, nil
}

// updateUnlessReplay makes a change for a verified request, unless it is a replay of one that any node has seen.
func (s *Service) updateUnlessReplay(ctx context.Context, r Signed, apply func(*transaction) error) error {
	// Kept for twice the tolerance, since the nodes' clocks differ too.
	key := timeKey(r.Time.Add(2*clockTolerance)) + digestOf(r.Consumer + "\x00" + r.Token + "\x00" + r.Nonce)[:32]
	return s.update(ctx, access.Caller{}, func(c *transaction) error {
		if c.tx.Setting(nonceKind, key) != nil {
			return fault.OAuthReplay
		}
		if c.friends[r.Consumer] == nil { // removed a moment ago
			return fault.OAuthUnknownConsumer.With(strconv.Quote(r.Consumer))
		}
		if err := c.removeExpired(nonceKind); err != nil {
			return err
		}
		if err := c.tx.SetSetting(nonceKind, key, []byte{1}); err != nil {
			return err
		}
		return apply(c)
	})
}

// BySignature returns who a friend acts for: the user of its access token or,
// without one, the user that an administrator has named for it.
func (s *Service) BySignature(ctx context.Context, r Signed) (who Identity, err error) {
	name := ""
	f, err := s.verify(r, func(d *directory) (string, error) {
		if r.Token == "" {
			return "", nil
		}
		t := d.token(r.Token, r.Consumer, s.now())
		if t == nil {
			return "", fault.BadToken
		}
		name = t.User
		return t.Secret, nil
	})
	if err != nil {
		return who, err
	}
	if r.Token == "" && f.Trusted {
		name = f.User
	}
	err = s.updateUnlessReplay(ctx, r, func(c *transaction) error {
		u := c.users[foldName(name)]
		if u == nil {
			return fault.OAuthNeedsToken.With(strconv.Quote(f.Name))
		}
		who = s.identity(u, &Proof{user: foldName(name), delegated: true})
		return nil
	})
	return who, err
}

// RequestToken issues a request token; callback is a URL, "oob", or "" for plain OAuth 1.0.
func (s *Service) RequestToken(ctx context.Context, r Signed, callback string) (TokenPair, error) {
	if _, err := s.verify(r, func(*directory) (string, error) { return "", nil }); err != nil {
		return TokenPair{}, err
	}
	issued := TokenPair{timeKey(s.now().Add(requestTokenLifetime)) + rand.Text(), rand.Text()}
	return issued, s.updateUnlessReplay(ctx, r, func(c *transaction) error {
		if keys := c.firstKeys(requestTokenKind, maxRequestTokens); len(keys) == maxRequestTokens {
			if err := c.tx.SetSetting(requestTokenKind, keys[0], nil); err != nil {
				return err
			}
		}
		if err := c.removeExpired(requestTokenKind); err != nil {
			return err
		}
		return jsonsetting.Put(c.tx, requestTokenKind, issued.Token, requestToken{Friend: r.Consumer, Callback: callback, Secret: issued.Secret})
	})
}

// loadRequestToken returns a request token, or the error absent if it is unknown or expired.
func loadRequestToken(view *store.View, token string, now time.Time, absent error) (*requestToken, error) {
	encoded := view.Setting(requestTokenKind, token)
	if encoded == nil || token < timeKey(now) {
		return nil, absent
	}
	return decode[requestToken](encoded)
}

func (s *Service) readRequestToken(token string, absent error) (p *requestToken, err error) {
	err = s.resources.Store().View(context.Background(), func(view *store.View) error {
		p, err = loadRequestToken(view, token, s.now(), absent)
		return err
	})
	return p, err
}

// PendingRequestToken returns the friend and the callback of a request token that awaits a user's answer.
func (s *Service) PendingRequestToken(token string) (f Friend, callback string, err error) {
	p, err := s.readRequestToken(token, fault.OAuthRequestExpired)
	if err != nil {
		return f, "", err
	}
	d, err := s.directory()
	if err != nil {
		return f, "", err
	}
	if p.User != "" || d.friends[p.Friend] == nil {
		return f, "", fault.OAuthRequestExpired
	}
	f = *d.friends[p.Friend]
	f.Secret = ""
	return f, p.Callback, nil
}

// AuthorizeRequestToken records whether a user lets a friend act for them and, if so, returns the verifier.
func (s *Service) AuthorizeRequestToken(ctx context.Context, by *Proof, token string, allow bool) (verifier string, err error) {
	if !by.IsDirectLogin() {
		return "", fault.NeedsLogin
	}
	verifier = rand.Text()
	return verifier, s.update(ctx, access.Caller{}, func(c *transaction) error {
		p, err := loadRequestToken(c.tx.View, token, c.now, fault.OAuthRequestExpired)
		if err != nil {
			return err
		}
		if p.User != "" {
			return fault.OAuthRequestExpired
		}
		if !allow {
			return c.tx.SetSetting(requestTokenKind, token, nil)
		}
		p.User, p.Stamp, p.Verifier = by.user, by.stamp, verifier
		return jsonsetting.Put(c.tx, requestTokenKind, token, *p)
	})
}

// AccessToken exchanges a request token that a user has authorized for an access token.
func (s *Service) AccessToken(ctx context.Context, r Signed, verifier string) (issued TokenPair, err error) {
	f, err := s.verify(r, func(*directory) (string, error) {
		p, err := s.readRequestToken(r.Token, fault.BadToken)
		if err != nil {
			return "", err
		}
		if p.Friend != r.Consumer {
			return "", fault.BadToken
		}
		return p.Secret, nil
	})
	if err != nil {
		return issued, err
	}
	issued.Secret = rand.Text()
	err = s.updateUnlessReplay(ctx, r, func(c *transaction) error {
		p, err := loadRequestToken(c.tx.View, r.Token, c.now, fault.BadToken)
		if err != nil {
			return err
		}
		u := c.users[p.User]
		if u == nil || u.Stamp != p.Stamp || p.Callback != "" && !constantTimeEqual(verifier, p.Verifier) {
			return fault.OAuthNotAuthorized
		}
		issued.Token, err = c.addToken(Token{User: u.Name, Label: f.Name, Friend: f.Key, Secret: issued.Secret, Expires: c.now.Add(accessTokenLifetime)})
		if err != nil {
			return err
		}
		return c.tx.SetSetting(requestTokenKind, r.Token, nil)
	})
	return issued, err
}
