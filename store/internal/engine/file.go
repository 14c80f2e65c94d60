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
const FormatVersion = 1

var (
	metaBucket     = []byte("meta")
	recordsBucket  = []byte("records")
	namesBucket    = []byte("names")
	logBucket      = []byte("log")
	settingsBucket = []byte("settings")
	indexBucket    = []byte("index")
	dataBuckets    = [][]byte{recordsBucket, namesBucket, logBucket, settingsBucket, indexBucket}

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
	err = guarded(func() (err error) {
		bolt, err = bbolt.Open(path, 0o600, options)
		return err
	})
	if _, panicked := errors.AsType[*fault.PanicError](err); panicked {
		_ = file.Close() // bbolt had no chance to
	} else if err == nil {
		bolt.AllocSize = 4 << 20 // the step in which the file grows
	}
	return bolt, err
}

// inspect returns an error unless a file is a whole database that this version
// can read. It only reads, since even opening a file for writing may change it.
func inspect(path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	const least = 4 * 4096 // what bbolt writes into a new file
	if info.Size() == 0 {
		return fault.TruncatedFile.With(path, "0", strconv.Itoa(least))
	}
	bolt, err := openBolt(path, true)
	if _, unreadable := errors.AsType[*fs.PathError](err); unreadable {
		return err
	} else if err != nil {
		return fault.ForeignFile.With(path).Because(err)
	}
	defer bolt.Close()
	return asDamage(path, guarded(func() error {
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
		return fault.ForeignFile.With(path)
	}
	version, err := strconv.Atoi(string(meta.Get(formatKey)))
	switch {
	case err != nil || version < 1:
		return fault.ForeignFile.With(path)
	case version > FormatVersion:
		return fault.NewerFormat.With(path, strconv.Itoa(version), strconv.Itoa(FormatVersion))
	}
	return nil
}

// scratchPath is where a file is built that is to take the place of the one at path.
func scratchPath(path string) string { return path + ".new" }

// create makes an empty database. It gets its name only once it is whole, so
// that no crash leaves a file that looks damaged.
func create(path string) error {
	err := build(scratchPath(path), func(bolt *bbolt.DB) error {
		return bolt.Update(func(tx *bbolt.Tx) error {
			for _, name := range append([][]byte{metaBucket}, dataBuckets...) {
				if _, err := tx.CreateBucket(name); err != nil {
					return err
				}
			}
			if err := tx.Bucket(metaBucket).Put(formatKey, []byte(strconv.Itoa(FormatVersion))); err != nil {
				return err
			}
			return state{IndexVersion: index.Version}.write(tx)
		})
	})
	if err == nil {
		err = putInPlace(path)
	}
	if err != nil {
		return fmt.Errorf("creating the database: %w", err)
	}
	return nil
}

// build makes a new bbolt file, and has it on disk when it returns.
func build(path string, fill func(*bbolt.DB) error) error {
	if err := removeIfThere(path); err != nil {
		return err
	}
	bolt, err := openBolt(path, false)
	if err != nil {
		return err
	}
	bolt.NoSync = true
	return errors.Join(guarded(func() error { return fill(bolt) }), bolt.Sync(), bolt.Close())
}

// putInPlace renames the file at path's scratchPath to path, durably.
func putInPlace(path string) error {
	handOver(scratchPath(path))
	if err := os.Rename(scratchPath(path), path); err != nil {
		return err
	}
	return syncDir(filepath.Dir(path))
}

// writeFile makes a private file with a content, and has it on disk when it returns.
func writeFile(path string, content io.Reader) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, content)
	return errors.Join(err, file.Sync(), file.Close())
}

func removeIfThere(path string) error {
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

// asDiskFull names the cause of an error that comes of a lack of room. It goes by
// the text, since bbolt passes on only that when it cannot grow its file.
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
