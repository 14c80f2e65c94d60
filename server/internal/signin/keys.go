package signin

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"sync/atomic"

	"github.com/go-jose/go-jose/v4"
	"golang.org/x/sync/singleflight"
)

// A keySet caches the issuer's public keys. Unlike oidc.RemoteKeySet, it tells a
// bad signature from an outage, and keeps its keys when it is sent an empty set.
type keySet struct {
	url      string
	client   *http.Client
	cached   atomic.Pointer[jose.JSONWebKeySet]
	fetching singleflight.Group
}

var errBadSignature = errors.New("the signature matches no key")

// verify returns a token's payload. It fetches the keys if none in the cache
// fits. Any error but errBadSignature means that the fetch failed.
func (k *keySet) verify(ctx context.Context, token *jose.JSONWebSignature) ([]byte, error) {
	id, known := token.Signatures[0].Header.KeyID, false
	if cached := k.cached.Load(); cached != nil {
		if payload, err := verifyWith(cached, token); err == nil {
			return payload, nil
		}
		known = id != "" && len(cached.Key(id)) > 0
	}
	_, err, _ := k.fetching.Do("", func() (any, error) { //nolint:forbidigo // singleflight's signature
		return nil, k.fetch(context.WithoutCancel(ctx))
	})
	if err != nil && !known {
		return nil, fmt.Errorf("key set: %w", err)
	}
	return verifyWith(k.cached.Load(), token)
}

func verifyWith(set *jose.JSONWebKeySet, token *jose.JSONWebSignature) ([]byte, error) {
	keys := set.Keys
	if id := token.Signatures[0].Header.KeyID; id != "" {
		keys = set.Key(id)
	}
	for _, key := range keys {
		if payload, err := token.Verify(key); err == nil {
			return payload, nil
		}
	}
	return nil, errBadSignature
}

func (k *keySet) fetch(ctx context.Context) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, k.url, nil)
	if err != nil {
		return err
	}
	request.Header.Set("Cache-Control", "no-cache")
	response, err := k.client.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("status %d", response.StatusCode)
	}
	var document struct {
		Keys []json.RawMessage `json:"keys"`
	}
	if err := json.NewDecoder(response.Body).Decode(&document); err != nil {
		return err
	}
	set := new(jose.JSONWebKeySet)
	for _, encoded := range document.Keys {
		var key jose.JSONWebKey // RFC 7517 says to skip keys that are not understood
		if err := json.Unmarshal(encoded, &key); err == nil && key.IsPublic() && key.Use != "enc" {
			set.Keys = append(set.Keys, key)
		}
	}
	if len(set.Keys) == 0 {
		return errors.New("there is no public key for signatures")
	}
	k.cached.Store(set)
	return nil
}
