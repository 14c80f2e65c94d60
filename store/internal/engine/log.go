package engine

import (
	"encoding/binary"
	"fmt"
	"maps"
	"slices"
	"time"

	"oslcd/internal/base/codec"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store/record"
)

func versionKey(version uint64) []byte { return binary.BigEndian.AppendUint64(nil, version) }

// change returns an entry of the log. A creation lists no triples.
func (v *View) change(version uint64) (*record.Change, error) { return v.readChange(version, true) }

// logEntry returns a stored entry of the log or, in a Tx, one of its own. It returns nil if there is none.
func (v *View) logEntry(version uint64) []byte {
	if v.pending != nil && version > v.committed && version-v.committed <= uint64(len(v.pending.writes)) {
		return v.pending.writes[version-v.committed-1].entry
	}
	return v.tx.Bucket(logBucket).Get(versionKey(version))
}

func (v *View) readChange(version uint64, withTriples bool) (*record.Change, error) {
	entry := v.logEntry(version)
	if len(entry) < 5 {
		return nil, fmt.Errorf("the change log lacks version %d", version)
	}
	header, err := v.Packed(binary.BigEndian.Uint32(entry)).Header()
	c := &record.Change{Version: version, IRI: header.IRI, Project: header.Project}
	if err == nil {
		err = unpackChange(c, entry, withTriples)
	}
	if err != nil {
		return nil, fmt.Errorf("version %d of the change log: %w", version, err)
	}
	return c, nil
}

// RecordAsOf undoes a record's changes after a version. A record that is newer
// than that comes back as it was created, which its Version shows.
func (v *View) RecordAsOf(id uint32, version uint64) (*record.Record, error) {
	r, err := v.record(id)
	if err != nil || r.Version <= version {
		return r, err
	}
	// The changes are combined first, so that the graph is copied only once.
	var net netChange
	c, err := v.change(r.Version)
	for err == nil && c.Version > version && c.Previous != 0 {
		if c.Kind == record.Created {
			r.Graph, net = nil, netChange{}
		} else {
			net.prepend(c)
		}
		c, err = v.undoHeader(r, c)
	}
	r.Graph = graphBefore(r, slices.Collect(maps.Keys(net.added)), slices.DeleteFunc(net.removed, func(t rdf.Triple) bool { return t == rdf.Triple{} }))
	return r, err
}

// A netChange is the combined effect of consecutive changes to one record.
type netChange struct {
	added     map[rdf.Triple]bool
	removed   rdf.Graph // a triple that an earlier one of the changes added is replaced by the zero Triple
	removedAt map[rdf.Triple]int
}

// prepend includes the change before those that are combined so far.
func (n *netChange) prepend(c *record.Change) {
	if n.added == nil {
		n.added, n.removedAt = map[rdf.Triple]bool{}, map[rdf.Triple]int{}
	}
	for _, t := range c.Added {
		if at, ok := n.removedAt[t]; ok {
			n.removed[at] = rdf.Triple{}
			delete(n.removedAt, t)
		} else {
			n.added[t] = true
		}
	}
	for _, t := range c.Removed {
		n.removedAt[t] = len(n.removed)
		n.removed = append(n.removed, t)
	}
}

// undo reverts a change in r, and returns the record's previous change.
func (v *View) undo(r *record.Record, c *record.Change) (*record.Change, error) {
	if c.Kind == record.Created {
		r.Graph = nil
	} else {
		r.Graph = graphBefore(r, c.Added, c.Removed)
	}
	return v.undoHeader(r, c)
}

// graphBefore returns a record's triples as they were before some were added and others removed.
func graphBefore(r *record.Record, added, removed rdf.Graph) rdf.Graph {
	// Normalize's order, which readers rely on, has the subject's own triples first.
	own, others := rdf.Graph(nil), rdf.Graph(nil)
	for _, t := range append(graphs.Without(r.Graph, added), removed...) {
		if t.Subject == r.Subject() {
			own = append(own, t)
		} else {
			others = append(others, t)
		}
	}
	return slices.Concat(own, others)
}

// undoHeader is undo for the record's header only.
func (v *View) undoHeader(r *record.Record, c *record.Change) (*record.Change, error) {
	previous, err := v.change(c.Previous)
	if err == nil {
		r.Version, r.Changed, r.Deleted = previous.Version, previous.Time, previous.Kind == record.Deleted
	}
	return previous, err
}

// ChangedSince returns, in order, the records that changed after a version.
func (v *View) ChangedSince(version uint64) ([]uint32, error) {
	if version >= v.Head {
		return nil, nil
	}
	var ids []uint32
	cursor := v.tx.Bucket(logBucket).Cursor()
	for key, entry := cursor.Seek(versionKey(version + 1)); key != nil; key, entry = cursor.Next() {
		if len(entry) < 4 {
			return nil, fmt.Errorf("the change log: %w", codec.ErrMalformed)
		}
		ids = append(ids, binary.BigEndian.Uint32(entry))
	}
	slices.Sort(ids)
	return slices.Compact(ids), nil
}

// packChange returns the entry as it is stored: the record's number in four bytes,
// the kind, varints for the previous version, the time and the length of the
// actor, the actor, and the removed and the added triples.
func packChange(c *record.Change, id uint32) []byte {
	b := append(binary.BigEndian.AppendUint32(make([]byte, 0, 24+len(c.Actor)), id), byte(c.Kind))
	for _, n := range [...]uint64{c.Previous, uint64(c.Time.UnixMilli()), uint64(len(c.Actor))} {
		b = binary.AppendUvarint(b, n)
	}
	b = append(b, c.Actor...)
	return codec.AppendTriples(codec.AppendTriples(b, c.IRI, c.Removed), c.IRI, c.Added)
}

func unpackChange(c *record.Change, b []byte, withTriples bool) (err error) {
	c.Kind, b = record.ChangeKind(b[4]), b[5:]
	var numbers [3]uint64
	for i := range numbers {
		n, size := binary.Uvarint(b)
		if size <= 0 {
			return codec.ErrMalformed
		}
		numbers[i], b = n, b[size:]
	}
	if numbers[0] >= c.Version || numbers[2] > uint64(len(b)) {
		return codec.ErrMalformed
	}
	c.Previous, c.Time = numbers[0], time.UnixMilli(int64(numbers[1])).UTC()
	if !withTriples {
		c.Actor = rdf.IRI(b[:numbers[2]])
		return nil
	}
	rest := string(b)
	c.Actor, rest = rdf.IRI(rest[:numbers[2]]), rest[numbers[2]:]
	if c.Removed, rest, err = codec.UnpackTriples(rest, c.IRI); err == nil {
		c.Added, _, err = codec.UnpackTriples(rest, c.IRI)
	}
	return err
}
