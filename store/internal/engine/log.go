package engine

import (
	"encoding/binary"
	"fmt"
	"slices"

	"oslcd/internal/base/codec"
	"oslcd/store/record"
)

func versionKey(version uint64) []byte { return binary.BigEndian.AppendUint64(nil, version) }

// change returns an entry of the log. A creation lists no triples.
func (v *View) change(version uint64) (*entry, error) { return v.readChange(version, true) }

// logEntry returns a stored entry of the log or, in a Tx, one of its own.
func (v *View) logEntry(version uint64) []byte {
	if v.pending != nil && version > v.committed && version-v.committed <= uint64(len(v.pending.writes)) {
		return v.pending.writes[version-v.committed-1].entry
	}
	return v.verifiedEntry(version, v.tx.Bucket(logBucket).Get(versionKey(version)))
}

func (v *View) verifiedEntry(version uint64, stored []byte) []byte {
	return v.verified("version", version, stored)
}

func (v *View) readChange(version uint64, withTriples bool) (_ *entry, err error) {
	defer recoverDamage(&err)
	stored := v.logEntry(version)
	if len(stored) < 5 {
		return nil, fmt.Errorf("version %d of the change log: %w", version, codec.ErrMalformed)
	}
	id := binary.BigEndian.Uint32(stored)
	packed := v.Packed(id)
	header, err := packed.Header()
	e := &entry{id: id, Change: record.Change{
		Version: version, IRI: header.IRI, Project: header.Project, Stream: record.ConfigurationID(packed.Placement().Stream),
	}}
	if err == nil {
		err = e.unpack(stored, withTriples)
	}
	if err != nil {
		return nil, fmt.Errorf("version %d of the change log: %w", version, err)
	}
	return e, nil
}

// RecordAsOf undoes a record's changes after a version. A record that is newer than that comes back
// as it was created, which its Version shows. A stream's record has the history of the version that it began as.
// It stays in its present project, since its history goes where it goes.
func (v *View) RecordAsOf(id uint32, version uint64) (*record.Record, error) {
	r, err := v.record(id)
	if err != nil {
		return nil, err
	}
	project := r.Project
	err = v.undoAfter(r, version)
	r.Project = project
	return r, err
}

// undoAfter makes a record what was stored at a version, in the project that it had then.
func (v *View) undoAfter(r *record.Record, version uint64) error {
	if r.Version <= version {
		return nil
	}
	u := newUndoer(r)
	e, err := v.change(r.Version)
	for err == nil && e.Version > version && e.Previous != 0 {
		e, err = v.undo(r, u, e)
	}
	r.Graph = u.graph()
	return err
}

// undo reverts a change in r's header and in u, and returns the record's previous change.
func (v *View) undo(r *record.Record, u *undoer, e *entry) (*entry, error) {
	if err := u.undo(e); err != nil {
		return nil, fmt.Errorf("version %d of the change log: %w", e.Version, err)
	}
	if e.formerProject != nil {
		r.Project = *e.formerProject
	}
	previous, err := v.change(e.Previous)
	if err == nil {
		r.Version, r.Changed, r.Deleted = previous.Version, previous.Time, previous.Kind == record.Deleted
	}
	return previous, err
}

// Revision returns the record that a change made, and the stream that this was in.
func (v *View) Revision(version uint64) (*record.Record, record.ConfigurationID, error) {
	if version == 0 || version > v.committed && (v.pending == nil || version-v.committed > uint64(len(v.pending.writes))) {
		return nil, 0, ErrNotFound
	}
	e, err := v.readChange(version, false)
	if err != nil {
		return nil, 0, err
	} else if e.Kind == copied {
		return nil, 0, ErrNotFound
	}
	r, err := v.RecordAsOf(e.id, version)
	return r, e.Stream, err
}

// ChangedSince returns, in order, the records that changed after a version.
func (v *View) ChangedSince(version uint64) ([]uint32, error) {
	if version >= v.Head {
		return nil, nil
	}
	var ids []uint32
	cursor, last := v.tx.Bucket(logBucket).Cursor(), v.Head
	if v.IsWrite() {
		last = v.committed
	}
	for _, stored := cursor.Seek(versionKey(version + 1)); version < last; _, stored = cursor.Next() {
		version++
		stored = v.verifiedEntry(version, stored)
		if len(stored) < 4 {
			return nil, fmt.Errorf("the change log: %w", codec.ErrMalformed)
		}
		ids = append(ids, binary.BigEndian.Uint32(stored))
	}
	slices.Sort(ids)
	return slices.Compact(ids), nil
}
