package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gofrs/flock"
	"go.etcd.io/bbolt"
	"golang.org/x/sync/semaphore"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/tempfile"
	"oslcd/store/internal/eval"
	"oslcd/store/internal/index"
	"oslcd/store/internal/postgres"
)

// The files of a data directory. A node's copy has a name of its own, since it
// may be emptied at any time and must never be mistaken for the only one.
const (
	FileName        = "oslcd.db"
	NodeFileName    = "node.db"
	lockFileName    = "lock"
	journalFileName = "bulk.journal"
)

// A DB is an open database. It is safe for concurrent use.
type DB struct {
	path        string
	journalPath string
	log         *slog.Logger
	tuning      tuning
	ledger      *postgres.Ledger // nil unless the store is in PostgreSQL

	swapping  sync.RWMutex        // held to replace bolt, and to begin reading it
	wholeFile *semaphore.Weighted // held to copy the file, or to replace it
	bolt      *bbolt.DB
	visible   atomic.Pointer[snapshots]
	hints     hints
	stored    atomic.Int64 // the last transaction that is known to be in the file

	nextCommit atomic.Pointer[chan struct{}] // closed by the next commit
	unfinished atomic.Pointer[error]         // why the last attempt to finish the journal failed

	jobs    chan *job
	life    context.Context // ends when the DB begins to close
	stopped chan struct{}
	close   func() error

	// For the goroutine that serves writes:
	followed time.Time // the file has all that the ledger had then
	adrift   bool      // the last attempt to follow it failed
}

// tuning holds the sizes at which the store changes its way of working. Tests
// lower them to reach every way with little data.
type tuning struct {
	eval.Tuning
	tailRecords  int           // the tail is indexed when it has this many records,
	tailBytes    int           // or this many bytes,
	tailAge      time.Duration // or has waited this long
	chunkBytes   int           // a bulk write commits this much at a time
	journalRetry time.Duration // an unfinished bulk write is tried again this often
	readPatience time.Duration // a read waits this long for a node to catch up
}

var standardTuning = tuning{
	tailRecords: 4096, tailBytes: 16 << 20, tailAge: time.Second, chunkBytes: 48 << 20,
	Tuning: eval.DefaultTuning, journalRetry: time.Minute, readPatience: 15 * time.Second,
}

// Open opens the database in dir, creating both if need be. With the URL of a
// PostgreSQL database, dir holds a replica of that. Failures in the background
// go to log, or to the default one if that is nil.
func Open(dir, pgURL string, log *slog.Logger) (*DB, error) {
	return open(dir, pgURL, log, standardTuning)
}

// Exists reports whether a directory holds a database, of either kind.
func Exists(dir string) bool {
	return exists(filepath.Join(dir, FileName)) || exists(filepath.Join(dir, NodeFileName))
}

// Owns reports whether a path leads to one of a data directory's own files, or
// has a name that the directory keeps for one.
func Owns(dir, path string) bool {
	for _, name := range [...]string{FileName, NodeFileName, scratchPath(FileName), scratchPath(NodeFileName), lockFileName, journalFileName} {
		if sameFile(filepath.Join(dir, name), path) || filepath.Base(path) == name && sameFile(dir, filepath.Dir(path)) {
			return true
		}
	}
	return false
}

func sameFile(path, other string) bool {
	a, errA := os.Stat(path)
	b, errB := os.Stat(other)
	return errA == nil && errB == nil && os.SameFile(a, b)
}

