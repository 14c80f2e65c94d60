package graphdb

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"path/filepath"
	"syscall"

	"go.etcd.io/bbolt"

	"oslcd/internal/fault"
)

// Backup writes a copy of one state of the store: a database file, which Restore
// takes for either kind of store. Reads and writes go on meanwhile, but the file
// cannot reuse its pages, so out must not stall. Damage is copied too, and
// VerifyBackup finds it.
func (db *DB) Backup(ctx context.Context, out io.Writer) error {
	if err := db.CatchUp(ctx); err != nil {
		return err
	}
	if err := db.wholeFile.Acquire(ctx, 1); err != nil {
		return err
	}
	defer db.wholeFile.Release(1)
	var tx *bbolt.Tx
	err := db.exclusively(ctx, func() (err error) {
		if err = db.settle(); err == nil { // so that the copy has no bulk write in part
			tx, err = db.bolt.Begin(false)
		}
		return err
	})
	if err != nil {
		return err
	}
	_, err = tx.WriteTo(out)
	return errors.Join(err, tx.Rollback())
}

// VerifyBackup puts a file that Backup has written to the test that Restore will.
// It needs nothing of the store that the file came from.
func VerifyBackup(ctx context.Context, path string) error {
	copied := &DB{path: path, log: slog.Default(), tuning: standardTuning, life: ctx}
	err := copied.loaded(func(db *DB) error { return db.verifyRestorable(ctx) })
	if refusal, ok := errors.AsType[syscall.Errno](err); ok { // not every file system can lock and map
		return fault.UnverifiedBackup.With(filepath.Dir(path), refusal.Error())
	}
	switch {
	case err == nil || ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, fault.NewerFormat):
		return err
	}
	return fault.DamagedBackup.With(flaw(err))
}

func (db *DB) verifyRestorable(ctx context.Context) error {
	if s := db.visible.Load().after; s.Journal != nil || !s.whole() {
		return errors.New("it was copied during an import")
	}
	return db.verify(ctx, new(Census))
}
