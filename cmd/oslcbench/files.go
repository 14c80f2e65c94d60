package main

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"oslcd/cmd/oslcbench/internal/workload"
)

// buildOnce calls build to create path, unless an earlier run finished doing so
// and rebuild is false. A marker file beside path records that build finished.
func buildOnce(path string, rebuild bool, build func() error) error {
	marker := path + ".done"
	if !rebuild && exists(marker) && exists(path) {
		return nil
	}
	if err := os.RemoveAll(marker); err != nil {
		return err
	}
	if err := os.RemoveAll(path); err != nil {
		return err
	}
	if err := build(); err != nil {
		return err
	}
	return os.WriteFile(marker, nil, 0o600)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func generate(ctx context.Context, data *workload.Data, path string) error {
	return writeFile(path, func(file *os.File) error {
		defer context.AfterFunc(ctx, func() { file.Close() })()
		return data.Write(file)
	})
}

// writeFile syncs the file, so that the system does not write it out during
// the next measurement.
func writeFile(path string, write func(*os.File) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	err = write(file)
	if info, _ := file.Stat(); err == nil && info != nil && info.Mode().IsRegular() { // a pipe cannot be synced
		err = file.Sync()
	}
	return errors.Join(err, file.Close())
}

// eachFile visits the regular files under dir, by their paths from there.
func eachFile(dir string, visit func(name string, size int64) error) error {
	return fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() {
			return err
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		return visit(name, info.Size())
	})
}

func diskUse(dir string) (total int64, err error) {
	err = eachFile(dir, func(_ string, size int64) error {
		total += size
		return nil
	})
	return total, err
}

// copyFolder replaces the folder to with a copy of from.
func copyFolder(to, from string) error {
	if err := os.RemoveAll(to); err != nil {
		return err
	}
	return eachFile(from, func(name string, _ int64) error {
		source, err := os.Open(filepath.Join(from, name))
		if err != nil {
			return err
		}
		defer source.Close()
		path := filepath.Join(to, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			return err
		}
		return writeFile(path, func(file *os.File) error {
			_, err := io.Copy(file, source)
			return err
		})
	})
}
