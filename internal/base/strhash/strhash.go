// Package strhash hashes lists of strings. The hashes are in entity tags and page
// links, so they are the same on every node and must not change.
package strhash

import "github.com/cespare/xxhash/v2"

// Sum returns the xxHash of some strings, each followed by a zero byte.
func Sum(seed uint64, parts ...string) uint64 {
	var digest xxhash.Digest
	digest.ResetWithSeed(seed)
	for _, part := range parts {
		_, _ = digest.WriteString(part) // which never fails
		_, _ = digest.WriteString("\x00")
	}
	return digest.Sum64()
}
