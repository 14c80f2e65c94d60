package engine

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"os"

	"go.etcd.io/bbolt"
)

// replacing is exclusively for work that replaces the file. It first waits for a
// backup, for which otherwise all reads and writes would wait with it.
func (db *DB) replacing(ctx context.Context, work func() error) error {
	if err := db.wholeFile.Acquire(ctx, 1); err != nil {
		return err
	}
	defer db.wholeFile.Release(1)
	return db.exclusively(ctx, work)
}

// settle finishes what the file has only in part.
func (db *DB) settle() error {
	s, err := db.currentState()
	if err != nil {
		return err
	}
	if s.whole() {
		return db.finishJournal()
	}
	return db.follow()
}

// Status is store.Status.
type Status struct {
	Dir        string
	Version    uint64
	Unindexed  int
	Bytes      int64
	Unfinished error
}

// Status needs no transaction.
func (db *DB) Status() Status {
	s := db.visible.Load().after
	status := Status{Dir: db.Dir(), Version: s.Head, Unindexed: len(s.tail), Unfinished: db.Unfinished()}
	if info, err := os.Stat(db.path); err == nil {
		status.Bytes = info.Size()
	}
	return status
}

// Compact rewrites the file without its free pages. It needs room for both.
// Writes wait for it, and reads go on.
func (db *DB) Compact(ctx context.Context) error { return db.rewrite(ctx, true) }

// Rebuild is Compact, but makes all that is derived anew without reading it: the
// index, or on a node the whole file.
func (db *DB) Rebuild(ctx context.Context) error {
	if db.ledger == nil {
		return db.rewrite(ctx, false)
	}
	return db.replacing(ctx, func() error {
		if err := removeIfThere(scratchPath(db.path)); err != nil {
			return err
		}
		return db.swap(db.withScratch(func(scratch *DB) error {
			return db.ledger.Read(ctx, scratch.replay)
		}))
	})
}

func (db *DB) rewrite(ctx context.Context, withIndex bool) error {
	return db.replacing(ctx, func() error {
		if withIndex {
			if err := db.settle(); err != nil {
				return err
			}
		}
		err := build(scratchPath(db.path), func(to *bbolt.DB) error {
			return db.readFile(func(v *View) error { return v.copyTo(ctx, to, withIndex) })
		})
		var used int64
		if err == nil {
			err = db.withScratch(func(scratch *DB) error {
				return errors.Join(scratch.verify(ctx, new(Counts)), scratch.bolt.View(func(tx *bbolt.Tx) error {
					used = tx.Size()
					return nil
				}))
			})
		}
		if err == nil {
			err = os.Truncate(scratchPath(db.path), used) // it grew in steps
		}
		return db.swap(asDamage(db.path, err))
	})
}

// copyTo copies the buckets into a new file, with full pages.
func (v *View) copyTo(ctx context.Context, to *bbolt.DB, withIndex bool) error {
	for _, name := range append([][]byte{metaBucket}, dataBuckets...) {
		var cursor *bbolt.Cursor
		var key, value []byte
		if withIndex || !bytes.Equal(name, indexBucket) {
			cursor = v.tx.Bucket(name).Cursor()
			key, value = cursor.First()
		}
		for more := true; more; more = key != nil {
			err := to.Update(func(tx *bbolt.Tx) error {
				bucket, err := tx.CreateBucketIfNotExists(name)
				for size := 0; key != nil && size < v.tuning.chunkBytes && err == nil; key, value = cursor.Next() {
					bucket.FillPercent, size = appendedFill, size+len(key)+len(value)+64
					err = bucket.Put(key, value)
				}
				return cmp.Or(err, ctx.Err())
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
	unindexed.IndexVersion = "" // which makes loading the file index it
	return to.Update(unindexed.write)
}

// withScratch opens the file that is to replace this one, for the length of a call.
func (db *DB) withScratch(use func(*DB) error) error {
	scratch := &DB{path: scratchPath(db.path), journalPath: copyJournalPath(scratchPath(db.path)), log: db.log, tuning: db.tuning, life: db.life}
	return scratch.loaded(use)
}

// loaded has the file open for the length of a call, with nobody to serve writes.
func (db *DB) loaded(use func(*DB) error) error {
	if err := db.load(); err != nil {
		return err
	}
	return errors.Join(use(db), db.bolt.Close())
}

// swap puts the scratch file in the place of the open one or, given an error,
// removes it. A crash leaves the old file or the new one.
func (db *DB) swap(err error) error {
	if err != nil {
		return errors.Join(asDiskFull(err), removeIfThere(scratchPath(db.path)))
	}
	db.swapping.Lock()
	defer db.swapping.Unlock()
	// Closing waits for the readers. It comes first since Windows renames no open file.
	return errors.Join(db.bolt.Close(), putInPlace(db.path), db.load())
}
