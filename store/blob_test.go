package store_test

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/pgtest"
	"oslcd/store"
)

// noise returns bytes that span several of PostgreSQL's rows.
func noise() []byte {
	content := make([]byte, 2<<20+17)
	_, _ = rand.NewChaCha8([32]byte{}).Read(content)
	return content
}

func upload(t *testing.T, s *store.Store, content []byte) *store.Upload {
	t.Helper()
	u, err := s.Upload(t.Context(), bytes.NewReader(content))
	require.NoError(t, err)
	return u
}

func addBlob(t *testing.T, s *store.Store, content []byte) (hash string) {
	t.Helper()
	u := upload(t, s, content)
	defer u.Close()
	update(t, s, func(tx *store.Tx) error { return tx.AddBlob(u) })
	return u.Hash()
}

func readBlob(t *testing.T, s *store.Store, hash string) ([]byte, error) {
	t.Helper()
	r, err := s.OpenBlob(t.Context(), hash)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return io.ReadAll(r)
}

func requireBlob(t *testing.T, s *store.Store, content []byte) {
	t.Helper()
	sum := sha256.Sum256(content)
	got, err := readBlob(t, s, hex.EncodeToString(sum[:]))
	require.NoError(t, err)
	require.True(t, bytes.Equal(content, got))
}

func blobFiles(t *testing.T, s *store.Store) []string {
	t.Helper()
	files, err := filepath.Glob(filepath.Join(s.Status().Dir, "blobs", "*"))
	require.NoError(t, err)
	return files
}

func backUp(t *testing.T, s *store.Store) []byte {
	t.Helper()
	var backup bytes.Buffer
	require.NoError(t, s.Backup(t.Context(), &backup))
	return backup.Bytes()
}

func verifyBackup(t *testing.T, backup []byte) error {
	t.Helper()
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "backup"), backup, 0o600))
	verdict := store.VerifyBackup(t.Context(), filepath.Join(dir, "backup"))
	left, err := os.ReadDir(dir)
	require.NoError(t, err)
	require.Len(t, left, 1)
	return verdict
}

func TestABlobIsReadWholeAndFromAnyOffset(t *testing.T) {
	onBothKinds(t, func(t *testing.T, writer, reader *store.Store) {
		content := noise()
		hash := addBlob(t, writer, content)
		addBlob(t, writer, nil)
		requireBlob(t, reader, content)
		requireBlob(t, reader, nil)

		r, err := reader.OpenBlob(t.Context(), hash)
		require.NoError(t, err)
		defer r.Close()
		for _, offset := range []int64{1<<20 - 3, 5, 2 << 20} {
			_, err = r.Seek(offset, io.SeekStart)
			require.NoError(t, err)
			part, err := io.ReadAll(io.LimitReader(r, 10))
			require.NoError(t, err)
			require.Equal(t, content[offset:offset+10], part)
		}
		view(t, reader, func(v *store.View) {
			size, ok := v.BlobSize(hash)
			require.True(t, ok)
			require.Equal(t, int64(len(content)), size)
		})
	})
}

func TestOnlyACommitMakesABlobReadable(t *testing.T) {
	onBothKinds(t, func(t *testing.T, writer, reader *store.Store) {
		u, refused := upload(t, writer, []byte("draft")), errors.New("refused")
		require.ErrorIs(t, writer.Update(t.Context(), func(tx *store.Tx) error { return errors.Join(tx.AddBlob(u), refused) }), refused)
		u.Close()
		for _, hash := range []string{u.Hash(), "../oslcd.db"} {
			_, err := readBlob(t, reader, hash)
			require.ErrorIs(t, err, store.ErrNotFound)
		}
		require.ErrorIs(t, writer.Update(t.Context(), func(tx *store.Tx) error { return tx.AddBlob(u) }), store.ErrInvalid)
		require.ErrorIs(t, writer.Update(t.Context(), func(tx *store.Tx) error { return tx.SetSetting("blob", u.Hash(), []byte("5")) }), store.ErrInvalid)
	})
}

func TestBytesThatNothingListsAreRemoved(t *testing.T) {
	s := open(t, store.Options{})
	addBlob(t, s, []byte("kept"))
	upload(t, s, []byte("kept")).Close()
	upload(t, s, []byte("never added")).Close()
	_, err := s.Upload(t.Context(), io.MultiReader(strings.NewReader("cut"), iotest.ErrReader(io.ErrClosedPipe)))
	require.ErrorIs(t, err, io.ErrClosedPipe)
	require.Len(t, blobFiles(t, s), 1)

	refused := upload(t, s, []byte("refused"))
	require.Error(t, s.Update(t.Context(), func(tx *store.Tx) error { return errors.Join(tx.AddBlob(refused), io.EOF) }))
	refused.Close()
	underWay, twin := upload(t, s, []byte("under way")), upload(t, s, []byte("under way"))
	twin.Close()
	require.Len(t, blobFiles(t, s), 3)
	require.NoError(t, s.Compact(t.Context()))
	require.Len(t, blobFiles(t, s), 2)

	update(t, s, func(tx *store.Tx) error { return tx.AddBlob(underWay) })
	underWay.Close()
	requireBlob(t, s, []byte("kept"))
	requireBlob(t, s, []byte("under way"))
}

