package engine

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"iter"
	"slices"
	"strconv"

	"oslcd/internal/base/codec"
	"oslcd/store/internal/overlay"
	"oslcd/store/record"
)

// The versions bucket lists, for each stream, its own records and the copies of them. A key is the
// stream's prefix and a record's number, and the value is the numbers of its concept and of the
// record that it is a copy of, and one more byte if that copy is a placeholder. Overlays are built from these lists.

// streamPrefix starts the keys of a stream. Each project has a main stream of its own.
func streamPrefix(project string, stream uint32) []byte {
	prefix := numberKey(stream)
	if stream == 0 {
		hash := sha256.Sum256([]byte(project))
		prefix = append(prefix, hash[:12]...)
	}
	return prefix
}

func versionsKey(id uint32, project string, at codec.Placement) []byte {
	return binary.BigEndian.AppendUint32(streamPrefix(project, at.Stream), id)
}

func versionsValue(header record.Header, at codec.Placement) []byte {
	value := binary.BigEndian.AppendUint32(numberKey(at.Concept), at.CopyOf)
	if header.Version == 0 {
		value = append(value, 1)
	}
	return value
}

func (v *View) versionsCursor() verifyingCursor {
	return verifyingCursor{v, v.tx.Bucket(versionsBucket).Cursor(), func(key []byte) string {
		return fmt.Sprintf("the entry of record %d among its stream's versions", numberSeed(key))
	}}
}

// versionsOf yields a stream's entries with numbers in (after, upTo], those of a Tx's own included.
func (v *View) versionsOf(project string, stream, after, upTo uint32) iter.Seq[overlay.Entry] {
	return func(yield func(overlay.Entry) bool) {
		prefix := streamPrefix(project, stream)
		cursor := v.versionsCursor()
		for key, value := cursor.seek(slices.Concat(prefix, numberKey(after+1))); bytes.HasPrefix(key, prefix); key, value = cursor.next() {
			e := overlay.Entry{Number: binary.BigEndian.Uint32(key[len(prefix):]), Concept: binary.BigEndian.Uint32(value), CopyOf: binary.BigEndian.Uint32(value[4:])}
			e.Absent = len(value) > 8
			if e.Number > upTo || !yield(e) {
				return
			}
		}
		if v.pending == nil {
			return
		}
		own := v.pending.versions[string(prefix)]
		first, _ := slices.BinarySearchFunc(own, after+1, func(e overlay.Entry, number uint32) int { return int(e.Number) - int(number) })
		for _, e := range own[first:] {
			if e.Number > upTo || !yield(e) {
				return
			}
		}
	}
}

// Overlay returns the overlay of some configurations, of different projects, or nil for none.
func (v *View) Overlay(ids []record.ConfigurationID) (*overlay.Overlay, error) {
	var key []byte
	ids = slices.Compact(slices.Sorted(slices.Values(ids)))
	if len(ids) > 0 && ids[0] == record.Main {
		ids = ids[1:]
	}
	if len(ids) == 0 {
		return nil, nil
	}
	if newest := ids[len(ids)-1]; newest != record.Metadata { // the cache may have one that is newer than the view
		if _, err := v.Configuration(newest); err != nil {
			return nil, err
		}
		if ids[0] == record.Metadata {
			return nil, fmt.Errorf("%w: Metadata cannot be combined with a configuration", ErrInvalid)
		}
	}
	for _, id := range ids {
		key = append(strconv.AppendUint(key, uint64(id), 10), ' ')
	}
	o := v.base.overlays.Get(string(key))
	if o != nil && o.UpTo == v.base.LastVersioned {
		return v.Current(o), nil
	}
	var err error
	if o != nil {
		o = o.Clone()
	} else if o, err = v.emptyOverlay(string(key), ids); err != nil {
		return nil, err
	}
	// What is shared must depend on nothing that this commit may yet fail to store.
	if v.Revisions[configurationKind] == v.base.Revisions[configurationKind] {
		v.advance(o, v.base.LastVersioned)
		v.base.overlays.Put(o)
	}
	return v.Current(o), nil
}

func (v *View) emptyOverlay(key string, ids []record.ConfigurationID) (*overlay.Overlay, error) {
	o := &overlay.Overlay{Key: key, Layers: map[string][]overlay.Layer{}}
	if ids[0] == record.Metadata {
		o.Standalone, o.Layers[""] = true, []overlay.Layer{{Stream: uint32(record.Metadata)}}
		return o, nil
	}
	for _, id := range ids {
		c, err := v.Configuration(id)
		if err != nil {
			return nil, err
		}
		if o.Layers[c.Project] != nil {
			return nil, fmt.Errorf("%w: there are two configurations of the project %q", ErrInvalid, c.Project)
		}
		o.Layers[c.Project] = v.configurations().layers(c)
	}
	return o, nil
}

// Current returns an overlay of this view, which may be nil, after a Tx's changes so far.
func (v *View) Current(o *overlay.Overlay) *overlay.Overlay {
	if o == nil || o.UpTo == v.LastVersioned {
		return o
	}
	own := v.ownOverlays[o.Key]
	if own == nil {
		if v.ownOverlays == nil {
			v.ownOverlays = map[string]*overlay.Overlay{}
		}
		own = o.Clone()
		v.ownOverlays[o.Key] = own
	}
	v.advance(own, v.LastVersioned)
	return own
}

// advance applies the entries up to a number that an overlay lacks. It takes them in order of number,
// since streams of two projects may have one IRI, and the outcome must not depend on what was cached.
func (v *View) advance(o *overlay.Overlay, upTo uint32) {
	if o.UpTo == upTo {
		return
	}
	type layerEntry struct {
		project string
		layer   *overlay.Layer
		overlay.Entry
	}
	var entries []layerEntry
	for project, layers := range o.Layers {
		for i, layer := range layers {
			after := o.UpTo
			if layer.Stream == 0 { // which lists only copies
				after = max(after, layer.Last)
			}
			for e := range v.versionsOf(project, layer.Stream, after, upTo) {
				entries = append(entries, layerEntry{project, &layers[i], e})
			}
		}
	}
	slices.SortFunc(entries, func(a, b layerEntry) int { return cmp.Compare(a.Number, b.Number) })
	for _, e := range entries {
		o.Apply(e.project, *e.layer, e.Entry)
	}
	o.UpTo = upTo
}
