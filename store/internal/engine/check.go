package engine

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/store/record"
)

// Counts are the totals that Check found.
type Counts struct {
	Resources, Others, Deleted int // records: with a UUID, without one, and tombstones
	Triples                    int
	Changes                    uint64
}

// Check verifies the file's pages, that records, names, log and index all agree, and that no bulk
// write is only partly stored. It blocks writes, but not reads.
func (db *DB) Check(ctx context.Context) (counts Counts, err error) {
	err = db.exclusively(ctx, func() error {
		_ = db.finishJournal() // Unfinished has the error
		if err := db.verify(ctx, &counts); err != nil {
			return err
		}
		return db.Unfinished()
	})
	return counts, err
}

// CheckLatest is Check, after replicating every write that any node has acknowledged.
func (db *DB) CheckLatest(ctx context.Context) (Counts, error) {
	if err := db.Replicate(ctx); err != nil {
		return Counts{}, asDamage(db.path, err)
	}
	return db.Check(ctx)
}

func (db *DB) verify(ctx context.Context, counts *Counts) error {
	err := db.readFile(func(v *View) error {
		// Pages come last: bbolt checks them in a goroutine of its own, where a read
		// outside the file could not be caught.
		if err := v.checkRecords(ctx, counts); err != nil {
			return err
		}
		if err := v.checkIndex(ctx); err != nil {
			return err
		}
		v.tx.Bucket(settingsBucket).Stats()
		return v.checkPages()
	})
	if _, panicked := errors.AsType[*fault.PanicError](err); err == nil || panicked || ctx.Err() != nil || errors.Is(err, fault.Closed) {
		return asDamage(db.path, err)
	}
	return damaged(db.path, err)
}

func (v *View) checkPages() error {
	const limit = 10
	var problems []error
	for problem := range v.tx.Check() {
		if len(problems) < limit {
			problems = append(problems, fmt.Errorf("damaged page: %w", problem))
		}
	}
	return errors.Join(problems...)
}

func (v *View) checkRecords(ctx context.Context, counts *Counts) error {
	for id := uint32(1); id <= v.Last; id++ {
		r, err := v.record(id)
		if err := errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		if v.Number(r.IRI) != id {
			return fmt.Errorf("the name %s does not lead to its record", r.IRI)
		}
		counts.Triples += len(r.Graph)
		switch {
		case r.Deleted:
			counts.Deleted++
		case r.IsResource():
			counts.Resources++
		default:
			counts.Others++
		}
		changes, err := v.checkHistory(r)
		if err != nil {
			return fmt.Errorf("the history of %s: %w", r.IRI, err)
		}
		counts.Changes += changes
	}
	count := func(bucket []byte) uint64 { return uint64(v.tx.Bucket(bucket).Stats().KeyN) }
	if last := uint64(v.Last); count(recordsBucket) != last || count(namesBucket) != last {
		return fmt.Errorf("there are %d records and %d names, and should be %d of each", count(recordsBucket), count(namesBucket), last)
	}
	if counts.Changes != v.Head || count(logBucket) != v.Head {
		return fmt.Errorf("the log has %d entries and records account for %d, and both should be %d", count(logBucket), counts.Changes, v.Head)
	}
	return nil
}

// checkHistory undoes a record's changes back to its creation, and counts them.
func (v *View) checkHistory(r *record.Record) (changes uint64, err error) {
	g, exists := r.Graph, !r.Deleted
	for version := r.Version; version != 0; changes++ {
		c, err := v.change(version)
		if err != nil {
			return 0, err
		}
		rest := graphs.Without(g, c.Added)
		if c.IRI != r.IRI || exists == (c.Kind == record.Deleted) ||
			len(rest) != len(g)-len(c.Added) || len(graphs.Without(c.Removed, g)) != len(c.Removed) {
			return 0, fmt.Errorf("version %d does not lead to the state after it", version)
		}
		exists = c.Kind != record.Created
		if !exists {
			rest = nil
		}
		g, version = slices.Concat(rest, c.Removed), c.Previous
	}
	if exists {
		return 0, errors.New("it has no creation")
	}
	return changes, nil
}

func (v *View) checkIndex(ctx context.Context) error {
	for number := range v.segments() {
		segment := v.Segment(number)
		expected, err := v.expectedEntries(segment)
		if err := errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		if err := expected.Compare(segment); err != nil {
			return err
		}
	}
	if key, _ := v.entries.Bucket.Cursor().Last(); key != nil && int(binary.BigEndian.Uint16(key)) >= v.segments() {
		return errors.New("the index has entries beyond the last record")
	}
	return nil
}
