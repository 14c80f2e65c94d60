package form

import (
	"errors"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
)

func TestTheCauseOfAFailureGoesToTheLogAndNotToTheForm(t *testing.T) {
	var log strings.Builder
	f := &Form{x: &exchange.Exchange{
		Settings: &exchange.Settings{Log: slog.New(slog.NewTextHandler(&log, nil))},
		Request:  httptest.NewRequestWithContext(t.Context(), http.MethodPost, "/resources/1/edit", nil), Response: httptest.NewRecorder(),
	}}
	assert.Equal(t, http.StatusConflict, f.Refused(fault.EditConflict.With("Title")))
	assert.Empty(t, log.String())

	assert.Equal(t, http.StatusInternalServerError, f.Refused(errors.New("bad sector")))
	assert.Contains(t, log.String(), "bad sector")
	assert.NotContains(t, f.message, "bad sector")
}
