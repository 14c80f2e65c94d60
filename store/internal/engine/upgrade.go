package engine

import (
	"errors"
	"strconv"

	"go.etcd.io/bbolt"
)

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
	return db.replaceWithScratch(asDamage(db.path, err))
}

// loadAndUpgrade is load for the file that the store will work on.
func (db *DB) loadAndUpgrade() error {
	if err := db.load(); err != nil {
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
