package engine

import (
	"bytes"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/base/fault"
	"oslcd/internal/testutil/pgtest"
	"oslcd/store/record"
)

func backupOf(t *testing.T, db *DB) []byte {
	t.Helper()
	var backup bytes.Buffer
	require.NoError(t, db.Backup(t.Context(), &backup))
	return backup.Bytes()
}

// contents is all that a store holds.
type contents struct {
	Records  []*record.Record
	Changes  []*record.Change
	Settings map[string][]byte
	Counter  uint64
}

func contentsOf(t *testing.T, db *DB) (c contents) {
	t.Helper()
	read(t, db, func(v *View) {
		for id := range v.Last {
			r, err := v.record(id + 1)
			require.NoError(t, err)
			c.Records = append(c.Records, r)
		}
		for version := range v.Head {
			change, err := v.change(version + 1)
			require.NoError(t, err)
			c.Changes = append(c.Changes, &change.Change)
		}
		c.Settings, c.Counter = maps.Collect(v.Settings("kind")), v.Counter
	})
	return c
}

func TestABackupOfEitherStoreRestoresIntoEither(t *testing.T) {
	for fromKind, from := range storeKinds {
		for toKind, to := range storeKinds {
			t.Run(fromKind+" to "+toKind, func(t *testing.T) {
				mt := newModelTest(t, from(t)(smallChunks), 3)
				mt.write(200)
				require.NoError(t, mt.db.Write(t.Context(), func(tx *Tx) error {
					tx.Counter = max(tx.Counter, 41)
					return tx.SetSetting("kind", "key", []byte("value"))
				}))
				backup, open := backupOf(t, mt.db), to(t)
				db, other := open(smallChunks), open(smallChunks)
				put(t, other, titled(-1, "replaced"))

				require.ErrorIs(t, db.Restore(t.Context(), bytes.NewReader(backup), false), fault.StoreNotEmpty)
				require.NoError(t, db.Restore(t.Context(), bytes.NewReader(backup), true))
				assert.Equal(t, contentsOf(t, mt.db), contentsOf(t, other))
				mt.db = other
				mt.write(20)
				read(t, db, func(v *View) { mt.compare(v) })
			})
		}
	}
}

func TestABadBackupChangesNothing(t *testing.T) {
	db := openTest(t, t.TempDir(), defaultTuning)
	put(t, db, titled(1, "precious"))
	flushNow(t, db)
	backup := backupOf(t, db)
	for _, bad := range [][]byte{nil, []byte("a text"), backup[:len(backup)-4096], bytes.ReplaceAll(backup, []byte("\x08precious"), []byte("\x08specious"))} {
		err := db.Restore(t.Context(), bytes.NewReader(bad), true)
		require.ErrorIs(t, err, fault.BadBackup)
		assert.NotContains(t, fault.Detail(err), FileName, "the user named no such file")
		assert.Equal(t, 1, count(t, db, titleIs("precious")))
		assert.NoFileExists(t, scratchPath(db.path))
	}
	newer := bytes.ReplaceAll(backup, []byte("oslcd-format2"), []byte("oslcd-format9"))
	assert.ErrorIs(t, db.Restore(t.Context(), bytes.NewReader(newer), true), fault.NewerBackup)
}

func TestACompactedFileHasNoUnusedSpaceAtItsEnd(t *testing.T) {
	db := openTest(t, t.TempDir(), defaultTuning)
	require.NoError(t, db.Bulk(t.Context(), putHundred("first")))
	require.NoError(t, db.Compact(t.Context()))
	size := db.Status().Bytes
	assert.Len(t, backupOf(t, db), int(size))
	put(t, db, titled(1000, "it grows again"))
	closeChecked(t, db)
}

