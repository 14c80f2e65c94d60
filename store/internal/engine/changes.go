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
	AllStreams    bool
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
			if c, ok := v.newestChange(); ok && ctx.Err() == nil && scope.Sees(c.Project, c.IRI) && r.covers(scope, c.Project, uint32(c.Stream), c.Version) {
				if !yield(&c, nil) {
					return
				}
				r.UpTo--
			}
		}
		for version, err := range versions(ctx, scope, r) {
			var c *record.Change
			if err == nil {
				c, err = v.publicChange(version, !r.OmitTriples)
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
	if cached := v.db.newest.Load(); cached != nil && cached.of == v.snapshot && cached.change.Version == v.committed {
		return cached.change, true
	}
	c, err := v.readChange(v.committed, false)
	if err != nil || c.Kind == copied {
		return record.Change{}, false
	}
	v.db.newest.Store(&newestChange{v.snapshot, c.Change})
	return c.Change, true
}

// publicChange is readChange, and gives a creation its triples, which the log leaves out to stay small.
func (v *View) publicChange(version uint64, withTriples bool) (*record.Change, error) {
	e, err := v.readChange(version, withTriples)
	if err != nil {
		return nil, err
	}
	if e.Kind == record.Created && withTriples {
		r, err := v.RecordAsOf(e.id, version)
		if err != nil {
			return nil, err
		}
		e.Added = r.Graph
	}
	return &e.Change, nil
}

// covers reports whether the range has a change in a stream of a project.
func (r ChangeRange) covers(scope eval.Scope, project string, stream uint32, version uint64) bool {
	return r.AllStreams || scope.Overlay.Covers(project, stream, version)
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
		version, step, next := r.After+1, 1, (*bbolt.Cursor).Next
		if r.Reverse {
			version, step, next = r.UpTo, -1, (*bbolt.Cursor).Prev
		}
		_, stored := cursor.Seek(versionKey(version))
		for passed := range r.UpTo - r.After {
			if passed == longRange {
				skipped.InPlaceUnion(v.Query().Hidden(ctx, scope))
			}
			wanted, err := v.isWanted(scope, r, version, stored, skipped)
			err = errors.Join(err, ctx.Err())
			if (wanted || err != nil) && !yield(version, err) || err != nil {
				return
			}
			version += uint64(step)
			_, stored = next(cursor)
		}
	}
}

// isWanted reports whether a stored entry belongs to a range. It adds to skipped a record none of whose entries does.
func (v *View) isWanted(scope eval.Scope, r ChangeRange, version uint64, stored []byte, skipped *bitset.BitSet) (_ bool, err error) {
	defer recoverDamage(&err)
	stored = v.verifiedEntry(version, stored)
	if len(stored) < 5 {
		return false, fmt.Errorf("the change log: %w", codec.ErrMalformed)
	}
	id := binary.BigEndian.Uint32(stored)
	if skipped.Test(uint(id)) || record.ChangeKind(stored[4]) == copied {
		return false, nil
	}
	packed := v.Packed(id)
	header, err := packed.Header()
	if err == nil && !r.includes(scope, header) {
		skipped.Set(uint(id))
		return false, nil
	}
	return r.covers(scope, header.Project, packed.Placement().Stream, version), err
}

// versionsOfOne follows the chain of one record's changes backward. It starts at the end of the
// range if that version is in the chain, so that every page of a history costs the same.
func (v *View) versionsOfOne(_ context.Context, scope eval.Scope, r ChangeRange) iter.Seq2[uint64, error] {
	return func(yield func(uint64, error) bool) {
		version, err := v.newestVersion(scope, r)
		var forward []uint64
		for err == nil && version > r.After {
			switch {
			case version > r.UpTo:
			case !r.Reverse:
				forward = append(forward, version)
			case !yield(version, nil):
				return
			}
			version, err = v.previousVersion(version)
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

// newestVersion returns the version from which to follow the chain of r.Of, or 0 for none.
func (v *View) newestVersion(scope eval.Scope, r ChangeRange) (uint64, error) {
	concept := v.Number(r.Of)
	id := scope.Overlay.Version(concept)
	packed := v.Packed(id)
	if packed == nil {
		return 0, nil
	}
	header, err := packed.Header()
	if err != nil || !r.includes(scope, header) || !scope.Includes(id, &header, id == concept) {
		return 0, err
	}
	if r.UpTo == 0 || r.UpTo >= header.Version {
		return header.Version, nil
	}
	end, err := v.readChange(r.UpTo, false)
	if err == nil && end.IRI == r.Of && end.Project == header.Project && end.Kind != copied && scope.Overlay.Covers(end.Project, uint32(end.Stream), end.Version) {
		return r.UpTo, nil
	}
	return header.Version, err
}

// previousVersion returns the version of the change that a log entry follows in its record's history.
func (v *View) previousVersion(version uint64) (uint64, error) {
	if stored := v.logEntry(version); len(stored) > 5 {
		if previous, size := binary.Uvarint(stored[5:]); size > 0 && previous < version {
			return previous, nil
		}
	}
	return 0, fmt.Errorf("version %d of the change log: %w", version, codec.ErrMalformed)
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
