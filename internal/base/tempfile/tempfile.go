// Package tempfile makes files for data that may not fit in memory, and makes sure
// that they are removed.
package tempfile

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
)

// A File is removed when it is closed.
type File struct{ *os.File }

const prefix = "oslcd-scratch-"

// Create makes a File in a directory.
func Create(dir string) (File, error) {
	file, err := CreateNamed(dir)
	if err == nil {
		_ = os.Remove(file.Name()) // Windows refuses, and there Close does it
	}
	return file, err
}

// CreateNamed makes a File that has a name until it is closed, so that it can be renamed and kept.
func CreateNamed(dir string) (File, error) {
	file, err := os.CreateTemp(dir, prefix+"*")
	return File{file}, err
}

// RemoveLeftovers removes what a process left in a directory because it was killed before it could
// unlink a File.
func RemoveLeftovers(dir string) error {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), prefix) {
			err = errors.Join(err, os.Remove(filepath.Join(dir, entry.Name())))
		}
	}
	return err
}

// Close closes and removes the file.
func (f File) Close() error {
	err := f.File.Close()
	if removal := os.Remove(f.Name()); !errors.Is(removal, os.ErrNotExist) {
		return errors.Join(err, removal)
	}
	return err
}
