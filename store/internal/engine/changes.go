package engine

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/bits-and-blooms/bitset"
	"go.etcd.io/bbolt"

	"oslcd/internal/base/codec"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store/internal/eval"
	"oslcd/store/record"
)

// A ChangeRange is store.ChangeRange.
type ChangeRange struct {
	After, UpTo   uint64
	Reverse       bool
	Of            rdf.IRI
	ResourcesOnly bool
	OmitTriples   bool
}

// Changes yields the entries of the log in a range and a scope.
func (v *View) Changes(ctx context.Context, scope eval.Scope, r ChangeRange) iter.Seq2[*record.Change, error] {
	if r.UpTo == 0 || r.UpTo > v.committed {
		r.UpTo = v.committed
	}
	versions := v.versionsOfAll
	if r.Of != "" {
		versions = v.versionsOfOne
	}
	return func(yield func(*record.Change, error) bool) {
		r := r
		if r.Reverse && r.OmitTriples && r.Of == "" && !r.ResourcesOnly && r.UpTo == v.committed && r.After < r.UpTo {
			if c, ok := v.newestChange(); ok && ctx.Err() == nil && scope.Sees(c.Project, c.IRI) {
				if !yield(&c, nil) {
					return
				}
				r.UpTo--
			}
		}
		for version, err := range versions(ctx, scope, r) {
			var c *record.Change
			if err == nil {
				c, err = v.readChange(version, !r.OmitTriples)
			}
			if err == nil && c.Kind == record.Created && !r.OmitTriples {
				err = v.addCreated(c)
			}
			if err == nil {
				err = ctx.Err()
			}
			if !yield(c, err) || err != nil {
				return
			}
		}
	}
}

// A newestChange is the last entry of the log in one committed state, without its triples.
type newestChange struct {
	of     *snapshot
	change record.Change
}

// newestChange returns the last entry of the log from a cache, since the ETag of every
// list depends on it. It returns false in a write, and if the entry cannot be read.
func (v *View) newestChange() (record.Change, bool) {
	if v.IsWrite() {
		return record.Change{}, false
	}
	if cached := v.newest.Load(); cached != nil && cached.of == v.snapshot && cached.change.Version == v.committed {
		return cached.change, true
	}
	c, err := v.readChange(v.committed, false)
	if err != nil {
		return record.Change{}, false
	}
	v.newest.Store(&newestChange{v.snapshot, *c})
	return *c, true
}

// addCreated gives a creation its triples, which the log leaves out to stay small.
func (v *View) addCreated(c *record.Change) error {
	r, err := v.RecordAsOf(v.Number(c.IRI), c.Version)
	if err == nil {
		c.Added = r.Graph
	}
	return err
}

func (r ChangeRange) includes(scope eval.Scope, header record.Header) bool {
	return scope.Sees(header.Project, header.IRI) && (header.IsResource() || !r.ResourcesOnly)
}

// longRange is the number of log entries after which looking up the hidden records in the index is
// quicker than reading each record's header.
const longRange = 256

func (v *View) versionsOfAll(ctx context.Context, scope eval.Scope, r ChangeRange) iter.Seq2[uint64, error] {
	return func(yield func(uint64, error) bool) {
		if r.After >= r.UpTo {
			return
		}
		skipped, cursor := new(bitset.BitSet), v.tx.Bucket(logBucket).Cursor()
		first, next := r.After+1, (*bbolt.Cursor).Next
		if r.Reverse {
			first, next = r.UpTo, (*bbolt.Cursor).Prev
		}
		key, entry := cursor.Seek(versionKey(first))
		for left := r.UpTo - r.After; left > 0; left-- {
			if passed := r.UpTo - r.After - left; passed == longRange {
				skipped.InPlaceUnion(v.Query().Hidden(ctx, scope))
			}
			if len(entry) < 4 {
				yield(0, fmt.Errorf("the change log: %w", codec.ErrMalformed))
				return
			}
			if id := binary.BigEndian.Uint32(entry); !skipped.Test(uint(id)) {
				header, err := v.Packed(id).Header()
				err = errors.Join(err, ctx.Err())
				if err == nil && !r.includes(scope, header) {
					skipped.Set(uint(id))
				} else if !yield(binary.BigEndian.Uint64(key), err) {
					return
				}
			}
			key, entry = next(cursor)
		}
	}
}

// versionsOfOne follows the chain of one record's changes backward. It starts at the end of the
// range if that version is in the chain, so that every page of a history costs the same.
func (v *View) versionsOfOne(_ context.Context, scope eval.Scope, r ChangeRange) iter.Seq2[uint64, error] {
	return func(yield func(uint64, error) bool) {
		id := v.Number(r.Of)
		stored := v.get(&v.records, recordsBucket, numberKey(id)) // without a Tx's own changes
		if stored == nil {
			return
		}
		header, err := codec.Packed(stored).Header()
		if err == nil && !r.includes(scope, header) {
			return
		}
		version := header.Version
		if end, _, endErr := v.entryLinks(r.UpTo); endErr == nil && end == id {
			version = r.UpTo
		}
		var forward []uint64
		for err == nil && version > r.After {
			switch {
			case version > r.UpTo:
			case !r.Reverse:
				forward = append(forward, version)
			case !yield(version, nil):
				return
			}
			_, version, err = v.entryLinks(version)
		}
		if err != nil {
			yield(0, err)
			return
		}
		for _, version := range slices.Backward(forward) {
			if !yield(version, nil) {
				return
			}
		}
	}
}

// entryLinks returns the number of the record that a log entry changed, and that record's previous
// version.
func (v *View) entryLinks(version uint64) (id uint32, previous uint64, err error) {
	if entry := v.tx.Bucket(logBucket).Get(versionKey(version)); len(entry) > 5 {
		if previous, size := binary.Uvarint(entry[5:]); size > 0 && previous < version {
			return binary.BigEndian.Uint32(entry), previous, nil
		}
	}
	return 0, 0, fmt.Errorf("version %d of the change log: %w", version, codec.ErrMalformed)
}

// Wait returns the latest version as soon as it differs from the given one.
func (db *DB) Wait(ctx context.Context, version uint64) (uint64, error) {
	for {
		next := *db.nextCommit.Load() // before the read, so that no commit falls between the two
		var latest uint64
		err := db.Read(ctx, func(v *View) error {
			latest = v.Head
			return nil
		})
		if err != nil || latest != version {
			return latest, err
		}
		select {
		case <-next:
		case <-db.lifetime.Done():
			return version, fault.Closed
		case <-ctx.Done():
			return version, ctx.Err()
		}
	}
}

// wakeWaiters is called after each commit, and once the file is loaded.
func (db *DB) wakeWaiters() {
	if last := db.nextCommit.Swap(new(make(chan struct{}))); last != nil {
		close(*last)
	}
}
