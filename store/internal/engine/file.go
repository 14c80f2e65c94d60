package engine

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"time"

	"go.etcd.io/bbolt"

	"oslcd/internal/base/fault"
	"oslcd/store/internal/index"
)

// FormatVersion is the version of the file format that this package writes.
const FormatVersion = 2

var (
	metaBucket     = []byte("meta")
	recordsBucket  = []byte("records")
	namesBucket    = []byte("names")
	logBucket      = []byte("log")
	settingsBucket = []byte("settings")
	versionsBucket = []byte("versions")
	indexBucket    = []byte("index")
	dataBuckets    = [][]byte{recordsBucket, namesBucket, logBucket, settingsBucket, versionsBucket, indexBucket}

	formatKey = []byte("oslcd-format")
	stateKey  = []byte("state")
)

func openBolt(path string, readOnly bool) (bolt *bbolt.DB, err error) {
	options := &bbolt.Options{Timeout: time.Second, NoStatistics: true, ReadOnly: readOnly}
	// Growing the map waits for all readers, so reserve addresses ahead. Windows
	// would grow the file itself to that size.
	if runtime.GOOS != "windows" && strconv.IntSize == 64 {
		options.InitialMmapSize = min(16<<30, math.MaxInt)
	}
	var file *os.File
	options.OpenFile = func(name string, flag int, mode os.FileMode) (_ *os.File, err error) {
		file, err = os.OpenFile(name, flag, mode)
		return file, err
	}
	err = catchPanic(func() (err error) {
		bolt, err = bbolt.Open(path, 0o600, options)
		return err
	})
	if _, panicked := errors.AsType[*fault.PanicError](err); panicked {
		_ = file.Close() // bbolt panicked before it could close it
	} else if err == nil {
		bolt.AllocSize = 4 << 20 // the step in which the file grows
	}
	return bolt, err
}

// checkFile returns an error unless a file is a complete database that this version can read. It
// opens the file read-only, since even opening it for writing may change it.
func checkFile(path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	const minSize = 4 * 4096 // what bbolt writes into a new file
	if info.Size() == 0 {
		return fault.TruncatedFile.With(path, "0", strconv.Itoa(minSize))
	}
	bolt, err := openBolt(path, true)
	if _, unreadable := errors.AsType[*fs.PathError](err); unreadable {
		return err
	} else if err != nil {
		return fault.NotAStoreFile.With(path).Because(err)
	}
	defer bolt.Close()
	return asDamage(path, catchPanic(func() error {
		return bolt.View(func(tx *bbolt.Tx) error {
			if info.Size() < tx.Size() {
				return fault.TruncatedFile.With(path, strconv.FormatInt(info.Size(), 10), strconv.FormatInt(tx.Size(), 10))
			}
			return checkFormat(path, tx)
		})
	}))
}

func checkFormat(path string, tx *bbolt.Tx) error {
	meta := tx.Bucket(metaBucket)
	if meta == nil {
		return fault.NotAStoreFile.With(path)
	}
	version, err := strconv.Atoi(string(meta.Get(formatKey)))
	switch {
	case err != nil || version < 1:
		return fault.NotAStoreFile.With(path)
	case version > FormatVersion:
		return fault.NewerFormat.With(path, strconv.Itoa(version), strconv.Itoa(FormatVersion))
	}
	return nil
}

// scratchPath is the temporary name of a file that will replace the one at path.
func scratchPath(path string) string { return path + ".new" }

// create makes an empty database. It is renamed to path only once it is complete, so that no crash
// leaves a file that looks damaged.
func create(path string) error {
	err := buildFile(scratchPath(path), func(bolt *bbolt.DB) error {
		return bolt.Update(func(tx *bbolt.Tx) error {
			for _, name := range append([][]byte{metaBucket}, dataBuckets...) {
				if _, err := tx.CreateBucket(name); err != nil {
					return err
				}
			}
			if err := writeFormat(tx); err != nil {
				return err
			}
			return state{IndexVersion: index.Version}.write(tx)
		})
	})
	if err == nil {
		err = renameScratch(path)
	}
	if err != nil {
		return fmt.Errorf("creating the database: %w", err)
	}
	return nil
}

// buildFile creates a bbolt file, fills it and syncs it to disk.
func buildFile(path string, fill func(*bbolt.DB) error) error {
	if err := removeIfExists(path); err != nil {
		return err
	}
	bolt, err := openBolt(path, false)
	if err != nil {
		return err
	}
	bolt.NoSync = true
	err = catchPanic(func() error { return fill(bolt) })
	if err == nil {
		err = bolt.Sync()
	}
	return errors.Join(err, bolt.Close())
}

// renameScratch renames scratchPath(path) to path, and syncs the directory.
func renameScratch(path string) error {
	chownToDirOwner(scratchPath(path))
	if err := os.Rename(scratchPath(path), path); err != nil {
		return err
	}
	return syncDir(filepath.Dir(path))
}

// writeFile writes a file that only its owner can read, and syncs it to disk.
func writeFile(path string, content io.Reader) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, content)
	if err == nil {
		err = file.Sync()
	}
	return errors.Join(err, file.Close())
}

func removeIfExists(path string) error {
	if err := os.Remove(path); !errors.Is(err, os.ErrNotExist) {
		return err
	}
	return nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, os.ErrNotExist)
}

// syncDir makes a new file's name durable. Windows has no such call, nor need of it.
func syncDir(dir string) error {
	if runtime.GOOS == "windows" {
		return nil
	}
	d, err := os.Open(dir)
	if err != nil {
		return err
	}
	return errors.Join(d.Sync(), d.Close())
}

// asDiskFull turns an error that a full disk caused into fault.DiskFull. It matches the text, since
// bbolt keeps only that when it cannot grow its file.
func asDiskFull(err error) error {
	if err == nil || errors.Is(err, fault.DiskFull) || fault.Of(err).Kind() != fault.Internal {
		return err
	}
	for _, cause := range [...]string{syscall.ENOSPC.Error(), syscall.EDQUOT.Error(), syscall.EFBIG.Error(), "not enough space on the disk"} {
		if strings.Contains(err.Error(), cause) {
			return fault.DiskFull.With().Because(err)
		}
	}
	return err
}
