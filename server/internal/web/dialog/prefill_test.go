package dialog

import (
	"context"
	"maps"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/vocab"
)

func TestPrefillsExpireAndTheOldestAreEvicted(t *testing.T) {
	t.Parallel()
	opened, err := store.Open(t.TempDir(), store.Options{})
	require.NoError(t, err)
	defer opened.Close()
	db, now := opened, time.Now()
	c := catalog.Collection{Project: &catalog.Project{Key: "main"}, Shape: &shapes.Shape{Class: vocab.CMDefectClass, Collection: "defects"}}
	send := func(name string) string {
		now = now.Add(time.Second)
		key, err := storePrefill(t.Context(), db, access.Caller{Name: name}, pack(c, rdf.Description{Subject: rdf.Blank("b")}), now)
		require.NoError(t, err)
		return key
	}
	load := func(key string) error {
		_, err := loadPrefill(t.Context(), db, c, key, now)
		return err
	}

	others, first, second := send("bruno"), send("ada"), send("ada")
	for range maxPrefills - 1 {
		send("ada")
	}
	require.ErrorIs(t, load(first), fault.PrefillExpired)
	require.NoError(t, load(second))
	require.NoError(t, load(others), "one sender cannot crowd out another")

	now = now.Add(prefillLifetime)
	require.ErrorIs(t, load(others), fault.PrefillExpired)
	send("ada")
	require.NoError(t, db.View(context.Background(), func(view *store.View) error {
		assert.Len(t, maps.Collect(view.Settings(prefillKind)), 1)
		assert.Len(t, maps.Collect(view.Settings(senderKind)), 1)
		return nil
	}))
}
