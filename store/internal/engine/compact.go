package engine

import (
	"bytes"
	"context"
	"os"

	"go.etcd.io/bbolt"
)

// Compact rewrites the file without its free pages, and removes the bytes of blobs that it does
// not list. It needs disk space for both copies of the file. It blocks writes, but not reads.
func (db *DB) Compact(ctx context.Context) error {
	if err := db.rewrite(ctx, true); err != nil {
		return err
	}
	return db.exclusivelyWithFileLock(ctx, func() error { return db.blobs.removeUnlisted(ctx) })
}

// Rebuild is Compact, but derived data is computed again instead of copied: the index, or on a node
// the whole replica.
func (db *DB) Rebuild(ctx context.Context) error {
	if db.postgres == nil {
		return db.rewrite(ctx, false)
	}
	return db.exclusivelyWithFileLock(ctx, func() error {
		if err := removeIfExists(scratchPath(db.path)); err != nil {
			return err
		}
		return db.replaceWithScratch(db.withScratch(func(scratch *DB) error {
			return db.postgres.Read(ctx, scratch.replay)
		}))
	})
}

func (db *DB) rewrite(ctx context.Context, withIndex bool) error {
	if err := db.upgradeIfDeferred(ctx); err != nil {
		return err
	}
	return db.exclusivelyWithFileLock(ctx, func() error {
		if withIndex {
			if err := db.finishPending(); err != nil {
				return err
			}
		}
		err := buildFile(scratchPath(db.path), func(to *bbolt.DB) error {
			return db.readFile(func(v *View) error { return v.copyTo(ctx, to, withIndex) })
		})
		var used int64
		if err == nil {
			err = db.withScratch(func(scratch *DB) error {
				if err := scratch.verify(ctx, new(Counts)); err != nil {
					return err
				}
				return scratch.bolt.View(func(tx *bbolt.Tx) error {
					used = tx.Size()
					return nil
				})
			})
		}
		if err == nil {
			err = os.Truncate(scratchPath(db.path), used) // it grew in steps
		}
		return db.replaceWithScratch(asDamage(db.path, err))
	})
}

// copyTo copies the buckets into a new file, with full pages.
func (v *View) copyTo(ctx context.Context, to *bbolt.DB, withIndex bool) error {
	for _, name := range append([][]byte{metaBucket}, dataBuckets...) {
		var cursor *bbolt.Cursor
		var key, value []byte
		if from := v.tx.Bucket(name); from != nil && (withIndex || !bytes.Equal(name, indexBucket)) {
			cursor = from.Cursor()
			key, value = cursor.First()
		}
		for more := true; more; more = key != nil {
			err := to.Update(func(tx *bbolt.Tx) error {
				bucket, err := tx.CreateBucketIfNotExists(name)
				for size := 0; key != nil && size < v.tuning.chunkBytes && err == nil; key, value = cursor.Next() {
					bucket.FillPercent = appendedFill
					size += len(key) + len(value) + 64
					err = bucket.Put(key, v.inCurrentFormat(string(name), key, value))
				}
				if err != nil {
					return err
				}
				return ctx.Err()
			})
			if err != nil {
				return err
			}
		}
	}
	if withIndex {
		return nil
	}
	unindexed := v.state
	unindexed.IndexVersion = "" // so that loading the file builds the index
	return to.Update(unindexed.write)
}
