package engine

import (
	"context"
	"sync/atomic"
)

// A syncedKey is the context key of a flag that says that a DB has every write which reads with
// that context must see.
type syncedKey struct{ db *DB }

// Sync replicates every write that other nodes have acknowledged, for SettingsRevision and for one
// request. Read does not ask PostgreSQL again for the returned context, until that context is used
// for a write.
func (db *DB) Sync(ctx context.Context) (context.Context, error) {
	if db.postgres == nil {
		return ctx, nil
	}
	if err := db.replicateWithTimeout(); err != nil {
		return ctx, err
	}
	synced := new(atomic.Bool)
	synced.Store(true)
	return context.WithValue(ctx, syncedKey{db}, synced), nil
}

func (db *DB) isSynced(ctx context.Context) bool {
	synced, ok := ctx.Value(syncedKey{db}).(*atomic.Bool)
	return ok && synced.Load()
}

// clearSynced is called for a write, which may reach PostgreSQL before it reaches the file.
func (db *DB) clearSynced(ctx context.Context) {
	if synced, ok := ctx.Value(syncedKey{db}).(*atomic.Bool); ok {
		synced.Store(false)
	}
}
