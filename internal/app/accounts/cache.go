package accounts

import (
	"crypto/rand"
	"crypto/sha256"
	"sync"
)

// A proofCache caches verified credentials by their digests.
type proofCache struct {
	mutex  sync.RWMutex
	proofs map[fingerprint]*Proof
}

type fingerprint [sha256.Size]byte

// pepper keeps a fingerprint from being looked up in a table of passwords.
var pepper = rand.Text()[:14]

// fingerprintOf hashes a credential with its kind, so that it is not accepted as another kind.
func fingerprintOf(kind byte, credential string) fingerprint {
	var buffer [192]byte
	return sha256.Sum256(append(append(append(buffer[:0], pepper...), kind), credential...))
}

func (c *proofCache) get(key fingerprint) *Proof {
	c.mutex.RLock()
	defer c.mutex.RUnlock()
	return c.proofs[key]
}

func (c *proofCache) put(key fingerprint, p *Proof) {
	const maxEntries = 1 << 14
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.proofs == nil {
		c.proofs = map[fingerprint]*Proof{}
	}
	for evicted := range c.proofs { // in random order
		if len(c.proofs) < maxEntries {
			break
		}
		delete(c.proofs, evicted)
	}
	c.proofs[key] = p
}
