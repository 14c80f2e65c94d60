package signin

import (
	"testing"
	"time"
)

// SetIssuerTimeout sets the timeout of the providers that are made until the test ends.
func SetIssuerTimeout(t *testing.T, timeout time.Duration) {
	usual := issuerTimeout
	issuerTimeout = timeout
	t.Cleanup(func() { issuerTimeout = usual })
}
