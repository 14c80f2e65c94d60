package engine

import (
	"fmt"

	"oslcd/internal/base/codec"
	"oslcd/store/internal/eval"
	"oslcd/store/record"
)

// Load reads a record into r, reusing its memory. Unless
// wanted is nil, other properties of the subject are left out.
func (v *View) Load(r *record.Record, id uint32, wanted *codec.PropertySet) error {
	_, err := v.load(r, id, wanted)
	return err
}

// load is Load, and also reports whether the record is one of a main stream.
func (v *View) load(r *record.Record, id uint32, wanted *codec.PropertySet) (isMain bool, err error) {
	if wanted == nil {
		packed := v.Packed(id)
		return packed.IsMain(), packed.UnpackInto(r)
	}
	if codec.IsEmpty(wanted) && v.tx.Writable() { // a write caches no excerpt, and making one passes over every triple
		packed := v.Packed(id)
		r.Graph = r.Graph[:0]
		r.Header, err = packed.Header()
		return packed.IsMain(), err
	}
	excerpt, err := v.excerpt(id, wanted)
	if err != nil {
		return false, err
	}
	return excerpt.IsMain(), excerpt.UnpackInto(r, wanted)
}

// LoadIn is Load for the version of a concept that a scope has, or returns ErrNotFound.
func (v *View) LoadIn(scope *eval.Scope, r *record.Record, concept uint32, wanted *codec.PropertySet) error {
	id := scope.Overlay.Version(concept)
	isMain, err := v.load(r, id, wanted)
	if err == nil && (isMain != (id == concept) || !scope.Includes(id, &r.Header, isMain)) {
		return ErrNotFound
	}
	return err
}

// LoadAsOf is LoadIn for the state at a version of the log.
func (v *View) LoadAsOf(scope *eval.Scope, concept uint32, version uint64) (*record.Record, error) {
	id := scope.Overlay.Version(concept)
	isMain := v.Packed(id).IsMain()
	if isMain != (id == concept) {
		return nil, ErrNotFound
	}
	r, err := v.RecordAsOf(id, version)
	if err == nil && (r.Version > version || !scope.Includes(id, &r.Header, isMain)) {
		return nil, ErrNotFound
	}
	return r, err
}

func (v *View) record(id uint32) (*record.Record, error) {
	if id == 0 {
		return nil, ErrNotFound
	}
	r, err := v.Packed(id).Unpack()
	if err != nil {
		return nil, fmt.Errorf("record %d: %w", id, err)
	}
	return r, nil
}
