package store

import (
	"context"

	"oslcd/store/internal/engine"
)

// FormatVersion is the version of the file format that this package writes. It opens every earlier one.
const FormatVersion = engine.FormatVersion

// Exists reports whether a directory holds a store, or a node's replica of one.
func Exists(dir string) bool { return engine.Exists(dir) }

// OwnsFile reports whether a path leads to one of the files that a store keeps, or may come to keep, in dir.
func OwnsFile(dir, path string) bool { return engine.OwnsFile(dir, path) }

// Check verifies the file's pages, and that the resources, their history and
// the indexes all agree. Writes wait for that. It then reads every blob.
func (s *Store) Check(ctx context.Context) error {
	_, err := s.db.Check(ctx)
	return err
}

// CheckOptions are the repairs that CheckWith makes first.
type CheckOptions struct {
	// DropUnfinished gives up the rest of a bulk write that cannot be finished, and keeps the part that is stored.
	DropUnfinished bool
	// Rebuild makes the indexes anew from the records or, on a node, the whole replica from PostgreSQL.
	Rebuild bool
	// DropDamagedBlobs gives up the blobs that are missing or damaged, which otherwise fail every check and backup.
	DropDamagedBlobs bool
}

// A CheckReport is what a check has seen and done.
type CheckReport struct {
	Resources, Others, Deleted int // records: with a UUID, without one, and tombstones
	Triples                    int
	Changes                    uint64
	Versions                   int  // the other records: of streams, and copies that baselines keep
	Dropped                    bool // DropUnfinished gave up a bulk write
	Blobs                      int
	DroppedBlobs               []string // the hashes of those that DropDamagedBlobs gave up
}

// CheckWith is Check with repairs and with counts. A node first catches up, however long that takes.
func (s *Store) CheckWith(ctx context.Context, options CheckOptions) (report CheckReport, err error) {
	if options.DropUnfinished {
		if report.Dropped, err = s.db.DropJournal(ctx); err != nil {
			return report, err
		}
	}
	if options.Rebuild {
		if err := s.db.Rebuild(ctx); err != nil {
			return report, err
		}
	}
	if options.DropDamagedBlobs {
		if report.DroppedBlobs, err = s.db.DropDamagedBlobs(ctx); err != nil {
			return report, err
		}
	}
	c, err := s.db.CheckLatest(ctx)
	return CheckReport{c.Resources, c.Others, c.Deleted, c.Triples, c.Changes, c.Versions, report.Dropped, c.Blobs, report.DroppedBlobs}, err
}

// Compact rewrites the file without its free pages, and removes the bytes of uploads that were never
// added; in PostgreSQL, once they are a day old. It needs room for a second copy of the file.
// Writes wait for it, and reads go on.
func (s *Store) Compact(ctx context.Context) error { return s.db.Compact(ctx) }
