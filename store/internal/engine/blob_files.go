package engine

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

const blobsDirName = "blobs"

// blobFiles is the blobStorage of an embedded store: a folder of files that are named by their hashes.
type blobFiles struct {
	db  *DB
	dir string

	mu      sync.Mutex
	uploads map[string]*openUploads // by hash
}

// openUploads counts the uploads of one content that are not closed yet.
type openUploads struct {
	count int
	keep  bool // the file was there before them, or one of them may be listed
}

func newBlobFiles(db *DB) *blobFiles {
	return &blobFiles{db: db, dir: filepath.Join(db.Dir(), blobsDirName), uploads: map[string]*openUploads{}}
}

func (b *blobFiles) put(_ context.Context, hash string, file *os.File) (func(bool), error) {
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return nil, err
	}
	release, err := b.move(hash, file.Name())
	if err != nil {
		return nil, err
	}
	if err := syncDir(b.dir); err != nil {
		release(false)
		return nil, err
	}
	return release, nil
}

// move gives a file its hash as its name. It replaces one that is there, which repairs a damaged one.
func (b *blobFiles) move(hash, from string) (release func(listed bool), err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if !exists(b.dir) {
		if err := mkdirAllSynced(b.dir, syncDir); err != nil {
			return nil, err
		}
		chownToDirOwner(b.dir)
	}
	path := filepath.Join(b.dir, hash)
	existed := exists(path)
	chownToDirOwner(from)
	if err := os.Rename(from, path); err != nil && !existed { // Windows cannot replace a file that is being read
		return nil, err
	}
	if b.uploads[hash] == nil {
		b.uploads[hash] = &openUploads{keep: existed}
	}
	b.uploads[hash].count++
	return func(listed bool) { b.release(hash, listed) }, nil
}

func (b *blobFiles) release(hash string, listed bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	open := b.uploads[hash]
	open.count, open.keep = open.count-1, open.keep || listed
	if open.count > 0 {
		return
	}
	delete(b.uploads, hash)
	if !open.keep && b.db.lifetime.Err() == nil { // once the store is closed, the folder may be another process's
		_ = os.Remove(filepath.Join(b.dir, hash)) // or else Compact does
	}
}

func (b *blobFiles) open(_ context.Context, hash string) (readAtCloser, error) {
	return os.Open(filepath.Join(b.dir, hash))
}

// removeUnlisted must run while nothing commits.
func (b *blobFiles) removeUnlisted(ctx context.Context) error {
	files, err := os.ReadDir(b.dir)
	if errors.Is(err, os.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	return b.db.readFile(func(v *View) error {
		for _, file := range files {
			if _, listed := v.BlobSize(file.Name()); listed || !isHash(file.Name()) {
				continue
			}
			if err := errors.Join(b.removeUnlessOpen(file.Name()), ctx.Err()); err != nil {
				return err
			}
		}
		return nil
	})
}

func (b *blobFiles) removeUnlessOpen(hash string) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.uploads[hash] != nil {
		return nil
	}
	return removeIfExists(filepath.Join(b.dir, hash))
}

func isHash(name string) bool {
	return len(name) == 64 && strings.Trim(name, "0123456789abcdef") == ""
}