func open(dir, pgURL string, log *slog.Logger, tuning tuning) (*DB, error) {
	db, release, err := claim(dir, pgURL, log, tuning)
	if err != nil {
		return nil, err
	}
	if err = db.load(); err != nil && db.ledger != nil && fault.Of(err).Kind() == fault.Internal && !errors.Is(err, fault.NewerFormat) {
		db.log.Warn("this node's file cannot be used, and is made anew from PostgreSQL", "cause", flaw(err))
		err = cmp.Or(os.Remove(db.path), db.load())
	}
	if err != nil {
		return nil, errors.Join(err, release())
	}
	db.resume()
	db.wholeFile = semaphore.NewWeighted(1)
	db.jobs, db.stopped = make(chan *job), make(chan struct{})
	var end context.CancelFunc
	db.life, end = context.WithCancel(context.Background())
	db.close = sync.OnceValue(func() error {
		end()
		<-db.stopped
		return errors.Join(db.bolt.Close(), release())
	})
	go db.serveWrites()
	return db, nil
}

// claim locks a directory, and returns a DB that has yet to load its file.
func claim(dir, pgURL string, log *slog.Logger, tuning tuning) (db *DB, release func() error, err error) {
	db = &DB{
		path: filepath.Join(dir, FileName), journalPath: filepath.Join(dir, journalFileName),
		log: cmp.Or(log, slog.Default()), tuning: tuning, life: context.Background(),
	}
	switch nodePath := filepath.Join(dir, NodeFileName); {
	case pgURL == "" && exists(nodePath):
		return nil, nil, fault.DirectoryOfNode.With(dir)
	case pgURL != "" && exists(db.path):
		return nil, nil, fault.DirectoryOfStore.With(dir)
	case pgURL != "":
		db.path = nodePath
		if db.ledger, err = postgres.Open(pgURL, FormatVersion); err != nil {
			return nil, nil, err
		}
	}
	// A file of its own, since a lock on the database would go when that is replaced.
	lock := flock.New(filepath.Join(dir, lockFileName))
	release = func() error {
		if db.ledger != nil {
			db.ledger.Close()
		}
		return lock.Unlock()
	}
	if err = mkdirAllSynced(dir, syncDir); err != nil {
		err = fmt.Errorf("creating the data directory: %w", err)
	} else if locked, lockErr := lock.TryLock(); lockErr != nil {
		err = fmt.Errorf("locking the data directory: %w", lockErr)
	} else if !locked {
		err = fault.DirectoryInUse.With(dir)
	} else {
		handOver(lock.Path())
		return db, release, nil
	}
	_ = release() // nothing is held but idle connections
	return nil, nil, err
}

// Close finishes the writes under way, waits for readers and closes the file.
func (db *DB) Close() error { return db.close() }

// Dir returns the data directory.
func (db *DB) Dir() string { return filepath.Dir(db.path) }

// load opens the file, and picks up where the last process stopped.
func (db *DB) load() (err error) {
	if !exists(db.path) {
		err = create(db.path)
	}
	if err == nil {
		err = inspect(db.path)
	}
	if err != nil {
		return err
	}
	bolt, err := openBolt(db.path, false)
	if err != nil {
		return asDamage(db.path, err)
	}
	db.bolt = bolt
	err = guarded(func() error {
		return bolt.View(func(tx *bbolt.Tx) error {
			current, err := db.readSnapshot(tx)
			db.visible.Store(&snapshots{current, current})
			db.stored.Store(int64(tx.ID()))
			return err
		})
	})
	if err == nil && db.visible.Load().after.IndexVersion != index.Version {
		err = db.reindex()
	}
	if err != nil {
		return errors.Join(asDamage(db.path, err), bolt.Close())
	}
	db.wakeWaiters()
	return nil
}

// resume finishes, or clears away, what the last process left.
func (db *DB) resume() {
	err := errors.Join(removeIfThere(scratchPath(db.path)), removeIfThere(scratchPath(scratchPath(db.path))),
		removeIfThere(copyJournalPath(scratchPath(db.path))), tempfile.Sweep(db.Dir()))
	if db.visible.Load().after.Journal == nil {
		err = errors.Join(err, removeIfThere(db.journalPath)) // it was never accepted
	} else if err := db.finishJournal(); err != nil {
		db.log.Error("writes are refused", "error", fault.Detail(db.Unfinished()))
	}
	if err != nil {
		db.log.Warn("a leftover file could not be removed", "error", err)
	}
}
