package engine

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"

	"oslcd/store/internal/index"
	"oslcd/store/record"
)

// How full bbolt leaves the pages that it splits: whole where keys come in
// order, and with room to spare where more will come between them.
const (
	appendedFill = 1.0
	insertedFill = 0.7
)

// accept applies all that a Tx decided, and takes over its state.
func (v *View) accept(tx *Tx) error {
	if err := v.apply(tx.staged.writes); err != nil {
		return err
	}
	*v.snapshot = *tx.snapshot
	if v.accepted != nil {
		v.accepted.writes = append(v.accepted.writes, tx.staged.writes...)
		maps.Copy(v.accepted.settings, tx.staged.settings)
	}
	return v.applySettings(tx.staged.settings)
}

// apply stores writes, which are in order of version.
func (v *View) apply(writes []write) error {
	records, log, names := v.tx.Bucket(recordsBucket), v.tx.Bucket(logBucket), v.tx.Bucket(namesBucket)
	log.FillPercent, names.FillPercent = appendedFill, appendedFill
	if records.FillPercent != insertedFill { // by an earlier write of this commit
		records.FillPercent = appendedFill
	}
	type name struct{ key, number []byte }
	var created []name
	for _, w := range writes {
		header, err := w.record.Header()
		if err != nil {
			return err
		}
		v.excerpts.slot(w.id).changed.Store(header.Version)
		number := numberKey(w.id)
		if err := errors.Join(records.Put(number, w.record), log.Put(versionKey(header.Version), w.entry)); err != nil {
			return fmt.Errorf("storing %s: %w", header.IRI, err)
		}
		if v.Head = header.Version; w.id > v.Last {
			v.Last, created = w.id, append(created, name{index.AppendLink(nil, header.IRI), number})
		} else {
			records.FillPercent = insertedFill
		}
	}
	// bbolt inserts into an unsplit node, which is quadratic unless keys come in order.
	slices.SortFunc(created, func(a, b name) int { return bytes.Compare(a.key, b.key) })
	for _, n := range created {
		if err := names.Put(n.key, n.number); err != nil {
			return fmt.Errorf("storing a name: %w", err)
		}
	}
	return nil
}

// catchUp brings the index up to the head of the log, and empties the tail.
func (v *View) catchUp() error {
	ids, err := v.ChangedSince(v.Indexed)
	if err != nil {
		return err
	}
	var changed []index.ColumnName
	for len(ids) > 0 {
		segment := v.Segment(int(ids[0] / index.SegmentSize))
		var update index.Update
		for ; len(ids) > 0 && ids[0]-segment.First() < index.SegmentSize; ids = ids[1:] {
			before, err := v.indexedAs(ids[0])
			after, unreadable := v.record(ids[0])
			if err := errors.Join(err, unreadable); err != nil {
				return err
			}
			update.Change(ids[0], before, after)
		}
		if v.entries.Bucket.FillPercent = insertedFill; v.IndexedLast <= segment.First() {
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
	v.Indexed, v.IndexedLast, v.tail, v.tailBytes = v.Head, v.Last, nil, 0
	v.columns = v.columns.Without(changed)
	return nil
}

// indexedAs returns a record as the index shows it, or nil if it does not.
func (v *View) indexedAs(id uint32) (*record.Record, error) {
	if id > v.IndexedLast {
		return nil, nil
	}
	return v.RecordAsOf(id, v.Indexed)
}

// expected returns all that a segment of the index should hold.
func (v *View) expected(segment index.Segment) (*index.Update, error) {
	update := new(index.Update)
	for id := max(segment.First(), 1); id <= v.IndexedLast && id-segment.First() < index.SegmentSize; id++ {
		r, err := v.indexedAs(id)
		if err != nil {
			return nil, err
		}
		update.Change(id, nil, r)
	}
	return update, nil
}

// indexTail commits a catchUp, if the index is behind.
func (db *DB) indexTail() error {
	return db.commit(func(v *View) error {
		if v.Indexed == v.Head {
			return errNoChange
		}
		return v.catchUp()
	})
}

// reindex makes the index anew, a segment in each commit. It is a part of
// loading a file, so no query runs beside it, and the next load starts it again.
func (db *DB) reindex() error {
	segments := 0
	err := db.commit(func(v *View) error {
		segments, v.IndexVersion, v.columns = v.segments(), "", new(index.Columns)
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
			update, err := v.expected(segment)
			if err != nil {
				return err
			}
			if v.entries.Bucket.FillPercent = appendedFill; number == segments-1 {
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
