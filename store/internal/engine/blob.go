package engine

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"os"
	"strconv"
	"sync/atomic"
	"time"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/tempfile"
)

// A blob's bytes are stored first, under their hash and outside any transaction. A commit
// then lists the blob in a setting. So a crash can leave bytes that nothing lists,
// which Compact removes, but no listed blob without its bytes.

// The settings of this kind list the blobs: the key is the hash, and the value the size.
const blobKind = "blob"

// A blobStorage holds the bytes of blobs.
type blobStorage interface {
	// put durably stores the content of a file, which it may close and move. The bytes
	// stay at least until release is called, with whether a commit may have listed them.
	put(ctx context.Context, hash string, file *os.File) (release func(listed bool), err error)
	// open returns os.ErrNotExist, or a reader that ends early, if bytes are missing.
	open(ctx context.Context, hash string) (readAtCloser, error)
	// removeUnlisted removes the bytes that no commit lists, nor is about to.
	removeUnlisted(ctx context.Context) error
}

type readAtCloser interface {
	io.ReaderAt
	io.Closer
}

// maxUploadAge is how long an Upload can be added to a transaction. Other nodes
// know nothing of it until then, so they leave unlisted bytes for twice as long.
const maxUploadAge = 12 * time.Hour

// An Upload is a blob whose bytes are stored, and that a transaction can add.
type Upload struct {
	Hash string
	Size int64

	db            *DB
	stored        time.Time
	release       func(listed bool)
	added, closed atomic.Bool
}

// Upload stores the bytes of a blob.
func (db *DB) Upload(ctx context.Context, content io.Reader) (*Upload, error) {
	if db.lifetime.Err() != nil {
		return nil, fault.Closed
	}
	file, err := tempfile.CreateNamed(db.Dir())
	if err != nil {
		return nil, asDiskFull(err)
	}
	defer file.Close()
	u := &Upload{db: db}
	if u.Hash, u.Size, err = hashOf(io.TeeReader(contextReader{ctx, content}, file)); err != nil {
		return nil, asDiskFull(err)
	}
	u.stored = time.Now()
	if u.release, err = db.blobs.put(ctx, u.Hash, file.File); err != nil {
		return nil, asDiskFull(err)
	}
	return u, nil
}

func hashOf(content io.Reader) (sum string, size int64, err error) {
	h := sha256.New()
	size, err = io.CopyBuffer(h, content, make([]byte, 256<<10))
	return hex.EncodeToString(h.Sum(nil)), size, err
}

// Close lets go of the bytes, unless a transaction has added them.
func (u *Upload) Close() {
	if !u.closed.Swap(true) {
		u.release(u.added.Load())
	}
}

// AddBlob lists an upload among the store's blobs.
func (tx *Tx) AddBlob(u *Upload) error {
	if u.db != tx.db || u.closed.Load() || time.Since(u.stored) > maxUploadAge {
		return fmt.Errorf("%w: the upload is closed, too old or another store's", ErrInvalid)
	}
	u.added.Store(true)
	if _, listed := tx.BlobSize(u.Hash); !listed {
		tx.setSetting(blobKind, u.Hash, strconv.AppendInt(nil, u.Size, 10))
	}
	return nil
}

// BlobSize returns the size of a blob, and whether the store has it.
func (v *View) BlobSize(hash string) (int64, bool) {
	size, err := strconv.ParseInt(string(v.Setting(blobKind, hash)), 10, 64)
	return size, err == nil
}

// A listedBlob is a blob as its setting has it.
type listedBlob struct {
	hash string
	size int64
}

func (db *DB) listBlobs() (blobs []listedBlob, err error) {
	err = db.readFile(func(v *View) error {
		for hash, value := range v.Settings(blobKind) {
			size, err := strconv.ParseInt(string(value), 10, 64)
			if err != nil {
				return fmt.Errorf("the size of the blob %s: %w", hash, err)
			}
			blobs = append(blobs, listedBlob{hash, size})
		}
		return nil
	})
	return blobs, err
}

// OpenBlob returns a reader of a blob's bytes.
func (db *DB) OpenBlob(ctx context.Context, hash string) (io.ReadSeekCloser, error) {
	blob, listed := listedBlob{hash: hash}, false
	err := db.Read(ctx, func(v *View) error {
		blob.size, listed = v.BlobSize(hash)
		return nil
	})
	if err != nil {
		return nil, err
	}
	if !listed {
		return nil, ErrNotFound
	}
	return db.openListed(ctx, blob)
}

func (db *DB) openListed(ctx context.Context, blob listedBlob) (io.ReadSeekCloser, error) {
	from, err := db.blobs.open(ctx, blob.hash)
	if errors.Is(err, os.ErrNotExist) {
		return nil, fault.DamagedBlob.With(blob.hash)
	} else if err != nil {
		return nil, err
	}
	verifying := &verifyingReader{listedBlob: blob, from: from, sum: sha256.New()}
	return blobReader{io.NewSectionReader(verifying, 0, blob.size), from}, nil
}

type blobReader struct {
	io.ReadSeeker
	io.Closer
}

// A verifyingReader reads a blob. If that is read in order from its start, it fails
// instead of returning the last bytes of content that does not have the hash.
type verifyingReader struct {
	listedBlob
	from   io.ReaderAt
	sum    hash.Hash
	hashed int64
}

func (r *verifyingReader) ReadAt(p []byte, offset int64) (int, error) {
	n, err := r.from.ReadAt(p, offset)
	if n < len(p) && errors.Is(err, io.EOF) {
		return 0, fault.DamagedBlob.With(r.hash)
	} else if n < len(p) {
		return 0, err
	}
	if offset == 0 {
		r.sum.Reset()
		r.hashed = 0
	}
	if offset == r.hashed {
		r.sum.Write(p)
		r.hashed += int64(n)
		if r.hashed == r.size && hex.EncodeToString(r.sum.Sum(nil)) != r.hash {
			return 0, fault.DamagedBlob.With(r.hash)
		}
	}
	return n, nil
}

// copyBlob writes all of a blob, or fails if it is damaged.
func (db *DB) copyBlob(ctx context.Context, out io.Writer, blob listedBlob) error {
	content, err := db.openListed(ctx, blob)
	if err != nil {
		return err
	}
	defer content.Close()
	_, err = io.Copy(out, contextReader{ctx, content})
	return err
}

// damagedBlobs reads every blob, and returns how many there are and the hashes of the damaged ones.
// Writes go on meanwhile.
func (db *DB) damagedBlobs(ctx context.Context) (count int, damaged []string, err error) {
	blobs, err := db.listBlobs()
	for _, blob := range blobs {
		if err := db.copyBlob(ctx, io.Discard, blob); errors.Is(err, fault.DamagedBlob) {
			damaged = append(damaged, blob.hash)
		} else if err != nil {
			return 0, nil, err
		}
	}
	return len(blobs), damaged, err
}

// DropDamagedBlobs removes the damaged blobs from the list, and returns their hashes.
func (db *DB) DropDamagedBlobs(ctx context.Context) ([]string, error) {
	if err := db.Replicate(ctx); err != nil {
		return nil, err
	}
	_, damaged, err := db.damagedBlobs(ctx)
	if err != nil || len(damaged) == 0 {
		return nil, err
	}
	return damaged, db.Write(ctx, func(tx *Tx) error {
		for _, hash := range damaged {
			tx.setSetting(blobKind, hash, nil)
		}
		return nil
	})
}
