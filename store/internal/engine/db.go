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

// The files of a data directory. A node's replica has its own name, since it may be emptied at any
// time and must never be mistaken for the only copy of the data.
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
	postgres    *postgres.DB // nil unless the store is in PostgreSQL
	blobs       blobStorage

	boltMu         sync.RWMutex        // held to replace bolt, and to begin reading it
	fileLock       *semaphore.Weighted // held to copy the file, or to replace it
	bolt           *bbolt.DB
	snapshots      atomic.Pointer[snapshotPair]
	idCache        idCache
	configurations atomic.Pointer[configurationTable]
	newest         atomic.Pointer[newestChange]
	storedTxID     atomic.Int64 // the last bbolt transaction that is known to be committed
	indexOutdated  atomic.Bool  // only in a file of an earlier format

	nextCommit atomic.Pointer[chan struct{}] // closed by the next commit
	unfinished atomic.Pointer[error]         // why the last attempt to finish the journal failed

	jobs     chan *job
	lifetime context.Context // canceled when the DB begins to close
	stopped  chan struct{}
	close    func() error

	// Used only by the writer goroutine:
	pulledAt    time.Time // the file has all commits that PostgreSQL had at this time
	pullFailing bool      // the last pull failed
}

// tuning holds the thresholds at which the store changes strategy. Tests lower them to reach every
// code path with little data.
type tuning struct {
	eval.Tuning
	tailRecords      int           // the tail is indexed when it has this many records,
	tailBytes        int           // or this many bytes,
	tailAge          time.Duration // or has waited this long
	chunkBytes       int           // a bulk write commits this much at a time
	journalRetry     time.Duration // an unfinished bulk write is tried again this often
	replicateTimeout time.Duration // a read waits this long for replication
}

var defaultTuning = tuning{
	tailRecords: 4096, tailBytes: 16 << 20, tailAge: time.Second, chunkBytes: 48 << 20,
	Tuning: eval.DefaultTuning, journalRetry: time.Minute, replicateTimeout: 15 * time.Second,
}

// Options is store.Options.
type Options struct {
	Logger       *slog.Logger
	PostgresURL  string
	DeferUpgrade bool
}

// Open opens the database in dir, creating both if need be. With the URL of a
// PostgreSQL database, dir holds a replica of that.
func Open(dir string, options Options) (*DB, error) { return open(dir, options, defaultTuning) }

// Exists reports whether a directory holds a database, of either kind.
func Exists(dir string) bool {
	return exists(filepath.Join(dir, FileName)) || exists(filepath.Join(dir, NodeFileName))
}

// OwnsFile reports whether a path leads to one of a data directory's own files, or has a name that is
// reserved for one.
func OwnsFile(dir, path string) bool {
	for _, name := range [...]string{FileName, NodeFileName, scratchPath(FileName), scratchPath(NodeFileName), lockFileName, journalFileName} {
		if sameFile(filepath.Join(dir, name), path) || filepath.Base(path) == name && sameFile(dir, filepath.Dir(path)) {
			return true
		}
	}
	return sameFile(filepath.Join(dir, blobsDirName), filepath.Dir(path)) || filepath.Base(path) == blobsDirName && sameFile(dir, filepath.Dir(path))
}

func sameFile(path, other string) bool {
	a, errA := os.Stat(path)
	b, errB := os.Stat(other)
	return errA == nil && errB == nil && os.SameFile(a, b)
}

func open(dir string, options Options, tuning tuning) (*DB, error) {
	db, release, err := lockDirectory(dir, options, tuning)
	if err != nil {
		return nil, err
	}
	err = db.loadAndUpgrade(options.DeferUpgrade)
	if err != nil && db.postgres != nil && fault.Of(err).Kind() == fault.Internal && !errors.Is(err, fault.NewerFormat) {
		db.log.Warn("this node's file cannot be used, and is made anew from PostgreSQL", "cause", damageReason(err))
		err = os.Remove(db.path)
		if err == nil {
			err = db.load()
		}
	}
	if err != nil {
		return nil, errors.Join(err, release())
	}
	db.recoverFromCrash()
	db.fileLock = semaphore.NewWeighted(1)
	db.jobs, db.stopped = make(chan *job), make(chan struct{})
	var end context.CancelFunc
	db.lifetime, end = context.WithCancel(context.Background())
	db.close = sync.OnceValue(func() error {
		end()
		<-db.stopped
		return errors.Join(db.bolt.Close(), release())
	})
	go db.serveWrites()
	return db, nil
}

