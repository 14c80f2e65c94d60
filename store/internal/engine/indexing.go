package engine

import (
	"fmt"

	"oslcd/store/internal/index"
	"oslcd/store/record"
)

// flushTail writes the tail to the index, which brings the index up to the head of the log.
func (v *View) flushTail() error {
	ids, err := v.ChangedSince(v.Indexed)
	if err != nil {
		return err
	}
	if v.IndexVersion != index.Version { // that of an earlier format, which any release must now make anew
		v.IndexVersion, ids = "", nil
	}
	var changed []index.ColumnName
	for len(ids) > 0 {
		segment := v.Segment(int(ids[0] / index.SegmentSize))
		var update index.Update
		for ; len(ids) > 0 && ids[0]-segment.First() < index.SegmentSize; ids = ids[1:] {
			before, err := v.indexedRecord(ids[0])
			if err != nil {
				return err
			}
			packed := v.Packed(ids[0])
			after, err := packed.Unpack()
			if err != nil {
				return fmt.Errorf("record %d: %w", ids[0], err)
			}
			update.Change(ids[0], before, after, packed.IsMain())
		}
		v.entries.Bucket.FillPercent = insertedFill
		if v.IndexedLast <= segment.First() {
			v.entries.Bucket.FillPercent = appendedFill
		}
		prefixes, err := update.Apply(segment)
		if err != nil {
			return err
		}
		for _, prefix := range prefixes {
			changed = append(changed, index.ColumnName{Segment: segment.Number, Prefix: prefix})
		}
	}
	v.Indexed, v.IndexedLast = v.Head, v.Last
	v.tail, v.tailBytes = nil, 0
	v.columns = v.columns.Without(changed)
	return nil
}

// indexedRecord returns the version of a record that is in the index, or nil if it is not indexed.
func (v *View) indexedRecord(id uint32) (*record.Record, error) {
	if id > v.IndexedLast {
		return nil, nil
	}
	r, err := v.record(id)
	if err == nil {
		err = v.undoAfter(r, v.Indexed)
	}
	if err != nil || r.Version > v.Indexed { // it was a placeholder then
		return nil, err
	}
	return r, nil
}

// expectedEntries returns all entries that a segment of the index should hold.
func (v *View) expectedEntries(segment index.Segment) (*index.Update, error) {
	update := new(index.Update)
	for id := max(segment.First(), 1); id <= v.IndexedLast && id-segment.First() < index.SegmentSize; id++ {
		r, err := v.indexedRecord(id)
		if err != nil {
			return nil, err
		}
		update.Change(id, nil, r, v.Packed(id).IsMain())
	}
	return update, nil
}

// flushTail runs View.flushTail in a commit of its own, if the index is behind the log.
func (db *DB) flushTail() error {
	return db.commit(func(v *View) error {
		if v.Indexed == v.Head {
			return errNoChange
		}
		return v.flushTail()
	})
}

// reindex rebuilds the index, one segment per commit. No query may run meanwhile. If it is
// interrupted, the next load starts it again.
func (db *DB) reindex() error {
	segments := 0
	err := db.commit(func(v *View) error {
		segments = v.segments()
		v.IndexVersion, v.columns = "", new(index.ColumnCache)
		if v.tx.Bucket(indexBucket) != nil {
			if err := v.tx.DeleteBucket(indexBucket); err != nil {
				return err
			}
		}
		_, err := v.tx.CreateBucket(indexBucket)
		return err
	})
	for number := 0; number < segments && err == nil; number++ {
		err = db.commit(func(v *View) error {
			segment := v.Segment(number)
			update, err := v.expectedEntries(segment)
			if err != nil {
				return err
			}
			v.entries.Bucket.FillPercent = appendedFill
			if number == segments-1 {
				v.IndexVersion = index.Version
			}
			_, err = update.Apply(segment)
			return err
		})
	}
	if err != nil {
		return fmt.Errorf("rebuilding the index: %w", err)
	}
	return nil
}
