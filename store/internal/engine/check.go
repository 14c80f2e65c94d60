package engine

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"

	"oslcd/internal/base/codec"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store/internal/index"
	"oslcd/store/record"
)

// Counts are the totals that Check found.
type Counts struct {
	Resources, Others, Deleted int // records: with a UUID, without one, and tombstones
	Triples                    int
	Changes                    uint64
	Versions                   int // records of streams other than the main ones, and copies for baselines
	Blobs                      int
}

// Check verifies the file's pages, that records, names, log and index all agree, and that no bulk
// write is only partly stored. That blocks writes, but not reads. It then verifies the blobs, which blocks neither.
func (db *DB) Check(ctx context.Context) (counts Counts, err error) {
	err = db.exclusively(ctx, func() error {
		_ = db.finishJournal() // Unfinished has the error
		if err := db.verify(ctx, &counts); err != nil {
			return err
		}
		return db.Unfinished()
	})
	if err != nil {
		return counts, err
	}
	var damaged []string
	if counts.Blobs, damaged, err = db.damagedBlobs(ctx); len(damaged) > 0 {
		const most = 10
		err = fault.DamagedBlob.With(strings.Join(damaged[:min(len(damaged), most)], ", "))
	}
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
		v.allSettings()
		v.configurations()
		return v.checkPages()
	})
	if _, panicked := errors.AsType[*fault.PanicError](err); err == nil || panicked || ctx.Err() != nil || errors.Is(err, fault.Closed) || isDamage(err) {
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
		if err := v.checkStored(id); err != nil {
			return err
		}
		r, err := v.record(id)
		if err := errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		at := v.Packed(id).Placement()
		if v.Number(r.IRI) != cmp.Or(at.Concept, id) {
			return fmt.Errorf("the name %s does not lead to its record", r.IRI)
		}
		counts.add(r, at)
		changes, err := v.checkHistory(id, r, at)
		if err != nil {
			return fmt.Errorf("the history of %s: %w", r.IRI, err)
		}
		counts.Changes += changes
	}
	count := func(name []byte) uint64 {
		if bucket := v.tx.Bucket(name); bucket != nil {
			return uint64(bucket.Stats().KeyN)
		}
		return 0
	}
	last, versions := uint64(v.Last), uint64(counts.Versions)
	if count(recordsBucket) != last || count(namesBucket) != last-versions || count(versionsBucket) != versions {
		return fmt.Errorf("there are %d records, %d names and %d versions, and should be %d, %d and %d",
			count(recordsBucket), count(namesBucket), count(versionsBucket), last, last-versions, versions)
	}
	if counts.Changes != v.Head || count(logBucket) != v.Head {
		return fmt.Errorf("the log has %d entries and records account for %d, and both should be %d", count(logBucket), counts.Changes, v.Head)
	}
	return nil
}

// checkStored verifies a record's checksum. Unlike a read, it names a damaged record by its IRI too.
func (v *View) checkStored(id uint32) error {
	stored := v.get(&v.records, recordsBucket, numberKey(id))
	if _, ok := v.intact(id, stored); ok {
		return nil
	}
	what, names := fmt.Sprint("record ", id), v.tx.Bucket(namesBucket).Cursor()
	for name, number := names.First(); name != nil; name, number = names.Next() {
		if bytes.Equal(number, numberKey(id)) {
			what += fmt.Sprintf(" <%s>", index.Truncate(name)[1:])
		}
	}
	return mismatch(what, stored)
}

func (c *Counts) add(r *record.Record, at codec.Placement) {
	switch {
	case at.Concept != 0:
		c.Versions++
		return
	case r.Version == 0: // a placeholder
	case r.Deleted:
		c.Deleted++
	case r.IsResource():
		c.Resources++
	default:
		c.Others++
	}
	c.Triples += len(r.Graph)
}

// checkHistory checks a record against the log, and counts the entries that are its own.
func (v *View) checkHistory(id uint32, r *record.Record, at codec.Placement) (changes uint64, err error) {
	if at.Concept != 0 {
		if id > v.LastVersioned || !bytes.Equal(v.versionsCursor().get(versionsKey(id, r.Project, at)), versionsValue(r.Header, at)) {
			return 0, fmt.Errorf("record %d is not listed among its stream's versions", id)
		}
	}
	if at.CopyOf != 0 {
		return 1, v.checkCopy(id, r, at)
	}
	g, exists := r.Graph, !r.Deleted
	for version := r.Version; version != 0; changes++ {
		e, err := v.change(version)
		if err != nil {
			return 0, err
		}
		if e.id != id && e.IRI == r.IRI && at.Stream != 0 { // the version that the stream began with
			return changes, v.checkRevision(e.id, version, g)
		}
		u := newUndoer(&record.Record{Header: r.Header, Graph: g})
		if u.undo(e) != nil || e.id != id || exists == (e.Kind == record.Deleted) ||
			len(graphs.Without(g, e.Added)) != len(g)-len(e.Added) || len(graphs.Without(e.Removed, g)) != len(e.Removed) {
			return 0, fmt.Errorf("version %d does not lead to the state after it", version)
		}
		g, exists, version = u.graph(), e.Kind != record.Created, e.Previous
	}
	if exists {
		return 0, errors.New("it has no creation")
	}
	return changes, nil
}

func (v *View) checkCopy(id uint32, r *record.Record, at codec.Placement) error {
	e, err := v.change(at.Logged)
	switch {
	case err != nil:
		return err
	case e.id != id || e.Kind != copied:
		return fmt.Errorf("version %d did not make its copy", at.Logged)
	case r.Version == 0: // of a placeholder
		return nil
	}
	return v.checkRevision(at.CopyOf, r.Version, r.Graph)
}

// checkRevision returns an error unless a record had some triples at a version.
func (v *View) checkRevision(id uint32, version uint64, g rdf.Graph) error {
	then, err := v.RecordAsOf(id, version)
	if err == nil && (then.Version != version || !slices.Equal(then.Graph, g)) {
		return fmt.Errorf("a configuration does not have version %d as the log does", version)
	}
	return err
}

func (v *View) checkIndex(ctx context.Context) error {
	if v.IndexVersion != index.Version {
		return nil // that of an earlier format, which is made anew before it is used
	}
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
