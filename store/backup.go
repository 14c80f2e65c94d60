package store

import (
	"context"
	"io"

	"oslcd/store/internal/engine"
)

// Backup writes one state of the whole store, with its history, settings and blobs. Reads and
// writes go on meanwhile, but the file cannot reuse its pages, so out must not stall.
// A damaged blob fails it. Other damage is copied too, and VerifyBackup finds it. To read
// a backup, Open an empty directory and Restore into it.
func (s *Store) Backup(ctx context.Context, out io.Writer) error { return s.db.Backup(ctx, out) }

// VerifyBackup checks a file that Backup wrote, as Restore would. It needs to write to the file, and beside it.
func VerifyBackup(ctx context.Context, path string) error { return engine.VerifyBackup(ctx, path) }

// RestoreOptions adjust Restore.
type RestoreOptions struct {
	// Force lets a store that has data be replaced.
	Force bool
}

// Restore checks a backup of an embedded or a PostgreSQL store, and replaces all that the
// store holds by it, whole or not at all. Without Force it returns ErrNotEmpty for a store that has
// data, before it reads anything. Writes wait only once the backup has been read.
func (s *Store) Restore(ctx context.Context, backup io.Reader, options RestoreOptions) error {
	return s.db.Restore(ctx, backup, options.Force)
}

// Replace is a forced Restore for a directory that Open refuses as damaged or newer.
// The old file is kept beside the new one, with ".damaged" after its name.
func Replace(ctx context.Context, dir string, backup io.Reader) error {
	return engine.Replace(ctx, dir, backup)
}

// RestoredKind is the kind of the setting, with the key "", in which Restore and Replace leave
// their time in RFC 3339's format. By it a cache or a follower can tell that history was replaced.
const RestoredKind = engine.RestoredKind
