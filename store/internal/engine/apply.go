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
		err = records.Put(number, w.record)
		if err == nil {
			err = log.Put(versionKey(header.Version), w.entry)
		}
		if err != nil {
			return fmt.Errorf("storing %s: %w", header.IRI, err)
		}
		v.Head = header.Version
		if w.id > v.Last {
			v.Last = w.id
			created = append(created, name{index.AppendLink(nil, header.IRI), number})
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
