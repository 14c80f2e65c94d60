package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/store"
)

func TestCheckCountsVersionsIfThereAreAny(t *testing.T) {
	dir := t.TempDir()
	oslcd(t, "import", "--data", dir, sample(t, "kept", 2, 1))
	assert.NotContains(t, oslcd(t, "check", "--data", dir), "version")

	s, err := store.Open(dir, store.Options{})
	require.NoError(t, err)
	require.NoError(t, s.Update(t.Context(), func(tx *store.Tx) error {
		if _, err := tx.AddBaseline("main", store.Main); err != nil {
			return err
		}
		return tx.Delete("/resources/1")
	}))
	require.NoError(t, s.Close())
	assert.Contains(t, oslcd(t, "check", "--data", dir), " changes, 1 version outside the main streams\n")
}
