package server

import (
	"crypto/rand"
	"net/http"
	"strconv"
	"strings"
	"sync/atomic"
)

const requestIDHeader = "X-Request-Id"

// requestIDs generates an ID for each request, so that a response can be found in the log.
type requestIDs struct {
	prefix string // random, so that IDs differ between nodes and restarts
	count  atomic.Uint64
}

func newRequestIDs() *requestIDs { return &requestIDs{prefix: strings.ToLower(rand.Text()[:8]) + "-"} }

// of returns the ID that a proxy gave a request, if it is short and has only safe characters, or else a new one.
func (ids *requestIDs) of(r *http.Request) string {
	const maxLength = 128
	isUnsafe := func(c rune) bool {
		return !strings.ContainsRune("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.:=/+", c)
	}
	if given := r.Header[requestIDHeader]; len(given) > 0 && given[0] != "" && len(given[0]) <= maxLength && !strings.ContainsFunc(given[0], isUnsafe) {
		return given[0]
	}
	var id [32]byte
	return string(strconv.AppendUint(append(id[:0], ids.prefix...), ids.count.Add(1), 10))
}
