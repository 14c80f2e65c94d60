package resource

import (
	"strconv"

	"oslcd/store"
	"oslcd/store/record"
)

// The log does not say which of its entries are of one write, but those are consecutive and share
// their time and actor. The settings of this kind mark, by version, the last entry before a write
// that deletes, if it has the same time and actor too.
const writeBoundaryKind = "write-boundaries"

// markWriteBoundary keeps an earlier write of the same millisecond from being taken for a part of this one.
func (w *Writer) markWriteBoundary() error {
	latest, err := w.firstChange(store.ChangeRange{Reverse: true, OmitTriples: true, AllStreams: true})
	if latest == nil || !latest.Time.Equal(w.Tx.Now()) || latest.Actor != w.Caller.Person {
		return err
	}
	return w.Tx.SetSetting(writeBoundaryKind, strconv.FormatUint(latest.Version, 10), []byte("true"))
}

// firstChange returns the first change in a range, whoever may see it, or nil.
func (r *Reader) firstChange(in store.ChangeRange) (*record.Change, error) {
	for change, err := range r.all.Changes(r.Context, in) {
		return change, err
	}
	return nil, nil
}

// eachChangeBefore visits the modifications and deletions that a write made before a deletion,
// newest first. It goes on past the write's other deletions, since a resource that links to
// several of them loses all those links with the first.
func (r *Reader) eachChangeBefore(deletion *record.Change, visit func(*record.Change) error) error {
	for c, err := range r.all.Changes(r.Context, store.ChangeRange{UpTo: deletion.Version - 1, Reverse: true, OmitTriples: true}) {
		switch {
		case err != nil:
			return err
		case !c.Time.Equal(deletion.Time) || c.Actor != deletion.Actor || r.all.Setting(writeBoundaryKind, strconv.FormatUint(c.Version, 10)) != nil:
			return nil
		case c.Kind == record.Created:
			continue
		}
		whole, err := r.firstChange(store.ChangeRange{After: c.Version - 1, UpTo: c.Version})
		if err != nil {
			return err
		}
		if err := visit(whole); err != nil {
			return err
		}
	}
	return nil
}
