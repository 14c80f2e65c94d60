package engine

import (
	"context"
	"errors"
	"strconv"

	"go.etcd.io/bbolt"

	"oslcd/internal/base/fault"
)

// A file of an earlier format can be read, checked and backed up as it is, and can take the rest of
// its own journal or of a PostgreSQL of that format. Only its index must be made anew, which the
// earlier release does again when it finds one of another version. Any other write converts it.

// upgrade converts a file of an earlier format. It builds a new file, index included, and renames
// that over the old one, so a crash or a full disk leaves the old one as it was.
func (db *DB) upgrade() error {
	from := db.snapshots.Load().after.format
	if from == FormatVersion {
		return nil
	}
	db.log.Info("converting the data to a new format", "file", db.path, "from", from, "to", FormatVersion)
	err := buildFile(scratchPath(db.path), func(to *bbolt.DB) error {
		if err := db.readFile(func(v *View) error { return v.copyTo(db.lifetime, to, false) }); err != nil {
			return err
		}
		return to.Update(writeFormat)
	})
	if err == nil {
		err = db.withScratch(func(*DB) error { return nil }) // loading it builds the index
	}
	if errors.Is(asDiskFull(err), fault.DiskFull) {
		err = db.noRoomToUpgrade()
	}
	return db.replaceWithScratch(asDamage(db.path, err))
}

// noRoomToUpgrade returns the error for a full disk. The room that it asks for allows for the
// checksums and a larger index.
func (db *DB) noRoomToUpgrade() error {
	return db.readFile(func(v *View) error {
		return fault.NoRoomToUpgrade.With(db.Dir(), strconv.Itoa(FormatVersion), strconv.FormatInt(v.tx.Size()*3/2/1e6+2, 10))
	})
}

// upgradeIfDeferred converts the file before the first write, if opening it did not.
func (db *DB) upgradeIfDeferred(ctx context.Context) error {
	if db.snapshots.Load().after.format == FormatVersion {
		return nil
	}
	return db.exclusivelyWithFileLock(ctx, db.upgrade)
}

// reindexIfDeferred makes the index of a file of an earlier format before the first read.
func (db *DB) reindexIfDeferred(ctx context.Context) error {
	if !db.indexOutdated.Load() {
		return nil
	}
	return db.exclusively(ctx, func() error {
		if !db.indexOutdated.Load() {
			return nil
		}
		err := db.reindex()
		db.indexOutdated.Store(err != nil)
		return err
	})
}

// loadAndUpgrade is load for the file that the store will work on.
func (db *DB) loadAndUpgrade(deferUpgrade bool) error {
	if err := db.load(); err != nil || deferUpgrade {
		return err
	}
	if err := db.upgrade(); err != nil {
		return errors.Join(err, db.bolt.Close())
	}
	return nil
}

func writeFormat(tx *bbolt.Tx) error {
	return tx.Bucket(metaBucket).Put(formatKey, []byte(strconv.Itoa(FormatVersion)))
}

// inCurrentFormat returns a value of the view's file as a file of the current format holds it.
func (v *View) inCurrentFormat(bucket string, key, value []byte) []byte {
	if v.hasChecksums() {
		return value
	}
	switch bucket {
	case string(recordsBucket), string(logBucket):
		return withChecksum(numberSeed(key), value)
	case string(settingsBucket):
		return withChecksum(seedOf(key), value)
	}
	return value
}

// numberSeed returns the seed for a key that is a big-endian number.
func numberSeed(key []byte) (seed uint32) {
	for _, b := range key {
		seed = seed<<8 | uint32(b)
	}
	return seed
}
