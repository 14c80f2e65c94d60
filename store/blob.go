package store

import (
	"context"
	"io"

	"oslcd/store/internal/engine"
)

// An Upload is the bytes of a blob that are stored, but not yet part of the store.
type Upload struct{ upload *engine.Upload }

// Upload reads content to its end, in constant memory, and stores it durably. No write
// waits for that. Give the result to [Tx.AddBlob] within 12 hours, and then close it.
func (s *Store) Upload(ctx context.Context, content io.Reader) (*Upload, error) {
	u, err := s.db.Upload(ctx, content)
	if err != nil {
		return nil, err
	}
	return &Upload{u}, nil
}

// Hash returns the SHA-256 of the bytes, in lower-case hex, which is the blob's name.
func (u *Upload) Hash() string { return u.upload.Hash }

// Size returns the number of bytes.
func (u *Upload) Size() int64 { return u.upload.Size }

// Close ends the upload. Unless a transaction has added the blob, its bytes are removed, at once or by
// a later Compact. Call it once Update has returned.
func (u *Upload) Close() { u.upload.Close() }

// AddBlob makes an upload part of the store. Equal bytes are stored once. A blob is never removed,
// since history may name it, and like a setting it is in every scope and configuration.
func (tx *Tx) AddBlob(u *Upload) error { return tx.tx.AddBlob(u.upload) }

// BlobSize returns the size of the blob with a hash, and whether the store has it.
func (v *View) BlobSize(hash string) (int64, bool) { return v.view.BlobSize(hash) }

// OpenBlob returns a reader of the blob with a hash, or ErrNotFound. It holds no transaction, and works
// until ctx ends. If a damaged blob is read from its start, ErrDamaged comes in the place of its last
// bytes. Uploading the same content again repairs it.
func (s *Store) OpenBlob(ctx context.Context, hash string) (io.ReadSeekCloser, error) {
	return s.db.OpenBlob(ctx, hash)
}
