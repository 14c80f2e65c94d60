package postgres

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/jackc/pgx/v5"
)

// Most attachments are compressed already, so PostgreSQL is not to try.
const blobTable = `
	create table if not exists oslcd_blobs (hash text, part integer, data bytea not null, stored timestamptz not null, primary key (hash, part));
	alter table oslcd_blobs alter column data set storage external`

// blobPartSize is the size of each of a blob's rows but the last. It is part of the format.
const blobPartSize = 1 << 20

// PutBlob stores a blob's bytes. Each part is a transaction of its own, so a large blob holds no connection for long.
func (db *DB) PutBlob(ctx context.Context, hash string, content io.Reader) error {
	data := make([]byte, blobPartSize)
	for part := 0; ; part++ {
		n, err := io.ReadFull(content, data)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil && !errors.Is(err, io.ErrUnexpectedEOF) {
			return err
		}
		err = db.changeBlobs(ctx, func(t *Tx) error {
			ctx, cancel := t.statement()
			defer cancel()
			_, err := t.tx.Exec(ctx, `insert into oslcd_blobs values ($1, $2, $3, now())
				on conflict (hash, part) do update set data = excluded.data, stored = excluded.stored`, hash, part, data[:n])
			return err
		})
		if err != nil {
			return err
		}
	}
}

// RemoveBlobs removes the blobs that are older than an age, and whose hash is not in the key of a setting after a prefix.
func (db *DB) RemoveBlobs(ctx context.Context, keyPrefix string, age time.Duration) error {
	return db.changeBlobs(ctx, func(t *Tx) error {
		_, err := t.tx.Exec(ctx, `delete from oslcd_blobs where stored < now() - make_interval(secs => $2)
			and not exists (select from oslcd_settings where key = $1::bytea || convert_to(hash, 'UTF8') and value is not null)`,
			[]byte(keyPrefix), age.Seconds())
		return err
	})
}

// changeBlobs commits a change to oslcd_blobs. It does not need the writers' lock.
func (db *DB) changeBlobs(ctx context.Context, change func(*Tx) error) error {
	return db.transact(ctx, "begin isolation level read committed", changeBlobs, func(t *Tx) error {
		if err := change(t); err != nil {
			return classify(err)
		}
		return classify(t.tx.Commit(ctx))
	})
}

// A BlobReader reads a blob's bytes, and holds one part of them at a time.
type BlobReader struct {
	db   *DB
	ctx  context.Context
	hash string
	part int64
	data []byte
}

// OpenBlob returns a reader of a blob. It ends early where a part is missing.
func (db *DB) OpenBlob(ctx context.Context, hash string) *BlobReader {
	return &BlobReader{db: db, ctx: ctx, hash: hash, part: -1}
}

// ReadAt implements io.ReaderAt, but is not safe for concurrent use.
func (r *BlobReader) ReadAt(p []byte, offset int64) (n int, err error) {
	for n < len(p) {
		part, start := (offset+int64(n))/blobPartSize, int((offset+int64(n))%blobPartSize)
		if part != r.part {
			if err := r.load(part); err != nil {
				return n, err
			}
		}
		if start >= len(r.data) {
			return n, io.EOF
		}
		n += copy(p[n:], r.data[start:])
	}
	return n, nil
}

func (r *BlobReader) load(part int64) error {
	r.part, r.data = -1, nil
	return r.db.Read(r.ctx, func(t *Tx) error {
		ctx, cancel := t.statement()
		defer cancel()
		err := t.tx.QueryRow(ctx, `select data from oslcd_blobs where hash = $1 and part = $2`, r.hash, part).Scan(&r.data)
		if err != nil && !errors.Is(err, pgx.ErrNoRows) {
			return classify(err)
		}
		r.part = part
		return nil
	})
}

// Close implements io.Closer. The reader holds no connection.
func (r *BlobReader) Close() error { return nil }