func TestADamagedFileIsReportedAndLeftAlone(t *testing.T) {
	db := openTest(t, t.TempDir(), defaultTuning)
	require.NoError(t, db.Bulk(t.Context(), putHundred("first")))
	require.NoError(t, db.Bulk(t.Context(), putHundred("second")))
	require.NoError(t, db.Compact(t.Context()))
	valid, want := backupOf(t, db), contentsOf(t, db)
	random, refused := rand.New(rand.NewPCG(1, 1)), 0
	const page = 4096
	for at := 0; at < len(valid); at += page / 2 {
		noisy := slices.Clone(valid)
		for i := range page / 2 {
			noisy[at+i] = byte(random.Uint32())
		}
		for _, damaged := range [][]byte{valid[:at], noisy, slices.Concat(valid[:at], make([]byte, page/2), valid[at+page/2:])} {
			dir := t.TempDir()
			path := filepath.Join(dir, FileName)
			require.NoError(t, os.WriteFile(path, damaged, 0o600))
			opened, err := Open(dir, Options{})
			if err == nil {
				if _, err = opened.Check(t.Context()); err == nil { // the damage hit nothing that is in use
					assert.Equal(t, want.Records, contentsOf(t, opened).Records, "at %d", at)
				}
				require.NoError(t, opened.Close())
			}
			if err != nil {
				refused++
				assert.Contains(t, err.Error(), path, "at %d", at)
				assert.NotErrorIs(t, fault.Of(err), fault.Unexpected, "at %d", at)
				assert.NotContains(t, fault.Detail(err), "may be damaged", "at %d", at)
			}
			after, err := os.ReadFile(path)
			require.NoError(t, err)
			require.True(t, bytes.Equal(damaged, after), "the file was changed; damage at %d", at)
		}
	}
	assert.Greater(t, refused, 2*len(valid)/page)
}

func TestADirectoryThatCannotBeOpenedCanBeRestoredInto(t *testing.T) {
	db, dir := openTest(t, t.TempDir(), defaultTuning), t.TempDir()
	put(t, db, titled(1, "a"))
	require.NoError(t, os.WriteFile(filepath.Join(dir, FileName), []byte("ruined"), 0o600))
	require.NoError(t, Replace(t.Context(), dir, bytes.NewReader(backupOf(t, db))))
	assert.Equal(t, 1, count(t, openTest(t, dir, defaultTuning), titleIs("a")))
	kept, err := os.ReadFile(filepath.Join(dir, FileName+".damaged"))
	require.NoError(t, err)
	assert.Equal(t, "ruined", string(kept))
}

func TestANodeRebuildsItsReplicaButNeverTouchesAStore(t *testing.T) {
	url, nodeDir, storeDir := pgtest.URL(t), t.TempDir(), t.TempDir()
	node := openNode(t, nodeDir, url, defaultTuning)
	put(t, node, titled(1, "shared"))
	closeChecked(t, node)
	closeChecked(t, openTest(t, storeDir, defaultTuning))

	_, err := Open(nodeDir, Options{})
	assert.ErrorIs(t, err, fault.DirectoryOfNode)
	_, err = Open(storeDir, Options{PostgresURL: url})
	assert.ErrorIs(t, err, fault.DirectoryOfStore)
	_, err = Open(nodeDir, Options{PostgresURL: "mysql://secret@localhost"})
	assert.Equal(t, error(fault.BadStoreURL), err)

	node = openNode(t, nodeDir, pgtest.URL(t), defaultTuning)
	assert.Equal(t, 0, count(t, node, nil), "it is another database")
	closeChecked(t, node)
	require.NoError(t, os.Truncate(node.path, 5000))
	assert.Equal(t, 1, count(t, openNode(t, nodeDir, url, defaultTuning), titleIs("shared")))
}

func TestAStalledBackupBlocksOnlyReplacingTheFile(t *testing.T) {
	db := openTest(t, t.TempDir(), defaultTuning)
	put(t, db, titled(1, "a"))
	before := contentsOf(t, db)
	taken, given := io.Pipe()
	go func() { given.CloseWithError(db.Backup(t.Context(), given)) }()
	first := make([]byte, 1)
	_, err := io.ReadFull(taken, first)
	require.NoError(t, err)

	compacted := make(chan error)
	go func() { compacted <- db.Compact(t.Context()) }()
	for i := range 50 {
		put(t, db, titled(2+i, "b"))
	}
	require.Len(t, contentsOf(t, db).Records, 51)

	restored := openTest(t, t.TempDir(), defaultTuning)
	require.NoError(t, restored.Restore(t.Context(), io.MultiReader(bytes.NewReader(first), taken), false))
	assert.Equal(t, before, contentsOf(t, restored))
	require.NoError(t, <-compacted)
	closeChecked(t, restored)
	closeChecked(t, db)
}