func TestPostgreSQLLosesUnlistedBytesOnceTheyAreOld(t *testing.T) {
	url := pgtest.URL(t)
	s := open(t, store.Options{PostgresURL: url})
	conn, err := pgx.Connect(t.Context(), url)
	require.NoError(t, err)
	defer conn.Close(context.Background())

	kept := addBlob(t, s, []byte("kept"))
	upload(t, s, []byte("old")).Close()
	_, err = conn.Exec(t.Context(), `update oslcd_blobs set stored = now() - interval '25 hours'`)
	require.NoError(t, err)
	recent := upload(t, s, []byte("recent"))
	defer recent.Close()
	require.NoError(t, s.Compact(t.Context()))

	rows, _ := conn.Query(t.Context(), `select hash from oslcd_blobs`)
	hashes, err := pgx.CollectRows(rows, pgx.RowTo[string])
	require.NoError(t, err)
	require.ElementsMatch(t, []string{kept, recent.Hash()}, hashes)

	_, err = conn.Exec(t.Context(), `delete from oslcd_blobs`)
	require.NoError(t, err)
	require.ErrorIs(t, s.Check(t.Context()), store.ErrDamaged)
	addBlob(t, s, []byte("kept"))
}

func TestBlobsMoveWithABackupBetweenBothKindsOfStore(t *testing.T) {
	first := open(t, store.Options{})
	addBlob(t, first, noise())
	addBlob(t, first, nil)
	onBothKinds(t, func(t *testing.T, writer, reader *store.Store) {
		replaced := addBlob(t, writer, []byte("replaced"))
		require.NoError(t, writer.Restore(t.Context(), bytes.NewReader(backUp(t, first)), store.RestoreOptions{Force: true}))
		_, err := readBlob(t, reader, replaced)
		require.ErrorIs(t, err, store.ErrNotFound)

		backup := backUp(t, reader)
		require.NoError(t, verifyBackup(t, backup))
		dir := t.TempDir()
		require.NoError(t, os.WriteFile(filepath.Join(dir, "oslcd.db"), []byte("no store"), 0o600))
		require.NoError(t, store.Replace(t.Context(), dir, bytes.NewReader(backup)))
		last, err := store.Open(dir, store.Options{})
		require.NoError(t, err)
		defer last.Close()
		requireBlob(t, last, noise())
		requireBlob(t, last, nil)
	})
}

func TestABackupThatLacksABlobIsRefused(t *testing.T) {
	s := open(t, store.Options{})
	content := noise()
	addBlob(t, s, content)
	backup := backUp(t, s)
	start := bytes.Index(backup, content)
	flipped := bytes.Clone(backup)
	flipped[start+1000] ^= 1
	fileAlone := backup[512 : start-512]
	for name, broken := range map[string][]byte{
		"flipped": flipped, "cut in the blob": backup[:start+1000], "cut before it": backup[:start-512], "cut in the file": backup[:9000], "the file alone": fileAlone,
	} {
		t.Run(name, func(t *testing.T) {
			require.ErrorIs(t, verifyBackup(t, broken), store.ErrDamaged)
			target := open(t, store.Options{})
			require.ErrorIs(t, target.Restore(t.Context(), bytes.NewReader(broken), store.RestoreOptions{}), store.ErrDamaged)
			require.Empty(t, blobFiles(t, target))
		})
	}
	require.NoError(t, s.Restore(t.Context(), bytes.NewReader(fileAlone), store.RestoreOptions{Force: true}), "the store has the blob itself")
	requireBlob(t, s, content)
}

func TestADamagedBlobIsAnErrorUntilItIsRepairedOrDropped(t *testing.T) {
	content := noise()
	flipped := bytes.Clone(content)
	flipped[7] ^= 1
	for name, damage := range map[string]func(path string) error{
		"flipped":   func(path string) error { return os.WriteFile(path, flipped, 0o600) },
		"truncated": func(path string) error { return os.Truncate(path, 100) },
		"missing":   os.Remove,
	} {
		t.Run(name, func(t *testing.T) {
			s := open(t, store.Options{})
			hash := addBlob(t, s, content)
			path := blobFiles(t, s)[0]
			require.NoError(t, damage(path))
			got, err := readBlob(t, s, hash)
			require.ErrorIs(t, err, store.ErrDamaged)
			require.Less(t, len(got), len(content))
			require.ErrorContains(t, s.Check(t.Context()), hash)
			require.ErrorIs(t, s.Backup(t.Context(), io.Discard), store.ErrDamaged)

			addBlob(t, s, content)
			requireBlob(t, s, content)

			require.NoError(t, damage(path))
			report, err := s.CheckWith(t.Context(), store.CheckOptions{DropDamagedBlobs: true})
			require.NoError(t, err)
			require.Equal(t, []string{hash}, report.DroppedBlobs)
			_, err = readBlob(t, s, hash)
			require.ErrorIs(t, err, store.ErrNotFound)
		})
	}
}
