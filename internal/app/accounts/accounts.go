// Package accounts stores users, their tokens and the friends (OAuth consumers), and
// authenticates credentials. It does not depend on HTTP.
//
// Everything is kept in the store's settings, beside the graph, so no secret is
// in a query, an export or the change log, and nodes that share the settings
// agree. Memory holds only caches and the counts of failed attempts.
package accounts

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/sync/singleflight"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/store"
)

// A Service manages the accounts of one store. It is safe for concurrent use.
type Service struct {
	resources *resource.Service
	now       func() time.Time
	cached    atomic.Pointer[directory]

	groupRoles []GroupRole // nil until SetGroupRoles

	proofs         proofCache
	passwordChecks singleflight.Group
	passwordLimits passwordLimits
	badSignatures  *Limiter // bad signatures, of friends and of issuers
}

// New returns the accounts of a store.
func New(service *resource.Service) *Service {
	return &Service{resources: service, now: time.Now, passwordLimits: newPasswordLimits(), badSignatures: NewLimiter(30, 2*time.Second)}
}

// The directory is loaded from the settings of one kind, whose values are JSON.
const (
	directoryKind     = "accounts"
	userPrefix        = "user/"   // + folded name
	tokenPrefix       = "token/"  // + ID
	friendPrefix      = "friend/" // + consumer key
	signingKeySetting = "seal"    // the key that signs cookies: random text, not JSON
)

// A directory is an immutable snapshot of the accounts in the store.
type directory struct {
	revision   string
	signingKey []byte
	users      map[string]*User // by folded name
	tokens     map[string]*Token
	friends    map[string]*Friend
	origins    []string // of the friends
}

func readDirectory(view *store.View) (*directory, error) {
	d := &directory{revision: view.SettingsRevision(directoryKind), users: map[string]*User{}, tokens: map[string]*Token{}, friends: map[string]*Friend{}}
	for settingKey, value := range view.Settings(directoryKind) {
		var err error
		if name, ok := strings.CutPrefix(settingKey, userPrefix); ok {
			d.users[name], err = decode[User](value)
		} else if id, ok := strings.CutPrefix(settingKey, tokenPrefix); ok {
			d.tokens[id], err = decode[Token](value)
		} else if key, ok := strings.CutPrefix(settingKey, friendPrefix); ok {
			d.friends[key], err = decode[Friend](value)
			d.origins = append(d.origins, d.friends[key].Origins...)
		} else if settingKey == signingKeySetting {
			d.signingKey = value
		}
		if err != nil {
			return nil, fmt.Errorf("reading the setting %s: %w", settingKey, err)
		}
	}
	slices.Sort(d.origins)
	d.origins = slices.Clip(slices.Compact(d.origins))
	return d, nil
}

// directory returns the cached directory, and reloads it if the accounts have changed.
// Changes by other nodes are seen once the store's Sync has been called.
func (s *Service) directory() (*directory, error) {
	if d := s.cached.Load(); d != nil && s.resources.Store().SettingsRevision(directoryKind) == d.revision {
		return d, nil
	}
	var d *directory
	err := s.resources.Store().View(context.Background(), func(view *store.View) (err error) {
		d, err = s.directoryOf(view)
		if err != nil {
			return err
		}
		s.cached.Store(d)
		return nil
	})
	return d, err
}

func (s *Service) directoryOf(view *store.View) (*directory, error) {
	if d := s.cached.Load(); d != nil && d.revision == view.SettingsRevision(directoryKind) {
		return d, nil
	}
	return readDirectory(view)
}

// A transaction is a write transaction. Its directory does not show the transaction's own changes.
type transaction struct {
	*directory
	writer *resource.Writer
	tx     *store.Tx
	now    time.Time
}

func (s *Service) update(ctx context.Context, caller access.Caller, apply func(*transaction) error) error {
	return s.resources.WriteWithSettings(ctx, caller, func(w *resource.Writer, tx *store.Tx) error {
		d, err := s.directoryOf(tx.View)
		if err != nil {
			return err
		}
		if d.signingKey == nil {
			if err := tx.SetSetting(directoryKind, signingKeySetting, []byte(rand.Text()+rand.Text())); err != nil {
				return err
			}
		}
		return apply(&transaction{d, w, tx, s.now().UTC().Truncate(time.Second)})
	})
}

// stored lists the types that are stored as JSON.
type stored interface {
	User | Token | Friend | requestToken | tokenGroups
}

func decode[T stored](encoded []byte) (*T, error) {
	value := new(T)
	return value, json.Unmarshal(encoded, value)
}

func (c *transaction) remove(key string) error { return c.tx.SetSetting(directoryKind, key, nil) }
