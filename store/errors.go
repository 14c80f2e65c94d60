package store

import (
	"oslcd/internal/base/fault"
	"oslcd/store/internal/engine"
)

// The errors of a store, for errors.Is. Those that are returned say more.
var (
	// ErrNotFound means that there is no such record, or none that the view may see.
	ErrNotFound = engine.ErrNotFound
	// ErrInvalid means that a triple, a record, a setting or a query cannot be used as it is given.
	ErrInvalid = engine.ErrInvalid
	// ErrFrozen means that a change was made at a baseline.
	ErrFrozen = engine.ErrFrozen
	// ErrBadCursor means that a page's cursor does not come from a result of this store.
	ErrBadCursor = fault.Sentinel("store: bad cursor", fault.BadPageLink)

	// ErrClosed means that the store is closed or closing.
	ErrClosed = fault.Sentinel("store: closed", fault.Closed)
	// ErrLocked means that another process has the directory open.
	ErrLocked = fault.Sentinel("store: in use by another process", fault.DirectoryInUse)
	// ErrDiskFull means that a write found no room, and changed nothing.
	ErrDiskFull = fault.Sentinel("store: disk full", fault.DiskFull, fault.NoRoomToUpgrade)
	// ErrUnfinished means that a bulk write is accepted, but stored only in part so far.
	ErrUnfinished = fault.Sentinel("store: bulk write unfinished", fault.Unfinished)
	// ErrNotEmpty means that a restore without force would replace data.
	ErrNotEmpty = fault.Sentinel("store: not empty", fault.StoreNotEmpty)

	// ErrDamaged means that a file, a blob or a backup is damaged, incomplete or no store at all.
	ErrDamaged = fault.Sentinel("store: damaged",
		fault.NotAStoreFile, fault.TruncatedFile, fault.DamagedFile, fault.DamagedCopy, fault.DamagedBlob, fault.DamagedRow, fault.DamagedSetting, fault.JournalLost, fault.DamagedBackup, fault.BadBackup)
	// ErrNewerFormat means that a file or a backup was written by a later version.
	ErrNewerFormat = fault.Sentinel("store: newer format", fault.NewerFormat, fault.NewerBackup)

	// ErrUnavailable means that PostgreSQL cannot be used now. Nothing was changed.
	ErrUnavailable = fault.Sentinel("store: PostgreSQL is unavailable", fault.PostgresDown, fault.PostgresReadOnly)
	// ErrCatchingUp means that this node is still far behind the others.
	ErrCatchingUp = fault.Sentinel("store: catching up", fault.CatchingUp)
	// ErrOutcomeUnknown means that PostgreSQL did not confirm a commit, which may or may not be stored.
	ErrOutcomeUnknown = fault.Sentinel("store: outcome of the commit unknown", fault.OutcomeUnknown)
)
