package engine

import (
	"bytes"
	"fmt"
	"maps"
	"slices"

	"oslcd/store/internal/index"
)

// The fill factors for pages that bbolt splits: full where keys are appended in order, and with
// free space where keys will be inserted between them.
const (
	appendedFill = 1.0
	insertedFill = 0.7
)

// applyTx stores the changes of a Tx, and adopts its state.
func (v *View) applyTx(tx *Tx) error {
	if err := v.apply(tx.pending.writes); err != nil {
		return err
	}
	*v.snapshot = *tx.snapshot
	if v.applied != nil {
		v.applied.writes = append(v.applied.writes, tx.pending.writes...)
		maps.Copy(v.applied.settings, tx.pending.settings)
	}
	return v.applySettings(tx.pending.settings)
}

// apply stores writes, which are in order of version.
func (v *View) apply(writes []write) error {
	records, log := v.tx.Bucket(recordsBucket), v.tx.Bucket(logBucket)
	log.FillPercent = appendedFill
	if records.FillPercent != insertedFill { // by an earlier write of this commit
		records.FillPercent = appendedFill
	}
	var names, versions []keyValue
	for _, w := range writes {
		header, err := w.record.Header()
		if err != nil {
			return err
		}
		at := w.record.Placement()
		if at.Concept > v.Last {
			names = append(names, keyValue{index.AppendLink(nil, header.IRI), numberKey(at.Concept)})
			if err := records.Put(numberKey(at.Concept), v.stored(at.Concept, placeholder(header))); err != nil {
				return fmt.Errorf("storing %s: %w", header.IRI, err)
			}
		}
		switch {
		case w.id <= v.Last:
			records.FillPercent = insertedFill
		case at.Concept == 0:
			names = append(names, keyValue{index.AppendLink(nil, header.IRI), numberKey(w.id)})
		default:
			key := versionsKey(w.id, header.Project, at)
			versions = append(versions, keyValue{key, v.stored(seedOf(key), versionsValue(header, at))})
			v.LastVersioned = w.id
		}
		v.Last, v.Head = max(v.Last, w.id), max(header.Version, at.Logged)
		v.excerpts.slot(w.id).changed.Store(v.Head)
		err = records.Put(numberKey(w.id), v.stored(w.id, w.record))
		if err == nil {
			err = log.Put(versionKey(v.Head), v.stored(uint32(v.Head), w.entry))
		}
		if err != nil {
			return fmt.Errorf("storing %s: %w", header.IRI, err)
		}
	}
	if err := v.putInOrder(namesBucket, names); err != nil {
		return err
	}
	return v.putInOrder(versionsBucket, versions)
}

type keyValue struct{ key, value []byte }

func (v *View) putInOrder(name []byte, pairs []keyValue) error {
	if len(pairs) == 0 {
		return nil
	}
	bucket := v.tx.Bucket(name)
	bucket.FillPercent = appendedFill
	// bbolt inserts into an unsplit node, which is quadratic unless keys come in order.
	slices.SortFunc(pairs, func(a, b keyValue) int { return bytes.Compare(a.key, b.key) })
	for _, pair := range pairs {
		if err := bucket.Put(pair.key, pair.value); err != nil {
			return fmt.Errorf("storing in %s: %w", name, err)
		}
	}
	return nil
}
