package engine

import (
	"context"
	"sync/atomic"
)

// A freshKey leads to whether a DB has all that a context's reads must see.
type freshKey struct{ db *DB }

// Sync catches up with all that other nodes have acknowledged, for SettingsRevision
// and for one request. Read does not ask the ledger again for the context that
// it returns, until something is written with that.
func (db *DB) Sync(ctx context.Context) (context.Context, error) {
	if db.ledger == nil {
		return ctx, nil
	}
	if err := db.catchUpBriefly(); err != nil {
		return ctx, err
	}
	fresh := new(atomic.Bool)
	fresh.Store(true)
	return context.WithValue(ctx, freshKey{db}, fresh), nil
}

func (db *DB) isFresh(ctx context.Context) bool {
	fresh, ok := ctx.Value(freshKey{db}).(*atomic.Bool)
	return ok && fresh.Load()
}

// endFreshness is for a write, which the ledger may come to have before the file does.
func (db *DB) endFreshness(ctx context.Context) {
	if fresh, ok := ctx.Value(freshKey{db}).(*atomic.Bool); ok {
		fresh.Store(false)
	}
}
