package fault

// embedderText has what Error returns for the messages of package store. They reach programs
// that embed it, which may have no server and no flags. In and Detail give the message itself.
var embedderText = map[*Message]string{
	Closed:           "store: closed",
	DirectoryInUse:   "store: {1} is in use by another process",
	NotADirectory:    "store: {1} is a file, not a directory",
	DirectoryOfNode:  "store: {1} holds the replica of a store in PostgreSQL, so Options.PostgresURL must be set",
	DirectoryOfStore: "store: {1} holds a store of its own, so it cannot hold a replica of PostgreSQL",
	DiskFull:         "store: the disk is full, so nothing was changed",
	BadPageLink:      "store: the cursor does not come from a result of this store",

	Unfinished:  "store: a bulk write is stored only in part; it is finished once the disk has room, or given up by CheckOptions.DropUnfinished",
	JournalLost: "store: a bulk write is stored only in part, and {1}, which has the rest, is missing or damaged; put it back, or use CheckOptions.DropUnfinished",

	NotAStoreFile:  "store: {1} is not a store's file, or its start is damaged",
	NewerFormat:    "store: {1} has format version {2}, and this package reads version {3}",
	TruncatedFile:  "store: {1} is cut short: it has {2} bytes and needs {3}",
	DamagedFile:    "store: {1} is damaged ({2}); CheckOptions.Rebuild repairs the index, and anything else needs a backup",
	DamagedCopy:    "store: the replica {1} is damaged ({2}); CheckOptions.Rebuild copies it from PostgreSQL again",
	DamagedBlob:    "store: a blob is missing or damaged ({1}); upload it again, or use CheckOptions.DropDamagedBlobs",
	DamagedRow:     "store: the changes in PostgreSQL are damaged at version {1}",
	DamagedSetting: "store: the settings in PostgreSQL are damaged",

	DamagedBackup:    "store: the backup is damaged ({1})",
	UnverifiedBackup: "store: the backup cannot be verified in {1} ({2})",
	BadBackup:        "store: not a whole backup ({1})",
	NewerBackup:      "store: the backup has a newer format than this package reads",
	StoreNotEmpty:    "store: not empty, so only a forced restore can replace it",

	BadStoreURL:      "store: Options.PostgresURL is not a PostgreSQL URL",
	PostgresDown:     "store: PostgreSQL is unavailable",
	PostgresReadOnly: "store: PostgreSQL is a standby or read-only, and the primary is needed",
	OutcomeUnknown:   "store: PostgreSQL did not confirm the commit, which may or may not be stored",
	CatchingUp:       "store: this node is still catching up with the others",
}