// lockDirectory locks a data directory, and returns a DB whose file is not loaded yet.
func lockDirectory(dir string, options Options, tuning tuning) (db *DB, release func() error, err error) {
	db = &DB{
		path: filepath.Join(dir, FileName), journalPath: filepath.Join(dir, journalFileName),
		log: cmp.Or(options.Logger, slog.Default()), tuning: tuning, lifetime: context.Background(),
	}
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return nil, nil, fault.NotADirectory.With(dir)
	}
	switch nodePath := filepath.Join(dir, NodeFileName); {
	case options.PostgresURL == "" && exists(nodePath):
		return nil, nil, fault.DirectoryOfNode.With(dir)
	case options.PostgresURL != "" && exists(db.path):
		return nil, nil, fault.DirectoryOfStore.With(dir)
	case options.PostgresURL != "":
		db.path = nodePath
		if db.postgres, err = postgres.Open(options.PostgresURL, FormatVersion, options.DeferUpgrade); err != nil {
			return nil, nil, err
		}
		db.blobs = blobRows{db.postgres}
	default:
		db.blobs = newBlobFiles(db)
	}
	// The lock is a separate file, since a lock on the database file would be lost when that is
	// replaced.
	lock := flock.New(filepath.Join(dir, lockFileName))
	release = func() error {
		if db.postgres != nil {
			db.postgres.Close()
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
		chownToDirOwner(lock.Path())
		return db, release, nil
	}
	_ = release() // nothing is held but idle connections
	return nil, nil, err
}

// Close finishes the writes under way, waits for readers and closes the file.
func (db *DB) Close() error { return db.close() }

// Dir returns the data directory.
func (db *DB) Dir() string { return filepath.Dir(db.path) }

// load opens the file, creating it if need be, and rebuilds an index that is incomplete or
// outdated.
func (db *DB) load() (err error) {
	if !exists(db.path) {
		err = create(db.path)
	}
	if err == nil {
		err = checkFile(db.path)
	}
	if err != nil {
		return err
	}
	bolt, err := openBolt(db.path, false)
	if err != nil {
		return asDamage(db.path, err)
	}
	db.bolt = bolt
	err = catchPanic(func() error {
		return bolt.View(func(tx *bbolt.Tx) error {
			current, err := db.readSnapshot(tx)
			db.snapshots.Store(&snapshotPair{current, current})
			db.storedTxID.Store(int64(tx.ID()))
			return err
		})
	})
	outdated := err == nil && db.snapshots.Load().after.IndexVersion != index.Version
	if outdated && db.snapshots.Load().after.format == FormatVersion {
		outdated, err = false, db.reindex()
	}
	db.indexOutdated.Store(outdated)
	if err != nil {
		return errors.Join(asDamage(db.path, err), bolt.Close())
	}
	db.wakeWaiters()
	return nil
}

// recoverFromCrash finishes an accepted bulk write, and removes the temporary files of an earlier
// process.
func (db *DB) recoverFromCrash() {
	err := errors.Join(removeIfExists(scratchPath(db.path)), removeIfExists(scratchPath(scratchPath(db.path))),
		removeIfExists(backupJournalPath(scratchPath(db.path))), tempfile.RemoveLeftovers(db.Dir()))
	if db.snapshots.Load().after.Journal == nil {
		err = errors.Join(err, removeIfExists(db.journalPath)) // it was never accepted
	} else if err := db.finishJournal(); err != nil {
		db.log.Error("writes are refused", "error", fault.Detail(db.Unfinished()))
	}
	if err != nil {
		db.log.Warn("a leftover file could not be removed", "error", err)
	}
}

// Status is store.Status.
type Status struct {
	Dir        string
	Version    uint64
	Unindexed  int
	Bytes      int64
	Unfinished error
}

// Status returns the state of the store, without a transaction.
func (db *DB) Status() Status {
	s := db.snapshots.Load().after
	status := Status{Dir: db.Dir(), Version: s.Head, Unindexed: len(s.tail), Unfinished: db.Unfinished()}
	if info, err := os.Stat(db.path); err == nil {
		status.Bytes = info.Size()
	}
	return status
}
