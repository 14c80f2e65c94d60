package v1test

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/require"
)

// An Object is a JSON object whose values are still JSON.
type Object map[string]json.RawMessage

// JSON decodes a text into a type, which it must fit.
func JSON[T any, Text ~string | ~[]byte](tb testing.TB, text Text) (decoded T) { //nolint:forbidigo // a constraint, not a value's type
	tb.Helper()
	require.NoError(tb, json.Unmarshal([]byte(text), &decoded), string(text))
	return decoded
}

// Text returns a member that must be a string.
func (o Object) Text(tb testing.TB, key string) string {
	tb.Helper()
	require.Contains(tb, o, key)
	return JSON[string](tb, o[key])
}

// A Result is a collection in CM 1.0's JSON.
type Result struct {
	Total    int      `json:"oslc_cm:totalCount"`
	Previous string   `json:"oslc_cm:previous"`
	Next     string   `json:"oslc_cm:next"`
	Members  []Object `json:"oslc_cm:results"`
}

// Texts returns each member's string under a key.
func (r Result) Texts(tb testing.TB, key string) []string {
	tb.Helper()
	texts := make([]string, len(r.Members))
	for i, member := range r.Members {
		texts[i] = member.Text(tb, key)
	}
	return texts
}
