package exchange

import (
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestADateIsWrittenAsHTTPWantsIt(t *testing.T) {
	zone := time.FixedZone("", 5*3600)
	for at := time.Unix(0, 0).In(zone); at.Year() < 2200; at = at.Add(1234567 * time.Second) {
		assert.Equal(t, at.UTC().Format(http.TimeFormat), httpDate(at))
	}
}
