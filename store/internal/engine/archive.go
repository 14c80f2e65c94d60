package engine

import (
	"archive/tar"
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"oslcd/internal/base/fault"
)

// The backup of a store without blobs is a database file. With blobs it is a tar
// archive of that file and then of each blob, under their names in a data directory.

func writeArchiveHeader(archive *tar.Writer, name string, size int64) error {
	return archive.WriteHeader(&tar.Header{Name: name, Size: size, Mode: 0o600, ModTime: time.Now(), Format: tar.FormatGNU})
}

func (db *DB) archiveBlobs(ctx context.Context, archive *tar.Writer, blobs []listedBlob) error {
	for _, blob := range blobs {
		if err := writeArchiveHeader(archive, blobsDirName+"/"+blob.hash, blob.size); err != nil {
			return err
		}
		if err := db.copyBlob(ctx, archive, blob); err != nil {
			return err
		}
	}
	return archive.Close()
}

// isArchive reports whether a backup is a tar archive. A database file starts with zeros.
func isArchive(backup *bufio.Reader) bool {
	start, _ := backup.Peek(len(FileName) + 1) // an error comes again with the next read
	return string(start) == FileName+"\x00"
}

// errBadArchive says that an archive, and not the reading or the storing of it, is at fault.
var errBadArchive = errors.New("its archive is cut short or damaged")

// unpack writes a backup's database file to a path, and gives each blob to take, which returns its hash.
// It returns the set of those hashes.
func unpack(backup *bufio.Reader, path string, take func(io.Reader) (string, error)) (map[string]bool, error) {
	if !isArchive(backup) {
		return nil, asDiskFull(writeFile(path, backup))
	}
	hashes, archive := map[string]bool{}, tar.NewReader(backup)
	for {
		header, err := archive.Next()
		switch {
		case errors.Is(err, io.EOF):
			return hashes, nil
		case err != nil:
		case header.Name == FileName:
			err = writeFile(path, archive)
		case strings.HasPrefix(header.Name, blobsDirName+"/") && header.Typeflag == tar.TypeReg:
			var hash string
			hash, err = take(archive)
			hashes[hash] = true
		}
		if errors.Is(err, tar.ErrHeader) || errors.Is(err, io.ErrUnexpectedEOF) {
			return nil, errBadArchive
		} else if err != nil {
			return nil, asDiskFull(err)
		}
	}
}

// checkHasBlobs returns an error unless has is true of each blob that the file lists.
func (db *DB) checkHasBlobs(has func(listedBlob) bool) error {
	blobs, err := db.listBlobs()
	for _, blob := range blobs {
		if !has(blob) {
			return fmt.Errorf("the blob %s is missing or damaged", blob.hash)
		}
	}
	return err
}

// A receivedBackup is a backup whose database is in the scratch file, and whose blobs are uploaded.
type receivedBackup struct {
	db      *DB
	hashes  map[string]bool
	uploads []*Upload
}

// receive reads a backup. Close the result also after an error.
func (db *DB) receive(ctx context.Context, backup io.Reader) (*receivedBackup, error) {
	r := &receivedBackup{db: db}
	var err error
	r.hashes, err = unpack(bufio.NewReader(contextReader{ctx, backup}), scratchPath(db.path), func(content io.Reader) (string, error) {
		u, err := db.Upload(ctx, content)
		if err != nil {
			return "", err
		}
		r.uploads = append(r.uploads, u)
		return u.Hash, nil
	})
	if errors.Is(err, errBadArchive) {
		err = fault.BadBackup.With(err.Error())
	}
	return r, err
}

// has reports whether a blob came with the backup, or is whole in the store already.
func (r *receivedBackup) has(ctx context.Context, blob listedBlob) bool {
	return r.hashes[blob.hash] || r.db.copyBlob(ctx, io.Discard, blob) == nil
}

// keepBlobs says that the backup may be restored now.
func (r *receivedBackup) keepBlobs() {
	for _, u := range r.uploads {
		u.added.Store(true)
	}
}

func (r *receivedBackup) close() error {
	for _, u := range r.uploads {
		u.Close()
	}
	return removeIfExists(scratchPath(r.db.path))
}
