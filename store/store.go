package store

import (
	"context"
	"log/slog"

	"oslcd/store/internal/engine"
	"oslcd/store/internal/eval"
)

// A Store is an open data directory. It is safe for concurrent use, and one
// process at a time can have it open. A write is on disk before it is acknowledged.
type Store struct{ db *engine.DB }

// Options adjust Open. The zero value is the usual one.
type Options struct {
	// Logger is told of failures in the background. nil means slog.Default().
	Logger *slog.Logger
	// PostgresURL, if set, names the PostgreSQL database that holds the store, which
	// any number of nodes may share. The directory then holds this node's replica.
	PostgresURL string
	// DeferUpgrade leaves data of an earlier format in that format until the first write, Compact or
	// rebuild, so that the release which stored it can still open it. Otherwise Open converts it.
	DeferUpgrade bool
}

// Open opens the store in a directory, creating both if need be. It fails at
// once if another process has it open, and leaves alone a file that it cannot read.
// It does not wait for PostgreSQL: reads and writes fail while that is out of reach.
func Open(dir string, options Options) (*Store, error) {
	db, err := engine.Open(dir, engine.Options(options))
	if err != nil {
		return nil, err
	}
	return &Store{db}, nil
}

// Close waits for the reads and writes under way, and closes the store.
func (s *Store) Close() error { return s.db.Close() }

// View calls read with the latest state of the store, which no write disturbs.
// The View is valid during the call only.
func (s *Store) View(ctx context.Context, read func(*View) error) error {
	return s.db.Read(ctx, func(v *engine.View) error { return read(&View{view: v, scope: eval.Everything}) })
}

// Update calls write, once, with a transaction that no other write overlaps. If
// write returns nil, its changes are all on disk when Update returns nil.
// Otherwise none is stored, unless the error is ErrOutcomeUnknown.
func (s *Store) Update(ctx context.Context, write func(*Tx) error) error {
	return s.db.Write(ctx, func(tx *engine.Tx) error { return write(newTx(tx)) })
}

// Bulk is Update for any number of changes, in bounded memory. Its Tx does not read
// back its own records, and returns ErrInvalid for a second change to one in the same stream.
//
// A bulk write is stored whole or not at all, also after a crash, but readers may
// see a large one arrive in parts. If the disk fills meanwhile, Bulk returns
// ErrUnfinished, and the store finishes the write once there is room.
func (s *Store) Bulk(ctx context.Context, write func(*Tx) error) error {
	return s.db.Bulk(ctx, func(tx *engine.Tx) error { return write(newTx(tx)) })
}

// Sync brings a node up to date with all that other nodes have acknowledged. View
// does that by itself, but skips it for the context that Sync returns, until
// something is written with that. So one request asks PostgreSQL once.
//
// A node that is far behind returns ErrCatchingUp after 15 seconds, and goes on in
// the background. Without PostgreSQL, Sync returns ctx.
func (s *Store) Sync(ctx context.Context) (context.Context, error) { return s.db.Sync(ctx) }

// Status is the state of a store at one moment.
type Status struct {
	Dir       string
	Version   uint64 // of the latest change
	Unindexed int    // changes that the index has yet to take; queries see them all the same
	Bytes     int64  // the size of the file, or 0 if it cannot be told
	// Unfinished, unless it is nil, says why a bulk write is stored only in part.
	// It is ErrUnfinished or ErrDamaged. Until it is nil, writes are refused.
	Unfinished error
}

// Status needs no transaction, and does not ask PostgreSQL.
func (s *Store) Status() Status { return Status(s.db.Status()) }
