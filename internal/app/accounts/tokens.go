package accounts

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/hex"
	"slices"
	"strconv"
	"strings"
	"time"

	"oslcd/internal/app/access"
	"oslcd/internal/app/jsonsetting"
	"oslcd/internal/base/fault"
)

// A Token lets a script, or a friend, act as a user. Only a digest of its text is kept.
type Token struct {
	ID      string    `json:"id"`
	User    string    `json:"user"`
	Label   string    `json:"label,omitempty"`
	Created time.Time `json:"created"`
	Expires time.Time `json:"expires,omitzero"` // zero is never
	// Friend is the consumer key that an OAuth access token was issued to.
	Friend string `json:"friend,omitempty"`

	Digest string `json:"digest"`
	Secret string `json:"secret,omitempty"` // that the friend signs with
}

const (
	tokenTextPrefix = "oslcd_" // lets secret scanners recognise a token
	idLength        = 12
	maxTokens       = 100 // per user, and again per user and friend
	maxLabelLength  = 200
)

func (t *Token) expired(now time.Time) bool { return !t.Expires.IsZero() && !now.Before(t.Expires) }

func digestOf(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:])
}

func constantTimeEqual(a, b string) bool {
	return subtle.ConstantTimeCompare([]byte(a), []byte(b)) == 1
}

// token returns the unexpired token with a text that was issued to a friend or, for "", to its user.
func (d *directory) token(text, friend string, now time.Time) *Token {
	digest := digestOf(text)
	if t := d.tokens[digest[:idLength]]; t != nil && constantTimeEqual(t.Digest, digest) && t.Friend == friend && !t.expired(now) {
		return t
	}
	return nil
}

// unexpiredTokens returns the unexpired tokens that pass a test, the oldest first.
func (d *directory) unexpiredTokens(now time.Time, test func(*Token) bool) (tokens []Token) {
	for _, t := range d.tokens {
		if !t.expired(now) && test(t) {
			tokens = append(tokens, *t)
		}
	}
	slices.SortFunc(tokens, func(a, b Token) int { return cmp.Or(a.Created.Compare(b.Created), cmp.Compare(a.ID, b.ID)) })
	return tokens
}

// removeTokens removes the tokens that pass a test, and all expired ones.
func (c *transaction) removeTokens(test func(*Token) bool) error {
	for id, t := range c.tokens {
		if t.expired(c.now) || test(t) {
			if err := c.remove(tokenPrefix + id); err != nil {
				return err
			}
		}
	}
	return nil
}

// addToken returns the text of a new token. At the limit, a friend loses
// its oldest token, while a user gets an error and must revoke one.
func (c *transaction) addToken(t Token) (string, error) {
	oldest := ""
	if held := c.unexpiredTokens(c.now, func(o *Token) bool { return o.User == t.User && o.Friend == t.Friend }); len(held) >= maxTokens {
		if t.Friend == "" {
			return "", fault.TooManyTokens.With(t.User, strconv.Itoa(maxTokens))
		}
		oldest = held[0].ID
	}
	text := tokenTextPrefix + rand.Text()
	t.Digest, t.Created = digestOf(text), c.now
	t.ID = t.Digest[:idLength]
	if err := c.removeTokens(func(o *Token) bool { return o.ID == oldest }); err != nil {
		return "", err
	}
	return text, jsonsetting.Put(c.tx, directoryKind, tokenPrefix+t.ID, t)
}

// ParseLifetime reads a token's lifetime: days as in 90d, a Go duration, or
// "never" or "", which give 0.
func ParseLifetime(text string) (time.Duration, error) {
	if text == "" || text == "never" {
		return 0, nil
	}
	lifetime, err := time.ParseDuration(text)
	if digits, ok := strings.CutSuffix(text, "d"); ok {
		var days uint64
		days, err = strconv.ParseUint(digits, 10, 16)
		lifetime = time.Duration(days) * 24 * time.Hour
	}
	if err != nil || lifetime < time.Second {
		return 0, fault.BadLifetime.With(strconv.Quote(text))
	}
	return lifetime, nil
}

// AddToken makes an API token for a user and returns its text, which is not
// stored. With a lifetime of 0 it never expires.
func (s *Service) AddToken(ctx context.Context, caller access.Caller, name, label string, lifetime time.Duration) (text string, err error) {
	if len(label) > maxLabelLength {
		return "", fault.TextTooLong.With("label", strconv.Itoa(maxLabelLength))
	}
	err = s.update(ctx, caller, func(c *transaction) error {
		if err := requireSelfOrAdmin(caller, name); err != nil {
			return err
		}
		u, err := c.user(name)
		if err != nil {
			return err
		}
		t := Token{User: u.Name, Label: strings.TrimSpace(label)}
		if lifetime != 0 {
			t.Expires = c.now.Add(lifetime)
		}
		text, err = c.addToken(t)
		return err
	})
	return text, err
}

// Tokens lists the caller's unexpired tokens, or everybody's for an administrator,
// without their secrets.
func (s *Service) Tokens(caller access.Caller) ([]Token, error) {
	d, err := s.directory()
	if err != nil {
		return nil, err
	}
	if err := requireSelfOrAdmin(caller, caller.Name); err != nil {
		return nil, err
	}
	tokens := d.unexpiredTokens(s.now(), func(t *Token) bool { return requireSelfOrAdmin(caller, t.User) == nil })
	for i := range tokens {
		tokens[i].Digest, tokens[i].Secret = "", ""
	}
	return tokens, nil
}

// RevokeToken ends a token at once.
func (s *Service) RevokeToken(ctx context.Context, caller access.Caller, id string) error {
	return s.update(ctx, caller, func(c *transaction) error {
		if err := requireSelfOrAdmin(caller, caller.Name); err != nil {
			return err
		}
		if t := c.tokens[id]; t == nil || requireSelfOrAdmin(caller, t.User) != nil {
			return fault.NoSuchToken.With(strconv.Quote(id))
		}
		return c.remove(tokenPrefix + id)
	})
}
