package engine

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.etcd.io/bbolt"

	"oslcd/internal/base/codec"
	"oslcd/store/internal/index"
)

func closedSample(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	db := openTest(t, dir, defaultTuning)
	put(t, db, titled(1, "a"), titled(2, "b"))
	put(t, db, titled(1, "c"))
	counts, err := db.Check(t.Context())
	require.NoError(t, err)
	require.Equal(t, Counts{Others: 2, Triples: 2, Changes: 3}, counts)
	closeChecked(t, db)
	return dir
}

func TestCheckNoticesEachKindOfDamage(t *testing.T) {
	lastEntry := func(tx *bbolt.Tx) []byte {
		key, _ := tx.Bucket(indexBucket).Cursor().Last()
		return key
	}
	for want, damage := range map[string]func(*bbolt.Tx) error{
		"lacks the key":          func(tx *bbolt.Tx) error { return tx.Bucket(indexBucket).Delete(lastEntry(tx)) },
		"the wrong records":      func(tx *bbolt.Tx) error { return tx.Bucket(indexBucket).Put(lastEntry(tx), []byte{9, 0}) },
		"which no record has":    func(tx *bbolt.Tx) error { return tx.Bucket(indexBucket).Put([]byte("\x00\x00a"), []byte{1, 0}) },
		"beyond the last record": func(tx *bbolt.Tx) error { return tx.Bucket(indexBucket).Put([]byte("\x00\x07a"), []byte{1, 0}) },
		"record 2":               func(tx *bbolt.Tx) error { return tx.Bucket(recordsBucket).Put(numberKey(2), []byte{0, 1}) },
		"does not lead to its":   func(tx *bbolt.Tx) error { return tx.Bucket(namesBucket).Delete(index.AppendLink(nil, resource(2))) },
		"3 names":                func(tx *bbolt.Tx) error { return tx.Bucket(namesBucket).Put([]byte("x"), numberKey(1)) },
		"lacks version 1":        func(tx *bbolt.Tx) error { return tx.Bucket(logBucket).Delete(versionKey(1)) },
		"version 3 does not lead": func(tx *bbolt.Tx) error {
			r := titled(1, "never written")
			r.Version = 3
			return tx.Bucket(recordsBucket).Put(numberKey(1), withChecksum(1, codec.Pack(r)))
		},
	} {
		dir := closedSample(t)
		tamper(t, dir, damage)
		db := openTest(t, dir, defaultTuning)
		_, err := db.Check(t.Context())
		assert.ErrorContains(t, err, want)
		require.NoError(t, db.Close())
	}
}

func TestALostIndexIsRebuilt(t *testing.T) {
	dir := closedSample(t)
	tamper(t, dir, func(tx *bbolt.Tx) error { return tx.DeleteBucket(indexBucket) })
	db := openTest(t, dir, defaultTuning)
	require.NoError(t, db.Rebuild(t.Context()))
	assert.Equal(t, 1, count(t, db, titleIs("c")))
}

func TestAnIndexOfAnotherVersionIsRebuiltOnOpening(t *testing.T) {
	dir := closedSample(t)
	tamper(t, dir, func(tx *bbolt.Tx) error {
		meta := tx.Bucket(metaBucket)
		require.NoError(t, meta.Put(stateKey, bytes.Replace(meta.Get(stateKey), []byte(index.Version), []byte("0"), 1)))
		return tx.Bucket(indexBucket).Put([]byte("\x00\x00outdated"), []byte{1, 0})
	})
	assert.Equal(t, 1, count(t, openTest(t, dir, defaultTuning), titleIs("c")))
}
