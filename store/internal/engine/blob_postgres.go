package engine

import (
	"context"
	"io"
	"os"

	"oslcd/store/internal/postgres"
)

// blobRows is the blobStorage of a store in PostgreSQL. Nodes keep no copies of blobs.
type blobRows struct{ pg *postgres.DB }

func (b blobRows) put(ctx context.Context, hash string, file *os.File) (func(bool), error) {
	if _, err := file.Seek(0, io.SeekStart); err != nil {
		return nil, err
	}
	// Another node may be uploading the same bytes, so only their age tells that nothing will list them.
	return func(bool) {}, b.pg.PutBlob(ctx, hash, file)
}

func (b blobRows) open(ctx context.Context, hash string) (readAtCloser, error) {
	return b.pg.OpenBlob(ctx, hash), nil
}

func (b blobRows) removeUnlisted(ctx context.Context) error {
	return b.pg.RemoveBlobs(ctx, settingKey(blobKind, ""), 2*maxUploadAge)
}
