package engine

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// mkdirAllSynced is os.MkdirAll, and then calls sync on each directory that got a new entry.
// Otherwise a power failure may lose a new directory, with all files that were synced in it.
func mkdirAllSynced(dir string, sync func(dir string) error) error {
	var parents []string
	for missing := filepath.Clean(dir); !exists(missing) && missing != filepath.Dir(missing); missing = filepath.Dir(missing) {
		parents = append(parents, filepath.Dir(missing))
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	for _, parent := range parents {
		// A directory that may be written but not read cannot be synced.
		if err := sync(parent); err != nil && !errors.Is(err, fs.ErrPermission) {
			return err
		}
	}
	return nil
}
