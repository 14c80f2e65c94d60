package accounts

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"fmt"
	"runtime"
	"strings"
	"time"

	"golang.org/x/crypto/argon2"

	"oslcd/internal/base/fault"
)

// A cost is the parameters of argon2id. Each hash records its own, so they can be raised.
type cost struct {
	memory, passes uint32 // KiB, and passes over them
	lanes          uint8
}

var defaultCost = cost{memory: 19 << 10, passes: 2, lanes: 1}

const (
	costFormat        = "m=%d,t=%d,p=%d"
	maxPasswordLength = 1024
)

// hashSlots is a semaphore that limits concurrent hashes, and so the memory and
// processor time that anonymous clients can take.
var hashSlots = make(chan struct{}, max(1, min(runtime.GOMAXPROCS(0)/2, 8)))

// hash returns a password's hash in the PHC string format.
func (c cost) hash(ctx context.Context, password string, salt []byte) (string, error) {
	const timeout, size = 10 * time.Second, 32
	select {
	case hashSlots <- struct{}{}:
		defer func() { <-hashSlots }()
	case <-time.After(timeout):
		return "", fault.SignInBusy
	case <-ctx.Done():
		return "", ctx.Err()
	}
	key := argon2.IDKey([]byte(password), salt, c.passes, c.memory, c.lanes, size)
	encode := base64.RawStdEncoding.EncodeToString
	return fmt.Sprintf("$argon2id$v=%d$"+costFormat+"$%s$%s", argon2.Version, c.memory, c.passes, c.lanes, encode(salt), encode(key)), nil
}

func hashPassword(ctx context.Context, password string) (string, error) {
	if password == "" || len(password) > maxPasswordLength || strings.ContainsAny(password, "\r\n") {
		return "", fault.BadPassword
	}
	return defaultCost.hash(ctx, password, []byte(rand.Text()))
}

// passwordMatches reports whether a password matches a hash. For the hash "" it takes just
// as long to fail, so that the timing does not reveal which users exist.
func passwordMatches(ctx context.Context, password, hash string) (bool, error) {
	c, salt := defaultCost, []byte("of nobody's password")
	if parts := strings.Split(hash, "$"); len(parts) == 6 {
		_, err := fmt.Sscanf(parts[3], costFormat, &c.memory, &c.passes, &c.lanes)
		if err == nil {
			salt, err = base64.RawStdEncoding.DecodeString(parts[4])
		}
		if err != nil {
			return false, fmt.Errorf("reading the hash of a password: %w", err)
		}
	}
	got, err := c.hash(ctx, password, salt)
	return err == nil && subtle.ConstantTimeCompare([]byte(got), []byte(hash)) == 1, err
}
